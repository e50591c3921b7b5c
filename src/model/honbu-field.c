/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-field.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-depth.h"
#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "model/honbu-time.h"

/* Well inside what JSON readers hold exactly. */
#define MAX_INTEGER 1e14
#define QUOTED_CHARS 40
#define MAX_CODES_LISTED 20

static gint64
get_maximum (const HonbuField *field)
{
  return field->length > 0 && field->length < 14 && field->type == HONBU_FIELD_INTEGER
             ? MIN (field->maximum, (gint64) pow (10, field->length) - 1)
             : field->maximum;
}

static char *
parse_number (const HonbuField *field, const char *text)
{
  const char *const units[] = { "人", "名", field->unit };
  g_autofree char *digits = g_strdup (text);
  gboolean bare = g_ascii_isdigit (text[strlen (text) - 1]);
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];
  double number = 0;

  for (gsize i = 0; !bare && i < G_N_ELEMENTS (units); i++)
    if (units[i] != NULL && g_str_has_suffix (digits, units[i]))
      digits[strlen (digits) - strlen (units[i])] = '\0';

  if (!honbu_text_to_number (digits, &number) || fabs (number) > MAX_INTEGER
      || number < (double) field->minimum || number > (double) get_maximum (field))
    return NULL;
  if (number == floor (number))
    return g_strdup (honbu_text_from_number (buffer, number == 0 ? 0 : number));
  return field->type == HONBU_FIELD_NUMBER ? g_strdup (honbu_text_from_number (buffer, number))
                                           : NULL;
}

/* Both are cut from a time in JST, 2024-01-01T16:10:00+09:00. */
static char *
parse_date_or_clock (const char *text, gboolean is_date)
{
  g_autofree char *dated = g_strconcat (is_date ? "" : "2024-01-01T", text, NULL);
  HonbuTime time = honbu_time_parse (dated, HONBU_TIME_NONE);
  g_autofree char *jst = time != HONBU_TIME_NONE ? honbu_time_to_jst (time) : NULL;

  if (jst == NULL)
    return NULL;
  return is_date ? g_strndup (jst, strlen ("2024-01-01"))
                 : g_strndup (jst + strlen ("2024-01-01T"), strlen ("16:10:00"));
}

static glong
get_max_chars (const HonbuField *field)
{
  return field->length > 0 ? field->length : HONBU_FIELD_MAX_CHARS;
}

static char *
describe_range (const HonbuField *field)
{
  gboolean whole = field->type == HONBU_FIELD_INTEGER;
  double minimum = (double) field->minimum;

  if (field->minimum == G_MININT64)
    return g_strdup (whole ? _("Use a whole number") : _("Use a number"));
  if (get_maximum (field) == G_MAXINT64)
    return g_strdup_printf (whole ? _("Use a whole number, %.0f or more")
                                  : _("Use a number, %.0f or more"), minimum);
  return g_strdup_printf (whole ? _("Use a whole number from %.0f to %.0f")
                                : _("Use a number from %.0f to %.0f"), minimum,
                                     (double) get_maximum (field));
}

static char *
parse_boolean (const char *text)
{
  static const char *const yes[] = { "true", "yes",  "y",  "1",  "1.0", "あり", "有",
                                     "有り", "はい", "○",  "〇", "◯",   "◎",    "●",
                                     "可",   "適",   "レ", "✓",  "✔",   NULL };
  static const char *const no[] = { "false", "no",     "n", "0", "0.0",  "なし", "無",
                                    "無し",  "いいえ", "×", "✕", "不可", "不適", NULL };
  g_autofree char *folded = honbu_text_fold (text);

  if (g_strv_contains (yes, folded))
    return g_strdup ("true");
  return g_strv_contains (no, folded) ? g_strdup ("false") : NULL;
}

static char *
parse_code (const HonbuField *field, const char *text)
{
  g_autofree char *folded = honbu_text_fold (text);

  /* In some lists one code's label is another's value. */
  if (honbu_field_find_code (field, text) != NULL)
    return g_strdup (text);
  if (honbu_field_find_code (field, folded) != NULL)
    return g_steal_pointer (&folded);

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
parse_depth (const char *text)
{
  HonbuDepth depth = { 0 };

  return honbu_depth_parse (text, &depth) ? honbu_depth_to_text (depth) : NULL;
}

static char *
describe_codes (const HonbuField *field)
{
  g_autoptr (GString) codes = g_string_new (NULL);

  if (field->codes->len > MAX_CODES_LISTED)
    return g_strdup (_("Use one of its codes; “honbuctl classes” lists them"));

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
    case HONBU_FIELD_NUMBER:
      return describe_range (field);
    case HONBU_FIELD_DATE:
      return g_strdup (_("Use a date such as 2024/01/01"));
    case HONBU_FIELD_CLOCK:
      return g_strdup (_("Use a time of day such as 16:10"));
    case HONBU_FIELD_REFERENCE:
      return g_strdup (_("Use the id of a record"));
    case HONBU_FIELD_BOOLEAN:
      return g_strdup (_("Use true or false"));
    case HONBU_FIELD_TIME:
      return g_strdup (_("Use a time such as 2024/01/01 16:10"));
    case HONBU_FIELD_CODE:
      return describe_codes (field);
    default:
      if (field->depth)
        return g_strdup (_("Use metres, such as 1.2 or 0.5-3"));
      return g_strdup_printf (_("Use at most %d characters"), (int) get_max_chars (field));
    }
}

const char *
honbu_field_type_to_name (HonbuFieldType type)
{
  static const char *const names[HONBU_N_FIELD_TYPES] = {
    "text", "integer", "boolean", "time", "code", "number", "date", "clock", "reference", "group"
  };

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
    case HONBU_FIELD_NUMBER:
      *value = parse_number (field, clean);
      break;
    case HONBU_FIELD_DATE:
    case HONBU_FIELD_CLOCK:
      *value = parse_date_or_clock (clean, field->type == HONBU_FIELD_DATE);
      break;
    case HONBU_FIELD_REFERENCE:
      *value = honbu_id_is_valid (clean) ? g_strdup (clean) : NULL;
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
      if (field->depth)
        *value = parse_depth (clean);
      else if ((glong) strlen (clean) <= get_max_chars (field)
               || g_utf8_strlen (clean, -1) <= get_max_chars (field))
        *value = g_steal_pointer (&clean);
    }
  if (*value != NULL || error == NULL)
    return *value != NULL;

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
  HonbuDepth depth = { 0 };

  if (field->depth && honbu_depth_parse (value, &depth))
    return honbu_depth_describe (depth);
  if (code != NULL)
    return g_strdup (code->label);
  if (time != HONBU_TIME_NONE)
    return honbu_time_to_display (time);
  if (field->type == HONBU_FIELD_BOOLEAN && value != NULL)
    return g_strdup (g_str_equal (value, "true") ? _("Yes") : _("No"));
  if (field->type == HONBU_FIELD_DATE && value != NULL)
    return g_strdelimit (g_strdup (value), "-", '/');
  if (field->unit != NULL && value != NULL)
    return g_strjoin (" ", value, field->unit, NULL);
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
