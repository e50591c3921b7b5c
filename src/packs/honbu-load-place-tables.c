/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "formats/honbu-csv.h"
#include "formats/honbu-reader.h"
#include "model/honbu-error.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"
#include "packs/honbu-place-columns.h"
#include "packs/honbu-place-load.h"
#include "place/honbu-crs.h"
#include "place/honbu-degrees.h"
#include "place/honbu-post-phrase.h"
#include "place/honbu-postcodes.h"
#include "place/honbu-prefecture.h"
#include "place/honbu-spelling.h"

/* Tables with a header: 位置参照情報, Geolonia's CSV, lists of municipalities, kilometre posts, and
 * an office's own list of names. */

#define CREDIT_ISJ "位置参照情報 国土交通省"

/* A workbook is read whole even for its headings. */
#define MAX_PEEKED_WORKBOOK_BYTES ((guint64) 2 * 1024 * 1024)

typedef struct
{
  HonbuSink sink;
  HonbuPlaceLoad places;
  HonbuPlaceColumns columns;
  HonbuCrsTransform *transform;
  const char *const *cells; /* of the row in hand */
} Table;

static void
table_clear (Table *self)
{
  honbu_place_load_clear (&self->places);
  g_clear_pointer (&self->transform, OCTDestroyCoordinateTransformation);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Table, table_clear)

static const char *
get_cell (const Table *self, HonbuPlaceColumn column)
{
  return honbu_place_columns_have (&self->columns, column)
             ? self->cells[self->columns.index[column]]
             : NULL;
}

static char *
join_angle (const Table *self, HonbuPlaceColumn degrees)
{
  return g_strjoin (" ", get_cell (self, degrees), get_cell (self, degrees + 1),
                    get_cell (self, degrees + 2), NULL);
}

/* Zeros if the row gives none, and a place that is not in Japan if what it gives is no position. */
static HonbuPosition
read_position (const Table *self, OGRGeometryH geometry)
{
  const char *lat = get_cell (self, HONBU_COLUMN_LAT);
  const char *lon = get_cell (self, HONBU_COLUMN_LON);
  HonbuPosition position = { 0, 0 };

  if (geometry != NULL && wkbFlatten (OGR_G_GetGeometryType (geometry)) == wkbPoint
      && (self->transform == NULL || OGR_G_Transform (geometry, self->transform) == OGRERR_NONE))
    return (HonbuPosition){ OGR_G_GetX (geometry, 0), OGR_G_GetY (geometry, 0) };
  if (lat == NULL && lon == NULL)
    return position;
  if (lat != NULL && lon != NULL && get_cell (self, HONBU_COLUMN_LAT_MINUTES) == NULL
      && honbu_text_to_number (lat, &position.lat) && honbu_text_to_number (lon, &position.lon)
      && honbu_position_is_near_japan (position))
    return position;

  g_autofree char *north = join_angle (self, HONBU_COLUMN_LAT);
  g_autofree char *east = join_angle (self, HONBU_COLUMN_LON);
  g_autofree char *both = g_strconcat (north, ", ", east, NULL);
  g_autoptr (HonbuPlace) place = honbu_degrees_locate (both);

  return place != NULL ? place->position : (HonbuPosition){ 1, 1 };
}

/* localgovjp writes "札幌市 中央区". */
static char *
copy_without_spaces (const char *text_or_null)
{
  GString *text = g_string_new (text_or_null);

  g_string_replace (text, " ", "", 0);
  g_string_replace (text, "\u3000", "", 0);
  return g_string_free (text, text->len == 0);
}

/* Some towns of 位置参照情報 are a town and its hamlet: "高松字イ". But 十文字 is a name. */
static void
split_hamlet (HonbuPlace *place)
{
  char *name = place->town + honbu_text_skip_word (place->town, "大字 字");
  char *mark = *name != '\0' ? strstr (g_utf8_next_char (name), "字") : NULL;

  if (mark == NULL || mark[strlen ("字")] == '\0'
      || g_str_has_prefix (g_utf8_prev_char (mark), "文")
      || g_str_has_prefix (g_utf8_prev_char (mark), "大"))
    return;

  g_autofree char *hamlet = place->detail;

  place->detail = g_strconcat (mark, hamlet, NULL);
  *mark = '\0';
}

static void
add_block_number (HonbuPlace *place, const char *number)
{
  /* In Kyoto the hamlet's column has the streets, which are not needed to find the block. */
  g_autofree char *hamlet = place->detail;
  gboolean is_street = hamlet != NULL && strstr (hamlet, "通") != NULL
                       && g_str_has_prefix (place->city, "京都市");
  gboolean ends_in_digit = hamlet != NULL
                           && g_unichar_isdigit (
                               g_utf8_get_char (g_utf8_prev_char (hamlet + strlen (hamlet))));

  place->detail = g_strconcat (hamlet != NULL && !is_street ? hamlet : "", ends_in_digit ? "-" : "",
                               number, NULL);
  place->level = HONBU_LEVEL_POINT;
}

/* A spreadsheet writes Sapporo's 011002 as 11002, 11002.0 or 11,002. */
static char *
read_code (const Table *self, const char *prefecture_name_or_null)
{
  const HonbuPrefecture *prefecture = honbu_prefecture_find (prefecture_name_or_null);
  g_autoptr (GString) digits = g_string_new (get_cell (self, HONBU_COLUMN_CODE));

  g_string_truncate (digits, strcspn (digits->str, "."));
  g_string_replace (digits, ",", "", 0);
  if (prefecture != NULL && prefecture->code[0] == '0' && digits->str[0] == prefecture->code[1])
    g_string_prepend_c (digits, '0');
  return honbu_municipality_code_parse (digits->str);
}

/* A spreadsheet writes 1027 as 1027.0 or 1,027. NULL if the cell is empty. */
static char *
read_whole_number (const Table *self, HonbuPlaceColumn column)
{
  const char *text = get_cell (self, column);
  double number = 0;

  return text != NULL && strpbrk (text, ".,") != NULL && honbu_text_to_number (text, &number)
             ? g_strdup_printf ("%.0f", number)
             : g_strdup (text);
}

/* FALSE for a row that is sound but not wanted. */
static gboolean
read_address (const Table *self, HonbuPlace *place)
{
  g_autofree char *block = read_whole_number (self, HONBU_COLUMN_BLOCK);
  g_autofree char *represents = read_whole_number (self, HONBU_COLUMN_REPRESENTS);
  g_autofree char *history = read_whole_number (self, HONBU_COLUMN_HISTORY);
  const char *postcode = get_cell (self, HONBU_COLUMN_POSTCODE);
  g_autofree char *rest = NULL;

  place->prefecture = copy_without_spaces (get_cell (self, HONBU_COLUMN_PREFECTURE));
  place->city = copy_without_spaces (get_cell (self, HONBU_COLUMN_CITY));
  place->code = read_code (self, place->prefecture);
  place->level = HONBU_LEVEL_CITY;
  if (self->columns.table == HONBU_TABLE_MUNICIPALITIES)
    return place->city != NULL;

  place->town = copy_without_spaces (get_cell (self, HONBU_COLUMN_TOWN));
  place->detail = copy_without_spaces (get_cell (self, HONBU_COLUMN_HAMLET));
  place->postcode = postcode != NULL ? honbu_postcode_read (postcode, &rest) : NULL;
  if (place->town == NULL || strstr (place->town, "大字なし") != NULL)
    {
      g_free (place->town);
      place->town = g_steal_pointer (&place->detail);
    }
  if (place->town == NULL)
    return FALSE;

  split_hamlet (place);
  place->level = place->detail != NULL ? HONBU_LEVEL_HAMLET : HONBU_LEVEL_TOWN;
  if (block != NULL && place->city != NULL)
    add_block_number (place, block);
  return g_strcmp0 (represents, "0") != 0 && g_strcmp0 (history, "3") != 0;
}

static HonbuBank
read_bank (const char *text_or_null)
{
  g_autofree char *folded = honbu_text_fold (text_or_null != NULL ? text_or_null : "");

  if (g_str_has_prefix (folded, "左右"))
    return HONBU_BANK_NONE;
  if (honbu_text_starts_among (folded, "左l"))
    return HONBU_BANK_LEFT;
  return honbu_text_starts_among (folded, "右r") ? HONBU_BANK_RIGHT : HONBU_BANK_NONE;
}

/* A bare number is a national route's, unless the road's class says otherwise. */
static char *
read_road (const Table *self)
{
  static const char *const classes[][2] = { { "都道府県道", "県道" }, { "主要地方道", "県道" },
                                            { "県道", "県道" },       { "府道", "府道" },
                                            { "都道", "都道" },       { "道道", "道道" },
                                            { "市道", "市道" },       { "高速", "高速道路" } };
  const char *road = get_cell (self, HONBU_COLUMN_ROAD);
  const char *class_name = get_cell (self, HONBU_COLUMN_ROAD_CLASS);
  double number = 0;

  for (gsize i = 0; road != NULL && class_name != NULL && i < G_N_ELEMENTS (classes); i++)
    if (strstr (class_name, classes[i][0]) != NULL && honbu_text_to_number (road, &number))
      return g_strdup_printf ("%s%.0f号", classes[i][1], number);
  return g_strdup (road);
}

static void
read_post (const Table *self, HonbuPlace *place)
{
  const char *river = get_cell (self, HONBU_COLUMN_RIVER);
  const char *branch = get_cell (self, HONBU_COLUMN_BRANCH);
  const char *km = get_cell (self, HONBU_COLUMN_KM);

  place->type = river != NULL ? HONBU_PLACE_RIVER_POST : HONBU_PLACE_ROAD_POST;
  place->bank = river != NULL ? read_bank (get_cell (self, HONBU_COLUMN_BANK)) : HONBU_BANK_NONE;
  place->branch = branch != NULL && honbu_text_skip_word (branch, "現 本線") == 0
                      ? g_strdup (branch)
                      : NULL;
  if (km != NULL && honbu_km_parse (km, &place->km))
    place->route = river != NULL ? g_strdup (river) : read_road (self);
}

/* By the MLIT platform's name for it, or by ours. */
static gboolean
read_name (const Table *self, HonbuPlace *place)
{
  static const char *const types[HONBU_N_PLACE_TYPES][3] = {
    [HONBU_PLACE_ROUTE] = { "路線名", "路線", "LT_RdEg" },
    [HONBU_PLACE_RIVER] = { "河川名", "河川", "LT_RivEg" },
    [HONBU_PLACE_FACILITY] = { "施設", "施設名", "LT_Fc" },
    [HONBU_PLACE_ROAD_FACILITY] = { "道路施設", "橋梁", "LT_RdFc" },
    [HONBU_PLACE_RIVER_FACILITY] = { "河川施設", "ダム", "LT_RivFc" },
    [HONBU_PLACE_ROAD_JUNCTION] = { "交差点名", "交差点", "LT_RdNd" },
    [HONBU_PLACE_RIVER_JUNCTION] = { "分合流点", "合流点", "LT_RivNd" },
    [HONBU_PLACE_OFFICE_AREA] = { "事務所管理区域", "事務所", "LT_Office" },
    [HONBU_PLACE_BRANCH_AREA] = { "出張所管理区域", "出張所", "LT_Branch" },
  };
  const char *type = get_cell (self, HONBU_COLUMN_TYPE);
  const char *river = get_cell (self, HONBU_COLUMN_RIVER);
  g_autofree char *road = read_road (self);

  place->name = g_strdup (get_cell (self, HONBU_COLUMN_NAME));
  place->route = road != NULL ? honbu_route_get_name (road) : g_strdup (river);
  for (place->type = 0; place->type < HONBU_N_PLACE_TYPES && type != NULL; place->type++)
    for (guint i = 0; i < G_N_ELEMENTS (types[0]) && types[place->type][i] != NULL; i++)
      if (g_str_equal (type, types[place->type][i])
          || g_str_equal (type, honbu_place_type_to_name (place->type)))
        return place->name != NULL;
  return FALSE;
}

/* An office's area, or the line of a road or a river. */
static void
read_shape (const Table *self, OGRGeometryH geometry, HonbuPlace *place)
{
  if (geometry == NULL || wkbFlatten (OGR_G_GetGeometryType (geometry)) == wkbPoint
      || (self->transform != NULL && OGR_G_Transform (geometry, self->transform) != OGRERR_NONE))
    return;

  place->geometry = honbu_geometry_from_ogr (geometry, NULL);
  if (place->geometry != NULL)
    place->position = honbu_geometry_get_anchor (place->geometry);
}

static gboolean
row_cb (HonbuSink *sink,
        const char *const *cells,
        OGRGeometryH geometry,
        guint number,
        GError **error)
{
  Table *self = (Table *) sink;
  g_autoptr (HonbuPlace) place = honbu_place_new (HONBU_PLACE_ADDRESS, HONBU_LEVEL_POINT,
                                                  (HonbuPosition){ 0, 0 });

  self->cells = cells;
  if (self->columns.table == HONBU_TABLE_NONE)
    return TRUE;

  if (self->columns.table == HONBU_TABLE_POSTS)
    read_post (self, place);
  else if (self->columns.table != HONBU_TABLE_NAMES)
    {
      if (!read_address (self, place))
        return TRUE;
    }
  else if (!read_name (self, place))
    {
      honbu_place_load_reject (&self->places, number,
                               _("It has no name, or its type of place is not known"));
      return TRUE;
    }

  place->position = read_position (self, geometry);
  if (self->columns.table == HONBU_TABLE_NAMES)
    read_shape (self, geometry, place);
  return honbu_place_load_add (&self->places, place, number, error);
}

static gboolean
refuse (GError **error)
{
  return honbu_fail (error, HONBU_ERROR_UNSUPPORTED, _("It lists no places"));
}

static gboolean
begin_cb (HonbuSink *sink, const char *const *columns, OGRSpatialReferenceH crs, GError **error)
{
  static const char *const kinds[] = {
    [HONBU_TABLE_MUNICIPALITIES] = "municipalities",
    [HONBU_TABLE_TOWNS] = "addresses",
    [HONBU_TABLE_BLOCKS] = "blocks",
    [HONBU_TABLE_POSTS] = "kiloposts",
    [HONBU_TABLE_NAMES] = "names",
  };
  Table *self = (Table *) sink;

  honbu_place_columns_init (&self->columns, columns);

  HonbuPlaceTable table = self->columns.table;

  /* A workbook may have notes on a later sheet. */
  if (table == HONBU_TABLE_NONE)
    return self->places.writer != NULL || refuse (error);

  const char *credit = honbu_place_columns_have (&self->columns, HONBU_COLUMN_ROMAN)
                           ? HONBU_CREDIT_GEOLONIA
                           : CREDIT_ISJ;

  honbu_place_load_begin (&self->places, kinds[table],
                          table == HONBU_TABLE_TOWNS || table == HONBU_TABLE_BLOCKS ? credit
                                                                                    : NULL);
  g_clear_pointer (&self->transform, OCTDestroyCoordinateTransformation);
  self->transform = crs != NULL ? honbu_crs_new_transform (crs, error) : NULL;
  return crs == NULL || self->transform != NULL;
}

static gboolean
document_cb (HonbuSink *sink, const char *text, GError **error)
{
  return refuse (error);
}

static gboolean
peek_cb (HonbuSink *sink, const char *const *columns, OGRSpatialReferenceH crs, GError **error)
{
  honbu_place_columns_init (&((Table *) sink)->columns, columns);
  return refuse (error);
}

/* With other columns it may as well be a list of closures that gives each one's post. */
static gboolean
is_plainly_places (const HonbuPlaceColumns *columns)
{
  return columns->table != HONBU_TABLE_NONE
         && (columns->n_strange == 0 || columns->table == HONBU_TABLE_NAMES);
}

static HonbuPackMatch
match (const HonbuPackFile *file)
{
  Table table = { .sink = { .begin = peek_cb, .document = document_cb } };
  const char *start = file->text + strspn (file->text, " \t\r\n");

  if (honbu_pack_file_has_magic (file, 0, "PK\x03\x04")
      || honbu_pack_file_has_magic (file, 0, "\xD0\xCF\x11\xE0"))
    {
      g_autoptr (GError) unread = NULL;

      if (file->size <= MAX_PEEKED_WORKBOOK_BYTES)
        honbu_reader_read (file->path, &table.sink, &unread);
      return is_plainly_places (&table.columns) ? HONBU_PACK_YES : HONBU_PACK_MAYBE;
    }
  if (honbu_pack_file_has_magic (file, 0, "\x00\x00\x27\x0A")
      || honbu_pack_file_has_magic (file, 68, "GPKG"))
    return HONBU_PACK_MAYBE;
  if (*start == '{')
    return strstr (start, "\"coordinates\"") != NULL ? HONBU_PACK_MAYBE : HONBU_PACK_NO;
  if (*start == '\0' || *start == '[' || *start == '<')
    return HONBU_PACK_NO;

  honbu_csv_read (file->text, &table.sink, NULL);
  if (table.columns.table == HONBU_TABLE_NONE)
    return HONBU_PACK_NO;
  return is_plainly_places (&table.columns) ? HONBU_PACK_YES : HONBU_PACK_MAYBE;
}

static gboolean
load_table (HonbuPackLoad *load, GError **error)
{
  g_auto (Table) table = { .sink = { .begin = begin_cb, .row = row_cb, .document = document_cb },
                           .places.load = load };

  return honbu_reader_read (load->file->path, &table.sink, error)
         && honbu_place_load_finish (&table.places, error);
}

const HonbuPackLoader honbu_place_table_loader = { match, load_table };
