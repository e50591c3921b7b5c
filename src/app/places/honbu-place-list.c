/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/places/honbu-place-list.h"

#include "app/honbu-ui.h"
#include "model/honbu-describe.h"
#include "model/honbu-text.h"
#include "sync/honbu-remote-places.h"

/* The hub is asked when the typing pauses, not for every key. */
#define HUB_DELAY_MS 250

typedef struct
{
  GStrv phrases;
  HonbuPosition near;
  gboolean training;
  HonbuLookUpFlags flags;
  HonbuLink *link; /* NULL to ask the workspace alone */

  GPtrArray *places;
  gboolean has_gazetteer;
  char *problem;
} Question;

struct _HonbuPlaceList
{
  AdwBin parent_instance;

  GtkScrolledWindow *scroller;
  GtkListBox *rows;

  HonbuConsole *console;
  Question *shown;
  GCancellable *asking;
  guint hub_timer;
  gboolean stale;
};

G_DEFINE_FINAL_TYPE (HonbuPlaceList, honbu_place_list, ADW_TYPE_BIN)

static guint updated_signal;
static guint chosen_signal;

static void ask (HonbuPlaceList *self,
                 const char *const *phrases,
                 HonbuLookUpFlags flags,
                 const HonbuLink *link);

static void
question_clear (gpointer data)
{
  Question *question = data;

  g_strfreev (question->phrases);
  g_clear_pointer (&question->link, honbu_link_free);
  g_clear_pointer (&question->places, g_ptr_array_unref);
  g_free (question->problem);
}

static void
question_release (gpointer question)
{
  g_atomic_rc_box_release_full (question, question_clear);
}

static gboolean
look_up_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Question *question = data;
  g_auto (HonbuRemotePlaces) both;
  HonbuLocator locator = honbu_remote_places_init (&both, store, question->link, cancellable);
  HonbuPlaceContext context = {
    .near = &question->near, .training = question->training, .typing = TRUE, .outlines = TRUE
  };
  g_autoptr (GPtrArray) any = honbu_gazetteer_list (
      store, &(HonbuPlaceFilter){ .type = HONBU_PLACE_ADDRESS, .limit = 1 }, NULL);

  question->places = honbu_locator_look_up (&locator, (const char *const *) question->phrases,
                                            &context, error);
  question->problem = g_strdup (both.problem != NULL ? both.problem->message : NULL);
  question->has_gazetteer = any != NULL && any->len > 0;

  for (guint i = question->places != NULL ? question->places->len : 0; i > 0; i--)
    if ((question->flags & HONBU_LOOK_UP_POSTS_ONLY) != 0
        && !honbu_place_is_post (question->places->pdata[i - 1]))
      g_ptr_array_remove_index (question->places, i - 1);
  return question->places != NULL;
}

static GtkWidget *
new_row (const HonbuPlace *place)
{
  g_autofree char *detail = honbu_describe_place (place);
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  const char *const lines[] = { place->name, detail };

  for (gsize i = 0; i < G_N_ELEMENTS (lines); i++)
    gtk_box_append (box,
                    g_object_new (GTK_TYPE_LABEL, "label", lines[i], "xalign", 0.0, "ellipsize",
                                  i == 0 ? PANGO_ELLIPSIZE_MIDDLE : PANGO_ELLIPSIZE_END,
                                  "max-width-chars", 1, NULL));
  gtk_widget_add_css_class (gtk_widget_get_last_child (GTK_WIDGET (box)), "note");
  return g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", box, "focusable", FALSE, NULL);
}

static int
get_highlight (HonbuPlaceList *self)
{
  GtkListBoxRow *row = gtk_list_box_get_selected_row (self->rows);

  return row != NULL ? gtk_list_box_row_get_index (row) : -1;
}

/* The hub's late answer must not put another place under the highlight. */
static void
show (HonbuPlaceList *self, Question *question)
{
  Question *previous = self->shown;
  const HonbuPlace *highlighted = get_highlight (self) >= 0 && !self->stale
                                      ? g_ptr_array_index (previous->places, get_highlight (self))
                                      : NULL;

  self->shown = question != NULL ? g_atomic_rc_box_acquire (question) : NULL;
  self->stale = FALSE;
  while (gtk_list_box_get_row_at_index (self->rows, 0) != NULL)
    gtk_list_box_remove (self->rows, GTK_WIDGET (gtk_list_box_get_row_at_index (self->rows, 0)));

  for (guint i = 0; i < honbu_place_list_count (self); i++)
    {
      const HonbuPlace *place = g_ptr_array_index (self->shown->places, i);
      GtkWidget *row = new_row (place);

      gtk_list_box_append (self->rows, row);
      if (highlighted != NULL && g_str_equal (place->name, highlighted->name)
          && get_highlight (self) < 0)
        gtk_list_box_select_row (self->rows, GTK_LIST_BOX_ROW (row));
    }

  gtk_widget_set_visible (GTK_WIDGET (self), honbu_place_list_count (self) > 0);
  g_clear_pointer (&previous, question_release);
}

static void
stop_asking (HonbuPlaceList *self)
{
  g_cancellable_cancel (self->asking);
  g_clear_object (&self->asking);
  g_clear_handle_id (&self->hub_timer, g_source_remove);
}

static const HonbuLink *
get_hub (HonbuPlaceList *self)
{
  return honbu_sources_get_place_link (honbu_console_get_sources (self->console));
}

static void
ask_hub_cb (gpointer data)
{
  HonbuPlaceList *self = data;

  self->hub_timer = 0;
  ask (self, (const char *const *) self->shown->phrases, self->shown->flags, get_hub (self));
}

static void
answered_cb (GObject *workspace, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (HonbuPlaceList) self = user_data;
  Question *question = honbu_workspace_get_job_data (result);
  g_autoptr (GError) error = NULL;

  if (g_task_get_cancellable (G_TASK (result)) != self->asking)
    return;

  g_clear_object (&self->asking);
  if (!honbu_workspace_run_finish (HONBU_WORKSPACE (workspace), result, &error))
    honbu_text_replace (&question->problem, error->message);

  show (self, question);
  if (question->link == NULL && (question->flags & HONBU_LOOK_UP_PRIVATELY) == 0
      && get_hub (self) != NULL && honbu_locator_pick (question->places) == NULL)
    self->hub_timer = g_timeout_add_once (HUB_DELAY_MS, ask_hub_cb, self);
  g_signal_emit (self, updated_signal, 0);
}

static void
ask (HonbuPlaceList *self,
     const char *const *phrases,
     HonbuLookUpFlags flags,
     const HonbuLink *link)
{
  Question *question = g_atomic_rc_box_new0 (Question);

  question->phrases = g_strdupv ((GStrv) phrases);
  question->near = honbu_console_get_centre (self->console);
  question->training = honbu_console_get_filter (self->console)->training;
  question->flags = flags;
  question->link = link != NULL ? honbu_link_copy (link) : NULL;

  stop_asking (self);
  self->asking = g_cancellable_new ();
  honbu_workspace_run_async (honbu_console_get_workspace (self->console), look_up_job, question,
                             question_release, self->asking, answered_cb, g_object_ref (self));
}

static void
row_activated_cb (HonbuPlaceList *self, GtkListBoxRow *row)
{
  g_autoptr (HonbuPlace) place = honbu_place_copy (
      g_ptr_array_index (self->shown->places, gtk_list_box_row_get_index (row)));

  g_signal_emit (self, chosen_signal, 0, place);
}

static void
honbu_place_list_unroot (GtkWidget *widget)
{
  stop_asking (HONBU_PLACE_LIST (widget));
  GTK_WIDGET_CLASS (honbu_place_list_parent_class)->unroot (widget);
}

static void
honbu_place_list_finalize (GObject *object)
{
  HonbuPlaceList *self = HONBU_PLACE_LIST (object);

  g_clear_pointer (&self->shown, question_release);
  g_clear_object (&self->console);
  G_OBJECT_CLASS (honbu_place_list_parent_class)->finalize (object);
}

static void
honbu_place_list_class_init (HonbuPlaceListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_place_list_finalize;
  widget_class->unroot = honbu_place_list_unroot;
  updated_signal = g_signal_new ("updated", HONBU_TYPE_PLACE_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
  chosen_signal = g_signal_new ("chosen", HONBU_TYPE_PLACE_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("place-list"));
  gtk_widget_class_bind_template_child (widget_class, HonbuPlaceList, scroller);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlaceList, rows);
  gtk_widget_class_bind_template_callback (widget_class, row_activated_cb);
}

static void
honbu_place_list_init (HonbuPlaceList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_place_list_look_up (HonbuPlaceList *self,
                          HonbuConsole *console,
                          const char *const *phrases,
                          HonbuLookUpFlags flags)
{
  g_set_object (&self->console, console);
  gtk_list_box_unselect_all (self->rows);
  self->stale = TRUE;
  ask (self, phrases, flags, NULL);
}

void
honbu_place_list_clear (HonbuPlaceList *self)
{
  stop_asking (self);
  show (self, NULL);
}

guint
honbu_place_list_count (HonbuPlaceList *self)
{
  return self->shown != NULL && self->shown->places != NULL ? self->shown->places->len : 0;
}

gboolean
honbu_place_list_is_waiting (HonbuPlaceList *self)
{
  return self->stale
         || (honbu_place_list_count (self) == 0 && (self->asking != NULL || self->hub_timer != 0));
}

gboolean
honbu_place_list_lacks_gazetteer (HonbuPlaceList *self)
{
  return self->shown != NULL && !self->shown->has_gazetteer;
}

const char *
honbu_place_list_get_problem (HonbuPlaceList *self)
{
  return self->shown != NULL ? self->shown->problem : NULL;
}

gboolean
honbu_place_list_has_highlight (HonbuPlaceList *self)
{
  return get_highlight (self) >= 0;
}

void
honbu_place_list_move (HonbuPlaceList *self, int step)
{
  int index = MIN (get_highlight (self) + step, (int) honbu_place_list_count (self) - 1);
  GtkListBoxRow *row = index >= 0 ? gtk_list_box_get_row_at_index (self->rows, index) : NULL;
  graphene_rect_t box;

  gtk_list_box_select_row (self->rows, row);
  if (row != NULL && gtk_widget_compute_bounds (GTK_WIDGET (row), GTK_WIDGET (self->rows), &box))
    gtk_adjustment_clamp_page (gtk_scrolled_window_get_vadjustment (self->scroller), box.origin.y,
                               box.origin.y + box.size.height);
}

gboolean
honbu_place_list_choose (HonbuPlaceList *self)
{
  GtkListBoxRow *row = gtk_list_box_get_selected_row (self->rows);

  if (row != NULL)
    row_activated_cb (self, row);
  return row != NULL;
}
