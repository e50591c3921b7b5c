/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-feature-search.h"
#include "hub/honbu-srs.h"

#define HONBU_WFS_MEDIA_TYPE "text/xml; charset=UTF-8"
#define HONBU_WFS_BY_ID "urn:ogc:def:query:OGC-WFS::GetFeatureById"
#define HONBU_XML_DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"

typedef enum
{
  HONBU_WFS_1_0,
  HONBU_WFS_1_1,
  HONBU_WFS_2_0,
  HONBU_WFS_N_VERSIONS,
} HonbuWfsVersion;

/* What differs between the versions. */
typedef struct
{
  const char *number;
  const char *wfs; /* these four are namespaces */
  const char *gml;
  const char *filter;
  const char *ows;
  const char *filter_prefix;
  const char *wfs_schema;
  const char *gml_schema;
  const char *gml_format; /* as the capabilities name it */
  const char *gml_media_type;
  const char *srs_prefix; /* before an EPSG code */
} HonbuWfsDialect;

extern const HonbuWfsDialect honbu_wfs_dialects[HONBU_WFS_N_VERSIONS];

typedef struct
{
  HonbuOgcCall *ogc;
  HonbuWfsVersion version;
  const HonbuWfsDialect *dialect;
  const xmlNode *posted; /* NULL if the request is in parameters */
  GHashTable *systems;   /* srsName → HonbuSrs */

  /* For the exception report, if the error itself does not say enough. */
  const char *code;
  char *locator;
} HonbuWfsCall;

gboolean honbu_wfs_get_capabilities (HonbuWfsCall *call, GError **error);
gboolean honbu_wfs_describe_feature_type (HonbuWfsCall *call, GError **error);
gboolean honbu_wfs_list_stored_queries (HonbuWfsCall *call, GError **error);
gboolean honbu_wfs_describe_stored_queries (HonbuWfsCall *call, GError **error);
gboolean honbu_wfs_get_feature (HonbuWfsCall *call, GError **error);
gboolean honbu_wfs_get_property_value (HonbuWfsCall *call, GError **error);
gboolean honbu_wfs_transaction (HonbuWfsCall *call, GError **error);

/* Whether the request is XML in the namespace of 1.0 and 1.1. */
gboolean honbu_wfs_is_in_old_namespace (const HonbuWfsCall *call);

/* Names the part of the request that is at fault. Returns FALSE. */
gboolean honbu_wfs_blame (HonbuWfsCall *call, const char *locator);
gboolean honbu_wfs_fail_missing (HonbuWfsCall *call, const char *name, GError **error);

/* The types that the address of the request lists. */
GPtrArray *honbu_wfs_list_types (const HonbuWfsCall *call);
HonbuFeatureType *honbu_wfs_find_type (HonbuWfsCall *call, const char *name, GError **error);

/* The call keeps it. NULL gives the version's default. */
HonbuSrs *honbu_wfs_get_srs (HonbuWfsCall *call, const char *name_or_null, GError **error);

/* By the nearest srsName on or around @element. */
HonbuGeometry *honbu_wfs_read_geometry (HonbuWfsCall *call, const xmlNode *element, GError **error);
gboolean honbu_wfs_read_box (HonbuWfsCall *call,
                             const double corners[static 4],
                             const char *srs_name_or_null,
                             HonbuBounds *bounds,
                             GError **error);

/* Filter Encoding 1.0, 1.1 or 2.0, whichever the request's version. */
HonbuPredicate *honbu_wfs_read_filter (HonbuWfsCall *call,
                                       const HonbuFeatureType *type,
                                       const xmlNode *filter,
                                       GError **error);

/* Like honbu_xml_parse(), but forgives a prefix that was never declared. */
xmlDoc *honbu_wfs_parse (GBytes *bytes, GError **error);

/* Starts a reply, and leaves the tag of its root open for more attributes. */
GString *honbu_wfs_new_reply (const HonbuWfsDialect *dialect, const char *root);

/* Appends XML, escaping the arguments. */
void honbu_wfs_append (GString *xml, const char *format, ...) G_GNUC_PRINTF (2, 3);
