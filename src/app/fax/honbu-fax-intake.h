/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/honbu-console.h"

/* Takes faxes in, from files and from the watched folder, and reads them in the background.
 * Disposing of it stops all that.
 *
 * Signals: "arrived" (the id of the first page, how many there are, whether the user opened them),
 * "failed" (a heading and a message), and "folder-changed". */

#define HONBU_TYPE_FAX_INTAKE (honbu_fax_intake_get_type ())
G_DECLARE_FINAL_TYPE (HonbuFaxIntake, honbu_fax_intake, HONBU, FAX_INTAKE, GObject)

HonbuFaxIntake *honbu_fax_intake_new (HonbuConsole *console, gboolean training);

void honbu_fax_intake_take (HonbuFaxIntake *self, const char *path);

void honbu_fax_intake_watch (HonbuFaxIntake *self, const char *folder_or_null);

/* NULL if none is watched. */
const char *honbu_fax_intake_get_folder (HonbuFaxIntake *self);

/* Why the folder could not be looked into last time, or NULL. */
const char *honbu_fax_intake_get_trouble (HonbuFaxIntake *self);
