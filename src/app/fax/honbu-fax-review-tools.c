/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/fax/honbu-fax-review-private.h"
#include "place/honbu-placing.h"

/* What a clerk does to the open page: placing or pinning it, and putting its marks right. */

static gboolean
add_mark (HonbuFaxReview *self, HonbuRecord *fax, HonbuSketch *sketch, GError **error)
{
  const HonbuRegistration *registration = honbu_fax_review_get_registration (self);
  g_autoptr (HonbuGeometry) geometry = NULL;

  return honbu_sketch_to_geometry (sketch, &geometry, error)
         && (geometry == NULL || registration == NULL
             || honbu_fax_add_mark (fax, self->open.clean, registration, geometry, error));
}

static void
new_mark_changed_cb (HonbuFaxReview *self, HonbuSketch *sketch)
{
  if (honbu_sketch_get_shape (sketch) == HONBU_SHAPE_POINT)
    honbu_fax_review_finish_mark (self);
  honbu_fax_review_emit_changed (self);
}

/* Choosing a shape in the form, or typing a place, shows that the form is meant. */
static void
form_sketch_changed_cb (HonbuFaxReview *self)
{
  if (self->open.tool == HONBU_FAX_TOOL_PIN
      || (self->open.tool == HONBU_FAX_TOOL_MATCH
          && honbu_fax_review_get_registration (self) != NULL))
    self->open.tool = HONBU_FAX_TOOL_TRACE;
  honbu_fax_review_emit_changed (self);
}

static void
unref_shape (gpointer geometry_or_null)
{
  g_clear_pointer (&geometry_or_null, honbu_geometry_unref);
}

HonbuFaxTool
honbu_fax_review_choose_tool (HonbuFaxReview *self)
{
  if (honbu_fax_review_get_registration (self) != NULL)
    return HONBU_FAX_TOOL_TRACE;
  return honbu_fax_get_reading (self->open.fax) == HONBU_FAX_DOUBTFUL
                 || honbu_record_get (self->open.fax, "points") != NULL
             ? HONBU_FAX_TOOL_MATCH
             : HONBU_FAX_TOOL_PIN;
}

void
honbu_fax_review_set_form (HonbuFaxReview *self, HonbuSketch *sketch, gboolean is_other)
{
  if (self->form_sketch != NULL)
    g_signal_handlers_disconnect_by_data (self->form_sketch, self);
  if (sketch != NULL)
    g_signal_connect_object (sketch, "changed", G_CALLBACK (form_sketch_changed_cb), self,
                             G_CONNECT_SWAPPED);

  g_set_object (&self->form_sketch, sketch);
  self->held_up = is_other;
  honbu_fax_review_emit_changed (self);
}

gboolean
honbu_fax_review_is_held_up (HonbuFaxReview *self)
{
  return self->held_up;
}

gboolean
honbu_fax_review_can_edit (HonbuFaxReview *self)
{
  return honbu_fax_review_is_ours (self) && self->open.placer != NULL && !self->held_up;
}

const HonbuRegistration *
honbu_fax_review_get_registration (HonbuFaxReview *self)
{
  return self->open.placer != NULL ? honbu_placer_get_registration (self->open.placer) : NULL;
}

HonbuSketch *
honbu_fax_review_get_sketch (HonbuFaxReview *self)
{
  return self->open.tool == HONBU_FAX_TOOL_TRACE ? self->form_sketch : self->open.new_mark;
}

GPtrArray *
honbu_fax_review_list_shapes (HonbuFaxReview *self)
{
  GPtrArray *shapes = g_ptr_array_new_with_free_func (unref_shape);
  const GPtrArray *proposals = self->open.proposals;
  HonbuGeometry *drawn = NULL;

  if (proposals != NULL && self->form_sketch != NULL)
    {
      honbu_sketch_to_geometry (self->form_sketch, &drawn, NULL);
      g_ptr_array_add (shapes, drawn);
    }
  for (guint i = shapes->len; proposals != NULL && i < proposals->len; i++)
    g_ptr_array_add (shapes, honbu_geometry_ref (((HonbuRecord *) proposals->pdata[i])->geometry));
  return shapes;
}

void
honbu_fax_review_set_tool (HonbuFaxReview *self, HonbuFaxTool tool)
{
  if (honbu_fax_review_can_edit (self))
    {
      g_clear_object (&self->open.new_mark);
      self->open.tool = tool;
    }
  honbu_fax_review_emit_changed (self);
}

void
honbu_fax_review_set_class (HonbuFaxReview *self, const HonbuClass *klass)
{
  if (!honbu_fax_review_can_edit (self))
    return;

  self->klass = klass;
  honbu_fax_review_derive (self);
}

void
honbu_fax_review_pick_pixel (HonbuFaxReview *self, HonbuPoint pixel)
{
  const HonbuRegistration *registration = honbu_fax_review_get_registration (self);
  HonbuSketch *sketch = honbu_fax_review_get_sketch (self);

  if (!honbu_fax_review_can_edit (self))
    return;

  if (sketch != NULL && registration != NULL)
    {
      honbu_sketch_add (sketch, honbu_registration_locate (registration, self->open.clean, pixel));
      return;
    }

  /* On a page that is not placed, a click can only mean a landmark. */
  self->open.tool = HONBU_FAX_TOOL_MATCH;
  honbu_placer_pick_pixel (self->open.placer, pixel);
  honbu_fax_review_keep_points (self);
}

void
honbu_fax_review_pick_position (HonbuFaxReview *self, HonbuPosition position, double precision_m)
{
  if (!honbu_fax_review_can_edit (self))
    return;

  if (self->open.tool == HONBU_FAX_TOOL_MATCH)
    {
      honbu_placer_pick_position (self->open.placer, position);
      honbu_fax_review_keep_points (self);
      return;
    }

  g_autoptr (HonbuGeometry) point = honbu_geometry_new_point (position, NULL);

  honbu_record_place (self->open.fax, point, HONBU_PLACEMENT_MAP, precision_m);
  honbu_fax_review_commit (self);
}

void
honbu_fax_review_remove_point (HonbuFaxReview *self, guint index)
{
  if (honbu_fax_review_can_edit (self))
    honbu_placer_remove (self->open.placer, index);
  honbu_fax_review_keep_points (self);
}

void
honbu_fax_review_keep_points (HonbuFaxReview *self)
{
  if (!honbu_fax_review_can_edit (self))
    return;

  g_autoptr (GArray) points = honbu_placer_dup_points (self->open.placer);

  honbu_fax_set_points (self->open.fax, points);
  honbu_fax_review_commit (self);
}

void
honbu_fax_review_pin (HonbuFaxReview *self, const HonbuPlace *place_or_null)
{
  if (!honbu_fax_review_can_edit (self))
    return;

  if (place_or_null != NULL)
    honbu_placing_apply (self->open.fax, place_or_null);
  else
    honbu_record_place (self->open.fax, NULL, HONBU_PLACEMENT_MAP, 0);
  honbu_fax_review_commit (self);
}

void
honbu_fax_review_drop_mark (HonbuFaxReview *self, guint index)
{
  g_autoptr (GArray) marks = honbu_fax_review_can_edit (self) ? honbu_fax_get_marks (self->open.fax)
                                                              : NULL;

  if (marks == NULL || index >= marks->len)
    return;

  g_array_remove_index (marks, index);
  honbu_fax_set_marks (self->open.fax, marks);
  honbu_fax_review_commit (self);
}

void
honbu_fax_review_drop_all_marks (HonbuFaxReview *self)
{
  if (!honbu_fax_review_can_edit (self))
    return;

  honbu_record_put (self->open.fax, "marks", NULL);
  honbu_fax_review_commit (self);
}

void
honbu_fax_review_begin_mark (HonbuFaxReview *self, HonbuShape shape)
{
  if (!honbu_fax_review_can_edit (self) || !honbu_fax_review_finish_mark (self))
    return;

  self->open.tool = HONBU_FAX_TOOL_ADD_MARK;
  self->open.new_mark = honbu_sketch_new (shape, NULL);
  g_signal_connect_object (self->open.new_mark, "changed", G_CALLBACK (new_mark_changed_cb), self,
                           G_CONNECT_SWAPPED);
  honbu_fax_review_emit_changed (self);
}

gboolean
honbu_fax_review_finish_mark (HonbuFaxReview *self)
{
  if (self->open.new_mark == NULL || !honbu_fax_review_can_edit (self))
    return TRUE;

  g_autoptr (HonbuRecord) fax = honbu_record_copy (self->open.fax);
  g_autoptr (GError) error = NULL;

  /* The form stands for the first mark, so what was traced in it must become that. */
  if ((honbu_record_get (fax, "marks") == NULL && self->form_sketch != NULL
       && !add_mark (self, fax, self->form_sketch, &error))
      || !add_mark (self, fax, self->open.new_mark, &error))
    {
      honbu_fax_review_emit_notice (self, error->message);
      return FALSE;
    }

  honbu_record_put (self->open.fax, "marks", honbu_record_get (fax, "marks"));
  g_clear_object (&self->open.new_mark);
  self->open.tool = HONBU_FAX_TOOL_TRACE;
  honbu_fax_review_commit (self);
  return TRUE;
}
