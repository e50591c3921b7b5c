/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "hub/honbu-attribute-condition.h"
#include "hub/honbu-platform.h"
#include "hub/honbu-seqs.h"
#include "hub/honbu-sort-condition.h"
#include "hub/honbu-spatial-condition.h"
#include "model/honbu-error.h"
#include "protocol/honbu-feature-info.h"
#include "protocol/honbu-spatial-info.h"
#include "store/honbu-changes.h"
#include "store/honbu-query.h"

#define IDENTIFIER_END "</featureIdentifier>"

typedef struct
{
  HonbuCall *call;

  /* Which records */
  gboolean training;
  HonbuThemeSet themes; /* 0 for all */
  GPtrArray *classes;   /* empty for all */
  HonbuAttributeCondition *attributes;
  HonbuSpatialCondition *spatial;
  gint64 history_after; /* -1 for the current version alone */
  gint64 history_until;

  /* How they are given */
  HonbuSortCondition *order;
  HonbuFeatureParts parts;
  HonbuFrame *frame;
  gint64 start_index;
  gint64 max_features;

  GPtrArray *unsorted;
  gint64 n_matched;
} Search;

static void
search_clear (Search *search)
{
  g_clear_pointer (&search->classes, g_ptr_array_unref);
  g_clear_pointer (&search->attributes, honbu_attribute_condition_free);
  g_clear_pointer (&search->spatial, honbu_spatial_condition_free);
  g_clear_pointer (&search->order, honbu_sort_condition_free);
  g_clear_pointer (&search->frame, honbu_frame_free);
  g_clear_pointer (&search->unsorted, g_ptr_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Search, search_clear)

/* A condition that was ignored would give a wrong answer that looks right. */
static gboolean
refuse_strays (const xmlNode *arguments, const xmlNode *condition, GError **error)
{
  static const char *const members[] = { "layerNames",
                                         "classNames",
                                         "featureIdentifiers",
                                         "sortConditions",
                                         "spatialConditions",
                                         "attributeConditions",
                                         NULL };

  for (const char *const *member = members; *member != NULL; member++)
    if (honbu_xml_find (arguments, *member) != NULL)
      return honbu_fail (error, HONBU_ERROR_INVALID, _("<%s> belongs in <condition>"), *member);

  for (const xmlNode *node = honbu_xml_get_first (condition); node != NULL;
       node = honbu_xml_get_next (node))
    if (!g_strv_contains (members, (const char *) node->name))
      return honbu_fail (error, HONBU_ERROR_UNSUPPORTED,
                         _("This hub does not support <%s>"), (const char *) node->name);
  return TRUE;
}

static gboolean
read_names (Search *search, const xmlNode *condition, GError **error)
{
  for (const xmlNode *node = honbu_xml_find (condition, "layerNames"); node != NULL;
       node = honbu_xml_find_next (node))
    {
      g_autofree char *name = honbu_xml_get_content (node);
      const HonbuTheme *theme = honbu_theme_find (name != NULL ? name : "", error);

      if (theme == NULL)
        return FALSE;
      search->themes |= HONBU_THEME_BIT (theme);
    }

  for (const xmlNode *node = honbu_xml_find (condition, "classNames"); node != NULL;
       node = honbu_xml_find_next (node))
    {
      g_autofree char *name = honbu_xml_get_content (node);
      const HonbuClass *klass = honbu_feature_find_class (name, error);

      if (klass == NULL)
        return FALSE;
      if (!g_ptr_array_find (search->classes, klass, NULL))
        g_ptr_array_add (search->classes, (gpointer) klass);
    }
  return TRUE;
}

static gboolean
read_options (Search *search, const xmlNode *arguments, GError **error)
{
  g_autofree char *crs = honbu_xml_get_text (arguments, "crs");
  gboolean spatial = TRUE;
  gboolean attributes = TRUE;

  if (!honbu_xml_get_boolean (arguments, "doGetSpatialInfo", &spatial, error)
      || !honbu_xml_get_boolean (arguments, "doGetAttributeInfo", &attributes, error))
    return FALSE;

  search->parts = (spatial ? HONBU_FEATURE_SPATIAL : 0)
                  | (attributes ? HONBU_FEATURE_ATTRIBUTES : 0);
  search->frame = honbu_frame_new (crs, error);
  return search->frame != NULL && honbu_xml_get_training (arguments, &search->training, error)
         && honbu_xml_get_integer (arguments, "startIndex", 0, G_MAXINT, &search->start_index,
                                   error)
         && honbu_xml_get_integer (arguments, "maxFeatures", 0, G_MAXINT, &search->max_features,
                                   error)
         && honbu_xml_get_integer (arguments, "historyAfter", 0, G_MAXINT64, &search->history_after,
                                   error)
         && honbu_xml_get_integer (arguments, "historyUntil", 0, G_MAXINT64, &search->history_until,
                                   error);
}

static gboolean
is_searched (const Search *search, const HonbuClass *klass)
{
  gboolean named = search->classes->len == 0;

  for (guint i = 0; !named && i < search->classes->len; i++)
    named = honbu_class_is_a (klass, g_ptr_array_index (search->classes, i));
  return named && (search->themes == 0 || (search->themes & HONBU_THEME_BIT (klass->theme)));
}

/* All that a search looks at comes through here, so its answer cannot depend on anything that the
 * caller may not see. The audit trail counts a record only when it is written. */
static HonbuRecord *
look_at (const Search *search, const HonbuRecord *record)
{
  HonbuCall unaudited = *search->call;

  return record->training == search->training ? honbu_platform_reveal (&unaudited, record) : NULL;
}

static HonbuGeometry *
locate_cb (const xmlNode *identifier, gpointer user_data, GError **error)
{
  const Search *search = user_data;
  g_autoptr (HonbuRecord) record = NULL;

  if (!honbu_platform_find (search->call, identifier, &record, error))
    return NULL;

  g_autoptr (HonbuRecord) shown = record != NULL ? look_at (search, record) : NULL;

  if (shown == NULL || shown->geometry == NULL)
    return honbu_fail_null (
        error, HONBU_ERROR_NOT_FOUND,
        _("A spatial condition names a record that does not exist or has no position"));
  return honbu_geometry_ref (shown->geometry);
}

static gboolean
read_conditions (Search *search, const xmlNode *condition, GError **error)
{
  const GPtrArray *all = honbu_dictionary_get_classes ();
  g_autoptr (GPtrArray) searched = g_ptr_array_new ();

  for (guint i = 0; i < all->len; i++)
    if (is_searched (search, g_ptr_array_index (all, i)))
      g_ptr_array_add (searched, g_ptr_array_index (all, i));

  search->attributes = honbu_attribute_condition_read (condition, searched, error);
  if (search->attributes != NULL)
    search->order = honbu_sort_condition_read (condition, searched, error);
  if (search->order != NULL)
    search->spatial = honbu_spatial_condition_read (condition, locate_cb, search, error);
  return search->spatial != NULL;
}

/* Counts the match, and writes it if it is on the page. */
static void
add_match (Search *search, const HonbuRecord *shown)
{
  GString *reply = search->call->reply;
  gint64 place_on_page = search->n_matched++ - search->start_index;
  gsize start = reply->len;

  if (place_on_page < 0 || place_on_page >= search->max_features)
    return;

  search->call->n_personal += honbu_record_has_personal_data (shown) ? 1 : 0;
  honbu_feature_write (reply, "return", shown, search->parts & ~HONBU_FEATURE_SPATIAL);
  if (!(search->parts & HONBU_FEATURE_SPATIAL) || shown->geometry == NULL)
    return;

  /* The shape, in the caller's frame, follows the identifier. */
  g_autoptr (GString) shape = g_string_new (NULL);
  const char *place = strstr (reply->str + start, IDENTIFIER_END) + strlen (IDENTIFIER_END);

  honbu_spatial_info_write_in (shape, shown->geometry, search->frame);
  g_string_insert (reply, place - reply->str, shape->str);
}

static gboolean
consider_cb (const HonbuRecord *record, gpointer user_data)
{
  Search *search = user_data;
  g_autoptr (HonbuRecord) shown = is_searched (search, record->klass) ? look_at (search, record)
                                                                      : NULL;

  if (shown == NULL || !honbu_attribute_condition_test (search->attributes, shown)
      || !honbu_spatial_condition_test (search->spatial, shown->geometry))
    return TRUE;

  if (honbu_sort_condition_is_empty (search->order))
    add_match (search, shown);
  else
    g_ptr_array_add (search->unsorted, g_steal_pointer (&shown));
  return TRUE;
}

static gboolean
consider_one (Search *search, const xmlNode *identifier, const char *id, GError **error)
{
  g_autoptr (HonbuRecord) record = NULL;

  if (search->history_after < 0)
    return honbu_platform_find (search->call, identifier, &record, error)
           && (record == NULL || consider_cb (record, search));

  g_autoptr (GPtrArray) versions = honbu_store_get_versions_between (
      search->call->store, id, search->history_after, search->history_until, error);

  for (guint i = 0; versions != NULL && i < versions->len; i++)
    consider_cb (g_ptr_array_index (versions, i), search);
  return versions != NULL;
}

static gboolean
consider_named (Search *search, const xmlNode *first, GError **error)
{
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (const xmlNode *node = first; node != NULL; node = honbu_xml_find_next (node))
    {
      g_autofree char *id = honbu_xml_get_text (node, "instanceId");

      if (id == NULL)
        return honbu_fail (error, HONBU_ERROR_INVALID,
                           _("<%s> is missing or incomplete"), "instanceId");
      if (g_hash_table_add (seen, g_strdup (id)) && !consider_one (search, node, id, error))
        return FALSE;
    }
  return TRUE;
}

typedef struct
{
  const Search *search;
  GArray *matched; /* seqs */
  GArray *doubtful;
} Sifting;

static gboolean
sift_pin_cb (const HonbuPin *pin, gpointer user_data)
{
  const Sifting *self = user_data;
  const Search *search = self->search;

  if (!is_searched (search, pin->klass) || (pin->klass->personal && !search->call->personal))
    return TRUE;

  gboolean is_sure = honbu_spatial_condition_takes_all_in (
      search->spatial, pin->footprint != HONBU_FOOTPRINT_NONE ? &pin->bounds : NULL);

  g_array_append_val (is_sure ? self->matched : self->doubtful, pin->seq);
  return TRUE;
}

static gboolean
sift_glimpse_cb (const HonbuGlimpse *glimpse, gpointer user_data)
{
  const Sifting *self = user_data;

  if (honbu_spatial_condition_test (self->search->spatial, glimpse->geometry))
    g_array_append_val (self->matched, glimpse->seq);
  return TRUE;
}

/* With no condition on values, and no order, only the records on the page are read. */
static gboolean
consider_page (Search *search, const HonbuFilter *filter, GError **error)
{
  HonbuStore *store = search->call->store;
  g_autoptr (GArray) matched = g_array_new (FALSE, FALSE, sizeof (gint64));
  g_autoptr (GArray) doubtful = g_array_new (FALSE, FALSE, sizeof (gint64));
  Sifting sifting = { search, matched, doubtful };

  if (!honbu_store_each_pin (store, filter, sift_pin_cb, &sifting, error)
      || !honbu_store_each_glimpse_of (store, NULL, doubtful, sift_glimpse_cb, &sifting, error))
    return FALSE;

  gint64 total = matched->len;

  honbu_seqs_sort (matched);
  search->n_matched = MIN (search->start_index, total);
  g_array_remove_range (matched, 0, (guint) search->n_matched);
  g_array_set_size (matched, (guint) MIN (matched->len, search->max_features));
  if (!honbu_store_each_record_of (store, filter, matched, consider_cb, search, error))
    return FALSE;

  search->n_matched = total;
  return TRUE;
}

static gboolean
consider_all (Search *search, GError **error)
{
  HonbuFilter filter = {
    .training = search->training,
    .hidden_themes = search->themes != 0 ? ~search->themes : 0,
    .klass = search->classes->len == 1 ? g_ptr_array_index (search->classes, 0) : NULL,
    .bounds = honbu_spatial_condition_get_bounds (search->spatial),
  };

  if (honbu_attribute_condition_is_empty (search->attributes)
      && honbu_sort_condition_is_empty (search->order))
    return consider_page (search, &filter, error);
  return honbu_store_each_record (search->call->store, &filter, consider_cb, search, error);
}

gboolean
honbu_platform_get_feature (HonbuCall *call, GError **error)
{
  const xmlNode *condition = honbu_xml_find (call->arguments, "condition");
  const xmlNode *named = honbu_xml_find (condition, "featureIdentifiers");
  g_auto (Search) search = {
    .call = call,
    .classes = g_ptr_array_new (),
    .history_after = -1,
    .history_until = G_MAXINT64,
    .max_features = G_MAXINT64,
    .unsorted = honbu_record_array_new (),
  };

  if (!refuse_strays (call->arguments, condition, error) || !read_names (&search, condition, error)
      || !read_options (&search, call->arguments, error)
      || !read_conditions (&search, condition, error)
      || !(named != NULL ? consider_named (&search, named, error) : consider_all (&search, error)))
    return FALSE;

  honbu_sort_condition_apply (search.order, search.unsorted);
  for (guint i = 0; i < search.unsorted->len; i++)
    add_match (&search, g_ptr_array_index (search.unsorted, i));

  honbu_xml_add_integer (call->reply, "numberMatched", search.n_matched);
  return TRUE;
}
