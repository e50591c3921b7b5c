/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/entry/honbu-file-list.h"

#include <glib/gi18n.h>

#include "app/fax/honbu-page-view.h"
#include "app/honbu-ui.h"
#include "fax/honbu-exif.h"
#include "model/honbu-file.h"
#include "store/honbu-blobs.h"

#define PATH_KEY "honbu-path"
#define PREVIEW_PIXELS 110

struct _HonbuFileList
{
  GtkBox parent_instance;

  HonbuConsole *console;
};

typedef struct
{
  char *path;
  HonbuPage *page;
  HonbuGeometry *position;
} Look;

G_DEFINE_FINAL_TYPE (HonbuFileList, honbu_file_list, GTK_TYPE_BOX)

static guint changed_signal;
static guint place_signal;

static void
look_free (gpointer data)
{
  Look *look = data;

  g_clear_pointer (&look->page, honbu_page_unref);
  g_clear_pointer (&look->position, honbu_geometry_unref);
  g_free (look->path);
  g_free (look);
}

static gboolean
look_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Look *look = data;
  g_autoptr (GBytes) file = honbu_file_read (look->path, HONBU_BLOB_MAX_BYTES, error);

  look->page = file != NULL ? honbu_page_load (file, 1, NULL) : NULL;
  look->position = look->page != NULL ? honbu_exif_read_position (look->path) : NULL;
  return file != NULL;
}

static void
use_place_cb (GtkWidget *button, const HonbuPosition *position)
{
  g_signal_emit (gtk_widget_get_ancestor (button, HONBU_TYPE_FILE_LIST), place_signal, 0,
                 position->lon, position->lat);
}

static void
free_position (gpointer position, GClosure *closure)
{
  g_free (position);
}

static void
looked_cb (GtkWidget *entry, gpointer data, const GError *error)
{
  const Look *look = data;

  if (error != NULL)
    gtk_box_append (GTK_BOX (entry), honbu_ui_new_label (error->message, "error"));

  if (look->page != NULL)
    {
      HonbuPageView *preview = g_object_new (HONBU_TYPE_PAGE_VIEW, "height-request", PREVIEW_PIXELS,
                                             "can-target", FALSE, NULL);

      honbu_page_view_set_page (preview, look->page);
      gtk_box_append (GTK_BOX (entry), GTK_WIDGET (preview));
    }

  if (look->position != NULL)
    {
      GtkWidget *button = gtk_button_new_with_mnemonic (_("Use the _Photo’s Position"));

      g_signal_connect_data (button, "clicked", G_CALLBACK (use_place_cb),
                             g_memdup2 (look->position->positions, sizeof (HonbuPosition)),
                             free_position, 0);
      gtk_box_append (GTK_BOX (entry), button);
    }
}

static void
remove_cb (GtkWidget *entry)
{
  GtkWidget *self = gtk_widget_get_parent (entry);

  gtk_box_remove (GTK_BOX (self), entry);
  g_signal_emit (self, changed_signal, 0);
}

/* Returns the line with the name in it, whose parent holds all that belongs to the file. */
static GtkBox *
add_entry (HonbuFileList *self, const char *name)
{
  GtkBox *entry = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4,
                                "margin-bottom", 6, NULL);
  GtkBox *line = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6));

  gtk_box_append (line, gtk_image_new_from_icon_name ("mail-attachment-symbolic"));
  gtk_box_append (line, g_object_new (GTK_TYPE_LABEL, "label", name, "xalign", 0.0, "hexpand", TRUE,
                                      "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL));
  gtk_box_append (entry, GTK_WIDGET (line));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (entry));
  return line;
}

static void
honbu_file_list_finalize (GObject *object)
{
  g_clear_object (&HONBU_FILE_LIST (object)->console);
  G_OBJECT_CLASS (honbu_file_list_parent_class)->finalize (object);
}

static void
honbu_file_list_class_init (HonbuFileListClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_file_list_finalize;
  changed_signal = g_signal_new ("changed", HONBU_TYPE_FILE_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
  place_signal = g_signal_new ("place-chosen", HONBU_TYPE_FILE_LIST, G_SIGNAL_RUN_LAST, 0, NULL,
                               NULL, NULL, G_TYPE_NONE, 2, G_TYPE_DOUBLE, G_TYPE_DOUBLE);
}

static void
honbu_file_list_init (HonbuFileList *self)
{
  gtk_orientable_set_orientation (GTK_ORIENTABLE (self), GTK_ORIENTATION_VERTICAL);
}

void
honbu_file_list_fill (HonbuFileList *self, HonbuConsole *console, const HonbuRecord *record)
{
  self->console = g_object_ref (console);
  for (guint i = 0; i < record->attachments->len; i++)
    add_entry (self, g_array_index (record->attachments, HonbuAttachment, i).name);
}

void
honbu_file_list_add (HonbuFileList *self, const char *path)
{
  g_autofree char *name = honbu_file_get_name (path);
  GtkBox *line = add_entry (self, name);
  GtkWidget *entry = gtk_widget_get_parent (GTK_WIDGET (line));
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "icon-name", "window-close-symbolic",
                                    "has-frame", FALSE, "tooltip-text", _("Do Not Attach"), NULL);

  g_object_set_data_full (G_OBJECT (entry), PATH_KEY, g_strdup (path), g_free);
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (remove_cb), entry);
  gtk_box_append (line, button);
  honbu_ui_run (entry, self->console, look_job,
                g_memdup2 (&(Look){ g_strdup (path) }, sizeof (Look)), look_free, looked_cb);
  g_signal_emit (self, changed_signal, 0);
}

GPtrArray *
honbu_file_list_dup_paths (HonbuFileList *self)
{
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);

  for (GtkWidget *entry = gtk_widget_get_first_child (GTK_WIDGET (self)); entry != NULL;
       entry = gtk_widget_get_next_sibling (entry))
    if (g_object_get_data (G_OBJECT (entry), PATH_KEY) != NULL)
      g_ptr_array_add (paths, g_strdup (g_object_get_data (G_OBJECT (entry), PATH_KEY)));
  return paths;
}
