/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-protocols.h"

#include <glib/gi18n.h>

#include "sync/honbu-exchange-private.h"
#include "sync/honbu-services.h"
#include "sync/honbu-sparql-sync.h"

static const HonbuProtocolInfo protocols[HONBU_N_PROTOCOLS] = {
  [HONBU_PROTOCOL_POST] = { "post", N_ ("Honbu, or MLIT platform by POST"), honbu_sync_platform,
                            honbu_greet_platform, .platform = TRUE },
  [HONBU_PROTOCOL_GET] = { "get", N_ ("MLIT platform by GET"), honbu_sync_platform,
                           honbu_greet_platform, .platform = TRUE },
  [HONBU_PROTOCOL_SOAP] = { "soap", N_ ("MLIT platform by SOAP"), honbu_sync_platform,
                            honbu_greet_platform, .platform = TRUE },
  [HONBU_PROTOCOL_APPLIC] = { "applic", N_ ("APPLIC messages"), honbu_sync_applic,
                              honbu_greet_applic },
  [HONBU_PROTOCOL_WFS] = { "wfs", N_ ("GIS server (WFS)"), honbu_wfs_source_sync,
                           .list_layers = honbu_wfs_source_list_layers,
                           .addresses =
                               "[?&](service|request|typenames?|map)=|/(wfs|ows|mapserv|wfsserver)\\b|\\.f?cgi" },
  [HONBU_PROTOCOL_FEATURES] = { "features", N_ ("GIS server (OGC API - Features)"),
                                honbu_collection_source_sync,
                                .list_layers = honbu_collection_source_list_layers,
                                .addresses = "^[^?]*/(collections|features|wfs3|ogcapi)\\b" },
  [HONBU_PROTOCOL_SPARQL] = { "sparql", N_ ("SPARQL endpoint, to read"), honbu_sync_sparql,
                              honbu_greet_sparql,
                              .addresses = "^[^?]*/sparql\\b|^[^?]*/query/?$|[?&]query=construct" },
  [HONBU_PROTOCOL_GRAPH_STORE] = { "graph-store", N_ ("RDF graph store, to publish to"),
                                   honbu_sync_graph_store, honbu_greet_graph_store,
                                   .addresses =
                                       "graph-(store|crud)|/(data|store)\\?(graph=|default)" },
};

const HonbuProtocolInfo *
honbu_protocol_get_info (HonbuProtocol protocol)
{
  return &protocols[protocol];
}

gboolean
honbu_protocol_is_service (HonbuProtocol protocol)
{
  return protocols[protocol].addresses != NULL;
}

gboolean
honbu_protocol_from_name (const char *name, HonbuProtocol *protocol)
{
  for (guint i = 0; i < HONBU_N_PROTOCOLS; i++)
    if (g_strcmp0 (protocols[i].name, name) == 0)
      {
        *protocol = i;
        return TRUE;
      }
  return FALSE;
}

/* Later rows have the narrower patterns. */
gboolean
honbu_protocol_from_address (const char *url, HonbuProtocol *protocol)
{
  g_autoptr (GUri) uri = honbu_http_parse_url (url);
  g_autofree char *target = uri != NULL ? honbu_http_get_target (uri) : NULL;

  for (guint i = HONBU_N_PROTOCOLS; target != NULL && i-- > 0;)
    if (protocols[i].addresses != NULL
        && g_regex_match_simple (protocols[i].addresses, target, G_REGEX_CASELESS, 0))
      {
        *protocol = i;
        return TRUE;
      }
  return FALSE;
}

char *
honbu_protocol_list_names (void)
{
  const char *names[HONBU_N_PROTOCOLS + 1] = { NULL };

  for (guint i = 0; i < HONBU_N_PROTOCOLS; i++)
    names[i] = protocols[i].name;
  return g_strjoinv (", ", (GStrv) names);
}
