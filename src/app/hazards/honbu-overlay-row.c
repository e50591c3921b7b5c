/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/hazards/honbu-overlay-row.h"

#include <glib/gi18n.h>

#include "app/hazards/honbu-zone-legend.h"
#include "app/honbu-ui.h"
#include "model/honbu-text.h"
#include "render/honbu-raster-tile.h"

#define LEGEND_PICTURE_WIDTH 160

struct _HonbuOverlayRow
{
  GtkBox parent_instance;

  GtkCheckButton *check;
  GtkPopover *settings;
  GtkAdjustment *opacity;
  GtkDropDown *kind;
  GtkEditable *name;
  GtkEditable *credit;
  GtkWidget *details;
  GtkLabel *trouble;
  GtkBox *legend;
  GtkPicture *legend_picture;

  HonbuConsole *console;
  HonbuOverlays *overlays;
  char *id;
  GPtrArray *kinds; /* as the drop-down lists them; the first is NULL */
  GCancellable *cancellable;
  gboolean showing; /* the widgets are being set, and not by the user */
};

typedef struct
{
  HonbuRaster *raster;
  GCancellable *cancellable;
  GdkPixbuf *picture;
} LegendRequest;

G_DEFINE_FINAL_TYPE (HonbuOverlayRow, honbu_overlay_row, GTK_TYPE_BOX)

static HonbuRaster *
get_raster (HonbuOverlayRow *self)
{
  return honbu_rasters_find (honbu_overlays_get_rasters (self->overlays), self->id);
}

static void
show_trouble (HonbuOverlayRow *self)
{
  honbu_ui_set_optional_label (self->trouble,
                               honbu_overlays_get_trouble (self->overlays, self->id));
}

static void
show_raster (HonbuOverlayRow *self)
{
  const HonbuRaster *raster = get_raster (self);
  guint index = 0;

  if (raster == NULL)
    return;

  g_autoptr (GPtrArray) legend = honbu_raster_get_legend (raster);

  self->showing = TRUE;
  honbu_ui_set_wrapping_label (self->check, raster->name);
  gtk_check_button_set_active (self->check, raster->visible);
  gtk_widget_set_visible (self->details, raster->visible);
  if (!gtk_widget_get_visible (GTK_WIDGET (self->settings)))
    {
      gtk_adjustment_set_value (self->opacity, raster->opacity * 100);
      gtk_drop_down_set_selected (self->kind,
                                  g_ptr_array_find (self->kinds, raster->kind, &index) ? index : 0);
      gtk_editable_set_text (self->name, raster->name);
      gtk_editable_set_text (self->credit, raster->credit != NULL ? raster->credit : "");
    }
  self->showing = FALSE;

  honbu_ui_empty_box (self->legend);
  for (guint i = 0; i < legend->len; i++)
    {
      const HonbuStyle *style = g_ptr_array_index (legend, i);

      gtk_box_append (self->legend,
                      honbu_zone_legend_new_line (style, style != style->kind ? style->own_label
                                                                              : style->label));
    }
}

static void
edited_cb (HonbuOverlayRow *self)
{
  HonbuRaster *raster = self->overlays != NULL && !self->showing ? get_raster (self) : NULL;
  g_autofree char *name = honbu_text_clean (gtk_editable_get_text (self->name));
  g_autofree char *credit = honbu_text_clean (gtk_editable_get_text (self->credit));

  if (raster == NULL)
    return;

  raster->visible = gtk_check_button_get_active (self->check);
  raster->opacity = gtk_adjustment_get_value (self->opacity) / 100;
  honbu_text_replace (&raster->name, name != NULL ? name : raster->name);
  honbu_text_replace (&raster->credit, credit);
  honbu_overlays_commit (self->overlays);
}

static void
kind_chosen_cb (HonbuOverlayRow *self)
{
  HonbuRaster *raster = self->overlays != NULL && !self->showing ? get_raster (self) : NULL;

  if (raster == NULL)
    return;

  honbu_raster_set_kind (raster,
                         g_ptr_array_index (self->kinds, gtk_drop_down_get_selected (self->kind)));
  honbu_overlays_commit (self->overlays);
}

/* Either takes this row out of the list. */
static void
rearrange_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  g_autoptr (HonbuOverlayRow) self = g_object_ref (HONBU_OVERLAY_ROW (widget));
  GPtrArray *rasters = honbu_overlays_get_rasters (self->overlays);
  guint index = 0;

  gtk_popover_popdown (self->settings);
  if (!g_ptr_array_find (rasters, get_raster (self), &index))
    return;

  if (g_str_equal (name, "overlay.raise"))
    g_ptr_array_add (rasters, g_ptr_array_steal_index (rasters, index));
  else
    g_ptr_array_remove_index (rasters, index);
  honbu_overlays_commit (self->overlays);
}

static void
reveal_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  HonbuOverlayRow *self = HONBU_OVERLAY_ROW (widget);

  gtk_popover_popdown (self->settings);
  honbu_overlays_reveal (self->overlays, get_raster (self));
}

static void
request_free (gpointer data)
{
  LegendRequest *request = data;

  honbu_raster_free (request->raster);
  g_object_unref (request->cancellable);
  g_clear_object (&request->picture);
  g_free (request);
}

static gboolean
legend_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  LegendRequest *request = data;

  request->picture = honbu_raster_read_legend (request->raster, request->cancellable);
  return TRUE;
}

static void
legend_read_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuOverlayRow *self = HONBU_OVERLAY_ROW (widget);
  GdkPixbuf *picture = ((LegendRequest *) data)->picture;

  if (picture == NULL)
    return;

  int width = MIN (gdk_pixbuf_get_width (picture), LEGEND_PICTURE_WIDTH);
  int height = MAX (gdk_pixbuf_get_height (picture) * width / gdk_pixbuf_get_width (picture), 1);
  g_autoptr (GdkPixbuf) fitted = gdk_pixbuf_scale_simple (picture, width, height,
                                                          GDK_INTERP_BILINEAR);

  gtk_picture_set_pixbuf (self->legend_picture, fitted);
  gtk_widget_set_visible (GTK_WIDGET (self->legend_picture), TRUE);
}

static void
honbu_overlay_row_unroot (GtkWidget *widget)
{
  g_cancellable_cancel (HONBU_OVERLAY_ROW (widget)->cancellable);
  GTK_WIDGET_CLASS (honbu_overlay_row_parent_class)->unroot (widget);
}

static void
honbu_overlay_row_finalize (GObject *object)
{
  HonbuOverlayRow *self = HONBU_OVERLAY_ROW (object);

  g_object_unref (self->console);
  g_object_unref (self->cancellable);
  g_ptr_array_unref (self->kinds);
  g_free (self->id);
  G_OBJECT_CLASS (honbu_overlay_row_parent_class)->finalize (object);
}

static void
honbu_overlay_row_class_init (HonbuOverlayRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_overlay_row_finalize;
  widget_class->unroot = honbu_overlay_row_unroot;
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("overlay-row"));
  gtk_widget_class_bind_template_child (widget_class, HonbuOverlayRow, check);
  gtk_widget_class_bind_template_child (widget_class, HonbuOverlayRow, settings);
  gtk_widget_class_bind_template_child (widget_class, HonbuOverlayRow, opacity);
  gtk_widget_class_bind_template_child (widget_class, HonbuOverlayRow, kind);
  gtk_widget_class_bind_template_child (widget_class, HonbuOverlayRow, name);
  gtk_widget_class_bind_template_child (widget_class, HonbuOverlayRow, credit);
  gtk_widget_class_bind_template_child (widget_class, HonbuOverlayRow, details);
  gtk_widget_class_bind_template_child (widget_class, HonbuOverlayRow, trouble);
  gtk_widget_class_bind_template_child (widget_class, HonbuOverlayRow, legend);
  gtk_widget_class_bind_template_child (widget_class, HonbuOverlayRow, legend_picture);
  gtk_widget_class_bind_template_callback (widget_class, edited_cb);
  gtk_widget_class_bind_template_callback (widget_class, kind_chosen_cb);
  gtk_widget_class_install_action (widget_class, "overlay.reveal", NULL, reveal_action);
  gtk_widget_class_install_action (widget_class, "overlay.raise", NULL, rearrange_action);
  gtk_widget_class_install_action (widget_class, "overlay.remove", NULL, rearrange_action);
}

static void
honbu_overlay_row_init (HonbuOverlayRow *self)
{
  const HonbuTheme *theme = honbu_theme_get_zones ();
  g_autoptr (GtkStringList) labels = gtk_string_list_new (
      (const char *const[]){ _("Its own colours"), NULL });

  gtk_widget_init_template (GTK_WIDGET (self));
  self->cancellable = g_cancellable_new ();
  self->kinds = g_ptr_array_new ();
  g_ptr_array_add (self->kinds, NULL);
  for (guint i = 0; i < theme->n_styles; i += 1 + theme->styles[i].n_grades)
    if (theme->styles[i].n_grades > 0 || theme->styles[i].look == HONBU_LOOK_HATCH)
      {
        g_ptr_array_add (self->kinds, &theme->styles[i]);
        gtk_string_list_append (labels, theme->styles[i].label);
      }
  gtk_drop_down_set_model (self->kind, G_LIST_MODEL (labels));
}

GtkWidget *
honbu_overlay_row_new (HonbuConsole *console, const HonbuRaster *raster)
{
  HonbuOverlayRow *self = g_object_new (HONBU_TYPE_OVERLAY_ROW, NULL);

  self->console = g_object_ref (console);
  self->overlays = honbu_console_get_overlays (console);
  self->id = g_strdup (raster->id);
  g_signal_connect_object (self->overlays, "changed", G_CALLBACK (show_raster), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->overlays, "trouble-changed", G_CALLBACK (show_trouble), self,
                           G_CONNECT_SWAPPED);
  show_raster (self);
  show_trouble (self);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "overlay.reveal",
                                 raster->bounds.east - raster->bounds.west < 180);

  if (raster->legend_url != NULL)
    honbu_ui_run (
        GTK_WIDGET (self), console, legend_job,
        g_memdup2 (&(LegendRequest){ honbu_raster_copy (raster), g_object_ref (self->cancellable) },
                   sizeof (LegendRequest)),
        request_free, legend_read_cb);
  return GTK_WIDGET (self);
}
