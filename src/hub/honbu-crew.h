/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Threads that take jobs in order. Unlike a GThreadPool, it can hand a thread all the jobs that
 * have piled up, and lower the priority of one whose job turns out to be long. */
typedef struct HonbuCrew HonbuCrew;

typedef struct
{
  guint max_threads;
  guint max_jobs_at_once; /* for one thread */
  gboolean long_jobs_yield;
} HonbuCrewRules;

typedef void (*HonbuCrewFunc) (const GPtrArray *jobs, gpointer user_data);

HonbuCrew *honbu_crew_new (const HonbuCrewRules *rules, HonbuCrewFunc func, gpointer user_data);

/* No job may be waiting. */
void honbu_crew_free (HonbuCrew *self);

void honbu_crew_push (HonbuCrew *self, gpointer job);

/* Looks for long jobs, and for threads that have ended. Call it often while any is busy. */
void honbu_crew_supervise (HonbuCrew *self);
