/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "answers/honbu-municipalities.h"

#include <math.h>

#include "answers/honbu-drill-region.h"
#include "answers/honbu-region.h"
#include "model/honbu-ogr.h"
#include "place/honbu-address-tree.h"
#include "place/honbu-spelling.h"
#include "store/honbu-places.h"
#include "store/honbu-shapes.h"

#define CELL_DEGREES 0.5
#define FINEST_ZOOM 17

/* A quay or a beach may lie this far outside a simplified coast. */
#define SHORE_REACH_M 300

/* A position that is rougher than this, such as a prefecture's middle, names no municipality. */
#define MAX_PRECISION_M 10000

#define MAX_NAME_CHARS 10
/* Ishikawa. Without its boundaries, the demo's own districts tell its municipalities. */
#define DRILL_PREFECTURE 17

/* How an address begins, for those that no pack lists. A town or a village is told from a district
 * of a city only by the county or the prefecture before it. */
#define COUNTY "(?:\\w{1,4}?郡(?!山?市))"
#define CITY                                                                                                                                  \
  "(?:四日市|廿日市|野々市|大町|十日町|町田|村上|(?:東|武蔵)?村山|[羽大田]村|[津堺柏呉関光萩旭蕨燕])市" \
  "|[^\\W\\d区町村]{2,7}?市"
#define TOWN "\\w{1,5}?[町村区]町?"

typedef struct
{
  HonbuMunicipality *municipality;
  HonbuPosition position;
  gboolean is_ward;
} Bearer;

typedef struct
{
  const HonbuMunicipality *municipality;
  HonbuRegion *region;
} Land;

struct HonbuMunicipalities
{
  HonbuStore *store;
  gint64 best_packs[HONBU_LAST_PREFECTURE + 1];
  gboolean has_list;
  GPtrArray *all;
  GHashTable *bearers; /* a spelled name → GArray of Bearer */
  GHashTable *cells;   /* a cell's number → GArray of Land */
  GRegex *opening;
  const HonbuDrillRegion *drill;
};

static void
municipality_free (gpointer data)
{
  HonbuMunicipality *self = data;

  g_free (self->name);
  g_free (self->code);
  g_free (self);
}

static void
land_clear (gpointer land)
{
  honbu_region_free (((Land *) land)->region);
}

static GArray *
get_bearers (HonbuMunicipalities *self, const char *name)
{
  g_autofree char *spelling = honbu_spell (name);
  GArray *bearers = g_hash_table_lookup (self->bearers, spelling);

  if (bearers == NULL)
    {
      bearers = g_array_new (FALSE, FALSE, sizeof (Bearer));
      g_hash_table_insert (self->bearers, g_steal_pointer (&spelling), bearers);
    }
  return bearers;
}

static gboolean
may_be_in (const Bearer *bearer, const HonbuPrefecture *prefecture)
{
  return prefecture == NULL || bearer->municipality->prefecture == NULL
         || bearer->municipality->prefecture == prefecture;
}

static HonbuMunicipality *
ensure (HonbuMunicipalities *self, const HonbuPrefecture *prefecture, const char *name)
{
  GArray *bearers = get_bearers (self, name);

  for (guint i = 0; i < bearers->len; i++)
    if (!g_array_index (bearers, Bearer, i).is_ward
        && may_be_in (&g_array_index (bearers, Bearer, i), prefecture))
      return g_array_index (bearers, Bearer, i).municipality;

  Bearer bearer = { g_memdup2 (&(HonbuMunicipality){ prefecture, g_strdup (name) },
                               sizeof (HonbuMunicipality)) };

  g_ptr_array_add (self->all, bearer.municipality);
  g_array_append_val (bearers, bearer);
  return bearer.municipality;
}

static void
add_listed (HonbuMunicipalities *self, const HonbuPlace *place)
{
  const HonbuPrefecture *prefecture = honbu_prefecture_find (
      place->prefecture != NULL ? place->prefecture : place->code);
  const char *own = place->city + honbu_address_measure_county (place->city);
  gsize parent_length = honbu_address_measure_parent_city (own);
  g_autofree char *name = g_strndup (own, parent_length > 0 ? parent_length : strlen (own));
  HonbuMunicipality *municipality = ensure (self, prefecture, name);

  if (parent_length > 0)
    g_array_append_vals (get_bearers (self, own + parent_length),
                         &(Bearer){ municipality, place->position, TRUE }, 1);
  else if (municipality->code == NULL)
    municipality->code = g_strdup (place->code);
}

HonbuMunicipalities *
honbu_municipalities_new (HonbuStore *store, GError **error)
{
  g_autoptr (HonbuMunicipalities) self = g_new0 (HonbuMunicipalities, 1);
  g_autoptr (GPtrArray) entries = honbu_store_find_places (
      store, &(HonbuPlaceQuery){ HONBU_PLACE_ADDRESS, HONBU_LEVEL_CITY });

  self->store = store;
  self->drill = honbu_drill_region_get (store);
  self->has_list = entries->len > 0;
  self->all = g_ptr_array_new_with_free_func (municipality_free);
  self->bearers = g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                         (GDestroyNotify) g_array_unref);
  self->cells = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_array_unref);
  self->opening = g_regex_new ("^\\s*(東京都|北海道|(?:京都|大阪)府|\\w{2,3}県)?\\s*"
                               "(?|" COUNTY "(" TOWN ")|(" CITY ")|(?(1)(" TOWN ")|(?!)))",
                               G_REGEX_OPTIMIZE, 0, NULL);
  honbu_store_choose_boundaries (store, self->best_packs);

  for (guint i = 0; i < entries->len; i++)
    {
      const HonbuPlaceEntry *entry = g_ptr_array_index (entries, i);
      g_autoptr (HonbuPlace) place = honbu_store_read_place (store, entry->id);

      if (place != NULL && place->city != NULL)
        add_listed (self, place);
    }
  return honbu_store_end_place_reads (store, error) ? g_steal_pointer (&self) : NULL;
}

void
honbu_municipalities_free (HonbuMunicipalities *self)
{
  g_regex_unref (self->opening);
  g_hash_table_unref (self->cells);
  g_hash_table_unref (self->bearers);
  g_ptr_array_unref (self->all);
  g_free (self);
}

/* An outline has its own name alone, and two cities of a prefecture may each have a 南区. */
static const HonbuMunicipality *
identify (HonbuMunicipalities *self, const HonbuMapShape *shape)
{
  const HonbuPrefecture *prefecture = honbu_prefecture_get (shape->prefecture - 1);
  const GArray *bearers = get_bearers (self, shape->name);
  const HonbuMunicipality *city = NULL;
  double nearest = INFINITY;

  for (guint i = 0; i < bearers->len; i++)
    {
      const Bearer *bearer = &g_array_index (bearers, Bearer, i);
      double distance = bearer->is_ward && may_be_in (bearer, prefecture)
                            ? honbu_geometry_get_distance (shape->geometry, bearer->position)
                            : INFINITY;

      city = distance < nearest ? bearer->municipality : city;
      nearest = fmin (nearest, distance);
    }
  return city != NULL ? city : ensure (self, prefecture, shape->name);
}

static const GArray *
get_lands (HonbuMunicipalities *self, HonbuPosition position)
{
  double west = floor (position.lon / CELL_DEGREES) * CELL_DEGREES;
  double south = floor (position.lat / CELL_DEGREES) * CELL_DEGREES;
  gpointer cell = GINT_TO_POINTER ((int) (west / CELL_DEGREES) * 1000
                                   + (int) (south / CELL_DEGREES));
  GArray *lands = g_hash_table_lookup (self->cells, cell);

  if (lands != NULL)
    return lands;

  HonbuBounds bounds = { west - 0.01, south - 0.01, west + CELL_DEGREES + 0.01,
                         south + CELL_DEGREES + 0.01 };
  g_autoptr (GPtrArray) shapes = honbu_store_get_land (self->store, NULL, &bounds, FINEST_ZOOM,
                                                       NULL);

  lands = g_array_new (FALSE, FALSE, sizeof (Land));
  g_array_set_clear_func (lands, land_clear);
  g_hash_table_insert (self->cells, cell, lands);
  for (guint i = 0; shapes != NULL && i < shapes->len; i++)
    {
      const HonbuMapShape *shape = g_ptr_array_index (shapes, i);

      if (shape->name != NULL && shape->prefecture > 0
          && shape->pack == self->best_packs[shape->prefecture])
        g_array_append_vals (
            lands, &(Land){ identify (self, shape), honbu_region_new (shape->geometry) }, 1);
    }
  return lands;
}

const HonbuMunicipality *
honbu_municipalities_find_at (HonbuMunicipalities *self, HonbuPosition position)
{
  const GArray *lands = get_lands (self, position);

  for (guint i = 0; i < lands->len; i++)
    if (honbu_region_holds (g_array_index (lands, Land, i).region, position))
      return g_array_index (lands, Land, i).municipality;
  return NULL;
}

/* The only one whose shore is close by. */
static const HonbuMunicipality *
find_ashore (HonbuMunicipalities *self, HonbuPosition position)
{
  const GArray *lands = get_lands (self, position);
  HonbuBounds around = honbu_bounds_around (position, SHORE_REACH_M);
  HonbuPosition corners[] = { { around.west, around.south },
                              { around.east, around.south },
                              { around.east, around.north },
                              { around.west, around.north },
                              { around.west, around.south } };
  HonbuGeometry square = {
    HONBU_SHAPE_LINE, around, 1, G_N_ELEMENTS (corners), &(HonbuPath){ 0, G_N_ELEMENTS (corners) },
    corners
  };
  const HonbuMunicipality *found = NULL;

  for (guint i = 0; i < lands->len; i++)
    {
      const Land *land = &g_array_index (lands, Land, i);

      if (land->municipality == found || !honbu_region_meets (land->region, &square))
        continue;
      if (found != NULL)
        return NULL;
      found = land->municipality;
    }
  return found;
}

/* Counts those of the longest name that @spelled begins with, and gives one of them. */
static guint
match_name (HonbuMunicipalities *self,
            const HonbuPrefecture *prefecture,
            const char *spelled,
            const HonbuMunicipality **found)
{
  g_autofree char *name = g_utf8_substring (spelled, 0,
                                            MIN (g_utf8_strlen (spelled, -1), MAX_NAME_CHARS));
  guint count = 0;

  for (char *end = strchr (name, '\0'); count == 0 && end > name; end = g_utf8_prev_char (end))
    {
      *end = '\0';

      const GArray *bearers = g_hash_table_lookup (self->bearers, name);

      for (guint i = 0; bearers != NULL && i < bearers->len; i++)
        {
          const Bearer *bearer = &g_array_index (bearers, Bearer, i);

          if (!bearer->is_ward && may_be_in (bearer, prefecture))
            {
              *found = bearer->municipality;
              count++;
            }
        }
    }
  return count;
}

static const HonbuMunicipality *
read_unlisted (HonbuMunicipalities *self, const HonbuPrefecture *prefecture, const char *text)
{
  g_autoptr (GMatchInfo) match = NULL;

  if ((self->has_list
       && (prefecture == NULL
           || self->best_packs[g_ascii_strtoull (prefecture->code, NULL, 10)] != 0))
      || !g_regex_match (self->opening, text, 0, &match))
    return NULL;

  g_autofree char *name = g_match_info_fetch (match, 2);

  return ensure (self, prefecture, name);
}

const HonbuMunicipality *
honbu_municipalities_find_named (HonbuMunicipalities *self, const char *text_or_null)
{
  if (text_or_null == NULL)
    return NULL;

  g_autofree char *spelled = honbu_spell (text_or_null);
  gsize length = 0;
  const HonbuPrefecture *prefecture = honbu_prefecture_read (spelled, &length);

  /* 山形市 only begins like its prefecture. */
  if (prefecture != NULL && !g_str_has_prefix (spelled, prefecture->spelling))
    prefecture = NULL;

  const char *rest = prefecture != NULL ? spelled + length : spelled;
  const char *county_end = g_strstr_len (rest, (gssize) strlen ("南都留郡") + 3, "郡");
  const HonbuMunicipality *found = NULL;
  guint count = match_name (self, prefecture, rest, &found);

  if (count == 0 && county_end != NULL)
    count = match_name (self, prefecture, g_utf8_next_char (county_end), &found);
  if (count == 0)
    return read_unlisted (self, prefecture, text_or_null);
  return count == 1 ? found : NULL;
}

static const HonbuMunicipality *
find_by_words (HonbuMunicipalities *self, const HonbuRecord *record)
{
  static const HonbuRole roles[] = { HONBU_ROLE_ADDRESS, HONBU_ROLE_PLACE, HONBU_ROLE_AREA };
  const HonbuMunicipality *found = NULL;
  gboolean has_field = FALSE;

  for (gsize i = 0; found == NULL && i < G_N_ELEMENTS (roles); i++)
    {
      found = honbu_municipalities_find_named (self, honbu_record_get_role (record, roles[i]));
      has_field |= record->klass->roles[roles[i]] != NULL;
    }

  /* A form with no address, such as APPLIC's for a shelter, is of the municipality that sends it.
   */
  return has_field ? found
                   : honbu_municipalities_find_named (
                       self, honbu_record_get_role (record, HONBU_ROLE_ORGANISATION));
}

static const HonbuMunicipality *
find_in_packs (HonbuMunicipalities *self, const HonbuRecord *record)
{
  if (record->geometry == NULL || record->precision_m > MAX_PRECISION_M)
    return find_by_words (self, record);

  /* The words are more exact than a position that was made from them. */
  HonbuPosition anchor = honbu_geometry_get_anchor (record->geometry);
  gboolean words_first = record->placement == HONBU_PLACEMENT_ADDRESS;
  const HonbuMunicipality *found = words_first ? find_by_words (self, record) : NULL;

  if (found == NULL)
    found = honbu_municipalities_find_at (self, anchor);
  if (found == NULL && !words_first)
    found = find_by_words (self, record);
  return found != NULL ? found : find_ashore (self, anchor);
}

const HonbuMunicipality *
honbu_municipalities_find (HonbuMunicipalities *self, const HonbuRecord *record)
{
  const HonbuMunicipality *found = find_in_packs (self, record);

  if (found != NULL || !record->training || self->drill == NULL || record->geometry == NULL
      || self->best_packs[DRILL_PREFECTURE] != 0)
    return found;

  const char *city = honbu_drill_region_find_city (self->drill,
                                                   honbu_geometry_get_anchor (record->geometry));

  return city != NULL ? ensure (self, NULL, city) : NULL;
}

int
honbu_municipality_compare (const HonbuMunicipality *a, const HonbuMunicipality *b)
{
  if (a == NULL || b == NULL)
    return (a == NULL) - (b == NULL);

  int order = g_strcmp0 (a->prefecture != NULL ? a->prefecture->code : NULL,
                         b->prefecture != NULL ? b->prefecture->code : NULL);

  order = order != 0 ? order : g_strcmp0 (a->code, b->code);
  return order != 0 ? order : strcmp (a->name, b->name);
}
