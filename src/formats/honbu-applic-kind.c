/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-applic-kind.h"

#include <glib/gi18n.h>

#include "formats/honbu-crosswalk.h"
#include "model/honbu-error.h"
#include "model/honbu-id.h"

#define PREFIX "applic"

typedef struct
{
  const HonbuClass *kind;
  const HonbuClass *top;
  HonbuRecordFunc func;
  gpointer user_data;
} Walk;

/* The highest class above @klass, or itself, that travels as @kind. */
static const HonbuClass *
find_top (const HonbuClass *klass, const HonbuClass *kind)
{
  const HonbuClass *top = NULL;

  if (honbu_applic_get_kind (klass) != kind)
    return NULL;
  for (; klass != NULL; klass = klass->parent)
    top = honbu_applic_get_kind (klass) == kind ? klass : top;
  return top;
}

static gboolean
walk_cb (const HonbuRecord *record, gpointer user_data)
{
  const Walk *walk = user_data;
  const HonbuClass *top = find_top (record->klass, walk->kind);

  return top == NULL || top->name != walk->top->name || walk->func (record, walk->user_data);
}

static void
judged_cb (const xmlNode *element, const char *problem, gpointer user_data)
{
  GError **first = user_data;

  /* A position is no part of APPLIC, and cannot make a message wrong. */
  if (problem != NULL && *first == NULL && !g_str_equal ((const char *) element->name, "position"))
    g_set_error (first, HONBU_ERROR, HONBU_ERROR_INVALID,
                 _("Line %ld of the message: %s"), xmlGetLineNo (element), problem);
}

/* Only an office's class knows which of its own values are personal, so none of them travels. */
static HonbuRecord *
project (const HonbuRecord *record, const HonbuClass *kind)
{
  HonbuRecord *view = honbu_record_copy (record);

  view->klass = kind;
  for (guint i = view->values->len; record->klass != kind && i-- > 0;)
    if (honbu_class_find_field (kind, g_array_index (view->values, HonbuValue, i).name) == NULL)
      g_array_remove_index (view->values, i);
  return view;
}

/* A damage's name is no secret, but the item that takes it may also name a person. */
static void
move_to_summary (HonbuRecord *view)
{
  const HonbuField *summary = honbu_class_find_field (view->klass,
                                                      view->klass->roles[HONBU_ROLE_SUMMARY]);

  for (guint i = 0; summary != NULL && i < view->klass->fields->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (view->klass->fields, i);
      const char *text = field->personal ? honbu_record_get (view, field->name) : NULL;
      g_autofree char *joined = text != NULL ? g_strjoin (
                                    "\n", text, honbu_record_get (view, summary->name), NULL)
                                             : NULL;

      if (joined != NULL)
        honbu_record_set (view, summary->name, joined, NULL);
    }
}

GPtrArray *
honbu_applic_list_kinds (void)
{
  const GPtrArray *classes = honbu_dictionary_get_classes ();
  GPtrArray *kinds = g_ptr_array_new ();

  for (guint i = 0; i < classes->len; i++)
    if (((const HonbuClass *) classes->pdata[i])->kind != NULL)
      g_ptr_array_add (kinds, classes->pdata[i]);
  return kinds;
}

const HonbuClass *
honbu_applic_get_kind (const HonbuClass *klass)
{
  const HonbuClass *kind = klass;

  while (kind->kind == NULL && kind->parent != NULL)
    kind = kind->parent;
  if (kind->kind == NULL)
    kind = honbu_crosswalk_find_target (klass, PREFIX);

  /* Whoever received it could not tell that it is personal. */
  return kind != NULL && klass->personal && !kind->personal ? NULL : kind;
}

gboolean
honbu_applic_is_message (const xmlNode *element, const HonbuClass *kind, const char *suffix)
{
  const char *name = element != NULL ? (const char *) element->name : "";

  return g_str_has_prefix (name, kind->tags[0])
         && g_str_equal (name + strlen (kind->tags[0]), suffix);
}

GArray *
honbu_applic_read (const xmlNode *message,
                   const HonbuClass *kind,
                   gboolean training,
                   gboolean strict,
                   GError **error)
{
  GError *problem = NULL;
  g_autoptr (GArray) items = honbu_standard_read_element (
      honbu_standard_find (PREFIX), message, training, strict ? judged_cb : NULL, &problem);

  if (problem != NULL)
    {
      g_propagate_error (error, problem);
      return NULL;
    }

  for (guint i = 0; i < items->len; i++)
    {
      const HonbuStandardItem *item = &g_array_index (items, HonbuStandardItem, i);
      const HonbuClass *klass = item->record->klass;

      if (!honbu_class_is_a (klass, kind) || honbu_applic_get_kind (klass) != kind)
        return honbu_fail_null (error, HONBU_ERROR_INVALID,
                                _("A message about %s cannot hold a record of %s"), kind->name,
                                   klass->name);
      if (item->drill && !training)
        return honbu_fail_null (
            error, HONBU_ERROR_INVALID,
            _("The message holds drill records, which never mix with real ones"));
      item->record->reported = MIN (item->record->reported, honbu_time_now ());
    }
  return g_steal_pointer (&items);
}

char *
honbu_applic_derive_id (const char *id, gboolean training)
{
  return honbu_id_derive (PREFIX, training, id);
}

HonbuRecord *
honbu_applic_view (const HonbuRecord *record, gboolean personal)
{
  const HonbuClass *kind = honbu_applic_get_kind (record->klass);

  if (kind == NULL || (kind->personal && !personal))
    return NULL;

  g_autoptr (HonbuRecord) shown = honbu_record_copy (record);
  gboolean crossing = !honbu_class_is_a (record->klass, kind);

  if (!personal || (crossing && !kind->personal))
    honbu_record_drop_personal_values (shown);

  HonbuRecord *view = crossing ? honbu_crosswalk_convert (shown, kind, NULL, NULL)
                               : project (shown, kind);

  if (!personal)
    {
      move_to_summary (view);
      honbu_record_drop_personal_values (view);
    }

  /* One id is never that of two classes. An export derives it in the same way. */
  if (record->klass != kind)
    {
      g_free (view->id);
      view->id = honbu_applic_derive_id (record->id, record->training);
    }

  view->deleted = FALSE;
  g_array_set_size (view->attachments, 0);
  return view;
}

gboolean
honbu_applic_each_record (HonbuStore *store,
                          const HonbuClass *kind,
                          gboolean training,
                          HonbuScope scope,
                          HonbuRecordFunc func,
                          gpointer user_data,
                          GError **error)
{
  const GPtrArray *classes = honbu_dictionary_get_classes ();

  for (guint i = 0; i < classes->len; i++)
    {
      Walk walk = { kind, g_ptr_array_index (classes, i), func, user_data };
      HonbuFilter filter = { .training = training, .scope = scope, .klass = walk.top };

      if (find_top (walk.top, kind) == walk.top
          && !honbu_store_each_record (store, &filter, walk_cb, &walk, error))
        return FALSE;
    }
  return TRUE;
}
