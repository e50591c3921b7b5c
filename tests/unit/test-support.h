/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-error.h"
#include "store/honbu-records.h"

/* Helpers for the test programs. Each aborts the test where it would otherwise fail. */

#define DAMAGE "mlit:FacilityDamages"
#define RESTRICTION "mlit:TrafficRestriction"
#define SHELTER "honbu:Shelter"
#define HAZARD "honbu:HazardZone"

/* Offline, in English, and with folders of each case's own. */
void support_init (int *argc, char ***argv);

/* The path of a file that goes when the case ends. It lasts as long as the program. */
const char *support_path (const char *name);

/* Creates the workspace @name, or opens another connection to it. */
HonbuStore *support_open (const char *name);

/* Runs SQL behind the store's back, and gives the first number that it returns, or 0. */
gint64 support_sql (const char *name, const char *sql);

HonbuGeometry *support_geometry (const char *wkt);

/* An unsaved real record. @wkt may be NULL. Field names and values follow. */
HonbuRecord *support_record (const char *class_name, const char *wkt, ...) G_GNUC_NULL_TERMINATED;

/* Returns the version that is current afterwards. */
HonbuRecord *support_save (HonbuStore *store, const HonbuRecord *record);

/* The number of real, or drill, records that are not deleted. */
guint support_count (HonbuStore *store, gboolean training);

void support_assert_sound (HonbuStore *store);

/* Turns the main loop once, having waited a moment at most. */
void support_iterate (void);

/* Whoever runs the test ends it if @condition never comes true. */
#define WAIT_UNTIL(condition)                                                                      \
  while (!(condition))                                                                             \
  support_iterate ()

/* Requires that @call, which is given &error, returns FALSE or NULL with @error_code. */
#define ASSERT_FAILS(call, error_code)                                                             \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autoptr (GError) error = NULL;                                                               \
    g_assert_false (call);                                                                         \
    g_assert_error (error, HONBU_ERROR, error_code);                                               \
  }                                                                                                \
  G_STMT_END
