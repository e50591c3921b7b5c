/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

/* Every kind of record, to search and to start one of. */

#define HONBU_TYPE_CLASS_PICKER (honbu_class_picker_get_type ())
G_DECLARE_FINAL_TYPE (HonbuClassPicker, honbu_class_picker, HONBU, CLASS_PICKER, AdwWindow)

/* The choice activates "desk.new" on @parent. */
GtkWindow *honbu_class_picker_new (GtkWindow *parent);
