/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-fax-inbox.h"

#include <glib/gstdio.h>

#include "fax/honbu-fax-folder.h"
#include "test-support.h"

static GByteArray *
make_png (int width)
{
  g_autoptr (cairo_surface_t) image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, width, 100);
  GByteArray *png = g_byte_array_new ();

  cairo_surface_write_to_png_stream (image, honbu_paint_append_cb, png);
  return png;
}

static void
put_file (const char *name, const GByteArray *content, guint length)
{
  g_autofree char *path = g_build_filename (support_path ("copier"), name, NULL);
  g_autofree char *folder = g_path_get_dirname (path);

  g_mkdir_with_parents (folder, 0700);
  g_assert_true (g_file_set_contents (path, (const char *) content->data, length, NULL));
}

static guint
look (HonbuFaxFolder *folder, HonbuStore *store, gint64 seconds)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GPtrArray) faxes = honbu_fax_folder_look (folder, store, seconds * G_USEC_PER_SEC,
                                                       NULL, &error);

  g_assert_no_error (error);
  return faxes->len;
}

static HonbuRecord *
get_only_page (HonbuStore *store)
{
  g_autoptr (GPtrArray) faxes = honbu_fax_list (store, FALSE, NULL);

  g_assert_cmpuint (faxes->len, ==, 1);
  return g_ptr_array_steal_index (faxes, 0);
}

static HonbuRecord *
take_in_page (HonbuStore *store)
{
  g_autoptr (GBytes) png = g_byte_array_free_to_bytes (make_png (100));

  g_ptr_array_unref (honbu_fax_take_in (store, FALSE, "a.png", png, NULL));
  return get_only_page (store);
}

static void
test_a_file_that_is_being_written_is_waited_for (void)
{
  g_autoptr (HonbuStore) store = support_open ("a.honbu");
  g_autoptr (HonbuFaxFolder) folder = honbu_fax_folder_new (support_path ("copier"), FALSE);
  g_autoptr (GByteArray) png = make_png (100);

  put_file ("day/a.png", png, 0);
  put_file ("day/a.XML", png, png->len);
  put_file (".hidden.png", png, png->len);
  g_assert_cmpuint (look (folder, store, 0) + look (folder, store, 50), ==, 0);
  put_file ("day/a.png", png, png->len / 2);
  g_assert_cmpuint (look (folder, store, 51) + look (folder, store, 100), ==, 0);
  put_file ("day/a.png", png, png->len);
  g_assert_cmpuint (look (folder, store, 101) + look (folder, store, 102), ==, 0);
  g_assert_cmpuint (look (folder, store, 103), ==, 1);
  g_assert_cmpuint (look (folder, store, 1000), ==, 0);

  g_autoptr (HonbuRecord) fax = get_only_page (store);

  g_assert_cmpint (honbu_fax_get_reading (fax), ==, HONBU_FAX_UNREAD);
}

static void
test_a_file_that_never_ends_is_kept_as_unreadable (void)
{
  g_autoptr (HonbuStore) store = support_open ("a.honbu");
  g_autoptr (HonbuFaxFolder) folder = honbu_fax_folder_new (support_path ("copier"), FALSE);
  g_autoptr (GByteArray) png = make_png (100);

  put_file ("a.png", png, png->len / 2);
  g_assert_cmpuint (look (folder, store, 0) + look (folder, store, 59), ==, 0);
  g_assert_cmpuint (look (folder, store, 60), ==, 1);

  g_autoptr (HonbuRecord) fax = get_only_page (store);
  g_autofree char *reason = honbu_fax_describe (fax);

  g_assert_cmpstr (reason, ==, "The picture is cut short or damaged");
}

static void
test_a_deleted_page_does_not_come_back_but_its_name_may (void)
{
  g_autoptr (HonbuStore) store = support_open ("a.honbu");
  g_autoptr (HonbuFaxFolder) folder = honbu_fax_folder_new (support_path ("copier"), FALSE);
  g_autoptr (HonbuFaxFolder) restarted = honbu_fax_folder_new (support_path ("copier"), FALSE);
  g_autoptr (GByteArray) png = make_png (100);
  g_autoptr (GByteArray) next = make_png (900);

  put_file ("a.png", png, png->len);
  g_assert_cmpuint (look (folder, store, 0) + look (folder, store, 5), ==, 1);

  g_autoptr (HonbuRecord) fax = get_only_page (store);

  g_assert_true (honbu_store_set_deleted (store, fax->id, TRUE, NULL));
  g_assert_cmpuint (look (restarted, store, 0) + look (restarted, store, 5), ==, 0);
  put_file ("a.png", next, next->len);
  g_assert_cmpuint (look (restarted, store, 6) + look (restarted, store, 10), ==, 1);
}

static void
test_a_claim_holds_until_it_is_taken_over (void)
{
  g_autoptr (HonbuStore) store = support_open ("a.honbu");
  g_autoptr (HonbuRecord) fax = take_in_page (store);

  honbu_record_put (fax, "handler", "Baba");
  honbu_record_put (fax, "console", "elsewhere");

  g_autoptr (HonbuRecord) taken = support_save (store, fax);

  g_assert_cmpint (honbu_fax_get_state (store, taken), ==, HONBU_FAX_TAKEN);
  g_assert_true (honbu_fax_release (store, fax->id, NULL));
  ASSERT_FAILS (honbu_fax_claim (store, fax->id, FALSE, &error), HONBU_ERROR_LOCKED);
  g_assert_true (honbu_fax_claim (store, fax->id, TRUE, NULL));

  g_autoptr (HonbuRecord) mine = get_only_page (store);

  g_assert_cmpint (honbu_fax_get_state (store, mine), ==, HONBU_FAX_MINE);
  g_assert_true (honbu_fax_release (store, fax->id, NULL));

  g_autoptr (HonbuRecord) released = get_only_page (store);

  g_assert_cmpint (honbu_fax_get_state (store, released), ==, HONBU_FAX_NEW);
}

static void
test_marks_that_make_no_sense_are_passed_over (void)
{
  g_autoptr (GArray) marks = honbu_marks_from_text (
      "1 2\nline 1 2\narea 1 2 3 4\nx y\n\nline 1 2 3 4.256\narea 0 0 9 0 9 9");
  g_autofree char *text = honbu_marks_to_text (marks);

  g_assert_cmpstr (text, ==, "1 2\nline 1 2 3 4.26\narea 0 0 9 0 9 9");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/fax-inbox/a-file-that-is-being-written-is-waited-for",
                   test_a_file_that_is_being_written_is_waited_for);
  g_test_add_func ("/fax-inbox/a-file-that-never-ends-is-kept-as-unreadable",
                   test_a_file_that_never_ends_is_kept_as_unreadable);
  g_test_add_func ("/fax-inbox/a-deleted-page-does-not-come-back-but-its-name-may",
                   test_a_deleted_page_does_not_come_back_but_its_name_may);
  g_test_add_func ("/fax-inbox/a-claim-holds-until-it-is-taken-over",
                   test_a_claim_holds_until_it_is_taken_over);
  g_test_add_func ("/fax-inbox/marks-that-make-no-sense-are-passed-over",
                   test_marks_that_make_no_sense_are_passed_over);
  return g_test_run ();
}
