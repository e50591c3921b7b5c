/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

/* A file of text that is read a piece at a time, as UTF-8 with no byte-order mark. Its encoding is
 * one that fits all of it: opening reads as far as it takes to rule out the others. Errors give
 * the cause but not the path. */
typedef struct HonbuTextFile HonbuTextFile;

HonbuTextFile *honbu_text_file_open (const char *path, GError **error);
void honbu_text_file_free (HonbuTextFile *self);

/* Appends the next piece to @text. It ends between characters. */
gboolean honbu_text_file_read (HonbuTextFile *self, GString *text, GError **error);
gboolean honbu_text_file_has_more (const HonbuTextFile *self);

/* How much of it has been read. */
double honbu_text_file_get_fraction (const HonbuTextFile *self);
const char *honbu_text_file_get_encoding (const HonbuTextFile *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuTextFile, honbu_text_file_free)
