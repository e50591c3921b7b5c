/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "reports/honbu-survey.h"

G_BEGIN_DECLS

/* Facts in the words that go up to a Japanese authority, whatever the user's language. */

/* A damage report has no field for its road. */
#define HONBU_ROUTE_EXTRA HONBU_EXTRA_PREFIX "路線名"

/* The alert that a body is on, or was last on. */
typedef struct
{
  const char *body;
  char *name;
  gboolean municipal;
  gboolean lifted;
  HonbuTime time; /* when it began, or was lifted */
} HonbuPosture;

/* It points into @facts. */
GPtrArray *honbu_postures_list (const GPtrArray *facts, HonbuTime as_of);

/* Where, what and how, on one line. */
char *honbu_fact_describe (const HonbuFact *self);

/* 2024年1月1日 16時10分 */
char *honbu_time_to_japanese (HonbuTime time);

G_END_DECLS
