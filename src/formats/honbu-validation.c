/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-validation.h"

#include <glib/gi18n.h>
#include <libxml/xmlschemas.h>

#include "formats/honbu-standard-reader.h"
#include "formats/honbu-xsd.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-text.h"

#define MESSAGE_CHARS 300

G_DEFINE_AUTOPTR_CLEANUP_FUNC (xmlSchema, xmlSchemaFree)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (xmlSchemaParserCtxt, xmlSchemaFreeParserCtxt)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (xmlSchemaValidCtxt, xmlSchemaFreeValidCtxt)

static void
finding_clear (gpointer data)
{
  g_free (((HonbuFinding *) data)->path);
  g_free (((HonbuFinding *) data)->message);
}

static char *
describe_path (const xmlNode *element)
{
  GString *path = g_string_new (NULL);

  for (; element != NULL && element->type == XML_ELEMENT_NODE; element = element->parent)
    g_string_prepend_c (g_string_prepend (path, (const char *) element->name), '/');
  return g_string_free (path, path->len == 0);
}

static void
add_finding (HonbuValidation *self,
             HonbuCheck check,
             const xmlNode *element,
             guint line,
             const char *message)
{
  if (self->n_errors[check]++ >= HONBU_VALIDATION_MAX_LISTED)
    return;

  g_autofree char *clean = honbu_text_clean (message);
  HonbuFinding finding = { check, element != NULL ? (guint) xmlGetLineNo (element) : line,
                           describe_path (element),
                           honbu_text_shorten (clean != NULL ? clean : "", MESSAGE_CHARS) };

  g_array_append_val (self->findings, finding);
}

static void
schema_error_cb (void *user_data, xmlError *error)
{
  /* What a value may be is the third check's business. */
  static const int facets[] = { XML_SCHEMAV_CVC_ENUMERATION_VALID, XML_SCHEMAV_CVC_MAXLENGTH_VALID,
                                XML_SCHEMAV_CVC_TOTALDIGITS_VALID,
                                XML_SCHEMAV_CVC_MININCLUSIVE_VALID,
                                XML_SCHEMAV_CVC_MAXINCLUSIVE_VALID };
  HonbuValidation *self = user_data;
  g_autofree char *qualifier = g_strdup_printf (
      "{%s}", honbu_standard_get_dictionary (self->standard)->xml_namespace);
  g_autofree char *content = error->node != NULL && honbu_xml_get_first (error->node) == NULL
                                 ? honbu_xml_get_content (error->node)
                                 : NULL;
  g_autoptr (GString) message = g_string_new (error->message);

  for (gsize i = 0; content != NULL && i < G_N_ELEMENTS (facets); i++)
    if (error->code == facets[i])
      return;

  if (error->code == XML_SCHEMAV_CVC_ELT_1 && self->standard->encoding == HONBU_ENCODING_MESSAGES)
    g_string_printf (message, _("The root is no message of the standard, such as <%s>"),
                                 "避難所情報" HONBU_APPLIC_MESSAGE_SUFFIX);
  else if (error->code == XML_SCHEMAV_CVC_ELT_1)
    g_string_printf (message, _("The schema spells the root <%s>"), self->standard->root);

  g_string_replace (message, qualifier, "", 0);
  add_finding (self, HONBU_CHECK_SCHEMA, error->node, (guint) error->line, message->str);
}

static void
judged_cb (const xmlNode *element, const char *problem, gpointer user_data)
{
  HonbuValidation *self = user_data;

  self->n_values++;
  if (problem != NULL)
    add_finding (self, HONBU_CHECK_DOMAIN, element, 0, problem);
}

/* The parser limits the depth. */
static void /* NOLINTNEXTLINE(misc-no-recursion) */
move_elements (xmlNode *element, const xmlChar *from, xmlNs *to)
{
  if (xmlStrEqual (element->ns != NULL ? element->ns->href : NULL, from))
    xmlSetNs (element, to);
  for (xmlNode *child = xmlFirstElementChild (element); child != NULL;
       child = xmlNextElementSibling (child))
    move_elements (child, from, to);
}

/* Outside the schema's namespace, libxml2 would say only that it knows no such root. */
static void
check_namespace (HonbuValidation *self, xmlNode *root)
{
  const char *expected = honbu_standard_get_dictionary (self->standard)->xml_namespace;
  const xmlChar *found = root->ns != NULL ? root->ns->href : NULL;

  if (g_strcmp0 ((const char *) found, expected) == 0)
    return;

  /* APPLIC names none, so none is wrong. */
  if (self->standard->encoding != HONBU_ENCODING_MESSAGES)
    {
      g_autofree char *message = g_strdup_printf (
          _("The root is not in the standard’s namespace. Give it xmlns=\"%s\""), expected);

      add_finding (self, HONBU_CHECK_SCHEMA, root, 0, message);
    }

  /* No file can have declared this prefix, which is not a name. */
  move_elements (root, found, xmlNewNs (root, (const xmlChar *) expected, (const xmlChar *) "0"));
}

static void
check_schema (HonbuValidation *self, xmlDoc *document)
{
  g_autofree char *xsd = honbu_xsd_generate (honbu_standard_get_dictionary (self->standard));
  g_autoptr (xmlSchemaParserCtxt) parser = xmlSchemaNewMemParserCtxt (xsd, (int) strlen (xsd));
  g_autoptr (xmlSchema) schema = xmlSchemaParse (parser);

  g_return_if_fail (schema != NULL);

  g_autoptr (xmlSchemaValidCtxt) validator = xmlSchemaNewValidCtxt (schema);

  xmlSchemaSetValidStructuredErrors (validator, schema_error_cb, self);
  xmlSchemaValidateDoc (validator, document);
}

static void
start (HonbuValidation *self)
{
  *self = (HonbuValidation){ .findings = g_array_new (FALSE, FALSE, sizeof (HonbuFinding)) };
  g_array_set_clear_func (self->findings, finding_clear);
}

gboolean
honbu_validate_text (const char *text, HonbuValidation *validation, GError **error)
{
  g_autoptr (GError) cause = NULL;
  guint line = 1;
  g_autoptr (xmlDoc) document = honbu_standard_parse (text, &line, &cause);

  start (validation);
  if (document == NULL)
    {
      add_finding (validation, HONBU_CHECK_FORMAT, NULL, line, cause->message);
      return TRUE;
    }

  validation->standard = honbu_standard_detect (document, error);
  if (validation->standard == NULL)
    return FALSE;

  check_namespace (validation, xmlDocGetRootElement (document));
  check_schema (validation, document);

  g_autoptr (GArray) items = honbu_standard_read (validation->standard, document, FALSE, judged_cb,
                                                  validation);

  validation->n_records = items->len;
  return TRUE;
}

gboolean
honbu_validate_file (const char *path, HonbuValidation *validation, GError **error)
{
  g_autofree char *name = honbu_file_get_name (path);
  g_autoptr (GError) cause = NULL;
  g_autoptr (GBytes) bytes = honbu_file_read (path, HONBU_STANDARD_MAX_BYTES, error);
  g_autofree char *text = bytes != NULL ? honbu_text_decode (bytes, &cause) : NULL;

  if (cause != NULL)
    {
      start (validation);
      add_finding (validation, HONBU_CHECK_FORMAT, NULL, 1, cause->message);
      return TRUE;
    }

  if (text != NULL && honbu_validate_text (text, validation, error))
    return TRUE;

  g_prefix_error (error, "%s: ", name);
  return FALSE;
}

gboolean
honbu_validation_passed (const HonbuValidation *self)
{
  return self->findings->len == 0;
}

double
honbu_validation_get_error_rate (const HonbuValidation *self)
{
  return self->n_values > 0 ? 100.0 * self->n_errors[HONBU_CHECK_DOMAIN] / self->n_values : 0;
}

const char *
honbu_check_get_label (HonbuCheck check)
{
  const char *const labels[HONBU_N_CHECKS] = {
    _("Format consistency"), _("Conceptual consistency"), _("Domain consistency") };

  return labels[check];
}

void
honbu_validation_clear (HonbuValidation *self)
{
  g_clear_pointer (&self->findings, g_array_unref);
}
