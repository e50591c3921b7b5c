/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/answers/honbu-answer-line.h"

#include "answers/honbu-answer-picture.h"
#include "app/honbu-ui.h"

#define SAMPLE_PIXELS 22

struct _HonbuAnswerLine
{
  GtkBox parent_instance;

  GtkImage *arrow;
  GtkImage *symbol;
  GtkDrawingArea *sample;
  GtkLabel *title;
  GtkLabel *detail;
  GtkLabel *figure;
};

G_DEFINE_FINAL_TYPE (HonbuAnswerLine, honbu_answer_line, GTK_TYPE_BOX)

static void
draw_sample_cb (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  HonbuTone tone = GPOINTER_TO_UINT (data);
  HonbuPoint middle = { width / 2.0, height / 2.0 };

  if (honbu_tone_describe (tone) != NULL)
    {
      cairo_move_to (cr, 3, middle.y);
      cairo_line_to (cr, width - 3, middle.y);
      honbu_tone_stroke (tone, cr);
    }
  if (honbu_tone_describe (tone) == NULL || tone == HONBU_TONE_CLOSED)
    honbu_tone_mark (tone, cr, middle);
}

static void
honbu_answer_line_class_init (HonbuAnswerLineClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("answer-line"));
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswerLine, arrow);
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswerLine, symbol);
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswerLine, sample);
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswerLine, title);
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswerLine, detail);
  gtk_widget_class_bind_template_child (widget_class, HonbuAnswerLine, figure);
}

static void
honbu_answer_line_init (HonbuAnswerLine *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_answer_line_show (HonbuAnswerLine *self, const HonbuAnswerItem *item)
{
  const HonbuAnswerRow *row = item->row;
  g_autofree char *heading = row == NULL && item->list != NULL ? g_strdup_printf (
                                 "%s (%u)", item->list->heading, item->list->rows->len)
                                                               : NULL;
  gboolean has_symbol = row != NULL && row->style != NULL;
  gboolean has_sample = row != NULL && !has_symbol && item->list->tone != HONBU_TONE_HIDDEN
                        && item->list->tone != HONBU_TONE_COUNT;

  gtk_widget_set_visible (GTK_WIDGET (self->arrow), heading != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->symbol), has_symbol);
  gtk_widget_set_visible (GTK_WIDGET (self->sample), has_sample);
  if (heading != NULL)
    gtk_image_set_from_icon_name (self->arrow,
                                  item->unfolded ? "pan-down-symbolic" : "pan-end-symbolic");
  if (has_symbol)
    honbu_ui_set_symbol (self->symbol, row->style);
  if (has_sample)
    honbu_tone_show_sample (item->list->tone, self->sample);

  honbu_ui_set_style_class (GTK_WIDGET (self->title), "heading", heading != NULL);
  honbu_ui_set_optional_label (self->title, row != NULL ? row->title : heading);
  honbu_ui_set_optional_label (self->detail, row != NULL ? row->detail : item->note);
  honbu_ui_set_optional_label (self->figure, row != NULL ? row->figure : NULL);
}

void
honbu_tone_show_sample (HonbuTone tone, GtkDrawingArea *area)
{
  gtk_drawing_area_set_content_width (area, SAMPLE_PIXELS);
  gtk_drawing_area_set_content_height (area, SAMPLE_PIXELS);
  gtk_drawing_area_set_draw_func (area, draw_sample_cb, GUINT_TO_POINTER (tone), NULL);
}
