/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-alerts.h"

#include <string.h>

#include "bulletins/honbu-home.h"
#include "bulletins/honbu-kindred.h"
#include "bulletins/honbu-overview.h"
#include "place/honbu-prefecture.h"
#include "store/honbu-areas.h"

#define SETTING_PREFIX "acknowledged "
/* When the bulletin had last changed, and the rank of each threat. */
#define RECEIPT_TYPE "(xa{su})"
#define MAX_NAMED_AREAS 4

/* A threat is one topic in one area, such as heavy rain in Wajima. Its table gives its rank. */
static GHashTable *
threats_new (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
}

static guint
get_rank (GHashTable *threats, const char *threat)
{
  return GPOINTER_TO_UINT (g_hash_table_lookup (threats, threat));
}

/* An earthquake's municipalities count as their region, which was told of minutes before. */
static char *
name_threat (const HonbuReading *reading)
{
  const char *area = reading->parent != NULL ? reading->parent : reading->code;

  return g_strjoin (" ", area != NULL ? area : "", reading->topic, NULL);
}

static gboolean
is_threat (const HonbuHome *home, const HonbuBulletin *bulletin, const HonbuReading *reading)
{
  return reading->style != NULL && reading->style->alert
         && honbu_home_is_concerned (home, bulletin, reading);
}

static GHashTable *
list_threats (const HonbuHome *home, const HonbuBulletin *bulletin_or_null)
{
  GHashTable *threats = threats_new ();

  /* From the mildest, so that the worst of two is kept. */
  for (guint i = bulletin_or_null != NULL ? bulletin_or_null->readings->len : 0; i-- > 0;)
    {
      const HonbuReading *reading = g_ptr_array_index (bulletin_or_null->readings, i);

      if (is_threat (home, bulletin_or_null, reading))
        g_hash_table_insert (threats, name_threat (reading),
                             GUINT_TO_POINTER (reading->style->rank));
    }
  return threats;
}

static char *
write_receipt (HonbuTime changed, GHashTable *threats)
{
  GVariantBuilder ranks;
  GHashTableIter iter;
  gpointer threat = NULL;
  gpointer rank = NULL;

  g_variant_builder_init (&ranks, G_VARIANT_TYPE ("a{su}"));
  g_hash_table_iter_init (&iter, threats);
  while (g_hash_table_iter_next (&iter, &threat, &rank))
    g_variant_builder_add (&ranks, "{su}", threat, GPOINTER_TO_UINT (rank));

  g_autoptr (GVariant) receipt = g_variant_ref_sink (g_variant_new (RECEIPT_TYPE, changed, &ranks));

  return g_variant_print (receipt, FALSE);
}

static GHashTable *
read_receipt (HonbuStore *store, const char *id, HonbuTime *changed)
{
  g_autofree char *name = g_strconcat (SETTING_PREFIX, id, NULL);
  g_autofree char *text = honbu_store_get_setting (store, name);
  g_autoptr (GVariant) receipt =
      text != NULL ? g_variant_parse (G_VARIANT_TYPE (RECEIPT_TYPE), text, NULL, NULL, NULL) : NULL;
  g_autoptr (GVariantIter) ranks = NULL;
  GHashTable *threats = threats_new ();
  char *threat = NULL;
  guint rank = 0;

  if (receipt != NULL)
    g_variant_get (receipt, RECEIPT_TYPE, changed, &ranks);
  while (ranks != NULL && g_variant_iter_next (ranks, "{su}", &threat, &rank))
    g_hash_table_insert (threats, threat, GUINT_TO_POINTER (rank));
  return threats;
}

/* What has eased since it was acknowledged stays so only at its lowest. */
static void
wear_down (GHashTable *acknowledged, GHashTable *later)
{
  GHashTableIter iter;
  gpointer threat = NULL;
  gpointer rank = NULL;

  g_hash_table_iter_init (&iter, acknowledged);
  while (g_hash_table_iter_next (&iter, &threat, &rank))
    if (get_rank (later, threat) == 0)
      g_hash_table_iter_remove (&iter);
    else if (get_rank (later, threat) < GPOINTER_TO_UINT (rank))
      g_hash_table_iter_replace (&iter, GUINT_TO_POINTER (get_rank (later, threat)));
}

static gboolean
tells_of_threats (const HonbuTelegram *telegram)
{
  for (guint i = 0; i < telegram->readings->len; i++)
    if (g_array_index (telegram->readings, HonbuReading, i).style != NULL
        && g_array_index (telegram->readings, HonbuReading, i).style->alert)
      return TRUE;
  return FALSE;
}

/* Those that have held without a break since they were acknowledged. */
static GHashTable *
list_acknowledged (HonbuStore *store,
                   const HonbuHome *home,
                   const HonbuBulletin *bulletin,
                   GError **error)
{
  HonbuTime since = 0;
  g_autoptr (GHashTable) acknowledged = read_receipt (store, bulletin->id, &since);

  for (guint i = 0; i < bulletin->telegrams->len && g_hash_table_size (acknowledged) > 0; i++)
    {
      const HonbuTelegram *telegram = g_ptr_array_index (bulletin->telegrams, i);

      if (!tells_of_threats (telegram))
        continue;

      g_autoptr (GArray) times = honbu_kindred_get_times (store, bulletin->id, telegram->series,
                                                          since + 1, error);

      if (times == NULL)
        return NULL;
      for (guint t = 0; t < times->len && g_hash_table_size (acknowledged) > 0; t++)
        {
          g_autoptr (HonbuBulletin) then = NULL;

          if (!honbu_bulletin_load (store, bulletin->id, g_array_index (times, HonbuTime, t), &then,
                                    error))
            return NULL;

          g_autoptr (GHashTable) threats = list_threats (home, then);

          wear_down (acknowledged, threats);
        }
    }
  return g_steal_pointer (&acknowledged);
}

/* What must go before a district's name, which may be only 南部. Codes from 010 are of regions. */
static const char *
get_prefix (const HonbuReading *reading)
{
  if (g_strcmp0 (reading->scheme, HONBU_SCHEME_FORECAST) != 0
      || g_str_has_prefix (reading->code, "010"))
    return "";

  g_autofree char *code = g_strndup (reading->code, 2);
  const HonbuPrefecture *prefecture = honbu_prefecture_find (code);

  return prefecture != NULL && strstr (reading->name, prefecture->name) == NULL ? prefecture->name
                                                                                : "";
}

/* @news is the worst first. Only the areas that have the worst of it are named. */
static char *
describe_news (const HonbuBulletin *bulletin, const GPtrArray *news)
{
  const HonbuReading *worst = g_ptr_array_index (news, 0);
  gboolean has_name = bulletin->subject->name != NULL && !honbu_bulletin_is_earthquake (bulletin);
  GString *text = g_string_new (has_name ? bulletin->subject->name : NULL);
  guint n_named = 0;

  g_string_append_printf (text, "%s%s", has_name ? " " : "",
                          worst->what != NULL ? worst->what : bulletin->title);
  for (guint i = 0; i < news->len && n_named <= MAX_NAMED_AREAS; i++)
    {
      const HonbuReading *reading = g_ptr_array_index (news, i);

      if (reading->name == NULL || g_strcmp0 (reading->what, worst->what) != 0)
        continue;
      if (n_named < MAX_NAMED_AREAS)
        g_string_append_printf (text, "%s%s%s", n_named > 0 ? "、" : " ",
                                n_named > 0 ? "" : get_prefix (reading), reading->name);
      else
        g_string_append (text, " ほか");
      n_named++;
    }
  return g_string_free (text, FALSE);
}

static gboolean
add_alert (GPtrArray *alerts,
           HonbuStore *store,
           const HonbuHome *home,
           const HonbuBulletin *bulletin,
           gboolean training,
           GError **error)
{
  g_autoptr (GHashTable) threats = list_threats (home, bulletin);
  g_autoptr (GPtrArray) news = g_ptr_array_new ();

  if (g_hash_table_size (threats) == 0)
    return TRUE;

  g_autoptr (GHashTable) acknowledged = list_acknowledged (store, home, bulletin, error);

  for (guint i = 0; acknowledged != NULL && i < bulletin->readings->len; i++)
    {
      const HonbuReading *reading = g_ptr_array_index (bulletin->readings, i);
      g_autofree char *threat = is_threat (home, bulletin, reading) ? name_threat (reading) : NULL;

      if (threat != NULL && reading->style->rank > get_rank (acknowledged, threat))
        g_ptr_array_add (news, (gpointer) reading);
    }
  if (news->len > 0)
    {
      HonbuAlert alert = { g_strdup (bulletin->id),
                           training,
                           ((const HonbuReading *) news->pdata[0])->style,
                           describe_news (bulletin, news),
                           honbu_bulletin_get_time (bulletin),
                           write_receipt (bulletin->changed, threats) };

      g_ptr_array_add (alerts, g_memdup2 (&alert, sizeof alert));
    }
  return acknowledged != NULL;
}

static void
alert_free (gpointer data)
{
  HonbuAlert *alert = data;

  g_free (alert->id);
  g_free (alert->text);
  g_free (alert->receipt);
  g_free (alert);
}

static int
compare_worst_first (gconstpointer a, gconstpointer b)
{
  return (int) (*(const HonbuAlert *const *) b)->style->rank
         - (int) (*(const HonbuAlert *const *) a)->style->rank;
}

GPtrArray *
honbu_alerts_list (HonbuStore *store, gboolean training, GError **error)
{
  g_autoptr (HonbuHome) home = honbu_home_load (store);
  g_autoptr (GPtrArray) alerts = g_ptr_array_new_with_free_func (alert_free);
  g_autoptr (GPtrArray) bulletins = honbu_overview_list_weighty (
      store, &(HonbuFilter){ .training = training }, error);

  for (guint i = 0; bulletins != NULL && i < bulletins->len; i++)
    if (!add_alert (alerts, store, home, bulletins->pdata[i], training, error))
      return NULL;
  g_ptr_array_sort (alerts, compare_worst_first);
  return bulletins != NULL ? g_steal_pointer (&alerts) : NULL;
}

gboolean
honbu_alerts_acknowledge (HonbuStore *store, const GPtrArray *alerts, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  for (guint i = 0; txn != NULL && i < alerts->len; i++)
    {
      const HonbuAlert *alert = g_ptr_array_index (alerts, i);
      g_autofree char *name = g_strconcat (SETTING_PREFIX, alert->id, NULL);

      if (!honbu_store_set_setting (store, name, alert->receipt, error))
        return FALSE;
    }
  return txn != NULL && honbu_txn_commit (txn, error);
}
