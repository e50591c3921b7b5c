/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fuzz-support.h"

/* CSV in any encoding, through the mapping of its columns into a workspace. */
void
fuzz_one (GBytes *input)
{
  fuzz_import (input, "table.csv", g_bytes_get_size (input) % 2 == 0 ? "honbu:Shelter" : NULL);
}
