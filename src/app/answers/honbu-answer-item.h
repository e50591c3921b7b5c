/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "answers/honbu-answer.h"

/* One line of an answer's list: a note, the heading of a list, or a row. */
#define HONBU_TYPE_ANSWER_ITEM (honbu_answer_item_get_type ())
G_DECLARE_FINAL_TYPE (HonbuAnswerItem, honbu_answer_item, HONBU, ANSWER_ITEM, GObject)

struct _HonbuAnswerItem
{
  GObject parent_instance;

  HonbuAnswer *answer;
  char *note;
  const HonbuAnswerList *list;
  const HonbuAnswerRow *row; /* NULL for the list's heading */
  gboolean unfolded;         /* of a heading */
};

HonbuAnswerItem *
honbu_answer_item_new (HonbuAnswer *answer, const HonbuAnswerList *list, const HonbuAnswerRow *row);
HonbuAnswerItem *honbu_answer_item_new_note (const char *note);

/* Whether they look alike and lead to the same thing. */
gboolean honbu_answer_item_equal (const HonbuAnswerItem *a, const HonbuAnswerItem *b);
