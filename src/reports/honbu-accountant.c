/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-accountant.h"

#include "model/honbu-text.h"
#include "place/honbu-gazetteer.h"

#define CODE_DIGITS 5

HonbuAccount *
honbu_accountant_open (HonbuAccountant *self, const HonbuAccount *wanted)
{
  gconstpointer keys[] = { wanted->municipality, honbu_text_intern (wanted->name),
                           wanted->prefecture != NULL ? (gconstpointer) wanted->prefecture : self,
                           NULL };
  HonbuAccount *account = g_hash_table_lookup (self->accounts, keys[wanted->type]);

  if (account != NULL)
    return account;

  account = g_memdup2 (wanted, sizeof *wanted);
  account->name = g_strdup (wanted->municipality != NULL ? wanted->municipality->name
                                                         : wanted->name);
  account->stated = honbu_figures_new ();
  account->counted = honbu_figures_new ();
  account->added = honbu_figures_new ();
  g_hash_table_insert (self->accounts, (gpointer) keys[wanted->type], account);
  g_ptr_array_add (self->ledger->accounts, account);
  return account;
}

/* An identifier begins with the code of the body that gave it. NULL for a prefecture's. */
static char *
read_code (const HonbuRecord *report)
{
  const char *id = honbu_record_get (report, "災害識別情報");

  return id != NULL && strspn (id, "0123456789") >= CODE_DIGITS && !g_str_has_prefix (id + 2, "000")
             ? g_strndup (id, CODE_DIGITS)
             : NULL;
}

/* A report from a fire headquarters, or one copied from a fax, may name its municipality only as
 * the place of the disaster. */
static const HonbuMunicipality *
find_only_place (const HonbuAccountant *self, const HonbuRecord *report)
{
  const char *place = honbu_record_get_role (report, HONBU_ROLE_PLACE);
  const HonbuMunicipality *found = honbu_survey_find_municipality (
      self->survey, honbu_record_get (report, "都道府県"), place);

  return found != NULL && g_str_has_suffix (place, found->name)
                 && !g_regex_match_simple ("[、,，・]", place, 0, 0)
             ? found
             : NULL;
}

static void
learn_codes (HonbuAccountant *self)
{
  const HonbuPlaceLevel level = HONBU_LEVEL_CITY;
  g_autoptr (GPtrArray) cities = honbu_gazetteer_list (
      self->store, &(HonbuPlaceFilter){ HONBU_PLACE_ADDRESS, &level }, NULL);

  self->coded = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; i < self->survey->facts->len; i++)
    {
      const HonbuRecord *record = ((const HonbuFact *) self->survey->facts->pdata[i])->record;
      char *code = read_code (record);
      gconstpointer sender = code == NULL ? NULL
                                          : honbu_survey_find_municipality (
                                              self->survey, honbu_record_get (record, "都道府県"),
                                              honbu_record_get (record, "市町村_消防本部名"));
      gpointer known = NULL;

      if (code != NULL && sender == NULL
          && honbu_class_is_a (record->klass, honbu_dictionary_resolve (HONBU_DETAIL_CLASS)))
        sender = find_only_place (self, record);

      if (sender == NULL)
        g_free (code);
      else if (g_hash_table_lookup_extended (self->coded, code, NULL, &known) && known != sender)
        g_hash_table_insert (self->coded, code, NULL);
      else
        g_hash_table_insert (self->coded, code, (gpointer) sender);
    }
  for (guint i = 0; cities != NULL && i < cities->len; i++)
    {
      const HonbuPlace *city = g_ptr_array_index (cities, i);

      if (city->code != NULL)
        g_hash_table_insert (
            self->coded, g_strdup (city->code),
            (gpointer) honbu_survey_find_municipality (self->survey, city->prefecture, city->city));
    }
}

/* NULL for a sender that the ledger is not about. */
static HonbuAccount *
admit (HonbuAccountant *self, HonbuAccount sender)
{
  const HonbuLedger *ledger = self->ledger;

  if (sender.municipality != NULL && sender.municipality->prefecture != NULL)
    sender.prefecture = sender.municipality->prefecture;
  if (sender.municipality == NULL)
    sender.type = sender.name != NULL ? HONBU_ACCOUNT_OTHER_SENDER : HONBU_ACCOUNT_PREFECTURE;
  if (sender.type == HONBU_ACCOUNT_PREFECTURE && sender.prefecture != NULL)
    sender.name = (char *) sender.prefecture->name;
  if ((ledger->municipality != NULL && sender.municipality != ledger->municipality)
      || (ledger->prefecture != NULL && sender.prefecture != NULL
          && sender.prefecture != ledger->prefecture))
    return NULL;
  return honbu_accountant_open (self, &sender);
}

HonbuAccount *
honbu_accountant_find_sender (HonbuAccountant *self, const HonbuRecord *report)
{
  const char *heading = honbu_record_get (report, "都道府県");
  const char *name = honbu_record_get (report, "市町村_消防本部名");
  g_autofree char *code = read_code (report);
  HonbuAccount sender = { .prefecture = honbu_prefecture_find (heading) };

  /* On paper, a municipality writes its own name in part 2's box for the prefecture. */
  name = name != NULL ? name : honbu_record_get (report, HONBU_SENDER_KEY);
  name = name != NULL || sender.prefecture != NULL ? name : heading;
  sender.municipality = honbu_survey_find_municipality (self->survey, heading, name);
  if (name == NULL && code != NULL)
    {
      if (self->coded == NULL)
        learn_codes (self);
      sender.municipality = g_hash_table_lookup (self->coded, code);
      sender.name = code;
    }
  else if (honbu_prefecture_find (name) == NULL)
    sender.name = (char *) name;

  gboolean anonymous = name == NULL && honbu_record_get (report, "災害識別情報") == NULL;

  if (sender.municipality == NULL && (sender.name != NULL || anonymous))
    sender.municipality = find_only_place (self, report);

  return admit (self, sender);
}

HonbuAccount *
honbu_accountant_find_subject (HonbuAccountant *self, const HonbuRecord *table_row)
{
  const char *prefecture = honbu_record_get (table_row, "prefecture");
  const char *name = honbu_record_get (table_row, "municipality");
  const HonbuPrefecture *whole = honbu_prefecture_find (name);

  return admit (self,
                (HonbuAccount){
                    .name = whole == NULL ? (char *) name : NULL,
                    .municipality = honbu_survey_find_municipality (self->survey, prefecture, name),
                    .prefecture = whole != NULL ? whole : honbu_prefecture_find (prefecture),
                });
}
