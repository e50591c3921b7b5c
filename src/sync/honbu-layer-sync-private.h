/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-counterparts.h"
#include "sync/honbu-exchange-private.h"
#include "sync/honbu-layer-table.h"

/* One reading of a layer, and the sending that follows it. A counterpart's stamp is that of its
 * feature, and its instance is empty if the feature has no id. The progress holds the most
 * features that a reading has given, and the last version stored before the first sync. */
typedef struct
{
  HonbuExchange *exchange;
  HonbuService *service;
  HonbuTime began;
  GPtrArray *omissions; /* a line for each record of which some values were not sent */
  const HonbuClass *klass;
  GPtrArray *features;
  HonbuListing listing;
  HonbuLayerTable *table;

  gboolean overtaken;     /* a feature changed after the reading, so its edit waits for another */
  GHashTable *unfinished; /* record id → the feature that an Insert made, which awaits an Update */
} HonbuLayerRound;

/* Finds which feature each of @counterparts is: gives a table from counterpart to feature. */
GHashTable *honbu_layer_pair (HonbuLayerRound *self, const GPtrArray *counterparts);

/* Whether @feature has every value that it would have been sent for @record. With @loosely, a value
 * may have been cut short or dropped. */
gboolean honbu_layer_agrees (HonbuLayerRound *self,
                             const HonbuRecord *record,
                             const HonbuRemoteFeature *feature,
                             gboolean loosely);

/* The cells of @sent that its Insert, stamped @stamp, had to leave for an Update. */
GHashTable *
honbu_layer_list_late_cells (HonbuLayerRound *self, const HonbuRecord *sent, const char *stamp);

/* Merges what @feature says that the stamp of @counterpart did not. NULL means that it is gone. */
gboolean honbu_layer_take (HonbuLayerRound *self,
                           const HonbuCounterpart *counterpart,
                           const HonbuRemoteFeature *feature,
                           GError **error);

/* The same, but @feature may show an Update of ours whose reply was lost, and which has been edited
 * again since. That is no one else's change, so it neither clashes with the edit nor undoes it. */
gboolean honbu_layer_take_after_edits (HonbuLayerRound *self,
                                       const HonbuCounterpart *counterpart,
                                       const HonbuRemoteFeature *feature,
                                       GError **error);

gboolean honbu_layer_pull (HonbuLayerRound *self, GError **error);

/* With @last, an edit that is overtaken is noted as refused. */
gboolean honbu_layer_push (HonbuLayerRound *self, gboolean last, GError **error);
