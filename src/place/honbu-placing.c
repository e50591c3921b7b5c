/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-placing.h"

#include "model/honbu-text.h"

static const HonbuRole place_roles[] = {
  HONBU_ROLE_ROAD_POST, HONBU_ROLE_RIVER_POST, HONBU_ROLE_PLACE, HONBU_ROLE_ADDRESS,
  HONBU_ROLE_AREA,      HONBU_ROLE_PLACE_END,  HONBU_ROLE_ROUTE,
};

typedef struct
{
  HonbuStore *store;
  const HonbuPlaceContext *context;
} Here;

static gboolean
has_role (const HonbuClass *klass, const char *field, HonbuRole role)
{
  return field != NULL && g_strcmp0 (klass->roles[role], field) == 0;
}

static gboolean
has_earlier_role (const HonbuClass *klass, const char *field, gsize index)
{
  for (gsize i = 0; i < index; i++)
    if (has_role (klass, field, place_roles[i]))
      return TRUE;
  return FALSE;
}

static gboolean
is_post (const HonbuPlace *place)
{
  return place->type == HONBU_PLACE_ROAD_POST || place->type == HONBU_PLACE_RIVER_POST;
}

static gboolean
is_stretch (const HonbuPlace *place)
{
  return is_post (place) && place->geometry != NULL;
}

static HonbuPlacement
get_placement (const HonbuPlace *place)
{
  if (place->type == HONBU_PLACE_ADDRESS || place->type == HONBU_PLACE_POSTCODE)
    return HONBU_PLACEMENT_ADDRESS;
  if (place->type == HONBU_PLACE_COORDINATES || place->type == HONBU_PLACE_GRID)
    return HONBU_PLACEMENT_COORDINATES;
  return is_post (place) ? HONBU_PLACEMENT_POST : HONBU_PLACEMENT_NAME;
}

/* The field in which the class's section starts, or NULL. */
static const char *
get_start_field (const HonbuClass *klass)
{
  const char *post = klass->roles[HONBU_ROLE_ROAD_POST];

  return post != NULL ? post : klass->roles[HONBU_ROLE_RIVER_POST];
}

/* In a field for a post, a number needs no unit. */
static char *
dup_post_text (const HonbuRecord *record, const char *field)
{
  const char *text = honbu_record_get (record, field);
  double km = 0;

  return text != NULL && honbu_text_to_number (text, &km) ? g_strconcat (text, "kp", NULL)
                                                          : g_strdup (text);
}

static void
add_phrases (GStrvBuilder *phrases, const char *route, const char *text)
{
  g_autofree char *on_route = route != NULL ? g_strjoin (" ", route, text, NULL) : NULL;

  g_strv_builder_add (phrases, text);
  if (on_route != NULL)
    g_strv_builder_add (phrases, on_route);
}

static GPtrArray *
look_up_here_cb (const char *text, gpointer user_data, GError **error)
{
  const Here *here = user_data;

  return honbu_gazetteer_locate (here->store, text, here->context, error);
}

static gboolean
keep_finer (Here *here,
            const HonbuClass *klass,
            const char *field,
            const char *const *phrases,
            HonbuPlace **finest,
            GError **error)
{
  g_autoptr (GPtrArray) places = honbu_placing_look_up (phrases, look_up_here_cb, here, error);
  const HonbuPlace *picked = honbu_placing_pick (places);

  if (picked != NULL && honbu_placing_field_takes (klass, field, picked)
      && honbu_placing_is_finer (picked, *finest))
    {
      g_clear_pointer (finest, honbu_place_free);
      *finest = g_ptr_array_steal_index (places, 0);
    }
  return places != NULL;
}

/* Text that is too long for its field is left out, and is no error. */
static gboolean
fill (HonbuRecord *record, const char *field, const char *text)
{
  return field != NULL && text != NULL && honbu_record_get (record, field) == NULL
         && honbu_record_set (record, field, text, NULL);
}

static const char *
get_post_field (const HonbuClass *klass, const HonbuPlace *post)
{
  return klass
      ->roles[post->type == HONBU_PLACE_ROAD_POST ? HONBU_ROLE_ROAD_POST : HONBU_ROLE_RIVER_POST];
}

static gboolean
fill_post (HonbuRecord *record, const char *name, const HonbuPlace *post)
{
  const HonbuField *field = honbu_class_find_field (record->klass, name);
  char km[G_ASCII_DTOSTR_BUF_SIZE];

  return field != NULL
         && fill (record, name,
                  field->type == HONBU_FIELD_NUMBER ? honbu_text_from_number (km, post->km)
                                                    : post->name);
}

/* Whether @text, such as "一般国道249号" or "R249", names @route. */
static gboolean
names_route (HonbuStore *store, const char *text, const HonbuPlace *post)
{
  g_autofree char *phrase = NULL;
  char km[G_ASCII_DTOSTR_BUF_SIZE];

  if (g_strcmp0 (text, post->route) == 0)
    return TRUE;

  phrase = g_strdup_printf ("%s %skp", text, g_ascii_formatd (km, sizeof km, "%.1f", post->km));

  g_autoptr (GPtrArray) places = honbu_gazetteer_locate (store, phrase, NULL, NULL);

  for (guint i = 0; places != NULL && i < places->len; i++)
    if (g_strcmp0 (((const HonbuPlace *) places->pdata[i])->route, post->route) == 0)
      return TRUE;
  return FALSE;
}

/* The nearest post for which the class has a field, on @route if that is not NULL. */
static const HonbuPlace *
find_post (HonbuStore *store, const HonbuClass *klass, const GPtrArray *around, const char *route)
{
  const HonbuPlace *nearest = NULL;

  for (guint i = 0; i < around->len; i++)
    {
      const HonbuPlace *place = g_ptr_array_index (around, i);

      if (is_post (place) && get_post_field (klass, place) != NULL
          && (nearest == NULL || place->distance_m < nearest->distance_m)
          && (route == NULL || names_route (store, route, place)))
        nearest = place;
    }
  return nearest;
}

static const char *
find_address (const GPtrArray *around)
{
  for (guint i = 0; i < around->len; i++)
    if (((const HonbuPlace *) around->pdata[i])->type == HONBU_PLACE_ADDRESS)
      return ((const HonbuPlace *) around->pdata[i])->name;
  return NULL;
}

/* Where no post is near, a section that lists show as the record's place is given by addresses. */
static gboolean
fill_section (HonbuStore *store, HonbuRecord *record, GError **error)
{
  const HonbuClass *klass = record->klass;
  const HonbuGeometry *geometry = record->geometry;
  gboolean is_line = geometry->shape == HONBU_SHAPE_LINE;
  g_autoptr (GPtrArray) at_start = honbu_gazetteer_reverse (
      store, is_line ? geometry->positions[0] : honbu_geometry_get_anchor (geometry), error);

  if (at_start == NULL)
    return FALSE;

  const HonbuPlace *start = find_post (store, klass, at_start,
                                       honbu_record_get_role (record, HONBU_ROLE_ROUTE));
  gboolean takes_addresses = has_role (klass, get_start_field (klass), HONBU_ROLE_PLACE);
  gboolean filled = start != NULL
                        ? fill_post (record, get_post_field (klass, start), start)
                        : takes_addresses
                              && fill (record, get_start_field (klass), find_address (at_start));

  if (filled && start != NULL)
    fill (record, klass->roles[HONBU_ROLE_ROUTE], start->route);
  if (!filled || !is_line)
    return TRUE;

  g_autoptr (GPtrArray) at_end = honbu_gazetteer_reverse (
      store, geometry->positions[geometry->n_positions - 1], error);
  const HonbuPlace *end = at_end != NULL && start != NULL
                              ? find_post (store, klass, at_end, start->route)
                              : NULL;

  if (end != NULL)
    fill_post (record, klass->roles[HONBU_ROLE_PLACE_END], end);
  else if (at_end != NULL && takes_addresses)
    fill (record, klass->roles[HONBU_ROLE_PLACE_END], find_address (at_end));
  return at_end != NULL;
}

gboolean
honbu_placing_reads_field (const HonbuClass *klass, const char *field)
{
  const HonbuField *declared = field != NULL ? honbu_class_find_field (klass, field) : NULL;

  if (!klass->mapped || declared == NULL || declared->type != HONBU_FIELD_TEXT)
    return FALSE;

  for (gsize i = 0; i < G_N_ELEMENTS (place_roles); i++)
    if (has_role (klass, field, place_roles[i]))
      return TRUE;
  return FALSE;
}

gboolean
honbu_placing_is_looked_up (HonbuPlacement placement)
{
  return placement >= HONBU_PLACEMENT_ADDRESS;
}

/* A damage report in a town is a point, even where the town's outline is known. */
void
honbu_placing_apply (HonbuRecord *record, const HonbuPlace *place)
{
  gboolean whole = is_stretch (place)
                   || (place->geometry != NULL && place->geometry->shape == record->klass->shape);
  g_autoptr (HonbuGeometry) geometry = whole ? honbu_geometry_ref (place->geometry)
                                             : honbu_geometry_new_point (place->position, NULL);

  honbu_record_place (record, geometry, get_placement (place), place->precision_m);
}

/* A whole road or prefecture is no position, and nor is a municipality that only stands in for a
 * town which is not known. */
const HonbuPlace *
honbu_placing_pick (const GPtrArray *candidates)
{
  const HonbuPlace *first = candidates != NULL && candidates->len > 0 ? candidates->pdata[0] : NULL;

  if (first == NULL || !first->sure || first->type == HONBU_PLACE_ROUTE
      || first->type == HONBU_PLACE_RIVER || first->level == HONBU_LEVEL_PREFECTURE)
    return NULL;
  return first->level > HONBU_LEVEL_CITY || first->rest == NULL ? first : NULL;
}

GStrv
honbu_placing_get_phrases (const HonbuRecord *record, const char *field)
{
  const HonbuClass *klass = record->klass;
  g_autoptr (GStrvBuilder) phrases = g_strv_builder_new ();
  const char *route = honbu_record_get_role (record, HONBU_ROLE_ROUTE);
  g_autofree char *start = dup_post_text (record, get_start_field (klass));
  g_autofree char *end = dup_post_text (record, klass->roles[HONBU_ROLE_PLACE_END]);
  gboolean in_section = has_role (klass, field, HONBU_ROLE_ROAD_POST)
                        || has_role (klass, field, HONBU_ROLE_RIVER_POST)
                        || has_role (klass, field, HONBU_ROLE_PLACE_END)
                        || has_role (klass, field, HONBU_ROLE_ROUTE);

  if (in_section && start != NULL)
    {
      g_autofree char *both = end != NULL ? g_strjoin ("～", start, end, NULL) : NULL;

      if (both != NULL)
        add_phrases (phrases, route, both);
      add_phrases (phrases, route, start);
    }
  else if (honbu_record_get (record, field) != NULL)
    g_strv_builder_add (phrases, honbu_record_get (record, field));
  return g_strv_builder_end (phrases);
}

GPtrArray *
honbu_placing_look_up (const char *const *phrases,
                       HonbuLookUpFunc look_up,
                       gpointer user_data,
                       GError **error)
{
  g_autoptr (GPtrArray) best = honbu_place_array_new ();

  for (; *phrases != NULL; phrases++)
    {
      g_autoptr (GPtrArray) places = look_up (*phrases, user_data, error);

      if (places == NULL || honbu_placing_pick (places) != NULL)
        return g_steal_pointer (&places);
      if (best->len == 0)
        g_ptr_array_extend_and_steal (best, g_steal_pointer (&places));
    }
  return g_steal_pointer (&best);
}

gboolean
honbu_placing_field_takes (const HonbuClass *klass, const char *field, const HonbuPlace *place)
{
  return !has_role (klass, field, HONBU_ROLE_ROUTE) || is_post (place);
}

gboolean
honbu_placing_is_finer (const HonbuPlace *place, const HonbuPlace *other)
{
  if (other == NULL || is_stretch (place) != is_stretch (other))
    return other == NULL || is_stretch (place);
  return place->level != other->level ? place->level > other->level
                                      : place->precision_m < other->precision_m;
}

gboolean
honbu_placing_place (HonbuStore *store,
                     HonbuRecord *record,
                     const char *address_or_null,
                     const char *within_or_null,
                     GError **error)
{
  const HonbuClass *klass = record->klass;
  Here here = { store,
                &(HonbuPlaceContext){ .within = within_or_null, .training = record->training } };
  g_autoptr (HonbuPlace) finest = NULL;

  if (record->geometry != NULL || !klass->mapped)
    return TRUE;
  if (!keep_finer (&here, klass, NULL, (const char *const[]){ address_or_null, NULL }, &finest,
                   error))
    return FALSE;

  for (gsize i = 0; i < G_N_ELEMENTS (place_roles); i++)
    {
      const char *field = klass->roles[place_roles[i]];

      if (!honbu_placing_reads_field (klass, field) || has_earlier_role (klass, field, i))
        continue;

      g_auto (GStrv) phrases = honbu_placing_get_phrases (record, field);

      if (!keep_finer (&here, klass, field, (const char *const *) phrases, &finest, error))
        return FALSE;
    }

  if (finest != NULL)
    honbu_placing_apply (record, finest);
  return TRUE;
}

/* The middle of a town says nothing of which post is near. */
gboolean
honbu_placing_fill_in (HonbuStore *store,
                       HonbuRecord *record,
                       const HonbuPlace *found,
                       GError **error)
{
  const HonbuClass *klass = record->klass;

  if (record->geometry == NULL || !klass->mapped || record->placement == HONBU_PLACEMENT_ADDRESS)
    return TRUE;

  if (found != NULL && is_post (found))
    {
      fill_post (record, get_post_field (klass, found), found);
      if (get_post_field (klass, found) != NULL)
        fill (record, klass->roles[HONBU_ROLE_ROUTE], found->route);
    }
  else if (get_start_field (klass) != NULL && !fill_section (store, record, error))
    return FALSE;

  g_autoptr (GPtrArray) around = honbu_gazetteer_reverse (
      store, honbu_geometry_get_anchor (record->geometry), error);

  if (around != NULL)
    fill (record, klass->roles[HONBU_ROLE_ADDRESS], find_address (around));
  return around != NULL;
}
