/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "model/honbu-xml.h"

/* The attributeConditions of a FeatureCondition, joined by "and". */
typedef struct HonbuAttributeCondition HonbuAttributeCondition;

/* @classes are those searched. A name or value that fits none of them is refused. */
HonbuAttributeCondition *honbu_attribute_condition_read (const xmlNode *feature_condition,
                                                         const GPtrArray *classes,
                                                         GError **error);
void honbu_attribute_condition_free (HonbuAttributeCondition *self);

gboolean honbu_attribute_condition_is_empty (const HonbuAttributeCondition *self);
gboolean honbu_attribute_condition_test (HonbuAttributeCondition *self, const HonbuRecord *record);
