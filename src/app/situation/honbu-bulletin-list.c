/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/situation/honbu-bulletin-list.h"

#include <glib/gi18n.h>

#include "app/honbu-refresher.h"
#include "app/situation/honbu-feed-words.h"
#include "app/situation/honbu-news-rows.h"
#include "bulletins/honbu-home.h"
#include "bulletins/honbu-overview.h"

struct _HonbuBulletinList
{
  GtkBox parent_instance;

  GtkLabel *state;
  GtkLabel *area;
  GtkStack *stack;
  GtkWidget *scroller;
  GtkListBox *rows;
  GtkWidget *empty;

  HonbuConsole *console;
};

typedef struct
{
  HonbuFilter filter;
  GPtrArray *bulletins;
} Load;

G_DEFINE_FINAL_TYPE (HonbuBulletinList, honbu_bulletin_list, GTK_TYPE_BOX)

static gpointer
prepare_load (GtkWidget *widget)
{
  const HonbuFilter *filter = honbu_console_get_filter (HONBU_BULLETIN_LIST (widget)->console);

  return g_memdup2 (&(Load){ { .training = filter->training, .at = filter->at } }, sizeof (Load));
}

static void
load_free (gpointer load)
{
  g_clear_pointer (&((Load *) load)->bulletins, g_ptr_array_unref);
  g_free (load);
}

static gboolean
load_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Load *load = data;

  load->bulletins = honbu_overview_list (store, &load->filter, error);
  return load->bulletins != NULL;
}

static void
show_state (HonbuBulletinList *self, const GError *error)
{
  g_autoptr (HonbuHome) home = honbu_home_load (honbu_console_get_reader (self->console));
  g_autofree char *places = honbu_home_describe (home, "、");
  g_autofree char *area = g_strdup_printf (_("Alerts for: %s"),
                                              *places != '\0' ? places : _("All Japan"));
  gboolean quiet = FALSE;
  g_autofree char *state = honbu_feed_words_describe (self->console, &quiet);

  gtk_label_set_text (self->state, error != NULL ? error->message : state);
  gtk_label_set_text (self->area, area);
}

static gboolean
is_serious (const HonbuBulletin *bulletin)
{
  return honbu_bulletin_get_worst (bulletin)->alert;
}

static void
loaded_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuBulletinList *self = HONBU_BULLETIN_LIST (widget);
  const GPtrArray *bulletins = ((Load *) data)->bulletins;
  guint count = error == NULL ? bulletins->len : 0;

  for (guint i = 0; i < count; i++)
    {
      const HonbuBulletin *bulletin = g_ptr_array_index (bulletins, i);
      gboolean begins = i == 0 || is_serious (bulletins->pdata[i - 1]) != is_serious (bulletin);
      const char *heading = is_serious (bulletin) ? C_ ("bulletins", "Serious")
                                                  : C_ ("bulletins", "Other, newest first");
      gboolean says_more = !honbu_bulletin_is_earthquake (bulletin);
      g_autofree char *text = says_more && bulletin->foremost->headline != NULL ? g_strdelimit (
                                  g_strdup (bulletin->foremost->headline), "\n", ' ')
                                                                                : NULL;

      honbu_news_rows_set (
          self->rows, i,
          &(HonbuNews){ bulletin->id, begins ? heading : NULL, honbu_bulletin_get_worst (bulletin),
                        bulletin->klass->mapped ? bulletin->title : bulletin->foremost->title, text,
                        honbu_bulletin_get_time (bulletin) });
    }
  honbu_news_rows_truncate (self->rows, count);
  gtk_stack_set_visible_child (self->stack, count > 0 ? self->scroller : self->empty);
  show_state (self, error);
}

static void
honbu_bulletin_list_class_init (HonbuBulletinListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("bulletin-list"));
  gtk_widget_class_bind_template_child (widget_class, HonbuBulletinList, state);
  gtk_widget_class_bind_template_child (widget_class, HonbuBulletinList, area);
  gtk_widget_class_bind_template_child (widget_class, HonbuBulletinList, stack);
  gtk_widget_class_bind_template_child (widget_class, HonbuBulletinList, scroller);
  gtk_widget_class_bind_template_child (widget_class, HonbuBulletinList, rows);
  gtk_widget_class_bind_template_child (widget_class, HonbuBulletinList, empty);
}

static void
honbu_bulletin_list_init (HonbuBulletinList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_bulletin_list_set_console (HonbuBulletinList *self, HonbuConsole *console)
{
  static const HonbuRefresh refresh = { prepare_load, load_job, load_free, loaded_cb };

  self->console = console;
  honbu_refresher_attach (GTK_WIDGET (self), console, &refresh);
  g_signal_connect_object (console, "changed", G_CALLBACK (honbu_refresher_request), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (honbu_console_get_receiver (console), "polled",
                           G_CALLBACK (honbu_refresher_request), self, G_CONNECT_SWAPPED);
}
