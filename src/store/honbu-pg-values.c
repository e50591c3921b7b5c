/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-pg-values-private.h"

/* These are the same in every release. The header that names them is the server's. */
enum
{
  OID_INFERRED = 0,
  OID_BOOL = 16,
  OID_BYTEA = 17,
  OID_INT8 = 20,
  OID_INT2 = 21,
  OID_INT4 = 23,
  OID_TEXT = 25,
  OID_FLOAT8 = 701,
  OID_NUMERIC = 1700,
};

#define NUMERIC_BASE 10000
#define NUMERIC_HEADER_BYTES 8

typedef union
{
  double real;
  guint64 bits;
} Float8;

char *
honbu_pg_word (const char *sql)
{
  GString *worded = g_string_new (NULL);
  gboolean quoted = FALSE;
  guint64 highest = 0;

  while (*sql != '\0')
    if (g_str_has_prefix (sql, EITHER_OPEN))
      sql = strstr (sql, EITHER_MIDDLE) + strlen (EITHER_MIDDLE);
    else if (g_str_has_prefix (sql, EITHER_CLOSE))
      sql += strlen (EITHER_CLOSE);
    else if (*sql == '?' && !quoted)
      {
        guint64 number = g_ascii_isdigit (*++sql) ? g_ascii_strtoull (sql, NULL, 10) : highest + 1;

        sql += strspn (sql, "0123456789");
        highest = MAX (highest, number);
        g_string_append_printf (worded, "$%" G_GUINT64_FORMAT, number);
      }
    else
      {
        quoted ^= *sql == '\'';
        g_string_append_c (worded, *sql++);
      }
  return g_string_free (worded, FALSE);
}

static void
add_bytes (HonbuPgArgs *self, Oid type, gconstpointer bytes, gsize length)
{
  self->types[self->count] = type;
  self->values[self->count] = bytes;
  self->lengths[self->count] = (int) MIN (length, G_MAXINT);
  self->formats[self->count++] = 1;
}

static void
add_number (HonbuPgArgs *self, Oid type, guint64 bits)
{
  self->numbers[self->count] = GUINT64_TO_BE (bits);
  add_bytes (self, type, &self->numbers[self->count], sizeof bits);
}

/* What a client names need not be UTF-8. It then matches nothing, rather than being an error. */
static void
add_text (HonbuPgArgs *self, const char *text)
{
  if (text != NULL && !g_utf8_validate (text, -1, NULL))
    {
      self->mended = g_slist_prepend (self->mended, g_utf8_make_valid (text, -1));
      text = self->mended->data;
    }
  add_bytes (self, OID_TEXT, text, text != NULL ? strlen (text) : 0);
}

HonbuPgArgs
honbu_pg_args_make (const HonbuSqlArg *args)
{
  gsize count = 0;

  while (args != NULL && args[count].type != HONBU_SQL_END)
    count++;

  HonbuPgArgs self = { 0,
                       g_new (Oid, count),
                       g_new (const char *, count),
                       g_new (int, count),
                       g_new (int, count),
                       g_new (guint64, count) };

  for (gsize i = 0; i < count; i++)
    {
      const HonbuSqlArg *arg = &args[i];
      gsize length = 0;
      gconstpointer blob = arg->blob != NULL ? g_bytes_get_data (arg->blob, &length) : NULL;

      if (arg->type == HONBU_SQL_INTEGER)
        add_number (&self, OID_INT8, (guint64) arg->integer);
      else if (arg->type == HONBU_SQL_REAL)
        add_number (&self, OID_FLOAT8, (Float8){ .real = arg->real }.bits);
      else if (arg->type == HONBU_SQL_TEXT)
        add_text (&self, arg->text);
      else
        add_bytes (&self, arg->type == HONBU_SQL_BLOB ? OID_BYTEA : OID_INFERRED, blob, length);
    }
  return self;
}

void
honbu_pg_args_clear (HonbuPgArgs *self)
{
  g_free (self->types);
  g_free (self->values);
  g_free (self->lengths);
  g_free (self->formats);
  g_free (self->numbers);
  g_slist_free_full (self->mended, g_free);
}

/* Big-endian, with its sign. */
static gint64
read_integer (const char *bytes, int length)
{
  guint64 bits = length > 0 && (guchar) bytes[0] > G_MAXINT8 ? G_MAXUINT64 : 0;

  for (int i = 0; i < length; i++)
    bits = bits << 8 | (guchar) bytes[i];
  return (gint64) bits;
}

/* The whole part of a numeric, which is what sum() gives. */
static gint64
read_numeric (const char *bytes)
{
  gint64 n_digits = read_integer (bytes, 2);
  gint64 weight = read_integer (bytes + 2, 2);
  guint64 value = 0;

  for (gint64 i = 0; i <= weight; i++)
    value = value * NUMERIC_BASE
            + (i < n_digits ? (guint64) read_integer (bytes + NUMERIC_HEADER_BYTES + 2 * i, 2) : 0);
  return (gint64) (read_integer (bytes + 4, 2) != 0 ? 0 - value : value);
}

HonbuSqlType
honbu_pg_get_type (const PGresult *result, int row, int column)
{
  if (PQgetisnull (result, row, column))
    return HONBU_SQL_NULL;

  switch (PQftype (result, column))
    {
    case OID_BOOL:
    case OID_INT2:
    case OID_INT4:
    case OID_INT8:
    case OID_NUMERIC:
      return HONBU_SQL_INTEGER;
    case OID_FLOAT8:
      return HONBU_SQL_REAL;
    case OID_BYTEA:
      return HONBU_SQL_BLOB;
    default:
      return HONBU_SQL_TEXT;
    }
}

gint64
honbu_pg_get_int (const PGresult *result, int row, int column)
{
  const char *bytes = PQgetvalue (result, row, column);

  switch (honbu_pg_get_type (result, row, column))
    {
    case HONBU_SQL_INTEGER:
      return PQftype (result, column) == OID_NUMERIC
                 ? read_numeric (bytes)
                 : read_integer (bytes, PQgetlength (result, row, column));
    case HONBU_SQL_TEXT:
      return g_ascii_strtoll (bytes, NULL, 10);
    default:
      return 0;
    }
}

double
honbu_pg_get_real (const PGresult *result, int row, int column)
{
  if (honbu_pg_get_type (result, row, column) != HONBU_SQL_REAL)
    return (double) honbu_pg_get_int (result, row, column);

  return (Float8){ .bits = (guint64) read_integer (PQgetvalue (result, row, column),
                                                   sizeof (double)) }
      .real;
}
