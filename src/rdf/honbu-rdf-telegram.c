/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "rdf/honbu-rdf-telegram.h"

#include <string.h>

#include "bulletins/honbu-coordinate.h"
#include "model/honbu-text.h"
#include "model/honbu-xml.h"

#define JMX "http://xml.kishou.go.jp/jmaxml1/"
#define MAX_DEPTH 64
#define TIME_LENGTH 19 /* of 2024-01-01T16:10:00 */

/* The first that a name begins with is its own. */
static const struct
{
  const char *rdf;
  const char *xml;
} spaces[] = {
  { NS_JMR_IB, JMX "informationBasis1/" },
  { NS_JMR_EB, JMX "elementBasis1/" },
  { NS_JMR_ADD, JMX "addition1/" },
  { NS_JMR_METE, JMX "body/meteorology1/" },
  { NS_JMR_SEIS, JMX "body/seismology1/" },
  { NS_JMR_VOLC, JMX "body/volcanology1/" },
  { NS_JMR, JMX },
};

typedef struct
{
  const char *owner;
  char *time_base; /* of the IRIs of its times */
  guint n_series;  /* of time definitions, so far */
  guint n_nodes;
} Description;

static char *
name_term (const xmlNode *element, const xmlChar *name, char (*set_case) (char))
{
  const char *href = element->ns != NULL ? (const char *) element->ns->href : NULL;
  gsize i = 0;

  while (i + 1 < G_N_ELEMENTS (spaces) && g_strcmp0 (href, spaces[i].xml) != 0)
    i++;

  char *iri = g_strconcat (spaces[i].rdf, name, NULL);

  /* The JMA's one tag that is all capitals. */
  for (gsize c = 0; c < (xmlStrEqual (name, BAD_CAST "URI") ? strlen ("URI") : 1); c++)
    iri[strlen (spaces[i].rdf) + c] = set_case ((char) name[c]);
  return iri;
}

/* Honbu does not carry the JMA's schemas, so a type follows from a name and from what it holds. */
static const char *
guess_datatype (const xmlNode *element, const char *text)
{
  const char *name = (const char *) element->name;
  double number = 0;

  if (strstr (name, "Time") != NULL && strlen (text) >= TIME_LENGTH
      && text[strlen ("2024-01-01")] == 'T'
      && honbu_time_parse (text, HONBU_TIME_NONE) != HONBU_TIME_NONE)
    return NS_XSD "dateTime";
  if (g_str_has_suffix (name, "Duration") && *text == 'P')
    return NS_XSD "duration";
  if ((xmlHasProp (element, BAD_CAST "unit") != NULL || g_str_equal (name, "Magnitude"))
      && (g_str_equal (text, "NaN")
          || (text[strspn (text, "+-.0123456789")] == '\0'
              && honbu_text_to_number (text, &number))))
    return NS_XSD "float";
  return NULL;
}

static void
say_content (const HonbuTopic *topic, const char *predicate, const xmlNode *element)
{
  g_autofree char *text = honbu_xml_get_content (element);

  honbu_say_typed (topic, predicate, text != NULL ? text : "",
                   text != NULL ? guess_datatype (element, text) : NULL);
}

static void
say_attributes (const Description *self, const HonbuTopic *topic, const xmlNode *element)
{
  for (const xmlAttr *attribute = element->properties; attribute != NULL;
       attribute = attribute->next)
    {
      const char *name = (const char *) attribute->name;
      g_autofree char *predicate = name_term (element, attribute->name, g_ascii_tolower);
      g_autofree char *text = honbu_xml_get_attribute (element, name);

      if (text != NULL && (g_str_equal (name, "timeId") || g_str_equal (name, "refID")))
        {
          g_autofree char *series = g_strdup_printf ("%s/%u/", self->time_base, self->n_series);
          g_autofree char *iri = honbu_rdf_make_iri (series, text);

          honbu_say_link (topic, predicate, iri);
        }
      else
        honbu_say_text (topic, predicate, text);
    }
}

/* What the pilot adds to the rule: positions in the world datum, and areas' names as links. */
static void
say_place (const HonbuTopic *topic, const xmlNode *element)
{
  const char *tag = honbu_xml_find (element, "BasePoint") != NULL ? "BasePoint" : "Coordinate";
  g_autoptr (HonbuGeometry) point = honbu_coordinate_read_point (element, tag, NULL);
  g_autofree char *name = honbu_xml_is (element, "Area|Pref|City")
                              ? honbu_xml_get_text (element, "Name")
                              : NULL;

  if (point != NULL)
    honbu_say_position (topic, point->positions[0]);
  honbu_say_area (topic, NS_DC "spatial", name);
}

/* The parser limits how deep this goes. */
static void
describe (Description *self, // NOLINT(misc-no-recursion)
          const HonbuTopic *topic,
          const xmlNode *element)
{
  self->n_series += honbu_xml_is (element, "TimeDefines") ? 1 : 0;
  say_attributes (self, topic, element);
  say_place (topic, element);
  if (honbu_xml_get_first (element) == NULL)
    {
      g_autofree char *value = name_term (element, BAD_CAST "value", g_ascii_tolower);

      say_content (topic, value, element);
    }
  for (const xmlNode *child = honbu_xml_get_first (element); child != NULL;
       child = honbu_xml_get_next (child))
    {
      g_autofree char *predicate = name_term (child, child->name, g_ascii_tolower);

      if (child->properties != NULL || honbu_xml_get_first (child) != NULL)
        {
          g_autofree char *klass = name_term (child, child->name, g_ascii_toupper);
          g_autofree char *number = g_strdup_printf ("%u", ++self->n_nodes);
          g_auto (HonbuTopic) part = honbu_topic_begin_part (
              topic, predicate, honbu_ucode_derive (HONBU_UCODE_WEATHER, self->owner, number),
              klass);

          describe (self, &part, child);
          continue;
        }
      say_content (topic, predicate, child);
      /* The pilot's tables have Dublin Core's names for these, and its running system the tags. */
      if (honbu_xml_is (element, "Control|Head") && honbu_xml_is (child, "Title|DateTime"))
        say_content (topic, honbu_xml_is (child, "Title") ? NS_DC "title" : NS_DC "date", child);
    }
}

static char *
name_time_base (const xmlNode *root)
{
  static const char *const parts[][2] = {
    { "Control", "DateTime" }, { "Head", "Title" }, { "Head", "EventID" }, { "Head", "Serial" }
  };
  GString *base = g_string_new (NS_JMR);

  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    {
      g_autofree char *text = honbu_xml_get_text (honbu_xml_find (root, parts[i][0]), parts[i][1]);
      g_autofree char *part = honbu_rdf_make_iri (i > 0 ? "/" : "", text != NULL ? text : "_");

      g_string_append (base, part);
    }
  return g_string_free (base, FALSE);
}

gboolean
honbu_rdf_describe_telegram (const HonbuTopic *report,
                             const char *owner,
                             GBytes *xml,
                             GError **error)
{
  g_autoptr (xmlDoc) document = honbu_xml_parse_full (xml, TRUE, NULL, error);

  if (document == NULL)
    return FALSE;

  g_autofree char *time_base = name_time_base (xmlDocGetRootElement (document));

  honbu_say_link (report, RDF_TYPE, NS_JMR "Report");
  describe (&(Description){ owner, time_base }, report, xmlDocGetRootElement (document));
  return TRUE;
}

gboolean
honbu_rdf_is_telegram (const HonbuNode *node)
{
  return honbu_node_has (node, NS_JMR "control");
}

static gboolean
is_one_of (const char *name, const char *list)
{
  g_autofree char *word = g_strconcat (" ", name, " ", NULL);

  return strstr (list, word) != NULL;
}

/* Its tag or attribute, with a small first letter; NULL if the rule would not have made it. */
static const char *
get_tag (const HonbuNode *node, const HonbuArc *arc)
{
  const char *name = honbu_rdf_get_local_name (arc->predicate);

  if (honbu_arc_is (arc, NS_DC "title"))
    return honbu_node_has (node, NS_JMR "title|" NS_JMR_IB "title") ? NULL : "title";
  if (honbu_arc_is (arc, NS_DC "date"))
    return honbu_node_has (node, NS_JMR "status") && !honbu_node_has (node, NS_JMR "dateTime")
               ? "dateTime"
               : NULL;
  return g_str_has_prefix (arc->predicate, NS_JMR) && xmlValidateNCName (BAD_CAST name, 0) == 0
                 && !g_str_has_prefix (name, "xml")
             ? name
             : NULL;
}

static const char *
get_xml_space (const HonbuArc *arc, const char *inherited)
{
  for (gsize i = 0; i < G_N_ELEMENTS (spaces); i++)
    if (g_str_has_prefix (arc->predicate, spaces[i].rdf))
      return spaces[i].xml;
  return inherited;
}

/* A code or a time's id is the last part of an IRI. Stores rewrite times in zones of their own. */
static char *
get_escaped_text (const HonbuArc *arc)
{
  HonbuTime time = g_strcmp0 (arc->object.datatype, NS_XSD "dateTime") == 0
                       ? honbu_time_parse (arc->object.text, HONBU_TIME_NONE)
                       : HONBU_TIME_NONE;

  if (time != HONBU_TIME_NONE)
    return honbu_time_to_jst (time);
  return g_markup_escape_text (
      arc->target != NULL ? honbu_rdf_get_local_name (arc->object.text) : arc->object.text, -1);
}

static int
get_rank (const char *element)
{
  const char *start_tag_end = strchr (element, '>');

  if (start_tag_end != NULL && g_strstr_len (element, start_tag_end - element, "対象火山") != NULL)
    return -1;
  return g_str_has_prefix (element, "<Body") ? 1 : 0;
}

static const char *
find_time (const char *element)
{
  const char *zone = strstr (element, "+09:00<");

  return zone != NULL && zone - element > TIME_LENGTH ? zone - TIME_LENGTH : "";
}

/* As the JMA has them where it matters: a volcano before its towns, the present before forecasts.
 */
static int
compare_elements (gconstpointer a, gconstpointer b)
{
  const char *first = *(const char *const *) a;
  const char *second = *(const char *const *) b;
  int order = get_rank (first) - get_rank (second);

  if (order == 0)
    order = strncmp (find_time (first), find_time (second), TIME_LENGTH);
  return order != 0 ? order : strcmp (first, second);
}

static char *
join_sorted (GPtrArray *texts)
{
  g_ptr_array_sort (texts, compare_elements);
  g_ptr_array_add (texts, NULL);
  return g_strjoinv ("", (GStrv) texts->pdata);
}

static char *
wrap (const char *tag, const char *space, const char *around, const char *rest, const char *content)
{
  g_autofree char *name = g_str_equal (tag, "uri")
                              ? g_strdup ("URI")
                              : g_strdup_printf ("%c%s", g_ascii_toupper (*tag), tag + 1);
  g_autofree char *xmlns = space != around ? g_strdup_printf (" xmlns=\"%s\"", space)
                                           : g_strdup ("");

  return g_strdup_printf ("<%s%s%s>%s</%s>\n", name, xmlns, rest, content, name);
}

/* A node is written once, so a cycle ends. */
static char *
take_element (HonbuNode *node, // NOLINT(misc-no-recursion)
              const char *own_tag,
              const char *own_xmlns,
              const char *around,
              guint depth)
{
  g_autoptr (GPtrArray) children = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) attributes = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);
  gboolean is_leaf = FALSE;

  honbu_node_take_all (node);
  FOR_EACH_ARC (arc, node)
    is_leaf |= g_strcmp0 (get_tag (node, arc), "value") == 0;
  FOR_EACH_ARC (arc, node)
    {
      const char *tag = get_tag (node, arc);
      const char *child_space = get_xml_space (arc, own_xmlns);

      if (tag == NULL)
        continue;
      if (arc->target != NULL && arc->target->arcs->len > 0
          && !is_one_of (tag, " code timeId refID "))
        {
          if (!arc->target->claimed && depth < MAX_DEPTH)
            g_ptr_array_add (children,
                             take_element (arc->target, tag, child_space, own_xmlns, depth + 1));
          continue;
        }

      g_autofree char *text = get_escaped_text (arc);
      gboolean is_attribute = is_leaf || is_one_of (tag, " codeType timeId refID id unit datum ")
                              || (g_str_equal (tag, "type") && !g_str_equal (own_tag, "property"));

      if (g_str_equal (tag, "value"))
        g_ptr_array_add (children, g_steal_pointer (&text));
      else if (!is_attribute)
        g_ptr_array_add (children, wrap (tag, child_space, own_xmlns, "", text));
      else if (g_hash_table_add (seen, (gpointer) tag))
        g_ptr_array_add (attributes, g_strdup_printf (" %s=\"%s\"", tag, text));
    }

  g_autofree char *rest = join_sorted (attributes);
  g_autofree char *content = join_sorted (children);

  return wrap (own_tag, own_xmlns, around, rest, content);
}

char *
honbu_rdf_take_telegram (HonbuNode *report)
{
  return take_element (report, "report", spaces[G_N_ELEMENTS (spaces) - 1].xml, NULL, 0);
}
