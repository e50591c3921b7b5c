/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* The time in which an empty workspace that nobody else has open takes in a great deal. Its pages
 * are made larger, and are written once rather than through the write-ahead log. A commit is as
 * safe as ever, but a program that opens the workspace meanwhile waits for the end. */
typedef struct HonbuFilling HonbuFilling;

/* NULL if the workspace is not like that, which is no error. Call both outside a transaction. */
HonbuFilling *honbu_filling_begin (HonbuStore *store);
void honbu_filling_end (HonbuFilling *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuFilling, honbu_filling_end)
