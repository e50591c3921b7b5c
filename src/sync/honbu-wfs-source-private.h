/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "sync/honbu-service.h"

/* The words in which the versions of WFS differ. */
typedef struct
{
  const char *number;
  const char *type_names; /* parameters */
  const char *count;
  const char *feature_id;
  const char *namespaces;    /* as attributes, for the prefixes wfs, gml and fes */
  const char *property_name; /* elements */
  const char *id_filter;
  const char *gml; /* as GDAL calls it */
} HonbuWfsDialect;

/* The details of a HonbuService that is a WFS. */
typedef struct
{
  const HonbuWfsDialect *dialect;
  xmlDoc *capabilities;
  GPtrArray *type_nodes; /* one for each layer */
  gboolean pages;        /* it says that it does */

  /* Of the chosen layer */
  char *namespace_uri;
  char *geometry_column;
  char *geometry_type;   /* such as MultiSurfacePropertyType */
  guint geometry_index;  /* the number of columns before it */
  GHashTable *required;  /* the set of columns that cannot be nil */
  gboolean names_unseen; /* there was no feature to learn the true names from */
} HonbuWfsSource;

/* The target of a request about the chosen layer. */
char *honbu_wfs_source_locate (HonbuService *self,
                               const char *request,
                               gboolean selecting,
                               const char *parameters);

/* Fails unless the reply's root has one of the names @roots. */
xmlDoc *honbu_wfs_source_ask (HonbuService *self,
                              const HonbuHttpRequest *request,
                              const char *roots,
                              GError **error);

/* Learns the columns. A server that will not describe them can still be read. */
gboolean honbu_wfs_source_read_schema (HonbuService *self, GError **error);

/* Learns the true names of a QGIS Server's columns, and which of them are late. */
gboolean honbu_wfs_source_learn_names (HonbuService *self, GError **error);

/* As in HonbuServiceKind. */
char *honbu_wfs_source_locate_page (HonbuService *self, guint start, guint size);
gboolean honbu_wfs_source_read_page (HonbuService *self,
                                     const char *target,
                                     HonbuServicePage *page,
                                     GError **error);
gboolean honbu_wfs_source_read_one (HonbuService *self,
                                    const char *id,
                                    HonbuServicePage *page,
                                    GError **error);
gboolean honbu_wfs_source_write (HonbuService *self,
                                 const HonbuServiceEdit *edit,
                                 char **new_id,
                                 GError **error);
