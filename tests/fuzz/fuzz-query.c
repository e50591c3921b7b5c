/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fuzz-support.h"
#include "protocol/honbu-binding.h"

/* A call's arguments in a query string. */
void
fuzz_one (GBytes *input)
{
  g_autofree char *query = fuzz_get_text (input);
  g_autoptr (GError) error = NULL;
  g_autoptr (xmlDoc) call = honbu_binding_from_query ("GetFeature", query, &error);

  fuzz_check_outcome (call != NULL, error);
  if (call == NULL)
    return;

  g_autofree char *written = honbu_binding_to_query (xmlDocGetRootElement (call));
  g_autoptr (xmlDoc) again = honbu_binding_from_query ("GetFeature", written, &error);

  g_assert_no_error (error);
  g_assert_nonnull (again);
}
