/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

char *honbu_id_new (void);

/* A UUID of version 7, which sorts after those made before it and so enters an index at its end.
 * Its last 62 bits are random. */
char *honbu_id_new_ordered (void);

/* SHA-256, in lower-case hexadecimal. */
char *honbu_id_hash (gconstpointer data, gsize length);

/* A UUID that is the same wherever it is made from the same parts, so that two consoles which
 * take in one file agree on its records. A drill never shares an id with the real thing. */
char *honbu_id_derive (const char *kind, gboolean training, const char *name);

/* 256 bits from the kernel's generator, as hexadecimal: for tokens, sessions and locks. */
char *honbu_id_new_secret (void);

/* Whether @text is a UUID in lower case. */
gboolean honbu_id_is_valid (const char *text);

/* The ids in a list with spaces between. NULL gives none. */
GStrv honbu_id_split (const char *list);

/* Whether @text is a SHA-256 in lower-case hexadecimal. */
gboolean honbu_id_is_hash (const char *text);
