/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "cli/honbu-cli.h"
#include "model/honbu-file.h"
#include "model/honbu-text.h"
#include "rdf/honbu-sparql.h"

gboolean
honbu_cli_sparql (HonbuCli *cli, GError **error)
{
  if (!honbu_cli_parse (cli, NULL, 1, 1, error)
      || !honbu_cli_open (cli, HONBU_STORE_EXISTING, error))
    return FALSE;

  g_autoptr (GBytes) file = honbu_file_read (cli->arguments[0], HONBU_SPARQL_MAX_BYTES, error);
  g_autofree char *text = file != NULL ? honbu_text_decode (file, error) : NULL;
  g_autoptr (HonbuSparql) sparql = honbu_sparql_new ();
  g_auto (HonbuQueryResult) result = { 0 };
  guint n_personal = 0;

  if (text == NULL)
    {
      g_prefix_error (error, "%s: ", cli->arguments[0]);
      return FALSE;
    }
  if (!honbu_sparql_query (sparql, cli->store, &(HonbuAudience){ "", cli->training, TRUE },
                           &(HonbuQuery){ text, "json", HONBU_SPARQL_MAX_SECONDS }, &result,
                           &n_personal, error))
    return FALSE;

  g_autofree char *answer = g_strndup (g_bytes_get_data (result.body, NULL),
                                       g_bytes_get_size (result.body));

  return answer == NULL || honbu_cli_print (g_strchomp (answer), error);
}
