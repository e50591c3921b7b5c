/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-link.h"

#include <glib/gstdio.h>

#include "model/honbu-id.h"

#define GROUP "Hub"

/* Named after the workspace's id, so the link survives the file being moved or renamed. */
static char *
get_path (HonbuStore *store)
{
  g_autofree char *id = honbu_store_get_setting (store, HONBU_SETTING_ID);

  return g_build_filename (g_get_user_config_dir (), "honbu", "hubs",
                           honbu_id_is_valid (id) ? id : "unknown", NULL);
}

HonbuLink *
honbu_link_new (const char *url, const char *token, gboolean allow_http)
{
  return g_memdup2 (&(HonbuLink){ g_strdup (url), g_strdup (token), allow_http },
                    sizeof (HonbuLink));
}

HonbuLink *
honbu_link_copy (const HonbuLink *self)
{
  return honbu_link_new (self->url, self->token, self->allow_http);
}

void
honbu_link_free (HonbuLink *self)
{
  g_free (self->url);
  g_free (self->token);
  g_free (self);
}

HonbuLink *
honbu_link_load (HonbuStore *store)
{
  g_autofree char *path = get_path (store);
  g_autoptr (GKeyFile) file = g_key_file_new ();

  if (!g_key_file_load_from_file (file, path, G_KEY_FILE_NONE, NULL))
    return NULL;

  g_autofree char *url = g_key_file_get_string (file, GROUP, "Url", NULL);
  g_autofree char *token = g_key_file_get_string (file, GROUP, "Token", NULL);

  return url != NULL && token != NULL
             ? honbu_link_new (url, token, g_key_file_get_boolean (file, GROUP, "AllowHttp", NULL))
             : NULL;
}

gboolean
honbu_link_save (const HonbuLink *self_or_null, HonbuStore *store, GError **error)
{
  g_autofree char *path = get_path (store);
  g_autofree char *folder = g_path_get_dirname (path);
  g_autoptr (GKeyFile) file = g_key_file_new ();

  if (self_or_null != NULL)
    {
      g_key_file_set_string (file, GROUP, "Url", self_or_null->url);
      g_key_file_set_string (file, GROUP, "Token", self_or_null->token);
      g_key_file_set_boolean (file, GROUP, "AllowHttp", self_or_null->allow_http);
    }

  g_autofree char *text = g_key_file_to_data (file, NULL, NULL);

  g_mkdir_with_parents (folder, 0700);
  return g_file_set_contents_full (
      path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE, 0600, error);
}
