/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "export/honbu-bridge.h"

#include <errno.h>
#include <glib/gstdio.h>

#include "export/honbu-bridge-target.h"
#include "model/honbu-error.h"
#include "model/honbu-prints.h"
#include "model/honbu-text.h"

/* Gathers a burst of changes into one round. */
#define SETTLE_MS 500

/* Another program may hold a file for a while, and a share may come back. */
#define RETRY_MS 10000

typedef struct
{
  HonbuBridgePlan plan;
  GHashTable *marks; /* a file's path → what its records were when it was written */
  GPtrArray *notes;
  guint n_written;
} Round;

struct _HonbuBridge
{
  GObject parent_instance;

  HonbuWorkspace *workspace;
  HonbuBridgePlan plan;
  GHashTable *marks; /* lent to the round that is running */
  GCancellable *cancellable;
  guint timer;
  gboolean busy;
  gboolean again;

  HonbuTime written;
  char *trouble;
  GPtrArray *notes;
};

G_DEFINE_FINAL_TYPE (HonbuBridge, honbu_bridge, G_TYPE_OBJECT)

static guint changed_signal;

static void schedule (HonbuBridge *self, guint milliseconds);

static GHashTable *
new_marks (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
}

static void
round_free (gpointer data)
{
  Round *round = data;

  g_hash_table_unref (round->marks);
  g_ptr_array_unref (round->notes);
  g_free (round);
}

/* The index alone says which versions a file would hold. */
static gboolean
mark_cb (const HonbuPin *pin, gpointer sum)
{
  *(guint64 *) sum += honbu_print_of (pin->klass->name, (guint64) pin->seq);
  return TRUE;
}

static gboolean
write_if_changed (Round *round, HonbuStore *store, const HonbuExportOrder *order, GError **error)
{
  const guint64 *last = g_hash_table_lookup (round->marks, order->path);
  guint64 mark = 0;
  g_auto (HonbuExportReport) report = { 0 };

  if (!honbu_store_each_pin (store, &order->filter, mark_cb, &mark, error))
    return FALSE;
  if (last != NULL && *last == mark && g_file_test (order->path, G_FILE_TEST_EXISTS))
    return TRUE;
  if (!honbu_bridge_check_target (order, error) || !honbu_export (store, order, &report, error))
    return FALSE;

  g_hash_table_insert (round->marks, g_strdup (order->path), g_memdup2 (&mark, sizeof mark));
  g_ptr_array_extend_and_steal (round->notes, g_steal_pointer (&report.notes));
  round->n_written++;
  return TRUE;
}

/* A file that cannot be replaced holds up none of the others. */
static gboolean
round_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Round *round = data;
  const HonbuBridgePlan *plan = &round->plan;
  gboolean is_geopackage = honbu_bridge_plan_is_geopackage (plan);
  HonbuExportOrder order = { honbu_export_find_format (is_geopackage ? "gpkg" : "csv", NULL),
                             plan->path,
                             plan->filter,
                             plan->in_words,
                             plan->cp932,
                             TRUE,
                             NULL,
                             cancellable };
  gboolean done = TRUE;

  if (is_geopackage)
    return write_if_changed (round, store, &order, error);
  if (g_mkdir (plan->path, 0777) != 0 && errno != EEXIST)
    {
      const char *cause = g_strerror (errno);
      g_autofree char *name = g_filename_display_name (plan->path);

      return honbu_fail (error, HONBU_ERROR_STORAGE, "%s: %s", name, cause);
    }

  for (guint i = 0; i < honbu_theme_count (); i++)
    {
      const HonbuTheme *theme = honbu_theme_get (i);
      g_autofree char *name = g_strconcat (plan->filter.training ? "drill-" : "", theme->name,
                                           ".csv", NULL);
      g_autofree char *path = g_build_filename (plan->path, name, NULL);

      order.path = path;
      order.filter.hidden_themes = ~HONBU_THEME_BIT (theme);
      if (!(plan->filter.hidden_themes & HONBU_THEME_BIT (theme)))
        done = write_if_changed (round, store, &order, done ? error : NULL) && done;
    }
  return done;
}

static void
round_done_cb (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (HonbuBridge) self = user_data;
  const Round *round = honbu_workspace_get_job_data (result);
  g_autoptr (GError) error = NULL;
  gboolean done = honbu_workspace_run_finish (self->workspace, result, &error);

  self->busy = FALSE;
  if (g_cancellable_is_cancelled (self->cancellable))
    return;
  if (self->again || !done)
    schedule (self, done ? SETTLE_MS : RETRY_MS);
  if (done && round->n_written == 0 && self->trouble == NULL)
    return;

  self->written = done ? honbu_time_now () : self->written;
  honbu_text_replace (&self->trouble, done ? NULL : error->message);
  g_ptr_array_unref (self->notes);
  self->notes = g_ptr_array_ref (round->notes);
  g_signal_emit (self, changed_signal, 0);
}

static gboolean
start_round_cb (gpointer user_data)
{
  HonbuBridge *self = user_data;
  Round round = { self->plan, g_hash_table_ref (self->marks),
                  g_ptr_array_new_with_free_func (g_free) };

  self->timer = 0;
  self->busy = TRUE;
  self->again = FALSE;
  honbu_workspace_run_async (self->workspace, round_job, g_memdup2 (&round, sizeof round),
                             round_free, self->cancellable, round_done_cb, g_object_ref (self));
  return G_SOURCE_REMOVE;
}

static void
schedule (HonbuBridge *self, guint milliseconds)
{
  if (self->timer == 0 && !g_cancellable_is_cancelled (self->cancellable))
    self->timer = g_timeout_add (milliseconds, start_round_cb, self);
}

static void
workspace_changed_cb (HonbuBridge *self)
{
  self->again = self->busy;
  if (!self->busy)
    schedule (self, SETTLE_MS);
}

static void
honbu_bridge_finalize (GObject *object)
{
  HonbuBridge *self = HONBU_BRIDGE (object);

  honbu_bridge_stop (self);
  g_object_unref (self->workspace);
  g_object_unref (self->cancellable);
  g_hash_table_unref (self->marks);
  g_ptr_array_unref (self->notes);
  g_free (self->trouble);
  G_OBJECT_CLASS (honbu_bridge_parent_class)->finalize (object);
}

static void
honbu_bridge_class_init (HonbuBridgeClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_bridge_finalize;
  changed_signal = g_signal_new ("changed", HONBU_TYPE_BRIDGE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
honbu_bridge_init (HonbuBridge *self)
{
  self->marks = new_marks ();
  self->cancellable = g_cancellable_new ();
  self->notes = g_ptr_array_new ();
  self->written = HONBU_TIME_NONE;
}

HonbuBridge *
honbu_bridge_new (HonbuWorkspace *workspace, const HonbuBridgePlan *plan)
{
  HonbuBridge *self = g_object_new (HONBU_TYPE_BRIDGE, NULL);

  self->workspace = g_object_ref (workspace);
  self->plan = *plan;
  self->plan.path = honbu_text_intern (plan->path);
  g_signal_connect_object (workspace, "changed", G_CALLBACK (workspace_changed_cb), self,
                           G_CONNECT_SWAPPED);
  schedule (self, 0);
  return self;
}

void
honbu_bridge_stop (HonbuBridge *self)
{
  g_cancellable_cancel (self->cancellable);
  g_clear_handle_id (&self->timer, g_source_remove);
}

const HonbuBridgePlan *
honbu_bridge_get_plan (HonbuBridge *self)
{
  return &self->plan;
}

HonbuTime
honbu_bridge_get_written (HonbuBridge *self)
{
  return self->written;
}

const char *
honbu_bridge_get_trouble (HonbuBridge *self)
{
  return self->trouble;
}

const GPtrArray *
honbu_bridge_get_notes (HonbuBridge *self)
{
  return self->notes;
}

gboolean
honbu_bridge_write (HonbuStore *store,
                    const HonbuBridgePlan *plan,
                    GPtrArray *notes,
                    GError **error)
{
  g_autoptr (GHashTable) marks = new_marks ();

  return round_job (store, &(Round){ *plan, marks, notes }, NULL, error);
}

gboolean
honbu_bridge_plan_is_geopackage (const HonbuBridgePlan *plan)
{
  const char *dot = strrchr (plan->path, '.');

  return dot != NULL && g_ascii_strcasecmp (dot, ".gpkg") == 0;
}
