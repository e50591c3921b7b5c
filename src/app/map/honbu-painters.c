/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/map/honbu-painters.h"

#include <adwaita.h>

#include "render/honbu-basemap.h"

typedef struct
{
  HonbuFilter filter;
  HonbuScene *scene;
} Records;

typedef struct
{
  gboolean dark;
  char *credit;
} Base;

static gpointer
prepare_base (gpointer unused)
{
  return g_memdup2 (&(Base){ adw_style_manager_get_dark (adw_style_manager_get_default ()) },
                    sizeof (Base));
}

static gboolean
paint_base (gpointer state,
            HonbuStore *store,
            cairo_t *cr,
            const HonbuViewport *viewport,
            GError **error)
{
  Base *base = state;

  base->credit = honbu_basemap_draw (store, cr, viewport, base->dark);
  return TRUE;
}

static void
free_base (gpointer state)
{
  g_free (((Base *) state)->credit);
  g_free (state);
}

static gpointer
prepare_stratum (HonbuConsole *console, HonbuStratum stratum)
{
  Records records = { honbu_scene_narrow (honbu_console_get_filter (console), stratum) };

  return g_memdup2 (&records, sizeof records);
}

static gpointer
prepare_records (gpointer console)
{
  return prepare_stratum (console, HONBU_STRATUM_REPORTS);
}

static gpointer
prepare_zones (gpointer console)
{
  return prepare_stratum (console, HONBU_STRATUM_ZONES);
}

static gboolean
paint_records (gpointer state,
               HonbuStore *store,
               cairo_t *cr,
               const HonbuViewport *viewport,
               GError **error)
{
  Records *records = state;

  records->scene = honbu_scene_new (store, &records->filter, viewport, error);
  if (records->scene != NULL)
    honbu_scene_draw (records->scene, cr);
  return records->scene != NULL;
}

static void
free_records (gpointer state)
{
  Records *records = state;

  g_clear_pointer (&records->scene, honbu_scene_free);
  g_free (records);
}

static gpointer
prepare_preview (gpointer records)
{
  return *(GPtrArray **) records != NULL ? g_ptr_array_ref (*(GPtrArray **) records) : NULL;
}

static gboolean
paint_preview (gpointer records,
               HonbuStore *store,
               cairo_t *cr,
               const HonbuViewport *viewport,
               GError **error)
{
  g_autoptr (HonbuScene) scene = honbu_scene_new_for_records (records, viewport);

  honbu_scene_draw (scene, cr);
  return TRUE;
}

static gpointer
prepare_answer (gpointer answer)
{
  return *(HonbuAnswer **) answer != NULL ? honbu_answer_picture_new (*(HonbuAnswer **) answer)
                                          : NULL;
}

static gboolean
paint_answer (gpointer picture,
              HonbuStore *store,
              cairo_t *cr,
              const HonbuViewport *viewport,
              GError **error)
{
  honbu_answer_picture_draw (picture, cr, viewport);
  return TRUE;
}

static gpointer
prepare_overlay (gpointer user_data)
{
  const HonbuOverlay *overlay = user_data;

  return overlay->page != NULL
             ? g_memdup2 (&(HonbuOverlay){ honbu_page_ref (overlay->page), overlay->registration },
                          sizeof *overlay)
             : NULL;
}

static gboolean
paint_overlay (gpointer state,
               HonbuStore *store,
               cairo_t *cr,
               const HonbuViewport *viewport,
               GError **error)
{
  const HonbuOverlay *overlay = state;

  honbu_registration_paint (&overlay->registration, overlay->page, cr, viewport);
  return TRUE;
}

static void
free_overlay (gpointer state)
{
  honbu_page_unref (((HonbuOverlay *) state)->page);
  g_free (state);
}

const HonbuPainter honbu_base_painter = { prepare_base, paint_base, free_base };
const HonbuPainter honbu_records_painter = { prepare_records, paint_records, free_records };
const HonbuPainter honbu_zones_painter = { prepare_zones, paint_records, free_records };
const HonbuPainter honbu_preview_painter = { prepare_preview, paint_preview,
                                             (GDestroyNotify) g_ptr_array_unref };
const HonbuPainter honbu_answer_painter = { prepare_answer, paint_answer,
                                            (GDestroyNotify) honbu_answer_picture_free };
const HonbuPainter honbu_overlay_painter = { prepare_overlay, paint_overlay, free_overlay };

const char *
honbu_base_painter_get_credit (HonbuPaintedLayer *layer)
{
  const Base *base = honbu_painted_layer_get_state (layer);

  return base != NULL && base->credit != NULL ? base->credit : HONBU_BASEMAP_CREDIT;
}

const HonbuScene *
honbu_records_painter_get_scene (HonbuPaintedLayer *layer)
{
  const Records *records = honbu_painted_layer_get_state (layer);

  return records != NULL ? records->scene : NULL;
}
