/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/sync/honbu-editing.h"

#include "model/honbu-text.h"
#include "sync/honbu-protocols.h"

#define RENEW_SECONDS 2

struct HonbuEditing
{
  HonbuSources *sources;
  HonbuRecord *record;
  HonbuHolderFunc told;
  gpointer user_data;
  guint timer;

  HonbuEditLock *remote; /* NULL until a source is online */
  char *remote_holder;
  char *local_holder;
};

static void
tell (const HonbuEditing *self)
{
  self->told (self->local_holder != NULL ? self->local_holder : self->remote_holder,
              self->user_data);
}

static void
remote_holder_cb (const char *holder, gpointer data)
{
  HonbuEditing *self = data;

  honbu_text_replace (&self->remote_holder, holder);
  tell (self);
}

static gboolean
renew_cb (gpointer data)
{
  HonbuEditing *self = data;
  HonbuSyncer *syncer = honbu_sources_get_foremost (self->sources);
  const HonbuLink *link = honbu_syncer_get_link (syncer);
  const HonbuHub *hub = honbu_sources_get_hub (self->sources);
  g_autofree char *holder = hub != NULL ? honbu_hub_lock (hub, self->record) : NULL;

  if (self->remote == NULL && honbu_syncer_get_state (syncer) == HONBU_SYNC_STATE_ONLINE
      && !link->receive_only && honbu_protocol_get_info (link->protocol)->platform)
    self->remote = honbu_edit_lock_take (link, self->record, remote_holder_cb, self);

  if (g_strcmp0 (holder, self->local_holder) != 0)
    {
      honbu_text_replace (&self->local_holder, holder);
      tell (self);
    }
  return G_SOURCE_CONTINUE;
}

HonbuEditing *
honbu_editing_begin (HonbuSources *sources,
                     const HonbuRecord *record,
                     HonbuHolderFunc told,
                     gpointer user_data)
{
  HonbuEditing *self = g_new (HonbuEditing, 1);

  *self = (HonbuEditing){ g_object_ref (sources), honbu_record_copy (record), told, user_data,
                          g_timeout_add_seconds (RENEW_SECONDS, renew_cb, self) };
  renew_cb (self);
  return self;
}

void
honbu_editing_end (HonbuEditing *self)
{
  const HonbuHub *hub = honbu_sources_get_hub (self->sources);

  if (hub != NULL)
    honbu_hub_unlock (hub, self->record);

  g_source_remove (self->timer);
  g_clear_pointer (&self->remote, honbu_edit_lock_release);
  g_object_unref (self->sources);
  honbu_record_free (self->record);
  g_free (self->remote_holder);
  g_free (self->local_holder);
  g_free (self);
}
