/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "hub/honbu-spatial-predicate.h"
#include "hub/honbu-wfs-private.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"

#define MAX_OPERATORS 1000
#define MAX_PATTERN_CHARS 200
#define IDENTIFIERS "FeatureId|GmlObjectId|ResourceId"
#define REFERENCES "PropertyName|ValueReference"

typedef struct
{
  HonbuWfsCall *call;
  const HonbuFeatureType *type;
  GPtrArray *literals; /* owns the operands' */
  guint n_operators;
  guint n_positions;
} Reader;

static const struct
{
  const char *names;
  HonbuOrder wanted;
} comparisons[] = {
  { "PropertyIsEqualTo|TEquals", HONBU_ORDER_EQUAL },
  { "PropertyIsNotEqualTo", HONBU_ORDER_LESS | HONBU_ORDER_GREATER },
  { "PropertyIsLessThan|Before", HONBU_ORDER_LESS },
  { "PropertyIsGreaterThan|After", HONBU_ORDER_GREATER },
  { "PropertyIsLessThanOrEqualTo", HONBU_ORDER_LESS | HONBU_ORDER_EQUAL },
  { "PropertyIsGreaterThanOrEqualTo", HONBU_ORDER_GREATER | HONBU_ORDER_EQUAL },
};

static HonbuPredicate *
fail_incomplete (const xmlNode *element, GError **error)
{
  return honbu_fail_null (error, HONBU_ERROR_INVALID,
                          _("<%s> is missing or incomplete"), (const char *) element->name);
}

static HonbuPredicate *
fail_unsupported (const xmlNode *element, GError **error)
{
  return honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED,
                          _("This hub does not support <%s>"), (const char *) element->name);
}

static const xmlNode *
get_second (const xmlNode *element)
{
  return honbu_xml_get_next (honbu_xml_get_first (element));
}

static gboolean
matches_case (const xmlNode *element)
{
  g_autofree char *value = honbu_xml_get_attribute (element, "matchCase");

  return value == NULL || (g_ascii_strcasecmp (value, "false") != 0 && !g_str_equal (value, "0"));
}

/* @expression, which may be NULL, belongs to @parent. */
static gboolean
read_operand (const Reader *self,
              const xmlNode *parent,
              const xmlNode *expression,
              HonbuOperand *operand,
              GError **error)
{
  if (expression == NULL)
    return fail_incomplete (parent, error) != NULL;
  if (!honbu_xml_is (expression,
                     REFERENCES "|Literal|TimeInstant|begin|end|beginPosition|endPosition"))
    return fail_unsupported (expression, error) != NULL;

  char *content = honbu_xml_get_content (expression);
  const char *text = content != NULL ? content : "";

  g_ptr_array_add (self->literals, content);
  if (!honbu_xml_is (expression, REFERENCES))
    {
      *operand = (HonbuOperand){ .literal = text };
      return TRUE;
    }
  *operand = (HonbuOperand){ honbu_feature_type_find_property (self->type, text, error) };
  return operand->property != NULL;
}

static HonbuPredicate *
compare (const Reader *self,
         const xmlNode *element,
         HonbuOrder wanted,
         const xmlNode *other,
         GError **error)
{
  HonbuOperand left = { 0 };
  HonbuOperand right = { 0 };

  if (!read_operand (self, element, honbu_xml_get_first (element), &left, error)
      || !read_operand (self, element, other, &right, error))
    return NULL;

  /* "@gml:id" is compared with a feature's id, which has the layer in front of the record's. */
  if (left.property != NULL && left.property->kind == HONBU_PROPERTY_ID && right.literal != NULL
      && strchr (right.literal, '.') != NULL)
    right.literal = strrchr (right.literal, '.') + 1;
  return honbu_predicate_new_comparison (left, wanted, right, matches_case (element), error);
}

/* PropertyIsBetween takes in its ends, and During does not. */
static HonbuPredicate *
read_range (const Reader *self, const xmlNode *element, GError **error)
{
  g_autoptr (HonbuPredicate) both = honbu_predicate_new_logic (HONBU_LOGIC_AND);
  const xmlNode *period = honbu_xml_is (element, "During") ? get_second (element) : NULL;
  HonbuOrder ends = period != NULL ? 0 : HONBU_ORDER_EQUAL;
  const xmlNode *lower = honbu_xml_get_first (
      period != NULL ? period : honbu_xml_find (element, "LowerBoundary"));
  const xmlNode *upper = period != NULL
                             ? get_second (period)
                             : honbu_xml_get_first (honbu_xml_find (element, "UpperBoundary"));

  return honbu_predicate_add (both,
                              compare (self, element, HONBU_ORDER_GREATER | ends, lower, error))
                 && honbu_predicate_add (
                     both, compare (self, element, HONBU_ORDER_LESS | ends, upper, error))
             ? g_steal_pointer (&both)
             : NULL;
}

static const HonbuProperty *
read_subject (const Reader *self, const xmlNode *element, GError **error)
{
  HonbuOperand subject = { 0 };

  if (read_operand (self, element, honbu_xml_get_first (element), &subject, error)
      && subject.property == NULL)
    fail_incomplete (element, error);
  return subject.property;
}

static gunichar
get_sign (const xmlNode *element, const char *name, gunichar fallback)
{
  g_autofree char *sign = honbu_xml_get_attribute (element, name);

  return sign != NULL ? g_utf8_get_char (sign) : fallback;
}

static HonbuPredicate *
read_like (const Reader *self, const xmlNode *element, GError **error)
{
  const HonbuProperty *property = read_subject (self, element, error);
  g_autofree char *given = honbu_xml_get_text (element, "Literal");
  g_autoptr (GString) pattern = g_string_new (NULL);
  gunichar any = get_sign (element, "wildCard", '*');
  gunichar one = get_sign (element, "singleChar", '?');
  gunichar escape = get_sign (element, "escapeChar", get_sign (element, "escape", '\\'));

  if (property == NULL)
    return NULL;
  if (given != NULL && g_utf8_strlen (given, -1) > MAX_PATTERN_CHARS)
    return honbu_fail_null (error, HONBU_ERROR_TOO_LARGE,
                            _("A pattern has at most %d characters"), MAX_PATTERN_CHARS);

  for (const char *p = given; p != NULL && *p != '\0'; p = g_utf8_next_char (p))
    {
      gunichar c = g_utf8_get_char (p);

      if (c == escape && *g_utf8_next_char (p) != '\0')
        p = g_utf8_next_char (p);
      if (c == any || c == one)
        g_string_append_c (pattern, c == any ? '%' : '_');
      else
        g_string_append_unichar (
            g_string_append (pattern, g_unichar_isalpha (g_utf8_get_char (p)) ? "" : "\\"),
            g_utf8_get_char (p));
    }
  return honbu_predicate_new_like (property, pattern->str, matches_case (element));
}

/* The operand that is no property's name. */
static const xmlNode *
find_shape (const xmlNode *element)
{
  const xmlNode *shape = honbu_xml_get_first (element);

  if (honbu_xml_is (shape, REFERENCES))
    shape = honbu_xml_get_next (shape);
  return honbu_xml_is (shape, "Literal") ? honbu_xml_get_first (shape) : shape;
}

/* A Box or an Envelope has its four numbers in one, two or four elements. */
static gboolean
read_corners (const xmlNode *box, double corners[static 4])
{
  g_autoptr (GString) numbers = g_string_new (NULL);

  for (const xmlNode *part = honbu_xml_get_first (box); part != NULL;
       part = honbu_xml_get_next (part))
    {
      gboolean is_coord = honbu_xml_is (part, "coord");
      g_autofree char *first = honbu_xml_get_content (is_coord ? honbu_xml_find (part, "X") : part);
      g_autofree char *second = honbu_xml_get_text (part, "Y");

      g_string_append_printf (numbers, "%s %s ", first != NULL ? first : "",
                              second != NULL ? second : "");
    }
  return honbu_text_to_numbers (g_strstrip (g_strdelimit (numbers->str, "\n\t", ' ')), corners, 4);
}

static HonbuPredicate *
read_box (const Reader *self, const xmlNode *element, GError **error)
{
  const xmlNode *box = find_shape (element);
  g_autofree char *srs_name = honbu_xml_get_attribute (box, "srsName");
  double corners[4] = { 0 };
  HonbuBounds bounds;

  if (!read_corners (box, corners))
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("A box is four numbers: its lower corner, and then its upper"));
  return honbu_wfs_read_box (self->call, corners, srs_name, &bounds, error)
             ? honbu_predicate_new_box (&bounds)
             : NULL;
}

static gboolean
read_distance (const xmlNode *element, double *metres, GError **error)
{
  static const struct
  {
    const char *pattern;
    double metres;
  } units[] = {
    { "(^|[#:/])(m|met(er|re)s?|9001)$", 1 },
    { "(^|[#:/])(km|kilomet(er|re)s?|9036)$", 1000 },
    { "(^|[#:/])(deg|degrees?|9102)$", 111195 },
  };
  const xmlNode *distance = honbu_xml_find (element, "Distance");
  g_autofree char *text = honbu_xml_get_content (distance);
  g_autofree char *unit = honbu_xml_get_attribute (distance, "uom");

  if (unit == NULL)
    unit = honbu_xml_get_attribute (distance, "units");
  if (text != NULL && honbu_text_to_number (text, metres) && *metres >= 0)
    for (gsize i = 0; i < G_N_ELEMENTS (units); i++)
      if (unit == NULL || g_regex_match_simple (units[i].pattern, unit, G_REGEX_CASELESS, 0))
        {
          *metres *= units[i].metres;
          return TRUE;
        }
  return honbu_fail (error, HONBU_ERROR_INVALID, _("<Distance> is a number of m, km or deg"));
}

static HonbuPredicate *
read_spatial (Reader *self, const xmlNode *element, GError **error)
{
  const char *name = honbu_xml_is (element, "Intersect") ? "Intersects"
                                                         : (const char *) element->name;
  const xmlNode *gml = find_shape (element);
  double metres = 0;

  if (gml == NULL)
    return fail_incomplete (element, error);
  if (honbu_xml_is (element, "DWithin|Beyond") && !read_distance (element, &metres, error))
    return NULL;

  /* The record may be the second operand. */
  if (honbu_xml_is (element, "Within|Contains") && honbu_xml_is (get_second (element), REFERENCES))
    name = honbu_xml_is (element, "Within") ? "Contains" : "Within";

  g_autoptr (HonbuGeometry) shape = honbu_wfs_read_geometry (self->call, gml, error);

  if (shape != NULL && (self->n_positions += shape->n_positions) > HONBU_GEOMETRY_MAX_POSITIONS)
    return honbu_fail_null (error, HONBU_ERROR_TOO_LARGE,
                            _("The shapes of a filter have at most %d positions in all"),
                               HONBU_GEOMETRY_MAX_POSITIONS);
  return shape != NULL ? honbu_spatial_predicate_new (name, shape, metres) : NULL;
}

static HonbuPredicate *
read_test (Reader *self, const xmlNode *element, GError **error)
{
  for (gsize i = 0; i < G_N_ELEMENTS (comparisons); i++)
    if (honbu_xml_is (element, comparisons[i].names))
      return compare (self, element, comparisons[i].wanted, get_second (element), error);

  if (honbu_xml_is (element, "PropertyIsBetween|During"))
    return read_range (self, element, error);
  if (honbu_xml_is (element, "PropertyIsLike"))
    return read_like (self, element, error);
  if (honbu_xml_is (element, "BBOX"))
    return read_box (self, element, error);
  if (honbu_xml_is (element, HONBU_SPATIAL_OPERATORS "|Intersect"))
    return read_spatial (self, element, error);
  if (!honbu_xml_is (element, "PropertyIsNull|PropertyIsNil"))
    return fail_unsupported (element, error);

  const HonbuProperty *property = read_subject (self, element, error);

  return property != NULL ? honbu_predicate_new_null (property) : NULL;
}

/* The identifiers among the children of one element are one condition, which any of them meets. */
static HonbuPredicate *
read_identifiers (const xmlNode *parent)
{
  g_autoptr (GPtrArray) ids = g_ptr_array_new_null_terminated (1, g_free, TRUE);

  for (const xmlNode *node = honbu_xml_get_first (parent); node != NULL;
       node = honbu_xml_get_next (node))
    if (honbu_xml_is (node, IDENTIFIERS))
      {
        xmlChar *id = node->properties != NULL ? xmlNodeGetContent ((xmlNode *) node->properties)
                                               : NULL;

        g_ptr_array_add (ids, g_strdup (id != NULL ? (const char *) id : ""));
        xmlFree (id);
      }
  return ids->len > 0 ? honbu_predicate_new_ids ((const char *const *) ids->pdata) : NULL;
}

/* The parser bounds the nesting. */
static HonbuPredicate *
/* NOLINTNEXTLINE(misc-no-recursion) */
read_condition (Reader *self, const xmlNode *element, GError **error)
{
  if (++self->n_operators > MAX_OPERATORS)
    return honbu_fail_null (error, HONBU_ERROR_TOO_LARGE,
                            _("A filter has at most %d operators"), MAX_OPERATORS);
  if (!honbu_xml_is (element, "Filter|And|Or|Not"))
    return read_test (self, element, error);
  if (honbu_xml_get_first (element) == NULL && !honbu_xml_is (element, "Filter"))
    return fail_incomplete (element, error);

  HonbuLogic logic = honbu_xml_is (element, "Not") ? HONBU_LOGIC_NOT : HONBU_LOGIC_AND;
  g_autoptr (HonbuPredicate) joined = honbu_predicate_new_logic (
      honbu_xml_is (element, "Or") ? HONBU_LOGIC_OR : logic);

  honbu_predicate_add (joined, read_identifiers (element));
  for (const xmlNode *node = honbu_xml_get_first (element); node != NULL;
       node = honbu_xml_get_next (node))
    if (!honbu_xml_is (node, IDENTIFIERS)
        && !honbu_predicate_add (joined, read_condition (self, node, error)))
      return NULL;
  return g_steal_pointer (&joined);
}

HonbuPredicate *
honbu_wfs_read_filter (HonbuWfsCall *call,
                       const HonbuFeatureType *type,
                       const xmlNode *filter,
                       GError **error)
{
  g_autoptr (GPtrArray) literals = g_ptr_array_new_with_free_func (g_free);

  return read_condition (&(Reader){ call, type, literals }, filter, error);
}
