/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-figure-keys.h"

#include "formats/honbu-profile.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"

/* A line of data/profiles/figures.json. */
typedef struct
{
  HonbuFigureKey key;
  HonbuPattern *column;
  HonbuPattern *when;
  HonbuPattern *tag;
} Rule;

static HonbuPattern *
compile (JsonObject *rule, const char *member, const char *start, const char *end)
{
  const char *source = honbu_json_get_string (rule, member);
  g_autofree char *pattern = g_strconcat (start, source, end, NULL);

  return source != NULL
             ? g_memdup2 (&(HonbuPattern){ honbu_text_intern (pattern) }, sizeof (HonbuPattern))
             : NULL;
}

static gpointer
load_rules (gpointer unused)
{
  g_autoptr (JsonNode) root = honbu_json_load_resource ("/org/honbu/Honbu/profiles/figures.json");
  JsonObject *file = json_node_get_object (root);
  g_autofree char *end = g_strconcat (")", honbu_json_get_string (file, "units"), "$", NULL);
  Rule *rules = g_new0 (Rule, honbu_json_count (file, "figures") + 1);

  for (guint i = 0; i < honbu_json_count (file, "figures"); i++)
    {
      JsonObject *rule = honbu_json_get_object_at (file, "figures", i);

      rules[i] = (Rule){ { honbu_text_intern (honbu_json_get_string (rule, "of")),
                           honbu_text_intern (honbu_json_get_string (rule, "field")),
                           honbu_json_get_boolean (rule, "telling") },
                         compile (rule, "column", "^(?:", end),
                         compile (rule, "when", "", ""),
                         compile (rule, "tag", "(?:^|/)(?:", ")$") };
    }
  return rules;
}

static const Rule *
get_rules (void)
{
  static GOnce once = G_ONCE_INIT;

  return g_once (&once, load_rules, NULL);
}

const HonbuFigureKey *
honbu_figure_key_for_column (const char *column, const char *const *context)
{
  for (const Rule *rule = get_rules (); rule->key.field != NULL; rule++)
    if (honbu_profile_matches (rule->column, column)
        && (rule->when == NULL || honbu_profile_matches_any (rule->when, context)))
      return &rule->key;
  return NULL;
}

const HonbuFigureKey *
honbu_figure_key_for_tag (const char *parent, const char *tag)
{
  g_autofree char *path = g_strjoin ("/", parent, tag, NULL);

  for (const Rule *rule = get_rules (); rule->key.field != NULL; rule++)
    if (rule->tag != NULL && honbu_pattern_is_in (rule->tag, path))
      return &rule->key;
  return NULL;
}
