/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-filling.h"

#include "store/honbu-sql-private.h"

/* Pages can be made larger only by copying them all. */
#define MOST_PAGES "1000"

/* The cache is sized again, or it would keep as many of the larger pages. */
static void
enlarge_pages (HonbuStore *store)
{
  g_autofree char *script = g_strdup_printf (
      "PRAGMA page_size = 16384; VACUUM; PRAGMA cache_size = %" G_GINT64_FORMAT,
      honbu_sql_int (store, "PRAGMA cache_size", NULL));

  honbu_sql_script (store, script);
}

HonbuFilling *
honbu_filling_begin (HonbuStore *store)
{
  gboolean empty =
      !store->in_transaction
      && honbu_sql_int (
             store,
             EITHER ("SELECT page_count < " MOST_PAGES " FROM pragma_page_count", "SELECT 0"), NULL)
             != 0;
  /* SQLite refuses this at once while another connection is open. */
  g_autofree char *mode = empty ? honbu_sql_text (store, "PRAGMA journal_mode = DELETE", NULL)
                                : NULL;
  gboolean alone = g_strcmp0 (mode, "delete") == 0;

  if (alone)
    enlarge_pages (store);
  honbu_store_ok (store, NULL);
  return alone ? (HonbuFilling *) store : NULL;
}

/* If this fails, or is never reached, the next to open the workspace does it. */
void
honbu_filling_end (HonbuFilling *self)
{
  HonbuStore *store = (HonbuStore *) self;

  honbu_sql_script (store, "PRAGMA journal_mode = WAL");
  honbu_store_ok (store, NULL);
}
