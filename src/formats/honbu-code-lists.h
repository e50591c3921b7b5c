/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* The code lists that a GML file names in its codeSpace attributes, as PLATEAU's do. Each is read
 * once, and only from a folder called codelists at a path relative to the file. */
typedef struct HonbuCodeLists HonbuCodeLists;

HonbuCodeLists *honbu_code_lists_new (const char *gml_path);
void honbu_code_lists_free (HonbuCodeLists *self);

/* Whether @code_space leads to such a list, if it is there. */
gboolean honbu_code_lists_is_link (const char *code_space_or_null);

/* What @code means, or NULL if the list or the code is missing. */
const char *
honbu_code_lists_look_up (HonbuCodeLists *self, const char *code_space, const char *code);

/* Whether a list that was asked for could not be read. */
gboolean honbu_code_lists_any_missing (const HonbuCodeLists *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuCodeLists, honbu_code_lists_free)
