/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/honbu-desk-private.h"

/* The desk's part in finding a place: showing it, and taking it into a report. */

/* How much is shown round a place, as a multiple of how far off it may be. */
#define SURROUNDINGS 1.5

/* In a view taller than this, one town cannot be told from the next. */
#define CLOSE_VIEW_DEGREES 0.5
#define CLOSE_VIEW_RADIUS_M 2000

static gboolean
is_pinning (HonbuDesk *self)
{
  return honbu_fax_review_can_edit (self->review)
         && honbu_fax_review_get (self->review)->tool == HONBU_FAX_TOOL_PIN;
}

static void
found_cb (HonbuDesk *self)
{
  const HonbuPlace *place = honbu_place_search_get_place (self->search);

  honbu_map_view_mark_place (self->map, place);
  if (place == NULL)
    return;

  HonbuBounds around = honbu_place_get_surroundings (place, SURROUNDINGS);

  self->awaiting_records = FALSE;
  honbu_map_view_show_bounds (self->map,
                              place->geometry != NULL ? &place->geometry->bounds : &around);
  if (is_pinning (self))
    honbu_fax_review_pin (self->review, place);
  if (place->record != NULL && self->form == NULL)
    honbu_console_select (self->console, place->record);
}

void
honbu_desk_add_search (HonbuDesk *self)
{
  self->search = g_object_new (HONBU_TYPE_PLACE_SEARCH, NULL);
  honbu_place_search_set_console (self->search, self->console);
  honbu_map_view_set_search (self->map, GTK_WIDGET (self->search));
  g_signal_connect_object (self->search, "found", G_CALLBACK (found_cb), self, G_CONNECT_SWAPPED);
}

void
honbu_desk_show_located (HonbuDesk *self, HonbuForm *form)
{
  HonbuBounds view = honbu_map_view_get_bounds (self->map);
  g_autoptr (HonbuGeometry) geometry = NULL;

  if (!honbu_sketch_to_geometry (honbu_form_get_sketch (form), &geometry, NULL) || geometry == NULL)
    return;

  const HonbuBounds *own = &geometry->bounds;
  HonbuBounds around = honbu_bounds_around (honbu_geometry_get_anchor (geometry),
                                            CLOSE_VIEW_RADIUS_M);
  gboolean is_cut = own->west < view.west || own->east > view.east || own->south < view.south
                    || own->north > view.north;

  honbu_bounds_extend (&around, own);
  if (view.north - view.south > CLOSE_VIEW_DEGREES || (is_cut && geometry->n_positions > 1))
    honbu_map_view_show_bounds (self->map, &around);
  else
    honbu_map_view_reveal (self->map, geometry);
}

gboolean
honbu_desk_is_at_found_place (HonbuDesk *self)
{
  return self->form == NULL && honbu_place_search_get_place (self->search) != NULL
         && (gtk_widget_get_state_flags (GTK_WIDGET (self->search)) & GTK_STATE_FLAG_FOCUS_WITHIN)
                != 0;
}

void
honbu_desk_find_place_action (GSimpleAction *action, GVariant *parameter, gpointer desk)
{
  gtk_widget_grab_focus (GTK_WIDGET (HONBU_DESK (desk)->search));
}

void
honbu_desk_use_place_action (GSimpleAction *action, GVariant *parameter, gpointer desk)
{
  HonbuDesk *self = desk;
  const HonbuPlace *place = honbu_place_search_get_place (self->search);

  if (self->form == NULL || place == NULL || !honbu_form_get_record (self->form)->klass->mapped)
    return;

  if (is_pinning (self))
    honbu_fax_review_pin (self->review, place);
  else
    honbu_form_take_place (self->form, place);
  gtk_widget_grab_focus (GTK_WIDGET (self->form));
  honbu_place_search_clear (self->search);
}
