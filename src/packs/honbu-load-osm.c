/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-gdal.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"
#include "packs/honbu-network.h"

/* OpenStreetMap extracts, as PBF or XML. GDAL puts the ways and relations together. */

#define ATTRIBUTES                                                                                 \
  "other_tags=no\nattributes=name,ref,highway,railway,waterway,natural,landuse,place,amenity,tunnel\n"

static const char *const keys[] = { "name",    "ref",   "highway", "railway", "waterway", "natural",
                                    "landuse", "place", "amenity", "tunnel",  NULL };

static const char configuration[] =
    "closed_ways_are_polygons=amenity,landuse,natural=water,waterway=riverbank\n"
    "[points]\n" ATTRIBUTES "[lines]\n" ATTRIBUTES "[multipolygons]\n" ATTRIBUTES;

typedef void Extract;
typedef void Element;

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Extract, GDALClose)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Element, OGR_F_Destroy)

static gboolean
fail_damaged (GError **error)
{
  return honbu_fail (error, HONBU_ERROR_INVALID,
                     _("It is cut short or damaged, or is not a %s file"), "OpenStreetMap");
}

static gboolean
add_element (HonbuNetwork *network, OGRFeatureH element, GError **error)
{
  const char *cells[G_N_ELEMENTS (keys)] = { NULL };

  for (guint i = 0; keys[i] != NULL; i++)
    {
      int index = OGR_F_GetFieldIndex (element, keys[i]);

      if (index >= 0 && OGR_F_IsFieldSetAndNotNull (element, index))
        cells[i] = OGR_F_GetFieldAsString (element, index);
    }

  g_autofree char *name = honbu_text_clean (cells[0]);

  cells[0] = name;
  return honbu_network_add (network, &honbu_osm_product,
                            &(HonbuFeature){ keys, cells, OGR_F_GetGeometryRef (element) }, error);
}

static gboolean
read_extract (HonbuPackLoad *load, const char *configuration_option, GError **error)
{
  static const char *const drivers[] = { "OSM", NULL };

  /* The custom index needs ids in rising order, which editors and Overpass do not promise. */
  const char *const options[] = { configuration_option,
                                  *load->file->text == '\0' ? NULL : "USE_CUSTOM_INDEXING=NO",
                                  NULL };
  g_autoptr (HonbuNetwork) network = honbu_network_new (load);
  g_autoptr (Extract) extract = GDALOpenEx (load->file->path, GDAL_OF_VECTOR | GDAL_OF_READONLY,
                                            drivers, options, NULL);
  double fraction = 0;

  if (extract == NULL)
    return fail_damaged (error);

  while (TRUE)
    {
      CPLErrorReset ();

      g_autoptr (Element) element = GDALDatasetGetNextFeature (extract, NULL, &fraction, NULL,
                                                               NULL);

      /* GDAL goes on to give what it had read, and its other errors concern one shape only. */
      if (strstr (CPLGetLastErrorMsg (), "during the parsing") != NULL)
        return fail_damaged (error);
      if (element == NULL)
        break;
      if (!honbu_pack_load_advance (load, fraction, error)
          || !add_element (network, element, error))
        return FALSE;
    }

  if (CPLGetLastErrorType () >= CE_Failure)
    return fail_damaged (error);
  if (load->pack->kind == NULL)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("It has no roads, railways, water or place names"));
  return honbu_network_finish (network, error);
}

static gboolean
load_osm (HonbuPackLoad *load, GError **error)
{
  g_autofree char *unique = g_uuid_string_random ();
  g_autofree char *path = g_strdup_printf ("/vsimem/%s.ini", unique);
  g_autofree char *option = g_strconcat ("CONFIG_FILE=", path, NULL);

  honbu_ogr_prepare_drivers ();
  VSIFCloseL (VSIFileFromMemBuffer (path, (GByte *) configuration, strlen (configuration), FALSE));

  /* Otherwise the index of a large extract goes into the working directory. */
  CPLSetThreadLocalConfigOption ("CPL_TMPDIR", g_get_tmp_dir ());

  gboolean done = read_extract (load, option, error);

  CPLSetThreadLocalConfigOption ("CPL_TMPDIR", NULL);
  VSIUnlink (path);
  return done;
}

static HonbuPackMatch
match_osm (const HonbuPackFile *file)
{
  return honbu_pack_file_has_magic (file, 6, "OSMHeader")
                 || (file->text[0] == '<' && g_regex_match_simple ("<osm[\\s>]", file->text, 0, 0))
             ? HONBU_PACK_YES
             : HONBU_PACK_NO;
}

const HonbuPackLoader honbu_osm_loader = { match_osm, load_osm };
