/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <stdlib.h>

#include "model/honbu-environment.h"
#include "place/honbu-gazetteer.h"
#include "render/honbu-paint.h"
#include "render/honbu-scene.h"
#include "situation/honbu-board.h"
#include "situation/honbu-record-item.h"
#include "situation/honbu-tally.h"

/* Times what the window's workers do, in a process that has the workspace open already.
 * Prints a line for each step that is named: the name, and the median in microseconds. */

#define ROUNDS 11
#define WIDTH 1600
#define HEIGHT 1000

typedef struct
{
  HonbuStore *store;
  HonbuViewport viewport;
  HonbuTime moment;
  const char *text;
} Subject;

typedef gboolean (*StepFunc) (const Subject *subject, HonbuFilter filter, GError **error);

static gboolean
redraw (const Subject *subject, HonbuFilter filter, GError **error)
{
  g_autoptr (cairo_surface_t) surface = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, WIDTH,
                                                                    HEIGHT);
  g_autoptr (cairo_t) cr = cairo_create (surface);
  g_autoptr (HonbuScene) scene = honbu_scene_new (subject->store, &filter, &subject->viewport,
                                                  error);

  if (scene != NULL)
    honbu_scene_draw (scene, cr);
  return scene != NULL;
}

static gboolean
redraw_unclustered (const Subject *subject, HonbuFilter filter, GError **error)
{
  filter.unclustered = TRUE;
  return redraw (subject, filter, error);
}

static gboolean
list (const Subject *subject, HonbuFilter filter, GError **error)
{
  HonbuItemCount total = { 0 };
  g_autoptr (GPtrArray) items = honbu_record_item_list (subject->store, &filter,
                                                        HONBU_LIST_MAX_ROWS, &total, error);

  if (items != NULL && items->len == 0)
    g_error ("Nothing matches, so the step proves nothing");
  return items != NULL;
}

static gboolean
search (const Subject *subject, HonbuFilter filter, GError **error)
{
  filter.text = subject->text;
  return list (subject, filter, error);
}

static gboolean
tally (const Subject *subject, HonbuFilter filter, GError **error)
{
  g_autoptr (HonbuTally) counts = honbu_tally_new (subject->store, &filter, error);

  return counts != NULL;
}

/* All that a change of filter sets off, one part after another. */
static gboolean
refilter (const Subject *subject, HonbuFilter filter, GError **error)
{
  HonbuBounds view = honbu_viewport_get_bounds (&subject->viewport, 0);
  HonbuFilter in_view = filter;

  in_view.bounds = &view;
  return tally (subject, filter, error) && redraw (subject, filter, error)
         && list (subject, in_view, error);
}

static gboolean
step_back (const Subject *subject, HonbuFilter filter, GError **error)
{
  filter.at = &subject->moment;
  return refilter (subject, filter, error);
}

static gboolean
find_place (const Subject *subject, HonbuFilter filter, GError **error)
{
  g_autoptr (GPtrArray) places = honbu_gazetteer_locate (subject->store, subject->text, NULL,
                                                         error);

  return places != NULL;
}

static gboolean
fill_board (const Subject *subject, HonbuFilter filter, GError **error)
{
  guint n_sections = 0;
  const HonbuBoardSection *section = honbu_board_get_sections (&n_sections);

  while (!honbu_board_section_lists (section, honbu_dictionary_resolve ("honbu:Shelter")))
    section++;

  g_autoptr (HonbuBoard) board = honbu_board_new (subject->store, section,
                                                  &(HonbuBoardQuery){ filter }, error);

  return board != NULL;
}

static int
compare_times (const void *a, const void *b)
{
  return (*(const gint64 *) a > *(const gint64 *) b) - (*(const gint64 *) a < *(const gint64 *) b);
}

static gboolean
time_step (const char *name, StepFunc step, const Subject *subject, GError **error)
{
  const HonbuFilter as_in_the_window = {
    .mapped_only = TRUE, .reports_only = TRUE, .without_ambient = TRUE, .with_unassigned = TRUE
  };
  gint64 times[ROUNDS];

  for (gsize i = 0; i < G_N_ELEMENTS (times); i++)
    {
      gint64 start = g_get_monotonic_time ();

      if (!step (subject, as_in_the_window, error))
        return FALSE;
      times[i] = g_get_monotonic_time () - start;
    }
  qsort (times, G_N_ELEMENTS (times), sizeof *times, compare_times);
  g_print ("%s %" G_GINT64_FORMAT "\n", name, times[ROUNDS / 2]);
  return TRUE;
}

static gboolean
run (char **arguments, GError **error)
{
  static const struct
  {
    const char *name;
    StepFunc step;
  } steps[] = {
    { "redraw", redraw },      { "unclustered", redraw_unclustered },
    { "search", search },      { "place", find_place },
    { "filter", refilter },    { "tally", tally },
    { "timeline", step_back }, { "board", fill_board },
  };
  g_autoptr (HonbuStore) store = honbu_store_open (arguments[0], HONBU_STORE_EXISTING, error);
  Subject subject = { store, .moment = g_ascii_strtoll (arguments[2], NULL, 10),
                      .text = arguments[3] };
  HonbuBounds bounds = HONBU_BOUNDS_EMPTY;

  if (store == NULL || !honbu_bounds_parse (arguments[1], &bounds, error))
    return FALSE;

  subject.viewport = honbu_viewport_fit (&bounds, WIDTH, HEIGHT, 20);
  for (gsize i = 0; i < G_N_ELEMENTS (steps); i++)
    if (g_strv_contains ((const char *const *) arguments + 4, steps[i].name)
        && !time_step (steps[i].name, steps[i].step, &subject, error))
      return FALSE;
  return TRUE;
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;

  honbu_environment_init ();
  if (argc > 5 && run (argv + 1, &error))
    return EXIT_SUCCESS;

  g_printerr ("%s\n", error != NULL ? error->message
                                    : "Usage: steps WORKSPACE W,S,E,N MOMENT TEXT STEP...");
  return EXIT_FAILURE;
}
