/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-place.h"

/* Places of one type and name that lie closer than this are the same. */
#define SAME_PLACE_M 150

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

static char *
write_address (const HonbuPlace *self)
{
  const char *parts[] = { self->prefecture, self->city, self->town, self->detail };
  GString *name = g_string_new (NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    g_string_append (name, parts[i] != NULL ? parts[i] : "");
  return g_string_free (name, FALSE);
}

/* One decimal, or as many as it takes to give the metre. */
static void
append_km (GString *name, double km, const char *unit)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append (name, g_ascii_formatd (digits, sizeof digits, "%.3f", km));
  for (guint i = 0; i < 2 && name->str[name->len - 1] == '0'; i++)
    g_string_truncate (name, name->len - 1);
  g_string_append (name, unit);
}

static char *
write_post (const HonbuPlace *self)
{
  static const char *const banks[] = { "", "左岸 ", "右岸 " };
  const char *unit = self->type == HONBU_PLACE_RIVER_POST ? "k" : "kp";
  GString *name = g_string_new (self->route);

  if (self->branch != NULL)
    g_string_append_printf (name, " %s", self->branch);
  g_string_append_printf (name, " %s", banks[self->bank]);
  append_km (name, self->km, unit);
  if (self->geometry != NULL && self->geometry->shape == HONBU_SHAPE_LINE)
    append_km (g_string_append (name, "～"), self->end_km, unit);
  return g_string_free (name, FALSE);
}

void
honbu_place_complete (HonbuPlace *self)
{
  static const double precisions_m[] = { 50000, 10000, 1000, 300, 50 };

  if (self->name == NULL)
    self->name = honbu_place_is_post (self) ? write_post (self) : write_address (self);
  if (self->type == HONBU_PLACE_ADDRESS && self->precision_m == 0)
    {
      gboolean is_chome = self->level == HONBU_LEVEL_TOWN && g_str_has_suffix (self->name, "丁目");

      self->precision_m = precisions_m[is_chome ? HONBU_LEVEL_HAMLET : self->level];
    }
}

GPtrArray *
honbu_place_array_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_place_free);
}

static gboolean
is_same (gconstpointer a, gconstpointer b)
{
  const HonbuPlace *one = a;
  const HonbuPlace *other = b;

  return one->type == other->type && g_str_equal (one->name, other->name)
         && honbu_position_get_distance (one->position, other->position) < SAME_PLACE_M;
}

void
honbu_place_array_merge (GPtrArray *places, GPtrArray *others)
{
  while (others->len > 0)
    if (g_ptr_array_find_with_equal_func (places, others->pdata[0], is_same, NULL))
      g_ptr_array_remove_index (others, 0);
    else
      g_ptr_array_add (places, g_ptr_array_steal_index (others, 0));
  g_ptr_array_unref (others);
}

static int
compare_distances (gconstpointer a, gconstpointer b, gpointer user_data)
{
  const HonbuPosition *from = user_data;
  double lead = honbu_position_get_distance (*from, (*(const HonbuPlace *const *) a)->position)
                - honbu_position_get_distance (*from, (*(const HonbuPlace *const *) b)->position);

  return (lead > 0) - (lead < 0);
}

void
honbu_place_array_sort_by_distance (GPtrArray *places, HonbuPosition from)
{
  g_ptr_array_sort_with_data (places, compare_distances, &from);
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

gboolean
honbu_place_is_post (const HonbuPlace *self)
{
  return self->type == HONBU_PLACE_ROAD_POST || self->type == HONBU_PLACE_RIVER_POST;
}

gboolean
honbu_place_is_stretch (const HonbuPlace *self)
{
  return honbu_place_is_post (self) && self->geometry != NULL;
}

HonbuBounds
honbu_place_get_surroundings (const HonbuPlace *self, double times)
{
  return honbu_bounds_around (self->position, times * MAX (self->precision_m, 1));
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
