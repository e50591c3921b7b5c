/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "packs/honbu-pack-loader.h"

/* Region packs: base maps, gazetteers, areas and stations, for use with no network. */

typedef struct
{
  guint added;
  guint updated; /* by a newer edition */
  guint unchanged;
  guint skipped;    /* files in a folder or an archive that are no pack data */
  GPtrArray *notes; /* a line for each thing that the user should know; may be NULL */
  HonbuBounds extent;
} HonbuPackReport;

void honbu_pack_report_clear (HonbuPackReport *report);

/* Loads all of @paths or none. They may be files, folders or zip archives. */
gboolean honbu_pack_add (HonbuStore *store,
                         const char *const *paths,
                         const HonbuPackWatch *watch,
                         HonbuPackReport *report,
                         GError **error);

/* Whether @path is surely pack data rather than records to import. Reads only the start of a few
 * files. */
gboolean honbu_pack_recognise (const char *path);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuPackReport, honbu_pack_report_clear)
