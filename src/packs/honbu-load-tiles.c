/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <math.h>

#include "formats/honbu-picture.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "packs/honbu-pack-features.h"
#include "store/honbu-mbtiles.h"
#include "store/honbu-tiles.h"

/* Raster MBTiles, and folders of Z/X/Y pictures. */

#define MAX_FILE_BYTES ((gsize) 16 * 1024 * 1024)
#define MAX_CREDIT_CHARS 200

static double
get_latitude (int zoom, gint64 row)
{
  return atan (sinh (G_PI * (1 - 2 * ldexp ((double) row, -zoom)))) * 180 / G_PI;
}

/* @numbers are the zoom, the column and the row. */
static gboolean
add_tile (HonbuPackLoad *load,
          const gint64 numbers[3],
          gboolean from_south,
          GBytes *picture,
          GError **error)
{
  gint64 side = numbers[0] >= 0 && numbers[0] <= HONBU_TILE_MAX_ZOOM ? (gint64) 1 << numbers[0] : 0;

  if (picture == NULL || honbu_picture_get_type (picture) == NULL
      || MIN (numbers[1], numbers[2]) < 0 || MAX (numbers[1], numbers[2]) >= side)
    {
      load->n_rejected++;
      return TRUE;
    }

  HonbuTileId id = { (int) numbers[0], (int) numbers[1],
                     (int) (from_south ? side - 1 - numbers[2] : numbers[2]) };

  load->pack->count++;
  for (int corner = 0; corner <= 1; corner++)
    honbu_bounds_include (&load->pack->bounds,
                          (HonbuPosition){ ldexp (id.x + corner, -id.zoom) * 360 - 180,
                                           get_latitude (id.zoom, id.y + corner) });
  return honbu_store_add_tile (load->store, load->pack->id, id, picture, error);
}

/* An attribution is HTML. Without one, the name may tell whose the tiles are. */
static void
identify (HonbuPackLoad *load, const char *attribution)
{
  g_autoptr (GRegex) tag = g_regex_new ("<[^>]*>", 0, 0, NULL);
  g_autofree char *clean = honbu_text_clean (attribution);
  g_autoptr (GString) text = g_string_new (NULL);
  g_autofree char *bare = g_regex_replace_literal (tag, clean != NULL ? clean : "", -1, 0, "", 0,
                                                   NULL);

  g_string_assign (text, bare);
  g_string_replace (text, "&copy;", "©", 0);
  g_string_replace (text, "&nbsp;", " ", 0);
  g_string_replace (text, "&amp;", "&", 0);

  g_autofree char *credit = text->len > 0 ? honbu_text_shorten (text->str, MAX_CREDIT_CHARS) : NULL;

  if (credit == NULL
      && g_regex_match_simple ("(?<![a-z])osm(?![a-z])|openstreetmap", load->file->name,
                               G_REGEX_CASELESS, 0))
    credit = g_strdup (HONBU_CREDIT_OSM);
  if (credit == NULL
      && g_regex_match_simple ("(?<![a-z])gsi(?![a-z])|地理院", load->file->name, G_REGEX_CASELESS,
                               0))
    credit = g_strdup (HONBU_CREDIT_GSI_TILES);
  honbu_pack_load_identify (load, HONBU_PACK_KIND_TILES, credit);
}

static gboolean
load_mbtiles (HonbuPackLoad *load, GError **error)
{
  g_autoptr (HonbuMbtiles) file = honbu_mbtiles_open (load->file->path, error);
  g_autoptr (GError) cause = NULL;
  gint64 numbers[3];
  double bytes = 0;

  if (file == NULL)
    return FALSE;

  g_autofree char *attribution = honbu_mbtiles_get_metadata (file, "attribution");
  g_autofree char *format = honbu_mbtiles_get_metadata (file, "format");
  g_autofree char *scheme = honbu_mbtiles_get_metadata (file, "scheme");

  identify (load, attribution);
  if (g_strcmp0 (format, "pbf") == 0)
    return honbu_fail (
        error, HONBU_ERROR_UNSUPPORTED,
        _("It holds vector tiles. Use MBTiles of PNG, JPEG or WebP pictures, or an OpenStreetMap extract"));

  while (TRUE)
    {
      g_autoptr (GBytes) picture = honbu_mbtiles_next (file, numbers, &cause);

      if (picture == NULL)
        break;

      bytes += (double) g_bytes_get_size (picture);
      if (!honbu_pack_load_advance (load, MIN (bytes / (double) load->file->size, 1), error)
          || !add_tile (load, numbers, g_strcmp0 (scheme, "xyz") != 0, picture, error))
        return FALSE;
    }
  if (cause == NULL)
    return TRUE;

  g_propagate_error (error, g_steal_pointer (&cause));
  return FALSE;
}

/* Adds each Z/X/Y under @path to @tiles as its three numbers, and its path to @paths. */
static void
/* NOLINTNEXTLINE(misc-no-recursion) */
list_tiles (const char *path, guint depth, gint64 numbers[3], GArray *tiles, GPtrArray *paths)
{
  g_auto (GStrv) names = honbu_pack_list_folder (path, NULL);

  for (guint i = 0; names != NULL && names[i] != NULL; i++)
    {
      g_autofree char *inner = g_build_filename (path, names[i], NULL);
      char *rest = NULL;

      numbers[depth] = g_ascii_strtoll (names[i], &rest, 10);
      if (rest != names[i] && depth < 2 && *rest == '\0')
        list_tiles (inner, depth + 1, numbers, tiles, paths);
      else if (rest != names[i] && depth == 2 && *rest == '.' && strchr (rest + 1, '.') == NULL
               && !g_str_equal (rest, ".kml"))
        {
          g_array_append_vals (tiles, numbers, 3);
          g_ptr_array_add (paths, g_steal_pointer (&inner));
        }
    }
}

/* gdal2tiles counts rows from the south, which read the other way would put Japan in Australia. */
static gboolean
counts_from_south (const GArray *tiles)
{
  const gint64 *finest = &g_array_index (tiles, gint64, 0);

  for (guint i = 0; i < tiles->len; i += 3)
    if (g_array_index (tiles, gint64, i) > finest[0])
      finest = &g_array_index (tiles, gint64, i);

  for (guint i = 0; i < tiles->len; i += 3)
    {
      const gint64 *tile = &g_array_index (tiles, gint64, i);

      if (tile[0] == finest[0] && (double) tile[2] < exp2 ((double) tile[0] - 1))
        return FALSE;
    }
  return TRUE;
}

static gboolean
load_folder (HonbuPackLoad *load, GError **error)
{
  g_autofree char *metadata_path = g_build_filename (load->file->path, "metadata.json", NULL);
  g_autoptr (GBytes) bytes = honbu_file_read (metadata_path, MAX_FILE_BYTES, NULL);
  g_autofree char *text = bytes != NULL ? honbu_text_decode (bytes, NULL) : NULL;
  g_autoptr (JsonNode) metadata = text != NULL ? honbu_json_parse_object (text, NULL) : NULL;
  g_autoptr (GArray) tiles = g_array_new (FALSE, FALSE, sizeof (gint64));
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  identify (load, honbu_json_get_string (metadata != NULL ? json_node_get_object (metadata) : NULL,
                                         "attribution"));
  list_tiles (load->file->path, 0, (gint64[3]){ 0 }, tiles, paths);

  gboolean from_south = paths->len > 0 && counts_from_south (tiles);

  for (guint i = 0; i < paths->len; i++)
    {
      g_autoptr (GBytes) picture = honbu_file_read (paths->pdata[i], MAX_FILE_BYTES, NULL);

      if (!honbu_pack_load_advance (load, (double) i / paths->len, error)
          || !add_tile (load, &g_array_index (tiles, gint64, (gsize) 3 * i), from_south, picture,
                        error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
load_tiles (HonbuPackLoad *load, GError **error)
{
  /* Any two sets may be called "tiles" and have the whole world at zoom 0, so none replaces
   * another. */
  honbu_text_replace (&load->pack->series, load->pack->digest);
  return (load->file->tiles ? load_folder (load, error) : load_mbtiles (load, error))
         && (load->pack->count > 0
             || honbu_fail (error, HONBU_ERROR_INVALID,
                            _("None of its tiles is a PNG, JPEG or WebP picture")));
}

static HonbuPackMatch
match_tiles (const HonbuPackFile *file)
{
  gboolean is_database = honbu_pack_file_has_magic (file, 0, "SQLite format 3");

  if (file->tiles
      || (is_database && g_regex_match_simple ("\\.mbtiles$", file->name, G_REGEX_CASELESS, 0)))
    return HONBU_PACK_YES;
  return is_database && !honbu_pack_file_has_magic (file, 68, "HNBU")
                 && !honbu_pack_file_has_magic (file, 68, "GP")
             ? HONBU_PACK_MAYBE
             : HONBU_PACK_NO;
}

const HonbuPackLoader honbu_tile_loader = { match_tiles, load_tiles };
