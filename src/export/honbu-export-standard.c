/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "export/honbu-export-private.h"

#include <glib/gi18n.h>

#include "formats/honbu-crosswalk.h"
#include "formats/honbu-metadata.h"
#include "formats/honbu-validation.h"
#include "model/honbu-describe.h"
#include "model/honbu-environment.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "situation/honbu-disasters.h"

#define DEFAULT_DISASTER_TYPE "1"
/* A check holds the whole file in memory, ten times over. */
#define MAX_CHECKED_MIB 8
#define FLUSH_BYTES ((gsize) 64 * 1024)

/* A class in the file, and the themes of the records that are written as it. */
typedef struct
{
  const HonbuClass *klass;
  HonbuThemeSet themes;
} Kind;

typedef struct
{
  const HonbuStandard *standard;
  GArray *kinds;
  HonbuPrints ids;
  HonbuCoverage coverage;
  char *organisation;
  const char *disaster; /* interned: the one that all the records name, or NULL */
  gboolean several_disasters;
  HonbuExportReport *report;

  /* Once the survey is over */
  HonbuStandardFile *file;
  const HonbuClass *only; /* the class being written, or NULL for all */
  GOutputStream *stream;
  GString *xml;
  gboolean flushed;
} Export;

static void
entry_clear (HonbuStandardEntry *entry)
{
  g_clear_pointer (&entry->written, honbu_record_free);
  g_clear_pointer (&entry->original, honbu_record_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuStandardEntry, entry_clear)

static void
export_clear (Export *self)
{
  g_clear_pointer (&self->file, honbu_standard_file_end);
  g_string_free (self->xml, TRUE);
  g_array_unref (self->kinds);
  honbu_prints_clear (&self->ids);
  g_free (self->organisation);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Export, export_clear)

static void
note (Export *self, const char *what, const HonbuClass *klass, const char *part)
{
  if (self->file == NULL)
    honbu_export_remark (self->report, "%s: %s%s%s", what, klass->label, part != NULL ? " · " : "",
                         part != NULL ? part : "");
}

static void
lost_cb (const HonbuRecord *source, const char *path, HonbuLoss loss, gpointer self)
{
  const char *const kinds[] = { _("Not carried, as the standard has no such item"),
                                   _("Shortened to fit"), _("Written as the nearest code") };

  note (self, kinds[loss], source->klass, honbu_describe_part_name (source->klass, path));
}

/* For a record that also travels whole in its extension. */
static void
set_aside_cb (const HonbuRecord *source, const char *path, HonbuLoss loss, gpointer self)
{
  if (loss == HONBU_LOSS_DROPPED)
    note (self, _("Kept where only Honbu reads it, as the standard has no such item"),
                   source->klass, honbu_describe_part_name (source->klass, path));
  else
    lost_cb (source, path, loss, self);
}

static const HonbuClass *
find_ancestor (const HonbuClass *klass, const HonbuStandard *standard)
{
  while (klass != NULL && klass->dictionary != honbu_standard_get_dictionary (standard))
    klass = klass->parent;
  return klass != NULL && !klass->abstract ? klass : NULL;
}

/* A class that extends one of the standard's is written as that, and can be read back whole. */
static HonbuRecord *
convert (Export *self, const HonbuRecord *record, const HonbuClass *ancestor)
{
  const HonbuClass *target = ancestor == NULL || ancestor->theme != record->klass->theme
                                 ? honbu_crosswalk_find_target (record->klass,
                                                                self->standard->prefix)
                                 : NULL;

  if (target != NULL)
    return honbu_crosswalk_convert (record, target, ancestor != NULL ? set_aside_cb : lost_cb,
                                    self);
  if (ancestor == NULL)
    return NULL;

  HonbuRecord *view = honbu_record_copy (record);

  view->klass = ancestor;
  for (guint i = 0; ancestor != record->klass && i < view->values->len; i++)
    if (honbu_class_find_field (ancestor, g_array_index (view->values, HonbuValue, i).name) == NULL)
      set_aside_cb (record, g_array_index (view->values, HonbuValue, i).name, HONBU_LOSS_DROPPED,
                    self);
  return view;
}

static void
note_gaps (Export *self, const HonbuRecord *written)
{
  const HonbuClass *klass = written->klass;
  const char *incomplete = _("Written without a required item");

  for (guint i = 0; i < klass->fields->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (klass->fields, i);

      if (field->required && honbu_record_get (written, field->name) == NULL)
        note (self, incomplete, klass, field->label);
    }

  if (klass->geometry_tag != NULL && written->geometry == NULL)
    note (self, incomplete, klass, _("Position"));
  if (written->attachments->len > 0)
    note (self, _("Attachments are not included"), klass, NULL);
}

static void
cover (Export *self, const HonbuRecord *record)
{
  HonbuCoverage *coverage = &self->coverage;

  coverage->begin = MIN (coverage->begin, honbu_record_get_time (record));
  if (record->geometry != NULL)
    honbu_bounds_extend (&coverage->bounds, &record->geometry->bounds);
  if (record->disaster != NULL && g_strcmp0 (record->disaster, self->disaster) != 0)
    {
      self->several_disasters |= self->disaster != NULL;
      self->disaster = self->several_disasters ? NULL : honbu_text_intern (record->disaster);
    }
  if (honbu_record_get_role (record, HONBU_ROLE_ORGANISATION) != NULL)
    honbu_text_replace (&self->organisation,
                        honbu_record_get_role (record, HONBU_ROLE_ORGANISATION));
}

/* Nothing is written if the standard has no such kind. */
static HonbuStandardEntry
make_entry (Export *self, const HonbuRecord *record)
{
  const HonbuClass *ancestor = find_ancestor (record->klass, self->standard);
  HonbuStandardEntry entry = { convert (self, record, ancestor) };

  if (entry.written == NULL || entry.written->klass == record->klass)
    return entry;

  entry.original = honbu_record_copy (record);
  entry.restorable = ancestor != NULL;
  if (!entry.restorable)
    {
      g_free (entry.written->id);
      entry.written->id = honbu_id_derive (self->standard->prefix, record->training, record->id);
    }
  return entry;
}

static gboolean
survey_cb (const HonbuRecord *record, gpointer user_data, GError **error)
{
  Export *self = user_data;
  g_auto (HonbuStandardEntry) entry = make_entry (self, record);
  guint index = 0;

  if (entry.written == NULL)
    {
      note (self, _("Left out, as the standard has no such kind"), record->klass, NULL);
      return TRUE;
    }

  note_gaps (self, entry.written);
  cover (self, record);
  honbu_prints_add (&self->ids, honbu_print_of (entry.written->id, 0));
  while (index < self->kinds->len
         && g_array_index (self->kinds, Kind, index).klass != entry.written->klass)
    index++;
  if (index == self->kinds->len)
    g_array_append_vals (self->kinds, &(Kind){ entry.written->klass }, 1);
  g_array_index (self->kinds, Kind, index).themes |= HONBU_THEME_BIT (record->klass->theme);
  return TRUE;
}

static gboolean
flush (Export *self, GError **error)
{
  gboolean written = g_output_stream_write_all (self->stream, self->xml->str, self->xml->len, NULL,
                                                NULL, error);

  g_string_truncate (self->xml, 0);
  self->flushed = TRUE;
  return written;
}

static gboolean
write_cb (const HonbuRecord *record, gpointer user_data, GError **error)
{
  Export *self = user_data;
  g_auto (HonbuStandardEntry) entry = make_entry (self, record);

  if (entry.written == NULL || (self->only != NULL && entry.written->klass != self->only))
    return TRUE;

  honbu_standard_file_add (self->file, &entry);
  self->report->written++;
  return self->xml->len < (self->flushed ? FLUSH_BYTES : (gsize) MAX_CHECKED_MIB * 1024 * 1024)
         || flush (self, error);
}

static gboolean
write_entries (Export *self, HonbuStore *store, const HonbuExportOrder *order, GError **error)
{
  gboolean by_class = self->standard->encoding == HONBU_ENCODING_MESSAGES;
  HonbuExportOrder part = *order;
  gboolean written = TRUE;

  self->file = honbu_standard_file_start (self->xml, self->standard, &self->coverage, &self->ids,
                                          self->kinds->len);
  if (!by_class && self->kinds->len > 0)
    written = honbu_export_each (store, order, NULL, write_cb, self, error);
  for (guint i = 0; by_class && written && i < self->kinds->len; i++)
    {
      self->only = g_array_index (self->kinds, Kind, i).klass;
      part.filter.hidden_themes = ~g_array_index (self->kinds, Kind, i).themes;
      written = honbu_export_each (store, &part, NULL, write_cb, self, error);
    }
  g_clear_pointer (&self->file, honbu_standard_file_end);
  return written;
}

static gboolean
check (const Export *self, GError **error)
{
  g_auto (HonbuValidation) validation = { 0 };

  if (self->flushed)
    g_ptr_array_add (
        self->report->notes,
        g_strdup_printf (
            _("The file is larger than %d MiB, so it was not checked against its standard"),
               MAX_CHECKED_MIB));
  else if (!honbu_validate_text (self->xml->str, &validation, error))
    return FALSE;

  for (guint i = 0; i < HONBU_N_CHECKS; i++)
    if (validation.n_errors[i] > 0)
      g_ptr_array_add (self->report->notes,
                       g_strdup_printf (_("The file fails the check of %s (errors: %u)"),
                                           honbu_check_get_label (i), validation.n_errors[i]));
  return TRUE;
}

static gboolean
find_type_cb (const HonbuRecord *declared, gpointer user_data)
{
  /* The codes of applic:災害区分 that come under each of mlit:DisasterType. */
  static const char *const types[][2] = { { "2", "01 02 03 05 06 14 15 16 17 21 22 24" },
                                          { "3", "11" },
                                          { "4", "04 23" } };
  Export *self = user_data;
  const char *kind = honbu_record_get (declared, "kind");

  if (kind == NULL || g_strcmp0 (honbu_record_get (declared, "name"), self->disaster) != 0)
    return TRUE;

  for (gsize i = 0; i < G_N_ELEMENTS (types); i++)
    if (strstr (types[i][1], kind) != NULL)
      self->coverage.type = types[i][0];
  return FALSE;
}

static gboolean
write_metadata (const Export *self, const char *path, GError **error)
{
  int stem = (int) strlen (path)
             - (g_str_has_suffix (path, ".xml") || g_str_has_suffix (path, ".gml") ? 4 : 0);
  g_autofree char *metadata_path = g_strdup_printf ("%.*s.meta.xml", stem, path);
  g_autofree char *abstract = g_strdup_printf (
      _("%s: %u records, exported from Honbu"),
         honbu_standard_get_dictionary (self->standard)->label, self->report->written);
  g_autoptr (GBytes) metadata = honbu_metadata_write (
      &self->coverage, abstract,
      self->organisation != NULL ? self->organisation : honbu_environment_get_author ());

  /* Nothing goes beside a pipe or a terminal. */
  return !g_file_test (path, G_FILE_TEST_IS_REGULAR) || g_str_has_prefix (path, "/dev/")
         || honbu_file_write (metadata_path, metadata, error);
}

gboolean
honbu_export_standard (HonbuStore *store,
                       const HonbuExportOrder *order,
                       HonbuExportReport *report,
                       GError **error)
{
  const HonbuFilter *filter = &order->filter;
  HonbuFilter disasters = { .training = filter->training,
                            .klass = honbu_dictionary_resolve (HONBU_DISASTER_CLASS) };
  g_autoptr (HonbuReplacement) file = honbu_replacement_new (order->path, error);
  g_auto (Export) self = {
    .standard = honbu_standard_find (order->format->name),
    .kinds = g_array_new (FALSE, FALSE, sizeof (Kind)),
    .coverage = { NULL, HONBU_BOUNDS_EMPTY, honbu_time_now (), honbu_time_now (),
                  DEFAULT_DISASTER_TYPE },
    .disaster = honbu_text_intern (filter->disaster),
    .report = report,
    .stream = file != NULL ? honbu_replacement_open (file, error) : NULL,
    .xml = g_string_new (NULL),
  };

  if (self.stream == NULL || !honbu_export_each (store, order, NULL, survey_cb, &self, error)
      || !honbu_store_each_record (store, &disasters, find_type_cb, &self, error))
    return FALSE;

  const char *name = self.disaster != NULL ? self.disaster : _("Disaster information");
  g_autofree char *title = filter->training                ? g_strjoin (" ", _("DRILL"), name, NULL)
                                                           : g_strdup (name);

  self.coverage.title = title;
  return write_entries (&self, store, order, error) && check (&self, error) && flush (&self, error)
         && honbu_export_commit (order, file, error) && write_metadata (&self, order->path, error);
}
