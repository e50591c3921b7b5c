/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-districts.h"

#include "model/honbu-id.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"
#include "place/honbu-locator.h"
#include "place/honbu-outline.h"
#include "place/honbu-pattern.h"
#include "place/honbu-prefecture.h"
#include "place/honbu-spelling.h"
#include "store/honbu-areas.h"
#include "store/honbu-places.h"
#include "store/honbu-query.h"

/* Some hundred metres. Every version has a copy of the outline. */
#define TOLERANCE 0.001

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

static HonbuPlace *
find_by_code (HonbuStore *store, const char *code)
{
  g_autoptr (GPtrArray) entries = honbu_store_find_places (
      store, &(HonbuPlaceQuery){ HONBU_PLACE_ADDRESS, HONBU_LEVEL_CITY, .code = code });
  HonbuPlace *place = entries->len > 0 ? honbu_store_read_place (
                          store, ((HonbuPlaceEntry *) entries->pdata[0])->id)
                                       : NULL;

  honbu_store_end_place_reads (store, NULL);
  return place;
}

static HonbuPlace *
find_by_name (HonbuStore *store, const HonbuRecord *record)
{
  gboolean whole = honbu_districts_is_prefecture (record);
  g_autofree char *words = g_strconcat (whole ? "" : get_or_blank (record, "prefecture"),
                                        get_or_blank (record, "municipality"), NULL);
  g_autoptr (GPtrArray) found = honbu_gazetteer_locate (
      store, words, &(HonbuPlaceContext){ .addresses_only = TRUE }, NULL);
  const HonbuPlace *place = honbu_locator_pick (found);

  return place != NULL && place->rest == NULL
                 && place->level == (whole ? HONBU_LEVEL_PREFECTURE : HONBU_LEVEL_CITY)
             ? honbu_place_copy (place)
             : NULL;
}

/* The JMA's code for a municipality is its own and 00, unless the JMA divides it. */
static HonbuGeometry *
find_jma_area (HonbuStore *store, const HonbuRecord *record)
{
  const HonbuPrefecture *prefecture = honbu_prefecture_find (
      honbu_record_get (record, "prefecture"));
  gboolean whole = honbu_districts_is_prefecture (record);
  g_autofree char *code = g_strconcat (get_or_blank (record, "code"), "00", NULL);
  g_autoptr (GPtrArray) areas = honbu_store_find_areas (
      store, whole ? HONBU_SCHEME_PREFECTURE : HONBU_SCHEME_CITY,
      strlen (code) == 7 ? code : get_or_blank (record, "municipality"), NULL);
  const HonbuArea *only = NULL;

  for (guint i = 0; areas != NULL && i < areas->len; i++)
    {
      const HonbuArea *area = g_ptr_array_index (areas, i);

      if (prefecture != NULL && area->code != NULL
          && !g_str_has_prefix (area->code, prefecture->code))
        continue;
      if (only != NULL)
        return NULL;
      only = area;
    }
  return only != NULL ? honbu_geometry_ref (only->geometry) : NULL;
}

/* Without the borders between the municipalities or wards that it is made of. */
static HonbuGeometry *
simplify (const HonbuGeometry *outline)
{
  g_autoptr (HonbuOgrGeometry) parts = honbu_geometry_to_valid_ogr (outline);
  g_autoptr (HonbuOgrGeometry) whole = parts != NULL ? OGR_G_Buffer (parts, 0, 1) : NULL;
  g_autoptr (HonbuGeometry) joined = whole != NULL ? honbu_geometry_from_ogr (whole, NULL) : NULL;

  return honbu_geometry_thin (joined != NULL ? joined : outline, TOLERANCE);
}

static HonbuPlace *
look_up (HonbuStore *store, const HonbuRecord *record)
{
  const char *code = honbu_record_get (record, "code");
  HonbuPlace *place = code != NULL ? find_by_code (store, code) : NULL;

  place = place != NULL ? place : find_by_name (store, record);
  if (place != NULL)
    honbu_outline_attach (store, place, NULL);

  g_autoptr (HonbuGeometry) outline = place != NULL && place->geometry != NULL
                                          ? g_steal_pointer (&place->geometry)
                                          : find_jma_area (store, record);

  if (outline != NULL && place == NULL)
    place = honbu_place_new (HONBU_PLACE_ADDRESS, HONBU_LEVEL_CITY,
                             honbu_geometry_get_anchor (outline));
  if (outline != NULL)
    place->geometry = simplify (outline);
  return place;
}

static const HonbuPlace *
get_place (HonbuDistricts *self, const HonbuRecord *record)
{
  g_autofree char *key = g_strjoin (" ", get_or_blank (record, "code"),
                                    get_or_blank (record, "prefecture"),
                                    get_or_blank (record, "municipality"), NULL);

  if (!g_hash_table_contains (self->places, key))
    g_hash_table_insert (self->places, g_strdup (key), look_up (self->store, record));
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

  for (guint i = 0; i < HONBU_N_PREFECTURES && rest == joined; i++)
    if (g_str_has_prefix (joined, honbu_prefecture_get (i)->name))
      {
        within = honbu_prefecture_get (i);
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
