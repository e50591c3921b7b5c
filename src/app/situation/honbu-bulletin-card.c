/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/situation/honbu-bulletin-card.h"

#include <glib/gi18n.h>

#include "app/honbu-refresher.h"
#include "app/situation/honbu-chart-box.h"
#include "bulletins/honbu-charts.h"
#include "bulletins/honbu-digest.h"
#include "model/honbu-text.h"
#include "situation/honbu-trends.h"

#define SYMBOL_PIXELS 20
/* Groups start open until about this much is on show. */
#define OPEN_CHARS 400

struct _HonbuBulletinCard
{
  GtkBox parent_instance;

  HonbuChartBox *charts;
  GtkBox *groups;
  GtkWidget *unplaced_box;
  GtkLabel *unplaced;
  GtkBox *telegrams;

  HonbuConsole *console;
  char *shown_id;
  char *shown_basis; /* what it was built from, so that open groups outlast a sync */
};

typedef struct
{
  HonbuRecord *record;
  HonbuTime moment;
  HonbuBulletin *bulletin;
  GArray *digest;
  GPtrArray *charts;
} Load;

G_DEFINE_FINAL_TYPE (HonbuBulletinCard, honbu_bulletin_card, GTK_TYPE_BOX)

static gpointer
prepare_load (GtkWidget *widget)
{
  HonbuConsole *console = HONBU_BULLETIN_CARD (widget)->console;
  const HonbuRecord *record = honbu_console_get_selected (console);

  return record != NULL
             ? g_memdup2 (&(Load){ honbu_record_copy (record), honbu_console_get_moment (console) },
                          sizeof (Load))
             : NULL;
}

static void
load_free (gpointer data)
{
  Load *load = data;

  honbu_record_free (load->record);
  g_clear_pointer (&load->digest, g_array_unref);
  g_clear_pointer (&load->bulletin, honbu_bulletin_free);
  g_clear_pointer (&load->charts, g_ptr_array_unref);
  g_free (load);
}

static gboolean
load_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Load *load = data;

  if (honbu_class_is_bulletin (load->record->klass)
      && !honbu_bulletin_load (store, load->record->id, load->moment, &load->bulletin, error))
    return FALSE;
  load->digest = load->bulletin != NULL ? honbu_digest_new (store, load->bulletin) : NULL;
  load->charts = honbu_charts_list_for_record (store, load->record, error);
  return load->charts != NULL;
}

static void
add_text (GtkBox *box, const char *text, const char *style_class)
{
  if (text != NULL && *text != '\0')
    gtk_box_append (box, honbu_ui_new_label (text, style_class));
}

/* Gives the box for its content. */
static GtkBox *
add_expander (GtkBox *parent, const HonbuStyle *style_or_null, const char *title, gboolean open)
{
  GtkBox *heading = g_object_new (GTK_TYPE_BOX, "spacing", 6, NULL);
  GtkBox *content = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                                  2, "margin-start", 18, "margin-top", 2, NULL);

  if (style_or_null != NULL)
    {
      GtkImage *symbol = g_object_new (GTK_TYPE_IMAGE, "pixel-size", SYMBOL_PIXELS, NULL);

      honbu_ui_set_symbol (symbol, style_or_null);
      gtk_box_append (heading, GTK_WIDGET (symbol));
    }
  add_text (heading, title, style_or_null != NULL ? "heading" : NULL);
  gtk_box_append (parent, g_object_new (GTK_TYPE_EXPANDER, "label-widget", heading, "child",
                                        content, "expanded", open, NULL));
  return content;
}

static void
show_groups (HonbuBulletinCard *self, const GArray *digest)
{
  glong n_chars = 0;

  for (guint i = 0; i < digest->len; i++)
    {
      const HonbuDigestGroup *group = &g_array_index (digest, HonbuDigestGroup, i);

      n_chars += g_utf8_strlen (group->places->str, -1) + g_utf8_strlen (group->unplaced->str, -1);

      GtkBox *content = add_expander (self->groups, group->style, group->what,
                                      i == 0 || n_chars < OPEN_CHARS);

      add_text (content, group->places->str, NULL);
      add_text (content, group->n_unplaced > 0 ? _("Not on the map") : NULL, "note");
      add_text (content, group->unplaced->str, NULL);
    }
}

static void
show_telegrams (HonbuBulletinCard *self, const HonbuBulletin *bulletin)
{
  add_text (self->telegrams, _("Telegrams in Force"), "heading");
  add_text (self->telegrams, bulletin->partial ? _("Some have not come from the hub yet.") : NULL,
                                                    "notice");
  for (guint i = bulletin->telegrams->len; i-- > 0;)
    {
      const HonbuTelegram *telegram = g_ptr_array_index (bulletin->telegrams, i);
      g_autofree char *clock = honbu_time_to_clock (telegram->issued);
      g_autofree char *title = g_strjoin (" ", clock, telegram->title,
                                          telegram->correction ? _("(corrected)") : NULL, NULL);
      GtkBox *content = add_expander (self->telegrams, NULL, title, !bulletin->klass->mapped);

      add_text (content, telegram->office, "note");
      add_text (content, bulletin->klass->mapped ? telegram->headline : NULL, NULL);
      add_text (content, telegram->text, NULL);
    }
}

static void
clear (HonbuBulletinCard *self)
{
  honbu_ui_empty_box (self->groups);
  honbu_ui_empty_box (self->telegrams);
  gtk_widget_hide (GTK_WIDGET (self->groups));
  gtk_widget_hide (GTK_WIDGET (self->telegrams));
  gtk_widget_hide (self->unplaced_box);
  g_clear_pointer (&self->shown_basis, g_free);
}

static void
show_bulletin (HonbuBulletinCard *self, const HonbuBulletin *bulletin, const GArray *digest)
{
  g_autoptr (GString) basis = g_string_new (NULL);
  guint n_unplaced = 0;

  for (guint i = 0; i < digest->len; i++)
    n_unplaced += g_array_index (digest, HonbuDigestGroup, i).n_unplaced;
  g_string_printf (basis, "%u %u %d", digest->len, n_unplaced, bulletin->partial);
  for (guint i = 0; i < bulletin->telegrams->len; i++)
    g_string_append (basis, ((const HonbuTelegram *) bulletin->telegrams->pdata[i])->hash);
  if (g_strcmp0 (basis->str, self->shown_basis) == 0)
    return;

  g_autofree char *unplaced = g_strdup_printf (
      ngettext ("%u place is listed here but not drawn, because no region pack has its shape.",
                "%u places are listed here but not drawn, because no region pack has their shapes.",
                n_unplaced),
      n_unplaced);

  clear (self);
  self->shown_basis = g_strdup (basis->str);
  show_groups (self, digest);
  show_telegrams (self, bulletin);
  gtk_label_set_text (self->unplaced, unplaced);
  gtk_widget_set_visible (self->unplaced_box, n_unplaced > 0);
  gtk_widget_set_visible (GTK_WIDGET (self->groups), digest->len > 0);
  gtk_widget_show (GTK_WIDGET (self->telegrams));
}

static void
loaded_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuBulletinCard *self = HONBU_BULLETIN_CARD (widget);
  const Load *load = data;

  if (error != NULL || g_strcmp0 (load->record->id, self->shown_id) != 0)
    return;
  honbu_chart_box_show (self->charts, load->charts);
  if (load->bulletin != NULL)
    show_bulletin (self, load->bulletin, load->digest);
  else
    clear (self);
}

/* Another record's readings must not stay on show while this one's are being read. */
static void
selection_changed_cb (HonbuBulletinCard *self)
{
  const HonbuRecord *record = honbu_console_get_selected (self->console);

  if (record == NULL)
    return;
  if (g_strcmp0 (record->id, self->shown_id) != 0)
    {
      g_autoptr (GPtrArray) none = g_ptr_array_new ();

      clear (self);
      honbu_chart_box_show (self->charts, none);
    }
  honbu_text_replace (&self->shown_id, record->id);
  gtk_widget_set_visible (GTK_WIDGET (self),
                          honbu_class_is_bulletin (record->klass)
                              || g_str_equal (record->klass->name, HONBU_OBSERVATION_CLASS));
  honbu_refresher_request (GTK_WIDGET (self));
}

static void
honbu_bulletin_card_finalize (GObject *object)
{
  g_free (HONBU_BULLETIN_CARD (object)->shown_id);
  g_free (HONBU_BULLETIN_CARD (object)->shown_basis);
  G_OBJECT_CLASS (honbu_bulletin_card_parent_class)->finalize (object);
}

static void
honbu_bulletin_card_class_init (HonbuBulletinCardClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_bulletin_card_finalize;
  g_type_ensure (HONBU_TYPE_CHART_BOX);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("bulletin-card"));
  gtk_widget_class_bind_template_child (widget_class, HonbuBulletinCard, charts);
  gtk_widget_class_bind_template_child (widget_class, HonbuBulletinCard, groups);
  gtk_widget_class_bind_template_child (widget_class, HonbuBulletinCard, unplaced_box);
  gtk_widget_class_bind_template_child (widget_class, HonbuBulletinCard, unplaced);
  gtk_widget_class_bind_template_child (widget_class, HonbuBulletinCard, telegrams);
}

static void
honbu_bulletin_card_init (HonbuBulletinCard *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_bulletin_card_set_console (HonbuBulletinCard *self, HonbuConsole *console)
{
  static const HonbuRefresh refresh = { prepare_load, load_job, load_free, loaded_cb };

  self->console = console;
  honbu_chart_box_set_console (self->charts, console);
  honbu_refresher_attach (GTK_WIDGET (self), console, &refresh);
  g_signal_connect_object (console, "selection-changed", G_CALLBACK (selection_changed_cb), self,
                           G_CONNECT_SWAPPED);
}
