/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* A form's unsaved work, kept in the user's state folder so that it survives a crash. It is not in
 * the workspace, because it is not a report yet. */
typedef struct
{
  HonbuRecord *record; /* as the form was opened on */
  GHashTable *texts;   /* path → what has been typed, right or wrong */
  HonbuGeometry *geometry;
  HonbuPlacement placement; /* of @geometry, if it was looked up */
  double precision_m;
  GPtrArray *files; /* paths, to be attached */
  double traced_precision_m;
} HonbuDraft;

HonbuDraft *honbu_draft_new (const HonbuRecord *record);
void honbu_draft_free (HonbuDraft *self);

/* Makes it a draft of @record instead. Text for a field that its class lacks goes to the field with
 * the same role, or else is kept as an extra. What was drawn stays, unless @record lies elsewhere.
 */
void honbu_draft_rebase (HonbuDraft *self, const HonbuRecord *record);

gboolean honbu_draft_save (const HonbuDraft *self, HonbuStore *store, GError **error);

/* NULL if there is none, or if its report was saved after all. */
HonbuDraft *honbu_draft_load (HonbuStore *store, gboolean training);
void honbu_draft_discard (HonbuStore *store, gboolean training);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuDraft, honbu_draft_free)
