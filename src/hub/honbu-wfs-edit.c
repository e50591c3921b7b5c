/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-wfs-edit.h"

#include <glib/gi18n.h>

#include "model/honbu-describe.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-merge.h"
#include "model/honbu-text.h"
#include "store/honbu-changes.h"
#include "store/honbu-records.h"

#define SHAPES "Point|LineString|Curve|Polygon|Surface"
#define COLLECTIONS "MultiPoint|MultiLineString|MultiCurve|MultiPolygon|MultiSurface|MultiGeometry"

typedef struct
{
  const HonbuProperty *property; /* NULL for a value with no column, such as "content[2]" */
  char *name;
  char *text; /* NULL clears it */
} Value;

struct HonbuWfsEdit
{
  HonbuWfsCall *call;
  const HonbuFeatureType *type;
  GArray *values;
  const char *own[HONBU_PROPERTY_FIELD]; /* what is given for the columns that are no fields */
  gboolean places;
  HonbuGeometry *geometry;
};

static void
value_clear (gpointer data)
{
  g_free (((Value *) data)->name);
  g_free (((Value *) data)->text);
}

/* @holder, which has the value in it, may be NULL. */
static gboolean
read_value (HonbuWfsEdit *self, const char *name, const xmlNode *holder, GError **error)
{
  const HonbuProperty *property = honbu_feature_type_find_property (self->type, name, NULL);
  const xmlNode *gml = honbu_xml_get_first (holder);

  /* Clients that do not read the schema have their own names for the shape. */
  if (property == NULL && honbu_xml_is (gml, SHAPES "|" COLLECTIONS))
    property = honbu_feature_type_find_property (self->type, HONBU_GEOMETRY_PROPERTY, NULL);
  if (self->values->len == HONBU_RECORD_MAX_VALUES)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("An edit gives at most %d values"), HONBU_RECORD_MAX_VALUES);

  Value value = { property, g_strdup (name), honbu_xml_get_content (holder) };

  g_array_append_val (self->values, value);
  if (property != NULL && property->kind != HONBU_PROPERTY_FIELD)
    self->own[property->kind] = value.text;
  if (property == NULL || property->kind != HONBU_PROPERTY_GEOMETRY)
    return TRUE;

  self->places = TRUE;
  g_clear_pointer (&self->geometry, honbu_geometry_unref);
  if (gml == NULL)
    return value.text == NULL || honbu_wfs_blame (self->call, name)
           || honbu_fail (error, HONBU_ERROR_INVALID, _("Its shape is not valid GML"));

  self->geometry = honbu_wfs_read_geometry (self->call, gml, error);
  return self->geometry != NULL || honbu_wfs_blame (self->call, name);
}

static gboolean
read_update (HonbuWfsEdit *self, const xmlNode *update, GError **error)
{
  FOR_EACH_CHILD (property, update, "Property")
    {
      const xmlNode *reference = honbu_xml_find (property, "ValueReference");
      g_autofree char *action = honbu_xml_get_attribute (reference, "action");
      g_autofree char *name = honbu_xml_get_content (
          reference != NULL ? reference : honbu_xml_find (property, "Name"));
      gboolean removing = g_strcmp0 (action, "remove") == 0;

      if (name == NULL)
        return honbu_wfs_fail_missing (self->call, "Property", error);
      if (action != NULL && !removing && !g_str_equal (action, "replace"))
        return honbu_fail (error, HONBU_ERROR_UNSUPPORTED,
                           _("This hub does not support <%s>"), action);
      if (!read_value (self, name, removing ? NULL : honbu_xml_find (property, "Value"), error))
        return FALSE;
    }
  return self->values->len > 0 || honbu_wfs_fail_missing (self->call, "Property", error);
}

/* GML lets any feature have a description, whatever its columns. */
static const char *
name_value (const HonbuWfsEdit *self, const xmlNode *node)
{
  const char *name = (const char *) node->name;

  return honbu_xml_is (node, "description")
                 && honbu_feature_type_find_property (self->type, name, NULL) == NULL
             ? "extra.description"
             : name;
}

static gboolean
read_feature (HonbuWfsEdit *self, const xmlNode *feature, gboolean replacing, GError **error)
{
  for (guint i = 0; replacing && i < self->type->properties->len; i++)
    {
      const HonbuProperty *property = g_ptr_array_index (self->type->properties, i);

      if (!read_value (self, property->name, NULL, error))
        return FALSE;
    }

  for (const xmlNode *node = honbu_xml_get_first (feature); node != NULL;
       node = honbu_xml_get_next (node))
    if (!honbu_xml_is (node, "boundedBy")
        && !read_value (self, name_value (self, node), node, error))
      return FALSE;
  return TRUE;
}

static gboolean
has_fields_for (const HonbuWfsEdit *self, const HonbuClass *klass)
{
  for (guint i = 0; i < self->values->len; i++)
    {
      const Value *value = &g_array_index (self->values, Value, i);

      if (value->text != NULL && value->property != NULL
          && value->property->kind == HONBU_PROPERTY_FIELD
          && honbu_property_get_field (value->property, klass) == NULL)
        return FALSE;
    }
  return TRUE;
}

/* The one named; or else the first with every field given; or else the first, to be refused. */
static const HonbuClass *
choose_class (const HonbuWfsEdit *self, GError **error)
{
  const GPtrArray *classes = self->type->classes;
  const char *name = self->own[HONBU_PROPERTY_CLASS];

  for (guint i = 0; i < classes->len; i++)
    {
      const HonbuClass *klass = g_ptr_array_index (classes, i);

      if (name != NULL ? g_str_equal (klass->name, name)
                       : !klass->internal && has_fields_for (self, klass))
        return klass;
    }
  if (name == NULL)
    return g_ptr_array_index (classes, 0);

  const HonbuClass *named = honbu_dictionary_find (name, NULL);
  g_autofree char *quoted = honbu_text_shorten (name, 60);

  honbu_wfs_blame (self->call, "class");
  if (named != NULL && named->personal && !self->call->ogc->personal)
    return honbu_fail_null (error, HONBU_ERROR_DENIED,
                            _("This user may not handle personal data"));
  return honbu_fail_null (error, HONBU_ERROR_INVALID,
                          _("“%s” is not a class that %s can hold"), quoted, self->type->name);
}

/* A GIS may send every column, so what is blank is no fault even in a class with no such field. Nor
 * does it clear what its sender was not shown. */
static gboolean
set_field (const HonbuWfsEdit *self, const Value *value, HonbuRecord *record, GError **error)
{
  const HonbuField *field = value->property != NULL
                                ? honbu_property_get_field (value->property, record->klass)
                                : NULL;
  const char *name = value->property != NULL ? value->property->name : value->name;

  if (value->text == NULL && value->property != NULL && field == NULL)
    return TRUE;

  name = field != NULL ? field->name : name;
  if (value->text == NULL && !self->call->ogc->personal && honbu_record_is_personal (record, name))
    return TRUE;

  /* Choosing a code again would note the time again. */
  if (value->text != NULL && g_strcmp0 (value->text, honbu_record_get (record, name)) == 0)
    return TRUE;
  if (honbu_record_set (record, name, value->text != NULL ? value->text : "", error))
    return TRUE;

  if (field != NULL)
    g_prefix_error (error, "%s: ", name);
  return honbu_wfs_blame (self->call, name);
}

/* The title is made from a field, and a new title is a new value for that. */
static gboolean
set_title (const HonbuWfsEdit *self, const HonbuRecord *shown, HonbuRecord *record, GError **error)
{
  const char *title = self->own[HONBU_PROPERTY_TITLE];
  const char *const *roles = record->klass->roles;
  const char *name = roles[roles[HONBU_ROLE_TITLE] != NULL ? HONBU_ROLE_TITLE : HONBU_ROLE_SUMMARY];
  g_autofree char *old_title = honbu_describe_title (shown);
  g_autofree char *new_title = honbu_describe_title (record);

  if (title == NULL || g_str_equal (title, old_title) || g_str_equal (title, new_title)
      || (name != NULL && !honbu_merge_part_equal (shown, record, name)))
    return TRUE;
  if (name == NULL)
    return honbu_wfs_blame (self->call, "title")
           || honbu_fail (error, HONBU_ERROR_INVALID, _("%s cannot be changed"), "title");
  return honbu_record_set (record, name, title, error) || honbu_wfs_blame (self->call, "title");
}

/* A feature that was copied in a GIS brings them along. */
static gboolean
set_extras (const HonbuWfsEdit *self, HonbuRecord *record, GError **error)
{
  const char *text = self->own[HONBU_PROPERTY_EXTRAS];
  g_autoptr (JsonNode) extras = text != NULL ? honbu_json_parse_object (text, error) : NULL;
  JsonObjectIter iter;
  const char *name = NULL;
  JsonNode *node = NULL;

  if (extras == NULL)
    return text == NULL;
  if (json_object_get_size (json_node_get_object (extras)) > HONBU_RECORD_MAX_VALUES)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("An edit gives at most %d values"), HONBU_RECORD_MAX_VALUES);

  json_object_iter_init_ordered (&iter, json_node_get_object (extras));
  while (json_object_iter_next_ordered (&iter, &name, &node))
    {
      g_autofree char *value = json_node_get_value_type (node) == G_TYPE_STRING
                                   ? json_node_dup_string (node)
                                   : json_to_string (node, FALSE);

      if (!JSON_NODE_HOLDS_NULL (node) && !honbu_record_set (record, name, value, error))
        return FALSE;
    }
  return TRUE;
}

/* @shown is the record as the sender was shown it. */
static gboolean
set_values (const HonbuWfsEdit *self, const HonbuRecord *shown, HonbuRecord *record, GError **error)
{
  for (guint i = 0; i < self->values->len; i++)
    {
      const Value *value = &g_array_index (self->values, Value, i);
      HonbuPropertyKind kind = value->property != NULL ? value->property->kind
                                                       : HONBU_PROPERTY_FIELD;

      if (kind == HONBU_PROPERTY_DISASTER)
        honbu_text_replace (&record->disaster, value->text);
      else if (kind == HONBU_PROPERTY_FIELD && !set_field (self, value, record, error))
        return FALSE;
    }

  if (self->places && !honbu_geometry_equal (self->geometry, record->geometry))
    honbu_record_place (record, self->geometry, HONBU_PLACEMENT_COORDINATES, 0);
  return set_title (self, shown, record, error);
}

/* What Honbu works out may be sent back, but an edit of it must not seem to have been saved. */
static gboolean
check_read_only (const HonbuWfsEdit *self, const HonbuRecord *shown, GError **error)
{
  /* With the whole row, the time comes back in a form of the sender's own. */
  guint read_only = (self->own[HONBU_PROPERTY_VERSION] == NULL ? 1U << HONBU_PROPERTY_UPDATED : 0)
                    | 1U << HONBU_PROPERTY_ID | 1U << HONBU_PROPERTY_CLASS
                    | 1U << HONBU_PROPERTY_THEME | 1U << HONBU_PROPERTY_STATE
                    | 1U << HONBU_PROPERTY_EXTRAS;

  for (guint i = 0; i < self->values->len; i++)
    {
      const Value *value = &g_array_index (self->values, Value, i);

      if (value->property == NULL || value->text == NULL
          || !(read_only & 1U << value->property->kind))
        continue;

      g_autofree char *was = honbu_property_dup_value (value->property, shown);

      if (g_strcmp0 (was, value->text) != 0)
        return honbu_wfs_blame (self->call, value->property->name)
               || honbu_fail (error, HONBU_ERROR_INVALID,
                              _("%s cannot be changed"), value->property->name);
    }
  return TRUE;
}

static HonbuRecord *
copy_shown (const HonbuWfsEdit *self, const HonbuRecord *record)
{
  HonbuRecord *shown = honbu_record_copy (record);

  if (!self->call->ogc->personal)
    honbu_record_drop_personal_values (shown);
  return shown;
}

/* The version that the edit names, and the one that it is a change to: a GIS does not read a row
 * again after saving it, so the sender's own later versions count as seen. */
static gboolean
find_versions (const HonbuWfsEdit *self,
               const HonbuRecord *current,
               HonbuRecord **read,
               HonbuRecord **base,
               GError **error)
{
  const HonbuOgcCall *ogc = self->call->ogc;
  const char *text = self->own[HONBU_PROPERTY_VERSION];
  guint64 version = text != NULL ? g_ascii_strtoull (text, NULL, 10) : current->version;
  g_autoptr (GPtrArray) history = version == current->version
                                      ? honbu_record_array_new ()
                                      : honbu_store_get_history (ogc->store, current->id, error);
  const HonbuRecord *named = version == current->version ? current : NULL;
  const HonbuRecord *last_known = named;
  gboolean unbroken = FALSE;

  for (guint i = 0; history != NULL && i < history->len; i++)
    {
      const HonbuRecord *record = g_ptr_array_index (history, i);

      if (record->set_aside)
        continue;
      named = record->version == version ? record : named;
      unbroken = record == named
                 || (unbroken && record->channel == HONBU_CHANNEL_INTERFACE
                     && g_strcmp0 (record->author, ogc->request->user->name) == 0);
      last_known = unbroken ? record : last_known;
    }
  if (history == NULL)
    return FALSE;
  if (named == NULL || last_known == NULL)
    return honbu_wfs_blame (self->call, "version")
           || honbu_fail (error, HONBU_ERROR_INVALID, _("%s cannot be changed"), "version");

  *read = copy_shown (self, named);
  *base = copy_shown (self, last_known);
  return TRUE;
}

static gboolean
check_may_change (const HonbuWfsEdit *self,
                  const HonbuRecord *base,
                  const HonbuRecord *edited,
                  const HonbuRecord *current,
                  const char *part,
                  GError **error)
{
  const HonbuOgcCall *ogc = self->call->ogc;

  /* The answer must not depend on the hidden value, or it could be guessed. */
  if (!ogc->personal && honbu_record_is_personal (current, part))
    return honbu_record_get (current, part) == NULL
           || honbu_store_is_value_from (ogc->store, current, part, ogc->request->user->name)
           || honbu_fail (
               error, HONBU_ERROR_DENIED,
               _("%s holds personal data that this user cannot see, and so may not replace"),
                  honbu_describe_part_name (current->klass, part));

  return honbu_merge_part_equal (base, current, part)
         || honbu_merge_part_equal (edited, current, part)
         || honbu_fail (
             error, HONBU_ERROR_STALE,
             _("The record has changed since this edit was made. It is now at version %u"),
                current->version);
}

HonbuWfsEdit *
honbu_wfs_edit_read (HonbuWfsCall *call,
                     const HonbuFeatureType *type,
                     const xmlNode *element,
                     gboolean replacing,
                     GError **error)
{
  g_autoptr (HonbuWfsEdit) self = g_new0 (HonbuWfsEdit, 1);

  self->call = call;
  self->type = type;
  self->values = g_array_new (FALSE, FALSE, sizeof (Value));
  g_array_set_clear_func (self->values, value_clear);
  if (honbu_xml_is (element, "Update") ? !read_update (self, element, error)
                                       : !read_feature (self, element, replacing, error))
    return NULL;
  return g_steal_pointer (&self);
}

void
honbu_wfs_edit_free (HonbuWfsEdit *self)
{
  g_array_unref (self->values);
  g_clear_pointer (&self->geometry, honbu_geometry_unref);
  g_free (self);
}

HonbuRecord *
honbu_wfs_edit_make_record (const HonbuWfsEdit *self, GError **error)
{
  const HonbuClass *klass = choose_class (self, error);

  if (klass == NULL)
    return NULL;

  g_autoptr (HonbuRecord) blank = honbu_record_new (klass, self->call->ogc->training);
  g_autoptr (HonbuRecord) record = honbu_record_copy (blank);

  if (!set_extras (self, record, error))
    {
      g_prefix_error (error, "extras: ");
      return NULL;
    }
  return set_values (self, blank, record, error) ? g_steal_pointer (&record) : NULL;
}

HonbuRecord *
honbu_wfs_edit_apply (const HonbuWfsEdit *self, const HonbuRecord *current, GError **error)
{
  g_autoptr (HonbuRecord) read = NULL;
  g_autoptr (HonbuRecord) base = NULL;

  if (!find_versions (self, current, &read, &base, error) || !check_read_only (self, read, error))
    return NULL;

  g_autoptr (HonbuRecord) edited = honbu_record_copy (base);

  if (!set_values (self, read, edited, error))
    return NULL;

  g_autoptr (GPtrArray) parts = honbu_merge_diff (base, edited);
  g_autoptr (HonbuRecord) next = honbu_record_copy (current);

  for (guint i = 0; i < parts->len; i++)
    {
      if (!check_may_change (self, base, edited, current, parts->pdata[i], error))
        {
          honbu_wfs_blame (self->call, parts->pdata[i]);
          return NULL;
        }
      honbu_merge_copy_part (next, edited, parts->pdata[i]);
    }
  return g_steal_pointer (&next);
}
