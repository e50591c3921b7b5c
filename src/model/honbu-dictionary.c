/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-dictionary.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"

#define DICTIONARY_FOLDER "/org/honbu/Honbu/dictionaries/"

typedef struct
{
  GPtrArray *classes;
  GHashTable *classes_by_name;
  GHashTable *code_lists; /* name → GPtrArray of HonbuCode */
  GHashTable *groups;     /* name → GPtrArray of HonbuField */
  GPtrArray *fields;      /* owns every field, including those that a subclass replaces */
} Dictionary;

/* A file may refer to those before it. */
static const char *const files[] = { DICTIONARY_FOLDER "mlit.json",
                                     DICTIONARY_FOLDER "honbu.json" };

static const char *const role_names[HONBU_N_ROLES] = { "title",    "summary", "time",  "place",
                                                       "severity", "status",  "people" };

static gpointer
look_up (GHashTable *table, const char *name)
{
  gpointer found = g_hash_table_lookup (table, name);

  if (found == NULL)
    g_error ("A dictionary refers to %s, which is not declared before it", name);
  return found;
}

static HonbuCode *
read_code (JsonObject *json)
{
  HonbuCode *code = g_new0 (HonbuCode, 1);
  JsonObject *label = json_object_get_object_member (json, "label");
  guint n_aliases = honbu_json_count (json, "aliases");

  code->value = g_intern_string (honbu_json_get_string (json, "value"));
  code->label = honbu_json_get_label (json);
  code->style = g_intern_string (honbu_json_get_string (json, "style"));

  code->spellings = g_new0 (char *, n_aliases + 4);
  code->spellings[0] = honbu_text_fold (code->value);
  code->spellings[1] = honbu_text_fold (honbu_json_get_string (label, "ja"));
  code->spellings[2] = honbu_text_fold (honbu_json_get_string (label, "en"));
  for (guint i = 0; i < n_aliases; i++)
    code->spellings[3 + i] = honbu_text_fold (honbu_json_get_string_at (json, "aliases", i));
  return code;
}

/* A field with an inherited name takes the inherited one's place. */
static void
put_field (Dictionary *dictionary, GPtrArray *fields, const HonbuField *model)
{
  HonbuField *field = g_memdup2 (model, sizeof *model);

  g_ptr_array_add (dictionary->fields, field);
  for (guint i = 0; i < fields->len; i++)
    if (((const HonbuField *) fields->pdata[i])->name == field->name)
      {
        fields->pdata[i] = field;
        return;
      }
  g_ptr_array_add (fields, field);
}

static void
put_group (Dictionary *dictionary,
           GPtrArray *fields,
           const HonbuField *group,
           const GPtrArray *members)
{
  for (guint i = 0; i < members->len; i++)
    {
      HonbuField member = *(const HonbuField *) members->pdata[i];
      g_autofree char *name = g_strjoin (".", group->name, member.name, NULL);
      /* Translators: a group of fields and one of its members, as in "Section: from". */
      g_autofree char *label = g_strdup_printf (C_ ("group member", "%s: %s"), group->label,
                                                member.label);

      member.name = g_intern_string (name);
      member.label = g_intern_string (label);
      member.required = member.required && group->required;
      put_field (dictionary, fields, &member);
    }
}

static void
read_field (Dictionary *dictionary, GPtrArray *fields, JsonObject *json)
{
  const char *type = honbu_json_get_string (json, "type");
  HonbuField field = {
    .name = g_intern_string (honbu_json_get_string (json, "name")),
    .label = honbu_json_get_label (json),
    .required = honbu_json_get_boolean (json, "required"),
    .minimum = json_object_get_int_member_with_default (json, "minimum", G_MININT64),
  };

  if (g_str_equal (type, "group"))
    {
      put_group (dictionary, fields, &field,
                 look_up (dictionary->groups, honbu_json_get_string (json, "of")));
      return;
    }

  while (!g_str_equal (honbu_field_type_to_name (field.type), type))
    if (++field.type == HONBU_N_FIELD_TYPES)
      g_error ("The field %s has the unknown type %s", field.name, type);

  if (field.type == HONBU_FIELD_CODE)
    field.codes = look_up (dictionary->code_lists, honbu_json_get_string (json, "of"));
  put_field (dictionary, fields, &field);
}

static void
read_fields (Dictionary *dictionary, GPtrArray *fields, JsonObject *json)
{
  for (guint i = 0; i < honbu_json_count (json, "fields"); i++)
    read_field (dictionary, fields, honbu_json_get_object_at (json, "fields", i));
}

static const HonbuField *
require_field (const HonbuClass *klass, const char *name)
{
  const HonbuField *field = honbu_class_find_field (klass, name);

  if (field == NULL)
    g_error ("%s refers to its field %s, which it does not have", klass->name, name);
  return field;
}

static void
read_presentation (HonbuClass *klass, JsonObject *json)
{
  const char *shape = honbu_json_get_string (json, "shape");
  guint n_primary = honbu_json_count (json, "primary");

  if (shape != NULL)
    klass->shape = g_str_equal (shape, "line")   ? HONBU_SHAPE_LINE
                   : g_str_equal (shape, "area") ? HONBU_SHAPE_AREA
                                                 : HONBU_SHAPE_POINT;

  for (guint i = 0; i < n_primary; i++)
    g_ptr_array_add (klass->primary, (gpointer) require_field (
                                         klass, honbu_json_get_string_at (json, "primary", i)));
  for (guint i = 0; n_primary == 0 && klass->parent != NULL && i < klass->parent->primary->len; i++)
    {
      const HonbuField *inherited = g_ptr_array_index (klass->parent->primary, i);

      g_ptr_array_add (klass->primary, (gpointer) require_field (klass, inherited->name));
    }

  for (guint role = 0; json_object_has_member (json, "roles") && role < HONBU_N_ROLES; role++)
    {
      const char *name = honbu_json_get_string (json_object_get_object_member (json, "roles"),
                                                role_names[role]);

      if (name != NULL)
        klass->roles[role] = require_field (klass, name)->name;
    }
}

static HonbuClass *
class_new (const char *name, const HonbuClass *parent)
{
  HonbuClass *klass = g_new0 (HonbuClass, 1);

  if (parent != NULL)
    *klass = *parent;
  else
    {
      klass->theme = honbu_theme_find ("operations", NULL);
      klass->mapped = TRUE;
    }

  klass->name = klass->label = g_intern_string (name);
  klass->parent = parent;
  klass->fields = parent != NULL ? g_ptr_array_copy (parent->fields, NULL, NULL)
                                 : g_ptr_array_new ();
  klass->primary = g_ptr_array_new ();
  return klass;
}

static HonbuClass *
read_class (Dictionary *dictionary, const char *name, JsonObject *json)
{
  const char *parent = honbu_json_get_string (json, "parent");
  const char *theme = honbu_json_get_string (json, "theme");
  HonbuClass *klass = class_new (
      name, parent != NULL ? look_up (dictionary->classes_by_name, parent) : NULL);

  if (theme != NULL)
    klass->theme = honbu_theme_find (theme, NULL);
  if (klass->theme == NULL)
    g_error ("%s has the unknown theme %s", name, theme);

  klass->label = honbu_json_get_label (json);
  klass->abstract = honbu_json_get_boolean (json, "abstract");
  klass->offered = (guint) json_object_get_int_member_with_default (json, "offered", 0);
  klass->lasting = json_object_get_boolean_member_with_default (json, "lasting", klass->lasting);
  klass->mapped = json_object_get_boolean_member_with_default (json, "mapped", klass->mapped);
  read_fields (dictionary, klass->fields, json);
  read_presentation (klass, json);
  return klass;
}

static char *
qualify_name (JsonObject *file, JsonObject *declaration)
{
  return g_strjoin (":", honbu_json_get_string (file, "prefix"),
                    honbu_json_get_string (declaration, "name"), NULL);
}

static void
read_file (Dictionary *dictionary, const char *path)
{
  g_autoptr (JsonNode) root = honbu_json_load_resource (path);
  JsonObject *file = json_node_get_object (root);

  for (guint i = 0; i < honbu_json_count (file, "codeLists"); i++)
    {
      JsonObject *list = honbu_json_get_object_at (file, "codeLists", i);
      GPtrArray *codes = g_ptr_array_new ();

      for (guint j = 0; j < honbu_json_count (list, "codes"); j++)
        g_ptr_array_add (codes, read_code (honbu_json_get_object_at (list, "codes", j)));
      g_hash_table_insert (dictionary->code_lists, qualify_name (file, list), codes);
    }

  for (guint i = 0; i < honbu_json_count (file, "groups"); i++)
    {
      JsonObject *group = honbu_json_get_object_at (file, "groups", i);
      GPtrArray *members = g_ptr_array_new ();

      read_fields (dictionary, members, group);
      g_hash_table_insert (dictionary->groups, qualify_name (file, group), members);
    }

  for (guint i = 0; i < honbu_json_count (file, "classes"); i++)
    {
      JsonObject *json = honbu_json_get_object_at (file, "classes", i);
      char *name = qualify_name (file, json);
      HonbuClass *klass = read_class (dictionary, name, json);

      g_ptr_array_add (dictionary->classes, klass);
      g_hash_table_insert (dictionary->classes_by_name, name, klass);
    }
}

static const Dictionary *
get_dictionary (void)
{
  static Dictionary *dictionary;

  if (g_once_init_enter (&dictionary))
    {
      Dictionary *loaded = g_new0 (Dictionary, 1);

      loaded->classes = g_ptr_array_new ();
      loaded->fields = g_ptr_array_new ();
      loaded->classes_by_name = g_hash_table_new (g_str_hash, g_str_equal);
      loaded->code_lists = g_hash_table_new (g_str_hash, g_str_equal);
      loaded->groups = g_hash_table_new (g_str_hash, g_str_equal);
      for (gsize i = 0; i < G_N_ELEMENTS (files); i++)
        read_file (loaded, files[i]);
      g_once_init_leave (&dictionary, loaded);
    }
  return dictionary;
}

const GPtrArray *
honbu_dictionary_get_classes (void)
{
  return get_dictionary ()->classes;
}

static int
compare_offered (gconstpointer a, gconstpointer b)
{
  return (int) (*(const HonbuClass *const *) a)->offered
         - (int) (*(const HonbuClass *const *) b)->offered;
}

GPtrArray *
honbu_dictionary_list_offered (void)
{
  const GPtrArray *classes = honbu_dictionary_get_classes ();
  GPtrArray *offered = g_ptr_array_new ();

  for (guint i = 0; i < classes->len; i++)
    if (((const HonbuClass *) classes->pdata[i])->offered > 0)
      g_ptr_array_add (offered, classes->pdata[i]);

  g_ptr_array_sort (offered, compare_offered);
  return offered;
}

const HonbuClass *
honbu_dictionary_find (const char *name, GError **error)
{
  const HonbuClass *klass = g_hash_table_lookup (get_dictionary ()->classes_by_name, name);

  if (klass == NULL)
    return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND,
                            _("There is no class “%s”. “honbuctl classes” lists them"), name);
  return klass;
}

const HonbuClass *
honbu_dictionary_resolve (const char *name)
{
  static GMutex mutex;
  static GHashTable *strangers;
  const HonbuClass *klass = g_hash_table_lookup (get_dictionary ()->classes_by_name, name);

  if (klass != NULL)
    return klass;

  g_mutex_lock (&mutex);
  if (strangers == NULL)
    strangers = g_hash_table_new (g_str_hash, g_str_equal);
  klass = g_hash_table_lookup (strangers, name);
  if (klass == NULL)
    {
      klass = class_new (name, NULL);
      g_hash_table_insert (strangers, (gpointer) klass->name, (gpointer) klass);
    }
  g_mutex_unlock (&mutex);
  return klass;
}

const HonbuField *
honbu_class_find_field (const HonbuClass *klass, const char *name)
{
  for (guint i = 0; name != NULL && i < klass->fields->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (klass->fields, i);

      if (g_str_equal (field->name, name))
        return field;
    }
  return NULL;
}

gboolean
honbu_class_is_a (const HonbuClass *klass, const HonbuClass *ancestor)
{
  while (klass != NULL && klass != ancestor)
    klass = klass->parent;
  return klass != NULL;
}
