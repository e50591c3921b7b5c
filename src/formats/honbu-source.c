/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-source.h"

#include <glib/gi18n.h>

#include "model/honbu-text.h"

gboolean
honbu_source_is_drill (const HonbuSource *self, const char *disaster_or_null)
{
  if (self->options->training || disaster_or_null == NULL
      || strstr (disaster_or_null, "訓練") == NULL)
    return self->options->training;

  if (g_hash_table_add (self->drills, g_strdup (self->file_name)))
    honbu_import_report_note (
        self->report, self->file_name, 0,
        _("Kept as a drill record"),
           _("The name of its disaster marks it as a drill. It shows only in drill mode (--training)"));
  return TRUE;
}

char *
honbu_source_choose_disaster (const HonbuSource *self, const char *disaster_or_null)
{
  return honbu_text_clean (disaster_or_null != NULL && !self->options->disaster_chosen
                               ? disaster_or_null
                               : self->options->disaster);
}
