/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-prefecture.h"

#include "model/honbu-text.h"
#include "place/honbu-spelling.h"

#define CODE_DIGITS 5

/* In the order of JIS X 0401. */
static const char *const names[HONBU_N_PREFECTURES] = {
  "北海道", "青森県", "岩手県", "宮城県", "秋田県", "山形県",   "福島県", "茨城県",
  "栃木県", "群馬県", "埼玉県", "千葉県", "東京都", "神奈川県", "新潟県", "富山県",
  "石川県", "福井県", "山梨県", "長野県", "岐阜県", "静岡県",   "愛知県", "三重県",
  "滋賀県", "京都府", "大阪府", "兵庫県", "奈良県", "和歌山県", "鳥取県", "島根県",
  "岡山県", "広島県", "山口県", "徳島県", "香川県", "愛媛県",   "高知県", "福岡県",
  "佐賀県", "長崎県", "熊本県", "大分県", "宮崎県", "鹿児島県", "沖縄県",
};

const HonbuPrefecture *
honbu_prefecture_get (guint index)
{
  static HonbuPrefecture prefectures[HONBU_N_PREFECTURES];
  static gsize ready;

  g_return_val_if_fail (index < HONBU_N_PREFECTURES, NULL);

  if (g_once_init_enter (&ready))
    {
      for (guint i = 0; i < HONBU_N_PREFECTURES; i++)
        {
          g_snprintf (prefectures[i].code, sizeof prefectures[i].code, "%02u", i + 1);
          prefectures[i].name = names[i];
          prefectures[i].spelling = honbu_spell (names[i]);
          prefectures[i].path = g_strconcat (prefectures[i].spelling, "/", NULL);
        }
      g_once_init_leave (&ready, TRUE);
    }
  return &prefectures[index];
}

const HonbuPrefecture *
honbu_prefecture_read (const char *text, gsize *length)
{
  for (guint i = 0; i < HONBU_N_PREFECTURES; i++)
    {
      const HonbuPrefecture *prefecture = honbu_prefecture_get (i);

      *length = strlen (prefecture->spelling);
      if (strncmp (text, prefecture->spelling, *length) == 0)
        return prefecture;

      *length -= strlen ("県");
      if (i > 0 && strncmp (text, prefecture->spelling, *length) == 0)
        return prefecture;
    }
  *length = 0;
  return NULL;
}

const HonbuPrefecture *
honbu_prefecture_find (const char *text_or_null)
{
  if (text_or_null == NULL)
    return NULL;

  g_autofree char *code = honbu_municipality_code_parse (text_or_null);
  g_autofree char *spelling = code != NULL ? g_strndup (code, 2) : honbu_spell (text_or_null);
  guint64 number = 0;
  gsize length = 0;

  if (g_ascii_string_to_unsigned (spelling, 10, 1, HONBU_N_PREFECTURES, &number, NULL))
    return honbu_prefecture_get ((guint) number - 1);

  const HonbuPrefecture *prefecture = honbu_prefecture_read (spelling, &length);

  return spelling[length] == '\0' ? prefecture : NULL;
}

char *
honbu_municipality_code_parse (const char *text_or_null)
{
  g_autofree char *digits = honbu_text_fold (text_or_null != NULL ? text_or_null : "");
  gsize length = strlen (digits);

  if (honbu_text_count_digits (digits) != length || length < CODE_DIGITS - 1
      || length > CODE_DIGITS + 1)
    return NULL;
  return length < CODE_DIGITS ? g_strconcat ("0", digits, NULL) : g_strndup (digits, CODE_DIGITS);
}
