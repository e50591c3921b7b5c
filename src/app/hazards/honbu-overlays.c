/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/hazards/honbu-overlays.h"

#define SAVE_DELAY_MS 250

struct _HonbuOverlays
{
  GObject parent_instance;

  HonbuWorkspace *workspace;
  GPtrArray *rasters;
  GHashTable *troubles;
  gboolean saving; /* or about to */
  gboolean unsaved;
};

G_DEFINE_FINAL_TYPE (HonbuOverlays, honbu_overlays, G_TYPE_OBJECT)

static guint changed_signal;
static guint trouble_signal;
static guint failed_signal;
static guint reveal_signal;

static void save_soon (HonbuOverlays *self);

static void
reload (HonbuOverlays *self)
{
  if (self->saving)
    return;

  g_autoptr (GPtrArray) stored = honbu_rasters_load (honbu_workspace_get_reader (self->workspace));
  g_autofree char *before = honbu_rasters_to_json (self->rasters);
  g_autofree char *after = honbu_rasters_to_json (stored);

  if (g_str_equal (before, after))
    return;

  g_ptr_array_unref (self->rasters);
  self->rasters = g_steal_pointer (&stored);
  g_signal_emit (self, changed_signal, 0);
}

static gboolean
save_job (HonbuStore *store, gpointer rasters, GCancellable *cancellable, GError **error)
{
  return honbu_rasters_save (store, rasters, error);
}

static void
saved_cb (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (HonbuOverlays) self = user_data;
  g_autoptr (GError) error = NULL;

  if (!honbu_workspace_run_finish (self->workspace, result, &error))
    g_signal_emit (self, failed_signal, 0, error->message);

  self->saving = FALSE;
  if (self->unsaved)
    save_soon (self);
  g_application_release (g_application_get_default ());
}

static void
save_cb (gpointer user_data)
{
  HonbuOverlays *self = user_data;

  self->unsaved = FALSE;
  honbu_workspace_run_async (self->workspace, save_job, honbu_rasters_copy (self->rasters),
                             (GDestroyNotify) g_ptr_array_unref, NULL, saved_cb, self);
}

/* One save at a time, so that they land in order and a dragged slider makes few. */
static void
save_soon (HonbuOverlays *self)
{
  self->unsaved = TRUE;
  if (self->saving)
    return;

  self->saving = TRUE;
  g_application_hold (g_application_get_default ());
  g_timeout_add_once (SAVE_DELAY_MS, save_cb, g_object_ref (self));
}

static void
honbu_overlays_finalize (GObject *object)
{
  HonbuOverlays *self = HONBU_OVERLAYS (object);

  g_object_unref (self->workspace);
  g_ptr_array_unref (self->rasters);
  g_hash_table_unref (self->troubles);
  G_OBJECT_CLASS (honbu_overlays_parent_class)->finalize (object);
}

static void
honbu_overlays_class_init (HonbuOverlaysClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_overlays_finalize;
  changed_signal = g_signal_new ("changed", HONBU_TYPE_OVERLAYS, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
  trouble_signal = g_signal_new ("trouble-changed", HONBU_TYPE_OVERLAYS, G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
  failed_signal = g_signal_new ("save-failed", HONBU_TYPE_OVERLAYS, G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
  reveal_signal = g_signal_new ("reveal", HONBU_TYPE_OVERLAYS, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void
honbu_overlays_init (HonbuOverlays *self)
{
  self->troubles = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
}

HonbuOverlays *
honbu_overlays_new (HonbuWorkspace *workspace)
{
  HonbuOverlays *self = g_object_new (HONBU_TYPE_OVERLAYS, NULL);

  self->workspace = g_object_ref (workspace);
  self->rasters = honbu_rasters_load (honbu_workspace_get_reader (workspace));
  g_signal_connect_object (workspace, "changed", G_CALLBACK (reload), self, G_CONNECT_SWAPPED);
  return self;
}

GPtrArray *
honbu_overlays_get_rasters (HonbuOverlays *self)
{
  return self->rasters;
}

void
honbu_overlays_commit (HonbuOverlays *self)
{
  save_soon (self);
  g_signal_emit (self, changed_signal, 0);
}

void
honbu_overlays_reveal (HonbuOverlays *self, const HonbuRaster *raster)
{
  g_signal_emit (self, reveal_signal, 0, &raster->bounds);
}

const char *
honbu_overlays_get_trouble (HonbuOverlays *self, const char *id)
{
  return g_hash_table_lookup (self->troubles, id);
}

void
honbu_overlays_set_trouble (HonbuOverlays *self, const char *id, const char *message_or_null)
{
  if (g_strcmp0 (honbu_overlays_get_trouble (self, id), message_or_null) == 0)
    return;

  g_hash_table_insert (self->troubles, g_strdup (id), g_strdup (message_or_null));
  g_signal_emit (self, trouble_signal, 0);
}
