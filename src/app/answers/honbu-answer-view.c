/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/answers/honbu-answer-view.h"

#include <glib/gi18n.h>

#include "answers/honbu-answer-picture.h"
#include "app/answers/honbu-answer-line.h"
#include "app/honbu-ui.h"

#define MAX_ROWS 1000
/* A longer list starts folded, unless it is the first, so that the headings after it are in sight.
 */
#define SHORT_LIST 8

struct _HonbuAnswerView
{
  GtkBox parent_instance;

  GtkBox *legend;
  GtkScrolledWindow *scroller;
  GtkSingleSelection *selection;

  GListStore *items;
  HonbuAnswer *answer;
  GHashTable *unfolded; /* by a list's key, where the user has decided */
};

G_DEFINE_FINAL_TYPE (HonbuAnswerView, honbu_answer_view, GTK_TYPE_BOX)

static guint chosen_signal;

static void
add_list (HonbuAnswerView *self, const HonbuAnswerList *list, gboolean is_first, GPtrArray *items)
{
  HonbuAnswerItem *heading = honbu_answer_item_new (self->answer, list, NULL);
  gpointer unfolded = GINT_TO_POINTER (list->rows->len <= SHORT_LIST
                                       || list->tone == HONBU_TONE_ROUTE
                                       || (is_first && list->tone != HONBU_TONE_HIDDEN));

  if (g_hash_table_contains (self->unfolded, list->key))
    unfolded = g_hash_table_lookup (self->unfolded, list->key);
  heading->unfolded = GPOINTER_TO_INT (unfolded);
  g_ptr_array_add (items, heading);
  if (!heading->unfolded)
    return;

  for (guint i = 0; i < MIN (list->rows->len, MAX_ROWS); i++)
    g_ptr_array_add (items,
                     honbu_answer_item_new (self->answer, list, g_ptr_array_index (list->rows, i)));
  if (list->rows->len > MAX_ROWS)
    {
      g_autofree char *note = g_strdup_printf (
          _("These are the first %d. The map and the saved list have them all."), MAX_ROWS);

      g_ptr_array_add (items, honbu_answer_item_new_note (note));
    }
}

static void
fill (HonbuAnswerView *self)
{
  g_autoptr (GPtrArray) items = g_ptr_array_new_with_free_func (g_object_unref);
  const HonbuAnswer *answer = self->answer;
  g_autoptr (GString) notes = g_string_new (NULL);

  for (guint i = 0; answer != NULL && i < answer->notes->len; i++)
    g_string_append_printf (notes, "%s%s", i > 0 ? "\n" : "",
                            (const char *) answer->notes->pdata[i]);
  if (notes->len > 0)
    g_ptr_array_add (items, honbu_answer_item_new_note (notes->str));
  for (guint i = 0; answer != NULL && i < answer->lists->len; i++)
    {
      const HonbuAnswerList *list = g_ptr_array_index (answer->lists, i);

      if (list->rows->len > 0)
        add_list (self, list, items->len == (notes->len > 0), items);
    }
  honbu_ui_replace_items (self->items, items, (GEqualFunc) honbu_answer_item_equal, self->scroller);
}

static void
fill_legend (HonbuAnswerView *self)
{
  guint tones = 0;

  for (guint i = 0; self->answer != NULL && i < self->answer->shapes->len; i++)
    tones |= 1U << ((const HonbuAnswerShape *) self->answer->shapes->pdata[i])->tone;

  honbu_ui_empty_box (self->legend);
  for (HonbuTone tone = HONBU_N_TONES; tone-- > 0;)
    if ((tones & 1U << tone) && honbu_tone_describe (tone) != NULL)
      {
        GtkDrawingArea *sample = g_object_new (GTK_TYPE_DRAWING_AREA, "accessible-role",
                                               GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);

        honbu_tone_show_sample (tone, sample);
        gtk_box_append (self->legend, GTK_WIDGET (sample));
        gtk_box_append (self->legend,
                        g_object_new (GTK_TYPE_LABEL, "label", honbu_tone_describe (tone),
                                      "css-classes", (const char *const[]){ "note", NULL }, NULL));
      }
}

static void
setup_cb (HonbuAnswerView *self, GtkListItem *list_item)
{
  gtk_list_item_set_child (list_item, g_object_new (HONBU_TYPE_ANSWER_LINE, NULL));
}

static void
bind_cb (HonbuAnswerView *self, GtkListItem *list_item)
{
  const HonbuAnswerItem *item = gtk_list_item_get_item (list_item);

  honbu_answer_line_show (HONBU_ANSWER_LINE (gtk_list_item_get_child (list_item)), item);
  gtk_list_item_set_activatable (list_item, item->note == NULL);
  gtk_list_item_set_selectable (list_item, item->row != NULL);
}

static void
activate_cb (HonbuAnswerView *self, guint position)
{
  g_autoptr (HonbuAnswerItem) item = g_list_model_get_item (G_LIST_MODEL (self->items), position);

  if (item->row != NULL)
    g_signal_emit (self, chosen_signal, 0, item->row);
  else if (item->list != NULL)
    {
      g_hash_table_insert (self->unfolded, (gpointer) item->list->key,
                           GINT_TO_POINTER (!item->unfolded));
      fill (self);
    }
}

static void
honbu_answer_view_finalize (GObject *object)
{
  HonbuAnswerView *self = HONBU_ANSWER_VIEW (object);

  g_clear_pointer (&self->answer, honbu_answer_unref);
  g_hash_table_unref (self->unfolded);
  g_object_unref (self->items);
  G_OBJECT_CLASS (honbu_answer_view_parent_class)->finalize (object);
}

static void
honbu_answer_view_class_init (HonbuAnswerViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_answer_view_finalize;
  chosen_signal = g_signal_new ("chosen", HONBU_TYPE_ANSWER_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);

  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("answer-view"));
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswerView, legend);
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswerView, scroller);
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswerView, selection);
  gtk_widget_class_bind_template_callback (widget_class, setup_cb);
  gtk_widget_class_bind_template_callback (widget_class, bind_cb);
  gtk_widget_class_bind_template_callback (widget_class, activate_cb);
}

static void
honbu_answer_view_init (HonbuAnswerView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->items = g_list_store_new (HONBU_TYPE_ANSWER_ITEM);
  self->unfolded = g_hash_table_new (g_str_hash, g_str_equal);
  gtk_single_selection_set_model (self->selection, G_LIST_MODEL (self->items));
}

void
honbu_answer_view_set (HonbuAnswerView *self, HonbuAnswer *answer)
{
  g_autoptr (HonbuAnswer) previous = self->answer;

  self->answer = answer != NULL ? honbu_answer_ref (answer) : NULL;
  if (answer == NULL)
    g_hash_table_remove_all (self->unfolded);
  fill (self);
  fill_legend (self);
}

void
honbu_answer_view_select (HonbuAnswerView *self, const char *id_or_null)
{
  guint found = GTK_INVALID_LIST_POSITION;

  for (guint i = g_list_model_get_n_items (G_LIST_MODEL (self->items));
       id_or_null != NULL && i-- > 0;)
    {
      g_autoptr (HonbuAnswerItem) item = g_list_model_get_item (G_LIST_MODEL (self->items), i);

      found = item->row != NULL && g_strcmp0 (item->row->record, id_or_null) == 0 ? i : found;
    }

  gtk_single_selection_set_selected (self->selection, found);
  if (found != GTK_INVALID_LIST_POSITION)
    gtk_widget_activate_action (gtk_scrolled_window_get_child (self->scroller),
                                "list.scroll-to-item", "u", found);
}
