/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "formats/honbu-amedas.h"
#include "formats/honbu-catchment.h"
#include "formats/honbu-import-rdf-private.h"
#include "formats/honbu-plough-track.h"
#include "model/honbu-text.h"
#include "place/honbu-degrees.h"
#include "rdf/honbu-rdf-pilot.h"
#include "rdf/honbu-rdf-record.h"

/* The pilot's AMeDAS, catchment rainfall index and snowploughs. They become the same records as
 * their own files do. */

#define MAX_ANCESTORS 3
#define MINUTES_A_DAY 1440

/* When the product that holds @node was made. Its wrappers are then spent. */
static HonbuTime
take_product_time (HonbuNode *node)
{
  HonbuTime time = HONBU_TIME_NONE;

  node = node->parent;
  for (guint i = 0; node != NULL && i < MAX_ANCESTORS; i++, node = node->parent)
    {
      HonbuNode *identity = honbu_node_take_node (node, NS_JMR_O "prodIdInfo");

      if (time == HONBU_TIME_NONE)
        time = honbu_node_take_time (identity, NS_JMR_O "refTime");
      if (time == HONBU_TIME_NONE)
        time = honbu_node_take_time (node, NS_DC "date|" NS_JMR_O "prodRefTime");
      if (identity != NULL)
        honbu_node_take_all (identity);
      node->claimed = TRUE;
    }
  return time;
}

static void
put_readings (HonbuRecord *state, HonbuNode *observation)
{
  HonbuNode *total = honbu_node_take_node (observation, NS_JMR_O "totalPrecip");

  for (const HonbuPilotValue *value = honbu_pilot_get_values (); value->subject != NULL; value++)
    if (g_str_equal (value->subject, "amedas"))
      {
        HonbuNode *holder = value->group != NULL ? honbu_node_take_node (observation, value->group)
                                                 : observation;

        honbu_state_put_number (state, value->field,
                                honbu_node_take_number (holder, value->property) / value->per_unit);
      }
  if (fabs (honbu_node_take_number (total, NS_JMR_O "elapsedTime")) == MINUTES_A_DAY)
    honbu_state_put_number (state, "rain24h",
                            honbu_node_take_number (total, NS_JMR_O "value") / 10);
  honbu_node_take_all (observation);
  FOR_EACH_ARC (arc, observation)
    if (arc->target != NULL && g_str_has_prefix (arc->predicate, NS_JMR_O))
      honbu_node_take_all (arc->target);
}

gboolean
honbu_rdf_read_station (HonbuRdfImport *self, HonbuNode *node, GError **error)
{
  if (node->claimed || !honbu_node_has (node, NS_JMR_O "observation"))
    return TRUE;

  const char *code = honbu_node_take_text (node, NS_JMR_O "pointCode");
  g_autofree char *number = code != NULL ? honbu_text_clean (honbu_rdf_get_local_name (code))
                                         : NULL;
  HonbuTime issued = take_product_time (node);

  FOR_EACH_ARC (arc, node)
    {
      if (arc->target == NULL || !honbu_arc_is (arc, NS_JMR_O "observation"))
        continue;

      HonbuTime time = honbu_node_take_time (arc->target, NS_JMR_O "time|" NS_DC "date");

      time = time != HONBU_TIME_NONE ? time : issued;
      if (number == NULL || time <= 0)
        {
          honbu_rdf_import_reject (self, node, _("It names no station or no time"));
          continue;
        }

      HonbuRecord *state = honbu_state_new (HONBU_OBSERVATION_CLASS, self->source.options->training,
                                            number);

      honbu_record_set_or_keep (state, "station", number);
      honbu_record_set_or_keep (state, "name", number);
      honbu_state_put_time (state, "observed", time);
      put_readings (state, arc->target);
      honbu_rdf_import_place (self, state, node);
      node->claimed = arc->taken = TRUE;
      if (!honbu_amedas_add (&self->source, state, error))
        return FALSE;
    }
  return TRUE;
}

gboolean
honbu_rdf_read_catchment (HonbuRdfImport *self, HonbuNode *node, GError **error)
{
  if (node->claimed || !honbu_node_has (node, NS_JMR_O "catchmentPrecipIndex"))
    return TRUE;

  HonbuCatchmentValue value = {
    { honbu_node_take_number (node, NS_JMR_O "longitude|" NS_GEO "long"),
      honbu_node_take_number (node, NS_JMR_O "latitude|" NS_GEO "lat") },
    .river = honbu_node_take_number (node->parent, NS_JMR_O "riverCode"),
    .issued = HONBU_TIME_LAST,
  };
  HonbuTime issued = take_product_time (node);

  /* The earliest is the analysis, and the rest are forecasts. */
  FOR_EACH_ARC (arc, node)
    if (honbu_node_take_time (arc->target, NS_JMR_O "time") > 0)
      value.issued = MIN (value.issued, honbu_node_take_time (arc->target, NS_JMR_O "time"));
  value.issued = issued > 0 && value.issued == HONBU_TIME_LAST ? issued : value.issued;
  if (value.issued == HONBU_TIME_LAST || !honbu_position_is_near_japan (value.north_west))
    {
      honbu_rdf_import_reject (self, node, _("Some of its values have no grid square or no time"));
      return TRUE;
    }
  FOR_EACH_ARC (arc, node)
    if (arc->target != NULL && honbu_arc_is (arc, NS_JMR_O "catchmentPrecipIndex"))
      {
        value.index = honbu_node_take_number (arc->target, NS_JMR_O "value");
        value.time = MAX (honbu_node_take_time (arc->target, NS_JMR_O "time"), value.issued);
        honbu_node_take_all (arc->target);
        if (!honbu_catchment_add (&self->source, &value, error))
          return FALSE;
      }
  honbu_node_take_all (node);
  return TRUE;
}

/* Honbu's own field, or the end of its IRI. */
static char *
name_vehicle (const HonbuArc *car)
{
  const char *own = honbu_node_take_text (car->target, NS_DICTIONARY "honbu#vehicle");
  const char *name = honbu_rdf_get_local_name (car->object.text);

  if (car->target != NULL && honbu_rdf_get_class (car->target) != NULL)
    return honbu_text_clean (own);
  if (car->target != NULL && honbu_node_is_blank (car->target))
    return honbu_text_clean (honbu_node_take_text (car->target, RDFS_LABEL));
  return honbu_text_clean (g_str_has_prefix (name, "plow:") ? name + strlen ("plow:") : name);
}

gboolean
honbu_rdf_read_position (HonbuRdfImport *self, HonbuNode *node, GError **error)
{
  FOR_EACH_ARC (arc, node)
    {
      if (node->claimed || !honbu_arc_is (arc, NS_PLOW "car"))
        continue;

      gboolean is_own = arc->target != NULL && honbu_rdf_get_class (arc->target) != NULL;
      g_autofree char *vehicle = name_vehicle (arc);
      HonbuFix fix = { honbu_node_take_time (node, NS_DC "date"),
                       { honbu_node_take_number (node, NS_GEO "long"),
                         honbu_node_take_number (node, NS_GEO "lat") },
                       honbu_text_intern (self->source.file_name) };

      if (vehicle == NULL || fix.time <= 0 || !honbu_position_is_near_japan (fix.position)
          || fix.time > honbu_time_now () + HONBU_TIME_HOUR)
        {
          if (!is_own)
            honbu_rdf_import_reject (
                self, node,
                _("It needs a latitude and a longitude in Japan, a time and a vehicle"));
          continue;
        }

      GHashTable *fixes = is_own ? self->own_fixes : self->fixes;
      GArray *track = g_hash_table_lookup (fixes, vehicle);

      if (track == NULL)
        {
          track = g_array_new (FALSE, FALSE, sizeof (HonbuFix));
          g_hash_table_insert (fixes, g_steal_pointer (&vehicle), track);
        }
      g_array_append_val (track, fix);
      honbu_node_take_all (node);
      node->is_own = is_own && g_str_has_prefix (node->name, HONBU_UCODE_PREFIX);
      if (arc->target != NULL && !arc->target->claimed)
        honbu_node_take_all (arc->target);
    }
  return TRUE;
}

static gboolean
extend_tracks (const HonbuSource *source, GHashTable *fixes, guint fewest, GError **error)
{
  g_autoptr (GList) vehicles = g_list_sort (g_hash_table_get_keys (fixes),
                                            (GCompareFunc) g_strcmp0);

  for (const GList *link = vehicles; link != NULL; link = link->next)
    {
      GArray *track = g_hash_table_lookup (fixes, link->data);

      if (track->len >= fewest && !honbu_plough_track_extend (source, link->data, track, error))
        return FALSE;
    }
  return TRUE;
}

/* Honbu's own ploughs have been counted as records. One position may be only the end of a line. */
gboolean
honbu_rdf_save_tracks (HonbuRdfImport *self, GError **error)
{
  g_auto (HonbuImportReport) uncounted = { 0 };
  HonbuSource quiet = self->source;

  honbu_import_report_init (&uncounted, FALSE);
  quiet.report = &uncounted;
  return extend_tracks (&quiet, self->own_fixes, 2, error)
         && extend_tracks (&self->source, self->fixes, 1, error);
}
