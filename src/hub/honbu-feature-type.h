/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"

/* A theme as a GIS sees it: one table, with a column for each field of any of its classes. */

#define HONBU_FEATURE_TYPE_PREFIX "honbu"
#define HONBU_FEATURE_TYPE_NAMESPACE "urn:honbu:features:1"
#define HONBU_GEOMETRY_PROPERTY "geometry"
#define HONBU_N_SHAPES (HONBU_SHAPE_AREA + 1)

typedef enum
{
  HONBU_PROPERTY_GEOMETRY,
  HONBU_PROPERTY_ID,
  HONBU_PROPERTY_CLASS,
  HONBU_PROPERTY_THEME,
  HONBU_PROPERTY_TITLE,
  HONBU_PROPERTY_STATE, /* its line of the legend */
  HONBU_PROPERTY_VERSION,
  HONBU_PROPERTY_UPDATED,
  HONBU_PROPERTY_DISASTER,
  HONBU_PROPERTY_EXTRAS, /* the values that have no column, as a JSON object */
  HONBU_PROPERTY_FIELD,
} HonbuPropertyKind;

typedef struct
{
  char *name; /* an XML name, which differs from every other's in more than case */
  HonbuPropertyKind kind;
  HonbuFieldType type; /* text if the classes disagree */
  const char *label;
  GPtrArray *field_names; /* interned; several if classes spell it in different cases */
} HonbuProperty;

typedef struct
{
  char *name; /* with no prefix */
  char *label;
  const HonbuTheme *theme;
  gboolean one_shape; /* it has only the records of @shape */
  HonbuShape shape;   /* or else that is what "New" would draw */
  GPtrArray *classes; /* that can have records, with the likeliest for a new one first */
  GPtrArray *properties;
  GHashTable *properties_by_name;
} HonbuFeatureType;

/* @shape is NULL for the whole theme. Without @personal, classes that are personal are left out. */
HonbuFeatureType *
honbu_feature_type_new (const HonbuTheme *theme, const HonbuShape *shape, gboolean personal);

/* @name is a theme's, perhaps with a prefix before it and _point, _line or _area after it. */
HonbuFeatureType *honbu_feature_type_find (const char *name, gboolean personal, GError **error);
void honbu_feature_type_free (HonbuFeatureType *self);

/* An array that owns feature types. */
GPtrArray *honbu_feature_type_array_new (void);

/* A record with no position has the shape that its class would be drawn in. */
gboolean honbu_feature_type_holds (const HonbuFeatureType *self, const HonbuRecord *record);

/* @reference is a name, in any case, perhaps with a prefix and the type's name before it. */
const HonbuProperty *honbu_feature_type_find_property (const HonbuFeatureType *self,
                                                       const char *reference,
                                                       GError **error);

/* The field of @klass that is shown in this column, or NULL. */
const HonbuField *honbu_property_get_field (const HonbuProperty *self, const HonbuClass *klass);

/* As it is written in XML; NULL if it is unknown, or the geometry. */
char *honbu_property_dup_value (const HonbuProperty *self, const HonbuRecord *record);
gboolean honbu_property_is_numeric (const HonbuProperty *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuFeatureType, honbu_feature_type_free)
