/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-workers.h"

#include "hub/honbu-admin.h"
#include "hub/honbu-crew.h"
#include "hub/honbu-lane.h"
#include "model/honbu-error.h"
#include "protocol/honbu-gzip.h"
#include "store/honbu-blobs.h"

#define SUPERVISION_MS 15

static const HonbuCrewRules rules[HONBU_N_LANES] = {
  [HONBU_LANE_SMALL_WRITES] = { 1, 64, FALSE }, [HONBU_LANE_LARGE_WRITES] = { 4, 1, FALSE },
  [HONBU_LANE_OTHER_WRITES] = { 16, 1, TRUE },  [HONBU_LANE_LOCKS] = { 6, 1, FALSE },
  [HONBU_LANE_SYNC] = { 6, 1, TRUE },           [HONBU_LANE_SPARQL] = { 20, 1, TRUE },
  [HONBU_LANE_OTHER] = { 40, 1, TRUE },
};

struct HonbuWorkers
{
  HonbuWorkspace *workspace;
  HonbuSessions *sessions;
  HonbuCrew *crews[HONBU_N_LANES];
  GMainContext *context;
  GSource *supervisor; /* NULL while none is busy */
  guint n_busy;
};

typedef struct
{
  HonbuWorkers *workers;
  GPtrArray *errands;
} Delivery;

static void
join_chunks (HonbuErrand *errand)
{
  GByteArray *body = g_byte_array_sized_new ((guint) errand->n_bytes);

  for (guint i = 0; i < errand->chunks->len; i++)
    g_byte_array_append (body, g_bytes_get_data (errand->chunks->pdata[i], NULL),
                         (guint) g_bytes_get_size (errand->chunks->pdata[i]));
  g_clear_pointer (&errand->chunks, g_ptr_array_unref);
  errand->request.body = g_byte_array_free_to_bytes (body);
}

static gboolean
read_body (HonbuErrand *errand, gsize max_bytes, GError **error)
{
  if (errand->chunks != NULL)
    join_chunks (errand);
  if (!errand->compressed)
    return TRUE;

  GBytes *plain = honbu_gzip_inflate (errand->request.body, max_bytes, error);

  if (plain == NULL)
    return FALSE;

  g_bytes_unref (errand->request.body);
  errand->request.body = plain;
  errand->compressed = FALSE;
  return TRUE;
}

static void
deflate_response (HonbuErrand *errand)
{
  HonbuResponse *response = &errand->response;

  errand->compressed = errand->may_compress
                       && honbu_gzip_is_worthwhile (response->body, response->media_type);
  if (!errand->compressed)
    return;

  g_autoptr (GBytes) plain = response->body;

  response->body = honbu_gzip_deflate (plain);
}

static void
answer (const HonbuWorkers *self, HonbuStore *store, HonbuErrand *errand)
{
  g_autoptr (GError) error = NULL;

  if (errand->request.path == NULL)
    honbu_admin_note_stranger (store, errand->address);
  else if (read_body (errand, HONBU_BLOB_MAX_BYTES, &error))
    honbu_admin_answer (store, self->sessions, &errand->request, errand->address,
                        &errand->response);
  else
    honbu_response_set_fault (&errand->response, error);
}

static void
fail (HonbuErrand *errand, const GError *error)
{
  honbu_response_clear (&errand->response);
  honbu_response_set_fault (&errand->response, error);
}

/* With their entries in the audit trail, in one commit. */
static gboolean
answer_together (const HonbuWorkers *self,
                 HonbuStore *store,
                 HonbuErrand **errands,
                 guint count,
                 GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin_group (store, error);

  for (guint i = 0; txn != NULL && i < count; i++)
    {
      honbu_response_clear (&errands[i]->response);
      errands[i]->response = (HonbuResponse){ 0 };
      answer (self, store, errands[i]);
    }
  return txn != NULL && honbu_txn_commit (txn, error);
}

static gboolean
deliver_cb (gpointer data)
{
  Delivery *delivery = data;

  delivery->workers->n_busy -= delivery->errands->len;
  for (guint i = 0; i < delivery->errands->len; i++)
    {
      HonbuErrand *errand = g_ptr_array_index (delivery->errands, i);

      errand->answered (errand);
    }
  g_ptr_array_unref (delivery->errands);
  g_free (delivery);
  return G_SOURCE_REMOVE;
}

static void
deliver (HonbuWorkers *self, const GPtrArray *errands)
{
  Delivery delivery = { self, g_ptr_array_copy ((GPtrArray *) errands, NULL, NULL) };
  g_autoptr (GSource) source = g_idle_source_new ();

  for (guint i = 0; i < errands->len; i++)
    deflate_response (errands->pdata[i]);
  g_source_set_priority (source, G_PRIORITY_DEFAULT);
  g_source_set_callback (source, deliver_cb, g_memdup2 (&delivery, sizeof delivery), NULL);
  g_source_attach (source, self->context);
}

/* If the group fails, each is tried alone, so that one request's trouble is not the others'. */
static void
answer_group_cb (const GPtrArray *jobs, gpointer user_data)
{
  HonbuWorkers *self = user_data;
  HonbuErrand **errands = (HonbuErrand **) jobs->pdata;
  g_autoptr (GError) error = NULL;
  HonbuStore *store = honbu_workspace_borrow (self->workspace, &error);
  gboolean done = store != NULL && answer_together (self, store, errands, jobs->len, &error);

  for (guint i = 0; !done && i < jobs->len; i++)
    {
      g_autoptr (GError) own = NULL;

      /* A database that went away in mid-commit may have stored them all. */
      if (store == NULL || jobs->len == 1 || error->code == HONBU_ERROR_UNREACHABLE)
        fail (errands[i], error);
      else if (!answer_together (self, store, &errands[i], 1, &own))
        fail (errands[i], own);
    }

  if (store != NULL)
    honbu_workspace_hand_back (self->workspace, store);
  deliver (self, jobs);
}

static void
answer_one_cb (const GPtrArray *jobs, gpointer user_data)
{
  HonbuWorkers *self = user_data;
  g_autoptr (GError) error = NULL;
  HonbuStore *store = honbu_workspace_borrow (self->workspace, &error);

  if (store != NULL)
    {
      answer (self, store, jobs->pdata[0]);
      honbu_workspace_hand_back (self->workspace, store);
    }
  else
    fail (jobs->pdata[0], error);
  deliver (self, jobs);
}

static gboolean
supervise_cb (gpointer data)
{
  HonbuWorkers *self = data;

  for (guint lane = 0; lane < HONBU_N_LANES; lane++)
    honbu_crew_supervise (self->crews[lane]);
  if (self->n_busy == 0)
    g_clear_pointer (&self->supervisor, g_source_unref);
  return self->supervisor != NULL;
}

static void
push (HonbuWorkers *self, HonbuLane lane, HonbuErrand *errand)
{
  if (self->supervisor == NULL)
    {
      self->supervisor = g_timeout_source_new (SUPERVISION_MS);
      g_source_set_callback (self->supervisor, supervise_cb, self, NULL);
      g_source_attach (self->supervisor, self->context);
    }
  self->n_busy++;
  honbu_crew_push (self->crews[lane], errand);
}

static void
errand_free (HonbuErrand *errand)
{
  honbu_errand_clear (errand);
  g_free (errand);
}

HonbuWorkers *
honbu_workers_new (HonbuWorkspace *workspace, HonbuSessions *sessions)
{
  HonbuWorkers *self = g_memdup2 (&(HonbuWorkers){ workspace, sessions }, sizeof (HonbuWorkers));

  self->context = g_main_context_get_thread_default ();
  for (guint lane = 0; lane < HONBU_N_LANES; lane++)
    self->crews[lane] = honbu_crew_new (
        &rules[lane], lane == HONBU_LANE_SMALL_WRITES ? answer_group_cb : answer_one_cb, self);
  return self;
}

void
honbu_workers_free (HonbuWorkers *self)
{
  if (self->supervisor != NULL)
    g_source_destroy (self->supervisor);
  g_clear_pointer (&self->supervisor, g_source_unref);
  for (guint lane = 0; lane < HONBU_N_LANES; lane++)
    honbu_crew_free (self->crews[lane]);
  g_free (self);
}

void
honbu_workers_answer (HonbuWorkers *self, HonbuErrand *errand)
{
  gboolean is_small = errand->n_bytes <= HONBU_LANE_SMALL_BYTES
                      && read_body (errand, HONBU_LANE_SMALL_BYTES, NULL);

  push (self, honbu_lane_choose (&errand->request, is_small), errand);
}

void
honbu_workers_note_stranger (HonbuWorkers *self, const char *address)
{
  HonbuErrand errand = { .address = g_strdup (address), .answered = errand_free };

  push (self, HONBU_LANE_SMALL_WRITES, g_memdup2 (&errand, sizeof errand));
}

gboolean
honbu_workers_are_busy (const HonbuWorkers *self)
{
  return self->n_busy > 0;
}

void
honbu_errand_clear (HonbuErrand *errand)
{
  honbu_request_clear (&errand->request);
  honbu_response_clear (&errand->response);
  g_clear_pointer (&errand->chunks, g_ptr_array_unref);
  g_clear_pointer (&errand->address, g_free);
}
