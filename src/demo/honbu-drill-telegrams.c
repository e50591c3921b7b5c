/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "demo/honbu-drill-telegrams.h"

#include "bulletins/honbu-intake.h"
#include "model/honbu-json.h"

/* In a telegram of the drill, @60@ stands for the time an hour after it is issued. */
static gboolean
fill_time_cb (const GMatchInfo *match, GString *result, gpointer issued)
{
  g_autofree char *minutes = g_match_info_fetch (match, 1);
  g_autofree char *time = honbu_time_to_jst (
      *(HonbuTime *) issued + g_ascii_strtoll (minutes, NULL, 10) * HONBU_TIME_MINUTE);

  g_string_append (result, time);
  return FALSE;
}

gboolean
honbu_drill_issue_telegrams (HonbuStore *store, JsonObject *script, HonbuTime start, GError **error)
{
  g_autoptr (HonbuIntake) intake = honbu_intake_new (store);
  g_autoptr (GRegex) times = g_regex_new ("@([0-9]+)@", 0, 0, NULL);

  for (guint i = 0; i < honbu_json_count (script, "telegrams"); i++)
    {
      JsonObject *event = honbu_json_get_object_at (script, "telegrams", i);
      HonbuTime issued = start + honbu_json_get_integer (event, "minute", 0) * HONBU_TIME_MINUTE;
      g_autofree char *text = g_regex_replace_eval (times, honbu_json_get_string (event, "xml"), -1,
                                                    0, 0, fill_time_cb, &issued, error);
      g_autoptr (HonbuTelegram) telegram = text != NULL ? honbu_telegram_parse (text, error) : NULL;

      if (telegram == NULL || !honbu_intake_add (intake, telegram, text, "drill.xml", TRUE, error))
        return FALSE;
    }
  return honbu_intake_finish (intake, NULL, NULL, error);
}
