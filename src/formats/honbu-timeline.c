/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-timeline.h"

#include "model/honbu-text.h"
#include "store/honbu-records.h"

/* The time stands in the version's source, so that every workspace it reaches knows it for dated.
 */
static char *
word_source (const char *file_name, HonbuTime as_of)
{
  g_autofree char *time = honbu_time_to_display (as_of);

  return g_strdup_printf ("%s (%s)", file_name, time);
}

static gboolean
save_next (HonbuStore *store, const HonbuRecord *version, GError **error)
{
  g_autoptr (HonbuRecord) current = NULL;
  g_autoptr (HonbuRecord) next = honbu_record_copy (version);

  if (!honbu_store_find (store, version->id, &current, error))
    return FALSE;
  if (current == NULL)
    return honbu_store_save (store, version, error);

  honbu_text_replace (&next->change, current->change);
  next->klass = current->klass;
  next->local = FALSE;
  next->origin = NULL;
  return honbu_store_save (store, next, error);
}

void
honbu_timeline_stamp (HonbuRecord *record, const char *file_name, HonbuTime as_of)
{
  gboolean dated = as_of > 0 && as_of <= honbu_time_now ();
  g_autofree char *source = dated ? word_source (file_name, as_of) : g_strdup (file_name);

  honbu_record_stamp (record, HONBU_CHANNEL_IMPORT, source);
  if (dated)
    record->reported = as_of;
}

gboolean
honbu_timeline_is_dated (const HonbuRecord *version)
{
  g_autofree char *ending = word_source ("", version->reported);

  return version->channel == HONBU_CHANNEL_IMPORT && version->source != NULL
         && g_str_has_suffix (version->source, ending);
}

gboolean
honbu_timeline_is_undone (const HonbuRecord *version)
{
  return version->channel == HONBU_CHANNEL_IMPORT && version->deleted && version->source == NULL;
}

GPtrArray *
honbu_timeline_list (const GPtrArray *history)
{
  GPtrArray *timeline = g_ptr_array_new ();

  for (guint i = 0; i < history->len; i++)
    {
      HonbuRecord *version = history->pdata[i];

      if (version->set_aside)
        continue;
      while (timeline->len > 0
             && ((HonbuRecord *) timeline->pdata[timeline->len - 1])->reported >= version->reported)
        g_ptr_array_set_size (timeline, (int) timeline->len - 1);
      g_ptr_array_add (timeline, version);
    }
  return timeline;
}

const HonbuRecord *
honbu_timeline_find (const GPtrArray *timeline, HonbuTime time)
{
  for (guint i = timeline->len; i-- > 0;)
    if (((const HonbuRecord *) timeline->pdata[i])->reported <= time)
      return timeline->pdata[i];
  return NULL;
}

gboolean
honbu_timeline_insert (HonbuStore *store,
                       const GPtrArray *timeline,
                       const HonbuRecord *version,
                       GError **error)
{
  gboolean saved = save_next (store, version, error);

  for (guint i = 0; saved && i < timeline->len; i++)
    if (((const HonbuRecord *) timeline->pdata[i])->reported > version->reported)
      saved = save_next (store, timeline->pdata[i], error);
  return saved;
}

gboolean
honbu_timeline_retell (HonbuStore *store, const GPtrArray *versions, GError **error)
{
  for (guint i = 0; i < versions->len; i++)
    if (!save_next (store, versions->pdata[i], error))
      return FALSE;
  return TRUE;
}
