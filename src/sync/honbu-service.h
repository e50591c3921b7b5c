/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "sync/honbu-axes.h"
#include "sync/honbu-layer.h"
#include "sync/honbu-service-address.h"

/* One layer of a server that has features and no versions, for the length of one sync. */
typedef struct HonbuService HonbuService;

#define HONBU_SERVICE_MAX_FEATURES 500000

typedef enum
{
  HONBU_VERB_INSERT,
  HONBU_VERB_UPDATE,
  HONBU_VERB_DELETE,
  HONBU_N_VERBS,
} HonbuVerb;

typedef struct
{
  HonbuVerb verb;
  const char *id;
  GHashTable *cells; /* those to set, or with a NULL value to empty */
  gboolean moved;
  const HonbuGeometry *geometry;
} HonbuServiceEdit;

typedef struct
{
  GPtrArray *features;
  gint64 matched; /* in all pages, or -1 */
  char *next;     /* the target of the next, if the server links to it */
  gboolean last;  /* as far as the protocol says */
} HonbuServicePage;

/* What each protocol does in its own way. Features come back not yet placed. */
typedef struct
{
  GPtrArray *(*list_layers) (HonbuService *self, GError **error);

  /* Learns what the protocol tells of the chosen layer. */
  gboolean (*describe) (HonbuService *self, GError **error);

  /* The target for the features from number @start on: @size of them, or with 0, as many as suits.
   */
  char *(*locate_page) (HonbuService *self, guint start, guint size);
  gboolean (*read_page) (HonbuService *self,
                         const char *target,
                         HonbuServicePage *page,
                         GError **error);
  gboolean (*read_one) (HonbuService *self, const char *id, HonbuServicePage *page, GError **error);

  /* May be NULL. Fails with HONBU_ERROR_UNREACHABLE if it cannot be told what became of @edit, and
   * with HONBU_ERROR_INVALID if it was refused. @new_id may stay NULL. */
  gboolean (*write) (HonbuService *self,
                     const HonbuServiceEdit *edit,
                     char **new_id,
                     GError **error);

  GDestroyNotify free_details;
} HonbuServiceKind;

struct HonbuService
{
  const HonbuServiceKind *kind;
  HonbuClient *client;
  HonbuServiceAddress address;
  gpointer details; /* the protocol's own */

  GPtrArray *layers;
  const HonbuLayer *layer;
  GPtrArray *columns;     /* their names, in order and ending in NULL */
  GHashTable *types;      /* name → HonbuFieldType */
  GHashTable *true_names; /* name → what the GIS calls it, where the protocol has respelt that */
  GHashTable *late;       /* the set of those that only an Update can fill */
  gboolean may[HONBU_N_VERBS];
  gboolean takes_shapes;
  gboolean inserts_in_steps; /* it has late columns, or may have had */

  char *srs_name;     /* that is asked for, and meant where a shape names none */
  HonbuBounds extent; /* in degrees */
  GPtrArray *axes;    /* for each srsName that has been met */
};

/* How far a feature's absence from a listing shows that it is gone. */
typedef enum
{
  HONBU_LISTING_SHORT,    /* the server has more than it gave */
  HONBU_LISTING_UNPROVEN, /* it has neither a count nor pages, and may have a limit */
  HONBU_LISTING_PAGED, /* a feature may have slipped between two pages, or lie outside the selection
                        */
  HONBU_LISTING_WHOLE,
} HonbuListing;

HonbuService *honbu_service_new (const HonbuServiceKind *kind, HonbuClient *client);
void honbu_service_free (HonbuService *self);

/* Finds the layer that the client's link means. */
gboolean honbu_service_open (HonbuService *self, GError **error);

GPtrArray *honbu_service_read (HonbuService *self, HonbuListing *listing, GError **error);

/* @feature is NULL if it is gone. Unless the error is HONBU_ERROR_UNREACHABLE, a failure only means
 * that the server cannot be asked in this way. */
gboolean honbu_service_find (HonbuService *self,
                             const char *id,
                             HonbuRemoteFeature **feature,
                             GError **error);

/* Whether its columns are those of a Honbu hub's layer. */
gboolean honbu_service_is_hub (const HonbuService *self);

const char *honbu_service_get_true_name (const HonbuService *self, const char *column);

/* For the protocols */

/* Does nothing if it has the column already. */
void honbu_service_add_column (HonbuService *self, const char *name, HonbuFieldType type);

/* The axes in which to write: those in which the server does. */
const HonbuAxes *honbu_service_get_axes (HonbuService *self, GError **error);

/* The body of a reply that is no complaint. Such a one is put in the server's words: as
 * HONBU_ERROR_NOT_FOUND for a 404, or else as HONBU_ERROR_INVALID. */
GBytes *honbu_service_send (HonbuService *self, const HonbuHttpRequest *request, GError **error);

/* For a reply to the first request that is not in the protocol. */
gpointer honbu_service_fail_misaddressed (HonbuService *self, GError **error);

/* For a later one. */
gboolean honbu_service_fail_garbled (GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuService, honbu_service_free)
