/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "model/honbu-environment.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "reports/honbu-issues.h"
#include "reports/honbu-report-private.h"

#define FIGURE_DIGITS 9

static void
take_edit (const HonbuReport *self, HonbuItem *item)
{
  const char *key = item->field.name;
  const char *typed = g_hash_table_lookup (self->edits, key);
  HonbuIssuedItem last = self->previous != NULL ? honbu_issue_get_item (self->previous, key)
                                                : (HonbuIssuedItem){ 0 };
  g_autoptr (GError) error = NULL;

  if (g_hash_table_contains (self->edits, key))
    last.edited = FALSE;
  if (typed == NULL)
    item->value = g_strdup (last.edited && g_strcmp0 (last.found, item->found) == 0 ? last.value
                                                                                    : item->found);
  else if (!honbu_field_parse (&item->field, typed, TRUE, &item->value, &error))
    item->problem = g_strdup (error->message);

  item->previous = g_strdup (last.value);
  item->edited = g_strcmp0 (item->value, item->found) != 0;
  item->changed = last.present && g_strcmp0 (item->value, item->previous) != 0;
}

const HonbuItem *
honbu_report_add_item (HonbuReport *self, const HonbuField *field, const char *found)
{
  HonbuItem *item = g_new0 (HonbuItem, 1);

  item->field = *field;
  item->section = self->section;
  item->found = honbu_text_clean (found);
  if (field->type == HONBU_FIELD_TEXT && field->length == 0)
    item->field.length = HONBU_REPORT_LINE_CHARS;
  if (field->type == HONBU_FIELD_TEXT && item->found != NULL
      && g_utf8_strlen (item->found, -1) > item->field.length)
    {
      g_autofree char *whole = g_steal_pointer (&item->found);

      *g_utf8_offset_to_pointer (whole, item->field.length - 1) = '\0';
      item->found = g_strconcat (whole, "…", NULL);
    }
  take_edit (self, item);
  g_ptr_array_add (self->items, item);
  return item;
}

void
honbu_report_add_text (HonbuReport *self,
                       const char *key,
                       const char *label,
                       guint max_chars,
                       const char *found)
{
  honbu_report_add_item (
      self, &(HonbuField){ key, label, .type = HONBU_FIELD_TEXT, .length = max_chars }, found);
}

const HonbuItem *
honbu_report_add_figure (HonbuReport *self, const char *key, const char *label, gint64 found)
{
  g_autofree char *text = honbu_figure_to_text (found);

  return honbu_report_add_item (self,
                                &(HonbuField){ key, label, .type = HONBU_FIELD_INTEGER,
                                               .length = FIGURE_DIGITS, .maximum = G_MAXINT64 },
                                text);
}

void
honbu_report_add_count (HonbuReport *self, const char *key, const HonbuCount *count)
{
  gint64 found = count->figure != NULL ? honbu_figures_get (self->figures, count->figure)
                                       : honbu_facts_count (self->survey->facts, count);
  HonbuItem *item = (HonbuItem *) honbu_report_add_figure (
      self, key, g_dpgettext2 (NULL, "report", count->label), found);

  if (count->figure == NULL || self->previous == NULL || g_hash_table_contains (self->edits, key))
    return;

  /* A toll that was raised by hand stands until the records reach it. */
  HonbuIssuedItem last = honbu_issue_get_item (self->previous, key);

  if (last.edited && honbu_figure_parse (last.found) < found
      && found < honbu_figure_parse (last.value))
    {
      honbu_text_replace (&item->value, last.value);
      item->edited = TRUE;
      item->changed = FALSE;
    }
}

void
honbu_report_add_heading_items (HonbuReport *self)
{
  honbu_report_add_text (self, "disaster", C_ ("report", "Disaster"), HONBU_REPORT_LINE_CHARS,
                         self->disaster);
  if (!self->kind->for_public)
    honbu_report_add_text (self, "reporter", C_ ("report", "Reporter"), HONBU_REPORT_LINE_CHARS,
                           honbu_environment_get_author ());
}

void
honbu_report_add_remarks (HonbuReport *self)
{
  self->section = C_ ("report", "In Words");
  honbu_report_add_text (self, "remarks", C_ ("report", "Remarks"), HONBU_REPORT_PROSE_CHARS, NULL);
}

const HonbuItem *
honbu_report_find_item (const HonbuReport *self, const char *key)
{
  for (guint i = 0; i < self->items->len; i++)
    if (g_str_equal (((const HonbuItem *) self->items->pdata[i])->field.name, key))
      return self->items->pdata[i];
  return NULL;
}

const char *
honbu_report_get_value (const HonbuReport *self, const char *key)
{
  const HonbuItem *item = honbu_report_find_item (self, key);

  return item != NULL ? item->value : NULL;
}

gboolean
honbu_report_check (const HonbuReport *self, GError **error)
{
  GHashTableIter iter;
  gpointer key = NULL;

  for (g_hash_table_iter_init (&iter, self->edits); g_hash_table_iter_next (&iter, &key, NULL);)
    {
      const HonbuItem *item = honbu_report_find_item (self, key);

      if (item == NULL)
        return honbu_fail (error, HONBU_ERROR_INVALID,
                           _("The report %s has no item “%s”"), self->kind->name,
                              (const char *) key);
      if (item->problem != NULL)
        return honbu_fail (error, HONBU_ERROR_INVALID, "%s", item->problem);
    }
  return TRUE;
}

const char *
honbu_report_find_fault (const HonbuReport *self)
{
  if (self->kind->applic_class != NULL && self->office == NULL)
    return HONBU_PREFECTURE_KEY;
  for (guint i = 0; i < self->items->len; i++)
    if (((const HonbuItem *) self->items->pdata[i])->problem != NULL)
      return ((const HonbuItem *) self->items->pdata[i])->field.name;
  return NULL;
}
