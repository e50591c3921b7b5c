/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "formats/honbu-plan.h"

/* Shows what one table is taken for, and lets the user correct it. Emits "changed" when they have.
 */
#define HONBU_TYPE_PLAN_EDITOR (honbu_plan_editor_get_type ())
G_DECLARE_FINAL_TYPE (HonbuPlanEditor, honbu_plan_editor, HONBU, PLAN_EDITOR, AdwBin)

/* @plan is changed in place, and must last until another is set. @optional lets it be left out. */
void honbu_plan_editor_set_plan (HonbuPlanEditor *self, HonbuPlan *plan, gboolean optional);

/* Marks what the plan's question is about. */
void honbu_plan_editor_show_question (HonbuPlanEditor *self);
