/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-legend.h"

#include "render/honbu-paint.h"
#include "render/honbu-zones.h"

GPtrArray *
honbu_legend_list (const HonbuScene *const *scenes, guint count)
{
  g_autoptr (GHashTable) drawn = g_hash_table_new (NULL, NULL);
  GPtrArray *styles = g_ptr_array_new ();

  for (guint i = 0; i < count; i++)
    honbu_scene_gather_styles (scenes[i], drawn);
  for (guint t = 0; t < honbu_theme_count (); t++)
    for (guint s = 0; s < honbu_theme_get (t)->n_styles; s++)
      if (g_hash_table_contains (drawn, &honbu_theme_get (t)->styles[s]))
        g_ptr_array_add (styles, &honbu_theme_get (t)->styles[s]);
  return styles;
}

gboolean
honbu_legend_is_shaded (const HonbuStyle *style)
{
  return style->theme->zones || style != style->kind || style->look == HONBU_LOOK_DOT
         || style->swatch;
}

void
honbu_legend_draw_sample (cairo_t *cr, const HonbuStyle *style, int width, int height)
{
  cairo_save (cr);
  cairo_rectangle (cr, 0, 0, width, height);
  cairo_clip (cr);
  if (honbu_legend_is_shaded (style))
    honbu_zones_draw_sample (cr, style, width, height);
  else
    honbu_paint_symbol (cr, style, (HonbuPoint){ width / 2.0, height / 2.0 }, MIN (width, height));
  cairo_restore (cr);
}
