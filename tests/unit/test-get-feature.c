/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "hub/honbu-platform.h"
#include "protocol/honbu-binding.h"

static guint
count_audited (HonbuStore *store, const char *query)
{
  g_autoptr (xmlDoc) request = honbu_binding_from_query ("GetFeature", query, NULL);
  g_autoptr (GString) reply = g_string_new (NULL);
  HonbuCall call = {
    .store = store, .personal = TRUE, .arguments = xmlDocGetRootElement (request), .reply = reply
  };

  g_assert_true (honbu_platform_get_feature (&call, NULL));
  return call.n_personal;
}

static void
test_the_audit_counts_what_is_returned (void)
{
  static const char *const names[] = { "abe", "ito", "sato" };
  g_autoptr (HonbuStore) store = support_open ("hub");

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    {
      g_autoptr (HonbuRecord) person = support_record ("honbu:Evacuee", NULL, "name", names[i],
                                                       NULL);

      honbu_record_free (support_save (store, person));
    }

  g_assert_cmpuint (count_audited (store, ""), ==, 3);
  g_assert_cmpuint (count_audited (store, "maxFeatures=0"), ==, 0);
  g_assert_cmpuint (
      count_audited (store, "condition.sortConditions.attributeName=name&startIndex=1"), ==, 2);
  g_assert_cmpuint (count_audited (store, "condition.attributeConditions.attributeName=name"
                                          "&condition.attributeConditions.comparisonOperator=eq"
                                          "&condition.attributeConditions.value=ito"),
                    ==, 1);
}

static void
test_a_call_survives_being_a_query (void)
{
  const char *query = "a.x=1&flag=&a%5B2%5D.x=%E6%A9%8B%20%26%2B";
  g_autoptr (xmlDoc) call = honbu_binding_from_query ("GetFeature", query, NULL);
  g_autofree char *again = honbu_binding_to_query (xmlDocGetRootElement (call));

  g_assert_cmpstr (again, ==, query);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/get-feature/the-audit-counts-what-is-returned",
                   test_the_audit_counts_what_is_returned);
  g_test_add_func ("/get-feature/a-call-survives-being-a-query",
                   test_a_call_survives_being_a_query);
  return g_test_run ();
}
