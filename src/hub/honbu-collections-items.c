/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "formats/honbu-geojson.h"
#include "hub/honbu-collections-private.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"

typedef struct
{
  HonbuTime first;
  HonbuTime last;
} Period;

typedef struct
{
  char *name;
  char *text;
} Extra;

/* A record lasts from when it happened until it ended, if it says when that was. */
static gboolean
test_period (gconstpointer data, const HonbuRecord *record)
{
  const Period *period = data;
  HonbuTime began = honbu_record_get_time (record);
  HonbuTime ended = honbu_time_parse (honbu_record_get_role (record, HONBU_ROLE_ENDED),
                                      HONBU_TIME_NONE);

  /* Times are written to the second. */
  return honbu_time_floor (began, HONBU_TIME_SECOND) <= period->last
         && MAX (began, ended) >= period->first;
}

static gboolean
test_extra (gconstpointer data, const HonbuRecord *record)
{
  const Extra *extra = data;

  return g_strcmp0 (honbu_record_get (record, extra->name), extra->text) == 0;
}

static void
extra_free (gpointer data)
{
  g_free (((Extra *) data)->name);
  g_free (((Extra *) data)->text);
  g_free (data);
}

/* Leaves *@time alone for an open end. A date stands for its whole day. */
static gboolean
read_end (char *text, gboolean is_last, HonbuTime *time)
{
  if (*text == '\0' || g_str_equal (text, ".."))
    return TRUE;

  /* The + of an offset arrives as a space unless it was escaped. */
  if (strchr (text, 'T') != NULL)
    g_strdelimit (text, " ", '+');

  HonbuTime given = g_regex_match_simple ("^\\d{4}-\\d\\d-\\d\\d", text, 0, 0)
                        ? honbu_time_parse (text, HONBU_TIME_NONE)
                        : HONBU_TIME_NONE;

  if (given == HONBU_TIME_NONE)
    return FALSE;
  *time = is_last && strlen (text) == strlen ("2024-01-01") ? given + HONBU_TIME_DAY - 1 : given;
  return TRUE;
}

static HonbuPredicate *
read_period (const char *text, GError **error)
{
  g_auto (GStrv) ends = g_strsplit (text, "/", 2);
  Period period = { G_MININT64, G_MAXINT64 };

  if (!read_end (ends[0], FALSE, &period.first)
      || !read_end (ends[ends[1] != NULL ? 1 : 0], TRUE, &period.last)
      || period.first > period.last)
    return honbu_fail_null (
        error, HONBU_ERROR_INVALID,
        _("datetime is a time such as 2024-01-01T16:10:00+09:00, or an earlier and a later with / between, where .. leaves an end open"));
  return honbu_predicate_new (test_period, g_memdup2 (&period, sizeof period), g_free);
}

static HonbuPredicate *
read_box (const char *text, GError **error)
{
  double n[6] = { 0 };
  HonbuBounds box = { .south = 1 };

  if (honbu_text_to_numbers (text, n, 4))
    box = (HonbuBounds){ n[0], n[1], n[2], n[3] };
  else if (honbu_text_to_numbers (text, n, G_N_ELEMENTS (n)))
    box = (HonbuBounds){ n[0], n[1], n[3], n[4] };

  if (box.south > box.north || box.south > 90 || box.north < -90)
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("bbox is west,south,east,north in degrees"));
  return honbu_predicate_new_box (&box);
}

static HonbuPredicate *
read_filter (const HonbuFeatureType *type, const char *name, const char *text, GError **error)
{
  if (g_str_has_prefix (name, HONBU_EXTRA_PREFIX))
    {
      Extra extra = { g_strdup (name), g_strdup (text) };

      return honbu_predicate_new (test_extra, g_memdup2 (&extra, sizeof extra), extra_free);
    }

  const HonbuProperty *property = honbu_feature_type_find_property (type, name, error);

  if (property == NULL)
    return NULL;
  return honbu_predicate_new_comparison ((HonbuOperand){ property }, HONBU_ORDER_EQUAL,
                                         (HonbuOperand){ .literal = text }, TRUE, error);
}

static gboolean
read_parameter (HonbuFeatureSearch *search, const char *name, const char *text, GError **error)
{
  if (g_str_equal (name, "sortby"))
    return honbu_feature_search_sort_by (search, text, error);
  if (g_str_equal (name, "bbox"))
    return honbu_predicate_add (search->predicate, read_box (text, error));
  if (g_str_equal (name, "datetime"))
    return honbu_predicate_add (search->predicate, read_period (text, error));
  if (g_str_equal (name, "crs") || g_str_equal (name, "bbox-crs"))
    return g_str_equal (text, HONBU_CRS84)
           || honbu_fail (error, HONBU_ERROR_INVALID,
                          _("Positions here are in CRS84. For other systems, use %s"),
                             HONBU_WFS_ROUTE);
  return honbu_predicate_add (search->predicate, read_filter (search->type, name, text, error));
}

static void
add_page_link (const HonbuOgcCall *call,
               GString *json,
               const char *rel,
               gint64 offset,
               gint64 limit)
{
  g_autofree char *address = honbu_ogc_dup_address (call);

  honbu_collections_add_link (json, rel, HONBU_GEOJSON_TYPE,
                              g_strdup_printf ("%slimit=%" G_GINT64_FORMAT
                                               "&offset=%" G_GINT64_FORMAT,
                                               address, limit, offset));
}

gboolean
honbu_collections_add_items (HonbuOgcCall *call,
                             HonbuFeatureSearch *search,
                             GString *json,
                             GError **error)
{
  gint64 limit = HONBU_COLLECTIONS_DEFAULT_PAGE;
  gint64 offset = 0;

  if (!honbu_ogc_take_number (call, "limit", 1, &limit, error)
      || !honbu_ogc_take_number (call, "startindex", 0, &offset, error)
      || !honbu_ogc_take_number (call, "offset", 0, &offset, error))
    return FALSE;
  limit = MIN (limit, HONBU_OGC_MAX_PAGE);

  for (GTreeNode *node = g_tree_node_first (call->parameters); node != NULL;
       node = g_tree_node_next (node))
    if (!read_parameter (search, g_tree_node_key (node), g_tree_node_value (node), error))
      return FALSE;

  g_autoptr (GArray) listed = honbu_feature_search_page (search, call, 0, offset, offset + limit,
                                                         error);

  if (listed == NULL)
    return FALSE;

  gint64 n_returned = CLAMP ((gint64) listed->len - offset, 0, limit);

  honbu_json_add_string (json, "type", "FeatureCollection");
  honbu_json_add_time (json, "timeStamp", honbu_time_now ());
  honbu_json_add_number (json, "numberMatched", listed->len);
  honbu_json_add_number (json, "numberReturned", (double) n_returned);
  honbu_json_open (json, "links", '[');
  add_page_link (call, json, "self", offset, limit);
  if (offset + limit < listed->len)
    add_page_link (call, json, "next", offset + limit, limit);
  if (offset > 0)
    add_page_link (call, json, "prev", MAX (offset - limit, 0), MIN (offset, limit));
  honbu_collections_add_link (json, "collection", HONBU_JSON_TYPE,
                              honbu_collections_locate (call, search->type->theme, ""));
  g_string_append (json, "],\"features\":[");

  for (gint64 i = offset; i < offset + n_returned; i++)
    {
      g_autoptr (HonbuRecord) record = honbu_listed_reveal (listed, i, call, error);

      if (record == NULL || !honbu_ogc_check_size (json, error))
        return FALSE;
      honbu_collections_open_item (json, record);
      honbu_json_close (json, '}');
    }
  honbu_json_close (json, ']');
  return TRUE;
}

void
honbu_collections_open_item (GString *json, const HonbuRecord *record)
{
  honbu_ogc_open_feature (json, record, record->geometry);
  honbu_json_open (json, "properties", '{');
  honbu_geojson_add_properties (json, record);
  honbu_json_close (json, '}');
}

gboolean
honbu_collections_is_reserved (const char *name)
{
  static const char *const names[] = { "limit",    "offset",   "startindex", "bbox",
                                       "bbox-crs", "crs",      "datetime",   "sortby",
                                       "f",        "training", "isTraining", NULL };

  return g_strv_contains (names, name);
}
