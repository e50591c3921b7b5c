/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-pg-address.h"

#include <glib/gi18n.h>
#include <libpq-fe.h>

#include "model/honbu-environment.h"
#include "model/honbu-error.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PQconninfoOption, PQconninfoFree)

/* The address may give others. With these, a server that has vanished is given up in ten seconds,
 * and of several the primary is chosen. */
static const char *const usual_options[][2] = {
  { "fallback_application_name", "honbu" },
  { "target_session_attrs", "read-write" },
  { "connect_timeout", "5" },
  { "keepalives_idle", "4" },
  { "keepalives_interval", "2" },
  { "keepalives_count", "3" },
  { "tcp_user_timeout", "10000" },
};

static const char *
look_up (const PQconninfoOption *options, const char *keyword)
{
  for (; options != NULL && options->keyword != NULL; options++)
    if (g_str_equal (options->keyword, keyword) && options->val != NULL)
      return options->val;
  return "";
}

/* An @ or a / in a password that is not escaped spills the rest of it into what follows. */
static gboolean
is_garbled (const PQconninfoOption *options)
{
  const char *port = look_up (options, "port");

  return options == NULL || strchr (look_up (options, "host"), '@') != NULL
         || strchr (look_up (options, "dbname"), '@') != NULL
         || port[strspn (port, "0123456789,")] != '\0';
}

static gboolean
check_hosts (const PQconninfoOption *options, GError **error)
{
  static const char *const keywords[] = { "host", "hostaddr" };
  g_autoptr (PQconninfoOption) environment = PQconndefaults ();
  const char *service = look_up (options, "service");

  /* Only libpq knows what hosts a service has. */
  if (*service != '\0' && !honbu_environment_may_contact (""))
    return honbu_fail (error, HONBU_ERROR_UNREACHABLE,
                       _("%s was not contacted, because HONBU_OFFLINE is set"), service);

  for (gsize i = 0; i < G_N_ELEMENTS (keywords); i++)
    {
      const char *given = look_up (options, keywords[i]);
      g_auto (GStrv) hosts = g_strsplit (
          *given != '\0' ? given : look_up (environment, keywords[i]), ",", -1);

      for (GStrv host = hosts; *host != NULL; host++)
        if (**host != '\0' && **host != '/' && !honbu_environment_may_contact (*host))
          return honbu_fail (error, HONBU_ERROR_UNREACHABLE,
                             _("%s was not contacted, because HONBU_OFFLINE is set"), *host);
    }
  return TRUE;
}

static char *
write_name (const PQconninfoOption *options)
{
  g_auto (GStrv) hosts = g_strsplit (look_up (options, "host"), ",", -1);
  g_auto (GStrv) ports = g_strsplit (look_up (options, "port"), ",", -1);
  g_autoptr (GString) name = g_string_new ("postgresql://");

  for (guint i = 0; hosts[i] != NULL; i++)
    {
      g_string_append_printf (name, "%s%s", i > 0 ? "," : "", hosts[i]);
      if (i < g_strv_length (ports) && *ports[i] != '\0')
        g_string_append_printf (name, ":%s", ports[i]);
    }
  g_string_append_printf (name, "/%s", look_up (options, "dbname"));
  return g_utf8_make_valid (name->str, -1);
}

HonbuPgAddress *
honbu_pg_address_parse (const char *text, GError **error)
{
  /* libpq's own complaint would quote the password. */
  g_autoptr (PQconninfoOption) options = PQconninfoParse (text, NULL);

  if (is_garbled (options))
    return honbu_fail_null (
        error, HONBU_ERROR_INVALID,
        _("The database’s address cannot be read. It looks like postgresql://USER@HOST:PORT/DATABASE, and signs in a password are percent-encoded"));
  if (!check_hosts (options, error))
    return NULL;

  g_autoptr (GStrvBuilder) keywords = g_strv_builder_new ();
  g_autoptr (GStrvBuilder) values = g_strv_builder_new ();

  /* Of two with one keyword, libpq takes the later. */
  for (gsize i = 0; i < G_N_ELEMENTS (usual_options); i++)
    {
      g_strv_builder_add (keywords, usual_options[i][0]);
      g_strv_builder_add (values, usual_options[i][1]);
    }
  for (const PQconninfoOption *option = options; option->keyword != NULL; option++)
    if (option->val != NULL)
      {
        g_strv_builder_add (keywords, option->keyword);
        g_strv_builder_add (values, option->val);
      }
  g_strv_builder_add (keywords, "client_encoding");
  g_strv_builder_add (values, "UTF8");

  HonbuPgAddress self = { g_strv_builder_end (keywords), g_strv_builder_end (values),
                          write_name (options) };

  return g_memdup2 (&self, sizeof self);
}

void
honbu_pg_address_free (HonbuPgAddress *self)
{
  g_strfreev (self->keywords);
  g_strfreev (self->values);
  g_free (self->name);
  g_free (self);
}
