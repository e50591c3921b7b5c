/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-layer.h"

#include <glib/gi18n.h>

#include "formats/honbu-import.h"
#include "formats/honbu-profile.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "sync/honbu-protocols.h"

#define LISTED_CHARS 400

static void
layer_free (gpointer data)
{
  HonbuLayer *layer = data;

  g_free (layer->name);
  g_free (layer->title);
  g_free (layer->address);
  g_free (layer);
}

static const char *
get_local_name (const char *name)
{
  const char *colon = strrchr (name, ':');

  return colon != NULL ? colon + 1 : name;
}

static gboolean
is_named_exactly (const HonbuLayer *layer, const HonbuLink *link)
{
  return link->layer != NULL ? g_str_equal (layer->name, link->layer) : layer->named;
}

static gboolean
is_named_loosely (const HonbuLayer *layer, const HonbuLink *link)
{
  return link->layer == NULL || g_strcmp0 (layer->title, link->layer) == 0
         || g_ascii_strcasecmp (get_local_name (layer->name), link->layer) == 0;
}

static gboolean
is_named_as_theme (const HonbuLayer *layer, const HonbuLink *link)
{
  return link->layer == NULL && g_strcmp0 (get_local_name (layer->name), link->klass) == 0;
}

static gboolean
is_of_theme (const HonbuLayer *layer, const HonbuLink *link)
{
  const HonbuClass *wanted = link->layer == NULL && link->klass != NULL
                                 ? honbu_import_find_class (link->klass, NULL)
                                 : NULL;
  const HonbuClass *guessed = wanted != NULL ? honbu_layer_guess_class (layer, NULL) : NULL;

  return guessed != NULL && guessed->theme == wanted->theme;
}

static GPtrArray *
list_layers (HonbuLink *link, GCancellable *cancellable, gboolean *misaddressed, GError **error)
{
  g_autoptr (HonbuClient) client = honbu_client_new (link, cancellable, error);
  GPtrArray *layers = client != NULL
                          ? honbu_protocol_get_info (link->protocol)->list_layers (client, error)
                          : NULL;

  if (client != NULL && honbu_client_get_offered_fingerprint (client) != NULL)
    honbu_text_replace (&link->fingerprint, honbu_client_get_offered_fingerprint (client));
  *misaddressed = client != NULL && layers == NULL && honbu_client_is_misaddressed (client);
  return layers;
}

/* @may_be_service tells whether a failure leaves that open. */
static gboolean
greet (HonbuLink *link, GCancellable *cancellable, gboolean *may_be_service, GError **error)
{
  g_autoptr (HonbuClient) client = honbu_client_new (link, cancellable, error);

  if (client != NULL && honbu_sync_greet (client, error))
    {
      honbu_text_replace (&link->url, honbu_client_get_link (client)->url);
      return TRUE;
    }

  if (client != NULL)
    honbu_text_replace (&link->fingerprint, honbu_client_get_offered_fingerprint (client));
  *may_be_service = client != NULL ? honbu_client_is_misaddressed (client)
                                   : link->token == NULL || *link->token == '\0';
  return FALSE;
}

GPtrArray *
honbu_layer_array_new (void)
{
  return g_ptr_array_new_with_free_func (layer_free);
}

const HonbuClass *
honbu_layer_guess_class (const HonbuLayer *self, const char *const *columns)
{
  const char *const names[] = { get_local_name (self->name), self->title, NULL };

  /* A hub's layers are called shelter, or shelter_point and so on. */
  g_auto (GStrv) words = g_regex_split_simple ("_(?:point|line|area)$", names[0], 0, 0);
  const HonbuClass *of_theme = words[0] != NULL ? honbu_import_find_class (words[0], NULL) : NULL;

  return of_theme != NULL
             ? of_theme
             : honbu_profile_guess_class (names, columns != NULL ? columns : names + 2);
}

const HonbuLayer *
honbu_layers_choose (const GPtrArray *layers, const HonbuLink *link, GError **error)
{
  static gboolean (*const tests[]) (const HonbuLayer *,
                                    const HonbuLink *) = { is_named_exactly, is_named_loosely,
                                                           is_named_as_theme, is_of_theme };
  g_autoptr (GString) names = g_string_new (NULL);

  for (gsize t = 0; t < G_N_ELEMENTS (tests); t++)
    {
      const HonbuLayer *found = NULL;
      guint count = 0;

      for (guint i = 0; i < layers->len; i++)
        if (tests[t](layers->pdata[i], link) && count++ == 0)
          found = layers->pdata[i];
      if (count == 1)
        return found;
    }

  for (guint i = 0; i < layers->len; i++)
    g_string_append_printf (names, "%s%s", i > 0 ? ", " : "",
                            ((const HonbuLayer *) layers->pdata[i])->name);

  g_autofree char *listed = honbu_text_shorten (names->str, LISTED_CHARS);

  if (layers->len == 0)
    return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND, _("The server offers no layers"));
  if (link->layer != NULL)
    return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND,
                            _("The server has no layer “%s”. It has: %s"), link->layer, listed);
  return honbu_fail_null (error, HONBU_ERROR_AMBIGUOUS,
                          _("The server has several layers. Choose one with --layer: %s"), listed);
}

GPtrArray *
honbu_layers_discover (HonbuLink *link,
                       gboolean any_protocol,
                       GCancellable *cancellable,
                       GError **error)
{
  HonbuProtocol own = link->protocol;
  g_autoptr (GError) first = NULL;
  gboolean misaddressed = TRUE;

  for (guint i = 0; i < (any_protocol ? HONBU_N_PROTOCOLS : 1) && misaddressed; i++)
    {
      g_autoptr (GError) cause = NULL;

      link->protocol = (own + i) % HONBU_N_PROTOCOLS;
      if (honbu_protocol_get_info (link->protocol)->list_layers == NULL)
        continue;

      GPtrArray *layers = list_layers (link, cancellable, &misaddressed, &cause);

      if (layers != NULL)
        return layers;
      if (!misaddressed)
        g_clear_error (&first);
      if (first == NULL)
        first = g_steal_pointer (&cause);
    }

  link->protocol = own;
  if (first == NULL)
    return honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED, _("The server offers no layers"));
  g_propagate_error (error, g_steal_pointer (&first));
  return NULL;
}

gboolean
honbu_layers_probe (HonbuLink *link,
                    gboolean protocol_chosen,
                    GPtrArray **layers,
                    GCancellable *cancellable,
                    GError **error)
{
  gboolean may_be_service = FALSE;

  if (!protocol_chosen)
    honbu_protocol_from_address (link->url, &link->protocol);

  if (honbu_protocol_get_info (link->protocol)->list_layers != NULL)
    *layers = honbu_layers_discover (link, !protocol_chosen, cancellable, error);
  else if (greet (link, cancellable, &may_be_service, error))
    return TRUE;
  else if (may_be_service && !protocol_chosen)
    *layers = honbu_layers_discover (link, TRUE, cancellable, NULL);

  if (*layers == NULL)
    return FALSE;

  g_clear_error (error);
  return (*layers)->len > 0 || honbu_layers_choose (*layers, link, error) != NULL;
}
