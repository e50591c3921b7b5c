/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <libxml/tree.h>

#include "model/honbu-dictionary-private.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-record.h"
#include "model/honbu-text.h"

/* Reads dictionary files. docs/dictionaries.md describes them. */

#define MAX_DEPTH 8

typedef struct
{
  HonbuLibrary *library;
  HonbuDictionary *file;
  GError *error; /* the first, after which reading goes on harmlessly */
  const char *where;
  guint n_nodes; /* of the class or group being read */
} Reader;

static const char *const role_names[HONBU_N_ROLES] = {
  "title",    "summary",      "time",      "place",    "severity", "status",   "people",
  "capacity", "organisation", "section",   "author",   "entered",  "disaster", "ended",
  "address",  "roadPost",     "riverPost", "placeEnd", "route",    "area"
};

static gpointer
keep (GPtrArray *owner, gpointer thing)
{
  g_ptr_array_add (owner, thing);
  return thing;
}

#define NEW(library, type, count) ((type *) keep ((library)->blocks, g_new0 (type, count)))

static GPtrArray *
new_array (HonbuLibrary *library)
{
  return keep (library->arrays, g_ptr_array_new ());
}

static void
complain (Reader *reader, const char *problem, const char *subject)
{
  if (reader->error == NULL)
    reader->error = g_error_new (HONBU_ERROR, HONBU_ERROR_INVALID, "%s: %s: %s", reader->where,
                                 problem, subject != NULL ? subject : "");
}

static const char *
get_interned (JsonObject *json, const char *member)
{
  g_autofree char *clean = honbu_text_clean (honbu_json_get_string (json, member));

  return honbu_text_intern (clean);
}

/* A member of another type would pass for absent, and "personal": "true" protect nothing. */
static void
check_types (Reader *reader, JsonObject *json)
{
  const struct
  {
    GType type;
    const char *problem;
    const char *members[9];
  } rules[] = {
    { G_TYPE_BOOLEAN,
      N_ ("It must be true or false, with no quotation marks"),
      { "required", "repeated", "personal", "lasting", "mapped", "abstract" } },
    { G_TYPE_INT64,
      N_ ("It must be a whole number, with no quotation marks or decimal point"),
      { "length", "minimum", "maximum", "maxOccurs" } },
    { G_TYPE_STRING,
      N_ ("It must be text in quotation marks"),
      { "parent", "theme", "shape", "of", "unit", "initial", "tag" } },
    { JSON_TYPE_ARRAY,
      N_ ("It must be a list in [ ]"),
      { "classes", "codeLists", "groups", "fields", "primary", "quick", "identity", "aliases" } },
    { JSON_TYPE_OBJECT, N_ ("It must be an object in { }"), { "label", "roles" } },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rules); i++)
    for (const char *const *member = rules[i].members; *member != NULL; member++)
      {
        JsonNode *node = json != NULL ? json_object_get_member (json, *member) : NULL;

        if (node != NULL && !JSON_NODE_HOLDS_NULL (node)
            && json_node_get_value_type (node) != rules[i].type)
          complain (reader, _(rules[i].problem), *member);
      }
}

/* Names become XML elements and parts of paths. */
static const char *
read_name (Reader *reader, JsonObject *json, const char *member)
{
  const char *name = get_interned (json, member);

  if (name != NULL && xmlValidateNCName ((const xmlChar *) name, FALSE) == 0
      && strchr (name, '.') == NULL)
    return name;

  if (name == NULL)
    complain (reader, _("It is missing"), member);
  else
    complain (reader, _("A name must start with a letter, and have no spaces, dots or colons"),
                         name);
  return "_";
}

static const char *
qualify (Reader *reader, const char *name)
{
  g_autofree char *qualified = g_strjoin (":", reader->file->prefix, name, NULL);

  return honbu_text_intern (qualified);
}

static gpointer
look_up (Reader *reader, GHashTable *table, const char *name)
{
  gpointer found = name != NULL ? g_hash_table_lookup (table, name) : NULL;

  if (found == NULL)
    complain (reader, _("Not declared before it is used"), name);
  return found;
}

static void
declare (Reader *reader, GHashTable *table, const char *name, gpointer thing)
{
  if (!g_hash_table_insert (table, (gpointer) name, thing))
    complain (reader, _("Declared twice"), name);
}

static const char *
read_label (JsonObject *json, const char *fallback)
{
  const char *label = honbu_json_get_label (json);

  return label != NULL ? label : fallback;
}

/* The XML tag, and then any other spellings. */
static const char *const *
read_tags (Reader *reader, JsonObject *json, const char *name)
{
  guint n_aliases = honbu_json_count (json, "aliases");
  const char **tags = NEW (reader->library, const char *, n_aliases + 3);

  tags[0] = honbu_json_get_string (json, "tag") != NULL ? read_name (reader, json, "tag") : name;
  tags[1] = name;
  for (guint i = 0; i < n_aliases; i++)
    tags[2 + i] = honbu_text_intern (honbu_json_get_string_at (json, "aliases", i));
  return tags;
}

static HonbuCode *
read_code (Reader *reader, JsonObject *json)
{
  HonbuCode *code = NEW (reader->library, HonbuCode, 1);
  JsonObject *label = honbu_json_get_object (json, "label");
  guint n_aliases = honbu_json_count (json, "aliases");
  guint n_spellings = 0;

  check_types (reader, json);
  code->value = get_interned (json, "value");
  if (code->value == NULL)
    complain (reader, _("A code needs a string as its value"), "value");

  code->label = read_label (json, code->value);
  code->japanese = get_interned (label, "ja") != NULL ? get_interned (label, "ja") : code->label;
  code->style = get_interned (json, "style");
  code->stamps = get_interned (json, "stamps");
  code->spellings = NEW (reader->library, char *, n_aliases + 4);

  const char *own[] = { code->value, honbu_json_get_string (label, "ja"),
                        honbu_json_get_string (label, "en") };

  for (guint i = 0; i < G_N_ELEMENTS (own) + n_aliases; i++)
    {
      const char *spelling = i < G_N_ELEMENTS (own) ? own[i]
                                                    : honbu_json_get_string_at (
                                                        json, "aliases", i - G_N_ELEMENTS (own));

      if (spelling != NULL)
        code->spellings[n_spellings++] = keep (reader->library->blocks, honbu_text_fold (spelling));
    }
  return code;
}

/* A copy of @model and all its members, placed inside @group, which is NULL at the top. */
static HonbuField * /* NOLINTNEXTLINE(misc-no-recursion) */
instantiate (Reader *reader, const HonbuField *model, const HonbuField *group, guint depth)
{
  HonbuField *field = keep (reader->library->blocks, g_memdup2 (model, sizeof *model));
  g_autofree char *name = group != NULL ? g_strjoin (".", group->name, model->own_name, NULL)
                                        : g_strdup (model->own_name);

  /* Translators: a group of fields and one of its members, as in "Section: from". */
  g_autofree char *label = group != NULL ? g_strdup_printf (C_ ("group member", "%s: %s"),
                                                            group->label, model->own_label)
                                         : g_strdup (model->own_label);

  field->group = group;
  field->name = honbu_text_intern (name);
  field->label = honbu_text_intern (label);
  field->required = model->mandatory && (group == NULL || group->required);
  field->personal |= group != NULL && group->personal;
  if (++reader->n_nodes > HONBU_RECORD_MAX_VALUES || depth > MAX_DEPTH)
    complain (reader, _("Too many fields, or groups nested too deeply"), name);
  if (model->members == NULL)
    return field;

  GPtrArray *members = new_array (reader->library);

  for (guint i = 0; i < model->members->len && reader->error == NULL; i++)
    g_ptr_array_add (members, instantiate (reader, model->members->pdata[i], field, depth + 1));
  field->members = members;
  return field;
}

static void
read_type (Reader *reader, JsonObject *json, HonbuField *field)
{
  const char *type = honbu_json_get_string (json, "type");

  while (field->type < HONBU_N_FIELD_TYPES
         && g_strcmp0 (honbu_field_type_to_name (field->type), type) != 0)
    field->type++;
  if (field->type == HONBU_N_FIELD_TYPES)
    {
      complain (reader, _("There is no such type"), type != NULL ? type : field->own_name);
      field->type = HONBU_FIELD_TEXT;
    }

  if (field->type == HONBU_FIELD_CODE)
    field->codes = look_up (reader, reader->library->code_lists,
                            honbu_json_get_string (json, "of"));
  if (field->type == HONBU_FIELD_REFERENCE)
    field->target = get_interned (json, "of");
}

static gboolean
find_sibling (const GPtrArray *fields, const char *own_name, guint *index)
{
  for (*index = 0; *index < fields->len; ++*index)
    if (((const HonbuField *) fields->pdata[*index])->own_name == own_name)
      return TRUE;
  return FALSE;
}

/* The depth of the JSON is limited before it is parsed. */
static GPtrArray * /* NOLINTNEXTLINE(misc-no-recursion) */
read_models (Reader *reader, JsonObject *parent)
{
  GPtrArray *models = new_array (reader->library);

  for (guint i = 0; i < honbu_json_count (parent, "fields") && reader->error == NULL; i++)
    {
      JsonObject *json = honbu_json_get_object_at (parent, "fields", i);
      HonbuField *field = NEW (reader->library, HonbuField, 1);
      gint64 max_occurs = honbu_json_get_integer (
          json, "maxOccurs", honbu_json_get_boolean (json, "repeated") ? HONBU_FIELD_UNBOUNDED : 1);
      guint twin = 0;

      check_types (reader, json);
      field->own_name = read_name (reader, json, "name");
      field->own_label = read_label (json, field->own_name);
      field->tags = read_tags (reader, json, field->own_name);
      field->again_after = reader->file->from_office ? NULL : get_interned (json, "againAfter");
      field->always_written = !reader->file->from_office
                              && honbu_json_get_boolean (json, "alwaysWritten");
      field->unit = get_interned (json, "unit");
      field->initial = get_interned (json, "initial");
      field->mandatory = honbu_json_get_boolean (json, "required");
      field->personal = honbu_json_get_boolean (json, "personal");
      field->key = honbu_json_get_boolean (json, "key");
      field->depth = honbu_json_get_boolean (json, "depth");
      field->max_occurs = (guint) CLAMP (max_occurs, 1, HONBU_FIELD_UNBOUNDED);
      field->length = (guint) CLAMP (honbu_json_get_integer (json, "length", 0), 0,
                                     (gint64) HONBU_RECORD_MAX_TEXT_BYTES);
      field->minimum = honbu_json_get_integer (json, "minimum", G_MININT64);
      field->maximum = honbu_json_get_integer (json, "maximum", G_MAXINT64);
      read_type (reader, json, field);

      if (field->type == HONBU_FIELD_GROUP)
        field->members = honbu_json_count (json, "fields") > 0
                             ? read_models (reader, json)
                             : look_up (reader, reader->library->groups,
                                        honbu_json_get_string (json, "of"));
      if (find_sibling (models, field->own_name, &twin))
        complain (reader, _("Declared twice"), field->own_name);
      if (models->len >= HONBU_RECORD_MAX_VALUES)
        complain (reader, _("Too many fields, or groups nested too deeply"), field->own_name);
      g_ptr_array_add (models, field);
    }
  return models;
}

static void /* NOLINTNEXTLINE(misc-no-recursion) */
index_fields (HonbuClass *klass, const GPtrArray *nodes)
{
  for (guint i = 0; i < nodes->len; i++)
    {
      HonbuField *field = g_ptr_array_index (nodes, i);

      g_hash_table_insert (klass->fields_by_name, (gpointer) field->name, field);
      if (field->members != NULL)
        index_fields (klass, field->members);
      else
        g_ptr_array_add (klass->fields, field);
    }
}

/* In the standards, a field with an inherited name takes the inherited one's place. */
static void
read_fields (Reader *reader, HonbuClass *klass, JsonObject *json)
{
  static const char *const reserved[] = { "id",       "class",   "theme",    "title",
                                          "version",  "updated", "geometry", "deleted",
                                          "disaster", "extra",   NULL };
  const GPtrArray *models = read_models (reader, json);

  for (guint i = 0; i < models->len && reader->error == NULL; i++)
    {
      HonbuField *field = instantiate (reader, models->pdata[i], NULL, 1);
      guint index = 0;
      gboolean inherited = find_sibling (klass->outline, field->own_name, &index);

      if (g_strv_contains (reserved, field->name) || (inherited && reader->file->from_office))
        complain (reader, _("That name is taken"), field->name);
      if (inherited)
        klass->outline->pdata[index] = field;
      else
        g_ptr_array_add (klass->outline, field);
    }
  index_fields (klass, klass->outline);
}

static const HonbuField *
require_field (Reader *reader, const HonbuClass *klass, const char *name)
{
  const HonbuField *field = honbu_class_find_field (klass, name);

  if (field == NULL)
    complain (reader, _("There is no such field"), name);
  return field;
}

/* With no list of its own, a class has its parent's. */
static void
read_field_list (Reader *reader,
                 HonbuClass *klass,
                 JsonObject *json,
                 const char *member,
                 GPtrArray **list)
{
  const GPtrArray *inherited = *list;
  gboolean own = honbu_json_has (json, member);

  *list = new_array (reader->library);
  for (guint i = 0; i < (own ? honbu_json_count (json, member) : inherited->len); i++)
    {
      const HonbuField *field = require_field (
          reader, klass,
          own ? honbu_json_get_string_at (json, member, i)
              : ((const HonbuField *) inherited->pdata[i])->name);

      if (field != NULL && !g_ptr_array_find (*list, field, NULL))
        g_ptr_array_add (*list, (gpointer) field);
    }
}

static void
read_roles (Reader *reader, HonbuClass *klass, JsonObject *roles)
{
  for (guint role = 0; role < HONBU_N_ROLES; role++)
    {
      const char *name = honbu_json_get_string (roles, role_names[role]);
      const HonbuField *field = name != NULL ? require_field (reader, klass, name) : NULL;

      if (field != NULL && (role == HONBU_ROLE_PEOPLE || role == HONBU_ROLE_CAPACITY)
          && field->type != HONBU_FIELD_INTEGER)
        complain (reader, _("A head count must be an integer field"), name);
      if (field != NULL)
        klass->roles[role] = field->name;
    }
}

static void
read_traits (Reader *reader, HonbuClass *klass, JsonObject *json)
{
  const char *theme = honbu_json_get_string (json, "theme");
  const char *shape = honbu_json_get_string (json, "shape");
  const struct
  {
    const char *name;
    gboolean *flag;
  } flags[] = { { "lasting", &klass->lasting },         { "mapped", &klass->mapped },
                { "internal", &klass->internal },       { "ambient", &klass->ambient },
                { "uncontested", &klass->uncontested }, { "personal", &klass->personal } };

  if (theme != NULL && honbu_theme_find (theme, NULL) == NULL)
    complain (reader, _("There is no such theme"), theme);
  else if (theme != NULL)
    klass->theme = honbu_theme_find (theme, NULL);

  if (g_strcmp0 (shape, "point") == 0)
    klass->shape = HONBU_SHAPE_POINT;
  else if (shape != NULL)
    klass->shape = g_str_equal (shape, "line") ? HONBU_SHAPE_LINE : HONBU_SHAPE_AREA;

  for (gsize i = 0; i < G_N_ELEMENTS (flags); i++)
    if (honbu_json_has (json, flags[i].name))
      *flags[i].flag = honbu_json_get_boolean (json, flags[i].name);

  klass->personal |= klass->parent != NULL && klass->parent->personal;
  klass->abstract = honbu_json_get_boolean (json, "abstract");
  klass->kind = reader->file->from_office ? NULL : get_interned (json, "kind");
  klass->offered = reader->file->from_office ? 0
                                             : (guint) honbu_json_get_integer (json, "offered", 0);
  if (honbu_json_get_string (json, "geometryTag") != NULL)
    klass->geometry_tag = read_name (reader, json, "geometryTag");
}

static void
read_class (Reader *reader, JsonObject *json)
{
  HonbuLibrary *library = reader->library;
  const char *name = read_name (reader, json, "name");
  const char *parent = honbu_json_get_string (json, "parent");

  reader->where = qualify (reader, name);
  check_types (reader, json);
  if (parent == NULL && reader->file->from_office)
    complain (reader, _("An office’s class must inherit from another"), name);
  if (reader->error != NULL)
    return;

  HonbuClass *klass = honbu_library_new_class (
      library, reader->where,
      parent != NULL ? look_up (reader, library->classes_by_name, parent) : NULL);

  reader->n_nodes = klass->parent != NULL ? g_hash_table_size (klass->parent->fields_by_name) : 0;
  klass->dictionary = reader->file;
  klass->label = read_label (json, name);
  klass->tags = read_tags (reader, json, name);
  read_traits (reader, klass, json);
  read_fields (reader, klass, json);
  read_roles (reader, klass, honbu_json_get_object (json, "roles"));
  read_field_list (reader, klass, json, "primary", &klass->primary);
  read_field_list (reader, klass, json, "quick", &klass->quick);
  read_field_list (reader, klass, json, "identity", &klass->identity);

  declare (reader, library->classes_by_name, klass->name, klass);
  g_ptr_array_add (library->classes, klass);
}

static void
read_lists (Reader *reader, JsonObject *file)
{
  for (guint i = 0; i < honbu_json_count (file, "codeLists"); i++)
    {
      JsonObject *list = honbu_json_get_object_at (file, "codeLists", i);
      GPtrArray *codes = new_array (reader->library);

      reader->where = qualify (reader, read_name (reader, list, "name"));
      for (guint j = 0; j < honbu_json_count (list, "codes"); j++)
        g_ptr_array_add (codes, read_code (reader, honbu_json_get_object_at (list, "codes", j)));
      if (codes->len == 0)
        complain (reader, _("It is empty"), "codes");
      declare (reader, reader->library->code_lists, reader->where, codes);
    }

  for (guint i = 0; i < honbu_json_count (file, "groups"); i++)
    {
      JsonObject *group = honbu_json_get_object_at (file, "groups", i);

      reader->where = qualify (reader, read_name (reader, group, "name"));
      declare (reader, reader->library->groups, reader->where, read_models (reader, group));
    }
}

static void
check_targets (Reader *reader, guint first_class)
{
  for (guint i = first_class; i < reader->library->classes->len; i++)
    {
      const HonbuClass *klass = g_ptr_array_index (reader->library->classes, i);

      reader->where = klass->name;
      for (guint f = 0; f < klass->fields->len; f++)
        {
          const HonbuField *field = g_ptr_array_index (klass->fields, f);

          if (field->target != NULL)
            look_up (reader, reader->library->classes_by_name, field->target);
        }
    }
}

static void
read_heading (Reader *reader, JsonObject *json)
{
  HonbuDictionary *file = reader->file;
  g_autofree char *own_namespace = g_strconcat (
      "urn:honbu:dictionary:", file->prefix = read_name (reader, json, "prefix"), NULL);

  reader->where = reader->error == NULL ? file->prefix : reader->where;
  check_types (reader, json);
  file->label = read_label (json, file->prefix);
  file->xml_namespace = get_interned (json, "namespace") != NULL
                            ? get_interned (json, "namespace")
                            : honbu_text_intern (own_namespace);

  for (guint i = 0; i < reader->library->files->len; i++)
    if (((const HonbuDictionary *) reader->library->files->pdata[i])->prefix == file->prefix)
      {
        /* A built-in dictionary may go on in another file. */
        if (file->from_office)
          complain (reader, _("That name is taken"), file->prefix);
        else
          reader->file = reader->library->files->pdata[i];
        return;
      }
  g_ptr_array_add (reader->library->files, file);
}

static void
copy_entry (gpointer key, gpointer value, gpointer table)
{
  g_hash_table_insert (table, key, value);
}

static GHashTable *
new_table (HonbuLibrary *self, GHashTable *model)
{
  GHashTable *table = keep (self->tables, g_hash_table_new (g_str_hash, g_str_equal));

  if (model != NULL)
    g_hash_table_foreach (model, copy_entry, table);
  return table;
}

HonbuLibrary *
honbu_library_new (const HonbuLibrary *base)
{
  HonbuLibrary *self = g_new0 (HonbuLibrary, 1);

  self->blocks = g_ptr_array_new_with_free_func (g_free);
  self->arrays = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  self->tables = g_ptr_array_new_with_free_func ((GDestroyNotify) g_hash_table_unref);
  self->files = new_array (self);
  self->classes = new_array (self);
  self->classes_by_name = new_table (self, base != NULL ? base->classes_by_name : NULL);
  self->code_lists = new_table (self, base != NULL ? base->code_lists : NULL);
  self->groups = new_table (self, base != NULL ? base->groups : NULL);

  if (base != NULL)
    {
      g_ptr_array_extend (self->files, base->files, NULL, NULL);
      g_ptr_array_extend (self->classes, base->classes, NULL, NULL);
    }
  return self;
}

void
honbu_library_free (HonbuLibrary *self)
{
  g_ptr_array_unref (self->tables);
  g_ptr_array_unref (self->arrays);
  g_ptr_array_unref (self->blocks);
  g_free (self);
}

gboolean
honbu_library_read (HonbuLibrary *self, const char *json, gboolean from_office, GError **error)
{
  g_autoptr (JsonNode) root = honbu_json_parse_object (json, error);

  if (root == NULL)
    return FALSE;

  JsonObject *file = json_node_get_object (root);
  Reader reader = { self, NEW (self, HonbuDictionary, 1), .where = "prefix" };
  guint first_class = self->classes->len;

  reader.file->from_office = from_office;
  read_heading (&reader, file);
  read_lists (&reader, file);
  for (guint i = 0; i < honbu_json_count (file, "classes") && reader.error == NULL; i++)
    read_class (&reader, honbu_json_get_object_at (file, "classes", i));
  check_targets (&reader, first_class);
  if (self->classes->len == first_class)
    complain (&reader, _("It is empty"), "classes");
  if (reader.error == NULL)
    return TRUE;

  g_propagate_error (error, reader.error);
  return FALSE;
}

HonbuClass *
honbu_library_new_class (HonbuLibrary *self, const char *name, const HonbuClass *parent)
{
  HonbuClass *klass = NEW (self, HonbuClass, 1);

  if (parent != NULL)
    *klass = *parent;
  else
    {
      klass->theme = honbu_theme_find ("operations", NULL);
      klass->mapped = TRUE;
      klass->primary = klass->quick = klass->identity = new_array (self);
    }

  klass->name = klass->label = honbu_text_intern (name);
  klass->parent = parent;
  klass->fields = new_array (self);
  klass->fields_by_name = new_table (self, NULL);
  klass->outline = new_array (self);
  if (parent != NULL)
    g_ptr_array_extend (klass->outline, parent->outline, NULL, NULL);
  return klass;
}
