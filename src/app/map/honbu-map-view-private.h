/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/hazards/honbu-spot-card.h"
#include "app/map/honbu-map-input.h"
#include "app/map/honbu-map-view.h"
#include "app/map/honbu-painters.h"

struct _HonbuMapView
{
  AdwBin parent_instance;

  ShumateMap *map;
  ShumateScale *scale;
  GtkWidget *show_all;
  AdwBin *search_holder;
  GtkLabel *credit;
  GtkLabel *overlay_credit;
  HonbuSpotCard *spot_card;
  GtkLabel *pointer_position;
  GtkPopoverMenu *chooser;

  HonbuConsole *console;
  ShumateLayer *tiles;
  gboolean has_tiles; /* some have come */
  HonbuPaintedLayer *base;
  gint64 packs_stamp; /* of what that shows */
  HonbuPaintedLayer *zones;
  HonbuPaintedLayer *page;
  HonbuPaintedLayer *records;
  HonbuMarksLayer *marks;
  HonbuOverlay overlay;
  gboolean picking;
  gboolean pointing;
  HonbuSketch *sketch;
  HonbuSketch *standby_sketch;
  HonbuAnswer *answer;
  HonbuPaintedLayer *answer_layer;
  GPtrArray *preview; /* of HonbuRecord, or NULL */
  HonbuPaintedLayer *preview_layer;

  HonbuBounds wanted; /* to be shown once the map has a size */
  gboolean has_wanted;
  guint settle_timer;
};

void honbu_map_view_clicked_cb (gpointer user_data, HonbuPoint pixel);
gboolean honbu_map_view_query_tooltip_cb (HonbuMapView *self,
                                          int x,
                                          int y,
                                          gboolean keyboard,
                                          GtkTooltip *tooltip);
