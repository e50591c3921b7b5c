/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-routes.h"

/* The 34 interfaces of APPLIC. docs/applic-interface.md describes them. */

#define HONBU_APPLIC_ROUTE "/applic"

/* Answers a request for that route. The caller turns a failure into a fault, but that of a SOAP
 * call is put in @response here, in an envelope, and is no failure. */
gboolean honbu_applic_answer (HonbuStore *store,
                              HonbuSessions *sessions,
                              const HonbuRequest *request,
                              HonbuResponse *response,
                              GError **error);
