/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/answers/honbu-question-form.h"

#include <glib/gi18n.h>

#include "answers/honbu-quakes.h"
#include "app/answers/honbu-place-field.h"
#include "app/honbu-ui.h"
#include "bulletins/honbu-intensity.h"
#include "model/honbu-describe.h"
#include "model/honbu-text.h"

#define MAX_QUAKES 30

struct _HonbuQuestionForm
{
  GtkGrid parent_instance;

  GtkDropDown *grouping;
  GtkDropDown *quake;
  GtkDropDown *intensity;
  HonbuPlaceField *from;
  HonbuPlaceField *to;
  GtkSpinButton *km;
  GtkSpinButton *hours;
  GtkDropDown *hazard;
  GtkSpinButton *count;
  GtkDropDown *theme;
  GtkWidget *area;

  HonbuConsole *console;
  HonbuMapView *map; /* weak */
  HonbuSketch *sketch;
  const HonbuQuestionKind *kind;
  const char *quake_ids[MAX_QUAKES + 1]; /* interned, as they are offered; the first is NULL */
  gboolean setting;
};

G_DEFINE_FINAL_TYPE (HonbuQuestionForm, honbu_question_form, GTK_TYPE_GRID)

static guint changed_signal;

static void
changed_cb (HonbuQuestionForm *self)
{
  if (!self->setting && self->kind != NULL)
    g_signal_emit (self, changed_signal, 0);
}

static void
update_map (HonbuQuestionForm *self)
{
  gboolean is_shown = self->kind != NULL && gtk_widget_get_mapped (GTK_WIDGET (self));

  if (self->map == NULL)
    return;
  honbu_map_view_set_pointing (self->map, is_shown
                                              && (honbu_place_field_is_pointing (self->from)
                                                  || honbu_place_field_is_pointing (self->to)));
  honbu_map_view_set_standby_sketch (
      self->map, is_shown && (self->kind->inputs & HONBU_INPUT_AREA) ? self->sketch : NULL);
}

static void
pointing_cb (HonbuQuestionForm *self, HonbuPlaceField *field)
{
  if (honbu_place_field_is_pointing (field))
    honbu_place_field_set_pointing (field == self->from ? self->to : self->from, FALSE);
  update_map (self);
}

/* The next click on the map gives the first place that is still wanted. */
static void
point_at_missing (HonbuQuestionForm *self)
{
  if ((self->kind->required & HONBU_INPUT_FROM) && honbu_place_field_get (self->from).name == NULL)
    honbu_place_field_set_pointing (self->from, TRUE);
  else if ((self->kind->required & HONBU_INPUT_TO) && honbu_place_field_get (self->to).name == NULL)
    honbu_place_field_set_pointing (self->to, TRUE);
}

static void
place_changed_cb (HonbuQuestionForm *self)
{
  point_at_missing (self);
  gtk_widget_set_sensitive (GTK_WIDGET (self->quake),
                            honbu_place_field_get (self->from).name == NULL);
  changed_cb (self);
}

static void
pointed_cb (HonbuQuestionForm *self, double lon, double lat, const char *title)
{
  HonbuPlaceField *field = honbu_place_field_is_pointing (self->from) ? self->from : self->to;
  g_autofree char *degrees = honbu_describe_position ((HonbuPosition){ lon, lat });

  honbu_place_field_set (field, title != NULL ? title : degrees, (HonbuPosition){ lon, lat });
  honbu_place_field_set_pointing (field, FALSE);
  place_changed_cb (self);
}

static void
clear_area_cb (HonbuQuestionForm *self)
{
  honbu_sketch_clear (self->sketch);
}

static GtkStringList *
get_choices (GtkDropDown *drop_down)
{
  return GTK_STRING_LIST (gtk_drop_down_get_model (drop_down));
}

static void
set_range (GtkSpinButton *spin, double least, double most, double step, double value)
{
  gtk_spin_button_set_range (spin, least, most);
  gtk_spin_button_set_increments (spin, step, 10 * step);
  gtk_spin_button_set_value (spin, value);
}

static void
fill_choices (HonbuQuestionForm *self)
{
  HonbuQuestion usual = honbu_question_get_default ();
  const GPtrArray *hazards = honbu_question_get_hazards ();

  honbu_ui_set_strings (get_choices (self->grouping),
                        (const char *const[]){ C_ ("answer", "Municipality"),
                                               _("Reporting office"), _("Office’s area"), NULL });
  gtk_string_list_append (get_choices (self->quake), _("The strongest"));
  gtk_string_list_append (get_choices (self->hazard), _("Any hazard"));
  for (guint i = 0; i < hazards->len; i++)
    gtk_string_list_append (get_choices (self->hazard),
                            ((const HonbuField *) hazards->pdata[i])->label);
  gtk_string_list_append (get_choices (self->theme), _("Every theme"));
  for (guint i = 0; i < honbu_theme_count (); i++)
    gtk_string_list_append (get_choices (self->theme), honbu_theme_get (i)->label);
  for (guint i = 0; honbu_question_intensities[i] != NULL; i++)
    {
      gtk_string_list_append (
          get_choices (self->intensity),
          honbu_intensity_get_style (honbu_intensity_parse (honbu_question_intensities[i]))->label);
      if (g_str_equal (honbu_question_intensities[i], usual.intensity))
        gtk_drop_down_set_selected (self->intensity, i);
    }

  set_range (self->km, 0.1, HONBU_QUESTION_MAX_KM, 5, usual.km);
  set_range (self->hours, 0, HONBU_QUESTION_MAX_HOURS, 1, usual.hours);
  set_range (self->count, 1, HONBU_QUESTION_MAX_COUNT, 1, usual.count);
  honbu_ui_let_drop_down_shrink (self->quake);
  honbu_ui_let_drop_down_shrink (self->hazard);
}

static void
honbu_question_form_dispose (GObject *object)
{
  HonbuQuestionForm *self = HONBU_QUESTION_FORM (object);

  self->kind = NULL;
  g_clear_weak_pointer (&self->map);
  g_clear_object (&self->sketch);
  g_clear_object (&self->console);
  G_OBJECT_CLASS (honbu_question_form_parent_class)->dispose (object);
}

static void
honbu_question_form_class_init (HonbuQuestionFormClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = honbu_question_form_dispose;
  changed_signal = g_signal_new ("changed", HONBU_TYPE_QUESTION_FORM, G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);

  g_type_ensure (HONBU_TYPE_PLACE_FIELD);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("question-form"));
  gtk_widget_class_bind_template_child (widget_class, HonbuQuestionForm, grouping);
  gtk_widget_class_bind_template_child (widget_class, HonbuQuestionForm, quake);
  gtk_widget_class_bind_template_child (widget_class, HonbuQuestionForm, intensity);
  gtk_widget_class_bind_template_child (widget_class, HonbuQuestionForm, from);
  gtk_widget_class_bind_template_child (widget_class, HonbuQuestionForm, to);
  gtk_widget_class_bind_template_child (widget_class, HonbuQuestionForm, km);
  gtk_widget_class_bind_template_child (widget_class, HonbuQuestionForm, hours);
  gtk_widget_class_bind_template_child (widget_class, HonbuQuestionForm, hazard);
  gtk_widget_class_bind_template_child (widget_class, HonbuQuestionForm, count);
  gtk_widget_class_bind_template_child (widget_class, HonbuQuestionForm, theme);
  gtk_widget_class_bind_template_child (widget_class, HonbuQuestionForm, area);
  gtk_widget_class_bind_template_callback (widget_class, changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, place_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, pointing_cb);
  gtk_widget_class_bind_template_callback (widget_class, clear_area_cb);
}

static void
honbu_question_form_init (HonbuQuestionForm *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  fill_choices (self);
  self->sketch = honbu_sketch_new (HONBU_SHAPE_AREA, NULL);
  g_signal_connect_object (self->sketch, "changed", G_CALLBACK (changed_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_after (self, "map", G_CALLBACK (update_map), NULL);
  g_signal_connect_after (self, "unmap", G_CALLBACK (update_map), NULL);
}

void
honbu_question_form_attach (HonbuQuestionForm *self, HonbuConsole *console, HonbuMapView *map)
{
  self->console = g_object_ref (console);
  g_set_weak_pointer (&self->map, map);
  honbu_place_field_attach (self->from, console, _("Starting place"));
  honbu_place_field_attach (self->to, console, _("Destination"));
  honbu_place_field_set_hint (self->to, _("Type a place, or click the map"));
  g_signal_connect_object (map, "pointed", G_CALLBACK (pointed_cb), self, G_CONNECT_SWAPPED);
}

static void
show_inputs (HonbuQuestionForm *self)
{
  const struct
  {
    gpointer widget;
    HonbuInputs input;
  } rows[] = {
    { self->grouping, HONBU_INPUT_GROUPING },
    { self->quake, HONBU_INPUT_QUAKE },
    { self->intensity, HONBU_INPUT_INTENSITY },
    { self->from, HONBU_INPUT_FROM },
    { self->to, HONBU_INPUT_TO },
    { self->km, HONBU_INPUT_KM },
    { self->hours, HONBU_INPUT_HOURS },
    { self->hazard, HONBU_INPUT_HAZARD },
    { self->count, HONBU_INPUT_COUNT },
    { self->theme, HONBU_INPUT_THEME },
    { self->area, HONBU_INPUT_AREA },
  };

  /* Each follows its label. */
  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++)
    {
      gtk_widget_set_visible (rows[i].widget, (self->kind->inputs & rows[i].input) != 0);
      gtk_widget_set_visible (gtk_widget_get_prev_sibling (rows[i].widget),
                              (self->kind->inputs & rows[i].input) != 0);
    }
}

static void
start_places (HonbuQuestionForm *self)
{
  const HonbuRecord *selected = honbu_console_get_selected (self->console);
  const char *hint = self->kind->inputs & HONBU_INPUT_QUAKE ? _("The epicentre")
                                                            : _("A base, if you wish");

  honbu_place_field_set_hint (self->from, self->kind->required & HONBU_INPUT_FROM
                              ? _("Type a place, or click the map")
                              : hint);
  honbu_place_field_set (self->from, NULL, (HonbuPosition){ 0 });
  honbu_place_field_set (self->to, NULL, (HonbuPosition){ 0 });
  honbu_place_field_set_pointing (self->from, FALSE);
  honbu_place_field_set_pointing (self->to, FALSE);

  if ((self->kind->required & HONBU_INPUT_FROM) && selected != NULL && selected->geometry != NULL)
    {
      g_autofree char *title = honbu_describe_title (selected);

      honbu_place_field_set (self->from, title, honbu_geometry_get_anchor (selected->geometry));
    }
  place_changed_cb (self);
}

void
honbu_question_form_start (HonbuQuestionForm *self, const HonbuQuestionKind *kind)
{
  self->kind = kind;
  self->setting = TRUE;
  show_inputs (self);
  start_places (self);

  /* A sum of shelters, zones and damage would say nothing of where things are worst. */
  gtk_drop_down_set_selected (self->theme, kind->inputs & HONBU_INPUT_GROUPING
                                               ? honbu_theme_find ("damage", NULL)->index + 1
                                               : 0);
  self->setting = FALSE;
  update_map (self);
}

void
honbu_question_form_offer_quakes (HonbuQuestionForm *self, const GPtrArray *quakes)
{
  const char *chosen = self->quake_ids[gtk_drop_down_get_selected (self->quake)];
  g_auto (GStrv) names = g_new0 (char *, MAX_QUAKES + 2);
  guint position = 0;

  names[0] = g_strdup (_("The strongest"));
  for (guint i = 1; i <= MIN (quakes->len, MAX_QUAKES); i++)
    {
      const HonbuRecord *quake = g_ptr_array_index (quakes, i - 1);

      names[i] = honbu_quake_describe (quake);
      self->quake_ids[i] = honbu_text_intern (quake->id);
      position = self->quake_ids[i] == chosen ? i : position;
    }

  self->setting = TRUE;
  honbu_ui_set_strings (get_choices (self->quake), (const char *const *) names);
  gtk_drop_down_set_selected (self->quake, position);
  self->setting = FALSE;
  if (chosen != self->quake_ids[position])
    changed_cb (self);
}

HonbuQuestion
honbu_question_form_get (HonbuQuestionForm *self)
{
  guint hazard = gtk_drop_down_get_selected (self->hazard);
  guint theme = self->kind->inputs & HONBU_INPUT_THEME ? gtk_drop_down_get_selected (self->theme)
                                                       : 0;
  HonbuQuestion question = {
    .kind = self->kind,
    .filter = *honbu_console_get_filter (self->console),
    .grouping = (HonbuGrouping) gtk_drop_down_get_selected (self->grouping),
    .hazard = hazard > 0 ? honbu_question_get_hazards ()->pdata[hazard - 1] : NULL,
    .hours = gtk_spin_button_get_value (self->hours),
    .from = honbu_place_field_get (self->from),
    .to = honbu_place_field_get (self->to),
    .km = gtk_spin_button_get_value (self->km),
    .count = (guint) gtk_spin_button_get_value_as_int (self->count),
    .quake = self->quake_ids[gtk_drop_down_get_selected (self->quake)],
    .intensity = honbu_question_intensities[gtk_drop_down_get_selected (self->intensity)],
  };

  /* A layer that is switched off is still part of the answer. */
  question.filter.hidden_kinds = 0;
  question.filter.hidden_themes = theme > 0 ? ~HONBU_THEME_BIT (honbu_theme_get (theme - 1)) : 0;
  if (honbu_sketch_to_geometry (self->sketch, &question.area, NULL) && question.area != NULL
      && question.area->shape != HONBU_SHAPE_AREA)
    honbu_question_clear (&question);
  return question;
}
