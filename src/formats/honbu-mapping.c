/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-mapping.h"

#include <glib/gi18n.h>

#include "formats/honbu-as-of.h"
#include "formats/honbu-cell-text.h"
#include "formats/honbu-column.h"
#include "formats/honbu-editions.h"
#include "formats/honbu-geojson.h"
#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "model/honbu-wkb.h"

/* So that one column of free text does not crowd out every other note. */
#define MAX_MISFITS_PER_COLUMN 20

#define QUOTED_CHARS 40
#define USUAL_BYTES 250
#define AS_OF_EXTRA HONBU_EXTRA_PREFIX "時点"

typedef struct
{
  guint column;
  const HonbuColumnRule *rule;
} SecondUse;

struct HonbuMapping
{
  const HonbuPlan *plan;
  GStrv extras; /* the name under which each column is kept if the plan gives it no field */
  HonbuColumn *columns;
  int kinds[HONBU_N_COLUMN_KINDS]; /* the first column of each, or -1 */
  gboolean distinct;               /* no two columns can give a value of one name */
  GArray *second_uses; /* of columns that also tell of a field which has none of its own */
  GHashTable *implied;
  const char *address_field; /* is filled from the parts of an address; may be NULL */
  char *as_of;               /* as a column's name words it */
  HonbuTime as_of_time;
  gboolean year_guessed;
  char *last_as_of; /* a cell's, which the next row's is likely to repeat */
  HonbuTime last_as_of_time;
  char *municipality;
  guint *n_misfits;
};

static GStrv
name_extras (const char *const *columns, guint n_columns)
{
  g_autoptr (GHashTable) taken = g_hash_table_new (g_str_hash, g_str_equal);
  GStrv extras = g_new0 (char *, n_columns + 1);

  for (guint i = 0; i < n_columns; i++)
    {
      const char *prefix = g_str_has_prefix (columns[i], HONBU_EXTRA_PREFIX) ? ""
                                                                             : HONBU_EXTRA_PREFIX;

      extras[i] = g_hash_table_add (taken, (char *) columns[i])
                      ? g_strconcat (prefix, columns[i], NULL)
                      : g_strdup_printf ("%s%s #%u", prefix, columns[i], i + 1);
      g_strdelimit (extras[i], "\n", ' ');
    }
  return extras;
}

/* A GeoPackage cannot have both extra.ID and extra.id, so the second was written as "extra.id #44".
 * A name that was numbered for being repeated stands beside the very same name, and stays. */
static GStrv
name_own_columns (const char *const *columns, guint n_columns)
{
  g_autoptr (GHashTable) exact = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) caseless = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  GStrv names = g_new0 (char *, n_columns + 1);

  g_hash_table_add (caseless, g_strdup ("fid"));
  g_hash_table_add (caseless, g_strdup ("geom"));
  for (guint i = 0; i < n_columns; i++)
    {
      g_autofree char *number = g_strdup_printf (" #%u", i + 1);
      gsize length = strlen (columns[i])
                     - (g_str_has_suffix (columns[i], number) ? strlen (number) : 0);
      g_autofree char *stem = g_strndup (columns[i], length);
      g_autofree char *lower = g_ascii_strdown (stem, -1);
      gboolean renamed = g_hash_table_contains (caseless, lower)
                         && !g_hash_table_contains (exact, stem);

      names[i] = g_strdup (renamed ? stem : columns[i]);
      g_hash_table_add (exact, names[i]);
      g_hash_table_add (caseless, g_ascii_strdown (names[i], -1));
    }
  return names;
}

static void
find_as_of (HonbuMapping *self)
{
  for (guint i = 0; i < self->plan->n_columns && self->as_of == NULL; i++)
    if (self->plan->targets[i].field != NULL && self->columns[i].rule != NULL)
      self->as_of = honbu_as_of_find_date (self->plan->columns[i]);

  g_autofree char *in_title = honbu_as_of_find (self->plan->title);

  self->as_of_time = honbu_as_of_parse (self->as_of != NULL ? self->as_of : in_title,
                                        &self->year_guessed);
}

static const char *
find_address_field (const HonbuPlan *plan)
{
  const char *field = plan->klass->roles[HONBU_ROLE_PLACE];

  return !honbu_plan_has_field (plan, field) && honbu_plan_find (plan, HONBU_HOLDS_TOWN) >= 0
             ? field
             : NULL;
}

static void
find_second_uses (HonbuMapping *self)
{
  const HonbuPlan *plan = self->plan;
  const GArray *rules = honbu_profile_get (plan->klass)->beside;

  for (guint r = 0; r < rules->len; r++)
    for (guint i = 0; i < plan->n_columns; i++)
      {
        SecondUse use = { i, &g_array_index (rules, HonbuColumnRule, r) };

        if (plan->targets[i].kind != HONBU_HOLDS_IGNORED
            && !honbu_plan_has_field (plan, use.rule->field)
            && honbu_profile_matches (use.rule->pattern, plan->columns[i]))
          g_array_append_val (self->second_uses, use);
      }
}

static gboolean
are_names_distinct (const HonbuMapping *self)
{
  g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < self->plan->n_columns; i++)
    if (!g_hash_table_add (names, self->extras[i])
        || (self->plan->targets[i].field != NULL
            && !g_hash_table_add (names, (char *) self->plan->targets[i].field)))
      return FALSE;
  return TRUE;
}

/* honbu_record_put() searches the values, which is needless while @appending. */
static void
put (HonbuRecord *record, gboolean appending, const char *name, const char *text)
{
  if (!appending)
    honbu_record_put (record, name, text);
  else if (text != NULL)
    g_array_append_vals (record->values, &(HonbuValue){ g_strdup (name), g_strdup (text) }, 1);
}

static const char *
get_kind (const HonbuMapping *self, const char *const *cells, HonbuColumnKind kind)
{
  int column = self->kinds[kind];

  return column >= 0 ? cells[column] : NULL;
}

static void
fill_field (const HonbuMapping *self,
            guint index,
            const char *const *cells,
            gboolean appending,
            HonbuRecord *record)
{
  const HonbuColumn *column = &self->columns[index];
  const char *name = self->plan->targets[index].field;
  g_autofree char *text = honbu_column_get_text (column, cells);
  g_autofree char *value = NULL;
  gboolean fits = text == NULL
                  || honbu_column_parse (column, honbu_class_find_field (record->klass, name), text,
                                         &value, NULL);

  /* What does not fit is never lost: the publisher's words stay beside any code they suggest. */
  put (record, appending, name,
       fits ? value : honbu_profile_find_code (honbu_profile_get (record->klass), name, text));
  put (record, appending, self->extras[index],
       fits && !honbu_column_says_more (column, text) ? NULL : text);
}

static void
fill_from_table (const HonbuMapping *self, const char *const *cells, HonbuRecord *record)
{
  GHashTableIter iter;
  gpointer name = NULL;
  gpointer value = NULL;

  if (self->address_field != NULL)
    {
      g_autofree char *address = honbu_mapping_join_address (self, cells, HONBU_HOLDS_NUMBER);

      honbu_record_set_or_keep (record, self->address_field, address);
    }
  if (self->as_of != NULL && get_kind (self, cells, HONBU_HOLDS_AS_OF) == NULL)
    honbu_record_put (record, AS_OF_EXTRA, self->as_of);

  for (guint i = 0; i < self->second_uses->len; i++)
    {
      const SecondUse *use = &g_array_index (self->second_uses, SecondUse, i);
      const char *meant = honbu_column_rule_translate (use->rule, cells[use->column]);

      if (meant != NULL)
        honbu_record_put (record, use->rule->field, meant);
    }

  if (honbu_mapping_lists_open (self)
      && g_strcmp0 (honbu_record_get_role (record, HONBU_ROLE_STATUS), "closed") == 0)
    honbu_record_put (record, record->klass->roles[HONBU_ROLE_STATUS], NULL);

  g_hash_table_iter_init (&iter, self->implied);
  while (g_hash_table_iter_next (&iter, &name, &value))
    if (honbu_record_get (record, name) == NULL)
      honbu_record_put (record, name, value);
}

static void
fill_from_own_export (const HonbuMapping *self, const char *const *cells, HonbuRecord *record)
{
  gboolean guarded = g_strcmp0 (self->plan->format, "CSV") == 0;

  for (guint i = 0; i < self->plan->n_columns; i++)
    {
      const char *column = self->extras[i];

      if (honbu_class_find_field (record->klass, column) != NULL
          || (cells[i] != NULL && !honbu_geojson_is_own_property (column)))
        honbu_record_set_or_keep (record, column,
                                  guarded ? honbu_cell_text_unguard (cells[i]) : cells[i]);
    }
  honbu_text_replace (&record->disaster,
                      honbu_mapping_get_cell (self, cells, HONBU_GEOJSON_DISASTER));
}

HonbuMapping *
honbu_mapping_new (const HonbuPlan *plan)
{
  HonbuMapping *self = g_new0 (HonbuMapping, 1);

  self->plan = plan;
  self->extras = (plan->own_export ? name_own_columns : name_extras) (plan->columns,
                                                                      plan->n_columns);
  self->n_misfits = g_new0 (guint, plan->n_columns);
  self->columns = g_new (HonbuColumn, plan->n_columns);
  self->second_uses = g_array_new (FALSE, FALSE, sizeof (SecondUse));
  self->as_of_time = HONBU_TIME_NONE;
  for (guint i = 0; i < plan->n_columns; i++)
    self->columns[i] = honbu_column_for_plan (plan, i);
  for (guint kind = 0; kind < HONBU_N_COLUMN_KINDS; kind++)
    self->kinds[kind] = honbu_plan_find (plan, (HonbuColumnKind) kind);
  if (plan->own_export)
    return self;

  self->distinct = are_names_distinct (self);
  self->municipality = honbu_plan_find_municipality (plan);
  self->implied = honbu_plan_list_implied (plan);
  find_second_uses (self);
  self->address_field = find_address_field (plan);
  find_as_of (self);
  return self;
}

void
honbu_mapping_free (HonbuMapping *self)
{
  g_strfreev (self->extras);
  g_free (self->columns);
  g_free (self->municipality);
  g_array_unref (self->second_uses);
  g_clear_pointer (&self->implied, g_hash_table_unref);
  g_free (self->as_of);
  g_free (self->last_as_of);
  g_free (self->n_misfits);
  g_free (self);
}

const HonbuClass *
honbu_mapping_get_class (const HonbuMapping *self, const char *const *cells, GError **error)
{
  if (self->plan->klass != NULL)
    return self->plan->klass;

  const char *name = honbu_mapping_get_cell (self, cells, "class");

  return honbu_dictionary_find (name != NULL ? name : "", error);
}

const char *
honbu_mapping_get_cell (const HonbuMapping *self, const char *const *cells, const char *column)
{
  for (guint i = 0; i < self->plan->n_columns; i++)
    if (honbu_text_equal (self->plan->columns[i], column))
      return cells[i];
  return NULL;
}

const char *
honbu_mapping_get_extra (const HonbuMapping *self, HonbuColumnKind kind)
{
  int column = self->kinds[kind];

  return column >= 0 ? self->extras[column] : NULL;
}

char *
honbu_mapping_join_address (const HonbuMapping *self,
                            const char *const *cells,
                            HonbuColumnKind last)
{
  guint first = HONBU_HOLDS_PREFECTURE;

  while (first <= last && get_kind (self, cells, (HonbuColumnKind) first) == NULL)
    first++;
  if (first > last)
    return NULL;

  g_autoptr (GString) address = g_string_new (NULL);
  for (guint kind = first; kind <= last; kind++)
    {
      const char *part = get_kind (self, cells, (HonbuColumnKind) kind);

      if (part != NULL && g_str_has_prefix (part, address->str))
        g_string_assign (address, part);
      else if (part != NULL)
        g_string_append (address, part);
    }
  return honbu_text_clean (address->str);
}

char *
honbu_mapping_get_region (const HonbuMapping *self, const char *const *cells)
{
  return get_kind (self, cells, HONBU_HOLDS_CITY) == NULL && self->municipality != NULL
             ? g_strdup (self->municipality)
             : honbu_mapping_join_address (self, cells, HONBU_HOLDS_CITY);
}

GStrv
honbu_mapping_list_doubts (const HonbuMapping *self)
{
  g_autoptr (GPtrArray) doubts = g_ptr_array_new ();
  const HonbuClass *klass = self->plan->klass;
  gboolean fills_any = klass == NULL || klass->theme->zones || self->address_field != NULL;

  for (guint i = 0; i < self->plan->n_columns; i++)
    fills_any = fills_any || self->plan->targets[i].field != NULL;
  if (!fills_any)
    g_ptr_array_add (doubts, g_strdup (_("None of its columns fills a field")));

  if (honbu_plan_is_export_in_words ((const char *const *) self->plan->columns))
    g_ptr_array_add (
        doubts,
        g_strdup (_("It was exported in words, with no ids, so its rows become new records. To update records, export them without words")));
  if (self->year_guessed && self->as_of_time != HONBU_TIME_NONE)
    {
      g_autofree char *time = honbu_time_to_display (self->as_of_time);

      g_ptr_array_add (doubts,
                       g_strdup_printf (_("Its date has no year, and is taken as %s"), time));
    }
  g_ptr_array_add (doubts, NULL);
  return (GStrv) g_ptr_array_free (g_steal_pointer (&doubts), FALSE);
}

static HonbuTime
parse_as_of (HonbuMapping *self, const char *words_or_null)
{
  if (words_or_null == NULL)
    return HONBU_TIME_NONE;

  if (g_strcmp0 (words_or_null, self->last_as_of) != 0)
    {
      honbu_text_replace (&self->last_as_of, words_or_null);
      self->last_as_of_time = honbu_as_of_parse (words_or_null, NULL);
    }
  return self->last_as_of_time;
}

HonbuTime
honbu_mapping_get_as_of (HonbuMapping *self, const char *const *cells)
{
  HonbuTime own = self->plan->own_export
                      ? HONBU_TIME_NONE
                      : parse_as_of (self, get_kind (self, cells, HONBU_HOLDS_AS_OF));

  return own != HONBU_TIME_NONE ? own : self->as_of_time;
}

void
honbu_mapping_fill (const HonbuMapping *self,
                    const char *const *cells,
                    gboolean placed,
                    HonbuRecord *record)
{
  gboolean appending = self->distinct && record->values->len == 0;

  if (self->plan->own_export)
    {
      fill_from_own_export (self, cells, record);
      return;
    }

  for (guint i = 0; i < self->plan->n_columns; i++)
    {
      HonbuTarget target = self->plan->targets[i];
      gboolean is_position = target.kind >= HONBU_HOLDS_LONGITUDE && target.kind <= HONBU_HOLDS_WKT;

      if (target.field != NULL)
        fill_field (self, i, cells, appending, record);
      else if (target.kind != HONBU_HOLDS_IGNORED)
        put (record, appending, self->extras[i], is_position && placed ? NULL : cells[i]);
    }
  fill_from_table (self, cells, record);
}

GStrv
honbu_mapping_list_misfits (HonbuMapping *self, const char *const *cells, const HonbuRecord *record)
{
  g_autoptr (GStrvBuilder) reasons = g_strv_builder_new ();
  const char *as_of = get_kind (self, cells, HONBU_HOLDS_AS_OF);

  if (as_of != NULL && parse_as_of (self, as_of) == HONBU_TIME_NONE
      && self->n_misfits[self->kinds[HONBU_HOLDS_AS_OF]]++ == 0)
    {
      g_autofree char *quoted = honbu_text_shorten (as_of, QUOTED_CHARS);
      g_autofree char *reason = g_strdup_printf (
          _("“%s” does not give a full date, so such rows count as reported now"), quoted);

      g_strv_builder_add (reasons, reason);
    }

  for (guint i = 0; i < self->plan->n_columns; i++)
    {
      const char *name = self->plan->own_export ? self->plan->columns[i]
                                                : self->plan->targets[i].field;
      gboolean lost = cells[i] != NULL && name != NULL && honbu_record_get (record, name) == NULL;
      const HonbuField *field = lost ? honbu_class_find_field (record->klass, name) : NULL;
      g_autofree char *value = NULL;
      g_autoptr (GError) cause = NULL;

      if (field == NULL || honbu_profile_suggests (HONBU_HINT_UNKNOWN, cells[i])
          || honbu_column_parse (&self->columns[i], field, cells[i], &value, &cause))
        continue;

      if (++self->n_misfits[i] <= MAX_MISFITS_PER_COLUMN)
        g_strv_builder_add (reasons, cause->message);
      else if (self->n_misfits[i] == MAX_MISFITS_PER_COLUMN + 1)
        {
          g_autofree char *last = g_strdup_printf (
              _("More values under “%s” do not fit, and are not listed"), self->plan->columns[i]);

          g_strv_builder_add (reasons, last);
        }
    }
  return g_strv_builder_end (reasons);
}

static void
add_line (GString *text, const char *line_or_null)
{
  g_string_append (g_string_append_c (text, '\n'), line_or_null != NULL ? line_or_null : "");
}

char *
honbu_mapping_identify (const HonbuMapping *self,
                        const char *const *cells,
                        const HonbuRecord *record)
{
  const HonbuProfile *profile = honbu_profile_get (record->klass);
  const char *key = get_kind (self, cells, HONBU_HOLDS_KEY);
  const char *const *identity = (const char *const *) (key != NULL && profile->identity[0] == NULL
                                                           ? profile->keyed_identity
                                                           : profile->identity);
  const char *as_of = honbu_mapping_get_extra (self, HONBU_HOLDS_AS_OF);
  g_autoptr (GString) text = g_string_append (g_string_sized_new (USUAL_BYTES),
                                              record->klass->name);
  gboolean named = identity[0] != NULL && honbu_record_get (record, identity[0]) != NULL;
  gboolean complete = named;

  add_line (text, key);
  for (const char *const *field = identity; *field != NULL; field++)
    {
      const char *value = honbu_record_get (record, *field);

      add_line (text, value);
      complete = complete && (value != NULL || key != NULL);
    }

  /* With nothing to go by, any difference makes another record: a double is better than a loss. */
  for (guint i = 0; !named && i < record->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (record->values, HonbuValue, i);

      if (!g_str_equal (value->name, as_of != NULL ? as_of : AS_OF_EXTRA))
        add_line (text, value->text);
    }

  /* Every town has its 中央公民館, and many a 本町. */
  g_autofree char *region = named && record->geometry == NULL
                                ? honbu_mapping_get_region (self, cells)
                                : NULL;
  const char *place = honbu_record_get_role (record, HONBU_ROLE_PLACE);

  if (region != NULL && record->klass->mapped
      && (place == NULL || !honbu_editions_names_municipality (place)))
    add_line (text, region);

  g_autofree char *folded = honbu_text_fold (text->str);

  g_string_assign (text, folded);
  if (!complete && record->geometry != NULL)
    {
      g_autoptr (GBytes) wkb = honbu_geometry_to_wkb (record->geometry);

      g_string_append_len (text, g_bytes_get_data (wkb, NULL), (gssize) g_bytes_get_size (wkb));
    }
  return honbu_id_hash (text->str, text->len);
}

gboolean
honbu_mapping_lists_open (const HonbuMapping *self)
{
  const char *status = self->implied != NULL ? self->plan->klass->roles[HONBU_ROLE_STATUS] : NULL;

  return status != NULL && !honbu_plan_has_field (self->plan, status)
         && g_strcmp0 (g_hash_table_lookup (self->implied, status), "open") == 0;
}
