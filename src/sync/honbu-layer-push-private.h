/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "sync/honbu-layer-sync-private.h"

gboolean honbu_layer_is_refusal (const GError *error);

/* A refusal holds up only its own record. */
gboolean honbu_layer_handle_failure (HonbuLayerRound *self,
                                     const HonbuRecord *record,
                                     const GError *cause,
                                     GError **error);

void honbu_layer_note_omission (HonbuLayerRound *self, const HonbuRecord *record, GPtrArray *names);

/* Sets @whole, unless NULL, if every change has its cell. Those that have none are noted. */
GHashTable *honbu_layer_write_cells (HonbuLayerRound *self,
                                     const HonbuRecord *record,
                                     const HonbuRecord *base,
                                     gboolean *whole);

/* @feature, which may be NULL, is what the server was then seen to hold. */
gboolean honbu_layer_confirm (HonbuLayerRound *self,
                              const HonbuRecord *record,
                              const char *instance,
                              const char *stamp,
                              const HonbuRemoteFeature *feature,
                              GError **error);

gboolean honbu_layer_send_edit (HonbuLayerRound *self,
                                const HonbuRecord *record,
                                const HonbuCounterpart *counterpart,
                                const HonbuServiceEdit *edit,
                                GError **error);

/* Whether an insert that is not in the listing surely did not arrive. */
gboolean honbu_layer_may_insert_again (const HonbuLayerRound *self);

gboolean honbu_layer_insert (HonbuLayerRound *self, const HonbuRecord *record, GError **error);

/* Sends what the Insert of @sent, stamped @stamp, had to leave out of @feature. Until that is done,
 * the record stays unsent, and its counterpart has no instance. */
gboolean honbu_layer_finish_insert (HonbuLayerRound *self,
                                    const HonbuRecord *sent,
                                    const char *stamp,
                                    const HonbuRemoteFeature *feature,
                                    GError **error);
