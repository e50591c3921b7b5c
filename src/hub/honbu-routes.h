/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-blocks.h"
#include "hub/honbu-sessions.h"
#include "rdf/honbu-sparql.h"
#include "store/honbu-users.h"

/* What the hub answers to each request. Nothing here touches a socket, so it runs on any thread. */

#define HONBU_SESSION_COOKIE "honbu_session"

typedef struct
{
  HonbuUser *user; /* NULL on a public route */
  char *method;
  char *path;
  char *session; /* from the cookie, or NULL */
  GBytes *body;
  char *query;    /* still encoded; NULL if there is none */
  char *base_url; /* as the client sees it, with no slash at the end */
  char *accept;   /* these three headers are NULL if absent */
  char *media_type;
  char *agent;
  gboolean bearer;     /* see honbu_routes_is_bearer() */
  HonbuSparql *sparql; /* the hub's */
  HonbuBlocks *blocks; /* the hub's, or NULL */
} HonbuRequest;

typedef struct
{
  guint status;
  const char *media_type;
  GBytes *body;
  char *new_session;

  /* For the audit trail. */
  guint n_changed;
  guint n_refused;
  guint n_personal; /* records whose personal data it gives out */
} HonbuResponse;

/* Reads a Bearer or Basic Authorization header, which may be NULL. */
HonbuUser *honbu_routes_authenticate (HonbuStore *store, const char *authorization, GError **error);

/* Whether the header, which may be NULL, is of the kind that no browser adds by itself. */
gboolean honbu_routes_is_bearer (const char *authorization);

/* Whether the request may be answered with no token. */
gboolean honbu_routes_is_public (const char *method, const char *path, const char *query);

void honbu_routes_answer (HonbuStore *store,
                          HonbuSessions *sessions,
                          const HonbuRequest *request,
                          HonbuResponse *response);

void honbu_response_set_fault (HonbuResponse *response, const GError *error);
void honbu_response_clear (HonbuResponse *response);
void honbu_request_clear (HonbuRequest *request);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuResponse, honbu_response_clear)
