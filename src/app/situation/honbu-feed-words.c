/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/situation/honbu-feed-words.h"

#include <glib/gi18n.h>

static char *
describe_health (HonbuFeedHealth health)
{
  HonbuTime time = health.stale ? health.updated : health.heard;
  g_autofree char *clock = honbu_time_to_clock (time);
  g_autofree char *age = honbu_time_to_age (time);

  if (health.heard == 0)
    return g_strdup (_("The JMA has not been reached yet."));
  if (health.unheard)
    return g_strdup_printf (_("No answer from the JMA since %s (%s)."), clock, age);
  if (health.stale)
    return g_strdup_printf (_("The JMA’s feed has had nothing new since %s (%s)."), clock, age);
  return g_strdup_printf (health.behind ? _("Receiving, and catching up. Last checked at %s.")
                                        : _("Receiving. Last checked at %s."), clock);
}

char *
honbu_feed_words_describe (HonbuConsole *console, gboolean *quiet)
{
  HonbuStore *store = honbu_console_get_reader (console);
  g_autofree char *address = honbu_store_get_setting (store, HONBU_SETTING_FEED);

  *quiet = FALSE;
  if (address == NULL)
    return g_strdup (_("This console is not receiving from the JMA."));

  HonbuFeedHealth health = honbu_feed_get_health (store, address);
  g_autofree char *state = describe_health (health);

  *quiet = health.unheard || health.stale;
  return g_strjoin (" ", state, honbu_receiver_get_trouble (honbu_console_get_receiver (console)),
                    NULL);
}
