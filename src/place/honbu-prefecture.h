/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#define HONBU_N_PREFECTURES 47

typedef struct
{
  char code[3];
  const char *name;
  const char *spelling;
  const char *path; /* as in honbu-address-tree.h */
} HonbuPrefecture;

/* @index is one less than its code. */
const HonbuPrefecture *honbu_prefecture_get (guint index);

/* By its name, with or without 県, or by its own code or that of one of its municipalities. */
const HonbuPrefecture *honbu_prefecture_find (const char *text_or_null);

/* The one that the spelled @text begins with. @length is that of the name there, which may be
 * without its 県. */
const HonbuPrefecture *honbu_prefecture_read (const char *text, gsize *length);

/* The five digits of a municipality, from a code that may have lost its leading zero or have its
 * check digit. NULL if it is none. */
char *honbu_municipality_code_parse (const char *text_or_null);
