/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/records/honbu-relations.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "model/honbu-describe.h"
#include "model/honbu-text.h"
#include "situation/honbu-duplicates.h"
#include "store/honbu-links.h"
#include "store/honbu-records.h"

#define MAX_LINKS 50

struct _HonbuRelations
{
  GtkBox parent_instance;

  GtkWidget *twin_box;
  GtkLabel *twin_label;
  GtkActionable *twin_button;
  GtkActionable *merge_button;
  GtkBox *links;
  GtkMenuButton *add_button;

  char *shown; /* what the links were built from */
};

G_DEFINE_FINAL_TYPE (HonbuRelations, honbu_relations, GTK_TYPE_BOX)

static void
add_link (HonbuRelations *self, const char *caption, const HonbuRecord *target)
{
  GtkBox *lines = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "child", lines, NULL);
  g_autofree char *title = honbu_describe_title (target);
  const char *quantity = honbu_record_get (target, "quantity");
  g_autofree char *amount = g_strjoin (" ", "×", quantity, honbu_record_get (target, "unit"), NULL);
  g_autofree char *text = g_strjoin (" ", title, quantity != NULL ? amount : NULL, NULL);

  gtk_box_append (lines, honbu_ui_new_label (caption, "note"));
  gtk_box_append (lines, honbu_ui_new_label (text, "body"));
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "s", target->id);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "desk.show-record");
  gtk_box_append (self->links, button);
}

static void
show_links (HonbuRelations *self,
            HonbuStore *store,
            const HonbuRecord *record,
            const GPtrArray *referrers)
{
  g_autoptr (GHashTable) listed = g_hash_table_new (g_str_hash, g_str_equal);

  honbu_ui_empty_box (self->links);
  for (guint i = 0; i < record->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (record->values, HonbuValue, i);
      const HonbuField *field = honbu_class_find_field (record->klass, value->name);
      g_autoptr (HonbuRecord) target = field != NULL && field->type == HONBU_FIELD_REFERENCE
                                           ? honbu_store_get (store, value->text, NULL)
                                           : NULL;

      if (target != NULL && g_hash_table_add (listed, value->text))
        add_link (self, field->label, target);
    }

  for (guint i = 0; i < MIN (referrers->len, MAX_LINKS); i++)
    {
      const HonbuRecord *referrer = g_ptr_array_index (referrers, i);

      if (g_hash_table_add (listed, referrer->id))
        add_link (self, referrer->klass->label, referrer);
    }
  gtk_widget_set_visible (GTK_WIDGET (self->links), g_hash_table_size (listed) > 0);
}

/* Where one class that fits inherits from another, only one of them is offered: Honbu's own if
 * there is one, and else the plainer. */
static gboolean
is_outranked (const HonbuClass *candidate, const GPtrArray *fitting)
{
  gboolean own = g_str_equal (candidate->dictionary->prefix, "honbu");

  for (guint i = 0; i < fitting->len && !own && !candidate->dictionary->from_office; i++)
    {
      const HonbuClass *other = g_ptr_array_index (fitting, i);

      if (other != candidate
          && (g_str_equal (other->dictionary->prefix, "honbu")
                  ? honbu_class_is_a (other, candidate)
                  : honbu_class_is_a (candidate, other) && candidate->offered == 0))
        return TRUE;
    }
  return FALSE;
}

static void
show_add_menu (HonbuRelations *self, const HonbuRecord *record)
{
  const GPtrArray *classes = honbu_dictionary_get_classes ();
  g_autoptr (GPtrArray) fitting = g_ptr_array_new ();
  g_autoptr (GMenu) menu = g_menu_new ();

  for (guint i = 0; i < classes->len && !record->deleted; i++)
    if (!((const HonbuClass *) classes->pdata[i])->internal
        && honbu_class_find_reference_to (classes->pdata[i], record->klass) != NULL)
      g_ptr_array_add (fitting, classes->pdata[i]);

  for (guint i = 0; i < fitting->len; i++)
    {
      const HonbuClass *klass = g_ptr_array_index (fitting, i);
      gboolean is_reply = g_str_equal (honbu_class_find_reference_to (klass, record->klass)->name,
                                       "parent");

      if (!is_outranked (klass, fitting))
        honbu_ui_append_menu_item (menu, is_reply ? _("Reply") : klass->label, "desk.new-linked",
                                                       klass->name);
    }

  gtk_menu_button_set_menu_model (self->add_button, G_MENU_MODEL (menu));
  gtk_widget_set_visible (GTK_WIDGET (self->add_button), fitting->len > 0);
}

static void
show_twin (HonbuRelations *self, HonbuStore *store, const HonbuRecord *record)
{
  g_autoptr (HonbuRecord) twin = NULL;
  double metres = 0;

  honbu_duplicates_find (store, record, &twin, &metres, NULL);
  gtk_widget_set_visible (self->twin_box, twin != NULL);
  if (twin == NULL)
    return;

  g_autofree char *title = honbu_describe_title (twin);
  g_autofree char *text = g_strdup_printf (_("Possibly the same as “%s”, %.0f m away."), title,
                                              metres);

  gtk_label_set_text (self->twin_label, text);
  gtk_actionable_set_action_target (self->twin_button, "s", twin->id);
  gtk_actionable_set_action_target (self->merge_button, "s", twin->id);
}

/* All of @record that its links depend on. They must outlast an edit of anything else, since the
 * press on one saves what was being typed, and a button that is replaced loses its click. */
static GString *
describe_references (const HonbuRecord *record)
{
  GString *text = g_string_new (NULL);

  g_string_printf (text, "%s %s %d", record->id, record->klass->name, record->deleted);
  for (guint i = 0; i < record->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (record->values, HonbuValue, i);
      const HonbuField *field = honbu_class_find_field (record->klass, value->name);

      if (field != NULL && field->type == HONBU_FIELD_REFERENCE)
        g_string_append_printf (text, " %s=%s", value->name, value->text);
    }
  return text;
}

static void
honbu_relations_finalize (GObject *object)
{
  g_free (HONBU_RELATIONS (object)->shown);
  G_OBJECT_CLASS (honbu_relations_parent_class)->finalize (object);
}

static void
honbu_relations_class_init (HonbuRelationsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_relations_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("relations"));
  gtk_widget_class_bind_template_child (widget_class, HonbuRelations, twin_box);
  gtk_widget_class_bind_template_child (widget_class, HonbuRelations, twin_label);
  gtk_widget_class_bind_template_child (widget_class, HonbuRelations, twin_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuRelations, merge_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuRelations, links);
  gtk_widget_class_bind_template_child (widget_class, HonbuRelations, add_button);
}

static void
honbu_relations_init (HonbuRelations *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_relations_show (HonbuRelations *self, HonbuConsole *console, const HonbuRecord *record)
{
  HonbuStore *store = honbu_console_get_reader (console);
  g_autoptr (GPtrArray) referrers = honbu_store_get_referrers (store, record->id, NULL);
  g_autoptr (GString) basis = describe_references (record);

  show_twin (self, store, record);
  for (guint i = 0; referrers != NULL && i < referrers->len; i++)
    g_string_append (basis, ((const HonbuRecord *) referrers->pdata[i])->change);
  if (referrers == NULL || g_strcmp0 (basis->str, self->shown) == 0)
    return;

  honbu_text_replace (&self->shown, basis->str);
  show_links (self, store, record, referrers);
  show_add_menu (self, record);
}
