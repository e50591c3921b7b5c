/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-link.h"

#include <libsecret/secret.h>

#include "config.h"
#include "model/honbu-id.h"
#include "sync/honbu-protocols.h"

#define SERVE_GROUP "Serve"
#define BUS_TIMEOUT_MS 2000

static const SecretSchema schema = { HONBU_APP_ID,
                                     SECRET_SCHEMA_NONE,
                                     { { "workspace", SECRET_SCHEMA_ATTRIBUTE_STRING },
                                       { "url", SECRET_SCHEMA_ATTRIBUTE_STRING } } };

/* Files are named after the workspace's id, so links survive the file being moved or renamed. */
static char *
get_id (HonbuStore *store)
{
  g_autofree char *id = honbu_store_get_setting (store, HONBU_SETTING_ID);

  return g_strdup (honbu_id_is_valid (id) ? id : "unknown");
}

static char *
get_path (const char *id)
{
  return g_build_filename (g_get_user_config_dir (), "honbu", "hubs", id, NULL);
}

/* One that would have to be started has no keyring open, and would ask a clerk to invent one. */
static gboolean
keyring_is_running (void)
{
  g_autoptr (GDBusConnection) bus = g_getenv ("DBUS_SESSION_BUS_ADDRESS") != NULL
                                        ? g_bus_get_sync (G_BUS_TYPE_SESSION, NULL, NULL)
                                        : NULL;
  g_autoptr (GVariant) owner = bus != NULL ? g_dbus_connection_call_sync (
                                   bus, "org.freedesktop.DBus", "/org/freedesktop/DBus",
                                   "org.freedesktop.DBus", "GetNameOwner",
                                   g_variant_new ("(s)", "org.freedesktop.secrets"), NULL,
                                   G_DBUS_CALL_FLAGS_NONE, BUS_TIMEOUT_MS, NULL, NULL)
                                           : NULL;

  return owner != NULL;
}

/* A link whose token cannot be had is kept, so that the window can say what is wrong with it. */
static HonbuLink *
read_link (GKeyFile *file, const char *group, const char *id)
{
  g_autofree char *protocol = g_key_file_get_string (file, group, "Protocol", NULL);
  HonbuLink link = {
    .url = g_key_file_get_string (file, group, "Url", NULL),
    .token = g_key_file_get_string (file, group, "Token", NULL),
    .fingerprint = g_key_file_get_string (file, group, "Fingerprint", NULL),
    .allow_http = g_key_file_get_boolean (file, group, "AllowHttp", NULL),
    .receive_only = g_key_file_get_boolean (file, group, "ReceiveOnly", NULL),
    .personal = g_key_file_get_boolean (file, group, "Personal", NULL),
    .layer = g_key_file_get_string (file, group, "Layer", NULL),
    .klass = g_key_file_get_string (file, group, "Class", NULL),
  };

  honbu_protocol_from_name (protocol, &link.protocol);
  if (link.token == NULL)
    link.token = secret_password_lookup_sync (&schema, NULL, NULL, "workspace", id, "url", link.url,
                                              NULL);
  return g_memdup2 (&link, sizeof link);
}

static void
write_link (GKeyFile *file,
            const char *group,
            const HonbuLink *link,
            const char *id,
            gboolean use_keyring)
{
  g_autofree char *label = g_strconcat ("Honbu: ", link->url, NULL);

  g_key_file_set_string (file, group, "Url", link->url);
  g_key_file_set_string (file, group, "Protocol", honbu_protocol_get_info (link->protocol)->name);
  g_key_file_set_boolean (file, group, "AllowHttp", link->allow_http);
  g_key_file_set_boolean (file, group, "ReceiveOnly", link->receive_only);
  g_key_file_set_boolean (file, group, "Personal", link->personal);
  if (link->layer != NULL)
    g_key_file_set_string (file, group, "Layer", link->layer);
  if (link->klass != NULL)
    g_key_file_set_string (file, group, "Class", link->klass);
  if (link->fingerprint != NULL)
    g_key_file_set_string (file, group, "Fingerprint", link->fingerprint);
  if (link->token != NULL
      && !(use_keyring
           && secret_password_store_sync (&schema, SECRET_COLLECTION_DEFAULT, label, link->token,
                                          NULL, NULL, "workspace", id, "url", link->url, NULL)))
    g_key_file_set_string (file, group, "Token", link->token);
}

static gboolean
has_url (gconstpointer link, gconstpointer url)
{
  return g_str_equal (((const HonbuLink *) link)->url, url);
}

static void
forget_dropped_tokens (const HonbuLinks *self, const char *path, const char *id)
{
  g_autoptr (GKeyFile) file = g_key_file_new ();
  g_auto (GStrv) groups = g_key_file_load_from_file (file, path, G_KEY_FILE_NONE, NULL)
                              ? g_key_file_get_groups (file, NULL)
                              : NULL;

  for (guint i = 0; groups != NULL && groups[i] != NULL; i++)
    {
      g_autofree char *url = g_key_file_get_string (file, groups[i], "Url", NULL);

      if (url != NULL && !g_ptr_array_find_with_equal_func (self->links, url, has_url, NULL))
        secret_password_clear_sync (&schema, NULL, NULL, "workspace", id, "url", url, NULL);
    }
}

HonbuLink *
honbu_link_new (const char *url, const char *token)
{
  return g_memdup2 (&(HonbuLink){ g_strdup (url), g_strdup (token) }, sizeof (HonbuLink));
}

HonbuLink *
honbu_link_copy (const HonbuLink *self)
{
  HonbuLink *copy = g_memdup2 (self, sizeof *self);

  copy->url = g_strdup (self->url);
  copy->token = g_strdup (self->token);
  copy->fingerprint = g_strdup (self->fingerprint);
  copy->layer = g_strdup (self->layer);
  copy->klass = g_strdup (self->klass);
  return copy;
}

void
honbu_link_free (HonbuLink *self)
{
  g_free (self->url);
  g_free (self->token);
  g_free (self->fingerprint);
  g_free (self->layer);
  g_free (self->klass);
  g_free (self);
}

HonbuLinks *
honbu_links_new (void)
{
  HonbuLinks links = { g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_link_free) };

  return g_memdup2 (&links, sizeof links);
}

HonbuLinks *
honbu_links_load (HonbuStore *store)
{
  g_autofree char *id = get_id (store);
  g_autofree char *path = get_path (id);
  g_autoptr (GKeyFile) file = g_key_file_new ();
  g_auto (GStrv) groups = g_key_file_load_from_file (file, path, G_KEY_FILE_NONE, NULL)
                              ? g_key_file_get_groups (file, NULL)
                              : NULL;
  HonbuLinks *self = honbu_links_new ();

  self->listen = g_key_file_get_string (file, SERVE_GROUP, "Listen", NULL);
  for (guint i = 0; groups != NULL && groups[i] != NULL; i++)
    if (g_key_file_has_key (file, groups[i], "Url", NULL))
      g_ptr_array_add (self->links, read_link (file, groups[i], id));
  return self;
}

gboolean
honbu_links_save (const HonbuLinks *self, HonbuStore *store, GError **error)
{
  g_autofree char *id = get_id (store);
  g_autofree char *path = get_path (id);
  g_autofree char *folder = g_path_get_dirname (path);
  g_autoptr (GKeyFile) file = g_key_file_new ();
  gboolean use_keyring = keyring_is_running ();

  if (use_keyring)
    forget_dropped_tokens (self, path, id);
  if (self->listen != NULL)
    g_key_file_set_string (file, SERVE_GROUP, "Listen", self->listen);

  for (guint i = 0; i < self->links->len; i++)
    {
      g_autofree char *group = g_strdup_printf ("Source %u", i + 1);

      write_link (file, group, g_ptr_array_index (self->links, i), id, use_keyring);
    }

  g_autofree char *text = g_key_file_to_data (file, NULL, NULL);

  g_mkdir_with_parents (folder, 0700);
  return g_file_set_contents_full (
      path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE, 0600, error);
}

void
honbu_links_free (HonbuLinks *self)
{
  g_ptr_array_unref (self->links);
  g_free (self->listen);
  g_free (self);
}
