/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-record.h"

#include <glib/gi18n.h>

#include "model/honbu-environment.h"
#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-path.h"
#include "model/honbu-text.h"

#define USUAL_VALUES 8

static const char *const placement_names[HONBU_N_PLACEMENTS] = { "coordinates", "map",  "fax",
                                                                 "address",     "post", "name" };
static const char *const channel_names[HONBU_N_CHANNELS] = { "entry",     "import", "fax",
                                                             "interface", "merge",  "feed" };

static void
clear_value (gpointer data)
{
  HonbuValue *value = data;

  g_free (value->name);
  g_free (value->text);
}

static void
clear_attachment (gpointer data)
{
  HonbuAttachment *attachment = data;

  g_free (attachment->hash);
  g_free (attachment->name);
}

static void
create_lists (HonbuRecord *self)
{
  self->values = g_array_sized_new (FALSE, FALSE, sizeof (HonbuValue), USUAL_VALUES);
  self->attachments = g_array_new (FALSE, FALSE, sizeof (HonbuAttachment));
  g_array_set_clear_func (self->values, clear_value);
  g_array_set_clear_func (self->attachments, clear_attachment);
}

static guint
find_name (const char *const *names, guint count, const char *name)
{
  for (guint i = 0; i < count; i++)
    if (g_strcmp0 (names[i], name) == 0)
      return i;
  return 0;
}

HonbuRecord *
honbu_record_new (const HonbuClass *klass, gboolean training)
{
  HonbuRecord *self = g_new0 (HonbuRecord, 1);

  self->id = honbu_id_new ();
  self->klass = klass;
  self->training = training;
  create_lists (self);
  return self;
}

HonbuRecord *
honbu_record_copy (const HonbuRecord *self)
{
  HonbuRecord *copy = g_memdup2 (self, sizeof *self);

  copy->id = g_strdup (self->id);
  copy->change = g_strdup (self->change);
  copy->parent = g_strdup (self->parent);
  copy->touched = g_strdupv (self->touched);
  copy->overruled = g_strdup (self->overruled);
  copy->author = g_strdup (self->author);
  copy->source = g_strdup (self->source);
  copy->disaster = g_strdup (self->disaster);
  copy->geometry = honbu_geometry_ref (self->geometry);
  create_lists (copy);

  for (guint i = 0; i < self->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (self->values, HonbuValue, i);
      HonbuValue duplicate = { g_strdup (value->name), g_strdup (value->text) };

      g_array_append_val (copy->values, duplicate);
    }
  honbu_record_attach_all (copy, self);
  return copy;
}

void
honbu_record_free (HonbuRecord *self)
{
  g_free (self->id);
  g_free (self->change);
  g_free (self->parent);
  g_strfreev (self->touched);
  g_free (self->overruled);
  g_free (self->author);
  g_free (self->source);
  g_free (self->disaster);
  g_array_unref (self->values);
  g_array_unref (self->attachments);
  g_clear_pointer (&self->geometry, honbu_geometry_unref);
  g_free (self);
}

GPtrArray *
honbu_record_array_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_record_free);
}

void
honbu_record_stamp (HonbuRecord *self, HonbuChannel channel, const char *source)
{
  char *clean_source = honbu_text_clean (source);

  g_free (self->author);
  g_free (self->source);
  self->author = honbu_text_clean (honbu_environment_get_author ());
  self->source = clean_source;
  self->channel = channel;
  self->reported = honbu_time_now ();
}

const char *
honbu_record_get (const HonbuRecord *self, const char *name)
{
  for (guint i = 0; name != NULL && i < self->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (self->values, HonbuValue, i);

      if (honbu_text_equal (value->name, name))
        return value->text;
    }
  return NULL;
}

const char *
honbu_record_get_role (const HonbuRecord *self, HonbuRole role)
{
  return honbu_record_get (self, self->klass->roles[role]);
}

gboolean
honbu_record_set (HonbuRecord *self, const char *name, const char *text, GError **error)
{
  g_autofree char *clean_name = honbu_text_clean (name);
  g_autofree char *value = NULL;
  const HonbuField *field = honbu_class_find_field (self->klass, clean_name);

  if (field != NULL)
    {
      if (!honbu_field_parse (field, text, TRUE, &value, error))
        return FALSE;
    }
  else if (clean_name != NULL && g_str_has_prefix (clean_name, HONBU_EXTRA_PREFIX))
    value = honbu_text_clean (text);
  else
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("%s has no field “%s”"), self->klass->name, name);

  honbu_record_choose (self, clean_name, value);
  return TRUE;
}

void
honbu_record_set_or_keep (HonbuRecord *self, const char *name, const char *text)
{
  const HonbuField *field = honbu_class_find_field (self->klass, name);
  g_autofree char *value = NULL;

  if (field != NULL && honbu_field_parse (field, text, FALSE, &value, NULL))
    {
      honbu_record_put (self, name, value);
      return;
    }

  /* The dictionary that explains the class may still be on its way. */
  if (self->klass->dictionary == NULL)
    {
      value = honbu_text_clean (text);
      honbu_record_put (self, name, value);
      return;
    }

  g_autofree char *extra = g_strconcat (
      g_str_has_prefix (name, HONBU_EXTRA_PREFIX) ? "" : HONBU_EXTRA_PREFIX, name, NULL);

  honbu_record_set (self, extra, text, NULL);
}

void
honbu_record_put (HonbuRecord *self, const char *name, const char *value)
{
  for (guint i = 0; i < self->values->len; i++)
    {
      HonbuValue *existing = &g_array_index (self->values, HonbuValue, i);

      if (!honbu_text_equal (existing->name, name))
        continue;
      if (value != NULL)
        honbu_text_replace (&existing->text, value);
      else
        g_array_remove_index (self->values, i);
      return;
    }

  if (value != NULL)
    {
      HonbuValue added = { g_strdup (name), g_strdup (value) };

      g_array_append_val (self->values, added);
    }
}

void
honbu_record_place (HonbuRecord *self,
                    HonbuGeometry *geometry,
                    HonbuPlacement placement,
                    double precision_m)
{
  g_autoptr (HonbuGeometry) previous = self->geometry;

  self->geometry = honbu_geometry_ref (geometry);
  self->placement = geometry != NULL ? placement : HONBU_PLACEMENT_COORDINATES;
  self->precision_m = geometry != NULL ? precision_m : 0;
}

void
honbu_record_attach (HonbuRecord *self, const char *hash, const char *name, guint page)
{
  if (honbu_record_has_attachment (self, &(HonbuAttachment){ .hash = (char *) hash, .page = page }))
    return;

  HonbuAttachment added = { g_strdup (hash), g_strdup (name), page };

  g_array_append_val (self->attachments, added);
}

void
honbu_record_attach_all (HonbuRecord *self, const HonbuRecord *from)
{
  for (guint i = 0; i < from->attachments->len; i++)
    {
      const HonbuAttachment *attachment = &g_array_index (from->attachments, HonbuAttachment, i);

      honbu_record_attach (self, attachment->hash, attachment->name, attachment->page);
    }
}

gboolean
honbu_record_has_attachment (const HonbuRecord *self, const HonbuAttachment *attachment)
{
  for (guint i = 0; i < self->attachments->len; i++)
    {
      const HonbuAttachment *own = &g_array_index (self->attachments, HonbuAttachment, i);

      if (own->page == attachment->page && g_str_equal (own->hash, attachment->hash))
        return TRUE;
    }
  return FALSE;
}

gboolean
honbu_record_has_touched (const HonbuRecord *self, const char *part)
{
  return self->touched != NULL && g_strv_contains ((const char *const *) self->touched, part);
}

gboolean
honbu_record_says_same (const HonbuRecord *a, const HonbuRecord *b)
{
  if (a->deleted != b->deleted || g_strcmp0 (a->disaster, b->disaster) != 0
      || a->values->len != b->values->len || a->attachments->len != b->attachments->len
      || !honbu_geometry_equal (a->geometry, b->geometry))
    return FALSE;

  for (guint i = 0; i < a->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (a->values, HonbuValue, i);

      if (g_strcmp0 (value->text, honbu_record_get (b, value->name)) != 0)
        return FALSE;
    }
  for (guint i = 0; i < a->attachments->len; i++)
    if (!honbu_record_has_attachment (b, &g_array_index (a->attachments, HonbuAttachment, i)))
      return FALSE;
  return TRUE;
}

gboolean
honbu_record_check_size (const HonbuRecord *self, GError **error)
{
  gsize bytes = self->disaster != NULL ? strlen (self->disaster) : 0;

  for (guint i = 0; i < self->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (self->values, HonbuValue, i);

      bytes += strlen (value->name) + strlen (value->text);
    }

  if (bytes > HONBU_RECORD_MAX_TEXT_BYTES || self->values->len > HONBU_RECORD_MAX_VALUES
      || self->attachments->len > HONBU_RECORD_MAX_ATTACHMENTS)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("A record holds at most %d values, 1 MiB of text and %d attachments"),
                          HONBU_RECORD_MAX_VALUES, HONBU_RECORD_MAX_ATTACHMENTS);
  return TRUE;
}

void
honbu_record_fill_in (HonbuRecord *self, const char *organisation, const char *section)
{
  g_autofree char *now = honbu_time_to_utc (honbu_time_now () / HONBU_TIME_MINUTE
                                            * HONBU_TIME_MINUTE);
  const char *const values[HONBU_N_ROLES] = {
    [HONBU_ROLE_ORGANISATION] = organisation,
    [HONBU_ROLE_SECTION] = section,
    [HONBU_ROLE_AUTHOR] = honbu_environment_get_author (),
    [HONBU_ROLE_ENTERED] = now,
    [HONBU_ROLE_DISASTER] = self->disaster,
  };

  if (self->klass->roles[HONBU_ROLE_TIME] != NULL)
    honbu_record_set (self, self->klass->roles[HONBU_ROLE_TIME], now, NULL);

  for (guint i = 0; i < self->klass->fields->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (self->klass->fields, i);

      if (field->initial != NULL && honbu_record_get (self, field->name) == NULL)
        honbu_record_set (self, field->name, field->initial, NULL);
    }

  /* A message has a sender of its own, beside the registrant that it inherits. */
  for (const HonbuClass *klass = self->klass; klass != NULL; klass = klass->parent)
    for (guint role = 0; role < HONBU_N_ROLES; role++)
      if (klass->roles[role] != NULL && values[role] != NULL)
        honbu_record_set (self, klass->roles[role], values[role], NULL);
}

void
honbu_record_reinterpret (HonbuRecord *self, const HonbuClass *klass)
{
  g_autoptr (GArray) values = self->values;

  self->klass = klass;
  self->values = g_array_new (FALSE, FALSE, sizeof (HonbuValue));
  g_array_set_clear_func (self->values, clear_value);
  for (guint i = 0; i < values->len; i++)
    honbu_record_set_or_keep (self, g_array_index (values, HonbuValue, i).name,
                              g_array_index (values, HonbuValue, i).text);
}

static void
put_stamp (HonbuRecord *self, const HonbuCode *code, const char *time)
{
  const HonbuField *stamped = honbu_class_find_field (self->klass, code->stamps);

  if (stamped != NULL && stamped->type == HONBU_FIELD_TIME)
    honbu_record_put (self, stamped->name, time);
}

void
honbu_record_unstamp (HonbuRecord *self, const HonbuField *field, const char *from, const char *to)
{
  guint first = 0;
  guint last = 0;

  if (field->codes == NULL
      || !g_ptr_array_find ((GPtrArray *) field->codes, honbu_field_find_code (field, from), &last))
    return;
  if (g_ptr_array_find ((GPtrArray *) field->codes, honbu_field_find_code (field, to), &first))
    first++;

  for (guint i = first; i <= last; i++)
    put_stamp (self, g_ptr_array_index (field->codes, i), NULL);
}

void
honbu_record_choose (HonbuRecord *self, const char *name, const char *value)
{
  const HonbuField *field = honbu_class_find_field (self->klass, name);
  const HonbuCode *code = field != NULL ? honbu_field_find_code (field, value) : NULL;

  if (field != NULL)
    honbu_record_unstamp (self, field, honbu_record_get (self, name), value);
  if (code != NULL && code->stamps != NULL && g_strcmp0 (honbu_record_get (self, name), value) != 0)
    {
      g_autofree char *now = honbu_time_to_utc (honbu_time_now () / HONBU_TIME_SECOND
                                                * HONBU_TIME_SECOND);

      put_stamp (self, code, now);
    }
  honbu_record_put (self, name, value);
}

/* Stands for the name of a file that goes with personal values, which may be a person's. */
#define WITHHELD_NAME "***"

gboolean
honbu_record_is_personal (const HonbuRecord *self, const char *name)
{
  const HonbuField *field = honbu_class_find_field (self->klass, name);

  /* A value that did not fit a personal field is kept under the field's name. */
  if (field == NULL && g_str_has_prefix (name, HONBU_EXTRA_PREFIX))
    field = honbu_class_find_field (self->klass, name + strlen (HONBU_EXTRA_PREFIX));
  if (field != NULL || !g_str_has_prefix (name, HONBU_EXTRA_PREFIX))
    return field != NULL && field->personal;

  /* So is anything unknown from inside a group that has such a field. */
  g_autofree char *path = honbu_path_get_field_name (name + strlen (HONBU_EXTRA_PREFIX));

  for (guint i = 0; i < self->klass->fields->len; i++)
    {
      field = g_ptr_array_index (self->klass->fields, i);
      if (field->personal
          && g_str_has_prefix (path, field->group != NULL ? field->group->name : field->name))
        return TRUE;
    }
  return FALSE;
}

gboolean
honbu_record_has_personal_data (const HonbuRecord *self)
{
  for (guint i = 0; i < self->values->len; i++)
    if (honbu_record_is_personal (self, g_array_index (self->values, HonbuValue, i).name))
      return TRUE;
  return self->klass->personal;
}

void
honbu_record_drop_personal_values (HonbuRecord *self)
{
  for (guint i = 0; i < self->attachments->len && honbu_record_has_personal_data (self); i++)
    honbu_text_replace (&g_array_index (self->attachments, HonbuAttachment, i).name, WITHHELD_NAME);

  self->withheld = honbu_class_has_personal_fields (self->klass);
  for (guint i = self->values->len; i-- > 0;)
    if (honbu_record_is_personal (self, g_array_index (self->values, HonbuValue, i).name))
      g_array_remove_index (self->values, i);
}

static void
restore_name (HonbuAttachment *attachment, const GArray *known)
{
  for (guint i = 0; i < known->len && g_str_equal (attachment->name, WITHHELD_NAME); i++)
    if (g_str_equal (g_array_index (known, HonbuAttachment, i).hash, attachment->hash))
      honbu_text_replace (&attachment->name, g_array_index (known, HonbuAttachment, i).name);
}

void
honbu_record_keep_file_names (HonbuRecord *self, const HonbuRecord *from)
{
  for (guint i = 0; i < self->attachments->len; i++)
    restore_name (&g_array_index (self->attachments, HonbuAttachment, i), from->attachments);
}

void
honbu_record_keep_personal_values (HonbuRecord *self, const HonbuRecord *from)
{
  honbu_record_keep_file_names (self, from);
  for (guint i = 0; i < from->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (from->values, HonbuValue, i);

      if (honbu_record_is_personal (from, value->name)
          && honbu_record_get (self, value->name) == NULL
          && (self->withheld || !honbu_record_has_touched (self, value->name)))
        honbu_record_put (self, value->name, value->text);
    }
}

static const HonbuCode *
get_role_code (const HonbuRecord *self, HonbuRole role)
{
  const HonbuField *field = honbu_class_find_field (self->klass, self->klass->roles[role]);

  return field != NULL ? honbu_field_find_code (field, honbu_record_get_role (self, role)) : NULL;
}

/* An end that was still to come when it was reported is only a plan. */
static gboolean
has_ended (const HonbuRecord *self)
{
  HonbuTime end = honbu_time_parse (honbu_record_get_role (self, HONBU_ROLE_ENDED),
                                    HONBU_TIME_NONE);

  return end != HONBU_TIME_NONE && end <= self->reported && end >= honbu_record_get_time (self);
}

/* A plain number is graded as a depth of one figure is. */
static gboolean
measure (const HonbuRecord *self, const char *name, HonbuDepth *depth)
{
  const HonbuField *field = honbu_class_find_field (self->klass, name);
  const char *value = honbu_record_get (self, name);

  if (value == NULL || field == NULL || field->type == HONBU_FIELD_TEXT)
    return honbu_depth_parse (value, depth);

  depth->least = depth->most = g_ascii_strtod (value, NULL);
  return TRUE;
}

/* The first grade of @kind that the record's values fit, or else @kind. */
static const HonbuStyle *
find_grade (const HonbuRecord *self, const HonbuStyle *kind)
{
  HonbuDepth depth = { 0 };

  if (kind->n_grades > 0 && kind[1].measures != NULL)
    return measure (self, kind[1].measures, &depth) ? honbu_style_grade_depth (kind, depth) : kind;

  for (const HonbuStyle *grade = kind + 1; grade <= kind + kind->n_grades; grade++)
    {
      const char **pair = grade->when;

      while (*pair != NULL && g_strcmp0 (honbu_record_get (self, pair[0]), pair[1]) == 0)
        pair += 2;
      if (*pair == NULL)
        return grade;
    }
  return kind;
}

const HonbuStyle *
honbu_record_get_style (const HonbuRecord *self)
{
  const HonbuTheme *theme = self->klass->theme;
  const HonbuCode *status = get_role_code (self, HONBU_ROLE_STATUS);
  const HonbuCode *severity = get_role_code (self, HONBU_ROLE_SEVERITY);
  const char *people = honbu_record_get_role (self, HONBU_ROLE_PEOPLE);

  if (status != NULL && status->style != NULL)
    return find_grade (self, honbu_theme_get_style (theme, status->style));
  if (has_ended (self))
    return honbu_theme_get_style (theme, "lifted");

  /* A shelter with people in it is open, whether or not anyone has said so. */
  if (status == NULL && severity == NULL && people != NULL && !g_str_equal (people, "0"))
    return honbu_theme_get_style (theme, "open");
  return find_grade (self,
                     honbu_theme_get_style (theme, severity != NULL ? severity->style : NULL));
}

HonbuTime
honbu_record_get_time (const HonbuRecord *self)
{
  HonbuTime time = honbu_time_parse (honbu_record_get_role (self, HONBU_ROLE_TIME),
                                     HONBU_TIME_NONE);

  return time != HONBU_TIME_NONE ? time : self->reported;
}

gboolean
honbu_placement_is_looked_up (HonbuPlacement placement)
{
  return placement >= HONBU_PLACEMENT_ADDRESS;
}

const char *
honbu_placement_to_name (HonbuPlacement placement)
{
  return placement_names[placement];
}

HonbuPlacement
honbu_placement_from_name (const char *name)
{
  return (HonbuPlacement) find_name (placement_names, HONBU_N_PLACEMENTS, name);
}

const char *
honbu_channel_to_name (HonbuChannel channel)
{
  return channel_names[channel];
}

HonbuChannel
honbu_channel_from_name (const char *name)
{
  return (HonbuChannel) find_name (channel_names, HONBU_N_CHANNELS, name);
}
