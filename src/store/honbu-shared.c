/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-shared.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "store/honbu-driver-private.h"
#include "store/honbu-schema.h"

gboolean
honbu_store_is_address (const char *path)
{
  return g_str_has_prefix (path, "postgresql://") || g_str_has_prefix (path, "postgres://");
}

gboolean
honbu_store_is_shared (const HonbuStore *store)
{
  return store->postgres != NULL;
}

gboolean
honbu_store_check_not_keywords (const char *path, GError **error)
{
  return honbu_store_is_address (path)
         || !g_regex_match_simple (
             "(^|\\s)(host|hostaddr|port|dbname|user|password|service)\\s*=", path, G_REGEX_RAW, 0)
         || g_file_test (path, G_FILE_TEST_EXISTS)
         || honbu_fail (
             error, HONBU_ERROR_INVALID,
             _("A database is not named by keywords such as “host=”. Write its address as postgresql://USER@HOST:PORT/DATABASE"));
}

gboolean
honbu_store_check_is_file (const char *path, GError **error)
{
  if (!honbu_store_check_not_keywords (path, error))
    return FALSE;
  return !honbu_store_is_address (path)
         || honbu_fail (
             error, HONBU_ERROR_UNSUPPORTED,
             _("The window works on a workspace file. Serve the database with “honbuctl serve”, and connect to that hub"));
}

char *
honbu_store_hide_addresses (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autoptr (GRegex) address = g_regex_new ("(postgres(?:ql)?:/+)(?=\\S*(?:@|password=))[^\\s”]*",
                                            G_REGEX_CASELESS, 0, NULL);
  char *hidden = g_regex_replace (address, valid, -1, 0, "\\1…", 0, NULL);

  return hidden != NULL ? hidden : g_strdup ("…");
}

gboolean
honbu_store_check_reached (HonbuStore *store, GError **error)
{
  if (!store->suffered_outage)
    return TRUE;

  store->suffered_outage = FALSE;
  honbu_store_ok (store, NULL);
  g_propagate_error (error, honbu_postgres_new_outage ());
  return FALSE;
}

gboolean
honbu_store_is_healthy (HonbuStore *store)
{
  if (!honbu_store_is_shared (store))
    return TRUE;

  honbu_store_check_reached (store, NULL);

  /* A commit that has waited this long for its standby holds up every other. */
  gint64 format = honbu_sql_int (
      store,
      "SELECT format FROM state WHERE current_setting ('transaction_read_only') = 'off'"
      " AND NOT EXISTS (SELECT 1 FROM pg_stat_activity WHERE datname = current_database ()"
      " AND wait_event = 'SyncRep' AND query_start < now () - interval '2 s')",
      NULL);

  honbu_schema_check_format (store, format);
  return honbu_store_ok (store, NULL) && format > 0;
}

char *
honbu_store_share_certificate (HonbuStore *store, const char *pem, GError **error)
{
  static const char find[] = "SELECT value FROM secrets WHERE name = 'certificate'";
  g_autofree char *kept = honbu_sql_text (store, find, NULL);

  if (kept == NULL)
    {
      honbu_sql_run (store, "INSERT INTO secrets VALUES ('certificate', ?) ON CONFLICT DO NOTHING",
                     SQL_ARGS (SQL_TEXT (pem)));
      kept = honbu_sql_text (store, find, NULL);
    }
  return honbu_store_ok (store, error) ? g_steal_pointer (&kept) : NULL;
}
