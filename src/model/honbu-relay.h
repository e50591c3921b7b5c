/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Hands items, in order, to a function on a second thread, so that making them and using them
 * overlap. Only a few batches wait at a time. The first items are used on the caller's thread, so
 * small work starts no other. Call all of these from one thread. */
typedef struct HonbuRelay HonbuRelay;

/* Uses a batch of items, which last for the call. Once it has failed, it is given nothing more. */
typedef gboolean (*HonbuRelayFunc) (gpointer *items,
                                    guint count,
                                    gpointer user_data,
                                    GError **error);

HonbuRelay *honbu_relay_new (HonbuRelayFunc func, gpointer user_data, GDestroyNotify free_item);

/* Drops the items that still wait. */
void honbu_relay_free (HonbuRelay *self);

/* Takes @item, which holds about @n_bytes. The error may be that of an earlier one. */
gboolean honbu_relay_push (HonbuRelay *self, gpointer item, gsize n_bytes, GError **error);

/* Waits until every item has been used. What the function touches is the caller's from then until
 * the next push. */
gboolean honbu_relay_drain (HonbuRelay *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuRelay, honbu_relay_free)
