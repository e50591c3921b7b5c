/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-csv.h"
#include "model/honbu-text.h"
#include "packs/honbu-place-load.h"
#include "place/honbu-pattern.h"
#include "place/honbu-postcodes.h"
#include "place/honbu-prefecture.h"

/* Japan Post's KEN_ALL.CSV, one prefecture's part of it, or utf_ken_all.csv. */

#define MAX_BYTES ((gsize) 64 * 1024 * 1024)

/* The file has none. */
#define HEADER "code,old,postcode,kana1,kana2,kana3,prefecture,city,town,a,b,c,d,e,f\n"

enum
{
  COLUMN_CODE = 0,
  COLUMN_POSTCODE = 2,
  COLUMN_PREFECTURE = 6,
  COLUMN_CITY,
  COLUMN_TOWN,
  N_COLUMNS,
};

static HonbuPattern first_row = {
  "^\\s*\"?[0-9]{4,5}\"?([,;\\t])[ \"]*[0-9 ]{1,5}\"?\\1[ \"]*[0-9]{5,7}\"?"
  "(?:\\1[^,;\\t\\n]*){3}\\1[ \"]*\\w{2,3}[都道府県]\"?\\1"
};

/* What stands in the town's column where the code is for the whole municipality. */
static HonbuPattern no_town = { "^以下に掲載がない場合$|の次に.*番地がくる場合|[市町村]一円$" };

typedef struct
{
  HonbuSink sink;
  HonbuPlaceLoad places;
  char *open_code; /* of a row whose remark in brackets runs on into the next */
} Postcodes;

static gboolean
begin_cb (HonbuSink *sink, const char *const *columns, OGRSpatialReferenceH crs, GError **error)
{
  return g_strv_length ((GStrv) columns) >= N_COLUMNS;
}

/* "大通西（１～１９丁目）" is 大通西, and "穴明２２地割、穴明２３地割" is taken for the first. */
static char *
read_town (const char *text)
{
  g_autofree char *town = g_utf8_normalize (text, -1, G_NORMALIZE_NFKC);
  g_autoptr (GMatchInfo) whole_city = honbu_pattern_match (&no_town, town);
  static const char *const stops[] = { "(", "、", "~", "〜" };

  for (gsize i = 0; i < G_N_ELEMENTS (stops); i++)
    {
      char *stop = strstr (town, stops[i]);

      if (stop != NULL)
        *stop = '\0';
    }
  return whole_city == NULL ? honbu_text_clean (town) : NULL;
}

static gboolean
row_cb (HonbuSink *sink,
        const char *const *cells,
        OGRGeometryH geometry,
        guint number,
        GError **error)
{
  Postcodes *self = (Postcodes *) sink;
  const char *town = cells[COLUMN_TOWN] != NULL ? cells[COLUMN_TOWN] : "";
  gboolean continues = self->open_code != NULL
                       && g_strcmp0 (self->open_code, cells[COLUMN_POSTCODE]) == 0;
  gboolean open = (continues || strstr (town, "（") != NULL) && strstr (town, "）") == NULL;

  honbu_text_replace (&self->open_code, open ? cells[COLUMN_POSTCODE] : NULL);
  if (continues)
    return TRUE;

  g_autoptr (HonbuPlace) place = honbu_place_new (HONBU_PLACE_POSTCODE, HONBU_LEVEL_POINT,
                                                  (HonbuPosition){ 0, 0 });
  guint64 postcode = 0;

  /* A spreadsheet drops the leading zeros of Hokkaido's. */
  if (cells[COLUMN_POSTCODE] != NULL
      && g_ascii_string_to_unsigned (cells[COLUMN_POSTCODE], 10, 1, 9999999, &postcode, NULL))
    place->postcode = g_strdup_printf ("%07u", (guint) postcode);
  place->code = honbu_municipality_code_parse (cells[COLUMN_CODE]);
  place->prefecture = g_strdup (cells[COLUMN_PREFECTURE]);
  place->city = g_strdup (cells[COLUMN_CITY]);
  place->town = read_town (town);
  return honbu_place_load_add (&self->places, place, number - 1, error);
}

static HonbuPackMatch
match (const HonbuPackFile *file)
{
  g_autoptr (GMatchInfo) found = honbu_pattern_match (&first_row, file->text);

  return found != NULL ? HONBU_PACK_YES : HONBU_PACK_NO;
}

/* A spreadsheet may have saved it with tabs. */
static char *
add_header (const char *rows)
{
  g_autofree char *header = g_strdup (HEADER);
  char separator = rows[strcspn (rows, ",;\t")];

  if (separator != '\0')
    g_strdelimit (header, ",", separator);
  return g_strconcat (header, rows, NULL);
}

static gboolean
load_postcodes (HonbuPackLoad *load, GError **error)
{
  Postcodes self = { .sink = { .begin = begin_cb, .row = row_cb }, .places.load = load };
  g_autofree char *rows = honbu_place_load_read_text (&self.places, MAX_BYTES, error);
  g_autofree char *table = rows != NULL ? add_header (rows) : NULL;

  honbu_place_load_begin (&self.places, "postcodes", "郵便番号データ 日本郵便");

  gboolean loaded = table != NULL && honbu_csv_read (table, &self.sink, error)
                    && honbu_place_load_finish (&self.places, error);

  honbu_place_load_clear (&self.places);
  g_free (self.open_code);
  return loaded;
}

const HonbuPackLoader honbu_postcode_loader = { match, load_postcodes };
