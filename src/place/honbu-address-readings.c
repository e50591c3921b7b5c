/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-address-readings.h"

#include "place/honbu-address-detail.h"
#include "place/honbu-address-tree.h"
#include "place/honbu-fit.h"
#include "place/honbu-prefecture.h"

/* Scores, besides those of honbu-fit.h. */
#define COARSER 1 /* 能登町 is the municipality before it is anyone's town */
#define WITHIN 7
#define BEFORE_LOT (-5) /* but 朝日町1-2 is more likely a town */
#define PART_MISSING (-2)

#define MAX_SKIPPED_CHARS 5
#define MIN_DISTRICT_TOWNS 3
#define MIN_GUESS_SCORE (2 * HONBU_FIT_CHARACTER)

/* Where a street address of Kyoto turns from the crossing. */
#define TURNS                                                                                      \
  "上ケル 下ケル 上ル 下ル 東入ル 西入ル 南入ル 北入ル 東入リ 西入リ 東入 西入 南入 北入"

typedef struct
{
  HonbuStore *store;
  const HonbuSpelling *typed;
  const char *within;
  GHashTable *by_path;
  GPtrArray *readings;
  int best_town;
} Reader;

/* What has been read so far. */
typedef struct
{
  const char *scope;
  gsize at;
  int score;
  gboolean anchored;
  gboolean in_city;
  gboolean strict;      /* something was passed over, so the name must end plainly */
  gboolean second_city; /* another municipality came before this one */
  gboolean guessing;    /* a municipality that is not known was passed over */
} Step;

static void
free_reading (gpointer data)
{
  g_free (((HonbuReading *) data)->path);
  g_free (data);
}

/* Takes the path. */
static void
add_reading (Reader *self, HonbuReading reading)
{
  HonbuReading *known = g_hash_table_lookup (self->by_path, reading.path);

  if (self->within != NULL && g_str_has_prefix (reading.path, self->within))
    reading.score += WITHIN;
  if (reading.level >= HONBU_LEVEL_TOWN && !reading.guessed)
    self->best_town = MAX (self->best_town, reading.score);

  if (known == NULL)
    {
      g_ptr_array_add (self->readings, g_memdup2 (&reading, sizeof reading));
      g_hash_table_insert (self->by_path, reading.path,
                           self->readings->pdata[self->readings->len - 1]);
      return;
    }

  g_free (reading.path);
  reading.path = known->path;
  if (reading.score > known->score)
    *known = reading;
}

/* The entries at or below a scope whose names may fit the text. */
static GPtrArray *
find_by_keys (Reader *self, HonbuPlaceLevel level, const Step *step)
{
  GPtrArray *entries = g_ptr_array_new_with_free_func (g_free);
  g_autofree char *key = honbu_fit_skeleton (self->typed->text + step->at);
  HonbuPlaceQuery query = { HONBU_PLACE_ADDRESS, level, .key = key, .scope = step->scope,
                            .deeper_scopes = TRUE };

  for (; *key != '\0'; *g_utf8_prev_char (key + strlen (key)) = '\0')
    g_ptr_array_extend_and_steal (entries, honbu_store_find_places (self->store, &query));
  return entries;
}

static GPtrArray *
find_all (Reader *self, HonbuPlaceLevel level, const char *scope)
{
  return honbu_store_find_places (
      self->store,
      &(HonbuPlaceQuery){ HONBU_PLACE_ADDRESS, level, .scope = scope, .deeper_scopes = TRUE });
}

/* The offset past the first of @marks within a few characters of @at, or else @at. */
static gsize
skip_past (const Reader *self, gsize at, const char *marks)
{
  const char *p = self->typed->text + at;

  for (guint i = 0; i < MAX_SKIPPED_CHARS && *p != '\0'; i++)
    {
      p = g_utf8_next_char (p);

      gsize length = honbu_text_skip_word (p, marks);

      if (length > 0)
        return (gsize) (p - self->typed->text) + length;
    }
  return at;
}

/* Whether the town that fits is only the start of one that is not known. */
static gboolean
is_false_start (Reader *self, const Step *step, const HonbuFit *fit, const char *path)
{
  gsize end = fit->end;
  gsize next = (gsize) (g_utf8_next_char (self->typed->text + end) - self->typed->text);

  /* One character before a lot's number is a hamlet's, even if the table lacks it. */
  gboolean before_lot = step->in_city && honbu_spelling_has_number (self->typed, next);
  gboolean slight = fit->clipped || fit->stem || (fit->score <= HONBU_FIT_CHARACTER && !before_lot);

  if (!(step->anchored && step->in_city) && skip_past (self, step->at, "市 郡 県") > end)
    return TRUE;
  if (!step->in_city)
    return slight || step->strict || skip_past (self, step->at, "区 村") > end
           || honbu_text_starts_among (self->typed->text + end, "市区町村郡");
  if (!slight && !step->strict && skip_past (self, end, "丁目") == end)
    return FALSE;

  g_autoptr (HonbuPlace) detail = honbu_address_read_detail (self->store, self->typed, path, &end);

  return detail == NULL;
}

/* Whether what the text has in place of the name's last character makes it another name: 東2線 is
 * not 東町, nor 中条甲 中条丁. */
static gboolean
has_other_ending (const Reader *self, const char *name, const HonbuFit *fit)
{
  const char *next = self->typed->text + fit->end;
  gsize digits = honbu_text_count_digits (next);

  return fit->clipped
         && ((digits > 0 && honbu_text_starts_among (next + digits, "線条"))
             || (g_str_has_suffix (name, "丁")
                 && honbu_text_starts_among (next, "甲乙丙戊己庚辛")));
}

static void
try_town (Reader *self,
          const Step *step,
          const HonbuPlaceEntry *entry,
          const char *name,
          gboolean forgiving)
{
  HonbuFit fit;

  if (!honbu_fit (name, HONBU_LEVEL_TOWN, self->typed, step->at, forgiving, &fit)
      || step->score + fit.score + WITHIN < self->best_town - HONBU_READING_MARGIN
      || has_other_ending (self, name, &fit) || (fit.mistyped && fit.score < MIN_GUESS_SCORE)
      || (!step->in_city && fit.clipped && fit.score < HONBU_FIT_CHARACTER))
    return;

  gsize length = fit.stem ? honbu_fit_measure_stem (entry->spelling) : strlen (entry->spelling);
  g_autofree char *path = g_strdup_printf ("%s%.*s/", entry->scope, (int) length, entry->spelling);
  gboolean plain = fit.numbered || honbu_fit_ends_name (self->typed, fit.end);

  if (plain || !is_false_start (self, step, &fit, path))
    add_reading (self, (HonbuReading){ g_steal_pointer (&path), HONBU_LEVEL_TOWN, step->at, fit.end,
                                       step->score + fit.score, entry->position, step->anchored,
                                       .doubtful = !plain && !step->in_city,
                                       .guessed = fit.mistyped || step->guessing });
}

/* Only names that reach past @min_end count. */
static void
read_towns_past (Reader *self, const Step *step, gsize min_end)
{
  g_autoptr (GPtrArray) entries = find_by_keys (self, HONBU_LEVEL_TOWN, step);

  for (guint i = 0; i < entries->len; i++)
    {
      const HonbuPlaceEntry *entry = entries->pdata[i];
      HonbuFit fit;

      if (min_end <= step->at
          || (honbu_fit (entry->spelling, HONBU_LEVEL_TOWN, self->typed, step->at, FALSE, &fit)
              && fit.end >= min_end))
        try_town (self, step, entry, entry->spelling, FALSE);
    }
}

/* Whether a lot's number starts here, and not the number of 四条 or 二丁目. */
static gboolean
is_at_lot (const Reader *self, gsize at)
{
  const char *text = self->typed->text + at;

  return honbu_spelling_has_number (self->typed, at)
         && honbu_text_skip_word (text + honbu_text_count_digits (text), "条 丁目 筋 番町 本松 軒")
                == 0;
}

/* In "釜座通下立売下る東裏辻町" the town comes last, and the streets may be named after others. */
static void
read_kyoto_towns (Reader *self, const Step *step)
{
  const char *text = self->typed->text;
  gsize street_end = 0;
  gsize turn_end = 0;
  gsize lot = step->at;

  for (; text[lot] != '\0' && !is_at_lot (self, lot);
       lot = (gsize) (g_utf8_next_char (text + lot) - text))
    if (honbu_text_skip_word (text + lot, TURNS) > 0)
      turn_end = lot + honbu_text_skip_word (text + lot, TURNS);
    else if (street_end == 0 && g_str_has_prefix (text + lot, "通"))
      street_end = lot + strlen ("通");

  read_towns_past (self, step, MAX (turn_end, street_end));

  Step next = *step;

  if (turn_end > 0)
    {
      next.at = turn_end;
      read_towns_past (self, &next, 0);

      /* 三丁目東側垣ケ内町. What is passed over counts, as there are towns named 三町目. */
      for (gsize end = 0;
           (end = skip_past (self, next.at, "丁目 筋目 側 角")) > next.at && end <= lot;)
        {
          next.score += (int) g_utf8_strlen (text + next.at, (gssize) (end - next.at))
                            * HONBU_FIT_CHARACTER
                        + PART_MISSING;
          next.at = end;
          read_towns_past (self, &next, 0);
        }
      return;
    }

  next.strict = TRUE;
  for (next.at = street_end;
       street_end > 0 && next.at < lot && next.at < street_end + 12 * strlen ("通");
       next.at = (gsize) (g_utf8_next_char (text + next.at) - text))
    read_towns_past (self, &next, lot);
}

/* Adds @name in each municipality where enough towns begin with it, and says whether any has. */
static gboolean
try_district (Reader *self, const Step *step, const char *name, gsize end, int score)
{
  g_autoptr (GPtrArray) towns = honbu_address_list_district (self->store, step->scope, name);
  g_autoptr (GHashTable) counts = g_hash_table_new (g_str_hash, g_str_equal);
  gboolean found = FALSE;

  for (guint i = 0; i < towns->len; i++)
    {
      const HonbuPlaceEntry *town = towns->pdata[i];
      guint count = GPOINTER_TO_UINT (g_hash_table_lookup (counts, town->scope)) + 1;

      g_hash_table_insert (counts, (gpointer) town->scope, GUINT_TO_POINTER (count));
      if (count != MIN_DISTRICT_TOWNS)
        continue;
      add_reading (self, (HonbuReading){ g_strconcat (town->scope, name, "/", NULL),
                                         HONBU_LEVEL_TOWN, step->at, end, step->score + score,
                                         town->position, step->anchored });
      found = TRUE;
    }
  return found;
}

/* 輪島市門前町, with nothing after it, is all the towns that begin so. */
static void
read_districts (Reader *self, const Step *step)
{
  const char *start = self->typed->text + step->at;
  const char *end = start;

  while (*end != '\0' && honbu_text_skip_word (end, "地内 地区 地域 付近 周辺 一帯 全域") == 0)
    end = g_utf8_next_char (end);

  g_autofree char *name = g_strndup (start, (gsize) (end - start));
  g_autofree char *in_full = g_strconcat (name, "町", NULL);
  gsize offset = (gsize) (end - self->typed->text);
  int score = (int) g_utf8_strlen (name, -1) * HONBU_FIT_CHARACTER;

  if (!try_district (self, step, in_full, offset, score + 3 * PART_MISSING))
    try_district (self, step, name, offset, score + PART_MISSING);
}

static void
read_towns (Reader *self, const Step *step)
{
  read_districts (self, step);
  if (g_str_has_prefix (step->scope, "京都府/京都市/"))
    read_kyoto_towns (self, step);
  else
    read_towns_past (self, step, 0);
}

static void read_cities (Reader *self, const Step *step);

/* Joined columns give "七尾市七尾市山王町" and "七尾市石川県七尾市山王町". */
static gsize
skip_repeat (const Reader *self, gsize end, const char *city)
{
  const char *text = self->typed->text + end;
  gsize length = 0;
  const HonbuPrefecture *prefecture = honbu_prefecture_read (text, &length);

  if (prefecture == NULL || length < strlen (prefecture->spelling))
    length = 0;

  gsize county_end = skip_past (self, end + length, "郡");

  if (g_str_has_prefix (self->typed->text + county_end, city))
    return county_end + strlen (city);
  return end + length;
}

/* A city leads on to its wards or to a neighbour, and those lead no further. */
/* NOLINTBEGIN(misc-no-recursion) */
static void
try_city (Reader *self, const Step *step, const HonbuPlaceEntry *entry)
{
  HonbuFit fit;

  if (!honbu_fit (entry->spelling, HONBU_LEVEL_CITY, self->typed, step->at, FALSE, &fit)
      || (fit.clipped && (fit.score <= HONBU_FIT_CHARACTER || step->second_city)))
    return;

  g_autofree char *path = honbu_address_entry_get_path (entry);
  Step next = {
    path, fit.end, step->score + fit.score, TRUE, TRUE, fit.clipped, step->second_city
  };
  gboolean before_lot = g_str_has_suffix (entry->spelling, "町")
                        && honbu_spelling_has_number (self->typed, fit.end);

  /* 輪島市・珠洲市 is not Suzu. */
  if (step->second_city && self->typed->text[fit.end] == '\0')
    return;
  if (!fit.clipped || self->typed->text[fit.end] == '\0'
      || honbu_spelling_has_gap (self->typed, fit.end))
    add_reading (self, (HonbuReading){ g_strdup (path), HONBU_LEVEL_CITY, step->at, fit.end,
                                       next.score + (before_lot ? BEFORE_LOT : COARSER),
                                       entry->position, TRUE, .doubtful = fit.clipped });
  if (!step->in_city && g_str_has_suffix (entry->spelling, "市"))
    read_cities (self, &next);
  read_towns (self, &next);

  next.at = skip_repeat (self, fit.end, entry->spelling);
  if (next.at > fit.end)
    read_towns (self, &next);

  /* A file that puts its own city before every address does so for a site next door too. */
  if (!step->second_city && !fit.clipped && skip_past (self, fit.end, "市") > fit.end)
    {
      g_autofree char *prefecture = g_strndup (path, strcspn (path, "/") + 1);

      read_cities (self, &(Step){ prefecture, fit.end, next.score + PART_MISSING, TRUE,
                                  .second_city = TRUE });
    }
}

static void
read_cities (Reader *self, const Step *step)
{
  gboolean garbled = *step->scope != '\0'
                     && strstr (self->typed->text, HONBU_SPELLING_LOST) != NULL;
  g_autoptr (GPtrArray) entries = garbled ? find_all (self, HONBU_LEVEL_CITY, step->scope)
                                          : find_by_keys (self, HONBU_LEVEL_CITY, step);

  honbu_address_keep_best (entries);
  for (guint i = 0; i < entries->len; i++)
    try_city (self, step, entries->pdata[i]);
}
/* NOLINTEND(misc-no-recursion) */

/* A former municipality lives on in its towns' names, so these are tried after a county too. */
static void
read_below_prefecture (Reader *self, const Step *step)
{
  Step past_county = *step;

  read_cities (self, step);
  read_towns (self, step);

  past_county.at = skip_past (self, step->at, "郡 支庁 振興局");
  if (past_county.at == step->at)
    past_county.at += honbu_text_skip_word (self->typed->text + step->at, "3宅島 8丈島");
  past_county.score += HONBU_FIT_CHARACTER;
  if (past_county.at > step->at)
    {
      /* 飽海郡八幡町 was a municipality, and is no town of that name elsewhere. */
      read_cities (self, &past_county);
      read_districts (self, &past_county);
      read_towns_past (self, &past_county, skip_past (self, past_county.at, "町 村") + 1);
    }
}

/* Returns whether the text has the prefecture's name in full. */
static gboolean
read_prefecture (Reader *self, gsize start)
{
  gsize length = 0;
  const HonbuPrefecture *prefecture = honbu_prefecture_read (self->typed->text + start, &length);

  if (prefecture == NULL)
    return FALSE;

  gboolean in_full = length == strlen (prefecture->spelling);
  Step step = { prefecture->path, start + length,
                (int) g_utf8_strlen (prefecture->spelling, (gssize) length) * HONBU_FIT_CHARACTER,
                TRUE };

  if (in_full && g_str_has_prefix (self->typed->text + step.at, prefecture->spelling))
    step.at += length;
  if (in_full || self->typed->text[step.at] == '\0')
    add_reading (self, (HonbuReading){ g_strdup (prefecture->path), HONBU_LEVEL_PREFECTURE, start,
                                       step.at, step.score + 2 * COARSER, .anchored = TRUE });
  if (in_full)
    read_below_prefecture (self, &step);
  else
    read_cities (self, &step);

  gsize particle = honbu_text_skip_word (self->typed->text + step.at, "内ノ ノ");

  step.at += particle;
  if (particle > 0)
    read_cities (self, &step);
  return in_full;
}

/* 走出 for 門前町走出, a character that was lost, or one that is wrong. */
static void
scan_towns (Reader *self, const Step *step)
{
  g_autoptr (GPtrArray) entries = find_all (self, HONBU_LEVEL_TOWN, step->scope);

  for (guint i = 0; i < entries->len; i++)
    {
      const HonbuPlaceEntry *entry = entries->pdata[i];

      try_town (self, step, entry, entry->spelling, TRUE);
      for (const char *p = entry->spelling; *p != '\0'; p = g_utf8_next_char (p))
        if (p > entry->spelling && honbu_text_starts_among (p, "町村区島")
            && honbu_fit_measure_stem (entry->spelling)
                   > (gsize) (g_utf8_next_char (p) - entry->spelling))
          try_town (self, step, entry, g_utf8_next_char (p), FALSE);
    }
}

/* A hamlet's name alone is how many places are known. */
static void
read_hamlets (Reader *self, const Step *step)
{
  g_autoptr (GPtrArray) entries = find_by_keys (self, HONBU_LEVEL_HAMLET, step);

  for (guint i = 0; i < entries->len; i++)
    {
      const HonbuPlaceEntry *entry = entries->pdata[i];
      HonbuFit fit;

      if (!g_ascii_isdigit (*entry->spelling)
          && honbu_fit (entry->spelling, HONBU_LEVEL_HAMLET, self->typed, step->at, FALSE, &fit)
          && fit.score >= MIN_GUESS_SCORE && !fit.stem
          && honbu_fit_ends_name (self->typed, fit.end))
        add_reading (self, (HonbuReading){ honbu_address_entry_get_path (entry), HONBU_LEVEL_HAMLET,
                                           step->at, fit.end, step->score + fit.score,
                                           entry->position, step->anchored });
    }
}

/* For a municipality in which no town fits as it stands. */
static void
read_loosely (Reader *self, Step step)
{
  gsize start = step.at;

  step.strict = TRUE;
  step.score += PART_MISSING;
  if (self->typed->text[start] == '\0')
    return;

  step.at = start + honbu_text_skip_word (self->typed->text + start, "内ノ ノ");
  if (step.at > start)
    read_towns (self, &step);

  /* A ward or a municipality that is no more. */
  step.at = skip_past (self, start, "区 町 村");
  if (step.at > start)
    read_towns (self, &step);

  step.at = start;
  if (self->best_town == 0)
    scan_towns (self, &step);
  if (self->best_town == 0)
    read_hamlets (self, &step);
}

static void
read_best_cities_loosely (Reader *self)
{
  guint count = self->readings->len;
  int best = 0;

  for (guint i = 0; i < count; i++)
    best = MAX (best, ((HonbuReading *) self->readings->pdata[i])->score);
  if (self->best_town >= best)
    return;

  self->best_town = 0;
  for (guint i = 0; i < count; i++)
    {
      const HonbuReading *city = self->readings->pdata[i];

      if (city->level == HONBU_LEVEL_CITY && city->score == best && !city->doubtful)
        read_loosely (self, (Step){ city->path, city->end, city->score, TRUE, TRUE });
    }
}

/* Older people, and older files, still say 珠洲郡内浦町松波. */
static void
guess_past_former_city (Reader *self, gsize start)
{
  Step step = { "", start, .strict = TRUE, .guessing = TRUE };

  for (guint i = 0; i < self->readings->len; i++)
    {
      const HonbuReading *reading = self->readings->pdata[i];

      if (reading->level > HONBU_LEVEL_PREFECTURE)
        return;
      step.scope = reading->path;
      step.at = reading->end;
    }

  gsize county_end = skip_past (self, step.at, "郡");

  step.at = skip_past (self, county_end, "市 町 村");
  if (step.at > county_end)
    read_towns_past (self, &step, 0);
}

GPtrArray *
honbu_address_read (HonbuStore *store,
                    const HonbuSpelling *typed,
                    const char *within_or_null,
                    HonbuPlaceLevel within_level)
{
  g_autoptr (GHashTable) by_path = g_hash_table_new (g_str_hash, g_str_equal);
  Reader self = { store, typed, within_or_null, by_path,
                  g_ptr_array_new_with_free_func (free_reading) };
  gsize start = honbu_text_skip_word (typed->text, "住所 所在地");
  gsize country = honbu_text_skip_word (typed->text + start, "日本国 日本");

  if (!read_prefecture (&self, start) && !(country > 0 && read_prefecture (&self, start + country)))
    {
      /* First, so that of two equal readings the one that knows its municipality stays. */
      if (within_or_null != NULL && within_level == HONBU_LEVEL_CITY)
        read_towns (&self, &(Step){ within_or_null, start, .in_city = TRUE });
      read_below_prefecture (&self, &(Step){ "", start });
    }
  read_best_cities_loosely (&self);
  guess_past_former_city (&self, start);
  return self.readings;
}
