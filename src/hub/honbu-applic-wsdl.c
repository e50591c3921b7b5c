/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-xsd.h"
#include "hub/honbu-applic-private.h"
#include "model/honbu-text.h"

/* WSDL 1.1, document/literal. Each kind has an operation of each of these. */
static const struct
{
  const char *name;
  const char *messages[2];
} operations[] = {
  { "登録", { HONBU_APPLIC_MESSAGE_SUFFIX, HONBU_APPLIC_RECEIPT_SUFFIX } },
  { "参照", { HONBU_APPLIC_QUERY_SUFFIX, HONBU_APPLIC_RESULT_SUFFIX } },
};

typedef void (*WriteFunc) (GString *wsdl, const HonbuClass *kind, guint operation);

static void
write_messages (GString *wsdl, const HonbuClass *kind, guint operation)
{
  for (gsize i = 0; i < G_N_ELEMENTS (operations[operation].messages); i++)
    {
      g_autofree char *name = g_strconcat (kind->tags[0], operations[operation].messages[i], NULL);

      g_string_append_printf (
          wsdl,
          "<wsdl:message name=\"%s\"><wsdl:part name=\"parameters\" element=\"tns:%s\"/></wsdl:message>\n",
          name, name);
    }
}

static void
write_signature (GString *wsdl, const HonbuClass *kind, guint operation)
{
  g_string_append_printf (wsdl,
                          "  <wsdl:operation name=\"%s%s\"><wsdl:input message=\"tns:%s%s\"/>"
                          "<wsdl:output message=\"tns:%s%s\"/></wsdl:operation>\n",
                          kind->tags[0], operations[operation].name, kind->tags[0],
                          operations[operation].messages[0], kind->tags[0],
                          operations[operation].messages[1]);
}

/* The action is the specification's number for the interface. */
static void
write_binding (GString *wsdl, const HonbuClass *kind, guint operation)
{
  g_string_append_printf (
      wsdl,
      "  <wsdl:operation name=\"%s%s\">"
      "<soap:operation soapAction=\"" HONBU_APPLIC_OWN_UNIT "%s-%u\"/>"
      "<wsdl:input><soap:body use=\"literal\"/></wsdl:input>"
      "<wsdl:output><soap:body use=\"literal\"/></wsdl:output></wsdl:operation>\n",
      kind->tags[0], operations[operation].name, kind->kind, operation + 1);
}

static void
write_each (GString *wsdl, WriteFunc write)
{
  g_autoptr (GPtrArray) kinds = honbu_applic_list_kinds ();

  for (guint i = 0; i < kinds->len; i++)
    for (guint operation = 0; operation < G_N_ELEMENTS (operations); operation++)
      write (wsdl, g_ptr_array_index (kinds, i), operation);
}

GString *
honbu_applic_write_wsdl (const char *address)
{
  const char *xml_namespace =
      honbu_standard_get_dictionary (honbu_standard_find ("applic"))->xml_namespace;
  g_autofree char *schema = honbu_xsd_generate_interfaces ();
  g_autofree char *clean = honbu_text_clean (address);
  g_autofree char *location = g_markup_escape_text (clean != NULL ? clean : "", -1);
  GString *wsdl = g_string_new ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");

  g_string_append_printf (wsdl,
                          "<wsdl:definitions xmlns:wsdl=\"http://schemas.xmlsoap.org/wsdl/\""
                          " xmlns:soap=\"http://schemas.xmlsoap.org/wsdl/soap/\" xmlns:tns=\"%s\""
                          " targetNamespace=\"%s\">\n<wsdl:types>\n%s\n</wsdl:types>\n",
                          xml_namespace, xml_namespace, schema);
  write_each (wsdl, write_messages);
  g_string_append (wsdl, "<wsdl:portType name=\"Applic\">\n");
  write_each (wsdl, write_signature);
  g_string_append (
      wsdl,
      "</wsdl:portType>\n<wsdl:binding name=\"ApplicSoap\" type=\"tns:Applic\">\n"
      "  <soap:binding style=\"document\" transport=\"http://schemas.xmlsoap.org/soap/http\"/>\n");
  write_each (wsdl, write_binding);
  g_string_append_printf (
      wsdl,
      "</wsdl:binding>\n<wsdl:service name=\"Applic\">"
      "<wsdl:port name=\"ApplicSoap\" binding=\"tns:ApplicSoap\">"
      "<soap:address location=\"%s\"/></wsdl:port></wsdl:service>\n</wsdl:definitions>\n",
      location);
  return wsdl;
}
