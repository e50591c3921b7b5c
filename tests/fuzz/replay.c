/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fuzz-support.h"

/* Stands in for libFuzzer in the ordinary build: gives the target each file that is named. */
int
main (int argc, char **argv)
{
  LLVMFuzzerInitialize (&argc, &argv);
  for (int i = 1; i < argc; i++)
    {
      g_autoptr (GError) error = NULL;
      g_autofree char *data = NULL;
      gsize length = 0;

      g_file_get_contents (argv[i], &data, &length, &error);
      g_assert_no_error (error);
      g_print ("%s\n", argv[i]);
      LLVMFuzzerTestOneInput ((const uint8_t *) data, length);
    }
  return 0;
}
