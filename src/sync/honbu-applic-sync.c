/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-applic-sync.h"

#include <glib/gi18n.h>

#include "formats/honbu-standard-writer.h"
#include "model/honbu-error.h"
#include "sync/honbu-applic-sync-private.h"

xmlDoc *
honbu_applic_post (const HonbuApplicRun *run,
                   GString *message,
                   const char *suffix,
                   const char *reply_suffix,
                   GError **error)
{
  honbu_standard_close_message (message, run->kind, suffix);

  g_autoptr (xmlDoc) reply = run->peer->post (run->peer->user_data, message, error);

  if (reply != NULL
      && !honbu_applic_is_message (xmlDocGetRootElement (reply), run->kind, reply_suffix))
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("The other system did not answer with <%s%s>"), run->kind->tags[0],
                               reply_suffix);
  return g_steal_pointer (&reply);
}

gboolean
honbu_applic_sync (HonbuStore *store,
                   const HonbuApplicPeer *peer,
                   gboolean training,
                   guint *pushed,
                   guint *pulled,
                   GError **error)
{
  g_autoptr (GPtrArray) kinds = honbu_applic_list_kinds ();
  HonbuApplicRun run = { store, peer, training };
  gboolean done = TRUE;

  /* The peer's changes are merged first, so that what is registered has them in it. */
  for (guint i = 0; done && i < kinds->len; i++)
    {
      run.kind = g_ptr_array_index (kinds, i);
      done = honbu_applic_pull (&run, error) && (!peer->send || honbu_applic_push (&run, error));
    }

  *pushed = run.n_pushed;
  *pulled = run.n_pulled;
  if (done && run.refusal != NULL)
    {
      g_propagate_error (error, run.refusal);
      return FALSE;
    }

  g_clear_error (&run.refusal);
  return done;
}
