/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "render/honbu-tile-saver.h"
#include "sync/honbu-link.h"

/* One piece of work on region packs, which a worker does while the window looks on. */

typedef enum
{
  HONBU_PACK_JOB_ADD,
  HONBU_PACK_JOB_REMOVE,
  HONBU_PACK_JOB_EXPORT,
  HONBU_PACK_JOB_PULL,
  HONBU_PACK_JOB_SAVE_TILES,
} HonbuPackJobType;

typedef struct
{
  HonbuPackJobType type;

  /* The paths to add; the packs to remove; the file to export to and the packs for it; or the
   * source of tiles and its credit. */
  GStrv words;
  HonbuLink *link;
  HonbuTileOrder order;

  GCancellable *cancellable;
  HonbuPackReport report;

  GMutex lock; /* for the rest */
  char *step;
  double fraction;
} HonbuPackJob;

HonbuPackJob *honbu_pack_job_new (HonbuPackJobType type, const char *const *words);
void honbu_pack_job_free (gpointer self);

/* A HonbuJobFunc. */
gboolean
honbu_pack_job_run (HonbuStore *store, gpointer data, GCancellable *unused, GError **error);

/* What it is at, in words. Any thread may ask. */
char *honbu_pack_job_describe_step (HonbuPackJob *self, double *fraction);

char *honbu_pack_job_describe_result (const HonbuPackJob *self);
const char *honbu_pack_job_get_failure_heading (const HonbuPackJob *self);
