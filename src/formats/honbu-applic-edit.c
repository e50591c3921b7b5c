/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-applic-edit.h"

#include "formats/honbu-crosswalk.h"
#include "model/honbu-merge.h"
#include "model/honbu-text.h"

static void
lost_cb (const HonbuRecord *source, const char *path, HonbuLoss loss, gpointer dropped)
{
  /* Every view has these, from the version that it shows. */
  if (loss == HONBU_LOSS_DROPPED && g_strcmp0 (path, source->klass->roles[HONBU_ROLE_ENTERED]) != 0
      && g_strcmp0 (path, source->klass->roles[HONBU_ROLE_AUTHOR]) != 0)
    g_ptr_array_add (dropped, g_strdup (path));
}

/* What @klass has no field for becomes an extra. */
static HonbuRecord *
read_as (const HonbuRecord *view, const HonbuClass *klass)
{
  g_autoptr (HonbuRecord) plain = honbu_record_copy (view);

  if (honbu_class_is_a (klass, view->klass))
    return g_steal_pointer (&plain);

  /* The crosswalk would fill fields from these, and put a casualty's name where all can see it. */
  plain->reported = 0;
  g_clear_pointer (&plain->author, g_free);
  if (!klass->personal)
    honbu_record_drop_personal_values (plain);

  g_autoptr (GPtrArray) dropped = g_ptr_array_new_with_free_func (g_free);
  HonbuRecord *converted = honbu_crosswalk_convert (plain, klass, lost_cb, dropped);

  for (guint i = 0; i < dropped->len; i++)
    {
      const char *path = g_ptr_array_index (dropped, i);
      g_autofree char *extra = g_strconcat (
          g_str_has_prefix (path, HONBU_EXTRA_PREFIX) ? "" : HONBU_EXTRA_PREFIX, path, NULL);

      honbu_record_put (converted, extra, honbu_record_get (plain, path));
    }
  return converted;
}

/* Several fields may have gone into one item, a line each. Those of the others do not come back. */
static void
drop_borrowed_lines (HonbuRecord *edit, const char *name, const char *own, const char *before)
{
  const HonbuField *field = honbu_class_find_field (edit->klass, name);
  const char *after = honbu_record_get (edit, name);

  if (field == NULL || field->type != HONBU_FIELD_TEXT || before == NULL || after == NULL)
    return;

  g_auto (GStrv) old_lines = g_strsplit (before, "\n", -1);
  g_auto (GStrv) lines = g_strsplit (after, "\n", -1);
  g_autoptr (GString) kept = g_string_new (NULL);

  for (GStrv line = lines; *line != NULL; line++)
    if (!g_strv_contains ((const char *const *) old_lines, *line)
        || (own != NULL && strstr (own, *line) != NULL))
      g_string_append_printf (kept, "%s\n", *line);
  honbu_record_set (edit, name, kept->str, NULL);
}

HonbuRecord *
honbu_applic_complete (const HonbuStandardItem *item, const HonbuRecord *known)
{
  HonbuRecord *view = honbu_record_copy (item->record);

  view->klass = known->klass;
  if (item->withheld)
    honbu_record_keep_personal_values (view, known);

  /* Whoever names a version has seen all that Honbu adds to it, and may have taken some away. */
  if (item->change == NULL && view->geometry == NULL)
    honbu_merge_copy_part (view, known, HONBU_PART_GEOMETRY);
  if (item->change == NULL && view->disaster == NULL)
    honbu_merge_copy_part (view, known, HONBU_PART_DISASTER);

  for (guint i = 0; i < known->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (known->values, HonbuValue, i);
      gboolean unspoken = item->converted_from != NULL
                              ? !honbu_crosswalk_covers (known->klass, value->name)
                              : item->change == NULL
                                    && g_str_has_prefix (value->name, HONBU_EXTRA_PREFIX);

      if (unspoken && honbu_record_get (view, value->name) == NULL)
        honbu_record_put (view, value->name, value->text);
    }
  return view;
}

HonbuRecord *
honbu_applic_edit (const HonbuRecord *base, const HonbuRecord *before, const HonbuRecord *after)
{
  g_autoptr (HonbuRecord) from = read_as (before, base->klass);
  g_autoptr (HonbuRecord) to = read_as (after, base->klass);
  g_autoptr (GPtrArray) parts = honbu_merge_diff (from, to);
  HonbuRecord *edit = honbu_record_copy (base);

  for (guint i = 0; i < parts->len; i++)
    {
      const char *part = g_ptr_array_index (parts, i);

      if (!g_str_equal (part, HONBU_PART_GEOMETRY) && !g_str_equal (part, HONBU_PART_DISASTER)
          && !g_str_has_prefix (part, HONBU_EXTRA_PREFIX)
          && honbu_class_find_field (base->klass, part) == NULL)
        continue;

      honbu_merge_copy_part (edit, to, part);
      if (!honbu_class_is_a (base->klass, before->klass))
        drop_borrowed_lines (edit, part, honbu_record_get (base, part),
                             honbu_record_get (from, part));
    }

  /* News of a record that was deleted brings it back. */
  edit->deleted = base->deleted && honbu_record_says_same (edit, base);
  return edit;
}

void
honbu_applic_stamp (HonbuRecord *record, const HonbuStandardItem *item, const char *source)
{
  honbu_record_stamp (record, HONBU_CHANNEL_INTERFACE, source);
  if (item->record->reported > 0)
    record->reported = item->record->reported;
}
