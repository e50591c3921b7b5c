/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "packs/honbu-place-columns.h"

#include "model/honbu-text.h"

/* Folded and without punctuation. Of two that a table has, the earlier is used. */
static const char *const headings[HONBU_N_COLUMNS] = {
  [HONBU_COLUMN_PREFECTURE] = "都道府県名 都道府県名漢字 都道府県 pref",
  [HONBU_COLUMN_CITY] = "市区町村名 市区町村名漢字 市区町村 市町村名 city",
  [HONBU_COLUMN_CODE] = "市区町村コード 団体コード lgcode cid",
  [HONBU_COLUMN_TOWN] = "大字町丁目名 大字丁目名 大字町丁目 大字丁目",
  [HONBU_COLUMN_HAMLET] = "小字通称名",
  [HONBU_COLUMN_BLOCK] = "街区符号地番",
  [HONBU_COLUMN_REPRESENTS] = "代表フラグ",
  [HONBU_COLUMN_HISTORY] = "更新後履歴フラグ",
  [HONBU_COLUMN_POSTCODE] = "郵便番号",
  [HONBU_COLUMN_KANA] = "市区町村名カナ citykana",
  [HONBU_COLUMN_ROMAN] = "市区町村名ローマ字",
  [HONBU_COLUMN_ROAD] = "路線名 路線名称 道路名 路線 路線番号 国道番号 route road",
  [HONBU_COLUMN_ROAD_CLASS] = "道路種別",
  [HONBU_COLUMN_BRANCH] = "現旧新区分 現旧区分 現旧新 バイパス名 branch",
  [HONBU_COLUMN_RIVER] = "河川名 河川名称 河川 river",
  [HONBU_COLUMN_BANK] = "左右岸 左右岸別 左右岸区分 左右岸の別 左右 左右別 岸 岸別 bank",
  [HONBU_COLUMN_KM] =
      ("距離標 距離標km 距離標kp キロポスト キロポストkm kp km 地点標名称 距離標名 距離標名称 "
       "キロ程 粁杭 距離km 距離 kilopost"),
  [HONBU_COLUMN_NAME] = "名称 name",
  [HONBU_COLUMN_TYPE] = "場所型 placetype",
  [HONBU_COLUMN_LAT] = "緯度 緯度度 北緯 lat latitude",
  [HONBU_COLUMN_LAT_MINUTES] = "緯度分",
  [HONBU_COLUMN_LAT_SECONDS] = "緯度秒",
  [HONBU_COLUMN_LON] = "経度 経度度 東経 lng lon long longitude",
  [HONBU_COLUMN_LON_MINUTES] = "経度分",
  [HONBU_COLUMN_LON_SECONDS] = "経度秒",
  [HONBU_COLUMN_UNUSED] =
      ("都道府県コード 都道府県名カナ 都道府県名ローマ字 大字町丁目コード 大字町丁目名カナ "
       "大字町丁目名ローマ字 原典資料コード 大字字丁目区分コード 座標系番号 x座標 y座標 住居表示フラグ "
       "更新前履歴フラグ pid url phrase 地方整備局 事務所 事務所名 出張所 上下区分 補助番号 "
       "水系 水系名 水系コード 河川コード 標高 標高m 備考 id no fid 番号"),
};

static char *
simplify (const char *name)
{
  g_autofree char *folded = honbu_text_fold (name);
  GString *simple = g_string_new (NULL);

  for (const char *p = folded; *p != '\0'; p = g_utf8_next_char (p))
    if (g_unichar_isalnum (g_utf8_get_char (p)))
      g_string_append_unichar (simple, g_utf8_get_char (p));
  return g_string_free (simple, FALSE);
}

/* Where @name comes among the headings of @column, or -1. */
static gssize
find_heading (HonbuPlaceColumn column, const char *name)
{
  g_autofree char *list = g_strconcat (" ", headings[column], " ", NULL);
  g_autofree char *word = g_strconcat (" ", name, " ", NULL);
  const char *found = strstr (list, word);

  return found != NULL ? found - list : -1;
}

static HonbuPlaceTable
classify (const HonbuPlaceColumns *self)
{
  gboolean has_city = honbu_place_columns_have (self, HONBU_COLUMN_CITY)
                      && (honbu_place_columns_have (self, HONBU_COLUMN_PREFECTURE)
                          || honbu_place_columns_have (self, HONBU_COLUMN_CODE));

  if (honbu_place_columns_have (self, HONBU_COLUMN_NAME)
      && honbu_place_columns_have (self, HONBU_COLUMN_TYPE))
    return HONBU_TABLE_NAMES;
  if (honbu_place_columns_have (self, HONBU_COLUMN_KM)
      && (honbu_place_columns_have (self, HONBU_COLUMN_ROAD)
          || honbu_place_columns_have (self, HONBU_COLUMN_RIVER)))
    return HONBU_TABLE_POSTS;
  if (!has_city || honbu_place_columns_have (self, HONBU_COLUMN_NAME))
    return HONBU_TABLE_NONE;
  if (honbu_place_columns_have (self, HONBU_COLUMN_TOWN))
    return honbu_place_columns_have (self, HONBU_COLUMN_BLOCK) ? HONBU_TABLE_BLOCKS
                                                               : HONBU_TABLE_TOWNS;

  /* Any table of figures by municipality has its name and code. */
  return honbu_place_columns_have (self, HONBU_COLUMN_CODE)
                 && honbu_place_columns_have (self, HONBU_COLUMN_KANA)
             ? HONBU_TABLE_MUNICIPALITIES
             : HONBU_TABLE_NONE;
}

void
honbu_place_columns_init (HonbuPlaceColumns *self, const char *const *names)
{
  gssize ranks[HONBU_N_COLUMNS] = { 0 };

  self->n_strange = 0;
  for (guint column = 0; column < HONBU_N_COLUMNS; column++)
    self->index[column] = -1;

  for (int i = 0; names[i] != NULL; i++)
    {
      g_autofree char *name = simplify (names[i]);
      gboolean known = names[i][0] == '#'; /* it has no heading */

      for (guint column = 0; column < HONBU_N_COLUMNS && !known; column++)
        {
          gssize rank = find_heading (column, name);

          known = rank >= 0;
          if (known && (self->index[column] < 0 || rank < ranks[column]))
            {
              self->index[column] = i;
              ranks[column] = rank;
            }
        }
      self->n_strange += known ? 0 : 1;
    }
  self->table = classify (self);
}
