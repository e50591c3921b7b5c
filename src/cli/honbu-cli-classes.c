/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "cli/honbu-cli.h"
#include "model/honbu-json.h"

static void
add_field (GString *json, const HonbuField *field)
{
  honbu_json_open (json, NULL, '{');
  honbu_json_add_string (json, "name", field->name);
  honbu_json_add_string (json, "type", honbu_field_type_to_name (field->type));
  honbu_json_add_boolean (json, "required", field->required);
  honbu_json_add_string (json, "label", field->label);

  if (field->length > 0)
    honbu_json_add_number (json, "length", field->length);
  if (field->minimum != G_MININT64)
    honbu_json_add_number (json, "minimum", (double) field->minimum);
  if (field->maximum != G_MAXINT64)
    honbu_json_add_number (json, "maximum", (double) field->maximum);
  if (field->target != NULL)
    honbu_json_add_string (json, "of", field->target);
  if (field->personal)
    honbu_json_add_boolean (json, "personal", TRUE);

  /* The field itself, or the group, after whose name a number may go. */
  for (const HonbuField *part = field; part != NULL; part = part->group)
    if (part->max_occurs > 1)
      {
        honbu_json_add_string (json, "repeats", part->name);
        break;
      }

  if (field->codes != NULL)
    {
      honbu_json_open (json, "codes", '{');
      for (guint i = 0; i < field->codes->len; i++)
        {
          const HonbuCode *code = g_ptr_array_index (field->codes, i);

          honbu_json_add_string (json, code->value, code->label);
        }
      honbu_json_close (json, '}');
    }
  honbu_json_close (json, '}');
}

gboolean
honbu_cli_classes (HonbuCli *cli, GError **error)
{
  if (!honbu_cli_parse (cli, NULL, 0, 0, error))
    return FALSE;

  const GPtrArray *classes = honbu_dictionary_get_classes ();
  g_autoptr (GString) json = g_string_new ("[");

  for (guint i = 0; i < classes->len; i++)
    {
      const HonbuClass *klass = g_ptr_array_index (classes, i);

      g_string_append (json, i > 0 ? ",\n{" : "\n{");
      honbu_json_add_string (json, "name", klass->name);
      honbu_json_add_string (json, "theme", klass->theme->name);
      honbu_json_add_string (json, "parent", klass->parent != NULL ? klass->parent->name : NULL);
      honbu_json_add_string (json, "label", klass->label);
      honbu_json_add_boolean (json, "abstract", klass->abstract);
      honbu_json_open (json, "fields", '[');
      for (guint f = 0; f < klass->fields->len; f++)
        add_field (json, g_ptr_array_index (klass->fields, f));
      g_string_append (json, "]}");
    }

  g_string_append (json, "\n]");
  return honbu_cli_print (json->str, error);
}
