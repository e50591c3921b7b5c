/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-address-detail.h"

#include "place/honbu-fit.h"

#define MAX_BLOCK_BYTES 60

/* One town may have both い and イ, which are spelled alike. */
static gboolean
has_same_letter (const HonbuPlace *place, const HonbuSpelling *typed, gsize offset)
{
  const char *name = place->detail != NULL ? place->detail : "";
  const char *source = honbu_spelling_get_source (typed, offset);

  name += honbu_text_skip_word (name, "字");
  while (honbu_text_starts_among (source, " -字"))
    source = g_utf8_next_char (source);

  GUnicodeScript script = g_unichar_get_script (g_utf8_get_char (name));

  if (script != G_UNICODE_SCRIPT_HIRAGANA && script != G_UNICODE_SCRIPT_KATAKANA)
    return TRUE;
  return g_utf8_get_char (name) == g_utf8_get_char (source);
}

/* The first of @entries that is placed and written as it was typed, newest first. */
static HonbuPlace *
pick (HonbuStore *store, const GPtrArray *entries, const HonbuSpelling *typed, gsize offset)
{
  for (guint i = entries->len; i-- > 0;)
    {
      const HonbuPlaceEntry *entry = entries->pdata[i];
      g_autoptr (HonbuPlace) place = entry->rank != HONBU_RANK_UNPLACED
                                         ? honbu_store_read_place (store, entry->id)
                                         : NULL;

      if (place != NULL && has_same_letter (place, typed, offset))
        return g_steal_pointer (&place);
    }
  return NULL;
}

/* A block is named by its number, after that of its hamlet if it has one. */
static HonbuPlace *
read_block (HonbuStore *store, const HonbuSpelling *typed, const char *path, gsize *offset)
{
  const char *text = typed->text + *offset;

  for (gsize length = strnlen (text, MAX_BLOCK_BYTES); length > 0; length--)
    {
      if (!g_ascii_isdigit (text[length - 1]) || g_ascii_isdigit (text[length])
          || honbu_text_skip_word (text + length, "丁目 部") > 0)
        continue;

      gsize start = length;

      while (start > 0 && g_ascii_isdigit (text[start - 1]))
        start--;
      if (!honbu_spelling_has_number (typed, *offset + start))
        continue;

      g_autofree char *key = g_strndup (text, length);
      g_autoptr (GPtrArray) entries = honbu_store_find_places (
          store,
          &(HonbuPlaceQuery){ HONBU_PLACE_ADDRESS, HONBU_LEVEL_POINT, .key = key, .scope = path });
      HonbuPlace *block = pick (store, entries, typed, *offset);

      if (block != NULL)
        {
          *offset += length + honbu_text_skip_word (text + length, "番地 番");
          return block;
        }
    }
  return NULL;
}

static gboolean
fits_hamlet (const char *name, const HonbuSpelling *typed, gsize offset, HonbuFit *fit)
{
  if (!honbu_fit (name, HONBU_LEVEL_HAMLET, typed, offset, FALSE, fit) || fit->stem)
    return FALSE;

  gsize mark = honbu_text_skip_word (typed->text + fit->end, "ノ部 部");
  gboolean is_number = name[honbu_text_count_digits (name)] == '\0';

  fit->end += mark;
  if (mark > 0)
    return TRUE;

  /* 7-112 is a lot in the hamlet 七, but 7番地 is a lot. */
  if (is_number)
    return typed->text[fit->end] == '-';
  return (fit->score > HONBU_FIT_CHARACTER && !fit->clipped)
         || honbu_fit_ends_name (typed, fit->end);
}

static HonbuPlace *
read_hamlet (HonbuStore *store, const HonbuSpelling *typed, const char *path, gsize *offset)
{
  g_autoptr (GPtrArray) entries = honbu_store_find_places (
      store, &(HonbuPlaceQuery){ HONBU_PLACE_ADDRESS, HONBU_LEVEL_HAMLET, .scope = path });
  g_autoptr (GPtrArray) best = g_ptr_array_new ();
  HonbuFit best_fit = { .score = HONBU_FIT_CHARACTER };

  for (guint i = 0; i < entries->len; i++)
    {
      HonbuPlaceEntry *entry = entries->pdata[i];
      HonbuFit fit;

      if (!fits_hamlet (entry->spelling, typed, *offset, &fit) || fit.score < best_fit.score)
        continue;
      if (fit.score > best_fit.score)
        g_ptr_array_set_size (best, 0);
      g_ptr_array_add (best, entry);
      best_fit = fit;
    }

  HonbuPlace *hamlet = pick (store, best, typed, *offset);

  if (hamlet != NULL)
    *offset = best_fit.end;
  return hamlet;
}

HonbuPlace *
honbu_address_read_detail (HonbuStore *store,
                           const HonbuSpelling *typed,
                           const char *path,
                           gsize *offset)
{
  gsize at = *offset + (typed->text[*offset] == '-' ? 1 : 0);

  if (typed->text[at] == '\0')
    return NULL;

  HonbuPlace *place = read_block (store, typed, path, &at);

  if (place == NULL)
    place = read_hamlet (store, typed, path, &at);
  if (place != NULL)
    *offset = at;
  return place;
}
