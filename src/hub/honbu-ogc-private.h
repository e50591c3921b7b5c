/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-feature-type.h"
#include "hub/honbu-ogc.h"

#define HONBU_OGC_MAX_PAGE 10000

/* One request to either interface. */
typedef struct
{
  HonbuStore *store;
  HonbuSessions *sessions;
  const HonbuRequest *request;
  HonbuResponse *response;
  gboolean personal; /* may see personal data */
  gboolean training;
  const char *path;  /* without the drill's part */
  char *root;        /* the hub's address, with the drill's part */
  GTree *parameters; /* the query's names and values, both clean; blank values are left out */
} HonbuOgcCall;

void honbu_wfs_answer (HonbuOgcCall *call);
void honbu_collections_answer (HonbuOgcCall *call);

/* Adds to the call's parameters, and takes the drill flag from among them. With @any_case, names
 * are put in upper case. */
gboolean honbu_ogc_read_parameters (HonbuOgcCall *call,
                                    const char *query,
                                    gboolean any_case,
                                    GError **error);
const char *honbu_ogc_get (const HonbuOgcCall *call, const char *name);

/* Takes @value. NULL removes the parameter. */
void honbu_ogc_set (HonbuOgcCall *call, const char *name, char *value);

/* Removes a parameter that is a whole number, leaving *@number alone if there is none. */
gboolean honbu_ogc_take_number (HonbuOgcCall *call,
                                const char *name,
                                gint64 minimum,
                                gint64 *number,
                                GError **error);

/* The address of this request with the parameters that it has now, and a ? or & after them. */
char *honbu_ogc_dup_address (const HonbuOgcCall *call);
gboolean honbu_ogc_is_reading (const HonbuOgcCall *call);

/* A copy of @title that says so if it is a drill's. */
char *honbu_ogc_mark_title (const HonbuOgcCall *call, const char *title);

/* Takes @body. */
void honbu_ogc_reply (const HonbuOgcCall *call, GString *body, const char *media_type);

/* Fails once a reply has grown past the limit. */
gboolean honbu_ogc_check_size (const GString *body, GError **error);

/* A box round the records of @theme that the caller may see; Japan if none has a position. */
gboolean honbu_ogc_get_extent (const HonbuOgcCall *call,
                               const HonbuTheme *theme,
                               HonbuBounds *extent,
                               GError **error);

/* Leaves a GeoJSON feature open after its geometry, which is @geometry and not the record's. */
void
honbu_ogc_open_feature (GString *json, const HonbuRecord *record, const HonbuGeometry *geometry);
