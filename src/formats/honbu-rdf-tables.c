/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <string.h>

#include "formats/honbu-area-figures.h"
#include "formats/honbu-import-rdf-private.h"
#include "model/honbu-text.h"
#include "rdf/honbu-rdf-pilot.h"

/* The Cabinet Office's tables and its outline of a disaster, as the pilot converted them. */

#define MAX_DEPTH 4
#define PREFECTURE NS_CAOR_IS "prefecture|" NS_CAOR "prefecture|" NS_CAOR_IS "都道府県"
#define CITY NS_CAOR_IS "city|" NS_CAOR "city|" NS_CAOR_IS "市区町村|" NS_CAOR_IS "行政区"
#define DISASTER NS_CAOR_IS "disasterName|" NS_CAOR "disasterName|" NS_CAOR_IS "災害名称"

typedef struct
{
  GArray *figures;  /* of HonbuAreaFigure */
  GPtrArray *keys;  /* those of them that were made here */
  GPtrArray *nodes; /* that they came from */
  gboolean any_known;
} Row;

static gboolean
is_of_cao (const char *iri_or_null)
{
  return iri_or_null != NULL && g_str_has_prefix (iri_or_null, NS_CAOR);
}

/* By its name alone, since the pilot has many in both of its namespaces. */
static const HonbuFigureKey *
find_key (Row *row, const char *name)
{
  const char *spelling = g_str_equal (name, "gassServiceFailurHouse") ? "gasServiceFailureHouse"
                                                                      : name;

  for (const HonbuPilotValue *value = honbu_pilot_get_values (); value->subject != NULL; value++)
    if (!g_str_equal (value->subject, "quake") && is_of_cao (value->property)
        && g_str_equal (honbu_rdf_get_local_name (value->property), spelling))
      {
        HonbuFigureKey key = { honbu_text_intern (value->subject), value->field };

        g_ptr_array_add (row->keys, g_memdup2 (&key, sizeof key));
        return row->keys->pdata[row->keys->len - 1];
      }
  return g_str_is_ascii (name)
             ? honbu_figure_key_for_tag ("", name)
             : honbu_figure_key_for_column (name, (const char *[]){ "回線", NULL });
}

static gboolean
names_place (const HonbuNode *node)
{
  return honbu_node_has (node, PREFECTURE "|" CITY "|" NS_DC "spatial");
}

static void
gather (Row *row, HonbuNode *node, guint depth) // NOLINT(misc-no-recursion)
{
  g_ptr_array_add (row->nodes, node);
  FOR_EACH_ARC (arc, node)
    {
      const char *name = honbu_rdf_get_local_name (arc->predicate);

      if (!is_of_cao (arc->predicate) || honbu_arc_is (arc, PREFECTURE "|" CITY "|" DISASTER))
        continue;
      if (arc->target == NULL)
        {
          HonbuAreaFigure figure = { find_key (row, name), name,
                                     *arc->object.text != '\0' ? arc->object.text : NULL };

          row->any_known |= figure.key != NULL;
          g_array_append_val (row->figures, figure);
        }
      /* Each node has one parent, so none is gathered twice over. */
      else if (depth < MAX_DEPTH && arc->target->parent == node && !names_place (arc->target)
               && !honbu_node_has (arc->target, RDFS_LABEL)
               && !g_ptr_array_find (row->nodes, arc->target, NULL))
        gather (row, arc->target, depth + 1);
    }
}

/* The smallest of the areas that it links to, or its label. */
static char *
take_area (HonbuNode *node)
{
  g_autofree char *area = NULL;

  FOR_EACH_ARC (arc, node)
    if (honbu_arc_is (arc, NS_DC "spatial")
        && (area == NULL || honbu_districts_find_prefecture (area) != NULL))
      {
        g_autofree char *name = honbu_rdf_read_area (arc->object.text);

        if (name != NULL)
          honbu_text_replace (&area, name);
      }
  return area != NULL ? g_steal_pointer (&area)
                      : honbu_text_clean (honbu_node_take_text (node, RDFS_LABEL));
}

static HonbuNode *
find_holder (HonbuNode *node, const char *predicates)
{
  return honbu_node_has (node, predicates) ? node : node->parent;
}

gboolean
honbu_rdf_read_figures (HonbuRdfImport *self, HonbuNode *node, GError **error)
{
  if (node->claimed || !(names_place (node) || honbu_node_has (node, RDFS_LABEL)))
    return TRUE;

  g_autoptr (GArray) figures = g_array_new (FALSE, FALSE, sizeof (HonbuAreaFigure));
  g_autoptr (GPtrArray) keys = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) nodes = g_ptr_array_new ();
  Row row = { figures, keys, nodes };

  gather (&row, node, 0);
  if (!row.any_known)
    return TRUE;

  g_autofree char *area = take_area (node);
  const char *city = honbu_node_take_text (node, CITY);
  const char *disaster = honbu_node_take_text (find_holder (node, DISASTER), DISASTER);
  HonbuAreaFigures said = {
    .prefecture = honbu_node_take_text (node, PREFECTURE),
    .name = city != NULL ? city : area,
    .disaster = disaster != NULL ? disaster : honbu_node_take_text (node->parent, NS_DC "title"),
    .as_of = honbu_node_take_time (find_holder (node, NS_DC "date"), NS_DC "date"),
    .figures = figures,
  };

  for (guint i = 0; i < nodes->len; i++)
    honbu_node_take_all (nodes->pdata[i]);
  if (node->parent != NULL)
    node->parent->claimed = TRUE;
  said.as_of = said.as_of > 0 ? said.as_of : honbu_time_now ();
  return g_strcmp0 (said.name, "全国") == 0
         || honbu_area_figures_import (&self->source, &said, error);
}

static const char *
find_field (const char *class_name, const HonbuArc *arc)
{
  for (const HonbuPilotValue *value = honbu_pilot_get_values (); value->subject != NULL; value++)
    if (g_str_equal (class_name, "EarthquakeInformation") && g_str_equal (value->subject, "quake")
        && g_ascii_strcasecmp (value->property, arc->predicate) == 0)
      return value->field;
  return NULL;
}

static const char *
find_cao_class (const HonbuGraph *graph, const HonbuNode *node)
{
  FOR_EACH_ARC (arc, node)
    if (is_of_cao (honbu_graph_get_class (graph, arc)))
      return honbu_rdf_get_local_name (honbu_graph_get_class (graph, arc));
  return NULL;
}

/* An earthquake, or a row that no class of Honbu's is for, such as one of rescuers or of a mesh. */
gboolean
honbu_rdf_read_outline (HonbuRdfImport *self, HonbuNode *node, GError **error)
{
  const char *name = node->claimed ? NULL : find_cao_class (self->graph, node);

  if (name == NULL || g_str_has_suffix (name, "Report") || g_str_equal (name, "Dataset"))
    return TRUE;

  g_autofree char *area = take_area (node);
  const char *city = honbu_node_take_text (node, CITY);
  const char *disaster = honbu_node_take_text (find_holder (node, DISASTER), DISASTER);
  g_autofree char *title = g_strjoin (" ", name, city != NULL ? city : area, NULL);
  g_autoptr (GString) words = g_string_new (title);
  HonbuTime as_of = honbu_node_take_time (find_holder (node, NS_DC "date"), NS_DC "date");
  gboolean is_quake = g_str_equal (name, "EarthquakeInformation");
  HonbuPosition position = { honbu_node_take_number (node, NS_CAOR_IS "longitude"),
                             honbu_node_take_number (node, NS_CAOR_IS "latitude") };
  g_autoptr (HonbuGeometry) point = position.lon + position.lat > 0
                                        ? honbu_geometry_new_point (position, NULL)
                                        : NULL;
  const char *outline = point != NULL || honbu_node_has (node, NS_GEO "lat|" NS_GSP "asWKT")
                            ? "honbu:OutlineSpot"
                            : "honbu:Outline";

  /* A row of a drill's table is left as statements, and does not become a real record. */
  if (disaster != NULL && strstr (disaster, "訓練") != NULL && !self->source.options->training)
    return TRUE;
  FOR_EACH_ARC (arc, node)
    if (arc->target == NULL && city == NULL && area == NULL)
      g_string_append_printf (words, "\n%s", arc->object.text);

  g_autofree char *id = honbu_rdf_import_identify (self, node, words->str);
  g_autoptr (HonbuRecord) record = honbu_rdf_import_begin (
      self, is_quake ? "mlit:Earthquake" : outline, id, error);

  if (record == NULL)
    return FALSE;
  FOR_EACH_ARC (arc, node)
    if (arc->target == NULL && is_of_cao (arc->predicate))
      {
        const char *field = find_field (name, arc);

        honbu_record_set_or_keep (record,
                                  field != NULL ? field : honbu_rdf_get_local_name (arc->predicate),
                                  arc->object.text);
        arc->taken = field != NULL;
      }
  if (!is_quake)
    {
      honbu_record_set_or_keep (record, "name", title);
      honbu_state_put_time (record, "asOf", as_of);
    }
  if (point != NULL)
    honbu_record_place (record, point, HONBU_PLACEMENT_COORDINATES, 0);
  honbu_rdf_import_place (self, record, node);
  return honbu_rdf_import_save (self, record, node, as_of, error);
}
