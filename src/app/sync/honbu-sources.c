/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/sync/honbu-sources.h"

#include "model/honbu-text.h"
#include "protocol/honbu-certificate.h"
#include "sync/honbu-protocols.h"

struct _HonbuSources
{
  GObject parent_instance;

  HonbuWorkspace *workspace;
  gboolean training;
  gboolean stopped;
  HonbuSyncer *idle; /* counts what is unsent while there is no source */
  GPtrArray *syncers;

  char *listen;
  HonbuHub *hub;
  char *fingerprint;
  char *hub_problem;
};

G_DEFINE_FINAL_TYPE (HonbuSources, honbu_sources, G_TYPE_OBJECT)

static guint changed_signal;

static void
announce (HonbuSources *self)
{
  g_signal_emit (self, changed_signal, 0);
}

static HonbuSyncer *
new_syncer (HonbuSources *self)
{
  HonbuSyncer *syncer = honbu_syncer_new (self->workspace, self->training);

  g_signal_connect_object (syncer, "changed", G_CALLBACK (announce), self, G_CONNECT_SWAPPED);
  return syncer;
}

/* A service takes one theme at most, so a hub that is down says more than one that is up. */
static guint
rank (HonbuSyncer *syncer)
{
  const HonbuLink *link = honbu_syncer_get_link (syncer);

  if (link->receive_only)
    return 0;
  return (honbu_protocol_is_service (link->protocol) ? 1 : 3)
         + (honbu_syncer_get_state (syncer) == HONBU_SYNC_STATE_ONLINE ? 1 : 0);
}

static void
serve (HonbuSources *self, const char *listen)
{
  g_autoptr (GError) error = NULL;

  if (self->hub != NULL && g_strcmp0 (listen, self->listen) == 0)
    return;

  g_clear_pointer (&self->hub, honbu_hub_stop);
  g_clear_pointer (&self->fingerprint, g_free);
  honbu_text_replace (&self->listen, listen);

  g_autoptr (GTlsCertificate) certificate =
      listen != NULL
          ? honbu_certificate_get_own (honbu_workspace_get_reader (self->workspace), &error)
          : NULL;

  if (certificate != NULL)
    {
      self->fingerprint = honbu_certificate_get_fingerprint (certificate);
      self->hub = honbu_hub_start (self->workspace, &(HonbuHubOptions){ listen, certificate },
                                   &error);
    }
  honbu_text_replace (&self->hub_problem, error != NULL ? error->message : NULL);
}

static gboolean
load_job (HonbuStore *store, gpointer slot, GCancellable *cancellable, GError **error)
{
  *(HonbuLinks **) slot = honbu_links_load (store);
  return TRUE;
}

static void
loaded_cb (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (HonbuSources) self = user_data;
  g_autoptr (HonbuLinks) links = *(HonbuLinks **) honbu_workspace_get_job_data (result);

  if (honbu_workspace_run_finish (self->workspace, result, NULL) && !self->stopped)
    honbu_sources_use (self, links);
}

static void
honbu_sources_finalize (GObject *object)
{
  HonbuSources *self = HONBU_SOURCES (object);

  g_ptr_array_unref (self->syncers);
  g_clear_object (&self->idle);
  g_clear_object (&self->workspace);
  G_OBJECT_CLASS (honbu_sources_parent_class)->finalize (object);
}

static void
honbu_sources_class_init (HonbuSourcesClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_sources_finalize;
  changed_signal = g_signal_new ("changed", HONBU_TYPE_SOURCES, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
honbu_sources_init (HonbuSources *self)
{
  self->syncers = g_ptr_array_new_with_free_func (g_object_unref);
}

HonbuSources *
honbu_sources_new (HonbuWorkspace *workspace, gboolean training)
{
  HonbuSources *self = g_object_new (HONBU_TYPE_SOURCES, NULL);

  self->workspace = g_object_ref (workspace);
  self->training = training;
  self->idle = new_syncer (self);
  return self;
}

void
honbu_sources_load (HonbuSources *self)
{
  honbu_workspace_run_async (self->workspace, load_job, g_new0 (HonbuLinks *, 1), g_free, NULL,
                             loaded_cb, g_object_ref (self));
}

void
honbu_sources_use (HonbuSources *self, const HonbuLinks *links)
{
  g_autoptr (GPtrArray) previous = g_steal_pointer (&self->syncers);

  self->stopped = links == NULL;
  self->syncers = g_ptr_array_new_with_free_func (g_object_unref);
  for (guint i = 0; i < previous->len; i++)
    honbu_syncer_set_link (g_ptr_array_index (previous, i), NULL);

  for (guint i = 0; links != NULL && i < links->links->len; i++)
    {
      HonbuSyncer *syncer = new_syncer (self);

      honbu_syncer_set_link (syncer, g_ptr_array_index (links->links, i));
      g_ptr_array_add (self->syncers, syncer);
    }

  serve (self, links != NULL ? links->listen : NULL);
  announce (self);
}

HonbuLinks *
honbu_sources_dup_links (HonbuSources *self, const char *except)
{
  HonbuLinks *links = honbu_links_new ();

  links->listen = g_strdup (self->listen);
  for (guint i = 0; i < self->syncers->len; i++)
    {
      const HonbuLink *link = honbu_syncer_get_link (g_ptr_array_index (self->syncers, i));

      if (g_strcmp0 (link->url, except) != 0)
        g_ptr_array_add (links->links, honbu_link_copy (link));
    }
  return links;
}

const GPtrArray *
honbu_sources_get_syncers (HonbuSources *self)
{
  return self->syncers;
}

HonbuSyncer *
honbu_sources_get_foremost (HonbuSources *self)
{
  HonbuSyncer *best = self->idle;

  for (guint i = 0; i < self->syncers->len; i++)
    if (i == 0 || rank (self->syncers->pdata[i]) > rank (best))
      best = self->syncers->pdata[i];
  return best;
}

const HonbuLink *
honbu_sources_get_place_link (HonbuSources *self)
{
  for (guint i = 0; i < self->syncers->len; i++)
    {
      HonbuSyncer *syncer = g_ptr_array_index (self->syncers, i);
      const HonbuLink *link = honbu_syncer_get_link (syncer);

      if (honbu_syncer_get_state (syncer) == HONBU_SYNC_STATE_ONLINE && !link->receive_only
          && honbu_protocol_get_info (link->protocol)->platform)
        return link;
    }
  return NULL;
}

const HonbuHub *
honbu_sources_get_hub (HonbuSources *self)
{
  return self->hub;
}

const char *
honbu_sources_get_fingerprint (HonbuSources *self)
{
  return self->fingerprint;
}

const char *
honbu_sources_get_hub_problem (HonbuSources *self)
{
  return self->hub_problem;
}
