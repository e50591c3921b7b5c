/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/answers/honbu-answer-item.h"

G_DEFINE_FINAL_TYPE (HonbuAnswerItem, honbu_answer_item, G_TYPE_OBJECT)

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
