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

static gsize
measure_ascii (const char *bytes, gsize length)
{
  gsize count = 0;

  while (count < length && (guchar) bytes[count] < 0x80 && bytes[count] != '\0')
    count++;
  return count;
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

static HonbuTextFile *
open_as (const char *path, const char *encoding, gsize offset, GError **error)
{
  g_autoptr (HonbuTextFile) self = g_new0 (HonbuTextFile, 1);
  struct stat status;

  self->piece = g_malloc (PIECE_BYTES);
  self->file = fopen (path, "re");
  if (self->file == NULL || fstat (fileno (self->file), &status) != 0
      || fseeko (self->file, (off_t) offset, SEEK_SET) != 0)
    {
      fail_with_errno (error);
      return NULL;
    }

  self->size = (gsize) status.st_size;
  self->encoding = encoding;
  if (!g_str_equal (encoding, "UTF-8"))
    self->converter = g_iconv_open ("UTF-8", encoding);
  return g_steal_pointer (&self);
}

/* A reading of the file in one encoding that it may be in. */
typedef struct
{
  HonbuTextFile *file;
  gboolean failed;
  gsize score;
} Trial;

static gsize
measure_progress (const Trial *trial)
{
  return trial->file->n_read - trial->file->length;
}

/* Reads on until the file ends or no more than one encoding is left. */
static void
run_trials (Trial *trials, guint count)
{
  g_autoptr (GString) text = g_string_new (NULL);
  guint n_left = count;

  for (gboolean more = TRUE; more && n_left > 1;)
    {
      more = FALSE;
      for (Trial *trial = trials; trial < trials + count; trial++)
        {
          if (trial->failed || trial->file->ended)
            continue;
          trial->failed = !honbu_text_file_read (trial->file, g_string_truncate (text, 0), NULL);
          trial->score += honbu_text_count_japanese (text->str);
          n_left -= trial->failed ? 1 : 0;
          more = TRUE;
        }
    }
}

/* Of two that fail, the one that got further finds the line to blame. */
static gboolean
is_better (const Trial *trial, const Trial *best)
{
  if (trial->failed != best->failed)
    return best->failed;
  if (trial->failed)
    return measure_progress (trial) > measure_progress (best);
  return best->file->converter != NULL && trial->score > best->score;
}

/* As honbu_text_detect_encoding() would choose for all that follows @offset. */
static const char *
choose_encoding (const char *path, gsize offset, GError **error)
{
  g_autoptr (HonbuTextFile) utf8 = open_as (path, "UTF-8", offset, error);
  g_autoptr (HonbuTextFile) cp932 = utf8 != NULL ? open_as (path, "CP932", offset, error) : NULL;
  g_autoptr (HonbuTextFile) euc = cp932 != NULL ? open_as (path, "EUC-JP-MS", offset, error) : NULL;
  Trial trials[] = { { utf8 }, { cp932 }, { euc } };
  const Trial *best = trials;

  if (euc == NULL)
    return NULL;

  run_trials (trials, G_N_ELEMENTS (trials));
  for (gsize i = 1; i < G_N_ELEMENTS (trials); i++)
    best = is_better (&trials[i], best) ? &trials[i] : best;
  return best->file->encoding;
}

static const char *
detect_encoding (const char *path, GError **error)
{
  g_autoptr (HonbuTextFile) self = open_as (path, "UTF-8", 0, error);

  if (self == NULL || !fill (self, error))
    return NULL;

  /* A byte-order mark or an XML declaration may name one that is not tried. */
  const char *named = honbu_text_find_named_encoding (self->piece, self->length);

  if (named != NULL)
    return named;

  while (!self->ended && measure_ascii (self->piece, self->length) == self->length)
    {
      self->length = 0;
      if (!fill (self, error))
        return NULL;
    }
  return choose_encoding (
      path, self->n_read - self->length + measure_ascii (self->piece, self->length), error);
}

HonbuTextFile *
honbu_text_file_open (const char *path, GError **error)
{
  const char *encoding = detect_encoding (path, error);

  return encoding != NULL ? open_as (path, encoding, 0, error) : NULL;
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
