/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "model/honbu-record.h"

/* The label and the input for one field, chosen by its type. */

#define HONBU_TYPE_FIELD_ROW (honbu_field_row_get_type ())
G_DECLARE_FINAL_TYPE (HonbuFieldRow, honbu_field_row, HONBU, FIELD_ROW, GtkBox)

/* @field must outlive the row. @value is in its stored form, or NULL. */
HonbuFieldRow *honbu_field_row_new (const HonbuField *field, const char *value, gboolean multiline);

gboolean honbu_field_row_is_modified (HonbuFieldRow *self);

/* Gives the value in its stored form. If what was typed is wrong, the row shows why. */
gboolean honbu_field_row_read (HonbuFieldRow *self, char **value);

const HonbuField *honbu_field_row_get_field (HonbuFieldRow *self);
