/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-districts.h"

#include "formats/honbu-district-outline.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "place/honbu-pattern.h"
#include "place/honbu-prefecture.h"
#include "place/honbu-spelling.h"
#include "store/honbu-query.h"

struct HonbuDistricts
{
  HonbuStore *store;
  GHashTable *loaded; /* each class, in a drill or not, whose records are in @known */
  GHashTable *known;  /* a class and kind, with a name or code → array of HonbuRecord */
  GHashTable *places; /* a district's words → HonbuPlace, or NULL */
};

static void
place_free (gpointer place_or_null)
{
  if (place_or_null != NULL)
    honbu_place_free (place_or_null);
}

static const char *
get_or_blank (const HonbuRecord *record, const char *name)
{
  const char *value = honbu_record_get (record, name);

  return value != NULL ? value : "";
}

static char *
drop_county (const char *name)
{
  static HonbuPattern county = { "^(?!大和郡山|[小蒲]郡市).{1,5}?郡(?=.+[町村]$)" };

  return honbu_pattern_replace (&county, name, "");
}

static const HonbuPlace *
get_place (HonbuDistricts *self, const HonbuRecord *record)
{
  g_autofree char *key = g_strjoin (" ", get_or_blank (record, "code"),
                                    get_or_blank (record, "prefecture"),
                                    get_or_blank (record, "municipality"), NULL);
  HonbuDistrict district = { honbu_prefecture_find (honbu_record_get (record, "prefecture")),
                             honbu_districts_is_prefecture (record)
                                 ? NULL
                                 : get_or_blank (record, "municipality"),
                             honbu_record_get (record, "code") };

  if (!g_hash_table_contains (self->places, key))
    g_hash_table_insert (self->places, g_strdup (key),
                         honbu_district_find (self->store, &district));
  return g_hash_table_lookup (self->places, key);
}

/* The records that have the value of @record in @field. NULL if it has none. */
static GPtrArray *
get_namesakes (HonbuDistricts *self, const HonbuRecord *record, const char *field)
{
  if (honbu_record_get (record, field) == NULL)
    return NULL;

  g_autofree char *value = honbu_spell (honbu_record_get (record, field));
  g_autofree char *key = g_strjoin (" ", record->klass->name, record->training ? "drill" : "real",
                                    get_or_blank (record, "kind"), field, value, NULL);

  if (!g_hash_table_contains (self->known, key))
    g_hash_table_insert (self->known, g_strdup (key), honbu_record_array_new ());
  return g_hash_table_lookup (self->known, key);
}

static const char *const identifiers[] = { "code", "municipality" };

static gboolean
remember_cb (const HonbuRecord *record, gpointer user_data)
{
  for (gsize i = 0; i < G_N_ELEMENTS (identifiers); i++)
    {
      GPtrArray *namesakes = get_namesakes (user_data, record, identifiers[i]);

      if (namesakes != NULL)
        g_ptr_array_add (namesakes, honbu_record_copy (record));
    }
  return TRUE;
}

static gboolean
may_agree (const char *a, const char *b)
{
  return a == NULL || b == NULL || g_str_equal (a, b);
}

static const HonbuRecord *
find_known (HonbuDistricts *self, const HonbuRecord *record)
{
  for (gsize i = 0; i < G_N_ELEMENTS (identifiers); i++)
    {
      const GPtrArray *namesakes = get_namesakes (self, record, identifiers[i]);

      for (guint n = namesakes != NULL ? namesakes->len : 0; n-- > 0;)
        {
          const HonbuRecord *other = g_ptr_array_index (namesakes, n);

          if (may_agree (record->disaster, other->disaster)
              && may_agree (honbu_record_get (record, "code"), honbu_record_get (other, "code"))
              && may_agree (honbu_record_get (record, "prefecture"),
                            honbu_record_get (other, "prefecture")))
            return other;
        }
    }
  return NULL;
}

HonbuDistricts *
honbu_districts_new (HonbuStore *store)
{
  HonbuDistricts self = {
    store,
    g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
    g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_ptr_array_unref),
    g_hash_table_new_full (g_str_hash, g_str_equal, g_free, place_free),
  };

  return g_memdup2 (&self, sizeof self);
}

void
honbu_districts_free (HonbuDistricts *self)
{
  g_hash_table_unref (self->loaded);
  g_hash_table_unref (self->known);
  g_hash_table_unref (self->places);
  g_free (self);
}

const HonbuPrefecture *
honbu_districts_find_prefecture (const char *name_or_null)
{
  for (guint i = 0; name_or_null != NULL && i < HONBU_N_PREFECTURES; i++)
    if (g_str_has_prefix (name_or_null, honbu_prefecture_get (i)->name))
      return honbu_prefecture_get (i);
  return NULL;
}

gboolean
honbu_districts_name (HonbuDistricts *self,
                      HonbuRecord *record,
                      const char *prefecture,
                      const char *name,
                      const char *code)
{
  g_autofree char *five = honbu_municipality_code_parse (code);
  g_autofree char *folded = honbu_text_fold (name != NULL ? name : "");
  g_auto (GStrv) words = g_strsplit_set (folded, " \n", -1);
  g_autofree char *joined = g_strjoinv ("", words);
  const HonbuPrefecture *within = honbu_prefecture_find (five != NULL ? five : prefecture);
  const char *rest = joined;

  if (honbu_districts_find_prefecture (joined) != NULL)
    {
      within = honbu_districts_find_prefecture (joined);
      rest += strlen (within->name);
    }

  /* A prefecture's own code ends in 000. */
  if (five != NULL && g_str_has_suffix (five, "000"))
    g_clear_pointer (&five, g_free);

  g_autofree char *own = *rest != '\0' ? drop_county (rest) : NULL;

  honbu_record_put (record, "prefecture", within != NULL ? within->name : NULL);
  honbu_record_put (record, "code", five);
  honbu_record_put (record, "municipality", own);
  if (own != NULL || within == NULL)
    return own != NULL;

  const HonbuPlace *place = five != NULL ? get_place (self, record) : NULL;

  own = place != NULL && place->city != NULL ? drop_county (place->city) : g_strdup (five);
  honbu_record_put (record, "municipality", own != NULL ? own : within->name);
  return TRUE;
}

gboolean
honbu_districts_is_prefecture (const HonbuRecord *record)
{
  return g_str_equal (get_or_blank (record, "prefecture"), get_or_blank (record, "municipality"));
}

gboolean
honbu_districts_identify (HonbuDistricts *self, HonbuRecord *record, GError **error)
{
  HonbuFilter filter = { .training = record->training, .klass = record->klass };

  if (g_hash_table_add (self->loaded,
                        g_strdup_printf ("%s %d", record->klass->name, record->training))
      && !honbu_store_each_record (self->store, &filter, remember_cb, self, error))
    return FALSE;

  const HonbuRecord *known = find_known (self, record);
  g_autofree char *identity = g_strjoin (
      " ", get_or_blank (record, "kind"), get_or_blank (record, "prefecture"),
      get_or_blank (record, "municipality"), record->disaster, NULL);

  g_free (record->id);
  record->id = known != NULL ? g_strdup (known->id)
                             : honbu_id_derive (record->klass->name, record->training, identity);
  return known != NULL || remember_cb (record, self);
}

gboolean
honbu_districts_place (HonbuDistricts *self, HonbuRecord *record)
{
  if (record->geometry != NULL
      && (record->geometry->shape == HONBU_SHAPE_AREA
          || !honbu_placement_is_looked_up (record->placement)))
    return FALSE;

  const HonbuPlace *place = get_place (self, record);

  if (place == NULL || (record->geometry != NULL && place->geometry == NULL))
    return FALSE;

  g_autoptr (HonbuGeometry) geometry = honbu_place_to_geometry (place);

  honbu_record_place (record, geometry, HONBU_PLACEMENT_ADDRESS,
                      place->geometry != NULL ? 0 : place->precision_m);
  return TRUE;
}
