/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-profile.h"

#include "model/honbu-json.h"
#include "model/honbu-text.h"

/* "When this pattern matches, that field gets that value." */
typedef struct
{
  const char *field;
  GRegex *pattern;
  const char *value;
} Rule;

typedef struct
{
  const HonbuClass *klass;
  GRegex *file_hint;
  GRegex *column_hint;
  GArray *columns;    /* of Rule with no value, best first */
  GArray *codes;      /* of Rule, tried on a field's text */
  GArray *file_names; /* of Rule, tried on the file's name */
  GStrv identity;
  GStrv confirmations;
} HonbuProfile;

typedef struct
{
  GRegex *kinds[HONBU_N_COLUMN_KINDS];
  GRegex *footer;
  HonbuProfile *profiles;
  guint n_profiles;
} Catalogue;

static const char *const no_names[] = { NULL };

static GRegex *
compile (JsonObject *object, const char *member, gboolean whole)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *pattern = g_strdup_printf (whole ? "^(?:%s)$" : "%s",
                                              honbu_json_get_string (object, member));
  GRegex *regex = g_regex_new (pattern, 0, 0, &error);

  g_assert_no_error (error);
  return regex;
}

static GArray *
load_rules (JsonObject *object, const char *member, gboolean whole)
{
  GArray *rules = g_array_new (FALSE, FALSE, sizeof (Rule));

  for (guint i = 0; i < honbu_json_count (object, member); i++)
    {
      JsonObject *source = honbu_json_get_object_at (object, member, i);
      Rule rule = { honbu_text_intern (honbu_json_get_string (source, "field")),
                    compile (source, "pattern", whole),
                    honbu_text_intern (honbu_json_get_string (source, "value")) };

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

static void
load_profile (HonbuProfile *profile, JsonObject *object)
{
  profile->klass = honbu_dictionary_resolve (honbu_json_get_string (object, "class"));
  profile->file_hint = compile (object, "fileHint", FALSE);
  profile->column_hint = compile (object, "columnHint", FALSE);
  profile->columns = load_rules (object, "columns", TRUE);
  profile->codes = load_rules (object, "codes", FALSE);
  profile->file_names = load_rules (object, "fileNames", FALSE);
  profile->identity = load_names (object, "identity");
  profile->confirmations = load_names (object, "confirmedBy");
}

static gpointer
load_catalogue (gpointer unused)
{
  static const char *const kind_names[HONBU_N_COLUMN_KINDS] = { NULL,  "longitude", "latitude",
                                                                "wkt", "key",       "style" };
  g_autoptr (JsonNode) root = honbu_json_load_resource ("/org/honbu/Honbu/import-profiles.json");
  JsonObject *object = json_node_get_object (root);
  Catalogue *catalogue = g_new0 (Catalogue, 1);

  for (guint kind = HONBU_COLUMN_OTHER + 1; kind < HONBU_N_COLUMN_KINDS; kind++)
    catalogue->kinds[kind] = compile (object, kind_names[kind], TRUE);

  catalogue->footer = compile (object, "footer", TRUE);
  catalogue->n_profiles = honbu_json_count (object, "profiles");
  catalogue->profiles = g_new0 (HonbuProfile, catalogue->n_profiles);
  for (guint i = 0; i < catalogue->n_profiles; i++)
    load_profile (&catalogue->profiles[i], honbu_json_get_object_at (object, "profiles", i));
  return catalogue;
}

static const Catalogue *
get_catalogue (void)
{
  static GOnce once = G_ONCE_INIT;

  return g_once (&once, load_catalogue, NULL);
}

static const HonbuProfile *
find_profile (const HonbuClass *klass)
{
  const Catalogue *catalogue = get_catalogue ();

  for (guint i = 0; i < catalogue->n_profiles; i++)
    if (honbu_class_is_a (klass, catalogue->profiles[i].klass))
      return &catalogue->profiles[i];
  return NULL;
}

/* Patterns are written for folded text with no spaces, line breaks or inner underscores. */
static char *
squeeze (const char *text)
{
  char *folded = honbu_text_fold (text);
  char *end = folded;

  for (const char *p = folded; *p != '\0'; p++)
    if (!g_ascii_isspace (*p) && (*p != '_' || p == folded))
      *end++ = *p;
  *end = '\0';
  return folded;
}

static gboolean
matches (const GRegex *pattern, const char *text)
{
  g_autofree char *squeezed = squeeze (text);

  return g_regex_match (pattern, squeezed, 0, NULL);
}

static void
assign (const char **fields, guint n_columns, guint column, const char *field)
{
  for (guint i = 0; i < n_columns; i++)
    if (g_strcmp0 (fields[i], field) == 0)
      return;
  if (fields[column] == NULL)
    fields[column] = field;
}

HonbuColumnKind
honbu_profile_get_column_kind (const char *column)
{
  for (guint kind = HONBU_COLUMN_OTHER + 1; kind < HONBU_N_COLUMN_KINDS; kind++)
    if (matches (get_catalogue ()->kinds[kind], column))
      return (HonbuColumnKind) kind;
  return HONBU_COLUMN_OTHER;
}

gboolean
honbu_profile_knows_column (const char *column)
{
  const Catalogue *catalogue = get_catalogue ();
  g_autofree char *squeezed = squeeze (column);

  for (guint i = 0; i < catalogue->n_profiles; i++)
    {
      const GArray *rules = catalogue->profiles[i].columns;

      for (guint r = 0; r < rules->len; r++)
        if (g_regex_match (g_array_index (rules, Rule, r).pattern, squeezed, 0, NULL))
          return TRUE;
    }
  return honbu_profile_get_column_kind (column) != HONBU_COLUMN_OTHER;
}

gboolean
honbu_profile_is_footer (const char *first_cell)
{
  return matches (get_catalogue ()->footer, first_cell);
}

const HonbuClass *
honbu_profile_guess_class (const char *file_name, const char *const *columns)
{
  const Catalogue *catalogue = get_catalogue ();
  const HonbuClass *best = NULL;
  guint best_score = 0;

  for (guint i = 0; i < catalogue->n_profiles; i++)
    {
      const HonbuProfile *profile = &catalogue->profiles[i];
      guint score = matches (profile->file_hint, file_name) ? 3 : 0;

      for (const char *const *column = columns; *column != NULL; column++)
        score += matches (profile->column_hint, *column) ? 2 : 0;

      if (score > best_score)
        {
          best = profile->klass;
          best_score = score;
        }
    }
  return best;
}

const char **
honbu_profile_map_columns (const HonbuClass *klass, const char *const *columns)
{
  const HonbuProfile *profile = find_profile (klass);
  guint n_columns = g_strv_length ((GStrv) columns);
  const char **fields = g_new0 (const char *, n_columns + 1);

  for (guint i = 0; i < n_columns; i++)
    {
      const HonbuField *field = honbu_class_find_field (klass, columns[i]);

      if (field != NULL)
        assign (fields, n_columns, i, field->name);
    }

  for (guint r = 0; profile != NULL && r < profile->columns->len; r++)
    {
      const Rule *rule = &g_array_index (profile->columns, Rule, r);

      for (guint i = 0; i < n_columns; i++)
        if (matches (rule->pattern, columns[i]))
          assign (fields, n_columns, i, rule->field);
    }
  return fields;
}

const char *
honbu_profile_find_code (const HonbuClass *klass, const char *field, const char *text)
{
  const HonbuProfile *profile = find_profile (klass);

  for (guint i = 0; profile != NULL && i < profile->codes->len; i++)
    {
      const Rule *rule = &g_array_index (profile->codes, Rule, i);

      if (g_str_equal (rule->field, field) && matches (rule->pattern, text))
        return rule->value;
    }
  return NULL;
}

void
honbu_profile_apply_file_name (HonbuRecord *record, const char *file_name)
{
  const HonbuProfile *profile = find_profile (record->klass);

  for (guint i = 0; profile != NULL && i < profile->file_names->len; i++)
    {
      const Rule *rule = &g_array_index (profile->file_names, Rule, i);

      if (honbu_record_get (record, rule->field) == NULL && matches (rule->pattern, file_name))
        honbu_record_put (record, rule->field, rule->value);
    }
}

const char *const *
honbu_profile_get_identity (const HonbuClass *klass)
{
  const HonbuProfile *profile = find_profile (klass);

  return profile != NULL ? (const char *const *) profile->identity : no_names;
}

const char *const *
honbu_profile_get_confirmations (const HonbuClass *klass)
{
  const HonbuProfile *profile = find_profile (klass);

  return profile != NULL ? (const char *const *) profile->confirmations : no_names;
}
