/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>
#include <raptor2.h>

#define UTF8(text) ((const unsigned char *) (text))

/* A raptor_world, lent to one job at a time. None is ever freed, since that would also shut down
 * libxml2 under the other threads. */
typedef struct
{
  raptor_world *world;
  GError *error; /* the first that it reported */
} HonbuRaptor;

HonbuRaptor *honbu_raptor_borrow (void);
void honbu_raptor_hand_back (HonbuRaptor *self);

/* Fails with that error, if there is one. */
gboolean honbu_raptor_check (HonbuRaptor *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuRaptor, honbu_raptor_hand_back)
