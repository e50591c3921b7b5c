/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-plan.h"

/* The text for a column of @type that reads back as the stored @value: as other @features have it
 * under @key if any does, or else in their manner. With @as_stored, a code goes by its value. */
char *honbu_spelling_choose (const HonbuPlan *plan,
                             guint column,
                             const char *key,
                             HonbuFieldType type,
                             const GPtrArray *features,
                             const char *value,
                             gboolean as_stored);
