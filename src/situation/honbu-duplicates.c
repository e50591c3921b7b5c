/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "situation/honbu-duplicates.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-describe.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "situation/honbu-combine.h"
#include "store/honbu-links.h"
#include "store/honbu-query.h"
#include "store/honbu-records.h"

#define METRES_PER_DEGREE 111195.0

typedef struct
{
  const HonbuRecord *record;
  char *title;
  HonbuRecord *best;
  double best_metres;
  double best_score;
} Search;

static double
measure (HonbuPosition a, HonbuPosition b)
{
  return METRES_PER_DEGREE * hypot ((a.lon - b.lon) * cos (a.lat * G_PI / 180), a.lat - b.lat);
}

static char *
fold_title (const HonbuRecord *record)
{
  g_autofree char *title = honbu_describe_own_title (record);

  return title != NULL ? honbu_text_fold (title) : NULL;
}

static gboolean
consider_cb (const HonbuRecord *other, gpointer user_data)
{
  Search *search = user_data;
  const HonbuRecord *record = search->record;
  g_autofree char *title = fold_title (other);
  double metres = measure (honbu_geometry_get_anchor (record->geometry),
                           honbu_geometry_get_anchor (other->geometry));
  gboolean alike = title != NULL && search->title != NULL
                   && (strstr (title, search->title) != NULL
                       || strstr (search->title, title) != NULL);
  gboolean other_disaster = record->disaster != NULL && other->disaster != NULL
                            && !g_str_equal (record->disaster, other->disaster);

  /* Two shelters or stations side by side are common, and told apart by their names. */
  gboolean named_apart = record->klass->lasting && title != NULL && search->title != NULL && !alike;
  double score = alike ? metres : metres + HONBU_DUPLICATE_METRES;

  if (g_str_equal (other->id, record->id) || other_disaster || named_apart
      || metres > HONBU_DUPLICATE_METRES || (search->best != NULL && score >= search->best_score))
    return TRUE;

  g_clear_pointer (&search->best, honbu_record_free);
  search->best = honbu_record_copy (other);
  search->best_metres = metres;
  search->best_score = score;
  return TRUE;
}

static void
repoint (HonbuRecord *record, const char *from, const char *to)
{
  for (guint i = record->values->len; i-- > 0;)
    {
      const HonbuValue *value = &g_array_index (record->values, HonbuValue, i);
      const HonbuField *field = honbu_class_find_field (record->klass, value->name);

      if (field != NULL && field->type == HONBU_FIELD_REFERENCE && g_str_equal (value->text, from))
        honbu_record_put (record, value->name, g_str_equal (record->id, to) ? NULL : to);
    }
}

/* Adds to @undo the edit that takes the new version back. */
static gboolean
save_undoably (HonbuStore *store,
               HonbuRecord *record,
               const HonbuRecord *partner,
               GPtrArray *undo,
               GError **error)
{
  g_autofree char *title = partner != NULL ? honbu_describe_title (partner) : NULL;
  g_autofree char *source = title != NULL ? g_strdup_printf (_("Merged with “%s”"), title) : NULL;
  g_autoptr (HonbuRecord) before = honbu_store_get (store, record->id, error);

  honbu_record_stamp (record, HONBU_CHANNEL_ENTRY, source);
  if (before == NULL || !honbu_store_save (store, record, error))
    return FALSE;

  g_autoptr (HonbuRecord) after = honbu_store_get (store, record->id, error);

  if (after == NULL)
    return FALSE;
  honbu_text_replace (&before->change, after->change);
  g_ptr_array_add (undo, g_steal_pointer (&before));
  return TRUE;
}

static gboolean
check_pair (const HonbuRecord *kept, const HonbuRecord *other, GError **error)
{
  if (g_str_equal (kept->id, other->id) || kept->deleted || other->deleted
      || kept->training != other->training || kept->klass->theme != other->klass->theme
      || kept->klass->personal != other->klass->personal || kept->klass->internal
      || other->klass->internal)
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("Only two different records of the same kind, neither deleted, can be merged"));
  return TRUE;
}

gboolean
honbu_duplicates_find (HonbuStore *store,
                       const HonbuRecord *record,
                       HonbuRecord **twin,
                       double *metres,
                       GError **error)
{
  *twin = NULL;
  if (record->geometry == NULL || record->deleted || record->klass->theme->zones)
    return TRUE;

  HonbuPosition at = honbu_geometry_get_anchor (record->geometry);
  double reach = HONBU_DUPLICATE_METRES / METRES_PER_DEGREE / MAX (cos (at.lat * G_PI / 180), 0.1);
  HonbuBounds near = { at.lon - reach, at.lat - reach, at.lon + reach, at.lat + reach };
  HonbuFilter filter = { .training = record->training,
                         .hidden_themes = ~HONBU_THEME_BIT (record->klass->theme),
                         .mapped_only = TRUE,
                         .bounds = &near };
  g_autofree char *title = fold_title (record);
  Search search = { record, title };

  /* These themes hold classes of every kind. */
  if (record->klass->theme->n_styles == 1)
    filter.klass = record->klass;

  gboolean done = honbu_store_each_record (store, &filter, consider_cb, &search, error);

  *twin = search.best;
  *metres = search.best_metres;
  return done;
}

GPtrArray *
honbu_duplicates_merge_undoably (HonbuStore *store,
                                 const char *kept_id,
                                 const char *other_id,
                                 GError **error)
{
  g_autoptr (GPtrArray) undo = honbu_record_array_new ();
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuRecord) kept = txn != NULL ? honbu_store_get (store, kept_id, error) : NULL;
  g_autoptr (HonbuRecord) other = kept != NULL ? honbu_store_get (store, other_id, error) : NULL;
  g_autoptr (GPtrArray) referrers = other != NULL
                                        ? honbu_store_get_referrers (store, other_id, error)
                                        : NULL;

  if (referrers == NULL || !check_pair (kept, other, error))
    return NULL;

  g_strfreev (honbu_combine (kept, other));
  repoint (kept, other->id, kept->id);
  repoint (kept, kept->id, kept->id);
  other->deleted = TRUE;
  if (!save_undoably (store, kept, other, undo, error)
      || !save_undoably (store, other, kept, undo, error))
    return NULL;

  for (guint i = 0; i < referrers->len; i++)
    {
      HonbuRecord *referrer = g_ptr_array_index (referrers, i);

      if (g_str_equal (referrer->id, kept_id) || g_str_equal (referrer->id, other_id))
        continue;

      repoint (referrer, other_id, kept_id);
      if (!save_undoably (store, referrer, NULL, undo, error))
        return NULL;
    }
  return honbu_txn_commit (txn, error) ? g_steal_pointer (&undo) : NULL;
}

gboolean
honbu_duplicates_merge (HonbuStore *store,
                        const char *kept_id,
                        const char *other_id,
                        GError **error)
{
  g_autoptr (GPtrArray) undo = honbu_duplicates_merge_undoably (store, kept_id, other_id, error);

  return undo != NULL;
}

gboolean
honbu_duplicates_undo (HonbuStore *store, const GPtrArray *undo, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  for (guint i = 0; txn != NULL && i < undo->len; i++)
    {
      g_autoptr (HonbuRecord) edit = honbu_record_copy (g_ptr_array_index (undo, i));

      honbu_record_stamp (edit, HONBU_CHANNEL_ENTRY, _("Merge undone"));
      if (!honbu_store_save (store, edit, error))
        return FALSE;
    }
  return txn != NULL && honbu_txn_commit (txn, error);
}
