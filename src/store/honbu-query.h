/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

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
  HonbuTime since;      /* last reported no earlier than this; 0 for no limit */
  const HonbuTime *at;  /* the state at that time, by report time */
} HonbuFilter;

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
} HonbuGlimpse;

/* The argument lasts for the call only. Return FALSE to stop early. */
typedef gboolean (*HonbuRecordFunc) (const HonbuRecord *record, gpointer user_data);
typedef gboolean (*HonbuGlimpseFunc) (const HonbuGlimpse *glimpse, gpointer user_data);
typedef void (*HonbuCountFunc) (const HonbuStyle *style,
                                guint records,
                                gint64 people,
                                gpointer user_data);

/* In the order stored. */
gboolean honbu_store_each_record (HonbuStore *store,
                                  const HonbuFilter *filter,
                                  HonbuRecordFunc func,
                                  gpointer user_data,
                                  GError **error);

/* In no particular order. */
gboolean honbu_store_each_glimpse (HonbuStore *store,
                                   const HonbuFilter *filter,
                                   HonbuGlimpseFunc func,
                                   gpointer user_data,
                                   GError **error);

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

/* A box round all that matches, or HONBU_BOUNDS_EMPTY. The filter's bounds must be NULL. */
gboolean honbu_store_get_extent (HonbuStore *store,
                                 const HonbuFilter *filter,
                                 HonbuBounds *extent,
                                 GError **error);

/* The names of the disasters that records belong to. */
GStrv honbu_store_get_disasters (HonbuStore *store, gboolean training, GError **error);
