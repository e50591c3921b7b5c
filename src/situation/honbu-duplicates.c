/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "situation/honbu-duplicates.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-describe.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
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

/* The field of @kept that means what @name does in @other. */
static const char *
find_counterpart (const HonbuRecord *kept, const HonbuRecord *other, const char *name)
{
  for (guint role = 0; role < HONBU_N_ROLES; role++)
    if (g_strcmp0 (other->klass->roles[role], name) == 0 && kept->klass->roles[role] != NULL
        && role != HONBU_ROLE_SEVERITY && role != HONBU_ROLE_STATUS)
      return kept->klass->roles[role];

  const HonbuField *own = honbu_class_find_field (kept->klass, name);
  const HonbuField *theirs = honbu_class_find_field (other->klass, name);

  return own != NULL && theirs != NULL && own->codes == theirs->codes ? name : NULL;
}

/* A value that differs is kept beside the one that stands: at the end of the summary if it is the
 * other's summary, and otherwise as an extra. */
static void
take_value (HonbuRecord *kept, const HonbuRecord *other, const HonbuValue *value)
{
  const char *name = find_counterpart (kept, other, value->name);
  const char *own = honbu_record_get (kept, name);

  if (g_strcmp0 (own, value->text) == 0)
    return;
  if (name != NULL && own == NULL && honbu_record_set (kept, name, value->text, NULL))
    return;

  g_autofree char *both = g_strjoin ("\n", own != NULL ? own : "", value->text, NULL);

  if (name != NULL && g_strcmp0 (name, kept->klass->roles[HONBU_ROLE_SUMMARY]) == 0
      && honbu_record_set (kept, name, both, NULL))
    return;

  /* An extra has no dictionary to say that it is personal. It stays in the other's history. */
  const HonbuField *field = honbu_class_find_field (other->klass, value->name);

  if (field != NULL && field->personal)
    return;

  g_autofree char *extra = g_strconcat (HONBU_EXTRA_PREFIX,
                                        honbu_describe_part_name (other->klass, value->name), NULL);
  g_autofree char *text = honbu_describe_part (other, value->name);
  const char *earlier = honbu_record_get (kept, extra);
  g_autofree char *joined = earlier != NULL && !g_str_equal (earlier, text)
                                ? g_strjoin ("\n", earlier, text, NULL)
                                : g_strdup (text);

  honbu_record_put (kept, extra, joined);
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

static void
absorb (HonbuRecord *kept, const HonbuRecord *other)
{
  for (guint i = 0; i < other->values->len; i++)
    take_value (kept, other, &g_array_index (other->values, HonbuValue, i));

  for (guint i = 0; i < other->attachments->len; i++)
    {
      const HonbuAttachment *attachment = &g_array_index (other->attachments, HonbuAttachment, i);

      honbu_record_attach (kept, attachment->hash, attachment->name, attachment->page);
    }

  if (kept->geometry == NULL)
    honbu_record_place (kept, other->geometry, other->placement, other->precision_m);
  if (kept->disaster == NULL)
    kept->disaster = g_strdup (other->disaster);
  repoint (kept, other->id, kept->id);
  repoint (kept, kept->id, kept->id);
}

static gboolean
save_as_merged (HonbuStore *store, HonbuRecord *record, const HonbuRecord *partner, GError **error)
{
  g_autofree char *title = honbu_describe_title (partner);
  g_autofree char *source = g_strdup_printf (_("Merged with “%s”"), title);

  honbu_record_stamp (record, HONBU_CHANNEL_ENTRY, source);
  return honbu_store_save (store, record, error);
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

gboolean
honbu_duplicates_merge (HonbuStore *store,
                        const char *kept_id,
                        const char *other_id,
                        GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuRecord) kept = txn != NULL ? honbu_store_get (store, kept_id, error) : NULL;
  g_autoptr (HonbuRecord) other = kept != NULL ? honbu_store_get (store, other_id, error) : NULL;
  g_autoptr (GPtrArray) referrers = other != NULL
                                        ? honbu_store_get_referrers (store, other_id, error)
                                        : NULL;

  if (referrers == NULL)
    return FALSE;
  if (g_str_equal (kept->id, other->id) || kept->deleted || other->deleted
      || kept->training != other->training || kept->klass->theme != other->klass->theme
      || kept->klass->personal != other->klass->personal || kept->klass->internal
      || other->klass->internal)
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("Only two different records of the same kind, neither deleted, can be merged"));

  absorb (kept, other);
  other->deleted = TRUE;
  if (!save_as_merged (store, kept, other, error) || !save_as_merged (store, other, kept, error))
    return FALSE;

  for (guint i = 0; i < referrers->len; i++)
    {
      HonbuRecord *referrer = g_ptr_array_index (referrers, i);

      if (g_str_equal (referrer->id, kept_id) || g_str_equal (referrer->id, other_id))
        continue;

      repoint (referrer, other_id, kept_id);
      honbu_record_stamp (referrer, HONBU_CHANNEL_ENTRY, NULL);
      if (!honbu_store_save (store, referrer, error))
        return FALSE;
    }
  return honbu_txn_commit (txn, error);
}
