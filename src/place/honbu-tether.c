/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-tether.h"

#include <glib/gi18n.h>

#include "model/honbu-describe.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"

#define QUOTED_CHARS 30

/* Records hold the values by field, and positions with how they were come by. */
struct HonbuTether
{
  HonbuRecord *original;
  HonbuRecord *last;     /* as the last update left it */
  HonbuRecord *filled;   /* what was filled in, and has not been touched since */
  HonbuRecord *declined; /* what was filled in, and then emptied */
  HonbuRecord *unworded; /* where it was before words moved it */

  GHashTable *chosen; /* from a field's fullest phrase to the HonbuPlace that it means */
  GPtrArray *found;   /* every place that has given it a position, since a move can be undone */
  HonbuPlace *worded; /* the last that words gave, unasked */
  gboolean has_new_choice;
  gboolean has_moved;

  HonbuPlace *offer;
  char *doubtful; /* words that settled nothing */
  gboolean has_candidates;
};

static gboolean
differ (const HonbuRecord *a, const HonbuRecord *b, const char *field)
{
  return g_strcmp0 (honbu_record_get (a, field), honbu_record_get (b, field)) != 0;
}

static void
set_place (HonbuPlace **slot, const HonbuPlace *place_or_null)
{
  g_autoptr (HonbuPlace) previous = *slot;

  *slot = place_or_null != NULL ? honbu_place_copy (place_or_null) : NULL;
}

static void
copy_position (HonbuRecord *to, const HonbuRecord *from)
{
  honbu_record_place (to, from->geometry, from->placement, from->precision_m);
}

static gboolean
is_at (const HonbuRecord *record, const HonbuPlace *place)
{
  g_autoptr (HonbuGeometry) geometry = place != NULL
                                           ? honbu_placing_get_geometry (record->klass, place)
                                           : NULL;

  return geometry != NULL && honbu_geometry_equal (geometry, record->geometry);
}

static const HonbuPlace *
find_source (const HonbuTether *self, const HonbuRecord *record)
{
  for (guint i = self->found->len; i > 0; i--)
    if (is_at (record, self->found->pdata[i - 1]))
      return self->found->pdata[i - 1];
  return NULL;
}

static gboolean
is_reworded (const HonbuTether *self, const HonbuRecord *now)
{
  g_autoptr (GPtrArray) fields = honbu_placing_list_fields (now->klass);

  for (guint i = 0; i < fields->len; i++)
    if (differ (now, self->last, fields->pdata[i]))
      return TRUE;
  return self->has_new_choice;
}

/* A field that someone has changed is theirs from then on. */
static void
give_up_touched (HonbuTether *self, const HonbuRecord *now, const GPtrArray *fields)
{
  for (guint i = 0; i < fields->len; i++)
    {
      const char *field = g_ptr_array_index (fields, i);

      if (honbu_record_get (self->filled, field) == NULL || !differ (now, self->filled, field))
        continue;
      if (honbu_record_get (now, field) == NULL)
        honbu_record_put (self->declined, field, honbu_record_get (self->filled, field));
      honbu_record_put (self->filled, field, NULL);
    }
}

/* Only what has been typed in this edit counts: an old post must not outweigh a new address. */
static GStrv
get_new_phrases (const HonbuTether *self, const HonbuRecord *now, const char *field)
{
  g_auto (GStrv) phrases = honbu_placing_get_phrases (now, field);
  g_auto (GStrv) before = honbu_placing_get_phrases (self->original, field);

  if (phrases[0] == NULL || !honbu_placing_reads_field (now->klass, field)
      || honbu_record_get (self->filled, field) != NULL
      || (g_strcmp0 (phrases[0], before[0]) == 0
          && !g_hash_table_contains (self->chosen, phrases[0])))
    return NULL;
  return g_steal_pointer (&phrases);
}

static gboolean
read_field (HonbuTether *self,
            const HonbuLocator *locator,
            const HonbuPlaceContext *context,
            const HonbuRecord *now,
            const char *field,
            HonbuPlace **finest,
            GError **error)
{
  g_auto (GStrv) phrases = get_new_phrases (self, now, field);

  if (phrases == NULL)
    return TRUE;

  const HonbuPlace *chosen = g_hash_table_lookup (self->chosen, phrases[0]);
  g_autoptr (GPtrArray) places = chosen == NULL ? honbu_locator_look_up (
                                     locator, (const char *const *) phrases, context, error)
                                                : honbu_place_array_new ();
  const HonbuPlace *place = chosen != NULL ? chosen : honbu_locator_pick (places);

  if (places == NULL)
    return FALSE;

  if (place != NULL && honbu_placing_field_takes (now->klass, field, place)
      && honbu_placing_is_finer (place, *finest))
    set_place (finest, place);

  if (place == NULL && self->doubtful == NULL
      && g_strcmp0 (field, now->klass->roles[HONBU_ROLE_ROUTE]) != 0)
    {
      self->doubtful = honbu_text_shorten (honbu_record_get (now, field), QUOTED_CHARS);
      self->has_candidates = places->len > 0 && !((const HonbuPlace *) places->pdata[0])->sure;
    }
  return TRUE;
}

/* A position from an earlier look-up yields to a correction, but not to something coarser. */
static gboolean
may_move (const HonbuTether *self, const HonbuRecord *now, const HonbuPlace *place)
{
  if (now->geometry == NULL || is_at (now, self->worded))
    return TRUE;
  if (now->placement < HONBU_PLACEMENT_ADDRESS
      || (now->geometry->shape != HONBU_SHAPE_POINT && place->geometry == NULL))
    return FALSE;
  return now->placement == honbu_placing_get_placement (place)
         || place->precision_m <= now->precision_m;
}

static gboolean
agrees (const HonbuRecord *now, const HonbuPlace *place)
{
  HonbuBounds around = honbu_place_get_surroundings (place, 2);

  return is_at (now, place)
         || (!honbu_place_is_stretch (place)
             && honbu_geometry_meets_bounds (now->geometry, &around));
}

static gboolean
follow_words (HonbuTether *self,
              const HonbuLocator *locator,
              const HonbuPlaceContext *context,
              HonbuRecord *now,
              const GPtrArray *fields,
              GError **error)
{
  g_autoptr (HonbuPlace) place = NULL;

  set_place (&self->offer, NULL);
  g_clear_pointer (&self->doubtful, g_free);
  for (guint i = 0; i < fields->len; i++)
    if (!read_field (self, locator, context, now, fields->pdata[i], &place, error))
      return FALSE;

  if (place != NULL)
    g_clear_pointer (&self->doubtful, g_free);
  if (!is_at (now, self->worded))
    copy_position (self->unworded, now);

  if (place == NULL)
    copy_position (now, self->unworded);
  else if (may_move (self, now, place))
    {
      honbu_tether_take (self, now, place);
      set_place (&self->worded, place);
    }
  else if (!agrees (now, place))
    set_place (&self->offer, place);
  return TRUE;
}

/* A record does not say what was filled in. A field that holds just what its old position
 * gives is taken to have been, unless that field is what gave the position. */
static gboolean
recognise_filled (HonbuTether *self,
                  const HonbuLocator *locator,
                  const HonbuRecord *now,
                  const GPtrArray *fields,
                  GError **error)
{
  const HonbuRecord *original = self->original;
  const char *const *roles = original->klass->roles;
  g_autoptr (HonbuRecord) refilled = honbu_record_copy (original);

  for (guint i = 0; i < fields->len; i++)
    if (g_strcmp0 (fields->pdata[i], roles[HONBU_ROLE_ROUTE]) != 0)
      honbu_record_put (refilled, fields->pdata[i], NULL);
  if (!honbu_placing_fill_in (locator, refilled, NULL, error))
    return FALSE;

  for (guint i = 0; i < fields->len; i++)
    {
      const char *field = g_ptr_array_index (fields, i);
      gboolean follows = original->placement == HONBU_PLACEMENT_POST
                             ? g_strcmp0 (field, roles[HONBU_ROLE_ADDRESS]) == 0
                             : g_strcmp0 (field, roles[HONBU_ROLE_ROUTE]) != 0;

      if (follows && !differ (refilled, original, field) && !differ (now, original, field))
        honbu_record_put (self->filled, field, honbu_record_get (original, field));
    }
  return TRUE;
}

static gboolean
follow_position (HonbuTether *self,
                 const HonbuLocator *locator,
                 HonbuRecord *now,
                 const GPtrArray *fields,
                 GError **error)
{
  if (!self->has_moved && self->original->geometry != NULL
      && !recognise_filled (self, locator, now, fields, error))
    return FALSE;

  self->has_moved = TRUE;
  for (guint i = 0; i < fields->len; i++)
    if (honbu_record_get (self->filled, fields->pdata[i]) != NULL)
      honbu_record_put (now, fields->pdata[i], NULL);

  g_autoptr (HonbuRecord) full = honbu_record_copy (now);

  if (!honbu_placing_fill_in (locator, full, find_source (self, now), error))
    return FALSE;

  for (guint i = 0; i < fields->len; i++)
    {
      const char *field = g_ptr_array_index (fields, i);
      gboolean fills = differ (full, now, field)
                       && honbu_record_get (self->declined, field) == NULL;

      honbu_record_put (self->filled, field, fills ? honbu_record_get (full, field) : NULL);
      if (fills)
        honbu_record_put (now, field, honbu_record_get (full, field));
    }
  return TRUE;
}

static void
copy_choice_cb (gpointer phrase, gpointer place, gpointer chosen)
{
  g_hash_table_insert (chosen, g_strdup (phrase), honbu_place_copy (place));
}

HonbuTether *
honbu_tether_new (const HonbuRecord *original)
{
  HonbuTether *self = g_new0 (HonbuTether, 1);

  self->original = honbu_record_copy (original);
  self->last = honbu_record_copy (original);
  self->filled = honbu_record_new (original->klass, FALSE);
  self->declined = honbu_record_new (original->klass, FALSE);
  self->unworded = honbu_record_new (original->klass, FALSE);
  self->chosen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                        (GDestroyNotify) honbu_place_free);
  self->found = honbu_place_array_new ();

  /* A new record's position has filled nothing in yet. */
  if (original->change == NULL)
    honbu_record_place (self->last, NULL, HONBU_PLACEMENT_MAP, 0);
  return self;
}

HonbuTether *
honbu_tether_copy (const HonbuTether *self)
{
  HonbuTether *copy = g_new0 (HonbuTether, 1);

  copy->original = honbu_record_copy (self->original);
  copy->last = honbu_record_copy (self->last);
  copy->filled = honbu_record_copy (self->filled);
  copy->declined = honbu_record_copy (self->declined);
  copy->unworded = honbu_record_copy (self->unworded);
  copy->chosen = g_hash_table_new_similar (self->chosen);
  g_hash_table_foreach (self->chosen, copy_choice_cb, copy->chosen);
  copy->found = honbu_place_array_new ();
  for (guint i = 0; i < self->found->len; i++)
    g_ptr_array_add (copy->found, honbu_place_copy (self->found->pdata[i]));
  set_place (&copy->worded, self->worded);
  set_place (&copy->offer, self->offer);
  copy->has_new_choice = self->has_new_choice;
  copy->has_moved = self->has_moved;
  copy->doubtful = g_strdup (self->doubtful);
  copy->has_candidates = self->has_candidates;
  return copy;
}

void
honbu_tether_free (HonbuTether *self)
{
  honbu_record_free (self->original);
  honbu_record_free (self->last);
  honbu_record_free (self->filled);
  honbu_record_free (self->declined);
  honbu_record_free (self->unworded);
  g_hash_table_unref (self->chosen);
  g_ptr_array_unref (self->found);
  set_place (&self->worded, NULL);
  set_place (&self->offer, NULL);
  g_free (self->doubtful);
  g_free (self);
}

/* A stretch may have been read from three fields, so its name would not fit any one of them. */
void
honbu_tether_choose (HonbuTether *self,
                     HonbuRecord *now,
                     const char *field,
                     const HonbuPlace *place)
{
  g_autofree char *text = g_strconcat (place->name, place->rest, NULL);
  g_auto (GStrv) typed = honbu_placing_get_phrases (now, field);

  if (!honbu_place_is_stretch (place)
      && (typed[0] == NULL || typed[1] == NULL || place->rest == NULL))
    honbu_record_set (now, field, text, NULL);

  g_auto (GStrv) phrases = honbu_placing_get_phrases (now, field);

  if (phrases[0] != NULL)
    copy_choice_cb (phrases[0], (gpointer) place, self->chosen);
  honbu_record_put (self->filled, field, NULL);
  self->has_new_choice = TRUE;
}

void
honbu_tether_take (HonbuTether *self, HonbuRecord *now, const HonbuPlace *place)
{
  g_ptr_array_add (self->found, honbu_place_copy (place));
  honbu_placing_apply (now, place);
  set_place (&self->worded, NULL);
  set_place (&self->offer, NULL);
}

gboolean
honbu_tether_mark (const HonbuTether *self, HonbuRecord *now)
{
  const HonbuPlace *source = find_source (self, now);
  gboolean is_original = self->original->placement >= HONBU_PLACEMENT_ADDRESS
                         && honbu_geometry_equal (now->geometry, self->original->geometry);

  if (source != NULL)
    honbu_placing_apply (now, source);
  else if (is_original)
    copy_position (now, self->original);
  return source != NULL || is_original;
}

const char *
honbu_tether_get_filled (const HonbuTether *self, const char *field)
{
  return honbu_record_get (self->filled, field);
}

gboolean
honbu_tether_is_due (const HonbuTether *self, const HonbuRecord *now)
{
  return is_reworded (self, now) || !honbu_geometry_equal (now->geometry, self->last->geometry);
}

gboolean
honbu_tether_update (HonbuTether *self,
                     const HonbuLocator *locator,
                     const HonbuPosition *near_or_null,
                     HonbuRecord *now,
                     GError **error)
{
  const HonbuPlaceContext context = { .near = near_or_null,
                                      .training = now->training,
                                      .outlines = now->klass->shape == HONBU_SHAPE_AREA };
  g_autoptr (GPtrArray) fields = honbu_placing_list_fields (now->klass);
  gboolean reworded = is_reworded (self, now);

  honbu_tether_mark (self, now);
  give_up_touched (self, now, fields);
  if (!honbu_geometry_equal (now->geometry, self->last->geometry))
    {
      set_place (&self->offer, NULL);
      g_clear_pointer (&self->doubtful, g_free);
    }

  if (reworded && !follow_words (self, locator, &context, now, fields, error))
    return FALSE;
  if (!honbu_geometry_equal (now->geometry, self->last->geometry)
      && !follow_position (self, locator, now, fields, error))
    return FALSE;

  honbu_record_free (self->last);
  self->last = honbu_record_copy (now);
  self->has_new_choice = FALSE;
  return TRUE;
}

const HonbuPlace *
honbu_tether_get_offer (const HonbuTether *self)
{
  return self->offer;
}

char *
honbu_tether_describe (const HonbuTether *self, gboolean in_form)
{
  const HonbuRecord *last = self->last;
  const HonbuPlace *source = find_source (self, last);
  gboolean is_exact = last->geometry != NULL && last->placement < HONBU_PLACEMENT_ADDRESS;

  if (self->offer != NULL)
    return g_strdup_printf (_("%s is elsewhere. The position has been kept."), self->offer->name);
  if (self->doubtful != NULL && !is_exact && !in_form)
    return g_strdup_printf (_("“%s” does not name one place. “honbuctl locate” lists what it may mean."), self->doubtful);
  if (self->doubtful != NULL && !is_exact && self->has_candidates)
    return g_strdup_printf (_("“%s” is not certain. Press ↓ in its field to choose a place."),
                               self->doubtful);
  if (self->doubtful != NULL && !is_exact)
    return g_strdup_printf (_("“%s” gives no position. Click the map, or leave it for later."),
                               self->doubtful);
  if (source == NULL || last->geometry == NULL)
    return NULL;

  if (last->geometry->shape == HONBU_SHAPE_POINT && honbu_placing_has_two_ends (last))
    return g_strdup_printf (_("Placed at %s only. The way between the two ends is not known."),
                               source->name);

  g_autofree char *how = honbu_describe_placement (last);

  return g_strjoin ("\n", source->name, how, NULL);
}
