/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-draft.h"

#include <glib/gstdio.h>

#include "model/honbu-file.h"
#include "model/honbu-id.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"
#include "store/honbu-changes.h"
#include "store/honbu-records.h"

#define MAX_BYTES ((gsize) 64 * 1024 * 1024)

static char *
get_path (HonbuStore *store, gboolean training)
{
  g_autofree char *workspace = honbu_store_get_setting (store, HONBU_SETTING_ID);
  g_autofree char *name = honbu_id_derive ("draft", training, workspace != NULL ? workspace : "");

  return g_build_filename (g_get_user_state_dir (), "honbu", "drafts", name, NULL);
}

static void
put_text (GVariantDict *dict, const char *key, const char *text_or_null)
{
  if (text_or_null != NULL)
    g_variant_dict_insert (dict, key, "s", text_or_null);
}

static const char *
get_text (GVariant *dict, const char *key)
{
  const char *text = NULL;

  g_variant_lookup (dict, key, "&s", &text);
  return text;
}

static void
put_record (GVariantDict *dict, const HonbuRecord *record)
{
  g_autoptr (GVariantBuilder) values = g_variant_builder_new (G_VARIANT_TYPE ("a{ss}"));
  g_autoptr (GVariantBuilder) attachments = g_variant_builder_new (G_VARIANT_TYPE ("a(ssu)"));

  for (guint i = 0; i < record->values->len; i++)
    g_variant_builder_add (values, "{ss}", g_array_index (record->values, HonbuValue, i).name,
                           g_array_index (record->values, HonbuValue, i).text);

  for (guint i = 0; i < record->attachments->len; i++)
    {
      const HonbuAttachment *attachment = &g_array_index (record->attachments, HonbuAttachment, i);

      g_variant_builder_add (attachments, "(ssu)", attachment->hash, attachment->name,
                             attachment->page);
    }

  put_text (dict, "class", record->klass->name);
  put_text (dict, "id", record->id);
  put_text (dict, "base", record->change);
  put_text (dict, "channel", honbu_channel_to_name (record->channel));
  put_text (dict, "source", record->source);
  put_text (dict, "disaster", record->disaster);
  g_variant_dict_insert (dict, "values", "a{ss}", values);
  g_variant_dict_insert (dict, "attachments", "a(ssu)", attachments);
}

static HonbuRecord *
get_new_record (GVariant *dict, gboolean training)
{
  HonbuRecord *record = honbu_record_new (honbu_dictionary_resolve (get_text (dict, "class")),
                                          training);
  g_autoptr (GVariantIter) values = NULL;
  g_autoptr (GVariantIter) attachments = NULL;
  const char *key = NULL;
  const char *text = NULL;
  guint page = 0;

  honbu_text_replace (&record->id, get_text (dict, "id"));
  honbu_record_stamp (record, honbu_channel_from_name (get_text (dict, "channel")),
                      get_text (dict, "source"));
  record->disaster = g_strdup (get_text (dict, "disaster"));

  g_variant_lookup (dict, "values", "a{ss}", &values);
  g_variant_lookup (dict, "attachments", "a(ssu)", &attachments);
  while (values != NULL && g_variant_iter_next (values, "{&s&s}", &key, &text))
    honbu_record_set_or_keep (record, key, text);
  while (attachments != NULL && g_variant_iter_next (attachments, "(&s&su)", &key, &text, &page))
    honbu_record_attach (record, key, text, page);
  return record;
}

static HonbuRecord *
get_record (GVariant *dict, HonbuStore *store, gboolean training)
{
  g_autoptr (HonbuRecord) stored = NULL;

  if (get_text (dict, "class") == NULL || !honbu_id_is_valid (get_text (dict, "id")))
    return NULL;
  if (get_text (dict, "base") != NULL)
    return honbu_store_find_change (store, get_text (dict, "base"), &stored, NULL)
               ? g_steal_pointer (&stored)
               : NULL;
  return honbu_store_find (store, get_text (dict, "id"), &stored, NULL) && stored == NULL
             ? get_new_record (dict, training)
             : NULL;
}

static void
add_text_cb (gpointer path, gpointer text, gpointer builder)
{
  g_variant_builder_add (builder, "{ss}", path, text);
}

/* NULL if @to has no place for it. A path with a colon is no class's field, and holds for all. */
static const char *
translate_path (const char *path, const HonbuClass *from, const HonbuClass *to)
{
  static const HonbuRole roles[] = { HONBU_ROLE_TITLE, HONBU_ROLE_SUMMARY, HONBU_ROLE_PLACE };
  const HonbuField *field = honbu_class_find_field (from, path);
  const HonbuField *namesake = honbu_class_find_field (to, path);

  if (from == to || field == NULL || namesake == field
      || (namesake != NULL && namesake->type == field->type && field->type == HONBU_FIELD_TEXT))
    return path;

  for (gsize i = 0; i < G_N_ELEMENTS (roles); i++)
    if (g_strcmp0 (from->roles[roles[i]], path) == 0 && to->roles[roles[i]] != NULL
        && honbu_class_find_field (to, to->roles[roles[i]])->type == HONBU_FIELD_TEXT)
      return to->roles[roles[i]];
  return NULL;
}

void
honbu_draft_rebase (HonbuDraft *self, const HonbuRecord *record)
{
  g_autoptr (HonbuRecord) previous = self->record;
  g_autoptr (GHashTable) texts = self->texts;
  GHashTableIter iter;
  gpointer path = NULL;
  gpointer text = NULL;

  self->record = honbu_record_copy (record);
  self->texts = g_hash_table_new_similar (texts);
  for (guint i = 0; i < previous->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (previous->values, HonbuValue, i);

      if (g_str_has_prefix (value->name, HONBU_EXTRA_PREFIX))
        honbu_record_put (self->record, value->name, value->text);
    }

  g_hash_table_iter_init (&iter, texts);
  while (g_hash_table_iter_next (&iter, &path, &text))
    {
      const char *target = translate_path (path, previous->klass, record->klass);

      if (target != NULL && !g_hash_table_contains (self->texts, target)
          && (target == path || !g_hash_table_contains (texts, target)))
        g_hash_table_insert (self->texts, g_strdup (target), g_strdup (text));
      else
        honbu_record_set_or_keep (self->record, path, text);
    }

  if (!honbu_geometry_equal (previous->geometry, record->geometry))
    {
      g_clear_pointer (&self->geometry, honbu_geometry_unref);
      self->geometry = honbu_geometry_ref (record->geometry);
    }
}

HonbuDraft *
honbu_draft_new (const HonbuRecord *record)
{
  HonbuDraft draft = { honbu_record_copy (record),
                       g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free), NULL,
                       .files = g_ptr_array_new_with_free_func (g_free) };

  return g_memdup2 (&draft, sizeof draft);
}

void
honbu_draft_free (HonbuDraft *self)
{
  honbu_record_free (self->record);
  g_hash_table_unref (self->texts);
  g_clear_pointer (&self->geometry, honbu_geometry_unref);
  g_ptr_array_unref (self->files);
  g_free (self);
}

gboolean
honbu_draft_save (const HonbuDraft *self, HonbuStore *store, GError **error)
{
  g_autoptr (GVariantDict) dict = g_variant_dict_new (NULL);
  g_autoptr (GVariantBuilder) texts = g_variant_builder_new (G_VARIANT_TYPE ("a{ss}"));
  g_autofree char *wkt = self->geometry != NULL ? honbu_geometry_to_wkt (self->geometry) : NULL;
  g_autofree char *path = get_path (store, self->record->training);
  g_autofree char *folder = g_path_get_dirname (path);

  put_record (dict, self->record);
  put_text (dict, "shape", wkt);
  g_hash_table_foreach (self->texts, add_text_cb, texts);
  g_variant_dict_insert (dict, "texts", "a{ss}", texts);
  g_variant_dict_insert (dict, "precision", "d", self->traced_precision_m);
  put_text (dict, "shape-placement", honbu_placement_to_name (self->placement));
  g_variant_dict_insert (dict, "shape-precision", "d", self->precision_m);
  g_variant_dict_insert_value (
      dict, "files",
      g_variant_new_bytestring_array (
          self->files->len > 0 ? (const char *const *) self->files->pdata : NULL,
          self->files->len));

  g_autoptr (GVariant) whole = g_variant_ref_sink (g_variant_dict_end (dict));

  g_mkdir_with_parents (folder, 0700);
  return g_file_set_contents_full (path, g_variant_get_data (whole),
                                   (gssize) g_variant_get_size (whole),
                                   G_FILE_SET_CONTENTS_CONSISTENT, 0600, error);
}

HonbuDraft *
honbu_draft_load (HonbuStore *store, gboolean training)
{
  g_autofree char *path = get_path (store, training);
  g_autoptr (GBytes) bytes = honbu_file_read (path, MAX_BYTES, NULL);
  g_autoptr (GVariant) dict = bytes != NULL ? g_variant_ref_sink (
                                  g_variant_new_from_bytes (G_VARIANT_TYPE_VARDICT, bytes, FALSE))
                                            : NULL;
  g_autoptr (HonbuRecord) record = dict != NULL ? get_record (dict, store, training) : NULL;

  if (record == NULL)
    return NULL;

  HonbuDraft *self = honbu_draft_new (record);
  g_autoptr (GVariantIter) texts = NULL;
  g_autofree const char **files = NULL;
  char *key = NULL;
  char *text = NULL;

  g_variant_lookup (dict, "precision", "d", &self->traced_precision_m);
  self->placement = honbu_placement_from_name (get_text (dict, "shape-placement"));
  g_variant_lookup (dict, "shape-precision", "d", &self->precision_m);
  g_variant_lookup (dict, "texts", "a{ss}", &texts);
  g_variant_lookup (dict, "files", "^a&ay", &files);
  while (texts != NULL && g_variant_iter_next (texts, "{ss}", &key, &text))
    g_hash_table_insert (self->texts, key, text);
  for (guint i = 0; files != NULL && files[i] != NULL; i++)
    g_ptr_array_add (self->files, g_strdup (files[i]));
  if (get_text (dict, "shape") != NULL)
    self->geometry = honbu_geometry_from_wkt (get_text (dict, "shape"), NULL);
  return self;
}

void
honbu_draft_discard (HonbuStore *store, gboolean training)
{
  g_autofree char *path = get_path (store, training);

  g_unlink (path);
}
