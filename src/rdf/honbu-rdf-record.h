/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "rdf/honbu-graph.h"
#include "store/honbu-store.h"

/* A record as statements: all of it in the terms of its dictionary, from which it can be read back,
 * and beside those what the pilot would say of it. */

/* Honbu's bookkeeping, such as a fax page, is not described. */
gboolean honbu_rdf_is_described (const HonbuRecord *record);

/* A statement may come more than once. FALSE if a telegram's XML has not arrived, so that there
 * will be more to say. */
gboolean
honbu_rdf_describe_record (HonbuStatements *out, HonbuStore *store, const HonbuRecord *record);

/* The class of a dictionary that @node is of, or NULL. */
const HonbuClass *honbu_rdf_get_class (const HonbuNode *node);

/* The record of that class that @node describes. Its id is NULL, and its time of report 0, unless
 * they are given. */
HonbuRecord *honbu_rdf_take_record (HonbuNode *node, const HonbuClass *klass, GError **error);
