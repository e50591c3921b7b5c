/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-attribute-condition.h"

#include <glib/gi18n.h>

#include "hub/honbu-attribute.h"
#include "model/honbu-error.h"
#include "protocol/honbu-feature-info.h"

#define MAX_CONDITIONS 200
#define MAX_DEPTH 16
#define MAX_PATTERN_CHARS 256

typedef enum
{
  OPERATOR_EQ,
  OPERATOR_NE,
  OPERATOR_LT,
  OPERATOR_GT,
  OPERATOR_LE,
  OPERATOR_GE,
  OPERATOR_ISNULL,
  OPERATOR_LIKE,
  OPERATOR_AND,
  OPERATOR_OR,
} Operator;

static const char *const operator_names[] = { "eq", "ne",     "lt",   "gt",  "le",
                                              "ge", "isnull", "like", "and", "or" };

struct HonbuAttributeCondition
{
  Operator op;
  const HonbuClass *klass; /* NULL for any */
  GPtrArray *parts;        /* of "and" and "or"; otherwise empty */

  char *name;
  char *value;
  GHashTable *operands; /* HonbuField → @value in its stored form, or NULL if it does not fit */
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuAttributeCondition, honbu_attribute_condition_free)

static HonbuAttributeCondition *
condition_new (void)
{
  HonbuAttributeCondition *self = g_new0 (HonbuAttributeCondition, 1);

  self->op = OPERATOR_AND;
  self->parts = g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_attribute_condition_free);
  self->operands = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  return self;
}

static const char *
get_operand (HonbuAttributeCondition *self, const HonbuField *field)
{
  if (!g_hash_table_contains (self->operands, field))
    g_hash_table_insert (self->operands, (gpointer) field,
                         honbu_attribute_parse (field, self->value, NULL));
  return g_hash_table_lookup (self->operands, field);
}

static gboolean
test_value (HonbuAttributeCondition *self, const HonbuField *field, const char *value)
{
  static const gboolean outcomes[][3] = {
    /* for less, equal and greater */
    [OPERATOR_EQ] = { FALSE, TRUE, FALSE }, [OPERATOR_NE] = { TRUE, FALSE, TRUE },
    [OPERATOR_LT] = { TRUE, FALSE, FALSE }, [OPERATOR_GT] = { FALSE, FALSE, TRUE },
    [OPERATOR_LE] = { TRUE, TRUE, FALSE },  [OPERATOR_GE] = { FALSE, TRUE, TRUE },
  };

  if (self->op == OPERATOR_LIKE)
    return honbu_attribute_is_like (value, self->value);

  const char *operand = get_operand (self, field);

  if (operand == NULL)
    return self->op == OPERATOR_NE;

  HonbuOrdinal left = honbu_attribute_get_ordinal (field, value);
  HonbuOrdinal right = honbu_attribute_get_ordinal (field, operand);

  return outcomes[self->op][honbu_ordinal_compare (&left, &right) + 1];
}

static gboolean
test_comparison (HonbuAttributeCondition *self, const HonbuRecord *record)
{
  const HonbuField *field = NULL;
  guint cursor = 0;

  if (!honbu_attribute_find (record->klass, self->name, &field))
    return FALSE;

  const char *value = honbu_attribute_next (record, self->name, &cursor);

  if (self->op == OPERATOR_ISNULL)
    return value == NULL;

  while (value != NULL && !test_value (self, field, value))
    value = honbu_attribute_next (record, self->name, &cursor);
  return value != NULL;
}

static gboolean
find_operator (HonbuAttributeCondition *self, const char *text, Operator first, Operator last)
{
  for (self->op = first; text != NULL && self->op <= last; self->op++)
    if (g_ascii_strcasecmp (text, operator_names[self->op]) == 0)
      return TRUE;
  return FALSE;
}

/* One name may be a number in one class and a code in another. The value must fit one of them. */
static gboolean
check_value (HonbuAttributeCondition *self, const GPtrArray *classes, GError **error)
{
  const HonbuField *refuser = NULL;

  for (guint i = 0; i < classes->len; i++)
    {
      const HonbuField *field = NULL;

      if (!honbu_attribute_find (g_ptr_array_index (classes, i), self->name, &field))
        continue;
      if (get_operand (self, field) != NULL)
        return TRUE;
      refuser = field;
    }

  g_autofree char *parsed = honbu_attribute_parse (refuser, self->value, error);

  return parsed != NULL;
}

static gboolean
read_comparison (HonbuAttributeCondition *self,
                 const xmlNode *element,
                 const GPtrArray *classes,
                 GError **error)
{
  g_autofree char *op = honbu_xml_get_text (element, "comparisonOperator");

  if (!find_operator (self, op, OPERATOR_EQ, OPERATOR_LIKE))
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("<comparisonOperator> must be eq, ne, lt, gt, le, ge, isnull or like"));

  self->name = honbu_attribute_read_name (element, classes, error);
  if (self->name == NULL || self->op == OPERATOR_ISNULL)
    return self->name != NULL;

  self->value = honbu_xml_get_text (element, "value");
  if (self->value == NULL)
    return honbu_fail (error, HONBU_ERROR_INVALID, _("<%s> is missing or incomplete"), "value");

  glong max_chars = self->op == OPERATOR_LIKE ? MAX_PATTERN_CHARS : HONBU_FIELD_MAX_CHARS;

  if (g_utf8_strlen (self->value, -1) > max_chars)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("The <value> of this condition has at most %d characters"),
                          (int) max_chars);
  return self->op == OPERATOR_LIKE || check_value (self, classes, error);
}

/* Returns the classes against which the condition's names are checked. */
static GPtrArray *
read_class (HonbuAttributeCondition *self,
            const xmlNode *element,
            const GPtrArray *searched,
            GError **error)
{
  g_autofree char *name = honbu_xml_get_text (element, "className");
  const GPtrArray *all = honbu_dictionary_get_classes ();

  if (name == NULL)
    return g_ptr_array_ref ((GPtrArray *) searched);

  self->klass = honbu_feature_find_class (name, error);
  if (self->klass == NULL)
    return NULL;

  GPtrArray *classes = g_ptr_array_new ();

  for (guint i = 0; i < all->len; i++)
    if (honbu_class_is_a (g_ptr_array_index (all, i), self->klass))
      g_ptr_array_add (classes, g_ptr_array_index (all, i));
  return classes;
}

/* Adds to @whole the condition in @first and in each sibling of that name. */
static gboolean /* NOLINTNEXTLINE(misc-no-recursion) */
read_parts (HonbuAttributeCondition *whole,
            const xmlNode *first,
            const GPtrArray *searched,
            guint depth,
            guint *count,
            GError **error)
{
  for (const xmlNode *node = first; node != NULL; node = honbu_xml_find_next (node))
    {
      g_autofree char *content = honbu_xml_get_content (node);

      if (content == NULL)
        continue;
      if (++*count > MAX_CONDITIONS || depth > MAX_DEPTH)
        return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                           _("A search has at most %d attribute conditions, nested %d deep"),
                              MAX_CONDITIONS, MAX_DEPTH);

      HonbuAttributeCondition *part = condition_new ();
      g_autofree char *logic = honbu_xml_get_text (node, "logicalOperator");
      g_autoptr (GPtrArray) classes = read_class (part, node, searched, error);

      g_clear_pointer (&content, g_free);
      g_ptr_array_add (whole->parts, part);
      if (classes == NULL
          || !read_parts (part, honbu_xml_find (node, "attributeSubConditions"), classes, depth + 1,
                          count, error))
        return FALSE;

      if (part->parts->len == 0 && !read_comparison (part, node, classes, error))
        return FALSE;
      if (part->parts->len > 0 && logic != NULL
          && !find_operator (part, logic, OPERATOR_AND, OPERATOR_OR))
        return honbu_fail (error, HONBU_ERROR_INVALID,
                           _("<logicalOperator> must be “and” or “or”"));
    }
  return TRUE;
}

HonbuAttributeCondition *
honbu_attribute_condition_read (const xmlNode *feature_condition,
                                const GPtrArray *classes,
                                GError **error)
{
  g_autoptr (HonbuAttributeCondition) self = condition_new ();
  guint count = 0;

  return read_parts (self, honbu_xml_find (feature_condition, "attributeConditions"), classes, 1,
                     &count, error)
             ? g_steal_pointer (&self)
             : NULL;
}

gboolean
honbu_attribute_condition_is_empty (const HonbuAttributeCondition *self)
{
  return self->op == OPERATOR_AND && self->klass == NULL && self->parts->len == 0;
}

void
honbu_attribute_condition_free (HonbuAttributeCondition *self)
{
  g_ptr_array_unref (self->parts);
  g_hash_table_unref (self->operands);
  g_free (self->name);
  g_free (self->value);
  g_free (self);
}

gboolean /* NOLINTNEXTLINE(misc-no-recursion) */
honbu_attribute_condition_test (HonbuAttributeCondition *self, const HonbuRecord *record)
{
  gboolean deciding = self->op == OPERATOR_OR;

  if (self->klass != NULL && !honbu_class_is_a (record->klass, self->klass))
    return FALSE;
  if (self->op < OPERATOR_AND)
    return test_comparison (self, record);

  for (guint i = 0; i < self->parts->len; i++)
    if (honbu_attribute_condition_test (g_ptr_array_index (self->parts, i), record) == deciding)
      return deciding;
  return !deciding;
}
