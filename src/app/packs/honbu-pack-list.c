/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/packs/honbu-pack-list.h"

#include <glib/gi18n.h>

#include "packs/honbu-pack-loader.h"

/* All of Japan's addresses may come as nineteen hundred files. */
#define MAX_ROWS 200

#define PACKS_KEY "honbu-packs"
#define KIND_KEY "honbu-kind"

static GtkWidget *
new_button (const char *icon, const char *label, const char *action, const char *target)
{
  GtkWidget *button = gtk_button_new_from_icon_name (icon);

  gtk_widget_add_css_class (button, "flat");
  gtk_widget_set_tooltip_text (button, label);
  gtk_accessible_update_property (GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                  -1);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), action);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "s", target);
  return button;
}

static GtkWidget *
new_buttons (const char *name, const char *target)
{
  GtkWidget *box = g_object_new (GTK_TYPE_BOX, "valign", GTK_ALIGN_CENTER, NULL);
  g_autofree char *export = g_strdup_printf (_("Export “%s”"), name);
  g_autofree char *remove = g_strdup_printf (_("Remove “%s”"), name);

  gtk_box_append (GTK_BOX (box),
                  new_button ("document-save-symbolic", export, "packs.export", target));
  gtk_box_append (GTK_BOX (box),
                  new_button ("user-trash-symbolic", remove, "packs.remove", target));
  return box;
}

static char *
describe_count (gint64 count)
{
  return g_strdup_printf (ngettext ("%ld entry", "%ld entries", (gulong) count), (long) count);
}

static GtkWidget *
new_pack_row (const HonbuPack *pack)
{
  g_autofree char *id = g_strdup_printf ("%" G_GINT64_FORMAT, pack->id);
  g_autofree char *count = describe_count (pack->count);
  g_autofree char *details = g_strjoin (" · ", count, pack->credit, NULL);
  g_autofree char *title = g_markup_escape_text (pack->name, -1);
  g_autofree char *subtitle = g_markup_escape_text (details, -1);
  GtkWidget *row = g_object_new (ADW_TYPE_ACTION_ROW, "title", title, "subtitle", subtitle,
                                 "title-lines", 1, "subtitle-lines", 1, NULL);

  adw_action_row_add_suffix (ADW_ACTION_ROW (row), new_buttons (pack->name, id));
  return row;
}

static void
expanded_cb (AdwExpanderRow *row)
{
  g_autoptr (GPtrArray) packs = g_object_steal_data (G_OBJECT (row), PACKS_KEY);
  const char *kind = g_object_get_data (G_OBJECT (row), KIND_KEY);
  guint count = 0;

  for (guint i = 0; packs != NULL && i < packs->len; i++)
    if (g_str_equal (((const HonbuPack *) packs->pdata[i])->kind, kind) && count++ < MAX_ROWS)
      adw_expander_row_add_row (row, new_pack_row (packs->pdata[i]));

  if (count > MAX_ROWS)
    {
      g_autofree char *rest = g_strdup_printf (_("And %u more"), count - MAX_ROWS);

      adw_expander_row_add_row (row, g_object_new (ADW_TYPE_ACTION_ROW, "title", rest, NULL));
    }
}

static GtkWidget *
new_kind_row (GPtrArray *packs, const char *kind)
{
  guint n_files = 0;
  gint64 n_entries = 0;

  for (guint i = 0; i < packs->len; i++)
    {
      const HonbuPack *pack = g_ptr_array_index (packs, i);

      n_files += g_str_equal (pack->kind, kind) ? 1 : 0;
      n_entries += g_str_equal (pack->kind, kind) ? CLAMP (pack->count, 0, G_MAXINT32) : 0;
    }

  g_autofree char *title = g_markup_escape_text (honbu_pack_describe_kind (kind), -1);
  g_autofree char *files = g_strdup_printf (ngettext ("%u file", "%u files", n_files), n_files);
  g_autofree char *entries = describe_count (n_entries);
  g_autofree char *subtitle = g_strjoin (" · ", files, entries, NULL);
  GtkWidget *row = g_object_new (ADW_TYPE_EXPANDER_ROW, "title", title, "subtitle", subtitle, NULL);

  adw_expander_row_add_action (ADW_EXPANDER_ROW (row),
                               new_buttons (honbu_pack_describe_kind (kind), kind));
  g_object_set_data_full (G_OBJECT (row), PACKS_KEY, g_ptr_array_ref (packs),
                          (GDestroyNotify) g_ptr_array_unref);
  g_object_set_data_full (G_OBJECT (row), KIND_KEY, g_strdup (kind), g_free);
  g_signal_connect (row, "notify::expanded", G_CALLBACK (expanded_cb), NULL);
  return row;
}

void
honbu_pack_list_fill (GtkListBox *list, GPtrArray *packs)
{
  g_autoptr (GHashTable) listed = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) open = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  GtkListBoxRow *old = NULL;

  while ((old = gtk_list_box_get_row_at_index (list, 0)) != NULL)
    {
      if (adw_expander_row_get_expanded (ADW_EXPANDER_ROW (old)))
        g_hash_table_add (open, g_object_steal_data (G_OBJECT (old), KIND_KEY));
      gtk_list_box_remove (list, GTK_WIDGET (old));
    }

  for (guint i = 0; i < packs->len; i++)
    {
      char *kind = ((const HonbuPack *) packs->pdata[i])->kind;

      if (!g_hash_table_add (listed, kind))
        continue;

      GtkWidget *row = new_kind_row (packs, kind);

      gtk_list_box_append (list, row);
      adw_expander_row_set_expanded (ADW_EXPANDER_ROW (row), g_hash_table_contains (open, kind));
    }
}
