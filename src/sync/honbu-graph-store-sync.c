/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "formats/honbu-import.h"
#include "rdf/honbu-rdf-export.h"
#include "store/honbu-changes.h"
#include "store/honbu-rdf-changes.h"
#include "store/honbu-records.h"
#include "sync/honbu-sparql-http-private.h"
#include "sync/honbu-sparql-sync.h"

/* A graph is sent again after this long even if nothing has changed, in case the store lost it. */
#define REPUBLISH_AFTER HONBU_TIME_HOUR

/* How many of the real records that are published have changed since @mark. */
static guint
count_changed (HonbuStore *store, const HonbuFilter *filter, const char *mark)
{
  g_auto (GStrv) ids = honbu_store_get_changed_since (store, mark, NULL);
  guint count = 0;

  for (GStrv id = ids; id != NULL && *id != NULL; id++)
    {
      g_autoptr (HonbuRecord) record = honbu_store_get (store, *id, NULL);

      if (record != NULL && !record->training && !record->klass->internal
          && !(filter->impersonal && record->klass->personal)
          && (filter->klass == NULL || honbu_class_is_a (record->klass, filter->klass))
          && !(filter->hidden_themes & HONBU_THEME_BIT (record->klass->theme)))
        count++;
    }
  return count;
}

static gboolean
choose_records (const HonbuLink *link, HonbuFilter *filter, GError **error)
{
  *filter = (HonbuFilter){ .reports_only = TRUE, .impersonal = !link->personal };
  if (link->klass == NULL)
    return TRUE;

  const HonbuClass *klass = honbu_import_find_class (link->klass, error);

  if (klass != NULL && strchr (link->klass, ':') != NULL)
    filter->klass = klass;
  else if (klass != NULL)
    filter->hidden_themes = ~HONBU_THEME_BIT (klass->theme);
  return klass != NULL;
}

static gboolean
put_graph (HonbuStore *store, HonbuClient *client, GBytes *statements, GError **error)
{
  g_autofree char *id = honbu_store_get_setting (store, HONBU_SETTING_ID);
  g_autofree char *graph = g_strconcat (NS_HONBU "workspace:", id, NULL);
  g_autofree char *target = honbu_sparql_make_target (
      client, "graph",
      honbu_sparql_has_parameter (client, "graph|graph-uri|default") ? NULL : graph);
  /* N-Triples is Turtle, and more stores know it by that name. */
  g_autoptr (GBytes) reply = honbu_sparql_send (
      client, &(HonbuHttpRequest){ SOUP_METHOD_PUT, target, "text/turtle", statements }, error);

  return reply != NULL;
}

/* One PUT replaces the whole graph, so the store never holds half an edit, and a lost reply does no
 * harm. Other systems would not heed a drill's flag, so drills are never sent. */
gboolean
honbu_sync_graph_store (HonbuStore *store,
                        HonbuClient *client,
                        gboolean training,
                        HonbuSyncResult *result,
                        GError **error)
{
  const HonbuLink *link = honbu_client_get_link (client);
  HonbuFilter filter;
  guint written = 0;

  if (training || link->receive_only)
    {
      result->caution = training ? _("Drill records are never published to a graph store") : NULL;
      return TRUE;
    }

  g_autofree char *mark = honbu_store_get_mark (store, error);
  g_autoptr (GBytes) statements = mark != NULL && choose_records (link, &filter, error)
                                      ? honbu_rdf_serialise (store, &filter, HONBU_N_TRIPLES,
                                                             &written, error)
                                      : NULL;

  if (statements == NULL)
    return FALSE;

  /* The setting has the hash of what was last sent, the time, and the mark. */
  g_autofree char *setting = honbu_sparql_name_setting (client, "published", FALSE);
  g_autofree char *earlier = honbu_store_get_setting (store, setting);
  g_auto (GStrv) last = g_strsplit (earlier != NULL ? earlier : "", " ", 3);
  g_autofree char *hash = g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, statements);
  gboolean known = g_strv_length (last) == 3;

  if (known && g_str_equal (last[0], hash)
      && honbu_time_now () < g_ascii_strtoll (last[1], NULL, 10) + REPUBLISH_AFTER)
    return TRUE;
  if (!put_graph (store, client, statements, error))
    return FALSE;

  g_autofree char *now = g_strdup_printf ("%s %" G_GINT64_FORMAT " %s", hash, honbu_time_now (),
                                          mark);

  result->pushed = known ? count_changed (store, &filter, last[2]) : written;
  return honbu_store_set_setting (store, setting, now, error);
}

/* Asks for a graph that is not there, which changes nothing and tells of a wrong token. */
gboolean
honbu_greet_graph_store (HonbuClient *client, GError **error)
{
  g_autofree char *target = honbu_sparql_make_target (
      client, "graph",
      honbu_sparql_has_parameter (client, "graph|graph-uri|default") ? NULL : NS_HONBU "none");
  guint status = 0;
  g_autoptr (GBytes) body = honbu_client_send (
      client, &(HonbuHttpRequest){ SOUP_METHOD_GET, target, .accept = HONBU_RDF_ACCEPT }, &status,
      error);

  return body != NULL
         && (SOUP_STATUS_IS_SUCCESSFUL (status) || status == SOUP_STATUS_NOT_FOUND
             || honbu_sparql_fail_with_status (status, body, error));
}
