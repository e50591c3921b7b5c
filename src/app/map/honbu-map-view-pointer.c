/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <math.h>

#include "app/honbu-ui.h"
#include "app/map/honbu-backgrounds.h"
#include "app/map/honbu-map-view-private.h"
#include "model/honbu-describe.h"
#include "store/honbu-records.h"

/* What is under the pointer, and what a click on it does. */

#define ZOOM_MS 250

static char *
get_id (HonbuMapView *self, gint64 member)
{
  if (self->answer != NULL)
    return g_strdup (
        honbu_answer_picture_get_row (honbu_painted_layer_get_state (self->answer_layer), member)
            ->record);
  return honbu_store_get_id (honbu_console_get_reader (self->console), member);
}

static char *
get_title (HonbuMapView *self, gint64 member)
{
  g_autofree char *id = get_id (self, member);
  g_autoptr (HonbuRecord) record =
      id != NULL ? honbu_store_get (honbu_console_get_reader (self->console), id, NULL) : NULL;

  return record != NULL ? honbu_describe_title (record) : g_strdup (id);
}

/* FALSE if no zoom would part its members. */
static gboolean
zoom_to_cluster (HonbuMapView *self, const HonbuCluster *cluster)
{
  HonbuViewport view = honbu_layer_get_view (SHUMATE_LAYER (self->marks));
  HonbuViewport parted = honbu_viewport_fit (&cluster->bounds, HONBU_CLUSTER_SPACING,
                                             HONBU_CLUSTER_SPACING, HONBU_BACKGROUND_MAX_ZOOM + 1);
  HonbuViewport fit = honbu_viewport_fit (&cluster->bounds, view.width * 3 / 4, view.height * 3 / 4,
                                          HONBU_BACKGROUND_MAX_ZOOM);
  HonbuPosition centre = honbu_mercator_unproject (fit.centre);

  if (honbu_viewport_get_zoom (&parted) > HONBU_BACKGROUND_MAX_ZOOM
      || honbu_viewport_get_zoom (&view) >= HONBU_BACKGROUND_MAX_ZOOM)
    return FALSE;

  shumate_map_go_to_full_with_duration (
      self->map, centre.lat, centre.lon,
      floor (MAX (honbu_viewport_get_zoom (&fit), honbu_viewport_get_zoom (&view) + 1)), ZOOM_MS);
  return TRUE;
}

static void
offer_members (HonbuMapView *self, const HonbuCluster *cluster, HonbuPoint pixel)
{
  g_autoptr (GMenu) menu = g_menu_new ();

  for (guint i = 0; i < MIN (cluster->count, HONBU_CLUSTER_MAX_MEMBERS); i++)
    {
      g_autofree char *id = get_id (self, cluster->members[i]);
      g_autofree char *title = get_title (self, cluster->members[i]);

      if (id != NULL)
        honbu_ui_append_menu_item (menu, title, "desk.show-record", id);
    }

  gtk_popover_menu_set_menu_model (self->chooser, G_MENU_MODEL (menu));
  gtk_popover_set_pointing_to (GTK_POPOVER (self->chooser),
                               &(GdkRectangle){ (int) pixel.x, (int) pixel.y, 1, 1 });
  gtk_popover_popup (GTK_POPOVER (self->chooser));
}

static const HonbuCluster *
find_symbol (HonbuPaintedLayer *layer, HonbuPosition position)
{
  const HonbuScene *scene = honbu_records_painter_get_scene (layer);

  return scene != NULL ? honbu_scene_find_symbol (scene, position) : NULL;
}

static const HonbuCluster *
find_top_symbol (HonbuMapView *self, HonbuPosition position)
{
  const HonbuAnswerPicture *picture = honbu_painted_layer_get_state (self->answer_layer);

  if (self->answer != NULL)
    return picture != NULL ? honbu_answer_picture_find_symbol (picture, position) : NULL;

  const HonbuCluster *report = find_symbol (self->records, position);

  return report != NULL ? report : find_symbol (self->zones, position);
}

static char *
find_top_shape (HonbuMapView *self, HonbuPosition position)
{
  const HonbuScene *scenes[] = { self->answer == NULL
                                     ? honbu_records_painter_get_scene (self->records)
                                     : NULL,
                                 honbu_records_painter_get_scene (self->zones) };
  char *id = NULL;

  for (gsize i = 0; id == NULL && i < G_N_ELEMENTS (scenes); i++)
    id = scenes[i] != NULL ? honbu_scene_find_shape (
             scenes[i], honbu_console_get_reader (self->console), position)
                           : NULL;
  return id;
}

/* Selects what is there, and says which hazards cover it. */
static void
inspect (HonbuMapView *self, const HonbuCluster *symbol, HonbuPosition position)
{
  g_autofree char *id = symbol != NULL ? get_id (self, symbol->members[0])
                                       : find_top_shape (self, position);

  if (symbol != NULL)
    position = (HonbuPosition){ symbol->bounds.west, symbol->bounds.north };
  honbu_console_select (self->console, id);
  honbu_spot_card_inspect (self->spot_card, position, id != NULL);
}

/* A lone symbol lends its name and its exact position. */
static void
point_at (HonbuMapView *self, const HonbuCluster *symbol, HonbuPosition position)
{
  g_autofree char *title = symbol != NULL && symbol->count == 1
                               ? get_title (self, symbol->members[0])
                               : NULL;

  if (title != NULL)
    position = (HonbuPosition){ symbol->bounds.west, symbol->bounds.north };
  g_signal_emit_by_name (self, "pointed", position.lon, position.lat, title);
}

void
honbu_map_view_clicked_cb (gpointer user_data, HonbuPoint pixel)
{
  HonbuMapView *self = user_data;

  if (self->preview != NULL)
    return;

  HonbuViewport view = honbu_layer_get_view (SHUMATE_LAYER (self->marks));
  HonbuPosition position = honbu_viewport_unproject (&view, pixel);
  const HonbuCluster *symbol = find_top_symbol (self, position);

  if (self->pointing)
    {
      point_at (self, symbol, position);
      return;
    }
  if (symbol != NULL && symbol->count > 1 && zoom_to_cluster (self, symbol))
    return;

  /* A landmark that is a record is picked exactly. */
  if (self->picking && symbol != NULL)
    g_signal_emit_by_name (self, "picked", symbol->bounds.west, symbol->bounds.north);
  else if (self->picking)
    g_signal_emit_by_name (self, "picked", position.lon, position.lat);
  else if (symbol != NULL && symbol->count > 1)
    offer_members (self, symbol, pixel);
  else
    inspect (self, symbol, position);
}

gboolean
honbu_map_view_query_tooltip_cb (HonbuMapView *self,
                                 int x,
                                 int y,
                                 gboolean keyboard,
                                 GtkTooltip *tooltip)
{
  HonbuViewport view = honbu_layer_get_view (SHUMATE_LAYER (self->marks));
  HonbuPosition position = honbu_viewport_unproject (&view, (HonbuPoint){ x, y });
  const HonbuCluster *symbol = find_top_symbol (self, position);
  const HonbuScene *scene = honbu_records_painter_get_scene (self->records);
  g_autofree char *text = NULL;

  if (symbol == NULL)
    text = scene != NULL ? honbu_scene_describe_reading (scene, position) : NULL;
  else if (symbol->count == 1)
    text = get_title (self, symbol->members[0]);
  else
    text = g_strdup_printf (
        ngettext ("%u record; worst: %s, %s", "%u records; worst: %s, %s", symbol->count),
        symbol->count, symbol->style->theme->label, symbol->style->label);

  gtk_tooltip_set_text (tooltip, text);
  gtk_tooltip_set_tip_area (tooltip, &(GdkRectangle){ x - 4, y - 4, 8, 8 });
  return text != NULL && !keyboard;
}
