/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-feed.h"

#include <glib/gi18n.h>
#include <string.h>

#include "model/honbu-error.h"
#include "store/honbu-feeds.h"
#include "sync/honbu-atom.h"
#include "sync/honbu-download.h"
#include "sync/honbu-feed-entries.h"

/* Each feed lists its last minutes. It has a long twin that lists a week, and is written hourly.
 * The twin's state holds the gap to be filled: from `behind` to `updated`. */
#define LONG_SUFFIX "_l.xml"
#define FIRST_REACH HONBU_TIME_DAY
/* An entry can be listed some time after the one that it bears. */
#define SLACK (10 * HONBU_TIME_MINUTE)
#define BACKLOG_PER_ROUND 200
#define UNHEARD_AFTER (3 * HONBU_TIME_MINUTE)
#define STALE_AFTER HONBU_TIME_HOUR

/* The most urgent first. */
static GStrv
list_feeds (const char *address)
{
  static const char *const names[] = { "eqvol.xml", "extra.xml", "other.xml", "regular.xml" };
  GStrv urls = g_new0 (char *, G_N_ELEMENTS (names) + 1);

  if (g_str_has_suffix (address, ".xml"))
    urls[0] = g_strdup (address);
  else
    for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
      urls[i] = g_strconcat (address, g_str_has_suffix (address, "/") ? "" : "/", names[i], NULL);
  return urls;
}

static char *
get_twin (const char *url)
{
  return g_strdup_printf ("%.*s" LONG_SUFFIX, (int) (strlen (url) - strlen (".xml")), url);
}

/* @atom stays NULL if the feed is as it was. */
static gboolean
read_feed (const char *url,
           HonbuFeedState *state,
           HonbuAtom **atom,
           GCancellable *cancellable,
           GError **error)
{
  g_autoptr (GBytes) body = NULL;

  if (!honbu_download_if_changed (url, &state->etag, &state->modified, &body, cancellable, error))
    return FALSE;
  state->heard = honbu_time_now ();
  *atom = body != NULL ? honbu_atom_parse (body, url, error) : NULL;
  return body == NULL || *atom != NULL;
}

static gboolean
note_gap (HonbuStore *store, const char *url, HonbuTime from, HonbuTime to, GError **error)
{
  g_autofree char *twin = get_twin (url);
  g_auto (HonbuFeedState) gap = { 0 };

  if (!honbu_store_get_feed (store, twin, &gap, error))
    return FALSE;
  honbu_feed_state_clear (&gap);
  gap.behind = MAX (gap.behind > 0 ? MIN (gap.behind, from) : from, 1);
  gap.updated = MAX (gap.updated, to);
  return honbu_store_set_feed (store, twin, &gap, error);
}

static gboolean
poll_latest (HonbuFeedRound *round, const char *url, GError **error)
{
  g_auto (HonbuFeedState) state = { 0 };
  g_autoptr (HonbuAtom) atom = NULL;
  HonbuTime owed = 0;

  if (!honbu_store_get_feed (round->store, url, &state, error)
      || !read_feed (url, &state, &atom, round->cancellable, error))
    return FALSE;
  if (atom == NULL)
    return honbu_store_set_feed (round->store, url, &state, error);

  HonbuTime oldest = atom->entries->len > 0
                         ? g_array_index (atom->entries, HonbuAtomEntry, 0).updated
                         : atom->updated;
  /* Its own `behind` is the time of the oldest entry that could not be fetched. */
  HonbuTime reached = state.behind > 0 ? state.behind : state.updated;

  if (oldest > reached
      && !note_gap (round->store, url, reached > 0 ? reached - SLACK : atom->updated - FIRST_REACH,
                    oldest, error))
    return FALSE;
  if (!honbu_feed_take_entries (round, url, atom, 0, NULL, &owed, error))
    return FALSE;

  if (owed > 0)
    honbu_feed_state_clear (&state);
  state.behind = owed;
  state.updated = atom->updated;
  return honbu_store_set_feed (round->store, url, &state, error);
}

static gboolean
catch_up (HonbuFeedRound *round, const char *url, guint *allowance, GError **error)
{
  g_autofree char *twin = get_twin (url);
  g_auto (HonbuFeedState) gap = { 0 };
  g_autoptr (HonbuAtom) atom = NULL;
  g_autoptr (GError) cause = NULL;
  HonbuTime owed = 0;

  if (!honbu_store_get_feed (round->store, twin, &gap, error))
    return FALSE;
  if (gap.behind == 0)
    return TRUE;
  if (!read_feed (twin, &gap, &atom, round->cancellable, &cause)
      && !g_error_matches (cause, HONBU_ERROR, HONBU_ERROR_NOT_FOUND))
    {
      g_propagate_error (error, g_steal_pointer (&cause));
      return FALSE;
    }
  if (atom != NULL
      && !honbu_feed_take_entries (round, twin, atom, gap.behind, allowance, &owed, error))
    return FALSE;

  if (owed > 0)
    honbu_feed_state_clear (&gap);
  else if (cause != NULL || (atom != NULL && atom->updated >= gap.updated))
    gap.behind = 0;
  return honbu_store_set_feed (round->store, twin, &gap, error);
}

gboolean
honbu_feed_check_address (const char *address, GError **error)
{
  g_autoptr (GUri) uri = honbu_download_parse_url (address);

  return uri != NULL
         || honbu_fail (error, HONBU_ERROR_INVALID,
                        _("“%s” does not lead to an http or https address"), address);
}

gboolean
honbu_feed_poll (HonbuStore *store,
                 const char *address,
                 HonbuFeedCounts *counts,
                 GCancellable *cancellable,
                 GError **error)
{
  g_autoptr (HonbuHome) home = honbu_home_load (store);
  g_auto (GStrv) urls = list_feeds (address);
  HonbuFeedRound round = { store, home, cancellable };
  guint allowance = BACKLOG_PER_ROUND;
  guint answered = 0;

  for (guint i = 0; urls[i] != NULL; i++)
    {
      GError *trouble = NULL;

      answered |= poll_latest (&round, urls[i], &trouble) ? 1U << i : 0;
      honbu_feed_round_complain (&round, trouble);
    }
  for (guint i = 0; urls[i] != NULL; i++)
    {
      GError *trouble = NULL;

      if (answered & 1U << i && !catch_up (&round, urls[i], &allowance, &trouble))
        honbu_feed_round_complain (&round, trouble);
    }

  *counts = round.counts;
  if (round.trouble == NULL)
    return TRUE;
  g_propagate_error (error, round.trouble);
  return FALSE;
}

HonbuFeedHealth
honbu_feed_get_health (HonbuStore *store, const char *address)
{
  g_auto (GStrv) urls = list_feeds (address);
  HonbuFeedHealth health = { .heard = HONBU_TIME_LAST };

  for (GStrv url = urls; *url != NULL; url++)
    {
      g_autofree char *twin = get_twin (*url);
      g_auto (HonbuFeedState) state = { 0 };
      g_auto (HonbuFeedState) gap = { 0 };

      honbu_store_get_feed (store, *url, &state, NULL);
      honbu_store_get_feed (store, twin, &gap, NULL);
      health.heard = MIN (health.heard, state.heard);
      health.updated = MAX (health.updated, state.updated);
      health.behind |= state.behind > 0 || gap.behind > 0;
    }
  health.unheard = honbu_time_now () - health.heard > UNHEARD_AFTER;
  health.stale = !health.unheard && honbu_time_now () - health.updated > STALE_AFTER;
  return health;
}
