/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-code-lists.h"

#include "model/honbu-file.h"
#include "model/honbu-xml.h"

#define FOLDER "codelists/"
#define MAX_LIST_BYTES ((gsize) 16 * 1024 * 1024)

struct HonbuCodeLists
{
  char *folder;
  GHashTable *lists; /* path → code → meaning */
  gboolean any_missing;
};

static GHashTable *
read_list (const char *path)
{
  GHashTable *meanings = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr (GBytes) bytes = honbu_file_read (path, MAX_LIST_BYTES, NULL);
  g_autoptr (xmlDoc) document = bytes != NULL ? honbu_xml_parse (bytes, NULL) : NULL;
  const xmlNode *root = document != NULL ? xmlDocGetRootElement (document) : NULL;

  for (const xmlNode *entry = honbu_xml_find (root, "dictionaryEntry"); entry != NULL;
       entry = honbu_xml_find_next (entry))
    {
      const xmlNode *definition = honbu_xml_find (entry, "Definition");
      char *code = honbu_xml_get_text (definition, "name");

      if (code != NULL)
        g_hash_table_insert (meanings, code, honbu_xml_get_text (definition, "description"));
    }
  return meanings;
}

HonbuCodeLists *
honbu_code_lists_new (const char *gml_path)
{
  HonbuCodeLists *self = g_new0 (HonbuCodeLists, 1);

  self->folder = g_path_get_dirname (gml_path);
  self->lists = g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                       (GDestroyNotify) g_hash_table_unref);
  return self;
}

void
honbu_code_lists_free (HonbuCodeLists *self)
{
  g_hash_table_unref (self->lists);
  g_free (self->folder);
  g_free (self);
}

gboolean
honbu_code_lists_is_link (const char *code_space_or_null)
{
  const char *rest = code_space_or_null != NULL ? code_space_or_null : "";

  while (g_str_has_prefix (rest, "../"))
    rest += strlen ("../");
  return g_str_has_prefix (rest, FOLDER) && strchr (rest + strlen (FOLDER), '/') == NULL;
}

const char *
honbu_code_lists_look_up (HonbuCodeLists *self, const char *code_space, const char *code)
{
  g_return_val_if_fail (honbu_code_lists_is_link (code_space), NULL);

  g_autofree char *path = g_canonicalize_filename (code_space, self->folder);
  GHashTable *meanings = g_hash_table_lookup (self->lists, path);

  if (meanings == NULL)
    {
      meanings = read_list (path);
      self->any_missing |= g_hash_table_size (meanings) == 0;
      g_hash_table_insert (self->lists, g_steal_pointer (&path), meanings);
    }
  return g_hash_table_lookup (meanings, code);
}

gboolean
honbu_code_lists_any_missing (const HonbuCodeLists *self)
{
  return self->any_missing;
}
