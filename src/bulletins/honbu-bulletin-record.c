/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-bulletin-record.h"

#include <math.h>

#include "bulletins/honbu-area-shapes.h"
#include "model/honbu-merge.h"
#include "model/honbu-text.h"

/* A record's own shape serves searches and exports, and is stored with every version. */
#define MAX_POSITIONS 6000
#define FIRST_TOLERANCE 0.001
#define MAX_NAMED_AREAS 12
#define MAX_TEXT_CHARS 5000

static void
put_text (HonbuRecord *record, const char *name, const char *text)
{
  g_autofree char *start = text != NULL && g_utf8_strlen (text, -1) > MAX_TEXT_CHARS
                               ? g_utf8_substring (text, 0, MAX_TEXT_CHARS)
                               : g_strdup (text);

  honbu_record_put (record, name, start);
}

static void
put_time (HonbuRecord *record, const char *name, HonbuTime time)
{
  g_autofree char *text = time != HONBU_TIME_NONE ? honbu_time_to_utc (time) : NULL;

  honbu_record_put (record, name, text);
}

static void
put_number (HonbuRecord *record, const char *name, double number)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  honbu_record_put (record, name, isnan (number) ? NULL : honbu_text_from_number (buffer, number));
}

/* Those that have the worst of it. */
static char *
name_areas (const HonbuBulletin *bulletin)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);
  GString *names = g_string_new (NULL);

  for (guint i = 0; i < bulletin->readings->len && g_hash_table_size (seen) <= MAX_NAMED_AREAS; i++)
    {
      const HonbuReading *reading = g_ptr_array_index (bulletin->readings, i);

      if (reading->style == NULL
          || reading->style != ((HonbuReading *) bulletin->readings->pdata[0])->style)
        break;
      if (reading->scheme != NULL && reading->name != NULL
          && !honbu_bulletin_refines (bulletin, reading)
          && g_hash_table_add (seen, (gpointer) reading->name))
        g_string_append_printf (names, "%s%s", names->len > 0 ? "、" : "",
                                g_hash_table_size (seen) > MAX_NAMED_AREAS ? "ほか"
                                                                           : reading->name);
    }
  return g_string_free (names, names->len == 0);
}

static HonbuGeometry *
join_patches (const GArray *patches, double tolerance)
{
  HonbuShape shape = g_array_index (patches, HonbuPatch, 0).geometry->shape;
  g_auto (HonbuGeometryBuilder) builder;

  honbu_geometry_builder_init (&builder);
  for (guint i = 0; i < patches->len; i++)
    {
      const HonbuGeometry *whole = g_array_index (patches, HonbuPatch, i).geometry;
      g_autoptr (HonbuGeometry) part = whole->shape == shape
                                           ? honbu_geometry_thin (whole, tolerance)
                                           : NULL;

      if (part != NULL)
        honbu_geometry_builder_add_all (&builder, part);
    }
  return builder.positions->len <= MAX_POSITIONS
             ? honbu_geometry_builder_end (&builder, shape, NULL)
             : NULL;
}

static HonbuGeometry *
find_shape (const HonbuBulletin *bulletin, HonbuStore *store)
{
  if (honbu_bulletin_is_lifted (bulletin))
    return NULL;
  if (bulletin->klass->shape == HONBU_SHAPE_POINT)
    return honbu_geometry_ref (bulletin->subject->position);

  g_autoptr (HonbuAreaShapes) shapes = honbu_area_shapes_get (store);
  g_autoptr (GArray) patches = honbu_area_shapes_lay_out (shapes, store, bulletin, FALSE);
  HonbuGeometry *shape = NULL;

  for (int step = 0; patches->len > 0 && shape == NULL && step < 10; step++)
    shape = join_patches (patches, ldexp (FIRST_TOLERANCE, step));
  return shape;
}

static void
fill_earthquake (const HonbuBulletin *bulletin, HonbuRecord *record)
{
  put_text (record, "center", bulletin->subject->name);
  put_text (record, "rank", bulletin->intensity);
  put_number (record, "scale", bulletin->subject->magnitude);
  put_number (record, "depth", bulletin->subject->depth_km);
  put_time (record, "break", bulletin->subject->origin);
  put_text (record, "tsunami", bulletin->tsunami);
}

static void
fill_bulletin (const HonbuBulletin *bulletin, HonbuRecord *record)
{
  g_autofree char *areas = name_areas (bulletin);

  put_text (record, "headline", bulletin->foremost->headline);
  put_text (record, "areas", areas);
  put_text (record, "level",
            g_str_equal (bulletin->style->name, "unknown") ? NULL : bulletin->style->name);
}

void
honbu_bulletin_fill_record (const HonbuBulletin *bulletin,
                            HonbuStore *store,
                            const char *const *edited,
                            HonbuRecord *record)
{
  g_autoptr (HonbuRecord) before = honbu_record_copy (record);
  g_autoptr (HonbuGeometry) shape = find_shape (bulletin, store);
  gboolean is_earthquake = honbu_bulletin_is_earthquake (bulletin);

  put_text (record, "name", bulletin->title);
  put_text (record, record->klass->roles[HONBU_ROLE_ORGANISATION], bulletin->foremost->office);
  put_time (record, is_earthquake ? "validTime.begin" : "issued", bulletin->issued);
  (is_earthquake ? fill_earthquake : fill_bulletin) (bulletin, record);
  honbu_record_place (record, shape, HONBU_PLACEMENT_COORDINATES, 0);

  for (; *edited != NULL; edited++)
    honbu_merge_copy_part (record, before, *edited);
  /* A warning that was deleted must not hide the next. */
  record->deleted = FALSE;
}

gboolean
honbu_bulletin_is_sketched (const HonbuRecord *record)
{
  return honbu_class_is_bulletin (record->klass) && record->geometry != NULL
         && record->geometry->shape != HONBU_SHAPE_POINT;
}
