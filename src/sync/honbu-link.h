/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

typedef enum
{
  HONBU_PROTOCOL_POST,
  HONBU_PROTOCOL_GET,
  HONBU_PROTOCOL_SOAP,
  HONBU_PROTOCOL_APPLIC,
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
} HonbuLink;

HonbuLink *honbu_link_new (const char *url, const char *token);
HonbuLink *honbu_link_copy (const HonbuLink *self);
void honbu_link_free (HonbuLink *self);

const char *honbu_protocol_to_name (HonbuProtocol protocol);
gboolean honbu_protocol_from_name (const char *name, HonbuProtocol *protocol);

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
