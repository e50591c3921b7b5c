/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "formats/honbu-plan.h"

/* What a table may be taken for. Each function appends a label for each choice to @labels, and
 * returns the choices in the same order. */

/* Of HonbuClass, the everyday ones first. */
GPtrArray *honbu_import_list_classes (GtkStringList *labels);

/* Of names for honbu_crs_parse(). */
GPtrArray *honbu_import_list_systems (GtkStringList *labels);

/* Of HonbuTarget. */
GArray *honbu_import_list_targets (const HonbuClass *klass, GtkStringList *labels);
