/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <librsvg/rsvg.h>
#include <math.h>
#include <pango/pangocairo.h>

#include "honbu-resources.h"
#include "render/honbu-paint.h"

/* Symbols and badges. A map has hundreds, so their parts are drawn once and then stamped. */

#define BADGE_FONT "Cantarell,Sans Bold 11px"
#define BADGE_RIM 1.25
#define BADGE_HEIGHT 18
#define MAX_DIGITS 4

/* The digits of BADGE_FONT, as Pango lays them out. */
typedef struct
{
  cairo_scaled_font_t *font;
  unsigned long glyphs[10];
  double advances[10];
  double drop; /* from the middle of a line to its baseline */
} Digits;

/* Each thread keeps its own, since cairo may touch a surface that it only reads. */
typedef struct
{
  GHashTable *sprites;
  Digits digits;
} Stamps;

static const cairo_user_data_key_t sprite_scale_key;

static void
stamps_free (gpointer data)
{
  Stamps *self = data;

  g_hash_table_unref (self->sprites);
  g_clear_pointer (&self->digits.font, cairo_scaled_font_destroy);
  g_free (self);
}

static Stamps *
get_stamps (void)
{
  static GPrivate own = G_PRIVATE_INIT (stamps_free);
  Stamps *self = g_private_get (&own);

  if (self == NULL)
    {
      self = g_new0 (Stamps, 1);
      self->sprites = g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                             (GDestroyNotify) cairo_surface_destroy);
      g_private_set (&own, self);
    }
  return self;
}

static cairo_surface_t *
keep_sprite (const char *key, cairo_surface_t *sprite)
{
  g_hash_table_insert (get_stamps ()->sprites, g_strdup (key), sprite);
  return sprite;
}

static void
stamp (cairo_t *cr, cairo_surface_t *sprite, HonbuPoint centre, double scale)
{
  cairo_save (cr);
  cairo_translate (cr, round (centre.x - cairo_image_surface_get_width (sprite) / scale / 2),
                   round (centre.y - cairo_image_surface_get_height (sprite) / scale / 2));
  cairo_scale (cr, 1 / scale, 1 / scale);
  cairo_set_source_surface (cr, sprite, 0, 0);
  cairo_paint (cr);
  cairo_restore (cr);
}

static cairo_surface_t *
render_symbol (const char *symbol, int pixels)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *path = g_strdup_printf ("/org/honbu/Honbu/symbols/%s.svg", symbol);
  g_autoptr (GBytes) svg = g_resource_lookup_data (honbu_get_resource (), path, 0, &error);
  RsvgHandle *handle = svg != NULL ? rsvg_handle_new_from_data (g_bytes_get_data (svg, NULL),
                                                                g_bytes_get_size (svg), &error)
                                   : NULL;
  cairo_surface_t *sprite = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, pixels, pixels);
  g_autoptr (cairo_t) cr = cairo_create (sprite);

  if (handle == NULL
      || !rsvg_handle_render_document (handle, cr, &(RsvgRectangle){ 0, 0, pixels, pixels },
                                       &error))
    g_critical ("%s: %s", path, error->message);
  g_clear_object (&handle);
  return sprite;
}

/* @reach is how far its round ends lie from its middle. */
static cairo_surface_t *
render_pill (guint32 colour, int reach, double scale)
{
  int width = BADGE_HEIGHT + 2 * reach;
  cairo_surface_t *sprite = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, (int) (width * scale),
                                                        (int) (BADGE_HEIGHT * scale));
  g_autoptr (cairo_t) cr = cairo_create (sprite);

  cairo_scale (cr, scale, scale);
  cairo_translate (cr, width / 2.0, BADGE_HEIGHT / 2.0);
  cairo_arc (cr, reach, 0, HONBU_BADGE_RADIUS, -G_PI_2, G_PI_2);
  cairo_arc (cr, -reach, 0, HONBU_BADGE_RADIUS, G_PI_2, 3 * G_PI_2);
  cairo_close_path (cr);
  honbu_paint_set_colour (cr, colour, 1);
  cairo_fill_preserve (cr);
  honbu_paint_set_colour (cr, 0xFFFFFF, 1);
  cairo_set_line_width (cr, BADGE_RIM);
  cairo_stroke (cr);
  return sprite;
}

static void
stamp_pill (cairo_t *cr, HonbuPoint centre, double text_width, guint32 colour)
{
  double scale = honbu_paint_get_resolution (cr);
  int reach = (int) lround (MAX (text_width - HONBU_BADGE_RADIUS, 0) / 2);
  char key[64];

  g_snprintf (key, sizeof key, "%x %d %d", colour, reach, (int) (scale * 100));

  cairo_surface_t *sprite = g_hash_table_lookup (get_stamps ()->sprites, key);

  stamp (cr, sprite != NULL ? sprite : keep_sprite (key, render_pill (colour, reach, scale)),
         centre, scale);
}

/* Its font is NULL if the system has none. */
static const Digits *
get_digits (void)
{
  Digits *digits = &get_stamps ()->digits;

  if (digits->font != NULL)
    return digits;

  g_autoptr (cairo_surface_t) surface = cairo_image_surface_create (CAIRO_FORMAT_A8, 1, 1);
  g_autoptr (cairo_t) cr = cairo_create (surface);
  int width = 0;
  int height = 0;
  g_autoptr (PangoLayout) layout = honbu_paint_lay_out (cr, "0123456789", BADGE_FONT, &width,
                                                        &height);
  const PangoGlyphItem *run = pango_layout_get_line_readonly (layout, 0)->runs->data;

  if (run->glyphs->num_glyphs != 10 || run->item->analysis.font == NULL)
    return digits;

  for (gsize i = 0; i < G_N_ELEMENTS (digits->glyphs); i++)
    {
      digits->glyphs[i] = run->glyphs->glyphs[i].glyph;
      digits->advances[i] = pango_units_to_double (run->glyphs->glyphs[i].geometry.width);
    }
  digits->drop = pango_units_to_double (pango_layout_get_baseline (layout)) - height / 2.0;
  digits->font = cairo_scaled_font_reference (
      pango_cairo_font_get_scaled_font (PANGO_CAIRO_FONT (run->item->analysis.font)));
  return digits;
}

/* Rounded down, since the whole of it would hide its neighbours. */
static char *
abbreviate (guint number)
{
  /* Translators: how many digits the next message leaves off a count: 3 for thousands, or 4. */
  guint unit = g_str_equal (C_ ("digits left off", "3"), "4") ? 10000 : 1000;

  return g_strdup_printf (C_ ("large count", "%uk"), number / unit);
}

static void
paint_worded_badge (cairo_t *cr, HonbuPoint centre, guint number, guint32 colour)
{
  g_autofree char *text = number < 10000 ? g_strdup_printf ("%u", number) : abbreviate (number);
  int width = 0;
  int height = 0;
  g_autoptr (PangoLayout) layout = honbu_paint_lay_out (cr, text, BADGE_FONT, &width, &height);

  stamp_pill (cr, centre, width, colour);
  cairo_move_to (cr, centre.x - width / 2.0, centre.y - height / 2.0);
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
}

double
honbu_paint_get_resolution (cairo_t *cr)
{
  double scale = 1;
  double unused = 1;

  cairo_surface_get_device_scale (cairo_get_target (cr), &scale, &unused);
  return MAX (scale, GPOINTER_TO_INT (cairo_get_user_data (cr, &sprite_scale_key)));
}

void
honbu_paint_set_sprite_scale (cairo_t *cr, int scale)
{
  cairo_set_user_data (cr, &sprite_scale_key, GINT_TO_POINTER (scale), NULL);
}

void
honbu_paint_symbol (cairo_t *cr, const HonbuStyle *style, HonbuPoint centre, int size)
{
  double scale = honbu_paint_get_resolution (cr);
  int pixels = (int) (size * scale);
  g_autofree char *key = g_strdup_printf ("%s %d", style->symbol, pixels);
  cairo_surface_t *sprite = g_hash_table_lookup (get_stamps ()->sprites, key);

  stamp (cr, sprite != NULL ? sprite : keep_sprite (key, render_symbol (style->symbol, pixels)),
         centre, scale);
}

void
honbu_paint_badge (cairo_t *cr, HonbuPoint centre, guint number, guint32 colour)
{
  const Digits *digits = get_digits ();
  cairo_glyph_t glyphs[MAX_DIGITS];
  char text[16];
  int length = g_snprintf (text, sizeof text, "%u", number);
  double width = 0;

  centre = (HonbuPoint){ round (centre.x), round (centre.y) };
  cairo_new_path (cr);
  honbu_paint_set_colour (cr, 0xFFFFFF, 1);
  if (length > MAX_DIGITS || digits->font == NULL)
    {
      paint_worded_badge (cr, centre, number, colour);
      return;
    }

  for (int i = 0; i < length; i++)
    {
      glyphs[i] = (cairo_glyph_t){ digits->glyphs[text[i] - '0'], width, centre.y + digits->drop };
      width += digits->advances[text[i] - '0'];
    }
  for (int i = 0; i < length; i++)
    glyphs[i].x += centre.x - width / 2;

  stamp_pill (cr, centre, width, colour);
  cairo_set_scaled_font (cr, digits->font);
  cairo_show_glyphs (cr, glyphs, length);
}
