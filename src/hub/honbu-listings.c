/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-listings.h"

#include "store/honbu-leases.h"
#include "store/honbu-shared.h"

#define IDLE_LIMIT (2 * G_TIME_SPAN_MINUTE)
#define MAX_LISTINGS 64
#define MAX_LISTED 4000000

/* One client's way through one search. */
typedef struct
{
  char *search; /* as a digest, since a filter may be long */
  char *mark;
  GArray *listed;
  gint64 next;
  gint64 expiry;
} Listing;

struct HonbuListings
{
  GMutex mutex;
  GQueue listings; /* the last used first */
};

static void
listing_free (gpointer data)
{
  Listing *listing = data;

  g_free (listing->search);
  g_free (listing->mark);
  g_array_unref (listing->listed);
  g_free (listing);
}

/* Returns the listing's array. The first always stays, however long it is. */
static GArray *
add_first (HonbuListings *self, Listing *listing, const HonbuPaging *paging)
{
  gint64 now = g_get_monotonic_time ();
  guint n_kept = 1;
  gsize n_listed = listing->listed->len;

  listing->next = paging->end;
  listing->expiry = now + IDLE_LIMIT;
  for (const GList *link = self->listings.head; link != NULL; link = link->next, n_kept++)
    {
      const Listing *older = link->data;

      n_listed += older->listed->len;
      if (n_kept == MAX_LISTINGS || n_listed > MAX_LISTED || older->expiry <= now)
        break;
    }

  g_queue_push_head (&self->listings, listing);
  while (self->listings.length > n_kept)
    listing_free (g_queue_pop_tail (&self->listings));
  return listing->listed;
}

static Listing *
listing_new (const char *digest, const char *mark, GArray *listed)
{
  Listing listing = { g_strdup (digest), g_strdup (mark), g_array_ref (listed) };

  return g_memdup2 (&listing, sizeof listing);
}

HonbuListings *
honbu_listings_new (void)
{
  HonbuListings *self = g_new0 (HonbuListings, 1);

  g_mutex_init (&self->mutex);
  return self;
}

void
honbu_listings_free (HonbuListings *self)
{
  g_queue_clear_full (&self->listings, listing_free);
  g_mutex_clear (&self->mutex);
  g_free (self);
}

/* One whose last page ended at the start of this is taken if @may_continue. */
static GArray *
recall (HonbuListings *self, const char *digest, const HonbuPaging *paging, gboolean may_continue)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  GArray *still_true = NULL;

  for (GList *link = self->listings.head; link != NULL; link = link->next)
    {
      Listing *listing = link->data;

      if (!g_str_equal (listing->search, digest) || listing->expiry <= g_get_monotonic_time ())
        continue;
      if (may_continue && paging->start > 0 && paging->start == listing->next)
        {
          g_queue_delete_link (&self->listings, link);
          return g_array_ref (add_first (self, listing, paging));
        }
      if (g_str_equal (listing->mark, paging->mark))
        still_true = listing->listed;
    }

  if (still_true == NULL)
    return NULL;
  return g_array_ref (add_first (self, listing_new (digest, paging->mark, still_true), paging));
}

static void
remember (HonbuListings *self, const char *digest, const HonbuPaging *paging, GArray *listed)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);

  add_first (self, listing_new (digest, paging->mark, listed), paging);
}

static void
share (const char *digest, const HonbuPaging *paging, const GArray *listed)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (listed->data, listed->len * sizeof (HonbuListed));

  honbu_leases_keep_page (paging->store, digest, paging->mark, bytes, paging->end, IDLE_LIMIT);
}

/* The database says which listing is meant, and memory only saves fetching it. */
static GArray *
find_shared (HonbuListings *self, const char *digest, const HonbuPaging *paging)
{
  g_autofree char *mark = paging->start > 0
                              ? honbu_leases_find_page (paging->store, digest, paging->start)
                              : NULL;
  HonbuPaging meant = *paging;

  meant.mark = mark != NULL ? mark : paging->mark;

  GArray *listed = recall (self, digest, &meant, FALSE);
  g_autoptr (GBytes) bytes = listed == NULL
                                 ? honbu_leases_load_listing (paging->store, digest, meant.mark)
                                 : NULL;

  if (bytes != NULL)
    {
      listed = g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (HonbuListed)),
                                    g_bytes_get_data (bytes, NULL),
                                    (guint) (g_bytes_get_size (bytes) / sizeof (HonbuListed)));
      remember (self, digest, &meant, listed);
    }
  if (listed != NULL)
    share (digest, &meant, listed);
  return listed;
}

GArray *
honbu_listings_find (HonbuListings *self, const HonbuPaging *paging)
{
  g_autofree char *digest = g_compute_checksum_for_string (G_CHECKSUM_SHA256, paging->search, -1);

  return honbu_store_is_shared (paging->store) ? find_shared (self, digest, paging)
                                               : recall (self, digest, paging, TRUE);
}

void
honbu_listings_keep (HonbuListings *self, const HonbuPaging *paging, GArray *listed)
{
  g_autofree char *digest = g_compute_checksum_for_string (G_CHECKSUM_SHA256, paging->search, -1);

  remember (self, digest, paging, listed);
  if (honbu_store_is_shared (paging->store))
    share (digest, paging, listed);
}
