/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-ocr.h"

#include <glib/gi18n.h>
#include <math.h>

#include "fax/honbu-ink.h"
#include "model/honbu-error.h"

/* Pixels to the millimetre: 229 dpi. */
#define DENSITY 9.0
#define MAX_PIXELS 12e6
#define MIN_INK 100

/* Blots between these sizes in millimetres may be characters, and a page needs so many. */
#define MIN_CHARACTER 1.5
#define MAX_CHARACTER 12
#define MIN_CHARACTERS 8

/* A page with more ink than this is a photograph of something else. */
#define MAX_INK_SHARE 0.2

/* In millimetres. The sending machine's own line is upright whichever way the page was fed, and
 * says where the sender is, not the damage. */
#define HEADER 7

/* Out of 100 */
#define MIN_LINE_CONFIDENCE 55
#define SURE_CONFIDENCE 80

/* Text that has this share of its characters sure is the right way up. */
#define UPRIGHT_SHARE 0.5

/* The columns of Tesseract's table. */
enum
{
  COLUMN_LEVEL,
  COLUMN_CONFIDENCE = 10,
  COLUMN_TEXT,
  N_COLUMNS,
};

#define WORD_LEVEL "5"

/* Its ways of finding text: scattered words, as on a drawing, and the blocks of a letter. */
#define SCATTERED "11"
#define BLOCKS "3"

typedef struct
{
  GString *text;
  glong n_characters;
  glong n_sure;
  int quarters; /* by which the page was turned */
} Transcript;

typedef struct
{
  GString *text;
  double confidence; /* summed over its characters */
  glong n_characters;
} Line;

static void
end_line (Transcript *transcript, Line *line)
{
  if (line->n_characters > 1
      && line->confidence >= (double) line->n_characters * MIN_LINE_CONFIDENCE)
    g_string_append_printf (transcript->text, "%s\n", line->text->str);
  *line = (Line){ g_string_truncate (line->text, 0) };
}

static void
add_word (Transcript *transcript, Line *line, const char *word, double confidence)
{
  glong length = g_utf8_strlen (word, -1);

  /* Japanese is reported a character or two at a time. */
  if (line->text->len > 0 && g_ascii_isalnum (word[0])
      && g_ascii_isalnum (line->text->str[line->text->len - 1]))
    g_string_append_c (line->text, ' ');
  g_string_append (line->text, word);
  line->confidence += confidence * (double) length;
  line->n_characters += length;
  transcript->n_characters += length;
  if (confidence >= SURE_CONFIDENCE && g_unichar_isalnum (g_utf8_get_char (word)))
    transcript->n_sure += length;
}

static Transcript
parse_table (GBytes *table)
{
  g_autofree char *text = g_bytes_get_size (table) > 0 ? g_utf8_make_valid (
                              g_bytes_get_data (table, NULL), (gssize) g_bytes_get_size (table))
                                                       : g_strdup ("");
  g_auto (GStrv) rows = g_strsplit (text, "\n", -1);
  g_autoptr (GString) words = g_string_new (NULL);
  Transcript transcript = { g_string_new (NULL) };
  Line line = { words };

  for (GStrv row = rows; *row != NULL; row++)
    {
      g_auto (GStrv) cells = g_strsplit (*row, "\t", N_COLUMNS);

      if (g_strv_length (cells) == N_COLUMNS && g_str_equal (cells[COLUMN_LEVEL], WORD_LEVEL))
        add_word (&transcript, &line, g_strstrip (cells[COLUMN_TEXT]),
                  g_ascii_strtod (cells[COLUMN_CONFIDENCE], NULL));
      else
        end_line (&transcript, &line);
    }
  end_line (&transcript, &line);
  return transcript;
}

static GBytes *
run_tesseract (PIX *grey, const char *layout, GCancellable *cancellable, GError **error)
{
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (
      G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE
      | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
  l_uint8 *data = NULL;
  size_t length = 0;

  pixWriteMemPnm (&data, &length, grey);

  g_autoptr (GBytes) picture = g_bytes_new_with_free_func (data, length, lept_free, data);
  g_autoptr (GBytes) table = NULL;

  /* Its threads spin, and starve the window on a laptop. */
  g_subprocess_launcher_setenv (launcher, "OMP_THREAD_LIMIT", "1", TRUE);

  g_autoptr (GSubprocess) process = g_subprocess_launcher_spawn (
      launcher, error, "timeout", G_STRINGIFY (HONBU_OCR_SECONDS), "tesseract", "stdin", "stdout",
      "-l", "jpn", "--dpi", "230", "--psm", layout, "-c", "tessedit_create_tsv=1", "-c",
      "tessedit_do_invert=0", NULL);

  if (process == NULL)
    return NULL;
  if (!g_subprocess_communicate (process, picture, cancellable, &table, NULL, NULL)
      || !g_subprocess_get_successful (process))
    {
      g_subprocess_send_signal (process, SIGTERM);
      if (!g_cancellable_set_error_if_cancelled (cancellable, error))
        g_set_error (
            error, HONBU_ERROR, HONBU_ERROR_UNSUPPORTED,
            _("The page’s text was not read: Tesseract or its Japanese data is missing, or it took over %d seconds"),
               HONBU_OCR_SECONDS);
      return NULL;
    }
  return g_steal_pointer (&table);
}

static gboolean
has_characters (PIX *mask, double density)
{
  BOXA *blots = pixConnCompBB (mask, 8);
  guint count = 0;

  for (int i = 0; i < boxaGetCount (blots); i++)
    {
      l_int32 width = 0;
      l_int32 height = 0;

      boxaGetBoxGeometry (blots, i, NULL, NULL, &width, &height);
      if (MIN (width, height) >= MIN_CHARACTER * density
          && MAX (width, height) <= MAX_CHARACTER * density)
        count++;
    }
  boxaDestroy (&blots);
  return count >= MIN_CHARACTERS;
}

/* Black on white without specks, or NULL if there is nothing like lettering. */
static PIX *
prepare (const HonbuPage *page)
{
  double density = MIN (MIN (DENSITY, sqrt (MAX_PIXELS / (page->paper_width * page->paper_height))),
                        HONBU_PAGE_MAX_SIDE / MAX (page->paper_width, page->paper_height));
  g_autoptr (HonbuInk) ink = honbu_ink_new (page);
  cairo_matrix_t scale = honbu_homography_linearise (&ink->from_paper, (HonbuPoint){ 0, 0 });

  pixRasterop (ink->grey, 0, 0, pixGetWidth (ink->grey),
               (int) (HEADER * hypot (scale.yx, scale.yy)), PIX_CLR, NULL, 0, 0);

  g_autoptr (PIX) grey = honbu_ink_resample (ink, density);
  g_autoptr (PIX) specked = honbu_mask_from_grey (grey, MIN_INK);
  g_autoptr (PIX) mask = honbu_mask_keep_large (specked, 4);
  g_autoptr (PIX) paper = honbu_mask_grow (mask, 1);

  if (honbu_mask_count (specked) > MAX_INK_SHARE * pixGetWidth (grey) * pixGetHeight (grey)
      || !has_characters (mask, density))
    return NULL;

  pixSetMasked (grey, pixInvert (paper, paper), 0);
  return pixInvert (NULL, grey);
}

/* Replaces @best if this reading has more than @to_beat sure characters. */
static gboolean
try_reading (PIX *grey,
             int quarters,
             const char *layout,
             glong to_beat,
             Transcript *best,
             GCancellable *cancellable,
             GError **error)
{
  g_autoptr (PIX) turned = pixRotateOrth (grey, quarters);
  g_autoptr (GBytes) table = run_tesseract (turned, layout, cancellable, error);

  if (table == NULL)
    return FALSE;

  Transcript transcript = parse_table (table);
  g_autoptr (GString) text = transcript.text;

  if (transcript.n_sure > to_beat)
    *best = (Transcript){ g_string_assign (best->text, text->str), transcript.n_characters,
                          transcript.n_sure, quarters };
  return TRUE;
}

/* Whether half of the pairs of characters in @line are somewhere in @text. */
static gboolean
has_most_of (const char *text, const char *line)
{
  int balance = 0;

  for (const char *p = line; *p != '\0' && *g_utf8_next_char (p) != '\0'; p = g_utf8_next_char (p))
    balance += memmem (text, strlen (text), p, (gsize) (g_utf8_offset_to_pointer (p, 2) - p))
                       != NULL
                   ? 1
                   : -1;
  return balance >= 0;
}

static gboolean
is_upright (const Transcript *transcript)
{
  return transcript->n_sure >= MIN_CHARACTERS
         && (double) transcript->n_sure >= UPRIGHT_SHARE * (double) transcript->n_characters;
}

char *
honbu_ocr_read (const HonbuPage *page, int *turn, GCancellable *cancellable, GError **error)
{
  static const int quarters[] = { 0, 2, 1, 3 };
  g_autoptr (PIX) grey = prepare (page);
  g_autoptr (GString) text = g_string_new (NULL);
  Transcript best = { text };
  gint64 deadline = g_get_monotonic_time () + HONBU_OCR_SECONDS * G_TIME_SPAN_SECOND;

  for (gsize i = 0; grey != NULL && !is_upright (&best) && i < G_N_ELEMENTS (quarters)
                    && g_get_monotonic_time () < deadline;
       i++)
    if (!try_reading (grey, quarters[i], SCATTERED,
                      i == 0 ? 0 : best.n_sure * 3 / 2 + MIN_CHARACTERS, &best, cancellable, error))
      return NULL;

  /* Blocks are read better, but the text among a drawing is taken for part of it. */
  g_auto (GStrv) scattered = g_strsplit (text->str, "\n", -1);

  if (best.n_sure > 0 && g_get_monotonic_time () < deadline
      && !try_reading (grey, best.quarters, BLOCKS, best.n_sure / 2, &best, cancellable, error))
    return NULL;

  for (GStrv line = scattered; *line != NULL; line++)
    if (!has_most_of (text->str, *line))
      g_string_append_printf (text, "%s\n", *line);

  *turn = best.quarters * 90;
  return g_strdup (text->str);
}
