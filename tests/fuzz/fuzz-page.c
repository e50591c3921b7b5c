/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-page.h"

#include <math.h>

#include "fuzz-support.h"

/* A fax: TIFF, PDF, PNG or JPEG. */
void
fuzz_one (GBytes *input)
{
  g_autoptr (GError) error = NULL;
  guint count = honbu_page_count (input, &error);

  fuzz_check_outcome (count > 0, error);
  if (count == 0)
    return;

  g_autoptr (HonbuPage) page = honbu_page_load (input, count, &error);

  fuzz_check_outcome (page != NULL, error);
  if (page == NULL)
    return;

  g_assert_true (isfinite (page->paper_width) && page->paper_width > 0);
  g_assert_true (isfinite (page->paper_height) && page->paper_height > 0);
  g_assert_true (honbu_page_contains (
      page,
      honbu_page_from_paper (page, (HonbuPoint){ page->paper_width / 2, page->paper_height / 2 })));
}
