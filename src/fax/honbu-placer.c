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
  pick (self, self->pixels, &(HonbuPoint){ round (pixel.x * 10) / 10, round (pixel.y * 10) / 10 });
}

void
honbu_placer_pick_position (HonbuPlacer *self, HonbuPosition position)
{
  pick (self, self->positions,
        &(HonbuPosition){ round (position.lon * 1e7) / 1e7, round (position.lat * 1e7) / 1e7 });
}

void
honbu_placer_undo (HonbuPlacer *self)
{
  guint kept = MAX (MAX (self->pixels->len, self->positions->len), 1) - 1;

  g_array_set_size (self->pixels, kept);
  g_array_set_size (self->positions, kept);
  refit (self);
}

HonbuPage *
honbu_placer_get_page (HonbuPlacer *self)
{
  return self->page;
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
    return g_strdup_printf (_("Placed by %u points, with an error of 0 m. Add another point to check the fit."), pairs);
  return g_strdup_printf (_("Placed by %u points, with an error of %.0f m."), pairs,
                             self->registration.error_m);
}
