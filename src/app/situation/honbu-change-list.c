/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/situation/honbu-change-list.h"

#include <glib/gi18n.h>

#include "app/honbu-refresher.h"
#include "app/situation/honbu-news-rows.h"
#include "bulletins/honbu-bulletin-changes.h"
#include "situation/honbu-handover.h"

struct _HonbuChangeList
{
  GtkBox parent_instance;

  GtkEditable *since;
  GtkWidget *copy;
  GtkLabel *span;
  GtkLabel *figures;
  GtkStack *stack;
  GtkWidget *scroller;
  GtkListBox *rows;
  GtkWidget *empty;

  HonbuConsole *console;
  char *text; /* of what is on show */
};

typedef struct
{
  HonbuFilter filter;
  HonbuTime since;
  HonbuHandover *handover;
} Load;

G_DEFINE_FINAL_TYPE (HonbuChangeList, honbu_change_list, GTK_TYPE_BOX)

/* A layer that is turned off has changed all the same. */
static gpointer
prepare_load (GtkWidget *widget)
{
  HonbuChangeList *self = HONBU_CHANGE_LIST (widget);
  Load load = { *honbu_console_get_filter (self->console) };

  load.filter.hidden_themes = 0;
  load.filter.hidden_kinds = 0;
  load.since = honbu_time_parse (gtk_editable_get_text (self->since),
                                 load.filter.at != NULL ? *load.filter.at : honbu_time_now ());
  honbu_ui_set_style_class (GTK_WIDGET (self->since), "error", load.since <= 0);
  return load.since > 0 ? g_memdup2 (&load, sizeof load) : NULL;
}

static void
load_free (gpointer load)
{
  g_clear_pointer (&((Load *) load)->handover, honbu_handover_free);
  g_free (load);
}

static gboolean
load_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Load *load = data;

  load->handover = honbu_handover_new (store, &load->filter, load->since,
                                       honbu_bulletin_tell_changes, error);
  return load->handover != NULL;
}

static void
show_changes (HonbuChangeList *self, const HonbuHandover *handover)
{
  const HonbuChange *changes = (gconstpointer) handover->changes->data;
  g_autofree char *omitted = g_strdup_printf (_("Less serious changes not listed: %u"),
                                                 handover->n_omitted);
  guint count = handover->changes->len;

  for (guint i = 0; i < count; i++)
    {
      const HonbuTheme *theme = changes[i].style->theme;
      g_autofree char *text = g_strdup_printf ("[%s] %s",
                                               honbu_change_kind_get_label (changes[i].kind),
                                               changes[i].detail != NULL ? changes[i].detail : "");

      honbu_news_rows_set (
          self->rows, i,
          &(HonbuNews){ changes[i].id,
                        i == 0 || changes[i - 1].style->theme != theme ? theme->label : NULL,
                        changes[i].style, changes[i].title, text, changes[i].reported });
    }
  if (handover->n_omitted > 0)
    honbu_news_rows_set (self->rows, count++, &(HonbuNews){ .title = omitted });
  honbu_news_rows_truncate (self->rows, count);
  gtk_stack_set_visible_child (self->stack, count > 0 ? self->scroller : self->empty);
}

static void
loaded_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuChangeList *self = HONBU_CHANGE_LIST (widget);
  const HonbuHandover *handover = ((Load *) data)->handover;

  gtk_widget_set_sensitive (self->copy, error == NULL);
  if (error != NULL)
    {
      gtk_label_set_text (self->span, error->message);
      return;
    }

  g_autofree char *since = honbu_time_to_display (handover->since);
  g_autofree char *until = honbu_time_to_display (handover->until);
  g_autofree char *span = g_strjoin (" → ", since, until, NULL);
  g_autofree char *figures = honbu_handover_describe_figures (handover);

  gtk_label_set_text (self->span, span);
  gtk_label_set_text (self->figures, figures);
  show_changes (self, handover);
  g_free (self->text);
  self->text = honbu_handover_to_text (handover);
}

static void
copy_cb (HonbuChangeList *self)
{
  gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (self)),
                          self->text != NULL ? self->text : "");
  honbu_ui_toast (GTK_WIDGET (self), _("The list of changes was copied"), NULL, NULL, NULL);
}

static void
honbu_change_list_finalize (GObject *object)
{
  g_free (HONBU_CHANGE_LIST (object)->text);
  G_OBJECT_CLASS (honbu_change_list_parent_class)->finalize (object);
}

static void
honbu_change_list_class_init (HonbuChangeListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_change_list_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("change-list"));
  gtk_widget_class_bind_template_child (widget_class, HonbuChangeList, since);
  gtk_widget_class_bind_template_child (widget_class, HonbuChangeList, copy);
  gtk_widget_class_bind_template_child (widget_class, HonbuChangeList, span);
  gtk_widget_class_bind_template_child (widget_class, HonbuChangeList, figures);
  gtk_widget_class_bind_template_child (widget_class, HonbuChangeList, stack);
  gtk_widget_class_bind_template_child (widget_class, HonbuChangeList, scroller);
  gtk_widget_class_bind_template_child (widget_class, HonbuChangeList, rows);
  gtk_widget_class_bind_template_child (widget_class, HonbuChangeList, empty);
  gtk_widget_class_bind_template_callback (widget_class, copy_cb);
  gtk_widget_class_bind_template_callback (widget_class, honbu_refresher_request);
}

static void
honbu_change_list_init (HonbuChangeList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_change_list_set_console (HonbuChangeList *self, HonbuConsole *console)
{
  static const HonbuRefresh refresh = { prepare_load, load_job, load_free, loaded_cb };

  self->console = console;
  honbu_refresher_attach (GTK_WIDGET (self), console, &refresh);
  g_signal_connect_object (console, "changed", G_CALLBACK (honbu_refresher_request), self,
                           G_CONNECT_SWAPPED);
}
