/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fuzz-support.h"
#include "hub/honbu-routes.h"
#include "model/honbu-xml.h"
#include "store/honbu-records.h"

/* A request to a hub, sent twice by an editor who may not see personal data. The input is
 * "METHOD PATH?QUERY" on a line, and then the body. */

#define SECRET "Kept from the fuzzer"

static void
add_record (HonbuStore *store,
            char digit,
            const char *class_name,
            const char *name,
            const char *value)
{
  g_autoptr (HonbuRecord) record = honbu_record_new (honbu_dictionary_resolve (class_name), FALSE);
  g_autoptr (HonbuGeometry) point = honbu_geometry_new_point (
      (HonbuPosition){ .lon = 136.9, .lat = 37.39 }, NULL);

  g_free (record->id);
  record->id = g_strdup_printf ("00000000-0000-4000-8000-00000000000%c", digit);
  honbu_record_put (record, name, value);
  honbu_record_place (record, point, HONBU_PLACEMENT_MAP, 0);
  honbu_record_stamp (record, HONBU_CHANNEL_ENTRY, NULL);
  g_assert_true (honbu_store_save (store, record, NULL));
}

static void
try_request (HonbuStore *store, HonbuSessions *sessions, const HonbuRequest *request)
{
  g_auto (HonbuResponse) response = { 0 };
  g_autoptr (GError) error = NULL;
  gsize length = 0;

  honbu_routes_answer (store, sessions, request, &response);

  const char *body = response.body != NULL ? g_bytes_get_data (response.body, &length) : NULL;

  if (body == NULL)
    return;

  g_assert_null (memmem (body, length, SECRET, strlen (SECRET)));
  if (strstr (response.media_type, "xml") != NULL)
    xmlFreeDoc (honbu_xml_parse (response.body, &error));
  g_assert_no_error (error);
}

void
fuzz_one (GBytes *input)
{
  gsize length = 0;
  const char *data = g_bytes_get_data (input, &length);
  const char *line_end = length > 0 ? memchr (data, '\n', length) : NULL;
  g_autofree char *line = line_end != NULL ? g_strndup (data, line_end - data) : g_strdup ("");
  g_auto (GStrv) words = g_strsplit_set (line, " ?", 3);

  /* An input that knows the secret could have it quoted back. */
  if (line_end == NULL || g_strv_length (words) < 2
      || memmem (data, length, "fuzzer", strlen ("fuzzer")) != NULL)
    return;

  g_autoptr (HonbuStore) store = fuzz_open_store ();
  g_autoptr (HonbuSessions) sessions = honbu_sessions_new ();
  g_autoptr (GBytes) body = g_bytes_new (line_end + 1, length - (line_end + 1 - data));
  HonbuUser user = { .name = (char *) "editor", .access = HONBU_ACCESS_EDITOR };
  HonbuRequest request = { .user = &user,
                           .method = words[0],
                           .path = words[1],
                           .body = body,
                           .query = words[2],
                           .base_url = (char *) "http://hub.invalid" };

  add_record (store, '1', "honbu:Shelter", "name", "河井小学校");
  add_record (store, '2', "honbu:Evacuee", "name", SECRET);
  add_record (store, '3', "applic:被害状況_詳細情報", "被害名", SECRET);
  try_request (store, sessions, &request);
  try_request (store, sessions, &request);
  fuzz_check_store (store);
}
