/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/board/honbu-board-pane.h"

#include <glib/gi18n.h>

#include "app/board/honbu-board-table.h"
#include "app/honbu-ui.h"
#include "model/honbu-text.h"

typedef enum
{
  SHOW_ALL,
  SHOW_IN_VIEW,
  SHOW_UNPLACED,
  SHOW_INCOMPLETE
} Showing;

struct _HonbuBoardPane
{
  AdwBin parent_instance;

  GtkDropDown *sections;
  GtkEditable *search;
  GtkWidget *add_button;
  GtkDropDown *showing;
  GtkDropDown *organisations;
  GtkDropDown *kinds;
  GtkEditable *since;
  GtkEditable *until;
  GtkLabel *summary;
  GtkStack *stack;
  HonbuBoardTable *table;
  AdwStatusPage *empty;

  HonbuConsole *console;
  HonbuBounds bounds;
  HonbuBoard *board; /* without its rows */
  const char *organisation;
  const HonbuClass *kind;
  char *selected_id;
  gboolean must_scroll;
  gboolean updating;
  gboolean loading;
  gboolean load_again;
};

typedef struct
{
  const HonbuBoardSection *section;
  HonbuBoardQuery query;
  HonbuBounds bounds;
  char *text;
  HonbuBoard *board;
} Load;

G_DEFINE_FINAL_TYPE (HonbuBoardPane, honbu_board_pane, ADW_TYPE_BIN)

static void reload (HonbuBoardPane *self);

static const HonbuBoardSection *
get_section (HonbuBoardPane *self)
{
  guint count = 0;

  return &honbu_board_get_sections (&count)[gtk_drop_down_get_selected (self->sections)];
}

static void
load_free (gpointer data)
{
  Load *load = data;

  g_clear_pointer (&load->board, honbu_board_free);
  g_free (load->text);
  g_free (load);
}

static gboolean
load_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Load *load = data;

  load->board = honbu_board_new (store, load->section, &load->query, error);
  return load->board != NULL;
}

static const char *
name_kind (gconstpointer klass)
{
  return ((const HonbuClass *) klass)->label;
}

/* The chosen one stays on offer even when nothing else lets a record of it through. */
static void
offer (GtkDropDown *drop_down,
       const char *any,
       GPtrArray *options,
       gconstpointer chosen,
       const char *(*get_label) (gconstpointer option))
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  guint index = 0;

  if (chosen != NULL && !g_ptr_array_find (options, chosen, &index))
    {
      index = options->len;
      g_ptr_array_add (options, (gpointer) chosen);
    }

  g_strv_builder_add (builder, any);
  for (guint i = 0; i < options->len; i++)
    g_strv_builder_add (builder,
                        get_label != NULL ? get_label (options->pdata[i]) : options->pdata[i]);

  g_auto (GStrv) labels = g_strv_builder_end (builder);

  honbu_ui_set_strings (GTK_STRING_LIST (gtk_drop_down_get_model (drop_down)),
                        (const char *const *) labels);
  gtk_drop_down_set_selected (drop_down, chosen != NULL ? index + 1 : 0);
}

static void
show_board (HonbuBoardPane *self, const HonbuBoardSection *section)
{
  HonbuBoard *board = self->board;
  g_autofree char *count = honbu_tally_describe_listed (HONBU_BOARD_MAX_ROWS, board->total);
  g_autofree char *summary = g_strjoin (" — ", count, board->summary, NULL);

  self->updating = TRUE;
  offer (self->organisations, _("Any organisation"), board->organisations, self->organisation,
                                 NULL);
  offer (self->kinds, _("Any kind"), board->kinds, self->kind, name_kind);
  self->updating = FALSE;

  gtk_label_set_text (self->summary, summary);
  honbu_board_table_show (self->table, section, board->rows);
  honbu_board_table_select (self->table, self->selected_id, self->must_scroll);
  self->must_scroll = FALSE;
}

static void
loaded_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuBoardPane *self = HONBU_BOARD_PANE (widget);
  Load *load = data;
  g_autofree char *advice = g_markup_escape_text (
      error != NULL ? error->message
                    : _("Loosen the filters, or add the first with the button above."), -1);

  if (error == NULL)
    {
      g_clear_pointer (&self->board, honbu_board_free);
      self->board = g_steal_pointer (&load->board);
      show_board (self, load->section);
    }

  adw_status_page_set_description (self->empty, advice);
  gtk_stack_set_visible_child (self->stack, error == NULL && self->board->total > 0
                                                ? GTK_WIDGET (self->table)
                                                : GTK_WIDGET (self->empty));
  self->loading = FALSE;
  if (self->load_again)
    reload (self);
}

/* A date with no time means the whole of that day. */
static HonbuTime
read_time (GtkEditable *entry, gboolean is_end)
{
  g_autofree char *text = honbu_text_clean (gtk_editable_get_text (entry));
  g_autofree char *with_clock = text != NULL ? g_strconcat (text, " 23:59:59", NULL) : NULL;
  HonbuTime end_of_day = is_end ? honbu_time_parse (with_clock, honbu_time_now ())
                                : HONBU_TIME_NONE;
  HonbuTime time = end_of_day != HONBU_TIME_NONE ? end_of_day
                                                 : honbu_time_parse (text, honbu_time_now ());

  honbu_ui_set_style_class (GTK_WIDGET (entry), "error", text != NULL && time == HONBU_TIME_NONE);
  return time != HONBU_TIME_NONE ? time : 0;
}

static void
reload (HonbuBoardPane *self)
{
  self->load_again = self->loading;
  if (self->loading || self->console == NULL || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;

  Load *load = g_new0 (Load, 1);
  Showing showing = gtk_drop_down_get_selected (self->showing);

  load->section = get_section (self);
  load->bounds = self->bounds;
  load->text = honbu_text_clean (gtk_editable_get_text (self->search));
  load->query = (HonbuBoardQuery){ *honbu_console_get_filter (self->console),
                                   self->organisation,
                                   self->kind,
                                   read_time (self->since, FALSE),
                                   read_time (self->until, TRUE),
                                   showing == SHOW_INCOMPLETE };
  load->query.filter.text = load->text;
  load->query.filter.scope = showing == SHOW_UNPLACED ? HONBU_SCOPE_UNPLACED : HONBU_SCOPE_LIVE;
  load->query.filter.bounds = showing == SHOW_IN_VIEW ? &load->bounds : NULL;

  self->loading = TRUE;
  honbu_ui_run (GTK_WIDGET (self), self->console, load_job, load, load_free, loaded_cb);
}

static void
section_changed_cb (HonbuBoardPane *self)
{
  const HonbuClass *adds = get_section (self)->adds;

  self->kind = NULL;
  gtk_widget_set_sensitive (self->add_button, adds != NULL);
  reload (self);
}

static void
choice_changed_cb (HonbuBoardPane *self)
{
  guint organisation = gtk_drop_down_get_selected (self->organisations);
  guint kind = gtk_drop_down_get_selected (self->kinds);

  if (self->updating || self->board == NULL)
    return;

  self->organisation = organisation > 0 ? self->board->organisations->pdata[organisation - 1]
                                        : NULL;
  self->kind = kind > 0 ? self->board->kinds->pdata[kind - 1] : NULL;
  reload (self);
}

static void
add_cb (HonbuBoardPane *self)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "desk.new", "s", get_section (self)->adds->name);
}

static void
chosen_cb (HonbuBoardPane *self, const char *id)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "desk.show-record", "s", id);
}

/* A record that is picked on the map, or reached by a link, is found on the board too. */
static void
selection_changed_cb (HonbuBoardPane *self)
{
  const HonbuRecord *record = honbu_console_get_selected (self->console);
  guint count = 0;
  const HonbuBoardSection *sections = honbu_board_get_sections (&count);

  if (g_strcmp0 (record != NULL ? record->id : NULL, self->selected_id) == 0)
    return;

  honbu_text_replace (&self->selected_id, record != NULL ? record->id : NULL);
  self->must_scroll = !gtk_widget_get_mapped (GTK_WIDGET (self));
  for (guint i = 0; record != NULL && i < count
                    && !honbu_board_section_lists (get_section (self), record->klass);
       i++)
    if (honbu_board_section_lists (&sections[i], record->klass))
      {
        self->must_scroll = TRUE;
        gtk_drop_down_set_selected (self->sections, i);
      }
  honbu_board_table_select (self->table, self->selected_id, TRUE);
}

static void
honbu_board_pane_dispose (GObject *object)
{
  HonbuBoardPane *self = HONBU_BOARD_PANE (object);

  g_clear_object (&self->console);
  g_clear_pointer (&self->board, honbu_board_free);
  g_clear_pointer (&self->selected_id, g_free);
  G_OBJECT_CLASS (honbu_board_pane_parent_class)->dispose (object);
}

static void
honbu_board_pane_class_init (HonbuBoardPaneClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = honbu_board_pane_dispose;
  g_type_ensure (HONBU_TYPE_BOARD_TABLE);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("board-pane"));
  gtk_widget_class_bind_template_child (widget_class, HonbuBoardPane, sections);
  gtk_widget_class_bind_template_child (widget_class, HonbuBoardPane, search);
  gtk_widget_class_bind_template_child (widget_class, HonbuBoardPane, add_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuBoardPane, showing);
  gtk_widget_class_bind_template_child (widget_class, HonbuBoardPane, organisations);
  gtk_widget_class_bind_template_child (widget_class, HonbuBoardPane, kinds);
  gtk_widget_class_bind_template_child (widget_class, HonbuBoardPane, since);
  gtk_widget_class_bind_template_child (widget_class, HonbuBoardPane, until);
  gtk_widget_class_bind_template_child (widget_class, HonbuBoardPane, summary);
  gtk_widget_class_bind_template_child (widget_class, HonbuBoardPane, stack);
  gtk_widget_class_bind_template_child (widget_class, HonbuBoardPane, table);
  gtk_widget_class_bind_template_child (widget_class, HonbuBoardPane, empty);
  gtk_widget_class_bind_template_callback (widget_class, reload);
  gtk_widget_class_bind_template_callback (widget_class, choice_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, add_cb);
  gtk_widget_class_bind_template_callback (widget_class, chosen_cb);
}

static void
honbu_board_pane_init (HonbuBoardPane *self)
{
  g_autoptr (GtkStringList) names = gtk_string_list_new (NULL);
  g_autoptr (GtkStringList) showings = gtk_string_list_new ((const char *const[]){
      _("Everywhere"), _("In view"), _("No position"), _("Incomplete"), NULL });
  guint count = 0;
  const HonbuBoardSection *sections = honbu_board_get_sections (&count);

  gtk_widget_init_template (GTK_WIDGET (self));
  for (guint i = 0; i < count; i++)
    gtk_string_list_append (names, sections[i].label);
  gtk_drop_down_set_model (self->sections, G_LIST_MODEL (names));
  gtk_drop_down_set_model (self->showing, G_LIST_MODEL (showings));
  honbu_ui_let_drop_down_shrink (self->organisations);
  honbu_ui_let_drop_down_shrink (self->kinds);
  g_signal_connect_object (self->sections, "notify::selected", G_CALLBACK (section_changed_cb),
                           self, G_CONNECT_SWAPPED);
}

void
honbu_board_pane_set_console (HonbuBoardPane *self, HonbuConsole *console)
{
  self->console = g_object_ref (console);
  g_signal_connect_object (console, "changed", G_CALLBACK (reload), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (console, "selection-changed", G_CALLBACK (selection_changed_cb), self,
                           G_CONNECT_SWAPPED);
}

void
honbu_board_pane_set_bounds (HonbuBoardPane *self, const HonbuBounds *bounds)
{
  self->bounds = *bounds;
  if (gtk_drop_down_get_selected (self->showing) == SHOW_IN_VIEW)
    reload (self);
}

void
honbu_board_pane_focus_search (HonbuBoardPane *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->search));
}
