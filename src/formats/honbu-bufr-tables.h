/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-bufr.h"

/* Of BUFR's tables B and D, what the JMA's products that Honbu reads can hold. */

typedef struct
{
  HonbuDescriptor descriptor;
  int width; /* in bits */
  int scale;
  int reference;
  gboolean coded; /* and so not changed by operators */
} HonbuBufrElement;

typedef struct
{
  HonbuDescriptor descriptor;
  guint16 length;
  HonbuDescriptor members[6];
} HonbuBufrSequence;

/* Both give NULL for what the tables lack. */
const HonbuBufrElement *honbu_bufr_find_element (HonbuDescriptor descriptor);
const HonbuBufrSequence *honbu_bufr_find_sequence (HonbuDescriptor descriptor);
