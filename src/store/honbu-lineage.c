/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-merge.h"
#include "model/honbu-text.h"
#include "store/honbu-lineage-private.h"
#include "store/honbu-unsent-private.h"

static const char *
get_heads (const HonbuRecord *state)
{
  if (state == NULL)
    return NULL;
  return state->local ? state->parent : state->change;
}

static GPtrArray *
read_versions (HonbuStore *store, const char *id)
{
  return honbu_versions_select (store,
                                SELECT_VERSIONS "WHERE record = ? AND local = 0 ORDER BY seq",
                                SQL_ARGS (SQL_TEXT (id)), NULL);
}

static void
note_conflicts (HonbuStore *store, const char *id, const GArray *clashes)
{
  honbu_sql_run (store, "DELETE FROM conflicts WHERE record = ?", SQL_ARGS (SQL_TEXT (id)));
  for (guint i = 0; i < clashes->len; i++)
    {
      const HonbuClash *clash = &g_array_index (clashes, HonbuClash, i);

      honbu_sql_run (store, "INSERT INTO conflicts VALUES (?, ?, ?, ?, ?)",
                     SQL_ARGS (SQL_TEXT (id), SQL_TEXT (clash->part),
                               SQL_TEXT (clash->winner->change), SQL_TEXT (clash->loser->change),
                               SQL_TEXT (clash->base != NULL ? clash->base->change : NULL)));
    }
}

static gboolean
displaces (const HonbuRecord *newcomer, const GArray *clashes)
{
  for (guint i = 0; newcomer != NULL && i < clashes->len; i++)
    {
      const HonbuClash *clash = &g_array_index (clashes, HonbuClash, i);

      if (g_str_equal (clash->winner->change, newcomer->change)
          && !g_str_equal (clash->part, HONBU_PART_DELETED))
        return TRUE;
    }
  return FALSE;
}

/* No clock is trusted to say which came first. The ruling is a version, so it travels like any. */
static HonbuRecord *
overrule (HonbuStore *store,
          GPtrArray *versions,
          const HonbuRecord *merged,
          const HonbuRecord *newcomer,
          GArray *clashes)
{
  HonbuRecord *witness = honbu_record_copy (merged);

  honbu_lineage_follow (witness, merged, NULL);
  witness->overruled = g_strdup (newcomer->change);
  witness->channel = HONBU_CHANNEL_MERGE;
  witness->version = merged->version;
  g_ptr_array_add (versions, witness);

  g_array_set_size (clashes, 0);
  honbu_record_free (honbu_merge (versions, clashes));
  for (guint i = 0; i < clashes->len; i++)
    honbu_merge_copy_part (witness, g_array_index (clashes, HonbuClash, i).winner,
                           g_array_index (clashes, HonbuClash, i).part);

  honbu_lineage_insert (store, witness, merged, TRUE, NULL, TRUE);
  return honbu_record_copy (witness);
}

static void
show (HonbuStore *store, HonbuRecord *state)
{
  g_autoptr (HonbuRecord) stored = honbu_versions_get_change (store, state->change);

  state->set_aside = FALSE;
  if (stored == NULL)
    {
      honbu_versions_insert (store, state, NULL);
      return;
    }

  honbu_versions_promote (store, state->id, state->change);
  if (!honbu_record_says_same (stored, state))
    honbu_versions_rewrite (store, state);
}

void
honbu_lineage_follow (HonbuRecord *record, const HonbuRecord *base, const char *settled_part)
{
  g_free (record->change);
  record->change = honbu_id_new_ordered ();
  honbu_text_replace (&record->parent, get_heads (base));
  g_clear_pointer (&record->touched, g_strfreev);
  g_clear_pointer (&record->overruled, g_free);
  record->version = base != NULL ? base->version + 1 : 1;
  record->withheld = record->set_aside = record->local = FALSE;
  record->origin = NULL;
  if (base == NULL)
    return;

  GPtrArray *parts = honbu_merge_diff (base, record);

  if (settled_part != NULL && honbu_merge_part_equal (base, record, settled_part))
    g_ptr_array_add (parts, g_strdup (settled_part));
  g_ptr_array_add (parts, NULL);
  record->touched = (GStrv) g_ptr_array_free (parts, FALSE);
}

gboolean
honbu_lineage_continues (const HonbuRecord *version, const HonbuRecord *current)
{
  return current == NULL
             ? version->parent == NULL
             : version->parent != NULL && g_strcmp0 (version->parent, get_heads (current)) == 0;
}

/* An edit of the ancestor class is in order if its author had not seen the refinement. */
static gboolean
class_fits (const HonbuRecord *version, const HonbuRecord *current)
{
  return current->klass->name == version->klass->name
         || honbu_class_refines (version->klass, current->klass)
         || (honbu_class_refines (current->klass, version->klass)
             && !honbu_lineage_continues (version, current));
}

gboolean
honbu_lineage_check_kind (const HonbuRecord *version, const HonbuRecord *current, GError **error)
{
  return current == NULL
         || (class_fits (version, current) && current->training == version->training)
         || honbu_fail (error, HONBU_ERROR_INVALID,
                        _("Record %s cannot change its class, or change between drill and real"),
                           version->id);
}

void
honbu_lineage_insert (HonbuStore *store,
                      HonbuRecord *version,
                      const HonbuRecord *current,
                      gboolean forked,
                      const char *sender,
                      gboolean unsent)
{
  version->set_aside = forked;
  version->local = FALSE;
  if (!forked && current != NULL)
    honbu_record_keep_personal_values (version, current);

  /* Whoever sets a contested part, having seen both sides, has settled it. */
  for (guint i = 0; !forked && version->touched != NULL && version->touched[i] != NULL; i++)
    honbu_sql_run (store, "DELETE FROM conflicts WHERE record = ? AND part = ?",
                   SQL_ARGS (SQL_TEXT (version->id), SQL_TEXT (version->touched[i])));

  gint64 seq = honbu_versions_insert (store, version, sender);

  if (!unsent)
    return;

  honbu_unsent_add (store, version, seq, current == NULL && !forked);
  for (guint i = 0; i < version->attachments->len; i++)
    {
      const HonbuAttachment *attachment = &g_array_index (version->attachments, HonbuAttachment, i);

      if (current == NULL || !honbu_record_has_attachment (current, attachment))
        honbu_sql_run (store, "INSERT INTO blobs_unsent VALUES (?, ?, ?) ON CONFLICT DO NOTHING",
                       SQL_ARGS (SQL_TEXT (attachment->hash), SQL_TEXT (version->id),
                                 SQL_INT (version->training)));
    }
}

void
honbu_lineage_settle (HonbuStore *store, const char *id, const HonbuRecord *newcomer)
{
  g_autoptr (GPtrArray) versions = read_versions (store, id);
  g_autoptr (GArray) clashes = g_array_new (FALSE, FALSE, sizeof (HonbuClash));

  if (versions == NULL || versions->len == 0)
    return;

  g_autoptr (HonbuRecord) merged = honbu_merge (versions, clashes);
  g_autoptr (HonbuRecord) ruling = displaces (newcomer, clashes)
                                       ? overrule (store, versions, merged, newcomer, clashes)
                                       : NULL;

  show (store, ruling != NULL ? ruling : merged);
  if (merged->klass->uncontested)
    g_array_set_size (clashes, 0);
  note_conflicts (store, id, clashes);
}

void
honbu_lineage_append (HonbuStore *store,
                      HonbuRecord *version,
                      const HonbuRecord *current,
                      const char *sender)
{
  gboolean forked = !honbu_lineage_continues (version, current);

  honbu_lineage_insert (store, version, current, forked, sender, TRUE);
  if (forked)
    honbu_lineage_settle (store, version->id, version);
}
