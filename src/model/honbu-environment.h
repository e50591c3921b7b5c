/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Sets the locale and finds the translations. Call first, from the main thread. */
void honbu_environment_init (void);

/* A path in the build tree if the program runs uninstalled and the path exists, else NULL. */
char *honbu_environment_find_uninstalled (const char *relative_path);

gboolean honbu_environment_is_japanese (void);

gboolean honbu_environment_is_loopback (const char *host);

/* FALSE for every host but loopback while HONBU_OFFLINE is set. */
gboolean honbu_environment_may_contact (const char *host);

/* The name put on new versions: HONBU_USER, or else the account's. */
const char *honbu_environment_get_author (void);
