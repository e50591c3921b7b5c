/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "demo/honbu-demo.h"

#include <glib/gstdio.h>

#include "demo/honbu-drill.h"
#include "hub/honbu-hub.h"
#include "store/honbu-users.h"
#include "sync/honbu-sync.h"

struct HonbuDemo
{
  char *folder;
  char *hub_path;
  char *console_path;
  HonbuHub *hub;
  HonbuLink *link;
};

static gboolean
start_hub (HonbuDemo *self, GError **error)
{
  const char *path = self->hub_path;
  g_autoptr (HonbuWorkspace) workspace = honbu_workspace_open (path, HONBU_STORE_CREATE, error);
  g_autoptr (HonbuStore) store = workspace != NULL
                                     ? honbu_store_open (path, HONBU_STORE_EXISTING, error)
                                     : NULL;
  g_autofree char *token = store != NULL && honbu_drill_fill (store, error) ? honbu_store_add_user (
                               store, "demo", HONBU_ACCESS_EDITOR, TRUE, error)
                                                                            : NULL;

  self->hub = token != NULL
                  ? honbu_hub_start (workspace, &(HonbuHubOptions){ "127.0.0.1:0" }, error)
                  : NULL;
  if (self->hub == NULL)
    return FALSE;

  self->link = honbu_link_new (honbu_hub_get_url (self->hub), token);
  return TRUE;
}

static gboolean
fill_console (HonbuDemo *self, GError **error)
{
  g_autoptr (HonbuStore) store = honbu_store_open (self->console_path, HONBU_STORE_CREATE, error);
  g_autoptr (HonbuClient) client = store != NULL ? honbu_client_new (self->link, NULL, error)
                                                 : NULL;
  g_autoptr (HonbuStore) hub = client != NULL
                                   ? honbu_store_open (self->hub_path, HONBU_STORE_EXISTING, error)
                                   : NULL;
  HonbuSyncResult result;

  return hub != NULL && honbu_sync (store, client, TRUE, &result, error)
         && honbu_drill_disagree (hub, store, error)
         && honbu_sync (store, client, TRUE, &result, error);
}

static void
remove_folder (const char *folder)
{
  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);
  const char *name = NULL;

  while (listing != NULL && (name = g_dir_read_name (listing)) != NULL)
    {
      g_autofree char *path = g_build_filename (folder, name, NULL);

      g_unlink (path);
    }
  g_rmdir (folder);
}

HonbuDemo *
honbu_demo_start (GError **error)
{
  char *folder = g_dir_make_tmp ("honbu-demo-XXXXXX", error);

  if (folder == NULL)
    return NULL;

  g_autoptr (HonbuDemo) self = g_new0 (HonbuDemo, 1);

  self->folder = folder;
  self->hub_path = g_build_filename (folder, "hub.honbu", NULL);
  self->console_path = g_build_filename (folder, "console.honbu", NULL);
  return start_hub (self, error) && fill_console (self, error) ? g_steal_pointer (&self) : NULL;
}

void
honbu_demo_stop (HonbuDemo *self)
{
  g_clear_pointer (&self->hub, honbu_hub_stop);
  g_clear_pointer (&self->link, honbu_link_free);
  remove_folder (self->folder);
  g_free (self->console_path);
  g_free (self->hub_path);
  g_free (self->folder);
  g_free (self);
}

const char *
honbu_demo_get_console_path (const HonbuDemo *self)
{
  return self->console_path;
}

const HonbuLink *
honbu_demo_get_link (const HonbuDemo *self)
{
  return self->link;
}
