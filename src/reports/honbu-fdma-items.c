/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "model/honbu-environment.h"
#include "reports/honbu-fact-sifting.h"
#include "reports/honbu-fdma.h"
#include "reports/honbu-hazard-words.h"
#include "reports/honbu-report-private.h"
#include "reports/honbu-report-tables.h"

/* What 消防庁第4号様式 says. Its items have the names of APPLIC's, and its words are always
 * Japanese. */

#define WORST_LINES 8
#define SERIALS 99999

static const HonbuClass *
get_class (const HonbuReport *report)
{
  return honbu_dictionary_resolve (report->kind->applic_class);
}

static const HonbuItem *
add (HonbuReport *report, const char *key, const char *found)
{
  return honbu_report_add_item (report, honbu_class_find_field (get_class (report), key), found);
}

/* Takes @found, which may be NULL. */
static void
add_made (HonbuReport *report, const char *key, char *found)
{
  add (report, key, found);
  g_free (found);
}

/* Words */

static void
append_number (GString *text, const char *before, gint64 number, const char *after)
{
  g_autofree char *digits = number != HONBU_FIGURE_UNKNOWN ? honbu_box_format_number (number, 0)
                                                           : NULL;

  g_string_append_printf (text, "%s%s%s", before, digits != NULL ? digits : "未確認",
                          digits != NULL ? after : "");
}

static char *
describe_orders (const GPtrArray *facts)
{
  static const char *const levels[][2] = { { "level5", "緊急安全確保 " },
                                           { "level4", "避難指示 " },
                                           { "level3", "高齢者等避難 " } };
  GString *text = g_string_new (NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (levels); i++)
    {
      HonbuCount count = { NULL, "evacuation", { levels[i][0] } };
      gint64 orders = honbu_facts_count (facts, &count);

      if (orders == 0)
        continue;
      count.measure = honbu_count_people_ordered.measure;
      append_number (g_string_append (text, text->len > 0 ? "、" : ""), levels[i][1], orders, "件");
      append_number (text, "（対象 ", honbu_facts_count (facts, &count), "人");
      g_string_append (text, "）");
    }
  return g_string_free (text, text->len == 0);
}

static char *
describe_shelters (const GPtrArray *facts)
{
  gint64 open = honbu_facts_count (facts, &honbu_count_open_shelters);
  GString *text = g_string_new (NULL);

  append_number (text, "避難所 ", open, "箇所を開設");
  append_number (text, "、避難者 ", honbu_facts_count (facts, &honbu_count_evacuees), "人");
  return g_string_free (text, open <= 0);
}

static char *
describe_measures (const GPtrArray *facts)
{
  g_autofree char *orders = describe_orders (facts);
  g_autofree char *shelters = describe_shelters (facts);
  gint64 closed = honbu_facts_count (facts, &honbu_count_closed_roads);
  GString *text = g_string_new (NULL);

  if (orders != NULL)
    g_string_append_printf (text, "%s\n", orders);
  if (shelters != NULL)
    g_string_append_printf (text, "%s\n", shelters);
  if (closed > 0)
    append_number (text, "道路の通行止 ", closed, "区間");
  return g_string_free (text, FALSE);
}

static char *
describe_damage (const GPtrArray *facts, guint n_lines)
{
  static const char *const scales[HONBU_N_DAMAGE_SCALES] = { "（甚大 ", "、大 ", "、中 ", "、小 ",
                                                             "、規模不明 " };
  g_autoptr (GPtrArray) damage = honbu_facts_select (facts, &honbu_count_damage);
  GString *text = g_string_new (NULL);
  gint64 hurt = 0;

  append_number (text, "被害の報告 ", damage->len, "件");
  for (gsize i = 0; i < HONBU_N_DAMAGE_SCALES; i++)
    append_number (text, scales[i], honbu_facts_count (damage, &honbu_count_damage_scales[i]), "");
  g_string_append (text, "）。");
  for (guint i = 0; i < damage->len; i++)
    hurt += honbu_fact_has_casualties (damage->pdata[i]);
  if (hurt > 0)
    append_number (text, "うち人的被害あり ", hurt, "件。");

  g_autoptr (GPtrArray) worst = honbu_facts_pick_worst (damage, n_lines);

  for (guint i = 0; i < worst->len; i++)
    {
      g_autofree char *line = honbu_fact_describe (worst->pdata[i]);

      g_string_append_printf (text, "\n・%s", line);
    }
  return g_string_free (text, damage->len == 0);
}

/* What each sender's latest report says in the item @key, after @own, which is taken. */
static char *
quote (const HonbuReport *report, const char *key, char *own)
{
  GString *text = g_string_new (own);

  g_free (own);
  for (guint i = 0; i < report->ledger->accounts->len; i++)
    {
      const HonbuAccount *account = g_ptr_array_index (report->ledger->accounts, i);
      const HonbuRecord *record = g_str_has_prefix (key, "備考.") ? account->detail
                                                                  : account->outline;
      const char *words = record != NULL ? honbu_record_get (record, key) : NULL;

      if (words != NULL && account->name != NULL)
        g_string_append_printf (text, "%s【%s】%s",
                                text->len > 0 && text->str[text->len - 1] != '\n' ? "\n" : "",
                                account->name, words);
    }
  return g_string_free (text, FALSE);
}

static gboolean
is_positive_cb (gpointer name, gpointer figure, gpointer user_data)
{
  return *(const gint64 *) figure > 0;
}

/* A table also lists the municipalities that were spared. */
static char *
list_places (const HonbuReport *report)
{
  g_autoptr (GPtrArray) damage = honbu_facts_select (report->ledger->facts, &honbu_count_damage);
  g_autoptr (GPtrArray) names = g_ptr_array_new_null_terminated (1, NULL, TRUE);

  for (guint i = 0; i < report->ledger->accounts->len; i++)
    {
      const HonbuAccount *account = g_ptr_array_index (report->ledger->accounts, i);

      if (account->municipality != NULL
          && (honbu_account_get_latest (account) != NULL
              || g_hash_table_find (account->added, is_positive_cb, NULL) != NULL))
        g_ptr_array_add (names, account->municipality->name);
    }
  for (guint i = 0; i < damage->len; i++)
    {
      const HonbuMunicipality *place = ((const HonbuFact *) damage->pdata[i])->municipality;

      if (place != NULL && !g_ptr_array_find (names, place->name, NULL))
        g_ptr_array_add (names, place->name);
    }
  return g_strjoinv ("、", (GStrv) names->pdata);
}

static HonbuTime
find_onset (const HonbuReport *report)
{
  const HonbuFact *quake = report->survey->quake;
  HonbuTime onset = HONBU_TIME_NONE;

  for (guint i = 0; i < report->ledger->facts->len; i++)
    {
      const HonbuFact *fact = g_ptr_array_index (report->ledger->facts, i);
      HonbuTime time = g_str_equal (fact->style->theme->name, "operations") ? honbu_time_parse (
                           honbu_record_get (fact->record, "発生日時"), HONBU_TIME_NONE)
                                                                            : HONBU_TIME_NONE;

      if (time != HONBU_TIME_NONE && (onset == HONBU_TIME_NONE || time < onset))
        onset = time;
    }
  return onset == HONBU_TIME_NONE && quake != NULL ? honbu_record_get_time (quake->record) : onset;
}

/* Headquarters and relief */

/* Adds the text of each occurrence of @group to @texts, under its name or else @sender. */
static void
read_group (const HonbuRecord *record,
            const char *group,
            const char *name_member,
            const char *text_member,
            const char *sender,
            GHashTable *texts)
{
  for (guint i = 0; record != NULL && i < record->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (record->values, HonbuValue, i);
      const char *dot = strchr (value->name, '.');

      if (!g_str_has_prefix (value->name, group) || dot == NULL
          || !g_str_equal (dot + 1, text_member))
        continue;

      g_autofree char *path = g_strdup_printf ("%.*s.%s", (int) (dot - value->name), value->name,
                                               name_member);
      const char *name = honbu_record_get (record, path);

      g_hash_table_insert (texts,
                           (gpointer) (name != NULL     ? name
                                       : sender != NULL ? sender
                                                        : ""),
                           g_strdelimit (g_strdup (value->text), "\n", ' '));
    }
}

static char *
join_texts (GHashTable *texts, const char *between, gboolean with_texts)
{
  g_autoptr (GList) names = g_list_sort (g_hash_table_get_keys (texts), (GCompareFunc) strcmp);
  GString *joined = g_string_new (NULL);

  for (const GList *name = names; name != NULL; name = name->next)
    {
      g_string_append_printf (joined, "%s%s", joined->len > 0 ? between : "",
                              (const char *) name->data);
      if (with_texts)
        g_string_append_printf (joined, "%s%s", *(const char *) name->data != '\0' ? "：" : "",
                                (const char *) g_hash_table_lookup (texts, name->data));
    }
  return g_string_free (joined, FALSE);
}

static char *
describe_headquarters (const HonbuReport *report, gboolean municipal)
{
  g_autoptr (GHashTable) texts = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);
  g_autoptr (GPtrArray) orders = honbu_facts_select_class (report->ledger->facts,
                                                           "applic:配備体制情報");
  g_autoptr (GPtrArray) postures = honbu_postures_list (orders, report->as_of);

  for (guint i = 0; i < postures->len; i++)
    {
      const HonbuPosture *posture = g_ptr_array_index (postures, i);
      g_autofree char *time = honbu_time_to_japanese (posture->time);

      if (posture->municipal == municipal)
        g_hash_table_insert (texts, (gpointer) (municipal ? posture->body : ""),
                             g_strdup_printf ("%s（%s %s）", posture->name, time,
                                              posture->lifted ? "解除" : "発令"));
    }
  for (guint i = 0; i < report->ledger->accounts->len; i++)
    {
      const HonbuAccount *account = g_ptr_array_index (report->ledger->accounts, i);
      const HonbuRecord *const records[] = { account->outline, account->detail,
                                             honbu_account_get_latest (account) };

      for (gsize j = 0; j < G_N_ELEMENTS (records); j++)
        read_group (records[j], municipal ? HONBU_FDMA_MUNICIPAL_KEY : HONBU_FDMA_PREFECTURAL_KEY,
                    "災害対策本部等設置市町村", "設置状況", municipal ? account->name : NULL,
                    texts);
    }
  return join_texts (texts, "\n", TRUE);
}

static void
add_headquarters (HonbuReport *report)
{
  g_autofree char *prefectural = describe_headquarters (report, FALSE);
  g_autofree char *municipal = describe_headquarters (report, TRUE);

  honbu_report_add_text (report, HONBU_FDMA_PREFECTURAL_KEY,
                         C_ ("report", "Prefectural headquarters"), HONBU_REPORT_PROSE_CHARS,
                         prefectural);
  honbu_report_add_text (report, HONBU_FDMA_MUNICIPAL_KEY, C_ ("report", "Municipal headquarters"),
                         HONBU_REPORT_PROSE_CHARS, municipal);
}

GStrv
honbu_fdma_split_names (const char *names_or_null)
{
  return g_regex_split_simple ("[、,，\\s　]+", names_or_null != NULL ? names_or_null : "", 0, 0);
}

static void
add_relief (HonbuReport *report)
{
  g_autoptr (GHashTable) texts = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);

  for (guint i = 0; i < report->ledger->accounts->len; i++)
    read_group (((const HonbuAccount *) report->ledger->accounts->pdata[i])->detail,
                HONBU_FDMA_RELIEF_KEY, HONBU_MUNICIPALITY_KEY, HONBU_MUNICIPALITY_KEY, NULL, texts);

  g_autofree char *found = join_texts (texts, "、", FALSE);

  honbu_report_add_text (report, HONBU_FDMA_RELIEF_KEY,
                         C_ ("report", "Municipalities under the Disaster Relief Act"),
                         HONBU_REPORT_PROSE_CHARS, found);

  g_auto (GStrv) names = honbu_fdma_split_names (
      honbu_report_get_value (report, HONBU_FDMA_RELIEF_KEY));
  guint count = 0;

  for (GStrv name = names; *name != NULL; name++)
    count += **name != '\0';
  add_made (report, HONBU_FDMA_RELIEF_KEY "数", count > 0 ? honbu_figure_to_text (count) : NULL);
}

/* The two parts */

/* The sender's code, and a serial that stays the same for the disaster. */
static char *
make_identifier (const HonbuReport *report)
{
  const HonbuLedger *ledger = report->ledger;
  guint serial = report->disaster != NULL ? g_str_hash (report->disaster) % SERIALS + 1 : 1;

  if (honbu_report_get_value (report, HONBU_MUNICIPALITY_KEY) == NULL)
    return ledger->prefecture != NULL
               ? g_strdup_printf ("%s000%05u", ledger->prefecture->code, serial)
               : NULL;
  return ledger->municipality != NULL && ledger->municipality->code != NULL
             ? g_strdup_printf ("%s%05u", ledger->municipality->code, serial)
             : NULL;
}

static void
add_heading (HonbuReport *report)
{
  const char *disaster = report->disaster;

  for (guint i = 0; disaster == NULL && i < report->ledger->accounts->len; i++)
    {
      const HonbuRecord *latest = honbu_account_get_latest (report->ledger->accounts->pdata[i]);

      disaster = latest != NULL ? honbu_record_get (latest, "災害名") : NULL;
    }
  add (report, "災害名", disaster);
  add (report, "報告者名", honbu_environment_get_author ());
  add_made (report, "災害識別情報", make_identifier (report));
}

/* A total comes after its parts, and follows their edits. */
static void
add_figures (HonbuReport *report)
{
  const GPtrArray *fields = get_class (report)->fields;
  HonbuFigures *figures = report->figures;
  gint64 casualties = HONBU_FIGURE_UNKNOWN;

  for (guint i = 0; i < fields->len; i++)
    {
      HonbuField field = *(const HonbuField *) g_ptr_array_index (fields, i);
      const char *name = honbu_figure_for_item (field.name);

      if (g_str_equal (field.name, "死傷者.計"))
        add_made (report, field.name, honbu_figure_to_text (casualties));
      if (name == NULL)
        continue;

      g_autofree char *found = honbu_figure_to_text (honbu_figures_get (figures, name));

      report->section = field.group != NULL ? field.group->label : C_ ("report", "Other Figures");
      field.label = field.own_label;

      gint64 value = honbu_figure_parse (honbu_report_add_item (report, &field, found)->value);

      honbu_figures_set (figures, name, value);
      casualties = honbu_figure_sum (casualties, value);
      if (g_str_equal (field.name, HONBU_FIGURE_SLIGHT))
        {
          gint64 injured = honbu_figures_get (figures, HONBU_FIGURE_INJURED);
          gint64 ungraded = MAX (injured, 0)
                            - MAX (honbu_figures_get (figures, HONBU_FIGURE_SERIOUS), 0)
                            - MAX (value, 0);

          honbu_report_add_figure (report, HONBU_UNGRADED_KEY,
                                   C_ ("report", "Injured, not known how badly"),
                                   ungraded > 0 ? ungraded : HONBU_FIGURE_UNKNOWN);
        }
    }
}

void
honbu_fdma_fill_outline (HonbuReport *report)
{
  const GPtrArray *facts = report->ledger->facts;
  HonbuTime onset = find_onset (report);

  add_heading (report);
  honbu_report_add_text (report, HONBU_FDMA_RECEIVER_KEY, C_ ("report", "Received at the FDMA by"),
                         HONBU_REPORT_LINE_CHARS, NULL);
  add_made (report, "発生場所", list_places (report));
  add_made (report, "発生日時", onset != HONBU_TIME_NONE ? honbu_time_to_utc (onset) : NULL);
  add_figures (report);

  report->section = C_ ("report", "In Words");
  add_made (report, "災害の概況",
            quote (report, "災害の概況",
                   honbu_survey_describe_hazards (report->survey, report->ledger->prefecture)));
  add_made (report, "被害の状況",
            quote (report, "被害の状況", describe_damage (facts, WORST_LINES)));
  add_headquarters (report);
  add_made (report, "応急対策の状況", quote (report, "応急対策の状況", describe_measures (facts)));
}

void
honbu_fdma_fill_detail (HonbuReport *report)
{
  const GPtrArray *facts = report->ledger->facts;
  g_autofree char *hazards = honbu_survey_describe_hazards (report->survey,
                                                            report->ledger->prefecture);
  g_autofree char *damage = describe_damage (facts, 0);
  char *const own[] = { g_strconcat (hazards, damage, NULL),
                        NULL,
                        describe_orders (facts),
                        describe_shelters (facts),
                        NULL,
                        NULL,
                        NULL };
  const GPtrArray *remarks = honbu_fdma_list_remarks ();

  add_heading (report);
  add_figures (report);

  report->section = C_ ("report", "In Words");
  add_headquarters (report);
  add_relief (report);
  add_made (report, "備考.災害発生場所", list_places (report));
  add_made (report, "備考.災害発生年月日", honbu_time_to_japanese (find_onset (report)));
  for (guint i = 0; i < G_N_ELEMENTS (own); i++)
    {
      const HonbuField *field = g_ptr_array_index (remarks, remarks->len - G_N_ELEMENTS (own) + i);

      add_made (report, field->name, quote (report, field->name, own[i]));
    }
}

const GPtrArray *
honbu_fdma_list_remarks (void)
{
  return honbu_class_find_field (honbu_dictionary_resolve (HONBU_DETAIL_CLASS), "備考.災害発生場所")
      ->group->members;
}
