/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "model/honbu-xml.h"

/* A record as the FeatureInfo, FeatureIdentifier and SummaryInfo structures. What the
 * specification has no place for travels in our optional <recordInfo>. */

typedef enum
{
  HONBU_FEATURE_SPATIAL = 1 << 0,
  HONBU_FEATURE_ATTRIBUTES = 1 << 1,
  HONBU_FEATURE_WHOLE = HONBU_FEATURE_SPATIAL | HONBU_FEATURE_ATTRIBUTES,
} HonbuFeatureParts;

/* The class that another system means by @name. With no prefix it is one of mlit:, and it may be
 * spelt as its XML element is. */
const HonbuClass *honbu_feature_find_class (const char *name_or_null, GError **error);

void honbu_feature_write_identifier (GString *xml, const char *name, const HonbuRecord *record);
void honbu_feature_write (GString *xml,
                          const char *name,
                          const HonbuRecord *record,
                          HonbuFeatureParts parts);
void honbu_feature_write_summary (GString *xml, const char *name, const HonbuRecord *record);

/* Reads a version exactly as another Honbu wrote it. It must have <recordInfo>. */
HonbuRecord *honbu_feature_read (const xmlNode *element, GError **error);

/* Sets in @record the attributes and the position that another system gave, and leaves the rest.
 * Refuses a wrong name or value. */
gboolean honbu_feature_apply (const xmlNode *element, HonbuRecord *record, GError **error);
