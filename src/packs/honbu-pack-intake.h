/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "packs/honbu-pack-loader.h"

/* Gathers new packs in a scratch store and then moves them into the workspace at once, so that
 * clerks can go on saving reports while a large file is read or a slow link is waited for. */

typedef struct
{
  guint added;
  guint updated; /* by a newer edition */
  guint unchanged;
  guint skipped;    /* older editions, and files in a folder or an archive that are no pack data */
  GPtrArray *notes; /* a line for each thing that the user should know; may be NULL */
  HonbuBounds extent; /* of what was added or updated */
} HonbuPackReport;

void honbu_pack_report_clear (HonbuPackReport *report);
void honbu_pack_report_note (HonbuPackReport *report, const char *format, ...) G_GNUC_PRINTF (2, 3);

typedef struct
{
  HonbuStore *workspace;
  HonbuStore *scratch; /* in a transaction; every pack saved here is taken in */
  const HonbuPackWatch *watch;
  HonbuPackReport *report;

  HonbuTxn *txn;
  GHashTable *digests; /* of what the workspace has, and of what was claimed */
  GHashTable *offered; /* the digests that were claimed */
} HonbuPackIntake;

HonbuPackIntake *honbu_pack_intake_new (HonbuStore *workspace,
                                        const HonbuPackWatch *watch,
                                        HonbuPackReport *report,
                                        GError **error);
void honbu_pack_intake_free (HonbuPackIntake *self);

/* FALSE, having counted it as unchanged, if the workspace has this pack or it was claimed before.
 */
gboolean honbu_pack_intake_claim (HonbuPackIntake *self, const char *digest);

/* Moves all that has been gathered, or none of it. More may be gathered afterwards. */
gboolean honbu_pack_intake_commit (HonbuPackIntake *self, GError **error);

/* Sets the series and the edition from the pack's name, in which publishers put the date. */
void honbu_pack_guess_edition (HonbuPack *pack);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuPackReport, honbu_pack_report_clear)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuPackIntake, honbu_pack_intake_free)
