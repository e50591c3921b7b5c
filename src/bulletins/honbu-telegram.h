/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "situation/honbu-chart.h"
#include "store/honbu-store.h"

/* One telegram of the JMA (気象庁防災情報XML), as read. It does not change, so threads may share
 * it. Its text is Japanese, as issued, and lasts as long as it does. */

#define HONBU_TELEGRAM_MAX_BYTES ((gsize) 16 * 1024 * 1024)
#define HONBU_EARTHQUAKE_CLASS "mlit:Earthquake"
#define HONBU_BULLETIN_CLASS "honbu:Bulletin"

/* The parts of an event that are told separately. A telegram that tells of one replaces all that
 * earlier ones said of it. */
typedef enum
{
  HONBU_ASPECT_MAIN,
  HONBU_ASPECT_LOCAL, /* intensity by municipality and station */
  HONBU_ASPECT_LONG_PERIOD,
  HONBU_ASPECT_TIDES,
  HONBU_ASPECT_OBSERVED,
  HONBU_ASPECT_OFFSHORE,
  HONBU_ASPECT_ASH,
  HONBU_ASPECT_MARINE,
  HONBU_ASPECT_ERUPTION,
  HONBU_ASPECT_PLUME,
  HONBU_ASPECT_EARLY, /* where strong shaking is expected, until it has been measured */
  HONBU_N_ASPECTS,
} HonbuAspect;

#define HONBU_SCHEME_RIVER "river" /* found by its name */

/* What a telegram says of one area, coast, river or station. Any text but @what may be NULL. */
typedef struct
{
  HonbuAspect aspect;
  const char *scheme; /* as in honbu-areas.h; NULL for a kind of place that no pack has */
  const char *code;
  const char *name;
  const char *parent;      /* the code of the region that a municipality is in */
  guint prefecture;        /* 1 to 47, where its code does not tell; else 0 */
  const char *what;        /* "大雨警報", "震度６強" */
  const char *topic;       /* what stays the same when that is raised or lowered: "大雨" */
  const char *detail;      /* heights, times, forecasts */
  const HonbuStyle *style; /* NULL if it is only listed */
  HonbuGeometry *geometry; /* if the telegram gives one itself */
} HonbuReading;

/* A later report replaces an earlier one unless that is of a better grade. */
typedef enum
{
  HONBU_GRADE_NONE,
  HONBU_GRADE_EARLY, /* 緊急地震速報 */
  HONBU_GRADE_ROUTINE,
  HONBU_GRADE_REVISED,
} HonbuHypocentreGrade;

/* A record that a telegram is about, and what it says of an earthquake if that is one. */
typedef struct
{
  const HonbuClass *klass;
  const char *key; /* the same in every telegram about it */

  HonbuHypocentreGrade grade;
  HonbuTime origin;
  const char *name; /* of the epicentre, the volcano or the typhoon */
  HonbuGeometry *position;
  double depth_km;  /* NAN if not known, */
  double magnitude; /* likewise */
  const char *vast; /* "Ｍ８を超える巨大地震", said of one that is too great to measure yet */
} HonbuSubject;

/* The levels that a gauge is measured against, lowest first. */
typedef enum
{
  HONBU_MARK_STANDBY,
  HONBU_MARK_ADVISORY,
  HONBU_MARK_EVACUATION,
  HONBU_MARK_DANGER,
  HONBU_N_MARKS,
} HonbuGaugeMark;

typedef struct
{
  const char *name;
  HonbuSample observed;        /* in metres; NAN if the gauge gave nothing */
  GArray *forecast;            /* of HonbuSample */
  double marks[HONBU_N_MARKS]; /* NAN for one that it lacks */
} HonbuGauge;

typedef struct
{
  char *hash;         /* of its XML, under which the workspace keeps that */
  const char *kind;   /* "震源・震度に関する情報" */
  const char *series; /* each telegram of which takes the place of the one before */
  const char *title;
  const char *headline;
  const char *text; /* its prose, or NULL */
  const char *office;
  HonbuTime issued;  /* from when it holds */
  HonbuTime sent;    /* to the second */
  HonbuTime expires; /* HONBU_TIME_LAST if it holds until another is issued */
  guint serial;
  gboolean correction;
  gboolean cancellation;
  gboolean drill;   /* 訓練 or 試験 */
  gboolean leading; /* to cancel it withdraws what other series repeated of it */

  GArray *subjects;        /* of HonbuSubject. All that follows is about the first. */
  const HonbuStyle *style; /* NULL if it does not say how things stand */
  guint aspects;           /* a bit for each HonbuAspect that it tells of */
  GArray *readings;        /* of HonbuReading */
  GArray *gauges;          /* of HonbuGauge */
  const char *intensity;   /* the greatest, as a code of mlit:SeismicIntensity */
  const char *tsunami;     /* "true", "false", or NULL if it does not say whether one may come */

  GStringChunk *strings;
} HonbuTelegram;

/* Whether the UTF-8 @text starts as a telegram does. */
gboolean honbu_telegram_detect (const char *text);
/* A kind that is not known is no error: it is read for its headline and prose. */
HonbuTelegram *honbu_telegram_parse (const char *text, GError **error);
/* That of a honbu:Telegram @record. The last few hundred are kept as read. Fails with
 * HONBU_ERROR_NOT_FOUND while its XML has not come from the hub. */
HonbuTelegram *honbu_telegram_load (HonbuStore *store, const HonbuRecord *record, GError **error);

HonbuTelegram *honbu_telegram_ref (HonbuTelegram *self);
void honbu_telegram_unref (HonbuTelegram *self);

/* Negative if @a was issued before @b. No two differ in nothing. */
int honbu_telegram_compare (const HonbuTelegram *a, const HonbuTelegram *b);
/* The id of the record, which is the same in every workspace. */
char *honbu_subject_get_id (const HonbuSubject *subject, gboolean training);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuTelegram, honbu_telegram_unref)
