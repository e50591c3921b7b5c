/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-meter.h"
#include "model/honbu-text.h"

#include <glib/gi18n.h>
#include <stdatomic.h>

/* A reading may mix two moments, which nobody can see. */
struct HonbuMeter
{
  atomic_uint count;
  atomic_uint total;
  atomic_uint permille;
};

HonbuMeter *
honbu_meter_new (void)
{
  return g_atomic_rc_box_new0 (HonbuMeter);
}

HonbuMeter *
honbu_meter_ref (HonbuMeter *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
honbu_meter_unref (HonbuMeter *self)
{
  g_atomic_rc_box_release (self);
}

void
honbu_meter_set (HonbuMeter *self_or_null, HonbuMeterReading reading)
{
  HonbuMeter *self = self_or_null;

  if (self == NULL)
    return;

  atomic_store_explicit (&self->count, reading.count, memory_order_relaxed);
  atomic_store_explicit (&self->total, reading.total, memory_order_relaxed);
  atomic_store_explicit (&self->permille, (guint) (1000 * CLAMP (reading.fraction, 0, 1)),
                         memory_order_relaxed);
}

HonbuMeterReading
honbu_meter_read (HonbuMeter *self)
{
  return (HonbuMeterReading){ atomic_load (&self->count), atomic_load (&self->total),
                              atomic_load (&self->permille) / 1000.0 };
}

char *
honbu_meter_describe (HonbuMeter *self)
{
  HonbuMeterReading reading = honbu_meter_read (self);
  g_autofree char *count = honbu_text_group_digits (reading.count);
  g_autofree char *total = honbu_text_group_digits (reading.total);

  if (reading.count == 0)
    return g_strdup ("");
  if (reading.total == 0)
    return g_strdup_printf (_("Rows read: %s"), count);
  return g_strdup_printf (_("%s of %s records"), count, total);
}
