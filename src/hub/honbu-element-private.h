/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-platform.h"

/* One TransactionElement. */
typedef struct
{
  HonbuCall *call;
  gboolean training; /* of what it adds */
  const xmlNode *node;
  const xmlNode *feature;
  char *type;
  char *lock_id;
  gboolean known; /* it had been applied before */
} HonbuElement;

/* These return the version stored, now or when the same operation was first sent. */
HonbuRecord *honbu_element_apply (HonbuElement *element, GError **error);

/* From a console, which sends a whole version that it has stored already. It is taken whatever has
 * happened since, and merged. @owned_or_null is NULL if it could not be read. */
HonbuRecord *
honbu_element_apply_version (HonbuElement *element, HonbuRecord *owned_or_null, GError **error);
