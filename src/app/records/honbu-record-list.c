/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/records/honbu-record-list.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "model/honbu-text.h"
#include "situation/honbu-record-item.h"

#define IN_VIEW 0

/* A GtkListView makes widgets for this many rows whatever its height, which takes several frames'
 * time. So a new list is handed to it a screenful first, and then a few rows each frame. */
#define ROWS_WITH_WIDGETS 205
#define FIRST_ROWS 24
#define ROWS_A_FRAME 12

struct _HonbuRecordList
{
  AdwBin parent_instance;

  GtkEditable *search;
  GtkDropDown *scope;
  GtkLabel *count;
  GtkLabel *elsewhere;
  GtkStack *stack;
  AdwStatusPage *empty;
  GtkWidget *welcome_buttons;
  GtkScrolledWindow *scroller;
  GtkSingleSelection *selection;

  HonbuConsole *console;
  GListStore *items;
  GPtrArray *arriving; /* all that @items is to hold; NULL once it does */
  HonbuBounds bounds;
  gboolean ticking;
  gboolean loading;
  gboolean load_again;
};

typedef struct
{
  HonbuFilter filter;
  HonbuBounds bounds;
  char *text;
  GPtrArray *items;
  HonbuItemCount total;
  guint unplaced;
} Load;

G_DEFINE_FINAL_TYPE (HonbuRecordList, honbu_record_list, ADW_TYPE_BIN)

static const struct
{
  HonbuScope scope;
  const char *label;
  const char *when_empty;
} scopes[] = {
  [IN_VIEW] = { HONBU_SCOPE_LIVE, N_ ("In view"),
                N_ ("Move the map, or press Ctrl+0 to show all the records.") },
  { HONBU_SCOPE_LIVE, N_ ("Everywhere"), N_ ("Turn on a layer, or choose another disaster.") },
  { HONBU_SCOPE_UNPLACED, N_ ("No position"), N_ ("Every record has a position.") },
  { HONBU_SCOPE_UNSENT, N_ ("Unsent"), N_ ("Nothing is waiting to be sent.") },
  { HONBU_SCOPE_CONFLICTED, N_ ("Conflicts"), N_ ("No edits are in conflict.") },
  { HONBU_SCOPE_DELETED, N_ ("Deleted records"),
    N_ ("Deleted records are kept here, and can be restored.") },
};

static void reload (HonbuRecordList *self);

static void
load_free (gpointer data)
{
  Load *load = data;

  g_clear_pointer (&load->items, g_ptr_array_unref);
  g_free (load->text);
  g_free (load);
}

static gboolean
load_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Load *load = data;
  HonbuFilter unplaced = load->filter;

  unplaced.bounds = NULL;
  unplaced.scope = HONBU_SCOPE_UNPLACED;
  load->items = honbu_record_item_list (store, &load->filter, HONBU_LIST_MAX_ROWS, &load->total,
                                        error);
  return load->items != NULL
         && (load->filter.bounds == NULL
             || honbu_store_count (store, &unplaced, &load->unplaced, error));
}

static void
describe_emptiness (HonbuRecordList *self, const Load *load, const GError *error)
{
  const HonbuTally *tally = honbu_console_get_tally (self->console);
  gboolean blank = error == NULL && load->filter.scope == HONBU_SCOPE_LIVE && tally != NULL
                   && honbu_tally_get_total (tally) == 0;
  const char *advice = gettext (scopes[gtk_drop_down_get_selected (self->scope)].when_empty);

  if (error != NULL)
    advice = error->message;
  else if (blank)
    advice = _("Connect to your headquarters’ hub, import a file, or enter a report with New.");
  else if (load->text != NULL)
    advice = _("Nothing contains that text. Try fewer characters.");

  g_autofree char *markup = g_markup_escape_text (advice, -1);

  adw_status_page_set_title (self->empty, blank ? _("No Records Yet") : _("No Records Here"));
  adw_status_page_set_description (self->empty, markup);
  gtk_widget_set_visible (self->welcome_buttons, blank);
}

static void
show_counts (HonbuRecordList *self, const Load *load)
{
  guint total = load->total.all;
  g_autofree char *records = honbu_tally_describe_listed (HONBU_LIST_MAX_ROWS, total);
  g_autofree char *count = g_strdup_printf (
      ngettext ("%s (%u zone)", "%s (%u zones)", load->total.zones), records, load->total.zones);
  g_autofree char *unplaced = g_strdup_printf (
      ngettext ("%u more has no position", "%u more have no position", load->unplaced),
      load->unplaced);

  gtk_label_set_text (self->count, load->total.zones > 0 ? count : records);
  gtk_label_set_text (self->elsewhere, unplaced);
  gtk_widget_set_visible (gtk_widget_get_parent (GTK_WIDGET (self->elsewhere)), load->unplaced > 0);
}

static void
selection_changed_cb (HonbuRecordList *self)
{
  const HonbuRecord *record = honbu_console_get_selected (self->console);

  for (guint i = 0; record != NULL && i < g_list_model_get_n_items (G_LIST_MODEL (self->items));
       i++)
    {
      g_autoptr (HonbuRecordItem) item = g_list_model_get_item (G_LIST_MODEL (self->items), i);

      if (g_str_equal (item->id, record->id))
        gtk_single_selection_set_selected (self->selection, i);
    }
}

/* FALSE once all are there. */
static gboolean
add_rows (HonbuRecordList *self)
{
  guint start = g_list_model_get_n_items (G_LIST_MODEL (self->items));
  guint end = start >= ROWS_WITH_WIDGETS ? G_MAXUINT : MAX (start + ROWS_A_FRAME, FIRST_ROWS);

  end = MIN (end, self->arriving->len);
  g_list_store_splice (self->items, start, 0, self->arriving->pdata + start, end - start);
  return end < self->arriving->len;
}

static gboolean
tick_cb (GtkWidget *widget, GdkFrameClock *clock, gpointer unused)
{
  HonbuRecordList *self = HONBU_RECORD_LIST (widget);

  if (self->arriving != NULL && add_rows (self))
    return G_SOURCE_CONTINUE;

  g_clear_pointer (&self->arriving, g_ptr_array_unref);
  self->ticking = FALSE;
  selection_changed_cb (self);
  return G_SOURCE_REMOVE;
}

/* How many rows at the top are as they were. */
static guint
count_unchanged (HonbuRecordList *self, const GPtrArray *items)
{
  for (guint i = 0;; i++)
    {
      g_autoptr (HonbuRecordItem) shown = g_list_model_get_item (G_LIST_MODEL (self->items), i);

      if (shown == NULL || i == items->len || !honbu_record_item_equal (shown, items->pdata[i]))
        return i;
    }
}

static void
show_items (HonbuRecordList *self, GPtrArray *items)
{
  guint kept = count_unchanged (self, items);

  g_clear_pointer (&self->arriving, g_ptr_array_unref);
  if (items->len <= FIRST_ROWS || kept >= ROWS_WITH_WIDGETS
      || gtk_adjustment_get_value (gtk_scrolled_window_get_vadjustment (self->scroller)) > 0)
    {
      honbu_ui_replace_items (self->items, items, (GEqualFunc) honbu_record_item_equal,
                              self->scroller);
      return;
    }

  g_list_store_splice (self->items, kept,
                       g_list_model_get_n_items (G_LIST_MODEL (self->items)) - kept, NULL, 0);
  self->arriving = g_ptr_array_ref (items);
  add_rows (self);
  if (!self->ticking)
    gtk_widget_add_tick_callback (GTK_WIDGET (self), tick_cb, NULL, NULL);
  self->ticking = TRUE;
}

static void
loaded_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuRecordList *self = HONBU_RECORD_LIST (widget);
  const Load *load = data;

  if (error == NULL)
    show_items (self, load->items);
  selection_changed_cb (self);
  describe_emptiness (self, load, error);
  show_counts (self, load);
  gtk_stack_set_visible_child (self->stack, error == NULL && load->total.all > 0
                                                ? GTK_WIDGET (self->scroller)
                                                : GTK_WIDGET (self->empty));

  self->loading = FALSE;
  if (self->load_again)
    reload (self);
}

static void
reload (HonbuRecordList *self)
{
  self->load_again = self->loading;
  if (self->loading || self->console == NULL)
    return;

  Load *load = g_new0 (Load, 1);
  guint scope = gtk_drop_down_get_selected (self->scope);

  /* Someone who searches does not know where it is. */
  load->text = honbu_text_clean (gtk_editable_get_text (self->search));
  load->bounds = self->bounds;
  load->filter = *honbu_console_get_filter (self->console);
  load->filter.text = load->text;
  load->filter.scope = scopes[scope].scope;
  load->filter.bounds = scope == IN_VIEW && load->text == NULL ? &load->bounds : NULL;

  /* What the sync status counts must all be there to see. */
  if (load->filter.scope == HONBU_SCOPE_UNSENT || load->filter.scope == HONBU_SCOPE_CONFLICTED)
    load->filter = (HonbuFilter){ .training = load->filter.training,
                                  .scope = load->filter.scope,
                                  .text = load->text };

  self->loading = TRUE;
  honbu_ui_run (GTK_WIDGET (self), self->console, load_job, load, load_free, loaded_cb);
}

static GtkWidget *
new_line (const char *style_class, gboolean expand)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", expand, "ellipsize",
                                   expand ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE,
                                   "single-line-mode", TRUE, NULL);

  gtk_widget_add_css_class (label, style_class);
  return label;
}

static void
setup_row_cb (HonbuRecordList *self, GtkListItem *row)
{
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "column-spacing", 8, NULL);

  gtk_grid_attach (grid, g_object_new (GTK_TYPE_IMAGE, "pixel-size", 26, NULL), 0, 0, 1, 2);
  gtk_grid_attach (grid, new_line ("body", TRUE), 1, 0, 2, 1);
  gtk_grid_attach (grid, new_line ("note", TRUE), 1, 1, 1, 1);
  gtk_grid_attach (grid, new_line ("note", FALSE), 2, 1, 1, 1);
  gtk_list_item_set_child (row, GTK_WIDGET (grid));
}

static void
bind_row_cb (HonbuRecordList *self, GtkListItem *row)
{
  const HonbuRecordItem *item = gtk_list_item_get_item (row);
  GtkGrid *grid = GTK_GRID (gtk_list_item_get_child (row));
  g_autofree char *clock = honbu_time_to_clock (item->reported);

  honbu_ui_set_symbol (GTK_IMAGE (gtk_grid_get_child_at (grid, 0, 0)), item->style);
  gtk_label_set_text (GTK_LABEL (gtk_grid_get_child_at (grid, 1, 0)), item->title);
  gtk_label_set_text (GTK_LABEL (gtk_grid_get_child_at (grid, 1, 1)), item->subtitle);
  gtk_label_set_text (GTK_LABEL (gtk_grid_get_child_at (grid, 2, 1)), clock);
}

static void
activate_cb (HonbuRecordList *self, guint position)
{
  g_autoptr (HonbuRecordItem) item = g_list_model_get_item (G_LIST_MODEL (self->items), position);

  if (item != NULL)
    gtk_widget_activate_action (GTK_WIDGET (self), "desk.show-record", "s", item->id);
}

static void
open_first_cb (HonbuRecordList *self)
{
  activate_cb (self, 0);
}

static void
stop_search_cb (HonbuRecordList *self)
{
  gtk_editable_set_text (self->search, "");
}

static void
show_unplaced_cb (HonbuRecordList *self)
{
  honbu_record_list_show_scope (self, HONBU_SCOPE_UNPLACED);
}

static void
honbu_record_list_dispose (GObject *object)
{
  HonbuRecordList *self = HONBU_RECORD_LIST (object);

  g_clear_object (&self->console);
  g_clear_object (&self->items);
  g_clear_pointer (&self->arriving, g_ptr_array_unref);
  G_OBJECT_CLASS (honbu_record_list_parent_class)->dispose (object);
}

static void
honbu_record_list_class_init (HonbuRecordListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = honbu_record_list_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("record-list"));
  gtk_widget_class_bind_template_child (widget_class, HonbuRecordList, search);
  gtk_widget_class_bind_template_child (widget_class, HonbuRecordList, scope);
  gtk_widget_class_bind_template_child (widget_class, HonbuRecordList, count);
  gtk_widget_class_bind_template_child (widget_class, HonbuRecordList, elsewhere);
  gtk_widget_class_bind_template_child (widget_class, HonbuRecordList, stack);
  gtk_widget_class_bind_template_child (widget_class, HonbuRecordList, empty);
  gtk_widget_class_bind_template_child (widget_class, HonbuRecordList, welcome_buttons);
  gtk_widget_class_bind_template_child (widget_class, HonbuRecordList, scroller);
  gtk_widget_class_bind_template_child (widget_class, HonbuRecordList, selection);
  gtk_widget_class_bind_template_callback (widget_class, reload);
  gtk_widget_class_bind_template_callback (widget_class, setup_row_cb);
  gtk_widget_class_bind_template_callback (widget_class, bind_row_cb);
  gtk_widget_class_bind_template_callback (widget_class, activate_cb);
  gtk_widget_class_bind_template_callback (widget_class, open_first_cb);
  gtk_widget_class_bind_template_callback (widget_class, stop_search_cb);
  gtk_widget_class_bind_template_callback (widget_class, show_unplaced_cb);
}

static void
honbu_record_list_init (HonbuRecordList *self)
{
  g_autoptr (GtkStringList) labels = gtk_string_list_new (NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  self->bounds = HONBU_BOUNDS_EMPTY;
  self->items = g_list_store_new (HONBU_TYPE_RECORD_ITEM);
  gtk_single_selection_set_model (self->selection, G_LIST_MODEL (self->items));

  for (gsize i = 0; i < G_N_ELEMENTS (scopes); i++)
    gtk_string_list_append (labels, gettext (scopes[i].label));
  gtk_drop_down_set_model (self->scope, G_LIST_MODEL (labels));
}

void
honbu_record_list_set_console (HonbuRecordList *self, HonbuConsole *console)
{
  self->console = g_object_ref (console);
  g_signal_connect_object (console, "tally-changed", G_CALLBACK (reload), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (console, "selection-changed", G_CALLBACK (selection_changed_cb), self,
                           G_CONNECT_SWAPPED);
}

void
honbu_record_list_set_bounds (HonbuRecordList *self, const HonbuBounds *bounds)
{
  self->bounds = *bounds;
  reload (self);
}

void
honbu_record_list_show_scope (HonbuRecordList *self, HonbuScope scope)
{
  guint index = 0;

  while (scopes[index].scope != scope)
    index++;
  gtk_editable_set_text (self->search, "");
  gtk_drop_down_set_selected (self->scope, index);
}

void
honbu_record_list_focus_search (HonbuRecordList *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->search));
}
