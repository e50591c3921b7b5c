/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

/* A file that is written under another name and then takes the place of its target at one stroke,
 * for what is too large for honbu_file_write() or is written by a library. Freeing it uncommitted
 * leaves the target as it was. */
typedef struct
{
  char *target;
  char *path; /* to write to; nothing is there yet */
  GOutputStream *stream;
} HonbuReplacement;

HonbuReplacement *honbu_replacement_new (const char *target, GError **error);
void honbu_replacement_free (HonbuReplacement *self);

/* Creates the file. The stream is buffered, and belongs to @self. */
GOutputStream *honbu_replacement_open (HonbuReplacement *self, GError **error);

gboolean honbu_replacement_commit (HonbuReplacement *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuReplacement, honbu_replacement_free)
