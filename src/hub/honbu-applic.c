/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-applic.h"

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "formats/honbu-applic-query.h"
#include "formats/honbu-standard-writer.h"
#include "hub/honbu-applic-private.h"
#include "model/honbu-error.h"
#include "protocol/honbu-binding.h"
#include "store/honbu-offices.h"

#define BARE_MEDIA_TYPE HONBU_XML_MEDIA_TYPE "; charset=UTF-8"

typedef struct
{
  const HonbuApplicCall *call;
  const HonbuApplicQuery *query;
  GString *reply;
} Search;

/* The filters see only what the user may, so that they give nothing away. */
static gboolean
add_match_cb (const HonbuRecord *record, gpointer user_data)
{
  const Search *search = user_data;
  gboolean personal = search->call->request->user->personal;
  g_autoptr (HonbuRecord) view = honbu_applic_view (record, personal);

  if (view == NULL || !honbu_applic_query_matches (search->query, view))
    return TRUE;

  HonbuStandardEntry entry = {
    .written = view,
    .original = honbu_class_is_a (record->klass, view->klass) ? NULL : (HonbuRecord *) record,
    .change = record->change,
    .withheld = !personal && honbu_class_has_personal_fields (view->klass),
  };

  honbu_standard_add_to_message (search->reply, &entry);
  if (honbu_record_has_personal_data (view) && honbu_record_has_personal_data (record))
    search->call->response->n_personal++;
  return TRUE;
}

static GString *
answer_query (const HonbuApplicCall *call, GError **error)
{
  g_auto (HonbuApplicQuery) query = { 0 };
  g_autoptr (GString) reply = honbu_standard_open_message (call->kind, HONBU_APPLIC_RESULT_SUFFIX);
  Search search = { call, &query, reply };

  if (!honbu_applic_query_read (&query, call->message, call->kind, call->store, call->training,
                                error)
      || !honbu_applic_each_record (call->store, call->kind, call->training, HONBU_SCOPE_LIVE,
                                    add_match_cb, &search, error))
    return NULL;

  honbu_standard_close_message (reply, call->kind, HONBU_APPLIC_RESULT_SUFFIX);
  return g_steal_pointer (&reply);
}

/* A misspelt flag must not put a drill among the real records. */
static gboolean
read_training (const char *query, gboolean *training, GError **error)
{
  g_autoptr (xmlDoc) document = honbu_binding_from_query ("query", query, error);
  const xmlNode *root = document != NULL ? xmlDocGetRootElement (document) : NULL;
  const xmlNode *first = honbu_xml_get_first (root);

  if (first != NULL
      && (first != honbu_xml_find (root, "isTraining") || honbu_xml_get_next (first) != NULL))
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("The only parameter of this address is isTraining"));
  return root != NULL && honbu_xml_get_training (root, training, error);
}

static GString *
answer_message (HonbuApplicCall *call, GError **error)
{
  g_autoptr (GPtrArray) kinds = honbu_applic_list_kinds ();

  if (call->message == NULL || !read_training (call->request->query, &call->training, error))
    return NULL;

  honbu_store_load_dictionaries (call->store);
  for (guint i = 0; i < kinds->len; i++)
    {
      call->kind = g_ptr_array_index (kinds, i);
      if (honbu_applic_is_message (call->message, call->kind, HONBU_APPLIC_MESSAGE_SUFFIX))
        return honbu_applic_register (call, error);
      if (honbu_applic_is_message (call->message, call->kind, HONBU_APPLIC_QUERY_SUFFIX))
        return answer_query (call, error);
    }
  return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND,
                          _("<%s> is not a register or query message of APPLIC"),
                             (const char *) call->message->name);
}

static gboolean
respond (HonbuResponse *response, guint status, const char *media_type, GString *owned_xml)
{
  if (owned_xml == NULL)
    return FALSE;

  response->status = status;
  response->media_type = media_type;
  response->body = g_string_free_to_bytes (owned_xml);
  return TRUE;
}

static gboolean
answer_envelope (HonbuApplicCall *call, const xmlDoc *envelope)
{
  g_autoptr (GError) error = NULL;

  call->message = honbu_binding_unwrap (envelope, &error);

  GString *reply = answer_message (call, &error);

  if (reply == NULL)
    return respond (call->response, SOUP_STATUS_INTERNAL_SERVER_ERROR, HONBU_SOAP_MEDIA_TYPE,
                    honbu_binding_write_fault (error));

  honbu_binding_wrap (reply);
  return respond (call->response, SOUP_STATUS_OK, HONBU_SOAP_MEDIA_TYPE, reply);
}

gboolean
honbu_applic_answer (HonbuStore *store,
                     HonbuSessions *sessions,
                     const HonbuRequest *request,
                     HonbuResponse *response,
                     GError **error)
{
  if (g_str_equal (request->method, SOUP_METHOD_GET) && request->query != NULL
      && g_ascii_strcasecmp (request->query, "wsdl") == 0)
    {
      g_autofree char *address = g_strconcat (request->base_url, HONBU_APPLIC_ROUTE, NULL);

      return respond (response, SOUP_STATUS_OK, HONBU_SOAP_MEDIA_TYPE,
                      honbu_applic_write_wsdl (address));
    }

  if (!g_str_equal (request->method, SOUP_METHOD_POST) || request->user == NULL)
    return honbu_fail (error, HONBU_ERROR_UNSUPPORTED, _("APPLIC messages are sent with POST"));

  g_autoptr (xmlDoc) document = honbu_xml_parse (request->body, error);

  if (document == NULL)
    return FALSE;

  HonbuApplicCall call = { store, sessions, request, response,
                           .message = xmlDocGetRootElement (document) };

  if (g_str_equal ((const char *) call.message->name, "Envelope"))
    return answer_envelope (&call, document);
  return respond (response, SOUP_STATUS_OK, BARE_MEDIA_TYPE, answer_message (&call, error));
}
