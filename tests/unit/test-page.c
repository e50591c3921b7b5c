/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include <tiffio.h>

#include "fax/honbu-page.h"
#include "render/honbu-paint.h"

#define WIDTH 1728
#define LINES 1143

/* A standard-resolution fax with a black square, an inch to a side, an inch from the top left. */
static GBytes *
write_fax (guint compression, guint photometric)
{
  g_autoptr (GFile) file = g_file_new_for_path (support_path ("fax.tif"));
  TIFF *tiff = TIFFOpen (support_path ("fax.tif"), "w");

  TIFFSetField (tiff, TIFFTAG_IMAGEWIDTH, WIDTH);
  TIFFSetField (tiff, TIFFTAG_IMAGELENGTH, LINES);
  TIFFSetField (tiff, TIFFTAG_BITSPERSAMPLE, 1);
  TIFFSetField (tiff, TIFFTAG_COMPRESSION, compression);
  TIFFSetField (tiff, TIFFTAG_PHOTOMETRIC, photometric);
  TIFFSetField (tiff, TIFFTAG_FILLORDER, FILLORDER_LSB2MSB);
  TIFFSetField (tiff, TIFFTAG_XRESOLUTION, 204.0);
  TIFFSetField (tiff, TIFFTAG_YRESOLUTION, 98.0);
  for (guint y = 0; y < LINES; y++)
    {
      guchar line[WIDTH / 8] = { 0 };

      for (guint x = 0; x < WIDTH; x++)
        if ((x / 204 == 1 && y / 98 == 1) == (photometric == PHOTOMETRIC_MINISWHITE))
          line[x / 8] |= 0x80 >> x % 8;
      g_assert_cmpint (TIFFWriteScanline (tiff, line, y, 0), ==, 1);
    }
  TIFFClose (tiff);
  return g_file_load_bytes (file, NULL, NULL, NULL);
}

/* The colour of the sheet, so many millimetres from its top left corner. */
static guint32
get_ink (const HonbuPage *page, double x, double y)
{
  guint32 pixel = 0x808080;
  g_autoptr (cairo_surface_t) surface = cairo_image_surface_create_for_data (
      (guchar *) &pixel, CAIRO_FORMAT_RGB24, 1, 1, sizeof pixel);
  g_autoptr (cairo_t) cr = cairo_create (surface);

  cairo_translate (cr, -x, -y);
  honbu_page_paint (page, cr);
  cairo_surface_flush (surface);
  return pixel & 0xFFFFFF;
}

static void
test_a_square_on_a_standard_fax_is_drawn_square (void)
{
  static const guint kinds[][2] = { { COMPRESSION_CCITTFAX3, PHOTOMETRIC_MINISWHITE },
                                    { COMPRESSION_CCITTFAX4, PHOTOMETRIC_MINISWHITE },
                                    { COMPRESSION_CCITTFAX4, PHOTOMETRIC_MINISBLACK } };

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    {
      g_autoptr (GBytes) file = write_fax (kinds[i][0], kinds[i][1]);
      g_autoptr (HonbuPage) page = honbu_page_load (file, 1, NULL);

      g_assert_cmpfloat_with_epsilon (page->paper_width, 215, 1);
      g_assert_cmpfloat_with_epsilon (page->paper_height, 296, 1);
      g_assert_cmphex (get_ink (page, 27, 27), ==, 0x000000);
      g_assert_cmphex (get_ink (page, 48, 48), ==, 0x000000);
      g_assert_cmphex (get_ink (page, 27, 23), ==, 0xFFFFFF);
      g_assert_cmphex (get_ink (page, 52, 48), ==, 0xFFFFFF);
      g_assert_cmphex (get_ink (page, 48, 52), ==, 0xFFFFFF);
    }
}

static void
test_each_orientation_stands_the_page_upright (void)
{
  /* Where TIFF 6.0 puts the end of the first row and the start of the last, on 20 by 10 mm. */
  static const HonbuPoint expected[][2] = { { { 20, 0 }, { 0, 10 } }, { { 0, 0 }, { 20, 10 } },
                                            { { 0, 10 }, { 20, 0 } }, { { 20, 10 }, { 0, 0 } },
                                            { { 0, 20 }, { 10, 0 } }, { { 10, 20 }, { 0, 0 } },
                                            { { 10, 0 }, { 0, 20 } }, { { 0, 0 }, { 10, 20 } } };
  static const HonbuPoint pixels[] = { { 200, 0 }, { 0, 50 } };

  for (guint i = 0; i < G_N_ELEMENTS (expected); i++)
    {
      g_autoptr (HonbuPage) page = honbu_page_new (200, 50, 254, 127, i + 1, NULL);

      g_assert_cmpfloat_with_epsilon (page->paper_width, i < 4 ? 20 : 10, 1e-9);
      for (gsize p = 0; p < G_N_ELEMENTS (pixels); p++)
        {
          HonbuPoint paper = honbu_page_to_paper (page, pixels[p]);

          g_assert_cmpfloat (honbu_point_get_distance (paper, expected[i][p]), <, 1e-9);
          g_assert_cmpfloat (
              honbu_point_get_distance (honbu_page_from_paper (page, paper), pixels[p]), <, 1e-9);
        }
    }
}

static void
test_with_no_resolution_fine_and_standard_are_both_upright_sheets (void)
{
  g_autoptr (HonbuPage) standard = honbu_page_new (WIDTH, LINES, 0, 0, 1, NULL);
  g_autoptr (HonbuPage) fine = honbu_page_new (WIDTH, 2 * LINES, 72, 72, 1, NULL);

  g_assert_cmpfloat_with_epsilon (standard->paper_height / standard->paper_width, 1.37, 0.06);
  g_assert_cmpfloat_with_epsilon (fine->paper_height / fine->paper_width, 1.37, 0.06);
}

static void
test_a_page_past_the_limits_is_refused (void)
{
  ASSERT_FAILS (honbu_page_new (HONBU_PAGE_MAX_SIDE + 1, 1, 200, 200, 1, &error),
                HONBU_ERROR_TOO_LARGE);
  ASSERT_FAILS (honbu_page_new (20000, 20000, 200, 200, 1, &error), HONBU_ERROR_TOO_LARGE);
}

static void
test_a_page_that_is_not_there (void)
{
  g_autoptr (GBytes) file = write_fax (COMPRESSION_CCITTFAX4, PHOTOMETRIC_MINISWHITE);

  ASSERT_FAILS (honbu_page_load (file, 2, &error), HONBU_ERROR_NOT_FOUND);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/page/a-square-on-a-standard-fax-is-drawn-square",
                   test_a_square_on_a_standard_fax_is_drawn_square);
  g_test_add_func ("/page/each-orientation-stands-the-page-upright",
                   test_each_orientation_stands_the_page_upright);
  g_test_add_func ("/page/with-no-resolution-fine-and-standard-are-both-upright-sheets",
                   test_with_no_resolution_fine_and_standard_are_both_upright_sheets);
  g_test_add_func ("/page/a-page-past-the-limits-is-refused",
                   test_a_page_past_the_limits_is_refused);
  g_test_add_func ("/page/a-page-that-is-not-there", test_a_page_that_is_not_there);

  return g_test_run ();
}
