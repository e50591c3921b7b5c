/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/entry/honbu-choice.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "model/honbu-describe.h"
#include "model/honbu-text.h"
#include "situation/honbu-record-item.h"
#include "store/honbu-records.h"

#define LAST_NUMBERED_CHOICE 9
#define SEARCH_FROM_CHOICES 20
#define MAX_CANDIDATES 2000
#define LABEL_CHARS 60

/* In pixels: an open list fits the right pane, and half of a screen 768 high. */
#define LIST_WIDTH 290
#define LIST_HEIGHT 250

struct _HonbuChoice
{
  AdwBin parent_instance;

  HonbuConsole *console;
  const HonbuField *field;
  GtkDropDown *drop_down;
  GtkStringList *labels;
  GPtrArray *values;
  gboolean own_numbers; /* its labels have numbers, such as levels, which digits then mean */
  gboolean asked;       /* for the records that a reference may point to */
};

typedef struct
{
  HonbuFilter filter;
  GPtrArray *items;
} Candidates;

G_DEFINE_FINAL_TYPE (HonbuChoice, honbu_choice, ADW_TYPE_BIN)

static guint changed_signal;

/* The first number in @label if that is a single digit, or else -1. */
static int
find_digit (const char *label)
{
  g_autofree char *folded = honbu_text_fold (label);
  const char *digit = strpbrk (folded, "0123456789");

  return digit != NULL && !g_ascii_isdigit (digit[1]) ? g_ascii_digit_value (*digit) : -1;
}

static void
add (HonbuChoice *self, const char *value, const char *label)
{
  guint number = self->values->len;
  gboolean numbered = number > 0 && number <= LAST_NUMBERED_CHOICE && !self->own_numbers
                      && self->field->type != HONBU_FIELD_REFERENCE
                      && !gtk_drop_down_get_enable_search (self->drop_down);
  g_autofree char *short_label = honbu_text_shorten (label, LABEL_CHARS);

  g_ptr_array_add (self->values, g_strdup (value));
  gtk_string_list_take (self->labels, numbered ? g_strdup_printf ("%u  %s", number, short_label)
                                               : g_strdup (short_label));
}

static void
candidates_free (gpointer data)
{
  Candidates *candidates = data;

  g_clear_pointer (&candidates->items, g_ptr_array_unref);
  g_free (candidates);
}

static gboolean
candidates_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Candidates *candidates = data;
  HonbuItemCount total = { 0 };

  candidates->items = honbu_record_item_list (store, &candidates->filter, MAX_CANDIDATES, &total,
                                              error);
  return candidates->items != NULL;
}

static void
candidates_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuChoice *self = HONBU_CHOICE (widget);
  const GPtrArray *items = ((const Candidates *) data)->items;
  g_autofree char *listed = g_strdup (self->values->len > 1 ? self->values->pdata[1] : NULL);

  for (guint i = 0; error == NULL && i < items->len; i++)
    {
      const HonbuRecordItem *item = g_ptr_array_index (items, i);
      g_autofree char *label = g_strjoin (
          " · ", item->title, item->klass->mapped ? item->subtitle : item->klass->label, NULL);

      if (g_strcmp0 (item->id, listed) != 0
          && honbu_class_fits_reference (item->klass, self->field))
        add (self, item->id, label);
    }
}

static void
map_cb (HonbuChoice *self)
{
  if (self->asked || self->field->type != HONBU_FIELD_REFERENCE)
    return;

  Candidates candidates = { *honbu_console_get_filter (self->console) };
  const HonbuClass *target = self->field->target != NULL
                                 ? honbu_dictionary_resolve (self->field->target)
                                 : NULL;

  while (target != NULL && target->parent != NULL
         && honbu_class_fits_reference (target->parent, self->field))
    target = target->parent;

  candidates.filter.klass = target;
  candidates.filter.hidden_themes = 0;
  candidates.filter.hidden_kinds = 0;
  candidates.filter.mapped_only = FALSE;
  self->asked = TRUE;
  honbu_ui_run (GTK_WIDGET (self), self->console, candidates_job,
                g_memdup2 (&candidates, sizeof candidates), candidates_free, candidates_cb);
}

/* Where several have the number, as 5 lower and 5 upper do, each press takes the next. */
static guint
find_numbered (HonbuChoice *self, int digit)
{
  guint count = self->values->len;
  guint selected = gtk_drop_down_get_selected (self->drop_down);
  gboolean again = selected < count
                   && find_digit (gtk_string_list_get_string (self->labels, selected)) == digit;

  for (guint i = 1; i <= count; i++)
    {
      guint index = ((again ? selected : 0) + i) % count;

      if (find_digit (gtk_string_list_get_string (self->labels, index)) == digit)
        return index;
    }
  return digit == 0 ? 0 : GTK_INVALID_LIST_POSITION;
}

static gboolean
key_cb (HonbuChoice *self, guint keyval, guint keycode, GdkModifierType state)
{
  int digit = g_unichar_digit_value (gdk_keyval_to_unicode (keyval));

  if (digit < 0 || gtk_drop_down_get_enable_search (self->drop_down)
      || (state & (GDK_CONTROL_MASK | GDK_ALT_MASK)))
    return GDK_EVENT_PROPAGATE;

  guint index = self->own_numbers ? find_numbered (self, digit) : (guint) digit;

  if (index < self->values->len)
    gtk_drop_down_set_selected (self->drop_down, index);
  return GDK_EVENT_STOP;
}

static GtkWidget * /* NOLINTNEXTLINE(misc-no-recursion) */
find_descendant (GtkWidget *widget, GType type)
{
  GtkWidget *found = G_TYPE_CHECK_INSTANCE_TYPE (widget, type) ? widget : NULL;

  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = find_descendant (child, type);
  return found;
}

static void
take_first_match_cb (GtkSearchEntry *search, GtkListView *list)
{
  g_signal_emit_by_name (search, "search-changed"); /* It may still be waiting for more keys. */
  if (g_list_model_get_n_items (G_LIST_MODEL (gtk_list_view_get_model (list))) > 0)
    {
      gtk_selection_model_select_item (gtk_list_view_get_model (list), 0, TRUE);
      gtk_widget_activate_action (GTK_WIDGET (list), "list.activate-item", "u", 0);
    }
}

/* GTK 4.8's drop-down opens with the focus outside its search, searches by prefix, and ignores
 * Enter and Escape there. */
static void
improve_search (GtkDropDown *drop_down)
{
  GtkWidget *list = find_descendant (GTK_WIDGET (drop_down), GTK_TYPE_LIST_VIEW);
  GtkWidget *search = find_descendant (GTK_WIDGET (drop_down), GTK_TYPE_SEARCH_ENTRY);
  GtkWidget *popover = find_descendant (GTK_WIDGET (drop_down), GTK_TYPE_POPOVER);
  GtkSelectionModel *selection = list != NULL ? gtk_list_view_get_model (GTK_LIST_VIEW (list))
                                              : NULL;
  GListModel *model = GTK_IS_SINGLE_SELECTION (selection)
                          ? gtk_single_selection_get_model (GTK_SINGLE_SELECTION (selection))
                          : NULL;
  GtkFilter *filter = GTK_IS_FILTER_LIST_MODEL (model)
                          ? gtk_filter_list_model_get_filter (GTK_FILTER_LIST_MODEL (model))
                          : NULL;

  if (search == NULL || !GTK_IS_STRING_FILTER (filter))
    return;

  gtk_string_filter_set_match_mode (GTK_STRING_FILTER (filter),
                                    GTK_STRING_FILTER_MATCH_MODE_SUBSTRING);
  g_signal_connect_swapped (search, "stop-search", G_CALLBACK (gtk_popover_popdown), popover);
  g_signal_connect_data (popover, "show", G_CALLBACK (gtk_widget_grab_focus), search, NULL,
                         G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect (search, "activate", G_CALLBACK (take_first_match_cb), list);
}

/* A list as wide as its longest title, or GTK's 400 pixels high, would leave the screen. */
static void
confine_list (GtkDropDown *drop_down)
{
  GtkWidget *scroller = find_descendant (GTK_WIDGET (drop_down), GTK_TYPE_SCROLLED_WINDOW);

  if (scroller == NULL)
    return;

  g_object_set (scroller, "propagate-natural-width", FALSE, "width-request", LIST_WIDTH,
                "max-content-height", LIST_HEIGHT, NULL);
  gtk_drop_down_set_list_factory (drop_down, NULL); /* That of the button cuts long text short. */
}

static void
selected_cb (HonbuChoice *self)
{
  g_signal_emit (self, changed_signal, 0);
}

static gboolean
honbu_choice_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (GTK_WIDGET (HONBU_CHOICE (widget)->drop_down));
}

/* GTK's own would answer Shift+Tab by grabbing the focus again, and so never let it go. */
static gboolean
honbu_choice_focus (GtkWidget *widget, GtkDirectionType direction)
{
  return gtk_widget_child_focus (GTK_WIDGET (HONBU_CHOICE (widget)->drop_down), direction);
}

static void
honbu_choice_finalize (GObject *object)
{
  HonbuChoice *self = HONBU_CHOICE (object);

  g_clear_object (&self->console);
  g_ptr_array_unref (self->values);
  G_OBJECT_CLASS (honbu_choice_parent_class)->finalize (object);
}

static void
honbu_choice_class_init (HonbuChoiceClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_choice_finalize;
  GTK_WIDGET_CLASS (klass)->grab_focus = honbu_choice_grab_focus;
  GTK_WIDGET_CLASS (klass)->focus = honbu_choice_focus;
  changed_signal = g_signal_new ("changed", HONBU_TYPE_CHOICE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
honbu_choice_init (HonbuChoice *self)
{
  GtkEventController *keys = gtk_event_controller_key_new ();

  self->values = g_ptr_array_new_with_free_func (g_free);
  self->labels = gtk_string_list_new (NULL);
  self->drop_down = GTK_DROP_DOWN (
      gtk_drop_down_new (G_LIST_MODEL (self->labels),
                         gtk_property_expression_new (GTK_TYPE_STRING_OBJECT, NULL, "string")));
  honbu_ui_let_drop_down_shrink (self->drop_down);
  gtk_widget_set_halign (find_descendant (GTK_WIDGET (self->drop_down), GTK_TYPE_POPOVER),
                         GTK_ALIGN_END);
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (self->drop_down));
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (key_cb), self);
  g_signal_connect (self, "map", G_CALLBACK (map_cb), NULL);
  gtk_widget_add_controller (GTK_WIDGET (self->drop_down), keys);
}

HonbuChoice *
honbu_choice_new (HonbuConsole *console, const HonbuField *field)
{
  HonbuChoice *self = g_object_new (HONBU_TYPE_CHOICE, NULL);
  gboolean is_reference = field->type == HONBU_FIELD_REFERENCE;

  self->console = g_object_ref (console);
  self->field = field;
  gtk_drop_down_set_enable_search (
      self->drop_down,
      is_reference || (field->codes != NULL && field->codes->len >= SEARCH_FROM_CHOICES));
  if (gtk_drop_down_get_enable_search (self->drop_down))
    {
      improve_search (self->drop_down);
      confine_list (self->drop_down);
    }
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->drop_down), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  field->label, -1);

  for (guint i = 0; field->codes != NULL && i < field->codes->len; i++)
    self->own_numbers |= find_digit (((const HonbuCode *) field->codes->pdata[i])->label) >= 0;

  add (self, "", is_reference ? _("None") : _("Not known"));
  if (field->type == HONBU_FIELD_BOOLEAN)
    {
      add (self, "true", _("Yes"));
      add (self, "false", _("No"));
    }

  for (guint i = 0; field->codes != NULL && i < field->codes->len; i++)
    add (self, ((const HonbuCode *) field->codes->pdata[i])->value,
         ((const HonbuCode *) field->codes->pdata[i])->label);

  g_signal_connect_object (self->drop_down, "notify::selected", G_CALLBACK (selected_cb), self,
                           G_CONNECT_SWAPPED);
  return self;
}

const char *
honbu_choice_get_value (HonbuChoice *self)
{
  guint index = gtk_drop_down_get_selected (self->drop_down);

  return index < self->values->len ? self->values->pdata[index] : "";
}

void
honbu_choice_set_value (HonbuChoice *self, const char *value)
{
  guint index = 0;

  if (!g_ptr_array_find_with_equal_func (self->values, value, g_str_equal, &index)
      && self->field->type == HONBU_FIELD_REFERENCE)
    {
      g_autoptr (HonbuRecord) target = honbu_store_get (honbu_console_get_reader (self->console),
                                                        value, NULL);
      g_autofree char *title = target != NULL ? honbu_describe_title (target)
                                              : g_strdup (_("A record that is not here"));

      index = self->values->len;
      add (self, value, title);
    }
  gtk_drop_down_set_selected (self->drop_down, index);
}
