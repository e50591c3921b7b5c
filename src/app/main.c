/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <malloc.h>
#include <signal.h>

#include "app/honbu-application.h"
#include "model/honbu-dictionary.h"
#include "model/honbu-environment.h"

/* Without a session bus dconf can store nothing, and says so at length. */
static void
choose_settings_backend (void)
{
  g_autofree char *user_bus = g_build_filename (g_get_user_runtime_dir (), "bus", NULL);

  if (g_getenv ("DBUS_SESSION_BUS_ADDRESS") == NULL && !g_file_test (user_bus, G_FILE_TEST_EXISTS))
    g_setenv ("GSETTINGS_BACKEND", "keyfile", FALSE);
}

/* With no graphics device, GTK would draw through an emulated one, which takes four times as long
 * over a frame and 250 MB more memory than its own drawing. */
static void
choose_renderer (void)
{
  static const char *const devices[] = { "/dev/dri/renderD128", "/dev/nvidia0", "/dev/dxg" };

  for (gsize i = 0; i < G_N_ELEMENTS (devices); i++)
    if (g_file_test (devices[i], G_FILE_TEST_EXISTS))
      return;
  if (g_getenv ("GSK_RENDERER") == NULL)
    {
      g_setenv ("GSK_RENDERER", "cairo", TRUE);
      g_setenv ("GDK_DEBUG", "gl-disable", FALSE);
    }
}

static gpointer
read_dictionaries_thread (gpointer unused)
{
  honbu_dictionary_get_classes ();
  return NULL;
}

int
main (int argc, char **argv)
{
  honbu_environment_init ();
  gtk_disable_setlocale ();
  choose_settings_backend ();
  choose_renderer ();
  /* Left to itself, glibc keeps freed pictures of the map, several for each thread. */
  mallopt (M_ARENA_MAX, 1);
  g_set_application_name ("Honbu");

  /* A limit on file size is then an error like a full disk, not the end of the process. */
  (void) signal (SIGXFSZ, SIG_IGN);

  /* They are ready by the time that GTK is. */
  GThread *reader = g_thread_new ("dictionaries", read_dictionaries_thread, NULL);
  g_autoptr (HonbuApplication) application = honbu_application_new ();
  int status = g_application_run (G_APPLICATION (application), argc, argv);

  g_thread_join (reader);
  return status;
}
