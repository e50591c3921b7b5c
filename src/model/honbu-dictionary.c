/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-dictionary.h"

#include <glib/gi18n.h>

#include "honbu-resources.h"
#include "model/honbu-dictionary-private.h"
#include "model/honbu-error.h"
#include "model/honbu-path.h"

/* A file may refer to those before it. */
static const char *const built_in_files[] = { "mlit",          "cao",       "applic",
                                              "honbu",         "honbu-jma", "honbu-sources",
                                              "honbu-reports", "honbu-rdf" };

static GMutex mutex;
static HonbuLibrary *in_use; /* atomic; NULL for the built-in one */

static gpointer
load_built_in (gpointer unused)
{
  HonbuLibrary *library = honbu_library_new (NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (built_in_files); i++)
    {
      g_autoptr (GError) error = NULL;
      g_autofree char *path = g_strdup_printf ("/org/honbu/Honbu/dictionaries/%s.json",
                                               built_in_files[i]);
      g_autoptr (GBytes) json = g_resource_lookup_data (honbu_get_resource (), path, 0, &error);

      if (json == NULL
          || !honbu_library_read (library, g_bytes_get_data (json, NULL), FALSE, &error))
        g_error ("%s: %s", path, error->message);
    }
  return library;
}

static const HonbuLibrary *
get_built_in (void)
{
  static GOnce once = G_ONCE_INIT;

  return g_once (&once, load_built_in, NULL);
}

static const HonbuLibrary *
get_library (void)
{
  const HonbuLibrary *library = g_atomic_pointer_get (&in_use);

  return library != NULL ? library : get_built_in ();
}

static int
compare_offered (gconstpointer a, gconstpointer b)
{
  return (int) (*(const HonbuClass *const *) a)->offered
         - (int) (*(const HonbuClass *const *) b)->offered;
}

const GPtrArray *
honbu_dictionary_get_classes (void)
{
  return get_library ()->classes;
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

const HonbuDictionary *
honbu_dictionary_find_file (const char *prefix, GError **error)
{
  const GPtrArray *files = get_library ()->files;

  for (guint i = 0; i < files->len; i++)
    if (g_str_equal (((const HonbuDictionary *) files->pdata[i])->prefix, prefix))
      return files->pdata[i];
  return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND, _("There is no dictionary “%s”"), prefix);
}

const HonbuClass *
honbu_dictionary_find (const char *name, GError **error)
{
  const HonbuClass *klass = g_hash_table_lookup (get_library ()->classes_by_name, name);

  if (klass == NULL)
    return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND,
                            _("There is no class “%s”. “honbuctl classes” lists them"), name);
  return klass;
}

const HonbuClass *
honbu_dictionary_resolve (const char *name)
{
  static HonbuLibrary *strangers;
  const HonbuClass *klass = honbu_dictionary_find (name, NULL);

  if (klass != NULL)
    return klass;

  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);

  if (strangers == NULL)
    strangers = honbu_library_new (NULL);

  klass = g_hash_table_lookup (strangers->classes_by_name, name);
  if (klass == NULL)
    {
      klass = honbu_library_new_class (strangers, name, NULL);
      g_hash_table_insert (strangers->classes_by_name, (gpointer) klass->name, (gpointer) klass);
    }
  return klass;
}

void
honbu_dictionary_use_offices (const char *const *texts)
{
  /* Each step is kept, since records may point into it. */
  static GHashTable *steps;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);
  HonbuLibrary *library = NULL;

  if (steps == NULL)
    steps = g_hash_table_new (g_str_hash, g_str_equal);

  for (; *texts != NULL; texts++)
    {
      g_autofree char *hash = g_compute_checksum_for_string (G_CHECKSUM_SHA256, *texts, -1);
      g_autofree char *key = g_strdup_printf ("%p %s", (gpointer) library, hash);

      if (!g_hash_table_contains (steps, key))
        {
          g_autoptr (HonbuLibrary) next = honbu_library_new (library != NULL ? library
                                                                             : get_built_in ());

          g_hash_table_insert (
              steps, g_strdup (key),
              honbu_library_read (next, *texts, TRUE, NULL) ? g_steal_pointer (&next) : library);
        }
      library = g_hash_table_lookup (steps, key);
    }
  g_atomic_pointer_set (&in_use, library);
}

gboolean
honbu_dictionary_check_offices (const char *const *texts, GError **error)
{
  g_autoptr (HonbuLibrary) library = honbu_library_new (get_built_in ());

  for (; *texts != NULL; texts++)
    if (!honbu_library_read (library, *texts, TRUE, error))
      return FALSE;
  return TRUE;
}

const HonbuField *
honbu_class_find_field (const HonbuClass *klass, const char *path)
{
  g_autofree char *name = path != NULL && strchr (path, '[') != NULL
                              ? honbu_path_get_field_name (path)
                              : NULL;
  const HonbuField *field =
      path != NULL ? g_hash_table_lookup (klass->fields_by_name, name != NULL ? name : path) : NULL;

  if (field == NULL || field->members != NULL)
    return NULL;
  return name == NULL || honbu_path_is_allowed (path, field) ? field : NULL;
}

gboolean
honbu_class_is_a (const HonbuClass *klass, const HonbuClass *ancestor)
{
  while (klass != NULL && ancestor != NULL && klass->name != ancestor->name)
    klass = klass->parent;
  return klass != NULL && ancestor != NULL;
}

gboolean
honbu_class_refines (const HonbuClass *klass, const HonbuClass *other)
{
  if (klass->name == other->name)
    return FALSE;

  /* The dictionary may have come in the same batch as the record. */
  const HonbuClass *known = honbu_dictionary_find (klass->name, NULL);

  return known != NULL && known->dictionary->from_office && honbu_class_is_a (known, other);
}

gboolean
honbu_class_has_personal_fields (const HonbuClass *klass)
{
  for (guint i = 0; i < klass->fields->len; i++)
    if (((const HonbuField *) klass->fields->pdata[i])->personal)
      return TRUE;
  return FALSE;
}

/* A repair plan names a damage's details, but a clerk has the damage report. So a concrete
 * ancestor in the same theme will do. */
gboolean
honbu_class_fits_reference (const HonbuClass *klass, const HonbuField *field)
{
  const HonbuClass *target = field->target != NULL ? honbu_dictionary_resolve (field->target)
                                                   : NULL;

  if (target == NULL)
    return !klass->internal;
  /* What "New" offers stands in for the finer kinds of its theme. */
  const HonbuClass *stand_in = klass->offered > 0 && klass->theme == target->theme ? klass : NULL;

  return honbu_class_is_a (klass, target)
         || (stand_in != NULL && honbu_class_is_a (target, stand_in));
}

const HonbuField *
honbu_class_find_reference_to (const HonbuClass *klass, const HonbuClass *origin)
{
  for (guint i = 0; !klass->abstract && i < klass->fields->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (klass->fields, i);

      /* Lists and forms can take in anything, but only a message is written about anything. */
      gboolean general = field->target == NULL
                         || honbu_dictionary_resolve (field->target)->abstract;

      if (field->type == HONBU_FIELD_REFERENCE && (!general || klass->offered > 0)
          && honbu_class_fits_reference (origin, field))
        return field;
    }
  return NULL;
}

const char *
honbu_class_get_plain_label (const HonbuClass *klass)
{
  return klass->offered > 0 && klass->mapped ? klass->theme->label : klass->label;
}
