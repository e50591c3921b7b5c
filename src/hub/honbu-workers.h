/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-routes.h"
#include "store/honbu-workspace.h"

/* Answers requests on other threads, in lanes, so that no kind waits behind a slower one. It
 * belongs to the thread whose default context it was made in. */
typedef struct HonbuWorkers HonbuWorkers;

typedef struct HonbuErrand HonbuErrand;

/* One request and its answer. */
struct HonbuErrand
{
  HonbuRequest request; /* with no body yet */
  GPtrArray *chunks;    /* of GBytes: the body as it arrived */
  gsize n_bytes;
  HonbuResponse response;
  char *address;
  gboolean compressed; /* the request's body, and then the response's */
  gboolean may_compress;
  void (*answered) (HonbuErrand *errand);
};

HonbuWorkers *honbu_workers_new (HonbuWorkspace *workspace, HonbuSessions *sessions);

/* None may be busy. */
void honbu_workers_free (HonbuWorkers *self);

void honbu_workers_answer (HonbuWorkers *self, HonbuErrand *errand);

/* Notes a wrong token in the audit trail. */
void honbu_workers_note_stranger (HonbuWorkers *self, const char *address);

gboolean honbu_workers_are_busy (const HonbuWorkers *self);

void honbu_errand_clear (HonbuErrand *errand);
