/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-features.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-record.h"
#include "model/honbu-text.h"

typedef struct
{
  guint line;
  OGRGeometryH geometry;
  GPtrArray *cells; /* of GString or NULL, up to the last that it has */
} Feature;

typedef struct
{
  char *name;
  GPtrArray *columns;
  GHashTable *indexes; /* a column's name → its number, from 1 */
  GArray *features;
} Layer;

struct HonbuFeatures
{
  GPtrArray *layers;
  GHashTable *by_name;
  Layer *current;
  guint count;
  guint too_wide; /* the first line that had no room for a column */
};

static void
free_cell (gpointer cell)
{
  if (cell != NULL)
    g_string_free (cell, TRUE);
}

static void
clear_feature (gpointer data)
{
  Feature *feature = data;

  g_clear_pointer (&feature->geometry, OGR_G_DestroyGeometry);
  g_ptr_array_unref (feature->cells);
}

static void
free_layer (gpointer data)
{
  Layer *layer = data;

  g_free (layer->name);
  g_ptr_array_unref (layer->columns);
  g_hash_table_unref (layer->indexes);
  g_array_unref (layer->features);
  g_free (layer);
}

static Layer *
get_layer (HonbuFeatures *self, const char *name)
{
  Layer *layer = g_hash_table_lookup (self->by_name, name);

  if (layer != NULL)
    return layer;

  layer = g_new (Layer, 1);
  *layer = (Layer){ g_strdup (name), g_ptr_array_new_null_terminated (1, g_free, TRUE),
                    g_hash_table_new (g_str_hash, g_str_equal),
                    g_array_new (FALSE, FALSE, sizeof (Feature)) };
  g_array_set_clear_func (layer->features, clear_feature);
  g_ptr_array_add (self->layers, layer);
  g_hash_table_insert (self->by_name, layer->name, layer);
  return layer;
}

static gboolean
send_layer (const Layer *layer, double share, HonbuSink *sink, GError **error)
{
  g_autofree const char **cells = g_new0 (const char *, layer->columns->len + 1);

  for (guint f = 0; f < layer->features->len; f++)
    {
      const Feature *feature = &g_array_index (layer->features, Feature, f);

      for (guint i = 0; i < layer->columns->len; i++)
        {
          const GString *cell = i < feature->cells->len ? feature->cells->pdata[i] : NULL;

          cells[i] = cell != NULL ? cell->str : NULL;
        }

      sink->origin.fraction += share;
      if (!sink->row (sink, cells, feature->geometry, feature->line, error))
        return FALSE;
    }
  return TRUE;
}

HonbuFeatures *
honbu_features_new (void)
{
  HonbuFeatures *self = g_new0 (HonbuFeatures, 1);

  self->layers = g_ptr_array_new_with_free_func (free_layer);
  self->by_name = g_hash_table_new (g_str_hash, g_str_equal);
  return self;
}

void
honbu_features_free (HonbuFeatures *self)
{
  g_ptr_array_unref (self->layers);
  g_hash_table_unref (self->by_name);
  g_free (self);
}

void
honbu_features_add (HonbuFeatures *self, const char *layer, guint line, OGRGeometryH geometry)
{
  Feature feature = { line, geometry, g_ptr_array_new_with_free_func (free_cell) };

  self->current = get_layer (self, layer != NULL ? layer : "");
  self->count++;
  g_array_append_val (self->current->features, feature);
}

void
honbu_features_set (HonbuFeatures *self, const char *name, const char *text_or_null)
{
  Layer *layer = self->current;
  Feature *feature = &g_array_index (layer->features, Feature, layer->features->len - 1);
  guint number = GPOINTER_TO_UINT (g_hash_table_lookup (layer->indexes, name));
  g_autofree char *text = honbu_text_clean (text_or_null);

  if (number == 0 && layer->columns->len == HONBU_RECORD_MAX_VALUES)
    {
      self->too_wide = self->too_wide > 0 ? self->too_wide : MAX (feature->line, 1);
      return;
    }
  if (number == 0)
    {
      g_ptr_array_add (layer->columns, g_strdup (name));
      number = layer->columns->len;
      g_hash_table_insert (layer->indexes, layer->columns->pdata[number - 1],
                           GUINT_TO_POINTER (number));
    }
  if (text == NULL)
    return;

  g_ptr_array_set_size (feature->cells, (int) MAX (feature->cells->len, number));

  GString *cell = feature->cells->pdata[number - 1];

  if (cell == NULL)
    feature->cells->pdata[number - 1] = g_string_new (text);
  else if (!g_str_equal (cell->str, text))
    g_string_append_printf (cell, "\n%s", text);
}

gboolean
honbu_features_is_empty (const HonbuFeatures *self)
{
  return self->count == 0;
}

gboolean
honbu_features_send (const HonbuFeatures *self,
                     OGRSpatialReferenceH crs,
                     HonbuSink *sink,
                     GError **error)
{
  gboolean sent = self->too_wide == 0
                  || honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                                 _("Line %u has more than the limit of %d columns"),
                                    self->too_wide, HONBU_RECORD_MAX_VALUES);

  for (guint i = 0; sent && i < self->layers->len; i++)
    {
      static const char *const none[] = { NULL };
      const Layer *layer = self->layers->pdata[i];

      sink->origin.layer = *layer->name != '\0' ? layer->name : NULL;
      sent = sink->begin (
                 sink, layer->columns->len > 0 ? (const char *const *) layer->columns->pdata : none,
                 crs, error)
             && send_layer (layer, 1.0 / self->count, sink, error);
    }
  sink->origin.layer = NULL;
  return sent;
}
