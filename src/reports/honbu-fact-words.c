/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-fact-words.h"

#include "model/honbu-describe.h"
#include "model/honbu-text.h"

#define LINE_CHARS 120

char *
honbu_time_to_japanese (HonbuTime time)
{
  return time != HONBU_TIME_NONE ? honbu_time_format (time, "%Y年%-m月%-d日 %-H時%M分") : NULL;
}

static const char *
get_japanese_code (const HonbuRecord *record, const char *name)
{
  const HonbuCode *code = honbu_field_find_code (honbu_class_find_field (record->klass, name),
                                                 honbu_record_get (record, name));

  return code != NULL ? code->japanese : NULL;
}

static void
posture_free (gpointer data)
{
  g_free (((HonbuPosture *) data)->name);
  g_free (data);
}

static HonbuPosture *
read_posture (const HonbuFact *fact, HonbuTime as_of)
{
  const HonbuRecord *record = fact->record;
  gboolean is_applic = honbu_fact_is_a (fact, "applic:配備体制情報");
  const char *body = honbu_record_get (record, is_applic ? "市町村_消防本部名" : "name");
  const char *name = is_applic ? honbu_record_get (record, "配備体制名")
                               : get_japanese_code (record, "type");
  HonbuTime end = honbu_time_parse (
      honbu_record_get (record, is_applic ? "解除日時" : "period.end"), HONBU_TIME_NONE);
  HonbuPosture self = { .lifted = end != HONBU_TIME_NONE && end <= as_of };

  body = body != NULL ? body : honbu_record_get (record, "都道府県");
  self.body = body != NULL ? body : "機関名不明";
  self.name = name != NULL ? g_strconcat (name, is_applic ? "" : "体制", NULL)
                           : g_strdup ("体制不明");
  self.municipal = body != NULL && honbu_prefecture_find (body) == NULL;
  self.time = self.lifted ? end : honbu_record_get_time (record);
  return g_memdup2 (&self, sizeof self);
}

GPtrArray *
honbu_postures_list (const GPtrArray *facts, HonbuTime as_of)
{
  g_autoptr (GPtrArray) orders = honbu_facts_select_class (facts, "mlit:DisasterSystem");
  g_autoptr (GHashTable) places = g_hash_table_new (g_str_hash, g_str_equal);
  GPtrArray *postures = g_ptr_array_new_with_free_func (posture_free);

  g_ptr_array_extend_and_steal (orders, honbu_facts_select_class (facts, "applic:配備体制情報"));
  g_ptr_array_sort (orders, honbu_facts_compare_by_time);
  for (guint i = 0;
       i < orders->len
       && honbu_record_get_time (((const HonbuFact *) orders->pdata[i])->record) <= as_of;
       i++)
    {
      HonbuPosture *posture = read_posture (orders->pdata[i], as_of);
      gpointer place = NULL;

      if (g_hash_table_lookup_extended (places, posture->body, NULL, &place))
        {
          posture_free (postures->pdata[GPOINTER_TO_UINT (place)]);
          postures->pdata[GPOINTER_TO_UINT (place)] = posture;
          continue;
        }
      g_hash_table_insert (places, (gpointer) posture->body, GUINT_TO_POINTER (postures->len));
      g_ptr_array_add (postures, posture);
    }
  return postures;
}

char *
honbu_fact_describe (const HonbuFact *self)
{
  g_autofree char *title = honbu_describe_title (self->record);
  const char *summary = honbu_record_get_role (self->record, HONBU_ROLE_SUMMARY);
  g_autoptr (GString) line = g_string_new (title);
  const char *route = honbu_record_get (self->record, HONBU_ROUTE_EXTRA);

  if (route != NULL && strstr (title, route) == NULL)
    g_string_prepend (g_string_prepend_c (line, ' '), route);
  if (self->municipality != NULL && strstr (title, self->municipality->name) == NULL)
    g_string_prepend (g_string_prepend_c (line, ' '), self->municipality->name);
  if (summary != NULL && honbu_record_get_role (self->record, HONBU_ROLE_TITLE) != NULL
      && !g_str_equal (summary, title))
    g_string_append_printf (line, "：%s", summary);
  return honbu_text_shorten (line->str, LINE_CHARS);
}
