/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "protocol/honbu-fault.h"

#include <libsoup/soup.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"

#define MESSAGE_CHARS 300

static const struct
{
  const char *name;
  guint status;
} faults[] = {
  [HONBU_ERROR_INVALID] = { "invalid", SOUP_STATUS_BAD_REQUEST },
  [HONBU_ERROR_NOT_FOUND] = { "notFound", SOUP_STATUS_NOT_FOUND },
  [HONBU_ERROR_TOO_LARGE] = { "tooLarge", SOUP_STATUS_REQUEST_ENTITY_TOO_LARGE },
  [HONBU_ERROR_UNSUPPORTED] = { "unsupported", SOUP_STATUS_NOT_IMPLEMENTED },
  [HONBU_ERROR_STORAGE] = { "storage", SOUP_STATUS_INTERNAL_SERVER_ERROR },
  [HONBU_ERROR_UNREACHABLE] = { "unavailable", SOUP_STATUS_SERVICE_UNAVAILABLE },
  [HONBU_ERROR_DENIED] = { "denied", SOUP_STATUS_FORBIDDEN },
  [HONBU_ERROR_STALE] = { "stale", SOUP_STATUS_CONFLICT },
  [HONBU_ERROR_LOCKED] = { "locked", SOUP_STATUS_CONFLICT },
  [HONBU_ERROR_AMBIGUOUS] = { "ambiguous", SOUP_STATUS_BAD_REQUEST },
  [HONBU_ERROR_TOO_FAST] = { "tooFast", HONBU_STATUS_TOO_MANY_REQUESTS },
  [HONBU_ERROR_UNTRUSTED] = { "untrusted", SOUP_STATUS_BAD_GATEWAY },
};

static int
get_code (const GError *error)
{
  return error->domain == HONBU_ERROR ? error->code : HONBU_ERROR_STORAGE;
}

void
honbu_fault_write (GString *xml, const GError *error)
{
  g_autofree char *message = honbu_text_clean (error->message);

  honbu_xml_add_text (xml, "code", faults[get_code (error)].name);
  honbu_xml_add_text (xml, "message", message);
}

GError *
honbu_fault_read (const xmlNode *element)
{
  g_autofree char *name = honbu_xml_get_text (element, "code");
  g_autofree char *message = honbu_xml_get_text (element, "message");
  int code = G_N_ELEMENTS (faults) - 1;

  if (message == NULL)
    return NULL;
  while (code > HONBU_ERROR_INVALID && g_strcmp0 (faults[code].name, name) != 0)
    code--;

  g_autofree char *line = honbu_text_shorten (message, MESSAGE_CHARS);

  return g_error_new_literal (HONBU_ERROR, code, line);
}

guint
honbu_fault_get_http_status (const GError *error)
{
  return faults[get_code (error)].status;
}
