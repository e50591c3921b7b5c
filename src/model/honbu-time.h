/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Milliseconds since 1970-01-01 UTC. */
typedef gint64 HonbuTime;

#define HONBU_TIME_NONE G_MININT64
#define HONBU_TIME_LAST G_GINT64_CONSTANT (253370764800000) /* the start of the year 9999 */
#define HONBU_TIME_SECOND G_GINT64_CONSTANT (1000)
#define HONBU_TIME_MINUTE (60 * HONBU_TIME_SECOND)
#define HONBU_TIME_HOUR (60 * HONBU_TIME_MINUTE)
#define HONBU_TIME_DAY (24 * HONBU_TIME_HOUR)

HonbuTime honbu_time_now (void);

/* Reads ISO 8601, 2024/1/1 16:10, 令和6年1月1日午後4時10分 and their kin. A time with no zone is
 * JST. Unless @now is HONBU_TIME_NONE, 16:10 and 1610 are the last such moment before it, and
 * 12/21 is the last such day up to 60 days after it. Returns HONBU_TIME_NONE for anything else. */
HonbuTime honbu_time_parse (const char *text, HonbuTime now);

char *honbu_time_to_utc (HonbuTime time);     /* 2024-01-01T07:10:00Z */
char *honbu_time_to_jst (HonbuTime time);     /* 2024-01-01T16:10:00+09:00 */
char *honbu_time_to_display (HonbuTime time); /* 2024/01/01 16:10 */
char *honbu_time_to_clock (HonbuTime time);   /* 16:10 today; else 1/1 16:10, or 2024/1/1 16:10 */
char *honbu_time_to_age (HonbuTime time);     /* 3 hours ago */

/* In JST, as g_date_time_format() does. */
char *honbu_time_format (HonbuTime time, const char *format);
/* The last whole @step, counted from midnight in Japan, that is no later than @time. */
HonbuTime honbu_time_floor (HonbuTime time, HonbuTime step);

/* The one lasting copy of @time. */
const HonbuTime *honbu_time_intern (HonbuTime time);
