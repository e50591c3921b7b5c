/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/answers/honbu-answer-item.h"

#include "answers/honbu-answer-picture.h"
#include "app/honbu-ui.h"

#define SYMBOL_PIXELS 22

G_DEFINE_FINAL_TYPE (HonbuAnswerItem, honbu_answer_item, G_TYPE_OBJECT)

static void
draw_sample_cb (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  HonbuTone tone = GPOINTER_TO_UINT (data);

  if (honbu_tone_describe (tone) == NULL)
    {
      honbu_tone_mark (tone, cr, (HonbuPoint){ width / 2.0, height / 2.0 });
      return;
    }
  cairo_move_to (cr, 4, height / 2.0);
  cairo_line_to (cr, width - 4, height / 2.0);
  honbu_tone_stroke (tone, cr);
}

static GtkWidget *
create_text (const char *text, const char *style_class)
{
  GtkWidget *label = honbu_ui_new_label (text, style_class);

  g_object_set (label, "max-width-chars", 1, "hexpand", TRUE, NULL);
  return label;
}

static void
append_figure (GtkBox *box, const char *figure)
{
  gtk_box_append (box, g_object_new (GTK_TYPE_LABEL, "label", figure, "valign", GTK_ALIGN_START,
                                     "css-classes",
                                     (const char *const[]){ "heading", "numeric", NULL }, NULL));
}

static void
fill_heading (const HonbuAnswerItem *self, GtkBox *box)
{
  g_autofree char *count = g_strdup_printf ("(%u)", self->list->rows->len);
  g_autofree char *text = g_strjoin (" ", self->list->heading, count, NULL);

  gtk_box_append (box, gtk_image_new_from_icon_name (self->unfolded ? "pan-down-symbolic"
                                                                    : "pan-end-symbolic"));
  gtk_box_append (box, create_text (text, "heading"));
}

static void
fill_row (const HonbuAnswerItem *self, GtkBox *box)
{
  const HonbuAnswerRow *row = self->row;
  GtkBox *texts = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 1));

  if (row->style != NULL)
    {
      GtkImage *symbol = g_object_new (GTK_TYPE_IMAGE, "pixel-size", SYMBOL_PIXELS, "valign",
                                       GTK_ALIGN_START, NULL);

      honbu_ui_set_symbol (symbol, row->style);
      gtk_box_append (box, GTK_WIDGET (symbol));
    }
  else if (self->list->tone != HONBU_TONE_HIDDEN && self->list->tone != HONBU_TONE_COUNT)
    gtk_box_append (box, honbu_tone_create_sample (self->list->tone));

  gtk_box_append (texts, create_text (row->title, NULL));
  if (row->detail != NULL)
    gtk_box_append (texts, create_text (row->detail, "note"));
  gtk_box_append (box, GTK_WIDGET (texts));
  if (row->figure != NULL)
    append_figure (box, row->figure);
}

static void
honbu_answer_item_finalize (GObject *object)
{
  HonbuAnswerItem *self = HONBU_ANSWER_ITEM (object);

  g_clear_pointer (&self->answer, honbu_answer_unref);
  g_free (self->note);
  G_OBJECT_CLASS (honbu_answer_item_parent_class)->finalize (object);
}

static void
honbu_answer_item_class_init (HonbuAnswerItemClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_answer_item_finalize;
}

static void
honbu_answer_item_init (HonbuAnswerItem *self)
{
}

HonbuAnswerItem *
honbu_answer_item_new (HonbuAnswer *answer, const HonbuAnswerList *list, const HonbuAnswerRow *row)
{
  HonbuAnswerItem *self = g_object_new (HONBU_TYPE_ANSWER_ITEM, NULL);

  self->answer = honbu_answer_ref (answer);
  self->list = list;
  self->row = row;
  return self;
}

HonbuAnswerItem *
honbu_answer_item_new_note (const char *note)
{
  HonbuAnswerItem *self = g_object_new (HONBU_TYPE_ANSWER_ITEM, NULL);

  self->note = g_strdup (note);
  return self;
}

gboolean
honbu_answer_item_equal (const HonbuAnswerItem *a, const HonbuAnswerItem *b)
{
  if (a->note != NULL || b->note != NULL)
    return g_strcmp0 (a->note, b->note) == 0;
  if (a->list->heading != b->list->heading || (a->row == NULL) != (b->row == NULL))
    return FALSE;
  if (a->row == NULL)
    return a->unfolded == b->unfolded && a->list->rows->len == b->list->rows->len;

  return a->row->style == b->row->style && g_str_equal (a->row->title, b->row->title)
         && g_strcmp0 (a->row->record, b->row->record) == 0
         && g_strcmp0 (a->row->detail, b->row->detail) == 0
         && g_strcmp0 (a->row->figure, b->row->figure) == 0
         && honbu_geometry_equal (a->row->geometry, b->row->geometry);
}

GtkWidget *
honbu_answer_item_create_widget (const HonbuAnswerItem *self)
{
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8));

  if (self->note != NULL)
    gtk_box_append (box, create_text (self->note, "note"));
  else if (self->row == NULL)
    fill_heading (self, box);
  else
    fill_row (self, box);
  return GTK_WIDGET (box);
}

GtkWidget *
honbu_tone_create_sample (HonbuTone tone)
{
  GtkDrawingArea *area = g_object_new (GTK_TYPE_DRAWING_AREA, "content-width", SYMBOL_PIXELS,
                                       "content-height", SYMBOL_PIXELS, "valign", GTK_ALIGN_START,
                                       "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);

  gtk_drawing_area_set_draw_func (area, draw_sample_cb, GUINT_TO_POINTER (tone), NULL);
  return GTK_WIDGET (area);
}
