/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <json-glib/json-glib.h>

#include "model/honbu-time.h"
#include "store/honbu-store.h"

/* Takes in the "telegrams" of the drill's @script, as if issued so many minutes after @start. */
gboolean honbu_drill_issue_telegrams (HonbuStore *store,
                                      JsonObject *script,
                                      HonbuTime start,
                                      GError **error);
