/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/fax/honbu-fax-pane.h"

#include <glib/gi18n.h>

#include "app/fax/honbu-page-view.h"
#include "app/honbu-ui.h"
#include "fax/honbu-fax-inbox.h"
#include "fax/honbu-fax-reports.h"
#include "fax/honbu-placer.h"
#include "model/honbu-text.h"

#define NAME_CHARS 24
#define ZOOM_FACTOR 1.6

struct _HonbuFaxPane
{
  AdwBin parent_instance;

  GtkStack *stack;
  GtkDropDown *chooser;
  GtkStringList *labels;
  HonbuPageView *page_view;
  GtkLabel *advice;
  GtkWidget *undo_button;
  GtkWidget *opacity_line;
  GtkAdjustment *opacity;
  GtkCheckButton *done;

  HonbuConsole *console;
  HonbuMapView *map;
  HonbuSketch *sketch;
  GPtrArray *faxes;
  guint waiting;
  char *chosen_id;
  HonbuPlacer *placer; /* NULL until the chosen page has loaded */
  gboolean updating;
};

typedef struct
{
  gboolean training;
  char *path;
  HonbuRecord *fax;
  HonbuPage *page;
} Job;

G_DEFINE_FINAL_TYPE (HonbuFaxPane, honbu_fax_pane, ADW_TYPE_BIN)

enum
{
  PROP_WAITING = 1,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

static void
job_free (gpointer data)
{
  Job *job = data;

  g_clear_pointer (&job->fax, honbu_record_free);
  g_clear_pointer (&job->page, honbu_page_unref);
  g_free (job->path);
  g_free (job);
}

static HonbuRecord *
get_chosen (HonbuFaxPane *self, guint *index)
{
  for (*index = 0; *index < self->faxes->len; ++*index)
    {
      HonbuRecord *fax = g_ptr_array_index (self->faxes, *index);

      if (g_strcmp0 (fax->id, self->chosen_id) == 0)
        return fax;
    }
  return NULL;
}

static void
show_placement (HonbuFaxPane *self)
{
  HonbuPlacer *placer = gtk_widget_get_mapped (GTK_WIDGET (self)) ? self->placer : NULL;
  const HonbuRegistration *registration = placer != NULL ? honbu_placer_get_registration (placer)
                                                         : NULL;

  honbu_map_view_set_pins (self->map, placer != NULL ? honbu_placer_get_positions (placer) : NULL);
  honbu_map_view_set_overlay (
      self->map, registration != NULL ? honbu_placer_get_page (placer) : NULL, registration);
  honbu_map_view_set_overlay_opacity (self->map, gtk_adjustment_get_value (self->opacity));
  honbu_page_view_set_pins (self->page_view,
                            placer != NULL ? honbu_placer_get_pixels (placer) : NULL);
  gtk_widget_set_sensitive (self->opacity_line, registration != NULL);
  gtk_widget_set_sensitive (
      self->undo_button,
      placer != NULL && self->sketch == NULL
          && honbu_placer_get_pixels (placer)->len + honbu_placer_get_positions (placer)->len > 0);
  if (placer == NULL)
    return;

  g_autofree char *advice = honbu_placer_describe (placer);

  if (self->sketch == NULL)
    gtk_label_set_text (self->advice, advice);
  else if (registration != NULL)
    gtk_label_set_text (self->advice,
                        _("Trace the mark by clicking it, on the page or on the map."));
  else
    gtk_label_set_text (self->advice,
                        _("The page is not placed, so give the position on the map."));
}

static void
opacity_changed_cb (HonbuFaxPane *self)
{
  honbu_map_view_set_overlay_opacity (self->map, gtk_adjustment_get_value (self->opacity));
}

static gboolean
save_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  return honbu_fax_update (store, data, error);
}

static void
saved_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  if (error != NULL)
    honbu_ui_show_message (widget, _("Not Saved"), error->message);
}

static void
save_chosen (HonbuFaxPane *self)
{
  guint index = 0;
  const HonbuRecord *chosen = get_chosen (self, &index);

  if (self->updating || chosen == NULL)
    return;

  g_autoptr (HonbuRecord) fax = honbu_record_copy (chosen);
  g_autoptr (GArray) points = self->placer != NULL ? honbu_placer_dup_points (self->placer)
                                                   : honbu_fax_get_points (chosen);

  honbu_fax_set_points (fax, points);
  honbu_fax_set_done (fax, gtk_check_button_get_active (self->done));
  if (!honbu_record_says_same (fax, chosen))
    honbu_ui_run (GTK_WIDGET (self), self->console, save_job, g_steal_pointer (&fax),
                  (GDestroyNotify) honbu_record_free, saved_cb);
}

static void
placer_changed_cb (HonbuFaxPane *self)
{
  show_placement (self);
  save_chosen (self);
}

static gboolean
load_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Job *job = data;

  job->page = honbu_fax_load_page (store, job->fax, error);
  return job->page != NULL;
}

static void
loaded_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuFaxPane *self = HONBU_FAX_PANE (widget);
  const Job *job = data;

  if (g_strcmp0 (job->fax->id, self->chosen_id) != 0 || self->placer != NULL)
    return;

  if (error != NULL)
    {
      gtk_label_set_text (self->advice, error->message);
      return;
    }

  g_autoptr (GArray) points = honbu_fax_get_points (job->fax);

  self->placer = honbu_placer_new (job->page, points);
  g_signal_connect_object (self->placer, "changed", G_CALLBACK (placer_changed_cb), self,
                           G_CONNECT_SWAPPED);
  honbu_page_view_set_page (self->page_view, job->page);
  show_placement (self);

  if (honbu_placer_get_registration (self->placer) != NULL && gtk_widget_get_mapped (widget))
    {
      HonbuBounds bounds = honbu_registration_get_bounds (
          honbu_placer_get_registration (self->placer), job->page);

      honbu_map_view_show_bounds (self->map, &bounds);
    }
}

static void
choose (HonbuFaxPane *self, const char *id)
{
  if (g_strcmp0 (id, self->chosen_id) == 0)
    return;

  honbu_text_replace (&self->chosen_id, id);
  g_clear_object (&self->placer);
  honbu_page_view_set_page (self->page_view, NULL);
  show_placement (self);
}

static char *
describe_fax (const HonbuRecord *fax)
{
  const char *name = honbu_record_get (fax, "name");
  const char *page = honbu_record_get (fax, "page");
  g_autofree char *short_name = honbu_text_shorten (name != NULL ? name : "", NAME_CHARS);
  g_autofree char *clock = honbu_time_to_clock (honbu_record_get_time (fax));

  return g_strdup_printf ("%s%s  %s  p.%s", honbu_fax_is_done (fax)
                          ? _("[Handled] ") : "", clock, short_name, page != NULL ? page : "1");
}

static void
show_list (HonbuFaxPane *self)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  guint index = 0;

  if (get_chosen (self, &index) == NULL)
    choose (self, self->faxes->len > 0 ? ((const HonbuRecord *) self->faxes->pdata[0])->id : NULL);

  for (guint i = 0; i < self->faxes->len; i++)
    {
      g_autofree char *label = describe_fax (g_ptr_array_index (self->faxes, i));

      g_strv_builder_add (builder, label);
    }

  g_auto (GStrv) labels = g_strv_builder_end (builder);
  const HonbuRecord *chosen = get_chosen (self, &index);

  self->updating = TRUE;
  honbu_ui_set_strings (self->labels, (const char *const *) labels);
  gtk_drop_down_set_selected (self->chooser, index);
  gtk_check_button_set_active (self->done, chosen != NULL && honbu_fax_is_done (chosen));
  gtk_stack_set_visible_child_name (self->stack, chosen != NULL ? "page" : "empty");
  self->updating = FALSE;

  if (chosen != NULL && self->placer == NULL && gtk_widget_get_mapped (GTK_WIDGET (self)))
    honbu_ui_run (GTK_WIDGET (self), self->console, load_job,
                  g_memdup2 (&(Job){ .fax = honbu_record_copy (chosen) }, sizeof (Job)), job_free,
                  loaded_cb);
}

static void
reload (HonbuFaxPane *self)
{
  GPtrArray *faxes = honbu_fax_list (honbu_console_get_reader (self->console),
                                     honbu_console_get_filter (self->console)->training, NULL);

  if (faxes == NULL)
    return;

  g_ptr_array_unref (self->faxes);
  self->faxes = faxes;
  self->waiting = 0;
  for (guint i = 0; i < faxes->len; i++)
    self->waiting += honbu_fax_is_done (g_ptr_array_index (faxes, i)) ? 0 : 1;

  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_WAITING]);
  show_list (self);
}

static void
chooser_changed_cb (HonbuFaxPane *self)
{
  guint index = gtk_drop_down_get_selected (self->chooser);

  if (self->updating || self->console == NULL || index >= self->faxes->len)
    return;

  choose (self, ((const HonbuRecord *) self->faxes->pdata[index])->id);
  show_list (self);
}

static gboolean
take_in_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Job *job = data;
  g_autoptr (GPtrArray) faxes = honbu_fax_take_in_file (store, job->training, job->path, error);

  job->fax = faxes != NULL ? g_ptr_array_steal_index (faxes, 0) : NULL;
  return faxes != NULL;
}

static void
taken_in_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  if (error != NULL)
    {
      honbu_ui_show_message (widget, _("The Fax Could Not Be Opened"), error->message);
      return;
    }

  choose (HONBU_FAX_PANE (widget), ((const Job *) data)->fax->id);
  reload (HONBU_FAX_PANE (widget));
}

static void
page_picked_cb (HonbuFaxPane *self, double x, double y)
{
  const HonbuRegistration *registration = honbu_placer_get_registration (self->placer);

  if (self->sketch == NULL)
    honbu_placer_pick_pixel (self->placer, (HonbuPoint){ x, y });
  else if (registration != NULL)
    honbu_sketch_add (self->sketch,
                      honbu_registration_locate (registration, honbu_placer_get_page (self->placer),
                                                 (HonbuPoint){ x, y }));
}

static void
map_picked_cb (HonbuFaxPane *self, double lon, double lat)
{
  honbu_placer_pick_position (self->placer, (HonbuPosition){ lon, lat });
}

static void
undo_cb (HonbuFaxPane *self)
{
  honbu_placer_undo (self->placer);
}

static void
delete_cb (HonbuFaxPane *self)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "desk.delete", "s", self->chosen_id);
}

static void
zoom_in_cb (HonbuFaxPane *self)
{
  honbu_page_view_zoom (self->page_view, ZOOM_FACTOR);
}

static void
zoom_out_cb (HonbuFaxPane *self)
{
  honbu_page_view_zoom (self->page_view, 1 / ZOOM_FACTOR);
}

static void
mapped_changed_cb (HonbuFaxPane *self)
{
  if (self->map == NULL)
    return;

  show_placement (self);
  show_list (self);
}

static void
honbu_fax_pane_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  g_value_set_uint (value, HONBU_FAX_PANE (object)->waiting);
}

static void
honbu_fax_pane_dispose (GObject *object)
{
  HonbuFaxPane *self = HONBU_FAX_PANE (object);

  g_clear_object (&self->console);
  g_clear_object (&self->map);
  g_clear_object (&self->sketch);
  g_clear_object (&self->placer);
  g_clear_pointer (&self->faxes, g_ptr_array_unref);
  g_clear_pointer (&self->chosen_id, g_free);
  G_OBJECT_CLASS (honbu_fax_pane_parent_class)->dispose (object);
}

static void
honbu_fax_pane_class_init (HonbuFaxPaneClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = honbu_fax_pane_dispose;
  G_OBJECT_CLASS (klass)->get_property = honbu_fax_pane_get_property;
  properties[PROP_WAITING] = g_param_spec_uint ("waiting", NULL, NULL, 0, G_MAXUINT, 0,
                                                G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
  g_object_class_install_properties (G_OBJECT_CLASS (klass), N_PROPS, properties);

  g_type_ensure (HONBU_TYPE_PAGE_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("fax-pane"));
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, stack);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, chooser);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, labels);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, page_view);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, advice);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, undo_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, opacity_line);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, opacity);
  gtk_widget_class_bind_template_child (widget_class, HonbuFaxPane, done);
  gtk_widget_class_bind_template_callback (widget_class, chooser_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, page_picked_cb);
  gtk_widget_class_bind_template_callback (widget_class, undo_cb);
  gtk_widget_class_bind_template_callback (widget_class, delete_cb);
  gtk_widget_class_bind_template_callback (widget_class, zoom_in_cb);
  gtk_widget_class_bind_template_callback (widget_class, zoom_out_cb);
  gtk_widget_class_bind_template_callback (widget_class, opacity_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, save_chosen);
  gtk_widget_class_bind_template_callback (widget_class, mapped_changed_cb);
}

static void
honbu_fax_pane_init (HonbuFaxPane *self)
{
  self->faxes = honbu_record_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_fax_pane_set_console (HonbuFaxPane *self, HonbuConsole *console, HonbuMapView *map)
{
  self->console = g_object_ref (console);
  self->map = g_object_ref (map);
  g_signal_connect_object (console, "changed", G_CALLBACK (reload), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (map, "picked", G_CALLBACK (map_picked_cb), self, G_CONNECT_SWAPPED);
  reload (self);
}

void
honbu_fax_pane_open (HonbuFaxPane *self, const char *path)
{
  Job job = { honbu_console_get_filter (self->console)->training, g_strdup (path) };

  honbu_ui_run (GTK_WIDGET (self), self->console, take_in_job, g_memdup2 (&job, sizeof job),
                job_free, taken_in_cb);
}

guint
honbu_fax_pane_count_waiting (HonbuFaxPane *self)
{
  return self->waiting;
}

HonbuRecord *
honbu_fax_pane_start_report (HonbuFaxPane *self, const HonbuClass *klass, double *precision_m)
{
  guint index = 0;
  const HonbuRecord *chosen = get_chosen (self, &index);
  const HonbuRegistration *registration = self->placer != NULL
                                              ? honbu_placer_get_registration (self->placer)
                                              : NULL;

  *precision_m = registration != NULL ? registration->precision_m : 0;
  return chosen != NULL ? honbu_fax_start_report (chosen, klass) : NULL;
}

void
honbu_fax_pane_set_sketch (HonbuFaxPane *self, HonbuSketch *sketch)
{
  g_set_object (&self->sketch, sketch);
  gtk_widget_set_sensitive (GTK_WIDGET (self->chooser), sketch == NULL);
  show_placement (self);
}
