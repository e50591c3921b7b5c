/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Precompiled for the core and honbuctl. Each source still includes what it uses. */
#include <gio/gio.h>
#include <json-glib/json-glib.h>
#include <libsoup/soup.h>
