/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-service-address.h"

#define SECRETS "[^=&]*(key|token|secret|passw)[^=&]*"

static gboolean
is_one_of (const char *parameter, const char *names)
{
  g_autofree char *pattern = g_strdup_printf ("^(%s)(=|$)", names);

  return g_regex_match_simple (pattern, parameter, G_REGEX_CASELESS, 0);
}

static void
take_value (char **slot, const char *encoded)
{
  g_free (*slot);
  *slot = g_uri_unescape_string (encoded, NULL);
}

static void
sort_parameter (HonbuServiceAddress *self, const char *parameter, gboolean of_items)
{
  const char *value = strchr (parameter, '=');

  if (value != NULL && is_one_of (parameter, "typenames?"))
    take_value (&self->layer, value + 1);
  else if (value != NULL && is_one_of (parameter, "version"))
    take_value (&self->version, value + 1);
  else if (
      *parameter == '\0'
      || is_one_of (
          parameter,
          "service|request|accept(versions|formats)|sections|outputformat|resulttype|srsname|count"
          "|maxfeatures|startindex|propertyname|namespaces?|featureid|resourceid|f|limit|offset|crs|properties"))
    return;
  else if (is_one_of (parameter, "bbox|(cql_|exp_)?filter|datetime")
           || (of_items && !is_one_of (parameter, "map|" SECRETS)))
    g_string_append_printf (self->selection, "%s&", parameter);
  else
    g_string_append_printf (self->access, "%s&", parameter);
}

/* An address has a layer's prefix only where another layer has the same name. */
static gboolean
is_same_layer (const char *a, const char *b)
{
  if (a == NULL || b == NULL)
    return FALSE;
  return g_str_equal (a, b) || (strchr (a, ':') != NULL && g_str_equal (strchr (a, ':') + 1, b))
         || (strchr (b, ':') != NULL && g_str_equal (strchr (b, ':') + 1, a));
}

static char *
dup_map (const HonbuServiceAddress *self)
{
  g_auto (GStrv) parameters = g_strsplit (self->access->str, "&", -1);

  for (GStrv parameter = parameters; *parameter != NULL; parameter++)
    if (is_one_of (*parameter, "map"))
      return g_uri_unescape_string (*parameter + strlen ("map"), NULL);
  return NULL;
}

void
honbu_service_address_init (HonbuServiceAddress *self, const char *url)
{
  g_autoptr (GRegex) collections = g_regex_new (
      "/collections(?:/([^/]+?))?(?:\\.(?:geo)?json|\\.html)?(/items.*)?/?$", 0, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  GUri *uri = honbu_http_parse_url (url);
  const char *path = g_uri_get_path (uri);
  g_auto (GStrv) parameters = g_strsplit (
      g_uri_get_query (uri) != NULL ? g_uri_get_query (uri) : "", "&", -1);
  int end = (int) strlen (path);

  if (g_regex_match (collections, path, 0, &match))
    g_match_info_fetch_pos (match, 0, &end, NULL);

  *self = (HonbuServiceAddress){ uri, g_strndup (path, (gsize) end), g_string_new (NULL),
                                 g_string_new (NULL) };
  if (g_match_info_get_match_count (match) > 1)
    {
      g_autofree char *collection = g_match_info_fetch (match, 1);

      take_value (&self->layer, collection);
    }
  for (GStrv parameter = parameters; *parameter != NULL; parameter++)
    sort_parameter (self, *parameter, g_match_info_get_match_count (match) > 1);
}

void
honbu_service_address_clear (HonbuServiceAddress *self)
{
  g_uri_unref (self->uri);
  g_free (self->path);
  g_string_free (self->access, TRUE);
  g_string_free (self->selection, TRUE);
  g_free (self->layer);
  g_free (self->version);
}

char *
honbu_service_address_get_target (const HonbuServiceAddress *self,
                                  const char *subpath,
                                  gboolean selecting,
                                  const char *parameters)
{
  GString *target = g_string_new (*self->path != '\0' ? self->path : "/");

  if (*subpath != '\0' && g_str_has_suffix (target->str, "/"))
    g_string_truncate (target, target->len - 1);
  g_string_append_printf (target, "%s?%s%s%s", subpath, self->access->str,
                          selecting ? self->selection->str : "", parameters);
  if (*parameters == '\0')
    g_string_truncate (target, target->len - 1);
  return g_string_free (target, FALSE);
}

char *
honbu_service_address_join (const HonbuServiceAddress *self,
                            const char *subpath,
                            const char *parameters)
{
  g_autofree char *target = honbu_service_address_get_target (self, subpath, TRUE, parameters);
  g_autofree char *server = g_uri_join (G_URI_FLAGS_ENCODED, g_uri_get_scheme (self->uri), NULL,
                                        g_uri_get_host (self->uri), g_uri_get_port (self->uri), "",
                                        NULL, NULL);

  return g_strconcat (server, target, NULL);
}

char *
honbu_service_address_follow (const HonbuServiceAddress *self, const char *target, const char *link)
{
  g_autoptr (GUri) base = g_uri_parse_relative (self->uri, target, G_URI_FLAGS_ENCODED, NULL);
  g_autoptr (GUri) next = base != NULL && link != NULL ? g_uri_parse_relative (
                              base, link, G_URI_FLAGS_ENCODED | G_URI_FLAGS_PARSE_RELAXED, NULL)
                                                       : NULL;

  if (next == NULL || g_uri_get_query (next) == NULL)
    return next != NULL && honbu_http_is_same_server (base, next) ? honbu_http_get_target (next)
                                                                  : NULL;

  const char *query = g_uri_get_query (next);
  g_auto (GStrv) needed = g_strsplit (self->access->str, "&", -1);

  /* MapServer 8.0 writes the end of the path twice. */
  gboolean elsewhere = honbu_http_is_same_server (base, next)
                       && !g_str_has_suffix (g_uri_get_path (next), "/items");
  GString *followed = g_string_new (g_uri_get_path (elsewhere ? next : base));

  g_string_append_printf (followed, "%s?%s", followed->len == 0 ? "/" : "", query);
  for (GStrv parameter = needed; *parameter != NULL && **parameter != '\0'; parameter++)
    {
      g_autofree char *name = g_regex_escape_string (*parameter, (int) strcspn (*parameter, "="));
      g_autofree char *anywhere = g_strconcat ("(.*&)?", name, NULL);

      if (!is_one_of (query, anywhere))
        g_string_append_printf (followed, "&%s", *parameter);
    }
  return g_string_free (followed, FALSE);
}

gboolean
honbu_service_address_is_drill (const HonbuServiceAddress *self)
{
  g_autofree char *target = honbu_service_address_get_target (self, "", TRUE, "");
  g_autofree char *plain = g_uri_unescape_string (target, NULL);

  return g_regex_match_simple ("^[^?]*/drill/+(wfs|features)\\b|[?&](is)?training=(-?1|true)(&|$)",
                               plain != NULL ? plain : target, G_REGEX_CASELESS, 0);
}

char *
honbu_service_address_to_source (const char *address)
{
  g_autoptr (GRegex) incidental = g_regex_new ("(?<=[?&])(version|" SECRETS ")=[^&]*&?|/+(?=\\?)",
                                               G_REGEX_CASELESS, 0, NULL);
  char *source = g_regex_replace_literal (incidental, address, -1, 0, "", 0, NULL);

  if (g_str_has_suffix (source, "?") || g_str_has_suffix (source, "&"))
    source[strlen (source) - 1] = '\0';
  return source;
}

HonbuKinship
honbu_service_address_get_kinship (const char *source, const char *other)
{
  g_autoptr (GUri) uri = honbu_http_parse_url (other);
  HonbuServiceAddress ours;
  HonbuServiceAddress theirs;

  if (uri == NULL)
    return HONBU_KINSHIP_NONE;

  honbu_service_address_init (&ours, source);
  honbu_service_address_init (&theirs, other);

  g_autofree char *our_map = dup_map (&ours);
  g_autofree char *their_map = dup_map (&theirs);
  HonbuKinship kinship = HONBU_KINSHIP_NONE;

  if (is_same_layer (ours.layer, theirs.layer))
    kinship = honbu_http_is_same_server (ours.uri, uri) && g_strcmp0 (our_map, their_map) == 0
                  ? HONBU_KINSHIP_SERVER
                  : HONBU_KINSHIP_NAME;
  honbu_service_address_clear (&ours);
  honbu_service_address_clear (&theirs);
  return kinship;
}
