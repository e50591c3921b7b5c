/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

/* SQLite guards a workspace with POSIX locks, and a process loses all of those on a file when it
 * closes any descriptor of it. GTK's file chooser does just that to the files in the folder that it
 * shows; another program would then delete the log from under us. This makes SQLite use Linux's
 * open file description locks, which last, and which exclude POSIX locks as before. */
void honbu_locks_install (void);
