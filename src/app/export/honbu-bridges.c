/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/export/honbu-bridges.h"

#include "export/honbu-bridge-settings.h"

enum
{
  REAL,
  DRILL,
  N_MODES
};

struct _HonbuBridges
{
  GObject parent_instance;

  HonbuWorkspace *workspace;
  HonbuBridge *bridges[N_MODES];
  gboolean failing[N_MODES];
  guint own; /* the window's mode */
  gboolean temporary;
};

G_DEFINE_FINAL_TYPE (HonbuBridges, honbu_bridges, G_TYPE_OBJECT)

static guint changed_signal;
static guint failed_signal;

static HonbuBridgePlan
make_plan (guint mode)
{
  return (HonbuBridgePlan){ .filter = { .training = mode == DRILL,
                                        .reports_only = TRUE,
                                        .mapped_only = TRUE,
                                        .impersonal = TRUE } };
}

static void
bridge_changed_cb (HonbuBridges *self, HonbuBridge *bridge)
{
  guint mode = bridge == self->bridges[DRILL] ? DRILL : REAL;
  const char *trouble = honbu_bridge_get_trouble (bridge);

  if (trouble != NULL && !self->failing[mode])
    g_signal_emit (self, failed_signal, 0, trouble);
  self->failing[mode] = trouble != NULL;
  g_signal_emit (self, changed_signal, 0);
}

static void
follow_plan (HonbuBridges *self, guint mode, const HonbuBridgePlan *plan)
{
  if (self->bridges[mode] != NULL)
    honbu_bridge_stop (self->bridges[mode]);
  g_clear_object (&self->bridges[mode]);
  self->failing[mode] = FALSE;
  if (plan->path == NULL)
    return;

  self->bridges[mode] = honbu_bridge_new (self->workspace, plan);
  g_signal_connect_object (self->bridges[mode], "changed", G_CALLBACK (bridge_changed_cb), self,
                           G_CONNECT_SWAPPED);
}

static void
honbu_bridges_finalize (GObject *object)
{
  HonbuBridges *self = HONBU_BRIDGES (object);

  for (guint mode = 0; mode < N_MODES; mode++)
    follow_plan (self, mode, &(HonbuBridgePlan){ 0 });
  g_object_unref (self->workspace);
  G_OBJECT_CLASS (honbu_bridges_parent_class)->finalize (object);
}

static void
honbu_bridges_class_init (HonbuBridgesClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_bridges_finalize;
  changed_signal = g_signal_new ("changed", HONBU_TYPE_BRIDGES, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
  failed_signal = g_signal_new ("failed", HONBU_TYPE_BRIDGES, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
honbu_bridges_init (HonbuBridges *self)
{
}

HonbuBridges *
honbu_bridges_new (HonbuWorkspace *workspace, gboolean training, gboolean temporary)
{
  HonbuBridges *self = g_object_new (HONBU_TYPE_BRIDGES, NULL);

  self->workspace = g_object_ref (workspace);
  self->own = training ? DRILL : REAL;
  self->temporary = temporary;
  for (guint mode = 0; mode <= self->own; mode++)
    {
      HonbuBridgePlan plan = make_plan (mode);

      if (honbu_bridge_settings_load (honbu_workspace_get_reader (workspace), &plan))
        follow_plan (self, mode, &plan);
    }
  return self;
}

HonbuBridge *
honbu_bridges_get (HonbuBridges *self)
{
  return self->bridges[self->own];
}

void
honbu_bridges_set (HonbuBridges *self, const char *path, gboolean cp932, gboolean in_words)
{
  HonbuBridgePlan plan = make_plan (self->own);
  g_autoptr (GError) error = NULL;

  plan.path = path;
  plan.cp932 = cp932;
  plan.in_words = in_words;
  follow_plan (self, self->own, &plan);
  if (!self->temporary
      && !honbu_bridge_settings_save (honbu_workspace_get_reader (self->workspace), &plan, &error))
    g_signal_emit (self, failed_signal, 0, error->message);
  g_signal_emit (self, changed_signal, 0);
}
