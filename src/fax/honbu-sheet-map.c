/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-sheet-map.h"

#include <math.h>

#include "fax/honbu-sheet-layout.h"
#include "model/honbu-text.h"
#include "render/honbu-basemap.h"
#include "render/honbu-labeller.h"
#include "store/honbu-query.h"

#define BLACK 0x000000
#define WHITE 0xFFFFFF

#define MIN_SQUARE_MM 22
#define MAX_LANDMARKS 40
#define LANDMARK_NAME_CHARS 14

/* Of 255. Print any fainter does not come through a fax. */
#define MIN_INK 70

typedef struct
{
  const HonbuSheetCode *code;
  HonbuViewport viewport;
  HonbuLabeller *labeller;
  guint n_landmarks;
} Overprint;

/* A round distance. */
static double
choose_square (const HonbuSheetCode *code)
{
  double least = MIN_SQUARE_MM * honbu_sheet_code_get_metres (code);
  double power = pow (10, floor (log10 (least)));
  const double steps[] = { 1, 2, 2.5, 4, 5, 10 };
  gsize i = 0;

  while (i + 1 < G_N_ELEMENTS (steps) && steps[i] * power < least)
    i++;
  return steps[i] * power;
}

static double
get_square_pixels (const HonbuSheetCode *code)
{
  return choose_square (code) / honbu_sheet_code_get_metres (code) * HONBU_SHEET_MAP_DENSITY;
}

static void
draw_grid (cairo_t *cr, const HonbuSheetCode *code)
{
  HonbuViewport viewport = honbu_sheet_code_get_viewport (code);
  double side = get_square_pixels (code);
  const double dashes[] = { 2, 3, 2, 9 };

  for (int i = 1; i * side < viewport.width; i++)
    {
      cairo_move_to (cr, i * side, 0);
      cairo_rel_line_to (cr, 0, viewport.height);
      cairo_move_to (cr, 0, i * side);
      cairo_rel_line_to (cr, viewport.width, 0);
    }
  cairo_save (cr);
  cairo_set_dash (cr, dashes, G_N_ELEMENTS (dashes), 0);
  cairo_set_line_width (cr, 1);
  honbu_paint_set_colour (cr, BLACK, 1);
  cairo_stroke (cr);
  cairo_restore (cr);
}

/* Letters along the top and numbers down the side, so that a square can be phoned in. */
static void
name_squares (Overprint *self)
{
  const HonbuLabelStyle style = { 12, TRUE, BLACK, 0 };
  double side = get_square_pixels (self->code);

  for (int i = 0; (i + 0.5) * side < self->viewport.width; i++)
    {
      g_autofree char *letter = g_strdup_printf ("%c", 'A' + i);
      g_autofree char *number = g_strdup_printf ("%d", i + 1);

      honbu_labeller_name_area (self->labeller, &style, letter,
                                (HonbuPoint){ (i + 0.5) * side, 11 });
      honbu_labeller_name_area (self->labeller, &style, number,
                                (HonbuPoint){ 9, (i + 0.5) * side });
    }
}

static gboolean
name_landmark_cb (const HonbuGlimpse *glimpse, gpointer user_data)
{
  Overprint *self = user_data;
  g_autofree char *name = glimpse->title != NULL
                              ? honbu_text_shorten (glimpse->title, LANDMARK_NAME_CHARS)
                              : NULL;

  if (name != NULL && glimpse->geometry != NULL
      && honbu_labeller_name_spot (
          self->labeller, &(HonbuLabelStyle){ 11, FALSE, BLACK, 4 }, name,
          honbu_viewport_project (&self->viewport, honbu_geometry_get_anchor (glimpse->geometry)),
          5))
    self->n_landmarks++;
  return self->n_landmarks < MAX_LANDMARKS;
}

/* The grid passes behind the names that are there already. */
static void
draw_grid_around (cairo_t *cr, const Overprint *self, const cairo_region_t *taken)
{
  cairo_save (cr);
  cairo_rectangle (cr, 0, 0, self->viewport.width, self->viewport.height);
  for (int i = 0; i < cairo_region_num_rectangles (taken); i++)
    {
      cairo_rectangle_int_t name;

      cairo_region_get_rectangle (taken, i, &name);
      cairo_rectangle (cr, name.x, name.y, name.width, name.height);
    }
  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
  cairo_clip (cr);
  draw_grid (cr, self->code);
  cairo_restore (cr);
}

static void
outline_part (cairo_t *cr, Overprint *self, const HonbuSheetCode *part, guint number)
{
  HonbuBounds bounds = honbu_sheet_code_get_bounds (part);
  HonbuPoint first = honbu_viewport_project (&self->viewport,
                                             (HonbuPosition){ bounds.west, bounds.north });
  HonbuPoint last = honbu_viewport_project (&self->viewport,
                                            (HonbuPosition){ bounds.east, bounds.south });
  g_autofree char *label = g_strdup_printf ("[%u]", number);
  const double dashes[] = { 7, 4 };

  cairo_save (cr);
  cairo_rectangle (cr, first.x, first.y, last.x - first.x, last.y - first.y);
  cairo_set_dash (cr, dashes, G_N_ELEMENTS (dashes), 0);
  cairo_set_line_width (cr, 1.2);
  honbu_paint_set_colour (cr, BLACK, 1);
  cairo_stroke (cr);
  cairo_restore (cr);
  honbu_labeller_name_area (self->labeller, &(HonbuLabelStyle){ 18, TRUE, BLACK, 0 }, label,
                            (HonbuPoint){ (first.x + last.x) / 2, (first.y + last.y) / 2 });
}

static PIX *
rasterise (cairo_surface_t *drawing)
{
  g_autoptr (cairo_surface_t) image = cairo_image_surface_create (
      CAIRO_FORMAT_RGB24, (int) HONBU_SHEET_MAP.width * HONBU_SCAN_DENSITY,
      (int) HONBU_SHEET_MAP.height * HONBU_SCAN_DENSITY);
  g_autoptr (cairo_t) cr = cairo_create (image);
  double scale = (double) HONBU_SCAN_DENSITY / HONBU_SHEET_MAP_DENSITY;

  honbu_paint_set_colour (cr, WHITE, 1);
  cairo_paint (cr);
  cairo_scale (cr, scale, scale);
  cairo_set_source_surface (cr, drawing, 0, 0);
  cairo_paint (cr);
  cairo_surface_flush (image);

  g_autoptr (PIX) grey = honbu_pix_from_surface (image);

  return honbu_mask_from_grey (grey, MIN_INK);
}

static cairo_surface_t *
start_drawing (const HonbuSheetCode *code)
{
  HonbuViewport viewport = honbu_sheet_code_get_viewport (code);

  return cairo_recording_surface_create (
      CAIRO_CONTENT_COLOR_ALPHA, &(cairo_rectangle_t){ 0, 0, viewport.width, viewport.height });
}

HonbuSheetMap *
honbu_sheet_map_new (HonbuStore *store,
                     const HonbuSheetCode *code,
                     const HonbuSheetCode *parts,
                     guint n_parts)
{
  HonbuSheetMap self = { .drawing = start_drawing (code), .grid_m = choose_square (code) };
  Overprint overprint = { code, honbu_sheet_code_get_viewport (code) };
  HonbuBounds bounds = honbu_sheet_code_get_bounds (code);
  HonbuFilter shelters = { .training = code->training,
                           .klass = honbu_dictionary_resolve ("honbu:Shelter"),
                           .bounds = &bounds };
  g_autoptr (cairo_t) cr = cairo_create (self.drawing);
  cairo_region_t *taken = cairo_region_create ();

  self.credit = honbu_basemap_print (store, cr, &overprint.viewport, taken, &self.pictured);

  /* The numbers of the parts matter more than any name. Tiles claim all the room there is. */
  if (n_parts > 0 || self.pictured)
    cairo_region_subtract (taken, taken);
  overprint.labeller = honbu_labeller_new (cr, &overprint.viewport, WHITE, taken);
  for (guint i = 0; i < n_parts; i++)
    outline_part (cr, &overprint, &parts[i], i + 1);

  if (n_parts == 0)
    {
      name_squares (&overprint);
      honbu_store_each_glimpse (store, &shelters, name_landmark_cb, &overprint, NULL);
      if (self.pictured)
        draw_grid (cr, code);
      else
        draw_grid_around (cr, &overprint, taken);
    }
  honbu_labeller_free (overprint.labeller);
  cairo_region_destroy (taken);
  return g_memdup2 (&self, sizeof self);
}

void
honbu_sheet_map_free (HonbuSheetMap *self)
{
  cairo_surface_destroy (self->drawing);
  g_free (self->credit);
  g_free (self);
}

PIX *
honbu_sheet_map_to_mask (const HonbuSheetMap *self)
{
  return rasterise (self->drawing);
}
