/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* How far long work has come. One thread sets it while another reads it. */
typedef struct HonbuMeter HonbuMeter;

typedef struct
{
  guint count;     /* rows or records so far */
  guint total;     /* 0 if it is not known */
  double fraction; /* of all the work */
} HonbuMeterReading;

HonbuMeter *honbu_meter_new (void);
HonbuMeter *honbu_meter_ref (HonbuMeter *self);
void honbu_meter_unref (HonbuMeter *self);

void honbu_meter_set (HonbuMeter *self_or_null, HonbuMeterReading reading);
HonbuMeterReading honbu_meter_read (HonbuMeter *self);

/* "12,000 of 500,000 records", or "Rows read: 12,000" while the total is not known; or no words
 * yet. */
char *honbu_meter_describe (HonbuMeter *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuMeter, honbu_meter_unref)
