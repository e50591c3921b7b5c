/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-audit.h"

#include "model/honbu-environment.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "store/honbu-shared.h"
#include "store/honbu-sql-private.h"

#define DETAIL_CHARS 300

static gboolean
insert (HonbuStore *store, const HonbuAuditEntry *entry, GError **error)
{
  g_autofree char *clean = honbu_text_clean (entry->detail);
  g_autofree char *detail = clean != NULL ? honbu_text_shorten (clean, DETAIL_CHARS) : NULL;
  g_autofree char *user = honbu_text_clean (entry->user);

  honbu_sql_int (
      store, "INSERT INTO audit (time, \"user\", address, action, detail) VALUES (?, ?, ?, ?, ?)",
      SQL_ARGS (SQL_INT (honbu_time_now ()), SQL_TEXT (user), SQL_TEXT (entry->address),
                SQL_TEXT (entry->action), SQL_TEXT (detail)));
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_audit (HonbuStore *store, const HonbuAuditEntry *entry, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  return txn != NULL && insert (store, entry, error) && honbu_txn_commit (txn, error);
}

gboolean
honbu_store_audit_read (HonbuStore *store, const HonbuAuditEntry *entry, GError **error)
{
  return (honbu_store_is_shared (store) ? insert : honbu_store_audit) (store, entry, error);
}

gboolean
honbu_store_audit_own (HonbuStore *store, const char *action, const char *detail, GError **error)
{
  return honbu_store_audit (
      store, &(HonbuAuditEntry){ honbu_environment_get_author (), NULL, action, detail }, error);
}

char *
honbu_store_read_audit (HonbuStore *store, guint limit, GError **error)
{
  static const char *const columns[] = { "user", "address", "action", "detail" };
  g_autoptr (GString) json = g_string_new ("[");
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT \"user\", address, action, detail, time"
      " FROM (SELECT * FROM audit ORDER BY seq DESC LIMIT ?) AS latest ORDER BY seq",
      SQL_ARGS (SQL_INT (limit)));

  while (honbu_rows_next (rows))
    {
      g_autofree char *time = honbu_time_to_jst (honbu_rows_int (rows, G_N_ELEMENTS (columns)));

      g_string_append (json, json->len > 1 ? ",\n{" : "\n{");
      honbu_json_add_string (json, "time", time);
      for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
        honbu_json_add_string (json, columns[i], honbu_rows_text (rows, (int) i));
      honbu_json_close (json, '}');
    }
  return honbu_store_ok (store, error) ? g_strconcat (json->str, "\n]", NULL) : NULL;
}
