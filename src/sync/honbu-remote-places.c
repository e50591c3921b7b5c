/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-remote-places.h"

#include "model/honbu-text.h"
#include "protocol/honbu-location.h"

static GPtrArray *
search (HonbuClient *client, GString *request, GError **error)
{
  g_autoptr (xmlDoc) reply = honbu_client_call (client, "SearchInstance", request, error);
  g_autoptr (GPtrArray) places = honbu_place_array_new ();

  if (reply == NULL)
    return NULL;

  for (const xmlNode *node = honbu_xml_find (xmlDocGetRootElement (reply), "return");
       node != NULL && places->len < HONBU_GAZETTEER_MAX_CANDIDATES;
       node = honbu_xml_find_next (node))
    {
      HonbuPlace *place = NULL;

      /* Some servers write an empty array as one nil element. */
      if (honbu_xml_get_first (node) == NULL)
        continue;

      place = honbu_location_read_basic (node, error);
      if (place == NULL)
        return NULL;
      g_ptr_array_add (places, place);
    }
  return g_steal_pointer (&places);
}

/* Any reply tells a Honbu hub, by its mark, from a server that may refuse what the specification
 * does not have. */
static gboolean
find_out_if_hub (HonbuClient *client, gboolean *is_hub, GError **error)
{
  if (honbu_client_get_mark (client) == NULL)
    {
      g_autoptr (GString) request = honbu_xml_new ("GetType");

      honbu_xml_add_text (request, "typeNames", honbu_location_type_get_name (HONBU_PLACE_ADDRESS));

      g_autoptr (xmlDoc) reply = honbu_client_call (client, "GetType", request, error);

      if (reply == NULL)
        return FALSE;
    }

  *is_hub = honbu_client_get_mark (client) != NULL;
  return TRUE;
}

static GPtrArray *
ask_hub (HonbuClient *client, const char *text, const HonbuPlaceContext *context, GError **error)
{
  g_autoptr (GString) request = honbu_xml_new ("SearchInstance");

  honbu_xml_add_training (request, context->training);
  honbu_xml_open (request, "lookUp");
  honbu_xml_add_text (request, "text", text);
  if (context->near != NULL)
    honbu_location_write_position (request, "position", *context->near);
  honbu_xml_add_text (request, "within", context->within);
  honbu_xml_add_boolean (request, "addressesOnly", context->addresses_only);
  honbu_xml_add_boolean (request, "unfinished", context->typing);
  honbu_xml_close (request, "lookUp");
  return search (client, request, error);
}

/* Such a server does not say how well a place fits, so it is sure only if it alone was found, and
 * its name ends as the text does. */
static GPtrArray *
ask_plain_server (HonbuClient *client, const char *text, GError **error)
{
  g_autoptr (GString) request = honbu_xml_new ("SearchInstance");
  g_auto (GStrv) words = g_regex_split_simple ("[\\s　]+", text, 0, 0);

  for (GStrv word = words; *word != NULL; word++)
    honbu_xml_add_text (request, "keywords", *word);
  honbu_xml_add_integer (request, "start", 0);
  honbu_xml_add_integer (request, "maxResults", HONBU_GAZETTEER_MAX_CANDIDATES);

  GPtrArray *places = search (client, request, error);

  if (places != NULL && places->len == 1)
    {
      HonbuPlace *only = g_ptr_array_index (places, 0);
      g_autofree char *name = honbu_text_loosen (honbu_text_fold (only->name));
      g_autofree char *typed = honbu_text_loosen (honbu_text_fold (text));

      only->sure = g_str_has_suffix (name, typed);
    }
  return places;
}

static GPtrArray *
locate_remotely (gpointer client,
                 const char *text,
                 const HonbuPlaceContext *context,
                 GError **error)
{
  g_autofree char *clean = honbu_text_clean (text);
  gboolean is_hub = FALSE;

  if (clean == NULL || strlen (clean) > HONBU_GAZETTEER_MAX_TEXT_BYTES)
    return honbu_place_array_new ();
  if (!find_out_if_hub (client, &is_hub, error))
    return NULL;
  return is_hub
             ? ask_hub (client, clean, context != NULL ? context : &(HonbuPlaceContext){ 0 }, error)
             : ask_plain_server (client, clean, error);
}

/* The specification has no reverse look-up. */
static GPtrArray *
reverse_remotely (gpointer client, HonbuPosition position, GError **error)
{
  gboolean is_hub = FALSE;

  if (!find_out_if_hub (client, &is_hub, error))
    return NULL;
  return is_hub ? ask_hub (client, NULL, &(HonbuPlaceContext){ .near = &position }, error)
                : honbu_place_array_new ();
}

static gboolean
can_ask (const HonbuRemotePlaces *self)
{
  return self->client != NULL && self->problem == NULL;
}

static gboolean
has_same_name (gconstpointer a, gconstpointer b)
{
  return g_str_equal (((const HonbuPlace *) a)->name, ((const HonbuPlace *) b)->name);
}

/* How much of the text the best of @places accounts for, in bytes short of the whole. */
static gsize
count_unexplained (const GPtrArray *places)
{
  const HonbuPlace *first = places->len > 0 ? g_ptr_array_index (places, 0) : NULL;

  if (first == NULL)
    return G_MAXSIZE;
  return first->rest != NULL ? strlen (first->rest) : 0;
}

static GPtrArray *
locate_in_both (gpointer source, const char *text, const HonbuPlaceContext *context, GError **error)
{
  HonbuRemotePlaces *self = source;
  const HonbuLocator here = honbu_locator_for_store (self->store);
  g_autoptr (GPtrArray) own = here.locate (here.source, text, context, error);
  g_autoptr (GPtrArray) theirs = own != NULL && can_ask (self) && honbu_locator_pick (own) == NULL
                                     ? locate_remotely (self->client, text, context, &self->problem)
                                     : NULL;

  if (theirs != NULL && count_unexplained (theirs) < count_unexplained (own))
    return g_steal_pointer (&theirs);

  for (guint i = 0; theirs != NULL && i < theirs->len && own->len < HONBU_GAZETTEER_MAX_CANDIDATES;
       i++)
    if (!g_ptr_array_find_with_equal_func (own, theirs->pdata[i], has_same_name, NULL))
      g_ptr_array_add (own, honbu_place_copy (theirs->pdata[i]));
  return g_steal_pointer (&own);
}

/* A workspace that knows the town has the region's packs, and need not ask. */
static GPtrArray *
reverse_in_both (gpointer source, HonbuPosition position, GError **error)
{
  HonbuRemotePlaces *self = source;
  GPtrArray *own = honbu_gazetteer_reverse (self->store, position, error);
  const HonbuPlace *address = own != NULL ? honbu_locator_find_type (own, HONBU_PLACE_ADDRESS)
                                          : NULL;
  g_autoptr (GPtrArray) theirs = own != NULL && can_ask (self)
                                         && (address == NULL || address->level < HONBU_LEVEL_TOWN)
                                     ? reverse_remotely (self->client, position, &self->problem)
                                     : NULL;

  for (guint i = theirs != NULL ? theirs->len : 0; i > 0; i--)
    {
      const HonbuPlace *place = g_ptr_array_index (theirs, i - 1);
      const HonbuPlace *known = honbu_locator_find_type (own, place->type);

      if (known != NULL && known->level >= place->level)
        continue;
      g_ptr_array_remove (own, (gpointer) known);
      g_ptr_array_insert (own, 0, honbu_place_copy (place));
    }
  return own;
}

HonbuLocator
honbu_locator_for_client (HonbuClient *client)
{
  return (HonbuLocator){ locate_remotely, reverse_remotely, client };
}

HonbuLocator
honbu_remote_places_init (HonbuRemotePlaces *self,
                          HonbuStore *store,
                          const HonbuLink *link_or_null,
                          GCancellable *cancellable)
{
  *self = (HonbuRemotePlaces){ store };
  if (link_or_null != NULL)
    self->client = honbu_client_new (link_or_null, cancellable, &self->problem);
  return (HonbuLocator){ locate_in_both, reverse_in_both, self };
}

void
honbu_remote_places_clear (HonbuRemotePlaces *self)
{
  g_clear_pointer (&self->client, honbu_client_free);
  g_clear_error (&self->problem);
}
