/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-sheet.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>
#include <math.h>

#include "fax/honbu-sheet-form.h"
#include "fax/honbu-sheet-layout.h"
#include "fax/honbu-sheet-register.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-pdf.h"
#include "place/honbu-gazetteer.h"

#define POINTS_PER_MM (72 / 25.4)
#define MIN_SCALE 500
#define MAX_SCALE 5000000
#define MAX_LATITUDE 80
#define MAX_DEGREES 45

/* Of a sheet's width and height, so that nothing on an edge is cut in two on both sheets. */
#define OVERLAP 0.05

static const struct
{
  const char *name;
  double width;
  double height;
} papers[HONBU_N_PAPERS] = { { "A4", 210, 297 }, { "B4", 257, 364 }, { "A3", 297, 420 } };

static double
get_enlargement (HonbuPaper paper)
{
  return papers[paper].width / HONBU_SHEET_WIDTH;
}

static guint
count_sheets (double length, double side)
{
  return (guint) CLAMP (ceil ((length - side * OVERLAP) / (side * (1 - OVERLAP))), 1, G_MAXINT16);
}

static HonbuSheetCode
cover_world (HonbuPoint centre, HonbuPoint size, gboolean training)
{
  HonbuPosition first = honbu_mercator_unproject (
      (HonbuPoint){ centre.x - size.x / 2, centre.y - size.y / 2 });
  HonbuPosition last = honbu_mercator_unproject (
      (HonbuPoint){ centre.x + size.x / 2, centre.y + size.y / 2 });

  return honbu_sheet_code_cover (&(HonbuBounds){ first.lon, last.lat, last.lon, first.lat },
                                 training);
}

static gboolean
plan_atlas (const HonbuSheetOrder *order, GArray *codes, GError **error)
{
  const HonbuBounds *bounds = &order->bounds;
  HonbuPoint first = honbu_mercator_project ((HonbuPosition){ bounds->west, bounds->north });
  HonbuPoint last = honbu_mercator_project ((HonbuPosition){ bounds->east, bounds->south });
  HonbuPoint centre = { (first.x + last.x) / 2, (first.y + last.y) / 2 };
  double unit = order->scale / 1000.0 * get_enlargement (order->paper)
                / honbu_mercator_get_metres (honbu_mercator_unproject (centre).lat);
  HonbuPoint size = { HONBU_SHEET_MAP.width * unit, HONBU_SHEET_MAP.height * unit };
  HonbuPoint step = { size.x * (1 - OVERLAP), size.y * (1 - OVERLAP) };
  guint columns = count_sheets (last.x - first.x, size.x);
  guint rows = count_sheets (last.y - first.y, size.y);

  if (columns * rows > HONBU_ATLAS_MAX_SHEETS)
    return honbu_fail (
        error, HONBU_ERROR_TOO_LARGE,
        _("That takes %u sheets, and the limit is %d. Choose a smaller area or a coarser scale"),
           columns * rows, HONBU_ATLAS_MAX_SHEETS);

  if (columns * rows > 1)
    {
      HonbuSheetCode key = cover_world (centre, (HonbuPoint){ size.x * columns, size.y * rows },
                                        order->training);

      g_array_append_val (codes, key);
    }
  for (guint row = 0; row < rows; row++)
    for (guint column = 0; column < columns; column++)
      {
        HonbuSheetCode code = cover_world (
            (HonbuPoint){ centre.x + (column - (columns - 1) / 2.0) * step.x,
                          centre.y + (row - (rows - 1) / 2.0) * step.y },
            size, order->training);

        g_array_append_val (codes, code);
      }
  return TRUE;
}

/* Where the map's middle is, and which page of an atlas this is. */
static char *
make_caption (HonbuStore *store, const GArray *codes, guint index)
{
  HonbuViewport viewport = honbu_sheet_code_get_viewport (
      &g_array_index (codes, HonbuSheetCode, index));
  g_autoptr (HonbuPlace) place = honbu_gazetteer_find_address (
      store, honbu_mercator_unproject (viewport.centre));
  g_autofree char *around = place != NULL && place->city != NULL
                                ? g_strdup_printf (C_ ("sheet", "Around %s"), place->city)
                                : g_strdup ("");

  if (codes->len == 1)
    return g_steal_pointer (&around);
  return index == 0
             ? g_strdup_printf (C_ ("sheet", "Key to maps 1–%u  %s"), codes->len - 1, around)
             : g_strdup_printf (C_ ("sheet", "Map %u of %u  %s"), index, codes->len - 1, around);
}

static void
add_numbers (GString *json, const char *name, const double *numbers, guint count)
{
  honbu_json_open (json, name, '[');
  for (guint i = 0; i < count; i++)
    honbu_json_add_number (json, NULL, numbers[i]);
  honbu_json_close (json, ']');
}

static void
add_rect (GString *json, const char *name, cairo_rectangle_t rect, HonbuPaper paper)
{
  double sides[] = { rect.x, rect.y, rect.width, rect.height };

  for (gsize i = 0; i < G_N_ELEMENTS (sides); i++)
    sides[i] = round (sides[i] * get_enlargement (paper) * 1e4) / 1e4;
  add_numbers (json, name, sides, G_N_ELEMENTS (sides));
}

static void
add_map (GString *json, const char *name, const HonbuSheetCode *code, HonbuPaper paper)
{
  HonbuBounds bounds = honbu_sheet_code_get_bounds (code);
  g_autofree char *number = honbu_sheet_number_to_text (code->number);

  honbu_json_open (json, name, '{');
  add_rect (json, "rect", HONBU_SHEET_MAP, paper);
  add_numbers (json, "bbox", (double[]){ bounds.west, bounds.south, bounds.east, bounds.north }, 4);
  honbu_json_add_string (json, "number", number);
  honbu_json_close (json, '}');
}

static char *
describe_layout (const GArray *codes, HonbuPaper paper)
{
  GString *json = g_string_new ("{");

  add_numbers (json, "page", (double[]){ papers[paper].width, papers[paper].height }, 2);
  add_map (json, "map", &g_array_index (codes, HonbuSheetCode, 0), paper);
  honbu_json_open (json, "maps", '[');
  for (guint i = 0; i < codes->len; i++)
    add_map (json, NULL, &g_array_index (codes, HonbuSheetCode, i), paper);
  honbu_json_close (json, ']');

  honbu_json_open (json, "boxes", '[');
  for (const HonbuSheetBox *box = honbu_sheet_boxes; box < honbu_sheet_boxes + HONBU_SHEET_N_BOXES;
       box++)
    {
      honbu_json_open (json, NULL, '{');
      honbu_json_add_string (json, "field", box->field->name);
      honbu_json_add_string (json, "value", box->value);
      add_rect (json, "rect", honbu_sheet_box_get_rect (box), paper);
      honbu_json_close (json, '}');
    }
  honbu_json_close (json, ']');
  add_rect (json, "sender", HONBU_SHEET_SENDER, paper);
  add_rect (json, "time", HONBU_SHEET_TIME, paper);
  add_rect (json, "notes", HONBU_SHEET_NOTES, paper);
  g_string_append (json, "}\n");
  return g_string_free (json, FALSE);
}

static gboolean
print_page (HonbuStore *store,
            cairo_t *cr,
            const HonbuSheetOrder *order,
            GArray *codes,
            GPtrArray *prints,
            GError **error)
{
  guint index = prints->len;
  HonbuSheetCode *code = &g_array_index (codes, HonbuSheetCode, index);
  g_autoptr (HonbuSheetMap) map = honbu_sheet_map_new (store, code, code + 1,
                                                       index == 0 ? codes->len - 1 : 0);
  g_autofree char *caption = make_caption (store, codes, index);

  GBytes *print = honbu_sheet_choose_number (store, code - index, index + 1, map, error);

  if (print == NULL)
    return FALSE;

  g_ptr_array_add (prints, print);
  honbu_sheet_form_draw (cr, code, map, caption, order->reply_to);
  cairo_show_page (cr);
  if (order->n_done != NULL)
    g_atomic_int_inc (order->n_done);
  return TRUE;
}

/* Last and all at once, so that an atlas that is cancelled leaves nothing to sync. */
static gboolean
register_sheets (HonbuStore *store, const GArray *codes, const GPtrArray *prints, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  for (guint i = 0; txn != NULL && i < codes->len; i++)
    if (!honbu_sheet_add (store, &g_array_index (codes, HonbuSheetCode, i),
                          g_ptr_array_index (prints, i), error))
      return FALSE;
  return txn != NULL && honbu_txn_commit (txn, error);
}

const char *
honbu_paper_to_name (HonbuPaper paper)
{
  return papers[paper].name;
}

GArray *
honbu_sheet_plan (const HonbuSheetOrder *order, GError **error)
{
  g_autoptr (GArray) codes = g_array_new (FALSE, FALSE, sizeof (HonbuSheetCode));
  const HonbuBounds *bounds = &order->bounds;
  HonbuSheetCode whole = honbu_sheet_code_cover (bounds, order->training);

  if (bounds->east - bounds->west > MAX_DEGREES || bounds->north - bounds->south > MAX_DEGREES / 2.0
      || MAX (bounds->north, -bounds->south) > MAX_LATITUDE)
    return honbu_fail_null (error, HONBU_ERROR_TOO_LARGE,
                            _("That area is too large for a report sheet"));
  if (order->scale == 0)
    g_array_append_val (codes, whole);
  else if (order->scale < MIN_SCALE || order->scale > MAX_SCALE)
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("The scale must be between 1:%d and 1:%d"), MIN_SCALE, MAX_SCALE);
  else if (!plan_atlas (order, codes, error))
    return NULL;
  return g_steal_pointer (&codes);
}

double
honbu_sheet_get_scale (const HonbuSheetCode *code, HonbuPaper paper)
{
  return honbu_sheet_code_get_metres (code) * 1000 / get_enlargement (paper);
}

GBytes *
honbu_sheet_print (HonbuStore *store,
                   const HonbuSheetOrder *order,
                   char **layout,
                   GCancellable *cancellable,
                   GError **error)
{
  g_autoptr (GArray) codes = honbu_sheet_plan (order, error);
  g_autoptr (GPtrArray) prints = g_ptr_array_new_with_free_func ((GDestroyNotify) g_bytes_unref);
  g_autoptr (GByteArray) pdf = g_byte_array_new ();
  g_autoptr (cairo_surface_t) surface = cairo_pdf_surface_create_for_stream (
      honbu_paint_append_cb, pdf, papers[order->paper].width * POINTS_PER_MM,
      papers[order->paper].height * POINTS_PER_MM);
  g_autoptr (cairo_t) cr = cairo_create (surface);
  double scale = POINTS_PER_MM * get_enlargement (order->paper);

  if (codes == NULL)
    return NULL;

  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_TITLE, C_ ("sheet", "Report sheet"));
  cairo_scale (cr, scale, scale);
  for (guint i = 0; i < codes->len; i++)
    if (g_cancellable_set_error_if_cancelled (cancellable, error)
        || !print_page (store, cr, order, codes, prints, error))
      return NULL;

  cairo_status_t status = honbu_pdf_finish (cr);

  if (status != CAIRO_STATUS_SUCCESS)
    return honbu_fail_null (error, HONBU_ERROR_STORAGE, "%s", cairo_status_to_string (status));
  if (!register_sheets (store, codes, prints, error))
    return NULL;
  if (layout != NULL)
    *layout = describe_layout (codes, order->paper);
  return g_bytes_new (pdf->data, pdf->len);
}
