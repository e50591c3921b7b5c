/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-applic-kind.h"
#include "hub/honbu-routes.h"

/* One message to the hub. */
typedef struct
{
  HonbuStore *store;
  HonbuSessions *sessions;
  const HonbuRequest *request;
  HonbuResponse *response; /* for its counts */
  gboolean training;
  const xmlNode *message;
  const HonbuClass *kind;
} HonbuApplicCall;

/* Returns the result message, which may tell of a refusal. */
GString *honbu_applic_register (const HonbuApplicCall *call, GError **error);

GString *honbu_applic_write_wsdl (const char *address);
