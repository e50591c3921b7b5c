/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "situation/honbu-combine.h"

#include <glib/gi18n.h>

#include "model/honbu-describe.h"
#include "model/honbu-merge.h"
#include "model/honbu-path.h"
#include "model/honbu-text.h"

#define LINE_CHARS 60

/* The two sides are of one class by the time that they are compared. */
typedef struct
{
  HonbuRecord *kept;
  HonbuRecord *theirs;
  GStrvBuilder *settled;
} Sides;

static gboolean
has_role (const HonbuClass *klass, const char *name, HonbuRole role)
{
  return g_strcmp0 (klass->roles[role], name) == 0;
}

static void
add_to_note (HonbuRecord *kept, const char *text)
{
  const char *earlier = honbu_record_get (kept, HONBU_ALSO_REPORTED);
  g_autofree char *note = earlier != NULL ? g_strjoin ("\n", earlier, text, NULL) : g_strdup (text);

  honbu_record_put (kept, HONBU_ALSO_REPORTED, note);
}

/* The note has no dictionary to say what in it is personal, so that stays in the history alone. */
static void
note (HonbuRecord *kept, const HonbuRecord *from, const char *part)
{
  g_autofree char *text = honbu_describe_part (from, part);
  g_autofree char *line = g_strjoin (": ", honbu_describe_part_name (from->klass, part), text,
                                     NULL);

  if (!honbu_record_is_personal (from, part))
    add_to_note (kept, line);
}

static void
give_way (Sides *self, const HonbuRecord *winner, const HonbuRecord *loser, const char *part)
{
  g_autofree char *stands = honbu_describe_part (winner, part);
  g_autofree char *yields = honbu_describe_part (loser, part);
  g_autofree char *short_stands = honbu_text_shorten (stands, LINE_CHARS);
  g_autofree char *short_yields = honbu_text_shorten (yields, LINE_CHARS);
  /* Translators: a field, the value that a merge keeps and the one that gives way. */
  g_autofree char *line = g_strdup_printf (_("%s: %s (not %s)"),
                                              honbu_describe_part_name (winner->klass, part),
                                              short_stands, short_yields);

  g_strv_builder_add (self->settled, line);
  note (self->kept, loser, part);
}

/* The field of @klass that means what @name does in @other, or NULL. */
static const char *
find_counterpart (const HonbuClass *klass, const HonbuClass *other, const char *name)
{
  for (guint role = 0; klass != other && role < HONBU_N_ROLES; role++)
    if (has_role (other, name, role) && klass->roles[role] != NULL)
      return klass->roles[role];
  return klass == other || honbu_class_find_field (klass, name) != NULL ? name : NULL;
}

/* The code of @field that has the same name as @code, or else the only one that is drawn alike. */
static const char *
translate_code (const HonbuField *field, const HonbuCode *code)
{
  const char *alike = NULL;
  guint n_alike = 0;

  for (guint i = 0; field->codes != NULL && i < field->codes->len; i++)
    {
      const HonbuCode *own = g_ptr_array_index (field->codes, i);

      if (own == code || g_strcmp0 (own->japanese, code->japanese) == 0)
        return own->value;
      if (code->style != NULL && g_strcmp0 (own->style, code->style) == 0 && n_alike++ == 0)
        alike = own->value;
    }
  return n_alike == 1 ? alike : NULL;
}

static gboolean
translate_value (HonbuRecord *into, const HonbuRecord *from, const HonbuValue *value)
{
  const HonbuField *source = honbu_class_find_field (from->klass, value->name);
  const char *name = find_counterpart (into->klass, from->klass, value->name);
  const HonbuField *target = honbu_class_find_field (into->klass, name);
  g_autofree char *stored = NULL;

  if (into->klass == from->klass
      || (source == NULL && !honbu_record_is_personal (from, value->name)))
    {
      honbu_record_put (into, value->name, value->text);
      return TRUE;
    }
  if (source == NULL || target == NULL || (source->personal && !target->personal)
      || honbu_record_get (into, name) != NULL)
    return FALSE;

  const HonbuCode *code = honbu_field_find_code (source, value->text);

  if (code != NULL)
    stored = g_strdup (translate_code (target, code));
  else if (target->codes == NULL)
    honbu_field_parse (target, value->text, FALSE, &stored, NULL);
  honbu_record_put (into, name, stored);
  return stored != NULL;
}

/* What @other says, in the class of @kept. What that has no field for goes to the note. */
static HonbuRecord *
translate (HonbuRecord *kept, const HonbuRecord *other)
{
  HonbuRecord *theirs = honbu_record_copy (other);

  g_array_set_size (theirs->values, 0);
  theirs->klass = kept->klass;
  for (guint i = 0; i < other->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (other->values, HonbuValue, i);

      if (g_str_equal (value->name, HONBU_ALSO_REPORTED))
        add_to_note (kept, value->text);
      else if (!translate_value (theirs, other, value))
        note (kept, other, value->name);
    }
  return theirs;
}

static int
rank (const HonbuRecord *record, const char *name)
{
  const HonbuField *field = honbu_class_find_field (record->klass, name);
  const HonbuCode *code = honbu_field_find_code (field, honbu_record_get (record, name));

  return code != NULL && code->style != NULL
             ? (int) honbu_theme_get_style (record->klass->theme, code->style)->rank
             : -1;
}

static gboolean
theirs_stands (const Sides *self, const char *name)
{
  const HonbuClass *klass = self->kept->klass;
  const HonbuField *field = honbu_class_find_field (klass, name);

  if (has_role (klass, name, HONBU_ROLE_TITLE) || has_role (klass, name, HONBU_ROLE_ORGANISATION)
      || has_role (klass, name, HONBU_ROLE_SECTION) || has_role (klass, name, HONBU_ROLE_DISASTER))
    return FALSE;
  if (has_role (klass, name, HONBU_ROLE_TIME))
    return honbu_record_get_time (self->theirs) < honbu_record_get_time (self->kept);
  if (has_role (klass, name, HONBU_ROLE_SEVERITY)
      && rank (self->theirs, name) != rank (self->kept, name))
    return rank (self->theirs, name) > rank (self->kept, name);

  /* In a report of harm, yes is the worse answer: casualties, or traffic stopped. */
  if (field != NULL && field->type == HONBU_FIELD_BOOLEAN
      && klass->roles[HONBU_ROLE_SEVERITY] != NULL)
    return g_str_equal (honbu_record_get (self->theirs, name), "true");
  return self->theirs->reported >= self->kept->reported;
}

/* The time at which a state ended goes with that state, or a closed road would show as open. */
static void
settle_state (Sides *self, const char *name)
{
  const char *own = honbu_record_get (self->kept, name);
  const char *their = honbu_record_get (self->theirs, name);
  const char *ended = self->kept->klass->roles[HONBU_ROLE_ENDED];

  if (own == NULL || their == NULL || g_str_equal (own, their))
    return;

  HonbuRecord *winner = theirs_stands (self, name) ? self->theirs : self->kept;
  HonbuRecord *loser = winner == self->kept ? self->theirs : self->kept;

  if (honbu_record_get (loser, ended) != NULL)
    {
      note (self->kept, loser, ended);
      honbu_record_put (loser, ended, NULL);
    }
  honbu_record_unstamp (loser, honbu_class_find_field (loser->klass, name),
                        honbu_record_get (loser, name), honbu_record_get (winner, name));
}

static gboolean
join_summaries (HonbuRecord *kept, const char *name, const char *text)
{
  const char *own = honbu_record_get (kept, name);
  g_autofree char *both = g_strjoin ("\n", own, text, NULL);

  return strstr (own, text) != NULL
         || honbu_record_set (kept, name, strstr (text, own) != NULL ? text : both, NULL);
}

static gboolean
add_occurrence (HonbuRecord *kept, const HonbuField *field, const char *text)
{
  g_autofree char *path = honbu_path_find_free (kept, field);

  for (guint i = 0; i < kept->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (kept->values, HonbuValue, i);

      if (g_str_equal (value->text, text)
          && honbu_class_find_field (kept->klass, value->name) == field)
        return TRUE;
    }
  if (path != NULL)
    honbu_record_put (kept, path, text);
  return path != NULL;
}

static void
take_value (Sides *self, const char *name, const char *text)
{
  const HonbuClass *klass = self->kept->klass;
  const HonbuField *field = honbu_class_find_field (klass, name);
  const char *own = honbu_record_get (self->kept, name);

  if (field != NULL && field->group == NULL && field->max_occurs > 1
      && add_occurrence (self->kept, field, text))
    return;
  if (own == NULL)
    honbu_record_put (self->kept, name, text);

  /* Who entered each report, and when, is in the history already. */
  if (own == NULL || g_str_equal (own, text) || has_role (klass, name, HONBU_ROLE_AUTHOR)
      || has_role (klass, name, HONBU_ROLE_ENTERED)
      || (has_role (klass, name, HONBU_ROLE_SUMMARY) && join_summaries (self->kept, name, text)))
    return;

  if (!theirs_stands (self, name))
    {
      give_way (self, self->kept, self->theirs, name);
      return;
    }
  give_way (self, self->theirs, self->kept, name);
  honbu_record_put (self->kept, name, text);
}

/* A line or an area says more than a point, and a tracing less than a position with no stated
 * error. */
static gboolean
is_better_placed (const HonbuRecord *record, const HonbuRecord *than)
{
  gboolean is_point = record->geometry->shape == HONBU_SHAPE_POINT;

  return is_point != (than->geometry->shape == HONBU_SHAPE_POINT)
             ? !is_point
             : record->precision_m < than->precision_m;
}

static void
take_position (Sides *self)
{
  HonbuRecord *kept = self->kept;
  const HonbuRecord *theirs = self->theirs;

  if (theirs->geometry == NULL || honbu_geometry_equal (kept->geometry, theirs->geometry))
    return;

  gboolean better = kept->geometry == NULL || is_better_placed (theirs, kept);

  if (kept->geometry != NULL)
    give_way (self, better ? theirs : kept, better ? kept : theirs, HONBU_PART_GEOMETRY);
  if (better)
    honbu_record_place (kept, theirs->geometry, theirs->placement, theirs->precision_m);
}

GStrv
honbu_combine (HonbuRecord *kept, const HonbuRecord *other)
{
  g_autoptr (HonbuRecord) theirs = translate (kept, other);
  g_autoptr (GStrvBuilder) settled = g_strv_builder_new ();
  Sides sides = { kept, theirs, settled };

  settle_state (&sides, kept->klass->roles[HONBU_ROLE_SEVERITY]);
  settle_state (&sides, kept->klass->roles[HONBU_ROLE_STATUS]);
  for (guint i = 0; i < theirs->values->len; i++)
    take_value (&sides, g_array_index (theirs->values, HonbuValue, i).name,
                g_array_index (theirs->values, HonbuValue, i).text);

  honbu_record_attach_all (kept, other);

  take_position (&sides);
  if (kept->disaster == NULL)
    kept->disaster = g_strdup (other->disaster);
  return g_strv_builder_end (settled);
}
