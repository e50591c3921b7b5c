/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* A postgresql:// address, taken apart for libpq. */
typedef struct
{
  GStrv keywords;
  GStrv values;
  char *name; /* for people: it has no password, nor any other option */
} HonbuPgAddress;

/* Refuses a host that HONBU_OFFLINE forbids. No message repeats any of @text. */
HonbuPgAddress *honbu_pg_address_parse (const char *text, GError **error);
void honbu_pg_address_free (HonbuPgAddress *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuPgAddress, honbu_pg_address_free)
