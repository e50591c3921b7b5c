/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/map/honbu-map-view-private.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/hazards/honbu-raster-layer.h"
#include "app/honbu-trace.h"
#include "app/honbu-ui.h"
#include "app/map/honbu-backgrounds.h"
#include "app/map/honbu-tile-source.h"
#include "bulletins/honbu-bulletin-record.h"
#include "model/honbu-describe.h"
#include "model/honbu-merge.h"
#include "model/honbu-ogr.h"
#include "render/honbu-basemap.h"
#include "store/honbu-conflicts.h"
#include "store/honbu-packs.h"
#include "store/honbu-records.h"

#define MIN_ZOOM 3
#define FIT_MAX_ZOOM 16
#define FIT_PADDING 100
#define SETTLE_MS 120

/* In degrees. The map cannot be zoomed out to show more. */
#define WIDEST_VIEW 120

G_DEFINE_FINAL_TYPE (HonbuMapView, honbu_map_view, ADW_TYPE_BIN)

static guint moved_signal;
static guint pin_moved_signal;
static guint pin_removed_signal;

static HonbuViewport
get_view (HonbuMapView *self)
{
  return honbu_layer_get_view (SHUMATE_LAYER (self->marks));
}

static ShumateMapSource *
new_map_source (const char *id, gpointer data_source)
{
  return SHUMATE_MAP_SOURCE (shumate_raster_renderer_new_full (
      id, "", "", "", 0, HONBU_BACKGROUND_MAX_ZOOM, HONBU_TILE_PIXELS,
      SHUMATE_MAP_PROJECTION_MERCATOR, data_source));
}

static void
update_credit (HonbuMapView *self)
{
  const char *base = honbu_base_painter_get_credit (self->base);
  g_autofree char *escaped = g_markup_escape_text (base, -1);
  g_autofree char *tiles = self->has_tiles ? honbu_backgrounds_get_credit (honbu_ui_get_settings ())
                                           : NULL;
  const char *offline = g_str_equal (base, HONBU_BASEMAP_CREDIT) ? _("Offline outline map")
                                                                 : _("Offline map");
  const char *first = tiles != NULL ? tiles : offline;
  g_autofree char *credit = g_strconcat (first, *first != '\0' ? " · " : "", escaped, NULL);

  gtk_label_set_markup (self->credit, credit);
}

static void
check_packs (HonbuMapView *self)
{
  gint64 stamp = honbu_store_get_packs_stamp (honbu_console_get_reader (self->console));

  if (stamp != self->packs_stamp)
    honbu_painted_layer_repaint (self->base);
  self->packs_stamp = stamp;
}

/* Tiles are credited from when the first is on show. */
static void
tile_served_cb (HonbuMapView *self, int x, int y, int zoom, GBytes *tile, HonbuTileSource *source)
{
  self->has_tiles = TRUE;
  update_credit (self);
  g_signal_handlers_disconnect_by_data (source, self);
}

static void
reload_tiles (HonbuMapView *self)
{
  g_autofree char *url_template = honbu_backgrounds_get_url_template (honbu_ui_get_settings ());

  if (self->tiles != NULL)
    shumate_map_remove_layer (self->map, g_steal_pointer (&self->tiles));
  self->has_tiles = FALSE;
  update_credit (self);
  if (url_template == NULL)
    return;

  g_autoptr (HonbuTileSource) tiles = honbu_tile_source_new (url_template);
  g_autoptr (ShumateMapSource) source = new_map_source (url_template, tiles);

  g_signal_connect_object (tiles, "received-data", G_CALLBACK (tile_served_cb), self,
                           G_CONNECT_SWAPPED);
  self->tiles = SHUMATE_LAYER (
      shumate_map_layer_new (source, shumate_map_get_viewport (self->map)));
  shumate_map_insert_layer_above (self->map, self->tiles, SHUMATE_LAYER (self->base));
}

static void
setting_changed_cb (HonbuMapView *self, const char *key)
{
  if (g_str_equal (key, "background") || g_str_has_prefix (key, "tile-"))
    reload_tiles (self);
}

static void
records_painted_cb (HonbuMapView *self)
{
  const HonbuScene *scene = honbu_records_painter_get_scene (self->records);

  honbu_trace (scene != NULL && honbu_scene_count_symbols (scene) > 1 ? "records" : "no-records");
}

static void
settled_cb (gpointer data)
{
  HonbuMapView *self = data;

  self->settle_timer = 0;
  if (!self->has_wanted)
    g_signal_emit (self, moved_signal, 0);
}

/* A view that waited for a size is taken up before the frame that has one is painted. */
static void
laid_out_cb (HonbuMapView *self)
{
  if (self->has_wanted)
    honbu_map_view_show_bounds (self, &self->wanted);
}

static void
view_changed_cb (HonbuMapView *self)
{
  /* A pinch may turn the map, but the records are drawn north up. */
  if (shumate_viewport_get_rotation (shumate_map_get_viewport (self->map)) != 0)
    shumate_viewport_set_rotation (shumate_map_get_viewport (self->map), 0);

  g_clear_handle_id (&self->settle_timer, g_source_remove);
  self->settle_timer = g_timeout_add_once (SETTLE_MS, settled_cb, self);
}

static void
show_rivals (HonbuMapView *self, const HonbuRecord *record)
{
  g_autoptr (GPtrArray) conflicts = record != NULL ? honbu_store_get_conflicts (
                                        honbu_console_get_reader (self->console), record->training,
                                        record->id, NULL)
                                                   : NULL;
  HonbuGeometry *sides[2] = { NULL };
  HonbuBounds both = HONBU_BOUNDS_EMPTY;

  for (guint i = 0; conflicts != NULL && i < conflicts->len; i++)
    {
      const HonbuConflict *conflict = g_ptr_array_index (conflicts, i);

      if (g_str_equal (conflict->part, HONBU_PART_GEOMETRY) && sides[0] == NULL)
        {
          sides[0] = conflict->mine->geometry;
          sides[1] = conflict->theirs->geometry;
        }
    }

  for (gsize i = 0; i < G_N_ELEMENTS (sides); i++)
    if (sides[i] != NULL)
      honbu_bounds_extend (&both, &sides[i]->bounds);
  if (honbu_marks_layer_set_rivals (self->marks, sides[0], sides[1]) && both.west <= both.east)
    honbu_map_view_show_bounds (self, &both);
}

static void
selection_changed_cb (HonbuMapView *self)
{
  const HonbuRecord *record = honbu_console_get_selected (self->console);

  show_rivals (self, record);

  /* A highlight would paint over the colours that tell one coast's warning from the next. */
  if (record != NULL && honbu_bulletin_is_sketched (record))
    record = NULL;
  honbu_marks_layer_set_selection (self->marks, record != NULL ? record->geometry : NULL,
                                   record != NULL ? honbu_record_get_style (record) : NULL);
}

static void
overlays_changed_cb (HonbuMapView *self)
{
  g_autofree char *credit = honbu_rasters_get_credit (
      honbu_overlays_get_rasters (honbu_console_get_overlays (self->console)));

  honbu_ui_set_optional_label (self->overlay_credit, credit);
}

static void
pin_moved_cb (gpointer self, guint index, HonbuPosition position, gboolean dropped)
{
  g_signal_emit (self, pin_moved_signal, 0, index, position.lon, position.lat, dropped);
}

static void
pin_removed_cb (gpointer self, guint index)
{
  g_signal_emit (self, pin_removed_signal, 0, index);
}

static void
motion_cb (HonbuMapView *self, double x, double y)
{
  HonbuViewport view = get_view (self);
  g_autofree char *text = honbu_describe_position (
      honbu_viewport_unproject (&view, (HonbuPoint){ x, y }));

  honbu_ui_set_optional_label (self->pointer_position, text);
}

static void
leave_cb (HonbuMapView *self)
{
  honbu_ui_set_optional_label (self->pointer_position, NULL);
}

static void
zoom_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  ShumateViewport *viewport = shumate_map_get_viewport (HONBU_MAP_VIEW (widget)->map);
  double zoom = shumate_viewport_get_zoom_level (viewport);

  shumate_viewport_set_zoom_level (
      viewport, g_str_equal (name, "map.zoom-in") ? floor (zoom + 1.25) : ceil (zoom - 1.25));
}

static void
update_cursor (HonbuMapView *self)
{
  gboolean pointing = self->picking || self->pointing
                      || honbu_marks_layer_get_sketch (self->marks) != NULL;

  if (pointing)
    honbu_spot_card_dismiss (self->spot_card);
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self->marks), pointing ? "crosshair" : NULL);
  shumate_map_set_zoom_on_double_click (self->map, !pointing);
}

static HonbuPaintedLayer *
add_layer (HonbuMapView *self, const HonbuPainter *painter, gpointer user_data)
{
  HonbuPaintedLayer *layer = honbu_painted_layer_new (shumate_map_get_viewport (self->map),
                                                      self->console, painter, user_data);

  shumate_map_add_layer (self->map, SHUMATE_LAYER (layer));
  return layer;
}

static void
add_hazard_layers (HonbuMapView *self)
{
  HonbuOverlays *overlays = honbu_console_get_overlays (self->console);

  shumate_map_add_layer (self->map,
                         honbu_raster_layer_new (shumate_map_get_viewport (self->map), overlays));
  self->zones = add_layer (self, &honbu_zones_painter, self->console);
  honbu_spot_card_attach (self->spot_card, self->console, self->map);
  g_signal_connect_object (overlays, "changed", G_CALLBACK (overlays_changed_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (overlays, "reveal", G_CALLBACK (honbu_map_view_show_bounds), self,
                           G_CONNECT_SWAPPED);
  overlays_changed_cb (self);
}

static void
honbu_map_view_realize (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (honbu_map_view_parent_class)->realize (widget);

  g_signal_connect_object (gtk_widget_get_frame_clock (widget), "layout", G_CALLBACK (laid_out_cb),
                           widget, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

static void
honbu_map_view_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  HonbuMapView *self = HONBU_MAP_VIEW (widget);
  HonbuViewport before = get_view (self);

  gtk_widget_allocate (adw_bin_get_child (ADW_BIN (self)), width, height, baseline, NULL);
  gtk_popover_present (GTK_POPOVER (self->chooser));
  if (before.width != width || before.height != height)
    view_changed_cb (self);
}

static void
honbu_map_view_measure (GtkWidget *widget,
                        GtkOrientation orientation,
                        int for_size,
                        int *minimum,
                        int *natural,
                        int *minimum_baseline,
                        int *natural_baseline)
{
  gtk_widget_measure (adw_bin_get_child (ADW_BIN (widget)), orientation, for_size, minimum, natural,
                      minimum_baseline, natural_baseline);
}

static void
honbu_map_view_dispose (GObject *object)
{
  HonbuMapView *self = HONBU_MAP_VIEW (object);

  if (self->chooser != NULL)
    gtk_widget_unparent (GTK_WIDGET (g_steal_pointer (&self->chooser)));
  g_clear_handle_id (&self->settle_timer, g_source_remove);
  g_clear_pointer (&self->overlay.page, honbu_page_unref);
  g_clear_object (&self->console);
  g_clear_object (&self->sketch);
  g_clear_object (&self->standby_sketch);
  g_clear_pointer (&self->answer, honbu_answer_unref);
  g_clear_pointer (&self->preview, g_ptr_array_unref);
  G_OBJECT_CLASS (honbu_map_view_parent_class)->dispose (object);
}

static void
honbu_map_view_class_init (HonbuMapViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = honbu_map_view_dispose;
  widget_class->realize = honbu_map_view_realize;
  widget_class->measure = honbu_map_view_measure;
  widget_class->size_allocate = honbu_map_view_size_allocate;
  moved_signal = g_signal_new ("moved", HONBU_TYPE_MAP_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 0);
  g_signal_new ("picked", HONBU_TYPE_MAP_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                2, G_TYPE_DOUBLE, G_TYPE_DOUBLE);
  g_signal_new ("pointed", HONBU_TYPE_MAP_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                3, G_TYPE_DOUBLE, G_TYPE_DOUBLE, G_TYPE_STRING);
  pin_moved_signal = g_signal_new ("pin-moved", HONBU_TYPE_MAP_VIEW, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 4, G_TYPE_UINT, G_TYPE_DOUBLE,
                                   G_TYPE_DOUBLE, G_TYPE_BOOLEAN);
  pin_removed_signal = g_signal_new ("pin-removed", HONBU_TYPE_MAP_VIEW, G_SIGNAL_RUN_LAST, 0, NULL,
                                     NULL, NULL, G_TYPE_NONE, 1, G_TYPE_UINT);

  g_type_ensure (HONBU_TYPE_SPOT_CARD);
  g_type_ensure (SHUMATE_TYPE_MAP);
  g_type_ensure (SHUMATE_TYPE_SCALE);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("map-view"));
  gtk_widget_class_bind_template_child (widget_class, HonbuMapView, map);
  gtk_widget_class_bind_template_child (widget_class, HonbuMapView, scale);
  gtk_widget_class_bind_template_child (widget_class, HonbuMapView, show_all);
  gtk_widget_class_bind_template_child (widget_class, HonbuMapView, search_holder);
  gtk_widget_class_bind_template_child (widget_class, HonbuMapView, credit);
  gtk_widget_class_bind_template_child (widget_class, HonbuMapView, overlay_credit);
  gtk_widget_class_bind_template_child (widget_class, HonbuMapView, spot_card);
  gtk_widget_class_bind_template_child (widget_class, HonbuMapView, pointer_position);
  gtk_widget_class_bind_template_callback (widget_class, honbu_map_view_query_tooltip_cb);
  gtk_widget_class_bind_template_callback (widget_class, motion_cb);
  gtk_widget_class_bind_template_callback (widget_class, leave_cb);
  gtk_widget_class_install_action (widget_class, "map.zoom-in", NULL, zoom_action);
  gtk_widget_class_install_action (widget_class, "map.zoom-out", NULL, zoom_action);
}

static void
honbu_map_view_init (HonbuMapView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_widget_set_layout_manager (GTK_WIDGET (self), NULL);
  self->chooser = GTK_POPOVER_MENU (gtk_popover_menu_new_from_model (NULL));
  gtk_widget_set_parent (GTK_WIDGET (self->chooser), GTK_WIDGET (self));
}

void
honbu_map_view_set_console (HonbuMapView *self, HonbuConsole *console)
{
  ShumateViewport *viewport = shumate_map_get_viewport (self->map);

  /* The viewport takes its tile grid from a source, and never asks this one for a tile. */
  g_autoptr (ShumateDataSource) no_data = g_object_new (HONBU_TYPE_TILE_SOURCE, NULL);
  g_autoptr (ShumateMapSource) grid = new_map_source ("grid", no_data);

  self->console = g_object_ref (console);
  shumate_map_set_map_source (self->map, grid);
  shumate_viewport_set_min_zoom_level (viewport, MIN_ZOOM);
  shumate_scale_set_viewport (self->scale, viewport);

  self->base = add_layer (self, &honbu_base_painter, NULL);
  add_hazard_layers (self);
  self->page = add_layer (self, &honbu_overlay_painter, &self->overlay);
  self->records = add_layer (self, &honbu_records_painter, console);
  self->answer_layer = add_layer (self, &honbu_answer_painter, (gpointer) &self->answer);
  self->marks = honbu_marks_layer_new (viewport);
  shumate_map_add_layer (self->map, SHUMATE_LAYER (self->marks));
  honbu_map_input_attach (
      self->map, self->marks,
      &(HonbuMapListener){ honbu_map_view_clicked_cb, pin_moved_cb, pin_removed_cb }, self);

  g_signal_connect_object (viewport, "notify", G_CALLBACK (view_changed_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (console, "selection-changed", G_CALLBACK (selection_changed_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (console, "changed", G_CALLBACK (honbu_painted_layer_repaint),
                           self->records, G_CONNECT_SWAPPED);
  g_signal_connect_object (console, "changed", G_CALLBACK (honbu_painted_layer_repaint),
                           self->zones, G_CONNECT_SWAPPED);
  g_signal_connect_object (console, "changed", G_CALLBACK (check_packs), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->records, "painted", G_CALLBACK (records_painted_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->base, "painted", G_CALLBACK (update_credit), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark",
                           G_CALLBACK (honbu_painted_layer_repaint), self->base, G_CONNECT_SWAPPED);
  g_signal_connect_object (honbu_ui_get_settings (), "changed", G_CALLBACK (setting_changed_cb),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_object (g_network_monitor_get_default (), "notify::network-available",
                           G_CALLBACK (reload_tiles), self, G_CONNECT_SWAPPED);
  check_packs (self);
  reload_tiles (self);
  honbu_map_view_show_all (self);
}

void
honbu_map_view_set_preview (HonbuMapView *self, GPtrArray *records)
{
  g_clear_pointer (&self->preview, g_ptr_array_unref);
  self->preview = g_ptr_array_ref (records);
  if (self->preview_layer == NULL)
    {
      gtk_widget_hide (GTK_WIDGET (self->zones));
      gtk_widget_hide (GTK_WIDGET (self->records));
      gtk_widget_hide (self->show_all);
      gtk_widget_set_opacity (GTK_WIDGET (self->marks), 0);
      self->preview_layer = add_layer (self, &honbu_preview_painter, &self->preview);
    }
  honbu_painted_layer_repaint (self->preview_layer);
}

HonbuBounds
honbu_map_view_get_bounds (HonbuMapView *self)
{
  HonbuViewport view = get_view (self);

  return honbu_viewport_get_bounds (&view, 0);
}

void
honbu_map_view_show_bounds (HonbuMapView *self, const HonbuBounds *bounds)
{
  HonbuViewport view = get_view (self);

  self->wanted = *bounds;
  self->has_wanted = view.width <= FIT_PADDING || view.height <= FIT_PADDING;
  if (self->has_wanted)
    return;

  HonbuViewport fit = honbu_viewport_fit (bounds, view.width - FIT_PADDING,
                                          view.height - FIT_PADDING, FIT_MAX_ZOOM);
  HonbuPosition centre = honbu_mercator_unproject (fit.centre);
  double zoom = honbu_viewport_get_zoom (&fit);

  /* The inverse of the scale in honbu_layer_get_view(). */
  shumate_map_stop_go_to (self->map);
  shumate_viewport_set_zoom_level (shumate_map_get_viewport (self->map),
                                   floor (zoom) + exp2 (zoom - floor (zoom)) - 1);
  shumate_map_center_on (self->map, centre.lat, centre.lon);
  view_changed_cb (self);
}

void
honbu_map_view_show_all (HonbuMapView *self)
{
  HonbuBounds extent = HONBU_BOUNDS_EMPTY;
  HonbuStore *reader = honbu_console_get_reader (self->console);
  HonbuFilter filter = *honbu_console_get_filter (self->console);

  /* Gauges are all over the country, so they count only when there is nothing else. */
  honbu_store_get_extent (reader, &filter, &extent, NULL);
  filter.without_ambient = FALSE;
  if (extent.west > extent.east)
    honbu_store_get_extent (reader, &filter, &extent, NULL);

  /* An earthquake in Chile must not leave the map on the open sea. */
  filter.bounds = &HONBU_JAPAN_BOUNDS;
  filter.without_ambient = TRUE;
  if (extent.east - extent.west > WIDEST_VIEW)
    honbu_store_get_extent (reader, &filter, &extent, NULL);
  honbu_map_view_show_bounds (self, extent.west <= extent.east ? &extent : &HONBU_JAPAN_BOUNDS);
}

void
honbu_map_view_reveal (HonbuMapView *self, const HonbuGeometry *geometry)
{
  HonbuViewport view = get_view (self);
  HonbuBounds in_view = honbu_viewport_get_bounds (&view, -HONBU_SYMBOL_PIXELS);
  HonbuPosition anchor = honbu_geometry_get_anchor (geometry);

  if (!honbu_geometry_meets_bounds (geometry, &in_view))
    shumate_map_center_on (self->map, anchor.lat, anchor.lon);
}

void
honbu_map_view_set_search (HonbuMapView *self, GtkWidget *search)
{
  adw_bin_set_child (self->search_holder, search);
}

void
honbu_map_view_mark_place (HonbuMapView *self, const HonbuPlace *place_or_null)
{
  honbu_marks_layer_set_place (self->marks, place_or_null);
}

void
honbu_map_view_set_sketch (HonbuMapView *self, HonbuSketch *sketch)
{
  g_set_object (&self->sketch, sketch);
  honbu_map_view_set_standby_sketch (self, self->standby_sketch);
}

void
honbu_map_view_set_standby_sketch (HonbuMapView *self, HonbuSketch *sketch_or_null)
{
  g_set_object (&self->standby_sketch, sketch_or_null);
  honbu_marks_layer_set_sketch (self->marks, self->sketch != NULL ? self->sketch : sketch_or_null);
  update_cursor (self);
}

void
honbu_map_view_set_pointing (HonbuMapView *self, gboolean pointing)
{
  self->pointing = pointing;
  update_cursor (self);
}

void
honbu_map_view_set_answer (HonbuMapView *self, HonbuAnswer *answer_or_null)
{
  g_autoptr (HonbuAnswer) previous = self->answer;

  self->answer = answer_or_null != NULL ? honbu_answer_ref (answer_or_null) : NULL;
  gtk_widget_set_visible (GTK_WIDGET (self->records), self->answer == NULL);
  honbu_painted_layer_repaint (self->answer_layer);
}

void
honbu_map_view_set_pins (HonbuMapView *self, GArray *pins)
{
  self->picking = pins != NULL;
  honbu_marks_layer_set_pins (self->marks, pins);
  update_cursor (self);
}

void
honbu_map_view_set_proposals (HonbuMapView *self, GPtrArray *geometries)
{
  honbu_marks_layer_set_proposals (self->marks, geometries);
}

static gboolean
lies_alike (const HonbuRegistration *a, const HonbuRegistration *b)
{
  for (int i = 0; i < 9; i++)
    if (a->paper_to_world.m[i / 3][i % 3] != b->paper_to_world.m[i / 3][i % 3])
      return FALSE;
  return TRUE;
}

void
honbu_map_view_set_overlay (HonbuMapView *self,
                            HonbuPage *page,
                            const HonbuRegistration *registration)
{
  if (page == self->overlay.page
      && (page == NULL || lies_alike (registration, &self->overlay.registration)))
    return;

  g_autoptr (HonbuPage) previous = self->overlay.page;

  self->overlay = page != NULL ? (HonbuOverlay){ honbu_page_ref (page), *registration }
                               : (HonbuOverlay){ 0 };
  honbu_painted_layer_repaint (self->page);
}

void
honbu_map_view_set_overlay_opacity (HonbuMapView *self, double opacity)
{
  gtk_widget_set_opacity (GTK_WIDGET (self->page), opacity);
}
