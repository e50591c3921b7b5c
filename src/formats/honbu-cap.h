/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "model/honbu-xml.h"

/* Messages of the Common Alerting Protocol, 1.1 and 1.2. */

#define HONBU_CAP_NAMESPACE "urn:oasis:names:tc:emergency:cap:"
#define HONBU_EVACUATION_CLASS "honbu:Evacuation"
#define HONBU_ALERT_CLASS "honbu:Alert"

/* The names of Honbu's own parameters. */
#define HONBU_CAP_RECORD "honbu:record"
#define HONBU_CAP_LEVEL "警戒レベル"
#define HONBU_CAP_HOUSEHOLDS "対象世帯数"
#define HONBU_CAP_PEOPLE "対象人数"

typedef struct
{
  HonbuTime sent;
  gboolean drill;
  gboolean cancels;
  GPtrArray *keys; /* its own "sender,identifier", and then those of the messages that it follows */
  GPtrArray *records;  /* for each area that it tells of, with no id of their own yet */
  GPtrArray *problems; /* what could not be read, in words */
} HonbuCap;

/* Whether @element is an <alert>. */
gboolean honbu_cap_detect (const xmlNode *element);

/* Of several languages it takes Japanese, or else the first. */
HonbuCap *honbu_cap_read (const xmlNode *alert, GError **error);
void honbu_cap_free (HonbuCap *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuCap, honbu_cap_free)
