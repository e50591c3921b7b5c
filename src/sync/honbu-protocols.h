/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "sync/honbu-sync.h"

/* All that differs from one protocol to another. */
typedef struct
{
  const char *name;  /* on the command line, and in the saved links */
  const char *label; /* untranslated */

  /* As honbu_sync(), but need only count what was pushed and pulled. */
  gboolean (*sync) (HonbuStore *store,
                    HonbuClient *client,
                    gboolean training,
                    HonbuSyncResult *result,
                    GError **error);

  /* As honbu_sync_greet(); NULL if listing the layers does that. */
  gboolean (*greet) (HonbuClient *client, GError **error);

  /* Gives an array of HonbuLayer; NULL if the source is all of a piece. */
  GPtrArray *(*list_layers) (HonbuClient *client, GError **error);

  /* Set for a service, and for nothing else: the pattern of the addresses that suggest it. A
   * service may be public, so it needs no token, and its address keeps its query. */
  const char *addresses;

  gboolean platform; /* it has the MLIT functions, such as locks and the location reference */
} HonbuProtocolInfo;

const HonbuProtocolInfo *honbu_protocol_get_info (HonbuProtocol protocol);
gboolean honbu_protocol_is_service (HonbuProtocol protocol);
gboolean honbu_protocol_from_name (const char *name, HonbuProtocol *protocol);

/* Leaves @protocol alone unless @url looks like the address of some service. */
gboolean honbu_protocol_from_address (const char *url, HonbuProtocol *protocol);

/* "post, get, …" */
char *honbu_protocol_list_names (void);
