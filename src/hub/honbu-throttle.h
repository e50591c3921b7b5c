/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Limits how often each of many callers may do something: @per_second on average, and four seconds'
 * worth at once. For one thread. */
typedef struct HonbuThrottle HonbuThrottle;

HonbuThrottle *honbu_throttle_new (guint per_second);
void honbu_throttle_free (HonbuThrottle *self);

/* Fails with HONBU_ERROR_TOO_FAST. */
gboolean honbu_throttle_take (HonbuThrottle *self, const char *caller, GError **error);
