/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "rdf/honbu-vocabulary.h"

#include "rdf/honbu-posting.h"
#include "rdf/honbu-rdf-pilot.h"
#include "rdf/honbu-rdf-syntax.h"

static void
define (HonbuGraph *graph, const char *iri, const char *kind, const char *label, const char *parent)
{
  const HonbuNode *known = g_hash_table_lookup (graph->nodes_by_name, iri);

  /* Classes of one dictionary share a property if their fields have one name. */
  if (known != NULL && known->arcs->len > 0)
    return;

  g_auto (HonbuTopic) term = honbu_topic_begin (&graph->statements, g_strdup (iri), kind);

  honbu_say_text (&term, RDFS_LABEL, label != NULL ? label : honbu_rdf_get_local_name (iri));
  honbu_say_link (&term, NS_RDFS "subClassOf", parent);
}

static void
define_class (HonbuGraph *graph, const HonbuClass *klass)
{
  g_autofree char *iri = honbu_rdf_name_term (klass, NULL);
  g_autofree char *parent = klass->parent != NULL ? honbu_rdf_name_term (klass->parent, NULL)
                                                  : NULL;

  define (graph, iri, NS_RDFS "Class", klass->label, parent);
  for (guint i = 0; i < klass->fields->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (klass->fields, i);
      g_autofree char *property = honbu_rdf_name_term (klass, field->name);

      define (graph, property, NS_RDF "Property", field->label, NULL);
    }
}

static void
define_pilot (HonbuGraph *graph)
{
  define (graph, NS_EV "EvacuationFacility", NS_RDFS "Class", "避難場所及び避難所", NULL);
  define (graph, NS_EV "EvacuationCenter", NS_RDFS "Class", "避難所", NS_EV "EvacuationFacility");
  define (graph, NS_EV "EvacuationSpace", NS_RDFS "Class", "避難場所", NS_EV "EvacuationFacility");
  for (const HonbuPilotClass *kind = honbu_pilot_get_shelter_kinds (); kind->name != NULL; kind++)
    {
      g_autofree char *iri = g_strconcat (NS_EV, kind->name, NULL);

      define (graph, iri, NS_RDFS "Class", kind->label,
              g_str_has_suffix (iri, "Space") ? NS_EV "EvacuationSpace" : NS_EV "EvacuationCenter");
    }
  for (const HonbuPilotClass *layer = honbu_pilot_get_hazard_layers (); layer->name != NULL;
       layer++)
    {
      g_autofree char *iri = g_strconcat (NS_HAZM, layer->name, NULL);

      define (graph, iri, NS_RDFS "Class", layer->label, NULL);
    }
  for (const HonbuPilotTable *table = honbu_pilot_get_tables (); table->subject != NULL; table++)
    {
      define (graph, table->report_class, NS_RDFS "Class", NULL, NULL);
      define (graph, table->row_class, NS_RDFS "Class", NULL, NULL);
      define (graph, table->row_property, NS_RDF "Property", NULL, NULL);
    }
  for (const HonbuPilotValue *value = honbu_pilot_get_values (); value->subject != NULL; value++)
    define (graph, value->property, NS_RDF "Property", NULL, NULL);
}

HonbuGraph *
honbu_vocabulary_load (HonbuStore *store, gboolean training, GError **error)
{
  const GPtrArray *classes = honbu_dictionary_get_classes ();
  g_autoptr (HonbuGraph) graph = honbu_graph_new ();
  g_autoptr (GPtrArray) postings = honbu_posting_list (store, training, HONBU_VOCABULARY_GRAPH,
                                                       error);

  if (postings == NULL)
    return NULL;
  for (guint i = 0; i < postings->len; i++)
    {
      g_autofree char *text = honbu_posting_read (store, postings->pdata[i],
                                                  HONBU_POSTING_STATEMENTS);

      if (text != NULL && !honbu_rdf_parse (text, &graph->statements, error))
        return NULL;
    }
  define_pilot (graph);
  for (guint i = 0; i < classes->len; i++)
    if (!((const HonbuClass *) classes->pdata[i])->internal)
      define_class (graph, classes->pdata[i]);
  return g_steal_pointer (&graph);
}
