/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-proof.h"

#include <glib/gi18n.h>

#include "model/honbu-file.h"

static void
proof_clear (gpointer data)
{
  HonbuProof *self = data;

  g_clear_pointer (&self->order.edits, g_hash_table_unref);
  g_free (self->issue_id);
  g_clear_pointer (&self->issues, g_ptr_array_unref);
  g_clear_pointer (&self->draft, honbu_report_unref);
  g_clear_pointer (&self->pdf, g_bytes_unref);
}

HonbuProof *
honbu_proof_new (void)
{
  return g_atomic_rc_box_new0 (HonbuProof);
}

HonbuProof *
honbu_proof_ref (HonbuProof *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
honbu_proof_unref (HonbuProof *self)
{
  g_atomic_rc_box_release_full (self, proof_clear);
}

static GBytes *
write_file (const HonbuProof *self,
            HonbuStore *store,
            HonbuReportFormat format,
            GCancellable *cancellable,
            GError **error)
{
  return self->issue != NULL
             ? honbu_issue_read_file (self->issue, store, format, error)
             : honbu_report_write (self->draft, format, HONBU_TIME_NONE, cancellable, error);
}

gboolean
honbu_proof_make (HonbuProof *self, HonbuStore *store, GCancellable *cancellable, GError **error)
{
  if (self->issue_id != NULL)
    {
      self->issues = honbu_issues_list (store, self->order.filter.training, error);
      self->issue = self->issues != NULL ? honbu_issues_find (self->issues, self->issue_id, error)
                                         : NULL;
    }
  else
    {
      self->draft = honbu_report_new (store, &self->order, cancellable, error);
      self->issues = self->draft != NULL ? g_ptr_array_ref (self->draft->issues) : NULL;
    }
  if (self->issue != NULL || self->draft != NULL)
    self->pdf = write_file (self, store, HONBU_REPORT_PDF, cancellable, error);
  return self->pdf != NULL;
}

char *
honbu_proof_make_title (const HonbuProof *self)
{
  g_autofree char *title = honbu_report_make_title (
      self->order.kind, self->issue != NULL ? self->issue->number : self->draft->number,
      self->order.filter.training);

  return g_strconcat (title, self->issue == NULL ? C_ ("report", " (draft)") : "", NULL);
}

gboolean
honbu_proof_save (const HonbuProof *self,
                  HonbuStore *store,
                  HonbuReportFormat format,
                  const char *path,
                  GError **error)
{
  g_autoptr (GBytes) file = format == HONBU_REPORT_PDF
                                ? g_bytes_ref (self->pdf)
                                : write_file (self, store, format, NULL, error);

  return file != NULL && honbu_file_write (path, file, error);
}
