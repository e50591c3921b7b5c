/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "hub/honbu-routes.h"
#include "model/honbu-merge.h"
#include "store/honbu-blobs.h"
#include "store/honbu-conflicts.h"
#include "store/honbu-outbox.h"
#include "sync/honbu-sync.h"

/* Five laptops and two hubs, with the real store, client and routes and a network that fails.
 * docs/reliability.md describes it. With "-m slow" it runs a million operations. */

#define N_LAPTOPS 5
#define OFFICE N_LAPTOPS
#define BUREAU (N_LAPTOPS + 1)
#define N_NODES (N_LAPTOPS + 2)
#define WORLD_OPERATIONS 1000
#define BUSY_RECORDS 12
#define OPERATIONS_PER_LOST_HUB 200

static const guint routes[][2] = { { 0, OFFICE }, { 1, OFFICE }, { 2, OFFICE },     { 2, BUREAU },
                                   { 3, BUREAU }, { 4, BUREAU }, { OFFICE, BUREAU } };
static const char *const fields[] = { "name", "contents", "site" };

typedef struct World World;

typedef struct
{
  World *world;
  HonbuStore *store;
  HonbuSessions *sessions;
  HonbuTime clock_error;
  HonbuRequest delayed; /* a copy that the network will deliver again, late */
} Node;

typedef struct
{
  char *id;
  guint n_saved;
  guint n_edits;        /* those that do not delete */
  guint deletion_saw;   /* the most edits that any deletion knew of */
  GHashTable *standing; /* value → field, for values that nobody has knowingly replaced */
} Report;

struct World
{
  GRand *random;
  Node nodes[N_NODES];
  GPtrArray *reports;
  guint n_values;
  gboolean calm;
};

static struct
{
  guint edits, syncs, faults, wipes, conflicts;
} totals;

static gboolean
happens (World *world, int percent)
{
  return g_rand_int_range (world->random, 0, 100) < percent;
}

static guint
pick (World *world, gsize count)
{
  return (guint) g_rand_int_range (world->random, 0, (int) count);
}

static gboolean
fault_happens (World *world)
{
  gboolean fault = !world->calm && happens (world, 5);

  totals.faults += fault ? 1 : 0;
  return fault;
}

static GBytes *
answer (Node *hub, const HonbuRequest *request, guint *status)
{
  g_auto (HonbuResponse) response = { 0 };

  honbu_routes_answer (hub->store, hub->sessions, request, &response);
  *status = response.status;
  return response.body != NULL ? g_steal_pointer (&response.body) : g_bytes_new (NULL, 0);
}

static GBytes *
send_unreliably (gpointer transport, const HonbuHttpRequest *sent, guint *status, GError **error)
{
  Node *hub = transport;
  HonbuUser user = { g_strdup ("clerk"), HONBU_ACCESS_EDITOR };
  HonbuRequest request = { g_memdup2 (&user, sizeof user), g_strdup (sent->method),
                           g_strdup (sent->target),
                           .body = sent->body != NULL ? g_bytes_ref (sent->body)
                                                      : g_bytes_new (NULL, 0) };

  if (hub->delayed.path != NULL && fault_happens (hub->world))
    g_bytes_unref (answer (hub, &hub->delayed, status));

  g_autoptr (GBytes) reply = fault_happens (hub->world) ? NULL : answer (hub, &request, status);

  if (g_str_has_suffix (request.path, "Transaction"))
    {
      honbu_request_clear (&hub->delayed);
      hub->delayed = request;
    }
  else
    honbu_request_clear (&request);

  if (reply == NULL || fault_happens (hub->world))
    return honbu_fail_null (error, HONBU_ERROR_UNREACHABLE, "lost");
  return fault_happens (hub->world)
             ? g_bytes_new_from_bytes (reply, 0,
                                       g_str_has_prefix (sent->target, "/platform")
                                           ? g_bytes_get_size (reply) / 2
                                           : g_bytes_get_size (reply))
             : g_steal_pointer (&reply);
}

/* Returns how many records moved or wait. */
static guint
sync_route (World *world, gsize route)
{
  g_autoptr (HonbuLink) link = honbu_link_new (
      routes[route][1] == OFFICE ? "http://office" : "http://bureau", NULL);
  g_autoptr (HonbuClient) client = honbu_client_new_with_transport (
      link, send_unreliably, &world->nodes[routes[route][1]]);
  g_autoptr (GError) error = NULL;
  HonbuSyncResult result;

  totals.syncs++;
  if (!honbu_sync (world->nodes[routes[route][0]].store, client, FALSE, &result, &error)
      && !world->calm)
    g_assert_error (error, HONBU_ERROR, HONBU_ERROR_UNREACHABLE);
  else
    g_assert_no_error (error);
  return result.pushed + result.pulled + result.pending;
}

static guint
count_versions (HonbuStore *store, const char *id, gboolean edits_only)
{
  g_autoptr (GPtrArray) history = honbu_store_get_history (store, id, NULL);
  guint count = 0;

  for (guint i = 0; i < history->len; i++)
    {
      const HonbuRecord *version = g_ptr_array_index (history, i);

      count += version->channel != HONBU_CHANNEL_MERGE && !(edits_only && version->deleted) ? 1 : 0;
    }
  return count;
}

/* The values of @field that someone looking at @record sees, in it or in its conflicts. */
static GHashTable *
list_shown (HonbuStore *store, const HonbuRecord *record, const char *field)
{
  g_autoptr (GPtrArray) conflicts = honbu_store_get_conflicts (store, FALSE, record->id, NULL);
  GHashTable *shown = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  if (honbu_record_get (record, field) != NULL)
    g_hash_table_add (shown, g_strdup (honbu_record_get (record, field)));

  for (guint i = 0; i < conflicts->len; i++)
    {
      const HonbuConflict *conflict = g_ptr_array_index (conflicts, i);

      if (!g_str_equal (conflict->part, field) || g_str_equal (field, HONBU_PART_DELETED))
        continue;
      g_hash_table_add (shown, g_strdup (honbu_record_get (conflict->mine, field)));
      g_hash_table_add (shown, g_strdup (honbu_record_get (conflict->theirs, field)));
    }
  return shown;
}

static gboolean
is_shown_cb (gpointer value, gpointer field, gpointer shown)
{
  return g_hash_table_contains (shown, value);
}

static void
save (Node *node, Report *report, HonbuRecord *record)
{
  honbu_record_stamp (record, HONBU_CHANNEL_ENTRY, NULL);
  record->reported = node->world->n_values * HONBU_TIME_SECOND + node->clock_error;
  g_assert_true (honbu_store_save (node->store, record, NULL));
  report->n_saved++;
  report->n_edits += record->deleted ? 0 : 1;
  totals.edits++;
}

static void
write_value (Node *node, Report *report, HonbuRecord *record)
{
  const char *field = fields[pick (node->world, G_N_ELEMENTS (fields))];
  g_autoptr (GHashTable) shown = list_shown (node->store, record, field);
  char *value = g_strdup_printf ("value %u", ++node->world->n_values);

  if (happens (node->world, 3))
    {
      g_autoptr (GBytes) photo = g_bytes_new (value, strlen (value));
      g_autofree char *hash = honbu_store_add_blob (node->store, photo, NULL);

      honbu_record_attach (record, hash, "photo.jpg", 0);
    }

  g_hash_table_foreach_remove (report->standing, is_shown_cb, shown);
  g_hash_table_insert (report->standing, value, (gpointer) field);
  honbu_record_put (record, field, value);
  save (node, report, record);
}

static void
add_report (Node *node)
{
  g_autoptr (HonbuRecord) record = support_record (DAMAGE, NULL, NULL);
  Report *report = g_new (Report, 1);

  *report = (Report){ g_strdup (record->id),
                      .standing = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL) };
  g_ptr_array_add (node->world->reports, report);
  write_value (node, report, record);
}

static void
settle_conflict (Node *node,
                 Report *report,
                 const HonbuRecord *record,
                 const HonbuConflict *conflict)
{
  const HonbuRecord *chosen = happens (node->world, 50) ? conflict->mine : conflict->theirs;
  gboolean deleting = g_str_equal (conflict->part, HONBU_PART_DELETED) && chosen->deleted;
  g_autoptr (GHashTable) shown = list_shown (node->store, record, conflict->part);

  /* Two people who choose differently at once have each passed over the other's choice. */
  g_hash_table_foreach_remove (report->standing, is_shown_cb, shown);
  if (deleting)
    report->deletion_saw = MAX (report->deletion_saw,
                                count_versions (node->store, record->id, TRUE));

  g_assert_true (honbu_store_resolve_conflict (node->store, chosen->change, conflict->part, NULL));
  report->n_saved++;
  report->n_edits += deleting ? 0 : 1;
  totals.edits++;
}

/* Work gathers on the newest reports, so that edits often cross. */
static void
edit_report (Node *node)
{
  World *world = node->world;
  Report *report = world->reports->pdata[world->reports->len - 1
                                         - pick (world, MIN (world->reports->len, BUSY_RECORDS))];
  g_autoptr (HonbuRecord) record = honbu_store_get (node->store, report->id, NULL);
  g_autoptr (GPtrArray) conflicts = honbu_store_get_conflicts (node->store, FALSE, report->id,
                                                               NULL);

  if (record == NULL)
    add_report (node);
  else if (conflicts->len > 0 && happens (world, 30))
    settle_conflict (node, report, record, conflicts->pdata[pick (world, conflicts->len)]);
  else if (record->deleted || happens (world, 6))
    {
      record->deleted = !record->deleted;
      if (record->deleted)
        report->deletion_saw = MAX (report->deletion_saw,
                                    count_versions (node->store, record->id, TRUE));
      save (node, report, record);
    }
  else
    write_value (node, report, record);
}

static void
operate (World *world)
{
  Node *laptop = &world->nodes[pick (world, N_LAPTOPS)];

  if (pick (world, OPERATIONS_PER_LOST_HUB) == 0)
    {
      honbu_store_close (world->nodes[OFFICE].store);
      world->nodes[OFFICE].store = honbu_store_open_in_memory (NULL);
      totals.wipes++;
    }
  else if (happens (world, 55))
    sync_route (world, pick (world, G_N_ELEMENTS (routes)));
  else if (world->reports->len == 0 || happens (world, 3))
    add_report (laptop);
  else
    edit_report (happens (world, 10) ? &world->nodes[BUREAU] : laptop);
}

static void
check_report (World *world, const Report *report)
{
  HonbuStore *bureau = world->nodes[BUREAU].store;
  g_autoptr (HonbuRecord) agreed = honbu_store_get (bureau, report->id, NULL);
  g_autoptr (GPtrArray) agreed_conflicts = honbu_store_get_conflicts (bureau, FALSE, report->id,
                                                                      NULL);

  for (guint i = 0; i < N_NODES; i++)
    {
      HonbuStore *store = world->nodes[i].store;
      g_autoptr (HonbuRecord) record = honbu_store_get (store, report->id, NULL);
      g_autoptr (GPtrArray) conflicts = honbu_store_get_conflicts (store, FALSE, report->id, NULL);

      g_assert_cmpstr (record->change, ==, agreed->change);
      g_assert_true (honbu_record_says_same (record, agreed));
      g_assert_cmpuint (conflicts->len, ==, agreed_conflicts->len);
      g_assert_cmpuint (count_versions (store, report->id, FALSE), ==, report->n_saved);
    }

  totals.conflicts += agreed_conflicts->len;
  if (agreed->deleted)
    {
      g_assert_cmpuint (report->deletion_saw, ==, report->n_edits);
      return;
    }

  for (gsize i = 0; i < G_N_ELEMENTS (fields); i++)
    {
      g_autoptr (GHashTable) shown = list_shown (bureau, agreed, fields[i]);

      g_hash_table_foreach_remove (report->standing, is_shown_cb, shown);
    }
  g_assert_cmpuint (g_hash_table_size (report->standing), ==, 0);
}

static void
come_to_rest (World *world)
{
  guint quiet_rounds = 0;

  world->calm = TRUE;
  for (guint round = 0; quiet_rounds < 3; round++)
    {
      guint moved = 0;

      g_assert_cmpuint (round, <, 20);
      for (gsize route = 0; route < G_N_ELEMENTS (routes); route++)
        moved += sync_route (world, route);
      quiet_rounds = moved == 0 ? quiet_rounds + 1 : 0;
    }
}

static void
report_free (gpointer data)
{
  Report *report = data;

  g_hash_table_unref (report->standing);
  g_free (report->id);
  g_free (report);
}

static void
run_world (guint32 seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (GPtrArray) reports = g_ptr_array_new_with_free_func (report_free);
  World world = { random, .reports = reports };

  for (guint i = 0; i < N_NODES; i++)
    world.nodes[i] = (Node){ &world, honbu_store_open_in_memory (NULL), honbu_sessions_new (),
                             pick (&world, 4) * HONBU_TIME_DAY * (i + 1) };

  for (guint i = 0; i < WORLD_OPERATIONS; i++)
    operate (&world);

  come_to_rest (&world);
  for (guint i = 0; i < reports->len; i++)
    check_report (&world, g_ptr_array_index (reports, i));

  for (guint i = 0; i < N_NODES; i++)
    {
      g_auto (GStrv) wanted = honbu_store_get_wanted_blobs (world.nodes[i].store, FALSE, NULL);

      g_assert_null (wanted[0]);
      support_assert_sound (world.nodes[i].store);
      honbu_store_close (world.nodes[i].store);
      honbu_sessions_free (world.nodes[i].sessions);
      honbu_request_clear (&world.nodes[i].delayed);
    }
}

static void
test_all_converge_with_nothing_lost_or_doubled (void)
{
  guint n_worlds = g_test_slow () ? 1000000 / WORLD_OPERATIONS : 3;

  for (guint seed = 1; seed <= n_worlds; seed++)
    {
      run_world (seed);
      g_test_message (
          "%u operations: %u edits, %u syncs, %u faults, %u hubs lost, %u conflicts left open",
          seed * WORLD_OPERATIONS, totals.edits, totals.syncs, totals.faults, totals.wipes,
          totals.conflicts);
    }
  g_assert_cmpuint (totals.conflicts, >, 0);
  g_assert_cmpuint (totals.wipes, >, 0);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/simulation/all-converge-with-nothing-lost-or-doubled",
                   test_all_converge_with_nothing_lost_or_doubled);
  return g_test_run ();
}
