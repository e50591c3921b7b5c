/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-xml.h"

/* An error on the wire: a <code> for programs and a <message> for people. */

#define HONBU_STATUS_TOO_MANY_REQUESTS 429

/* Appends the two elements. */
void honbu_fault_write (GString *xml, const GError *error);

/* The error in the children of @element, or NULL if there is none. */
GError *honbu_fault_read (const xmlNode *element);

guint honbu_fault_get_http_status (const GError *error);
