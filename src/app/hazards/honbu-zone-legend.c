/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/hazards/honbu-zone-legend.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "render/honbu-zones.h"

#define SAMPLE_WIDTH 24
#define SAMPLE_HEIGHT 16

typedef struct
{
  const HonbuStyle *style;
  GtkWidget *row;
  GtkCheckButton *check; /* only a kind's heading has one */
  GtkLabel *count;
} Line;

struct _HonbuZoneLegend
{
  GtkBox parent_instance;

  HonbuConsole *console;
  GArray *lines;
};

G_DEFINE_FINAL_TYPE (HonbuZoneLegend, honbu_zone_legend, GTK_TYPE_BOX)

static void
draw_sample_cb (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer style)
{
  honbu_zones_draw_sample (cr, style, width, height);
}

static guint
count_grades (const HonbuTally *tally, const HonbuStyle *kind)
{
  guint count = 0;

  for (guint i = 1; i <= kind->n_grades; i++)
    count += honbu_tally_get_style (tally, &kind[i]);
  return count;
}

static void
update_lines (HonbuZoneLegend *self)
{
  const HonbuTally *tally = honbu_console_get_tally (self->console);
  const HonbuFilter *filter = honbu_console_get_filter (self->console);

  gtk_widget_set_visible (GTK_WIDGET (self),
                          !(filter->hidden_themes & HONBU_THEME_BIT (honbu_theme_get_zones ())));
  for (guint i = 0; tally != NULL && i < self->lines->len; i++)
    {
      const Line *line = &g_array_index (self->lines, Line, i);
      guint own = honbu_tally_get_style (tally, line->style);
      guint graded = count_grades (tally, line->style->kind);
      guint count = line->check != NULL ? own + graded : own;
      gboolean shown = !(filter->hidden_kinds & HONBU_KIND_BIT (line->style));
      g_autofree char *text = honbu_tally_format (count);

      gtk_label_set_text (line->count, text);
      gtk_widget_set_visible (line->row,
                              count > 0 && (line->check != NULL || (shown && graded > 0)));
      if (line->check == NULL)
        continue;

      /* A kind with no grades to list shows its sample in its heading. */
      gtk_check_button_set_active (line->check, shown);
      gtk_widget_set_visible (gtk_widget_get_next_sibling (GTK_WIDGET (line->check)), graded == 0);
    }
}

static void
kind_toggled_cb (GtkCheckButton *check, const HonbuStyle *kind)
{
  HonbuZoneLegend *self = HONBU_ZONE_LEGEND (
      gtk_widget_get_ancestor (GTK_WIDGET (check), HONBU_TYPE_ZONE_LEGEND));

  honbu_console_set_kind_visible (self->console, kind, gtk_check_button_get_active (check));
}

static void
add_line (HonbuZoneLegend *self, Line line)
{
  line.count = GTK_LABEL (gtk_label_new (NULL));
  gtk_widget_add_css_class (GTK_WIDGET (line.count), "numeric");
  gtk_widget_set_visible (line.row, FALSE);
  gtk_box_append (GTK_BOX (line.row), GTK_WIDGET (line.count));
  gtk_box_append (GTK_BOX (self), line.row);
  g_array_append_val (self->lines, line);
}

static void
add_kind (HonbuZoneLegend *self, const HonbuStyle *kind)
{
  GtkBox *row = g_object_new (GTK_TYPE_BOX, "spacing", 6, NULL);
  GtkCheckButton *check = g_object_new (GTK_TYPE_CHECK_BUTTON, "active", TRUE, "hexpand", TRUE,
                                        NULL);
  GtkWidget *symbol = g_object_new (GTK_TYPE_IMAGE, "pixel-size", SAMPLE_HEIGHT, NULL);

  honbu_ui_set_wrapping_label (check, kind->label);
  honbu_ui_set_symbol (GTK_IMAGE (symbol), kind);
  g_signal_connect (check, "toggled", G_CALLBACK (kind_toggled_cb), (gpointer) kind);
  gtk_widget_add_css_class (GTK_WIDGET (row), "legend-line");
  gtk_box_append (row, GTK_WIDGET (check));
  gtk_box_append (row, honbu_zone_legend_new_sample (kind));
  gtk_box_append (row, symbol);
  add_line (self, (Line){ kind, GTK_WIDGET (row), check });

  for (const HonbuStyle *grade = kind + kind->n_grades; grade > kind; grade--)
    add_line (self, (Line){ grade, honbu_zone_legend_new_line (grade, grade->own_label) });
  if (kind->n_grades > 0)
    add_line (self, (Line){ kind, honbu_zone_legend_new_line (kind, _("not graded")) });
}

static void
honbu_zone_legend_finalize (GObject *object)
{
  HonbuZoneLegend *self = HONBU_ZONE_LEGEND (object);

  g_clear_object (&self->console);
  g_array_unref (self->lines);
  G_OBJECT_CLASS (honbu_zone_legend_parent_class)->finalize (object);
}

static void
honbu_zone_legend_class_init (HonbuZoneLegendClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_zone_legend_finalize;
}

static void
honbu_zone_legend_init (HonbuZoneLegend *self)
{
  const HonbuTheme *theme = honbu_theme_get_zones ();

  self->lines = g_array_new (FALSE, FALSE, sizeof (Line));
  for (guint i = 0; i < theme->n_styles; i += 1 + theme->styles[i].n_grades)
    add_kind (self, &theme->styles[i]);
}

GtkWidget *
honbu_zone_legend_new (HonbuConsole *console)
{
  HonbuZoneLegend *self = g_object_new (HONBU_TYPE_ZONE_LEGEND, "orientation",
                                        GTK_ORIENTATION_VERTICAL, NULL);

  self->console = g_object_ref (console);
  g_signal_connect_object (console, "tally-changed", G_CALLBACK (update_lines), self,
                           G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

GtkWidget *
honbu_zone_legend_new_sample (const HonbuStyle *style)
{
  GtkDrawingArea *area = g_object_new (GTK_TYPE_DRAWING_AREA, "content-width", SAMPLE_WIDTH,
                                       "content-height", SAMPLE_HEIGHT, "valign", GTK_ALIGN_CENTER,
                                       NULL);

  gtk_drawing_area_set_draw_func (area, draw_sample_cb, (gpointer) style, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (area), "legend-sample");
  return GTK_WIDGET (area);
}

GtkWidget *
honbu_zone_legend_new_line (const HonbuStyle *style, const char *label)
{
  GtkBox *row = g_object_new (GTK_TYPE_BOX, "spacing", 6, NULL);
  GtkWidget *text = honbu_ui_new_label (label, NULL);

  g_object_set (text, "hexpand", TRUE, "max-width-chars", 1, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (row), "legend-grade");
  gtk_box_append (row, honbu_zone_legend_new_sample (style));
  gtk_box_append (row, text);
  return GTK_WIDGET (row);
}
