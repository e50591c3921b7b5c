/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "rdf/honbu-graph.h"

/* The pilot's general rule for the JMA's XML. An element with children or attributes is a node of
 * the class of its name; any element or attribute is a property, with a small first letter; and the
 * text beside attributes is the property "value". */

/* Says what @xml does, with @report for its root. The other nodes' ucodes follow from @owner. */
gboolean honbu_rdf_describe_telegram (const HonbuTopic *report,
                                      const char *owner,
                                      GBytes *xml,
                                      GError **error);

gboolean honbu_rdf_is_telegram (const HonbuNode *node);

/* The rule in reverse. RDF has no order, so like elements are sorted: the same statements always
 * give the same XML. */
char *honbu_rdf_take_telegram (HonbuNode *report);
