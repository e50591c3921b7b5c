/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-environment.h"

#include <gio/gio.h>
#include <glib/gi18n.h>
#include <locale.h>

#include "config.h"

char *
honbu_environment_find_uninstalled (const char *relative_path)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  if (program == NULL)
    return NULL;

  g_autofree char *folder = g_path_get_dirname (program);
  g_autofree char *marker = g_build_filename (folder, "..", "build.ninja", NULL);
  g_autofree char *path = g_build_filename (folder, "..", relative_path, NULL);

  if (!g_file_test (marker, G_FILE_TEST_EXISTS) || !g_file_test (path, G_FILE_TEST_EXISTS))
    return NULL;
  return g_steal_pointer (&path);
}

void
honbu_environment_init (void)
{
  g_autofree char *uninstalled = honbu_environment_find_uninstalled ("po");

  /* A fresh system has no ja_JP locale generated; its owner still asked for Japanese. */
  if (setlocale (LC_ALL, "") == NULL)
    g_setenv ("LANGUAGE", g_get_language_names ()[0], FALSE);
  if (g_str_equal (setlocale (LC_MESSAGES, NULL), "C"))
    (void) setlocale (LC_ALL, "C.UTF-8");

  /* Files and messages always use a decimal point. */
  (void) setlocale (LC_NUMERIC, "C");

  bindtextdomain (GETTEXT_PACKAGE, uninstalled != NULL ? uninstalled : HONBU_LOCALEDIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
}

gboolean
honbu_environment_is_japanese (void)
{
  /* Translators: the code of your language. It picks the labels of the dictionaries. */
  return g_str_equal (C_ ("language code", "en"), "ja");
}

gboolean
honbu_environment_is_loopback (const char *host)
{
  g_autoptr (GInetAddress) address = g_inet_address_new_from_string (host);

  return address != NULL ? g_inet_address_get_is_loopback (address)
                         : g_ascii_strcasecmp (host, "localhost") == 0;
}

gboolean
honbu_environment_may_contact (const char *host)
{
  const char *offline = g_getenv ("HONBU_OFFLINE");

  return offline == NULL || *offline == '\0' || g_str_equal (offline, "0")
         || honbu_environment_is_loopback (host);
}

const char *
honbu_environment_get_author (void)
{
  const char *name = g_getenv ("HONBU_USER");

  if (name == NULL || *name == '\0')
    name = g_get_real_name ();
  return *name == '\0' || g_str_equal (name, "Unknown") ? g_get_user_name () : name;
}
