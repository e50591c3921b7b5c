/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-standard.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"

static const HonbuStandard standards[] = {
  { "mlit", "DisaterInfomationDataset", HONBU_ENCODING_JPGIS },
  { "cao", "Dataset", HONBU_ENCODING_GML },
  { "applic", "メッセージ一覧", HONBU_ENCODING_MESSAGES },
};

const HonbuStandard *
honbu_standard_find (const char *prefix)
{
  for (gsize i = 0; i < G_N_ELEMENTS (standards); i++)
    if (g_strcmp0 (standards[i].prefix, prefix) == 0)
      return &standards[i];
  return NULL;
}

const HonbuDictionary *
honbu_standard_get_dictionary (const HonbuStandard *self)
{
  return honbu_dictionary_find_file (self->prefix, NULL);
}

xmlDoc *
honbu_standard_parse (const char *text, guint *error_line, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, strlen (text));

  if (g_bytes_get_size (bytes) > HONBU_STANDARD_MAX_BYTES)
    {
      g_autofree char *limit = g_format_size_full (HONBU_STANDARD_MAX_BYTES,
                                                   G_FORMAT_SIZE_IEC_UNITS);

      return honbu_fail_null (error, HONBU_ERROR_TOO_LARGE,
                              _("The file is larger than the limit of %s"), limit);
    }
  return honbu_xml_parse_full (bytes, TRUE, error_line, error);
}

const HonbuStandard *
honbu_standard_detect (const xmlDoc *document, GError **error)
{
  const xmlNode *root = xmlDocGetRootElement (document);
  const char *name = (const char *) root->name;

  for (gsize i = 0; i < G_N_ELEMENTS (standards); i++)
    if (root->ns != NULL
        && g_strcmp0 ((const char *) root->ns->href,
                      honbu_standard_get_dictionary (&standards[i])->xml_namespace)
               == 0)
      return &standards[i];

  /* APPLIC gives no namespace, and the MLIT specification spells its root in two ways. */
  if (strstr (name, "メッセージ") != NULL)
    return honbu_standard_find ("applic");
  if (g_str_has_suffix (name, "InfomationDataset"))
    return honbu_standard_find ("mlit");
  return honbu_fail_null (
      error, HONBU_ERROR_UNSUPPORTED,
      _("This kind of XML (<%s>) cannot be read. Use the MLIT dataset, the Cabinet Office GML, APPLIC messages, or other GML, KML or GPX"),
         name);
}

const HonbuField *
honbu_standard_find_repeat (const GPtrArray *fields, const HonbuField *field)
{
  for (guint i = 0; i < fields->len; i++)
    if (((const HonbuField *) fields->pdata[i])->again_after == field->own_name)
      return fields->pdata[i];
  return NULL;
}

gboolean
honbu_standard_is_period (const HonbuField *field)
{
  return field->members != NULL && field->members->len == 2
         && g_str_equal (((const HonbuField *) field->members->pdata[0])->own_name, "begin");
}
