/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* Tells of alerts until they are acknowledged, on the desktop too, and of a feed gone quiet. It is
 * always about now, and shows real alerts during a drill. */
#define HONBU_TYPE_ALERT_STRIP (honbu_alert_strip_get_type ())
G_DECLARE_FINAL_TYPE (HonbuAlertStrip, honbu_alert_strip, HONBU, ALERT_STRIP, GtkBox)

void honbu_alert_strip_set_console (HonbuAlertStrip *self, HonbuConsole *console);
