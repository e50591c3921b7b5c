/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-telegram.h"
#include "formats/honbu-validation.h"
#include "fuzz-support.h"

/* The XML of the three standards: its validation, and its import. The JMA's telegrams too. */
void
fuzz_one (GBytes *input)
{
  g_autofree char *text = fuzz_get_text (input);
  g_auto (HonbuValidation) validation = { 0 };
  g_autoptr (GError) error = NULL;
  gboolean judged = honbu_validate_text (text, &validation, &error);

  fuzz_check_outcome (judged, error);
  if ((judged && validation.standard != NULL) || honbu_telegram_detect (text))
    fuzz_import (input, "records.xml", NULL);
}
