/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/hazards/honbu-overlays.h"
#include "app/sync/honbu-sources.h"
#include "situation/honbu-disasters.h"
#include "situation/honbu-tally.h"
#include "store/honbu-workspace.h"
#include "sync/honbu-receiver.h"

/* What every view of one open workspace shares: which records are meant, which one is selected,
 * and the link to the hub.
 *
 * Signals: "changed" when the records or the filter do, "selection-changed" when another record is
 * selected or the selected one changes, and "tally-changed" when new counts are in. With "changed"
 * come "moment-changed" if it is the moment that did, and "story-changed" if it is the records or
 * the disaster. */

#define HONBU_TYPE_CONSOLE (honbu_console_get_type ())
G_DECLARE_FINAL_TYPE (HonbuConsole, honbu_console, HONBU, CONSOLE, GObject)

/* A @temporary workspace, such as the demo's, leaves nothing behind in the user's files. */
HonbuConsole *honbu_console_new (HonbuWorkspace *workspace, gboolean training, gboolean temporary);
gboolean honbu_console_is_temporary (HonbuConsole *self);

HonbuWorkspace *honbu_console_get_workspace (HonbuConsole *self);
HonbuStore *honbu_console_get_reader (HonbuConsole *self);
HonbuSources *honbu_console_get_sources (HonbuConsole *self);
HonbuOverlays *honbu_console_get_overlays (HonbuConsole *self);

HonbuReceiver *honbu_console_get_receiver (HonbuConsole *self);

/* That of the foremost source. Ask again each time. */
HonbuSyncer *honbu_console_get_syncer (HonbuConsole *self);

/* It points only to what is interned, so a worker may keep a copy. */
const HonbuFilter *honbu_console_get_filter (HonbuConsole *self);
void honbu_console_set_disaster (HonbuConsole *self, const char *name_or_null);
void
honbu_console_set_theme_visible (HonbuConsole *self, const HonbuTheme *theme, gboolean visible);
void honbu_console_set_kind_visible (HonbuConsole *self, const HonbuStyle *kind, gboolean visible);

/* The time whose state every view shows. HONBU_TIME_LAST, or any other time to come, is now. */
HonbuTime honbu_console_get_moment (HonbuConsole *self);
void honbu_console_set_moment (HonbuConsole *self, HonbuTime moment);

/* While something is being entered, the moment is now and stays so. */
void honbu_console_hold_at_now (HonbuConsole *self, gboolean held);

/* The middle of the map. Places near it are offered first. */
HonbuPosition honbu_console_get_centre (HonbuConsole *self);
void honbu_console_set_centre (HonbuConsole *self, HonbuPosition centre);

/* NULL selects nothing. The record is valid until the next "selection-changed". */
void honbu_console_select (HonbuConsole *self, const char *id);
const HonbuRecord *honbu_console_get_selected (HonbuConsole *self);

/* These take in hidden themes too, and are NULL until the first "tally-changed". */
const HonbuTally *honbu_console_get_tally (HonbuConsole *self);
const GArray *honbu_console_get_disasters (HonbuConsole *self);
guint honbu_console_count_unread (HonbuConsole *self);
guint honbu_console_count_conflicts (HonbuConsole *self);

/* Whether the map shows some area, coast or station of a telegram in @style. */
gboolean honbu_console_is_shaded (HonbuConsole *self, const HonbuStyle *style);

/* The disaster that a new report belongs to: the chosen one, or else the only open one. */
const char *honbu_console_get_default_disaster (HonbuConsole *self);
