/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <signal.h>

#include "app/honbu-application.h"
#include "model/honbu-environment.h"

/* Without a session bus dconf can store nothing, and says so at length. */
static void
choose_settings_backend (void)
{
  g_autofree char *user_bus = g_build_filename (g_get_user_runtime_dir (), "bus", NULL);

  if (g_getenv ("DBUS_SESSION_BUS_ADDRESS") == NULL && !g_file_test (user_bus, G_FILE_TEST_EXISTS))
    g_setenv ("GSETTINGS_BACKEND", "keyfile", FALSE);
}

int
main (int argc, char **argv)
{
  honbu_environment_init ();
  gtk_disable_setlocale ();
  choose_settings_backend ();
  g_set_application_name ("Honbu");

  /* A limit on file size is then an error like a full disk, not the end of the process. */
  (void) signal (SIGXFSZ, SIG_IGN);

  g_autoptr (HonbuApplication) application = honbu_application_new ();

  return g_application_run (G_APPLICATION (application), argc, argv);
}
