/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/answers/honbu-answers-pane.h"

#include <glib/gi18n.h>

#include "answers/honbu-answer-table.h"
#include "answers/honbu-quakes.h"
#include "app/answers/honbu-answer-saving.h"
#include "app/answers/honbu-answer-view.h"
#include "app/answers/honbu-question-form.h"
#include "app/honbu-busy.h"
#include "app/honbu-ui.h"

/* What is shown round one place, at the least. */
#define SURROUNDINGS_M 1500
/* Keeps the answer clear of the search box and the scale. */
#define MARGIN_SHARE 0.08
#define CLOCK_SECONDS 60

typedef struct
{
  HonbuQuestion question;
  GCancellable *cancellable; /* cancelled once another question is asked */
  HonbuRoads *roads;
  HonbuMeter *meter;
  GPtrArray *quakes;
  HonbuAnswer *answer;
} Asking;

struct _HonbuAnswersPane
{
  AdwBin parent_instance;

  GtkStack *pages;
  GtkWidget *menu;
  GtkListBox *questions;
  GtkWidget *sheet;
  GtkWidget *back;
  GtkLabel *title;
  HonbuBusy *busy;
  HonbuQuestionForm *form;
  GtkLabel *summary;
  GtkButton *remedy;
  HonbuAnswerView *view;

  HonbuConsole *console;
  HonbuMapView *map;             /* weak */
  const HonbuQuestionKind *kind; /* NULL while the questions are on show */
  HonbuAnswer *answer;
  HonbuRoads *roads;     /* lent to the job that is running */
  GCancellable *running; /* that job's */
  gboolean ask_again;
  gboolean turn_map; /* to the next answer */
  gboolean has_marked_place;
  guint clock;
};

G_DEFINE_FINAL_TYPE (HonbuAnswersPane, honbu_answers_pane, ADW_TYPE_BIN)

static void ask (HonbuAnswersPane *self);

static void
asking_free (gpointer data)
{
  Asking *asking = data;

  honbu_question_clear (&asking->question);
  g_object_unref (asking->cancellable);
  honbu_meter_unref (asking->meter);
  g_clear_pointer (&asking->roads, honbu_roads_free);
  g_clear_pointer (&asking->quakes, g_ptr_array_unref);
  g_clear_pointer (&asking->answer, honbu_answer_unref);
  g_free (asking);
}

static gboolean
ask_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Asking *asking = data;

  if (asking->question.kind->inputs & HONBU_INPUT_QUAKE)
    asking->quakes = honbu_quakes_list (store, &asking->question.filter, NULL);
  honbu_store_meter_reads (store, asking->meter);
  asking->answer = honbu_question_ask (&asking->question, store, &asking->roads,
                                       asking->cancellable, error);
  honbu_store_meter_reads (store, NULL);
  return asking->answer != NULL;
}

/* Without an @answer, @text says why there is none. */
static void
show (HonbuAnswersPane *self, HonbuAnswer *answer, const char *text)
{
  g_autoptr (HonbuAnswer) previous = self->answer;

  self->answer = answer != NULL ? honbu_answer_ref (answer) : NULL;
  gtk_label_set_text (self->summary, answer != NULL ? answer->summary : text);
  gtk_widget_hide (GTK_WIDGET (self->remedy));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "answers.copy", answer != NULL);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "answers.save", answer != NULL);
  honbu_answer_view_set (self->view, answer);
  if (self->map != NULL)
    honbu_map_view_set_answer (self->map, answer);
}

static void
offer_remedy (HonbuAnswersPane *self, HonbuRemedy remedy)
{
  gtk_button_set_label (self->remedy,
                        remedy == HONBU_REMEDY_PACKS ? _("Region Packs…") : _("Import a File…"));
  gtk_actionable_set_action_name (GTK_ACTIONABLE (self->remedy),
                                  remedy == HONBU_REMEDY_PACKS ? "desk.packs" : "desk.import");
  gtk_widget_set_visible (GTK_WIDGET (self->remedy), remedy != HONBU_REMEDY_NONE);
}

static void
show_surroundings (HonbuAnswersPane *self, const HonbuBounds *bounds)
{
  HonbuBounds around = honbu_bounds_around (
      (HonbuPosition){ (bounds->west + bounds->east) / 2, (bounds->south + bounds->north) / 2 },
      SURROUNDINGS_M);
  double across = MARGIN_SHARE * (bounds->east - bounds->west);
  double up = MARGIN_SHARE * (bounds->north - bounds->south);

  honbu_bounds_extend (&around, &(HonbuBounds){ bounds->west - across, bounds->south - up,
                                                bounds->east + across, bounds->north + up });
  if (bounds->west <= bounds->east)
    honbu_map_view_show_bounds (self->map, &around);
}

static void
take (HonbuAnswersPane *self, const Asking *asking, const GError *error)
{
  show (self, asking->answer, error != NULL ? error->message : NULL);
  offer_remedy (self, asking->answer != NULL ? asking->answer->remedy : self->kind->remedy);

  /* The map must not move under an area that is being drawn. */
  if (asking->answer != NULL && self->turn_map && !(self->kind->inputs & HONBU_INPUT_AREA))
    {
      HonbuBounds bounds = honbu_answer_get_bounds (asking->answer);

      show_surroundings (self, &bounds);
      self->turn_map = FALSE;
    }
  if (asking->quakes != NULL)
    honbu_question_form_offer_quakes (self->form, asking->quakes);
}

static void
answered_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuAnswersPane *self = HONBU_ANSWERS_PANE (widget);
  Asking *asking = data;

  self->roads = g_steal_pointer (&asking->roads);
  if (!g_cancellable_is_cancelled (asking->cancellable))
    take (self, asking, error);

  g_clear_object (&self->running);
  honbu_busy_stop (self->busy);
  if (self->ask_again)
    ask (self);
}

static const char *
get_prompt (HonbuInputs missing)
{
  if (missing & HONBU_INPUT_AREA)
    return _("Click the corners of an area on the map");
  return missing & HONBU_INPUT_FROM
      ? _("Click the starting place on the map, or type it and press Enter")
      : _("Now click the destination, or type it and press Enter");
}

/* One job runs at a time. Records that change meanwhile do not stop it, or a timeline that is
 * playing would never be answered. */
static void
ask (HonbuAnswersPane *self)
{
  self->ask_again = self->running != NULL;
  if (self->kind == NULL || self->ask_again || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;

  HonbuQuestion question = honbu_question_form_get (self->form);

  if (honbu_question_get_missing (&question) != 0)
    {
      show (self, NULL, get_prompt (honbu_question_get_missing (&question)));
      honbu_question_clear (&question);
      return;
    }

  self->running = g_cancellable_new ();
  honbu_ui_run (
      GTK_WIDGET (self), self->console, ask_job,
      g_memdup2 (&(Asking){ question, g_object_ref (self->running), g_steal_pointer (&self->roads),
                            honbu_busy_start (self->busy, self->turn_map) },
                 sizeof (Asking)),
      asking_free, answered_cb);
}

static void
drop_question (HonbuAnswersPane *self)
{
  if (self->running != NULL)
    g_cancellable_cancel (self->running);
  if (self->has_marked_place && self->map != NULL)
    honbu_map_view_mark_place (self->map, NULL);
  self->has_marked_place = FALSE;
}

static void
question_changed_cb (HonbuAnswersPane *self)
{
  drop_question (self);
  self->turn_map = TRUE;
  ask (self);
}

static void
question_activated_cb (HonbuAnswersPane *self, GtkListBoxRow *row)
{
  self->kind = &honbu_question_kinds[gtk_list_box_row_get_index (row)];
  gtk_label_set_text (self->title, _(self->kind->title));
  honbu_question_form_start (self->form, self->kind);
  show (self, NULL, _("Working it out…"));
  gtk_stack_set_visible_child (self->pages, self->sheet);

  /* Not on the back button, which the Enter that ends a drawing would press. */
  gtk_widget_grab_focus (self->sheet);
  question_changed_cb (self);
}

static void
row_chosen_cb (HonbuAnswersPane *self, const HonbuAnswerRow *row)
{
  g_autoptr (HonbuPlace) place = NULL;

  if (row->record != NULL)
    gtk_widget_activate_action (GTK_WIDGET (self), "desk.show-record", "s", row->record);
  else if (row->geometry != NULL)
    {
      place = honbu_place_new (HONBU_PLACE_COORDINATES, HONBU_LEVEL_POINT,
                               honbu_geometry_get_anchor (row->geometry));
      place->name = g_strdup (row->title);
      place->geometry = honbu_geometry_ref (row->geometry);
      honbu_map_view_reveal (self->map, row->geometry);
    }
  self->has_marked_place = place != NULL;
  honbu_map_view_mark_place (self->map, place);
}

static void
selection_changed_cb (HonbuAnswersPane *self)
{
  const HonbuRecord *record = honbu_console_get_selected (self->console);

  honbu_answer_view_select (self->view, record != NULL ? record->id : NULL);
}

/* A shelter falls silent with no record changing. */
static gboolean
clock_cb (gpointer data)
{
  HonbuAnswersPane *self = data;

  if (self->kind != NULL && (self->kind->inputs & HONBU_INPUT_HOURS))
    ask (self);
  return G_SOURCE_CONTINUE;
}

static void
back_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  HonbuAnswersPane *self = HONBU_ANSWERS_PANE (widget);
  GtkListBoxRow *row = gtk_list_box_get_row_at_index (
      self->questions, self->kind != NULL ? (int) (self->kind - honbu_question_kinds) : 0);

  self->kind = NULL;
  drop_question (self);
  show (self, NULL, "");
  gtk_stack_set_visible_child (self->pages, self->menu);
  gtk_widget_grab_focus (GTK_WIDGET (row));
}

static void
copy_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  g_autofree char *table = honbu_answer_to_table (HONBU_ANSWERS_PANE (widget)->answer, '\t');

  gdk_clipboard_set_text (gtk_widget_get_clipboard (widget), table);
  honbu_ui_toast (widget, _("Copied. Paste it into a spreadsheet."), NULL, NULL, NULL);
}

static void
save_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  HonbuAnswersPane *self = HONBU_ANSWERS_PANE (widget);

  honbu_answer_saving_start (widget, self->console, self->answer);
}

static void
update_header_cb (GtkListBoxRow *row, GtkListBoxRow *before, gpointer unused)
{
  const HonbuQuestionKind *kind = &honbu_question_kinds[gtk_list_box_row_get_index (row)];

  if (gtk_list_box_row_get_header (row) == NULL
      && (before == NULL || !g_str_equal (kind[-1].group, kind->group)))
    gtk_list_box_row_set_header (row, honbu_ui_new_label (_(kind->group), "question-group"));
}

static void
honbu_answers_pane_map (GtkWidget *widget)
{
  HonbuAnswersPane *self = HONBU_ANSWERS_PANE (widget);

  GTK_WIDGET_CLASS (honbu_answers_pane_parent_class)->map (widget);
  self->clock = g_timeout_add_seconds (CLOCK_SECONDS, clock_cb, self);
  ask (self);
}

static void
honbu_answers_pane_unmap (GtkWidget *widget)
{
  HonbuAnswersPane *self = HONBU_ANSWERS_PANE (widget);

  g_clear_handle_id (&self->clock, g_source_remove);
  drop_question (self);
  if (self->map != NULL)
    honbu_map_view_set_answer (self->map, NULL);
  GTK_WIDGET_CLASS (honbu_answers_pane_parent_class)->unmap (widget);
}

static void
honbu_answers_pane_dispose (GObject *object)
{
  HonbuAnswersPane *self = HONBU_ANSWERS_PANE (object);

  self->kind = NULL;
  g_clear_weak_pointer (&self->map);
  g_clear_object (&self->console);
  g_clear_object (&self->running);
  g_clear_pointer (&self->answer, honbu_answer_unref);
  g_clear_pointer (&self->roads, honbu_roads_free);
  G_OBJECT_CLASS (honbu_answers_pane_parent_class)->dispose (object);
}

static void
honbu_answers_pane_class_init (HonbuAnswersPaneClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = honbu_answers_pane_dispose;
  widget_class->map = honbu_answers_pane_map;
  widget_class->unmap = honbu_answers_pane_unmap;

  g_type_ensure (HONBU_TYPE_ANSWER_VIEW);
  g_type_ensure (HONBU_TYPE_QUESTION_FORM);
  g_type_ensure (HONBU_TYPE_BUSY);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("answers-pane"));
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswersPane, pages);
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswersPane, menu);
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswersPane, questions);
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswersPane, sheet);
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswersPane, back);
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswersPane, title);
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswersPane, busy);
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswersPane, form);
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswersPane, summary);
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswersPane, remedy);
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswersPane, view);
  gtk_widget_class_bind_template_callback (widget_class, question_activated_cb);
  gtk_widget_class_bind_template_callback (widget_class, question_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, row_chosen_cb);
  gtk_widget_class_install_action (widget_class, "answers.back", NULL, back_action);
  gtk_widget_class_install_action (widget_class, "answers.copy", NULL, copy_action);
  gtk_widget_class_install_action (widget_class, "answers.save", NULL, save_action);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Left, GDK_ALT_MASK, "answers.back",
                                       NULL);
}

static void
honbu_answers_pane_init (HonbuAnswersPane *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));

  for (const HonbuQuestionKind *kind = honbu_question_kinds; kind->name != NULL; kind++)
    {
      AdwActionRow *row = g_object_new (ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "title",
                                        _(kind->title), "activatable", TRUE, NULL);

      adw_action_row_set_subtitle (row, kind->purpose != NULL ? _(kind->purpose) : "");
      adw_action_row_add_suffix (row, gtk_image_new_from_icon_name ("go-next-symbolic"));
      gtk_list_box_append (self->questions, GTK_WIDGET (row));
    }
  gtk_list_box_set_header_func (self->questions, update_header_cb, NULL, NULL);
}

void
honbu_answers_pane_attach (HonbuAnswersPane *self, HonbuConsole *console, HonbuMapView *map)
{
  self->console = g_object_ref (console);
  g_set_weak_pointer (&self->map, map);
  honbu_question_form_attach (self->form, console, map);
  g_signal_connect_object (console, "changed", G_CALLBACK (ask), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (console, "selection-changed", G_CALLBACK (selection_changed_cb), self,
                           G_CONNECT_SWAPPED);
}
