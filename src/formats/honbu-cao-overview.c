/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-cao-overview.h"

#include <glib/gi18n.h>

#include "formats/honbu-area-figures.h"
#include "formats/honbu-cao-items.h"
#include "formats/honbu-gml.h"
#include "formats/honbu-mesh.h"
#include "formats/honbu-timeline.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"
#include "place/honbu-pattern.h"

#define REPORTED "reportDateTime|totalingDateTime"
#define OCCURRED                                                                                   \
  "dateTimeOfEarthquake|dateTimeOfAftershock|dateTimeDisasterOccured|dateTimeTsunamiOccured|dateTimeTsunamiWarningIssued|dateTimeTsunamiAdvisoryIssued"
#define NAME                                                                                       \
  "name|facilityName|buildingName|headquartersForDisasterCountermeasuresName|tsunamiLocationName|nameOfMinistriesOrAgencies|tsunamiWarningTarget|tsunamiAdvisoryTarget|meshCode|cityName"
#define DAMAGE_CLASS "mlit:FacilityDamages"

typedef struct
{
  const HonbuSource *source;
  GHashTable *shapes; /* element → HonbuGeometry, or NULL */
  GHashTable *counts; /* an identity and time → how many items have had it */
} Import;

static gpointer
load_profile (gpointer unused)
{
  return honbu_json_load_resource ("/org/honbu/Honbu/profiles/overview.json");
}

static JsonObject *
get_table (const char *name)
{
  static GOnce once = G_ONCE_INIT;

  return honbu_json_get_object (json_node_get_object (g_once (&once, load_profile, NULL)), name);
}

static const char *
get_label (const char *name)
{
  const char *label = honbu_json_get_string (get_table ("labels"), name);

  return label != NULL ? label : name;
}

/* The class of record that the profile gives a class of the GML, or NULL. */
static const char *
find_class (const char *kind)
{
  g_autoptr (GList) classes = json_object_get_members (get_table ("classes"));

  for (const GList *klass = classes; klass != NULL; klass = klass->next)
    for (guint i = 0; i < honbu_json_count (get_table ("classes"), klass->data); i++)
      if (g_str_equal (honbu_json_get_string_at (get_table ("classes"), klass->data, i), kind))
        return klass->data;
  return NULL;
}

static void
shape_unref (gpointer shape_or_null)
{
  if (shape_or_null != NULL)
    honbu_geometry_unref (shape_or_null);
}

static HonbuGeometry *
get_shape (const Import *self, const HonbuCaoItem *item)
{
  g_autoptr (GError) cause = NULL;

  if (item->shape != NULL && !g_hash_table_contains (self->shapes, item->shape))
    g_hash_table_insert (self->shapes, (gpointer) item->shape,
                         honbu_gml_read (item->shape, &cause));
  if (cause != NULL)
    honbu_import_report_note (self->source->report, self->source->file_name, item->line,
                              _("Kept without its coordinates"), cause->message);
  return g_hash_table_lookup (self->shapes, item->shape);
}

static HonbuTime
get_time (const HonbuCaoItem *item)
{
  return honbu_time_parse (honbu_cao_item_get (item, REPORTED "|" OCCURRED), HONBU_TIME_NONE);
}

static gboolean
import_figures (const Import *self, const HonbuCaoItem *item, GError **error)
{
  static const char *const common[] = { "cityName",     "cityCode",       "prefectureCode",
                                        "disasterName", "reportDateTime", NULL };
  g_autoptr (GArray) figures = g_array_new (FALSE, FALSE, sizeof (HonbuAreaFigure));
  const char *prefecture = honbu_cao_item_get (item, "prefectureCode");
  const char *code = honbu_cao_item_get (item, "cityCode");
  g_autofree char *whole = code != NULL && strlen (code) == 3 ? g_strconcat (prefecture, code, NULL)
                                                              : NULL;

  for (guint i = 0; i < item->values->len; i++)
    {
      const HonbuCaoValue *value = &g_array_index (item->values, HonbuCaoValue, i);
      g_autofree char *qualified = g_strjoin (" ", get_label (value->parent),
                                              get_label (value->tag), NULL);
      HonbuAreaFigure figure = { honbu_figure_key_for_tag (value->parent, value->tag),
                                 g_str_equal (value->tag, "recoveryStatus")
                                     ? honbu_text_intern (qualified)
                                     : get_label (value->tag),
                                 value->text };

      if (!g_strv_contains (common, value->tag))
        g_array_append_val (figures, figure);
    }

  return honbu_area_figures_import (
      self->source,
      &(HonbuAreaFigures){ prefecture, honbu_cao_item_get (item, "cityName"),
                           whole != NULL ? whole : code, honbu_cao_item_get (item, "disasterName"),
                           get_time (item), get_shape (self, item), item->line, figures },
      error);
}

/* Its gml:id is only a place in the file, so it is known by what it says of itself. */
static char *
identify (const Import *self, const HonbuCaoItem *item, const char *class_name)
{
  static const char *const tags[] = { NAME, "address|seismicCenter", "cityCode|upperLevelMeshCode",
                                      OCCURRED, "earthquakeInformation" };
  const HonbuGeometry *shape = get_shape (self, item);
  GString *identity = g_string_new (item->kind);

  for (gsize i = 0; i < G_N_ELEMENTS (tags); i++)
    {
      const char *text = honbu_cao_item_get (item, tags[i]);

      g_string_append_printf (identity, "\n%s", text != NULL ? text : "");
    }
  if (shape != NULL && honbu_cao_item_get (item, NAME "|" OCCURRED) == NULL)
    g_string_append_printf (identity, "\n%.0f %.0f", shape->positions[0].lon * 1e4,
                            shape->positions[0].lat * 1e4);

  char *key = g_strdup_printf ("%s %s %" G_GINT64_FORMAT, class_name, identity->str,
                               get_time (item));
  guint count = GPOINTER_TO_UINT (g_hash_table_lookup (self->counts, key)) + 1;

  g_hash_table_insert (self->counts, key, GUINT_TO_POINTER (count));
  g_string_append_printf (identity, "\n%u", count);
  return g_string_free (identity, FALSE);
}

/* Each value goes to the field that the profile gives its tag, or else is kept as an extra. */
static void
fill (HonbuRecord *state, const HonbuCaoItem *item)
{
  JsonObject *fields = honbu_json_get_object (get_table ("fields"), state->klass->name);
  const char *name = honbu_cao_item_get (item, NAME);

  for (guint i = 0; i < item->values->len; i++)
    {
      const HonbuCaoValue *value = &g_array_index (item->values, HonbuCaoValue, i);
      const char *field = honbu_json_get_string (fields, value->tag);
      g_autofree char *extra = g_strconcat (HONBU_EXTRA_PREFIX, get_label (value->tag), NULL);

      if (value->text != name
          && (field == NULL || honbu_record_get (state, field) != NULL
              || !honbu_record_set (state, field, value->text, NULL)))
        honbu_record_put (state, extra, value->text);
    }

  gboolean is_thing = g_str_has_prefix (state->klass->name, "mlit:") && name != NULL;
  g_autofree char *title = is_thing ? g_strdup (name)
                                    : g_strjoin (" ", get_label (item->kind), name, NULL);

  if (honbu_record_get (state, "name") == NULL)
    honbu_record_set_or_keep (state, "name", title);
  if (is_thing)
    honbu_record_put (state, HONBU_EXTRA_PREFIX "種類", get_label (item->kind));
}

static void
place (const Import *self, HonbuRecord *state, const HonbuCaoItem *item)
{
  const char *mesh = honbu_cao_item_get (item, "meshCode");
  const char *upper = honbu_cao_item_get (item, "upperLevelMeshCode");
  g_autofree char *code = g_strconcat (
      mesh != NULL && upper != NULL && !g_str_has_prefix (mesh, upper) ? upper : "", mesh, NULL);
  g_autoptr (HonbuGeometry) square = honbu_mesh_parse (code);

  if (state->klass->mapped)
    honbu_record_place (state, square != NULL ? square : get_shape (self, item),
                        HONBU_PLACEMENT_COORDINATES, 0);

  if (honbu_class_find_field (state->klass, "municipality") != NULL
      && honbu_districts_name (self->source->districts, state, NULL,
                               honbu_cao_item_get (item, "cityName"),
                               honbu_cao_item_get (item, "cityCode")))
    honbu_districts_place (self->source->districts, state);
}

static gboolean
import_record (const Import *self, const HonbuCaoItem *item, const char *class_name, GError **error)
{
  const HonbuSource *source = self->source;
  const char *disaster = honbu_cao_item_get (item, "disasterName");
  g_autofree char *identity = identify (self, item, class_name);
  g_autoptr (HonbuRecord) state = honbu_state_new (
      class_name, honbu_source_is_drill (source, disaster), identity);
  g_autoptr (GError) cause = NULL;

  fill (state, item);
  place (self, state, item);
  state->disaster = state->klass->lasting ? NULL : honbu_source_choose_disaster (source, disaster);
  honbu_timeline_stamp (state, source->file_name, get_time (item));
  if (honbu_record_check_size (state, &cause))
    return honbu_states_add (source->states, g_steal_pointer (&state), NULL, error);

  honbu_import_report_reject (source->report, source->file_name, item->line, cause->message);
  return TRUE;
}

static gboolean
tells_of_damage (const HonbuCaoItem *item)
{
  static HonbuPattern none = { "^((被害|異常)は?)?(なし|無し?)$" };
  const char *damage = honbu_cao_item_get (item, "damageStatus");

  return damage != NULL && !honbu_pattern_is_in (&none, damage);
}

static gboolean
send_shelter (const Import *self,
              const HonbuCaoItem *item,
              HonbuSink *sink,
              gboolean first,
              GError **error)
{
  JsonObject *table = get_table ("shelterColumns");
  g_autoptr (GList) names = json_object_get_members (table);
  g_autoptr (GPtrArray) columns = g_ptr_array_new_null_terminated (0, NULL, TRUE);
  g_autoptr (GPtrArray) cells = g_ptr_array_new ();
  const HonbuGeometry *shape = get_shape (self, item);
  g_autoptr (HonbuOgrGeometry) ogr = shape != NULL ? honbu_geometry_to_valid_ogr (shape) : NULL;
  const char *city = honbu_cao_item_get (item, "addressOfBuilding");
  g_autofree char *address = g_strconcat (
      city != NULL ? city : "", honbu_cao_item_get (item, "detailAddressOfBuilding|address"), NULL);
  const char *open = honbu_cao_item_get (item, "dateTimeEvacationCenterOpened") != NULL ? "開設"
                                                                                        : NULL;
  HonbuTime closed = honbu_time_parse (honbu_cao_item_get (item, "dateTimeEvacationCenterClosed"),
                                       HONBU_TIME_NONE);

  if (honbu_source_is_drill (self->source, honbu_cao_item_get (item, "disasterName"))
      != self->source->options->training)
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("It holds drill records, which never mix with real ones. Import it in drill mode (--training)"));

  for (const GList *name = names; name != NULL; name = name->next)
    {
      g_ptr_array_add (columns, name->data);
      g_ptr_array_add (
          cells, (gpointer) honbu_cao_item_get (item, honbu_json_get_string (table, name->data)));
    }
  g_ptr_array_add (columns, (gpointer) "住所");
  g_ptr_array_add (cells, *address != '\0' ? address : NULL);
  g_ptr_array_add (columns, (gpointer) "開設状況");
  g_ptr_array_add (cells, (gpointer) (closed != HONBU_TIME_NONE
                                              && (get_time (item) == HONBU_TIME_NONE
                                                  || closed <= get_time (item))
                                          ? "閉鎖"
                                          : open));

  sink->origin.format = "GML";
  return (!first || sink->begin (sink, (const char *const *) columns->pdata, NULL, error))
         && sink->row (sink, (const char *const *) cells->pdata, ogr, item->line, error);
}

gboolean
honbu_cao_overview_detect (const xmlDoc *document)
{
  gboolean found = FALSE;

  for (const xmlNode *child = honbu_xml_get_first (xmlDocGetRootElement (document)); child != NULL;
       child = honbu_xml_get_next (child))
    {
      const xmlNode *feature = honbu_cao_find_feature (child);
      const char *kind = feature != NULL ? (const char *) feature->name : "";
      g_autofree char *of_roads = g_strconcat ("cao:", kind, NULL);
      gboolean is_ours = honbu_json_has (get_table ("labels"), kind);

      if (honbu_dictionary_find (of_roads, NULL) == NULL)
        found |= is_ours;
      else if (!is_ours)
        return FALSE;
    }
  return found;
}

gboolean
honbu_cao_overview_import (const HonbuSource *source,
                           const xmlDoc *document,
                           gsize n_bytes,
                           HonbuSink *sink,
                           GError **error)
{
  g_autoptr (GArray) items = honbu_cao_items_read (document, n_bytes, error);
  g_autoptr (GHashTable) shapes = g_hash_table_new_full (NULL, NULL, NULL, shape_unref);
  g_autoptr (GHashTable) counts = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  const Import self = { source, shapes, counts };
  gboolean done = items != NULL;
  guint n_shelters = 0;

  source->report->document = _("The Cabinet Office’s outline of a disaster");
  for (guint i = 0; done && i < items->len; i++)
    {
      const HonbuCaoItem *item = &g_array_index (items, HonbuCaoItem, i);
      const char *class_name = find_class (item->kind);

      if (class_name == NULL)
        class_name = "honbu:Outline";

      if (g_str_equal (class_name, HONBU_AREA_DAMAGE_CLASS))
        done = import_figures (&self, item, error);
      else if (g_str_equal (class_name, "honbu:Shelter"))
        done = send_shelter (&self, item, sink, n_shelters++ == 0, error);
      else
        done = import_record (&self, item, class_name, error)
               && (g_str_equal (class_name, DAMAGE_CLASS) || !tells_of_damage (item)
                   || import_record (&self, item, DAMAGE_CLASS, error));
    }
  return done;
}
