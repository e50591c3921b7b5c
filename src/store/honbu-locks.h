/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* SQLite guards a workspace with POSIX locks, and a process loses all of those on a file when it
 * closes any descriptor of it. GTK's file chooser does just that to the files in the folder that it
 * shows; another program would then delete the log from under us. This makes SQLite use Linux's
 * open file description locks, which last, and which exclude POSIX locks as before. */
void honbu_locks_install (void);

/* A claim says that a connection has the file open or is about to, which SQLite's own locks do not.
 * It is a descriptor, which ends it when closed; -1 if the file cannot be opened. */
int honbu_locks_claim (const char *path, gboolean create);

/* Whether there is no other claim. If so, new ones wait for this to end, and then go to whatever
 * file has the name by then. */
gboolean honbu_locks_claim_alone (int claim);
