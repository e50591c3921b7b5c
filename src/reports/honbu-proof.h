/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "reports/honbu-issues.h"

/* A draft or an issued report with its pages, as someone looks at it. Fill in what is wanted and
 * make it; after that it does not change, so threads may share it. */
typedef struct
{
  HonbuReportOrder order; /* its edits are the proof's own */
  HonbuTime at;           /* for the order to point to, */
  HonbuBounds bounds;     /* likewise */
  char *issue_id;         /* NULL for a draft */

  GPtrArray *issues;       /* all that there are */
  const HonbuIssue *issue; /* either this */
  HonbuReport *draft;      /* or this */
  GBytes *pdf;
} HonbuProof;

HonbuProof *honbu_proof_new (void);
HonbuProof *honbu_proof_ref (HonbuProof *self);
void honbu_proof_unref (HonbuProof *self);

/* What was read before a failure is kept. */
gboolean
honbu_proof_make (HonbuProof *self, HonbuStore *store, GCancellable *cancellable, GError **error);

/* These need a proof that was made. */
char *honbu_proof_make_title (const HonbuProof *self);
gboolean honbu_proof_save (const HonbuProof *self,
                           HonbuStore *store,
                           HonbuReportFormat format,
                           const char *path,
                           GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuProof, honbu_proof_unref)
