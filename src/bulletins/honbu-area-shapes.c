/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-area-shapes.h"

#include <string.h>

#include "place/honbu-outline.h"
#include "place/honbu-prefecture.h"
#include "store/honbu-areas.h"
#include "store/honbu-packs.h"
#include "store/honbu-places.h"
#include "store/honbu-shapes.h"

/* Some fifty metres. The JMA's own shapes follow every quay. */
#define TOLERANCE 0.0005
#define RIVER_ZOOM 12
#define RIVER_REACH_M 20000
#define RIVER_LAYERS (1U << HONBU_MAP_LARGE_RIVER | 1U << HONBU_MAP_RIVER | 1U << HONBU_MAP_STREAM)

struct HonbuAreaShapes
{
  char *stamp;
  GMutex mutex;
  GHashTable *shapes; /* a place → its HonbuGeometry, or NULL */
};

static void
shape_unref (gpointer shape_or_null)
{
  if (shape_or_null != NULL)
    honbu_geometry_unref (shape_or_null);
}

static void
shapes_clear (gpointer data)
{
  HonbuAreaShapes *self = data;

  g_free (self->stamp);
  g_mutex_clear (&self->mutex);
  g_hash_table_unref (self->shapes);
}

static HonbuGeometry *
find_area (HonbuStore *store, const char *scheme, const char *code_or_name)
{
  g_autoptr (GPtrArray) areas = code_or_name != NULL
                                    ? honbu_store_find_areas (store, scheme, code_or_name, NULL)
                                    : NULL;
  HonbuGeometry *whole = areas != NULL && areas->len == 1
                             ? ((HonbuArea *) areas->pdata[0])->geometry
                             : NULL;
  HonbuGeometry *thinned = whole != NULL && whole->shape != HONBU_SHAPE_POINT
                               ? honbu_geometry_thin (whole, TOLERANCE)
                               : NULL;

  return thinned != NULL ? thinned : honbu_geometry_ref (whole);
}

static HonbuPlace *
find_address (HonbuStore *store, HonbuPlaceQuery query)
{
  g_autoptr (GPtrArray) entries = honbu_store_find_places (store, &query);
  HonbuPlace *place = entries->len > 0 ? honbu_store_read_place (
                          store, ((HonbuPlaceEntry *) entries->pdata[0])->id)
                                       : NULL;

  honbu_store_end_place_reads (store, NULL);
  return place;
}

/* The JMA adds 00 to the code of a municipality that it does not divide. */
static HonbuGeometry *
find_boundaries (HonbuStore *store, const char *code)
{
  g_autofree char *five = code != NULL && strlen (code) == 7 && g_str_has_suffix (code, "00")
                              ? g_strndup (code, 5)
                              : NULL;
  g_autoptr (HonbuPlace) city =
      five != NULL ? find_address (
          store, (HonbuPlaceQuery){ HONBU_PLACE_ADDRESS, HONBU_LEVEL_CITY, .code = five })
                   : NULL;

  return city != NULL && honbu_outline_attach (store, city, NULL)
             ? honbu_geometry_ref (city->geometry)
             : NULL;
}

/* The box round a prefecture's municipalities; empty if no pack has them. */
static HonbuBounds
find_prefecture (HonbuStore *store, guint number)
{
  g_autoptr (GPtrArray) cities = honbu_store_find_places (
      store, &(HonbuPlaceQuery){ HONBU_PLACE_ADDRESS, HONBU_LEVEL_CITY,
                                 .scope = honbu_prefecture_get (number - 1)->path,
                                 .deeper_scopes = TRUE });
  HonbuBounds bounds = HONBU_BOUNDS_EMPTY;

  for (guint i = 0; i < cities->len; i++)
    {
      HonbuBounds reach = honbu_bounds_around (((HonbuPlaceEntry *) cities->pdata[i])->position,
                                               RIVER_REACH_M);

      honbu_bounds_extend (&bounds, &reach);
    }
  honbu_store_end_place_reads (store, NULL);
  return bounds;
}

/* Many rivers share a name, so it is looked for only in and around its prefecture. */
static HonbuGeometry *
find_river (HonbuStore *store, const HonbuReading *reading)
{
  HonbuBounds reach = reading->prefecture > 0 && reading->name != NULL
                          ? find_prefecture (store, reading->prefecture)
                          : HONBU_BOUNDS_EMPTY;
  g_autoptr (GPtrArray) rivers = reach.west <= reach.east ? honbu_store_get_shapes (
                                     store, &reach, RIVER_ZOOM, RIVER_LAYERS, NULL)
                                                          : NULL;
  g_auto (HonbuGeometryBuilder) builder;

  honbu_geometry_builder_init (&builder);
  for (guint i = 0; rivers != NULL && i < rivers->len; i++)
    {
      const HonbuMapShape *river = g_ptr_array_index (rivers, i);

      if (g_strcmp0 (river->name, reading->name) == 0 && river->geometry->shape == HONBU_SHAPE_LINE)
        honbu_geometry_builder_add_all (&builder, river->geometry);
    }
  return builder.paths->len > 0 ? honbu_geometry_builder_end (&builder, HONBU_SHAPE_LINE, NULL)
                                : NULL;
}

static HonbuGeometry *
look_up (HonbuStore *store, const HonbuReading *reading)
{
  if (g_str_equal (reading->scheme, HONBU_SCHEME_RIVER))
    return find_river (store, reading);

  HonbuGeometry *shape = find_area (store, reading->scheme, reading->code);

  if (shape == NULL && g_str_equal (reading->scheme, HONBU_SCHEME_CITY))
    return find_boundaries (store, reading->code);
  if (shape != NULL || !g_str_equal (reading->scheme, HONBU_SCHEME_INTENSITY)
      || reading->name == NULL)
    return shape;

  /* Some lists of stations have no codes. A star marks a station that is not the JMA's own. */
  g_auto (GStrv) name = g_strsplit (reading->name, "＊", 2);

  return find_area (store, reading->scheme, name[0]);
}

HonbuAreaShapes *
honbu_area_shapes_get (HonbuStore *store)
{
  static GMutex mutex;
  static HonbuAreaShapes *latest;
  g_autofree char *workspace = honbu_store_get_setting (store, HONBU_SETTING_ID);
  g_autofree char *stamp = g_strdup_printf ("%s %" G_GINT64_FORMAT,
                                            workspace != NULL ? workspace : "",
                                            honbu_store_get_packs_stamp (store));
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);

  if (latest == NULL || !g_str_equal (latest->stamp, stamp))
    {
      g_clear_pointer (&latest, honbu_area_shapes_unref);
      latest = g_atomic_rc_box_new0 (HonbuAreaShapes);
      latest->stamp = g_steal_pointer (&stamp);
      latest->shapes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, shape_unref);
      g_mutex_init (&latest->mutex);
    }
  return g_atomic_rc_box_acquire (latest);
}

void
honbu_area_shapes_unref (HonbuAreaShapes *self)
{
  g_atomic_rc_box_release_full (self, shapes_clear);
}

HonbuGeometry *
honbu_area_shapes_find (HonbuAreaShapes *self, HonbuStore *store, const HonbuReading *reading)
{
  if (reading->geometry != NULL || reading->scheme == NULL || reading->code == NULL)
    return reading->geometry;

  g_autofree char *key = g_strjoin (" ", reading->scheme, reading->code, NULL);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);

  if (!g_hash_table_contains (self->shapes, key))
    g_hash_table_insert (self->shapes, g_strdup (key), look_up (store, reading));
  return g_hash_table_lookup (self->shapes, key);
}

static gboolean
is_in (const HonbuPatch *patch, const char *scheme)
{
  return g_strcmp0 (patch->reading->scheme, scheme) == 0;
}

/* The set has the scheme of every patch, and the code of each region that has a municipality among
 * them, or with @coarse, of each that is among them itself. */
static gboolean
gives_way (const HonbuPatch *patch, GHashTable *present, gboolean coarse)
{
  if (is_in (patch, HONBU_SCHEME_FORECAST))
    return g_hash_table_contains (present, HONBU_SCHEME_CITY);
  if (is_in (patch, HONBU_SCHEME_QUAKE))
    return !coarse && g_hash_table_contains (present, patch->reading->code);
  if (!is_in (patch, HONBU_SCHEME_CITY))
    return FALSE;
  return g_hash_table_contains (present, HONBU_SCHEME_RIVER)
         || (coarse && patch->reading->parent != NULL
             && g_hash_table_contains (present, patch->reading->parent));
}

GArray *
honbu_area_shapes_lay_out (HonbuAreaShapes *self,
                           HonbuStore *store,
                           const HonbuBulletin *bulletin,
                           gboolean coarse)
{
  g_autoptr (GArray) all = g_array_new (FALSE, FALSE, sizeof (HonbuPatch));
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) present = g_hash_table_new (g_str_hash, g_str_equal);
  GArray *patches = g_array_new (FALSE, FALSE, sizeof (HonbuPatch));

  for (guint i = 0; i < bulletin->readings->len; i++)
    {
      const HonbuReading *reading = g_ptr_array_index (bulletin->readings, i);
      HonbuPatch patch = { reading, reading->style != NULL
                                        ? honbu_area_shapes_find (self, store, reading)
                                        : NULL };

      if (patch.geometry == NULL || !g_hash_table_add (seen, patch.geometry))
        continue;

      const char *region = coarse ? reading->code : reading->parent;

      g_array_append_val (all, patch);
      if (reading->scheme != NULL)
        g_hash_table_add (present, (gpointer) reading->scheme);
      if (region != NULL && is_in (&patch, coarse ? HONBU_SCHEME_QUAKE : HONBU_SCHEME_CITY))
        g_hash_table_add (present, (gpointer) region);
    }
  for (guint i = 0; i < all->len; i++)
    if (!gives_way (&g_array_index (all, HonbuPatch, i), present, coarse))
      g_array_append_vals (patches, &g_array_index (all, HonbuPatch, i), 1);
  return patches;
}
