/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-placing.h"

#include "model/honbu-text.h"

static const HonbuRole place_roles[] = {
  HONBU_ROLE_ROAD_POST, HONBU_ROLE_RIVER_POST, HONBU_ROLE_PLACE, HONBU_ROLE_ADDRESS,
  HONBU_ROLE_AREA,      HONBU_ROLE_PLACE_END,  HONBU_ROLE_ROUTE,
};

static gboolean
has_role (const HonbuClass *klass, const char *field, HonbuRole role)
{
  return field != NULL && g_strcmp0 (klass->roles[role], field) == 0;
}

/* The field in which the class's section starts, or NULL. */
static const char *
get_start_field (const HonbuClass *klass)
{
  const char *post = klass->roles[HONBU_ROLE_ROAD_POST];

  return post != NULL ? post : klass->roles[HONBU_ROLE_RIVER_POST];
}

static const char *
get_post_field (const HonbuClass *klass, const HonbuPlace *post)
{
  return klass
      ->roles[post->type == HONBU_PLACE_ROAD_POST ? HONBU_ROLE_ROAD_POST : HONBU_ROLE_RIVER_POST];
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

/* Whether @text gives a distance but not what it is along. */
static gboolean
lacks_route (const char *text)
{
  g_autofree char *folded = honbu_text_fold (text);

  return g_regex_match_simple ("^([左右]岸|kp|約)? *[0-9][0-9.]*(?![0-9.]* *号)", folded, 0, 0);
}

/* A title such as "国道249号 土砂崩れ" may say more than the road. Once a road is named, the same
 * distance along another is not what was meant. */
static void
add_phrases (GStrvBuilder *phrases, const char *route, const char *text)
{
  g_autofree char *folded = route != NULL ? honbu_text_fold (route) : NULL;

  if (folded == NULL || !lacks_route (text))
    {
      g_strv_builder_add (phrases, text);
      return;
    }

  g_autofree char *whole = g_strjoin (" ", route, text, NULL);
  g_autofree char *brief = g_strdup_printf ("%.*s %s", (int) strcspn (folded, " ("), folded, text);

  g_strv_builder_add (phrases, whole);
  if (strpbrk (folded, " (") != NULL)
    g_strv_builder_add (phrases, brief);
}

/* Text that is too long for its field is left out, and is no error. */
static gboolean
fill (HonbuRecord *record, const char *field, const char *text)
{
  return field != NULL && text != NULL && honbu_record_get (record, field) == NULL
         && honbu_record_set (record, field, text, NULL);
}

static gboolean
fill_post (HonbuRecord *record, const char *name, const HonbuPlace *post)
{
  const HonbuField *field = name != NULL ? honbu_class_find_field (record->klass, name) : NULL;
  char km[G_ASCII_DTOSTR_BUF_SIZE];

  return field != NULL
         && fill (record, name,
                  field->type == HONBU_FIELD_NUMBER ? honbu_text_from_number (km, post->km)
                                                    : post->name);
}

static HonbuPlace *
new_end (const HonbuPlace *stretch, double km)
{
  HonbuPlace *post = honbu_place_copy (stretch);

  g_clear_pointer (&post->name, g_free);
  g_clear_pointer (&post->geometry, honbu_geometry_unref);
  post->km = km;
  honbu_place_complete (post);
  return post;
}

static void
fill_from_post (HonbuRecord *record, const HonbuPlace *post)
{
  const char *start_field = get_post_field (record->klass, post);
  const char *end_field = record->klass->roles[HONBU_ROLE_PLACE_END];
  gboolean has_two_ends = honbu_place_is_stretch (post) && post->route != NULL && end_field != NULL;
  g_autoptr (HonbuPlace) start = has_two_ends ? new_end (post, post->km) : NULL;
  g_autoptr (HonbuPlace) end = has_two_ends ? new_end (post, post->end_km) : NULL;

  if (start_field == NULL)
    return;

  fill (record, record->klass->roles[HONBU_ROLE_ROUTE], post->route);
  if (fill_post (record, start_field, has_two_ends ? start : post) && has_two_ends)
    fill_post (record, end_field, end);
}

/* Whether @text, such as "一般国道249号" or "R249", names the road or river of @post. */
static gboolean
names_route (const HonbuLocator *locator, const char *text, const HonbuPlace *post)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  char km[G_ASCII_DTOSTR_BUF_SIZE];

  if (g_strcmp0 (text, post->route) == 0)
    return TRUE;

  add_phrases (builder, text, g_ascii_formatd (km, sizeof km - 2, "%.1f", post->km));

  g_auto (GStrv) phrases = g_strv_builder_end (builder);

  for (GStrv phrase = phrases; *phrase != NULL; phrase++)
    {
      g_autofree char *with_unit = g_strconcat (*phrase, "kp", NULL);
      g_autoptr (GPtrArray) places = locator->locate (locator->source, with_unit, NULL, NULL);

      for (guint i = 0; places != NULL && i < places->len; i++)
        if (g_strcmp0 (((const HonbuPlace *) places->pdata[i])->route, post->route) == 0)
          return TRUE;
    }
  return FALSE;
}

/* The nearest post for which the class has a field, on @route if that is not NULL. */
static const HonbuPlace *
find_post (const HonbuLocator *locator,
           const HonbuClass *klass,
           const GPtrArray *around,
           const char *route)
{
  const HonbuPlace *nearest = NULL;

  for (guint i = 0; i < around->len; i++)
    {
      const HonbuPlace *place = g_ptr_array_index (around, i);

      if (honbu_place_is_post (place) && get_post_field (klass, place) != NULL
          && (nearest == NULL || place->distance_m < nearest->distance_m)
          && (route == NULL || names_route (locator, route, place)))
        nearest = place;
    }
  return nearest;
}

static const char *
find_address (const GPtrArray *around)
{
  const HonbuPlace *address = honbu_locator_find_type (around, HONBU_PLACE_ADDRESS);

  return address != NULL ? address->name : NULL;
}

/* Where no post is near, a section that lists show as the record's place is given by addresses. */
static gboolean
fill_section (const HonbuLocator *locator,
              HonbuRecord *record,
              const GPtrArray *around,
              GError **error)
{
  const HonbuClass *klass = record->klass;
  const HonbuGeometry *geometry = record->geometry;
  gboolean is_line = geometry->shape == HONBU_SHAPE_LINE;
  g_autoptr (GPtrArray) at_start = is_line ? locator->reverse (locator->source,
                                                               geometry->positions[0], error)
                                           : g_ptr_array_ref ((GPtrArray *) around);

  if (at_start == NULL)
    return FALSE;

  const HonbuPlace *start = find_post (locator, klass, at_start,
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

  g_autoptr (GPtrArray) at_end = locator->reverse (
      locator->source, geometry->positions[geometry->n_positions - 1], error);
  const HonbuPlace *end = at_end != NULL && start != NULL
                              ? find_post (locator, klass, at_end, start->route)
                              : NULL;

  if (end != NULL)
    fill_post (record, klass->roles[HONBU_ROLE_PLACE_END], end);
  else if (at_end != NULL && takes_addresses)
    fill (record, klass->roles[HONBU_ROLE_PLACE_END], find_address (at_end));
  return at_end != NULL;
}

static gboolean
keep_finer (const HonbuLocator *locator,
            const HonbuPlaceContext *context,
            const HonbuClass *klass,
            const char *field,
            const char *const *phrases,
            HonbuPlace **finest,
            GError **error)
{
  g_autoptr (GPtrArray) places = honbu_locator_look_up (locator, phrases, context, error);
  const HonbuPlace *picked = honbu_locator_pick (places);

  if (picked != NULL && honbu_placing_field_takes (klass, field, picked)
      && honbu_placing_is_finer (picked, *finest))
    {
      g_clear_pointer (finest, honbu_place_free);
      *finest = g_ptr_array_steal_index (places, 0);
    }
  return places != NULL;
}

GPtrArray *
honbu_placing_list_fields (const HonbuClass *klass)
{
  GPtrArray *fields = g_ptr_array_new ();

  for (gsize i = 0; klass->mapped && i < G_N_ELEMENTS (place_roles); i++)
    {
      const char *field = klass->roles[place_roles[i]];

      if (field != NULL && !g_ptr_array_find_with_equal_func (fields, field, g_str_equal, NULL))
        g_ptr_array_add (fields, (gpointer) field);
    }
  return fields;
}

gboolean
honbu_placing_is_personal (const HonbuClass *klass)
{
  g_autoptr (GPtrArray) fields = honbu_placing_list_fields (klass);

  for (guint i = 0; i < fields->len; i++)
    if (honbu_class_find_field (klass, fields->pdata[i])->personal)
      return TRUE;
  return klass->personal;
}

gboolean
honbu_placing_reads_field (const HonbuClass *klass, const char *field)
{
  g_autoptr (GPtrArray) fields = honbu_placing_list_fields (klass);

  return g_ptr_array_find_with_equal_func (fields, field, g_str_equal, NULL)
         && honbu_class_find_field (klass, field)->type == HONBU_FIELD_TEXT;
}

gboolean
honbu_placing_field_takes (const HonbuClass *klass, const char *field, const HonbuPlace *place)
{
  return !has_role (klass, field, HONBU_ROLE_ROUTE) || honbu_place_is_post (place);
}

GStrv
honbu_placing_get_phrases (const HonbuRecord *record, const char *field)
{
  const HonbuClass *klass = record->klass;
  g_autoptr (GStrvBuilder) phrases = g_strv_builder_new ();
  const char *route = honbu_record_get_role (record, HONBU_ROLE_ROUTE);
  g_autofree char *start = dup_post_text (record, get_start_field (klass));
  g_autofree char *end = dup_post_text (record, klass->roles[HONBU_ROLE_PLACE_END]);
  gboolean is_end = has_role (klass, field, HONBU_ROLE_PLACE_END);
  gboolean in_section = is_end || has_role (klass, field, HONBU_ROLE_ROAD_POST)
                        || has_role (klass, field, HONBU_ROLE_RIVER_POST);

  if (honbu_record_get (record, field) == NULL)
    return g_strv_builder_end (phrases);

  if (in_section && start != NULL && end != NULL)
    {
      g_autofree char *both = g_strjoin ("～", start, end, NULL);

      add_phrases (phrases, route, both);
    }

  if (in_section)
    add_phrases (phrases, route, is_end || start == NULL ? end : start);
  else
    g_strv_builder_add (phrases, honbu_record_get (record, field));
  return g_strv_builder_end (phrases);
}

gboolean
honbu_placing_has_two_ends (const HonbuRecord *record)
{
  g_autofree char *start = dup_post_text (record, get_start_field (record->klass));
  g_autofree char *end = dup_post_text (record, record->klass->roles[HONBU_ROLE_PLACE_END]);

  return start != NULL && end != NULL && !g_str_equal (start, end);
}

gboolean
honbu_placing_is_finer (const HonbuPlace *place, const HonbuPlace *other)
{
  if (other == NULL || honbu_place_is_stretch (place) != honbu_place_is_stretch (other))
    return other == NULL || honbu_place_is_stretch (place);
  return place->level != other->level ? place->level > other->level
                                      : place->precision_m < other->precision_m;
}

HonbuPlacement
honbu_placing_get_placement (const HonbuPlace *place)
{
  if (place->type == HONBU_PLACE_ADDRESS || place->type == HONBU_PLACE_POSTCODE)
    return HONBU_PLACEMENT_ADDRESS;
  if (place->type == HONBU_PLACE_COORDINATES || place->type == HONBU_PLACE_GRID)
    return HONBU_PLACEMENT_COORDINATES;
  return honbu_place_is_post (place) ? HONBU_PLACEMENT_POST : HONBU_PLACEMENT_NAME;
}

/* A damage report in a town is a point, even where the town's outline is known. */
HonbuGeometry *
honbu_placing_get_geometry (const HonbuClass *klass, const HonbuPlace *place)
{
  return honbu_place_is_stretch (place)
                 || (place->geometry != NULL && place->geometry->shape == klass->shape)
             ? honbu_geometry_ref (place->geometry)
             : honbu_geometry_new_point (place->position, NULL);
}

void
honbu_placing_apply (HonbuRecord *record, const HonbuPlace *place)
{
  g_autoptr (HonbuGeometry) geometry = honbu_placing_get_geometry (record->klass, place);
  gboolean is_outline = geometry == place->geometry && place->type == HONBU_PLACE_ADDRESS;

  honbu_record_place (record, geometry, honbu_placing_get_placement (place),
                      is_outline ? 0 : place->precision_m);
}

gboolean
honbu_placing_place (HonbuStore *store,
                     HonbuRecord *record,
                     const char *address_or_null,
                     const char *within_or_null,
                     HonbuNameIndex *names_or_null,
                     GError **error)
{
  const HonbuClass *klass = record->klass;
  const HonbuLocator locator = honbu_locator_for_store (store);
  const HonbuPlaceContext context = { .within = within_or_null,
                                      .training = record->training,
                                      .names = names_or_null };
  g_autoptr (GPtrArray) fields = honbu_placing_list_fields (klass);
  g_autoptr (HonbuPlace) finest = NULL;

  if (record->geometry != NULL || !klass->mapped)
    return TRUE;
  if (!keep_finer (&locator, &context, klass, NULL, (const char *const[]){ address_or_null, NULL },
                   &finest, error))
    return FALSE;

  for (guint i = 0; i < fields->len; i++)
    {
      const char *field = g_ptr_array_index (fields, i);
      g_auto (GStrv) phrases = honbu_placing_get_phrases (record, field);

      if (honbu_placing_reads_field (klass, field)
          && !keep_finer (&locator, &context, klass, field, (const char *const *) phrases, &finest,
                          error))
        return FALSE;
    }

  if (finest != NULL)
    honbu_placing_apply (record, finest);
  return TRUE;
}

/* The middle of a town says nothing of which post is near. */
gboolean
honbu_placing_fill_in (const HonbuLocator *locator,
                       HonbuRecord *record,
                       const HonbuPlace *found,
                       GError **error)
{
  const HonbuClass *klass = record->klass;
  const char *address_field = klass->roles[HONBU_ROLE_ADDRESS];

  if (record->geometry == NULL || !klass->mapped)
    return TRUE;

  if (found != NULL && found->type == HONBU_PLACE_ADDRESS)
    {
      const char *other_field = klass->roles[HONBU_ROLE_AREA] != NULL
                                    ? klass->roles[HONBU_ROLE_AREA]
                                    : klass->roles[HONBU_ROLE_PLACE];
      g_autofree char *text = g_strconcat (found->name, found->rest, NULL);

      fill (record, address_field != NULL ? address_field : other_field, text);
    }
  if (record->placement == HONBU_PLACEMENT_ADDRESS)
    return TRUE;

  g_autoptr (GPtrArray) around = locator->reverse (
      locator->source, honbu_geometry_get_anchor (record->geometry), error);

  if (around == NULL)
    return FALSE;

  if (found != NULL && honbu_place_is_post (found))
    fill_from_post (record, found);
  else if (get_start_field (klass) != NULL && !fill_section (locator, record, around, error))
    return FALSE;

  fill (record, address_field, find_address (around));
  return TRUE;
}
