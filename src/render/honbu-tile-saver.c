/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-tile-saver.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/honbu-picture.h"
#include "model/honbu-environment.h"
#include "model/honbu-error.h"
#include "packs/honbu-pack-features.h"
#include "render/honbu-viewport.h"
#include "store/honbu-tiles.h"
#include "sync/honbu-download.h"

#define MAX_TRIES 3

const HonbuTileService honbu_tile_services[] = { HONBU_TILE_SERVICES, { NULL } };

/* Matched against the end of the host's name. */
#define GSI_HOSTS "gsi\\.go\\.jp"
#define OSM_HOSTS "(openstreetmap|osm)\\.(org|jp|de|fr)|opentopomap\\.org"
#define COMMERCIAL_HOSTS                                                                           \
  "google(apis)?\\.(com|co\\.jp)|virtualearth\\.net|bing\\.com|mapbox\\.com|maptiler\\.(com|jp)"   \
  "|arcgis(online)?\\.com|cartocdn\\.com|yahoo\\.co\\.jp|yahooapis\\.jp|yimg\\.jp|hereapi\\.com"

typedef struct
{
  const HonbuTileOrder *order;
  HonbuPackIntake *intake;
  HonbuPack *pack;
  GChecksum *sum;
  gint64 n_asked;
  gint64 next_time; /* before which nothing is asked for */
} Saving;

static const HonbuTileService *
find_service (const char *source)
{
  for (const HonbuTileService *service = honbu_tile_services; service->id != NULL; service++)
    if (g_str_equal (service->id, source) || g_str_equal (service->url_template, source))
      return service;
  return NULL;
}

/* NULL if a number has no place in the address. */
static char *
get_url (const char *source, HonbuTileId id)
{
  const HonbuTileService *service = find_service (source);
  const char *const names[] = { "{z}", "{x}", "{y}" };
  const int numbers[] = { id.zoom, id.x, id.y };
  g_autoptr (GString) url = g_string_new (service != NULL ? service->url_template : source);

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    {
      g_autofree char *number = g_strdup_printf ("%d", numbers[i]);

      if (g_string_replace (url, names[i], number, 0) == 0)
        return NULL;
    }
  return g_string_free (g_steal_pointer (&url), FALSE);
}

static char *
get_host (const char *source)
{
  g_autofree char *url = get_url (source, (HonbuTileId){ 0 });
  g_autoptr (GUri) uri = url != NULL ? honbu_download_parse_url (url) : NULL;

  return uri != NULL ? g_utf8_make_valid (g_uri_get_host (uri), -1) : NULL;
}

static gboolean
is_among (const char *host, const char *domains)
{
  g_autofree char *pattern = g_strdup_printf ("(^|\\.)(%s)\\.?$", domains);

  return g_regex_match_simple (pattern, host, G_REGEX_CASELESS, 0);
}

HonbuTerms
honbu_tile_source_get_terms (const char *source, char **explanation)
{
  g_autofree char *host = get_host (source);

  if (host == NULL)
    *explanation = g_strdup (_("The source is pale, standard, photo, or an http or https address with {z}, {x} and {y} in it"));
  else if (is_among (host, OSM_HOSTS))
    *explanation = g_strdup_printf (_("%s is run by volunteers, and its usage policy forbids downloading areas for use offline. Load an OpenStreetMap extract instead"),
        host);
  else if (is_among (host, COMMERCIAL_HOSTS))
    *explanation = g_strdup_printf (_("The terms of %s forbid storing its tiles for use offline"),
                                       host);
  else if (is_among (host, GSI_HOSTS))
    {
      *explanation = g_strdup (_("GSI’s tiles may be kept, with their credit, for use within your organisation. Handing them to others may need approval under the Survey Act"));
      return HONBU_TERMS_ALLOW;
    }
  else
    {
      *explanation = g_strdup_printf (
          _("Honbu does not know whether the terms of %s allow its tiles to be saved"), host);
      return HONBU_TERMS_UNKNOWN;
    }
  return HONBU_TERMS_FORBID;
}

static HonbuTileId
find_tile (double lon, double lat, int zoom)
{
  HonbuPoint world = honbu_mercator_project ((HonbuPosition){ lon, lat });
  double last = ldexp (1, zoom) - 1;

  return (HonbuTileId){ zoom, (int) CLAMP (ldexp (world.x, zoom), 0, last),
                        (int) CLAMP (ldexp (world.y, zoom), 0, last) };
}

gint64
honbu_tile_order_count (const HonbuTileOrder *order)
{
  gint64 count = 0;

  for (int zoom = order->min_zoom; zoom <= order->max_zoom; zoom++)
    {
      HonbuTileId first = find_tile (order->bounds.west, order->bounds.north, zoom);
      HonbuTileId last = find_tile (order->bounds.east, order->bounds.south, zoom);

      count += (gint64) (last.x - first.x + 1) * (last.y - first.y + 1);
    }
  return count;
}

gboolean
honbu_tile_order_check (const HonbuTileOrder *order, GError **error)
{
  g_autofree char *explanation = NULL;
  HonbuTerms terms = honbu_tile_source_get_terms (order->source, &explanation);

  if (terms == HONBU_TERMS_FORBID)
    return honbu_fail (error, HONBU_ERROR_DENIED, "%s", explanation);
  if (order->min_zoom < 0 || order->min_zoom > order->max_zoom
      || order->max_zoom > HONBU_SAVE_MAX_ZOOM)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("Zoom levels run from 0 to %d, the lower first"), HONBU_SAVE_MAX_ZOOM);
  if (honbu_tile_order_count (order) > HONBU_SAVE_MAX_TILES)
    return honbu_fail (
        error, HONBU_ERROR_TOO_LARGE,
        _("That is %.0f tiles, and the limit is %d. Choose a smaller area or less detail"),
           (double) honbu_tile_order_count (order), HONBU_SAVE_MAX_TILES);
  if (terms == HONBU_TERMS_UNKNOWN && !order->permitted)
    return honbu_fail (error, HONBU_ERROR_AMBIGUOUS, "%s", explanation);
  return TRUE;
}

/* Only silence is tried again. A server that answers with a refusal is left alone. */
static GBytes *
fetch (Saving *self, const char *url, GError **error)
{
  double done = (double) self->n_asked++ / (double) honbu_tile_order_count (self->order);
  g_autofree char *host = get_host (self->order->source);

  for (int tries = 1;; tries++)
    {
      g_autoptr (GError) cause = NULL;

      g_usleep ((gulong) MAX (self->next_time - g_get_monotonic_time (), 0));
      self->next_time = g_get_monotonic_time ()
                        + tries * G_USEC_PER_SEC / HONBU_SAVE_TILES_PER_SECOND;

      GBytes *tile = honbu_download (url, self->intake->watch->cancellable, &cause);

      if (!honbu_pack_watch_advance (self->intake->watch, self->pack->name, done, error))
        g_clear_pointer (&tile, g_bytes_unref);
      else if (g_error_matches (cause, HONBU_ERROR, HONBU_ERROR_UNREACHABLE) && tries < MAX_TRIES
               && honbu_environment_may_contact (host))
        continue;
      else if (cause != NULL)
        g_propagate_error (error, g_steal_pointer (&cause));
      return tile;
    }
}

static gboolean
save_tile (Saving *self, HonbuTileId id, GError **error)
{
  g_autofree char *url = get_url (self->order->source, id);
  g_autoptr (GError) cause = NULL;
  g_autoptr (GBytes) tile = fetch (self, url, &cause);

  /* There are none for the open sea. */
  if (g_error_matches (cause, HONBU_ERROR, HONBU_ERROR_NOT_FOUND))
    return TRUE;
  if (tile == NULL)
    {
      g_propagate_error (error, g_steal_pointer (&cause));
      return FALSE;
    }
  if (honbu_picture_get_type (tile) == NULL)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("The server sent something other than a map picture"));

  self->pack->count++;
  g_checksum_update (self->sum, (const guchar *) &id, sizeof id);
  g_checksum_update (self->sum, g_bytes_get_data (tile, NULL), (gssize) g_bytes_get_size (tile));
  return honbu_store_add_tile (self->intake->scratch, self->pack->id, id, tile, error);
}

/* Saving the same again renews the pack. An address may hold a key, so the pack does not keep it.
 */
static HonbuPack *
new_pack (const HonbuTileOrder *order)
{
  const HonbuTileService *service = find_service (order->source);
  const HonbuBounds *bounds = &order->bounds;
  g_autofree char *host = get_host (order->source);
  g_autofree char *wish = g_strdup_printf ("%s %d %d %f %f %f %f", order->source, order->min_zoom,
                                           order->max_zoom, bounds->west, bounds->south,
                                           bounds->east, bounds->north);
  const char *credit = order->credit != NULL && *order->credit != '\0' ? order->credit : host;
  HonbuPack *pack = honbu_pack_new ();

  pack->name = g_strdup_printf (
      "%s z%d–%d (%.2f, %.2f)", service != NULL ? gettext (service->label) : host, order->min_zoom,
      order->max_zoom, (bounds->south + bounds->north) / 2, (bounds->west + bounds->east) / 2);
  pack->kind = g_strdup (HONBU_PACK_KIND_TILES);
  pack->series = g_compute_checksum_for_string (G_CHECKSUM_SHA256, wish, -1);
  pack->digest = g_strdup ("");
  pack->credit = g_utf8_make_valid (is_among (host, GSI_HOSTS) ? HONBU_CREDIT_GSI_TILES : credit,
                                    -1);
  pack->bounds = *bounds;
  return pack;
}

gboolean
honbu_tile_order_save (HonbuStore *store,
                       const HonbuTileOrder *order,
                       const HonbuPackWatch *watch,
                       HonbuPackReport *report,
                       GError **error)
{
  g_autoptr (HonbuPackIntake) intake = honbu_tile_order_check (order, error)
                                           ? honbu_pack_intake_new (store, watch, report, error)
                                           : NULL;
  g_autoptr (HonbuPack) pack = intake != NULL ? new_pack (order) : NULL;
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_SHA256);
  Saving self = { order, intake, pack, sum };

  if (pack == NULL || !honbu_store_save_pack (intake->scratch, pack, error))
    return FALSE;

  for (int zoom = order->min_zoom; zoom <= order->max_zoom; zoom++)
    {
      HonbuTileId first = find_tile (order->bounds.west, order->bounds.north, zoom);
      HonbuTileId last = find_tile (order->bounds.east, order->bounds.south, zoom);

      for (int x = first.x; x <= last.x; x++)
        for (int y = first.y; y <= last.y; y++)
          if (!save_tile (&self, (HonbuTileId){ zoom, x, y }, error))
            return FALSE;
    }

  if (pack->count == 0)
    return honbu_fail (error, HONBU_ERROR_NOT_FOUND,
                       _("The server has no tiles of that area at those zoom levels"));

  g_free (pack->digest);
  pack->digest = g_strdup (g_checksum_get_string (sum));
  return !honbu_pack_intake_claim (intake, pack->digest)
         || (honbu_store_save_pack (intake->scratch, pack, error)
             && honbu_pack_intake_commit (intake, error));
}
