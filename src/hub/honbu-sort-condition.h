/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "model/honbu-xml.h"

/* The sortConditions of a FeatureCondition. */
typedef struct HonbuSortCondition HonbuSortCondition;

/* @classes are those searched. A name that none of them has is refused. */
HonbuSortCondition *honbu_sort_condition_read (const xmlNode *feature_condition,
                                               const GPtrArray *classes,
                                               GError **error);
void honbu_sort_condition_free (HonbuSortCondition *self);

gboolean honbu_sort_condition_is_empty (const HonbuSortCondition *self);

/* Stable. Records with no value come last in either direction. */
void honbu_sort_condition_apply (const HonbuSortCondition *self, GPtrArray *records);
