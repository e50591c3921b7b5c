/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/honbu-console.h"

/* A form's attachments: those that the record has, and files still to be attached. A photograph
 * among those is shown upright, and offers the place where it was taken.
 *
 * Signals: "changed", and "place-chosen" (longitude, latitude). */

#define HONBU_TYPE_FILE_LIST (honbu_file_list_get_type ())
G_DECLARE_FINAL_TYPE (HonbuFileList, honbu_file_list, HONBU, FILE_LIST, GtkBox)

void honbu_file_list_fill (HonbuFileList *self, HonbuConsole *console, const HonbuRecord *record);
void honbu_file_list_add (HonbuFileList *self, const char *path);

/* The paths of the files to attach. */
GPtrArray *honbu_file_list_dup_paths (HonbuFileList *self);
