/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "render/honbu-paint.h"

/* Writes names on a map, each only where it lies wholly in view and clear of those before it. */

typedef struct
{
  double size; /* in pixels */
  gboolean bold;
  guint32 colour;
  int spacing; /* that is kept clear around it */
} HonbuLabelStyle;

typedef struct HonbuLabeller HonbuLabeller;

/* @taken is where no name may go, and grows with each that is placed. */
HonbuLabeller *honbu_labeller_new (cairo_t *cr,
                                   const HonbuViewport *viewport,
                                   guint32 halo,
                                   cairo_region_t *taken);
void honbu_labeller_free (HonbuLabeller *self);

/* Each returns whether the name was placed. None is repeated near where it stands already. */

/* On @point, or failing that just beside it. */
gboolean honbu_labeller_name_area (HonbuLabeller *self,
                                   const HonbuLabelStyle *style,
                                   const char *text,
                                   HonbuPoint point);

/* Beside a dot on @point, and @gap pixels clear of it. */
gboolean honbu_labeller_name_spot (HonbuLabeller *self,
                                   const HonbuLabelStyle *style,
                                   const char *text,
                                   HonbuPoint point,
                                   int gap);

/* Along straight stretches of @line. With @plate, upright on it instead, as a route's number is. */
gboolean honbu_labeller_name_line (HonbuLabeller *self,
                                   const HonbuLabelStyle *style,
                                   const char *text,
                                   const HonbuGeometry *line,
                                   gboolean plate);

gboolean honbu_labeller_has_placed (const HonbuLabeller *self, const char *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuLabeller, honbu_labeller_free)
