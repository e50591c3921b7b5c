/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#define HONBU_ARCHIVE_MAX_BYTES (G_GINT64_CONSTANT (2) * 1024 * 1024 * 1024)
#define HONBU_ARCHIVE_MAX_MEMBERS 200000

/* A zip file, unpacked into a temporary folder that goes when it is freed. */
typedef struct
{
  char *folder;
  GPtrArray *members; /* the files' paths within @folder, in UTF-8 and in order */
} HonbuArchive;

/* Names may be in UTF-8 or CP932. Links and macOS's hidden copies are left out, and nothing is
 * written outside the folder. Errors give the cause but not the path. */
HonbuArchive *honbu_archive_unpack (const char *path, GError **error);
void honbu_archive_free (HonbuArchive *self);

/* The full path of the member @name, whatever its case, or NULL if there is none. */
char *honbu_archive_find (const HonbuArchive *self, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuArchive, honbu_archive_free)
