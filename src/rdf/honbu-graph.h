/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "rdf/honbu-statements.h"

/* Statements as they were read, by subject. Readers take what they understand, so that what is left
 * can be told. Predicates and classes are asked for in their normal spelling, with "|" between
 * alternatives. Any @node may be NULL. */

typedef struct HonbuNode HonbuNode;

typedef struct
{
  const char *predicate;
  const char *as_written;
  HonbuTerm object;
  HonbuNode *target; /* NULL for a literal */
  gboolean taken;
} HonbuArc;

struct HonbuNode
{
  const char *name;  /* an IRI, or "_:" and a label */
  GArray *arcs;      /* of HonbuArc */
  HonbuNode *parent; /* the first that points to it, or NULL */
  gboolean claimed;  /* a reader has made something of it */
  char *alias;       /* what the record that it became is called, or NULL */
  char *record;      /* the id of that record, or of the shelter whose status it gives; or NULL */
  gboolean is_own;   /* it is in Honbu's terms, so a record says all that is to be kept of it */
};

typedef struct
{
  HonbuStatements statements; /* adds to it */
  GPtrArray *nodes;           /* in order of appearance */
  GHashTable *nodes_by_name;
  GHashTable *spellings; /* as written → normal */
  GStringChunk *strings;
  guint size;
} HonbuGraph;

HonbuGraph *honbu_graph_new (void);
void honbu_graph_free (HonbuGraph *self);

/* Says all that it holds, as written. */
void honbu_graph_tell (const HonbuGraph *self, HonbuStatements *out);

/* The normal spelling of the class that an arc of rdf:type points to; else NULL. */
const char *honbu_graph_get_class (const HonbuGraph *self, const HonbuArc *arc);
gboolean honbu_graph_is_a (const HonbuGraph *self, const HonbuNode *node, const char *classes);

gboolean honbu_node_is_blank (const HonbuNode *node);
gboolean honbu_arc_is (const HonbuArc *arc, const char *predicates);
gboolean honbu_node_has (const HonbuNode *node, const char *predicates);

/* The first object that is not empty, or NULL. Of several languages Japanese is chosen. */
const char *honbu_node_take_text (HonbuNode *node, const char *predicates);
HonbuNode *honbu_node_take_node (HonbuNode *node, const char *predicates);
double honbu_node_take_number (HonbuNode *node, const char *predicates);  /* or NAN */
HonbuTime honbu_node_take_time (HonbuNode *node, const char *predicates); /* or HONBU_TIME_NONE */

/* From its WKT, or else its latitude and longitude. NULL, with no error, if it has neither. */
HonbuGeometry *honbu_node_take_geometry (HonbuNode *node, GError **error);

void honbu_node_take_all (HonbuNode *node);

#define FOR_EACH_ARC(arc, node)                                                                    \
  for (HonbuArc * (arc) = (HonbuArc *) (gpointer) (node)->arcs->data;                              \
       (arc) != NULL && (arc) < (HonbuArc *) (gpointer) (node)->arcs->data + (node)->arcs->len;    \
       (arc)++)

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuGraph, honbu_graph_free)
