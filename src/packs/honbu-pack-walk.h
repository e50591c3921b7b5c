/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

/* Finds the files in the folders and archives that a user names. */

typedef struct
{
  char *path;     /* absolute, and on disk even for a member of an archive */
  char *name;     /* from the last part of what the user named: "api/石川県/輪島市.json" */
  gboolean named; /* by the user, not found in a folder or an archive */
  gboolean tiles; /* @path is a folder of Z/X/Y pictures */
  guint64 size;

  /* Set while a loader has the file. */
  GBytes *head; /* its first 64 KiB */
  char *text;   /* the same as UTF-8, from any Japanese encoding; "" if it is not text */
  char *fields; /* see honbu_pack_file_mentions() */
} HonbuPackFile;

typedef struct
{
  GPtrArray *files; /* of HonbuPackFile, each folder's in order of name */
  GPtrArray *archives;
  guint64 unpacked_bytes;
} HonbuPackWalk;

gboolean honbu_pack_walk (HonbuPackWalk *walk,
                          const char *const *paths,
                          GCancellable *cancellable,
                          GError **error);

/* Also removes what was unpacked. */
void honbu_pack_walk_clear (HonbuPackWalk *walk);

/* Sets the head and the text, and frees them again. */
gboolean honbu_pack_file_peek (HonbuPackFile *file, GError **error);
void honbu_pack_file_forget (HonbuPackFile *file);

/* Whether the head has the bytes of a string literal at @offset. */
#define honbu_pack_file_has_magic(file, offset, literal)                                           \
  honbu_pack_file_has_bytes (file, offset, literal, sizeof (literal) - 1)
gboolean honbu_pack_file_has_bytes (const HonbuPackFile *file,
                                    gsize offset,
                                    const char *bytes,
                                    gsize length);

/* Whether a shapefile, or the start or the end of a GeoJSON or TopoJSON file, has a column whose
 * name is the lower-case @word. Also "polygon", if it has areas. */
gboolean honbu_pack_file_mentions (const HonbuPackFile *file, const char *word);

/* The SHA-256 of all that is loaded with the file, such as a shapefile's table. */
char *honbu_pack_file_digest (const HonbuPackFile *file, GCancellable *cancellable, GError **error);

/* The names in a folder, sorted, without the hidden ones. */
GStrv honbu_pack_list_folder (const char *path, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuPackWalk, honbu_pack_walk_clear)
