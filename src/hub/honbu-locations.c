/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "hub/honbu-location-search.h"
#include "hub/honbu-platform.h"
#include "model/honbu-error.h"
#include "place/honbu-outline.h"
#include "protocol/honbu-location.h"

/* The six functions of the platform's location reference. */

#define MAX_BASES 100

/* Each of these ways to search each type is a search case. */
static const struct
{
  const char *type;
  const char *name; /* follows the name of the location type */
  const char *description;
} ways[] = {
  { "keyword", "のキーワード検索", "SearchInstance に keywords を指定します。" },
  { "list", "の一覧選択", "SearchInstance または SearchChildInstance で一覧を取得します。" },
  { "list_keyword", "の絞り込み検索", "SearchChildInstance に親と keywords を指定します。" },
  { "extent", "の範囲検索", "SearchInstance に geographicExtent を指定します。" },
};

static gboolean
has_parent (HonbuPlaceType type)
{
  for (HonbuPlaceType other = 0; other < HONBU_N_LOCATION_TYPES; other++)
    if (honbu_location_type_is_parent (other, type))
      return TRUE;
  return FALSE;
}

static void
write_case (GString *reply, HonbuPlaceType type, gsize way, const char *wanted_name)
{
  const char *label = honbu_location_type_get_label (type);
  g_autofree char *id = g_strjoin (".", honbu_location_type_get_name (type), ways[way].type, NULL);
  g_autofree char *name = g_strconcat (label, ways[way].name, NULL);

  if ((wanted_name != NULL && !g_str_equal (wanted_name, id) && !g_str_equal (wanted_name, name))
      || (g_str_equal (ways[way].type, "list_keyword") && !has_parent (type)))
    return;

  honbu_xml_open (reply, "return");
  honbu_xml_add_text (reply, "caseId", id);
  honbu_xml_add_text (reply, "dispName", name);
  honbu_xml_add_text (reply, "description", ways[way].description);
  honbu_location_type_write (reply, "targetTypes", type);
  honbu_xml_add_text (reply, "searchType", ways[way].type);
  honbu_xml_close (reply, "return");
}

static gboolean
read_type (const HonbuCall *call, const char *argument, HonbuPlaceType *type, GError **error)
{
  g_autofree char *name = honbu_xml_get_text (call->arguments, argument);

  return name != NULL ? honbu_location_type_parse (name, type, error)
                      : honbu_fail (error, HONBU_ERROR_INVALID, _("<%s> is needed"), argument);
}

static HonbuPlace *
find_instance (const HonbuCall *call, HonbuPlaceType type, const xmlNode *geo_id, GError **error)
{
  g_autofree char *text = honbu_xml_get_content (geo_id);
  gboolean training = FALSE;

  if (text == NULL)
    return honbu_fail_null (error, HONBU_ERROR_INVALID, _("A geographic identifier is needed"));
  return honbu_xml_get_training (call->arguments, &training, error)
             ? honbu_location_find (call->store, type, text, training, error)
             : NULL;
}

/* Offers what the gazetteer has above @base, if it is of @type. */
static gboolean
add_above (HonbuCall *call,
           HonbuLocationSearch *search,
           const HonbuPlace *base,
           HonbuPlaceType type,
           GError **error)
{
  g_autoptr (GPtrArray) above = honbu_gazetteer_get_parents (call->store, base, error);

  if (above != NULL && above->len > 0 && ((const HonbuPlace *) above->pdata[0])->type == type)
    honbu_location_search_offer (search, above->pdata[0]);
  return above != NULL;
}

/* An office and a road or river are each other's parent and child, whether a table links them or
 * their shapes meet. A branch goes by its middle. */
static gboolean
add_by_office (HonbuCall *call,
               HonbuLocationSearch *search,
               const HonbuPlace *base,
               HonbuPlaceType type,
               GError **error)
{
  gboolean is_line = base->type == HONBU_PLACE_ROUTE || base->type == HONBU_PLACE_RIVER;
  g_autoptr (HonbuGeometry) shape = base->type == HONBU_PLACE_BRANCH_AREA
                                        ? honbu_geometry_new_point (base->position, NULL)
                                        : honbu_place_to_geometry (base);

  return (is_line ? honbu_location_search_list (search, type, base, NULL, error)
                  : add_above (call, search, base, type, error))
         && honbu_location_search_list (search, type, NULL, shape, error);
}

static gboolean
add_relatives (HonbuCall *call,
               HonbuLocationSearch *search,
               const HonbuPlace *base,
               gboolean parents,
               GError **error)
{
  HonbuPlaceType own = honbu_location_type_for (base->type);
  gboolean done = TRUE;

  for (HonbuPlaceType type = 0; done && type < HONBU_N_LOCATION_TYPES; type++)
    {
      if (!honbu_location_type_is_parent (parents ? type : own, parents ? own : type))
        continue;

      if (own == HONBU_PLACE_OFFICE_AREA || type == HONBU_PLACE_OFFICE_AREA)
        done = add_by_office (call, search, base, type, error);
      else if (parents)
        done = add_above (call, search, base, type, error);
      else
        done = honbu_location_search_list (search, type, base, NULL, error);
    }
  return done;
}

static gboolean
search_relatives (HonbuCall *call, gboolean parents, GError **error)
{
  g_autoptr (HonbuLocationSearch) search = honbu_location_search_new (
      call->store, call->arguments, parents ? "parentTypeName" : "childTypeName", error);
  const xmlNode *node = honbu_xml_find (call->arguments, "baseGeoIds");
  HonbuPlaceType type = 0;
  guint count = 0;

  if (search == NULL || !read_type (call, "baseTypeName", &type, error))
    return FALSE;
  if (node == NULL)
    return honbu_fail (error, HONBU_ERROR_INVALID, _("<%s> is needed"), "baseGeoIds");

  for (const xmlNode *each = node; each != NULL; each = honbu_xml_find_next (each))
    if (++count > MAX_BASES)
      return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                         _("A search starts from at most %d locations"), MAX_BASES);

  for (; node != NULL; node = honbu_xml_find_next (node))
    {
      g_autoptr (HonbuPlace) base = find_instance (call, type, node, error);

      if (base == NULL || !add_relatives (call, search, base, parents, error))
        return FALSE;
    }

  honbu_location_search_write (search, call->reply);
  return TRUE;
}

/* A console's own question, which gets what its gazetteer would have answered. */
static GPtrArray *
look_up (const HonbuCall *call, const xmlNode *question, GError **error)
{
  g_autofree char *text = honbu_xml_get_text (question, "text");
  g_autofree char *within = honbu_xml_get_text (question, "within");
  const xmlNode *at = honbu_xml_find (question, "position");
  HonbuPosition position = { 0 };
  HonbuPlaceContext context = { .near = at != NULL ? &position : NULL, .within = within };

  if ((at != NULL && !honbu_location_read_position (at, &position, error))
      || !honbu_xml_get_training (call->arguments, &context.training, error)
      || !honbu_xml_get_boolean (question, "addressesOnly", &context.addresses_only, error)
      || !honbu_xml_get_boolean (question, "unfinished", &context.typing, error))
    return NULL;

  if (text != NULL)
    return honbu_gazetteer_locate (call->store, text, &context, error);
  return at != NULL ? honbu_gazetteer_reverse (call->store, position, error)
                    : honbu_place_array_new ();
}

gboolean
honbu_platform_get_search_case (HonbuCall *call, GError **error)
{
  g_autofree char *name = honbu_xml_get_text (call->arguments, "caseName");
  g_autofree char *wanted = honbu_xml_get_text (call->arguments, "searchType");
  gboolean known = FALSE;

  for (gsize way = 0; way < G_N_ELEMENTS (ways); way++)
    {
      if (wanted != NULL && !g_str_equal (wanted, ways[way].type))
        continue;

      known = TRUE;
      for (HonbuPlaceType type = 0; type < HONBU_N_LOCATION_TYPES; type++)
        write_case (call->reply, type, way, name);
    }
  return known
         || honbu_fail (error, HONBU_ERROR_INVALID,
                        _("<searchType> must be keyword, list, list_keyword or extent"));
}

gboolean
honbu_platform_get_type (HonbuCall *call, GError **error)
{
  gboolean written[HONBU_N_LOCATION_TYPES] = { FALSE };
  gboolean all = TRUE;

  for (const xmlNode *node = honbu_xml_find (call->arguments, "typeNames"); node != NULL;
       node = honbu_xml_find_next (node))
    {
      g_autofree char *name = honbu_xml_get_content (node);
      HonbuPlaceType type = 0;

      if (name == NULL)
        continue;
      if (!honbu_location_type_parse (name, &type, error))
        return FALSE;
      if (!written[type])
        honbu_location_type_write (call->reply, "return", type);
      written[type] = TRUE;
      all = FALSE;
    }

  for (HonbuPlaceType type = 0; all && type < HONBU_N_LOCATION_TYPES; type++)
    honbu_location_type_write (call->reply, "return", type);
  return TRUE;
}

gboolean
honbu_platform_get_instance (HonbuCall *call, GError **error)
{
  HonbuPlaceType type = 0;
  g_autoptr (HonbuPlace) place = read_type (call, "typeName", &type, error) ? find_instance (
                                     call, type, honbu_xml_find (call->arguments, "geoId"), error)
                                                                            : NULL;

  if (place == NULL
      || (place->level == HONBU_LEVEL_CITY && !honbu_outline_attach (call->store, place, error)))
    return FALSE;

  honbu_location_write_instance (call->reply, "return", place);
  return TRUE;
}

gboolean
honbu_platform_search_instance (HonbuCall *call, GError **error)
{
  const xmlNode *question = honbu_xml_find (call->arguments, "lookUp");

  if (question != NULL)
    {
      g_autoptr (GPtrArray) places = look_up (call, question, error);

      /* An outline may run to megabytes, so only a line that was asked for comes along. */
      for (guint i = 0; places != NULL && i < places->len; i++)
        honbu_location_write_basic (call->reply, "return", places->pdata[i],
                                    honbu_place_is_stretch (places->pdata[i]));
      return places != NULL;
    }

  g_autoptr (HonbuLocationSearch) search = honbu_location_search_new (call->store, call->arguments,
                                                                      "typeName", error);

  if (search == NULL || !honbu_location_search_locate (search, error))
    return FALSE;

  for (HonbuPlaceType type = 0; type <= HONBU_PLACE_STATION; type++)
    if (!honbu_location_search_list (search, type, NULL, NULL, error))
      return FALSE;

  honbu_location_search_write (search, call->reply);
  return TRUE;
}

gboolean
honbu_platform_search_parent_instance (HonbuCall *call, GError **error)
{
  return search_relatives (call, TRUE, error);
}

gboolean
honbu_platform_search_child_instance (HonbuCall *call, GError **error)
{
  return search_relatives (call, FALSE, error);
}
