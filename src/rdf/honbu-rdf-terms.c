/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "rdf/honbu-rdf-terms.h"

#include <string.h>

#define NOT_IN_IRIS " <>\"{}|\\^`"

/* Tried in order, after the pilot's host or the JMA's. */
static const struct
{
  const char *spellings;
  const char *space;
} rivals[] = {
  { "jma[xz]ml1?/([il]b|informationBasis1)", NS_JMR_IB },
  { "jma[xz]ml1?/(eb|elementBasis1)", NS_JMR_EB },
  { "jma[xz]ml1?/(add|addition1)", NS_JMR_ADD },
  { "jma[xz]ml1?/(mete|body/meteorology1)", NS_JMR_METE },
  { "jma[xz]ml1?/(seis|body/seismology1)", NS_JMR_SEIS },
  { "jma[xz]ml1?/(volc|body/volcanology1)", NS_JMR_VOLC },
  { "jma[xz]ml1?", NS_JMR },
  { "jmr_o", NS_JMR_O },
  { "(cao/)?caor[/_]is|cao/bousai(/\\w+)?", NS_CAOR_IS },
  { "(cao/)?caor", NS_CAOR },
  { "evacuation", NS_EV },
  { "hazm", NS_HAZM },
  { "snowplow", NS_PLOW },
};

char *
honbu_ucode_derive (HonbuUcodeKind kind, const char *owner, const char *part)
{
  g_autofree char *seed = g_strjoin ("\n", owner, part, NULL);
  g_autofree char *hash = g_compute_checksum_for_string (G_CHECKSUM_SHA256, seed, -1);
  g_autofree char *digits = g_ascii_strup (hash, -1);

  /* The kind stands where the pilot has it. Its counter alone, of 32 bits, is too short a hash. */
  return g_strdup_printf (HONBU_UCODE_PREFIX "%.14s%04X%.8s", digits, (guint) kind, digits + 14);
}

static HonbuUcodeKind
get_kind (const HonbuClass *klass)
{
  static const struct
  {
    const char *class_name;
    HonbuUcodeKind kind;
  } kinds[] = {
    { "honbu:Shelter", HONBU_UCODE_SHELTER },     { "honbu:Snowplough", HONBU_UCODE_PLOUGH },
    { "honbu:AreaDamage", HONBU_UCODE_FDMA },     { "honbu:Telegram", HONBU_UCODE_WEATHER },
    { "honbu:Observation", HONBU_UCODE_WEATHER }, { "honbu:CatchmentIndex", HONBU_UCODE_WEATHER },
  };

  for (; klass != NULL; klass = klass->parent)
    for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
      if (g_str_equal (klass->name, kinds[i].class_name))
        return kinds[i].kind;
  return HONBU_UCODE_OTHER;
}

char *
honbu_ucode_of_record (const HonbuRecord *record, const char *part)
{
  return honbu_ucode_derive (get_kind (record->klass), record->id, part);
}

char *
honbu_rdf_name_record (const HonbuRecord *record)
{
  const char *iri = honbu_record_get (record, HONBU_RDF_IRI_FIELD);

  return iri != NULL && honbu_rdf_is_iri (iri) ? g_strdup (iri)
                                               : honbu_ucode_of_record (record, "");
}

gboolean
honbu_rdf_is_iri (const char *text)
{
  for (const char *c = text; *c != '\0'; c++)
    if (g_ascii_iscntrl (*c) || strchr (NOT_IN_IRIS, *c) != NULL)
      return FALSE;
  return g_uri_peek_scheme (text) != NULL;
}

char *
honbu_rdf_make_iri (const char *space, const char *name)
{
  GString *iri = g_string_new (space);

  return g_string_free (g_string_append_uri_escaped (iri, name, ":+(),", TRUE), FALSE);
}

static const GRegex *
get_rivals (void)
{
  static GRegex *regex;

  if (g_once_init_enter (&regex))
    {
      g_autoptr (GString) pattern = g_string_new (
          "^https?://(?:(?<dc>purl\\.org/dc/(terms|elements/1\\.1))|(?<schema>schema\\.org)"
          "|(?:opendatafordisasters\\.jp|xml\\.kishou\\.go\\.jp)/(?:");

      /* The running system left the last slash out of two of them. */
      for (gsize i = 0; i < G_N_ELEMENTS (rivals); i++)
        g_string_append_printf (pattern, "%s(?<n%zu>%s)%s", i > 0 ? "|" : "", i,
                                rivals[i].spellings,
                                g_str_has_prefix (rivals[i].space, NS_CAOR) ? "" : "(?=[/#])");
      g_string_append (pattern, "))[/#]?(?<name>[^/#]+)$");
      g_once_init_leave (&regex, g_regex_new (pattern->str, 0, 0, NULL));
    }
  return regex;
}

static gboolean
has_matched (const GMatchInfo *match, const char *group)
{
  int start = -1;

  return g_match_info_fetch_named_pos (match, group, &start, NULL) && start >= 0;
}

char *
honbu_rdf_normalise (const char *iri)
{
  g_autoptr (GMatchInfo) match = NULL;

  if (!g_regex_match (get_rivals (), iri, 0, &match))
    return g_strdup (iri);

  g_autofree char *name = g_match_info_fetch_named (match, "name");

  for (gsize i = 0; i < G_N_ELEMENTS (rivals); i++)
    {
      g_autofree char *group = g_strdup_printf ("n%zu", i);

      if (has_matched (match, group))
        return g_strconcat (rivals[i].space, name, NULL);
    }
  return g_strconcat (has_matched (match, "dc") ? NS_DC : NS_SCHEMA, name, NULL);
}

const char *
honbu_rdf_get_local_name (const char *iri)
{
  const char *name = iri + strlen (iri);

  while (name > iri && name[-1] != '/' && name[-1] != '#')
    name--;
  return name;
}

/* RDF/XML makes an element of each property, and older parsers allow few letters in its name. */
static gboolean
is_letter (gunichar c)
{
  return (c < 0x80 && g_ascii_isalpha (c)) || (c >= 0x3041 && c <= 0x3094)
         || (c >= 0x30A1 && c <= 0x30FA) || (c >= 0x4E00 && c <= 0x9FA5);
}

/* "stock[2].a b" becomes "stock-2.a_x20_b". */
static void
append_name (GString *iri, const char *name)
{
  for (const char *rest = name; *rest != '\0'; rest = g_utf8_next_char (rest))
    {
      gunichar c = g_utf8_get_char (rest);
      gsize digits = c == '[' && rest > name ? strspn (rest + 1, "0123456789") : 0;
      gboolean inside = g_ascii_isdigit (*rest) || c == 0x30FC || (c == '.' && rest[1] != '\0');

      if (digits > 0 && rest[digits + 1] == ']' && strchr (".", rest[digits + 2]) != NULL)
        {
          g_string_append_len (g_string_append_c (iri, '-'), rest + 1, (gssize) digits);
          rest += digits + 1;
        }
      else if (is_letter (c) || (inside && rest > name))
        g_string_append_unichar (iri, c);
      else
        g_string_append_printf (iri, "_x%X_", c);
    }
}

char *
honbu_rdf_name_term (const HonbuClass *klass, const char *path_or_null)
{
  const char *colon = strchr (klass->name, ':');
  g_autofree char *prefix = g_strndup (klass->name,
                                       colon != NULL ? (gsize) (colon - klass->name) : 0);
  const char *own_name = colon != NULL ? colon + 1 : klass->name;
  GString *iri = g_string_new (NS_DICTIONARY);

  append_name (iri, prefix);
  append_name (g_string_append_c (iri, '#'), path_or_null != NULL ? path_or_null : own_name);
  return g_string_free (iri, FALSE);
}

char *
honbu_rdf_read_term (const char *iri)
{
  if (!g_str_has_prefix (iri, NS_DICTIONARY) || strchr (iri, '#') == NULL)
    return NULL;

  GString *name = g_string_new (NULL);

  for (const char *rest = iri + strlen (NS_DICTIONARY); *rest != '\0'; rest++)
    {
      char *end = NULL;
      guint64 code = g_str_has_prefix (rest, "_x") ? g_ascii_strtoull (rest + 2, &end, 16) : 0;
      gsize digits = *rest == '-' ? strspn (rest + 1, "0123456789") : 0;

      if (code > 0 && code <= G_MAXINT && *end == '_' && g_unichar_validate ((gunichar) code))
        {
          g_string_append_unichar (name, (gunichar) code);
          rest = end;
        }
      else if (digits > 0)
        {
          g_string_append_printf (name, "[%.*s]", (int) digits, rest + 1);
          rest += digits;
        }
      else if (*rest == '#')
        g_string_append_c (name, ':');
      else
        g_string_append_c (name, *rest);
    }
  return g_string_free (name, FALSE);
}

const char *const *
honbu_rdf_get_prefixes (void)
{
  /* clang-format off */
  static const char *const prefixes[] = {
    "rdfs", NS_RDFS,          "xsd", NS_XSD,            "owl", NS_OWL,
    "dc", NS_DC,              "geo", NS_GEO,            "gsp", NS_GSP,
    "schema", NS_SCHEMA,      "jmr", NS_JMR,            "jmr_ib", NS_JMR_IB,
    "jmr_eb", NS_JMR_EB,      "jmr_add", NS_JMR_ADD,    "jmr_mete", NS_JMR_METE,
    "jmr_seis", NS_JMR_SEIS,  "jmr_volc", NS_JMR_VOLC,  "jmr_o", NS_JMR_O,
    "caor", NS_CAOR,          "caor_is", NS_CAOR_IS,    "ev", NS_EV,
    "hazm", NS_HAZM,          "plow", NS_PLOW,          "rec", NS_RECORD,
    "honbu", NS_DICTIONARY "honbu#",    "mlit", NS_DICTIONARY "mlit#",
    "applic", NS_DICTIONARY "applic#",  "cao", NS_DICTIONARY "cao#",
    NULL,
  };
  /* clang-format on */

  return prefixes;
}
