/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-text-file.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <sys/stat.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"

#define PIECE_BYTES ((gsize) 1024 * 1024)
#define LONGEST_CHAR_BYTES 4
#define MARK "\uFEFF"

struct HonbuTextFile
{
  FILE *file;
  gsize size;
  gsize n_read;
  gboolean ended;
  const char *encoding;
  GIConv converter; /* NULL for UTF-8 */
  char *piece;
  gsize length; /* of what it holds that has not been handed on */
  guint line;   /* 0 before the first piece */
};

static gboolean
fail_with_errno (GError **error)
{
  return honbu_fail (error, HONBU_ERROR_INVALID, "%s", g_strerror (errno));
}

static gboolean
fill (HonbuTextFile *self, GError **error)
{
  gsize count = fread (self->piece + self->length, 1, PIECE_BYTES - self->length, self->file);

  self->length += count;
  self->n_read += count;
  self->ended = self->length < PIECE_BYTES;
  return !ferror (self->file) || fail_with_errno (error);
}

/* The piece ends anywhere, so it is judged up to a byte that is a character in every encoding. */
static const char *
judge_piece (const HonbuTextFile *self)
{
  gsize length = self->length;

  while (!self->ended && length > 2 && (guchar) self->piece[length - 1] >= '0')
    length--;
  return honbu_text_detect_encoding (self->piece, length);
}

static gsize
measure_ascii (const char *bytes, gsize length)
{
  gsize count = 0;

  while (count < length && (guchar) bytes[count] < 0x80 && bytes[count] != '\0')
    count++;
  return count;
}

static gboolean
detect_encoding (HonbuTextFile *self, GError **error)
{
  for (gsize n_ascii = 1; n_ascii > 0 && !self->ended;)
    {
      if (!fill (self, error))
        return FALSE;
      n_ascii = measure_ascii (self->piece, self->length);
      self->length -= n_ascii;
      memmove (self->piece, self->piece + n_ascii, self->length);
    }

  /* With none that fits, reading finds the line to blame. */
  self->encoding = judge_piece (self);
  if (self->encoding == NULL)
    self->encoding = honbu_text_find_furthest_encoding (self->piece, self->length);
  if (!g_str_equal (self->encoding, "UTF-8"))
    self->converter = g_iconv_open ("UTF-8", self->encoding);

  self->length = self->n_read = 0;
  self->ended = FALSE;
  return fseek (self->file, 0, SEEK_SET) == 0 || fail_with_errno (error);
}

/* Appends as much of the piece as is sound. Returns how many of its bytes that was. */
static gsize
decode (const HonbuTextFile *self, GString *text)
{
  const char *sound_end = NULL;

  if (self->converter == NULL)
    {
      g_utf8_validate_len (self->piece, self->length, &sound_end);
      g_string_append_len (text, self->piece, sound_end - self->piece);
      return (gsize) (sound_end - self->piece);
    }

  gsize start = text->len;
  gsize n_left = self->length;
  gsize room = 3 * n_left;
  char *rest = self->piece;
  char *end = g_string_set_size (text, start + room)->str + start;

  g_iconv (self->converter, &rest, &n_left, &end, &room);
  g_string_truncate (text, (gsize) (end - text->str));
  return self->length - n_left;
}

HonbuTextFile *
honbu_text_file_open (const char *path, GError **error)
{
  g_autoptr (HonbuTextFile) self = g_new0 (HonbuTextFile, 1);
  struct stat status;

  self->piece = g_malloc (PIECE_BYTES);
  self->file = fopen (path, "re");
  if (self->file == NULL || fstat (fileno (self->file), &status) != 0)
    {
      fail_with_errno (error);
      return NULL;
    }

  self->size = (gsize) status.st_size;
  return detect_encoding (self, error) ? g_steal_pointer (&self) : NULL;
}

void
honbu_text_file_free (HonbuTextFile *self)
{
  g_clear_pointer (&self->file, fclose);
  g_clear_pointer (&self->converter, g_iconv_close);
  g_free (self->piece);
  g_free (self);
}

gboolean
honbu_text_file_read (HonbuTextFile *self, GString *text, GError **error)
{
  gsize start = text->len;

  if (!fill (self, error))
    return FALSE;

  gsize used = decode (self, text);

  if (self->line == 0 && g_str_has_prefix (text->str + start, MARK))
    g_string_erase (text, (gssize) start, strlen (MARK));
  self->line = MAX (self->line, 1);
  for (const char *p = text->str + start; (p = strchr (p, '\n')) != NULL; p++)
    self->line++;

  self->length -= used;
  memmove (self->piece, self->piece + used, self->length);
  if (self->length >= (self->ended ? 1 : LONGEST_CHAR_BYTES)
      || strlen (text->str + start) < text->len - start)
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("At line %u it is cut short, or is not text in UTF-8, UTF-16, Shift_JIS or EUC-JP"),
           self->line);
  return TRUE;
}

gboolean
honbu_text_file_has_more (const HonbuTextFile *self)
{
  return !self->ended;
}

double
honbu_text_file_get_fraction (const HonbuTextFile *self)
{
  return (double) self->n_read / (double) MAX (self->size, 1);
}

const char *
honbu_text_file_get_encoding (const HonbuTextFile *self)
{
  return self->encoding;
}
