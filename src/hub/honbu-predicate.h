/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-feature-type.h"

/* A condition on a record, as /wfs and /features ask for one. A value that is unknown meets no
 * comparison, and a record with no position no spatial condition. */
typedef struct HonbuPredicate HonbuPredicate;

typedef enum
{
  HONBU_LOGIC_AND,
  HONBU_LOGIC_OR,
  HONBU_LOGIC_NOT,
} HonbuLogic;

/* The outcomes of a comparison that are wanted. */
typedef enum
{
  HONBU_ORDER_LESS = 1 << 0,
  HONBU_ORDER_EQUAL = 1 << 1,
  HONBU_ORDER_GREATER = 1 << 2,
} HonbuOrder;

/* A property, or else a literal. Properties must outlive the predicate. */
typedef struct
{
  const HonbuProperty *property;
  const char *literal;
} HonbuOperand;

typedef gboolean (*HonbuPredicateFunc) (gconstpointer data, const HonbuRecord *record);

HonbuPredicate *
honbu_predicate_new (HonbuPredicateFunc func, gpointer data, GDestroyNotify destroy);
HonbuPredicate *honbu_predicate_new_logic (HonbuLogic logic);

/* Takes @part. Returns FALSE if that is NULL, as when it could not be made. */
gboolean honbu_predicate_add (HonbuPredicate *logic, HonbuPredicate *part);

/* Refuses a literal that is not of the property's type. */
HonbuPredicate *honbu_predicate_new_comparison (HonbuOperand left,
                                                HonbuOrder wanted,
                                                HonbuOperand right,
                                                gboolean match_case,
                                                GError **error);

/* @pattern is as honbu_attribute_is_like() takes it. */
HonbuPredicate *
honbu_predicate_new_like (const HonbuProperty *property, const char *pattern, gboolean match_case);
HonbuPredicate *honbu_predicate_new_null (const HonbuProperty *property);

/* Each of @ids is a record's id, perhaps with a type's name and a dot before it. */
HonbuPredicate *honbu_predicate_new_ids (const char *const *ids);

/* A box whose west is beyond its east crosses the 180th meridian. */
HonbuPredicate *honbu_predicate_new_box (const HonbuBounds *box);

/* Notes that every record that meets @self also meets @bounds. */
void honbu_predicate_confine (HonbuPredicate *self, const HonbuBounds *bounds);
void honbu_predicate_free (HonbuPredicate *self);

gboolean honbu_predicate_test (const HonbuPredicate *self, const HonbuRecord *record);

/* What narrows a search: a box that every match meets, and a set that has every match's id. Either
 * may be NULL. */
const HonbuBounds *honbu_predicate_get_bounds (const HonbuPredicate *self);
GHashTable *honbu_predicate_get_ids (const HonbuPredicate *self);

/* Whether all that meets its box, or everything if it has none, is a match. */
gboolean honbu_predicate_is_by_bounds_alone (const HonbuPredicate *self);

/* The form in which a value of @type is ordered. FALSE if @text is no such value. */
gboolean honbu_predicate_read_number (HonbuFieldType type, const char *text, double *number);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuPredicate, honbu_predicate_free)
