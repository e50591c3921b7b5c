/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "packs/honbu-pack-loader.h"

#include <glib/gi18n.h>

const HonbuPackLoader *const honbu_pack_loaders[] = {
  NULL,
};

static const struct
{
  const char *name;
  const char *label;
} kinds[] = {
  { "addresses", N_ ("Addresses") },
  { "postcodes", N_ ("Postcodes") },
  { "kiloposts", N_ ("Kilometre posts") },
  { "boundaries", N_ ("Boundaries") },
};

const char *
honbu_pack_describe_kind (const char *kind)
{
  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (g_str_equal (kinds[i].name, kind))
      return gettext (kinds[i].label);
  return kind;
}
