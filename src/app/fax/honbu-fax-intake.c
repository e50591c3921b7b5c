/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/fax/honbu-fax-intake.h"

#include <glib/gi18n.h>

#include "app/honbu-job-queue.h"
#include "fax/honbu-fax-folder.h"
#include "fax/honbu-fax-inbox.h"
#include "fax/honbu-fax-reading.h"
#include "model/honbu-text.h"

/* A page that could not be read may only have been waiting for its file to sync. */
#define RETRY_SECONDS 30

struct _HonbuFaxIntake
{
  GObject parent_instance;

  HonbuConsole *console;
  gboolean training;

  /* Apart, since a share that is away may block for minutes, and OCR takes seconds. */
  HonbuJobQueue *taking;
  HonbuJobQueue *looking; /* NULL with no folder */
  HonbuJobQueue *reading;

  char *path;
  char *trouble;
  HonbuFaxFolder *folder; /* NULL while a job has it */
  GHashTable *failed;     /* the running job's, if there is one */
  gboolean read_again;
  guint look_timer;
  guint retry_timer;
};

typedef struct
{
  gboolean training;
  char *path;
  HonbuFaxFolder *folder;
  GHashTable *failed;
  GPtrArray *faxes;
} Job;

G_DEFINE_FINAL_TYPE (HonbuFaxIntake, honbu_fax_intake, G_TYPE_OBJECT)

static guint arrived_signal;
static guint failed_signal;
static guint folder_changed_signal;

static void read_all (HonbuFaxIntake *self);

static void
job_free (gpointer data)
{
  Job *job = data;

  g_clear_pointer (&job->folder, honbu_fax_folder_free);
  g_clear_pointer (&job->failed, g_hash_table_unref);
  g_clear_pointer (&job->faxes, g_ptr_array_unref);
  g_free (job->path);
  g_free (job);
}

static void
push (HonbuJobQueue *queue, HonbuJobFunc func, const Job *job, HonbuJobDoneFunc done)
{
  honbu_job_queue_push (queue, func, g_memdup2 (job, sizeof *job), job_free, done);
}

static void
announce (HonbuFaxIntake *self, const GPtrArray *faxes, gboolean opened)
{
  if (faxes != NULL && faxes->len > 0)
    g_signal_emit (self, arrived_signal, 0, ((const HonbuRecord *) faxes->pdata[0])->id, faxes->len,
                   opened);
}

static gboolean
read_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  const Job *job = data;

  while (honbu_fax_read_next (store, job->training, job->failed, cancellable))
    continue;
  return TRUE;
}

static void
read_cb (gpointer self, gpointer data, const GError *error)
{
  if (HONBU_FAX_INTAKE (self)->read_again)
    read_all (self);
}

static void
read_all (HonbuFaxIntake *self)
{
  self->read_again = !honbu_job_queue_is_idle (self->reading);
  if (!self->read_again)
    push (self->reading, read_job,
          &(Job){ self->training, .failed = g_hash_table_ref (self->failed) }, read_cb);
}

static gboolean
retry_cb (gpointer data)
{
  HonbuFaxIntake *self = data;

  if (honbu_job_queue_is_idle (self->reading) && g_hash_table_size (self->failed) > 0)
    {
      g_hash_table_remove_all (self->failed);
      read_all (self);
    }
  return G_SOURCE_CONTINUE;
}

static gboolean
look_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Job *job = data;

  job->faxes = honbu_fax_folder_look (job->folder, store, g_get_monotonic_time (), cancellable,
                                      error);
  return job->faxes != NULL;
}

static void
looked_cb (gpointer owner, gpointer data, const GError *error)
{
  HonbuFaxIntake *self = owner;
  Job *job = data;
  const char *trouble = error != NULL ? error->message : NULL;

  self->folder = g_steal_pointer (&job->folder);
  announce (self, job->faxes, FALSE);
  if (g_strcmp0 (trouble, self->trouble) == 0)
    return;

  honbu_text_replace (&self->trouble, trouble);
  g_signal_emit (self, folder_changed_signal, 0);
}

static gboolean
look_cb (gpointer data)
{
  HonbuFaxIntake *self = data;

  if (self->folder != NULL)
    push (self->looking, look_job, &(Job){ .folder = g_steal_pointer (&self->folder) }, looked_cb);
  return G_SOURCE_CONTINUE;
}

static void
stop_looking (HonbuFaxIntake *self)
{
  g_clear_handle_id (&self->look_timer, g_source_remove);
  g_clear_pointer (&self->looking, honbu_job_queue_close);
  g_clear_pointer (&self->folder, honbu_fax_folder_free);
  g_clear_pointer (&self->trouble, g_free);
  g_clear_pointer (&self->path, g_free);
}

static void
workspace_changed_cb (HonbuFaxIntake *self)
{
  g_autofree char *path = honbu_fax_folder_get_path (honbu_console_get_reader (self->console),
                                                     self->training);

  read_all (self);
  if (g_strcmp0 (path, self->path) == 0)
    return;

  stop_looking (self);
  if (path != NULL)
    {
      self->folder = honbu_fax_folder_new (path, self->training);
      self->path = g_steal_pointer (&path);
      self->looking = honbu_job_queue_new (honbu_console_get_workspace (self->console), self);
      self->look_timer = g_timeout_add (HONBU_FAX_FOLDER_SECONDS * 1000 / 2, look_cb, self);
    }
  g_signal_emit (self, folder_changed_signal, 0);
}

static gboolean
take_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Job *job = data;

  job->faxes = honbu_fax_take_in_file (store, job->training, job->path, error);
  return job->faxes != NULL;
}

static void
taken_cb (gpointer self, gpointer data, const GError *error)
{
  if (error != NULL)
    g_signal_emit (self, failed_signal, 0, _("The Fax Could Not Be Opened"), error->message);
  announce (self, ((const Job *) data)->faxes, TRUE);
}

static gboolean
watch_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  const Job *job = data;

  return honbu_fax_folder_set_path (store, job->training, job->path, error);
}

static void
watched_cb (gpointer self, gpointer data, const GError *error)
{
  if (error != NULL)
    g_signal_emit (self, failed_signal, 0, _("Not Saved"), error->message);
}

static void
honbu_fax_intake_dispose (GObject *object)
{
  HonbuFaxIntake *self = HONBU_FAX_INTAKE (object);

  stop_looking (self);
  g_clear_handle_id (&self->retry_timer, g_source_remove);
  g_clear_pointer (&self->taking, honbu_job_queue_close);
  g_clear_pointer (&self->reading, honbu_job_queue_close);
  g_clear_pointer (&self->failed, g_hash_table_unref);
  g_clear_object (&self->console);
  G_OBJECT_CLASS (honbu_fax_intake_parent_class)->dispose (object);
}

static void
honbu_fax_intake_class_init (HonbuFaxIntakeClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = honbu_fax_intake_dispose;
  arrived_signal = g_signal_new ("arrived", HONBU_TYPE_FAX_INTAKE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 3, G_TYPE_STRING, G_TYPE_UINT, G_TYPE_BOOLEAN);
  failed_signal = g_signal_new ("failed", HONBU_TYPE_FAX_INTAKE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_STRING);
  folder_changed_signal = g_signal_new ("folder-changed", HONBU_TYPE_FAX_INTAKE, G_SIGNAL_RUN_LAST,
                                        0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
honbu_fax_intake_init (HonbuFaxIntake *self)
{
  self->failed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
}

HonbuFaxIntake *
honbu_fax_intake_new (HonbuConsole *console, gboolean training)
{
  HonbuFaxIntake *self = g_object_new (HONBU_TYPE_FAX_INTAKE, NULL);

  self->console = g_object_ref (console);
  self->training = training;
  self->taking = honbu_job_queue_new (honbu_console_get_workspace (console), self);
  self->reading = honbu_job_queue_new (honbu_console_get_workspace (console), self);
  self->retry_timer = g_timeout_add_seconds (RETRY_SECONDS, retry_cb, self);
  g_signal_connect_object (console, "changed", G_CALLBACK (workspace_changed_cb), self,
                           G_CONNECT_SWAPPED);
  workspace_changed_cb (self);
  return self;
}

void
honbu_fax_intake_take (HonbuFaxIntake *self, const char *path)
{
  push (self->taking, take_job, &(Job){ self->training, g_strdup (path) }, taken_cb);
}

void
honbu_fax_intake_watch (HonbuFaxIntake *self, const char *folder_or_null)
{
  push (self->taking, watch_job, &(Job){ self->training, g_strdup (folder_or_null) }, watched_cb);
}

const char *
honbu_fax_intake_get_folder (HonbuFaxIntake *self)
{
  return self->path;
}

const char *
honbu_fax_intake_get_trouble (HonbuFaxIntake *self)
{
  return self->trouble;
}
