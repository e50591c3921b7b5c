/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/fax/honbu-fax-pane.h"

#include <glib/gi18n.h>

#include "app/fax/honbu-fax-canvas.h"
#include "app/fax/honbu-fax-tools.h"
#include "app/honbu-ui.h"
#include "app/records/honbu-attachment-row.h"

struct _HonbuFaxPane
{
  AdwBin parent_instance;

  GtkStack *stack;
  HonbuInboxList *list;
  GtkWidget *page;
  AdwWindowTitle *title;
  GtkWidget *banner;
  GtkLabel *banner_text;
  GtkWidget *take_over_button;
  GtkWidget *reopen_button;
  AdwBin *file_holder;
  HonbuFaxCanvas *canvas;
  HonbuFaxTools *tools;
  GtkMenuButton *kind_button;
  GtkButton *done_button;
  GtkWidget *skip_button;

  HonbuConsole *console;
  HonbuFaxReview *review;
};

G_DEFINE_FINAL_TYPE (HonbuFaxPane, honbu_fax_pane, ADW_TYPE_BIN)

static void
show_banner (HonbuFaxPane *self, const HonbuOpenFax *open)
{
  gboolean is_ours = honbu_fax_review_is_ours (self->review);
  g_autofree char *state = honbu_fax_describe_state (open->fax, open->state);

  gtk_label_set_text (self->banner_text,
                      is_ours ? _("Save or close the report that is open, to work on this page.")
                              : state);
  gtk_widget_set_visible (self->banner, !is_ours || honbu_fax_review_is_held_up (self->review));
  gtk_widget_set_visible (self->take_over_button, open->state == HONBU_FAX_TAKEN);
  gtk_widget_set_visible (self->reopen_button, open->state == HONBU_FAX_DONE);
}

/* Another program may be able to open a file that is unreadable here. */
static void
offer_file (HonbuFaxPane *self, const HonbuOpenFax *open)
{
  gboolean wanted = open != NULL && open->problem != NULL && open->fax->attachments->len > 0
                    && honbu_fax_get_reading (open->fax) == HONBU_FAX_UNREADABLE;

  if (wanted == gtk_widget_get_visible (GTK_WIDGET (self->file_holder)))
    return;

  adw_bin_set_child (self->file_holder,
                     wanted ? honbu_attachment_row_new (
                         self->console, &g_array_index (open->fax->attachments, HonbuAttachment, 0))
                            : NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->file_holder), wanted);
}

static void
show_page (HonbuFaxPane *self, const HonbuOpenFax *open)
{
  g_autofree char *name = honbu_fax_describe_name (open->fax);
  g_autofree char *clock = honbu_time_to_clock (honbu_record_get_time (open->fax));
  g_autofree char *reading = honbu_fax_describe_reading (open->fax);
  g_autofree char *subtitle = g_strjoin (" · ", clock, reading, NULL);
  gboolean editing = honbu_fax_review_can_edit (self->review) && open->report != NULL;

  adw_window_title_set_title (self->title, name);
  adw_window_title_set_subtitle (self->title, subtitle);
  show_banner (self, open);
  gtk_button_set_label (self->done_button,
                        open->records->len > 0 ? _("Finish Page") : _("Done, No Record"));

  /* A record that is stored keeps its class. */
  gtk_widget_set_visible (GTK_WIDGET (self->kind_button), editing && open->report->change == NULL);
  if (editing)
    gtk_menu_button_set_label (self->kind_button,
                               honbu_class_get_plain_label (open->report->klass));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "fax.ask-number", editing);
}

static void
update (HonbuFaxPane *self)
{
  const HonbuOpenFax *open = honbu_fax_review_get (self->review);

  gtk_stack_set_visible_child (self->stack, open != NULL ? self->page : GTK_WIDGET (self->list));
  offer_file (self, open);
  if (open != NULL)
    show_page (self, open);
}

static void
take_over_cb (HonbuFaxPane *self)
{
  honbu_fax_review_take_over (self->review);
}

static void
reopen_cb (HonbuFaxPane *self)
{
  honbu_fax_review_set_handled (self->review, honbu_fax_review_get (self->review)->fax->id, FALSE);
}

static void
ask_number_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  honbu_fax_tools_ask_number (HONBU_FAX_PANE (widget)->tools);
}

static void
kind_action (GtkWidget *widget, const char *name, GVariant *class_name)
{
  honbu_fax_review_set_class (HONBU_FAX_PANE (widget)->review,
                              honbu_dictionary_resolve (g_variant_get_string (class_name, NULL)));
}

static gboolean
honbu_fax_pane_grab_focus (GtkWidget *widget)
{
  HonbuFaxPane *self = HONBU_FAX_PANE (widget);
  const HonbuOpenFax *open = honbu_fax_review_get (self->review);

  if (open == NULL)
    return gtk_widget_grab_focus (GTK_WIDGET (self->list));
  if (!honbu_fax_review_can_edit (self->review)
      || honbu_fax_get_reading (open->fax) != HONBU_FAX_NUMBER)
    return gtk_widget_grab_focus (self->skip_button);

  honbu_fax_tools_ask_number (self->tools);
  return TRUE;
}

static void
honbu_fax_pane_dispose (GObject *object)
{
  G_OBJECT_CLASS (honbu_fax_pane_parent_class)->dispose (object);
  g_clear_object (&HONBU_FAX_PANE (object)->review);
  g_clear_object (&HONBU_FAX_PANE (object)->console);
}

static void
honbu_fax_pane_class_init (HonbuFaxPaneClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = honbu_fax_pane_dispose;
  widget_class->grab_focus = honbu_fax_pane_grab_focus;
  g_type_ensure (HONBU_TYPE_FAX_CANVAS);
  g_type_ensure (HONBU_TYPE_INBOX_LIST);
  g_type_ensure (HONBU_TYPE_FAX_TOOLS);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("fax-pane"));
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, stack);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, list);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, page);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, title);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, banner);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, banner_text);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, take_over_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, reopen_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, file_holder);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, canvas);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, tools);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, kind_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, done_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, skip_button);
  gtk_widget_class_bind_template_callback (widget_class, take_over_cb);
  gtk_widget_class_bind_template_callback (widget_class, reopen_cb);
  gtk_widget_class_install_action (widget_class, "fax.ask-number", NULL, ask_number_action);
  gtk_widget_class_install_action (widget_class, "fax.kind", "s", kind_action);
}

static void
honbu_fax_pane_init (HonbuFaxPane *self)
{
  g_autoptr (GPtrArray) offered = honbu_dictionary_list_offered ();
  g_autoptr (GMenu) menu = g_menu_new ();

  gtk_widget_init_template (GTK_WIDGET (self));
  for (guint i = 0; i < offered->len; i++)
    {
      const HonbuClass *klass = g_ptr_array_index (offered, i);

      honbu_ui_append_menu_item (menu, honbu_class_get_plain_label (klass), "fax.kind",
                                 klass->name);
    }
  gtk_menu_button_set_menu_model (self->kind_button, G_MENU_MODEL (menu));
}

void
honbu_fax_pane_attach (HonbuFaxPane *self,
                       HonbuConsole *console,
                       HonbuFaxReview *review,
                       HonbuMapView *map)
{
  self->console = g_object_ref (console);
  self->review = g_object_ref (review);
  g_signal_connect_object (review, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  honbu_fax_canvas_attach (self->canvas, review, map);
  honbu_fax_tools_attach (self->tools, review, map);
}

HonbuInboxList *
honbu_fax_pane_get_list (HonbuFaxPane *self)
{
  return self->list;
}
