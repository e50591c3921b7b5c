/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "answers/honbu-answer-picture.h"

#include <glib/gi18n.h>
#include <math.h>

#define BADGE_COLOUR 0x241F31
#define MARK_RADIUS 7
#define CROSS_REACH 4.5
#define MAX_CAPTIONS 60

struct HonbuAnswerPicture
{
  HonbuAnswer *answer;
  HonbuViewport viewport;
  HonbuClusters *clusters;
  const GPtrArray *symbols;
  GPtrArray *members;    /* the rows that the clusters gather */
  cairo_region_t *taken; /* where no caption may go */
};

typedef void (*RowFunc) (HonbuAnswerPicture *self,
                         cairo_t *cr,
                         const HonbuAnswerList *list,
                         const HonbuAnswerRow *row);

static const struct
{
  double width;
  guint32 colour;
  gboolean dashed;
  const char *meaning;
} looks[HONBU_N_TONES] = {
  [HONBU_TONE_FOUND] = { 3, 0xC01C28 },
  [HONBU_TONE_DOUBTFUL] = { 3, 0xE5A50A, TRUE },
  [HONBU_TONE_COUNT] = { 1.5, 0x613583 },
  [HONBU_TONE_NETWORK] = { 1.5, 0x77767B, FALSE, NC_ ("legend", "Road") },
  [HONBU_TONE_STRANDED] = { 2.5, 0xFF7800, FALSE, NC_ ("legend", "Cannot be reached") },
  [HONBU_TONE_CLOSED] = { 4.5, 0x241F31, FALSE, NC_ ("legend", "Closed road") },
  [HONBU_TONE_ROUTE] = { 5, 0x1C71D8, FALSE, NC_ ("legend", "Route") },
  [HONBU_TONE_GIVEN] = { 2.5, 0x9141AC, TRUE },
};

const char *
honbu_tone_describe (HonbuTone tone)
{
  return looks[tone].meaning != NULL ? g_dpgettext2 (NULL, "legend", looks[tone].meaning) : NULL;
}

void
honbu_tone_stroke (HonbuTone tone, cairo_t *cr)
{
  honbu_paint_cased_stroke (cr, looks[tone].colour, looks[tone].width, looks[tone].dashed);
}

/* What is in doubt is hollow, and a closure is a cross, so that colour is not all that tells them
 * apart. */
void
honbu_tone_mark (HonbuTone tone, cairo_t *cr, HonbuPoint centre)
{
  cairo_new_path (cr);
  if (tone == HONBU_TONE_CLOSED)
    {
      for (int side = -1; side <= 1; side += 2)
        {
          cairo_move_to (cr, centre.x - CROSS_REACH, centre.y - side * CROSS_REACH);
          cairo_line_to (cr, centre.x + CROSS_REACH, centre.y + side * CROSS_REACH);
        }
      honbu_paint_cased_stroke (cr, looks[tone].colour, 2.5, FALSE);
      return;
    }

  cairo_arc (cr, centre.x, centre.y, MARK_RADIUS, 0, 2 * G_PI);
  honbu_paint_set_colour (cr, tone == HONBU_TONE_DOUBTFUL ? 0xFFFFFF : looks[tone].colour, 1);
  cairo_fill_preserve (cr);
  honbu_paint_set_colour (cr, tone == HONBU_TONE_DOUBTFUL ? looks[tone].colour : 0xFFFFFF, 1);
  cairo_set_line_width (cr, tone == HONBU_TONE_DOUBTFUL ? 3.5 : 2);
  cairo_stroke (cr);
}

HonbuAnswerPicture *
honbu_answer_picture_new (HonbuAnswer *answer)
{
  HonbuAnswerPicture self = { honbu_answer_ref (answer), .members = g_ptr_array_new (),
                              .taken = cairo_region_create () };

  return g_memdup2 (&self, sizeof self);
}

void
honbu_answer_picture_free (HonbuAnswerPicture *self)
{
  g_clear_pointer (&self->clusters, honbu_clusters_free);
  g_ptr_array_unref (self->members);
  cairo_region_destroy (self->taken);
  honbu_answer_unref (self->answer);
  g_free (self);
}

static gboolean
is_in_view (const HonbuAnswerPicture *self, const HonbuGeometry *geometry)
{
  HonbuBounds view = honbu_viewport_get_bounds (&self->viewport, HONBU_CLUSTER_SPACING);

  return geometry != NULL && honbu_bounds_intersect (&view, &geometry->bounds);
}

/* FALSE if it is out of view. */
static gboolean
locate (const HonbuAnswerPicture *self, const HonbuGeometry *geometry, HonbuPoint *point)
{
  *point = honbu_viewport_project (&self->viewport, honbu_geometry_get_anchor (geometry));
  return point->x >= 0 && point->y >= 0 && point->x <= self->viewport.width
         && point->y <= self->viewport.height;
}

static HonbuPoint
locate_symbol (const HonbuAnswerPicture *self, const HonbuCluster *cluster)
{
  double scale = self->viewport.scale;

  return honbu_viewport_from_world (
      &self->viewport, (HonbuPoint){ cluster->point.x / scale, cluster->point.y / scale });
}

static void
take_room (HonbuAnswerPicture *self, HonbuPoint centre, int radius)
{
  cairo_region_union_rectangle (self->taken, &(cairo_rectangle_int_t){ (int) centre.x - radius,
                                                                       (int) centre.y - radius,
                                                                       2 * radius, 2 * radius });
}

static void
each_row (HonbuAnswerPicture *self, cairo_t *cr, RowFunc func)
{
  for (guint i = 0; i < self->answer->lists->len; i++)
    {
      const HonbuAnswerList *list = g_ptr_array_index (self->answer->lists, i);

      for (guint j = 0; list->tone != HONBU_TONE_HIDDEN && j < list->rows->len; j++)
        if (is_in_view (self, ((const HonbuAnswerRow *) list->rows->pdata[j])->geometry))
          func (self, cr, list, list->rows->pdata[j]);
    }
}

static double
get_share (const HonbuAnswerList *list, const HonbuAnswerRow *row)
{
  guint most = 1;

  for (guint i = 0; i < list->rows->len; i++)
    most = MAX (most, ((const HonbuAnswerRow *) list->rows->pdata[i])->count);
  return (double) row->count / most;
}

static void
draw_outline (HonbuAnswerPicture *self,
              cairo_t *cr,
              const HonbuAnswerList *list,
              const HonbuAnswerRow *row)
{
  if (row->geometry->shape == HONBU_SHAPE_POINT)
    return;

  honbu_paint_trace (cr, &self->viewport, row->geometry);
  if (list->tone == HONBU_TONE_COUNT)
    {
      honbu_paint_set_colour (cr, looks[list->tone].colour, 0.08 + 0.5 * get_share (list, row));
      cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
      cairo_fill_preserve (cr);
    }
  if (row->style != NULL)
    honbu_paint_cased_stroke (cr, row->style->colour,
                              row->geometry->shape == HONBU_SHAPE_LINE ? 3.5 : 1.5,
                              row->style->dashed);
  else
    honbu_tone_stroke (list->tone, cr);
}

static void
draw_shapes (HonbuAnswerPicture *self, cairo_t *cr, HonbuTone tone, gboolean points)
{
  for (guint i = 0; i < self->answer->shapes->len; i++)
    {
      const HonbuAnswerShape *shape = g_ptr_array_index (self->answer->shapes, i);
      HonbuPoint point;

      if (shape->tone != tone || (shape->geometry->shape == HONBU_SHAPE_POINT) != points
          || !is_in_view (self, shape->geometry))
        continue;
      if (!points)
        honbu_paint_trace (cr, &self->viewport, shape->geometry);
      else if (locate (self, shape->geometry, &point))
        {
          honbu_tone_mark (tone, cr, point);
          take_room (self, point, MARK_RADIUS);
          if (shape->label != NULL)
            honbu_paint_caption (cr, point, shape->label, self->taken);
        }
    }
  honbu_tone_stroke (tone, cr);
}

static gboolean
is_a_mark (const HonbuAnswerList *list, const HonbuAnswerRow *row)
{
  return row->record == NULL && list->tone != HONBU_TONE_ROUTE;
}

static void
place_row (HonbuAnswerPicture *self,
           cairo_t *cr,
           const HonbuAnswerList *list,
           const HonbuAnswerRow *row)
{
  HonbuPoint point;

  if (row->record != NULL)
    {
      honbu_clusters_add (self->clusters, self->members->len, row->style,
                          honbu_geometry_get_anchor (row->geometry));
      g_ptr_array_add (self->members, (gpointer) row);
    }
  else if (is_a_mark (list, row) && locate (self, row->geometry, &point))
    {
      if (list->tone == HONBU_TONE_COUNT)
        {
          cairo_save (cr);
          cairo_translate (cr, point.x, point.y);
          cairo_scale (cr, 1.4, 1.4);
          honbu_paint_badge (cr, (HonbuPoint){ 0 }, row->count, looks[list->tone].colour);
          cairo_restore (cr);
        }
      else
        honbu_tone_mark (list->tone, cr, point);
      take_room (self, point,
                 list->tone == HONBU_TONE_COUNT ? HONBU_SYMBOL_PIXELS / 2 : MARK_RADIUS);
    }
}

static void
name_mark (HonbuAnswerPicture *self,
           cairo_t *cr,
           const HonbuAnswerList *list,
           const HonbuAnswerRow *row)
{
  HonbuPoint point;

  if (is_a_mark (list, row) && locate (self, row->geometry, &point))
    honbu_paint_caption (cr, point, row->title, self->taken);
}

static void
draw_symbols (HonbuAnswerPicture *self, cairo_t *cr)
{
  for (guint i = self->symbols->len; i-- > 0;)
    {
      const HonbuCluster *cluster = g_ptr_array_index (self->symbols, i);
      HonbuPoint point = locate_symbol (self, cluster);

      honbu_paint_symbol (cr, cluster->style, point, HONBU_SYMBOL_PIXELS);
      take_room (self, point, HONBU_SYMBOL_PIXELS / 2);
      if (cluster->count > 1)
        honbu_paint_badge (cr, (HonbuPoint){ point.x + 11, point.y - 11 }, cluster->count,
                           BADGE_COLOUR);
    }
}

static void
name_symbols (HonbuAnswerPicture *self, cairo_t *cr)
{
  for (guint i = 0; self->symbols->len <= MAX_CAPTIONS && i < self->symbols->len; i++)
    {
      const HonbuCluster *cluster = g_ptr_array_index (self->symbols, i);

      if (cluster->count == 1)
        honbu_paint_caption (cr, locate_symbol (self, cluster),
                             honbu_answer_picture_get_row (self, cluster->members[0])->title,
                             self->taken);
    }
}

void
honbu_answer_picture_draw (HonbuAnswerPicture *self, cairo_t *cr, const HonbuViewport *viewport)
{
  self->viewport = *viewport;
  self->clusters = honbu_clusters_new (viewport->scale);

  for (HonbuTone tone = HONBU_TONE_NETWORK; tone < HONBU_N_TONES; tone++)
    draw_shapes (self, cr, tone, FALSE);
  each_row (self, cr, draw_outline);
  draw_shapes (self, cr, HONBU_TONE_CLOSED, TRUE);
  each_row (self, cr, place_row);

  self->symbols = honbu_clusters_finish (self->clusters);
  draw_symbols (self, cr);
  draw_shapes (self, cr, HONBU_TONE_GIVEN, TRUE);
  each_row (self, cr, name_mark);
  name_symbols (self, cr);
}

const HonbuCluster *
honbu_answer_picture_find_symbol (const HonbuAnswerPicture *self, HonbuPosition position)
{
  for (guint i = 0; self->symbols != NULL && i < self->symbols->len; i++)
    if (honbu_point_get_distance (locate_symbol (self, self->symbols->pdata[i]),
                                  honbu_viewport_project (&self->viewport, position))
        <= HONBU_CLUSTER_SPACING / 2.0)
      return self->symbols->pdata[i];
  return NULL;
}

const HonbuAnswerRow *
honbu_answer_picture_get_row (const HonbuAnswerPicture *self, gint64 member)
{
  return self->members->pdata[member];
}
