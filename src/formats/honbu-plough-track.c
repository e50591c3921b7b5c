/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-plough-track.h"

#include <math.h>

#include "formats/honbu-timeline.h"
#include "model/honbu-text.h"
#include "store/honbu-blobs.h"
#include "store/honbu-query.h"
#include "store/honbu-records.h"

#define ATTACHMENT "positions.csv"
#define STEP (30 * HONBU_TIME_MINUTE)
#define SPAN HONBU_TIME_DAY
#define NAME_CHARS 8
#define TOLERANCE 0.00005

/* Past either of these the track is broken, since the way between two positions is not known. */
#define MAX_GAP (20 * HONBU_TIME_MINUTE)
#define MAX_METRES_PER_SECOND 50

#define FIX(fixes, index) (&g_array_index (fixes, HonbuFix, index))

static int
compare_fixes (gconstpointer a, gconstpointer b)
{
  const HonbuFix *first = a;
  const HonbuFix *second = b;

  return first->time != second->time ? (first->time > second->time) - (first->time < second->time)
                                     : second->known - first->known;
}

/* Adds the positions that @version has attached. */
static void
recall (HonbuStore *store, const HonbuRecord *version, const char *file_name, GArray *fixes)
{
  for (guint i = 0; i < version->attachments->len; i++)
    {
      const HonbuAttachment *attachment = &g_array_index (version->attachments, HonbuAttachment, i);
      g_autoptr (GBytes) bytes = g_str_equal (attachment->name, ATTACHMENT)
                                     ? honbu_store_get_blob (store, attachment->hash, NULL)
                                     : NULL;
      g_autofree char *text = bytes != NULL ? honbu_text_decode (bytes, NULL) : NULL;
      g_auto (GStrv) cells = g_strsplit_set (text != NULL ? text : "", ",\n", -1);

      for (GStrv row = cells; row[0] != NULL && row[1] != NULL && row[2] != NULL; row += 3)
        {
          HonbuFix fix = { honbu_time_parse (row[2], HONBU_TIME_NONE),
                           { g_ascii_strtod (row[1], NULL), g_ascii_strtod (row[0], NULL) },
                           file_name,
                           TRUE };

          if (fix.time > 0)
            g_array_append_val (fixes, fix);
        }
    }
}

/* Leaves one position for each time, in order. Returns the first that is new, or how many there
 * are. */
static guint
put_in_order (GArray *fixes)
{
  guint length = 0;
  guint first_new = 0;

  g_array_sort (fixes, compare_fixes);
  for (guint i = 0; i < fixes->len; i++)
    if (length == 0 || FIX (fixes, i)->time != FIX (fixes, length - 1)->time)
      *FIX (fixes, length++) = *FIX (fixes, i);
  g_array_set_size (fixes, length);

  while (first_new < length && FIX (fixes, first_new)->known)
    first_new++;
  return first_new;
}

static gboolean
is_joined (const HonbuFix *from, const HonbuFix *to)
{
  HonbuTime gap = to->time - from->time;

  return gap <= MAX_GAP
         && honbu_position_get_distance (from->position, to->position)
                <= MAX_METRES_PER_SECOND * (double) gap / HONBU_TIME_SECOND;
}

/* The track of the day that ends at @last, or its position if it has not moved. */
static HonbuGeometry *
trace (const GArray *fixes, guint last, double *metres)
{
  g_autoptr (GArray) run = g_array_new (FALSE, FALSE, sizeof (HonbuPosition));
  g_auto (HonbuGeometryBuilder) builder;
  guint first = last;

  honbu_geometry_builder_init (&builder);
  while (first > 0 && FIX (fixes, first - 1)->time >= FIX (fixes, last)->time - SPAN)
    first--;

  *metres = 0;
  for (guint i = first; i <= last; i++)
    {
      g_array_append_val (run, FIX (fixes, i)->position);
      if (i < last && is_joined (FIX (fixes, i), FIX (fixes, i + 1)))
        {
          *metres += honbu_position_get_distance (FIX (fixes, i)->position,
                                                  FIX (fixes, i + 1)->position);
          continue;
        }

      if (run->len > 1)
        honbu_geometry_builder_add_thinned (&builder, HONBU_SHAPE_LINE, &(HonbuPath){ 0, run->len },
                                            (gconstpointer) run->data, TOLERANCE);
      g_array_set_size (run, 0);
    }

  return builder.paths->len > 0 ? honbu_geometry_builder_end (&builder, HONBU_SHAPE_LINE, NULL)
                                : honbu_geometry_new_point (FIX (fixes, last)->position, NULL);
}

static gboolean
attach (HonbuStore *store, HonbuRecord *state, const GArray *fixes, guint last, GError **error)
{
  HonbuTime start = honbu_time_floor (FIX (fixes, last)->time, STEP);
  GString *csv = g_string_new (NULL);
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];
  guint first = last;

  while (first > 0 && FIX (fixes, first - 1)->time >= start)
    first--;

  for (const HonbuFix *fix = FIX (fixes, first); fix <= FIX (fixes, last); fix++)
    {
      g_autofree char *time = honbu_time_to_jst (fix->time);

      g_string_append_printf (csv, "%s,", honbu_text_from_number (buffer, fix->position.lat));
      g_string_append_printf (csv, "%s,%s\n", honbu_text_from_number (buffer, fix->position.lon),
                              time);
    }

  g_autoptr (GBytes) bytes = g_string_free_to_bytes (csv);
  g_autofree char *hash = honbu_store_add_blob (store, bytes, error);

  if (hash != NULL)
    honbu_record_attach (state, hash, ATTACHMENT, 0);
  return hash != NULL;
}

static HonbuRecord *
new_idle (const HonbuRecord *working, const char *file_name)
{
  HonbuRecord *idle = honbu_record_copy (working);

  honbu_record_put (idle, "state", "idle");
  honbu_timeline_stamp (idle, file_name, honbu_record_get_time (working) + SPAN);
  return idle;
}

/* The versions from the half hour of the position @first on. */
static GPtrArray *
list_states (HonbuStore *store,
             const HonbuRecord *model,
             const GArray *fixes,
             guint first,
             GError **error)
{
  g_autoptr (GPtrArray) states = honbu_record_array_new ();

  for (guint i = first; i < fixes->len; i++)
    {
      const HonbuFix *fix = FIX (fixes, i);
      HonbuTime next = i + 1 < fixes->len ? FIX (fixes, i + 1)->time : honbu_time_now ();
      double metres = 0;

      if (i + 1 < fixes->len && honbu_time_floor (next, STEP) <= fix->time)
        continue;

      g_autoptr (HonbuGeometry) track = trace (fixes, i, &metres);
      HonbuRecord *state = honbu_record_copy (model);

      g_ptr_array_add (states, state);
      honbu_record_put (state, "state", "working");
      honbu_state_put_time (state, "seen", fix->time);
      honbu_state_put_number (state, "distance", round (metres / 100) / 10);
      honbu_record_place (state, track, HONBU_PLACEMENT_COORDINATES, 0);
      honbu_timeline_stamp (state, fix->file_name, fix->time);
      if (!attach (store, state, fixes, i, error))
        return NULL;

      if (next > fix->time + SPAN)
        g_ptr_array_add (states, new_idle (state, fix->file_name));
    }
  return g_steal_pointer (&states);
}

/* It keeps any name that people have given the vehicle. */
static void
name_vehicle (HonbuRecord *model, const char *vehicle, const HonbuRecord *current)
{
  g_autofree char *whole = honbu_text_shorten (vehicle, 200);
  g_autofree char *start = g_str_is_ascii (whole) && strlen (whole) > 2 * (gsize) NAME_CHARS
                               ? g_strndup (whole, NAME_CHARS)
                               : g_strdup (whole);
  g_autofree char *name = g_strconcat (strstr (start, "除雪") != NULL ? "" : "除雪車 ", start,
                                       NULL);

  honbu_record_put (model, "name", current != NULL ? honbu_record_get (current, "name") : name);
  honbu_record_put (model, "vehicle", whole);
}

gboolean
honbu_plough_track_extend (const HonbuSource *source,
                           const char *vehicle,
                           GArray *fixes,
                           GError **error)
{
  g_autoptr (HonbuRecord) model = honbu_state_new (HONBU_PLOUGH_CLASS, source->options->training,
                                                   vehicle);
  g_autoptr (HonbuRecord) current = NULL;

  if (!honbu_store_find (source->store, model->id, &current, error))
    return FALSE;
  if (current != NULL && honbu_timeline_is_undone (current))
    g_clear_pointer (&current, honbu_record_free);

  g_autoptr (GPtrArray) history = current != NULL
                                      ? honbu_store_get_history (source->store, model->id, error)
                                      : honbu_record_array_new ();
  if (history == NULL)
    return FALSE;

  g_autoptr (GPtrArray) timeline = honbu_timeline_list (history);

  put_in_order (fixes);

  const HonbuFix earliest = *FIX (fixes, 0);

  for (guint i = 0; i < timeline->len; i++)
    {
      const HonbuRecord *version = g_ptr_array_index (timeline, i);

      if (!honbu_timeline_is_undone (version) && version->reported >= earliest.time - SPAN)
        recall (source->store, version, earliest.file_name, fixes);
    }

  name_vehicle (model, vehicle, current);

  g_autoptr (GPtrArray) states = list_states (source->store, model, fixes, put_in_order (fixes),
                                              error);
  if (states == NULL)
    return FALSE;

  if (current == NULL)
    source->report->added++;
  else
    honbu_import_report_count (source->report, states->len > 0);
  honbu_import_report_place (source->report,
                             states->len > 0 ? states->pdata[states->len - 1] : current, current);
  return honbu_timeline_retell (source->store, states, error);
}

static gboolean
gather_lapsed_cb (const HonbuRecord *record, gpointer lapsed)
{
  if (record->origin == NULL && g_strcmp0 (honbu_record_get (record, "state"), "working") == 0
      && honbu_record_get_time (record) + SPAN < honbu_time_now ())
    g_ptr_array_add (lapsed, new_idle (record, ATTACHMENT));
  return TRUE;
}

gboolean
honbu_plough_tracks_expire (HonbuStore *store, gboolean training, GError **error)
{
  g_autoptr (GPtrArray) lapsed = honbu_record_array_new ();
  HonbuFilter filter = { .training = training,
                         .klass = honbu_dictionary_resolve (HONBU_PLOUGH_CLASS) };

  return honbu_store_each_record (store, &filter, gather_lapsed_cb, lapsed, error)
         && honbu_timeline_retell (store, lapsed, error);
}
