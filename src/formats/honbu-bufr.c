/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-bufr.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/honbu-bufr-tables.h"
#include "model/honbu-error.h"

#define EDITION 4
#define TOKYO 34
#define INDICATOR_BYTES 8
#define MAX_HEADING_BYTES 128
#define MAX_DEPTH 12
#define MAX_PADDING_BITS 32
#define TOP_BIT 0x80
#define COMPRESSED_BIT 0x40

#define GET_F(descriptor) ((descriptor) >> 14)
#define GET_X(descriptor) ((descriptor) >> 8 & 0x3F)
#define GET_Y(descriptor) ((descriptor) &0xFF)

typedef struct
{
  const guint8 *next;
  const guint8 *end;
} Cursor;

typedef struct
{
  const HonbuBufr *message;
  HonbuBufrVisitor *visitor;
  gsize bit;
  gsize steps_left; /* a replication of nothing but operators uses up no data */
  int added_width;
  int added_scale;
  guint local_width; /* of the next element, if an operator has told it */
} Decoder;

static gboolean
fail_damaged (GError **error)
{
  return honbu_fail (error, HONBU_ERROR_INVALID, _("The BUFR message is damaged or cut short"));
}

static gboolean
fail_unknown (HonbuDescriptor descriptor, GError **error)
{
  return honbu_fail (error, HONBU_ERROR_UNSUPPORTED,
                     _("The BUFR message uses the descriptor %d %02d %03d, which is not known"),
                        GET_F (descriptor), GET_X (descriptor), GET_Y (descriptor));
}

static guint
read_octets (const guint8 *octets, guint count)
{
  guint number = 0;

  for (guint i = 0; i < count; i++)
    number = number << 8 | octets[i];
  return number;
}

/* The first message that starts within @reach bytes. */
static const guint8 *
find_start (Cursor file, gsize reach)
{
  for (; reach > 0 && file.end - file.next >= INDICATOR_BYTES; file.next++, reach--)
    if (memcmp (file.next, "BUFR", 4) == 0 && file.next[7] <= EDITION)
      return file.next;
  return NULL;
}

/* NULL unless the next section is all there, and has at least @least bytes. */
static const guint8 *
take_section (Cursor *message, gsize least, gsize *length)
{
  const guint8 *section = message->next;

  *length = message->end - section >= 3 ? read_octets (section, 3) : 0;
  if (*length < least || *length > (gsize) (message->end - section))
    return NULL;

  message->next += *length;
  return section;
}

static gboolean
read_sections (Cursor message, HonbuBufr *self, GError **error)
{
  gsize length = 0;
  const guint8 *identity = take_section (&message, 22, &length);

  if (identity == NULL || (identity[9] & TOP_BIT && take_section (&message, 4, &length) == NULL))
    return fail_damaged (error);

  HonbuBufrClock clock = { { read_octets (identity + 15, 2), identity[17], identity[18],
                             identity[19], identity[20] } };
  const guint8 *description = take_section (&message, 9, &length);

  self->centre = read_octets (identity + 4, 2);
  self->update = identity[8];
  self->time = honbu_bufr_clock_read (&clock);
  if (description == NULL || self->time == HONBU_TIME_NONE)
    return fail_damaged (error);
  if (description[6] & COMPRESSED_BIT)
    return honbu_fail (error, HONBU_ERROR_UNSUPPORTED, _("Compressed BUFR cannot be read"));

  self->n_subsets = read_octets (description + 4, 2);
  self->descriptors = description + 7;
  self->n_descriptors = (length - 7) / 2;

  const guint8 *data = take_section (&message, 4, &length);
  if (data == NULL || message.end - message.next < 4 || memcmp (message.next, "7777", 4) != 0)
    return fail_damaged (error);

  self->data = data + 4;
  self->n_bits = (length - 4) * 8;
  return TRUE;
}

static gboolean
take_bits (Decoder *self, int width, guint64 *bits, GError **error)
{
  *bits = 0;
  if (width < 1 || width > 32 || self->bit + (gsize) width > self->message->n_bits)
    return fail_damaged (error);

  for (int i = 0; i < width; i++, self->bit++)
    *bits = *bits << 1 | (self->message->data[self->bit / 8] >> (7 - self->bit % 8) & 1);
  return TRUE;
}

static gboolean
decode_element (Decoder *self, HonbuDescriptor descriptor, GError **error)
{
  const HonbuBufrElement *element = honbu_bufr_find_element (descriptor);
  guint local_width = self->local_width;
  guint64 bits = 0;

  self->local_width = 0;
  if (local_width > 0 && (element == NULL || element->width != (int) local_width))
    return take_bits (self, (int) local_width, &bits, error);
  if (element == NULL)
    return fail_unknown (descriptor, error);

  int width = element->width + (element->coded ? 0 : self->added_width);
  int scale = element->scale + (element->coded ? 0 : self->added_scale);

  if (!take_bits (self, width, &bits, error))
    return FALSE;

  gboolean missing = bits == (G_GUINT64_CONSTANT (1) << width) - 1;
  double value = (double) bits + element->reference;

  value = scale < 0 ? value * pow (10, -scale) : value / pow (10, scale);
  self->visitor->value (self->visitor, descriptor, missing ? NAN : value);
  return TRUE;
}

static gboolean
apply_operator (Decoder *self, HonbuDescriptor descriptor, GError **error)
{
  int change = GET_Y (descriptor) != 0 ? GET_Y (descriptor) - 128 : 0;

  if (GET_X (descriptor) == 1)
    self->added_width = change;
  else if (GET_X (descriptor) == 2)
    self->added_scale = change;
  else if (GET_X (descriptor) == 6)
    self->local_width = GET_Y (descriptor);
  else
    return fail_unknown (descriptor, error);
  return TRUE;
}

/* How often the replication at *@next repeats. Moves past it, and past a delayed one's factor. */
static gboolean
count_repeats (Decoder *self,
               const HonbuDescriptor **next,
               const HonbuDescriptor *end,
               guint64 *count,
               GError **error)
{
  *count = GET_Y (**next);
  ++*next;
  if (*count > 0)
    return TRUE;
  if (*next == end || GET_X (**next) != 31)
    return fail_damaged (error);

  HonbuDescriptor descriptor = *(*next)++;
  const HonbuBufrElement *factor = honbu_bufr_find_element (descriptor);

  return factor != NULL ? take_bits (self, factor->width, count, error)
                        : fail_unknown (descriptor, error);
}

static gboolean /* NOLINTNEXTLINE(misc-no-recursion) */
decode (Decoder *self, const HonbuDescriptor *next, gsize length, guint depth, GError **error)
{
  const HonbuDescriptor *end = next + length;
  gboolean done = TRUE;

  while (done && next < end)
    {
      if (depth > MAX_DEPTH || self->steps_left-- == 0)
        return fail_damaged (error);

      if (GET_F (*next) == 0)
        done = decode_element (self, *next++, error);
      else if (GET_F (*next) == 2)
        done = apply_operator (self, *next++, error);
      else if (GET_F (*next) == 3)
        {
          const HonbuBufrSequence *sequence = honbu_bufr_find_sequence (*next);

          done = sequence != NULL
                     ? decode (self, sequence->members, sequence->length, depth + 1, error)
                     : fail_unknown (*next, error);
          next++;
        }
      else
        {
          gsize span = GET_X (*next);
          guint64 count = 0;

          if (!count_repeats (self, &next, end, &count, error))
            return FALSE;
          if (span == 0 || span > (gsize) (end - next))
            return fail_damaged (error);

          while (done && count-- > 0)
            done = decode (self, next, span, depth + 1, error);
          next += span;
        }
    }
  return done;
}

static Cursor
open_file (GBytes *bytes)
{
  const guint8 *start = g_bytes_get_data (bytes, NULL);

  return (Cursor){ start, start != NULL ? start + g_bytes_get_size (bytes) : NULL };
}

gboolean
honbu_bufr_detect (GBytes *bytes)
{
  return find_start (open_file (bytes), MAX_HEADING_BYTES) != NULL;
}

GArray *
honbu_bufr_list (GBytes *bytes, GError **error)
{
  g_autoptr (GArray) messages = g_array_new (FALSE, FALSE, sizeof (HonbuBufr));
  Cursor file = open_file (bytes);

  while ((file.next = find_start (file, G_MAXSIZE)) != NULL)
    {
      gsize length = read_octets (file.next + 4, 3);
      HonbuBufr message = { 0 };

      if (file.next[7] != EDITION)
        return honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED,
                                _("Only edition 4 of BUFR can be read"));

      gboolean whole = length > INDICATOR_BYTES && length <= (gsize) (file.end - file.next);
      if (!(whole ? read_sections ((Cursor){ file.next + INDICATOR_BYTES, file.next + length },
                                   &message, error)
                  : fail_damaged (error)))
        return NULL;

      g_array_append_val (messages, message);
      file.next += length;
    }
  return g_steal_pointer (&messages);
}

gboolean
honbu_bufr_has (const HonbuBufr *self, HonbuDescriptor element)
{
  for (gsize i = 0; self->centre == TOKYO && i < self->n_descriptors; i++)
    if (read_octets (self->descriptors + 2 * i, 2) == element)
      return TRUE;
  return FALSE;
}

gboolean
honbu_bufr_decode (const HonbuBufr *self, HonbuBufrVisitor *visitor, GError **error)
{
  g_autofree HonbuDescriptor *descriptors = g_new0 (HonbuDescriptor, self->n_descriptors);
  Decoder decoder = { self, visitor, .steps_left = 2 * (self->n_bits + self->n_descriptors) };

  for (gsize i = 0; i < self->n_descriptors; i++)
    descriptors[i] = (HonbuDescriptor) read_octets (self->descriptors + 2 * i, 2);

  for (guint i = 0; i < self->n_subsets; i++)
    {
      decoder.added_width = decoder.added_scale = 0;
      if (!decode (&decoder, descriptors, self->n_descriptors, 0, error)
          || !visitor->end_subset (visitor, error))
        return FALSE;
    }

  /* Data left over means that some width was not what the tables say, and the values are wrong. */
  return self->n_bits - decoder.bit < MAX_PADDING_BITS || fail_damaged (error);
}

gboolean
honbu_bufr_clock_set (HonbuBufrClock *self, HonbuDescriptor element, double value)
{
  if (element < HONBU_FXY (0, 4, 1) || element > HONBU_FXY (0, 4, 5))
    return FALSE;

  self->parts[GET_Y (element) - 1] = value;
  return TRUE;
}

HonbuTime
honbu_bufr_clock_read (const HonbuBufrClock *self)
{
  int parts[G_N_ELEMENTS (self->parts)];

  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    parts[i] = self->parts[i] >= 0 && self->parts[i] < 3000 ? (int) self->parts[i] : -1;

  g_autoptr (GDateTime) time = g_date_time_new_utc (parts[0], parts[1], parts[2], parts[3],
                                                    parts[4], 0);
  return time != NULL && parts[0] > 1970 ? g_date_time_to_unix (time) * HONBU_TIME_SECOND
                                         : HONBU_TIME_NONE;
}
