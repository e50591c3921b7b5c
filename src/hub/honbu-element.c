/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "hub/honbu-element-private.h"
#include "model/honbu-describe.h"
#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "protocol/honbu-feature-info.h"
#include "store/honbu-changes.h"
#include "store/honbu-outbox.h"
#include "store/honbu-records.h"

static HonbuRecord *
start_addition (const HonbuElement *element, GError **error)
{
  g_autofree char *name = honbu_xml_get_text (
      honbu_xml_find (element->feature, "featureIdentifier"), "className");
  const HonbuClass *klass = honbu_feature_find_class (name, error);

  if (klass == NULL)
    return NULL;
  if (klass->abstract)
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("%s is abstract. Use one of the classes that inherit from it"),
                               klass->name);
  return honbu_record_new (klass, element->training);
}

static HonbuRecord *
fail_stale (const HonbuRecord *current, GError **error)
{
  return honbu_fail_null (
      error, HONBU_ERROR_STALE,
      _("The record has changed since this edit was made. It is now at version %u"),
         current->version);
}

/* These return the record's current version, if that is the one that the sender saw. */
static HonbuRecord *
start_locked_edit (const HonbuElement *element, GError **error)
{
  HonbuCall *call = element->call;
  g_autofree char *named = honbu_xml_get_text (
      honbu_xml_find (element->feature, "featureIdentifier"), "instanceId");
  g_autofree char *id = NULL;
  g_autofree char *change = NULL;

  if (!honbu_sessions_find_lock (call->sessions, &call->caller, element->lock_id, &id, &change,
                                 error))
    return NULL;
  if (named != NULL && !g_str_equal (named, id))
    return honbu_fail_null (error, HONBU_ERROR_LOCKED, _("The lock is on another record"));

  g_autoptr (HonbuRecord) record = honbu_store_get (call->store, id, error);

  return record == NULL || g_str_equal (record->change, change) ? g_steal_pointer (&record)
                                                                : fail_stale (record, error);
}

static HonbuRecord *
start_unlocked_edit (const HonbuElement *element, GError **error)
{
  HonbuCall *call = element->call;
  g_autofree char *id = honbu_xml_get_text (honbu_xml_find (element->feature, "featureIdentifier"),
                                            "instanceId");
  gint64 base = 0;

  if (!honbu_xml_get_integer (element->node, "baseVersion", 1, G_MAXINT, &base, error))
    return NULL;
  if (id == NULL || base == 0)
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("An edit needs a <lockId>, or an <instanceId> and a <baseVersion>"));
  if (!honbu_sessions_check_unlocked (call->sessions, &call->caller, id, error))
    return NULL;

  g_autoptr (HonbuRecord) record = honbu_store_get (call->store, id, error);

  return record == NULL || record->version == base ? g_steal_pointer (&record)
                                                   : fail_stale (record, error);
}

static gboolean
check_may_write (const HonbuCall *call, const HonbuRecord *record, GError **error)
{
  return call->personal || !record->klass->personal
         || honbu_fail (error, HONBU_ERROR_DENIED, _("This user may not handle personal data"));
}

/* Someone who is not shown personal values must neither erase them nor learn whether a guess was
 * right, so what is there stays. */
static void
restore_personal_values (HonbuRecord *record, const HonbuRecord *base)
{
  for (guint i = 0; i < base->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (base->values, HonbuValue, i);

      if (honbu_record_is_personal (base, value->name))
        honbu_record_put (record, value->name, value->text);
    }
}

/* A clerk who is not shown personal values may still report one, and correct it, but must not
 * replace someone else's unseen. */
static gboolean
check_replaces_nothing_unseen (const HonbuCall *call, const HonbuRecord *edit, GError **error)
{
  g_autoptr (HonbuRecord) current = NULL;

  if (call->personal || !honbu_record_has_personal_data (edit))
    return TRUE;
  if (!honbu_store_find (call->store, edit->id, &current, error))
    return FALSE;

  for (GStrv part = edit->touched; current != NULL && part != NULL && *part != NULL; part++)
    if (honbu_record_is_personal (current, *part) && honbu_record_get (current, *part) != NULL
        && honbu_record_get (edit, *part) != NULL
        && !honbu_store_is_value_from (call->store, current, *part, call->caller.user))
      return honbu_fail (
          error, HONBU_ERROR_INVALID,
          _("%s holds personal data that this user cannot see, and so may not replace"),
             honbu_describe_part_name (current->klass, *part));
  return TRUE;
}

/* From a system that knows only the specification, and sends only what changes. */
static HonbuRecord *
apply_foreign_edit (const HonbuElement *element, const char *change, GError **error)
{
  HonbuCall *call = element->call;
  gboolean adding = g_str_equal (element->type, "add");
  gboolean deleting = g_str_equal (element->type, "delete");
  g_autoptr (HonbuRecord) base = NULL;

  if (adding)
    base = start_addition (element, error);
  else
    base = element->lock_id != NULL ? start_locked_edit (element, error)
                                    : start_unlocked_edit (element, error);

  g_autoptr (HonbuRecord) record = base != NULL && check_may_write (call, base, error)
                                       ? honbu_record_copy (base)
                                       : NULL;

  if (record == NULL || (!deleting && !honbu_feature_apply (element->feature, record, error)))
    return NULL;
  if (!call->personal)
    restore_personal_values (record, base);

  honbu_record_stamp (record, HONBU_CHANNEL_INTERFACE, NULL);
  honbu_text_replace (&record->author, call->caller.user);
  honbu_text_replace (&record->change, change);
  record->deleted = deleting;
  return honbu_store_append_for (call->store, record, adding ? NULL : base, call->caller.user,
                                 error)
             ? g_steal_pointer (&record)
             : NULL;
}

HonbuRecord *
honbu_element_apply_version (HonbuElement *element, HonbuRecord *owned_or_null, GError **error)
{
  HonbuCall *call = element->call;
  g_autoptr (HonbuRecord) record = owned_or_null;

  if (record == NULL || !check_may_write (call, record, error))
    return NULL;

  g_autofree char *holder = honbu_sessions_dup_holder (call->sessions, &call->caller, record->id);

  element->known = honbu_store_has_change (call->store, record->change);
  if (element->known && call->access < HONBU_ACCESS_EDITOR)
    return g_steal_pointer (&record);

  if (!honbu_platform_check_may_edit (call->access, error)
      || !honbu_record_check_size (record, error)
      || (!element->known && !check_replaces_nothing_unseen (call, record, error))
      || (!element->known && g_strcmp0 (holder, call->caller.user) != 0
          && !honbu_sessions_check_unlocked (call->sessions, &call->caller, record->id, error)))
    return NULL;

  record->withheld |= !call->personal && honbu_class_has_personal_fields (record->klass);
  return honbu_store_admit (call->store, &record, 1, HONBU_ARRIVAL_PUSHED, call->caller.user, NULL,
                            error)
             ? g_steal_pointer (&record)
             : NULL;
}

static char *
choose_change_id (const HonbuElement *element)
{
  g_autofree char *operation = honbu_xml_get_text (element->node, "operationId");

  if (operation == NULL)
    return honbu_id_new_ordered ();

  g_autofree char *name = g_strconcat (element->call->caller.user, "\n", operation, NULL);

  return honbu_id_derive ("operation", FALSE, name);
}

HonbuRecord *
honbu_element_apply (HonbuElement *element, GError **error)
{
  /* Another system may send back the <recordInfo> that GetFeature gave it, which says nothing
   * about its edit. */
  if (honbu_xml_find (element->node, "wholeVersion") != NULL)
    return honbu_element_apply_version (element, honbu_feature_read (element->feature, error),
                                        error);

  g_autofree char *change = choose_change_id (element);
  HonbuRecord *record = NULL;

  if (!honbu_store_find_change (element->call->store, change, &record, error))
    return NULL;

  element->known = record != NULL;
  if (element->known || !honbu_platform_check_may_edit (element->call->access, error))
    return record;
  return apply_foreign_edit (element, change, error);
}
