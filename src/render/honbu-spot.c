/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-spot.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-describe.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "sync/honbu-download.h"

#define SPOT_DEGREES 1e-8
#define MIN_ALPHA 64
#define COLOUR_SLACK 20
#define PATTERN_PIXELS 12 /* a hatched raster is searched this far around */
#define PAPER 0xFFFFFF

typedef struct
{
  GPtrArray *findings;
  HonbuPosition position;
  HonbuReach reach;
  GCancellable *cancellable;
  GHashTable *silent_hosts; /* → the cause; each is waited for only once */
} Inspection;

static void
finding_free (gpointer data)
{
  HonbuFinding *self = data;

  g_clear_pointer (&self->zone, honbu_record_free);
  g_free (self->summary);
  g_free (self->source);
  g_free (self->caveat);
  g_free (self->raster_id);
  g_free (self);
}

static char *
display (const HonbuRecord *zone, const char *name)
{
  const HonbuField *field = honbu_class_find_field (zone->klass, name);

  return field != NULL ? honbu_field_display (field, honbu_record_get (zone, name)) : NULL;
}

static char *
describe_source (const HonbuRecord *zone, const HonbuStyle *style)
{
  g_autoptr (GPtrArray) parts = g_ptr_array_new_null_terminated (4, g_free, TRUE);
  gboolean pending = g_strcmp0 (honbu_record_get (zone, "designation"), "pending") == 0;
  char *const candidates[] = { honbu_describe_own_title (zone),
                               display (zone, "number"),
                               pending ? display (zone, "designation") : NULL,
                               style == style->kind ? display (zone, "phenomenon") : NULL,
                               display (zone, "scenario"),
                               display (zone, "basis") };

  for (gsize i = 0; i < G_N_ELEMENTS (candidates); i++)
    if (candidates[i] != NULL)
      g_ptr_array_add (parts, candidates[i]);
  return parts->len > 0 ? g_strjoinv (" · ", (GStrv) parts->pdata) : NULL;
}

static gboolean
says_same (gconstpointer a, gconstpointer b)
{
  const HonbuFinding *first = a;
  const HonbuFinding *second = b;

  return g_str_equal (first->summary, second->summary)
         && g_strcmp0 (first->source, second->source) == 0;
}

/* A style of rank 0, such as a place of refuge, is no hazard. */
static gboolean
add_zone_cb (const HonbuRecord *zone, gpointer findings)
{
  const HonbuStyle *style = honbu_record_get_style (zone);

  if (zone->geometry->shape != HONBU_SHAPE_AREA || style->rank == 0)
    return TRUE;

  HonbuFinding *finding = g_new0 (HonbuFinding, 1);
  g_autofree char *depth = display (zone, "depth");

  finding->style = style;
  finding->zone = honbu_record_copy (zone);
  finding->source = describe_source (zone, style);
  finding->summary = depth != NULL ? g_strdup_printf (C_ ("kind and grade", "%s, %s"),
                                                      style->kind->label, depth)
                                   : g_strdup (style->label);

  /* Cells of a mesh meet at their edges. */
  if (g_ptr_array_find_with_equal_func (findings, finding, says_same, NULL))
    finding_free (finding);
  else
    g_ptr_array_add (findings, finding);
  return TRUE;
}

/* FALSE if nothing is painted within @radius pixels of @x, @y. */
static gboolean
read_colour (cairo_surface_t *picture, int x, int y, int radius, guint32 *colour)
{
  const guint32 *pixels = (gconstpointer) cairo_image_surface_get_data (picture);
  guint32 strongest = 0;

  for (int row = MAX (y - radius, 0); row <= MIN (y + radius, HONBU_TILE_PIXELS - 1); row++)
    for (int column = MAX (x - radius, 0); column <= MIN (x + radius, HONBU_TILE_PIXELS - 1);
         column++)
      strongest = MAX (strongest, pixels[row * HONBU_TILE_PIXELS + column]);
  if (strongest >> 24 < MIN_ALPHA)
    return FALSE;

  *colour = 0;
  for (guint shift = 0; shift < 24; shift += 8)
    *colour |= (strongest >> shift & 0xFF) * 255 / (strongest >> 24) << shift;
  return TRUE;
}

static double
compare_colours (guint32 a, guint32 b)
{
  double sum = 0;

  for (guint shift = 0; shift < 24; shift += 8)
    sum += pow ((double) (a >> shift & 0xFF) - (b >> shift & 0xFF), 2);
  return sqrt (sum);
}

/* The line of the legend that @colour is, or else the raster's kind. */
static const HonbuStyle *
match_colour (const HonbuRaster *raster, guint32 colour)
{
  g_autoptr (GPtrArray) legend = honbu_raster_get_legend (raster);
  const HonbuStyle *best = raster->kind;
  double nearest = COLOUR_SLACK;

  for (guint i = 0; i < legend->len; i++)
    {
      const HonbuStyle *style = g_ptr_array_index (legend, i);

      if (compare_colours (style->colour, colour) < nearest)
        {
          best = style;
          nearest = compare_colours (style->colour, colour);
        }
    }
  return best;
}

static HonbuRasterTile
read_tile (Inspection *self, const HonbuRaster *raster, HonbuTileKey key)
{
  g_autoptr (GUri) uri = honbu_download_parse_url (raster->address);
  g_autofree char *host =
      uri != NULL ? g_strdup_printf ("%s:%d", g_uri_get_host (uri), g_uri_get_port (uri)) : NULL;
  const GError *silence = host != NULL ? g_hash_table_lookup (self->silent_hosts, host) : NULL;
  HonbuRasterTile tile = honbu_raster_read_tile (
      raster, key, silence != NULL ? HONBU_REACH_KEPT : self->reach, self->cancellable);

  if (silence != NULL)
    tile.trouble = g_error_copy (silence);
  else if (host != NULL && g_error_matches (tile.trouble, HONBU_ERROR, HONBU_ERROR_UNREACHABLE))
    g_hash_table_insert (self->silent_hosts, g_steal_pointer (&host), g_error_copy (tile.trouble));
  return tile;
}

static char *
explain_silence (const Inspection *self, const HonbuRasterTile *tile)
{
  if (tile->trouble != NULL)
    return g_strdup (tile->trouble->message);
  return g_strdup (self->reach == HONBU_REACH_KEPT && tile->provisional
                   ? _("Asking the server…")
                   : _("The server has no picture of this spot"));
}

static void
ask_raster (Inspection *self, const HonbuRaster *raster)
{
  HonbuPoint world = honbu_mercator_project (self->position);
  HonbuBounds spot = { self->position.lon, self->position.lat, self->position.lon,
                       self->position.lat };

  if (!honbu_bounds_intersect (&spot, &raster->bounds))
    return;

  double side = ldexp (HONBU_TILE_PIXELS, (int) raster->max_zoom);
  guint x = (guint) CLAMP (world.x * side, 0, side - 1);
  guint y = (guint) CLAMP (world.y * side, 0, side - 1);
  g_auto (HonbuRasterTile) tile = read_tile (
      self, raster,
      (HonbuTileKey){ raster->max_zoom, x / HONBU_TILE_PIXELS, y / HONBU_TILE_PIXELS });
  gboolean hatched = raster->kind != NULL && raster->kind->look == HONBU_LOOK_HATCH;
  HonbuFinding finding = { 0 };
  gboolean painted = tile.picture != NULL
                     && read_colour (tile.picture, (int) (x % HONBU_TILE_PIXELS),
                                     (int) (y % HONBU_TILE_PIXELS), hatched ? PATTERN_PIXELS : 0,
                                     &finding.colour)
                     && compare_colours (finding.colour, PAPER) > COLOUR_SLACK;

  /* A coarse picture may have lost a small zone. */
  finding.unknown = !painted && (!tile.known || tile.coarseness > 0);
  if (!painted && !finding.unknown)
    return;

  finding.style = painted ? match_colour (raster, finding.colour) : NULL;
  finding.source = g_strdup (raster->name);
  finding.raster_id = g_strdup (raster->id);
  if (finding.style != NULL)
    finding.summary = g_strdup (finding.style->label);
  else
    finding.summary = g_strdup (painted ? _("Coloured on an overlay") : _("Not known"));

  if (!tile.known)
    finding.caveat = explain_silence (self, &tile);
  else if (finding.unknown)
    finding.caveat = g_strdup (_("A coarser picture that was kept shows nothing here"));
  else if (tile.coarseness > 0)
    finding.caveat = g_strdup (_("Read from a coarser picture that was kept"));
  else if (finding.style != NULL && finding.style->n_grades > 0)
    finding.caveat = g_strdup (_("Its colour here is not in the legend"));
  g_ptr_array_add (self->findings, g_memdup2 (&finding, sizeof finding));
}

static int
compare_findings (gconstpointer a, gconstpointer b)
{
  const HonbuFinding *first = *(const HonbuFinding *const *) a;
  const HonbuFinding *second = *(const HonbuFinding *const *) b;

  if (first->style != NULL && second->style != NULL)
    return honbu_style_compare (second->style, first->style);
  if (first->style != second->style)
    return first->style != NULL ? -1 : 1;
  return first->unknown - second->unknown;
}

GPtrArray *
honbu_spot_inspect (HonbuStore *store,
                    const HonbuFilter *filter,
                    HonbuPosition position,
                    HonbuReach reach,
                    GCancellable *cancellable,
                    GError **error)
{
  g_autoptr (GPtrArray) findings = g_ptr_array_new_with_free_func (finding_free);
  g_autoptr (GPtrArray) rasters = honbu_rasters_load (store);
  g_autoptr (GHashTable) silent_hosts = g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                                               (GDestroyNotify) g_error_free);
  Inspection inspection = { findings, position, reach, cancellable, silent_hosts };
  HonbuBounds spot = { position.lon - SPOT_DEGREES, position.lat - SPOT_DEGREES,
                       position.lon + SPOT_DEGREES, position.lat + SPOT_DEGREES };
  HonbuFilter zones = *filter;

  zones.hidden_themes = ~HONBU_THEME_BIT (honbu_theme_get_zones ());
  zones.hidden_kinds = 0;
  zones.bounds = &spot;
  if (!honbu_store_each_record (store, &zones, add_zone_cb, findings, error))
    return NULL;

  for (guint i = rasters->len; i-- > 0;)
    ask_raster (&inspection, g_ptr_array_index (rasters, i));
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return NULL;

  g_ptr_array_sort (findings, compare_findings);
  return g_steal_pointer (&findings);
}
