/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-ledger.h"

#include "reports/honbu-accountant.h"

static void
account_free (gpointer data)
{
  HonbuAccount *self = data;

  g_free (self->name);
  g_hash_table_unref (self->stated);
  g_hash_table_unref (self->counted);
  g_hash_table_unref (self->added);
  g_free (self);
}

/* Which report stands */

static gboolean
differ (const HonbuRecord *a, const HonbuRecord *b, const char *field)
{
  return honbu_record_get (a, field) != NULL && honbu_record_get (b, field) != NULL
         && !g_str_equal (honbu_record_get (a, field), honbu_record_get (b, field));
}

/* Numbers rise within one part and one disaster, which may be renamed but keeps its identifier. */
static gboolean
is_later (const HonbuRecord *a, const HonbuRecord *b)
{
  gboolean renamed = honbu_record_get (a, "災害識別情報") != NULL
                     && g_strcmp0 (honbu_record_get (a, "災害識別情報"),
                                   honbu_record_get (b, "災害識別情報"))
                            == 0;

  if (a->klass->name == b->klass->name && (renamed || !differ (a, b, "災害名"))
      && differ (a, b, "報告番号"))
    return honbu_figure_parse (honbu_record_get (a, "報告番号"))
           > honbu_figure_parse (honbu_record_get (b, "報告番号"));
  if (honbu_record_get_time (a) != honbu_record_get_time (b))
    return honbu_record_get_time (a) > honbu_record_get_time (b);
  return a->reported != b->reported ? a->reported > b->reported : strcmp (a->id, b->id) > 0;
}

const HonbuRecord *
honbu_account_get_latest (const HonbuAccount *self)
{
  return self->detail == NULL || (self->outline != NULL && is_later (self->outline, self->detail))
             ? self->outline
             : self->detail;
}

static void
file_reports (HonbuAccountant *self, const char *class_name, GHashTable *own)
{
  g_autoptr (GPtrArray) reports = honbu_facts_select_class (self->survey->facts, class_name);

  for (guint i = 0; i < reports->len; i++)
    {
      const HonbuRecord *report = ((const HonbuFact *) reports->pdata[i])->record;
      HonbuAccount *account = g_hash_table_contains (own, report->id)
                                  ? NULL
                                  : honbu_accountant_find_sender (self, report);

      if (account == NULL)
        continue;

      const HonbuRecord **latest = g_str_equal (class_name, HONBU_OUTLINE_CLASS) ? &account->outline
                                                                                 : &account->detail;

      if (*latest == NULL || is_later (report, *latest))
        *latest = report;
    }
}

static void
put_cb (gpointer name, gpointer value, gpointer figures)
{
  honbu_figures_put (figures, name, *(const gint64 *) value);
}

/* The two parts overlap, and there the later holds. */
static void
read_reports (HonbuAccount *account)
{
  const HonbuRecord *latest = honbu_account_get_latest (account);
  const HonbuRecord *const reports[] = { latest == account->detail ? account->outline
                                                                   : account->detail,
                                         latest };

  for (gsize i = 0; i < G_N_ELEMENTS (reports); i++)
    {
      g_autoptr (HonbuFigures) figures = reports[i] != NULL ? honbu_figures_read (reports[i])
                                                            : NULL;

      if (figures != NULL)
        g_hash_table_foreach (figures, put_cb, account->stated);
    }
}

/* A table is made from the reports, so it replaces their figures only if it is known to be later.
 * @tabled holds, for each account, the figures that tables have given it so far. */
static void
file_table_row (HonbuAccountant *self, const HonbuFact *row, GHashTable *tabled)
{
  HonbuAccount *account = g_hash_table_size (row->figures) > 0
                              ? honbu_accountant_find_subject (self, row->record)
                              : NULL;
  GHashTableIter iter;
  gpointer name = NULL;
  gpointer value = NULL;

  if (account == NULL)
    return;
  if (!g_hash_table_contains (tabled, account))
    g_hash_table_insert (tabled, account, honbu_figures_new ());

  const HonbuRecord *report = honbu_account_get_latest (account);
  gboolean later = report == NULL
                   || honbu_time_parse (honbu_record_get (row->record, "asOf"), HONBU_TIME_NONE)
                          > honbu_record_get_time (report);
  HonbuFigures *own = g_hash_table_lookup (tabled, account);

  for (g_hash_table_iter_init (&iter, row->figures); g_hash_table_iter_next (&iter, &name, &value);)
    if (later || !g_hash_table_contains (account->stated, name)
        || g_hash_table_contains (own, name))
      {
        put_cb (name, value, account->stated);
        put_cb (name, value, own);
        account->table_row = row->record;
      }
}

/* Figures of different times may not agree, and some follow from others. */
static void
reconcile (HonbuAccount *account)
{
  HonbuFigures *stated = account->stated;

  if (honbu_figure_sum (honbu_figures_get (stated, HONBU_FIGURE_SERIOUS),
                        honbu_figures_get (stated, HONBU_FIGURE_SLIGHT))
      > honbu_figures_get (stated, HONBU_FIGURE_INJURED))
    {
      honbu_figures_put (stated, HONBU_FIGURE_SERIOUS, HONBU_FIGURE_UNKNOWN);
      honbu_figures_put (stated, HONBU_FIGURE_SLIGHT, HONBU_FIGURE_UNKNOWN);
    }
  if (account->type == HONBU_ACCOUNT_MUNICIPALITY && honbu_figures_get (stated, "小計") > 0)
    honbu_figures_put (stated, "公共施設被害市町村数", 1);
}

/* Summing */

static gboolean
may_share_prefecture (const HonbuAccount *a, const HonbuAccount *b)
{
  return a->prefecture == NULL || b->prefecture == NULL || a->prefecture == b->prefecture;
}

/* A prefecture's total stands only for a figure that nobody below it has reported. */
static gboolean
is_total_superseded (const HonbuLedger *self, const HonbuAccount *total, const char *name)
{
  for (guint i = 0; i < self->accounts->len; i++)
    {
      const HonbuAccount *other = g_ptr_array_index (self->accounts, i);

      if (other != total && (other->type != HONBU_ACCOUNT_PREFECTURE || total->prefecture == NULL)
          && may_share_prefecture (total, other) && honbu_figures_cover (other->stated, name))
        return TRUE;
    }
  return FALSE;
}

/* A record is left out if a report covers it, or may do. */
static gboolean
are_records_covered (const HonbuLedger *self, const HonbuAccount *account, const char *name)
{
  for (guint i = 0; i < self->accounts->len; i++)
    {
      const HonbuAccount *other = g_ptr_array_index (self->accounts, i);

      if (!may_share_prefecture (account, other) || !honbu_figures_cover (other->stated, name))
        continue;
      if (other == account || account->type == HONBU_ACCOUNT_NOWHERE
          || (other->type == HONBU_ACCOUNT_OTHER_SENDER
              && honbu_account_get_latest (account) == NULL)
          || (other->type == HONBU_ACCOUNT_PREFECTURE && !is_total_superseded (self, other, name)))
        return TRUE;
    }
  return FALSE;
}

static void
settle (HonbuLedger *self, HonbuAccount *account)
{
  GHashTableIter iter;
  gpointer name = NULL;
  gpointer value = NULL;

  for (g_hash_table_iter_init (&iter, account->stated);
       g_hash_table_iter_next (&iter, &name, &value);)
    if (account->type != HONBU_ACCOUNT_PREFECTURE || !is_total_superseded (self, account, name))
      put_cb (name, value, account->added);
  for (g_hash_table_iter_init (&iter, account->counted);
       g_hash_table_iter_next (&iter, &name, &value);)
    if (are_records_covered (self, account, name))
      account->omits_records = TRUE;
    else
      {
        put_cb (name, value, account->added);
        account->uses_records = TRUE;
      }
  honbu_figures_add_all (self->total, account->added, 1);
}

static void
file_fact (HonbuAccountant *self, HonbuFact *fact)
{
  HonbuLedger *ledger = self->ledger;
  const HonbuMunicipality *place = fact->municipality != NULL ? fact->municipality
                                                              : ledger->municipality;
  HonbuAccount wanted = { place != NULL ? HONBU_ACCOUNT_MUNICIPALITY : HONBU_ACCOUNT_NOWHERE, NULL,
                          place, place != NULL ? place->prefecture : NULL };

  if ((ledger->municipality != NULL && place != ledger->municipality)
      || (ledger->prefecture != NULL && wanted.prefecture != NULL
          && wanted.prefecture != ledger->prefecture))
    return;
  g_ptr_array_add (ledger->facts, fact);
  if (fact->figures != NULL)
    honbu_figures_add_all (honbu_accountant_open (self, &wanted)->counted, fact->figures, 1);
}

static int
compare_accounts (gconstpointer a, gconstpointer b)
{
  const HonbuAccount *first = *(const HonbuAccount *const *) a;
  const HonbuAccount *second = *(const HonbuAccount *const *) b;

  if (first->type != second->type)
    return (int) first->type - (int) second->type;
  return first->municipality != NULL
             ? honbu_municipality_compare (first->municipality, second->municipality)
             : g_strcmp0 (first->name, second->name);
}

HonbuLedger *
honbu_ledger_new (HonbuStore *store,
                  const HonbuSurvey *survey,
                  const char *prefecture_or_null,
                  const char *municipality_or_null,
                  GHashTable *own)
{
  HonbuLedger *self = g_new (HonbuLedger, 1);
  g_autoptr (GHashTable) accounts = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) tabled = g_hash_table_new_full (NULL, NULL, NULL,
                                                         (GDestroyNotify) g_hash_table_unref);
  HonbuAccountant accountant = { self, survey, store, accounts };

  *self = (HonbuLedger){
    honbu_prefecture_find (prefecture_or_null),
    honbu_survey_find_municipality (survey, prefecture_or_null, municipality_or_null),
    g_ptr_array_new (), g_ptr_array_new_with_free_func (account_free), honbu_figures_new ()
  };
  file_reports (&accountant, HONBU_OUTLINE_CLASS, own);
  file_reports (&accountant, HONBU_DETAIL_CLASS, own);
  for (guint i = 0; i < self->accounts->len; i++)
    read_reports (self->accounts->pdata[i]);
  for (guint i = 0; i < survey->table_rows->len; i++)
    file_table_row (&accountant, survey->table_rows->pdata[i], tabled);
  for (guint i = 0; i < survey->facts->len; i++)
    file_fact (&accountant, survey->facts->pdata[i]);
  g_clear_pointer (&accountant.coded, g_hash_table_unref);

  g_ptr_array_sort (self->accounts, compare_accounts);
  for (guint i = 0; i < self->accounts->len; i++)
    reconcile (self->accounts->pdata[i]);
  for (guint i = 0; i < self->accounts->len; i++)
    settle (self, self->accounts->pdata[i]);
  return self;
}

void
honbu_ledger_free (HonbuLedger *self)
{
  g_ptr_array_unref (self->facts);
  g_ptr_array_unref (self->accounts);
  g_hash_table_unref (self->total);
  g_free (self);
}
