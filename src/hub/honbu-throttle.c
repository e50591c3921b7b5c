/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-throttle.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"

#define BURST (4 * G_TIME_SPAN_SECOND)

struct HonbuThrottle
{
  guint per_second;
  GHashTable *debts; /* caller → the monotonic time by which its requests are paid off */
  gint64 next_sweep;
};

static gboolean
is_paid_cb (gpointer caller, gpointer paid_by, gpointer now)
{
  return *(const gint64 *) paid_by <= *(const gint64 *) now;
}

HonbuThrottle *
honbu_throttle_new (guint per_second)
{
  HonbuThrottle throttle = { per_second,
                             g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free) };

  return g_memdup2 (&throttle, sizeof throttle);
}

void
honbu_throttle_free (HonbuThrottle *self)
{
  g_hash_table_unref (self->debts);
  g_free (self);
}

gboolean
honbu_throttle_take (HonbuThrottle *self, const char *caller, GError **error)
{
  gint64 now = g_get_monotonic_time ();
  const gint64 *debt = g_hash_table_lookup (self->debts, caller);
  gint64 paid_by = MAX (debt != NULL ? *debt : 0, now) + G_TIME_SPAN_SECOND / self->per_second;

  if (paid_by > now + BURST)
    return honbu_fail (error, HONBU_ERROR_TOO_FAST,
                       _("More than %u requests a second. Try again in a moment"),
                          self->per_second);

  g_hash_table_insert (self->debts, g_strdup (caller), g_memdup2 (&paid_by, sizeof paid_by));
  if (now >= self->next_sweep)
    {
      g_hash_table_foreach_remove (self->debts, is_paid_cb, &now);
      self->next_sweep = now + BURST;
    }
  return TRUE;
}
