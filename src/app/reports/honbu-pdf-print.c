/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/reports/honbu-pdf-print.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "model/honbu-poppler.h"

static void
draw_page_cb (GtkPrintOperation *operation,
              GtkPrintContext *context,
              int number,
              PopplerDocument *document)
{
  g_autoptr (PopplerPage) page = poppler_document_get_page (document, number);
  cairo_t *cr = gtk_print_context_get_cairo_context (context);
  double width = 0;
  double height = 0;

  if (page == NULL)
    return;
  poppler_page_get_size (page, &width, &height);

  double zoom = MIN (gtk_print_context_get_width (context) / width,
                     gtk_print_context_get_height (context) / height);

  cairo_scale (cr, zoom, zoom);
  poppler_page_render_for_printing (page, cr);
}

static void
done_cb (GtkWidget *widget, GtkPrintOperationResult result, GtkPrintOperation *operation)
{
  g_autoptr (GError) error = NULL;

  if (result != GTK_PRINT_OPERATION_RESULT_ERROR || gtk_widget_get_root (widget) == NULL)
    return;
  gtk_print_operation_get_error (operation, &error);
  honbu_ui_show_message (widget, _("Nothing Was Printed"), error != NULL ? error->message : NULL);
}

static GtkPageSetup *
new_page_setup (PopplerPage *page)
{
  GtkPageSetup *setup = gtk_page_setup_new ();
  g_autoptr (GtkPaperSize) paper = gtk_paper_size_new (GTK_PAPER_NAME_A4);
  double width = 0;
  double height = 0;

  poppler_page_get_size (page, &width, &height);
  gtk_page_setup_set_paper_size (setup, paper);
  gtk_page_setup_set_orientation (setup, width > height ? GTK_PAGE_ORIENTATION_LANDSCAPE
                                                        : GTK_PAGE_ORIENTATION_PORTRAIT);
  return setup;
}

void
honbu_pdf_print (GtkWidget *widget, GBytes *pdf, const char *name)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (PopplerDocument) document = poppler_document_new_from_bytes (pdf, NULL, &error);
  g_autoptr (PopplerPage) first = document != NULL ? poppler_document_get_page (document, 0) : NULL;

  if (first == NULL)
    {
      honbu_ui_show_message (widget, _("Nothing Was Printed"),
                                        error != NULL ? error->message : NULL);
      return;
    }

  g_autoptr (GtkPageSetup) setup = new_page_setup (first);
  g_autoptr (GtkPrintOperation) operation = g_object_new (
      GTK_TYPE_PRINT_OPERATION, "job-name", name, "n-pages",
      poppler_document_get_n_pages (document), "default-page-setup", setup, "use-full-page", TRUE,
      "unit", GTK_UNIT_POINTS, "allow-async", TRUE, "show-progress", TRUE, NULL);

  g_object_set_data_full (G_OBJECT (operation), "honbu-document", g_object_ref (document),
                          g_object_unref);
  g_signal_connect (operation, "draw-page", G_CALLBACK (draw_page_cb), document);
  g_signal_connect_object (operation, "done", G_CALLBACK (done_cb), widget, G_CONNECT_SWAPPED);
  gtk_print_operation_run (operation, GTK_PRINT_OPERATION_ACTION_PRINT_DIALOG,
                           GTK_WINDOW (gtk_widget_get_root (widget)), NULL);
}
