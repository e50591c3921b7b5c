/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "protocol/honbu-location.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-error.h"
#include "protocol/honbu-spatial-info.h"

#define BIT(type) (1U << HONBU_PLACE_##type)

static const struct
{
  const char *name;
  const char *label;
  guint parents;
} types[HONBU_N_PLACE_TYPES] = {
  [HONBU_PLACE_ADDRESS] = { "LT_Address", "住所", BIT (ADDRESS) },
  [HONBU_PLACE_RIVER_POST] = { "LT_RivP", "河川距離標", BIT (RIVER) },
  [HONBU_PLACE_ROAD_POST] = { "LT_RdP", "道路距離標", BIT (ROUTE) },
  [HONBU_PLACE_ROUTE] = { "LT_RdEg", "路線名", BIT (OFFICE_AREA) },
  [HONBU_PLACE_RIVER] = { "LT_RivEg", "河川名", BIT (OFFICE_AREA) },
  [HONBU_PLACE_FACILITY] = { "LT_Fc", "施設" },
  [HONBU_PLACE_ROAD_FACILITY] = { "LT_RdFc", "道路施設", BIT (ROUTE) },
  [HONBU_PLACE_RIVER_FACILITY] = { "LT_RivFc", "河川施設", BIT (RIVER) },
  [HONBU_PLACE_ROAD_JUNCTION] = { "LT_RdNd", "交差点", BIT (ROUTE) },
  [HONBU_PLACE_RIVER_JUNCTION] = { "LT_RivNd", "河川分合流点", BIT (RIVER) },
  [HONBU_PLACE_OFFICE_AREA] = { "LT_Office", "事務所管理区域", BIT (ROUTE) | BIT (RIVER) },
  [HONBU_PLACE_BRANCH_AREA] = { "LT_Branch", "出張所管理区域", BIT (OFFICE_AREA) },
  [HONBU_PLACE_COORDINATES] = { "honbu:Coordinates" },
  [HONBU_PLACE_GRID] = { "honbu:MGRS" },
};

static const char *const level_names[] = { "prefecture", "city", "town", "hamlet", "point" };
static const char *const bank_names[] = { NULL, "left", "right" };

static const struct
{
  const char *name;
  gsize offset;
} texts[] = {
  { "code", offsetof (HonbuPlace, code) },     { "prefecture", offsetof (HonbuPlace, prefecture) },
  { "city", offsetof (HonbuPlace, city) },     { "town", offsetof (HonbuPlace, town) },
  { "detail", offsetof (HonbuPlace, detail) }, { "postcode", offsetof (HonbuPlace, postcode) },
  { "route", offsetof (HonbuPlace, route) },   { "branch", offsetof (HonbuPlace, branch) },
  { "rest", offsetof (HonbuPlace, rest) },
};

static void
write_type_names (GString *xml, HonbuPlaceType type)
{
  honbu_xml_add_text (xml, "typeName", types[type].name);
  honbu_xml_add_text (xml, "dispName", types[type].label);
}

static void
write_relatives (GString *xml, HonbuPlaceType type, gboolean parents)
{
  for (HonbuPlaceType other = 0; other < HONBU_N_LOCATION_TYPES; other++)
    if (honbu_location_type_is_parent (parents ? other : type, parents ? type : other))
      {
        honbu_xml_open (xml, parents ? "parent" : "child");
        write_type_names (xml, other);
        honbu_xml_close (xml, parents ? "parent" : "child");
      }
}

static void
write_box (GString *xml, const HonbuPlace *place)
{
  HonbuBounds bounds = honbu_location_get_bounds (place);

  honbu_xml_add_number (xml, "minX", bounds.west);
  honbu_xml_add_number (xml, "minY", bounds.south);
  honbu_xml_add_number (xml, "maxX", bounds.east);
  honbu_xml_add_number (xml, "maxY", bounds.north);
}

static void
write_info (GString *xml, const HonbuPlace *place, gboolean whole)
{
  honbu_xml_open (xml, "placeInfo");
  honbu_xml_add_text (xml, "kind", honbu_place_type_to_name (place->type));
  honbu_xml_add_text (xml, "level", level_names[place->level]);
  honbu_location_write_position (xml, "position", place->position);
  honbu_xml_add_number (xml, "precision", place->precision_m);
  honbu_xml_add_boolean (xml, "sure", place->sure);
  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    honbu_xml_add_text (xml, texts[i].name, G_STRUCT_MEMBER (char *, place, texts[i].offset));
  honbu_xml_add_text (xml, "bank", bank_names[place->bank]);
  if (honbu_place_is_post (place))
    honbu_xml_add_number (xml, "km", place->km);
  if (honbu_place_is_stretch (place))
    honbu_xml_add_number (xml, "endKm", place->end_km);
  if (place->distance_m > 0)
    honbu_xml_add_number (xml, "distance", place->distance_m);
  if (whole && place->geometry != NULL)
    honbu_spatial_info_write (xml, place->geometry);
  honbu_xml_close (xml, "placeInfo");
}

/* The index among @names of the text of @info's child @member, or else @otherwise. */
static guint
read_choice (const xmlNode *info,
             const char *member,
             const char *const *names,
             guint count,
             guint otherwise)
{
  g_autofree char *text = honbu_xml_get_text (info, member);

  for (guint i = 0; i < count; i++)
    if (g_strcmp0 (text, names[i]) == 0)
      return i;
  return otherwise;
}

static gboolean
read_info (const xmlNode *info, HonbuPlace *place, GError **error)
{
  const xmlNode *shape = honbu_xml_find (info, "spatialInfo");
  const char *kinds[HONBU_N_PLACE_TYPES];

  for (HonbuPlaceType type = 0; type < HONBU_N_PLACE_TYPES; type++)
    kinds[type] = honbu_place_type_to_name (type);
  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    G_STRUCT_MEMBER (char *, place, texts[i].offset) = honbu_xml_get_text (info, texts[i].name);

  place->type = read_choice (info, "kind", kinds, G_N_ELEMENTS (kinds), place->type);
  place->level = read_choice (info, "level", level_names, G_N_ELEMENTS (level_names), place->level);
  place->bank = read_choice (info, "bank", bank_names, G_N_ELEMENTS (bank_names), HONBU_BANK_NONE);
  place->geometry = shape != NULL ? honbu_spatial_info_read (shape, error) : NULL;
  return (shape == NULL || place->geometry != NULL)
         && honbu_location_read_position (honbu_xml_find (info, "position"), &place->position,
                                          error)
         && honbu_xml_get_number (info, "precision", &place->precision_m, error)
         && honbu_xml_get_boolean (info, "sure", &place->sure, error)
         && honbu_xml_get_number (info, "km", &place->km, error)
         && honbu_xml_get_number (info, "endKm", &place->end_km, error)
         && honbu_xml_get_number (info, "distance", &place->distance_m, error);
}

/* The specification has no level, so the name must tell. 町 and 村 end towns' names too. */
static void
estimate_level (HonbuPlace *place)
{
  if (g_regex_match_simple ("^(北海道|東京都|京都府|大阪府|..?.県)$", place->name, 0, 0))
    place->level = HONBU_LEVEL_PREFECTURE;
  else if (g_regex_match_simple ("^([^市区]+市|.+区|.+郡[^町村]+[町村])$", place->name, 0, 0))
    place->level = HONBU_LEVEL_CITY;
  else
    place->level = HONBU_LEVEL_TOWN;
  honbu_place_complete (place);
}

/* In principle the name of its parent, as the specification asks. */
static char *
describe_parent (const HonbuPlace *place)
{
  gboolean is_address = place->type == HONBU_PLACE_ADDRESS;
  const char *parts[] = { place->prefecture, place->city, place->town };
  g_autoptr (GString) text = g_string_new (NULL);

  if (place->route != NULL && !g_str_equal (place->route, place->name))
    return g_strdup (place->route);

  for (guint i = 0; i < G_N_ELEMENTS (parts) && (!is_address || i < place->level); i++)
    g_string_append (text, parts[i] != NULL ? parts[i] : "");
  return text->len > 0 ? g_strdup (text->str) : NULL;
}

HonbuPlaceType
honbu_location_type_for (HonbuPlaceType type)
{
  if (type == HONBU_PLACE_POSTCODE)
    return HONBU_PLACE_ADDRESS;
  return type == HONBU_PLACE_STATION ? HONBU_PLACE_FACILITY : type;
}

gboolean
honbu_location_type_parse (const char *name, HonbuPlaceType *type, GError **error)
{
  /* The specification has it so in one place. */
  const char *spelt = g_strcmp0 (name, "LT_Offce") == 0 ? "LT_Office" : name;

  for (HonbuPlaceType each = 0; spelt != NULL && each < HONBU_N_LOCATION_TYPES; each++)
    if (g_ascii_strcasecmp (spelt, types[each].name) == 0 || g_str_equal (spelt, types[each].label))
      {
        *type = each;
        return TRUE;
      }
  return honbu_fail (error, HONBU_ERROR_INVALID,
                     _("“%s” is no location type. GetType lists them"), name != NULL ? name : "");
}

gboolean
honbu_location_type_is_parent (HonbuPlaceType parent, HonbuPlaceType child)
{
  return (types[child].parents & (1U << parent)) != 0;
}

const char *
honbu_location_type_get_name (HonbuPlaceType type)
{
  return types[honbu_location_type_for (type)].name;
}

const char *
honbu_location_type_get_label (HonbuPlaceType type)
{
  return types[honbu_location_type_for (type)].label;
}

void
honbu_location_type_write (GString *xml, const char *name, HonbuPlaceType type)
{
  honbu_xml_open (xml, name);
  write_type_names (xml, type);
  write_relatives (xml, type, TRUE);
  write_relatives (xml, type, FALSE);
  honbu_xml_close (xml, name);
}

char *
honbu_location_get_geo_id (const HonbuPlace *place)
{
  return place->type == HONBU_PLACE_ADDRESS ? g_strdup (place->name) : honbu_place_get_id (place);
}

void
honbu_location_write_basic (GString *xml, const char *name, const HonbuPlace *place, gboolean whole)
{
  g_autofree char *id = honbu_location_get_geo_id (place);
  g_autofree char *parent = describe_parent (place);

  honbu_xml_open (xml, name);
  honbu_xml_add_text (xml, "geoId", id);
  honbu_xml_add_text (xml, "typeName", honbu_location_type_get_name (place->type));
  honbu_xml_add_text (xml, "dispName", place->name);
  write_box (xml, place);
  honbu_xml_add_text (xml, "extraDesc", parent);
  write_info (xml, place, whole);
  honbu_xml_close (xml, name);
}

HonbuPlace *
honbu_location_read_basic (const xmlNode *element, GError **error)
{
  g_autofree char *type_name = honbu_xml_get_text (element, "typeName");
  const xmlNode *info = honbu_xml_find (element, "placeInfo");
  HonbuBounds box;

  if (!honbu_location_read_box (element, &box, error))
    return NULL;

  HonbuPosition middle = { (box.west + box.east) / 2, (box.south + box.north) / 2 };
  g_autoptr (HonbuPlace) place = honbu_place_new (HONBU_PLACE_FACILITY, HONBU_LEVEL_POINT, middle);

  /* A server may have types of its own. */
  honbu_location_type_parse (type_name, &place->type, NULL);
  place->name = honbu_xml_get_text (element, "dispName");
  place->precision_m = round (
      honbu_position_get_distance (middle, (HonbuPosition){ box.west, box.south }));
  if (place->name == NULL)
    place->name = honbu_xml_get_text (element, "geoId");
  if (place->name == NULL)
    return honbu_fail_null (error, HONBU_ERROR_INVALID, _("A location has no name"));

  if (info == NULL && place->type == HONBU_PLACE_ADDRESS)
    estimate_level (place);
  return info == NULL || read_info (info, place, error) ? g_steal_pointer (&place) : NULL;
}

void
honbu_location_write_instance (GString *xml, const char *name, const HonbuPlace *place)
{
  g_autofree char *id = honbu_location_get_geo_id (place);
  gboolean is_area = place->geometry != NULL && place->geometry->shape == HONBU_SHAPE_AREA;

  honbu_xml_open (xml, name);
  honbu_xml_add_text (xml, "geographicIdentifier", id);
  honbu_xml_add_text (xml, "alternativeIdentifier",
                      g_str_equal (id, place->name) ? NULL : place->name);

  honbu_xml_open (xml, "geographicExtent");
  if (is_area)
    {
      honbu_xml_open (xml, "boundingPolygon");
      honbu_spatial_info_write_surfaces (xml, "polygon", place->geometry);
      honbu_xml_close (xml, "boundingPolygon");
    }
  honbu_xml_open (xml, "boundingBox");
  write_box (xml, place);
  honbu_xml_close (xml, "boundingBox");
  honbu_xml_close (xml, "geographicExtent");

  honbu_xml_open (xml, "position");
  honbu_location_write_position (xml, "coordinate", place->position);
  honbu_xml_close (xml, "position");
  honbu_location_type_write (xml, "locationType", honbu_location_type_for (place->type));
  write_info (xml, place, !is_area);
  honbu_xml_close (xml, name);
}

HonbuBounds
honbu_location_get_bounds (const HonbuPlace *place)
{
  HonbuPosition at = place->position;

  return place->geometry != NULL ? place->geometry->bounds
                                 : (HonbuBounds){ at.lon, at.lat, at.lon, at.lat };
}

gboolean
honbu_location_read_box (const xmlNode *element, HonbuBounds *bounds, GError **error)
{
  *bounds = (HonbuBounds){ NAN, NAN, NAN, NAN };
  if (!honbu_xml_get_number (element, "minX", &bounds->west, error)
      || !honbu_xml_get_number (element, "minY", &bounds->south, error)
      || !honbu_xml_get_number (element, "maxX", &bounds->east, error)
      || !honbu_xml_get_number (element, "maxY", &bounds->north, error))
    return FALSE;

  return (-180 <= bounds->west && bounds->west <= bounds->east && bounds->east <= 180
          && -90 <= bounds->south && bounds->south <= bounds->north && bounds->north <= 90)
         || honbu_fail (
             error, HONBU_ERROR_INVALID,
             _("A box needs <minX> to <maxX> in degrees of longitude, and <minY> to <maxY> in degrees of latitude"));
}

void
honbu_location_write_position (GString *xml, const char *name, HonbuPosition position)
{
  honbu_xml_open (xml, name);
  honbu_xml_add_number (xml, "x", position.lon);
  honbu_xml_add_number (xml, "y", position.lat);
  honbu_xml_close (xml, name);
}

gboolean
honbu_location_read_position (const xmlNode *element, HonbuPosition *position, GError **error)
{
  *position = (HonbuPosition){ NAN, NAN };
  if (!honbu_xml_get_number (element, "x", &position->lon, error)
      || !honbu_xml_get_number (element, "y", &position->lat, error))
    return FALSE;
  if (isnan (position->lon) || isnan (position->lat))
    return honbu_fail (error, HONBU_ERROR_INVALID, _("A coordinate needs both <x> and <y>"));
  return (fabs (position->lon) <= 180 && fabs (position->lat) <= 90)
         || honbu_fail (error, HONBU_ERROR_INVALID, _("Its coordinates are out of range"));
}
