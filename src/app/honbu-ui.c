/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/honbu-ui.h"

#include <glib/gi18n.h>

#include "config.h"
#include "model/honbu-environment.h"

#define TOAST_SECONDS 5
#define TOAST_WITH_BUTTON_SECONDS 10
#define HELD_KEY "honbu-held-key"

typedef struct
{
  guint keycode; /* 0 for none */
  gboolean repeating;
} HeldKey;

typedef struct
{
  GtkWidget *widget;
  HonbuDoneFunc done;
} Waiter;

typedef struct
{
  GtkWidget *widget;
  HonbuPathFunc chosen;
} Choice;

static void
file_chosen_cb (GtkFileChooserNative *chooser, int response, gpointer user_data)
{
  g_autofree Choice *choice = user_data;
  g_autoptr (GListModel) files = response == GTK_RESPONSE_ACCEPT
                                     ? gtk_file_chooser_get_files (GTK_FILE_CHOOSER (chooser))
                                     : NULL;

  for (guint i = 0; files != NULL && i < g_list_model_get_n_items (files); i++)
    {
      g_autoptr (GFile) file = g_list_model_get_item (files, i);

      if (g_file_peek_path (file) != NULL && gtk_widget_get_root (choice->widget) != NULL)
        choice->chosen (choice->widget, g_file_peek_path (file));
    }

  g_object_unref (choice->widget);
  g_object_unref (chooser);
}

/* It frees itself once it has been shown and answered. */
static GtkFileChooser *
new_chooser (GtkWidget *widget,
             const char *title,
             GtkFileChooserAction action,
             HonbuPathFunc chosen)
{
  GtkFileChooserNative *chooser = gtk_file_chooser_native_new (
      title, GTK_WINDOW (gtk_widget_get_root (widget)), action, NULL, NULL);
  Choice choice = { g_object_ref (widget), chosen };

  g_signal_connect (chooser, "response", G_CALLBACK (file_chosen_cb),
                    g_memdup2 (&choice, sizeof choice));
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (chooser), TRUE);
  return GTK_FILE_CHOOSER (chooser);
}

static void
job_finished_cb (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autofree Waiter *waiter = user_data;
  g_autoptr (GError) error = NULL;

  honbu_workspace_run_finish (HONBU_WORKSPACE (source), result, &error);
  if (waiter->widget != NULL && gtk_widget_get_root (waiter->widget) != NULL)
    waiter->done (waiter->widget, honbu_workspace_get_job_data (result), error);

  g_clear_weak_pointer (&waiter->widget);
  g_application_release (g_application_get_default ());
}

GSettings *
honbu_ui_get_settings (void)
{
  static GSettings *settings;

  if (settings != NULL)
    return settings;

  g_autofree char *uninstalled = honbu_environment_find_uninstalled ("data");
  g_autoptr (GSettingsSchemaSource) source = uninstalled != NULL
                                                 ? g_settings_schema_source_new_from_directory (
                                                     uninstalled, NULL, TRUE, NULL)
                                                 : NULL;
  g_autoptr (GSettingsSchema) schema =
      source != NULL ? g_settings_schema_source_lookup (source, HONBU_APP_ID, FALSE) : NULL;

  settings = schema != NULL ? g_settings_new_full (schema, NULL, NULL)
                            : g_settings_new (HONBU_APP_ID);
  return settings;
}

GtkWidget *
honbu_ui_new_label (const char *text, const char *style_class)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "yalign", 0.0,
                                   "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

  if (style_class != NULL)
    gtk_widget_add_css_class (label, style_class);
  return label;
}

void
honbu_ui_set_optional_label (GtkLabel *label, const char *text)
{
  gtk_label_set_text (label, text != NULL ? text : "");
  gtk_widget_set_visible (GTK_WIDGET (label), text != NULL);
}

void
honbu_ui_set_wrapping_label (GtkCheckButton *check, const char *text)
{
  gtk_check_button_set_label (check, text);
  g_object_set (gtk_widget_get_last_child (GTK_WIDGET (check)), "wrap", TRUE, "wrap-mode",
                PANGO_WRAP_WORD_CHAR, "max-width-chars", 1, NULL);
}

void
honbu_ui_set_symbol (GtkImage *image, const HonbuStyle *style)
{
  g_autofree char *uri = g_strdup_printf ("resource:///org/honbu/Honbu/symbols/%s.svg",
                                          style->symbol);
  g_autoptr (GFile) file = g_file_new_for_uri (uri);
  g_autoptr (GIcon) icon = g_file_icon_new (file);

  if (!g_icon_equal (icon, gtk_image_get_gicon (image)))
    gtk_image_set_from_gicon (image, icon);
  gtk_accessible_update_property (GTK_ACCESSIBLE (image), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  style->label, -1);
}

void
honbu_ui_set_style_class (GtkWidget *widget, const char *style_class, gboolean wanted)
{
  (wanted ? gtk_widget_add_css_class : gtk_widget_remove_css_class) (widget, style_class);
}

void
honbu_ui_empty_box (GtkBox *box)
{
  GtkWidget *child = NULL;

  while ((child = gtk_widget_get_first_child (GTK_WIDGET (box))) != NULL)
    gtk_box_remove (box, child);

  /* GTK does not measure a box again for children that it gains while hidden. */
  gtk_widget_queue_resize (GTK_WIDGET (box));
}

void
honbu_ui_set_strings (GtkStringList *list, const char *const *strings)
{
  guint same = 0;

  while (strings[same] != NULL
         && g_strcmp0 (strings[same], gtk_string_list_get_string (list, same)) == 0)
    same++;

  guint removed = g_list_model_get_n_items (G_LIST_MODEL (list)) - same;

  if (removed > 0 || strings[same] != NULL)
    gtk_string_list_splice (list, same, removed, strings + same);
}

void
honbu_ui_append_menu_item (GMenu *menu, const char *label, const char *action, const char *target)
{
  g_autoptr (GString) escaped = g_string_new (label);

  g_string_replace (escaped, "_", "__", 0);

  g_autoptr (GMenuItem) item = g_menu_item_new (escaped->str, NULL);

  g_menu_item_set_action_and_target (item, action, "s", target);
  g_menu_append_item (menu, item);
}

void
honbu_ui_toast (GtkWidget *widget,
                const char *text,
                const char *button,
                const char *action,
                const char *target)
{
  g_autofree char *markup = g_markup_escape_text (text, -1);
  AdwToast *toast = adw_toast_new (markup);

  adw_toast_set_timeout (toast, action != NULL ? TOAST_WITH_BUTTON_SECONDS : TOAST_SECONDS);
  adw_toast_set_priority (toast, ADW_TOAST_PRIORITY_HIGH);
  if (action != NULL)
    {
      adw_toast_set_button_label (toast, button);
      adw_toast_set_action_name (toast, action);
      adw_toast_set_action_target (toast, "s", target);
    }

  /* An interrupted toast would come back later, out of date. One with a button is worth that. */
  GObject *overlay = G_OBJECT (gtk_widget_get_ancestor (widget, ADW_TYPE_TOAST_OVERLAY));
  g_autoptr (AdwToast) last = g_object_steal_data (overlay, "honbu-last-toast");

  if (last != NULL && adw_toast_get_action_name (last) == NULL)
    adw_toast_dismiss (last);
  g_object_set_data_full (overlay, "honbu-last-toast", g_object_ref (toast), g_object_unref);
  adw_toast_overlay_add_toast (ADW_TOAST_OVERLAY (overlay), toast);
}

AdwMessageDialog *
honbu_ui_new_dialog (GtkWidget *widget, const char *heading, const char *body)
{
  return ADW_MESSAGE_DIALOG (
      adw_message_dialog_new (GTK_WINDOW (gtk_widget_get_root (widget)), heading, body));
}

void
honbu_ui_show_message (GtkWidget *widget, const char *heading, const char *body)
{
  AdwMessageDialog *dialog = honbu_ui_new_dialog (widget, heading, body);

  adw_message_dialog_add_response (dialog, "close", _("_Close"));
  gtk_window_present (GTK_WINDOW (dialog));
}

void
honbu_ui_show_lines (GtkWidget *widget,
                     const char *heading,
                     const char *body,
                     const GPtrArray *lines)
{
  AdwMessageDialog *dialog = honbu_ui_new_dialog (widget, heading, body);
  GtkBox *list = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 6));

  for (guint i = 0; i < lines->len; i++)
    gtk_box_append (list, honbu_ui_new_label (g_ptr_array_index (lines, i), "caption"));

  adw_message_dialog_set_extra_child (
      dialog, g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", list, "hscrollbar-policy",
                            GTK_POLICY_NEVER, "width-request", 480, "height-request",
                            (int) MIN (lines->len, 8) * 36, "visible", lines->len > 0, NULL));
  adw_message_dialog_add_response (dialog, "close", _("_Close"));
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
setup_choice_cb (GtkListItemFactory *factory, GtkListItem *item, gpointer shrinks)
{
  gtk_list_item_set_child (
      item, g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize",
                          shrinks != NULL ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE, NULL));
}

static void
bind_choice_cb (GtkListItemFactory *factory, GtkListItem *item)
{
  gtk_label_set_text (GTK_LABEL (gtk_list_item_get_child (item)),
                      gtk_string_object_get_string (gtk_list_item_get_item (item)));
}

void
honbu_ui_let_drop_down_shrink (GtkDropDown *drop_down)
{
  for (int on_button = FALSE; on_button <= TRUE; on_button++)
    {
      g_autoptr (GtkListItemFactory) factory = gtk_signal_list_item_factory_new ();

      g_signal_connect (factory, "setup", G_CALLBACK (setup_choice_cb),
                        GINT_TO_POINTER (on_button));
      g_signal_connect (factory, "bind", G_CALLBACK (bind_choice_cb), NULL);
      (on_button ? gtk_drop_down_set_factory : gtk_drop_down_set_list_factory) (drop_down, factory);
    }
}

static gboolean
has_item_at (GListStore *store, guint position, gconstpointer item, GEqualFunc equal)
{
  g_autoptr (GObject) shown = g_list_model_get_item (G_LIST_MODEL (store), position);

  return equal (shown, item);
}

void
honbu_ui_replace_items (GListStore *store,
                        const GPtrArray *items,
                        GEqualFunc equal,
                        GtkScrolledWindow *scroller)
{
  guint old_end = g_list_model_get_n_items (G_LIST_MODEL (store));
  guint new_end = items->len;
  guint start = 0;

  while (start < old_end && start < new_end
         && has_item_at (store, start, items->pdata[start], equal))
    start++;

  /* At the top, rows that kept their place would hide the new ones above them. */
  if (start == 0 && gtk_adjustment_get_value (gtk_scrolled_window_get_vadjustment (scroller)) == 0)
    {
      g_list_store_remove_all (store);
      old_end = 0;
    }

  while (old_end > start && new_end > start
         && has_item_at (store, old_end - 1, items->pdata[new_end - 1], equal))
    {
      old_end--;
      new_end--;
    }
  g_list_store_splice (store, start, old_end - start, new_end > start ? items->pdata + start : NULL,
                       new_end - start);
}

static gboolean
key_event_cb (GtkEventController *controller, GdkEvent *event, HeldKey *held)
{
  GdkEventType type = gdk_event_get_event_type (event);

  if (type == GDK_KEY_PRESS)
    *held = (HeldKey){ gdk_key_event_get_keycode (event),
                       gdk_key_event_get_keycode (event) == held->keycode };
  else if (type == GDK_KEY_RELEASE || type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN)
    *held = (HeldKey){ 0 };
  return GDK_EVENT_PROPAGATE;
}

void
honbu_ui_watch_keys (GtkWindow *window)
{
  GtkEventController *controller = gtk_event_controller_legacy_new ();
  HeldKey *held = g_new0 (HeldKey, 1);

  g_object_set_data_full (G_OBJECT (window), HELD_KEY, held, g_free);
  g_signal_connect (controller, "event", G_CALLBACK (key_event_cb), held);
  gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller (GTK_WIDGET (window), controller);
}

gboolean
honbu_ui_is_key_repeating (GtkWidget *widget)
{
  return ((HeldKey *) g_object_get_data (G_OBJECT (gtk_widget_get_root (widget)), HELD_KEY))
      ->repeating;
}

void
honbu_ui_choose_file (GtkWidget *widget,
                      const char *title,
                      const char *suggested_name,
                      HonbuPathFunc chosen)
{
  GtkFileChooserAction action = suggested_name != NULL ? GTK_FILE_CHOOSER_ACTION_SAVE
                                                       : GTK_FILE_CHOOSER_ACTION_OPEN;
  GtkFileChooser *chooser = new_chooser (widget, title, action, chosen);

  if (suggested_name != NULL)
    gtk_file_chooser_set_current_name (chooser, suggested_name);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

void
honbu_ui_choose_files (GtkWidget *widget, const char *title, HonbuPathFunc chosen)
{
  GtkFileChooser *chooser = new_chooser (widget, title, GTK_FILE_CHOOSER_ACTION_OPEN, chosen);

  gtk_file_chooser_set_select_multiple (chooser, TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

void
honbu_ui_choose_folder (GtkWidget *widget, const char *title, HonbuPathFunc chosen)
{
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (
      new_chooser (widget, title, GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, chosen)));
}

void
honbu_ui_run (GtkWidget *widget,
              HonbuConsole *console,
              HonbuJobFunc job,
              gpointer data,
              GDestroyNotify free_data,
              HonbuDoneFunc done)
{
  Waiter *waiter = g_new0 (Waiter, 1);

  waiter->done = done;
  g_set_weak_pointer (&waiter->widget, widget);
  g_application_hold (g_application_get_default ());
  honbu_workspace_run_async (honbu_console_get_workspace (console), job, data, free_data, NULL,
                             job_finished_cb, waiter);
}
