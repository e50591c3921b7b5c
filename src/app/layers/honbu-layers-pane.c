/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/layers/honbu-layers-pane.h"

#include <glib/gi18n.h>

#include "app/hazards/honbu-overlay-list.h"
#include "app/hazards/honbu-zone-legend.h"
#include "app/honbu-ui.h"
#include "app/map/honbu-backgrounds.h"
#include "app/map/honbu-tile-source.h"
#include "render/honbu-legend.h"

#define LEGEND_SYMBOL_PIXELS 20

/* A theme's heading, or one line of its legend. */
typedef struct
{
  const HonbuTheme *theme;
  const HonbuStyle *style; /* NULL for the heading */
  GtkWidget *row;
  GtkLabel *count;
} Line;

struct _HonbuLayersPane
{
  AdwBin parent_instance;

  GtkBox *themes;
  GtkDropDown *background;
  GtkWidget *custom_button;
  GtkEditable *tile_url;
  GtkEditable *tile_credit;

  HonbuConsole *console;
  GArray *lines;
};

G_DEFINE_FINAL_TYPE (HonbuLayersPane, honbu_layers_pane, ADW_TYPE_BIN)

/* A theme in which nothing can be entered is listed only while it has records. */
static gboolean
is_offered (const HonbuTheme *theme)
{
  g_autoptr (GPtrArray) offered = honbu_dictionary_list_offered ();

  for (guint i = 0; i < offered->len; i++)
    if (((const HonbuClass *) offered->pdata[i])->theme == theme)
      return TRUE;
  return FALSE;
}

static void
update_lines (HonbuLayersPane *self)
{
  const HonbuTally *tally = honbu_console_get_tally (self->console);
  HonbuThemeSet hidden = honbu_console_get_filter (self->console)->hidden_themes;

  for (guint i = 0; tally != NULL && i < self->lines->len; i++)
    {
      const Line *line = &g_array_index (self->lines, Line, i);
      guint count = line->style != NULL ? honbu_tally_get_style (tally, line->style)
                                        : honbu_tally_get_theme (tally, line->theme);
      gboolean shown = !(hidden & HONBU_THEME_BIT (line->theme));
      g_autofree char *text = honbu_tally_format (count);

      gtk_label_set_text (line->count, count > 0 || line->style == NULL ? text : "");
      gtk_widget_set_visible (
          line->row,
          line->style != NULL
              ? (count > 0 || honbu_console_is_shaded (self->console, line->style)) && shown
              : count > 0 || is_offered (line->theme));
      if (line->style == NULL)
        gtk_check_button_set_active (GTK_CHECK_BUTTON (gtk_widget_get_first_child (line->row)),
                                     shown);
    }
}

static void
theme_toggled_cb (GtkCheckButton *button, const HonbuTheme *theme)
{
  HonbuLayersPane *self = HONBU_LAYERS_PANE (
      gtk_widget_get_ancestor (GTK_WIDGET (button), HONBU_TYPE_LAYERS_PANE));

  honbu_console_set_theme_visible (self->console, theme, gtk_check_button_get_active (button));
}

static void
draw_sample_cb (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer style)
{
  honbu_legend_draw_sample (cr, style, width, height);
}

static GtkWidget *
new_sample (const HonbuStyle *style)
{
  gboolean shaded = honbu_legend_is_shaded (style);
  GtkWidget *sample = g_object_new (shaded ? GTK_TYPE_DRAWING_AREA : GTK_TYPE_IMAGE,
                                    "width-request", LEGEND_SYMBOL_PIXELS, "height-request",
                                    LEGEND_SYMBOL_PIXELS, "valign", GTK_ALIGN_CENTER, NULL);

  if (shaded)
    gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (sample), draw_sample_cb, (gpointer) style,
                                    NULL);
  else
    {
      gtk_image_set_pixel_size (GTK_IMAGE (sample), LEGEND_SYMBOL_PIXELS);
      honbu_ui_set_symbol (GTK_IMAGE (sample), style);
    }
  return sample;
}

static void
add_line (HonbuLayersPane *self, const HonbuTheme *theme, const HonbuStyle *style)
{
  GtkBox *row = g_object_new (GTK_TYPE_BOX, "spacing", 6, "visible", FALSE, NULL);
  Line line = { theme, style, GTK_WIDGET (row), GTK_LABEL (gtk_label_new (NULL)) };

  if (style == NULL)
    {
      GtkWidget *check = g_object_new (GTK_TYPE_CHECK_BUTTON, "label", theme->label, "active", TRUE,
                                       "hexpand", TRUE, NULL);

      g_signal_connect (check, "toggled", G_CALLBACK (theme_toggled_cb), (gpointer) theme);
      gtk_box_append (row, check);
    }
  else
    {
      gtk_box_append (row, new_sample (style));
      gtk_box_append (row, g_object_new (GTK_TYPE_LABEL, "label", style->label, "xalign", 0.0,
                                         "hexpand", TRUE, NULL));
    }

  gtk_widget_add_css_class (line.row, style != NULL ? "legend-line" : "legend-heading");
  gtk_widget_add_css_class (GTK_WIDGET (line.count), "numeric");
  gtk_box_append (row, GTK_WIDGET (line.count));
  gtk_box_append (self->themes, line.row);
  g_array_append_val (self->lines, line);
}

static void
background_chosen_cb (HonbuLayersPane *self)
{
  guint count = 0;
  const HonbuBackground *chosen = &honbu_backgrounds_get (
      &count)[gtk_drop_down_get_selected (self->background)];
  gboolean custom = g_str_equal (chosen->id, HONBU_BACKGROUND_CUSTOM);

  gtk_widget_set_visible (self->custom_button, custom);
  if (gtk_drop_down_get_selected (self->background)
      == honbu_backgrounds_get_chosen (honbu_ui_get_settings ()))
    return;

  g_settings_set_string (honbu_ui_get_settings (), "background", chosen->id);
  if (custom && !honbu_tile_source_is_valid (gtk_editable_get_text (self->tile_url)))
    gtk_menu_button_popup (GTK_MENU_BUTTON (self->custom_button));
}

static void
apply_custom_cb (HonbuLayersPane *self)
{
  g_autofree char *url = g_strstrip (g_strdup (gtk_editable_get_text (self->tile_url)));
  gboolean valid = honbu_tile_source_is_valid (url);

  honbu_ui_set_style_class (GTK_WIDGET (self->tile_url), "error", !valid);
  if (!valid)
    return;

  g_settings_set_string (honbu_ui_get_settings (), "tile-credit",
                         gtk_editable_get_text (self->tile_credit));
  g_settings_set_string (honbu_ui_get_settings (), "tile-url", url);
  gtk_menu_button_popdown (GTK_MENU_BUTTON (self->custom_button));
}

static void
honbu_layers_pane_finalize (GObject *object)
{
  HonbuLayersPane *self = HONBU_LAYERS_PANE (object);

  g_clear_object (&self->console);
  g_array_unref (self->lines);
  G_OBJECT_CLASS (honbu_layers_pane_parent_class)->finalize (object);
}

static void
honbu_layers_pane_class_init (HonbuLayersPaneClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_layers_pane_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("layers-pane"));
  gtk_widget_class_bind_template_child (widget_class, HonbuLayersPane, themes);
  gtk_widget_class_bind_template_child (widget_class, HonbuLayersPane, background);
  gtk_widget_class_bind_template_child (widget_class, HonbuLayersPane, custom_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuLayersPane, tile_url);
  gtk_widget_class_bind_template_child (widget_class, HonbuLayersPane, tile_credit);
  gtk_widget_class_bind_template_callback (widget_class, apply_custom_cb);
}

static void
honbu_layers_pane_init (HonbuLayersPane *self)
{
  GSettings *settings = honbu_ui_get_settings ();
  g_autoptr (GtkStringList) labels = gtk_string_list_new (NULL);
  guint count = 0;
  const HonbuBackground *backgrounds = honbu_backgrounds_get (&count);

  gtk_widget_init_template (GTK_WIDGET (self));
  self->lines = g_array_new (FALSE, FALSE, sizeof (Line));

  for (guint i = 0; i < honbu_theme_count (); i++)
    {
      const HonbuTheme *theme = honbu_theme_get (i);

      if (theme->zones)
        continue;

      add_line (self, theme, NULL);
      for (guint s = 0; s < theme->n_styles; s++)
        add_line (self, theme, &theme->styles[s]);
    }

  /* The zones' long legend must not push that of the reports out of sight. */
  add_line (self, honbu_theme_get_zones (), NULL);

  for (guint i = 0; i < count; i++)
    gtk_string_list_append (labels, gettext (backgrounds[i].label));
  gtk_drop_down_set_model (self->background, G_LIST_MODEL (labels));
  gtk_drop_down_set_selected (self->background, honbu_backgrounds_get_chosen (settings));
  g_settings_bind (settings, "tile-url", self->tile_url, "text", G_SETTINGS_BIND_GET);
  g_settings_bind (settings, "tile-credit", self->tile_credit, "text", G_SETTINGS_BIND_GET);
  g_signal_connect_object (self->background, "notify::selected", G_CALLBACK (background_chosen_cb),
                           self, G_CONNECT_SWAPPED);
  background_chosen_cb (self);
}

void
honbu_layers_pane_set_console (HonbuLayersPane *self, HonbuConsole *console)
{
  self->console = g_object_ref (console);
  gtk_box_append (self->themes, honbu_zone_legend_new (console));
  gtk_box_append (self->themes, honbu_overlay_list_new (console));
  g_signal_connect_object (console, "tally-changed", G_CALLBACK (update_lines), self,
                           G_CONNECT_SWAPPED);
}
