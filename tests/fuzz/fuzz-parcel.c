/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fuzz-support.h"
#include "protocol/honbu-gzip.h"
#include "protocol/honbu-parcel.h"
#include "store/honbu-changes.h"

/* The content of one block of versions, into a workspace. No mutation would get past gzip's sum. */
void
fuzz_one (GBytes *input)
{
  g_autoptr (GBytes) packed = honbu_gzip_deflate (input);
  GString *block = g_string_new (NULL);
  gsize length = g_bytes_get_size (packed);

  for (; length >= 0x80; length >>= 7)
    g_string_append_c (block, (char) (length | 0x80));
  g_string_append_c (block, (char) length);
  g_string_append_len (block, g_bytes_get_data (packed, NULL), (gssize) g_bytes_get_size (packed));

  g_autoptr (GBytes) blocks = g_string_free_to_bytes (block);
  g_autoptr (GPtrArray) versions = honbu_parcel_unpack (blocks, NULL);

  if (versions == NULL)
    return;

  g_autoptr (HonbuStore) store = fuzz_open_store ();

  for (guint i = 0; i < versions->len; i++)
    honbu_store_admit (store, (HonbuRecord **) &versions->pdata[i], 1, HONBU_ARRIVAL_PUSHED,
                       "editor", NULL, NULL);
  fuzz_check_store (store);
}
