/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-path.h"

char *
honbu_path_join (const char *parent, const HonbuField *field, guint occurrence)
{
  GString *path = g_string_new (parent);

  g_string_append_printf (path, "%s%s", parent != NULL ? "." : "", field->own_name);
  if (occurrence > 1)
    g_string_append_printf (path, "[%u]", occurrence);
  return g_string_free (path, FALSE);
}

char *
honbu_path_get_field_name (const char *path)
{
  g_auto (GStrv) parts = g_strsplit (path, ".", -1);

  for (GStrv part = parts; *part != NULL; part++)
    (*part)[strcspn (*part, "[")] = '\0';
  return g_strjoinv (".", parts);
}

gboolean
honbu_path_is_allowed (const char *path, const HonbuField *field)
{
  g_auto (GStrv) parts = g_strsplit (path, ".", -1);

  for (guint i = g_strv_length (parts); i-- > 0; field = field->group)
    {
      const char *bracket = strchr (parts[i], '[');
      guint64 occurrence = bracket != NULL ? g_ascii_strtoull (bracket + 1, NULL, 10) : 1;
      g_autofree char *proper = honbu_path_join (NULL, field, (guint) occurrence);

      if (occurrence > field->max_occurs || !g_str_equal (proper, parts[i]))
        return FALSE;
    }
  return TRUE;
}

guint
honbu_path_count_occurrences (const HonbuRecord *record,
                              const char *parent,
                              const HonbuField *field)
{
  g_autofree char *first = honbu_path_join (parent, field, 1);
  gsize length = strlen (first);
  guint64 count = 0;

  for (guint i = 0; i < record->values->len; i++)
    {
      const char *name = g_array_index (record->values, HonbuValue, i).name;

      if (strncmp (name, first, length) != 0)
        continue;

      if (name[length] == '[')
        count = MAX (count, g_ascii_strtoull (name + length + 1, NULL, 10));
      else if (name[length] == '.' || name[length] == '\0')
        count = MAX (count, 1);
    }
  return (guint) MIN (count, field->max_occurs);
}

char *
honbu_path_find_free (const HonbuRecord *record, const HonbuField *field)
{
  const char *parent = field->group != NULL ? field->group->name : NULL;
  guint count = honbu_path_count_occurrences (record, parent, field);

  return count < field->max_occurs ? honbu_path_join (parent, field, count + 1) : NULL;
}
