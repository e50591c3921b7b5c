/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/fax/honbu-fax-tools.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "model/honbu-describe.h"

/* How much is shown round a place, as a multiple of how far off it may be. */
#define SURROUNDINGS 1.5

/* The height does not follow the advice, or the page would move between two clicks on it. */
#define FULL_HEIGHT 176
#define SHEET_HEIGHT 140

struct _HonbuFaxTools
{
  AdwBin parent_instance;

  GtkLabel *remarks;
  GtkWidget *number_box;
  GtkEditable *number;
  GtkLabel *number_problem;
  GtkWidget *scroller;
  GtkWidget *editing;
  GtkToggleButton *pin_button;
  GtkToggleButton *match_button;
  GtkToggleButton *trace_button;
  GtkWidget *add_button;
  GtkLabel *advice;
  GtkWidget *unpin_button;
  GtkWidget *finish_button;
  GtkWidget *drop_all_button;
  GtkFlowBox *chips;
  GtkWidget *records_box;
  GtkLabel *records_heading;
  GtkFlowBox *records;
  GtkWidget *places_box;
  GtkFlowBox *places;
  GtkWidget *text_box;
  GtkLabel *text;

  HonbuFaxReview *review;
  HonbuMapView *map;
  GPtrArray *offered; /* the places that have buttons */
  GPtrArray *listed;  /* and the records */
  gboolean asking;    /* for a number that the page was not thought to need */
};

G_DEFINE_FINAL_TYPE (HonbuFaxTools, honbu_fax_tools, ADW_TYPE_BIN)

static void
empty_flow_box (GtkFlowBox *box)
{
  GtkWidget *child = NULL;

  while ((child = gtk_widget_get_first_child (GTK_WIDGET (box))) != NULL)
    gtk_flow_box_remove (box, child);
  gtk_widget_hide (GTK_WIDGET (box));
}

static GtkWidget *
add_button (GtkFlowBox *box, GtkWidget *child, const char *name, const char *action, guint index)
{
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "child", child, "tooltip-text", name,
                                    "action-target", g_variant_new_uint32 (index), "action-name",
                                    action, NULL);

  gtk_accessible_update_property (GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
  gtk_flow_box_append (
      box, g_object_new (GTK_TYPE_FLOW_BOX_CHILD, "child", button, "focusable", FALSE, NULL));
  gtk_widget_show (GTK_WIDGET (box));
  return button;
}

/* A point or a mark, which a click removes. */
static GtkWidget *
add_chip (HonbuFaxTools *self, const char *text, const char *name, const char *action, guint index)
{
  GtkBox *line = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 4));

  gtk_box_append (
      line, g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "hexpand", TRUE, NULL));
  gtk_box_append (line, gtk_image_new_from_icon_name ("window-close-symbolic"));
  return add_button (self->chips, GTK_WIDGET (line), name, action, index);
}

static void
list_points (HonbuFaxTools *self, HonbuPlacer *placer)
{
  guint count = MAX (honbu_placer_get_pixels (placer)->len,
                     honbu_placer_get_positions (placer)->len);

  for (guint i = 0; i < count; i++)
    {
      g_autofree char *text = honbu_placer_describe_point (placer, i);
      g_autofree char *name = g_strdup_printf (_("Remove Point %u"), i + 1);

      honbu_ui_set_style_class (add_chip (self, text, name, "tools.remove-point", i), "worst",
                                honbu_placer_is_worst (placer, i));
    }
}

static void
list_marks (HonbuFaxTools *self, const HonbuRecord *fax)
{
  const char *const shapes[] = { C_ ("mark", "Point"), C_ ("mark", "Line"), C_ ("mark", "Area") };
  g_autoptr (GArray) marks = honbu_fax_get_marks (fax);

  for (guint i = 0; i < marks->len; i++)
    {
      g_autofree char *text = g_strdup_printf ("%u: %s", i + 1,
                                               shapes[g_array_index (marks, HonbuMark, i).shape]);
      g_autofree char *name = g_strdup_printf (_("Drop Mark %u"), i + 1);

      add_chip (self, text, name, "tools.drop-mark", i);
    }
}

static char *
advise_on_pin (const HonbuRecord *fax)
{
  if (fax->geometry == NULL)
    return g_strdup (_("Click the map, or find a place, to pin the page there. If it is drawn to scale, click a landmark on it instead."));

  g_autofree char *how = honbu_describe_placement (fax);

  return g_strdup_printf (_("Pinned. %s."), how);
}

static char *
advise_on_tracing (const HonbuOpenFax *open, gboolean is_placed)
{
  guint n_records = open->proposals != NULL ? open->proposals->len : 0;

  if (!is_placed)
    return g_strdup (_("The page is not placed, so give the position on the map."));
  if (honbu_record_get (open->fax, "marks") == NULL || n_records == 0)
    return g_strdup (_("Trace the mark by clicking it, on the page or on the map."));
  if (n_records == 1)
    return g_strdup (_("Accepting makes one record. If its mark is off, drag it on the map."));
  return g_strdup_printf (_("Accepting makes %u records, one for each mark. The form is that of mark 1, and the others say the same."),
      n_records);
}

static char *
advise (const HonbuOpenFax *open, gboolean is_placed)
{
  switch (open->tool)
    {
    case HONBU_FAX_TOOL_PIN:
      return advise_on_pin (open->fax);
    case HONBU_FAX_TOOL_MATCH:
      return honbu_placer_describe (open->placer);
    case HONBU_FAX_TOOL_TRACE:
      return advise_on_tracing (open, is_placed);
    default:
      return g_strdup (honbu_sketch_get_shape (open->new_mark) == HONBU_SHAPE_POINT
                       ? _("Click the mark that was missed, on the page or on the map.")
                       : _("Click along the mark that was missed, on the page or on the map."));
    }
}

static void
show_editing (HonbuFaxTools *self, const HonbuOpenFax *open)
{
  gboolean is_placed = honbu_fax_review_get_registration (self->review) != NULL;
  g_autofree char *advice = advise (open, is_placed);

  gtk_toggle_button_set_active (self->pin_button, open->tool == HONBU_FAX_TOOL_PIN);
  gtk_toggle_button_set_active (self->match_button, open->tool == HONBU_FAX_TOOL_MATCH);
  gtk_toggle_button_set_active (self->trace_button, open->tool == HONBU_FAX_TOOL_TRACE);
  gtk_widget_set_sensitive (GTK_WIDGET (self->pin_button), !is_placed);
  gtk_widget_set_sensitive (self->add_button, is_placed);
  gtk_label_set_text (self->advice, advice);
  gtk_widget_set_visible (self->unpin_button,
                          open->tool == HONBU_FAX_TOOL_PIN && open->fax->geometry != NULL);
  gtk_widget_set_visible (self->finish_button,
                          open->new_mark != NULL
                              && honbu_sketch_get_shape (open->new_mark) != HONBU_SHAPE_POINT);
  gtk_widget_set_visible (self->drop_all_button, open->tool == HONBU_FAX_TOOL_TRACE
                                                     && open->proposals != NULL
                                                     && open->proposals->len > 1);

  empty_flow_box (self->chips);
  if (open->tool == HONBU_FAX_TOOL_MATCH)
    list_points (self, open->placer);
  else if (is_placed)
    list_marks (self, open->fax);
}

static void
show_places (HonbuFaxTools *self, GPtrArray *places)
{
  if (places == self->offered)
    return;

  g_clear_pointer (&self->offered, g_ptr_array_unref);
  self->offered = places != NULL ? g_ptr_array_ref (places) : NULL;
  empty_flow_box (self->places);
  gtk_widget_set_visible (self->places_box, places != NULL && places->len > 0);
  for (guint i = 0; places != NULL && i < places->len; i++)
    {
      const char *name = ((const HonbuPlace *) places->pdata[i])->name;

      add_button (self->places,
                  g_object_new (GTK_TYPE_LABEL, "label", name, "ellipsize", PANGO_ELLIPSIZE_START,
                                "max-width-chars", 22, NULL),
                  name, "tools.go-to-place", i);
    }
}

static void
show_records (HonbuFaxTools *self, GPtrArray *records)
{
  if (records == self->listed)
    return;

  g_autofree char *heading = g_strdup_printf (
      ngettext ("%u record made from this page", "%u records made from this page", records->len),
      records->len);

  g_clear_pointer (&self->listed, g_ptr_array_unref);
  self->listed = g_ptr_array_ref (records);
  gtk_label_set_text (self->records_heading, heading);
  empty_flow_box (self->records);
  for (guint i = 0; i < records->len; i++)
    {
      g_autofree char *title = honbu_describe_title (records->pdata[i]);
      g_autofree char *name = g_strdup_printf (_("Show “%s”"), title);

      add_button (self->records,
                  g_object_new (GTK_TYPE_LABEL, "label", title, "ellipsize", PANGO_ELLIPSIZE_END,
                                "max-width-chars", 18, NULL),
                  name, "tools.show-record", i);
    }
}

static gboolean
needs_number (const HonbuRecord *fax)
{
  HonbuSheetCode code;

  return honbu_fax_get_reading (fax) == HONBU_FAX_NUMBER
         || (honbu_fax_get_reading (fax) == HONBU_FAX_DOUBTFUL && !honbu_fax_get_code (fax, &code));
}

static void
update (HonbuFaxTools *self)
{
  const HonbuOpenFax *open = honbu_fax_review_get (self->review);

  if (open == NULL || open->placer == NULL)
    {
      self->asking = FALSE;
      gtk_editable_set_text (self->number, "");
      gtk_widget_hide (GTK_WIDGET (self));
      return;
    }

  HonbuFaxReading reading = honbu_fax_get_reading (open->fax);
  gboolean editing = honbu_fax_review_can_edit (self->review) && open->report != NULL;
  const char *text = honbu_record_get (open->fax, "text");
  g_autofree char *remarks = honbu_fax_describe (open->fax);
  gboolean has_records = !honbu_fax_review_is_ours (self->review) && open->records->len > 0;
  gboolean has_tools = editing || has_records || text != NULL;
  gboolean needs_room = reading == HONBU_FAX_SKETCH
                        || (reading == HONBU_FAX_SHEET && open->tool == HONBU_FAX_TOOL_MATCH);

  gtk_widget_set_visible (GTK_WIDGET (self), has_tools || remarks != NULL);
  gtk_widget_set_visible (self->scroller, has_tools);
  gtk_widget_set_size_request (self->scroller, -1, needs_room ? FULL_HEIGHT : SHEET_HEIGHT);
  honbu_ui_set_optional_label (self->remarks, remarks);
  honbu_ui_set_optional_label (self->number_problem, open->number_problem);
  gtk_widget_set_visible (self->number_box, editing && (self->asking || needs_number (open->fax)));
  gtk_widget_set_visible (self->editing, editing);
  show_editing (self, open);
  show_places (self, open->places);
  show_records (self, open->records);
  gtk_widget_set_visible (self->records_box, has_records);

  /* Setting the same text again would drop what the clerk has selected in it. */
  if (text != NULL && !g_str_equal (text, gtk_label_get_text (self->text)))
    gtk_label_set_text (self->text, text);
  gtk_widget_set_visible (self->text_box, text != NULL);
}

static void
loaded_cb (HonbuFaxTools *self)
{
  self->asking = FALSE;
  update (self);
}

static void
tool_clicked_cb (HonbuFaxTools *self, GtkToggleButton *button)
{
  if (button == self->pin_button)
    honbu_fax_review_set_tool (self->review, HONBU_FAX_TOOL_PIN);
  else
    honbu_fax_review_set_tool (self->review, button == self->match_button ? HONBU_FAX_TOOL_MATCH
                                                                          : HONBU_FAX_TOOL_TRACE);
}

static void
read_number_cb (HonbuFaxTools *self)
{
  honbu_fax_review_read_as (self->review, gtk_editable_get_text (self->number));
}

static void
unpin_cb (HonbuFaxTools *self)
{
  honbu_fax_review_pin (self->review, NULL);
}

static void
finish_cb (HonbuFaxTools *self)
{
  honbu_fax_review_finish_mark (self->review);
}

static void
drop_all_cb (HonbuFaxTools *self)
{
  honbu_fax_review_drop_all_marks (self->review);
}

static void
copy_cb (HonbuFaxTools *self)
{
  gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (self)),
                          gtk_label_get_text (self->text));
  honbu_ui_toast (GTK_WIDGET (self), _("Text copied"), NULL, NULL, NULL);
}

static void
remove_point_action (GtkWidget *widget, const char *name, GVariant *index)
{
  honbu_fax_review_remove_point (HONBU_FAX_TOOLS (widget)->review, g_variant_get_uint32 (index));
}

static void
drop_mark_action (GtkWidget *widget, const char *name, GVariant *index)
{
  honbu_fax_review_drop_mark (HONBU_FAX_TOOLS (widget)->review, g_variant_get_uint32 (index));
}

static void
add_mark_action (GtkWidget *widget, const char *name, GVariant *shape)
{
  honbu_fax_review_begin_mark (HONBU_FAX_TOOLS (widget)->review, g_variant_get_uint32 (shape));
}

static void
show_record_action (GtkWidget *widget, const char *name, GVariant *index)
{
  const HonbuRecord *record = g_ptr_array_index (HONBU_FAX_TOOLS (widget)->listed,
                                                 g_variant_get_uint32 (index));

  gtk_widget_activate_action (widget, "desk.show-record", "s", record->id);
}

static void
go_to_place_action (GtkWidget *widget, const char *name, GVariant *index)
{
  HonbuFaxTools *self = HONBU_FAX_TOOLS (widget);
  const HonbuPlace *place = g_ptr_array_index (self->offered, g_variant_get_uint32 (index));
  HonbuBounds around = honbu_place_get_surroundings (place, SURROUNDINGS);

  honbu_map_view_show_bounds (self->map,
                              place->geometry != NULL ? &place->geometry->bounds : &around);
  if (honbu_fax_review_get_registration (self->review) == NULL)
    honbu_fax_review_pin (self->review, place);
}

static void
honbu_fax_tools_dispose (GObject *object)
{
  HonbuFaxTools *self = HONBU_FAX_TOOLS (object);

  G_OBJECT_CLASS (honbu_fax_tools_parent_class)->dispose (object);
  g_clear_object (&self->review);
  g_clear_object (&self->map);
  g_clear_pointer (&self->listed, g_ptr_array_unref);
  g_clear_pointer (&self->offered, g_ptr_array_unref);
}

static void
honbu_fax_tools_class_init (HonbuFaxToolsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = honbu_fax_tools_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("fax-tools"));
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, remarks);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, number_box);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, number);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, number_problem);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, scroller);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, editing);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, pin_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, match_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, trace_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, add_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, advice);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, unpin_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, finish_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, drop_all_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, chips);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, records_box);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, records_heading);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, records);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, places_box);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, places);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, text_box);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxTools, text);
  gtk_widget_class_bind_template_callback (widget_class, tool_clicked_cb);
  gtk_widget_class_bind_template_callback (widget_class, read_number_cb);
  gtk_widget_class_bind_template_callback (widget_class, unpin_cb);
  gtk_widget_class_bind_template_callback (widget_class, finish_cb);
  gtk_widget_class_bind_template_callback (widget_class, drop_all_cb);
  gtk_widget_class_bind_template_callback (widget_class, copy_cb);
  gtk_widget_class_install_action (widget_class, "tools.show-record", "u", show_record_action);
  gtk_widget_class_install_action (widget_class, "tools.remove-point", "u", remove_point_action);
  gtk_widget_class_install_action (widget_class, "tools.drop-mark", "u", drop_mark_action);
  gtk_widget_class_install_action (widget_class, "tools.add-mark", "u", add_mark_action);
  gtk_widget_class_install_action (widget_class, "tools.go-to-place", "u", go_to_place_action);
}

static void
honbu_fax_tools_init (HonbuFaxTools *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_fax_tools_attach (HonbuFaxTools *self, HonbuFaxReview *review, HonbuMapView *map)
{
  self->review = g_object_ref (review);
  self->map = g_object_ref (map);
  g_signal_connect_object (review, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (review, "loaded", G_CALLBACK (loaded_cb), self, G_CONNECT_SWAPPED);
}

void
honbu_fax_tools_ask_number (HonbuFaxTools *self)
{
  self->asking = TRUE;
  update (self);
  gtk_widget_grab_focus (GTK_WIDGET (self->number));
}
