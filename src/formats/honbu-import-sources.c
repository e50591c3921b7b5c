/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-import-sources.h"

#include <glib/gi18n.h>

#include "formats/honbu-alerts.h"
#include "formats/honbu-amedas.h"
#include "formats/honbu-area-figures.h"
#include "formats/honbu-area-table.h"
#include "formats/honbu-cao-overview.h"
#include "formats/honbu-cap.h"
#include "formats/honbu-catchment.h"
#include "formats/honbu-plough-track.h"
#include "formats/honbu-ploughs.h"
#include "formats/honbu-standard.h"
#include "formats/honbu-timeline.h"
#include "formats/honbu-xml-stream.h"
#include "model/honbu-error.h"
#include "store/honbu-query.h"
#include "store/honbu-records.h"

struct HonbuImportSources
{
  HonbuSource source;
  HonbuPloughs *ploughs;
  HonbuAlerts *alerts;   /* NULL until a file has some */
  HonbuAreaTable *areas; /* the table being read, unless it is of ploughs */
};

typedef struct
{
  HonbuStore *store;
  HonbuDistricts *districts;
  GPtrArray *bettered;
} Refresh;

/* A table that the user has said holds something else is read as that. */
static gboolean
may_be (const HonbuImportSources *self, const char *class_name)
{
  const HonbuClass *wanted = self->source.options->klass;

  return wanted == NULL || honbu_class_is_a (honbu_dictionary_resolve (class_name), wanted);
}

/* What came from a hub is for whoever took it in to keep up to date. */
static gboolean
better_cb (const HonbuRecord *record, gpointer user_data)
{
  const Refresh *self = user_data;
  g_autoptr (HonbuRecord) copy = honbu_record_copy (record);

  if (record->origin == NULL
      && (honbu_record_get (record, "municipality") != NULL
              ? honbu_districts_place (self->districts, copy)
              : honbu_amedas_name (self->store, copy)))
    g_ptr_array_add (self->bettered, g_steal_pointer (&copy));
  return TRUE;
}

/* A district's past must be drawn too. A station's is long, and is drawn without its name. */
static gboolean
save_bettered (const Refresh *self, const HonbuRecord *record, GError **error)
{
  if (honbu_record_get (record, "municipality") == NULL)
    return honbu_store_save (self->store, record, error);

  g_autoptr (GPtrArray) history = honbu_store_get_history (self->store, record->id, error);
  g_autoptr (GPtrArray) timeline = history != NULL ? honbu_timeline_list (history) : NULL;

  for (guint i = 0; timeline != NULL && i < timeline->len; i++)
    honbu_districts_place (self->districts, timeline->pdata[i]);
  return timeline != NULL && honbu_timeline_retell (self->store, timeline, error);
}

static gboolean
import_alerts (HonbuImportSources *self, const char *text, gboolean *taken, GError **error)
{
  g_autoptr (xmlDoc) document = honbu_standard_parse (text, NULL, error);
  guint count = 0;

  if (self->alerts == NULL)
    self->alerts = honbu_alerts_new (&self->source);
  if (document == NULL || !honbu_alerts_import (self->alerts, document, &count, error))
    return FALSE;

  *taken = count > 0;
  if (*taken)
    self->source.report->document = _("An alert in CAP");
  return TRUE;
}

HonbuImportSources *
honbu_import_sources_new (HonbuStore *store,
                          const HonbuImportOptions *options,
                          HonbuImportReport *report)
{
  HonbuImportSources *self = g_new0 (HonbuImportSources, 1);

  self->source = (HonbuSource){ store,
                                options,
                                report,
                                honbu_states_new (store, report),
                                honbu_districts_new (store),
                                g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL) };
  self->ploughs = honbu_ploughs_new (&self->source);
  return self;
}

void
honbu_import_sources_free (HonbuImportSources *self)
{
  g_clear_pointer (&self->areas, honbu_area_table_free);
  honbu_ploughs_free (self->ploughs);
  g_clear_pointer (&self->alerts, honbu_alerts_free);
  honbu_states_free (self->source.states);
  honbu_districts_free (self->source.districts);
  g_hash_table_unref (self->source.drills);
  g_free (self);
}

void
honbu_import_sources_begin_file (HonbuImportSources *self, const char *file_name)
{
  self->source.file_name = file_name;
}

gboolean
honbu_import_sources_read_bufr (HonbuImportSources *self, GBytes *bytes, GError **error)
{
  g_autoptr (GArray) messages = honbu_bufr_list (bytes, error);
  gboolean done = messages != NULL;

  for (guint i = 0; done && i < messages->len; i++)
    {
      const HonbuBufr *message = &g_array_index (messages, HonbuBufr, i);

      if (honbu_amedas_detect (message))
        done = honbu_amedas_import (&self->source, message, error);
      else if (honbu_catchment_detect (message))
        done = honbu_catchment_import (&self->source, message, error);
      else
        done = honbu_fail (
            error, HONBU_ERROR_UNSUPPORTED,
            _("Of BUFR, only the JMA’s AMeDAS reports and catchment rainfall index can be imported"));
    }
  return done;
}

gboolean
honbu_import_sources_offer_document (HonbuImportSources *self,
                                     const char *text,
                                     HonbuSink *sink,
                                     gboolean *taken,
                                     GError **error)
{
  if (*text == '<' && strstr (text, HONBU_CAP_NAMESPACE) != NULL
      && !import_alerts (self, text, taken, error))
    return FALSE;
  if (*taken)
    return TRUE;

  g_autoptr (xmlDoc) start = *text == '<' ? honbu_xml_peek (text) : NULL;
  g_autoptr (xmlDoc) document =
      start != NULL && honbu_standard_detect (start, NULL) == honbu_standard_find ("cao")
          ? honbu_standard_parse (text, NULL, NULL)
          : NULL;

  *taken = document != NULL && honbu_cao_overview_detect (document);
  return !*taken || honbu_cao_overview_import (&self->source, document, strlen (text), sink, error);
}

gboolean
honbu_import_sources_claim_table (HonbuImportSources *self, const HonbuPlan *plan)
{
  if (honbu_profile_suggests (HONBU_HINT_ASIDE, plan->part))
    return FALSE;
  if (may_be (self, HONBU_PLOUGH_CLASS) && honbu_ploughs_begin (self->ploughs, plan))
    return TRUE;

  if (may_be (self, HONBU_AREA_OUTAGE_CLASS) || may_be (self, HONBU_AREA_DAMAGE_CLASS))
    self->areas = honbu_area_table_new (&self->source, plan);
  return self->areas != NULL;
}

void
honbu_import_sources_add_row (HonbuImportSources *self, const char *const *cells, guint line)
{
  if (self->areas != NULL)
    honbu_area_table_add (self->areas, cells, line);
  else
    honbu_ploughs_add (self->ploughs, cells, line);
}

gboolean
honbu_import_sources_end_table (HonbuImportSources *self, GError **error)
{
  g_autoptr (HonbuAreaTable) areas = g_steal_pointer (&self->areas);

  return areas == NULL || honbu_area_table_finish (areas, error);
}

gboolean
honbu_import_sources_finish (HonbuImportSources *self, GError **error)
{
  return honbu_states_finish (self->source.states, error)
         && honbu_ploughs_finish (self->ploughs, error)
         && (self->alerts == NULL || honbu_alerts_expire (self->source.store, error));
}

gboolean
honbu_import_sources_refresh (HonbuStore *store, GError **error)
{
  static const char *const classes[] = { HONBU_AREA_OUTAGE_CLASS, HONBU_AREA_DAMAGE_CLASS,
                                         "honbu:AreaIntensity", HONBU_OBSERVATION_CLASS };
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuDistricts) districts = honbu_districts_new (store);
  g_autoptr (GPtrArray) bettered = honbu_record_array_new ();
  Refresh self = { store, districts, bettered };
  gboolean done = txn != NULL;

  for (gsize i = 0; done && i < 2 * G_N_ELEMENTS (classes); i++)
    {
      HonbuFilter filter = { .training = i % 2 == 1,
                             .klass = honbu_dictionary_resolve (classes[i / 2]) };

      done = honbu_store_each_record (store, &filter, better_cb, &self, error);
    }

  for (guint i = 0; done && i < bettered->len; i++)
    done = save_bettered (&self, bettered->pdata[i], error);
  return done && honbu_txn_commit (txn, error);
}
