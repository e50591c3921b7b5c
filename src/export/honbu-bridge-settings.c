/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "export/honbu-bridge-settings.h"

#include <glib/gstdio.h>

#include "model/honbu-id.h"
#include "model/honbu-text.h"

#define GROUP "Bridge"

static char *
get_path (HonbuStore *store, gboolean training)
{
  g_autofree char *id = honbu_store_get_setting (store, HONBU_SETTING_ID);
  g_autofree char *name = g_strconcat (honbu_id_is_valid (id) ? id : "unknown",
                                       training ? "-drill" : "", NULL);

  return g_build_filename (g_get_user_config_dir (), "honbu", "bridges", name, NULL);
}

gboolean
honbu_bridge_settings_load (HonbuStore *store, HonbuBridgePlan *plan)
{
  g_autofree char *path = get_path (store, plan->filter.training);
  g_autoptr (GKeyFile) file = g_key_file_new ();

  g_key_file_load_from_file (file, path, G_KEY_FILE_NONE, NULL);

  /* A copy of the workspace, such as a backup, has its id but is not what the GIS is to show. */
  g_autofree char *owner = g_key_file_get_string (file, GROUP, "Workspace", NULL);
  g_autofree char *own = g_canonicalize_filename (honbu_store_get_path (store), NULL);
  g_autofree char *target = g_strcmp0 (owner, own) == 0
                                ? g_key_file_get_string (file, GROUP, "Path", NULL)
                                : NULL;

  plan->path = honbu_text_intern (target);
  plan->cp932 = g_key_file_get_boolean (file, GROUP, "CP932", NULL);
  plan->in_words = g_key_file_get_boolean (file, GROUP, "InWords", NULL);
  return plan->path != NULL;
}

gboolean
honbu_bridge_settings_save (HonbuStore *store, const HonbuBridgePlan *plan, GError **error)
{
  g_autofree char *path = get_path (store, plan->filter.training);
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *own = g_canonicalize_filename (honbu_store_get_path (store), NULL);
  g_autoptr (GKeyFile) file = g_key_file_new ();

  if (plan->path != NULL)
    {
      g_key_file_set_string (file, GROUP, "Workspace", own);
      g_key_file_set_string (file, GROUP, "Path", plan->path);
      g_key_file_set_boolean (file, GROUP, "CP932", plan->cp932);
      g_key_file_set_boolean (file, GROUP, "InWords", plan->in_words);
    }
  g_mkdir_with_parents (folder, 0700);
  return g_key_file_save_to_file (file, path, error);
}
