/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/answers/honbu-answer-saving.h"

#include <glib/gi18n.h>

#include "answers/honbu-answer-table.h"
#include "app/honbu-ui.h"

#define SAVING "honbu-answer-saving"

typedef struct
{
  HonbuConsole *console; /* until the job begins */
  HonbuAnswer *answer;
  char *path;
} Saving;

static void
saving_free (gpointer data)
{
  Saving *saving = data;

  g_clear_object (&saving->console);
  honbu_answer_unref (saving->answer);
  g_free (saving->path);
  g_free (saving);
}

static gboolean
save_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  const Saving *saving = data;

  return honbu_answer_save (saving->answer, saving->path, error);
}

static void
saved_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  if (error != NULL)
    honbu_ui_show_message (widget, _("The List Was Not Saved"), error->message);
  else
    honbu_ui_toast (widget, _("The list is saved."), NULL, NULL, NULL);
}

static void
path_chosen_cb (GtkWidget *widget, const char *path)
{
  Saving *saving = g_object_steal_data (G_OBJECT (widget), SAVING);

  if (saving == NULL)
    return;

  g_autoptr (HonbuConsole) console = g_steal_pointer (&saving->console);

  saving->path = g_strdup (path);
  honbu_ui_run (widget, console, save_job, saving, saving_free, saved_cb);
}

void
honbu_answer_saving_start (GtkWidget *widget, HonbuConsole *console, HonbuAnswer *answer)
{
  Saving saving = { g_object_ref (console), honbu_answer_ref (answer) };
  g_autofree char *name = g_strconcat (answer->title, ".csv", NULL);

  g_object_set_data_full (G_OBJECT (widget), SAVING, g_memdup2 (&saving, sizeof saving),
                          saving_free);
  honbu_ui_choose_file (widget, _("Save the List"), name, path_chosen_cb);
}
