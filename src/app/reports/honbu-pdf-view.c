/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/reports/honbu-pdf-view.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/honbu-ui.h"
#include "model/honbu-poppler.h"

#define MARGIN 12

struct _HonbuPdfView
{
  AdwBin parent_instance;

  GtkScrolledWindow *scroller;
  GtkDrawingArea *paper;
  GtkLabel *place;
  GtkToggleButton *whole;

  GBytes *pdf;
  int page;
  cairo_surface_t *picture;
  GCancellable *drawing; /* of the page that is being drawn, or NULL */
  gboolean stale;        /* another is wanted after that */
};

typedef struct
{
  GBytes *pdf;
  int page;
  int width;
  int max_height;
  int scale;

  int n_pages;
  cairo_surface_t *picture;
} Job;

G_DEFINE_FINAL_TYPE (HonbuPdfView, honbu_pdf_view, ADW_TYPE_BIN)

static void draw_page (HonbuPdfView *self);

static void
job_free (gpointer data)
{
  Job *job = data;

  g_bytes_unref (job->pdf);
  g_clear_pointer (&job->picture, cairo_surface_destroy);
  g_free (job);
}

static void
paint (Job *job, PopplerPage *page)
{
  double width = 0;
  double height = 0;

  poppler_page_get_size (page, &width, &height);
  if (width < 1 || height < 1)
    return;

  double zoom = job->scale * MIN (job->width / width, job->max_height / height);

  job->picture = cairo_image_surface_create (CAIRO_FORMAT_RGB24, (int) ceil (width * zoom),
                                             (int) ceil (height * zoom));

  cairo_t *cr = cairo_create (job->picture);

  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_paint (cr);
  cairo_scale (cr, zoom, zoom);
  poppler_page_render (page, cr);
  cairo_destroy (cr);
  cairo_surface_set_device_scale (job->picture, job->scale, job->scale);
}

static void
draw_worker (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Job *job = data;
  g_autoptr (PopplerDocument) document = poppler_document_new_from_bytes (job->pdf, NULL, NULL);

  job->n_pages = document != NULL ? poppler_document_get_n_pages (document) : 0;
  job->page = MAX (0, MIN (job->page, job->n_pages - 1));

  g_autoptr (PopplerPage) page = job->n_pages > 0 ? poppler_document_get_page (document, job->page)
                                                  : NULL;

  if (page != NULL)
    paint (job, page);
  g_task_return_boolean (task, TRUE);
}

static void
show_page (HonbuPdfView *self, Job *job)
{
  g_autofree char *place = job->picture != NULL
      ? g_strdup_printf (_("Page %d of %d"), job->page + 1, job->n_pages)
      : g_strdup (_("This PDF cannot be shown"));

  g_clear_pointer (&self->picture, cairo_surface_destroy);
  self->picture = g_steal_pointer (&job->picture);
  if (self->page >= job->n_pages)
    self->page = job->page;
  gtk_label_set_text (self->place, place);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "pdf.previous", job->page > 0);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "pdf.next", job->page + 1 < job->n_pages);
  gtk_drawing_area_set_content_height (
      self->paper, self->picture != NULL && !gtk_toggle_button_get_active (self->whole)
                       ? cairo_image_surface_get_height (self->picture) / job->scale + 2 * MARGIN
                       : 0);
  gtk_widget_queue_draw (GTK_WIDGET (self->paper));
}

static void
drawn_cb (GObject *source, GAsyncResult *result, gpointer user_data)
{
  HonbuPdfView *self = HONBU_PDF_VIEW (source);

  g_clear_object (&self->drawing);
  if (g_task_propagate_boolean (G_TASK (result), NULL))
    show_page (self, g_task_get_task_data (G_TASK (result)));
  if (self->stale)
    draw_page (self);
  g_application_release (g_application_get_default ());
}

static void
draw_page (HonbuPdfView *self)
{
  self->stale = self->drawing != NULL;
  if (self->stale || self->pdf == NULL)
    return;

  int width = gtk_widget_get_allocated_width (GTK_WIDGET (self->paper)) - 2 * MARGIN;
  int height = gtk_toggle_button_get_active (self->whole)
                   ? gtk_widget_get_height (GTK_WIDGET (self->scroller)) - 2 * MARGIN
                   : 2 * width;

  if (width < 1 || height < 1)
    return;
  self->drawing = g_cancellable_new ();

  g_autoptr (GTask) task = g_task_new (self, self->drawing, drawn_cb, NULL);
  Job job = { g_bytes_ref (self->pdf), self->page, width, height,
              gtk_widget_get_scale_factor (GTK_WIDGET (self)) };

  g_application_hold (g_application_get_default ());
  g_task_set_task_data (task, g_memdup2 (&job, sizeof job), job_free);
  g_task_run_in_thread (task, draw_worker);
}

static void
draw_cb (GtkDrawingArea *paper, cairo_t *cr, int width, int height, gpointer user_data)
{
  const HonbuPdfView *self = user_data;
  int scale = gtk_widget_get_scale_factor (GTK_WIDGET (paper));

  if (self->picture == NULL)
    return;
  cairo_set_source_surface (
      cr, self->picture,
      floor ((width - (double) cairo_image_surface_get_width (self->picture) / scale) / 2), MARGIN);
  cairo_paint (cr);
}

static void
scroll_to_top (HonbuPdfView *self)
{
  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->scroller), 0);
}

static void
turn_cb (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HonbuPdfView *self = HONBU_PDF_VIEW (widget);

  self->page = MAX (0, self->page + (g_str_equal (action, "pdf.next") ? 1 : -1));
  scroll_to_top (self);
  draw_page (self);
}

static void
forget_pdf (HonbuPdfView *self)
{
  g_cancellable_cancel (self->drawing);
  g_clear_pointer (&self->pdf, g_bytes_unref);
  g_clear_pointer (&self->picture, cairo_surface_destroy);
}

static void
honbu_pdf_view_dispose (GObject *object)
{
  forget_pdf (HONBU_PDF_VIEW (object));
  G_OBJECT_CLASS (honbu_pdf_view_parent_class)->dispose (object);
}

static void
honbu_pdf_view_class_init (HonbuPdfViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = honbu_pdf_view_dispose;
  gtk_widget_class_install_action (widget_class, "pdf.previous", NULL, turn_cb);
  gtk_widget_class_install_action (widget_class, "pdf.next", NULL, turn_cb);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("pdf-view"));
  gtk_widget_class_bind_template_child (widget_class, HonbuPdfView, scroller);
  gtk_widget_class_bind_template_child (widget_class, HonbuPdfView, paper);
  gtk_widget_class_bind_template_child (widget_class, HonbuPdfView, place);
  gtk_widget_class_bind_template_child (widget_class, HonbuPdfView, whole);
  gtk_widget_class_bind_template_callback (widget_class, draw_page);
}

static void
honbu_pdf_view_init (HonbuPdfView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (self->paper, draw_cb, self, NULL);
  honbu_pdf_view_clear (self);
}

void
honbu_pdf_view_show (HonbuPdfView *self, GBytes *pdf)
{
  if (self->pdf != NULL && g_bytes_equal (self->pdf, pdf))
    return;
  g_clear_pointer (&self->pdf, g_bytes_unref);
  self->pdf = g_bytes_ref (pdf);
  draw_page (self);
}

void
honbu_pdf_view_clear (HonbuPdfView *self)
{
  forget_pdf (self);
  self->page = 0;
  scroll_to_top (self);
  gtk_label_set_text (self->place, "");
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "pdf.previous", FALSE);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "pdf.next", FALSE);
  gtk_widget_queue_draw (GTK_WIDGET (self->paper));
}
