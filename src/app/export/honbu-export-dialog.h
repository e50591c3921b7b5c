/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "export/honbu-export.h"

/* Asks what to export, and how. It emits "chosen" as it closes, unless it is cancelled. */
#define HONBU_TYPE_EXPORT_DIALOG (honbu_export_dialog_get_type ())
G_DECLARE_FINAL_TYPE (HonbuExportDialog, honbu_export_dialog, HONBU, EXPORT_DIALOG, AdwWindow)

HonbuExportDialog *honbu_export_dialog_new (GtkWindow *parent);

/* An order for what @shown lets through, with no path yet. It points to @view if only that is
 * wanted.
 */
HonbuExportOrder honbu_export_dialog_get_order (HonbuExportDialog *self,
                                                const HonbuFilter *shown,
                                                const HonbuBounds *view);
