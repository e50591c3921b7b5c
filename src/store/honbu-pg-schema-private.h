/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-schema.h"

/* Sets up an empty database if @mode allows, migrates an older format, and refuses a newer one. */
gboolean honbu_pg_schema_prepare (HonbuStore *store, HonbuStoreMode mode, GError **error);
