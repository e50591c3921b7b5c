/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "rdf/honbu-rdf-pilot.h"

#include <math.h>
#include <string.h>

#include "model/honbu-text.h"
#include "place/honbu-prefecture.h"
#include "rdf/honbu-rdf-shelter.h"
#include "store/honbu-blobs.h"
#include "store/honbu-records.h"

#define POSITIONS_FILE "positions.csv"
#define MINUTES_A_DAY 1440

typedef struct
{
  const HonbuTopic *topic;
  HonbuStore *store;
  const HonbuRecord *record;
} Subject;

static const char *
get (const Subject *self, const char *field)
{
  return honbu_record_get (self->record, field);
}

static double
get_number (const Subject *self, const char *field)
{
  return get (self, field) != NULL ? g_ascii_strtod (get (self, field), NULL) : NAN;
}

/* A node that the pilot wraps round a record, or puts beside it. */
static HonbuTopic
begin (const Subject *self, const char *klass)
{
  return honbu_topic_begin (self->topic->out, honbu_ucode_of_record (self->record, klass), klass);
}

static HonbuTopic
begin_part (const Subject *self, const HonbuTopic *parent, const char *property)
{
  g_autofree char *klass = honbu_pilot_swap_case (property);

  return honbu_topic_begin_part (parent, property, honbu_ucode_of_record (self->record, klass),
                                 klass);
}

static void
say_value (const Subject *self, const HonbuTopic *topic, const HonbuPilotValue *value)
{
  const char *text = get (self, value->field);
  double number = get_number (self, value->field) * MAX (value->per_unit, 1);

  if (value->datatype == NULL)
    honbu_say_text (topic, value->property, text);
  else if (g_str_equal (value->datatype, NS_XSD "dateTime"))
    honbu_say_time (topic, value->property, honbu_time_parse (text, HONBU_TIME_NONE));
  else if (g_str_equal (value->datatype, NS_XSD "integer")
           && (value->per_unit > 0 || number == floor (number)))
    honbu_say_integer (topic, value->property, number);
  else
    honbu_say_decimal (topic, value->property, number);
}

/* The values of one group are next to each other in the table. */
static void
say_values (const Subject *self, const HonbuTopic *topic, const char *subject)
{
  g_auto (HonbuTopic) group = { 0 };
  const char *open_group = NULL;

  for (const HonbuPilotValue *value = honbu_pilot_get_values (); value->subject != NULL; value++)
    {
      if (!g_str_equal (value->subject, subject) || get (self, value->field) == NULL)
        continue;
      if (value->group != NULL && g_strcmp0 (value->group, open_group) != 0)
        {
          g_auto (GStrv) steps = g_strsplit (value->group, " ", -1);

          for (GStrv step = steps; *step != NULL; step++)
            {
              g_auto (HonbuTopic) outer = group;

              group = begin_part (self, step == steps ? topic : &outer, *step);
              /* The one group whose class is in another namespace than its property. */
              if (g_str_equal (*step, NS_CAOR_IS "refugeSituation"))
                honbu_say_link (&group, RDF_TYPE, NS_CAOR "RefugeSituation");
            }
          open_group = value->group;
        }
      say_value (self, value->group != NULL ? &group : topic, value);
    }
}

static void
describe_shelter (const Subject *self)
{
  const char *name = honbu_shelter_choose_class (self->store, self->record);
  g_autofree char *klass = g_strconcat (NS_EV, name, NULL);
  HonbuTime since = HONBU_TIME_NONE;
  const char *status = honbu_shelter_get_call (self->store, self->record, &since);

  honbu_say_link (self->topic, RDF_TYPE, klass);
  if (!g_str_equal (name, "EvacuationFacility"))
    honbu_say_link (self->topic, RDF_TYPE, NS_EV "EvacuationFacility");
  if (!g_str_has_prefix (name, "Evacuation"))
    honbu_say_link (self->topic, RDF_TYPE,
                    g_str_has_suffix (name, "Space") ? NS_EV "EvacuationSpace"
                                                     : NS_EV "EvacuationCenter");
  honbu_say_text (self->topic, NS_SCHEMA "address", get (self, "address"));
  honbu_say_text (self->topic, NS_SCHEMA "telephone", get (self, "phone"));
  honbu_say_text (self->topic, NS_SCHEMA "faxNumber", get (self, HONBU_SHELTER_FAX_FIELD));
  if (status == NULL)
    return;

  g_auto (HonbuTopic) call = begin (self, NS_EV "EvacuationCall");
  g_auto (HonbuTopic) state = begin_part (self, &call, NS_EV "evacuationFacilityStatus");

  honbu_say_time (&call, NS_DC "date", since);
  honbu_say_link (&state, NS_EV "evacuationFacility", self->topic->name);
  honbu_say_text (&state, NS_EV "status", status);
  honbu_say_text (&state, NS_DC "description", get (self, "notes"));
}

static HonbuTopic
begin_product (const Subject *self)
{
  HonbuTopic product = begin (self, NS_JMR_O "Product");

  honbu_say_time (&product, NS_DC "date", honbu_record_get_time (self->record));
  honbu_say_time (&product, NS_JMR_O "prodRefTime", honbu_record_get_time (self->record));
  honbu_say_text (&product, NS_DC "source", self->record->source);
  return product;
}

static void
describe_observation (const Subject *self)
{
  g_auto (HonbuTopic) product = begin_product (self);
  g_auto (HonbuTopic) observation = begin_part (self, self->topic, NS_JMR_O "observation");

  honbu_say_link (&product, NS_JMR_O "point", self->topic->name);
  honbu_say_link (self->topic, RDF_TYPE, NS_JMR_O "Point");
  honbu_say_text (self->topic, NS_JMR_O "pointCode", get (self, "station"));
  honbu_say_time (&observation, NS_JMR_O "time", honbu_record_get_time (self->record));
  honbu_say_time (&observation, NS_DC "date", honbu_record_get_time (self->record));
  say_values (self, &observation, "amedas");
  if (get (self, "rain24h") == NULL)
    return;

  g_auto (HonbuTopic) total = begin_part (self, &observation, NS_JMR_O "totalPrecip");

  honbu_say_integer (&total, NS_JMR_O "value", 10 * get_number (self, "rain24h"));
  honbu_say_integer (&total, NS_JMR_O "elapsedTime", -MINUTES_A_DAY);
}

static void
say_index (const Subject *self, const char *field, const char *time_field)
{
  if (get (self, field) == NULL)
    return;

  g_auto (HonbuTopic) index = honbu_topic_begin_part (self->topic, NS_JMR_O "catchmentPrecipIndex",
                                                      honbu_ucode_of_record (self->record, field),
                                                      NS_JMR_O "CatchmentPrecipIndex");

  honbu_say_integer (&index, NS_JMR_O "value", get_number (self, field));
  honbu_say_time (&index, NS_JMR_O "time",
                  honbu_time_parse (get (self, time_field), HONBU_TIME_NONE));
}

static void
describe_catchment (const Subject *self)
{
  const HonbuGeometry *square = self->record->geometry;
  g_auto (HonbuTopic) product = begin_product (self);
  g_auto (HonbuTopic) river = begin_part (self, &product, NS_JMR_O "riverIdInfo");

  honbu_say_text (&river, NS_JMR_O "riverCode", get (self, "river"));
  honbu_say_link (&river, NS_JMR_O "catchmentGrid", self->topic->name);
  honbu_say_link (self->topic, RDF_TYPE, NS_JMR_O "CatchmentGrid");
  honbu_say_decimal (self->topic, NS_JMR_O "latitude", square != NULL ? square->bounds.north : NAN);
  honbu_say_decimal (self->topic, NS_JMR_O "longitude", square != NULL ? square->bounds.west : NAN);
  say_index (self, "index", "analysed");
  say_index (self, "forecast", "forecastFor");
}

static void
describe_figures (const Subject *self)
{
  const char *subject = get (self, "kind");
  const char *city = get (self, "municipality");
  const HonbuPrefecture *prefecture = honbu_prefecture_find (get (self, "prefecture"));
  const HonbuPilotTable *table = honbu_pilot_get_tables ();

  if (honbu_class_find_field (self->record->klass, "kind") == NULL)
    subject = "damage";
  while (table->subject != NULL && g_strcmp0 (table->subject, subject) != 0)
    table++;
  if (table->subject == NULL)
    return;

  g_auto (HonbuTopic) report = honbu_topic_begin (
      self->topic->out, honbu_ucode_derive (table->kind, self->record->id, table->report_class),
      table->report_class);
  g_autofree char *code = prefecture != NULL
                              ? g_strconcat (NS_PILOT "prefecture/code/00", prefecture->code, NULL)
                              : NULL;

  honbu_say_time (&report, NS_DC "date",
                  get (self, "asOf") != NULL ? honbu_record_get_time (self->record)
                                             : self->record->reported);
  honbu_say_text (&report, NS_DC "source", self->record->source);
  honbu_say_text (&report, NS_DC "title", self->record->disaster);
  honbu_say_text (&report, NS_CAOR_IS "disasterName", self->record->disaster);
  honbu_say_link (&report, table->row_property, self->topic->name);
  honbu_say_link (self->topic, RDF_TYPE, table->row_class);
  honbu_say_text (self->topic, NS_CAOR_IS "prefecture", get (self, "prefecture"));
  honbu_say_area (self->topic, NS_DC "spatial", get (self, "prefecture"));
  honbu_say_link (self->topic, NS_DC "spatial", code);
  if (g_strcmp0 (city, get (self, "prefecture")) != 0)
    {
      honbu_say_text (self->topic, NS_CAOR_IS "city", city);
      honbu_say_area (self->topic, NS_DC "spatial", city);
    }
  say_values (self, self->topic, subject);
}

static void
describe_earthquake (const Subject *self)
{
  honbu_say_link (self->topic, RDF_TYPE, NS_CAOR "EarthquakeInformation");
  say_values (self, self->topic, "quake");
}

/* The zones from one file make one map, with a layer for each kind. Each says all of that. */
static void
describe_zone (const Subject *self)
{
  const HonbuPilotClass *layer = honbu_pilot_get_hazard_layers ();
  const char *source = self->record->channel == HONBU_CHANNEL_IMPORT ? self->record->source : NULL;
  const char *title = source != NULL ? source : "ハザードマップ";
  g_autofree char *owner = g_strconcat (self->record->training ? "drill " : "real ", title, NULL);

  for (const HonbuPilotClass *other = layer; other->code != NULL; other++)
    {
      g_auto (GStrv) codes = g_strsplit (other->code, " ", -1);

      if (get (self, "kind") != NULL && g_strv_contains ((gconstpointer) codes, get (self, "kind")))
        layer = other;
    }

  g_autofree char *klass = g_strconcat (NS_HAZM, layer->name, NULL);
  g_autofree char *property = honbu_pilot_swap_case (klass);
  g_auto (HonbuTopic) map = honbu_topic_begin (
      self->topic->out, honbu_ucode_derive (HONBU_UCODE_OTHER, owner, ""), NS_HAZM "HazardMap");
  g_auto (HonbuTopic) layers = honbu_topic_begin_part (
      &map, NS_HAZM "layer", honbu_ucode_derive (HONBU_UCODE_OTHER, owner, "layer"),
      NS_HAZM "Layer");
  g_auto (HonbuTopic) part = honbu_topic_begin_part (
      &layers, property, honbu_ucode_derive (HONBU_UCODE_OTHER, owner, klass), klass);

  honbu_say_text (&map, NS_DC "title", title);
  honbu_say_text (&map, NS_DC "source", source);
  honbu_say_area (&map, NS_HAZM "target", get (self, "authority"));
  honbu_say_text (&part, RDFS_LABEL, layer->label);
  honbu_say_link (self->topic, NS_DC "isPartOf", part.name);
}

static void
describe_hazard_map (const Subject *self)
{
  g_auto (HonbuTopic) layers = begin_part (self, self->topic, NS_HAZM "layer");

  honbu_say_link (self->topic, RDF_TYPE, NS_HAZM "HazardMap");
  honbu_say_text (self->topic, NS_DC "title", get (self, HONBU_HAZARD_MAP_TITLE_FIELD));
  honbu_say_area (self->topic, NS_HAZM "target", get (self, HONBU_HAZARD_MAP_TARGET_FIELD));
  for (const HonbuPilotClass *layer = honbu_pilot_get_hazard_layers (); layer->name != NULL;
       layer++)
    {
      g_autofree char *klass = g_strconcat (NS_HAZM, layer->name, NULL);
      g_autofree char *property = honbu_pilot_swap_case (klass);
      g_auto (HonbuTopic) part = { 0 };

      for (const char *const *file = honbu_pilot_get_layer_files (); *file != NULL; file++)
        {
          g_autofree char *field = honbu_pilot_name_layer_field (layer, *file);

          if (get (self, field) == NULL)
            continue;
          if (part.name == NULL)
            {
              part = begin_part (self, &layers, property);
              honbu_say_text (&part, RDFS_LABEL, layer->label);
            }
          honbu_say_typed (&part, *file, get (self, field), NS_XSD "anyURI");
        }
    }
}

static void
say_fix (const Subject *self, HonbuPosition position, HonbuTime time)
{
  g_autofree char *part = honbu_time_to_utc (time);
  g_auto (HonbuTopic) fix = honbu_topic_begin (
      self->topic->out, honbu_ucode_of_record (self->record, part), NS_PLOW "Position");

  honbu_say_link (&fix, NS_PLOW "car", self->topic->name);
  honbu_say_time (&fix, NS_DC "date", time);
  honbu_say_position (&fix, position);
}

/* Says those of the day up to @last that @version has attached. Returns whether there were any. */
static gboolean
say_fixes (const Subject *self, const HonbuRecord *version, HonbuTime last)
{
  gboolean any = FALSE;

  for (guint i = 0; i < version->attachments->len; i++)
    {
      const HonbuAttachment *attachment = &g_array_index (version->attachments, HonbuAttachment, i);
      g_autoptr (GBytes) bytes = g_str_equal (attachment->name, POSITIONS_FILE)
                                     ? honbu_store_get_blob (self->store, attachment->hash, NULL)
                                     : NULL;
      g_autofree char *text = bytes != NULL ? honbu_text_decode (bytes, NULL) : NULL;
      g_auto (GStrv) cells = g_strsplit_set (text != NULL ? text : "", ",\n", -1);

      for (GStrv row = cells; row[0] != NULL && row[1] != NULL && row[2] != NULL; row += 3)
        {
          HonbuTime time = honbu_time_parse (row[2], HONBU_TIME_NONE);

          if (time < last - HONBU_TIME_DAY || time > last)
            continue;
          say_fix (self,
                   (HonbuPosition){ g_ascii_strtod (row[1], NULL), g_ascii_strtod (row[0], NULL) },
                   time);
          any = TRUE;
        }
    }
  return any;
}

static void
describe_plough (const Subject *self)
{
  const HonbuGeometry *track = self->record->geometry;
  HonbuTime last = honbu_record_get_time (self->record);
  g_autoptr (GPtrArray) history = honbu_store_get_history (self->store, self->record->id, NULL);
  gboolean any = FALSE;

  honbu_say_link (self->topic, RDF_TYPE, NS_PLOW "Car");
  for (guint i = 0; history != NULL && i < history->len; i++)
    if (honbu_record_get_time (history->pdata[i]) >= last - HONBU_TIME_DAY)
      any |= say_fixes (self, history->pdata[i], last);
  if (!any && track != NULL)
    say_fix (self, track->positions[track->n_positions - 1], last);
}

void
honbu_pilot_describe (const HonbuTopic *topic, HonbuStore *store, const HonbuRecord *record)
{
  static const struct
  {
    const char *class_name;
    void (*describe) (const Subject *self);
  } views[] = {
    { "honbu:Shelter", describe_shelter },          { "honbu:Observation", describe_observation },
    { "honbu:CatchmentIndex", describe_catchment }, { "honbu:Outage", describe_figures },
    { "honbu:AreaDamage", describe_figures },       { "mlit:Earthquake", describe_earthquake },
    { "honbu:HazardZone", describe_zone },          { "mlit:HazardMap", describe_hazard_map },
    { "honbu:Snowplough", describe_plough },
  };

  for (const HonbuClass *klass = record->klass; klass != NULL; klass = klass->parent)
    for (gsize i = 0; i < G_N_ELEMENTS (views); i++)
      if (g_str_equal (klass->name, views[i].class_name))
        {
          views[i].describe (&(Subject){ topic, store, record });
          return;
        }
}
