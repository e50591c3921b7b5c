/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/honbu-console.h"

#include "bulletins/honbu-overview.h"
#include "model/honbu-text.h"
#include "situation/honbu-board.h"
#include "store/honbu-conflicts.h"
#include "store/honbu-moments.h"
#include "store/honbu-records.h"

typedef struct
{
  HonbuFilter filter;
  HonbuTally *tally;
  GArray *disasters;
  GHashTable *shaded;
  guint n_conflicts;
  guint n_unread;
} Figures;

struct _HonbuConsole
{
  GObject parent_instance;

  HonbuWorkspace *workspace;
  HonbuSources *sources;
  HonbuOverlays *overlays;
  HonbuReceiver *receiver;
  HonbuFilter filter;
  HonbuPosition centre;
  char *selected_id;
  HonbuRecord *selected; /* NULL at a moment before it was reported */
  gboolean temporary;
  gboolean held_at_now;

  Figures figures;
  gboolean counting;
  gboolean count_again;
};

G_DEFINE_FINAL_TYPE (HonbuConsole, honbu_console, G_TYPE_OBJECT)

enum
{
  CHANGED,
  SELECTION_CHANGED,
  TALLY_CHANGED,
  MOMENT_CHANGED,
  STORY_CHANGED,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

static void recount (HonbuConsole *self);

static void
figures_clear (Figures *figures)
{
  g_clear_pointer (&figures->tally, honbu_tally_free);
  g_clear_pointer (&figures->disasters, g_array_unref);
  g_clear_pointer (&figures->shaded, g_hash_table_unref);
}

static void
figures_free (gpointer figures)
{
  figures_clear (figures);
  g_free (figures);
}

static gboolean
count_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Figures *figures = data;
  g_autoptr (GPtrArray) conflicts = honbu_store_get_conflicts (store, figures->filter.training,
                                                               NULL, error);

  figures->n_conflicts = conflicts != NULL ? conflicts->len : 0;
  figures->tally = conflicts != NULL ? honbu_tally_new (store, &figures->filter, error) : NULL;
  figures->disasters = figures->tally != NULL
                           ? honbu_disasters_list (store, figures->filter.training, error)
                           : NULL;
  figures->shaded = figures->disasters != NULL
                        ? honbu_overview_list_styles (store, &figures->filter, error)
                        : NULL;
  return figures->shaded != NULL
         && honbu_board_count_unread (store, &figures->filter, &figures->n_unread, error);
}

static void
counted_cb (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (HonbuConsole) self = user_data;
  Figures *figures = honbu_workspace_get_job_data (result);

  /* The record list reads the same rows, and is where a failure to read them shows. */
  if (honbu_workspace_run_finish (self->workspace, result, NULL))
    {
      figures_clear (&self->figures);
      self->figures = *figures;
      *figures = (Figures){ 0 };
      g_signal_emit (self, signals[TALLY_CHANGED], 0);
    }

  self->counting = FALSE;
  if (self->count_again)
    recount (self);
}

static void
recount (HonbuConsole *self)
{
  self->count_again = self->counting;
  if (self->counting)
    return;

  Figures *figures = g_new0 (Figures, 1);

  figures->filter = self->filter;
  figures->filter.hidden_themes = 0;
  figures->filter.hidden_kinds = 0;
  self->counting = TRUE;
  honbu_workspace_run_async (self->workspace, count_job, figures, figures_free, NULL, counted_cb,
                             g_object_ref (self));
}

static void
announce_change (HonbuConsole *self)
{
  recount (self);
  g_signal_emit (self, signals[CHANGED], 0);
}

/* FALSE unless the map is now to show another earthquake's intensities. */
static gboolean
read_selected (HonbuConsole *self)
{
  g_autoptr (HonbuRecord) previous = g_steal_pointer (&self->selected);
  HonbuStore *store = honbu_console_get_reader (self);
  const char *focus = self->filter.focus;

  if (self->selected_id != NULL && self->filter.at != NULL)
    honbu_store_find_at (store, self->selected_id, *self->filter.at, &self->selected, NULL);
  else if (self->selected_id != NULL)
    self->selected = honbu_store_get (store, self->selected_id, NULL);

  gboolean is_quake = self->selected != NULL
                      && g_str_equal (self->selected->klass->name, HONBU_EARTHQUAKE_CLASS);

  self->filter.focus = is_quake ? honbu_text_intern (self->selected_id) : NULL;
  g_signal_emit (self, signals[SELECTION_CHANGED], 0);
  return self->filter.focus != focus;
}

static void
workspace_changed_cb (HonbuConsole *self)
{
  if (self->selected_id != NULL)
    read_selected (self);
  announce_change (self);
  g_signal_emit (self, signals[STORY_CHANGED], 0);
}

static void
honbu_console_finalize (GObject *object)
{
  HonbuConsole *self = HONBU_CONSOLE (object);

  honbu_sources_use (self->sources, NULL);
  g_clear_object (&self->sources);
  g_clear_object (&self->overlays);
  honbu_receiver_stop (self->receiver);
  g_clear_object (&self->receiver);
  g_free (self->selected_id);
  g_clear_object (&self->workspace);
  g_clear_pointer (&self->selected, honbu_record_free);
  figures_clear (&self->figures);
  G_OBJECT_CLASS (honbu_console_parent_class)->finalize (object);
}

static void
honbu_console_class_init (HonbuConsoleClass *klass)
{
  static const char *const names[N_SIGNALS] = { "changed", "selection-changed", "tally-changed",
                                                "moment-changed", "story-changed" };

  G_OBJECT_CLASS (klass)->finalize = honbu_console_finalize;
  for (guint i = 0; i < N_SIGNALS; i++)
    signals[i] = g_signal_new (names[i], HONBU_TYPE_CONSOLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 0);
}

static void
honbu_console_init (HonbuConsole *self)
{
  /* A report that names no disaster must not vanish when one is chosen. */
  self->filter = (HonbuFilter){
    .mapped_only = TRUE, .reports_only = TRUE, .without_ambient = TRUE, .with_unassigned = TRUE
  };
}

HonbuConsole *
honbu_console_new (HonbuWorkspace *workspace, gboolean training, gboolean temporary)
{
  HonbuConsole *self = g_object_new (HONBU_TYPE_CONSOLE, NULL);

  self->temporary = temporary;

  self->workspace = g_object_ref (workspace);
  self->sources = honbu_sources_new (workspace, training);
  self->overlays = honbu_overlays_new (workspace);
  self->receiver = honbu_receiver_new (workspace, NULL, HONBU_RECEIVER_SECONDS);
  self->filter.training = training;
  g_signal_connect_object (workspace, "changed", G_CALLBACK (workspace_changed_cb), self,
                           G_CONNECT_SWAPPED);
  recount (self);
  return self;
}

HonbuWorkspace *
honbu_console_get_workspace (HonbuConsole *self)
{
  return self->workspace;
}

HonbuStore *
honbu_console_get_reader (HonbuConsole *self)
{
  return honbu_workspace_get_reader (self->workspace);
}

HonbuSyncer *
honbu_console_get_syncer (HonbuConsole *self)
{
  return honbu_sources_get_foremost (self->sources);
}

HonbuSources *
honbu_console_get_sources (HonbuConsole *self)
{
  return self->sources;
}

HonbuOverlays *
honbu_console_get_overlays (HonbuConsole *self)
{
  return self->overlays;
}

HonbuReceiver *
honbu_console_get_receiver (HonbuConsole *self)
{
  return self->receiver;
}

HonbuTime
honbu_console_get_moment (HonbuConsole *self)
{
  return honbu_overview_get_moment (&self->filter);
}

void
honbu_console_set_moment (HonbuConsole *self, HonbuTime moment)
{
  const HonbuTime *at = moment < honbu_time_now () && !self->held_at_now
                            ? honbu_time_intern (moment)
                            : NULL;

  if (at == self->filter.at)
    return;
  self->filter.at = at;
  if (self->selected_id != NULL)
    read_selected (self);
  g_signal_emit (self, signals[MOMENT_CHANGED], 0);
  announce_change (self);
}

void
honbu_console_hold_at_now (HonbuConsole *self, gboolean held)
{
  self->held_at_now = held;
  if (held)
    honbu_console_set_moment (self, HONBU_TIME_LAST);
}

const HonbuFilter *
honbu_console_get_filter (HonbuConsole *self)
{
  return &self->filter;
}

void
honbu_console_set_disaster (HonbuConsole *self, const char *name_or_null)
{
  if (g_strcmp0 (self->filter.disaster, name_or_null) == 0)
    return;

  self->filter.disaster = honbu_text_intern (name_or_null);
  announce_change (self);
  g_signal_emit (self, signals[STORY_CHANGED], 0);
}

void
honbu_console_set_theme_visible (HonbuConsole *self, const HonbuTheme *theme, gboolean visible)
{
  if (visible == !(self->filter.hidden_themes & HONBU_THEME_BIT (theme)))
    return;

  self->filter.hidden_themes ^= HONBU_THEME_BIT (theme);
  announce_change (self);
}

void
honbu_console_set_kind_visible (HonbuConsole *self, const HonbuStyle *kind, gboolean visible)
{
  if (visible == !(self->filter.hidden_kinds & HONBU_KIND_BIT (kind)))
    return;

  self->filter.hidden_kinds ^= HONBU_KIND_BIT (kind);
  announce_change (self);
}

void
honbu_console_select (HonbuConsole *self, const char *id)
{
  honbu_text_replace (&self->selected_id, id);
  if (read_selected (self))
    announce_change (self);
}

HonbuPosition
honbu_console_get_centre (HonbuConsole *self)
{
  return self->centre;
}

void
honbu_console_set_centre (HonbuConsole *self, HonbuPosition centre)
{
  self->centre = (HonbuPosition){ CLAMP (centre.lon, -180, 180), CLAMP (centre.lat, -90, 90) };
}

const HonbuRecord *
honbu_console_get_selected (HonbuConsole *self)
{
  return self->selected;
}

const HonbuTally *
honbu_console_get_tally (HonbuConsole *self)
{
  return self->figures.tally;
}

gboolean
honbu_console_is_shaded (HonbuConsole *self, const HonbuStyle *style)
{
  return self->figures.shaded != NULL && g_hash_table_contains (self->figures.shaded, style);
}

gboolean
honbu_console_is_temporary (HonbuConsole *self)
{
  return self->temporary;
}

const GArray *
honbu_console_get_disasters (HonbuConsole *self)
{
  return self->figures.disasters;
}

guint
honbu_console_count_unread (HonbuConsole *self)
{
  return self->figures.n_unread;
}

guint
honbu_console_count_conflicts (HonbuConsole *self)
{
  return self->figures.n_conflicts;
}

const char *
honbu_console_get_default_disaster (HonbuConsole *self)
{
  const GArray *disasters = self->figures.disasters;
  guint n_open = 0;

  if (self->filter.disaster != NULL)
    return self->filter.disaster;

  while (disasters != NULL && n_open < disasters->len
         && !g_array_index (disasters, HonbuDisaster, n_open).closed)
    n_open++;
  return n_open == 1 ? g_array_index (disasters, HonbuDisaster, 0).name : NULL;
}
