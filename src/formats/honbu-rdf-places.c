/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <string.h>

#include "formats/honbu-import-rdf-private.h"
#include "model/honbu-text.h"
#include "rdf/honbu-rdf-pilot.h"
#include "store/honbu-query.h"

/* The pilot's shelters, their opening, and hazard maps. */

#define SHELTER_CLASS "honbu:Shelter"
#define NAME RDFS_LABEL "|" NS_SCHEMA "name|" NS_DC "title"

typedef struct
{
  HonbuNode *node;
  HonbuNode *facility;
  HonbuTime time;
} Status;

static void
copy_text (HonbuRecord *record, const char *field, HonbuNode *node, const char *predicates)
{
  const char *text = honbu_node_take_text (node, predicates);

  if (text != NULL)
    honbu_record_set_or_keep (record, field, text);
}

/* What tells a shelter that has no IRI from the others. */
static char *
get_words (const HonbuRecord *shelter)
{
  const char *address = honbu_record_get (shelter, "address");
  const char *name = honbu_record_get (shelter, "name");
  const HonbuBounds *bounds = shelter->geometry != NULL ? &shelter->geometry->bounds
                                                        : &(HonbuBounds){ 0 };
  g_autofree char *position = g_strdup_printf ("%.0f %.0f", bounds->west * 1e4,
                                               bounds->south * 1e4);
  g_autofree char *words = g_strjoin ("\n", name != NULL ? name : "",
                                      address != NULL ? address : position, NULL);

  return honbu_text_fold (words);
}

static gboolean
index_cb (const HonbuRecord *shelter, gpointer shelters)
{
  g_hash_table_insert (shelters, honbu_rdf_name_record (shelter), g_strdup (shelter->id));
  g_hash_table_insert (shelters, honbu_ucode_of_record (shelter, ""), g_strdup (shelter->id));
  if (honbu_record_get (shelter, HONBU_RDF_IRI_FIELD) == NULL)
    g_hash_table_insert (shelters, get_words (shelter), g_strdup (shelter->id));
  return TRUE;
}

static void
fill_shelter (const HonbuRdfImport *self, HonbuRecord *shelter, HonbuNode *node)
{
  copy_text (shelter, "name", node, NAME);
  copy_text (shelter, "address", node, NS_SCHEMA "address");
  copy_text (shelter, "phone", node, NS_SCHEMA "telephone");
  copy_text (shelter, HONBU_SHELTER_FAX_FIELD, node, NS_SCHEMA "faxNumber");
  copy_text (shelter, "capacity", node, NS_EV "capacity|" NS_SCHEMA "maximumAttendeeCapacity");
  for (const HonbuPilotClass *kind = honbu_pilot_get_shelter_kinds (); kind->name != NULL; kind++)
    {
      g_autofree char *klass = g_strconcat (NS_EV, kind->name, NULL);

      if (honbu_graph_is_a (self->graph, node, klass))
        {
          /* The last kind is the widest, and takes nothing from what is known. */
          if (kind[1].name != NULL || honbu_record_get (shelter, HONBU_SHELTER_KIND_FIELD) == NULL)
            honbu_record_put (shelter, HONBU_SHELTER_KIND_FIELD, kind->label);
          break;
        }
    }
}

/* A shelter that is here already, from a table say, is known by its name and address. */
static HonbuRecord *
begin_shelter (HonbuRdfImport *self, HonbuNode *node, GError **error)
{
  HonbuFilter filter = { self->source.options->training,
                         .klass = honbu_dictionary_resolve (SHELTER_CLASS) };
  g_autoptr (HonbuRecord) said = honbu_record_new (filter.klass, filter.training);

  if (self->shelters == NULL)
    {
      self->shelters = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
      if (!honbu_store_each_record (self->source.store, &filter, index_cb, self->shelters, error))
        return NULL;
    }
  fill_shelter (self, said, node);
  if (node->alias == NULL)
    honbu_rdf_import_place (self, said, node);

  g_autofree char *words = get_words (said);
  const char *known = g_hash_table_lookup (self->shelters, node->name);

  if (known == NULL && honbu_record_get (said, "name") != NULL)
    known = g_hash_table_lookup (self->shelters, words);

  g_autofree char *id = known != NULL ? g_strdup (known)
                                      : honbu_rdf_import_identify (self, node, words);
  HonbuRecord *shelter = honbu_rdf_import_begin (self, SHELTER_CLASS, id, error);

  if (shelter == NULL)
    return NULL;
  if (!honbu_node_is_blank (node))
    g_hash_table_remove (self->shelters, words);
  g_hash_table_insert (self->shelters, g_strdup (node->name), g_steal_pointer (&id));
  fill_shelter (self, shelter, node);
  if (said->geometry != NULL)
    honbu_record_place (shelter, said->geometry, HONBU_PLACEMENT_COORDINATES, 0);
  return shelter;
}

static gboolean
is_shelter (const HonbuGraph *graph, const HonbuNode *node)
{
  FOR_EACH_ARC (arc, node)
    {
      const char *klass = honbu_graph_get_class (graph, arc);

      if (klass != NULL && g_str_has_prefix (klass, NS_EV)
          && (g_str_has_suffix (klass, "Space") || g_str_has_suffix (klass, "Center")
              || g_str_has_suffix (klass, "Facility")))
        return TRUE;
    }
  return FALSE;
}

gboolean
honbu_rdf_read_shelter (HonbuRdfImport *self, HonbuNode *node, GError **error)
{
  if (node->claimed || !is_shelter (self->graph, node))
    return TRUE;

  g_autoptr (HonbuRecord) shelter = begin_shelter (self, node, error);

  return shelter != NULL && honbu_rdf_import_save (self, shelter, node, HONBU_TIME_NONE, error);
}

static gboolean
read_status (HonbuRdfImport *self, const Status *status, GError **error)
{
  g_autoptr (HonbuRecord) shelter = begin_shelter (self, status->facility, error);

  if (shelter == NULL)
    return FALSE;

  const char *description = honbu_node_take_text (status->node, NS_DC "description");
  g_autofree char *called = status->time > 0 ? honbu_time_to_jst (status->time) : NULL;

  if (called == NULL
      || g_strcmp0 (called, honbu_record_get (shelter, HONBU_SHELTER_CALLED_FIELD)) >= 0)
    {
      copy_text (shelter, "status", status->node, NS_EV "status");
      copy_text (shelter, HONBU_SHELTER_CALL_FIELD, status->node, NS_EV "status");
      honbu_record_set_or_keep (shelter, "notes", description != NULL ? description : "");
      honbu_record_put (shelter, HONBU_SHELTER_CALLED_FIELD, called);
    }
  /* The pilot begins its descriptions with the shelter's name. */
  if (honbu_record_get (shelter, "name") == NULL && description != NULL)
    {
      g_autofree char *name = g_strndup (description, strcspn (description, " \n"));

      honbu_record_set_or_keep (shelter, "name", name);
    }
  honbu_node_take_all (status->node);
  honbu_text_replace (&status->node->record, shelter->id);
  if (status->node != status->facility && status->node->parent != NULL)
    honbu_node_take_all (status->node->parent);
  return honbu_rdf_import_save (self, shelter, status->facility, status->time, error);
}

static int
compare_statuses (gconstpointer a, gconstpointer b)
{
  HonbuTime first = ((const Status *) a)->time;
  HonbuTime second = ((const Status *) b)->time;

  return (first > second) - (first < second);
}

gboolean
honbu_rdf_read_statuses (HonbuRdfImport *self, GError **error)
{
  g_autoptr (GArray) statuses = g_array_new (FALSE, FALSE, sizeof (Status));

  for (guint i = 0; i < self->graph->nodes->len; i++)
    {
      HonbuNode *node = g_ptr_array_index (self->graph->nodes, i);

      if (!honbu_node_has (node, NS_EV "status") || (node->claimed && node->alias == NULL))
        continue;

      Status status = {
        node, node->alias != NULL ? node : honbu_node_take_node (node, NS_EV "evacuationFacility"),
        honbu_node_take_time (honbu_node_has (node, NS_DC "date") ? node : node->parent,
                              NS_DC "date")
      };

      if (status.facility != NULL)
        g_array_append_val (statuses, status);
      else
        honbu_rdf_import_reject (self, node, _("It does not say which shelter it is about"));
    }
  g_array_sort (statuses, compare_statuses);
  for (guint i = 0; i < statuses->len; i++)
    if (!read_status (self, &g_array_index (statuses, Status, i), error))
      return FALSE;
  return TRUE;
}

/* The pilot's examples put an IRI in quotes, inside a literal. */
static char *
unquote (const char *text)
{
  return g_strstrip (g_strdelimit (g_strdup (text), "\"", ' '));
}

char *
honbu_rdf_read_area (const char *iri_or_null)
{
  if (iri_or_null == NULL || strstr (iri_or_null, "dbpedia.org/") == NULL)
    return NULL;

  g_autofree char *iri = unquote (iri_or_null);
  g_autofree char *name = g_uri_unescape_string (honbu_rdf_get_local_name (iri), NULL);

  return honbu_text_clean (name);
}

static void
read_layers (HonbuRecord *map, HonbuNode *layers)
{
  for (const HonbuPilotClass *layer = honbu_pilot_get_hazard_layers (); layer->name != NULL;
       layer++)
    {
      g_autofree char *klass = g_strconcat (NS_HAZM, layer->name, NULL);
      g_autofree char *property = honbu_pilot_swap_case (klass);
      HonbuNode *part = honbu_node_take_node (layers, property);

      for (const char *const *file = honbu_pilot_get_layer_files (); *file != NULL; file++)
        {
          const char *text = honbu_node_take_text (part, *file);
          g_autofree char *field = honbu_pilot_name_layer_field (layer, *file);
          g_autofree char *address = text != NULL ? unquote (text) : NULL;

          if (address != NULL)
            honbu_record_set_or_keep (map, field, address);
        }
      if (part != NULL)
        honbu_node_take_all (part);
    }
  honbu_node_take_all (layers);
}

gboolean
honbu_rdf_read_hazard_map (HonbuRdfImport *self, HonbuNode *node, GError **error)
{
  if (node->claimed || !honbu_graph_is_a (self->graph, node, NS_HAZM "HazardMap"))
    return TRUE;

  const char *title = honbu_node_take_text (node, NAME);
  const char *target = honbu_node_take_text (node, NS_HAZM "target");
  g_autofree char *area = honbu_rdf_read_area (target);
  g_autofree char *words = g_strjoin ("\n", "hazard map", title != NULL ? title : "", target, NULL);
  g_autofree char *id = honbu_rdf_import_identify (self, node, words);
  g_autoptr (HonbuRecord) map = honbu_rdf_import_begin (self, "mlit:HazardMap", id, error);

  if (map == NULL)
    return FALSE;
  copy_text (map, HONBU_HAZARD_MAP_TITLE_FIELD, node, NAME);
  if (target != NULL)
    honbu_record_set_or_keep (map, HONBU_HAZARD_MAP_TARGET_FIELD, area != NULL ? area : target);
  FOR_EACH_ARC (arc, node)
    if (arc->target != NULL && honbu_arc_is (arc, NS_HAZM "layer"))
      {
        arc->taken = TRUE;
        read_layers (map, arc->target);
      }
  honbu_rdf_import_place (self, map, node);
  return honbu_rdf_import_save (self, map, node, HONBU_TIME_NONE, error);
}
