/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-feature-type.h"

#include <glib/gi18n.h>
#include <libxml/tree.h>

#include "formats/honbu-geojson.h"
#include "model/honbu-describe.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"

#define QUOTED_CHARS 60

static const char *const suffixes[HONBU_N_SHAPES] = { "_point", "_line", "_area" };

static const struct
{
  const char *name;
  HonbuFieldType type;
} own_properties[HONBU_PROPERTY_FIELD] = {
  [HONBU_PROPERTY_GEOMETRY] = { HONBU_GEOMETRY_PROPERTY },
  [HONBU_PROPERTY_ID] = { "id" },
  [HONBU_PROPERTY_CLASS] = { "class" },
  [HONBU_PROPERTY_THEME] = { "theme" },
  [HONBU_PROPERTY_TITLE] = { "title" },
  [HONBU_PROPERTY_STATE] = { "state" },
  [HONBU_PROPERTY_VERSION] = { "version", HONBU_FIELD_INTEGER },
  [HONBU_PROPERTY_UPDATED] = { "updated", HONBU_FIELD_TIME },
  [HONBU_PROPERTY_DISASTER] = { "disaster" },
  [HONBU_PROPERTY_EXTRAS] = { "extras" },
};

static void
property_free (gpointer data)
{
  HonbuProperty *property = data;

  g_free (property->name);
  g_ptr_array_unref (property->field_names);
  g_free (property);
}

static HonbuProperty *
look_up (const HonbuFeatureType *self, const char *name)
{
  g_autofree char *key = g_ascii_strdown (name, -1);

  return g_hash_table_lookup (self->properties_by_name, key);
}

static HonbuProperty *
add_property (HonbuFeatureType *self, const char *name, HonbuPropertyKind kind, HonbuFieldType type)
{
  HonbuProperty *property = g_new (HonbuProperty, 1);

  *property = (HonbuProperty){ g_strdup (name), kind, type, NULL, g_ptr_array_new () };
  g_hash_table_insert (self->properties_by_name, g_ascii_strdown (name, -1), property);
  g_ptr_array_add (self->properties, property);
  return property;
}

/* An office may give a field a name that no XML element can have. */
static char *
make_xml_name (const char *name)
{
  if (xmlValidateNCName ((const xmlChar *) name, 0) == 0)
    return g_strdup (name);

  GString *made = g_string_new ("_");

  for (const char *p = name; *p != '\0'; p = g_utf8_next_char (p))
    {
      gsize valid_length = made->len;

      g_string_append_unichar (made, g_utf8_get_char (p));
      if (g_ascii_isspace (*p) || xmlValidateNCName ((const xmlChar *) made->str, 0) != 0)
        g_string_append_printf (g_string_truncate (made, valid_length), "_x%04X_",
                                g_utf8_get_char (p));
    }
  return g_string_free (made, FALSE);
}

static void
add_field (HonbuFeatureType *self, const HonbuClass *klass, const HonbuField *field)
{
  g_autofree char *xml_name = make_xml_name (field->name);
  g_autoptr (GString) name = g_string_new (xml_name);
  gpointer field_name = (gpointer) honbu_text_intern (field->name);
  HonbuProperty *property = NULL;

  while ((property = look_up (self, name->str)) != NULL
         && (property->kind != HONBU_PROPERTY_FIELD
             || (honbu_property_get_field (property, klass) != NULL
                 && honbu_property_get_field (property, klass) != field)))
    g_string_append_c (name, '_');

  if (property == NULL)
    {
      property = add_property (self, name->str, HONBU_PROPERTY_FIELD, field->type);
      property->label = field->label;
    }
  if (property->type != field->type)
    property->type = HONBU_FIELD_TEXT;
  if (!g_ptr_array_find (property->field_names, field_name, NULL))
    g_ptr_array_add (property->field_names, field_name);
}

/* A field keeps its name, unless that is one that every GeoJSON feature has. */
static void
add_own_property (HonbuFeatureType *self, HonbuPropertyKind kind)
{
  const char *name = own_properties[kind].name;
  gboolean may_yield = kind != HONBU_PROPERTY_GEOMETRY && !honbu_geojson_is_own_property (name);
  gboolean yields = FALSE;

  for (guint i = 0; may_yield && i < self->classes->len; i++)
    yields |= honbu_class_find_field (g_ptr_array_index (self->classes, i), name) != NULL;

  g_autofree char *free_name = g_strconcat (yields ? "honbu_" : "", name, NULL);

  add_property (self, free_name, kind, own_properties[kind].type);
}

static void
list_classes (HonbuFeatureType *self, gboolean personal)
{
  const GPtrArray *all = honbu_dictionary_get_classes ();
  int n_offered = 0;

  for (guint i = 0; i < all->len; i++)
    {
      HonbuClass *klass = g_ptr_array_index (all, i);

      if (klass->theme == self->theme && !klass->abstract && (personal || !klass->personal))
        g_ptr_array_insert (self->classes, klass->offered > 0 ? n_offered++ : -1, klass);
    }
}

static char *
dup_extras (const HonbuRecord *record)
{
  g_autoptr (GString) json = g_string_new ("{");

  for (guint i = 0; i < record->values->len; i++)
    {
      const char *name = g_array_index (record->values, HonbuValue, i).name;
      const HonbuField *field = honbu_class_find_field (record->klass, name);

      if (field == NULL || !g_str_equal (field->name, name))
        honbu_geojson_add_value (json, name, record, name);
    }
  return json->len > 1 ? g_strconcat (json->str, "}", NULL) : NULL;
}

static char *
dup_field_value (const HonbuProperty *self, const HonbuRecord *record)
{
  const HonbuField *field = honbu_property_get_field (self, record->klass);
  const char *value = field != NULL ? honbu_record_get (record, field->name) : NULL;

  if (value == NULL || field->type != HONBU_FIELD_TIME)
    return g_strdup (value);

  HonbuTime time = honbu_time_parse (value, HONBU_TIME_NONE);

  return time != HONBU_TIME_NONE ? honbu_time_to_jst (time) : NULL;
}

static char *
make_label (const HonbuTheme *theme, HonbuShape shape)
{
  /* Translators: a layer in a GIS. %s is a theme. */
  if (shape == HONBU_SHAPE_POINT)
    return g_strdup_printf (_("%s (points)"), theme->label);
  return g_strdup_printf (shape == HONBU_SHAPE_LINE ? _("%s (lines)")
                                                    : _("%s (areas)"), theme->label);
}

/* What follows the last of @separators. */
static const char *
skip_qualifiers (const char *name, const char *separators)
{
  for (const char *p = name; (p = strpbrk (p, separators)) != NULL;)
    name = ++p;
  return name;
}

HonbuFeatureType *
honbu_feature_type_new (const HonbuTheme *theme, const HonbuShape *shape, gboolean personal)
{
  HonbuFeatureType *self = g_new0 (HonbuFeatureType, 1);

  self->theme = theme;
  self->name = g_strconcat (theme->name, shape != NULL ? suffixes[*shape] : NULL, NULL);
  self->label = shape != NULL ? make_label (theme, *shape) : g_strdup (theme->label);
  self->classes = g_ptr_array_new ();
  self->properties = g_ptr_array_new_with_free_func (property_free);
  self->properties_by_name = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  list_classes (self, personal);

  self->one_shape = shape != NULL;
  self->shape = shape != NULL ? *shape : ((const HonbuClass *) self->classes->pdata[0])->shape;

  for (HonbuPropertyKind kind = 0; kind < HONBU_PROPERTY_FIELD; kind++)
    add_own_property (self, kind);
  for (guint i = 0; i < self->classes->len; i++)
    {
      const HonbuClass *klass = g_ptr_array_index (self->classes, i);

      for (guint j = 0; j < klass->fields->len; j++)
        add_field (self, klass, g_ptr_array_index (klass->fields, j));
    }
  g_ptr_array_add (self->properties,
                   g_ptr_array_steal_index (self->properties, HONBU_PROPERTY_EXTRAS));
  return self;
}

HonbuFeatureType *
honbu_feature_type_find (const char *name, gboolean personal, GError **error)
{
  g_autofree char *theme_name = g_strdup (skip_qualifiers (name, ":}"));
  HonbuShape shape = 0;

  while (shape < HONBU_N_SHAPES && !g_str_has_suffix (theme_name, suffixes[shape]))
    shape++;
  if (shape < HONBU_N_SHAPES)
    *strrchr (theme_name, '_') = '\0';

  const HonbuTheme *theme = honbu_theme_find (theme_name, error);

  return theme != NULL
             ? honbu_feature_type_new (theme, shape < HONBU_N_SHAPES ? &shape : NULL, personal)
             : NULL;
}

void
honbu_feature_type_free (HonbuFeatureType *self)
{
  g_free (self->name);
  g_free (self->label);
  g_ptr_array_unref (self->classes);
  g_ptr_array_unref (self->properties);
  g_hash_table_unref (self->properties_by_name);
  g_free (self);
}

GPtrArray *
honbu_feature_type_array_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_feature_type_free);
}

gboolean
honbu_feature_type_holds (const HonbuFeatureType *self, const HonbuRecord *record)
{
  HonbuShape shape = record->geometry != NULL ? record->geometry->shape : record->klass->shape;

  return record->klass->theme == self->theme && (!self->one_shape || shape == self->shape);
}

const HonbuProperty *
honbu_feature_type_find_property (const HonbuFeatureType *self,
                                  const char *reference,
                                  GError **error)
{
  static const char *const geometry_names[] = { "geom", "the_geom", "msGeometry", NULL };
  const char *name = skip_qualifiers (reference, "/:");
  const HonbuProperty *property = look_up (self, name);

  if (property == NULL && g_strv_contains (geometry_names, name))
    property = look_up (self, HONBU_GEOMETRY_PROPERTY);
  if (property != NULL)
    return property;

  g_autofree char *quoted = honbu_text_shorten (reference, QUOTED_CHARS);

  return honbu_fail_null (error, HONBU_ERROR_INVALID,
                          _("%s has no field “%s”"), self->name, quoted);
}

const HonbuField *
honbu_property_get_field (const HonbuProperty *self, const HonbuClass *klass)
{
  const HonbuField *field = NULL;

  for (guint i = 0; field == NULL && i < self->field_names->len; i++)
    field = g_hash_table_lookup (klass->fields_by_name, g_ptr_array_index (self->field_names, i));
  return field != NULL && field->type != HONBU_FIELD_GROUP ? field : NULL;
}

char *
honbu_property_dup_value (const HonbuProperty *self, const HonbuRecord *record)
{
  switch (self->kind)
    {
    case HONBU_PROPERTY_ID:
      return g_strdup (record->id);
    case HONBU_PROPERTY_CLASS:
      return g_strdup (record->klass->name);
    case HONBU_PROPERTY_THEME:
      return g_strdup (record->klass->theme->name);
    case HONBU_PROPERTY_TITLE:
      return honbu_describe_title (record);
    case HONBU_PROPERTY_STATE:
      return g_strdup (honbu_record_get_style (record)->name);
    case HONBU_PROPERTY_VERSION:
      return g_strdup_printf ("%u", record->version);
    case HONBU_PROPERTY_UPDATED:
      return honbu_time_to_jst (record->reported);
    case HONBU_PROPERTY_DISASTER:
      return g_strdup (record->disaster);
    case HONBU_PROPERTY_EXTRAS:
      return dup_extras (record);
    case HONBU_PROPERTY_FIELD:
      return dup_field_value (self, record);
    case HONBU_PROPERTY_GEOMETRY:
    default:
      return NULL;
    }
}

gboolean
honbu_property_is_numeric (const HonbuProperty *self)
{
  return self->type == HONBU_FIELD_INTEGER || self->type == HONBU_FIELD_NUMBER;
}
