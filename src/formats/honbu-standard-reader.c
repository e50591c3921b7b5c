/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-standard-reader.h"

#include <glib/gi18n.h>

#include "formats/honbu-gml.h"
#include "model/honbu-id.h"
#include "model/honbu-path.h"
#include "model/honbu-text.h"

#define JAPAN ((HonbuBounds){ 122, 20, 154, 46 })

/* The road and rail specification covers the time from 1 April 2010. */
#define GML_EARLIEST G_GINT64_CONSTANT (1270047600000)

typedef struct
{
  const xmlNode *element;
  const HonbuClass *klass;
  char *id;
  const xmlNode *dataset_name;
} Feature;

typedef struct
{
  const HonbuStandard *standard;
  gboolean training;
  HonbuValueFunc judged;
  gpointer user_data;

  GHashTable *classes;     /* by tag */
  GHashTable *elements;    /* by their id in the file */
  GHashTable *occurrences; /* of each content */
  GPtrArray *features;     /* grows as those written inside others are met */
  GHashTable *features_by_element;
  const xmlNode *dataset_name; /* the last met */
  HonbuRecord *record;         /* being read */
} Reader;

static void
feature_free (gpointer feature)
{
  g_free (((Feature *) feature)->id);
  g_free (feature);
}

static void
item_clear (gpointer data)
{
  HonbuStandardItem *item = data;

  honbu_record_free (item->record);
  g_free (item->converted_from);
  g_free (item->change);
  g_free (item->dataset);
  g_free (item->label);
}

static gboolean
is_in (const xmlNode *element, const char *xml_namespace)
{
  return element->ns != NULL && g_strcmp0 ((const char *) element->ns->href, xml_namespace) == 0;
}

static const xmlNode *
find_extension (const xmlNode *feature)
{
  const xmlNode *element = honbu_xml_find (feature, "record");

  return element != NULL && is_in (element, HONBU_NS_RECORD) ? element : NULL;
}

/* A file's own ids, such as "fi_1", recur in other files, so the content is taken in as well. */
static char *
derive_id (Reader *self, const xmlNode *element, const char *basis)
{
  g_autofree char *local = honbu_xml_get_attribute (element, "id");
  g_autofree char *content = basis != NULL ? g_strdup (basis) : honbu_xml_get_content (element);
  g_autoptr (GString) key = g_string_new ((const char *) element->name);

  g_string_append_printf (key, " %s ", local != NULL && basis == NULL ? local : "");
  for (const char *p = content; p != NULL && *p != '\0'; p++)
    if (!g_ascii_isspace (*p))
      g_string_append_c (key, *p);

  char *hash = g_compute_checksum_for_string (G_CHECKSUM_SHA256, key->str, -1);
  guint occurrence = GPOINTER_TO_UINT (g_hash_table_lookup (self->occurrences, hash)) + 1;

  g_string_printf (key, "%s %u", hash, occurrence);
  g_hash_table_insert (self->occurrences, hash, GUINT_TO_POINTER (occurrence));
  return honbu_id_derive (self->standard->prefix, self->training, key->str);
}

/* A real file brought into a drill gets ids of its own. */
static char *
adopt_id (Reader *self, const xmlNode *element, const char *id)
{
  g_autofree char *drill = honbu_xml_get_attribute (find_extension (element), "training");

  return self->training == (drill != NULL) ? g_strdup (id)
                                           : honbu_id_derive ("import", self->training, id);
}

static const Feature *
add_feature (Reader *self, const xmlNode *element, const HonbuClass *klass)
{
  g_autofree char *own_id = honbu_xml_get_attribute (find_extension (element), "id");
  Feature *feature = g_new (Feature, 1);

  *feature = (Feature){ element, klass,
                        honbu_id_is_valid (own_id) ? adopt_id (self, element, own_id)
                                                   : derive_id (self, element, NULL),
                        self->dataset_name };
  g_ptr_array_add (self->features, feature);
  g_hash_table_insert (self->features_by_element, (gpointer) element, feature);
  return feature;
}

/* The parser limits the depth. */
static void /* NOLINTNEXTLINE(misc-no-recursion) */
survey (Reader *self, const xmlNode *parent, gboolean in_feature)
{
  for (const xmlNode *element = honbu_xml_get_first (parent); element != NULL;
       element = honbu_xml_get_next (element))
    {
      const HonbuClass *klass = in_feature ? NULL
                                           : g_hash_table_lookup (self->classes, element->name);
      char *id = honbu_xml_get_attribute (element, "id");

      if (id != NULL)
        g_hash_table_insert (self->elements, id, (gpointer) element);
      if (self->standard->encoding == HONBU_ENCODING_JPGIS
          && parent == xmlDocGetRootElement (parent->doc)
          && g_str_equal ((const char *) element->name, "name"))
        self->dataset_name = element;
      if (klass != NULL)
        add_feature (self, element, klass);
      survey (self, element, in_feature || klass != NULL);
    }
}

static char *
get_link (const xmlNode *element)
{
  static const char *const attributes[] = { "idref", "href", "uuidref" };
  char *link = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (attributes) && link == NULL; i++)
    link = honbu_xml_get_attribute (element, attributes[i]);
  return link;
}

/* What @element points to in this file; itself if it points nowhere; NULL if that is not here. */
static const xmlNode *
follow (Reader *self, const xmlNode *element)
{
  /* APPLIC has no links, and many to one large element would keep a hub busy. */
  g_autofree char *link = self->standard->encoding != HONBU_ENCODING_MESSAGES ? get_link (element)
                                                                              : NULL;

  return link != NULL ? g_hash_table_lookup (self->elements, link + (*link == '#' ? 1 : 0))
                      : element;
}

static void
judge (Reader *self, const xmlNode *element, const char *problem)
{
  if (self->judged != NULL)
    self->judged (element, problem, self->user_data);
}

static void
keep_extra (Reader *self, const char *path, const char *text)
{
  g_autofree char *name = g_strconcat (HONBU_EXTRA_PREFIX, path, NULL);
  const char *earlier = honbu_record_get (self->record, name);
  g_autofree char *joined = earlier != NULL && text != NULL ? g_strjoin ("\n", earlier, text, NULL)
                                                            : g_strdup (text);

  /* Past the limits the record is refused anyway, and each addition would cost more. */
  if (joined != NULL && self->record->values->len <= HONBU_RECORD_MAX_VALUES
      && (earlier == NULL || strlen (earlier) <= HONBU_RECORD_MAX_TEXT_BYTES))
    honbu_record_put (self->record, name, joined);
}

static char *
read_reference (Reader *self, const xmlNode *element, const HonbuField *field)
{
  g_autofree char *link = get_link (element);
  const xmlNode *child = honbu_xml_get_first (element);
  const Feature *target = g_hash_table_lookup (self->features_by_element, follow (self, element));

  if (link != NULL && target == NULL)
    return g_strdup (g_str_has_prefix (link, "urn:uuid:") ? link + strlen ("urn:uuid:") : link);

  /* The target may be written in place, inside an element of its class or as this one's content. */
  if (target == NULL && child != NULL && g_hash_table_contains (self->classes, child->name))
    target = add_feature (self, child, g_hash_table_lookup (self->classes, child->name));
  else if (target == NULL && child != NULL && field->target != NULL)
    target = add_feature (self, element, honbu_dictionary_resolve (field->target));
  return target != NULL ? g_strdup (target->id) : honbu_xml_get_content (element);
}

static void
read_value (Reader *self, const xmlNode *element, const HonbuField *field, const char *path)
{
  const xmlNode *holder = field->type != HONBU_FIELD_REFERENCE ? follow (self, element) : NULL;
  g_autofree char *text = field->type == HONBU_FIELD_REFERENCE
                              ? read_reference (self, element, field)
                          : holder != NULL ? honbu_xml_get_content (holder)
                                           : get_link (element);
  g_autofree char *value = NULL;
  g_autoptr (GError) error = NULL;

  if (text == NULL)
    return;

  if (!honbu_field_parse (field, text, FALSE, &value, &error))
    {
      judge (self, element, error->message);
      keep_extra (self, path, text);
      return;
    }

  /* A label in place of its code can be read, but is not what the standard allows. */
  if (field->type == HONBU_FIELD_CODE && !g_str_equal (value, text) && !g_ascii_isdigit (*text))
    judge (self, element, _("A code is written as its value, not its label"));
  else if (field->type == HONBU_FIELD_TIME && self->standard->encoding == HONBU_ENCODING_GML
           && honbu_time_parse (value, HONBU_TIME_NONE) < GML_EARLIEST)
    judge (self, element,
           _("The time is before 1 April 2010, when the specification’s range begins"));
  else
    judge (self, element, NULL);

  if (self->record->values->len <= HONBU_RECORD_MAX_VALUES)
    honbu_record_put (self->record, path, value);
}

static void
read_position (Reader *self, const xmlNode *element)
{
  const xmlNode *linked = follow (self, element);
  const xmlNode *shape = linked == element ? honbu_xml_get_first (element) : linked;
  g_autoptr (GError) error = NULL;
  g_autoptr (HonbuGeometry) geometry = shape != NULL ? honbu_gml_read (shape, &error) : NULL;

  if (geometry == NULL)
    {
      g_autofree char *text = honbu_xml_get_content (shape);

      judge (self, element, error != NULL ? error->message : _("Its shape is not valid GML"));
      keep_extra (self, (const char *) element->name, text);
      return;
    }

  const HonbuBounds *box = &geometry->bounds;
  gboolean in_japan = box->west >= JAPAN.west && box->east <= JAPAN.east
                      && box->south >= JAPAN.south && box->north <= JAPAN.north;

  judge (self, element, in_japan ? NULL : _("The position is outside Japan"));
  honbu_record_place (self->record, geometry, HONBU_PLACEMENT_COORDINATES, 0);
}

static gboolean
has_tag (const HonbuField *field, const char *name)
{
  gsize length = strlen (field->own_name);

  /* GML's periods have beginPosition and endPosition. */
  return g_strv_contains (field->tags, name)
         || (field->type == HONBU_FIELD_TIME && strncmp (name, field->own_name, length) == 0
             && g_str_equal (name + length, "Position"));
}

/* The search starts where the last ended, which tells apart two fields that have one tag. */
static const HonbuField *
match_field (const GPtrArray *fields, const char *name, guint *counts, guint *index)
{
  for (guint step = 0; step < fields->len; step++)
    {
      guint i = (*index + step) % fields->len;
      const HonbuField *field = g_ptr_array_index (fields, i);

      if (has_tag (field, name) && counts[i] < field->max_occurs)
        {
          *index = i;
          counts[i]++;
          return field;
        }
    }
  return NULL;
}

/* Whether @element only says again what a field that its schema has twice said the first time. */
static gboolean
is_repeat (const xmlNode *element, const GPtrArray *fields)
{
  const char *name = (const char *) element->name;

  for (guint i = 0; i < fields->len; i++)
    if (((const HonbuField *) fields->pdata[i])->again_after != NULL
        && has_tag (fields->pdata[i], name))
      {
        const xmlNode *first = honbu_xml_find (element->parent, name);
        g_autofree char *said = honbu_xml_get_content (first);
        g_autofree char *again = honbu_xml_get_content (element);

        return first != element && g_strcmp0 (said, again) == 0;
      }
  return FALSE;
}

static gboolean
holds_position (const Reader *self, const xmlNode *element)
{
  const char *name = (const char *) element->name;

  return g_strcmp0 (name, self->record->klass->geometry_tag) == 0
         || (is_in (element, HONBU_NS_GML) && g_str_equal (name, "location"));
}

/* Groups nest only as deep as their dictionary allows. */
static void /* NOLINTNEXTLINE(misc-no-recursion) */
read_fields (Reader *self, const xmlNode *parent, const GPtrArray *fields, const char *parent_path)
{
  g_autofree guint *counts = g_new0 (guint, fields->len + 1);
  guint index = 0;

  for (const xmlNode *element = honbu_xml_get_first (parent); element != NULL;
       element = honbu_xml_get_next (element))
    {
      const char *name = (const char *) element->name;

      if (parent_path == NULL && holds_position (self, element))
        read_position (self, element);
      if (parent_path == NULL
          && (holds_position (self, element) || is_in (element, HONBU_NS_RECORD)
              || g_str_equal (name, "boundedBy") || is_repeat (element, fields)))
        continue;

      const HonbuField *field = match_field (fields, name, counts, &index);
      g_autofree char *path = field != NULL
                                  ? honbu_path_join (parent_path, field, counts[index])
                                  : g_strjoin (".", parent_path != NULL ? parent_path : name,
                                               parent_path != NULL ? name : NULL, NULL);

      if (field == NULL)
        {
          g_autofree char *text = honbu_xml_get_content (element);

          keep_extra (self, path, text);
        }
      else if (field->members == NULL)
        read_value (self, element, field, path);
      else
        {
          const xmlNode *group = follow (self, element);
          const xmlNode *wrapper = honbu_xml_get_first (group);

          /* A type's own element, such as <TM_Period>, may stand between a group and its members.
           */
          read_fields (self,
                       wrapper != NULL && g_ascii_isupper (*wrapper->name)
                               && honbu_xml_get_next (wrapper) == NULL
                           ? wrapper
                           : group,
                       field->members, path);
        }
    }
}

static void
read_extension (Reader *self, const xmlNode *extension, HonbuStandardItem *item)
{
  HonbuRecord *record = self->record;
  g_autofree char *class_name = honbu_xml_get_attribute (extension, "class");
  g_autofree char *drill = honbu_xml_get_attribute (extension, "training");
  g_autofree char *updated = honbu_xml_get_attribute (extension, "updated");
  g_autofree char *placement = honbu_xml_get_attribute (extension, "placement");
  g_autofree char *precision = honbu_xml_get_attribute (extension, "precision");
  g_autofree char *withheld = honbu_xml_get_attribute (extension, "withheld");
  const HonbuClass *original = class_name != NULL ? honbu_dictionary_find (class_name, NULL) : NULL;

  if (original != NULL && !original->abstract && !original->internal)
    {
      g_array_set_size (record->values, 0);
      record->klass = original;
    }

  if (honbu_xml_find (extension, "position") != NULL)
    read_position (self, honbu_xml_find (extension, "position"));

  for (const xmlNode *node = honbu_xml_find (extension, "value");
       node != NULL && record->values->len <= HONBU_RECORD_MAX_VALUES;
       node = honbu_xml_find_next (node))
    {
      g_autofree char *name = honbu_xml_get_attribute (node, "name");
      g_autofree char *text = honbu_xml_get_content (node);

      if (name != NULL)
        honbu_record_set_or_keep (record, name, text);
    }

  record->disaster = honbu_xml_get_attribute (extension, "disaster");
  record->reported = MAX (honbu_time_parse (updated, HONBU_TIME_NONE), 0);
  record->placement = honbu_placement_from_name (placement);
  if (precision != NULL && !honbu_text_to_number (precision, &record->precision_m))
    record->precision_m = 0;

  item->own = TRUE;
  item->drill = drill != NULL;
  item->converted_from = honbu_xml_get_attribute (extension, "from");
  item->change = honbu_xml_get_attribute (extension, "change");
  item->withheld = withheld != NULL;
}

/* A later report with the same identifiers is the same record. */
static void
identify (Reader *self, const xmlNode *element)
{
  HonbuRecord *record = self->record;
  g_autoptr (GString) key = g_string_new (NULL);

  record->disaster = g_strdup (honbu_record_get_role (record, HONBU_ROLE_DISASTER));
  record->reported = CLAMP (
      honbu_time_parse (honbu_record_get_role (record, HONBU_ROLE_ENTERED), HONBU_TIME_NONE), 0,
      honbu_time_now ());

  for (guint i = 0; i < record->klass->identity->len; i++)
    {
      const char *value = honbu_record_get (
          record, ((const HonbuField *) record->klass->identity->pdata[i])->name);

      if (value == NULL)
        return;
      g_string_append_printf (key, "%s|", value);
    }

  if (key->len == 0)
    return;

  g_free (record->id);
  record->id = derive_id (self, element, key->str);
}

static char *
read_label (const Reader *self, const xmlNode *element)
{
  if (self->standard->encoding == HONBU_ENCODING_MESSAGES || self->record->klass->identity->len > 0)
    return NULL;

  char *uuid = honbu_xml_get_attribute (element, "uuid");

  return uuid != NULL ? uuid : honbu_xml_get_attribute (element, "id");
}

static GHashTable *
list_classes_by_tag (const HonbuStandard *standard)
{
  const GPtrArray *classes = honbu_dictionary_get_classes ();
  GHashTable *by_tag = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < classes->len; i++)
    {
      const HonbuClass *klass = g_ptr_array_index (classes, i);

      for (const char *const *tag = klass->tags;
           *tag != NULL && !klass->abstract
           && klass->dictionary == honbu_standard_get_dictionary (standard);
           tag++)
        g_hash_table_insert (by_tag, (gpointer) *tag, (gpointer) klass);
    }
  return by_tag;
}

GArray *
honbu_standard_read (const HonbuStandard *standard,
                     const xmlDoc *document,
                     gboolean training,
                     HonbuValueFunc judged,
                     gpointer user_data)
{
  return honbu_standard_read_element (standard, (const xmlNode *) document, training, judged,
                                      user_data);
}

GArray *
honbu_standard_read_element (const HonbuStandard *standard,
                             const xmlNode *parent,
                             gboolean training,
                             HonbuValueFunc judged,
                             gpointer user_data)
{
  g_autoptr (GHashTable) classes = list_classes_by_tag (standard);
  g_autoptr (GHashTable) elements = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) occurrences = g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                                              NULL);
  g_autoptr (GPtrArray) features = g_ptr_array_new_with_free_func (feature_free);
  g_autoptr (GHashTable) features_by_element = g_hash_table_new (NULL, NULL);
  Reader reader = { standard, training,    judged,   user_data,          classes,
                    elements, occurrences, features, features_by_element };
  GArray *items = g_array_new (FALSE, FALSE, sizeof (HonbuStandardItem));

  g_array_set_clear_func (items, item_clear);
  survey (&reader, parent, FALSE);

  for (guint i = 0; i < features->len; i++)
    {
      const Feature *feature = g_ptr_array_index (features, i);
      const xmlNode *extension = find_extension (feature->element);
      HonbuStandardItem item = { honbu_record_new (feature->klass, training),
                                 (guint) xmlGetLineNo (feature->element) };

      reader.record = item.record;
      honbu_text_replace (&item.record->id, feature->id);
      read_fields (&reader, feature->element, feature->klass->outline, NULL);
      if (extension != NULL)
        read_extension (&reader, extension, &item);
      else
        {
          identify (&reader, feature->element);
          item.label = read_label (&reader, feature->element);
          item.dataset = honbu_xml_get_content (feature->dataset_name);
        }
      g_array_append_val (items, item);
    }
  return items;
}
