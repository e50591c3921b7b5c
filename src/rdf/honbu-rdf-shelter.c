/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "rdf/honbu-rdf-shelter.h"

#include <string.h>

#include "model/honbu-merge.h"
#include "rdf/honbu-rdf-pilot.h"
#include "store/honbu-records.h"

#define SPACE "EvacuationSpace"
#define CENTER "EvacuationCenter"

/* The versions that it has shown, the oldest first, ending with @shelter. */
static GPtrArray *
get_past (HonbuStore *store, const HonbuRecord *shelter)
{
  g_autoptr (GPtrArray) history = shelter->parent != NULL
                                      ? honbu_store_get_history (store, shelter->id, NULL)
                                      : NULL;
  GPtrArray *past = honbu_record_array_new ();

  for (guint i = 0; history != NULL && i < history->len; i++)
    {
      const HonbuRecord *version = g_ptr_array_index (history, i);

      if (g_strcmp0 (version->change, shelter->change) == 0)
        break;
      if (!version->set_aside)
        g_ptr_array_add (past, honbu_record_copy (version));
    }
  g_ptr_array_add (past, honbu_record_copy (shelter));
  return past;
}

static gboolean
has_any (const char *text, const char *const *words)
{
  while (*words != NULL && strstr (text, *words) == NULL)
    words++;
  return *words != NULL;
}

/* NULL if @text speaks of both, or of neither. */
static const char *
read_sign (const char *text_or_null)
{
  static const char *const spaces[] = { "避難場所",  "避難地",           "hinanbas",
                                        "emergency", "evacuation_space", NULL };
  static const char *const centers[] = { "避難所", "hinanj", "hinanz", "gsi_evacuation", NULL };
  g_autofree char *text = g_ascii_strdown (text_or_null != NULL ? text_or_null : "", -1);
  gboolean is_space = has_any (text, spaces);

  if (is_space == has_any (text, centers))
    return NULL;
  return is_space ? SPACE : CENTER;
}

static gboolean
lists_hazards (const HonbuRecord *shelter)
{
  for (guint i = 0; i < shelter->values->len; i++)
    if (g_str_has_prefix (g_array_index (shelter->values, HonbuValue, i).name, "suits."))
      return TRUE;
  return FALSE;
}

const char *
honbu_shelter_choose_class (HonbuStore *store, const HonbuRecord *shelter)
{
  const char *label = honbu_record_get (shelter, HONBU_SHELTER_KIND_FIELD);

  for (const HonbuPilotClass *kind = honbu_pilot_get_shelter_kinds (); kind->name != NULL; kind++)
    if (g_strcmp0 (kind->label, label) == 0)
      return kind->name;

  g_autoptr (GPtrArray) past = get_past (store, shelter);
  const HonbuRecord *first = g_ptr_array_index (past, 0);
  const char *const signs[] = { label, honbu_record_get (shelter, HONBU_EXTRA_PREFIX "種別"),
                                first->source, honbu_record_get (shelter, "name") };

  for (gsize i = 0; i < G_N_ELEMENTS (signs); i++)
    {
      const char *name = read_sign (signs[i]);

      if (name != NULL)
        return name;
    }
  /* A 避難場所 is designated hazard by hazard. So are some 避難所, which come with a status. */
  return lists_hazards (first) && honbu_record_get (first, "status") == NULL ? SPACE : CENTER;
}

/* The pilot has no word for closed: it calls only those that are open. */
static const char *
word_status (const HonbuRecord *shelter)
{
  const char *status = honbu_record_get (shelter, "status");
  const char *evacuees = honbu_record_get (shelter, "evacuees");

  if (g_strcmp0 (status, "open") == 0)
    return evacuees != NULL && !g_str_equal (evacuees, "0") ? "受入可能(避難者有)" : "受入可能";
  return g_strcmp0 (status, "full") == 0 ? "受入困難" : NULL;
}

/* Whether the status of @version came with a call. @before is NULL for the first. */
static gboolean
was_called (const HonbuRecord *version, const HonbuRecord *before)
{
  const char *words = honbu_record_get (version, HONBU_SHELTER_CALL_FIELD);

  if (words == NULL
      || (before != NULL && honbu_merge_part_equal (version, before, HONBU_SHELTER_CALLED_FIELD)
          && honbu_merge_part_equal (version, before, HONBU_SHELTER_CALL_FIELD)))
    return FALSE;

  g_autoptr (HonbuRecord) called = honbu_record_new (version->klass, version->training);

  honbu_record_set_or_keep (called, "status", words);
  return honbu_merge_part_equal (version, called, "status");
}

const char *
honbu_shelter_get_call (HonbuStore *store, const HonbuRecord *shelter, HonbuTime *since)
{
  const char *called = honbu_record_get (shelter, HONBU_SHELTER_CALL_FIELD);

  if (called == NULL && word_status (shelter) == NULL)
    return NULL;

  g_autoptr (GPtrArray) past = get_past (store, shelter);

  for (guint i = past->len; i-- > 0;)
    {
      const HonbuRecord *version = g_ptr_array_index (past, i);
      const HonbuRecord *before = i > 0 ? g_ptr_array_index (past, i - 1) : NULL;

      *since = version->reported;
      if (was_called (version, before))
        {
          HonbuTime time = honbu_time_parse (honbu_record_get (version, HONBU_SHELTER_CALLED_FIELD),
                                             HONBU_TIME_NONE);

          *since = time != HONBU_TIME_NONE ? time : *since;
          return called;
        }
      if (before != NULL
          && (g_strcmp0 (word_status (version), word_status (before)) != 0
              || !honbu_merge_part_equal (version, before, "status")))
        break;
    }
  return word_status (shelter);
}
