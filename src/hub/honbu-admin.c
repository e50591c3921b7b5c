/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-admin.h"

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "model/honbu-error.h"
#include "store/honbu-audit.h"
#include "store/honbu-shared.h"

#define ADMIN_ROUTE "/admin/"
#define AUDIT_ROUTE ADMIN_ROUTE "audit"
#define USERS_ROUTE ADMIN_ROUTE "users/"
#define MAX_ENTRIES 10000

static gboolean
answer_admin (HonbuStore *store,
              const HonbuRequest *request,
              HonbuResponse *response,
              GError **error)
{
  if (request->user->access != HONBU_ACCESS_ADMIN)
    return honbu_fail (error, HONBU_ERROR_DENIED, _("This is for an admin alone"));

  response->status = SOUP_STATUS_OK;
  if (g_str_equal (request->method, SOUP_METHOD_DELETE)
      && g_str_has_prefix (request->path, USERS_ROUTE))
    {
      response->n_changed = 1;
      return honbu_store_remove_user (store, request->path + strlen (USERS_ROUTE), error);
    }

  if (!g_str_equal (request->method, SOUP_METHOD_GET) || !g_str_equal (request->path, AUDIT_ROUTE))
    return honbu_fail (error, HONBU_ERROR_NOT_FOUND, _("There is no such route"));

  char *json = honbu_store_read_audit (store, MAX_ENTRIES, error);

  response->media_type = "application/json";
  response->body = json != NULL ? g_bytes_new_take (json, strlen (json)) : NULL;
  return json != NULL;
}

static const char *
get_action (const HonbuResponse *response)
{
  if (response->status == SOUP_STATUS_FORBIDDEN)
    return "denied";
  if (response->status == SOUP_STATUS_OK && response->n_personal > 0)
    return "personal";
  return response->n_refused > 0
                 || (SOUP_STATUS_IS_SUCCESSFUL (response->status) && response->n_changed > 0)
             ? "write"
             : NULL;
}

void
honbu_admin_answer (HonbuStore *store,
                    HonbuSessions *sessions,
                    const HonbuRequest *request,
                    const char *address,
                    HonbuResponse *response)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (HonbuSessions) in_use = honbu_sessions_use_with (sessions, store);
  g_autoptr (GError) outage = NULL;

  honbu_store_check_reached (store, NULL);
  if (!g_str_has_prefix (request->path, ADMIN_ROUTE))
    honbu_routes_answer (store, in_use, request, response);
  else if (!answer_admin (store, request, response, &error))
    honbu_response_set_fault (response, error);

  /* Whatever the interface made of it, this is the answer on which clients try again. */
  if (!honbu_store_check_reached (store, &outage))
    {
      honbu_response_set_fault (response, outage);
      return;
    }
  if (request->user == NULL || get_action (response) == NULL)
    return;

  g_autoptr (GError) unnoted = NULL;
  g_autofree char *detail = g_strdup_printf ("%s %s changed=%u refused=%u personal=%u",
                                             request->method, request->path, response->n_changed,
                                             response->n_refused, response->n_personal);
  HonbuAuditEntry entry = { request->user->name, address, get_action (response), detail };
  gboolean noted = response->n_changed > 0 ? honbu_store_audit (store, &entry, &unnoted)
                                           : honbu_store_audit_read (store, &entry, &unnoted);

  /* A change names its sender anyway, but personal data does not leave unrecorded. */
  if (!noted && response->n_personal > 0)
    honbu_response_set_fault (response, unnoted);
}

void
honbu_admin_note_stranger (HonbuStore *store, const char *address)
{
  honbu_store_audit (store, &(HonbuAuditEntry){ NULL, address, "wrong token" }, NULL);
}
