/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-feed-entries.h"

#include <glib/gi18n.h>
#include <string.h>

#include "bulletins/honbu-intake.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "store/honbu-feeds.h"
#include "sync/honbu-download.h"

#define JMA_HOST "www.data.jma.go.jp"
#define BATCH 20
#define MAX_FAILURES 10
/* So many with no answer, and the rest wait for the next round. */
#define MAX_SILENCES 2

/* A file is named for its time, its kind and its office, whose code begins with its prefecture's.
 * Warnings and forecasts are for that prefecture alone, unless they are regional (VPC) or national
 * (010000). A river's forecast may well come from next door. */
#define LOCAL_NAME "_(?:VP(?!C)[A-Z]{2}|VXWW|VGSK)[0-9]{2}_(?!010000)([0-9]{2})[0-9]{4}\\.xml$"
/* All Japan's warnings in one, every ten minutes. */
#define SUMMARY_KIND "_VPWS50_"

typedef struct
{
  const HonbuAtomEntry *entry;
  char *text;
  HonbuTelegram *telegram; /* NULL if it could not be had */
} Fetch;

static void
fetch_clear (gpointer data)
{
  Fetch *fetch = data;

  g_free (fetch->text);
  g_clear_pointer (&fetch->telegram, honbu_telegram_unref);
}

static gboolean
is_for_home (const HonbuHome *home, const GRegex *local_name, const char *url)
{
  g_autoptr (GMatchInfo) match = NULL;
  g_autofree char *prefecture = g_regex_match (local_name, url, 0, &match)
                                    ? g_match_info_fetch (match, 1)
                                    : NULL;

  return strstr (url, SUMMARY_KIND) == NULL
         && (prefecture == NULL
             || honbu_home_meets_prefecture (home,
                                             (guint) g_ascii_strtoull (prefecture, NULL, 10)));
}

/* A feed must not be able to send a console to any address that it likes. */
static gboolean
may_follow (const char *feed_url, const char *url)
{
  g_autoptr (GUri) feed = honbu_download_parse_url (feed_url);
  g_autoptr (GUri) uri = honbu_download_parse_url (url);

  return uri != NULL
         && (g_str_equal (g_uri_get_host (uri), JMA_HOST)
             || (g_ascii_strcasecmp (g_uri_get_host (uri), g_uri_get_host (feed)) == 0
                 && g_uri_get_port (uri) == g_uri_get_port (feed)));
}

static gboolean
download (Fetch *fetch, const char *feed_url, GCancellable *cancellable, GError **error)
{
  if (!may_follow (feed_url, fetch->entry->url))
    return honbu_fail (error, HONBU_ERROR_INVALID, _("It is not on the feed’s own server"));

  g_autoptr (GBytes) body = honbu_download (fetch->entry->url, cancellable, error);
  g_autofree char *text = body != NULL ? honbu_text_decode (body, error) : NULL;

  if (text != NULL && !honbu_telegram_detect (g_strchug (text)))
    return honbu_fail (error, HONBU_ERROR_INVALID, _("It is not a telegram of the JMA"));
  fetch->telegram = text != NULL ? honbu_telegram_parse (text, error) : NULL;
  fetch->text = g_steal_pointer (&text);
  return fetch->telegram != NULL;
}

/* A telegram and the note that it was fetched are committed together. */
static gboolean
keep (HonbuStore *store, const GArray *fetches, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuIntake) intake = honbu_intake_new (store);

  for (guint i = 0; txn != NULL && i < fetches->len; i++)
    {
      const Fetch *fetch = &g_array_index (fetches, Fetch, i);
      g_autofree char *name = g_path_get_basename (fetch->entry->url);

      if (!honbu_store_note_fetch (store, fetch->entry->url, fetch->telegram != NULL, error)
          || (fetch->telegram != NULL
              && !honbu_intake_add (intake, fetch->telegram, fetch->text, name, FALSE, error)))
        return FALSE;
    }
  return txn != NULL && honbu_intake_finish (intake, NULL, NULL, error)
         && honbu_txn_commit (txn, error);
}

/* Oldest first. */
static GPtrArray *
list_wanted (const HonbuFeedRound *round, const HonbuAtom *atom, HonbuTime since)
{
  g_autoptr (GRegex) local_name = g_regex_new (LOCAL_NAME, 0, 0, NULL);
  g_autoptr (GHashTable) listed = g_hash_table_new (g_str_hash, g_str_equal);
  GPtrArray *wanted = g_ptr_array_new ();

  for (guint i = 0; i < atom->entries->len; i++)
    {
      HonbuAtomEntry *entry = &g_array_index (atom->entries, HonbuAtomEntry, i);

      if (entry->updated >= since && is_for_home (round->home, local_name, entry->url)
          && g_hash_table_add (listed, entry->url)
          && !honbu_store_is_fetched (round->store, entry->url, MAX_FAILURES))
        g_ptr_array_add (wanted, entry);
    }
  return wanted;
}

void
honbu_feed_round_complain (HonbuFeedRound *round, GError *trouble)
{
  if (round->trouble == NULL)
    round->trouble = trouble;
  else
    g_clear_error (&trouble);
}

gboolean
honbu_feed_take_entries (HonbuFeedRound *round,
                         const char *url,
                         const HonbuAtom *atom,
                         HonbuTime since,
                         guint *allowance,
                         HonbuTime *owed,
                         GError **error)
{
  g_autoptr (GPtrArray) wanted = list_wanted (round, atom, since);
  g_autoptr (GArray) batch = g_array_new (FALSE, FALSE, sizeof (Fetch));
  guint limit = allowance != NULL ? MIN (*allowance, wanted->len) : wanted->len;
  guint n_silences = 0;
  guint n_tried = 0;

  g_array_set_clear_func (batch, fetch_clear);
  for (; n_tried < limit && n_silences < MAX_SILENCES; n_tried++)
    {
      Fetch fetch = { wanted->pdata[allowance != NULL ? n_tried : wanted->len - 1 - n_tried] };
      GError *trouble = NULL;

      if (download (&fetch, url, round->cancellable, &trouble))
        round->counts.fetched++;
      else
        round->counts.failed++;
      n_silences += g_error_matches (trouble, HONBU_ERROR, HONBU_ERROR_UNREACHABLE) ? 1 : 0;
      g_prefix_error (&trouble, "%s: ", fetch.entry->url);
      honbu_feed_round_complain (round, trouble);

      g_array_append_val (batch, fetch);
      if (g_cancellable_set_error_if_cancelled (round->cancellable, error)
          || (batch->len == BATCH && !keep (round->store, batch, error)))
        return FALSE;
      g_array_set_size (batch, batch->len % BATCH);
    }
  if (batch->len > 0 && !keep (round->store, batch, error))
    return FALSE;

  g_autoptr (GPtrArray) left = list_wanted (round, atom, since);

  *owed = left->len > 0 ? MAX (((HonbuAtomEntry *) left->pdata[0])->updated, 1) : 0;
  round->counts.waiting += wanted->len - n_tried;
  if (allowance != NULL)
    *allowance -= n_tried;
  return TRUE;
}
