/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-check.h"

#include <glib/gi18n.h>

#include "model/honbu-wkb.h"
#include "store/honbu-index-private.h"
#include "store/honbu-snapshot.h"
#include "store/honbu-versions-private.h"

#define MAX_PROBLEMS_OF_A_KIND 20

/* Each query gives the name of whatever is wrong. */
static const struct
{
  const char *sql;
  const char *problem;
} rules[] = {
  /* PostgreSQL looks after its own files, and after the rows of packs. */
  { EITHER ("SELECT * FROM pragma_integrity_check WHERE integrity_check != 'ok'",
            "SELECT '' WHERE FALSE"),
    N_ ("The file is damaged") },
  { EITHER (
        "SELECT \"table\" FROM pragma_foreign_key_check",
        "SELECT name FROM (SELECT 'links' AS name, seq FROM links UNION ALL SELECT 'outbox', seq FROM outbox"
        " UNION ALL SELECT 'refusals', seq FROM refusals) AS referrers"
        " WHERE NOT EXISTS (SELECT 1 FROM versions WHERE seq = referrers.seq)"),
    N_ ("A table refers to a version or a pack that is missing") },
  { "SELECT record FROM versions GROUP BY record HAVING count (*) FILTER (WHERE standing = " CURRENT
    ") != 1",
    N_ ("A record’s versions are incomplete") },
  { "SELECT v.record FROM versions v, json_each ('[\"' || replace (v.parent, ' ', '\",\"') || '\"]') j"
    " LEFT JOIN versions p ON p.change = j.value WHERE v.local = 0 AND p.record IS DISTINCT FROM v.record",
    N_ ("A version follows one that is missing") },
  { "SELECT record FROM versions WHERE NOT json_valid (fields)"
    " OR attachments IS NOT NULL AND NOT json_valid (attachments)",
    N_ ("A record’s fields cannot be read") },
  { "SELECT record FROM versions, json_each (CASE WHEN json_valid (attachments) THEN attachments END)"
    " WHERE attachments IS NOT NULL AND " JSON_MEMBER (
        "value",
        "hash") " NOT IN (SELECT hash FROM blobs UNION SELECT hash FROM blobs_wanted)",
    N_ ("A record’s attachment is missing") },
};

static void
add_problem (GStrvBuilder *problems, const char *problem, const char *subject)
{
  g_autofree char *line = g_strdup_printf ("%s: %s", problem, subject);

  g_strv_builder_add (problems, line);
}

static void
check_shapes (HonbuStore *store, GStrvBuilder *problems)
{
  g_autoptr (HonbuRows) rows = honbu_sql_stream (
      store,
      "SELECT record, geometry FROM versions WHERE geometry IS NOT NULL"
      " UNION ALL SELECT p.name, geometry FROM shapes JOIN packs p ON p.id = pack"
      " UNION ALL SELECT p.name, geometry FROM areas JOIN packs p ON p.id = pack"
      "  WHERE geometry IS NOT NULL",
      NULL);

  while (honbu_rows_next (rows))
    {
      gsize length = 0;
      gconstpointer wkb = honbu_rows_blob (rows, 1, &length);
      g_autoptr (HonbuGeometry) geometry = honbu_geometry_from_wkb (wkb, length, NULL);

      if (geometry == NULL)
        add_problem (problems, _("A stored shape is damaged"), honbu_rows_text (rows, 0));
    }
}

static void
check_blobs (HonbuStore *store, GStrvBuilder *problems)
{
  g_autoptr (HonbuRows) rows = honbu_sql_stream (store, "SELECT hash, content FROM blobs", NULL);

  while (honbu_rows_next (rows))
    {
      gsize length = 0;
      gconstpointer content = honbu_rows_blob (rows, 1, &length);
      g_autofree char *hash = g_compute_checksum_for_data (G_CHECKSUM_SHA256, content, length);

      if (g_strcmp0 (hash, honbu_rows_text (rows, 0)) != 0)
        add_problem (problems, _("The attachment’s content does not match its hash"),
                                  honbu_rows_text (rows, 0));
    }
}

static void
check_index (HonbuStore *store, GStrvBuilder *problems)
{
  g_autoptr (HonbuSnapshot) snapshot = honbu_store_take_snapshot (store);
  g_auto (GStrv) records = honbu_index_find_faults (store, MAX_PROBLEMS_OF_A_KIND);

  for (GStrv record = records; *record != NULL; record++)
    add_problem (problems, _("A record and the spatial index disagree"), *record);
}

GStrv
honbu_store_check (HonbuStore *store, GError **error)
{
  g_autoptr (GStrvBuilder) problems = g_strv_builder_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (rules); i++)
    {
      g_autofree char *sql = g_strconcat (rules[i].sql,
                                          " LIMIT " G_STRINGIFY (MAX_PROBLEMS_OF_A_KIND), NULL);
      g_auto (GStrv) subjects = honbu_sql_texts (store, sql, NULL);

      for (guint j = 0; subjects[j] != NULL; j++)
        add_problem (problems, gettext (rules[i].problem), subjects[j]);
    }
  check_shapes (store, problems);
  check_blobs (store, problems);
  check_index (store, problems);
  return honbu_store_ok (store, error) ? g_strv_builder_end (problems) : NULL;
}

gboolean
honbu_store_reindex (HonbuStore *store, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  if (txn == NULL)
    return FALSE;
  honbu_index_reset (store);
  return honbu_txn_commit (txn, error);
}
