/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "demo/honbu-drill.h"

#include <glib/gi18n.h>

#include "demo/honbu-drill-telegrams.h"
#include "fax/honbu-fax-inbox.h"
#include "fax/honbu-sheet-register.h"
#include "honbu-resources.h"
#include "model/honbu-environment.h"
#include "model/honbu-id.h"
#include "model/honbu-json.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"
#include "store/honbu-query.h"
#include "store/honbu-records.h"

#define RESOURCES "/org/honbu/Honbu/demo/"

static char *
get_id (JsonObject *event)
{
  return honbu_id_derive ("drill", TRUE, honbu_json_get_string (event, "key"));
}

static gboolean
set_values (HonbuRecord *record, JsonObject *event, HonbuTime start, GError **error)
{
  JsonObjectIter iter;
  const char *name = NULL;
  JsonNode *value = NULL;

  json_object_iter_init_ordered (&iter, json_object_get_object_member (event, "fields"));
  while (json_object_iter_next_ordered (&iter, &name, &value))
    if (!honbu_record_set (record, name, json_node_get_string (value), error))
      return FALSE;

  json_object_iter_init_ordered (&iter, json_object_get_object_member (event, "times"));
  while (json_object_iter_next_ordered (&iter, &name, &value))
    {
      g_autofree char *time = honbu_time_to_utc (start
                                                 + json_node_get_int (value) * HONBU_TIME_MINUTE);

      if (!honbu_record_set (record, name, time, error))
        return FALSE;
    }

  /* A reference is given as the key of what it points to. */
  if (!honbu_json_has (event, "links"))
    return TRUE;

  json_object_iter_init_ordered (&iter, json_object_get_object_member (event, "links"));
  while (json_object_iter_next_ordered (&iter, &name, &value))
    {
      g_autofree char *id = honbu_id_derive ("drill", TRUE, json_node_get_string (value));

      if (!honbu_record_set (record, name, id, error))
        return FALSE;
    }
  return TRUE;
}

/* The first event with a key starts a record; later ones give only what changed. */
static GBytes *
load_file (const char *name)
{
  g_autofree char *path = g_strconcat (RESOURCES, name, NULL);

  return g_resource_lookup_data (honbu_get_resource (), path, 0, NULL);
}

static gboolean
receive_fax (HonbuStore *store, const char *resource, const char *name, GError **error)
{
  g_autoptr (GBytes) file = load_file (resource);
  g_autoptr (GPtrArray) faxes = honbu_fax_take_in (store, TRUE, name, file, error);

  return faxes != NULL;
}

/* The pages come unread, as from a copier. The sheet is one that this headquarters printed. */
static gboolean
receive_faxes (HonbuStore *store, GError **error)
{
  g_autoptr (JsonNode) sheet = honbu_json_load_resource (RESOURCES "sheet.json");
  g_autoptr (GBytes) print = load_file ("sheet-map.png");
  HonbuSheetCode code;

  return (!honbu_sheet_code_parse (&code,
                                   honbu_json_get_string (json_node_get_object (sheet), "code"))
          || honbu_sheet_add (store, &code, print, error))
         && receive_fax (store, "sheet.tif", _("drill-sheet.tif"), error)
                         && receive_fax (store, "sketch.tif", _("drill-sketch.tif"), error);
}

static gboolean
play_event (HonbuStore *store,
            JsonObject *event,
            const char *disaster,
            HonbuTime start,
            GError **error)
{
  g_autofree char *id = get_id (event);
  g_autoptr (HonbuRecord) record = NULL;
  const char *wkt = honbu_json_get_string (event, "wkt");

  if (!honbu_store_find (store, id, &record, error))
    return FALSE;

  if (record == NULL)
    {
      record = honbu_record_new (honbu_dictionary_resolve (honbu_json_get_string (event, "class")),
                                 TRUE);
      honbu_text_replace (&record->id, id);
      honbu_text_replace (&record->disaster, record->klass->lasting ? NULL : disaster);
    }

  if (wkt != NULL)
    {
      g_autoptr (HonbuGeometry) geometry = honbu_geometry_from_wkt (wkt, error);

      if (geometry == NULL)
        return FALSE;
      honbu_record_place (record, geometry, HONBU_PLACEMENT_MAP, 0);
    }

  honbu_record_stamp (record, HONBU_CHANNEL_ENTRY, honbu_json_get_string (event, "source"));
  honbu_text_replace (&record->author, honbu_json_get_string (event, "author"));
  record->reported = start + json_object_get_int_member (event, "minute") * HONBU_TIME_MINUTE;
  return set_values (record, event, start, error) && honbu_store_save (store, record, error);
}

gboolean
honbu_drill_fill (HonbuStore *store, GError **error)
{
  g_autoptr (JsonNode) root = honbu_json_load_resource (
      honbu_environment_is_japanese () ? RESOURCES "drill-ja.json" : RESOURCES "drill-en.json");
  JsonObject *script = json_node_get_object (root);
  HonbuTime start = (honbu_time_now () / HONBU_TIME_MINUTE
                     - json_object_get_int_member (script, "minutes"))
                    * HONBU_TIME_MINUTE;
  g_autofree char *first_id = get_id (honbu_json_get_object_at (script, "events", 0));
  g_autoptr (HonbuRecord) first = NULL;
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  if (txn == NULL || !honbu_store_find (store, first_id, &first, error))
    return FALSE;
  if (first != NULL)
    return TRUE;

  for (guint i = 0; i < honbu_json_count (script, "events"); i++)
    if (!play_event (store, honbu_json_get_object_at (script, "events", i),
                     honbu_json_get_string (script, "disaster"), start, error))
      return FALSE;

  return honbu_drill_issue_telegrams (store, script, start, error) && receive_faxes (store, error)
         && honbu_txn_commit (txn, error);
}

static gboolean
find_occupied_cb (const HonbuRecord *shelter, gpointer found)
{
  if (honbu_record_get (shelter, "evacuees") == NULL)
    return TRUE;

  *(HonbuRecord **) found = honbu_record_copy (shelter);
  return FALSE;
}

static gboolean
recount (HonbuStore *store,
         const HonbuRecord *shelter,
         const char *author,
         int more,
         GError **error)
{
  g_autoptr (HonbuRecord) record = honbu_record_copy (shelter);
  g_autofree char *count = g_strdup_printf (
      "%" G_GINT64_FORMAT,
      g_ascii_strtoll (honbu_record_get (shelter, "evacuees"), NULL, 10) + more);

  honbu_record_stamp (record, HONBU_CHANNEL_ENTRY, NULL);
  honbu_text_replace (&record->author, author);
  return honbu_record_set (record, "evacuees", count, error)
         && honbu_store_save (store, record, error);
}

gboolean
honbu_drill_disagree (HonbuStore *hub, HonbuStore *console, GError **error)
{
  HonbuFilter filter = { TRUE, .klass = honbu_dictionary_resolve ("honbu:Shelter") };
  g_autoptr (HonbuRecord) shelter = NULL;

  return honbu_store_each_record (console, &filter, find_occupied_cb, (gpointer) &shelter, error)
         && recount (hub, shelter, _("Shelter desk"), 4, error)
                     && recount (console, shelter, _("Patrol"), 17, error);
}
