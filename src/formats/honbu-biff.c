/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-biff.h"

#define HEADER_BYTES 4
#define CONTINUE 0x003C

#define STRING_WIDE 0x01
#define STRING_PHONETIC 0x04
#define STRING_RICH 0x08
#define RUN_BYTES 4

#define PACKED_HUNDREDTHS 0x01
#define PACKED_INTEGER 0x02

/* What does not fit in one record runs on in the next. Returns whether there is a byte to read. */
static gboolean
fill (HonbuBiff *self)
{
  while (!self->broken && self->at == self->end)
    if (honbu_biff_next (self) != CONTINUE)
      self->broken = TRUE;
  return !self->broken;
}

static void
skip (HonbuBiff *self, guint64 n_bytes)
{
  while (n_bytes > 0 && fill (self))
    {
      gsize step = MIN (n_bytes, self->end - self->at);

      self->at += step;
      n_bytes -= step;
    }
}

static double
from_bits (guint64 bits)
{
  union
  {
    guint64 bits;
    double number;
  } value = { bits };

  return value.number;
}

guint
honbu_biff_next (HonbuBiff *self)
{
  if (self->broken || self->end > self->size || self->size - self->end < HEADER_BYTES)
    {
      self->broken = TRUE;
      return 0;
    }

  const guint8 *header = self->data + self->end;

  self->at = self->end + HEADER_BYTES;
  self->end = self->at + (header[2] | (guint) header[3] << 8);
  self->broken = self->end > self->size;
  return header[0] | (guint) header[1] << 8;
}

guint64
honbu_biff_read (HonbuBiff *self, guint n_bytes)
{
  guint64 number = 0;

  for (guint i = 0; i < n_bytes && fill (self); i++)
    number |= (guint64) self->data[self->at++] << (8 * i);
  return number;
}

double
honbu_biff_read_double (HonbuBiff *self)
{
  return from_bits (honbu_biff_read (self, 8));
}

double
honbu_biff_read_packed (HonbuBiff *self)
{
  guint32 bits = (guint32) honbu_biff_read (self, 4);
  guint32 payload = bits & ~(guint32) (PACKED_HUNDREDTHS | PACKED_INTEGER);
  double number = bits & PACKED_INTEGER ? (double) (gint32) payload / 4
                                        : from_bits ((guint64) payload << 32);

  return bits & PACKED_HUNDREDTHS ? number / 100 : number;
}

char *
honbu_biff_read_string (HonbuBiff *self, guint length_bytes)
{
  guint length = (guint) honbu_biff_read (self, length_bytes);
  guint64 flags = honbu_biff_read (self, 1);
  guint64 runs = flags & STRING_RICH ? honbu_biff_read (self, 2) : 0;
  guint64 phonetic = flags & STRING_PHONETIC ? honbu_biff_read (self, 4) : 0;
  g_autofree gunichar2 *units = g_new0 (gunichar2, length + 1);

  for (guint i = 0; i < length && !self->broken; i++)
    {
      /* Each continuation says again how wide its characters are. */
      if (self->at == self->end)
        flags = honbu_biff_read (self, 1);
      units[i] = (gunichar2) honbu_biff_read (self, flags & STRING_WIDE ? 2 : 1);
    }
  skip (self, runs * RUN_BYTES + phonetic);

  char *text = g_utf16_to_utf8 (units, length, NULL, NULL, NULL);

  self->broken = self->broken || text == NULL;
  return text;
}
