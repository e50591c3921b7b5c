/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/answers/honbu-answers-pane.h"

struct _HonbuAnswersPane
{
  AdwBin parent_instance;
};

G_DEFINE_FINAL_TYPE (HonbuAnswersPane, honbu_answers_pane, ADW_TYPE_BIN)

static void
honbu_answers_pane_class_init (HonbuAnswersPaneClass *klass)
{
}

static void
honbu_answers_pane_init (HonbuAnswersPane *self)
{
}

void
honbu_answers_pane_attach (HonbuAnswersPane *self, HonbuConsole *console, HonbuMapView *map)
{
}
