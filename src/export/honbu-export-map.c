/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <cairo-pdf.h>
#include <glib/gi18n.h>
#include <pango/pangocairo.h>

#include "export/honbu-export-private.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-pdf.h"
#include "render/honbu-basemap.h"
#include "render/honbu-legend.h"
#include "render/honbu-paint.h"
#include "render/honbu-still.h"

/* The map on an A4 page, with its title, time, legend and scale. Lengths are in pixels of a screen.
 */

#define PAGE_WIDTH 1123
#define PAGE_HEIGHT 794
#define POINTS_PER_PIXEL 0.75
#define PNG_RESOLUTION 2
#define PDF_RESOLUTION 3

#define MARGIN 30
#define HEADING_HEIGHT 38
#define LEGEND_WIDTH 190
#define LEGEND_GAP 14
#define LEGEND_ROW 22.0
#define MAP_WIDTH (PAGE_WIDTH - 2 * MARGIN - LEGEND_WIDTH - LEGEND_GAP)
#define MAP_HEIGHT (PAGE_HEIGHT - 2 * MARGIN - HEADING_HEIGHT)

/* For a map that is fitted to its records. */
#define FITTED_ZOOM 16
#define FITTED_MARGIN 40

static void
show_text (cairo_t *cr,
           HonbuPoint middle_left,
           double width,
           const char *font,
           PangoAlignment alignment,
           const char *text)
{
  g_autoptr (PangoLayout) layout = pango_cairo_create_layout (cr);
  g_autoptr (PangoFontDescription) description = pango_font_description_from_string (font);
  int height = 0;

  pango_layout_set_font_description (layout, description);
  pango_layout_set_width (layout, (int) width * PANGO_SCALE);
  pango_layout_set_ellipsize (layout, PANGO_ELLIPSIZE_END);
  pango_layout_set_single_paragraph_mode (layout, TRUE);
  pango_layout_set_alignment (layout, alignment);
  pango_layout_set_text (layout, text, -1);
  pango_layout_get_pixel_size (layout, NULL, &height);
  honbu_paint_set_colour (cr, 0, 1);
  cairo_move_to (cr, middle_left.x, middle_left.y - height / 2.0);
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
}

static gboolean
begins_theme (const GPtrArray *styles, guint index)
{
  return index == 0
         || ((const HonbuStyle *) styles->pdata[index])->theme
                != ((const HonbuStyle *) styles->pdata[index - 1])->theme;
}

/* It shrinks if it is longer than the map is high. */
static void
draw_legend (cairo_t *cr, const GPtrArray *styles)
{
  guint n_rows = styles->len;

  for (guint i = 0; i < styles->len; i++)
    n_rows += (guint) begins_theme (styles, i);

  double scale = MIN (1, MAP_HEIGHT / (LEGEND_ROW * MAX (n_rows, 1)));
  double width = LEGEND_WIDTH / scale;
  const double sample = LEGEND_ROW - 3;

  cairo_scale (cr, scale, scale);
  for (guint i = 0; i < styles->len; i++)
    {
      const HonbuStyle *style = g_ptr_array_index (styles, i);

      if (begins_theme (styles, i))
        {
          show_text (cr, (HonbuPoint){ 0, sample / 2 }, width, "Noto Sans CJK JP Bold 13px",
                     PANGO_ALIGN_LEFT, style->theme->label);
          cairo_translate (cr, 0, LEGEND_ROW);
        }
      honbu_legend_draw_sample (cr, style, (int) sample, (int) sample);
      show_text (cr, (HonbuPoint){ sample + 6, sample / 2 }, width - sample - 6,
                 "Noto Sans CJK JP 13px", PANGO_ALIGN_LEFT, style->label);
      cairo_translate (cr, 0, LEGEND_ROW);
    }
}

static void
draw_heading (cairo_t *cr, const HonbuFilter *filter)
{
  const HonbuPoint start = { MARGIN, MARGIN + HEADING_HEIGHT / 3.0 };
  g_autofree char *title = g_strjoin (" ", filter->training ? "【訓練】" : "",
                                      _("Situation Map"), filter->disaster, NULL);
  g_autofree char *time = honbu_time_to_display (filter->at != NULL ? *filter->at
                                                                    : honbu_time_now ());
  g_autofree char *as_of = g_strdup_printf (C_ ("report", "As of %s"), time);

  show_text (cr, start, MAP_WIDTH, "Noto Sans CJK JP Bold 22px", PANGO_ALIGN_LEFT,
             g_strstrip (title));
  show_text (cr, start, PAGE_WIDTH - 2 * MARGIN, "Noto Sans CJK JP 15px", PANGO_ALIGN_RIGHT, as_of);
}

static gboolean
choose_viewport (HonbuStore *store,
                 const HonbuFilter *filter,
                 HonbuViewport *viewport,
                 GError **error)
{
  HonbuBounds extent = HONBU_BOUNDS_EMPTY;

  if (filter->bounds != NULL)
    {
      *viewport = honbu_viewport_fit (filter->bounds, MAP_WIDTH, MAP_HEIGHT, 20);
      return TRUE;
    }
  if (!honbu_store_get_extent (store, filter, &extent, error))
    return FALSE;

  *viewport = honbu_viewport_fit (extent.west <= extent.east ? &extent : &HONBU_JAPAN_BOUNDS,
                                  MAP_WIDTH - 2 * FITTED_MARGIN, MAP_HEIGHT - 2 * FITTED_MARGIN,
                                  FITTED_ZOOM);
  viewport->width = MAP_WIDTH;
  viewport->height = MAP_HEIGHT;
  return TRUE;
}

/* It is a picture even in a PDF, whose size then does not grow with the records. */
static gboolean
draw_map (HonbuStore *store,
          const HonbuFilter *filter,
          cairo_t *page,
          int resolution,
          GPtrArray **styles,
          GError **error)
{
  g_autoptr (cairo_surface_t) surface = cairo_image_surface_create (
      CAIRO_FORMAT_RGB24, MAP_WIDTH * resolution, MAP_HEIGHT * resolution);
  HonbuViewport viewport;

  cairo_surface_set_device_scale (surface, resolution, resolution);

  g_autoptr (cairo_t) cr = cairo_create (surface);

  if (!choose_viewport (store, filter, &viewport, error)
      || !honbu_still_draw (store, filter, &viewport, FALSE, cr, styles, error))
    return FALSE;

  honbu_paint_scale_bar (cr, &viewport);
  cairo_set_source_surface (page, surface, 0, 0);
  cairo_paint (page);
  return TRUE;
}

static gboolean
draw_page (HonbuStore *store,
           const HonbuFilter *filter,
           cairo_t *cr,
           int resolution,
           GError **error)
{
  g_autoptr (GPtrArray) styles = NULL;

  honbu_paint_set_colour (cr, 0xFFFFFF, 1);
  cairo_paint (cr);
  draw_heading (cr, filter);

  cairo_translate (cr, MARGIN, MARGIN + HEADING_HEIGHT);
  if (!draw_map (store, filter, cr, resolution, &styles, error))
    return FALSE;

  cairo_rectangle (cr, 0, 0, MAP_WIDTH, MAP_HEIGHT);
  honbu_paint_set_colour (cr, 0, 1);
  cairo_set_line_width (cr, 1);
  cairo_stroke (cr);

  show_text (
      cr, (HonbuPoint){ 0, MAP_HEIGHT + MARGIN / 3.0 }, PAGE_WIDTH - 2 * MARGIN,
      "Noto Sans CJK JP 11px", PANGO_ALIGN_LEFT,
      _("A number counts the records near there, of every layer. Its symbol is that of the most serious."));

  cairo_translate (cr, MAP_WIDTH + LEGEND_GAP, 0);
  draw_legend (cr, styles);
  return TRUE;
}

gboolean
honbu_export_map (HonbuStore *store,
                  const HonbuExportOrder *order,
                  HonbuExportReport *report,
                  GError **error)
{
  gboolean is_pdf = g_str_equal (order->format->name, "pdf");
  g_autoptr (GByteArray) content = g_byte_array_new ();
  g_autoptr (cairo_surface_t) surface =
      is_pdf ? cairo_pdf_surface_create_for_stream (honbu_paint_append_cb, content,
                                                    PAGE_WIDTH * POINTS_PER_PIXEL,
                                                    PAGE_HEIGHT * POINTS_PER_PIXEL)
             : cairo_image_surface_create (CAIRO_FORMAT_RGB24, PAGE_WIDTH * PNG_RESOLUTION,
                                           PAGE_HEIGHT * PNG_RESOLUTION);

  if (!is_pdf)
    cairo_surface_set_device_scale (surface, PNG_RESOLUTION, PNG_RESOLUTION);

  g_autoptr (cairo_t) cr = cairo_create (surface);

  if (is_pdf)
    {
      cairo_scale (cr, POINTS_PER_PIXEL, POINTS_PER_PIXEL);
      honbu_paint_set_sprite_scale (cr, PDF_RESOLUTION);
    }
  if (!honbu_store_count (store, &order->filter, &report->written, error)
      || !draw_page (store, &order->filter, cr, is_pdf ? PDF_RESOLUTION : PNG_RESOLUTION, error))
    return FALSE;

  cairo_status_t status = is_pdf ? honbu_pdf_finish (cr)
                                 : cairo_surface_write_to_png_stream (
                                     surface, honbu_paint_append_cb, content);
  g_autoptr (GBytes) bytes = g_bytes_new_static (content->data, content->len);

  if (status != CAIRO_STATUS_SUCCESS)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("The picture could not be drawn (%s)"), cairo_status_to_string (status));
  return honbu_file_write (order->path, bytes, error);
}
