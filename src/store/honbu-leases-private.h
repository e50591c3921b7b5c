/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-dialect-private.h"

/* In PostgreSQL these are beside the workspace's tables, and a user's locks go with the user. */
#define LEASE_TABLES                                                                               \
  "CREATE TABLE sessions (id " TYPE_TEXT " PRIMARY KEY, holder " TYPE_TEXT " NOT NULL,"            \
  "  expiry " TYPE_INTEGER " NOT NULL);"                                                           \
  "CREATE INDEX sessions_by_expiry ON sessions (expiry);"                                          \
  "CREATE TABLE locks (record " TYPE_TEXT " PRIMARY KEY, id " TYPE_TEXT " NOT NULL UNIQUE,"        \
  "  change " TYPE_TEXT ", holder " TYPE_TEXT " NOT NULL" EITHER (                                 \
      "",                                                                                          \
      " REFERENCES users ON DELETE CASCADE") ","                                                   \
                                             "  session " TYPE_TEXT ", expiry " TYPE_INTEGER       \
                                             " NOT NULL, at_hub " TYPE_INTEGER " NOT NULL);"       \
                                             "CREATE INDEX locks_by_expiry ON locks (expiry);"     \
                                             "CREATE INDEX locks_by_holder ON locks (holder, session)"
