/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-blocks.h"

#include "protocol/honbu-parcel.h"
#include "store/honbu-changes.h"
#include "store/honbu-offices.h"

/* Blocks end at multiples of this, wherever a console's cursor stands. */
#define BLOCK_SEQS 64

/* Far behind the last, where few are asked for a part, larger ones compress better. */
#define LARGE_BLOCK_SEQS 512

#define LIFETIME (15 * G_TIME_SPAN_SECOND)
#define MAX_KEPT_BYTES ((gsize) 16 * 1024 * 1024)

typedef struct
{
  GBytes *packed;
  gint64 until;
  gint64 weight; /* roughly its size unpacked */
  guint n_versions;
  guint n_personal;
  char *key;
  gint64 expiry;
} Block;

struct HonbuBlocks
{
  GMutex mutex;
  GHashTable *blocks; /* key → Block, owned */
  GQueue order;       /* the oldest first */
  gsize n_bytes;
};

static void
block_clear (gpointer data)
{
  Block *block = data;

  g_clear_pointer (&block->packed, g_bytes_unref);
  g_free (block->key);
}

static void
block_unref (gpointer block)
{
  g_atomic_rc_box_release_full (block, block_clear);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Block, block_unref)

static Block *
find (HonbuBlocks *self, const char *key)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  gint64 now = g_get_monotonic_time ();

  while (self->order.length > 0
         && (self->n_bytes > MAX_KEPT_BYTES || ((Block *) self->order.head->data)->expiry < now))
    {
      const Block *oldest = g_queue_pop_head (&self->order);

      self->n_bytes -= g_bytes_get_size (oldest->packed);
      g_hash_table_remove (self->blocks, oldest->key);
    }

  Block *block = g_hash_table_lookup (self->blocks, key);

  return block != NULL ? g_atomic_rc_box_acquire (block) : NULL;
}

static void
keep (HonbuBlocks *self, Block *block, const char *key)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);

  if (g_hash_table_contains (self->blocks, key))
    return;

  block->key = g_strdup (key);
  block->expiry = g_get_monotonic_time () + LIFETIME;
  self->n_bytes += g_bytes_get_size (block->packed);
  g_hash_table_insert (self->blocks, block->key, g_atomic_rc_box_acquire (block));
  g_queue_push_tail (&self->order, block);
}

/* *@is_final is cleared if a version may yet be given the personal values that it lacks. */
static Block *
make_block (HonbuStore *store,
            const HonbuPull *pull,
            gint64 end,
            gboolean *is_final,
            GError **error)
{
  g_autoptr (Block) block = g_atomic_rc_box_new0 (Block);

  block->until = end;

  g_autoptr (GPtrArray) versions = honbu_store_get_span (store, pull->training, pull->cursor,
                                                         &block->until, &block->weight, error);

  if (versions == NULL)
    return NULL;

  for (guint i = versions->len; i-- > 0;)
    {
      HonbuRecord *version = g_ptr_array_index (versions, i);

      if (pull->personal)
        {
          block->n_personal += honbu_record_has_personal_data (version) ? 1 : 0;
          *is_final &= !version->withheld;
        }
      else if (version->klass->personal)
        g_ptr_array_remove_index (versions, i);
      else
        honbu_record_drop_personal_values (version);
    }

  block->n_versions = versions->len;
  block->packed = honbu_parcel_pack_block (versions);
  return g_steal_pointer (&block);
}

static Block *
get_block (HonbuBlocks *self,
           HonbuStore *store,
           const HonbuPull *pull,
           gint64 dictionaries,
           GError **error)
{
  gint64 size = pull->cursor % LARGE_BLOCK_SEQS == 0 && pull->max_versions >= LARGE_BLOCK_SEQS
                        && (pull->last - pull->cursor) / LARGE_BLOCK_SEQS > 4
                    ? LARGE_BLOCK_SEQS
                    : BLOCK_SEQS;
  gint64 end = pull->cursor + MIN (pull->last - pull->cursor, size - pull->cursor % size);
  g_autofree char *mark = self != NULL && end - pull->cursor == size
                              ? honbu_store_get_mark_at (store, end)
                              : NULL;
  g_autofree char *key = mark != NULL
                             ? g_strdup_printf ("%d %d %d %" G_GINT64_FORMAT " %s", pull->training,
                                                pull->personal, (int) size, dictionaries, mark)
                             : NULL;
  Block *block = key != NULL ? find (self, key) : NULL;
  gboolean is_final = TRUE;

  if (block != NULL)
    return block;

  block = make_block (store, pull, end, &is_final, error);
  if (block != NULL && key != NULL && is_final && block->until == end)
    keep (self, block, key);
  return block;
}

HonbuBlocks *
honbu_blocks_new (void)
{
  HonbuBlocks *self = g_new0 (HonbuBlocks, 1);

  g_mutex_init (&self->mutex);
  self->blocks = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, block_unref);
  return self;
}

void
honbu_blocks_free (HonbuBlocks *self)
{
  g_queue_clear (&self->order);
  g_hash_table_unref (self->blocks);
  g_mutex_clear (&self->mutex);
  g_free (self);
}

gboolean
honbu_blocks_fill (HonbuBlocks *self_or_null, HonbuStore *store, HonbuPull *pull, GError **error)
{
  guint max_versions = MIN (pull->max_versions, HONBU_PARCEL_MAX_VERSIONS - LARGE_BLOCK_SEQS);
  gint64 room = honbu_batch_get_max_bytes (max_versions);

  /* They say what is personal, so those in force must be no older than the key says. */
  gint64 dictionaries = honbu_store_get_last_dictionary (store);

  honbu_store_load_dictionaries (store);
  for (guint n_versions = 0; pull->cursor < pull->last && n_versions < max_versions && room > 0;)
    {
      g_autoptr (Block) block = get_block (self_or_null, store, pull, dictionaries, error);

      if (block == NULL)
        return FALSE;

      g_byte_array_append (pull->blocks, g_bytes_get_data (block->packed, NULL),
                           (guint) g_bytes_get_size (block->packed));
      pull->n_personal += block->n_personal;
      pull->cursor = block->weight > 0 ? block->until
                                       : honbu_store_skip_others (store, pull->training,
                                                                  block->until, pull->last);
      n_versions += block->n_versions;
      room -= block->weight;
    }
  return TRUE;
}
