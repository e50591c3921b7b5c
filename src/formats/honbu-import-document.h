/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-import.h"

/* Imports a file that is a whole document rather than a table: the XML of one of the standards, or
 * an office's dictionary. Call inside a transaction. */
gboolean honbu_import_document (HonbuStore *store,
                                const char *text,
                                const char *file_name,
                                const HonbuImportOptions *options,
                                HonbuImportReport *report,
                                GCancellable *cancellable,
                                GError **error);
