/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "sync/honbu-service.h"

#define COMPLAINT_CHARS 300
#define MAX_COMPLAINT_BYTES ((gsize) 256 * 1024)

/* WFS 1.0 and OWS each have their form, and may send it with any status. */
static char *
read_xml_complaint (GBytes *reply)
{
  g_autoptr (xmlDoc) document = honbu_xml_parse (reply, NULL);
  const xmlNode *root = document != NULL ? xmlDocGetRootElement (document) : NULL;

  if (root == NULL || !honbu_xml_is (root, "ServiceExceptionReport|ExceptionReport"))
    return NULL;

  char *text = honbu_xml_get_content (root);

  if (text == NULL)
    text = honbu_xml_get_attribute (honbu_xml_get_first (root), "exceptionCode");
  return text != NULL ? text : g_strdup ((const char *) root->name);
}

/* QGIS Server puts the object in an array. */
static char *
read_json_complaint (GBytes *reply)
{
  g_autofree char *text = g_strndup (g_bytes_get_data (reply, NULL), g_bytes_get_size (reply));
  g_autofree char *wrapped = g_strconcat (*text == '[' ? "{\"all\":" : "{\"all\":[", text,
                                          *text == '[' ? "}" : "]}", NULL);
  g_autoptr (JsonNode) root = honbu_json_parse_object (wrapped, NULL);
  JsonObject *object = root != NULL
                           ? honbu_json_get_object_at (json_node_get_object (root), "all", 0)
                           : NULL;
  const char *detail = honbu_json_get_string (object, "detail");

  return honbu_text_clean (detail != NULL ? detail : honbu_json_get_string (object, "description"));
}

static char *
read_complaint (GBytes *reply, guint status)
{
  if (g_bytes_get_size (reply) == 0 || g_bytes_get_size (reply) > MAX_COMPLAINT_BYTES)
    return NULL;

  g_autofree char *text = read_xml_complaint (reply);

  if (text == NULL && !SOUP_STATUS_IS_SUCCESSFUL (status))
    text = read_json_complaint (reply);
  return text != NULL ? honbu_text_shorten (g_strdelimit (text, "\n", ' '), COMPLAINT_CHARS) : NULL;
}

GBytes *
honbu_service_send (HonbuService *self, const HonbuHttpRequest *request, GError **error)
{
  guint status = 0;
  g_autoptr (GBytes) reply = honbu_client_send (self->client, request, &status, error);
  g_autofree char *complaint = reply != NULL ? read_complaint (reply, status) : NULL;
  const char *token = honbu_client_get_link (self->client)->token;

  if (reply == NULL || (complaint == NULL && SOUP_STATUS_IS_SUCCESSFUL (status)))
    return g_steal_pointer (&reply);

  if (status == SOUP_STATUS_UNAUTHORIZED)
    return honbu_fail_null (
        error, HONBU_ERROR_DENIED, "%s",
        token != NULL && *token != '\0'
        ? _("The server refused the token or password")
        : _("The server wants a token, or NAME:PASSWORD in its place (HONBU_TOKEN)"));
  if (complaint == NULL && (SOUP_STATUS_IS_SERVER_ERROR (status) || status == 429))
    return honbu_fail_null (error, HONBU_ERROR_UNREACHABLE,
                            _("The server is not working (HTTP %u)"), status);

  if (self->layer == NULL && status != SOUP_STATUS_FORBIDDEN)
    honbu_client_note_misaddressed (self->client);

  int code = status == SOUP_STATUS_NOT_FOUND ? HONBU_ERROR_NOT_FOUND : HONBU_ERROR_INVALID;

  return complaint != NULL ? honbu_fail_null (
      error, code, _("The server reports: %s"), complaint)
      : honbu_fail_null (error, code, _("The server refused the request (HTTP %u)"), status);
}

gpointer
honbu_service_fail_misaddressed (HonbuService *self, GError **error)
{
  g_autofree char *address = g_uri_to_string_partial (self->address.uri, G_URI_HIDE_QUERY);

  honbu_client_note_misaddressed (self->client);
  return honbu_fail_null (error, HONBU_ERROR_UNREACHABLE,
                          _("%s answered, but not as a GIS server does. Check the address"),
                             address);
}

gboolean
honbu_service_fail_garbled (GError **error)
{
  return honbu_fail (error, HONBU_ERROR_UNREACHABLE,
                     _("The server’s reply was cut short, or is not what was asked for"));
}
