/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-place.h"

static const gsize text_members[] = {
  offsetof (HonbuPlace, name),     offsetof (HonbuPlace, code),   offsetof (HonbuPlace, prefecture),
  offsetof (HonbuPlace, city),     offsetof (HonbuPlace, town),   offsetof (HonbuPlace, detail),
  offsetof (HonbuPlace, postcode), offsetof (HonbuPlace, route),  offsetof (HonbuPlace, branch),
  offsetof (HonbuPlace, rest),     offsetof (HonbuPlace, record),
};

HonbuPlace *
honbu_place_new (HonbuPlaceType type, HonbuPlaceLevel level, HonbuPosition position)
{
  HonbuPlace *self = g_new0 (HonbuPlace, 1);

  self->type = type;
  self->level = level;
  self->position = position;
  return self;
}

HonbuPlace *
honbu_place_copy (const HonbuPlace *self)
{
  HonbuPlace *copy = g_memdup2 (self, sizeof *self);

  for (gsize i = 0; i < G_N_ELEMENTS (text_members); i++)
    {
      char **text = G_STRUCT_MEMBER_P (copy, text_members[i]);

      *text = g_strdup (*text);
    }
  copy->geometry = honbu_geometry_ref (self->geometry);
  return copy;
}

void
honbu_place_free (HonbuPlace *self)
{
  for (gsize i = 0; i < G_N_ELEMENTS (text_members); i++)
    g_free (G_STRUCT_MEMBER (char *, self, text_members[i]));
  g_clear_pointer (&self->geometry, honbu_geometry_unref);
  g_free (self);
}

GPtrArray *
honbu_place_array_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_place_free);
}

char *
honbu_place_get_id (const HonbuPlace *self)
{
  const char *type = honbu_place_type_to_name (self->type);
  char lon[G_ASCII_DTOSTR_BUF_SIZE];
  char lat[G_ASCII_DTOSTR_BUF_SIZE];

  /* Only an address is known by its name alone. */
  if (self->type == HONBU_PLACE_ADDRESS)
    return g_strdup_printf ("%s:%s", type, self->name);
  return g_strdup_printf ("%s:%s@%s,%s", type, self->name,
                          g_ascii_formatd (lon, sizeof lon, "%.5f", self->position.lon),
                          g_ascii_formatd (lat, sizeof lat, "%.5f", self->position.lat));
}

HonbuGeometry *
honbu_place_to_geometry (const HonbuPlace *self)
{
  return self->geometry != NULL ? honbu_geometry_ref (self->geometry)
                                : honbu_geometry_new_point (self->position, NULL);
}

const char *
honbu_place_type_to_name (HonbuPlaceType type)
{
  static const char *const names[HONBU_N_PLACE_TYPES] = {
    "address",       "river_post",     "road_post",     "route",
    "river",         "facility",       "road_facility", "river_facility",
    "road_junction", "river_junction", "office_area",   "branch_area",
    "station",       "postcode",       "coordinates",   "mgrs",
  };

  return names[type];
}

const char *
honbu_place_level_to_name (HonbuPlaceLevel level)
{
  static const char *const names[] = { "prefecture", "city", "town", "town", "point" };

  return names[level];
}
