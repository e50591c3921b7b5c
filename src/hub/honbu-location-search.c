/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-location-search.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"
#include "model/honbu-time.h"
#include "place/honbu-outline.h"
#include "place/honbu-posts.h"
#include "protocol/honbu-location.h"
#include "protocol/honbu-spatial-info.h"
#include "store/honbu-places.h"

#define DEFAULT_RESULTS 1000
#define MAX_RESULTS 10000
#define MAX_START 100000
#define FIRST_SCANNED 250U
#define MAX_SCANNED 400000U
#define NAME_CHARS 100
#define ANY_TYPE HONBU_N_PLACE_TYPES

/* The specification's own name for its territory. */
#define ALL_JAPAN "日本国内"

struct HonbuLocationSearch
{
  HonbuStore *store;
  gboolean training;
  HonbuPlaceType type;
  GString *words; /* the keywords as they were given, with spaces between */
  GStrv keywords; /* loosened */

  gboolean contained; /* all of a place must be in the extent, not just some */
  HonbuBounds box;
  OGRPreparedGeometryH outlines[2]; /* the polygon, and that of the area described */
  HonbuBounds described;
  char *address; /* an address described, which holds those that begin with it */

  guint start;
  guint end;
  GHashTable *seen;
  GPtrArray *page;
};

typedef struct _OGRPreparedGeometry Prepared;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Prepared, OGRDestroyPreparedGeometry)

static char *
loosen (const char *text)
{
  return honbu_text_loosen (honbu_text_fold (text));
}

static Prepared *
prepare (const HonbuGeometry *geometry, GError **error)
{
  g_autoptr (HonbuOgrGeometry) ogr = honbu_geometry_to_valid_ogr (geometry);
  Prepared *prepared = OGRCreatePreparedGeometry (ogr);

  return prepared != NULL ? prepared
                          : honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED,
                                             _("That shape cannot be compared"));
}

static gboolean
is_in_outline (const HonbuPlace *place, Prepared *outline, gboolean contained)
{
  if (outline == NULL)
    return TRUE;

  g_autoptr (HonbuGeometry) geometry = honbu_place_to_geometry (place);
  g_autoptr (HonbuOgrGeometry) ogr = honbu_geometry_to_valid_ogr (geometry);

  return contained && place->geometry != NULL ? OGRPreparedGeometryContains (outline, ogr)
                                              : OGRPreparedGeometryIntersects (outline, ogr);
}

/* A branch is taken by its middle, since its edge touches the next office. */
static gboolean
meets (const HonbuPlace *place, Prepared *shape_or_null)
{
  const HonbuPlace middle = { .position = place->position };

  return is_in_outline (place->type == HONBU_PLACE_BRANCH_AREA ? &middle : place, shape_or_null,
                        FALSE);
}

static gboolean
is_in_box (const HonbuPlace *place, const HonbuBounds *box, gboolean contained)
{
  HonbuBounds own = honbu_location_get_bounds (place);

  if (own.west >= box->west && own.east <= box->east && own.south >= box->south
      && own.north <= box->north)
    return TRUE;
  return !contained && place->geometry != NULL
         && honbu_geometry_meets_bounds (place->geometry, box);
}

static char *
dup_address (const HonbuPlace *place)
{
  return place->type == HONBU_PLACE_ADDRESS
             ? g_strdup (place->name)
             : g_strconcat (place->prefecture != NULL ? place->prefecture : "", place->city,
                            place->town, NULL);
}

static gboolean
is_in_extent (const HonbuLocationSearch *self, const HonbuPlace *place)
{
  g_autofree char *address = self->address != NULL ? dup_address (place) : NULL;

  if (!is_in_box (place, &self->box, self->contained)
      || !is_in_outline (place, self->outlines[0], self->contained))
    return FALSE;

  /* What says where it is needs no outline, which may not be loaded. */
  if (address != NULL && (place->type == HONBU_PLACE_ADDRESS || self->outlines[1] == NULL))
    return g_str_has_prefix (address, self->address);
  return is_in_outline (place, self->outlines[1], self->contained);
}

static gboolean
has_keywords (const HonbuLocationSearch *self, const HonbuPlace *place, const char *but_for)
{
  g_autofree char *name = self->keywords[0] != NULL ? loosen (place->name) : NULL;

  for (GStrv keyword = self->keywords; *keyword != NULL; keyword++)
    if (*keyword != but_for && strstr (name, *keyword) == NULL)
      return FALSE;
  return TRUE;
}

/* The gazetteer goes by a place's position, which a box on one of these may well miss. */
static gboolean
has_extent (HonbuPlaceType type)
{
  return type == HONBU_PLACE_ROUTE || type == HONBU_PLACE_RIVER || type == HONBU_PLACE_OFFICE_AREA
         || type == HONBU_PLACE_BRANCH_AREA;
}

static gboolean
is_full (const HonbuLocationSearch *self)
{
  return g_hash_table_size (self->seen) > self->end;
}

static void
add (HonbuLocationSearch *self, HonbuPlace *place, Prepared *shape_or_null)
{
  guint index = g_hash_table_size (self->seen);

  if (is_full (self) || !honbu_location_search_wants (self, place->type))
    return;

  honbu_posts_trace_route (self->store, place);
  if (is_in_extent (self, place) && meets (place, shape_or_null)
      && g_hash_table_add (self->seen, honbu_place_get_id (place)) && index >= self->start
      && index < self->end)
    g_ptr_array_add (self->page, honbu_place_copy (place));
}

static gboolean
read_keywords (HonbuLocationSearch *self, const xmlNode *arguments, GError **error)
{
  g_autoptr (GStrvBuilder) keywords = g_strv_builder_new ();

  for (const xmlNode *node = honbu_xml_find (arguments, "keywords"); node != NULL;
       node = honbu_xml_find_next (node))
    {
      g_autofree char *text = honbu_xml_get_content (node);

      if (text != NULL)
        g_string_append_printf (self->words, "%s%s", self->words->len > 0 ? " " : "", text);
      if (self->words->len > HONBU_GAZETTEER_MAX_TEXT_BYTES)
        return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                           _("The keywords have at most %d bytes in all"),
                              HONBU_GAZETTEER_MAX_TEXT_BYTES);
    }

  g_autofree char *folded = honbu_text_fold (self->words->str);
  g_auto (GStrv) each = g_strsplit_set (folded, " \t\n", -1);

  for (GStrv word = each; *word != NULL; word++)
    if (**word != '\0')
      g_strv_builder_add (keywords, honbu_text_loosen (*word));
  self->keywords = g_strv_builder_end (keywords);
  return TRUE;
}

static void
narrow (HonbuBounds *box, const HonbuBounds *other)
{
  *box = (HonbuBounds){ MAX (box->west, other->west), MAX (box->south, other->south),
                        MIN (box->east, other->east), MIN (box->north, other->north) };
}

static gboolean
read_description (HonbuLocationSearch *self, const char *name, GError **error)
{
  static const HonbuPlaceType areas[] = { HONBU_PLACE_ADDRESS, HONBU_PLACE_OFFICE_AREA,
                                          HONBU_PLACE_BRANCH_AREA };
  g_autoptr (HonbuPlace) area = NULL;

  for (gsize i = 0; area == NULL && i < G_N_ELEMENTS (areas); i++)
    area = honbu_location_find (self->store, areas[i], name, self->training,
                                i + 1 == G_N_ELEMENTS (areas) ? error : NULL);
  if (area == NULL || !honbu_outline_attach (self->store, area, error))
    return FALSE;

  g_autoptr (HonbuGeometry) geometry = honbu_place_to_geometry (area);

  if (area->type == HONBU_PLACE_ADDRESS)
    self->address = g_strdup (area->name);
  if (self->address != NULL && area->geometry == NULL)
    return TRUE;

  self->described = geometry->bounds;
  self->outlines[1] = prepare (geometry, error);
  return self->outlines[1] != NULL;
}

static gboolean
read_extent (HonbuLocationSearch *self, const xmlNode *extent, GError **error)
{
  const xmlNode *box = honbu_xml_find (extent, "boundingBox");
  const xmlNode *polygon = honbu_xml_find (extent, "boundingPolygon");
  g_autofree char *name = honbu_xml_get_text (honbu_xml_find (extent, "geographicDescription"),
                                              "geographicIdentifier");

  if (honbu_xml_get_first (box) != NULL && !honbu_location_read_box (box, &self->box, error))
    return FALSE;

  if (honbu_xml_get_first (polygon) != NULL)
    {
      g_autoptr (HonbuGeometry) area = honbu_spatial_info_read_surfaces (polygon, "polygon", error);

      self->outlines[0] = area != NULL ? prepare (area, error) : NULL;
      if (self->outlines[0] == NULL)
        return FALSE;
      narrow (&self->box, &area->bounds);
    }
  return name == NULL || g_str_equal (name, ALL_JAPAN) || read_description (self, name, error);
}

static gboolean
read_operation (HonbuLocationSearch *self, const xmlNode *arguments, GError **error)
{
  g_autofree char *name = honbu_xml_get_text (arguments, "spatialOperationType");

  self->contained = name != NULL && g_ascii_strcasecmp (name, "contains") == 0;
  return name == NULL || self->contained || g_ascii_strcasecmp (name, "overlap") == 0
         || honbu_fail (error, HONBU_ERROR_INVALID,
                        _("<spatialOperationType> must be contains or overlap"));
}

/* The gazetteer has no dates, so every place in it stands at any time. */
static gboolean
check_time (const xmlNode *arguments, GError **error)
{
  HonbuTime time = HONBU_TIME_NONE;

  return honbu_xml_get_time (arguments, "temporalPosition", &time, error);
}

static gboolean
read_page (HonbuLocationSearch *self, const xmlNode *arguments, GError **error)
{
  gint64 start = 0;
  gint64 count = 0;

  if (!honbu_xml_get_integer (arguments, "start", 0, MAX_START, &start, error)
      || !honbu_xml_get_integer (arguments, "maxResults", 0, G_MAXINT, &count, error))
    return FALSE;

  self->start = (guint) start;
  self->end = (guint) (start + (count > 0 ? MIN (count, MAX_RESULTS) : DEFAULT_RESULTS));
  return TRUE;
}

HonbuLocationSearch *
honbu_location_search_new (HonbuStore *store,
                           const xmlNode *arguments,
                           const char *type_argument,
                           GError **error)
{
  g_autoptr (HonbuLocationSearch) self = g_new0 (HonbuLocationSearch, 1);
  g_autofree char *type = honbu_xml_get_text (arguments, type_argument);

  self->store = store;
  self->type = ANY_TYPE;
  self->words = g_string_new (NULL);
  self->box = (HonbuBounds){ -180, -90, 180, 90 };
  self->seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->page = honbu_place_array_new ();

  return (type == NULL || honbu_location_type_parse (type, &self->type, error))
                 && honbu_xml_get_training (arguments, &self->training, error)
                 && read_keywords (self, arguments, error) && read_page (self, arguments, error)
                 && read_operation (self, arguments, error) && check_time (arguments, error)
                 && read_extent (self, honbu_xml_find (arguments, "geographicExtent"), error)
             ? g_steal_pointer (&self)
             : NULL;
}

void
honbu_location_search_free (HonbuLocationSearch *self)
{
  g_string_free (self->words, TRUE);
  g_strfreev (self->keywords);
  g_clear_pointer (&self->outlines[0], OGRDestroyPreparedGeometry);
  g_clear_pointer (&self->outlines[1], OGRDestroyPreparedGeometry);
  g_free (self->address);
  g_hash_table_unref (self->seen);
  g_ptr_array_unref (self->page);
  g_free (self);
}

gboolean
honbu_location_search_wants (const HonbuLocationSearch *self, HonbuPlaceType type)
{
  HonbuPlaceType served_as = honbu_location_type_for (type);

  return self->type == ANY_TYPE ? served_as < HONBU_N_LOCATION_TYPES : served_as == self->type;
}

void
honbu_location_search_offer (HonbuLocationSearch *self, HonbuPlace *place)
{
  if (has_keywords (self, place, NULL))
    add (self, place, NULL);
}

/* What follows a town or a post may be a house or a remark. After anything larger, it is a keyword
 * that was not found. */
gboolean
honbu_location_search_locate (HonbuLocationSearch *self, GError **error)
{
  g_autoptr (GPtrArray) places = honbu_gazetteer_locate (
      self->store, self->words->str, &(HonbuPlaceContext){ .training = self->training }, error);

  for (guint i = 0; places != NULL && i < places->len; i++)
    {
      HonbuPlace *place = g_ptr_array_index (places, i);

      if (place->rest == NULL
          || (place->level > HONBU_LEVEL_CITY && place->type != HONBU_PLACE_ROUTE
              && place->type != HONBU_PLACE_RIVER))
        add (self, place, NULL);
    }
  return places != NULL;
}

/* The gazetteer takes a box and one keyword. If the other conditions leave the page short, it is
 * asked for several times as many, so the work stays in proportion to how far the page is. Its
 * order may depend on how many are asked for, so every page takes the same steps. */
gboolean
honbu_location_search_list (HonbuLocationSearch *self,
                            HonbuPlaceType type,
                            const HonbuPlace *parent_or_null,
                            const HonbuGeometry *shape_or_null,
                            GError **error)
{
  HonbuPlaceFilter filter = { .type = type, .parent = parent_or_null, .training = self->training };
  g_autoptr (Prepared) shape = shape_or_null != NULL ? prepare (shape_or_null, error) : NULL;

  if (shape_or_null != NULL && shape == NULL)
    return FALSE;

  HonbuBounds box = self->box;
  gboolean by_address = type == HONBU_PLACE_ADDRESS && self->address != NULL;

  if (shape != NULL)
    narrow (&box, &shape_or_null->bounds);
  if (self->outlines[1] != NULL && !by_address)
    narrow (&box, &self->described);
  if (!has_extent (type) && (box.west > box.east || box.south > box.north))
    return TRUE;
  if (!has_extent (type) && (box.west > -180 || box.east < 180))
    filter.bounds = &box;

  /* The gazetteer takes a keyword for posts to name their road or river. */
  gboolean is_post = honbu_place_is_post (&(HonbuPlace){ .type = type });

  for (GStrv keyword = self->keywords; *keyword != NULL && !(is_post && parent_or_null != NULL);
       keyword++)
    if (filter.text == NULL || strlen (*keyword) > strlen (filter.text))
      filter.text = *keyword;
  if (filter.text == NULL && by_address)
    filter.text = self->address;

  for (guint done = 0; !is_full (self) && honbu_location_search_wants (self, type);
       done = filter.limit)
    {
      if (done >= MAX_SCANNED)
        return honbu_fail (
            error, HONBU_ERROR_TOO_LARGE,
            _("That search goes through more than %u places. Give a keyword or a box"),
               MAX_SCANNED);

      filter.limit = CLAMP (done * 8, FIRST_SCANNED, MAX_SCANNED);

      g_autoptr (GPtrArray) places = honbu_gazetteer_list (self->store, &filter, error);

      for (guint i = 0; places != NULL && i < places->len; i++)
        if (!is_full (self) && has_keywords (self, places->pdata[i], filter.text))
          add (self, places->pdata[i], shape);
      if (places == NULL || !honbu_store_end_place_reads (self->store, error))
        return FALSE;
      if (places->len < filter.limit)
        break;
    }
  return TRUE;
}

void
honbu_location_search_write (const HonbuLocationSearch *self, GString *reply)
{
  for (guint i = 0; i < self->page->len; i++)
    honbu_location_write_basic (reply, "return", g_ptr_array_index (self->page, i), FALSE);
  if (is_full (self))
    honbu_xml_add_boolean (reply, "more", TRUE);
}

HonbuPlace *
honbu_location_find (HonbuStore *store,
                     HonbuPlaceType type,
                     const char *geo_id,
                     gboolean training,
                     GError **error)
{
  g_autofree char *address_id = honbu_place_get_id (&(HonbuPlace){ .name = (char *) geo_id });
  g_autoptr (HonbuPlace) found = honbu_gazetteer_get (store, geo_id, training, NULL);
  g_autofree char *shown = honbu_text_shorten (geo_id, NAME_CHARS);

  if (found == NULL && type == HONBU_PLACE_ADDRESS)
    found = honbu_gazetteer_get (store, address_id, training, NULL);
  if (found != NULL && honbu_location_type_for (found->type) == type)
    return g_steal_pointer (&found);

  g_autoptr (GPtrArray) places = honbu_gazetteer_locate (
      store, geo_id, &(HonbuPlaceContext){ .training = training }, error);
  const HonbuPlace *named = NULL;

  for (guint i = 0; places != NULL && i < places->len; i++)
    {
      const HonbuPlace *place = g_ptr_array_index (places, i);

      if (honbu_location_type_for (place->type) != type || place->rest != NULL)
        continue;
      if (place->sure)
        return honbu_place_copy (place);
      if (named != NULL)
        return honbu_fail_null (
            error, HONBU_ERROR_AMBIGUOUS,
            _("“%s” names several locations. SearchInstance gives their identifiers"), shown);
      named = place;
    }

  if (named != NULL && g_str_equal (named->name, geo_id))
    return honbu_place_copy (named);
  return places == NULL ? NULL
                        : honbu_fail_null (error, HONBU_ERROR_NOT_FOUND,
                                           _("There is no such location as “%s”"), shown);
}
