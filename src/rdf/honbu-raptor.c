/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "rdf/honbu-raptor-private.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"

static GMutex pool_mutex;
static GQueue pool = G_QUEUE_INIT;

static void
log_cb (void *user_data, raptor_log_message *message)
{
  HonbuRaptor *self = user_data;

  if (message->level < RAPTOR_LOG_LEVEL_ERROR || self->error != NULL)
    return;

  g_autofree char *cause = honbu_text_clean (message->text);

  if (message->locator != NULL && message->locator->line > 0)
    g_set_error (&self->error, HONBU_ERROR, HONBU_ERROR_INVALID,
                 _("The RDF is malformed at line %d: %s"), message->locator->line, cause);
  else
    g_set_error (&self->error, HONBU_ERROR, HONBU_ERROR_INVALID,
                 _("The RDF is malformed: %s"), cause);
}

HonbuRaptor *
honbu_raptor_borrow (void)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&pool_mutex);
  HonbuRaptor *self = g_queue_pop_head (&pool);

  if (self != NULL)
    return self;
  self = g_new0 (HonbuRaptor, 1);
  self->world = raptor_new_world ();
  raptor_world_set_flag (self->world, RAPTOR_WORLD_FLAG_LIBXML_GENERIC_ERROR_SAVE, 0);
  raptor_world_set_flag (self->world, RAPTOR_WORLD_FLAG_LIBXML_STRUCTURED_ERROR_SAVE, 0);
  raptor_world_set_flag (self->world, RAPTOR_WORLD_FLAG_WWW_SKIP_INIT_FINISH, 1);
  raptor_world_set_log_handler (self->world, self, log_cb);
  raptor_world_open (self->world);
  return self;
}

void
honbu_raptor_hand_back (HonbuRaptor *self)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&pool_mutex);

  g_clear_error (&self->error);
  g_queue_push_head (&pool, self);
}

gboolean
honbu_raptor_check (HonbuRaptor *self, GError **error)
{
  if (self->error == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&self->error));
  return FALSE;
}
