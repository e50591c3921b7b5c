/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-crosswalk.h"

#include "model/honbu-json.h"
#include "model/honbu-text.h"

/* Each crosswalk lists classes, and for each the fields that hold a set of shared concepts. So a
 * new class needs one entry, not one for every other class. */

typedef struct
{
  const HonbuRecord *source;
  HonbuRecord *target;
  GHashTable *carried; /* the names of the source's values that found a place */
  HonbuLossFunc lost;
  gpointer user_data;
} Conversion;

static gpointer
load_tables (gpointer unused)
{
  return honbu_json_load_resource ("/org/honbu/Honbu/crosswalks.json");
}

static const HonbuClass *
get_class (JsonObject *entry)
{
  return honbu_dictionary_resolve (honbu_json_get_string (entry, "class"));
}

/* The first entry that @klass is or inherits from. */
static JsonObject *
find_entry (const HonbuClass *klass, JsonObject **crosswalk)
{
  static GOnce once = G_ONCE_INIT;
  JsonObject *file = json_node_get_object (g_once (&once, load_tables, NULL));

  for (guint c = 0; c < honbu_json_count (file, "crosswalks"); c++)
    {
      *crosswalk = honbu_json_get_object_at (file, "crosswalks", c);
      for (guint i = 0; i < honbu_json_count (*crosswalk, "classes"); i++)
        if (honbu_class_is_a (klass,
                              get_class (honbu_json_get_object_at (*crosswalk, "classes", i))))
          return honbu_json_get_object_at (*crosswalk, "classes", i);
    }
  return NULL;
}

/* A concept is given as a field's name, or as an object with that and tables of codes. */
static const char *
get_field_name (JsonObject *fields, const char *concept)
{
  JsonObject *detail = honbu_json_get_object (fields, concept);

  return detail != NULL ? honbu_json_get_string (detail, "field")
                        : honbu_json_get_string (fields, concept);
}

static const char *
translate (JsonObject *fields, const char *concept, const char *direction, const char *value)
{
  JsonObject *detail = honbu_json_get_object (fields, concept);

  return detail != NULL && value != NULL
             ? honbu_json_get_string (honbu_json_get_object (detail, direction), value)
             : value;
}

/* Whether the code for @value reads back the same, yet does not mean quite the same. */
static gboolean
is_only_nearest (JsonObject *fields, const char *concept, const char *value)
{
  JsonObject *detail = honbu_json_get_object (fields, concept);

  for (guint i = 0; i < honbu_json_count (detail, "nearest"); i++)
    if (g_strcmp0 (honbu_json_get_string_at (detail, "nearest", i), value) == 0)
      return TRUE;
  return FALSE;
}

static void
report (const Conversion *self, const char *path, HonbuLoss loss)
{
  if (self->lost != NULL && path != NULL)
    self->lost (self->source, path, loss, self->user_data);
}

/* Several concepts may share one text field, each on a line of its own. */
static gboolean
put (Conversion *self, const char *from, const char *to, const char *value)
{
  const HonbuField *field = honbu_class_find_field (self->target->klass, to);
  const char *earlier = honbu_record_get (self->target, to);

  if (field == NULL || value == NULL || (earlier != NULL && field->type != HONBU_FIELD_TEXT))
    return FALSE;

  g_autofree char *text = earlier != NULL ? g_strjoin ("\n", earlier, value, NULL)
                                          : g_strdup (value);
  g_autofree char *parsed = NULL;

  if (field->type == HONBU_FIELD_TEXT && field->length > 0
      && g_utf8_strlen (text, -1) > field->length)
    {
      *g_utf8_offset_to_pointer (text, field->length) = '\0';
      report (self, from, HONBU_LOSS_SHORTENED);
    }

  if (!honbu_field_parse (field, text, FALSE, &parsed, NULL))
    return FALSE;

  honbu_record_put (self->target, to, parsed);
  if (from != NULL)
    g_hash_table_add (self->carried, (gpointer) from);
  return TRUE;
}

static void
carry_concept (Conversion *self,
               JsonObject *from_fields,
               JsonObject *to_fields,
               const char *concept)
{
  const char *from = get_field_name (from_fields, concept);
  const char *to = get_field_name (to_fields, concept);
  const HonbuField *from_field = honbu_class_find_field (self->source->klass, from);
  const HonbuField *to_field = honbu_class_find_field (self->target->klass, to);
  const char *own = honbu_record_get (self->source, from);

  if (own == NULL || to_field == NULL)
    return;

  const char *meant = translate (from_fields, concept, "reads", own);
  const char *written = translate (to_fields, concept, "writes", meant);

  /* A code that goes into free text goes as its Japanese label. */
  if (from_field->codes != NULL && to_field->type == HONBU_FIELD_TEXT)
    written = honbu_field_find_code (from_field, own)->japanese;

  gboolean carried_already = g_hash_table_contains (self->carried, from);

  if (from_field->type == HONBU_FIELD_TEXT && carried_already)
    return;

  const char *read_back = translate (from_fields, concept, "writes",
                                     translate (to_fields, concept, "reads", written));

  if (put (self, from, to, written) && to_field->type != HONBU_FIELD_TEXT && !carried_already
      && (g_strcmp0 (read_back, own) != 0 || is_only_nearest (to_fields, concept, meant)))
    report (self, from, HONBU_LOSS_APPROXIMATED);
}

/* Who reported it and when is known for every record, even if no field of it says so. */
static void
carry_origin (Conversion *self)
{
  const HonbuRecord *source = self->source;
  g_autofree char *reported = honbu_time_to_utc (source->reported / HONBU_TIME_SECOND
                                                 * HONBU_TIME_SECOND);
  const struct
  {
    HonbuRole role;
    const char *fallback;
  } origins[] = { { HONBU_ROLE_ORGANISATION },
                  { HONBU_ROLE_SECTION },
                  { HONBU_ROLE_AUTHOR, source->author },
                  { HONBU_ROLE_ENTERED, source->reported > 0 ? reported : NULL },
                  { HONBU_ROLE_DISASTER, source->disaster } };

  for (gsize i = 0; i < G_N_ELEMENTS (origins); i++)
    {
      const char *own = honbu_record_get_role (source, origins[i].role);

      if (honbu_record_get_role (self->target, origins[i].role) == NULL)
        put (self, own != NULL ? source->klass->roles[origins[i].role] : NULL,
             self->target->klass->roles[origins[i].role], own != NULL ? own : origins[i].fallback);
    }
}

const HonbuClass *
honbu_crosswalk_find_target (const HonbuClass *klass, const char *prefix)
{
  JsonObject *crosswalk = NULL;

  JsonObject *entry = find_entry (klass, &crosswalk);

  /* Every shelter is a disaster-prevention facility, but not the other way round. */
  if (entry == NULL || honbu_json_get_boolean (entry, "writeOnly"))
    return NULL;

  for (guint i = 0; i < honbu_json_count (crosswalk, "classes"); i++)
    {
      const HonbuClass *target = get_class (honbu_json_get_object_at (crosswalk, "classes", i));

      if (g_str_equal (target->dictionary->prefix, prefix))
        return target;
    }
  return NULL;
}

HonbuRecord *
honbu_crosswalk_convert (const HonbuRecord *source,
                         const HonbuClass *target,
                         HonbuLossFunc lost,
                         gpointer user_data)
{
  JsonObject *crosswalks[2] = { NULL };
  JsonObject *from = find_entry (source->klass, &crosswalks[0]);
  JsonObject *to = find_entry (target, &crosswalks[1]);

  if (from == NULL || to == NULL || crosswalks[0] != crosswalks[1]
      || honbu_json_get_boolean (from, "writeOnly"))
    return NULL;

  g_autoptr (GHashTable) carried = g_hash_table_new (g_str_hash, g_str_equal);
  Conversion conversion = { source, honbu_record_copy (source), carried, lost, user_data };
  JsonObject *constants = honbu_json_get_object (to, "constants");
  g_autoptr (GList) concepts = json_object_get_members (honbu_json_get_object (from, "fields"));
  g_autoptr (GList) fixed = constants != NULL ? json_object_get_members (constants) : NULL;

  conversion.target->klass = target;
  g_array_set_size (conversion.target->values, 0);
  for (const GList *link = concepts; link != NULL; link = link->next)
    carry_concept (&conversion, honbu_json_get_object (from, "fields"),
                   honbu_json_get_object (to, "fields"), link->data);
  for (const GList *link = fixed; link != NULL; link = link->next)
    put (&conversion, NULL, link->data, honbu_json_get_string (constants, link->data));
  carry_origin (&conversion);

  for (guint i = 0; i < source->values->len; i++)
    if (!g_hash_table_contains (carried, g_array_index (source->values, HonbuValue, i).name))
      report (&conversion, g_array_index (source->values, HonbuValue, i).name, HONBU_LOSS_DROPPED);
  return conversion.target;
}

gboolean
honbu_crosswalk_covers (const HonbuClass *klass, const char *path)
{
  JsonObject *crosswalk = NULL;
  JsonObject *fields = honbu_json_get_object (find_entry (klass, &crosswalk), "fields");
  g_autoptr (GList) concepts = fields != NULL ? json_object_get_members (fields) : NULL;

  for (const GList *link = concepts; link != NULL; link = link->next)
    if (g_strcmp0 (get_field_name (fields, link->data), path) == 0)
      return TRUE;
  return FALSE;
}
