/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/honbu-console.h"

/* The label and the input for one value, chosen by its field's type.
 *
 * Signals: "changed" for every edit, and "committed" for a choice or for Enter. */

#define HONBU_TYPE_FIELD_ROW (honbu_field_row_get_type ())
G_DECLARE_FINAL_TYPE (HonbuFieldRow, honbu_field_row, HONBU, FIELD_ROW, GtkBox)

/* @field must outlive the row. @value is in its stored form, or NULL. */
HonbuFieldRow *honbu_field_row_new (HonbuConsole *console,
                                    const HonbuField *field,
                                    const char *path,
                                    const char *value,
                                    gboolean multiline);

/* Shows the stored @value, which may be NULL, and counts as not modified from there. */
void honbu_field_row_reset (HonbuFieldRow *self, const char *value);

const char *honbu_field_row_get_path (HonbuFieldRow *self);

/* NULL unless the input is one line of text. */
GtkEntry *honbu_field_row_get_entry (HonbuFieldRow *self);

/* What has been typed, or the value chosen; never NULL. */
char *honbu_field_row_dup_text (HonbuFieldRow *self);
void honbu_field_row_set_text (HonbuFieldRow *self, const char *text);

gboolean honbu_field_row_is_modified (HonbuFieldRow *self);

/* Whether an input method holds text that it has not yet handed over. */
gboolean honbu_field_row_is_composing (HonbuFieldRow *self);

/* Gives the value in its stored form. If what was typed is wrong, the row shows why. */
gboolean honbu_field_row_read (HonbuFieldRow *self, char **value);
