/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-xml.h"
#include "store/honbu-store.h"

/* Sync with a system that speaks APPLIC. docs/applic-interface.md describes it. */

typedef struct
{
  const char *url;
  gboolean send;     /* register this workspace's changes, as well as query */
  gboolean personal; /* personal data may be sent */

  /* Sends one bare message, and returns a document whose root is the bare reply. It may change
   * @message. For a drill it must reach the peer's drill records. */
  xmlDoc *(*post) (gpointer user_data, GString *message, GError **error);
  gpointer user_data;
} HonbuApplicPeer;

/* Queries every kind, and then registers what has changed. The counts are of records, and are set
 * even on failure. A record that the peer refuses fails the sync, once all the others have gone. */
gboolean honbu_applic_sync (HonbuStore *store,
                            const HonbuApplicPeer *peer,
                            gboolean training,
                            guint *pushed,
                            guint *pulled,
                            GError **error);
