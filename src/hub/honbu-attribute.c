/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-attribute.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"

#define DISASTER "disaster"
#define DIGITS "0123456789"
#define YEN 0xA5
#define FULLWIDTH_YEN 0xFFE5

/* Whether @path is @name, but for the numbers of occurrences that @name leaves out. */
static gboolean
path_fits (const char *path, const char *name)
{
  while (*path != '\0')
    {
      if (*path == *name)
        {
          path++;
          name++;
          continue;
        }

      gsize n_digits = *path == '[' ? strspn (path + 1, DIGITS) : 0;

      if (n_digits == 0 || path[n_digits + 1] != ']')
        return FALSE;
      path += n_digits + 2;
    }
  return *name == '\0';
}

static gboolean
is_numeric (const HonbuField *field)
{
  if (field->type != HONBU_FIELD_CODE)
    return field->type == HONBU_FIELD_INTEGER || field->type == HONBU_FIELD_NUMBER;

  for (guint i = 0; i < field->codes->len; i++)
    {
      const HonbuCode *code = g_ptr_array_index (field->codes, i);
      gsize n_digits = strspn (code->value, DIGITS);
      const char *rest = code->value + n_digits;

      if (n_digits == 0 || rest[strspn (rest, "+-")] != '\0')
        return FALSE;
    }
  return TRUE;
}

/* The seismic intensities 5- and 5+ lie on either side of 5. */
static double
get_number (const char *value)
{
  char *rest = NULL;
  double number = g_ascii_strtod (value, &rest);

  return number + (*rest == '+' ? 0.25 : 0) - (*rest == '-' ? 0.25 : 0);
}

char *
honbu_attribute_read_name (const xmlNode *element, const GPtrArray *classes, GError **error)
{
  g_autofree char *name = honbu_xml_get_text (element, "attributeName");
  const HonbuField *field = NULL;

  if (name == NULL)
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("<%s> is missing or incomplete"), "attributeName");

  for (guint i = 0; i < classes->len; i++)
    if (honbu_attribute_find (g_ptr_array_index (classes, i), name, &field))
      return g_steal_pointer (&name);

  g_autofree char *quoted = honbu_text_shorten (name, 60);

  return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND,
                          _("None of the classes searched has an attribute “%s”"), quoted);
}

gboolean
honbu_attribute_find (const HonbuClass *klass, const char *name, const HonbuField **field)
{
  *field = honbu_class_find_field (klass, name);
  return *field != NULL || klass->dictionary == NULL || g_str_equal (name, DISASTER)
         || g_str_has_prefix (name, HONBU_EXTRA_PREFIX);
}

const char *
honbu_attribute_next (const HonbuRecord *record, const char *name, guint *cursor)
{
  if (g_str_equal (name, DISASTER))
    return (*cursor)++ == 0 ? record->disaster : NULL;

  while (*cursor < record->values->len)
    {
      const HonbuValue *value = &g_array_index (record->values, HonbuValue, (*cursor)++);

      if (path_fits (value->name, name))
        return value->text;
    }
  return NULL;
}

HonbuOrdinal
honbu_attribute_get_ordinal (const HonbuField *field_or_null, const char *value)
{
  const HonbuField *field = field_or_null;
  guint index = 0;

  if (field != NULL && is_numeric (field))
    return (HonbuOrdinal){ .number = get_number (value) };

  /* Any other list of codes runs in its own order. */
  if (field != NULL && field->type == HONBU_FIELD_CODE
      && g_ptr_array_find ((GPtrArray *) field->codes, honbu_field_find_code (field, value),
                           &index))
    return (HonbuOrdinal){ .number = index };

  /* Times, dates and truth values are stored in forms that sort as text. */
  return (HonbuOrdinal){ .text = value };
}

char *
honbu_attribute_parse (const HonbuField *field_or_null, const char *text, GError **error)
{
  const HonbuField *field = field_or_null;
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];
  char *value = NULL;
  double number = 0;

  if (field == NULL || field->type == HONBU_FIELD_TEXT)
    return g_strdup (text);
  if (is_numeric (field) && honbu_text_to_number (text, &number))
    return g_strdup (honbu_text_from_number (buffer, number));
  return honbu_field_parse (field, text, FALSE, &value, error) ? value : NULL;
}

int
honbu_ordinal_compare (const HonbuOrdinal *a, const HonbuOrdinal *b)
{
  if (a->text == NULL && b->text == NULL)
    return (a->number > b->number) - (a->number < b->number);

  int order = g_strcmp0 (a->text, b->text);

  return (order > 0) - (order < 0);
}

static gboolean
is_escape (const char *pattern)
{
  gunichar c = g_utf8_get_char (pattern);

  return (c == '\\' || c == YEN || c == FULLWIDTH_YEN) && *g_utf8_next_char (pattern) != '\0';
}

/* Only the latest % is ever tried again, which bounds the time by pattern × text. */
gboolean
honbu_attribute_is_like (const char *text, const char *pattern)
{
  const char *after_percent = NULL;
  const char *resume = NULL;

  while (*text != '\0')
    {
      const char *literal = is_escape (pattern) ? g_utf8_next_char (pattern) : pattern;

      if (*pattern == '%')
        {
          after_percent = ++pattern;
          resume = text;
        }
      else if (*pattern == '_' || g_utf8_get_char (literal) == g_utf8_get_char (text))
        {
          pattern = g_utf8_next_char (literal);
          text = g_utf8_next_char (text);
        }
      else if (after_percent != NULL)
        {
          pattern = after_percent;
          text = resume = g_utf8_next_char (resume);
        }
      else
        return FALSE;
    }
  return pattern[strspn (pattern, "%")] == '\0';
}
