/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* Small things that several views do alike. All text is plain, never markup. */

#define HONBU_UI_TEMPLATE(name) "/org/honbu/Honbu/ui/honbu-" name ".ui"

GSettings *honbu_ui_get_settings (void);

/* A wrapping label with one style class, which may be NULL. */
GtkWidget *honbu_ui_new_label (const char *text, const char *style_class);

/* Shows the label with @text, or hides it for NULL. */
void honbu_ui_set_optional_label (GtkLabel *label, const char *text);

/* Labels @check with text that wraps, rather than widen its pane. */
void honbu_ui_set_wrapping_label (GtkCheckButton *check, const char *text);

void honbu_ui_set_symbol (GtkImage *image, const HonbuStyle *style);
void honbu_ui_set_style_class (GtkWidget *widget, const char *style_class, gboolean wanted);
void honbu_ui_empty_box (GtkBox *box);

/* Leaves @list alone if it holds @strings already, so that an open drop-down is not disturbed. */
void honbu_ui_set_strings (GtkStringList *list, const char *const *strings);

/* Menus take an underscore for a mnemonic. */
void
honbu_ui_append_menu_item (GMenu *menu, const char *label, const char *action, const char *target);

/* With an @action, the toast has a button that activates it with the string @target. */
void honbu_ui_toast (GtkWidget *widget,
                     const char *text,
                     const char *button,
                     const char *action,
                     const char *target);

/* A dialog over @widget's window, still to be given responses and presented. */
AdwMessageDialog *honbu_ui_new_dialog (GtkWidget *widget, const char *heading, const char *body);
void honbu_ui_show_message (GtkWidget *widget, const char *heading, const char *body);

/* The same, with @lines of text in a list beneath. */
void honbu_ui_show_lines (GtkWidget *widget,
                          const char *heading,
                          const char *body,
                          const GPtrArray *lines);

/* Lets a long choice be cut short on the button, rather than widen the pane. */
void honbu_ui_let_drop_down_shrink (GtkDropDown *drop_down);

/* Replaces only the items that differ, so that a sync does not move the row being read. */
void honbu_ui_replace_items (GListStore *store,
                             const GPtrArray *items,
                             GEqualFunc equal,
                             GtkScrolledWindow *scroller);

/* Whether the key being handled is only repeating because it is held down. The widget's window
 * must be watched. */
void honbu_ui_watch_keys (GtkWindow *window);
gboolean honbu_ui_is_key_repeating (GtkWidget *widget);

typedef void (*HonbuPathFunc) (GtkWidget *widget, const char *path);

/* Asks for a file to open, or for one to save if there is a @suggested_name. */
void honbu_ui_choose_file (GtkWidget *widget,
                           const char *title,
                           const char *suggested_name,
                           HonbuPathFunc chosen);

/* @chosen is called for each. */
void honbu_ui_choose_files (GtkWidget *widget, const char *title, HonbuPathFunc chosen);
void honbu_ui_choose_folder (GtkWidget *widget, const char *title, HonbuPathFunc chosen);

/* @error is NULL on success. */
typedef void (*HonbuDoneFunc) (GtkWidget *widget, gpointer data, const GError *error);

/* Runs @job on a worker. The program does not exit before it ends, and @done is called unless
 * @widget has left its window by then. */
void honbu_ui_run (GtkWidget *widget,
                   HonbuConsole *console,
                   HonbuJobFunc job,
                   gpointer data,
                   GDestroyNotify free_data,
                   HonbuDoneFunc done);
