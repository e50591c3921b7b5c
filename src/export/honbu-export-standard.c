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

typedef struct
{
  const HonbuStandard *standard;
  GArray *entries;
  HonbuCoverage coverage;
  char *organisation;
  const char *disaster; /* interned: the one that all the records name, or NULL */
  gboolean several_disasters;
  HonbuExportReport *report;
} Export;

static void
entry_clear (gpointer data)
{
  HonbuStandardEntry *entry = data;

  honbu_record_free (entry->written);
  g_clear_pointer (&entry->original, honbu_record_free);
}

static void
export_clear (Export *self)
{
  g_array_unref (self->entries);
  g_free (self->organisation);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Export, export_clear)

static void
note (Export *self, const char *what, const HonbuClass *klass, const char *part)
{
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

static gboolean
add_record_cb (const HonbuRecord *record, gpointer user_data)
{
  Export *self = user_data;
  const HonbuClass *ancestor = find_ancestor (record->klass, self->standard);
  HonbuStandardEntry entry = { convert (self, record, ancestor) };

  if (entry.written == NULL)
    {
      note (self, _("Left out, as the standard has no such kind"), record->klass, NULL);
      return TRUE;
    }

  if (entry.written->klass != record->klass)
    {
      entry.original = honbu_record_copy (record);
      entry.restorable = ancestor != NULL;
    }

  if (entry.original != NULL && !entry.restorable)
    {
      g_free (entry.written->id);
      entry.written->id = honbu_id_derive (self->standard->prefix, record->training, record->id);
    }

  note_gaps (self, entry.written);
  cover (self, record);
  g_array_append_val (self->entries, entry);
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
         honbu_standard_get_dictionary (self->standard)->label, self->entries->len);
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
  const HonbuStandard *standard = honbu_standard_find (order->format->name);
  const HonbuFilter *filter = &order->filter;
  const char *path = order->path;
  HonbuFilter disasters = { .training = filter->training,
                            .klass = honbu_dictionary_resolve (HONBU_DISASTER_CLASS) };
  g_auto (HonbuValidation) validation = { 0 };
  g_auto (Export) self = {
    .standard = standard,
    .entries = g_array_new (FALSE, FALSE, sizeof (HonbuStandardEntry)),
    .coverage = { NULL, HONBU_BOUNDS_EMPTY, honbu_time_now (), honbu_time_now (),
                  DEFAULT_DISASTER_TYPE },
    .disaster = honbu_text_intern (filter->disaster),
    .report = report,
  };

  g_array_set_clear_func (self.entries, entry_clear);
  if (!honbu_store_each_record (store, filter, add_record_cb, &self, error)
      || !honbu_store_each_record (store, &disasters, find_type_cb, &self, error))
    return FALSE;

  const char *name = self.disaster != NULL ? self.disaster : _("Disaster information");
  g_autofree char *title = filter->training                ? g_strjoin (" ", _("DRILL"), name, NULL)
                                                           : g_strdup (name);

  self.coverage.title = title;

  g_autoptr (GString) xml = honbu_standard_write (standard, self.entries, &self.coverage);
  g_autoptr (GBytes) bytes = g_bytes_new_static (xml->str, xml->len);

  if (!honbu_validate_text (xml->str, &validation, error) || !honbu_file_write (path, bytes, error)
      || !write_metadata (&self, path, error))
    return FALSE;

  report->written = self.entries->len;
  for (guint check = 0; check < HONBU_N_CHECKS; check++)
    if (validation.n_errors[check] > 0)
      g_ptr_array_add (report->notes,
                       g_strdup_printf (_("The file fails the check of %s (errors: %u)"),
                                           honbu_check_get_label (check),
                                           validation.n_errors[check]));
  return TRUE;
}
