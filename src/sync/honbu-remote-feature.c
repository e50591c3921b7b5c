/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-remote-feature.h"

#include "model/honbu-json.h"
#include "model/honbu-record.h"
#include "model/honbu-text.h"
#include "model/honbu-wkb.h"

/* A stamp is a digest of the position, and then the cells as a JSON object. */
#define APPROXIMATE "~"
#define DIGEST_CHARS 16

/* Five decimal places of a degree, or whole metres. */
#define ROUNDING_M 1.5

static char *
write_stamp (const char *position, gsize length, GHashTable *cells)
{
  g_autoptr (GList) columns = g_list_sort (g_hash_table_get_keys (cells), (GCompareFunc) strcmp);
  GString *stamp = g_string_append_c (g_string_new_len (position, (gssize) length), '{');

  for (const GList *column = columns; column != NULL; column = column->next)
    if (g_hash_table_lookup (cells, column->data) != NULL)
      honbu_json_add_string (stamp, column->data, g_hash_table_lookup (cells, column->data));
  return g_string_free (g_string_append_c (stamp, '}'), FALSE);
}

static gboolean
is_within_rounding (const HonbuPosition *a, const HonbuPosition *b, guint count, gboolean reversed)
{
  for (guint i = 0; i < count; i++)
    if (honbu_position_get_distance (a[i], b[reversed ? count - 1 - i : i]) > ROUNDING_M)
      return FALSE;
  return TRUE;
}

HonbuRemoteFeature *
honbu_remote_feature_new (const char *id)
{
  HonbuRemoteFeature feature = { honbu_text_clean (id), honbu_cells_new () };

  return g_memdup2 (&feature, sizeof feature);
}

void
honbu_remote_feature_free (HonbuRemoteFeature *self)
{
  g_free (self->id);
  g_hash_table_unref (self->cells);
  g_clear_pointer (&self->shape, OGR_G_DestroyGeometry);
  g_free (self->srs_name);
  g_clear_pointer (&self->geometry, honbu_geometry_unref);
  g_free (self->stamp);
  g_free (self);
}

GPtrArray *
honbu_remote_feature_array_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_remote_feature_free);
}

void
honbu_remote_feature_set (HonbuRemoteFeature *self, const char *column, const char *text_or_null)
{
  g_autofree char *text = honbu_text_clean (text_or_null);
  const char *earlier = g_hash_table_lookup (self->cells, column);

  if (text != NULL && !honbu_cells_is_row_number (column))
    g_hash_table_insert (self->cells, g_strdup (column),
                         earlier != NULL ? g_strjoin ("\n", earlier, text, NULL)
                                         : g_steal_pointer (&text));
}

gboolean
honbu_cells_is_row_number (const char *column)
{
  return g_ascii_strcasecmp (column, "fid") == 0 || g_ascii_strcasecmp (column, "ogc_fid") == 0;
}

GHashTable *
honbu_cells_new (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
}

char *
honbu_cells_to_stamp (GHashTable *cells, const HonbuGeometry *geometry_or_null)
{
  g_autoptr (GBytes) wkb = geometry_or_null != NULL ? honbu_geometry_to_wkb (geometry_or_null)
                                                    : NULL;
  g_autofree char *digest = wkb != NULL ? g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, wkb)
                                        : NULL;

  return write_stamp (digest, digest != NULL ? DIGEST_CHARS : 0, cells);
}

GHashTable *
honbu_cells_from_stamp (const char *stamp_or_null)
{
  const char *json = stamp_or_null != NULL ? strchr (stamp_or_null, '{') : NULL;
  g_autoptr (JsonNode) root = json != NULL ? honbu_json_parse_object (json, NULL) : NULL;
  JsonObject *object = root != NULL ? json_node_get_object (root) : NULL;
  g_autoptr (GList) columns = object != NULL ? json_object_get_members (object) : NULL;
  GHashTable *cells = honbu_cells_new ();

  for (const GList *column = columns; column != NULL; column = column->next)
    g_hash_table_insert (cells, g_strdup (column->data),
                         g_strdup (honbu_json_get_string (object, column->data)));
  return cells;
}

char *
honbu_stamp_after_sending (const char *before, GHashTable *changes, gboolean moved)
{
  g_autoptr (GHashTable) cells = honbu_cells_from_stamp (before);
  const char *position = moved || before == NULL ? APPROXIMATE : before;
  GHashTableIter iter;
  gpointer column = NULL;
  gpointer text = NULL;

  g_hash_table_iter_init (&iter, changes);
  while (g_hash_table_iter_next (&iter, &column, &text))
    g_hash_table_insert (cells, g_strdup (column), g_strdup (text));
  return write_stamp (position, strcspn (position, "{"), cells);
}

gboolean
honbu_stamp_is_approximate (const char *stamp)
{
  return stamp == NULL || g_str_has_prefix (stamp, APPROXIMATE);
}

gboolean
honbu_stamp_has_same_position (const char *a, const char *b)
{
  return a != NULL && b != NULL && strncmp (a, b, strcspn (a, "{") + 1) == 0;
}

gboolean
honbu_geometry_is_alike (const HonbuGeometry *a, const HonbuGeometry *b)
{
  if (a == NULL || b == NULL)
    return a == b;
  if (a->shape != b->shape || a->n_paths != b->n_paths)
    return FALSE;

  /* A shapefile winds its rings its own way. */
  for (guint i = 0; i < a->n_paths; i++)
    {
      const HonbuPosition *ours = a->positions + a->paths[i].first;
      const HonbuPosition *theirs = b->positions + b->paths[i].first;
      guint length = a->paths[i].length;

      if (length != b->paths[i].length
          || !(
              is_within_rounding (ours, theirs, length, FALSE)
              || (a->shape == HONBU_SHAPE_AREA && is_within_rounding (ours, theirs, length, TRUE))))
        return FALSE;
    }
  return TRUE;
}
