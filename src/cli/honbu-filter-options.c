/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "cli/honbu-filter-options.h"

#include <glib/gi18n.h>

#include "situation/honbu-disasters.h"

static gboolean
read_themes (HonbuFilterOptions *self, GError **error)
{
  HonbuThemeSet shown = 0;

  for (GStrv name = self->themes; *name != NULL; name++)
    {
      const HonbuTheme *theme = honbu_theme_find (*name, error);

      if (theme == NULL)
        return FALSE;
      shown |= HONBU_THEME_BIT (theme);
    }

  self->filter.hidden_themes = ~shown;
  return TRUE;
}

gboolean
honbu_filter_options_parse_time (const char *text, HonbuTime now, HonbuTime *time, GError **error)
{
  *time = honbu_time_parse (text, now);
  return *time != HONBU_TIME_NONE
         || honbu_cli_fail_usage (error, _("“%s” is not a time such as 2024-01-01T16:10"), text);
}

static gboolean
read_values (HonbuFilterOptions *self, GError **error)
{
  self->filter.at = self->time != NULL ? &self->at : NULL;
  self->filter.bounds = self->bbox != NULL ? &self->bounds : NULL;
  self->filter.klass = self->class_name != NULL ? honbu_dictionary_find (self->class_name, error)
                                                : NULL;

  return (self->class_name == NULL || self->filter.klass != NULL)
         && (self->themes == NULL || read_themes (self, error))
         && (self->bbox == NULL || honbu_bounds_parse (self->bbox, &self->bounds, error))
         && (self->time == NULL
             || honbu_filter_options_parse_time (self->time, honbu_time_now (), &self->at, error));
}

gboolean
honbu_filter_options_parse (HonbuFilterOptions *self,
                            HonbuCli *cli,
                            const GOptionEntry *own,
                            guint n_arguments,
                            GError **error)
{
  g_autoptr (GError) cause = NULL;
  const GOptionEntry entries[] = {
    { "theme", 0, 0, G_OPTION_ARG_STRING_ARRAY, &self->themes,
      N_ ("Only this theme; may be repeated"), "THEME" },
    { "class", 0, 0, G_OPTION_ARG_STRING, &self->class_name,
      N_ ("Only this class and those that inherit from it"), "CLASS" },
    { "bbox", 0, 0, G_OPTION_ARG_STRING, &self->bbox, N_ ("Only what lies in this box, in degrees"),
      "W,S,E,N" },
    { "text", 0, 0, G_OPTION_ARG_STRING, &self->text, N_ ("Only records that contain this text"),
      "TEXT" },
    { "at", 0, 0, G_OPTION_ARG_STRING, &self->time,
      N_ ("The state at this time; JST unless it has a zone"), "TIME" },
    { "disaster", 0, 0, G_OPTION_ARG_STRING, &self->disaster,
      N_ ("Only this disaster, with shelters and hazard zones"), "NAME" },
    G_OPTION_ENTRY_NULL,
  };

  if (!honbu_cli_parse (cli, (const GOptionEntry *const[]){ entries, own, NULL }, n_arguments,
                        n_arguments, error))
    return FALSE;

  /* A fax page is not a report, so it is listed only when asked for. */
  self->filter = (HonbuFilter){ .training = cli->training,
                                .text = self->text,
                                .disaster = self->disaster,
                                .reports_only = self->themes == NULL && self->class_name == NULL };
  return read_values (self, &cause) || honbu_cli_fail_usage (error, "%s", cause->message);
}

gboolean
honbu_filter_options_open (const HonbuFilterOptions *self, HonbuCli *cli, GError **error)
{
  if (!honbu_cli_open (cli, HONBU_STORE_EXISTING, error))
    return FALSE;
  if (self->disaster == NULL)
    return TRUE;

  g_autoptr (GArray) disasters = honbu_disasters_list (cli->store, cli->training, error);
  g_autoptr (GString) names = g_string_new (NULL);

  if (disasters == NULL)
    return FALSE;

  for (guint i = 0; i < disasters->len; i++)
    {
      const char *name = g_array_index (disasters, HonbuDisaster, i).name;

      if (g_str_equal (name, self->disaster))
        return TRUE;
      g_string_append_printf (names, "%s%s", i > 0 ? ", " : "", name);
    }

  if (disasters->len > 0)
    g_printerr (_("No disaster is named “%s”. This workspace has: %s"), self->disaster,
                   names->str);
  else
    g_printerr (_("No disaster is named “%s”. This workspace has none"), self->disaster);
  g_printerr ("\n");
  return TRUE;
}

void
honbu_filter_options_clear (HonbuFilterOptions *self)
{
  g_strfreev (self->themes);
  g_free (self->class_name);
  g_free (self->bbox);
  g_free (self->text);
  g_free (self->time);
  g_free (self->disaster);
}
