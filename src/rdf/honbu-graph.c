/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "rdf/honbu-graph.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "model/honbu-error.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"

static void
node_free (gpointer data)
{
  HonbuNode *node = data;

  g_array_unref (node->arcs);
  g_free (node->alias);
  g_free (node->record);
  g_free (node);
}

static const char *
keep (HonbuGraph *self, const char *text_or_null)
{
  return text_or_null != NULL ? g_string_chunk_insert_const (self->strings, text_or_null) : NULL;
}

static HonbuNode *
get_node (HonbuGraph *self, const char *name)
{
  HonbuNode *node = g_hash_table_lookup (self->nodes_by_name, name);

  if (node != NULL)
    return node;
  node = g_new0 (HonbuNode, 1);
  node->name = g_string_chunk_insert (self->strings, name);
  node->arcs = g_array_new (FALSE, FALSE, sizeof (HonbuArc));
  g_ptr_array_add (self->nodes, node);
  g_hash_table_insert (self->nodes_by_name, (gpointer) node->name, node);
  return node;
}

static const char *
normalise (HonbuGraph *self, const char *kept_iri)
{
  char *normal = g_hash_table_lookup (self->spellings, kept_iri);

  if (normal == NULL)
    {
      normal = honbu_rdf_normalise (kept_iri);
      g_hash_table_insert (self->spellings, (gpointer) kept_iri, normal);
    }
  return normal;
}

static void
add_cb (HonbuStatements *out, const char *subject, const char *predicate, const HonbuTerm *object)
{
  HonbuGraph *self = (HonbuGraph *) out;
  HonbuNode *node = get_node (self, subject);
  HonbuArc arc = { .as_written = keep (self, predicate),
                   .target = object->is_resource ? get_node (self, object->text) : NULL };

  arc.predicate = normalise (self, arc.as_written);
  arc.object = (HonbuTerm){ arc.target != NULL ? arc.target->name : keep (self, object->text),
                            object->is_resource, keep (self, object->datatype),
                            keep (self, object->language) };
  if (arc.target != NULL && g_str_equal (predicate, RDF_TYPE))
    normalise (self, arc.target->name);
  else if (arc.target != NULL && arc.target->parent == NULL)
    arc.target->parent = node;
  g_array_append_val (node->arcs, arc);
  self->size++;
}

HonbuGraph *
honbu_graph_new (void)
{
  HonbuGraph self = { { add_cb },
                      g_ptr_array_new_with_free_func (node_free),
                      g_hash_table_new (g_str_hash, g_str_equal),
                      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free),
                      g_string_chunk_new (G_MAXUINT16) };

  return g_memdup2 (&self, sizeof self);
}

void
honbu_graph_free (HonbuGraph *self)
{
  g_hash_table_unref (self->spellings);
  g_hash_table_unref (self->nodes_by_name);
  g_ptr_array_unref (self->nodes);
  g_string_chunk_free (self->strings);
  g_free (self);
}

void
honbu_graph_tell (const HonbuGraph *self, HonbuStatements *out)
{
  for (guint i = 0; i < self->nodes->len; i++)
    {
      const HonbuNode *node = g_ptr_array_index (self->nodes, i);

      FOR_EACH_ARC (arc, node)
        out->add (out, node->name, arc->as_written, &arc->object);
    }
}

static gboolean
is_among (const char *name, const char *alternatives)
{
  gsize length = strlen (name);

  for (const char *next = alternatives;; next++)
    {
      if (strncmp (next, name, length) == 0 && (next[length] == '|' || next[length] == '\0'))
        return TRUE;
      next = strchr (next, '|');
      if (next == NULL)
        return FALSE;
    }
}

const char *
honbu_graph_get_class (const HonbuGraph *self, const HonbuArc *arc)
{
  return arc->target != NULL && g_str_equal (arc->predicate, RDF_TYPE)
             ? g_hash_table_lookup (self->spellings, arc->target->name)
             : NULL;
}

gboolean
honbu_graph_is_a (const HonbuGraph *self, const HonbuNode *node, const char *classes)
{
  if (node == NULL)
    return FALSE;
  FOR_EACH_ARC (arc, node)
    {
      const char *klass = honbu_graph_get_class (self, arc);

      if (klass != NULL && is_among (klass, classes))
        return TRUE;
    }
  return FALSE;
}

gboolean
honbu_node_is_blank (const HonbuNode *node)
{
  return g_str_has_prefix (node->name, "_:");
}

gboolean
honbu_arc_is (const HonbuArc *arc, const char *predicates)
{
  return is_among (arc->predicate, predicates);
}

static HonbuArc *
find (const HonbuNode *node, const char *predicates)
{
  HonbuArc *found = NULL;

  if (node == NULL)
    return NULL;
  FOR_EACH_ARC (arc, node)
    if (honbu_arc_is (arc, predicates) && *arc->object.text != '\0')
      {
        if (arc->object.language == NULL || g_str_has_prefix (arc->object.language, "ja"))
          return arc;
        found = found != NULL ? found : arc;
      }
  return found;
}

gboolean
honbu_node_has (const HonbuNode *node, const char *predicates)
{
  return find (node, predicates) != NULL;
}

const char *
honbu_node_take_text (HonbuNode *node, const char *predicates)
{
  HonbuArc *arc = find (node, predicates);

  if (arc == NULL || (arc->target != NULL && honbu_node_is_blank (arc->target)))
    return NULL;
  arc->taken = TRUE;
  return arc->object.text;
}

HonbuNode *
honbu_node_take_node (HonbuNode *node, const char *predicates)
{
  HonbuArc *arc = find (node, predicates);

  if (arc == NULL || arc->target == NULL)
    return NULL;
  arc->taken = TRUE;
  return arc->target;
}

double
honbu_node_take_number (HonbuNode *node, const char *predicates)
{
  const char *text = honbu_node_take_text (node, predicates);
  double number = NAN;

  return text != NULL && honbu_text_to_number (text, &number) ? number : NAN;
}

HonbuTime
honbu_node_take_time (HonbuNode *node, const char *predicates)
{
  return honbu_time_parse (honbu_node_take_text (node, predicates), HONBU_TIME_NONE);
}

HonbuGeometry *
honbu_node_take_geometry (HonbuNode *node, GError **error)
{
  const char *wkt = honbu_node_take_text (node, NS_GSP "asWKT");
  gboolean has_degrees = honbu_node_has (node, NS_GEO "lat|" NS_GEO "long");
  HonbuPosition position = {
    honbu_node_take_number (node, NS_GEO "long|" NS_GEO "lon|" NS_SCHEMA "longitude"),
    honbu_node_take_number (node, NS_GEO "lat|" NS_SCHEMA "latitude"),
  };

  if (wkt != NULL && (*wkt != '<' || strstr (wkt, "CRS84>") != NULL))
    return honbu_geometry_from_wkt (*wkt == '<' ? strchr (wkt, '>') + 1 : wkt, error);
  if (!isnan (position.lon + position.lat))
    return honbu_geometry_new_point (position, error);
  if (wkt != NULL || has_degrees)
    g_set_error (error, HONBU_ERROR, HONBU_ERROR_INVALID,
                 _("Its position is not in degrees of latitude and longitude"));
  return NULL;
}

void
honbu_node_take_all (HonbuNode *node)
{
  node->claimed = TRUE;
  FOR_EACH_ARC (arc, node)
    arc->taken = TRUE;
}
