/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* Each has a row in honbu-protocols.c. */
typedef enum
{
  HONBU_PROTOCOL_POST,
  HONBU_PROTOCOL_GET,
  HONBU_PROTOCOL_SOAP,
  HONBU_PROTOCOL_APPLIC,
  HONBU_PROTOCOL_WFS,
  HONBU_PROTOCOL_FEATURES,
  HONBU_PROTOCOL_SPARQL,
  HONBU_PROTOCOL_GRAPH_STORE,
  HONBU_N_PROTOCOLS,
} HonbuProtocol;

/* How a workspace reaches one source. */
typedef struct
{
  char *url;
  char *token;
  char *fingerprint; /* the only certificate to accept; NULL for any that the system trusts */
  HonbuProtocol protocol;
  gboolean allow_http;
  gboolean receive_only;
  gboolean personal; /* a server that is no Honbu hub may be sent personal data */
  char *layer;       /* which of a service's; NULL if the address says, or there is only one */
  char *klass;       /* the theme or class that it holds; NULL to tell from the layer */
} HonbuLink;

HonbuLink *honbu_link_new (const char *url, const char *token);
HonbuLink *honbu_link_copy (const HonbuLink *self);
void honbu_link_free (HonbuLink *self);

/* A workspace's links, and where it serves as a hub. They are kept in the user's configuration, and
 * never in the workspace, which gets copied and carried about. Tokens go into the keyring, or,
 * where there is none, into the same file, which nobody else can read. Both calls may wait for it.
 */
typedef struct
{
  GPtrArray *links;
  char *listen; /* NULL unless it serves */
} HonbuLinks;

HonbuLinks *honbu_links_new (void);
HonbuLinks *honbu_links_load (HonbuStore *store);
gboolean honbu_links_save (const HonbuLinks *self, HonbuStore *store, GError **error);
void honbu_links_free (HonbuLinks *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuLink, honbu_link_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuLinks, honbu_links_free)
