/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "demo/honbu-drill.h"
#include "formats/honbu-standard.h"
#include "hub/honbu-applic.h"
#include "store/honbu-query.h"
#include "sync/honbu-applic-sync.h"
#include "test-support.h"

#define URL "http://hub.invalid/applic"
#define REFUGE "applic:避難所情報"
#define CASUALTY "applic:被害状況_詳細情報"
#define POINT "POINT (136.9 37.39)"
#define SECRET "髙橋花子"

typedef struct
{
  HonbuStore *console;
  HonbuStore *hub;
  HonbuSessions *sessions;
  HonbuUser user;
  HonbuApplicPeer peer;
  gboolean training;
  gboolean foreign;      /* the hub knows nothing of <honbu:record> */
  gboolean lose_receipt; /* once */
} Fixture;

static GBytes *
carry (const Fixture *fixture, const char *xml, gsize length)
{
  g_autoptr (GRegex) extension = g_regex_new ("<honbu:record.*?</honbu:record>", G_REGEX_DOTALL, 0,
                                              NULL);
  char *carried = fixture->foreign
                      ? g_regex_replace_literal (extension, xml, (gssize) length, 0, "", 0, NULL)
                      : g_strndup (xml, length);

  return g_bytes_new_take (carried, strlen (carried));
}

static xmlDoc *
post_cb (gpointer user_data, GString *message, GError **error)
{
  Fixture *fixture = user_data;
  g_autoptr (GBytes) body = carry (fixture, message->str, message->len);
  g_auto (HonbuResponse) response = { 0 };
  HonbuRequest request = {
    .user = &fixture->user,
    .method = (char *) "POST",
    .path = (char *) HONBU_APPLIC_ROUTE,
    .body = body,
    .query = fixture->training ? (char *) "isTraining=-1" : NULL,
  };

  if (!honbu_applic_answer (fixture->hub, fixture->sessions, &request, &response, error))
    return NULL;
  if (fixture->lose_receipt && response.n_changed > 0)
    {
      fixture->lose_receipt = FALSE;
      return honbu_fail_null (error, HONBU_ERROR_UNREACHABLE, "Cut off");
    }

  g_autoptr (GBytes) reply = carry (fixture, g_bytes_get_data (response.body, NULL),
                                    g_bytes_get_size (response.body));

  return honbu_xml_parse (reply, error);
}

static void
set_up (Fixture *fixture, gconstpointer foreign)
{
  *fixture = (Fixture){
    support_open ("console"),
    support_open ("hub"),
    honbu_sessions_new (),
    .user = { .name = (char *) "city", .access = HONBU_ACCESS_EDITOR, .personal = TRUE },
    .peer = { URL, TRUE, TRUE, post_cb, fixture },
    .foreign = foreign != NULL
  };
}

static void
tear_down (Fixture *fixture, gconstpointer unused)
{
  support_assert_sound (fixture->console);
  support_assert_sound (fixture->hub);
  honbu_store_close (fixture->console);
  honbu_store_close (fixture->hub);
  honbu_sessions_free (fixture->sessions);
}

static void
assert_sync (Fixture *fixture, guint expected_pushed, guint expected_pulled)
{
  g_autoptr (GError) error = NULL;
  guint pushed = 0;
  guint pulled = 0;

  honbu_applic_sync (fixture->console, &fixture->peer, fixture->training, &pushed, &pulled, &error);
  g_assert_no_error (error);
  g_assert_cmpuint (pushed, ==, expected_pushed);
  g_assert_cmpuint (pulled, ==, expected_pulled);
}

/* Syncs, and requires that nothing is then left to go either way. */
static void
assert_settles (Fixture *fixture, guint expected_pushed, guint expected_pulled)
{
  assert_sync (fixture, expected_pushed, expected_pulled);
  assert_sync (fixture, 0, 0);
  assert_sync (fixture, 0, 0);
}

static void
add (HonbuStore *store, HonbuRecord *owned)
{
  honbu_record_free (support_save (store, owned));
  honbu_record_free (owned);
}

static gboolean
take_cb (const HonbuRecord *record, gpointer slot)
{
  g_assert_null (*(HonbuRecord **) slot);
  *(HonbuRecord **) slot = honbu_record_copy (record);
  return TRUE;
}

static HonbuRecord *
get_only (HonbuStore *store, const char *class_name)
{
  HonbuFilter filter = { .klass = honbu_dictionary_resolve (class_name) };
  HonbuRecord *record = NULL;

  g_assert_true (honbu_store_each_record (store, &filter, take_cb, &record, NULL));
  g_assert_nonnull (record);
  return record;
}

static void
edit (HonbuStore *store, const char *class_name, const char *name, const char *value)
{
  HonbuRecord *record = get_only (store, class_name);

  g_assert_true (honbu_record_set (record, name, value, NULL));
  honbu_record_stamp (record, HONBU_CHANNEL_ENTRY, NULL);
  add (store, record);
}

static void
assert_value (HonbuStore *store, const char *class_name, const char *name, const char *value)
{
  g_autoptr (HonbuRecord) record = get_only (store, class_name);

  g_assert_cmpstr (honbu_record_get (record, name), ==, value);
}

static guint
count_conflicted (HonbuStore *store)
{
  guint count = 0;

  g_assert_true (
      honbu_store_count (store, &(HonbuFilter){ .scope = HONBU_SCOPE_CONFLICTED }, &count, NULL));
  return count;
}

static HonbuRecord *
new_refuge (void)
{
  return support_record (REFUGE, POINT, "災害識別情報", "1720400001", "避難所識別情報",
                         "17204I00001", "避難者数", "10", NULL);
}

static void
test_no_doubles (Fixture *fixture, gconstpointer unused)
{
  add (fixture->console, support_record (SHELTER, POINT, "name", "河井小学校", NULL));
  add (fixture->console, support_record (RESTRICTION, NULL, "name", "国道249号", NULL));
  add (fixture->console, support_record (HAZARD, NULL, NULL));
  add (fixture->console, new_refuge ());
  add (fixture->hub, support_record (DAMAGE, POINT, "name", "橋", "site", "河井町", NULL));

  assert_settles (fixture, 3, 1);
  g_assert_cmpuint (support_count (fixture->console, FALSE), ==, 5);
  g_assert_cmpuint (support_count (fixture->hub, FALSE), ==, 4);

  g_autoptr (HonbuRecord) pulled = get_only (fixture->console, CASUALTY);

  g_assert_cmpstr (pulled->source, ==, URL);
  g_assert_true ((pulled->geometry == NULL) == fixture->foreign);
}

static void
test_merge (Fixture *fixture, gconstpointer unused)
{
  add (fixture->console, new_refuge ());
  assert_settles (fixture, 1, 0);
  edit (fixture->console, REFUGE, "備考", "毛布不足");
  edit (fixture->hub, REFUGE, "避難者数", "20");
  assert_settles (fixture, 1, 1);
  assert_value (fixture->console, REFUGE, "避難者数", "20");
  assert_value (fixture->hub, REFUGE, "備考", "毛布不足");
  g_assert_cmpuint (count_conflicted (fixture->console) + count_conflicted (fixture->hub), ==, 0);

  g_autoptr (HonbuRecord) record = get_only (fixture->console, REFUGE);

  g_assert_nonnull (record->geometry);
}

static void
test_clash (Fixture *fixture, gconstpointer unused)
{
  add (fixture->hub, new_refuge ());
  assert_settles (fixture, 0, 1);
  edit (fixture->console, REFUGE, "避難者数", "15");
  edit (fixture->console, REFUGE, "備考", "毛布不足");
  edit (fixture->hub, REFUGE, "避難者数", "20");
  assert_settles (fixture, 0, 1);
  assert_value (fixture->hub, REFUGE, "避難者数", "20");
  g_assert_cmpuint (count_conflicted (fixture->console), ==, 1);

  edit (fixture->console, REFUGE, "避難者数", "18");
  assert_settles (fixture, 1, 0);
  assert_value (fixture->hub, REFUGE, "避難者数", "18");
  assert_value (fixture->hub, REFUGE, "備考", "毛布不足");
}

static void
test_crosswalk_here (Fixture *fixture, gconstpointer unused)
{
  add (fixture->console,
       support_record (SHELTER, POINT, "name", "河井小学校", "status", "full", NULL));
  assert_settles (fixture, 1, 0);
  edit (fixture->hub, REFUGE, "避難者数", "20");
  edit (fixture->hub, REFUGE, "避難所識別情報", "17204I00001");
  edit (fixture->console, SHELTER, "capacity", "300");
  assert_settles (fixture, 1, 1);
  assert_value (fixture->console, SHELTER, "evacuees", "20");
  assert_value (fixture->console, SHELTER, "status", "full");
  assert_value (fixture->hub, REFUGE, "収容人数", "300");
  assert_value (fixture->hub, REFUGE, "避難所識別情報", "17204I00001");
  g_assert_cmpuint (support_count (fixture->console, FALSE), ==, 1);
}

static void
test_crosswalk_there (Fixture *fixture, gconstpointer unused)
{
  HonbuRecord *shelter = support_record (SHELTER, POINT, "name", "河井小学校", NULL);

  shelter->reported -= HONBU_TIME_HOUR;
  add (fixture->hub, shelter);
  assert_settles (fixture, 0, 1);
  edit (fixture->console, REFUGE, "避難者数", "20");
  edit (fixture->console, REFUGE, "避難所識別情報", "17204I00001");
  assert_sync (fixture, 1, 0);

  /* The report time comes back, and what a shelter has no field for stays here. */
  assert_settles (fixture, 0, 1);
  assert_value (fixture->hub, SHELTER, "evacuees", "20");
  assert_value (fixture->hub, SHELTER, "extra.避難所識別情報", "17204I00001");
  assert_value (fixture->console, REFUGE, "避難所識別情報", "17204I00001");
  g_assert_cmpuint (support_count (fixture->hub, FALSE), ==, 1);
}

static void
test_lost_receipt (Fixture *fixture, gconstpointer unused)
{
  guint pushed = 0;
  guint pulled = 0;

  add (fixture->console, new_refuge ());
  fixture->lose_receipt = TRUE;
  ASSERT_FAILS (
      honbu_applic_sync (fixture->console, &fixture->peer, FALSE, &pushed, &pulled, &error),
      HONBU_ERROR_UNREACHABLE);
  edit (fixture->console, REFUGE, "避難者数", "20");
  assert_settles (fixture, 1, 0);
  assert_value (fixture->hub, REFUGE, "避難者数", "20");
  g_assert_cmpuint (count_conflicted (fixture->console), ==, 0);
}

static void
test_personal (Fixture *fixture, gconstpointer unused)
{
  add (fixture->console, support_record ("honbu:Evacuee", NULL, "name", SECRET, NULL));
  add (fixture->console,
       support_record (CASUALTY, NULL, "被害名", SECRET, "発生場所", "河井町", NULL));
  fixture->peer.personal = FALSE;
  assert_settles (fixture, 1, 0);
  assert_value (fixture->hub, CASUALTY, "被害名", NULL);
  assert_value (fixture->console, CASUALTY, "被害名", SECRET);

  /* A later change at the hub is no reason to think that the name was erased. */
  edit (fixture->hub, CASUALTY, "備考", "確認中");
  assert_settles (fixture, 0, 1);
  fixture->peer.personal = TRUE;
  assert_settles (fixture, 2, 0);
  assert_value (fixture->hub, CASUALTY, "被害名", SECRET);

  fixture->peer.personal = FALSE;
  edit (fixture->console, CASUALTY, "発生場所", "鳳至町");
  assert_settles (fixture, 1, 0);
  assert_value (fixture->hub, CASUALTY, "被害名", SECRET);

  fixture->user.personal = FALSE;
  assert_settles (fixture, 0, 0);
  assert_value (fixture->console, CASUALTY, "被害名", SECRET);
}

static void
test_refusal (Fixture *fixture, gconstpointer unused)
{
  guint pushed = 0;
  guint pulled = 0;

  add (fixture->console, support_record (CASUALTY, NULL, "被害名", SECRET, NULL));
  add (fixture->console, support_record (CASUALTY, NULL, "発生場所", "河井町", NULL));
  add (fixture->console, new_refuge ());
  fixture->user.personal = FALSE;
  ASSERT_FAILS (
      honbu_applic_sync (fixture->console, &fixture->peer, FALSE, &pushed, &pulled, &error),
      HONBU_ERROR_INVALID);
  g_assert_cmpuint (pushed, ==, 2);

  fixture->user.personal = TRUE;
  assert_settles (fixture, 1, 0);
}

static void
test_deleted_stays_deleted (Fixture *fixture, gconstpointer unused)
{
  g_autoptr (HonbuRecord) shelter = support_record (SHELTER, POINT, "name", "河井小学校", NULL);

  add (fixture->console, honbu_record_copy (shelter));
  assert_settles (fixture, 1, 0);
  g_assert_true (honbu_store_set_deleted (fixture->console, shelter->id, TRUE, NULL));
  assert_settles (fixture, 0, 0);
  g_assert_cmpuint (support_count (fixture->console, FALSE), ==, 0);
}

static void
test_only_what_is_asked (Fixture *fixture, gconstpointer unused)
{
  HonbuRecord *drill = new_refuge ();

  drill->training = TRUE;
  add (fixture->console, drill);
  add (fixture->console, new_refuge ());
  fixture->peer.send = FALSE;
  assert_settles (fixture, 0, 0);

  fixture->peer.send = fixture->training = TRUE;
  assert_settles (fixture, 1, 0);
  g_assert_cmpuint (support_count (fixture->hub, TRUE), ==, 1);
  g_assert_cmpuint (support_count (fixture->hub, FALSE), ==, 0);
}

static void
assert_drill_travels (Fixture *fixture, HonbuStore *from, HonbuStore *to)
{
  g_autoptr (GError) error = NULL;
  guint pushed = 0;
  guint pulled = 0;

  g_assert_true (honbu_drill_fill (from, NULL));

  guint count = support_count (from, TRUE);

  fixture->training = TRUE;
  honbu_applic_sync (fixture->console, &fixture->peer, TRUE, &pushed, &pulled, &error);
  g_assert_no_error (error);
  assert_settles (fixture, 0, 0);
  g_assert_cmpuint (pushed + pulled, >, 0);
  g_assert_cmpuint (support_count (to, TRUE), ==, pushed + pulled);
  g_assert_cmpuint (support_count (from, TRUE), ==, count);
}

static void
test_drill_sent (Fixture *fixture, gconstpointer unused)
{
  assert_drill_travels (fixture, fixture->console, fixture->hub);
}

static void
test_drill_fetched (Fixture *fixture, gconstpointer unused)
{
  assert_drill_travels (fixture, fixture->hub, fixture->console);
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *path;
    void (*run) (Fixture *fixture, gconstpointer unused);
    const char *foreign;
  } cases[] = {
    { "/applic/no-doubles", test_no_doubles },
    { "/applic/merge", test_merge },
    { "/applic/clash", test_clash },
    { "/applic/crosswalk-here", test_crosswalk_here },
    { "/applic/crosswalk-there", test_crosswalk_there },
    { "/applic/lost-receipt", test_lost_receipt },
    { "/applic/personal", test_personal },
    { "/applic/refusal", test_refusal },
    { "/applic/deleted-stays-deleted", test_deleted_stays_deleted },
    { "/applic/only-what-is-asked", test_only_what_is_asked },
    { "/applic/drill-sent", test_drill_sent },
    { "/applic/drill-fetched", test_drill_fetched },
    { "/applic/foreign/drill-sent", test_drill_sent, "foreign" },
    { "/applic/foreign/no-doubles", test_no_doubles, "foreign" },
    { "/applic/foreign/merge", test_merge, "foreign" },
    { "/applic/foreign/lost-receipt", test_lost_receipt, "foreign" },
  };

  support_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add (cases[i].path, Fixture, cases[i].foreign, set_up, cases[i].run, tear_down);
  return g_test_run ();
}
