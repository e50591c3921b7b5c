/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-profile.h"

#include "model/honbu-json.h"
#include "model/honbu-text.h"

/* No name or hint is longer, so long text is not folded only to find that it fits none. */
#define MAX_MATCHED_BYTES 2048

#define NAME_SCORE 3
#define COLUMN_SCORE 2

/* "When this pattern matches, that field gets that value." */
typedef struct
{
  const char *field;
  HonbuPattern *pattern;
  const char *value;
  HonbuPattern *column; /* in place of @pattern, for a value that a column's name implies */
  gboolean weak;        /* it is implied only if no other is */
} Rule;

typedef struct
{
  HonbuPattern *kinds[HONBU_N_COLUMN_KINDS];
  HonbuPattern *hints[HONBU_N_HINTS];
  HonbuProfile *profiles; /* and an empty one after them */
  guint n_profiles;
} Catalogue;

static HonbuPattern *
compile (const char *source, gboolean whole)
{
  if (source == NULL)
    return NULL;

  HonbuPattern pattern = { g_strdup_printf (whole ? "^(?:%s)$" : "%s", source) };

  return g_memdup2 (&pattern, sizeof pattern);
}

static GArray *
load_rules (JsonObject *object, const char *member, const char *pattern_member)
{
  GArray *rules = g_array_new (FALSE, FALSE, sizeof (Rule));

  for (guint i = 0; i < honbu_json_count (object, member); i++)
    {
      JsonObject *source = honbu_json_get_object_at (object, member, i);
      Rule rule = { honbu_text_intern (honbu_json_get_string (source, "field")),
                    compile (honbu_json_get_string (source, pattern_member), FALSE),
                    honbu_text_intern (honbu_json_get_string (source, "value")),
                    compile (honbu_json_get_string (source, "column"), FALSE),
                    honbu_json_get_boolean (source, "weak") };

      g_array_append_val (rules, rule);
    }
  return rules;
}

static GArray *
load_values (JsonObject *object)
{
  GArray *rules = g_array_new (FALSE, FALSE, sizeof (Rule));
  g_autoptr (GList) patterns = object != NULL ? json_object_get_members (object) : NULL;

  for (const GList *pattern = patterns; pattern != NULL; pattern = pattern->next)
    {
      Rule rule = { NULL, compile (pattern->data, TRUE),
                    honbu_text_intern (honbu_json_get_string (object, pattern->data)) };

      g_array_append_val (rules, rule);
    }
  return rules;
}

static GArray *
load_columns (JsonObject *object, const char *member)
{
  GArray *rules = g_array_new (FALSE, FALSE, sizeof (HonbuColumnRule));

  for (guint i = 0; i < honbu_json_count (object, member); i++)
    {
      JsonObject *source = honbu_json_get_object_at (object, member, i);
      HonbuColumnRule rule = { honbu_text_intern (honbu_json_get_string (source, "field")),
                               compile (honbu_json_get_string (source, "pattern"), TRUE),
                               compile (honbu_json_get_string (source, "looks"), FALSE),
                               compile (honbu_json_get_string (source, "when"), FALSE),
                               load_values (honbu_json_get_object (source, "values")),
                               honbu_json_get_boolean (source, "coded"),
                               compile (honbu_json_get_string (source, "later"), TRUE),
                               compile (honbu_json_get_string (source, "unless"), TRUE),
                               compile (honbu_json_get_string (source, "figure"), TRUE) };

      g_array_append_val (rules, rule);
    }
  return rules;
}

static GStrv
load_names (JsonObject *object, const char *member)
{
  GStrv names = g_new0 (char *, honbu_json_count (object, member) + 1);

  for (guint i = 0; i < honbu_json_count (object, member); i++)
    names[i] = g_strdup (honbu_json_get_string_at (object, member, i));
  return names;
}

static JsonNode *
load_file (const char *name)
{
  g_autofree char *path = g_strdup_printf ("/org/honbu/Honbu/profiles/%s.json", name);

  return honbu_json_load_resource (path);
}

/* @name is NULL for the empty profile. */
static HonbuProfile
load_profile (const char *name)
{
  g_autoptr (JsonNode) root = name != NULL ? load_file (name) : NULL;
  JsonObject *object = root != NULL ? json_node_get_object (root) : NULL;

  return (HonbuProfile){
    .klass = name != NULL ? honbu_dictionary_resolve (honbu_json_get_string (object, "class"))
                          : NULL,
    .file_hint = compile (honbu_json_get_string (object, "fileHint"), FALSE),
    .column_hint = compile (honbu_json_get_string (object, "columnHint"), FALSE),
    .columns = load_columns (object, "columns"),
    .beside = load_columns (object, "beside"),
    .codes = load_rules (object, "codes", "pattern"),
    .implied = load_rules (object, "implied", "hint"),
    .identity = load_names (object, "identity"),
    .keyed_identity = load_names (object, "identityWithKey"),
    .confirmations = load_names (object, "confirmedBy"),
    .within_m = (guint) honbu_json_get_integer (object, "confirmedWithin", 0),
  };
}

static gpointer
load_catalogue (gpointer unused)
{
  static const char *const kinds[HONBU_N_COLUMN_KINDS] = {
    NULL,         "longitude", "latitude", "minutes", "seconds", "position", "wkt",  "datum",
    "prefecture", "city",      "town",     "number",  "key",     "id",       "asOf", "ignored",
  };
  static const char *const hints[HONBU_N_HINTS] = {
    "total",      "footnote",    "filler", "blank", "unknown", "aside",
    "tokyoDatum", "sexagesimal", "ditto",  "clock", "figures",
  };
  g_autoptr (JsonNode) root = load_file ("columns");
  JsonObject *object = json_node_get_object (root);
  Catalogue *catalogue = g_new0 (Catalogue, 1);

  for (guint i = HONBU_HOLDS_OTHER + 1; i < HONBU_N_COLUMN_KINDS; i++)
    catalogue->kinds[i] = compile (
        honbu_json_get_string (honbu_json_get_object (object, "kinds"), kinds[i]), TRUE);
  for (guint i = 0; i < HONBU_N_HINTS; i++)
    catalogue->hints[i] = compile (
        honbu_json_get_string (honbu_json_get_object (object, "hints"), hints[i]), TRUE);

  catalogue->n_profiles = honbu_json_count (object, "profiles");
  catalogue->profiles = g_new (HonbuProfile, catalogue->n_profiles + 1);
  for (guint i = 0; i < catalogue->n_profiles; i++)
    catalogue->profiles[i] = load_profile (honbu_json_get_string_at (object, "profiles", i));
  catalogue->profiles[catalogue->n_profiles] = load_profile (NULL);
  return catalogue;
}

static const Catalogue *
get_catalogue (void)
{
  static GOnce once = G_ONCE_INIT;

  return g_once (&once, load_catalogue, NULL);
}

static char *
squeeze (const char *text)
{
  g_autofree char *start = strnlen (text, MAX_MATCHED_BYTES) == MAX_MATCHED_BYTES
                               ? g_strndup (text, MAX_MATCHED_BYTES)
                               : NULL;
  const char *valid_end = NULL;

  if (start != NULL && !g_utf8_validate (start, -1, &valid_end))
    start[valid_end - start] = '\0';

  char *folded = honbu_text_fold (start != NULL ? start : text);
  char *end = folded;

  for (const char *p = folded; *p != '\0'; p++)
    if (!g_ascii_isspace (*p) && (*p != '_' || p == folded))
      *end++ = *p;
  *end = '\0';
  return folded;
}

static const char *
find_value (const GArray *rules, const char *field, const char *text)
{
  g_autofree char *squeezed = rules->len > 0 && text != NULL ? squeeze (text) : NULL;

  for (guint i = 0; squeezed != NULL && i < rules->len; i++)
    {
      const Rule *rule = &g_array_index (rules, Rule, i);

      if (g_strcmp0 (rule->field, field) == 0 && rule->pattern != NULL
          && honbu_pattern_is_in (rule->pattern, squeezed))
        return rule->value;
    }
  return NULL;
}

static void
imply (GHashTable *values, const Rule *rule)
{
  if (!g_hash_table_contains (values, rule->field))
    g_hash_table_insert (values, (char *) rule->field, (char *) rule->value);
}

static void
imply_from_name (GHashTable *values, const GArray *rules, const char *name, gboolean weak)
{
  for (guint i = 0; i < rules->len; i++)
    {
      const Rule *rule = &g_array_index (rules, Rule, i);

      if (rule->weak == weak && honbu_profile_matches (rule->pattern, name))
        imply (values, rule);
    }
}

const HonbuProfile *
honbu_profile_get (const HonbuClass *klass)
{
  const HonbuProfile *profile = get_catalogue ()->profiles;

  while (profile->klass != NULL && !honbu_class_is_a (klass, profile->klass))
    profile++;
  return profile;
}

gboolean
honbu_profile_matches (HonbuPattern *pattern, const char *text)
{
  g_autofree char *squeezed = pattern != NULL && text != NULL ? squeeze (text) : NULL;

  return squeezed != NULL && honbu_pattern_is_in (pattern, squeezed);
}

gboolean
honbu_profile_matches_any (HonbuPattern *pattern, const char *const *texts)
{
  while (*texts != NULL && !honbu_profile_matches (pattern, *texts))
    texts++;
  return *texts != NULL;
}

gboolean
honbu_profile_suggests (HonbuHint hint, const char *text)
{
  return honbu_profile_matches (get_catalogue ()->hints[hint], text);
}

HonbuColumnKind
honbu_profile_get_column_kind (const char *column)
{
  g_autofree char *squeezed = squeeze (column);

  for (guint kind = HONBU_HOLDS_OTHER + 1; kind < HONBU_N_COLUMN_KINDS; kind++)
    if (honbu_pattern_is_in (get_catalogue ()->kinds[kind], squeezed))
      return (HonbuColumnKind) kind;
  return HONBU_HOLDS_OTHER;
}

gboolean
honbu_profile_knows_column (const char *column)
{
  g_autofree char *squeezed = squeeze (column);

  for (const HonbuProfile *profile = get_catalogue ()->profiles; profile->klass != NULL; profile++)
    for (guint i = 0; i < profile->columns->len; i++)
      {
        const HonbuColumnRule *rule = &g_array_index (profile->columns, HonbuColumnRule, i);

        if (rule->when == NULL && honbu_pattern_is_in (rule->pattern, squeezed))
          return TRUE;
      }
  return honbu_profile_get_column_kind (column) != HONBU_HOLDS_OTHER
         || honbu_profile_suggests (HONBU_HINT_FIGURES, column);
}

const HonbuClass *
honbu_profile_guess_class (const char *const *names, const char *const *columns)
{
  const HonbuClass *best = NULL;
  guint best_score = 0;

  for (const HonbuProfile *profile = get_catalogue ()->profiles; profile->klass != NULL; profile++)
    {
      guint score = 0;

      /* A sheet's name says more than its workbook's. */
      for (guint i = 0; names[i] != NULL; i++)
        if (honbu_profile_matches (profile->file_hint, names[i]))
          score = NAME_SCORE + i;
      for (const char *const *column = columns; *column != NULL; column++)
        score += honbu_profile_matches (profile->column_hint, *column) ? COLUMN_SCORE : 0;

      if (score > best_score)
        {
          best = profile->klass;
          best_score = score;
        }
    }
  return best;
}

const char *
honbu_column_rule_translate (const HonbuColumnRule *self, const char *text)
{
  return find_value (self->values, NULL, text);
}

char *
honbu_column_rule_pick_figure (const HonbuColumnRule *self, const char *text)
{
  g_autofree char *squeezed = self->figure != NULL && text != NULL ? squeeze (text) : NULL;
  g_autoptr (GMatchInfo) match = squeezed != NULL && honbu_pattern_is_in (self->figure, squeezed)
                                     ? honbu_pattern_match (self->figure, squeezed)
                                     : NULL;

  return match != NULL ? g_match_info_fetch (match, 1) : NULL;
}

const char *
honbu_profile_find_code (const HonbuProfile *self, const char *field, const char *text)
{
  const char *change = g_strrstr (text, "→");

  return find_value (self->codes, field, change != NULL ? change + strlen ("→") : text);
}

GHashTable *
honbu_profile_list_implied (const HonbuProfile *self,
                            const char *const *names,
                            guint n_names,
                            const char *const *columns)
{
  GHashTable *values = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < self->implied->len; i++)
    {
      const Rule *rule = &g_array_index (self->implied, Rule, i);

      if (honbu_profile_matches_any (rule->column, columns))
        imply (values, rule);
    }
  for (guint i = n_names; i-- > 0;)
    imply_from_name (values, self->implied, names[i], FALSE);
  for (guint i = n_names; i-- > 0;)
    imply_from_name (values, self->implied, names[i], TRUE);
  return values;
}
