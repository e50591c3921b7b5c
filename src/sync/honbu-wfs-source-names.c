/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <libsoup/soup.h>

#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "sync/honbu-wfs-source-private.h"

/* QGIS Server drops spaces and punctuation from the names in its schema and GML, but knows only the
 * true ones in a Transaction. An Update can give those. An Insert cannot, since they are no XML
 * names, and 3.22 loops for ever on a name that it does not know. Its GeoJSON has the true ones. */

#define QGIS_NAMESPACE "http://www.qgis.org/gml"

static char *
keep_letters (const char *name)
{
  GString *kept = g_string_new (NULL);

  for (const char *p = name; *p != '\0'; p = g_utf8_next_char (p))
    if (g_unichar_isalnum (g_utf8_get_char (p)))
      g_string_append_unichar (kept, g_utf8_get_char (p));
  return g_string_free (kept, FALSE);
}

static void
match_names (HonbuService *self, JsonObject *properties)
{
  g_autoptr (GList) names = json_object_get_members (properties);
  g_autoptr (GHashTable) respelt = honbu_cells_new ();

  for (const GList *name = names; name != NULL; name = name->next)
    if (g_utf8_validate (name->data, -1, NULL) && !g_hash_table_contains (self->types, name->data))
      g_hash_table_insert (respelt, keep_letters (name->data), g_strdup (name->data));

  for (guint i = 0; i < self->columns->len; i++)
    {
      char *column = self->columns->pdata[i];
      g_autofree char *letters = keep_letters (column);

      if (json_object_has_member (properties, column))
        continue;

      g_hash_table_add (self->late, column);
      if (g_hash_table_contains (respelt, letters))
        g_hash_table_insert (self->true_names, g_strdup (column),
                             g_strdup (g_hash_table_lookup (respelt, letters)));
    }
}

gboolean
honbu_wfs_source_learn_names (HonbuService *self, GError **error)
{
  HonbuWfsSource *wfs = self->details;

  if (g_strcmp0 (wfs->namespace_uri, QGIS_NAMESPACE) != 0)
    return TRUE;

  g_autofree char *parameters = g_strdup_printf ("&OUTPUTFORMAT=GeoJSON&%s=1", wfs->dialect->count);
  g_autofree char *target = honbu_wfs_source_locate (self, "GetFeature", FALSE, parameters);
  g_autoptr (GError) cause = NULL;
  g_autoptr (GBytes) reply = honbu_service_send (
      self, &(HonbuHttpRequest){ SOUP_METHOD_GET, target }, &cause);

  if (g_error_matches (cause, HONBU_ERROR, HONBU_ERROR_UNREACHABLE))
    {
      g_propagate_error (error, g_steal_pointer (&cause));
      return FALSE;
    }

  g_autofree char *text = reply != NULL ? honbu_text_decode (reply, NULL) : NULL;
  g_autoptr (JsonNode) root = text != NULL ? honbu_json_parse_object (text, NULL) : NULL;
  JsonObject *object = root != NULL ? json_node_get_object (root) : NULL;
  JsonObject *properties = honbu_json_count (object, "features") > 0 ? honbu_json_get_object (
                               honbu_json_get_object_at (object, "features", 0), "properties")
                                                                     : NULL;

  self->inserts_in_steps = TRUE;
  wfs->names_unseen = properties == NULL;
  g_hash_table_remove_all (self->late);
  if (properties != NULL)
    match_names (self, properties);

  /* An empty layer's first feature goes in bare, if it can be filled afterwards. */
  for (guint i = 0;
       root != NULL && wfs->names_unseen && self->may[HONBU_VERB_UPDATE] && i < self->columns->len;
       i++)
    if (!g_hash_table_contains (wfs->required, self->columns->pdata[i]))
      g_hash_table_add (self->late, self->columns->pdata[i]);
  return TRUE;
}
