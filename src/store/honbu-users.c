/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-users.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "store/honbu-audit.h"
#include "store/honbu-sql-private.h"

#define MAX_NAME_CHARS 64
#define SELECT_USERS "SELECT name, role, personal FROM users "

static const char *const access_names[] = { "viewer", "editor", "admin" };

/* A token is 256 random bits, so a fast hash with no salt is enough. */
static char *
hash_token (const char *token)
{
  return g_compute_checksum_for_string (G_CHECKSUM_SHA256, token, -1);
}

static HonbuUser *
read_user (HonbuRows *rows)
{
  HonbuUser *user = g_new0 (HonbuUser, 1);

  user->name = g_strdup (honbu_rows_text (rows, 0));
  honbu_access_from_name (honbu_rows_text (rows, 1), &user->access);
  user->personal = honbu_rows_int (rows, 2) != 0;
  return user;
}

void
honbu_user_free (HonbuUser *user)
{
  g_free (user->name);
  g_free (user);
}

const char *
honbu_access_to_name (HonbuAccess access)
{
  return access_names[access];
}

gboolean
honbu_access_from_name (const char *name, HonbuAccess *access)
{
  for (gsize i = 0; i < G_N_ELEMENTS (access_names); i++)
    if (g_strcmp0 (access_names[i], name) == 0)
      {
        *access = (HonbuAccess) i;
        return TRUE;
      }
  return FALSE;
}

char *
honbu_store_add_user (HonbuStore *store,
                      const char *name,
                      HonbuAccess access,
                      gboolean personal,
                      GError **error)
{
  g_autofree char *clean = honbu_text_clean (name);

  /* Basic authentication ends the name at the first colon. */
  if (clean == NULL || strpbrk (clean, ":\n\t") != NULL
      || g_utf8_strlen (clean, -1) > MAX_NAME_CHARS)
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("A user’s name is one line of 1 to %d characters, with no colon"),
                               MAX_NAME_CHARS);

  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  if (txn == NULL)
    return NULL;

  g_autofree char *token = honbu_id_new_secret ();
  g_autofree char *hash = hash_token (token);
  gint64 added = honbu_sql_int (
      store, "INSERT INTO users VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING RETURNING 1",
      SQL_ARGS (SQL_TEXT (clean), SQL_TEXT (access_names[access]), SQL_INT (personal),
                SQL_TEXT (hash)));

  if (!honbu_store_ok (store, error))
    return NULL;
  if (added == 0)
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("There is already a user called %s"), clean);

  g_autofree char *detail = g_strjoin (" ", clean, access_names[access],
                                       personal ? "personal" : NULL, NULL);

  return honbu_store_audit_own (store, "user add", detail, error) && honbu_txn_commit (txn, error)
             ? g_steal_pointer (&token)
             : NULL;
}

gboolean
honbu_store_remove_user (HonbuStore *store, const char *name, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  if (txn == NULL)
    return FALSE;

  gint64 removed = honbu_sql_int (store, "DELETE FROM users WHERE name = ? RETURNING 1",
                                  SQL_ARGS (SQL_TEXT (name)));

  if (removed > 0)
    return honbu_store_audit_own (store, "user remove", name, error)
           && honbu_txn_commit (txn, error);
  return honbu_store_ok (store, error)
         && honbu_fail (error, HONBU_ERROR_NOT_FOUND, _("There is no user called %s"), name);
}

GPtrArray *
honbu_store_get_users (HonbuStore *store, GError **error)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (store, SELECT_USERS "ORDER BY name", NULL);
  g_autoptr (GPtrArray) users = g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_user_free);

  while (honbu_rows_next (rows))
    g_ptr_array_add (users, read_user (rows));
  return honbu_store_ok (store, error) ? g_steal_pointer (&users) : NULL;
}

HonbuUser *
honbu_store_authenticate (HonbuStore *store, const char *token, GError **error)
{
  g_autofree char *hash = hash_token (token);
  g_autoptr (HonbuRows) rows = honbu_sql_query (store, SELECT_USERS "WHERE token_hash = ?",
                                                SQL_ARGS (SQL_TEXT (hash)));

  if (honbu_rows_next (rows))
    return read_user (rows);
  return honbu_store_ok (store, error) ? honbu_fail_null (
      error, HONBU_ERROR_DENIED, _("The token is wrong, or has been withdrawn")) : NULL;
}
