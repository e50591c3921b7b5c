/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* The scripts that take a workspace from nothing to the current format, NULL-terminated.
 * Script n leads from format n to format n + 1. A released script is never edited. */
extern const char *const honbu_schema_steps[];

/* Runs the @steps that the workspace has not had yet, all or none. */
gboolean honbu_schema_migrate (HonbuStore *store, const char *const *steps, GError **error);

/* Refuses what is not a workspace, or is in a format later than @steps reach. */
gboolean
honbu_schema_inspect (HonbuStore *store, const char *const *steps, guint *format, GError **error);

/* These are for the drivers, and leave their failures on the store. */

/* Runs the @steps from @format on, in the caller's transaction. Returns the format reached. */
guint honbu_schema_take_steps (HonbuStore *store, const char *const *steps, guint format);
void honbu_schema_check_format (HonbuStore *store, gint64 format);
