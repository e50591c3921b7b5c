/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/entry/honbu-field-row.h"

/* A row for every value of a record: the few that matter first, and the rest folded away. A field
 * that repeats has a button that adds another. Emits "changed". */

#define HONBU_TYPE_FIELD_LIST (honbu_field_list_get_type ())
G_DECLARE_FINAL_TYPE (HonbuFieldList, honbu_field_list, HONBU, FIELD_LIST, GtkBox)

/* Call once. @texts is NULL, or what honbu_field_list_dump() gave. */
void honbu_field_list_fill (HonbuFieldList *self,
                            HonbuConsole *console,
                            const HonbuRecord *record,
                            GHashTable *texts);

/* NULL if there is none for @path. */
HonbuFieldRow *honbu_field_list_find_row (HonbuFieldList *self, const char *path);

/* The path of the row that has the focus, or NULL. */
const char *honbu_field_list_get_focused (HonbuFieldList *self);

/* Adds what has been changed to @texts, by path. */
void honbu_field_list_dump (HonbuFieldList *self, GHashTable *texts);

/* Applies the changes to @record. If a value is wrong, its row says why and takes the focus. */
gboolean honbu_field_list_read (HonbuFieldList *self, HonbuRecord *record);

gboolean honbu_field_list_is_composing (HonbuFieldList *self);
