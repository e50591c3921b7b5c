/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/import/honbu-plan-editor.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "app/import/honbu-import-choices.h"
#include "model/honbu-text.h"

/* Past this many, only columns that are put to some use are listed. */
#define MAX_COLUMN_ROWS 100

#define N_EXAMPLES 3
#define EXAMPLE_CHARS 24
#define CHOICE_WIDTH 190

struct _HonbuPlanEditor
{
  AdwBin parent_instance;

  GtkLabel *origin;
  GtkDropDown *class_choice;
  GtkWidget *hazard_row;
  GtkDropDown *hazard_choice;
  GtkWidget *system_row;
  GtkDropDown *system_choice;
  GtkWidget *columns_group;
  GtkListBox *columns;

  HonbuPlan *plan;
  GPtrArray *classes; /* all three are offered after a first choice of none */
  GPtrArray *hazards;
  GPtrArray *systems;
  GArray *targets;
  GPtrArray *target_choices; /* a drop-down for each column, or NULL */
  gboolean filling;
};

G_DEFINE_FINAL_TYPE (HonbuPlanEditor, honbu_plan_editor, ADW_TYPE_BIN)

static guint changed_signal;

static char *
describe_origin (const HonbuPlan *plan)
{
  g_autofree char *rows = g_strdup_printf (ngettext ("%u row", "%u rows", plan->n_rows),
                                           plan->n_rows);
  const char *encoding = g_strcmp0 (plan->encoding, "CP932") == 0 ? "Shift_JIS" : plan->encoding;

  return g_strjoin (" · ", plan->format, rows, encoding, NULL);
}

static char *
list_examples (const HonbuPlan *plan, guint column)
{
  g_autoptr (GPtrArray) examples = g_ptr_array_new_null_terminated (N_EXAMPLES, g_free, TRUE);

  for (guint i = 0; i < plan->sample->len && examples->len < N_EXAMPLES; i++)
    {
      const char *text = ((const GPtrArray *) plan->sample->pdata[i])->pdata[column];
      g_autofree char *example = text != NULL ? honbu_text_shorten (text, EXAMPLE_CHARS) : NULL;

      if (example != NULL
          && !g_ptr_array_find_with_equal_func (examples, example, g_str_equal, NULL))
        g_ptr_array_add (examples, g_steal_pointer (&example));
    }
  return examples->len > 0 ? g_strjoinv (" / ", (GStrv) examples->pdata) : g_strdup (_("Empty"));
}

static guint
find_target (const HonbuPlanEditor *self, HonbuTarget wanted)
{
  for (guint i = 0; i < self->targets->len; i++)
    {
      HonbuTarget target = g_array_index (self->targets, HonbuTarget, i);

      if (target.field == wanted.field && (wanted.field != NULL || target.kind == wanted.kind))
        return i;
    }
  return 0;
}

static void
show_targets (HonbuPlanEditor *self)
{
  self->filling = TRUE;
  for (guint i = 0; i < self->target_choices->len; i++)
    {
      GtkDropDown *choice = self->target_choices->pdata[i];
      guint index = find_target (self, self->plan->targets[i]);

      if (choice == NULL)
        continue;
      gtk_drop_down_set_selected (choice, index);
      honbu_ui_set_style_class (GTK_WIDGET (choice), "unmapped", index == 0);
    }
  self->filling = FALSE;
}

static void
target_chosen_cb (HonbuPlanEditor *self, GParamSpec *property, GtkDropDown *choice)
{
  guint index = gtk_drop_down_get_selected (choice);
  guint column = 0;

  if (self->filling || index >= self->targets->len
      || !g_ptr_array_find (self->target_choices, choice, &column))
    return;

  honbu_plan_set_target (self->plan, column, g_array_index (self->targets, HonbuTarget, index));
  show_targets (self);
  g_signal_emit (self, changed_signal, 0);
}

/* GTK 4.8 warns of a label that is narrower than its own ellipsis, so a very short one is padded.
 */
static char *
to_row_markup (const char *text)
{
  return g_markup_printf_escaped ("%s%s", text, g_utf8_strlen (text, -1) < 3 ? "\u2003" : "");
}

static GtkWidget *
add_column (HonbuPlanEditor *self, guint column, GtkStringList *labels)
{
  g_autofree char *name = g_strdelimit (g_strdup (self->plan->columns[column]), "\n", ' ');
  g_autofree char *examples = list_examples (self->plan, column);
  g_autofree char *subtitle = to_row_markup (examples);
  g_autofree char *title = to_row_markup (name);
  g_autofree char *label = g_strdup_printf (_("Use of the column %s"), name);
  GtkWidget *row = g_object_new (ADW_TYPE_ACTION_ROW, "title", title, "subtitle", subtitle,
                                 "title-lines", 2, "subtitle-lines", 1, "focusable", FALSE, NULL);
  GtkWidget *choice = g_object_new (GTK_TYPE_DROP_DOWN, "valign", GTK_ALIGN_CENTER, "width-request",
                                    CHOICE_WIDTH, "hexpand", FALSE, NULL);

  honbu_ui_let_drop_down_shrink (GTK_DROP_DOWN (choice));
  gtk_drop_down_set_model (GTK_DROP_DOWN (choice), G_LIST_MODEL (labels));
  gtk_accessible_update_property (GTK_ACCESSIBLE (choice), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                  -1);
  g_signal_connect_object (choice, "notify::selected", G_CALLBACK (target_chosen_cb), self,
                           G_CONNECT_SWAPPED);
  adw_action_row_add_suffix (ADW_ACTION_ROW (row), choice);
  gtk_list_box_append (self->columns, row);
  return choice;
}

static void
show_columns (HonbuPlanEditor *self)
{
  const HonbuPlan *plan = self->plan;
  g_autoptr (GtkStringList) labels = gtk_string_list_new (NULL);
  gboolean mapped = plan->klass != NULL && !plan->skipped && plan->n_columns > 0;
  GtkListBoxRow *row = NULL;

  g_ptr_array_set_size (self->target_choices, 0);
  while ((row = gtk_list_box_get_row_at_index (self->columns, 0)) != NULL)
    gtk_list_box_remove (self->columns, GTK_WIDGET (row));
  gtk_widget_set_visible (self->columns_group, mapped);
  gtk_widget_set_visible (self->hazard_row, !plan->skipped && honbu_plan_holds_zones (plan));
  gtk_widget_set_visible (self->system_row, !plan->skipped);
  if (!mapped)
    return;

  g_clear_pointer (&self->targets, g_array_unref);
  self->targets = honbu_import_list_targets (plan->klass, labels);
  for (guint i = 0; i < plan->n_columns; i++)
    g_ptr_array_add (self->target_choices,
                     i < MAX_COLUMN_ROWS || find_target (self, plan->targets[i]) > 0
                         ? add_column (self, i, labels)
                         : NULL);
  show_targets (self);
}

static void
class_chosen_cb (HonbuPlanEditor *self)
{
  guint index = gtk_drop_down_get_selected (self->class_choice);

  if (self->filling || self->plan == NULL || index == GTK_INVALID_LIST_POSITION)
    return;

  self->plan->skipped = index > self->classes->len;
  honbu_plan_set_class (self->plan,
                        index > 0 && !self->plan->skipped ? self->classes->pdata[index - 1] : NULL);
  show_columns (self);
  g_signal_emit (self, changed_signal, 0);
}

static void
hazard_chosen_cb (HonbuPlanEditor *self)
{
  guint index = gtk_drop_down_get_selected (self->hazard_choice);

  if (self->filling || self->plan == NULL || index == GTK_INVALID_LIST_POSITION)
    return;

  self->plan->hazard = index > 0 ? self->hazards->pdata[index - 1] : NULL;
  g_signal_emit (self, changed_signal, 0);
}

static void
system_chosen_cb (HonbuPlanEditor *self)
{
  guint index = gtk_drop_down_get_selected (self->system_choice);

  if (self->filling || self->plan == NULL || index == GTK_INVALID_LIST_POSITION)
    return;

  honbu_text_replace (&self->plan->crs, index > 0 ? self->systems->pdata[index - 1] : NULL);
  g_signal_emit (self, changed_signal, 0);
}

static void
offer_classes (HonbuPlanEditor *self, gboolean optional)
{
  const HonbuPlan *plan = self->plan;
  g_autoptr (GtkStringList) labels = gtk_string_list_new ((const char *const[]){
      plan->own_export ? _("Records Exported by Honbu") : _("Choose…"), NULL });
  guint index = 0;

  g_clear_pointer (&self->classes, g_ptr_array_unref);
  self->classes = plan->own_export ? g_ptr_array_new () : honbu_import_list_classes (labels);
  if (optional)
    gtk_string_list_append (labels, _("Do Not Import"));

  if (plan->skipped && optional)
    index = self->classes->len + 1;
  else if (!plan->skipped && g_ptr_array_find (self->classes, plan->klass, &index))
    index++;
  gtk_drop_down_set_model (self->class_choice, G_LIST_MODEL (labels));
  gtk_drop_down_set_selected (self->class_choice, index);
}

static void
offer_hazards (HonbuPlanEditor *self)
{
  const HonbuTheme *theme = honbu_theme_get_zones ();
  g_autoptr (GtkStringList) labels = gtk_string_list_new (
      (const char *const[]){ _("As the File Says"), NULL });
  guint index = 0;

  g_ptr_array_set_size (self->hazards, 0);
  for (guint i = 0; i < theme->n_styles; i += 1 + theme->styles[i].n_grades)
    {
      g_ptr_array_add (self->hazards, &theme->styles[i]);
      gtk_string_list_append (labels, theme->styles[i].label);
    }
  if (g_ptr_array_find (self->hazards, self->plan->hazard, &index))
    index++;
  gtk_drop_down_set_model (self->hazard_choice, G_LIST_MODEL (labels));
  gtk_drop_down_set_selected (self->hazard_choice, index);
}

static void
offer_systems (HonbuPlanEditor *self)
{
  const HonbuPlan *plan = self->plan;
  g_autoptr (GtkStringList) labels = gtk_string_list_new (
      (const char *const[]){ plan->stated_crs != NULL ? plan->stated_crs : _("Automatic"), NULL });
  guint index = 0;

  g_clear_pointer (&self->systems, g_ptr_array_unref);
  self->systems = honbu_import_list_systems (labels);
  if (plan->crs != NULL
      && g_ptr_array_find_with_equal_func (self->systems, plan->crs, g_str_equal, &index))
    index++;
  gtk_drop_down_set_model (self->system_choice, G_LIST_MODEL (labels));
  gtk_drop_down_set_selected (self->system_choice, index);
}

static void
honbu_plan_editor_dispose (GObject *object)
{
  HonbuPlanEditor *self = HONBU_PLAN_EDITOR (object);

  /* Drop-downs report a change as they go. */
  self->filling = TRUE;
  G_OBJECT_CLASS (honbu_plan_editor_parent_class)->dispose (object);
}

static void
honbu_plan_editor_finalize (GObject *object)
{
  HonbuPlanEditor *self = HONBU_PLAN_EDITOR (object);

  g_clear_pointer (&self->classes, g_ptr_array_unref);
  g_clear_pointer (&self->systems, g_ptr_array_unref);
  g_clear_pointer (&self->targets, g_array_unref);
  g_ptr_array_unref (self->hazards);
  g_ptr_array_unref (self->target_choices);
  G_OBJECT_CLASS (honbu_plan_editor_parent_class)->finalize (object);
}

static void
honbu_plan_editor_class_init (HonbuPlanEditorClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = honbu_plan_editor_dispose;
  G_OBJECT_CLASS (klass)->finalize = honbu_plan_editor_finalize;
  changed_signal = g_signal_new ("changed", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("plan-editor"));
  gtk_widget_class_bind_template_child (widget_class, HonbuPlanEditor, origin);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlanEditor, class_choice);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlanEditor, hazard_row);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlanEditor, hazard_choice);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlanEditor, system_row);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlanEditor, system_choice);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlanEditor, columns_group);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlanEditor, columns);
  gtk_widget_class_bind_template_callback (widget_class, class_chosen_cb);
  gtk_widget_class_bind_template_callback (widget_class, hazard_chosen_cb);
  gtk_widget_class_bind_template_callback (widget_class, system_chosen_cb);
}

static void
honbu_plan_editor_init (HonbuPlanEditor *self)
{
  self->hazards = g_ptr_array_new ();
  self->target_choices = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  honbu_ui_let_drop_down_shrink (self->class_choice);
  honbu_ui_let_drop_down_shrink (self->hazard_choice);
  honbu_ui_let_drop_down_shrink (self->system_choice);
}

void
honbu_plan_editor_set_plan (HonbuPlanEditor *self, HonbuPlan *plan, gboolean optional)
{
  g_autofree char *origin = describe_origin (plan);

  self->plan = plan;
  self->filling = TRUE;
  gtk_label_set_text (self->origin, origin);
  offer_classes (self, optional);
  offer_hazards (self);
  offer_systems (self);
  show_columns (self);
  self->filling = FALSE;
  honbu_plan_editor_show_question (self);
}

void
honbu_plan_editor_show_question (HonbuPlanEditor *self)
{
  HonbuQuestion question = self->plan != NULL ? self->plan->question : HONBU_QUESTION_NONE;

  honbu_ui_set_style_class (GTK_WIDGET (self->class_choice), "asking",
                            question == HONBU_QUESTION_CLASS);
  honbu_ui_set_style_class (GTK_WIDGET (self->system_choice), "asking",
                            question == HONBU_QUESTION_CRS);
}
