/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-field.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "model/honbu-time.h"

/* Well inside what JSON readers hold exactly. */
#define MAX_INTEGER 1e14
#define QUOTED_CHARS 40

static char *
parse_integer (const HonbuField *field, const char *text)
{
  static const char *const counters[] = { "人", "名" };
  g_autofree char *digits = g_strdup (text);
  double number = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (counters); i++)
    if (g_str_has_suffix (digits, counters[i]))
      digits[strlen (digits) - strlen (counters[i])] = '\0';

  if (!honbu_text_to_number (digits, &number) || number != floor (number)
      || fabs (number) > MAX_INTEGER || (gint64) number < field->minimum)
    return NULL;
  return g_strdup_printf ("%" G_GINT64_FORMAT, (gint64) number);
}

static char *
parse_boolean (const char *text)
{
  static const char *const yes[] = { "true", "yes", "y",  "1", "1.0", "あり", "有", "有り",
                                     "はい", "○",   "〇", "◯", "◎",   "●",    NULL };
  static const char *const no[] = { "false", "no",   "n",      "0", "0.0", "なし",
                                    "無",    "無し", "いいえ", "×", NULL };
  g_autofree char *folded = honbu_text_fold (text);

  if (g_strv_contains (yes, folded))
    return g_strdup ("true");
  return g_strv_contains (no, folded) ? g_strdup ("false") : NULL;
}

static char *
parse_code (const HonbuField *field, const char *text)
{
  g_autofree char *folded = honbu_text_fold (text);

  for (guint i = 0; i < field->codes->len; i++)
    {
      const HonbuCode *code = g_ptr_array_index (field->codes, i);

      if (g_strv_contains ((const char *const *) code->spellings, folded))
        return g_strdup (code->value);
    }
  return NULL;
}

static char *
parse_time (const char *text, gboolean relative)
{
  HonbuTime time = honbu_time_parse (text, relative ? honbu_time_now () : HONBU_TIME_NONE);

  return time != HONBU_TIME_NONE ? honbu_time_to_utc (time) : NULL;
}

static char *
describe_codes (const HonbuField *field)
{
  g_autoptr (GString) codes = g_string_new (NULL);

  for (guint i = 0; i < field->codes->len; i++)
    {
      const HonbuCode *code = g_ptr_array_index (field->codes, i);

      g_string_append_printf (codes, "%s%s (%s)", i > 0 ? ", " : "", code->value, code->label);
    }
  return g_strdup_printf (_("Use one of: %s"), codes->str);
}

char *
honbu_field_describe_expected (const HonbuField *field)
{
  switch (field->type)
    {
    case HONBU_FIELD_INTEGER:
      return field->minimum == G_MININT64
          ? g_strdup (_("Use a whole number"))
          : g_strdup_printf (_("Use a whole number, %d or more"), (int) field->minimum);
    case HONBU_FIELD_BOOLEAN:
      return g_strdup (_("Use true or false"));
    case HONBU_FIELD_TIME:
      return g_strdup (_("Use a time such as 2024/01/01 16:10"));
    case HONBU_FIELD_CODE:
      return describe_codes (field);
    default:
      return g_strdup_printf (_("Use at most %d characters"), HONBU_FIELD_MAX_CHARS);
    }
}

const char *
honbu_field_type_to_name (HonbuFieldType type)
{
  static const char *const names[HONBU_N_FIELD_TYPES] = { "text", "integer", "boolean", "time",
                                                          "code" };

  return names[type];
}

gboolean
honbu_field_parse (const HonbuField *field,
                   const char *text,
                   gboolean relative_times,
                   char **value,
                   GError **error)
{
  g_autofree char *clean = honbu_text_clean (text);

  *value = NULL;
  if (clean == NULL)
    return TRUE;

  switch (field->type)
    {
    case HONBU_FIELD_INTEGER:
      *value = parse_integer (field, clean);
      break;
    case HONBU_FIELD_BOOLEAN:
      *value = parse_boolean (clean);
      break;
    case HONBU_FIELD_TIME:
      *value = parse_time (clean, relative_times);
      break;
    case HONBU_FIELD_CODE:
      *value = parse_code (field, clean);
      break;
    default:
      *value = g_utf8_strlen (clean, -1) <= HONBU_FIELD_MAX_CHARS ? g_strdup (clean) : NULL;
    }
  if (*value != NULL)
    return TRUE;

  g_autofree char *quoted = honbu_text_shorten (clean, QUOTED_CHARS);
  g_autofree char *expected = honbu_field_describe_expected (field);

  /* Translators: a field's label, its name, the refused value, and advice. */
  return honbu_fail (error, HONBU_ERROR_INVALID,
                     _("%s (%s) cannot be “%s”. %s"), field->label, field->name, quoted, expected);
}

char *
honbu_field_display (const HonbuField *field, const char *value)
{
  const HonbuCode *code = honbu_field_find_code (field, value);
  HonbuTime time = field->type == HONBU_FIELD_TIME ? honbu_time_parse (value, HONBU_TIME_NONE)
                                                   : HONBU_TIME_NONE;

  if (code != NULL)
    return g_strdup (code->label);
  if (time != HONBU_TIME_NONE)
    return honbu_time_to_display (time);
  if (field->type == HONBU_FIELD_BOOLEAN && value != NULL)
    return g_strdup (g_str_equal (value, "true") ? _("Yes") : _("No"));
  return g_strdup (value);
}

const HonbuCode *
honbu_field_find_code (const HonbuField *field, const char *value)
{
  for (guint i = 0; field->codes != NULL && i < field->codes->len; i++)
    {
      const HonbuCode *code = g_ptr_array_index (field->codes, i);

      if (g_strcmp0 (code->value, value) == 0)
        return code;
    }
  return NULL;
}
