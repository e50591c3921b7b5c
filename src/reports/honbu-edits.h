/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "reports/honbu-report.h"

/* What has been typed into reports that are not yet issued. It is kept in the workspace, and is not
 * shared. Edits are as in HonbuReportOrder. */

/* Each kind, disaster and drill has a draft of its own. */
char *honbu_edits_make_name (const HonbuReportKind *kind, const HonbuFilter *filter);

GHashTable *honbu_edits_copy (GHashTable *edits_or_null);
GHashTable *honbu_edits_load (HonbuStore *store, const char *name);
gboolean
honbu_edits_save (HonbuStore *store, const char *name, GHashTable *edits_or_null, GError **error);
