/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-error.h"
#include "place/honbu-address-tree.h"
#include "place/honbu-fit.h"
#include "place/honbu-gazetteer.h"
#include "place/honbu-post-phrase.h"
#include "place/honbu-posts.h"
#include "place/honbu-prefecture.h"

/* A place that others are in or on, which needs a row whether or not the file has one. */
typedef struct
{
  HonbuPlace *place;
  GArray *positions; /* of those others */
  gboolean written;
} Parent;

struct HonbuGazetteerWriter
{
  HonbuStore *store;
  gint64 pack;
  GHashTable *parents; /* path or route → Parent */
  GPtrArray *order;    /* the same, owned */
};

static void
free_parent (gpointer data)
{
  Parent *parent = data;

  honbu_place_free (parent->place);
  g_array_unref (parent->positions);
  g_free (parent);
}

HonbuGazetteerWriter *
honbu_gazetteer_writer_new (HonbuStore *store, gint64 pack)
{
  HonbuGazetteerWriter *self = g_new0 (HonbuGazetteerWriter, 1);

  self->store = store;
  self->pack = pack;
  self->parents = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->order = g_ptr_array_new_with_free_func (free_parent);
  return self;
}

void
honbu_gazetteer_writer_free (HonbuGazetteerWriter *self)
{
  g_hash_table_unref (self->parents);
  g_ptr_array_unref (self->order);
  g_free (self);
}

static gboolean
is_placed (const HonbuPlace *place)
{
  return place->position.lon != 0 || place->position.lat != 0;
}

static Parent *
get_parent (HonbuGazetteerWriter *self, const char *name, const HonbuPlace *model)
{
  Parent *parent = g_hash_table_lookup (self->parents, name);

  if (parent == NULL)
    {
      parent = g_new0 (Parent, 1);
      parent->place = honbu_place_copy (model);
      parent->positions = g_array_new (FALSE, FALSE, sizeof (HonbuPosition));
      g_hash_table_insert (self->parents, g_strdup (name), parent);
      g_ptr_array_add (self->order, parent);
    }
  return parent;
}

static gboolean
write_address (HonbuGazetteerWriter *self,
               const HonbuPlace *place,
               const char *path,
               HonbuPlaceRank rank,
               GError **error)
{
  g_autofree char *spelling = NULL;
  g_autofree char *scope = honbu_address_split_path (path, &spelling);
  g_autofree char *key = honbu_fit_key (spelling, place->level);
  HonbuPlaceEntry entry = { 0, self->pack, rank, place->position, 0, scope, spelling };
  HonbuPlace row = *place;

  row.name = NULL;
  row.prefecture = (char *) honbu_prefecture_find (place->prefecture != NULL ? place->prefecture
                                                                             : place->code)
                       ->name;
  return honbu_store_add_place (self->store, &row, &entry, key, error);
}

/* Notes @place under its town, its municipality, and the city that that is a ward of. */
static void
note_parents (HonbuGazetteerWriter *self,
              const HonbuPlace *place,
              const char *path,
              HonbuPlaceLevel level)
{
  g_autofree char *node = g_strdup (path);
  g_autofree char *city = g_strdup (place->city);
  HonbuPlace model = { .code = place->code, .prefecture = place->prefecture, .city = city };

  for (gboolean own = place->type == HONBU_PLACE_ADDRESS; level > HONBU_LEVEL_PREFECTURE;
       own = FALSE)
    {
      model.level = level;
      model.town = level == HONBU_LEVEL_TOWN ? place->town : NULL;

      Parent *parent = level <= HONBU_LEVEL_TOWN ? get_parent (self, node, &model) : NULL;

      if (parent != NULL && own)
        parent->written = parent->written || is_placed (place);
      else if (parent != NULL && is_placed (place))
        g_array_append_val (parent->positions, place->position);

      /* A city stands amid its wards in every pack, so this one gives it no position. */
      if (level == HONBU_LEVEL_CITY)
        break;
      level = honbu_address_get_parent_level (node, level);
      node[strlen (node) - 1] = '\0';
      strrchr (node, '/')[1] = '\0';
    }

  if (level == HONBU_LEVEL_CITY && honbu_address_measure_parent_city (city) > 0)
    {
      g_autofree char *above = honbu_address_split_path (node, NULL);

      city[honbu_address_measure_parent_city (city)] = '\0';
      model.code = NULL;
      get_parent (self, above, &model);
    }
}

static gboolean
add_postcode (HonbuGazetteerWriter *self, const HonbuPlace *place, GError **error)
{
  g_autofree char *city = honbu_address_get_path (place, HONBU_LEVEL_CITY);
  HonbuPlaceEntry entry = { .pack = self->pack, .scope = "", .spelling = place->postcode };
  HonbuPlace row = { .type = HONBU_PLACE_POSTCODE,
                     .level = HONBU_LEVEL_POINT,
                     .prefecture = place->prefecture,
                     .city = place->city,
                     .town = place->town,
                     .postcode = place->postcode };

  if (city == NULL || place->postcode == NULL)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("A postcode needs its prefecture and municipality"));

  row.code = place->code;
  note_parents (self, &row, city, HONBU_LEVEL_CITY);
  return honbu_store_add_place (self->store, &row, &entry, place->postcode, error);
}

static gboolean
add_address (HonbuGazetteerWriter *self,
             const HonbuPlace *place,
             HonbuPlaceRank rank,
             GError **error)
{
  g_autofree char *path = honbu_address_get_path (place, place->level);

  if (path == NULL)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("An address lacks one of its parts, or its prefecture is not known"));

  note_parents (self, place, path, place->level);

  /* A town or municipality with no position is written last, when it may have one. */
  if (!is_placed (place))
    return TRUE;
  return write_address (self, place, path, rank, error)
         && (place->postcode == NULL || place->level != HONBU_LEVEL_TOWN
             || add_postcode (self, place, error));
}

static gboolean
add_post (HonbuGazetteerWriter *self, const HonbuPlace *place, GError **error)
{
  if (place->route == NULL || !(fabs (place->km) <= HONBU_PLACE_MAX_KM))
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("A kilometre post needs its road or river, and its distance"));

  gboolean on_road = place->type == HONBU_PLACE_ROAD_POST;
  g_autofree char *route = honbu_route_get_name (place->route);
  g_autofree char *scope = honbu_spell (route);
  g_autofree char *line = honbu_posts_spell_line (place->branch, place->bank);
  g_autofree char *name = g_strconcat (on_road ? "road " : "river ", scope, NULL);
  HonbuPlaceEntry entry = {
    0, self->pack, HONBU_RANK_GIVEN, place->position, place->km, scope, line
  };
  HonbuPlace model = { route, on_road ? HONBU_PLACE_ROUTE : HONBU_PLACE_RIVER, HONBU_LEVEL_POINT };
  HonbuPlace row = *place;

  g_array_append_val (get_parent (self, name, &model)->positions, place->position);
  row.name = NULL;
  row.level = HONBU_LEVEL_POINT;
  row.route = route;
  return honbu_store_add_place (self->store, &row, &entry, "", error);
}

static gboolean
add_name (HonbuGazetteerWriter *self,
          const HonbuPlace *place,
          const char *scope,
          HonbuPlaceRank rank,
          GError **error)
{
  g_autofree char *spelling = place->type == HONBU_PLACE_ROUTE ? honbu_route_spell (place->name)
                                                               : honbu_spell (place->name);
  HonbuPlaceEntry entry = { 0, self->pack, rank, place->position, place->km, scope, spelling };
  HonbuPlace row = *place;

  row.level = HONBU_LEVEL_POINT;
  return *spelling == '\0' || honbu_store_add_place (self->store, &row, &entry, spelling, error);
}

gboolean
honbu_gazetteer_writer_add (HonbuGazetteerWriter *self, const HonbuPlace *place, GError **error)
{
  if (place->type == HONBU_PLACE_ADDRESS)
    return add_address (self, place, HONBU_RANK_GIVEN, error);
  if (place->type == HONBU_PLACE_POSTCODE)
    return add_postcode (self, place, error);
  if (place->type == HONBU_PLACE_ROAD_POST || place->type == HONBU_PLACE_RIVER_POST)
    return add_post (self, place, error);

  g_return_val_if_fail (place->name != NULL, FALSE);

  g_autofree char *scope = honbu_route_spell (place->route != NULL ? place->route : "");

  return add_name (self, place, scope, HONBU_RANK_GIVEN, error);
}

gboolean
honbu_gazetteer_writer_add_middle (HonbuGazetteerWriter *self,
                                   const HonbuPlace *city,
                                   GError **error)
{
  return add_address (self, city, HONBU_RANK_OUTLINED, error);
}

static gboolean
write_parent (HonbuGazetteerWriter *self, const Parent *parent, GError **error)
{
  HonbuPlace *place = parent->place;
  HonbuPlaceRank rank = parent->positions->len > 0 ? HONBU_RANK_DERIVED : HONBU_RANK_UNPLACED;

  place->position = honbu_positions_get_middle (parent->positions);
  if (place->type != HONBU_PLACE_ADDRESS)
    return add_name (self, place, HONBU_SCOPE_OF_POSTED_ROUTES, rank, error);

  g_autofree char *path = honbu_address_get_path (place, place->level);

  return write_address (self, place, path, rank, error);
}

gboolean
honbu_gazetteer_writer_finish (HonbuGazetteerWriter *self, GError **error)
{
  for (guint i = 0; i < self->order->len; i++)
    {
      Parent *parent = self->order->pdata[i];

      if (!parent->written && !write_parent (self, parent, error))
        return FALSE;
      parent->written = TRUE;
    }
  return TRUE;
}
