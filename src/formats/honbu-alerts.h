/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-source.h"
#include "model/honbu-xml.h"

/* The records that CAP messages build. An update or a cancellation is a version of the records of
 * the messages that it refers to, in whatever order they come. */
typedef struct HonbuAlerts HonbuAlerts;

/* @source must outlast it. */
HonbuAlerts *honbu_alerts_new (const HonbuSource *source);
void honbu_alerts_free (HonbuAlerts *self);

/* Takes in each <alert> of @document, which may be an envelope round them, and counts them. */
gboolean
honbu_alerts_import (HonbuAlerts *self, const xmlDoc *document, guint *count, GError **error);

/* Lifts the alerts that have run out, as of when they did. */
gboolean honbu_alerts_expire (HonbuStore *store, GError **error);
