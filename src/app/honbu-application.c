/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/honbu-application.h"

#include <glib-unix.h>
#include <glib/gi18n.h>
#include <stdlib.h>

#include "app/honbu-trace.h"
#include "app/honbu-window.h"
#include "config.h"
#include "model/honbu-dictionary.h"

#define EXIT_USAGE 2

struct _HonbuApplication
{
  AdwApplication parent_instance;

  gboolean demo;
  gboolean training;
  gboolean version;
  GStrv paths;
};

G_DEFINE_FINAL_TYPE (HonbuApplication, honbu_application, ADW_TYPE_APPLICATION)

static void
about_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  AdwAboutWindow *about = g_object_new (
      ADW_TYPE_ABOUT_WINDOW, "transient-for", gtk_application_get_active_window (self),
      "application-name", "Honbu", "application-icon", HONBU_APP_ID, "version", HONBU_VERSION,
      "license-type", GTK_LICENSE_GPL_3_0, "developer-name",
      _("The map and report desk of a disaster headquarters"), NULL);

  adw_about_window_add_legal_section (
      about,
      _("Map Data"), NULL, GTK_LICENSE_CUSTOM,
         _("Tiles: Geospatial Information Authority of Japan. Outline map: made with Natural Earth, which is in the public domain."));
  gtk_window_present (GTK_WINDOW (about));
}

static void
present_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  if (gtk_application_get_active_window (self) != NULL)
    gtk_window_present (gtk_application_get_active_window (self));
}

/* Closing the window, rather than dying, lets a save finish and the demo tidy up. */
static gboolean
terminate_cb (gpointer self)
{
  for (const GList *link = gtk_application_get_windows (self); link != NULL; link = link->next)
    if (HONBU_IS_WINDOW (link->data))
      {
        gtk_window_close (link->data);
        break;
      }
  return G_SOURCE_REMOVE;
}

/* GTK 4.8 leaves a tooltip's timer running when the popover under the pointer is taken down, and
 * then uses the surface that has gone. It has no function to cancel a tooltip. */
static gboolean
unrealize_hook (GSignalInvocationHint *hint, guint n_values, const GValue *values, gpointer unused)
{
  GtkWidget *widget = g_value_get_object (values);

  if (GTK_IS_POPOVER (widget))
    g_object_set_data (G_OBJECT (gtk_widget_get_display (widget)), "gdk-display-current-tooltip",
                       NULL);
  return TRUE;
}

static void
cancel_tooltips_with_their_popovers (void)
{
  g_autoptr (GTypeClass) widget_class = g_type_class_ref (GTK_TYPE_WIDGET);

  g_signal_add_emission_hook (g_signal_lookup ("unrealize", G_TYPE_FROM_CLASS (widget_class)), 0,
                              unrealize_hook, NULL, NULL);
}

static void
set_shortcuts (GtkApplication *application)
{
  static const struct
  {
    const char *action;
    const char *keys[4];
  } shortcuts[] = {
    { "desk.edit", { "<Control>e" } },
    { "desk.save", { "<Control>Return", "<Control>KP_Enter", "<Control>s" } },
    { "desk.save-and-new", { "<Control><Shift>Return", "<Control><Shift>KP_Enter" } },
    { "desk.search", { "<Control>f" } },
    { "desk.find-place", { "<Control>l" } },
    { "desk.import", { "<Control>i" } },
    { "desk.export", { "<Control><Shift>e" } },
    { "desk.open-fax", { "<Control>o" } },
    { "desk.print-sheet", { "<Control>p" } },
    { "desk.next-page", { "<Control>j", "<Control>Page_Down" } },
    { "desk.finish-page", { "<Control>d" } },
    { "desk.connect", { "<Control>k" } },
    { "desk.show-all", { "<Control>0" } },
    { "desk.view::map", { "<Alt>1" } },
    { "desk.view::board", { "<Alt>2" } },
    { "desk.view::fax", { "<Alt>3" } },
    { "desk.view::situation", { "<Alt>4" } },
    { "desk.view::answers", { "<Alt>5" } },
    { "desk.view::reports", { "<Alt>6" } },
    { "desk.pick-class", { "<Control><Shift>n" } },
    { "window.close", { "<Control>q" } },
  };
  g_autoptr (GPtrArray) offered = honbu_dictionary_list_offered ();

  for (gsize i = 0; i < G_N_ELEMENTS (shortcuts); i++)
    gtk_application_set_accels_for_action (application, shortcuts[i].action, shortcuts[i].keys);

  for (guint i = 0; i < MIN (offered->len, 9); i++)
    {
      g_autofree char *action = g_strconcat (
          "desk.new::", ((const HonbuClass *) offered->pdata[i])->name, NULL);
      g_autofree char *numbered = g_strdup_printf ("<Control>%u", i + 1);

      gtk_application_set_accels_for_action (
          application, action,
          (const char *const[]){ numbered, i == 0 ? "<Control>n" : NULL, NULL });
    }
}

/* Parsed here because GApplication exits with 1 on wrong usage. */
static gboolean
honbu_application_local_command_line (GApplication *application,
                                      char ***arguments,
                                      int *exit_status)
{
  HonbuApplication *self = HONBU_APPLICATION (application);
  g_autoptr (GOptionContext) context = g_option_context_new ("[WORKSPACE]");
  g_autoptr (GError) error = NULL;
  const GOptionEntry entries[] = {
    { "demo", 0, 0, G_OPTION_ARG_NONE, &self->demo, N_ ("Open the fictional drill") },
    { "training", 0, 0, G_OPTION_ARG_NONE, &self->training,
      N_ ("Work on drill records instead of real ones") },
    { "version", 0, 0, G_OPTION_ARG_NONE, &self->version, N_ ("Print the version") },
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &self->paths },
    G_OPTION_ENTRY_NULL,
  };

  g_option_context_add_main_entries (context, entries, GETTEXT_PACKAGE);
  g_option_context_set_summary (context, _("The map and report desk of a disaster headquarters"));

  if (!g_option_context_parse_strv (context, arguments, &error)
      || (self->paths != NULL && (self->demo || self->paths[1] != NULL)))
    {
      g_printerr ("honbu: %s\n",
                  error != NULL ? error->message : _("Give one workspace, or --demo"));
      *exit_status = EXIT_USAGE;
      return TRUE;
    }

  if (!self->version)
    return G_APPLICATION_CLASS (honbu_application_parent_class)
        ->local_command_line (application, arguments, exit_status);

  g_print ("honbu %s\n", HONBU_VERSION);
  *exit_status = EXIT_SUCCESS;
  return TRUE;
}

/* With no compositor, GTK paints whatever should be see-through in black. */
static void
drop_shadows_if_uncomposited (GdkDisplay *display)
{
  g_autoptr (GtkCssProvider) provider = gtk_css_provider_new ();

  if (gdk_display_is_composited (display))
    return;

  gtk_css_provider_load_from_resource (provider, "/org/honbu/Honbu/uncomposited.css");
  gtk_style_context_add_provider_for_display (display, GTK_STYLE_PROVIDER (provider),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void
honbu_application_startup (GApplication *application)
{
  static const GActionEntry entries[] = { { "about", about_action },
                                          { "present", present_action } };

  G_APPLICATION_CLASS (honbu_application_parent_class)->startup (application);
  g_action_map_add_action_entries (G_ACTION_MAP (application), entries, G_N_ELEMENTS (entries),
                                   application);
  gtk_window_set_default_icon_name (HONBU_APP_ID);
  drop_shadows_if_uncomposited (gdk_display_get_default ());
  cancel_tooltips_with_their_popovers ();
  set_shortcuts (GTK_APPLICATION (application));
  g_unix_signal_add (SIGTERM, terminate_cb, application);
  g_unix_signal_add (SIGINT, terminate_cb, application);
}

static void
honbu_application_activate (GApplication *application)
{
  HonbuApplication *self = HONBU_APPLICATION (application);
  HonbuWindow *window = honbu_window_new (GTK_APPLICATION (self));

  if (self->demo)
    honbu_window_open_demo (window);
  else if (self->paths != NULL)
    honbu_window_open (window, self->paths[0], self->training);
  else
    honbu_window_open_last (window, self->training);
  honbu_trace_frames (GTK_WIDGET (window));
  gtk_window_present (GTK_WINDOW (window));
}

static void
honbu_application_finalize (GObject *object)
{
  g_strfreev (HONBU_APPLICATION (object)->paths);
  G_OBJECT_CLASS (honbu_application_parent_class)->finalize (object);
}

static void
honbu_application_class_init (HonbuApplicationClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_application_finalize;
  G_APPLICATION_CLASS (klass)->local_command_line = honbu_application_local_command_line;
  G_APPLICATION_CLASS (klass)->startup = honbu_application_startup;
  G_APPLICATION_CLASS (klass)->activate = honbu_application_activate;
}

static void
honbu_application_init (HonbuApplication *self)
{
}

/* Each window is a console of its own, so there may be several processes. */
HonbuApplication *
honbu_application_new (void)
{
  return g_object_new (HONBU_TYPE_APPLICATION, "application-id", HONBU_APP_ID, "flags",
                       G_APPLICATION_NON_UNIQUE, NULL);
}
