/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-applic-kind.h"
#include "sync/honbu-applic-sync.h"

/* One sync, at one of the kinds. */
typedef struct
{
  HonbuStore *store;
  const HonbuApplicPeer *peer;
  gboolean training;
  const HonbuClass *kind;
  guint n_pushed;
  guint n_pulled;
  GError *refusal; /* the first */
} HonbuApplicRun;

/* Where the two sides last stood together on a record. It is the base of the next merge. */
typedef struct
{
  HonbuRecord *view;  /* as the peer holds it; NULL if they have never agreed */
  char *peer_change;  /* the peer's name for that version, if it gives one */
  char *local_change; /* the version here that takes in all of @view */
} HonbuApplicAgreement;

void honbu_applic_agreement_load (HonbuApplicAgreement *self,
                                  const HonbuApplicRun *run,
                                  const char *record_id);
gboolean honbu_applic_agreement_save (const HonbuApplicAgreement *self,
                                      const HonbuApplicRun *run,
                                      const char *record_id,
                                      GError **error);
void honbu_applic_agreement_clear (HonbuApplicAgreement *self);

/* A peer that keeps no ids of Honbu's gives back what it was sent as if it were news. */
gboolean
honbu_applic_note_sent (const HonbuApplicRun *run, const HonbuRecord *view, GError **error);
gboolean honbu_applic_was_sent (const HonbuApplicRun *run, const HonbuRecord *view);

/* The version of @history with that change id, or NULL. */
const HonbuRecord *honbu_applic_find_version (const GPtrArray *history, const char *change);

/* Closes and sends the message that ends in @suffix, and requires a reply with @reply_suffix. */
xmlDoc *honbu_applic_post (const HonbuApplicRun *run,
                           GString *message,
                           const char *suffix,
                           const char *reply_suffix,
                           GError **error);

gboolean honbu_applic_pull (HonbuApplicRun *run, GError **error);
gboolean honbu_applic_push (HonbuApplicRun *run, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuApplicAgreement, honbu_applic_agreement_clear)
