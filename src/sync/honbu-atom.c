/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-atom.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-xml.h"

static void
entry_clear (gpointer entry)
{
  g_free (((HonbuAtomEntry *) entry)->url);
}

static int
compare_entries (gconstpointer a, gconstpointer b)
{
  const HonbuAtomEntry *first = a;
  const HonbuAtomEntry *second = b;

  return (first->updated > second->updated) - (first->updated < second->updated);
}

static HonbuTime
read_time (const xmlNode *parent, HonbuTime fallback)
{
  g_autofree char *text = honbu_xml_get_text (parent, "updated");
  HonbuTime time = text != NULL ? honbu_time_parse (text, HONBU_TIME_NONE) : HONBU_TIME_NONE;

  return time > 0 ? time : fallback;
}

HonbuAtom *
honbu_atom_parse (GBytes *bytes, const char *url, GError **error)
{
  g_autoptr (xmlDoc) document = honbu_xml_parse (bytes, NULL);
  const xmlNode *root = document != NULL ? xmlDocGetRootElement (document) : NULL;

  if (!honbu_xml_is (root, "feed"))
    return honbu_fail_null (error, HONBU_ERROR_INVALID, _("%s is not an Atom feed"), url);

  HonbuAtom self = { read_time (root, 0), g_array_new (FALSE, FALSE, sizeof (HonbuAtomEntry)) };

  g_array_set_clear_func (self.entries, entry_clear);
  FOR_EACH_CHILD (element, root, "entry")
    {
      g_autofree char *link = honbu_xml_get_attribute (honbu_xml_find (element, "link"), "href");
      HonbuAtomEntry entry = { link != NULL
                                   ? g_uri_resolve_relative (url, link, G_URI_FLAGS_ENCODED, NULL)
                                   : NULL,
                               read_time (element, self.updated) };

      self.updated = MAX (self.updated, entry.updated);
      if (entry.url != NULL)
        g_array_append_val (self.entries, entry);
    }
  g_array_sort (self.entries, compare_entries);
  return g_memdup2 (&self, sizeof self);
}

void
honbu_atom_free (HonbuAtom *self)
{
  g_array_unref (self->entries);
  g_free (self);
}
