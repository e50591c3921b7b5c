/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-query.h"

#include "model/honbu-ogr.h"
#include "store/honbu-scan-private.h"
#include "store/honbu-versions-private.h"

/* Rows are fetched by this many seqs at a time. */
#define BATCH_SEQS 256
#define OF_SEQS " FROM versions v WHERE seq IN " NUMBERS_IN ("?") " ORDER BY seq"

/* Reads the rows of some seqs, a batch at a time. */
typedef struct
{
  HonbuStore *store;
  const char *sql;
  const gint64 *seqs;
  guint n_left;
  guint n_all;
  GString *list;
  HonbuRows *rows;
} Fetch;

static void
fetch_clear (Fetch *self)
{
  g_clear_pointer (&self->rows, honbu_rows_free);
  if (self->list != NULL)
    g_string_free (self->list, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Fetch, fetch_clear)

static gboolean
fetch_batch (Fetch *self)
{
  guint count = MIN (self->n_left, BATCH_SEQS);

  fetch_clear (self);
  self->list = g_string_new (NULL);
  if (count == 0)
    return FALSE;

  for (guint i = 0; i < count; i++)
    {
      char number[32];

      g_snprintf (number, sizeof number, "%c%" G_GINT64_FORMAT, i == 0 ? '[' : ',', self->seqs[i]);
      g_string_append (self->list, number);
    }
  g_string_append_c (self->list, ']');
  if (self->n_left < self->n_all)
    honbu_meter_set (self->store->read_meter,
                     (HonbuMeterReading){ self->n_all - self->n_left + count, self->n_all });
  self->seqs += count;
  self->n_left -= count;
  self->rows = honbu_sql_query (self->store, self->sql, SQL_ARGS (SQL_TEXT (self->list->str)));
  return TRUE;
}

static Fetch
fetch_in_order (HonbuStore *store, const char *sql, GArray *seqs)
{
  g_array_sort (seqs, honbu_seq_compare);
  return (Fetch){ store, sql, &g_array_index (seqs, gint64, 0), seqs->len, seqs->len };
}

static gboolean
add_seqs_cb (const HonbuScanKind *kind, const HonbuIndexEntry *entries, guint count, gpointer seqs)
{
  for (guint i = 0; i < count; i++)
    g_array_append_val (seqs, entries[i].seq);
  return TRUE;
}

static GArray *
list_seqs (HonbuStore *store, const HonbuFilter *filter)
{
  GArray *seqs = g_array_new (FALSE, FALSE, sizeof (gint64));

  honbu_scan (store, filter, HONBU_SCAN_SHOWN, add_seqs_cb, seqs);
  return seqs;
}

/* The index knows only bounding boxes. */
static gboolean
really_meets (const HonbuBounds *bounds, const HonbuGeometry *geometry)
{
  return bounds == NULL || (geometry != NULL && honbu_geometry_meets_bounds (geometry, bounds));
}

void
honbu_store_meter_reads (HonbuStore *store, HonbuMeter *meter_or_null)
{
  store->read_meter = meter_or_null;
}

int
honbu_seq_compare (gconstpointer a, gconstpointer b)
{
  gint64 first = *(const gint64 *) a;
  gint64 second = *(const gint64 *) b;

  return (first > second) - (first < second);
}

HonbuFootprint
honbu_footprint_of (const HonbuGeometry *geometry_or_null)
{
  const HonbuGeometry *geometry = geometry_or_null;

  if (geometry == NULL)
    return HONBU_FOOTPRINT_NONE;
  if (geometry->shape == HONBU_SHAPE_POINT)
    return geometry->n_positions == 1 ? HONBU_FOOTPRINT_POINT : HONBU_FOOTPRINT_POINTS;
  return geometry->shape == HONBU_SHAPE_LINE ? HONBU_FOOTPRINT_LINE : HONBU_FOOTPRINT_AREA;
}

gboolean
honbu_store_each_record_of (HonbuStore *store,
                            const HonbuFilter *filter,
                            GArray *seqs,
                            HonbuRecordFunc func,
                            gpointer user_data,
                            GError **error)
{
  g_auto (Fetch) fetch = fetch_in_order (store, "SELECT " VERSION_COLUMNS ", seq" OF_SEQS, seqs);

  for (gboolean more = fetch_batch (&fetch); more;)
    {
      g_autoptr (HonbuRecord) record = honbu_versions_read (store, fetch.rows);

      if (record == NULL)
        more = fetch_batch (&fetch);
      else if (really_meets (filter->bounds, record->geometry)
               && !(filter->impersonal && record->klass->personal))
        {
          record->seq = honbu_rows_int (fetch.rows, N_VERSION_COLUMNS);
          if (filter->impersonal)
            honbu_record_drop_personal_values (record);
          more = func (record, user_data);
        }
    }
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_each_record (HonbuStore *store,
                         const HonbuFilter *filter,
                         HonbuRecordFunc func,
                         gpointer user_data,
                         GError **error)
{
  g_autoptr (GArray) seqs = list_seqs (store, filter);

  return honbu_store_each_record_of (store, filter, seqs, func, user_data, error);
}

gboolean
honbu_store_each_glimpse_of (HonbuStore *store,
                             const HonbuBounds *bounds,
                             GArray *seqs,
                             HonbuGlimpseFunc func,
                             gpointer user_data,
                             GError **error)
{
  g_auto (Fetch) fetch = fetch_in_order (
      store, "SELECT record, class, style, title, place, reported, geometry, seq" OF_SEQS, seqs);

  for (gboolean more = fetch_batch (&fetch); more;)
    {
      HonbuRows *rows = fetch.rows;

      if (!honbu_rows_next (rows))
        {
          more = fetch_batch (&fetch);
          continue;
        }

      g_autoptr (HonbuGeometry) geometry = honbu_versions_read_geometry (store, rows, 6);
      const HonbuClass *klass = honbu_dictionary_resolve (honbu_rows_text (rows, 1));
      HonbuGlimpse glimpse = {
        .id = honbu_rows_text (rows, 0),
        .klass = klass,
        .style = honbu_theme_get_style (klass->theme, honbu_rows_text (rows, 2)),
        .title = honbu_rows_text (rows, 3),
        .place = honbu_rows_text (rows, 4),
        .reported = honbu_rows_int (rows, 5),
        .geometry = geometry,
        .seq = honbu_rows_int (rows, 7),
      };

      more = !really_meets (bounds, geometry) || func (&glimpse, user_data);
    }
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_each_glimpse (HonbuStore *store,
                          const HonbuFilter *filter,
                          HonbuGlimpseFunc func,
                          gpointer user_data,
                          GError **error)
{
  g_autoptr (GArray) seqs = list_seqs (store, filter);

  return honbu_store_each_glimpse_of (store, filter->bounds, seqs, func, user_data, error);
}

typedef struct
{
  const HonbuBounds *bounds;
  HonbuPinFunc func;
  gpointer user_data;
  GArray *on_edge; /* seqs whose boxes cross the bounds */
  gboolean stopped;
} Pinning;

static gboolean
is_inside (const HonbuBounds *box, const HonbuBounds *bounds)
{
  return box->west > bounds->west && box->east < bounds->east && box->south > bounds->south
         && box->north < bounds->north;
}

static gboolean
give_pins_cb (const HonbuScanKind *kind, const HonbuIndexEntry *entries, guint count, gpointer data)
{
  Pinning *self = data;
  HonbuPin pin = { .klass = kind->klass, .style = kind->style, .footprint = kind->footprint };

  for (guint i = 0; i < count && !self->stopped; i++)
    {
      pin.seq = entries[i].seq;
      pin.reported = entries[i].reported;
      pin.bounds = honbu_scan_get_bounds (&entries[i]);
      if (self->bounds == NULL || is_inside (&pin.bounds, self->bounds))
        self->stopped = !self->func (&pin, self->user_data);
      else
        g_array_append_val (self->on_edge, pin.seq);
    }
  return !self->stopped;
}

static gboolean
give_pin_cb (const HonbuGlimpse *glimpse, gpointer data)
{
  const Pinning *self = data;

  return self->func (&(HonbuPin){ glimpse->seq, glimpse->klass, glimpse->style,
                                  honbu_footprint_of (glimpse->geometry), glimpse->reported,
                                  glimpse->geometry->bounds },
                     self->user_data);
}

gboolean
honbu_store_each_pin (HonbuStore *store,
                      const HonbuFilter *filter,
                      HonbuPinFunc func,
                      gpointer user_data,
                      GError **error)
{
  g_autoptr (GArray) on_edge = g_array_new (FALSE, FALSE, sizeof (gint64));
  Pinning self = { filter->bounds, func, user_data, on_edge };

  honbu_scan (store, filter, HONBU_SCAN_SHOWN, give_pins_cb, &self);
  if (self.stopped)
    g_array_set_size (on_edge, 0);
  return honbu_store_each_glimpse_of (store, filter->bounds, on_edge, give_pin_cb, &self, error);
}

char *
honbu_store_get_id (HonbuStore *store, gint64 seq)
{
  g_autofree char *id = honbu_sql_text (store, "SELECT record FROM versions WHERE seq = ?",
                                        SQL_ARGS (SQL_INT (seq)));

  return honbu_store_ok (store, NULL) ? g_steal_pointer (&id) : NULL;
}
