/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "bulletins/honbu-bulletin.h"

/* What is serious in the user's own area, and has not been acknowledged in this workspace. What was
 * acknowledged comes back if it is raised, spreads, or is lifted and issued again. */

typedef struct
{
  char *id; /* of its record */
  gboolean training;
  const HonbuStyle *style;
  char *text; /* "大津波警報 石川県能登" */
  HonbuTime issued;
  char *receipt; /* all that an acknowledgement of it covers */
} HonbuAlert;

/* Of HonbuAlert, the worst first. */
GPtrArray *honbu_alerts_list (HonbuStore *store, gboolean training, GError **error);

/* Covers just what @alerts said, and nothing that has come since they were listed. */
gboolean honbu_alerts_acknowledge (HonbuStore *store, const GPtrArray *alerts, GError **error);
