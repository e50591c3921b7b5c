/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-placer.h"

#include <glib/gi18n.h>
#include <math.h>

struct _HonbuPlacer
{
  GObject parent_instance;

  HonbuPage *page;
  GArray *pixels;
  GArray *positions; /* one more or fewer than @pixels while a pair is half made */
  HonbuRegistration registration;
  GError *problem;
};

G_DEFINE_FINAL_TYPE (HonbuPlacer, honbu_placer, G_TYPE_OBJECT)

static guint changed_signal;

static guint
count_pairs (HonbuPlacer *self)
{
  return MIN (self->pixels->len, self->positions->len);
}

static void
refit (HonbuPlacer *self)
{
  g_autoptr (GArray) points = honbu_placer_dup_points (self);

  g_clear_error (&self->problem);
  honbu_registration_fit (&self->registration, self->page, (gconstpointer) points->data,
                          points->len, &self->problem);
  g_signal_emit (self, changed_signal, 0);
}

/* A second click on the same side corrects the first. */
static void
pick (HonbuPlacer *self, GArray *side, gconstpointer click)
{
  g_array_set_size (side, count_pairs (self));
  g_array_append_vals (side, click, 1);
  refit (self);
}

static HonbuPoint
round_pixel (HonbuPoint pixel)
{
  return (HonbuPoint){ round (pixel.x * 10) / 10, round (pixel.y * 10) / 10 };
}

static HonbuPosition
round_position (HonbuPosition position)
{
  return (HonbuPosition){ round (position.lon * 1e7) / 1e7, round (position.lat * 1e7) / 1e7 };
}

/* Negative if the fit says nothing of that point. */
static double
get_residual (HonbuPlacer *self, guint index)
{
  if (index >= count_pairs (self) || self->problem != NULL || self->registration.exact)
    return -1;

  HonbuControlPoint point = { g_array_index (self->pixels, HonbuPoint, index),
                              g_array_index (self->positions, HonbuPosition, index) };

  return honbu_registration_get_residual (&self->registration, self->page, &point);
}

static const char *
describe_transform (HonbuTransform transform)
{
  if (transform == HONBU_TRANSFORM_SIMILAR)
    return _("moved, turned and scaled");
  return transform == HONBU_TRANSFORM_AFFINE ? _("moved, turned and stretched")
                                             : _("stretched, with its perspective taken out");
}

static void
honbu_placer_finalize (GObject *object)
{
  HonbuPlacer *self = HONBU_PLACER (object);

  honbu_page_unref (self->page);
  g_array_unref (self->pixels);
  g_array_unref (self->positions);
  g_clear_error (&self->problem);
  G_OBJECT_CLASS (honbu_placer_parent_class)->finalize (object);
}

static void
honbu_placer_class_init (HonbuPlacerClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_placer_finalize;
  changed_signal = g_signal_new ("changed", HONBU_TYPE_PLACER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
honbu_placer_init (HonbuPlacer *self)
{
  self->pixels = g_array_new (FALSE, FALSE, sizeof (HonbuPoint));
  self->positions = g_array_new (FALSE, FALSE, sizeof (HonbuPosition));
}

HonbuPlacer *
honbu_placer_new (HonbuPage *page, const GArray *points)
{
  HonbuPlacer *self = g_object_new (HONBU_TYPE_PLACER, NULL);

  self->page = honbu_page_ref (page);
  for (guint i = 0; i < points->len; i++)
    {
      g_array_append_val (self->pixels, g_array_index (points, HonbuControlPoint, i).pixel);
      g_array_append_val (self->positions, g_array_index (points, HonbuControlPoint, i).position);
    }
  refit (self);
  return self;
}

void
honbu_placer_pick_pixel (HonbuPlacer *self, HonbuPoint pixel)
{
  pixel = round_pixel (pixel);
  pick (self, self->pixels, &pixel);
}

void
honbu_placer_pick_position (HonbuPlacer *self, HonbuPosition position)
{
  position = round_position (position);
  pick (self, self->positions, &position);
}

void
honbu_placer_move_pixel (HonbuPlacer *self, guint index, HonbuPoint pixel)
{
  if (index < self->pixels->len)
    g_array_index (self->pixels, HonbuPoint, index) = round_pixel (pixel);
  refit (self);
}

void
honbu_placer_move_position (HonbuPlacer *self, guint index, HonbuPosition position)
{
  if (index < self->positions->len)
    g_array_index (self->positions, HonbuPosition, index) = round_position (position);
  refit (self);
}

void
honbu_placer_remove (HonbuPlacer *self, guint index)
{
  if (index < self->pixels->len)
    g_array_remove_index (self->pixels, index);
  if (index < self->positions->len)
    g_array_remove_index (self->positions, index);
  refit (self);
}

void
honbu_placer_set_page (HonbuPlacer *self, HonbuPage *page)
{
  g_autoptr (HonbuPage) previous = self->page;

  self->page = honbu_page_ref (page);
  refit (self);
}

GArray *
honbu_placer_dup_points (HonbuPlacer *self)
{
  GArray *points = g_array_new (FALSE, FALSE, sizeof (HonbuControlPoint));

  for (guint i = 0; i < count_pairs (self); i++)
    {
      HonbuControlPoint point = { g_array_index (self->pixels, HonbuPoint, i),
                                  g_array_index (self->positions, HonbuPosition, i) };

      g_array_append_val (points, point);
    }
  return points;
}

GArray *
honbu_placer_get_pixels (HonbuPlacer *self)
{
  return self->pixels;
}

GArray *
honbu_placer_get_positions (HonbuPlacer *self)
{
  return self->positions;
}

const HonbuRegistration *
honbu_placer_get_registration (HonbuPlacer *self)
{
  return self->problem == NULL ? &self->registration : NULL;
}

char *
honbu_placer_describe (HonbuPlacer *self)
{
  guint pairs = count_pairs (self);

  if (self->pixels->len > pairs)
    return g_strdup_printf (_("Point %u: now click the same place on the map."), pairs + 1);
  if (self->positions->len > pairs)
    return g_strdup_printf (_("Point %u: now click the same place on the page."), pairs + 1);
  if (pairs == 0)
    return g_strdup (
        _("Point 1: click a landmark on the page that you can also find on the map."));
  if (pairs == 1)
    return g_strdup (_("Point 2: click another landmark on the page, far from the first."));
  if (self->problem != NULL)
    return g_strdup (self->problem->message);
  if (self->registration.exact)
    return g_strdup_printf (
        _("Placed by %u points: %s. Add another to check the fit, or go on to Trace."), pairs,
           describe_transform (self->registration.transform));
  return g_strdup_printf (
      _("Placed by %u points: %s. They miss by about %.0f m. Drag one to correct it."), pairs,
         describe_transform (self->registration.transform), self->registration.error_m);
}

char *
honbu_placer_describe_point (HonbuPlacer *self, guint index)
{
  double residual = get_residual (self, index);

  if (residual < 0)
    return g_strdup_printf (_("Point %u"), index + 1);
  return g_strdup_printf (_("%u: off by %.0f m"), index + 1, residual);
}

gboolean
honbu_placer_is_worst (HonbuPlacer *self, guint index)
{
  double residual = get_residual (self, index);

  for (guint i = 0; i < count_pairs (self); i++)
    if (get_residual (self, i) > residual)
      return FALSE;
  return residual >= 1;
}
