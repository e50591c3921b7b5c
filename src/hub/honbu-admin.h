/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-routes.h"

/* The hub's own housekeeping: the routes that are an admin's alone, and the audit trail. */

/* Answers any request, and notes it in the trail if it matters. */
void honbu_admin_answer (HonbuStore *store,
                         HonbuSessions *sessions,
                         const HonbuRequest *request,
                         const char *address,
                         HonbuResponse *response);

void honbu_admin_note_stranger (HonbuStore *store, const char *address);
