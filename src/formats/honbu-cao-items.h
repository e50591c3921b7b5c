/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-geometry.h"
#include "model/honbu-xml.h"

/* The features of the Cabinet Office's GML, each flattened with its parts, whether it holds them or
 * links to them. The pilot's report lists the tags but not how they nest. */

typedef struct
{
  const char *parent; /* the class that it is a property of */
  const char *tag;
  char *text;
} HonbuCaoValue;

/* A feature that holds several reports, or several grid squares, gives an item for each. */
typedef struct
{
  const char *kind;
  guint line;
  GArray *values;       /* of HonbuCaoValue */
  const xmlNode *shape; /* the first that it has, or NULL */
} HonbuCaoItem;

/* The feature that a child of the root is or holds, or NULL. */
const xmlNode *honbu_cao_find_feature (const xmlNode *member);

/* Of HonbuCaoItem, which point into @document. */
GArray *honbu_cao_items_read (const xmlDoc *document, gsize n_bytes, GError **error);

/* The value of the first of @tags, which have "|" between, that it has; or NULL. */
const char *honbu_cao_item_get (const HonbuCaoItem *self, const char *tags);
