/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-home.h"

#include <glib/gi18n.h>
#include <string.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "place/honbu-gazetteer.h"
#include "place/honbu-prefecture.h"
#include "store/honbu-areas.h"

/* A line for each place: its code of two or five digits, a space, and its name. */
#define SETTING "home"
#define PREFECTURE_DIGITS 2
#define CITY_DIGITS 5
#define HOKKAIDO 1
#define TOKYO 13

struct HonbuHome
{
  GStrv places;
  guint64 whole; /* a bit for each prefecture's number */
  guint64 met;   /* the same, with those of the municipalities */
  GHashTable *cities;
};

/* The prefectures along each run of the codes of tsunami coasts. */
static const struct
{
  guint16 first;
  guint16 last;
  guint8 prefectures[4];
} coasts[] = {
  { 100, 120, { 1 } },
  { 200, 202, { 2 } },
  { 210, 210, { 3 } },
  { 220, 220, { 4 } },
  { 230, 230, { 5 } },
  { 240, 240, { 6 } },
  { 250, 250, { 7 } },
  { 300, 300, { 8 } },
  { 310, 311, { 12 } },
  { 312, 312, { 12, 13, 14 } },
  { 320, 321, { 13 } },
  { 330, 330, { 14 } },
  { 340, 341, { 15 } },
  { 350, 350, { 16 } },
  { 360, 361, { 17 } },
  { 370, 370, { 18 } },
  { 380, 380, { 22 } },
  { 390, 390, { 23 } },
  { 391, 391, { 23, 24 } },
  { 400, 400, { 24 } },
  { 500, 500, { 26 } },
  { 510, 510, { 27 } },
  { 520, 522, { 28 } },
  { 530, 530, { 30 } },
  { 540, 540, { 31 } },
  { 550, 551, { 32 } },
  { 560, 560, { 33 } },
  { 570, 570, { 34 } },
  { 580, 580, { 36 } },
  { 590, 590, { 37 } },
  { 600, 601, { 38 } },
  { 610, 610, { 39 } },
  { 700, 701, { 35 } },
  { 710, 711, { 40 } },
  { 712, 712, { 40, 41, 42, 43 } },
  { 720, 720, { 41 } },
  { 730, 731, { 42 } },
  { 740, 740, { 43 } },
  { 750, 751, { 44 } },
  { 760, 760, { 45 } },
  { 770, 773, { 46 } },
  { 800, 802, { 47 } },
};

/* Hokkaido is forecast as seven parts, each as large as a prefecture, which the third digit of a
 * district's code tells. These are the runs of its municipalities' codes in each. */
static const struct
{
  guint16 first;
  guint16 last;
  guint8 part;
} hokkaido[] = {
  { 1100, 1100, 6 }, { 1202, 1202, 7 }, { 1203, 1203, 6 }, { 1204, 1204, 2 }, { 1205, 1205, 5 },
  { 1206, 1207, 4 }, { 1208, 1208, 3 }, { 1209, 1210, 6 }, { 1211, 1211, 3 }, { 1212, 1212, 2 },
  { 1213, 1213, 5 }, { 1214, 1214, 1 }, { 1215, 1218, 6 }, { 1219, 1219, 3 }, { 1220, 1221, 2 },
  { 1222, 1222, 6 }, { 1223, 1223, 4 }, { 1224, 1228, 6 }, { 1229, 1229, 2 }, { 1230, 1230, 5 },
  { 1231, 1231, 6 }, { 1233, 1233, 5 }, { 1234, 1235, 6 }, { 1236, 1236, 7 }, { 1303, 1304, 6 },
  { 1331, 1371, 7 }, { 1391, 1438, 6 }, { 1452, 1487, 2 }, { 1511, 1520, 1 }, { 1543, 1564, 3 },
  { 1571, 1610, 5 }, { 1631, 1694, 4 },
};

/* The number that the first @digits of @code make, or 0. */
static guint
read_digits (const char *code, gsize digits)
{
  guint number = 0;

  if (code == NULL || strspn (code, "0123456789") < digits)
    return 0;
  for (gsize i = 0; i < digits; i++)
    number = 10 * number + (guint) g_ascii_digit_value (code[i]);
  return number;
}

/* Intensities are told by ward and warnings by city, so a ward stands for its designated city. */
static guint
get_city (const char *code)
{
  static const guint later_cities[] = { 14150, 14130, 22130, 27140, 40130 };
  guint city = read_digits (code, CITY_DIGITS);

  if (city / 100 % 10 != 1 || city / 1000 == TOKYO)
    return city;
  for (gsize i = 0; i < G_N_ELEMENTS (later_cities); i++)
    if (city / 100 == later_cities[i] / 100 && city >= later_cities[i])
      return later_cities[i];
  return city - city % 100;
}

static gboolean
has_bit (guint64 bits, guint prefecture)
{
  return prefecture <= HONBU_N_PREFECTURES && (bits >> prefecture & 1) != 0;
}

static gboolean
has_city (const HonbuHome *self, const char *code)
{
  return has_bit (self->whole, read_digits (code, PREFECTURE_DIGITS))
         || g_hash_table_contains (self->cities, GUINT_TO_POINTER (get_city (code)));
}

static gboolean
meets_coast (const HonbuHome *self, const char *code)
{
  guint coast = read_digits (code, 3);

  for (gsize i = 0; i < G_N_ELEMENTS (coasts); i++)
    if (coast >= coasts[i].first && coast <= coasts[i].last)
      {
        guint64 along = 0;

        for (gsize p = 0; p < G_N_ELEMENTS (coasts[i].prefectures); p++)
          along |= G_GUINT64_CONSTANT (1) << coasts[i].prefectures[p];
        return (along & self->met) != 0;
      }
  return TRUE;
}

static gboolean
meets_district (const HonbuHome *self, const char *code)
{
  guint prefecture = read_digits (code, PREFECTURE_DIGITS);
  guint part = read_digits (code, PREFECTURE_DIGITS + 1) % 10;
  GHashTableIter iter;
  gpointer key = NULL;

  if (prefecture != HOKKAIDO || part == 0 || has_bit (self->whole, HOKKAIDO))
    return has_bit (self->met, prefecture);

  g_hash_table_iter_init (&iter, self->cities);
  while (g_hash_table_iter_next (&iter, &key, NULL))
    {
      guint city = GPOINTER_TO_UINT (key);
      gboolean elsewhere = city / 1000 != HOKKAIDO;

      for (gsize i = 0; i < G_N_ELEMENTS (hokkaido); i++)
        elsewhere |= city >= hokkaido[i].first && city <= hokkaido[i].last
                     && hokkaido[i].part != part;
      if (!elsewhere)
        return TRUE;
    }
  return FALSE;
}

static gboolean
has_city_in_region (const HonbuHome *self, const HonbuBulletin *bulletin, const char *region)
{
  for (guint i = 0; i < bulletin->readings->len; i++)
    {
      const HonbuReading *reading = g_ptr_array_index (bulletin->readings, i);

      if (g_strcmp0 (reading->scheme, HONBU_SCHEME_CITY) == 0
          && g_strcmp0 (reading->parent, region) == 0 && has_city (self, reading->code))
        return TRUE;
    }
  return FALSE;
}

static char *
name_prefecture (const HonbuPrefecture *prefecture)
{
  return prefecture != NULL ? g_strjoin (" ", prefecture->code, prefecture->name, NULL) : NULL;
}

static char *
find_in_gazetteer (HonbuStore *store, const char *text)
{
  g_autoptr (GPtrArray) places = honbu_gazetteer_locate (
      store, text, &(HonbuPlaceContext){ .addresses_only = TRUE }, NULL);
  const HonbuPlace *place = places != NULL && places->len > 0 ? places->pdata[0] : NULL;

  return place != NULL && place->sure && place->city != NULL && place->prefecture != NULL
                 && read_digits (place->code, CITY_DIGITS) > 0
             ? g_strconcat (place->code, " ", place->prefecture, place->city, NULL)
             : NULL;
}

/* @prefecture is NULL if it was not given, and the name must then be the only one of its kind. */
static char *
find_among_areas (HonbuStore *store, const HonbuPrefecture *prefecture, const char *name)
{
  g_autoptr (GPtrArray) areas = honbu_store_find_areas (store, HONBU_SCHEME_CITY, name, NULL);

  for (guint i = 0; areas != NULL && i < areas->len; i++)
    {
      const char *code = ((const HonbuArea *) areas->pdata[i])->code;
      guint number = read_digits (code, PREFECTURE_DIGITS);

      if (read_digits (code, CITY_DIGITS) > 0 && has_bit (G_MAXUINT64 - 1, number)
          && (prefecture != NULL ? g_str_has_prefix (code, prefecture->code) : areas->len == 1))
        return g_strdup_printf ("%.5s %s%s", code, honbu_prefecture_get (number - 1)->name, name);
    }
  return NULL;
}

/* Its line of the setting, or NULL. */
static char *
find_place (HonbuStore *store, const char *text)
{
  g_autofree char *code = strlen (text) > PREFECTURE_DIGITS ? honbu_municipality_code_parse (text)
                                                            : NULL;
  const HonbuPrefecture *within = NULL;

  if (code != NULL && !g_str_has_suffix (code, "000"))
    return g_strjoin (" ", code, code, NULL);
  if (honbu_prefecture_find (text) != NULL)
    return name_prefecture (honbu_prefecture_find (text));

  for (guint i = 0; i < HONBU_N_PREFECTURES; i++)
    if (g_str_has_prefix (text, honbu_prefecture_get (i)->name))
      within = honbu_prefecture_get (i);

  char *found = find_in_gazetteer (store, text);

  if (found == NULL)
    found = find_among_areas (store, within, text + (within != NULL ? strlen (within->name) : 0));
  return found != NULL ? found : name_prefecture (within);
}

HonbuHome *
honbu_home_load (HonbuStore *store)
{
  g_autofree char *setting = honbu_store_get_setting (store, SETTING);
  HonbuHome self = { .places = g_strsplit (setting != NULL ? setting : "", "\n", 0),
                     .cities = g_hash_table_new (NULL, NULL) };

  for (GStrv place = self.places; *place != NULL; place++)
    {
      guint64 bit = G_GUINT64_CONSTANT (1)
                    << MIN (read_digits (*place, PREFECTURE_DIGITS), HONBU_N_PREFECTURES);

      self.met |= bit;
      if (get_city (*place) > 0)
        g_hash_table_add (self.cities, GUINT_TO_POINTER (get_city (*place)));
      else
        self.whole |= bit;
    }
  if (self.met == 0)
    self.met = self.whole = G_MAXUINT64;
  return g_memdup2 (&self, sizeof self);
}

void
honbu_home_free (HonbuHome *self)
{
  g_strfreev (self->places);
  g_hash_table_unref (self->cities);
  g_free (self);
}

gboolean
honbu_home_save (HonbuStore *store, const char *places, GError **error)
{
  g_autofree char *folded = honbu_text_fold (places);
  g_auto (GStrv) words = g_regex_split_simple ("[\\s,、・]+", folded, 0, 0);
  g_autoptr (GString) setting = g_string_new (NULL);

  for (GStrv word = words; *word != NULL; word++)
    {
      if (g_strv_contains ((const char *const[]){ "", "all", "全国", NULL }, *word))
        continue;

      g_autofree char *line = find_place (store, *word);

      if (line == NULL)
        return honbu_fail (
            error, HONBU_ERROR_NOT_FOUND,
            _("“%s” is not known as one prefecture or municipality. Write it with its prefecture, as in 石川県輪島市, or give its code"),
               *word);
      if (strstr (setting->str, line) == NULL)
        g_string_append_printf (setting, "%s%s", setting->len > 0 ? "\n" : "", line);
    }
  return honbu_store_set_setting (store, SETTING, setting->len > 0 ? setting->str : NULL, error);
}

char *
honbu_home_describe (const HonbuHome *self, const char *separator)
{
  GString *names = g_string_new (NULL);

  for (GStrv place = self->places; *place != NULL; place++)
    if (strchr (*place, ' ') != NULL)
      g_string_append_printf (names, "%s%s", names->len > 0 ? separator : "",
                              strchr (*place, ' ') + 1);
  return g_string_free (names, FALSE);
}

gboolean
honbu_home_meets_prefecture (const HonbuHome *self, guint number)
{
  return has_bit (self->met, number);
}

gboolean
honbu_home_is_concerned (const HonbuHome *self,
                         const HonbuBulletin *bulletin,
                         const HonbuReading *reading)
{
  const char *scheme = reading->scheme != NULL ? reading->scheme : "";

  if (g_str_equal (scheme, HONBU_SCHEME_INTENSITY))
    return FALSE;
  if (g_str_equal (scheme, HONBU_SCHEME_CITY))
    return has_city (self, reading->code);
  if (g_str_equal (scheme, HONBU_SCHEME_TSUNAMI))
    return meets_coast (self, reading->code);
  if (g_str_equal (scheme, HONBU_SCHEME_FORECAST))
    return !honbu_bulletin_refines (bulletin, reading) && meets_district (self, reading->code);
  if (reading->prefecture == 0 || has_bit (self->whole, reading->prefecture))
    return TRUE;

  /* A river, or an earthquake's region: the next town's 7 matters even where ours had a 4. */
  return has_bit (self->met, reading->prefecture)
         && (!bulletin->by_city || has_city_in_region (self, bulletin, reading->code));
}
