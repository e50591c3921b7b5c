/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-wkb.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"

/* Numbers are copied as they lie in memory. */
G_STATIC_ASSERT (G_BYTE_ORDER == G_LITTLE_ENDIAN);

#define LITTLE_ENDIAN_MARK 1
#define HEADER_BYTES 5
#define SINGLE_TYPE(shape) ((guint32) (shape) + 1)
#define MULTIPLE_TYPE(shape) ((guint32) (shape) + 4)

typedef struct
{
  const guint8 *next;
  gsize left;
} Reader;

static guint8 *
put_count (guint8 *out, guint32 count)
{
  return mempcpy (out, &count, sizeof count);
}

static guint8 *
put_header (guint8 *out, guint32 type)
{
  *out = LITTLE_ENDIAN_MARK;
  return put_count (out + 1, type);
}

static guint32
count_rings (const HonbuGeometry *self, guint outline)
{
  guint end = outline + 1;

  while (end < self->n_paths && self->paths[end].hole)
    end++;
  return end - outline;
}

GBytes *
honbu_geometry_to_wkb (const HonbuGeometry *self)
{
  guint n_parts = honbu_geometry_count_parts (self);
  guint8 *wkb = g_malloc ((self->n_paths + 1) * (HEADER_BYTES + 2 * sizeof (guint32))
                          + self->n_positions * sizeof (HonbuPosition));
  guint8 *out = n_parts > 1 ? put_count (put_header (wkb, MULTIPLE_TYPE (self->shape)), n_parts)
                            : wkb;

  for (guint i = 0; i < self->n_paths; i++)
    {
      const HonbuPath *path = &self->paths[i];

      if (!path->hole)
        out = put_header (out, SINGLE_TYPE (self->shape));
      if (!path->hole && self->shape == HONBU_SHAPE_AREA)
        out = put_count (out, count_rings (self, i));
      if (self->shape != HONBU_SHAPE_POINT)
        out = put_count (out, path->length);
      out = mempcpy (out, &self->positions[path->first], path->length * sizeof (HonbuPosition));
    }
  return g_bytes_new_take (wkb, (gsize) (out - wkb));
}

/* NULL if fewer bytes are left. */
static const guint8 *
take (Reader *reader, guint64 length)
{
  const guint8 *start = reader->next;

  if (length > reader->left)
    return NULL;
  reader->next += length;
  reader->left -= length;
  return start;
}

/* 0, which no stored count or type is, if the bytes have run out. */
static guint32
take_count (Reader *reader)
{
  const guint8 *bytes = take (reader, sizeof (guint32));
  guint32 count = 0;

  if (bytes != NULL)
    memcpy (&count, bytes, sizeof count);
  return count;
}

static guint32
take_type (Reader *reader)
{
  const guint8 *mark = take (reader, 1);

  return mark != NULL && *mark == LITTLE_ENDIAN_MARK ? take_count (reader) : 0;
}

static gboolean
take_part (Reader *reader, HonbuShape shape, HonbuGeometryBuilder *builder)
{
  guint32 n_paths = shape == HONBU_SHAPE_AREA ? take_count (reader) : 1;

  for (guint32 i = 0; i < n_paths; i++)
    {
      guint32 length = shape == HONBU_SHAPE_POINT ? 1 : take_count (reader);
      const guint8 *positions = take (reader, (guint64) length * sizeof (HonbuPosition));
      HonbuPath path = { builder->positions->len, length, i > 0 };

      if (length == 0 || positions == NULL)
        return FALSE;
      g_array_append_val (builder->paths, path);
      g_array_append_vals (builder->positions, positions, length);
    }
  return n_paths > 0;
}

HonbuGeometry *
honbu_geometry_from_wkb (gconstpointer wkb, gsize length, GError **error)
{
  g_auto (HonbuGeometryBuilder) builder = { 0 };
  Reader reader = { wkb, length };
  guint32 type = take_type (&reader);
  HonbuShape shape = (HonbuShape) ((type + 2) % 3);
  gboolean multiple = type == MULTIPLE_TYPE (shape);
  guint32 n_parts = multiple ? take_count (&reader) : 1;
  gboolean sound = multiple || type == SINGLE_TYPE (shape);

  if (type == SINGLE_TYPE (HONBU_SHAPE_POINT) && reader.left == sizeof (HonbuPosition))
    {
      HonbuPosition position;

      memcpy (&position, reader.next, sizeof position);
      return honbu_geometry_new_point (position, error);
    }

  honbu_geometry_builder_init (&builder);
  for (guint32 i = 0; sound && i < n_parts; i++)
    sound = (!multiple || take_type (&reader) == SINGLE_TYPE (shape))
            && take_part (&reader, shape, &builder);
  if (!sound || reader.left > 0)
    return honbu_fail_null (error, HONBU_ERROR_STORAGE, _("A stored shape is damaged"));
  return honbu_geometry_builder_end (&builder, shape, error);
}
