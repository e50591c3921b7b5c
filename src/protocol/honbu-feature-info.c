/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "protocol/honbu-feature-info.h"

#include <glib/gi18n.h>

#include "model/honbu-describe.h"
#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "protocol/honbu-spatial-info.h"

static void
write_record_info (GString *xml, const HonbuRecord *record)
{
  honbu_xml_open (xml, "recordInfo");
  honbu_xml_add_text (xml, "change", record->change);
  honbu_xml_add_text (xml, "parent", record->parent);
  honbu_xml_add_text (xml, "overruled", record->overruled);
  for (guint i = 0; record->touched != NULL && record->touched[i] != NULL; i++)
    honbu_xml_add_text (xml, "touched", record->touched[i]);
  honbu_xml_add_text (xml, "withheld", record->withheld ? "true" : NULL);
  honbu_xml_add_training (xml, record->training);
  honbu_xml_add_boolean (xml, "deleted", record->deleted);
  honbu_xml_add_integer (xml, "reported", record->reported);
  honbu_xml_add_text (xml, "channel", honbu_channel_to_name (record->channel));
  honbu_xml_add_text (xml, "author", record->author);
  honbu_xml_add_text (xml, "source", record->source);
  honbu_xml_add_text (xml, "disaster", record->disaster);
  honbu_xml_add_text (xml, "placement", honbu_placement_to_name (record->placement));
  honbu_xml_add_number (xml, "precision", record->precision_m);

  for (guint i = 0; i < record->attachments->len; i++)
    {
      const HonbuAttachment *attachment = &g_array_index (record->attachments, HonbuAttachment, i);

      honbu_xml_open (xml, "attachments");
      honbu_xml_add_text (xml, "sha256", attachment->hash);
      honbu_xml_add_text (xml, "name", attachment->name);
      honbu_xml_add_integer (xml, "page", attachment->page);
      honbu_xml_close (xml, "attachments");
    }
  honbu_xml_close (xml, "recordInfo");
}

static gboolean
fail_incomplete (const char *name, GError **error)
{
  return honbu_fail (error, HONBU_ERROR_INVALID, _("<%s> is missing or incomplete"), name);
}

static gboolean
read_attachments (const xmlNode *info, HonbuRecord *record, GError **error)
{
  for (const xmlNode *node = honbu_xml_find (info, "attachments"); node != NULL;
       node = honbu_xml_find_next (node))
    {
      g_autofree char *hash = honbu_xml_get_text (node, "sha256");
      g_autofree char *name = honbu_xml_get_text (node, "name");
      gint64 page = 0;

      if (!honbu_xml_get_integer (node, "page", 0, G_MAXINT, &page, error))
        return FALSE;
      if (!honbu_id_is_hash (hash) || name == NULL)
        return fail_incomplete ("attachments", error);

      honbu_record_attach (record, hash, name, (guint) page);
      if (record->attachments->len > HONBU_RECORD_MAX_ATTACHMENTS)
        return honbu_record_check_size (record, error);
    }
  return TRUE;
}

static gboolean
is_id_list (const char *list)
{
  g_auto (GStrv) ids = honbu_id_split (list);

  for (GStrv id = ids; *id != NULL; id++)
    if (!honbu_id_is_valid (*id))
      return FALSE;
  return TRUE;
}

static gboolean
read_lineage (const xmlNode *info, HonbuRecord *record, GError **error)
{
  g_autoptr (GStrvBuilder) touched = g_strv_builder_new ();
  guint count = 0;

  for (const xmlNode *node = honbu_xml_find (info, "touched"); node != NULL;
       node = honbu_xml_find_next (node))
    {
      g_autofree char *part = honbu_xml_get_content (node);

      if (part == NULL || ++count > 3 * HONBU_RECORD_MAX_VALUES)
        return fail_incomplete ("touched", error);
      g_strv_builder_add (touched, part);
    }

  record->touched = count > 0 ? g_strv_builder_end (touched) : NULL;
  record->change = honbu_xml_get_text (info, "change");
  record->parent = honbu_xml_get_text (info, "parent");
  record->overruled = honbu_xml_get_text (info, "overruled");
  if (!honbu_id_is_valid (record->change) || !is_id_list (record->parent)
      || !is_id_list (record->overruled))
    return fail_incomplete ("recordInfo", error);
  return honbu_xml_get_boolean (info, "withheld", &record->withheld, error);
}

static gboolean
read_record_info (const xmlNode *info, HonbuRecord *record, GError **error)
{
  g_autofree char *channel = honbu_xml_get_text (info, "channel");
  g_autofree char *placement = honbu_xml_get_text (info, "placement");

  record->author = honbu_xml_get_text (info, "author");
  record->source = honbu_xml_get_text (info, "source");
  record->disaster = honbu_xml_get_text (info, "disaster");
  record->channel = honbu_channel_from_name (channel);
  record->placement = honbu_placement_from_name (placement);
  record->reported = honbu_time_now ();

  return read_lineage (info, record, error)
         && honbu_xml_get_training (info, &record->training, error)
         && honbu_xml_get_boolean (info, "deleted", &record->deleted, error)
         && honbu_xml_get_integer (info, "reported", 0, HONBU_TIME_LAST, &record->reported, error)
         && honbu_xml_get_number (info, "precision", &record->precision_m, error)
         && read_attachments (info, record, error);
}

static gboolean
read_attributes (const xmlNode *element, HonbuRecord *record, gboolean strict, GError **error)
{
  for (const xmlNode *node = honbu_xml_find (element, "attributeInfos"); node != NULL;
       node = honbu_xml_find_next (node))
    {
      g_autofree char *name = honbu_xml_get_text (node, "attributeName");
      g_autofree char *value = honbu_xml_get_text (node, "attributeValue");

      if (name == NULL)
        return fail_incomplete ("attributeInfos", error);
      if (!strict)
        honbu_record_set_or_keep (record, name, value);
      else if (!honbu_record_set (record, name, value, error))
        return FALSE;

      if (record->values->len > HONBU_RECORD_MAX_VALUES)
        return honbu_record_check_size (record, error);
    }
  return TRUE;
}

static gboolean
read_position (const xmlNode *element, HonbuRecord *record, GError **error)
{
  const xmlNode *spatial = honbu_xml_find (element, "spatialInfo");

  if (spatial == NULL)
    return TRUE;

  g_autoptr (HonbuGeometry) geometry = honbu_spatial_info_read (spatial, error);

  if (geometry != NULL && !honbu_geometry_equal (geometry, record->geometry))
    honbu_record_place (record, geometry, HONBU_PLACEMENT_COORDINATES, 0);
  return geometry != NULL;
}

/* The specification's integer id. It is the last 15 digits of the UUID, so every hub agrees. */
static gint64
get_rec_id (const HonbuRecord *record)
{
  guint64 number = 0;

  for (const char *digit = record->id; *digit != '\0'; digit++)
    if (g_ascii_isxdigit (*digit))
      number = number << 4 | (guint) g_ascii_xdigit_value (*digit);
  return (gint64) (number & G_MAXUINT64 >> 4);
}

const HonbuClass *
honbu_feature_find_class (const char *name_or_null, GError **error)
{
  const char *name = name_or_null != NULL ? name_or_null : "";
  const char *colon = strchr (name, ':');
  const char *tag = colon != NULL ? colon + 1 : name;
  g_autofree char *prefix = colon != NULL ? g_strndup (name, colon - name) : g_strdup ("mlit");
  g_autofree char *qualified = g_strconcat (prefix, ":", tag, NULL);
  const HonbuClass *named = honbu_dictionary_find (qualified, NULL);
  const GPtrArray *classes = honbu_dictionary_get_classes ();

  for (guint i = 0; named == NULL && i < classes->len; i++)
    {
      const HonbuClass *klass = g_ptr_array_index (classes, i);

      if (g_str_equal (klass->dictionary->prefix, prefix) && g_strv_contains (klass->tags, tag))
        named = klass;
    }
  return named != NULL ? named : honbu_dictionary_find (name, error);
}

void
honbu_feature_write_identifier (GString *xml, const char *name, const HonbuRecord *record)
{
  honbu_xml_open (xml, name);
  honbu_xml_add_text (xml, "className", record->klass->name);
  honbu_xml_add_text (xml, "instanceId", record->id);
  honbu_xml_add_integer (xml, "recID", get_rec_id (record));
  honbu_xml_add_integer (xml, "version", record->version);
  honbu_xml_close (xml, name);
}

void
honbu_feature_write (GString *xml,
                     const char *name,
                     const HonbuRecord *record,
                     HonbuFeatureParts parts)
{
  honbu_xml_open (xml, name);
  honbu_feature_write_identifier (xml, "featureIdentifier", record);
  if ((parts & HONBU_FEATURE_SPATIAL) && record->geometry != NULL)
    honbu_spatial_info_write (xml, record->geometry);

  for (guint i = 0; (parts & HONBU_FEATURE_ATTRIBUTES) && i < record->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (record->values, HonbuValue, i);

      honbu_xml_open (xml, "attributeInfos");
      honbu_xml_add_text (xml, "attributeName", value->name);
      honbu_xml_add_text (xml, "attributeValue", value->text);
      honbu_xml_close (xml, "attributeInfos");
    }

  write_record_info (xml, record);
  honbu_xml_close (xml, name);
}

void
honbu_feature_write_summary (GString *xml, const char *name, const HonbuRecord *record)
{
  g_autofree char *title = honbu_describe_title (record);

  honbu_xml_open (xml, name);
  honbu_xml_add_time (xml, "updateDateTime", record->reported);
  honbu_xml_add_text (xml, "title", title);

  if (record->geometry != NULL)
    {
      honbu_xml_open (xml, "bBox");
      honbu_xml_add_number (xml, "xMin", record->geometry->bounds.west);
      honbu_xml_add_number (xml, "yMin", record->geometry->bounds.south);
      honbu_xml_add_number (xml, "xMax", record->geometry->bounds.east);
      honbu_xml_add_number (xml, "yMax", record->geometry->bounds.north);
      honbu_xml_close (xml, "bBox");
    }

  honbu_xml_add_integer (xml, "recId", get_rec_id (record));
  honbu_xml_add_integer (xml, "version", record->version);
  honbu_xml_add_training (xml, record->training);
  honbu_feature_write_identifier (xml, "featureIdentifier", record);
  honbu_xml_add_text (xml, "change", record->change);
  honbu_xml_close (xml, name);
}

HonbuRecord *
honbu_feature_read (const xmlNode *element, GError **error)
{
  const xmlNode *identifier = honbu_xml_find (element, "featureIdentifier");
  g_autofree char *class_name = honbu_xml_get_text (identifier, "className");
  g_autofree char *id = honbu_xml_get_text (identifier, "instanceId");
  gint64 version = 1;

  if (class_name == NULL || !honbu_id_is_valid (id))
    {
      fail_incomplete ("featureIdentifier", error);
      return NULL;
    }

  g_autoptr (HonbuRecord) record = honbu_record_new (honbu_dictionary_resolve (class_name), FALSE);

  if (!honbu_xml_get_integer (identifier, "version", 1, G_MAXINT, &version, error)
      || !read_position (element, record, error) || !read_attributes (element, record, FALSE, error)
      || !read_record_info (honbu_xml_find (element, "recordInfo"), record, error))
    return NULL;

  honbu_text_replace (&record->id, id);
  record->version = (guint) version;
  return g_steal_pointer (&record);
}

gboolean
honbu_feature_apply (const xmlNode *element, HonbuRecord *record, GError **error)
{
  return read_position (element, record, error) && read_attributes (element, record, TRUE, error);
}
