/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-predicate.h"

#include <glib/gi18n.h>

#include "hub/honbu-attribute.h"
#include "model/honbu-error.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"

#define QUOTED_CHARS 40

struct HonbuPredicate
{
  HonbuPredicateFunc func;
  gpointer data;
  GDestroyNotify destroy;
  HonbuBounds *bounds;
  GHashTable *ids;
};

typedef struct
{
  const HonbuProperty *properties[2];
  char *literals[2];
  double numbers[2]; /* of the literals, if @type is ordered by number */
  HonbuFieldType type;
  HonbuOrder wanted;
  gboolean match_case;
} Comparison;

static gboolean
test_all (gconstpointer data, const HonbuRecord *record)
{
  const GPtrArray *parts = data;

  for (guint i = 0; i < parts->len; i++)
    if (!honbu_predicate_test (g_ptr_array_index (parts, i), record))
      return FALSE;
  return TRUE;
}

static gboolean
test_any (gconstpointer data, const HonbuRecord *record)
{
  const GPtrArray *parts = data;

  for (guint i = 0; i < parts->len; i++)
    if (honbu_predicate_test (g_ptr_array_index (parts, i), record))
      return TRUE;
  return FALSE;
}

static gboolean
test_not (gconstpointer parts, const HonbuRecord *record)
{
  return !test_all (parts, record);
}

static gboolean
is_ordered_by_number (HonbuFieldType type)
{
  return type == HONBU_FIELD_INTEGER || type == HONBU_FIELD_NUMBER || type == HONBU_FIELD_BOOLEAN
         || type == HONBU_FIELD_TIME || type == HONBU_FIELD_DATE;
}

static void
comparison_free (gpointer data)
{
  Comparison *comparison = data;

  g_free (comparison->literals[0]);
  g_free (comparison->literals[1]);
  g_free (comparison);
}

static char *
fold_unless (gboolean match_case, const char *text)
{
  return match_case || text == NULL ? g_strdup (text) : g_utf8_casefold (text, -1);
}

/* *@owned receives what the ordinal borrows. FALSE if the value is unknown. */
static gboolean
get_side (const Comparison *self,
          guint side,
          const HonbuRecord *record,
          HonbuOrdinal *ordinal,
          char **owned)
{
  if (self->properties[side] == NULL)
    {
      *ordinal = (HonbuOrdinal){ is_ordered_by_number (self->type) ? NULL : self->literals[side],
                                 self->numbers[side] };
      return TRUE;
    }

  g_autofree char *value = honbu_property_dup_value (self->properties[side], record);

  if (value != NULL && is_ordered_by_number (self->type))
    return honbu_predicate_read_number (self->type, value, &ordinal->number);

  ordinal->text = *owned = fold_unless (self->match_case, value);
  return value != NULL;
}

static gboolean
test_comparison (gconstpointer data, const HonbuRecord *record)
{
  const Comparison *self = data;
  g_autofree char *left_text = NULL;
  g_autofree char *right_text = NULL;
  HonbuOrdinal left = { 0 };
  HonbuOrdinal right = { 0 };

  return get_side (self, 0, record, &left, &left_text)
         && get_side (self, 1, record, &right, &right_text)
         && (self->wanted & (1U << (honbu_ordinal_compare (&left, &right) + 1))) != 0;
}

static gboolean
test_like (gconstpointer data, const HonbuRecord *record)
{
  const Comparison *self = data;
  g_autofree char *value = honbu_property_dup_value (self->properties[0], record);
  g_autofree char *text = fold_unless (self->match_case, value);

  return text != NULL && honbu_attribute_is_like (text, self->literals[1]);
}

static gboolean
test_null (gconstpointer data, const HonbuRecord *record)
{
  const HonbuProperty *property = data;
  g_autofree char *value = honbu_property_dup_value (property, record);

  return property->kind == HONBU_PROPERTY_GEOMETRY ? record->geometry == NULL : value == NULL;
}

static gboolean
test_id (gconstpointer ids, const HonbuRecord *record)
{
  return g_hash_table_contains ((GHashTable *) ids, record->id);
}

static gboolean
test_box (gconstpointer data, const HonbuRecord *record)
{
  const HonbuBounds *box = data;

  if (record->geometry == NULL)
    return FALSE;
  if (box->west <= box->east)
    return honbu_geometry_meets_bounds (record->geometry, box);
  return honbu_geometry_meets_bounds (record->geometry,
                                      &(HonbuBounds){ box->west, box->south, 180, box->north })
         || honbu_geometry_meets_bounds (record->geometry,
                                         &(HonbuBounds){ -180, box->south, box->east, box->north });
}

HonbuPredicate *
honbu_predicate_new (HonbuPredicateFunc func, gpointer data, GDestroyNotify destroy)
{
  return g_memdup2 (&(HonbuPredicate){ func, data, destroy }, sizeof (HonbuPredicate));
}

HonbuPredicate *
honbu_predicate_new_logic (HonbuLogic logic)
{
  static const HonbuPredicateFunc tests[] = { test_all, test_any, test_not };

  return honbu_predicate_new (
      tests[logic], g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_predicate_free),
      (GDestroyNotify) g_ptr_array_unref);
}

gboolean
honbu_predicate_add (HonbuPredicate *logic, HonbuPredicate *part)
{
  if (part == NULL)
    return FALSE;

  g_ptr_array_add (logic->data, part);
  if (logic->func == test_all && logic->bounds == NULL && part->bounds != NULL)
    honbu_predicate_confine (logic, part->bounds);
  if (logic->func == test_all && logic->ids == NULL)
    logic->ids = part->ids;
  return TRUE;
}

HonbuPredicate *
honbu_predicate_new_comparison (HonbuOperand left,
                                HonbuOrder wanted,
                                HonbuOperand right,
                                gboolean match_case,
                                GError **error)
{
  const HonbuProperty *typed = left.property != NULL ? left.property : right.property;
  const char *literals[] = { left.literal, right.literal };
  Comparison comparison = { .properties = { left.property, right.property },
                            .type = typed != NULL ? typed->type : HONBU_FIELD_TEXT,
                            .wanted = wanted,
                            .match_case = match_case };

  for (guint i = 0; typed != NULL && i < G_N_ELEMENTS (literals); i++)
    if (literals[i] != NULL && is_ordered_by_number (typed->type)
        && !honbu_predicate_read_number (typed->type, literals[i], &comparison.numbers[i]))
      {
        g_autofree char *quoted = honbu_text_shorten (literals[i], QUOTED_CHARS);

        return honbu_fail_null (error, HONBU_ERROR_INVALID,
                                _("%s cannot be compared with “%s”"), typed->name, quoted);
      }

  for (guint i = 0; i < G_N_ELEMENTS (literals); i++)
    comparison.literals[i] = fold_unless (match_case, literals[i]);
  return honbu_predicate_new (test_comparison, g_memdup2 (&comparison, sizeof comparison),
                              comparison_free);
}

HonbuPredicate *
honbu_predicate_new_like (const HonbuProperty *property, const char *pattern, gboolean match_case)
{
  Comparison like = { .properties = { property },
                      .literals = { NULL, fold_unless (match_case, pattern) },
                      .match_case = match_case };

  return honbu_predicate_new (test_like, g_memdup2 (&like, sizeof like), comparison_free);
}

HonbuPredicate *
honbu_predicate_new_null (const HonbuProperty *property)
{
  return honbu_predicate_new (test_null, (gpointer) property, NULL);
}

HonbuPredicate *
honbu_predicate_new_ids (const char *const *ids)
{
  GHashTable *set = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  HonbuPredicate *self = honbu_predicate_new (test_id, set, (GDestroyNotify) g_hash_table_unref);

  for (; *ids != NULL; ids++)
    {
      const char *dot = strrchr (*ids, '.');

      g_hash_table_add (set, g_strstrip (g_ascii_strdown (dot != NULL ? dot + 1 : *ids, -1)));
    }
  self->ids = set;
  return self;
}

HonbuPredicate *
honbu_predicate_new_box (const HonbuBounds *box)
{
  HonbuPredicate *self = honbu_predicate_new (test_box, g_memdup2 (box, sizeof *box), g_free);

  if (box->west <= box->east)
    honbu_predicate_confine (self, box);
  return self;
}

void
honbu_predicate_confine (HonbuPredicate *self, const HonbuBounds *bounds)
{
  g_free (self->bounds);
  self->bounds = g_memdup2 (bounds, sizeof *bounds);
}

void
honbu_predicate_free (HonbuPredicate *self)
{
  if (self->destroy != NULL)
    self->destroy (self->data);
  g_free (self->bounds);
  g_free (self);
}

gboolean
honbu_predicate_test (const HonbuPredicate *self, const HonbuRecord *record)
{
  return self->func (self->data, record);
}

const HonbuBounds *
honbu_predicate_get_bounds (const HonbuPredicate *self)
{
  return self->bounds;
}

gboolean
honbu_predicate_is_by_bounds_alone (const HonbuPredicate *self)
{
  while (self->func == test_all && ((const GPtrArray *) self->data)->len == 1)
    self = ((const GPtrArray *) self->data)->pdata[0];
  return self->func == test_all ? ((const GPtrArray *) self->data)->len == 0
                                : self->func == test_box && self->bounds != NULL;
}

GHashTable *
honbu_predicate_get_ids (const HonbuPredicate *self)
{
  return self->ids;
}

gboolean
honbu_predicate_read_number (HonbuFieldType type, const char *text, double *number)
{
  if (type == HONBU_FIELD_TIME || type == HONBU_FIELD_DATE)
    {
      HonbuTime time = honbu_time_parse (text, HONBU_TIME_NONE);

      *number = (double) time;
      return time != HONBU_TIME_NONE;
    }
  if (type == HONBU_FIELD_BOOLEAN && !g_ascii_isdigit (*text))
    {
      *number = g_ascii_strcasecmp (text, "true") == 0;
      return *number > 0 || g_ascii_strcasecmp (text, "false") == 0;
    }
  return is_ordered_by_number (type) && honbu_text_to_number (text, number);
}
