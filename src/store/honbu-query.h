/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-meter.h"
#include "model/honbu-record.h"
#include "store/honbu-store.h"

typedef enum
{
  HONBU_SCOPE_LIVE,
  HONBU_SCOPE_UNPLACED,
  HONBU_SCOPE_DELETED,
  HONBU_SCOPE_CONFLICTED,
  HONBU_SCOPE_UNSENT,
} HonbuScope;

/* Which records are meant. All zeros means every real record that is not deleted. */
typedef struct
{
  gboolean training;
  HonbuScope scope;
  HonbuThemeSet hidden_themes;
  HonbuKindSet hidden_kinds;
  gboolean mapped_only;     /* leaves out paperwork, such as messages */
  gboolean reports_only;    /* leaves out just Honbu's own bookkeeping, such as fax pages */
  gboolean without_ambient; /* these two leave out rain gauges and the like too, unless a class or
                             * a text asks for them */
  gboolean with_unassigned; /* a disaster lets in all that belongs to none */
  gboolean impersonal;      /* whole records come without personal data, or not at all */
  const HonbuClass *klass;  /* with its descendants */
  const HonbuBounds *bounds;
  const char *text;
  const char *attached; /* the hash of a file that they have */
  const char *disaster; /* also lets in what outlives any one disaster */
  const char *focus;    /* the earthquake whose intensities a map shows, if not the strongest */
  gboolean unclustered; /* a map shows a dot for each record */
  HonbuTime since;      /* last reported no earlier than this; 0 for no limit */
  const HonbuTime *at;  /* the state at that time, by report time */
} HonbuFilter;

/* What sort of geometry a record has. The numbers are stored. */
typedef enum
{
  HONBU_FOOTPRINT_NONE,
  HONBU_FOOTPRINT_POINT,
  HONBU_FOOTPRINT_POINTS,
  HONBU_FOOTPRINT_LINE,
  HONBU_FOOTPRINT_AREA,
  HONBU_N_FOOTPRINTS,
} HonbuFootprint;

HonbuFootprint honbu_footprint_of (const HonbuGeometry *geometry_or_null);

/* Orders gint64s, or structs that begin with one. */
int honbu_seq_compare (gconstpointer a, gconstpointer b);

/* What the index alone knows of a record: a million take some tens of milliseconds. */
typedef struct
{
  gint64 seq; /* the place of its version in this workspace */
  const HonbuClass *klass;
  const HonbuStyle *style;
  HonbuFootprint footprint;
  HonbuTime reported;
  HonbuBounds bounds; /* up to a centimetre too wide */
} HonbuPin;

/* As much of a record as the map and the lists need; much cheaper to read than the whole. */
typedef struct
{
  const char *id;
  const HonbuClass *klass;
  const HonbuStyle *style;
  const char *title; /* NULL if the record has no text of its own */
  const char *place;
  HonbuTime reported;
  HonbuGeometry *geometry;
  gint64 seq;
} HonbuGlimpse;

/* The argument lasts for the call only. Return FALSE to stop early. */
typedef gboolean (*HonbuRecordFunc) (const HonbuRecord *record, gpointer user_data);
typedef gboolean (*HonbuGlimpseFunc) (const HonbuGlimpse *glimpse, gpointer user_data);
typedef gboolean (*HonbuPinFunc) (const HonbuPin *pin, gpointer user_data);
typedef void (*HonbuCountFunc) (const HonbuStyle *style,
                                guint records,
                                gint64 people,
                                gpointer user_data);

/* Until it is set to NULL again, each long read of records says on @meter how far it is. */
void honbu_store_meter_reads (HonbuStore *store, HonbuMeter *meter_or_null);

/* In the order stored. */
gboolean honbu_store_each_record (HonbuStore *store,
                                  const HonbuFilter *filter,
                                  HonbuRecordFunc func,
                                  gpointer user_data,
                                  GError **error);

gboolean honbu_store_each_glimpse (HonbuStore *store,
                                   const HonbuFilter *filter,
                                   HonbuGlimpseFunc func,
                                   gpointer user_data,
                                   GError **error);

/* In no particular order. @func must not use the store. */
gboolean honbu_store_each_pin (HonbuStore *store,
                               const HonbuFilter *filter,
                               HonbuPinFunc func,
                               gpointer user_data,
                               GError **error);

/* The same for pins that the caller has picked. @seqs, of gint64, is sorted. Of the filter, only
 * the bounds and @impersonal apply. */
gboolean honbu_store_each_record_of (HonbuStore *store,
                                     const HonbuFilter *filter,
                                     GArray *seqs,
                                     HonbuRecordFunc func,
                                     gpointer user_data,
                                     GError **error);
gboolean honbu_store_each_glimpse_of (HonbuStore *store,
                                      const HonbuBounds *bounds,
                                      GArray *seqs,
                                      HonbuGlimpseFunc func,
                                      gpointer user_data,
                                      GError **error);

/* The id of the record whose version is at @seq, or NULL. */
char *honbu_store_get_id (HonbuStore *store, gint64 seq);

/* Stops at the first that matches. FALSE too if the workspace cannot be read. */
gboolean honbu_store_has_any (HonbuStore *store, const HonbuFilter *filter);

gboolean
honbu_store_count (HonbuStore *store, const HonbuFilter *filter, guint *count, GError **error);

/* Calls @func once for each style in use, with -1 people if no record gives a number.
 * The filter's bounds must be NULL. */
gboolean honbu_store_count_by_style (HonbuStore *store,
                                     const HonbuFilter *filter,
                                     HonbuCountFunc func,
                                     gpointer user_data,
                                     GError **error);

/* The time for which one version was what its record showed. */
typedef struct
{
  const HonbuStyle *style;
  gint64 people; /* -1 if it gives no number */
  HonbuTime from;
  HonbuTime until; /* HONBU_TIME_LAST if it still is */
} HonbuSpell;

typedef void (*HonbuSpellFunc) (const HonbuSpell *spell, gpointer user_data);

/* In no particular order. Of the filter, only what tells themes, classes and disasters applies. */
gboolean honbu_store_each_spell (HonbuStore *store,
                                 const HonbuFilter *filter,
                                 HonbuSpellFunc func,
                                 gpointer user_data,
                                 GError **error);

/* A box round all that matches, or HONBU_BOUNDS_EMPTY. Only boxes are compared with the bounds. */
gboolean honbu_store_get_extent (HonbuStore *store,
                                 const HonbuFilter *filter,
                                 HonbuBounds *extent,
                                 GError **error);

/* The names of the disasters that records belong to. */
GStrv honbu_store_get_disasters (HonbuStore *store, gboolean training, GError **error);
