/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-sketch.h"

typedef struct
{
  HonbuShape shape;
  GArray *vertices;
  gboolean reshaped; /* nothing but its shape sets it apart from the state before */
} State;

struct _HonbuSketch
{
  GObject parent_instance;

  GArray *states; /* oldest first; those after @current can be redone */
  guint current;
};

G_DEFINE_FINAL_TYPE (HonbuSketch, honbu_sketch, G_TYPE_OBJECT)

static guint changed_signal;

static void
clear_state (gpointer data)
{
  g_array_unref (((State *) data)->vertices);
}

static State *
get_state (HonbuSketch *self)
{
  return &g_array_index (self->states, State, self->current);
}

static State *
begin_step (HonbuSketch *self)
{
  State next = { get_state (self)->shape, g_array_copy (get_state (self)->vertices), FALSE };

  g_array_set_size (self->states, ++self->current);
  g_array_append_val (self->states, next);
  return get_state (self);
}

static void
emit_changed (HonbuSketch *self)
{
  g_signal_emit (self, changed_signal, 0);
}

static void
honbu_sketch_finalize (GObject *object)
{
  g_array_unref (HONBU_SKETCH (object)->states);

  G_OBJECT_CLASS (honbu_sketch_parent_class)->finalize (object);
}

static void
honbu_sketch_class_init (HonbuSketchClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_sketch_finalize;

  changed_signal = g_signal_new ("changed", HONBU_TYPE_SKETCH, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
honbu_sketch_init (HonbuSketch *self)
{
  self->states = g_array_new (FALSE, FALSE, sizeof (State));
  g_array_set_clear_func (self->states, clear_state);
}

HonbuSketch *
honbu_sketch_new (HonbuShape shape, const HonbuGeometry *geometry)
{
  HonbuSketch *self = g_object_new (HONBU_TYPE_SKETCH, NULL);
  State first = { geometry != NULL ? geometry->shape : shape,
                  g_array_new (FALSE, FALSE, sizeof (HonbuVertex)), FALSE };

  for (guint i = 0; geometry != NULL && i < geometry->n_paths; i++)
    {
      const HonbuPath *path = &geometry->paths[i];
      guint length = path->length - (first.shape == HONBU_SHAPE_AREA ? 1 : 0);

      for (guint j = 0; j < length; j++)
        {
          HonbuVertex vertex = { geometry->positions[path->first + j], i, path->hole };

          g_array_append_val (first.vertices, vertex);
        }
    }
  g_array_append_val (self->states, first);
  return self;
}

HonbuShape
honbu_sketch_get_shape (HonbuSketch *self)
{
  return get_state (self)->shape;
}

const HonbuVertex *
honbu_sketch_get_vertices (HonbuSketch *self, guint *n_vertices)
{
  GArray *vertices = get_state (self)->vertices;

  *n_vertices = vertices->len;
  return (const HonbuVertex *) (gconstpointer) vertices->data;
}

guint
honbu_sketch_get_next (HonbuSketch *self, guint index)
{
  guint count = 0;
  const HonbuVertex *vertices = honbu_sketch_get_vertices (self, &count);
  guint first = index;

  g_return_val_if_fail (index < count, index);

  if (index + 1 < count && vertices[index + 1].path == vertices[index].path)
    return index + 1;

  while (first > 0 && vertices[first - 1].path == vertices[index].path)
    first--;
  return honbu_sketch_get_shape (self) == HONBU_SHAPE_AREA && index - first >= 2 ? first : index;
}

void
honbu_sketch_set_shape (HonbuSketch *self, HonbuShape shape)
{
  if (shape == honbu_sketch_get_shape (self))
    return;

  /* Trying one shape after another loses nothing: each starts from what was last drawn. */
  const State *drawn = get_state (self);

  while (drawn->reshaped)
    drawn--;

  GArray *vertices = g_array_copy (drawn->vertices);
  guint kept = shape == drawn->shape ? vertices->len : 0;
  State *state = begin_step (self);

  g_array_unref (state->vertices);
  state->vertices = vertices;
  state->reshaped = TRUE;
  while (kept < state->vertices->len && (kept == 0 || shape != HONBU_SHAPE_POINT)
         && g_array_index (state->vertices, HonbuVertex, kept).path
                == g_array_index (state->vertices, HonbuVertex, 0).path)
    kept++;
  g_array_set_size (state->vertices, kept);
  state->shape = shape;
  emit_changed (self);
}

void
honbu_sketch_add (HonbuSketch *self, HonbuPosition position)
{
  State *state = begin_step (self);
  HonbuVertex vertex = { 0 };

  if (state->shape == HONBU_SHAPE_POINT)
    g_array_set_size (state->vertices, 0);
  if (state->vertices->len > 0)
    vertex = g_array_index (state->vertices, HonbuVertex, state->vertices->len - 1);

  vertex.position = position;
  g_array_append_val (state->vertices, vertex);
  emit_changed (self);
}

void
honbu_sketch_insert_after (HonbuSketch *self, guint index, HonbuPosition position)
{
  g_return_if_fail (index < get_state (self)->vertices->len);

  GArray *vertices = begin_step (self)->vertices;
  HonbuVertex vertex = g_array_index (vertices, HonbuVertex, index);

  vertex.position = position;
  g_array_insert_val (vertices, index + 1, vertex);
  emit_changed (self);
}

void
honbu_sketch_remove (HonbuSketch *self, guint index)
{
  g_return_if_fail (index < get_state (self)->vertices->len);

  GArray *vertices = begin_step (self)->vertices;
  const HonbuVertex *all = &g_array_index (vertices, HonbuVertex, 0);
  guint fewest = honbu_sketch_get_shape (self) == HONBU_SHAPE_AREA ? 3 : 2;
  guint first = index;
  guint end = index;

  while (first > 0 && all[first - 1].path == all[index].path)
    first--;
  while (end < vertices->len && all[end].path == all[index].path)
    end++;

  gboolean spent = end - first <= fewest;

  /* A part of a larger shape that would be left too short goes whole, with its holes. */
  while (spent && !all[index].hole && end < vertices->len && all[end].hole)
    end++;

  if (spent && end - first < vertices->len)
    g_array_remove_range (vertices, first, end - first);
  else
    g_array_remove_index (vertices, index);
  emit_changed (self);
}

void
honbu_sketch_replace (HonbuSketch *self, const HonbuGeometry *geometry_or_null)
{
  g_autoptr (HonbuSketch) model = honbu_sketch_new (honbu_sketch_get_shape (self),
                                                    geometry_or_null);
  State *state = begin_step (self);

  state->shape = honbu_sketch_get_shape (model);
  g_array_set_size (state->vertices, 0);
  g_array_append_vals (state->vertices, get_state (model)->vertices->data,
                       get_state (model)->vertices->len);
  emit_changed (self);
}

void
honbu_sketch_clear (HonbuSketch *self)
{
  g_array_set_size (begin_step (self)->vertices, 0);
  emit_changed (self);
}

void
honbu_sketch_move (HonbuSketch *self, guint index, HonbuPosition position, gboolean continued)
{
  g_return_if_fail (index < get_state (self)->vertices->len);

  State *state = continued ? get_state (self) : begin_step (self);

  g_array_index (state->vertices, HonbuVertex, index).position = position;
  emit_changed (self);
}

gboolean
honbu_sketch_can_undo (HonbuSketch *self)
{
  return self->current > 0;
}

gboolean
honbu_sketch_can_redo (HonbuSketch *self)
{
  return self->current + 1 < self->states->len;
}

void
honbu_sketch_undo (HonbuSketch *self)
{
  if (honbu_sketch_can_undo (self))
    self->current--;
  emit_changed (self);
}

void
honbu_sketch_redo (HonbuSketch *self)
{
  if (honbu_sketch_can_redo (self))
    self->current++;
  emit_changed (self);
}

gboolean
honbu_sketch_to_geometry (HonbuSketch *self, HonbuGeometry **geometry, GError **error)
{
  g_auto (HonbuGeometryBuilder) builder;
  guint count = 0;
  const HonbuVertex *vertices = honbu_sketch_get_vertices (self, &count);

  honbu_geometry_builder_init (&builder);
  for (guint i = 0; i < count; i++)
    {
      if (i == 0 || vertices[i].path != vertices[i - 1].path)
        honbu_geometry_builder_begin_path (&builder, vertices[i].hole);
      honbu_geometry_builder_add (&builder, vertices[i].position);
    }

  HonbuShape shape = count == 1 ? HONBU_SHAPE_POINT : honbu_sketch_get_shape (self);

  *geometry = count > 0 ? honbu_geometry_builder_end (&builder, shape, error) : NULL;
  return count == 0 || *geometry != NULL;
}
