/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "hub/honbu-platform.h"
#include "model/honbu-error.h"
#include "protocol/honbu-feature-info.h"
#include "store/honbu-changes.h"
#include "store/honbu-query.h"

typedef struct
{
  HonbuCall *call;
  HonbuFeatureParts parts;
  gboolean training;
  HonbuThemeSet themes; /* 0 for all */
  GHashTable *classes;  /* empty for all */
  gint64 history_after; /* -1 for the current version alone */
  gint64 history_until;
} Search;

/* A condition that was ignored would give a wrong answer that looks right. */
static gboolean
refuse_unsupported (const xmlNode *condition, GError **error)
{
  static const char *const unsupported[] = { "sortConditions", "spatialConditions",
                                             "attributeConditions" };

  for (gsize i = 0; i < G_N_ELEMENTS (unsupported); i++)
    {
      g_autofree char *content = honbu_xml_get_text (condition, unsupported[i]);

      if (content != NULL)
        return honbu_fail (error, HONBU_ERROR_UNSUPPORTED,
                           _("This hub does not support <%s>"), unsupported[i]);
    }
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
      const HonbuClass *klass = honbu_dictionary_find (name != NULL ? name : "", error);

      if (klass == NULL)
        return FALSE;
      g_hash_table_add (search->classes, (gpointer) klass);
    }
  return TRUE;
}

static gboolean
read_options (Search *search, const xmlNode *arguments, GError **error)
{
  gboolean spatial = TRUE;
  gboolean attributes = TRUE;

  if (!honbu_xml_get_boolean (arguments, "doGetSpatialInfo", &spatial, error)
      || !honbu_xml_get_boolean (arguments, "doGetAttributeInfo", &attributes, error))
    return FALSE;

  search->parts = (spatial ? HONBU_FEATURE_SPATIAL : 0)
                  | (attributes ? HONBU_FEATURE_ATTRIBUTES : 0);
  return honbu_xml_get_training (arguments, &search->training, error)
         && honbu_xml_get_integer (arguments, "historyAfter", 0, G_MAXINT64, &search->history_after,
                                   error)
         && honbu_xml_get_integer (arguments, "historyUntil", 0, G_MAXINT64, &search->history_until,
                                   error);
}

static gboolean
write_match_cb (const HonbuRecord *record, gpointer user_data)
{
  const Search *search = user_data;
  gboolean theme_fits = search->themes == 0
                        || (search->themes & HONBU_THEME_BIT (record->klass->theme));
  gboolean class_fits = g_hash_table_size (search->classes) == 0;

  for (const HonbuClass *klass = record->klass; klass != NULL; klass = klass->parent)
    class_fits = class_fits || g_hash_table_contains (search->classes, klass);

  g_autoptr (HonbuRecord) shown = theme_fits && class_fits && record->training == search->training
                                      ? honbu_platform_reveal (search->call, record)
                                      : NULL;

  if (shown != NULL)
    honbu_feature_write (search->call->reply, "return", shown, search->parts);
  return TRUE;
}

static gboolean
write_named (Search *search, const xmlNode *identifier, const char *id, GError **error)
{
  g_autoptr (HonbuRecord) record = NULL;

  if (search->history_after < 0)
    return honbu_platform_find (search->call, identifier, &record, error)
           && (record == NULL || write_match_cb (record, search));

  g_autoptr (GPtrArray) versions = honbu_store_get_versions_between (
      search->call->store, id, search->history_after, search->history_until, error);

  for (guint i = 0; versions != NULL && i < versions->len; i++)
    write_match_cb (g_ptr_array_index (versions, i), search);
  return versions != NULL;
}

gboolean
honbu_platform_get_feature (HonbuCall *call, GError **error)
{
  const xmlNode *condition = honbu_xml_find (call->arguments, "condition");
  const xmlNode *identifier = honbu_xml_find (condition, "featureIdentifiers");
  g_autoptr (GHashTable) classes = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Search search = {
    .call = call, .classes = classes, .history_after = -1, .history_until = G_MAXINT64
  };

  if (!refuse_unsupported (condition, error) || !read_names (&search, condition, error)
      || !read_options (&search, call->arguments, error))
    return FALSE;

  if (identifier == NULL)
    {
      HonbuFilter filter = { .training = search.training,
                             .hidden_themes = search.themes != 0 ? ~search.themes : 0 };

      return honbu_store_each_record (call->store, &filter, write_match_cb, &search, error);
    }

  for (; identifier != NULL; identifier = honbu_xml_find_next (identifier))
    {
      g_autofree char *id = honbu_xml_get_text (identifier, "instanceId");

      if (id != NULL && g_hash_table_add (seen, g_strdup (id))
          && !write_named (&search, identifier, id, error))
        return FALSE;
    }
  return TRUE;
}
