/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/honbu-console.h"

/* One attachment of a saved record: a preview if it is a picture, and a way to save a copy. */

#define HONBU_TYPE_ATTACHMENT_ROW (honbu_attachment_row_get_type ())
G_DECLARE_FINAL_TYPE (HonbuAttachmentRow, honbu_attachment_row, HONBU, ATTACHMENT_ROW, GtkBox)

GtkWidget *honbu_attachment_row_new (HonbuConsole *console, const HonbuAttachment *attachment);
