/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <math.h>

#include "cli/honbu-cli.h"
#include "formats/honbu-validation.h"
#include "formats/honbu-xsd.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"

/* validate and schema. */

static const char *const check_names[HONBU_N_CHECKS] = { "format", "schema", "domain" };

static void
add_checks (GString *json, const HonbuValidation *validation)
{
  honbu_json_open (json, "checks", '[');
  for (guint check = 0; check < HONBU_N_CHECKS; check++)
    {
      honbu_json_open (json, NULL, '{');
      honbu_json_add_string (json, "check", check_names[check]);
      honbu_json_add_string (json, "label", honbu_check_get_label (check));
      if (check == HONBU_CHECK_FORMAT || validation->standard != NULL)
        honbu_json_add_boolean (json, "passed", validation->n_errors[check] == 0);
      else
        honbu_json_add_string (json, "passed", NULL);
      honbu_json_add_number (json, "errors", validation->n_errors[check]);
      honbu_json_close (json, '}');
    }
  honbu_json_close (json, ']');
}

gboolean
honbu_cli_validate (HonbuCli *cli, GError **error)
{
  g_auto (HonbuValidation) validation = { 0 };
  g_autoptr (GString) json = g_string_new ("{");

  if (!honbu_cli_parse (cli, NULL, 1, 1, error)
      || !honbu_validate_file (cli->arguments[0], &validation, error))
    return FALSE;

  honbu_json_add_boolean (json, "valid", honbu_validation_passed (&validation));
  honbu_json_add_string (json, "standard",
                         validation.standard != NULL ? validation.standard->prefix : NULL);
  honbu_json_add_number (json, "records", validation.n_records);
  honbu_json_add_number (json, "values", validation.n_values);
  honbu_json_add_number (json, "error_rate",
                         round (honbu_validation_get_error_rate (&validation) * 1e4) / 1e4);
  add_checks (json, &validation);

  honbu_json_open (json, "errors", '[');
  for (guint i = 0; i < validation.findings->len; i++)
    {
      const HonbuFinding *finding = &g_array_index (validation.findings, HonbuFinding, i);

      g_string_append (json, i > 0 ? ",\n{" : "\n{");
      honbu_json_add_string (json, "check", check_names[finding->check]);
      honbu_json_add_number (json, "line", finding->line);
      honbu_json_add_string (json, "path", finding->path);
      honbu_json_add_string (json, "message", finding->message);
      honbu_json_close (json, '}');
    }

  g_string_append (json, "]}");
  return honbu_cli_print (json->str, error)
         && (honbu_validation_passed (&validation)
             || honbu_fail (error, HONBU_ERROR_INVALID, _("The file does not pass")));
}

gboolean
honbu_cli_schema (HonbuCli *cli, GError **error)
{
  const HonbuDictionary *dictionary = honbu_cli_parse (cli, NULL, 1, 1, error)
                                          ? honbu_dictionary_find_file (cli->arguments[0], error)
                                          : NULL;
  g_autofree char *xsd = dictionary != NULL ? honbu_xsd_generate (dictionary) : NULL;

  return xsd != NULL && honbu_cli_print (xsd, error);
}
