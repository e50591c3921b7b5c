/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-pieces.h"

#include "model/honbu-ogr.h"

/* A cut down the middle may leave nearly everything on one side. These bound the work. */
#define SPARE_CUTS 8
#define CUTS_PER_PIECE 4

static gboolean
has_type (OGRGeometryH shape, OGRwkbGeometryType type)
{
  return wkbFlatten (OGR_G_GetGeometryType (shape)) == type;
}

static guint
count_positions (OGRGeometryH polygon)
{
  guint count = 0;

  for (int i = 0; i < OGR_G_GetGeometryCount (polygon); i++)
    count += (guint) OGR_G_GetPointCount (OGR_G_GetGeometryRef (polygon, i));
  return count;
}

/* The polygons of @shape, which still owns them. A cut may also leave lines and points. */
static GPtrArray *
list_polygons (OGRGeometryH shape)
{
  GPtrArray *polygons = g_ptr_array_new ();

  if (has_type (shape, wkbPolygon))
    g_ptr_array_add (polygons, shape);
  for (int i = 0; i < OGR_G_GetGeometryCount (shape); i++)
    if (has_type (OGR_G_GetGeometryRef (shape, i), wkbPolygon))
      g_ptr_array_add (polygons, OGR_G_GetGeometryRef (shape, i));
  return polygons;
}

static void
queue_polygons (GQueue *queue, OGRGeometryH shape)
{
  g_autoptr (GPtrArray) polygons = list_polygons (shape);

  for (guint i = 0; i < polygons->len; i++)
    g_queue_push_tail (queue, OGR_G_Clone (polygons->pdata[i]));
}

static OGRGeometryH
clip (OGRGeometryH area, OGREnvelope box)
{
  g_autoptr (HonbuOgrGeometry) frame = OGR_G_CreateGeometry (wkbPolygon);
  OGRGeometryH ring = OGR_G_CreateGeometry (wkbLinearRing);

  OGR_G_AddPoint_2D (ring, box.MinX, box.MinY);
  OGR_G_AddPoint_2D (ring, box.MaxX, box.MinY);
  OGR_G_AddPoint_2D (ring, box.MaxX, box.MaxY);
  OGR_G_AddPoint_2D (ring, box.MinX, box.MaxY);
  OGR_G_AddGeometryDirectly (frame, ring);
  OGR_G_CloseRings (frame);
  return OGR_G_Intersection (area, frame);
}

/* Across its longer side. */
static gboolean
queue_halves (GQueue *queue, OGRGeometryH polygon)
{
  OGREnvelope low;

  OGR_G_GetEnvelope (polygon, &low);

  OGREnvelope high = low;

  if (low.MaxX - low.MinX > low.MaxY - low.MinY)
    low.MaxX = high.MinX = (low.MinX + low.MaxX) / 2;
  else
    low.MaxY = high.MinY = (low.MinY + low.MaxY) / 2;

  /* The outline of a mesh touches itself wherever cells meet at a corner. */
  g_autoptr (HonbuOgrGeometry) valid = OGR_G_MakeValid (polygon);
  g_autoptr (HonbuOgrGeometry) first = valid != NULL ? clip (valid, low) : NULL;
  g_autoptr (HonbuOgrGeometry) second = first != NULL ? clip (valid, high) : NULL;

  if (second == NULL)
    return FALSE;

  queue_polygons (queue, first);
  queue_polygons (queue, second);
  return TRUE;
}

GPtrArray *
honbu_pieces_cut (OGRGeometryH area, guint max_positions)
{
  g_autoptr (GPtrArray) polygons = list_polygons (area);
  guint total = 0;

  for (guint i = 0; i < polygons->len; i++)
    total += count_positions (polygons->pdata[i]);
  if (total <= max_positions)
    return NULL;

  GPtrArray *pieces = g_ptr_array_new_with_free_func ((GDestroyNotify) OGR_G_DestroyGeometry);
  guint cuts_left = SPARE_CUTS + CUTS_PER_PIECE * (total / max_positions);
  GQueue queue = G_QUEUE_INIT;
  guint filled = 0;

  honbu_ogr_quiet ();
  queue_polygons (&queue, area);
  while (!g_queue_is_empty (&queue))
    {
      g_autoptr (HonbuOgrGeometry) polygon = g_queue_pop_head (&queue);
      guint count = count_positions (polygon);

      if (count > max_positions && cuts_left > 0 && queue_halves (&queue, polygon))
        {
          cuts_left--;
          continue;
        }

      if (pieces->len == 0 || filled + count > max_positions)
        {
          g_ptr_array_add (pieces, OGR_G_CreateGeometry (wkbMultiPolygon));
          filled = 0;
        }
      OGR_G_AddGeometry (pieces->pdata[pieces->len - 1], polygon);
      filled += count;
    }
  return pieces;
}
