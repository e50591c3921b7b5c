/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/hazards/honbu-raster-layer.h"

#include "app/map/honbu-image-node.h"
#include "app/map/honbu-painted-layer.h"
#include "model/honbu-text.h"
#include "render/honbu-raster-tile.h"

#define SPARE_TILES 128
#define STAND_IN_LEVELS 4
#define RETRY_SECONDS 30
#define REFRESH_SECONDS 600

typedef struct
{
  char *raster_id;
  GskRenderNode *node;
  char *trouble;
  gboolean answered;
  GCancellable *reading; /* NULL unless a job is under way */
  gint64 due;            /* when to read it again */
  guint frame;           /* in which it was last wanted */
} Tile;

typedef struct
{
  HonbuRasterLayer *layer;
  Tile *tile; /* may be gone once the job is cancelled */
  GCancellable *cancellable;
  HonbuRaster *raster;
  HonbuTileKey key;
  HonbuReach reach;
  HonbuRasterTile result;
} Job;

struct _HonbuRasterLayer
{
  ShumateLayer parent_instance;

  HonbuOverlays *overlays;
  GHashTable *tiles;
  guint frame;
  guint timer;
};

G_DEFINE_FINAL_TYPE (HonbuRasterLayer, honbu_raster_layer, SHUMATE_TYPE_LAYER)

static void queue_job (Job *job);

static void
stop_reading (Tile *tile)
{
  g_cancellable_cancel (tile->reading);
  g_clear_object (&tile->reading);
}

static void
tile_free (gpointer data)
{
  Tile *tile = data;

  stop_reading (tile);
  g_clear_pointer (&tile->node, gsk_render_node_unref);
  g_free (tile->raster_id);
  g_free (tile->trouble);
  g_free (tile);
}

static void
report_trouble (HonbuRasterLayer *self, const char *id)
{
  GHashTableIter iter;
  const Tile *tile = NULL;
  const char *trouble = NULL;

  g_hash_table_iter_init (&iter, self->tiles);
  while (trouble == NULL && g_hash_table_iter_next (&iter, NULL, (gpointer *) &tile))
    if (tile->frame == self->frame && g_str_equal (tile->raster_id, id))
      trouble = tile->trouble;
  honbu_overlays_set_trouble (self->overlays, id, trouble);
}

/* TRUE if the job is to go on to the server. */
static gboolean
take_result (const Job *job)
{
  const HonbuRasterTile *result = &job->result;
  Tile *tile = job->tile;

  if (result->known)
    {
      g_clear_pointer (&tile->node, gsk_render_node_unref);
      if (result->picture != NULL)
        tile->node = honbu_image_node_new (GTK_WIDGET (job->layer), result->picture, TRUE);
      tile->answered = TRUE;
      gtk_widget_queue_draw (GTK_WIDGET (job->layer));
    }
  if (result->provisional && job->reach == HONBU_REACH_KEPT)
    return TRUE;

  g_clear_object (&tile->reading);
  tile->due = g_get_monotonic_time ()
              + (result->trouble != NULL ? RETRY_SECONDS : REFRESH_SECONDS) * G_TIME_SPAN_SECOND;
  honbu_text_replace (&tile->trouble, result->trouble != NULL ? result->trouble->message : NULL);
  report_trouble (job->layer, tile->raster_id);
  return FALSE;
}

static void
job_done_cb (gpointer data)
{
  Job *job = data;
  gboolean goes_on = !g_cancellable_is_cancelled (job->cancellable) && take_result (job);

  honbu_raster_tile_clear (&job->result);
  if (goes_on)
    {
      job->reach = HONBU_REACH_NETWORK;
      queue_job (job);
      return;
    }

  honbu_raster_free (job->raster);
  g_object_unref (job->cancellable);
  g_free (job);
  g_application_release (g_application_get_default ());
}

static void
run_job (gpointer data, gpointer unused)
{
  Job *job = data;

  if (!g_cancellable_is_cancelled (job->cancellable))
    job->result = honbu_raster_read_tile (job->raster, job->key, job->reach, job->cancellable);
  g_idle_add_once (job_done_cb, job);
}

static void
queue_job (Job *job)
{
  static const int n_threads[] = { [HONBU_REACH_KEPT] = 2, [HONBU_REACH_NETWORK] = 6 };
  static GThreadPool *pools[G_N_ELEMENTS (n_threads)];

  if (pools[job->reach] == NULL)
    pools[job->reach] = g_thread_pool_new (run_job, NULL, n_threads[job->reach], FALSE, NULL);
  g_thread_pool_push (pools[job->reach], job, NULL);
}

/* A GeoTIFF of depths looks different under another legend. */
static char *
name_tile (const HonbuRaster *raster, HonbuTileKey key)
{
  return g_strdup_printf ("%s %s %u/%u/%u", raster->id,
                          raster->kind != NULL ? raster->kind->name : "", key.zoom, key.x, key.y);
}

static const Tile *
want_tile (HonbuRasterLayer *self, const HonbuRaster *raster, HonbuTileKey key)
{
  g_autofree char *name = name_tile (raster, key);
  Tile *tile = g_hash_table_lookup (self->tiles, name);

  if (tile == NULL)
    {
      tile = g_new0 (Tile, 1);
      tile->raster_id = g_strdup (raster->id);
      g_hash_table_insert (self->tiles, g_steal_pointer (&name), tile);
    }

  tile->frame = self->frame;
  if (tile->reading == NULL && tile->due <= g_get_monotonic_time ())
    {
      tile->reading = g_cancellable_new ();
      g_application_hold (g_application_get_default ());
      queue_job (g_memdup2 (&(Job){ self, tile, g_object_ref (tile->reading),
                                    honbu_raster_copy (raster), key, HONBU_REACH_KEPT },
                            sizeof (Job)));
    }
  return tile;
}

static graphene_rect_t
place_tile (HonbuTileKey key, const HonbuViewport *view)
{
  cairo_rectangle_t place = honbu_tile_key_place (key, view);

  return GRAPHENE_RECT_INIT ((float) place.x, (float) place.y, (float) place.width,
                             (float) place.height);
}

/* Until a tile is in, a wider one stands in for it. */
static void
snapshot_tile (HonbuRasterLayer *self,
               GtkSnapshot *snapshot,
               const HonbuRaster *raster,
               HonbuTileKey key,
               const HonbuViewport *view)
{
  const Tile *tile = want_tile (self, raster, key);
  graphene_rect_t clip = place_tile (key, view);

  for (guint up = 0; (tile == NULL || !tile->answered) && up < STAND_IN_LEVELS && key.zoom > 0;
       up++)
    {
      key = (HonbuTileKey){ key.zoom - 1, key.x / 2, key.y / 2 };

      g_autofree char *name = name_tile (raster, key);

      tile = g_hash_table_lookup (self->tiles, name);
    }
  if (tile == NULL || tile->node == NULL)
    return;

  graphene_rect_t area = place_tile (key, view);

  gtk_snapshot_push_clip (snapshot, &clip);
  honbu_image_node_snapshot (tile->node, snapshot, &area);
  gtk_snapshot_pop (snapshot);
}

static void
drop_unwanted (HonbuRasterLayer *self)
{
  GHashTableIter iter;
  Tile *tile = NULL;
  guint spare = 0;

  g_hash_table_iter_init (&iter, self->tiles);
  while (g_hash_table_iter_next (&iter, NULL, (gpointer *) &tile))
    {
      if (tile->frame == self->frame)
        continue;

      stop_reading (tile);
      if (!tile->answered || tile->trouble != NULL || ++spare > SPARE_TILES
          || honbu_rasters_find (honbu_overlays_get_rasters (self->overlays), tile->raster_id)
                 == NULL)
        g_hash_table_iter_remove (&iter);
    }
}

static gboolean
tick_cb (gpointer user_data)
{
  HonbuRasterLayer *self = user_data;

  if (g_hash_table_size (self->tiles) > 0)
    gtk_widget_queue_draw (GTK_WIDGET (self));
  return G_SOURCE_CONTINUE;
}

static void
honbu_raster_layer_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  HonbuRasterLayer *self = HONBU_RASTER_LAYER (widget);
  const GPtrArray *rasters = honbu_overlays_get_rasters (self->overlays);
  HonbuViewport view = honbu_layer_get_view (SHUMATE_LAYER (self));
  g_autoptr (GArray) keys = honbu_tile_keys_cover (&view);

  self->frame++;
  for (guint i = 0; i < rasters->len; i++)
    {
      const HonbuRaster *raster = g_ptr_array_index (rasters, i);

      if (!raster->visible)
        continue;

      gtk_snapshot_push_opacity (snapshot, raster->opacity);
      for (guint k = 0; k < keys->len; k++)
        snapshot_tile (self, snapshot, raster, g_array_index (keys, HonbuTileKey, k), &view);
      gtk_snapshot_pop (snapshot);
    }
  drop_unwanted (self);
}

static void
honbu_raster_layer_root (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (honbu_raster_layer_parent_class)->root (widget);
  HONBU_RASTER_LAYER (widget)->timer = g_timeout_add_seconds (RETRY_SECONDS / 3, tick_cb, widget);
}

/* Cancels every job, so none outlives the layer. */
static void
honbu_raster_layer_unroot (GtkWidget *widget)
{
  HonbuRasterLayer *self = HONBU_RASTER_LAYER (widget);

  g_hash_table_remove_all (self->tiles);
  g_clear_handle_id (&self->timer, g_source_remove);
  GTK_WIDGET_CLASS (honbu_raster_layer_parent_class)->unroot (widget);
}

static void
honbu_raster_layer_finalize (GObject *object)
{
  HonbuRasterLayer *self = HONBU_RASTER_LAYER (object);

  g_hash_table_unref (self->tiles);
  g_object_unref (self->overlays);
  G_OBJECT_CLASS (honbu_raster_layer_parent_class)->finalize (object);
}

static void
honbu_raster_layer_class_init (HonbuRasterLayerClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_raster_layer_finalize;
  GTK_WIDGET_CLASS (klass)->snapshot = honbu_raster_layer_snapshot;
  GTK_WIDGET_CLASS (klass)->root = honbu_raster_layer_root;
  GTK_WIDGET_CLASS (klass)->unroot = honbu_raster_layer_unroot;
}

static void
honbu_raster_layer_init (HonbuRasterLayer *self)
{
  self->tiles = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, tile_free);
  gtk_widget_set_overflow (GTK_WIDGET (self), GTK_OVERFLOW_HIDDEN);
}

ShumateLayer *
honbu_raster_layer_new (ShumateViewport *viewport, HonbuOverlays *overlays)
{
  HonbuRasterLayer *self = g_object_new (HONBU_TYPE_RASTER_LAYER, "viewport", viewport, NULL);

  self->overlays = g_object_ref (overlays);
  g_signal_connect_object (viewport, "notify", G_CALLBACK (gtk_widget_queue_draw), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (overlays, "changed", G_CALLBACK (gtk_widget_queue_draw), self,
                           G_CONNECT_SWAPPED);
  return SHUMATE_LAYER (self);
}
