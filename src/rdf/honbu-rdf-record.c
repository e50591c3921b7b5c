/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "rdf/honbu-rdf-record.h"

#include <math.h>
#include <string.h>

#include "model/honbu-describe.h"
#include "model/honbu-id.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"
#include "rdf/honbu-rdf-pilot.h"
#include "rdf/honbu-rdf-telegram.h"
#include "store/honbu-blobs.h"
#include "store/honbu-telegrams.h"

#define NS_UUID "urn:uuid:"

static void
say_id (const HonbuTopic *topic, const char *predicate, const char *id)
{
  g_autofree char *iri = honbu_rdf_make_iri (NS_UUID, id);

  honbu_say_link (topic, predicate, iri);
}

static void
say_value (const HonbuTopic *topic, const HonbuClass *klass, const HonbuValue *value)
{
  static const char *const datatypes[HONBU_N_FIELD_TYPES] = {
    [HONBU_FIELD_INTEGER] = NS_XSD "integer",
    [HONBU_FIELD_BOOLEAN] = NS_XSD "boolean",
    [HONBU_FIELD_DATE] = NS_XSD "date",
    [HONBU_FIELD_CLOCK] = NS_XSD "time",
  };
  const HonbuField *field = honbu_class_find_field (klass, value->name);
  HonbuFieldType type = field != NULL ? field->type : HONBU_FIELD_TEXT;
  g_autofree char *predicate = honbu_rdf_name_term (klass, value->name);

  if (type == HONBU_FIELD_REFERENCE)
    say_id (topic, predicate, value->text);
  else if (type == HONBU_FIELD_TIME)
    honbu_say_time (topic, predicate, honbu_time_parse (value->text, HONBU_TIME_NONE));
  else if (type == HONBU_FIELD_NUMBER)
    honbu_say_decimal (topic, predicate, g_ascii_strtod (value->text, NULL));
  else
    honbu_say_typed (topic, predicate, value->text, datatypes[type]);
}

static void
say_place (const HonbuTopic *topic, const HonbuRecord *record)
{
  if (record->geometry == NULL)
    return;

  g_autofree char *wkt = record->geometry->n_positions > 1
                             ? honbu_geometry_to_wkt (record->geometry)
                             : NULL;

  honbu_say_position (topic, honbu_geometry_get_anchor (record->geometry));
  honbu_say_typed (topic, NS_GSP "asWKT", wkt, NS_GSP "wktLiteral");
  if (record->placement != HONBU_PLACEMENT_COORDINATES)
    honbu_say_text (topic, NS_RECORD "placement", honbu_placement_to_name (record->placement));
  if (record->precision_m > 0)
    honbu_say_decimal (topic, NS_RECORD "precision", record->precision_m);
}

/* The XML itself goes too, since a telegram is known by its hash. */
static gboolean
say_telegram (const HonbuTopic *topic, HonbuStore *store, const HonbuRecord *record)
{
  const HonbuAttachment *file = (gconstpointer) record->attachments->data;
  g_autoptr (GBytes) xml = record->attachments->len > 0
                               ? honbu_store_get_blob (store, file->hash, NULL)
                               : NULL;

  if (xml == NULL || !honbu_rdf_describe_telegram (topic, record->id, xml, NULL))
    return xml != NULL;

  g_autofree char *text = g_strndup (g_bytes_get_data (xml, NULL), g_bytes_get_size (xml));

  honbu_say_text (topic, NS_RECORD "xml", g_utf8_validate (text, -1, NULL) ? text : NULL);
  return TRUE;
}

static gboolean
is_telegram (const HonbuRecord *record)
{
  return g_str_equal (record->klass->name, HONBU_TELEGRAM_CLASS);
}

gboolean
honbu_rdf_is_described (const HonbuRecord *record)
{
  return !record->deleted && (!record->klass->internal || is_telegram (record));
}

gboolean
honbu_rdf_describe_record (HonbuStatements *out, HonbuStore *store, const HonbuRecord *record)
{
  g_autofree char *klass = honbu_rdf_name_term (record->klass, NULL);
  g_autofree char *title = honbu_describe_own_title (record);
  const char *name = g_strcmp0 (record->klass->roles[HONBU_ROLE_TITLE], "name") == 0
                         ? honbu_record_get (record, "name")
                         : NULL;
  g_auto (HonbuTopic) topic = honbu_topic_begin (out, honbu_rdf_name_record (record), klass);

  say_id (&topic, NS_OWL "sameAs", record->id);
  honbu_say_text (&topic, RDFS_LABEL, name != NULL ? name : title);
  honbu_say_time (&topic, NS_DC "modified", record->reported);
  honbu_say_text (&topic, NS_DC "source", record->source);
  honbu_say_text (&topic, NS_RECORD "disaster", record->disaster);
  honbu_say_typed (&topic, NS_RECORD "training", record->training ? "true" : NULL,
                   NS_XSD "boolean");
  say_place (&topic, record);
  for (guint i = 0; i < record->values->len; i++)
    say_value (&topic, record->klass, &g_array_index (record->values, HonbuValue, i));
  honbu_pilot_describe (&topic, store, record);
  return !is_telegram (record) || say_telegram (&topic, store, record);
}

const HonbuClass *
honbu_rdf_get_class (const HonbuNode *node)
{
  FOR_EACH_ARC (arc, node)
    {
      g_autofree char *name = arc->target != NULL && honbu_arc_is (arc, RDF_TYPE)
                                  ? honbu_rdf_read_term (arc->target->name)
                                  : NULL;

      if (name != NULL && g_utf8_validate (name, -1, NULL))
        return honbu_dictionary_resolve (name);
    }
  return NULL;
}

static const char *
read_id (const char *iri)
{
  return g_str_has_prefix (iri, NS_UUID) && honbu_id_is_valid (iri + strlen (NS_UUID))
             ? iri + strlen (NS_UUID)
             : NULL;
}

HonbuRecord *
honbu_rdf_take_record (HonbuNode *node, const HonbuClass *klass, GError **error)
{
  const char *training = honbu_node_take_text (node, NS_RECORD "training");
  const char *placement = honbu_node_take_text (node, NS_RECORD "placement");
  double precision = honbu_node_take_number (node, NS_RECORD "precision");
  HonbuTime reported = honbu_node_take_time (node, NS_DC "modified");
  g_autoptr (GError) astray = NULL;
  g_autoptr (HonbuGeometry) geometry = honbu_node_take_geometry (node, &astray);
  HonbuRecord *record = honbu_record_new (klass, g_strcmp0 (training, "true") == 0
                                                     || g_strcmp0 (training, "1") == 0);

  g_clear_pointer (&record->id, g_free);
  record->reported = CLAMP (reported, 0, honbu_time_now ());
  record->disaster = honbu_text_clean (honbu_node_take_text (node, NS_RECORD "disaster"));
  honbu_record_place (record, geometry, honbu_placement_from_name (placement),
                      precision > 0 ? precision : 0);
  FOR_EACH_ARC (arc, node)
    {
      g_autofree char *term = honbu_rdf_read_term (arc->predicate);
      const char *id = arc->target != NULL ? read_id (arc->target->name) : NULL;

      if (term != NULL)
        honbu_record_set_or_keep (record, strchr (term, ':') + 1,
                                  id != NULL ? id : arc->object.text);
      else if (id != NULL && honbu_arc_is (arc, NS_OWL "sameAs"))
        honbu_text_replace (&record->id, id);
      arc->taken |= term != NULL;
    }
  if (astray != NULL)
    g_propagate_error (error, g_steal_pointer (&astray));
  return record;
}
