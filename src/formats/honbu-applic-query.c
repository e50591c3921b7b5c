/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-applic-query.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "situation/honbu-disasters.h"

#define DISASTER_KIND "applic:災害情報"
#define DISASTER_END "終結日時"
#define CLOSED_FLAG "災害終結フラグ"

static void
filter_clear (gpointer data)
{
  HonbuApplicFilter *filter = data;

  g_free (filter->name);
  g_free (filter->value);
}

static void
add_filter (GArray *filters, const HonbuField *field, const char *suffix, HonbuApplicTest test)
{
  HonbuApplicFilter filter = { g_strconcat (field != NULL ? field->tags[0] : "", suffix, NULL),
                               test, field };

  g_array_append_val (filters, filter);
}

static gboolean
add_ended_cb (const HonbuRecord *record, gpointer closed)
{
  HonbuTime end = honbu_time_parse (honbu_record_get (record, DISASTER_END), HONBU_TIME_NONE);
  const char *name = honbu_record_get_role (record, HONBU_ROLE_DISASTER);

  if (name != NULL && end != HONBU_TIME_NONE && end <= honbu_time_now ())
    g_hash_table_add (closed, g_strdup (name));
  return TRUE;
}

static gboolean
list_closed (HonbuApplicQuery *self, HonbuStore *store, gboolean training, GError **error)
{
  g_autoptr (GArray) disasters = honbu_disasters_list (store, training, error);

  for (guint i = 0; disasters != NULL && i < disasters->len; i++)
    if (g_array_index (disasters, HonbuDisaster, i).closed)
      g_hash_table_add (self->closed, g_strdup (g_array_index (disasters, HonbuDisaster, i).name));

  return disasters != NULL
         && honbu_applic_each_record (store, honbu_dictionary_resolve (DISASTER_KIND), training,
                                      HONBU_SCOPE_LIVE, add_ended_cb, self->closed, error);
}

static gboolean
read_filter (HonbuApplicQuery *self, const xmlNode *element, GError **error)
{
  static const HonbuField flag = { .name = CLOSED_FLAG,
                                   .label = CLOSED_FLAG,
                                   .type = HONBU_FIELD_BOOLEAN };
  const char *name = (const char *) element->name;
  g_autofree char *text = honbu_xml_get_content (element);

  for (guint i = 0; i < self->filters->len; i++)
    {
      HonbuApplicFilter *filter = &g_array_index (self->filters, HonbuApplicFilter, i);

      if (g_str_equal (filter->name, name) && filter->value == NULL)
        return honbu_field_parse (filter->field != NULL ? filter->field : &flag, text, FALSE,
                                  &filter->value, error);
    }
  return g_str_equal (name, HONBU_APPLIC_UNIT)
         || honbu_fail (error, HONBU_ERROR_INVALID,
                        _("<%s> is no filter of this query, or is given twice"), name);
}

static gboolean
passes (const HonbuApplicFilter *filter, const char *value)
{
  if (filter->test == HONBU_APPLIC_EQUAL)
    {
      g_autofree char *wanted = honbu_text_fold (filter->value);
      g_autofree char *held = honbu_text_fold (value);

      return g_str_equal (wanted, held);
    }

  /* Times are written to the second, so they are compared to the second. */
  HonbuTime bound = honbu_time_parse (filter->value, HONBU_TIME_NONE) / HONBU_TIME_SECOND;
  HonbuTime time = honbu_time_parse (value, HONBU_TIME_NONE) / HONBU_TIME_SECOND;

  return filter->test == HONBU_APPLIC_FROM ? time >= bound : time <= bound;
}

static gboolean
matches (const HonbuApplicQuery *self, const HonbuApplicFilter *filter, const HonbuRecord *view)
{
  if (filter->test == HONBU_APPLIC_CLOSED)
    {
      const char *named = honbu_record_get_role (view, HONBU_ROLE_DISASTER);
      const char *disaster = named != NULL ? named : view->disaster;

      return (disaster != NULL && g_hash_table_contains (self->closed, disaster))
             == g_str_equal (filter->value, "true");
    }

  /* A key may be in a group that repeats. */
  for (guint i = 0; i < view->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (view->values, HonbuValue, i);

      if (honbu_class_find_field (view->klass, value->name) == filter->field
          && passes (filter, value->text))
        return TRUE;
    }
  return FALSE;
}

GArray *
honbu_applic_list_filters (const HonbuClass *kind)
{
  GArray *filters = g_array_new (FALSE, FALSE, sizeof (HonbuApplicFilter));

  g_array_set_clear_func (filters, filter_clear);
  for (guint i = 0; i < kind->fields->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (kind->fields, i);

      if (field->key && field->type != HONBU_FIELD_TIME)
        add_filter (filters, field, "", HONBU_APPLIC_EQUAL);
      if (field->key && (field->type == HONBU_FIELD_TIME || field->type == HONBU_FIELD_DATE))
        {
          add_filter (filters, field, "_開始", HONBU_APPLIC_FROM);
          add_filter (filters, field, "_終了", HONBU_APPLIC_UNTIL);
        }
    }

  if (kind->roles[HONBU_ROLE_DISASTER] != NULL)
    add_filter (filters, NULL, CLOSED_FLAG, HONBU_APPLIC_CLOSED);
  return filters;
}

gboolean
honbu_applic_query_read (HonbuApplicQuery *self,
                         const xmlNode *message,
                         const HonbuClass *kind,
                         HonbuStore *store,
                         gboolean training,
                         GError **error)
{
  self->filters = honbu_applic_list_filters (kind);
  self->closed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (const xmlNode *element = honbu_xml_get_first (message); element != NULL;
       element = honbu_xml_get_next (element))
    if (!read_filter (self, element, error))
      return FALSE;
  return honbu_xml_find (message, CLOSED_FLAG) == NULL
         || list_closed (self, store, training, error);
}

gboolean
honbu_applic_query_matches (const HonbuApplicQuery *self, const HonbuRecord *view)
{
  for (guint i = 0; i < self->filters->len; i++)
    {
      const HonbuApplicFilter *filter = &g_array_index (self->filters, HonbuApplicFilter, i);

      if (filter->value != NULL && !matches (self, filter, view))
        return FALSE;
    }
  return TRUE;
}

void
honbu_applic_query_clear (HonbuApplicQuery *self)
{
  g_clear_pointer (&self->filters, g_array_unref);
  g_clear_pointer (&self->closed, g_hash_table_unref);
}
