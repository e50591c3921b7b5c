/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-json.h"

#include <glib/gi18n.h>

#include "honbu-resources.h"
#include "model/honbu-environment.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"

#define MAX_DEPTH 32
#define QUOTED_CHARS 20

#define UNIT_LENGTH (sizeof "\\u0000" - 1)
#define SURROGATE_MASK 0xFC00
#define HIGH_SURROGATE 0xD800
#define LOW_SURROGATE 0xDC00

JsonNode *
honbu_json_load_resource (const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) bytes = g_resource_lookup_data (honbu_get_resource (), path, 0, &error);
  JsonNode *root = bytes != NULL ? json_from_string (g_bytes_get_data (bytes, NULL), &error) : NULL;

  if (root == NULL)
    g_error ("%s: %s", path, error->message);
  return root;
}

/* The UTF-16 unit that a \u escape at @text stands for, or -1. */
static int
read_unit (const char *text)
{
  int unit = 0;

  if (text[0] != '\\' || text[1] != 'u')
    return -1;
  for (gsize i = strlen ("\\u"); i < UNIT_LENGTH; i++)
    {
      if (!g_ascii_isxdigit (text[i]))
        return -1;
      unit = unit * 16 + g_ascii_xdigit_value (text[i]);
    }
  return unit;
}

/* The length of the escape at @text; 0 if JSON has no such escape, or it is half of a pair. */
static gsize
measure_escape (const char *text)
{
  int unit = read_unit (text);

  if (unit < 0)
    return text[1] != '\0' && strchr ("\"\\/bfnrt", text[1]) != NULL ? 2 : 0;
  if ((unit & SURROGATE_MASK) == HIGH_SURROGATE)
    return (read_unit (text + UNIT_LENGTH) & SURROGATE_MASK) == LOW_SURROGATE ? 2 * UNIT_LENGTH : 0;
  return (unit & SURROGATE_MASK) != LOW_SURROGATE ? UNIT_LENGTH : 0;
}

/* The parser recurses, so depth is limited first. It also takes more than JSON: comments and single
 * quotes, which could hide the depth, escapes that give broken UTF-8, and a second value. */
static gboolean
screen (const char *text, GError **error)
{
  const char *start = text + strspn (text, " \t\r\n");
  gboolean quoted = FALSE;
  int depth = 0;

  for (const char *p = text; *p != '\0';)
    {
      gsize length = quoted && *p == '\\' ? measure_escape (p) : 1;
      gboolean stray = depth == 0 && !g_ascii_isspace (*p) && (p != start || *p != '{');

      if (length == 0 || stray || (!quoted && strchr ("'/#\\", *p) != NULL))
        {
          g_autofree char *rest = honbu_text_clean (p);
          g_autofree char *place = honbu_text_shorten (rest != NULL ? rest : "", QUOTED_CHARS);

          return honbu_fail (error, HONBU_ERROR_INVALID, _("It is not a JSON object (%s)"), place);
        }

      if (*p == '"')
        quoted = !quoted;
      else if (!quoted)
        depth += (*p == '[' || *p == '{') - (*p == ']' || *p == '}');
      if (depth > MAX_DEPTH)
        return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                           _("It is nested deeper than the limit of %d levels"), MAX_DEPTH);
      p += length;
    }
  return TRUE;
}

static JsonNode *
get_member (JsonObject *object, const char *name)
{
  return object != NULL ? json_object_get_member (object, name) : NULL;
}

static JsonNode *
get_element (JsonObject *object, const char *array_name, guint index)
{
  return json_array_get_element (json_node_get_array (get_member (object, array_name)), index);
}

static gboolean
holds (JsonNode *node, GType type)
{
  return node != NULL && json_node_get_value_type (node) == type;
}

JsonNode *
honbu_json_parse_object (const char *text, GError **error)
{
  g_autoptr (GError) cause = NULL;

  if (!screen (text, error))
    return NULL;

  g_autoptr (JsonNode) root = json_from_string (text, &cause);

  if (root != NULL && JSON_NODE_HOLDS_OBJECT (root))
    return g_steal_pointer (&root);

  /* The parser quotes bytes, not characters. */
  g_autofree char *reason = g_utf8_make_valid (cause != NULL ? cause->message : "", -1);

  return honbu_fail_null (error, HONBU_ERROR_INVALID, _("It is not a JSON object (%s)"), reason);
}

const char *
honbu_json_get_string (JsonObject *object, const char *name)
{
  return holds (get_member (object, name), G_TYPE_STRING)
             ? json_object_get_string_member (object, name)
             : NULL;
}

gboolean
honbu_json_get_boolean (JsonObject *object, const char *name)
{
  return holds (get_member (object, name), G_TYPE_BOOLEAN)
         && json_object_get_boolean_member (object, name);
}

gboolean
honbu_json_has (JsonObject *object, const char *name)
{
  return get_member (object, name) != NULL;
}

gint64
honbu_json_get_integer (JsonObject *object, const char *name, gint64 fallback)
{
  return holds (get_member (object, name), G_TYPE_INT64) ? json_object_get_int_member (object, name)
                                                         : fallback;
}

JsonObject *
honbu_json_get_object (JsonObject *object, const char *name)
{
  return holds (get_member (object, name), JSON_TYPE_OBJECT)
             ? json_object_get_object_member (object, name)
             : NULL;
}

guint
honbu_json_count (JsonObject *object, const char *array_name)
{
  return holds (get_member (object, array_name), JSON_TYPE_ARRAY)
             ? json_array_get_length (json_object_get_array_member (object, array_name))
             : 0;
}

JsonObject *
honbu_json_get_object_at (JsonObject *object, const char *array_name, guint index)
{
  JsonNode *node = get_element (object, array_name, index);

  return holds (node, JSON_TYPE_OBJECT) ? json_node_get_object (node) : NULL;
}

const char *
honbu_json_get_string_at (JsonObject *object, const char *array_name, guint index)
{
  JsonNode *node = get_element (object, array_name, index);

  return holds (node, G_TYPE_STRING) ? json_node_get_string (node) : NULL;
}

const char *
honbu_json_get_label (JsonObject *object)
{
  JsonObject *label = honbu_json_get_object (object, "label");
  gboolean japanese = honbu_environment_is_japanese ();
  const char *choices[] = { honbu_json_get_string (label, japanese ? "ja" : "en"),
                            honbu_json_get_string (label, japanese ? "en" : "ja"),
                            honbu_json_get_string (object, "label") };

  for (gsize i = 0; i < G_N_ELEMENTS (choices); i++)
    {
      g_autofree char *clean = honbu_text_clean (choices[i]);

      if (clean != NULL)
        return honbu_text_intern (clean);
    }
  return NULL;
}

/* Of a sound escape. */
static gunichar
read_escape (const char *text)
{
  static const char letters[] = "bfnrt";
  const char *letter = strchr (letters, text[1]);
  int unit = read_unit (text);

  if (unit < 0)
    return (gunichar) (letter != NULL ? "\b\f\n\r\t"[letter - letters] : text[1]);
  if ((unit & SURROGATE_MASK) != HIGH_SURROGATE)
    return (gunichar) unit;
  return (gunichar) (0x10000 + (unit - HIGH_SURROGATE) * 0x400 + read_unit (text + UNIT_LENGTH)
                     - LOW_SURROGATE);
}

char *
honbu_json_read_text (const char **cursor)
{
  const char *p = *cursor;

  while (*p == ',' || *p == ':' || *p == ' ')
    p++;
  if (*p++ != '"')
    return NULL;

  gsize plain = strcspn (p, "\"\\");
  if (p[plain] == '"')
    {
      char *whole = g_memdup2 (p, plain + 1);

      whole[plain] = '\0';
      *cursor = p + plain + 1;
      return whole;
    }

  g_autoptr (GString) text = g_string_new (NULL);
  while (*p != '"')
    {
      gsize length = *p == '\\' ? measure_escape (p) : strcspn (p, "\"\\");

      if (length == 0)
        return NULL;
      if (*p == '\\')
        g_string_append_unichar (text, read_escape (p));
      else
        g_string_append_len (text, p, (gssize) length);
      p += length;
    }
  *cursor = p + 1;
  return g_string_free (g_steal_pointer (&text), FALSE);
}

/* How many bytes of @text need no escape. Eight are tried at a time, by the borrows that taking 1
 * from a zero byte, or a space from a control character, leaves in their top bits. */
static gsize
measure_plain (const char *text, gsize length)
{
  const guint64 ones = G_MAXUINT64 / 0xFF;
  gsize plain = 0;

  for (guint64 word = 0; plain + sizeof word <= length; plain += sizeof word)
    {
      memcpy (&word, text + plain, sizeof word);
      if (((word - ones * ' ') | ((word ^ ones * '"') - ones) | ((word ^ ones * '\\') - ones))
          & ~word & ones * 0x80)
        break;
    }
  while ((guchar) text[plain] >= ' ' && text[plain] != '"' && text[plain] != '\\')
    plain++;
  return plain;
}

static void
append_quoted (GString *json, const char *text)
{
  const char *end = text + strlen (text);

  g_string_append_c (json, '"');
  while (TRUE)
    {
      gsize plain = measure_plain (text, (gsize) (end - text));

      g_string_append_len (json, text, (gssize) plain);
      text += plain;
      if (*text == '\0')
        break;

      if (*text == '\n')
        g_string_append (json, "\\n");
      else if ((guchar) *text < ' ')
        g_string_append_printf (json, "\\u%04x", (guint) *text);
      else
        g_string_append_c (g_string_append_c (json, '\\'), *text);
      text++;
    }
  g_string_append_c (json, '"');
}

static void
begin_value (GString *json, const char *name)
{
  const char *last = json->len > 0 ? &json->str[json->len - 1] : "[";

  if (*last != '[' && *last != '{' && *last != '\n')
    g_string_append_c (json, ',');

  if (name != NULL)
    {
      append_quoted (json, name);
      g_string_append_c (json, ':');
    }
}

void
honbu_json_open (GString *json, const char *name, char bracket)
{
  begin_value (json, name);
  g_string_append_c (json, bracket);
}

void
honbu_json_close (GString *json, char bracket)
{
  g_string_append_c (json, bracket);
}

void
honbu_json_add_string (GString *json, const char *name, const char *text_or_null)
{
  begin_value (json, name);
  if (text_or_null != NULL)
    append_quoted (json, text_or_null);
  else
    g_string_append (json, "null");
}

void
honbu_json_add_number (GString *json, const char *name, double number)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  honbu_json_add_literal (json, name, honbu_text_from_number (buffer, number));
}

void
honbu_json_add_boolean (GString *json, const char *name, gboolean value)
{
  honbu_json_add_literal (json, name, value ? "true" : "false");
}

void
honbu_json_add_literal (GString *json, const char *name, const char *literal)
{
  begin_value (json, name);
  g_string_append (json, literal);
}

void
honbu_json_add_time (GString *json, const char *name, HonbuTime time_or_none)
{
  g_autofree char *text = time_or_none != HONBU_TIME_NONE ? honbu_time_to_jst (time_or_none) : NULL;

  honbu_json_add_string (json, name, text);
}
