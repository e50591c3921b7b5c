/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-time.h"

/* WMO FM 94 BUFR, edition 4, uncompressed, with the elements that the JMA's AMeDAS reports and
 * catchment rainfall index use. Neither ecCodes nor wreport has the JMA's local table, and ecCodes,
 * once given it, takes most of a gigabyte for one AMeDAS report. */

typedef guint16 HonbuDescriptor;

#define HONBU_FXY(f, x, y) ((f) << 14 | (x) << 8 | (y))

/* One message. It points into the bytes that it was found in. */
typedef struct
{
  guint centre;
  guint update; /* 0 unless it corrects an earlier message */
  HonbuTime time;
  guint n_subsets;
  const guint8 *descriptors; /* two bytes each */
  gsize n_descriptors;
  const guint8 *data;
  gsize n_bits;
} HonbuBufr;

typedef struct HonbuBufrVisitor HonbuBufrVisitor;

struct HonbuBufrVisitor
{
  /* @value is in the element's own unit, or NAN if it is missing. */
  void (*value) (HonbuBufrVisitor *self, HonbuDescriptor element, double value);
  gboolean (*end_subset) (HonbuBufrVisitor *self, GError **error);
};

/* Whether @bytes begin with a message, perhaps after a telegram's heading. */
gboolean honbu_bufr_detect (GBytes *bytes);

/* Of HonbuBufr: all the messages in @bytes. */
GArray *honbu_bufr_list (GBytes *bytes, GError **error);

/* Whether it is the JMA's, and names @element outside any sequence. */
gboolean honbu_bufr_has (const HonbuBufr *self, HonbuDescriptor element);

gboolean honbu_bufr_decode (const HonbuBufr *self, HonbuBufrVisitor *visitor, GError **error);

/* A moment as the elements 0 04 001 to 0 04 005 give it, in UTC. */
typedef struct
{
  double parts[5];
} HonbuBufrClock;

/* Whether @element is one of those. */
gboolean honbu_bufr_clock_set (HonbuBufrClock *self, HonbuDescriptor element, double value);

/* HONBU_TIME_NONE unless the parts make a date. */
HonbuTime honbu_bufr_clock_read (const HonbuBufrClock *self);
