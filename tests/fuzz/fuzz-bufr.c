/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fuzz-support.h"

/* BUFR messages into a workspace. */
void
fuzz_one (GBytes *input)
{
  fuzz_import (input, "report.bin", NULL);
}
