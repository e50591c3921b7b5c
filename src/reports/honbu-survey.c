/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-survey.h"

#include "bulletins/honbu-overview.h"
#include "model/honbu-text.h"
#include "reports/honbu-fact-sifting.h"
#include "reports/honbu-main-quake.h"
#include "store/honbu-records.h"

typedef struct
{
  HonbuSurvey *survey;
  HonbuStore *store;
  const HonbuFilter *filter;
  GCancellable *cancellable;
  GHashTable *contested; /* the ids of records with a conflict; NULL unless it is for the public */
  GRegex *hearsay;
  GHashTable *identified; /* APPLIC's identifiers → the fact that has them */
} Walk;

static void
fact_free (gpointer data)
{
  HonbuFact *self = data;

  honbu_record_free (self->record);
  g_clear_pointer (&self->figures, g_hash_table_unref);
  g_free (self);
}

static gboolean
in_theme (const HonbuRecord *record, const char *theme)
{
  return g_str_equal (record->klass->theme->name, theme);
}

/* Damage must say that it is confirmed. What an office itself decides, such as closing a road or
 * opening a shelter, is taken to be so unless there is a sign of doubt. */
static gboolean
is_confirmed (const Walk *walk, const HonbuRecord *record)
{
  const char *confirmation = honbu_record_get (record, "confirmation");
  const char *const texts[] = { honbu_record_get_role (record, HONBU_ROLE_TITLE),
                                honbu_record_get_role (record, HONBU_ROLE_SUMMARY) };

  if (g_hash_table_contains (walk->contested, record->id))
    return FALSE;
  if (confirmation != NULL)
    return g_str_equal (confirmation, "2");
  if (in_theme (record, "damage"))
    return g_strcmp0 (honbu_record_get (record, "確実度"), "1") == 0;
  if (in_theme (record, "operations") || in_theme (record, "quake"))
    return TRUE;
  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    if (texts[i] != NULL && g_regex_match (walk->hearsay, texts[i], 0, NULL))
      return FALSE;
  return !g_str_equal (honbu_record_get_style (record)->name, "unknown");
}

/* The platform's damage does not say what kind it is, but the facility that it names does. */
static const char *
classify_by_facility (const Walk *walk, const HonbuFact *fact)
{
  const char *id = honbu_record_get (fact->record, "facilities");
  g_autoptr (HonbuRecord) facility = NULL;

  if (id == NULL || !in_theme (fact->record, "damage")
      || honbu_fact_is_a (fact, "mlit:FacilityDamageDetails")
      || !honbu_store_find (walk->store, id, &facility, NULL) || facility == NULL)
    return NULL;
  if (honbu_fact_is_a (&(HonbuFact){ facility }, "mlit:RoadFacilities"))
    return g_strcmp0 (honbu_record_get (facility, "type"), "4") == 0 ? "その他被害.橋りょう"
                                                                     : "その他被害.道路";
  return honbu_fact_is_a (&(HonbuFact){ facility }, "mlit:RiverFacilities") ? "その他被害.河川"
                                                                            : NULL;
}

/* One damage that came by two routes may be two records, and only the later counts. */
static void
count_once (const Walk *walk, HonbuFact *fact)
{
  const HonbuRecord *record = fact->record;
  const char *sender = honbu_record_get_role (record, HONBU_ROLE_ORGANISATION);
  g_autoptr (GString) key = g_string_new (sender);

  if (record->klass->identity->len == 0)
    return;
  for (guint i = 0; i < record->klass->identity->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (record->klass->identity, i);
      const char *value = honbu_record_get (record, field->name);

      if (value == NULL)
        return;
      g_string_append_printf (key, "\n%s=%s", field->name, value);
    }

  HonbuFact *other = g_hash_table_lookup (walk->identified, key->str);
  gboolean later = other == NULL || other->record->reported <= record->reported;

  if (other != NULL)
    g_clear_pointer (later ? &other->figures : &fact->figures, g_hash_table_unref);
  if (later)
    g_hash_table_insert (walk->identified, g_strdup (key->str), fact);
}

static void
count_fact (const Walk *walk, HonbuFact *fact)
{
  g_autoptr (HonbuFigures) figures = honbu_figures_new ();
  const char *name = classify_by_facility (walk, fact);

  honbu_figures_count (figures, fact->record);
  if (name != NULL)
    honbu_figures_add (figures, name, 1);
  if (g_hash_table_size (figures) == 0)
    return;
  fact->figures = g_steal_pointer (&figures);
  count_once (walk, fact);
}

/* Its outline says nothing of its municipality, since it may be a whole prefecture's. */
static void
add_table_row (HonbuSurvey *self, const HonbuRecord *record)
{
  HonbuFact row = { honbu_record_copy (record), honbu_record_get_style (record), NULL,
                    honbu_figures_read_table_row (record) };

  g_ptr_array_add (self->table_rows, g_memdup2 (&row, sizeof row));
}

static gboolean
add_record_cb (const HonbuRecord *record, gpointer user_data)
{
  const Walk *walk = user_data;
  HonbuSurvey *self = walk->survey;

  if (honbu_record_is_table_row (record))
    {
      add_table_row (self, record);
      return TRUE;
    }
  if (record->klass->personal || (walk->contested != NULL && !is_confirmed (walk, record)))
    return TRUE;

  HonbuFact *fact = g_new0 (HonbuFact, 1);

  fact->record = honbu_record_copy (record);
  fact->style = honbu_record_get_style (record);
  fact->municipality = honbu_municipalities_find (self->municipalities, record);
  if (fact->municipality == NULL)
    fact->municipality = honbu_survey_find_municipality (
        self, honbu_record_get (record, "都道府県"),
        honbu_record_get (record, "市町村_消防本部名"));
  if (!in_theme (record, "shelter") && !in_theme (record, "restriction"))
    count_fact (walk, fact);
  honbu_record_drop_personal_values (fact->record);
  /* What a clerk wrote freely may name someone, and stands in for a missing title on the map. */
  if (walk->contested != NULL && record->klass->roles[HONBU_ROLE_SUMMARY] != NULL)
    honbu_record_put (fact->record, record->klass->roles[HONBU_ROLE_SUMMARY], NULL);
  g_ptr_array_add (self->facts, fact);
  return !g_cancellable_is_cancelled (walk->cancellable);
}

static gboolean
add_contested_cb (const HonbuGlimpse *glimpse, gpointer contested)
{
  g_hash_table_add (contested, g_strdup (glimpse->id));
  return TRUE;
}

gboolean
honbu_fact_has_casualties (const HonbuFact *self)
{
  return g_strcmp0 (honbu_record_get (self->record, "human"), "true") == 0;
}

int
honbu_facts_compare_by_rank (gconstpointer a, gconstpointer b)
{
  const HonbuFact *first = *(const HonbuFact *const *) a;
  const HonbuFact *second = *(const HonbuFact *const *) b;

  if (first->style->rank != second->style->rank)
    return (int) second->style->rank - (int) first->style->rank;
  return honbu_fact_has_casualties (second) - honbu_fact_has_casualties (first);
}

int
honbu_facts_compare_by_time (gconstpointer a, gconstpointer b)
{
  HonbuTime first = honbu_record_get_time ((*(const HonbuFact *const *) a)->record);
  HonbuTime second = honbu_record_get_time ((*(const HonbuFact *const *) b)->record);

  return (first > second) - (first < second);
}

static int
compare_facts (gconstpointer a, gconstpointer b)
{
  int order = honbu_municipality_compare ((*(const HonbuFact *const *) a)->municipality,
                                          (*(const HonbuFact *const *) b)->municipality);

  return order != 0 ? order : honbu_facts_compare_by_rank (a, b);
}

static gboolean
read_records (Walk *walk, GError **error)
{
  static const char *const themes[] = { "damage",   "restriction", "shelter",   "evacuation",
                                        "lifeline", "rail",        "operations" };
  HonbuFilter filter = { .training = walk->filter->training,
                         .disaster = walk->filter->disaster,
                         .with_unassigned = TRUE,
                         .at = walk->filter->at,
                         .reports_only = TRUE };
  HonbuFilter quakes = filter;
  HonbuFilter contested = { .training = filter.training, .scope = HONBU_SCOPE_CONFLICTED };

  quakes.klass = honbu_dictionary_resolve ("mlit:Earthquake");
  filter.hidden_themes = ~0U;
  for (gsize i = 0; i < G_N_ELEMENTS (themes); i++)
    filter.hidden_themes &= ~HONBU_THEME_BIT (honbu_theme_find (themes[i], NULL));

  return (walk->contested == NULL
          || honbu_store_each_glimpse (walk->store, &contested, add_contested_cb, walk->contested,
                                       error))
         && honbu_store_each_record (walk->store, &filter, add_record_cb, walk, error)
         && honbu_store_each_record (walk->store, &quakes, add_record_cb, walk, error)
         && !g_cancellable_set_error_if_cancelled (walk->cancellable, error);
}

HonbuSurvey *
honbu_survey_new (HonbuStore *store,
                  const HonbuFilter *filter,
                  gboolean for_public,
                  GCancellable *cancellable,
                  GError **error)
{
  g_autoptr (HonbuSurvey) self = g_new0 (HonbuSurvey, 1);
  g_autoptr (GHashTable) contested = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) identified = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GRegex) hearsay = g_regex_new ("(^|[(（【])未確認|未確認情報|unconfirmed",
                                            G_REGEX_CASELESS, 0, NULL);
  Walk walk = {
    self, store, filter, cancellable, for_public ? contested : NULL, hearsay, identified
  };

  self->facts = g_ptr_array_new_with_free_func (fact_free);
  self->table_rows = g_ptr_array_new_with_free_func (fact_free);
  self->municipalities = honbu_municipalities_new (store, error);
  if (self->municipalities == NULL || !read_records (&walk, error))
    return NULL;
  /* With no pack, a bare town is known only once some address has given it with its county. */
  for (guint i = 0; i < self->facts->len; i++)
    {
      HonbuFact *fact = self->facts->pdata[i];

      if (fact->municipality == NULL)
        fact->municipality = honbu_municipalities_find_named (
            self->municipalities, honbu_record_get_role (fact->record, HONBU_ROLE_PLACE));
    }

  self->n_repeats = honbu_facts_sift (self->facts,
                                      filter->at != NULL ? *filter->at : honbu_time_now ());
  g_ptr_array_sort (self->facts, compare_facts);
  g_ptr_array_sort (self->table_rows, honbu_facts_compare_by_time);
  self->quake = honbu_facts_find_main_quake (self->facts);

  HonbuFilter of_jma = honbu_survey_narrow_to_bulletins (self, filter);

  self->bulletins = honbu_overview_list_drawn (store, &of_jma, error);
  return self->bulletins != NULL ? g_steal_pointer (&self) : NULL;
}

HonbuFilter
honbu_survey_narrow_to_bulletins (const HonbuSurvey *self, const HonbuFilter *filter)
{
  return (HonbuFilter){
    .training = filter->training,
    .disaster = filter->disaster,
    .with_unassigned = TRUE,
    .at = filter->at,
    .focus = self->quake != NULL ? self->quake->record->id : NULL,
    .klass = self->quake != NULL ? NULL : honbu_dictionary_resolve (HONBU_BULLETIN_CLASS),
  };
}

void
honbu_survey_free (HonbuSurvey *self)
{
  g_ptr_array_unref (self->facts);
  g_ptr_array_unref (self->table_rows);
  g_clear_pointer (&self->bulletins, g_ptr_array_unref);
  g_clear_pointer (&self->municipalities, honbu_municipalities_free);
  g_free (self);
}

const HonbuMunicipality *
honbu_survey_find_municipality (const HonbuSurvey *self,
                                const char *prefecture_or_null,
                                const char *name_or_null)
{
  const HonbuPrefecture *prefecture = honbu_prefecture_find (prefecture_or_null);

  if (name_or_null == NULL || honbu_prefecture_find (name_or_null) != NULL)
    return NULL;

  gboolean bare = prefecture != NULL && !g_str_has_prefix (name_or_null, prefecture->name);
  g_autofree char *address = g_strconcat (bare ? prefecture->name : "", name_or_null, NULL);

  return honbu_municipalities_find_named (self->municipalities, address);
}

static GPtrArray *
list_prefectures (const HonbuSurvey *self)
{
  GPtrArray *found = g_ptr_array_new ();

  for (guint i = 0; i < self->facts->len; i++)
    {
      const HonbuFact *fact = g_ptr_array_index (self->facts, i);
      const HonbuPrefecture *own = fact->municipality != NULL ? fact->municipality->prefecture
                                                              : NULL;

      if (own == NULL)
        own = honbu_prefecture_find (honbu_record_get (fact->record, "都道府県"));
      if (own != NULL && !in_theme (fact->record, "quake") && !g_ptr_array_find (found, own, NULL))
        g_ptr_array_add (found, (gpointer) own);
    }
  return found;
}

const HonbuPrefecture *
honbu_survey_find_prefecture (const HonbuSurvey *self)
{
  g_autoptr (GPtrArray) found = list_prefectures (self);

  return found->len == 1 ? found->pdata[0] : NULL;
}

char *
honbu_survey_name_prefectures (const HonbuSurvey *self)
{
  g_autoptr (GPtrArray) found = list_prefectures (self);
  GString *names = g_string_new (NULL);

  for (guint i = 0; i < found->len; i++)
    g_string_append_printf (names, "%s%s", i > 0 ? "・" : "",
                            ((const HonbuPrefecture *) found->pdata[i])->name);
  return g_string_free (names, found->len < 2);
}

gboolean
honbu_fact_is_counted (const HonbuFact *fact, const HonbuCount *count)
{
  return g_strcmp0 (fact->style->theme->name, count->theme) == 0
         && (count->styles[0] == NULL || g_strv_contains (count->styles, fact->style->name));
}

GPtrArray *
honbu_facts_select (const GPtrArray *facts, const HonbuCount *count)
{
  GPtrArray *selected = g_ptr_array_new ();

  for (guint i = 0; i < facts->len; i++)
    if (honbu_fact_is_counted (facts->pdata[i], count))
      g_ptr_array_add (selected, facts->pdata[i]);
  return selected;
}

GPtrArray *
honbu_facts_select_class (const GPtrArray *facts, const char *class_name)
{
  const HonbuClass *klass = honbu_dictionary_resolve (class_name);
  GPtrArray *selected = g_ptr_array_new ();

  for (guint i = 0; i < facts->len; i++)
    if (honbu_class_is_a (((const HonbuFact *) facts->pdata[i])->record->klass, klass))
      g_ptr_array_add (selected, facts->pdata[i]);
  return selected;
}

/* Of every record of @theme, or with @any of one. */
static gboolean
are_states_known (const GPtrArray *facts, const char *theme, gboolean any)
{
  g_autoptr (GPtrArray) all = honbu_facts_select (facts, &(HonbuCount){ NULL, theme });
  g_autoptr (GPtrArray) unknown = honbu_facts_select (all,
                                                      &(HonbuCount){ NULL, theme, { "unknown" } });

  return all->len > unknown->len && (any || unknown->len == 0);
}

gint64
honbu_facts_count (const GPtrArray *facts, const HonbuCount *count)
{
  g_autoptr (GPtrArray) selected = honbu_facts_select (facts, count);
  gint64 total = HONBU_FIGURE_UNKNOWN;

  if (count->needs_word && selected->len == 0 && !are_states_known (facts, count->theme, TRUE))
    return HONBU_FIGURE_UNKNOWN;
  if (count->measure == NULL)
    return selected->len;
  if (selected->len == 0 && are_states_known (facts, count->theme, FALSE))
    return 0;
  for (guint i = 0; i < selected->len; i++)
    total = honbu_figure_sum (
        total, honbu_figure_parse (honbu_record_get_role (
                   ((const HonbuFact *) selected->pdata[i])->record, *count->measure)));
  return total;
}

gboolean
honbu_fact_is_a (const HonbuFact *self, const char *class_name)
{
  return honbu_class_is_a (self->record->klass, honbu_dictionary_resolve (class_name));
}

char *
honbu_fact_display (const HonbuFact *self, const char *name)
{
  const char *value = honbu_record_get (self->record, name);
  const HonbuField *field = value != NULL ? honbu_class_find_field (self->record->klass, name)
                                          : NULL;

  return field != NULL ? honbu_field_display (field, value) : g_strdup (value);
}
