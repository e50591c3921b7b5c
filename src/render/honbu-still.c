/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-still.h"

#include <glib/gi18n.h>

#include "render/honbu-basemap.h"
#include "render/honbu-legend.h"
#include "render/honbu-paint.h"
#include "render/honbu-png.h"
#include "render/honbu-raster-tile.h"

#define DRILL_INK 0x241F31
#define DRILL_YELLOW 0xF6D32D

gboolean
honbu_still_draw (HonbuStore *store,
                  const HonbuFilter *filter,
                  const HonbuViewport *viewport,
                  gboolean dark,
                  cairo_t *cr,
                  GPtrArray **styles,
                  GError **error)
{
  g_autoptr (GPtrArray) scenes = g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_scene_free);
  g_autoptr (GPtrArray) rasters = honbu_rasters_load (store);
  g_autofree char *rasters_credit = honbu_rasters_get_credit (rasters);
  g_autofree char *base_credit = honbu_basemap_draw (store, cr, viewport, dark);
  g_autofree char *credit = g_strjoin (" · ", base_credit, rasters_credit, NULL);

  honbu_rasters_draw (rasters, cr, viewport);
  for (HonbuStratum stratum = 0; stratum < HONBU_N_STRATA; stratum++)
    {
      HonbuFilter narrowed = honbu_scene_narrow (filter, stratum);
      HonbuScene *scene = honbu_scene_new (store, &narrowed, viewport, error);

      if (scene == NULL)
        return FALSE;
      g_ptr_array_add (scenes, scene);
      honbu_scene_draw (scene, cr);
    }

  honbu_paint_credit (cr, viewport, credit);
  if (styles != NULL)
    *styles = honbu_legend_list ((const HonbuScene *const *) scenes->pdata, scenes->len);
  return TRUE;
}

GBytes *
honbu_still_render_png (HonbuStore *store,
                        const HonbuFilter *filter,
                        const HonbuViewport *viewport,
                        gboolean dark,
                        GError **error)
{
  g_autoptr (cairo_surface_t) surface = cairo_image_surface_create (
      CAIRO_FORMAT_RGB24, viewport->width, viewport->height);
  g_autoptr (cairo_t) cr = cairo_create (surface);

  if (!honbu_still_draw (store, filter, viewport, dark, cr, NULL, error))
    return NULL;
  if (filter->training)
    honbu_paint_label (cr, (HonbuPoint){ 6, 12 }, 0, _("DRILL"), DRILL_INK, DRILL_YELLOW);
  return honbu_png_encode (surface, error);
}
