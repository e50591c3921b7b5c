/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/entry/honbu-class-picker.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "model/honbu-text.h"

struct _HonbuClassPicker
{
  AdwWindow parent_instance;

  GtkEditable *search;
  GtkListBox *list;
};

G_DEFINE_FINAL_TYPE (HonbuClassPicker, honbu_class_picker, ADW_TYPE_WINDOW)

static const HonbuClass *
get_class (GtkWidget *row)
{
  return honbu_dictionary_resolve (gtk_widget_get_name (row));
}

static gboolean
filter_cb (GtkListBoxRow *row, gpointer self)
{
  const HonbuClass *klass = get_class (GTK_WIDGET (row));
  g_autofree char *words = g_strjoin (" ", klass->label, klass->name, klass->theme->label,
                                      klass->dictionary->label, NULL);
  g_autofree char *haystack = honbu_text_fold (words);
  g_autofree char *needle = honbu_text_fold (
      gtk_editable_get_text (HONBU_CLASS_PICKER (self)->search));

  return strstr (haystack, needle) != NULL;
}

static void
search_changed_cb (HonbuClassPicker *self)
{
  gtk_list_box_invalidate_filter (self->list);
}

static void
row_activated_cb (HonbuClassPicker *self, GtkWidget *row)
{
  GtkWidget *parent = GTK_WIDGET (gtk_window_get_transient_for (GTK_WINDOW (self)));
  const char *name = get_class (row)->name;

  gtk_window_destroy (GTK_WINDOW (self));
  gtk_widget_activate_action (parent, "desk.new", "s", name);
}

static void
choose_first_cb (HonbuClassPicker *self)
{
  GtkListBoxRow *row = NULL;
  GtkListBoxRow *best = NULL;

  for (int i = 0; (row = gtk_list_box_get_row_at_index (self->list, i)) != NULL; i++)
    if (g_str_equal (get_class (GTK_WIDGET (row))->name, gtk_editable_get_text (self->search))
        || (best == NULL && filter_cb (row, self)))
      best = row;

  if (best != NULL)
    row_activated_cb (self, GTK_WIDGET (best));
}

/* An office's own classes first, then Honbu's, then the standards'. */
static int
get_precedence (const HonbuClass *klass)
{
  return klass->dictionary->from_office                     ? 0
         : g_str_equal (klass->dictionary->prefix, "honbu") ? 1
                                                            : 2;
}

static int
compare_classes (gconstpointer a, gconstpointer b)
{
  return get_precedence (*(const HonbuClass *const *) a)
         - get_precedence (*(const HonbuClass *const *) b);
}

static void
honbu_class_picker_class_init (HonbuClassPickerClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("class-picker"));
  gtk_widget_class_bind_template_child (widget_class, HonbuClassPicker, search);
  gtk_widget_class_bind_template_child (widget_class, HonbuClassPicker, list);
  gtk_widget_class_bind_template_callback (widget_class, search_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, row_activated_cb);
  gtk_widget_class_bind_template_callback (widget_class, choose_first_cb);
}

static void
honbu_class_picker_init (HonbuClassPicker *self)
{
  g_autoptr (GPtrArray) classes = g_ptr_array_copy ((GPtrArray *) honbu_dictionary_get_classes (),
                                                    NULL, NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  g_ptr_array_sort (classes, compare_classes);

  for (guint i = 0; i < classes->len; i++)
    {
      const HonbuClass *klass = g_ptr_array_index (classes, i);
      g_autofree char *origin = g_strjoin (" · ", klass->theme->label, klass->dictionary->label,
                                           NULL);

      if (klass->abstract || klass->internal)
        continue;

      GtkBox *lines = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));

      gtk_box_append (lines, honbu_ui_new_label (klass->label, NULL));
      gtk_box_append (lines, honbu_ui_new_label (origin, "note"));
      gtk_list_box_append (self->list, g_object_new (GTK_TYPE_LIST_BOX_ROW, "name", klass->name,
                                                     "child", lines, NULL));
    }

  gtk_list_box_set_placeholder (
      self->list,
      g_object_new (GTK_TYPE_LABEL, "label",
                    _("No kind has that name. Try fewer letters."), "margin-top", 24, NULL));
  gtk_list_box_set_filter_func (self->list, filter_cb, self, NULL);
  gtk_widget_grab_focus (GTK_WIDGET (self->search));
}

GtkWindow *
honbu_class_picker_new (GtkWindow *parent)
{
  return g_object_new (HONBU_TYPE_CLASS_PICKER, "transient-for", parent, NULL);
}
