/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "formats/honbu-geojson.h"
#include "hub/honbu-ogc-private.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "store/honbu-offices.h"

#define MAX_PARAMETERS 100
#define MAX_REPLY_MIB 256
#define QUOTED_CHARS 40
#define JAPAN ((HonbuBounds){ 122, 20, 154, 46 })

static gboolean
is_under (const char *path, const char *route)
{
  return g_str_has_prefix (path, route) && strchr ("/", path[strlen (route)]) != NULL;
}

static const char *
skip_drill (const char *path)
{
  return is_under (path, HONBU_DRILL_ROUTE) ? path + strlen (HONBU_DRILL_ROUTE) : path;
}

static void
set_training (HonbuOgcCall *call, gboolean training)
{
  g_autofree char *base_url = honbu_text_clean (call->request->base_url);

  g_free (call->root);
  call->root = g_strconcat (base_url, training ? HONBU_DRILL_ROUTE : "", NULL);
  call->training = training;
}

/* A drill must not be taken for the real thing because its flag was misspelt. */
static gboolean
read_training (HonbuOgcCall *call, const char *value, GError **error)
{
  static const char *const yes[] = { "-1", "1", "true", NULL };
  static const char *const no[] = { "0", "false", NULL };

  if (g_strv_contains (yes, value))
    set_training (call, TRUE);
  else if (!g_strv_contains (no, value) || call->training)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("isTraining is -1 for a drill, and 0 for real records"));
  return TRUE;
}

static gboolean
read_parameter (HonbuOgcCall *call, char *pair, gboolean any_case, GError **error)
{
  const char *equals = pair + strcspn (g_strdelimit (pair, "+", ' '), "=");
  g_autofree char *name = g_uri_unescape_segment (pair, equals, NULL);
  g_autofree char *value = g_uri_unescape_string (*equals != '\0' ? equals + 1 : "", NULL);

  if (name == NULL || value == NULL || !g_utf8_validate (name, -1, NULL)
      || !g_utf8_validate (value, -1, NULL))
    return honbu_fail (error, HONBU_ERROR_INVALID, _("The query is not percent-encoded UTF-8"));
  if (g_ascii_strcasecmp (name, "isTraining") == 0 || g_ascii_strcasecmp (name, "training") == 0)
    return read_training (call, value, error);

  g_autofree char *key = any_case ? g_ascii_strup (name, -1) : g_strdup (name);

  honbu_ogc_set (call, key, honbu_text_clean (value));
  return TRUE;
}

static gboolean
append_parameter_cb (gpointer name, gpointer value, gpointer address)
{
  g_string_append_uri_escaped (address, name, ":", FALSE);
  g_string_append_c (address, '=');
  g_string_append_uri_escaped (address, value, ":,/", FALSE);
  g_string_append_c (address, '&');
  return FALSE;
}

static int
compare_names (gconstpointer a, gconstpointer b, gpointer unused)
{
  return strcmp (a, b);
}

static gboolean
extend_cb (const HonbuPin *pin, gpointer extent)
{
  if (pin->footprint != HONBU_FOOTPRINT_NONE && !pin->klass->personal)
    honbu_bounds_extend (extent, &pin->bounds);
  return TRUE;
}

static gboolean
has_personal_class (const HonbuTheme *theme)
{
  const GPtrArray *classes = honbu_dictionary_get_classes ();

  for (guint i = 0; i < classes->len; i++)
    {
      const HonbuClass *klass = g_ptr_array_index (classes, i);

      if (klass->theme == theme && klass->personal)
        return TRUE;
    }
  return FALSE;
}

gboolean
honbu_ogc_handles (const char *path)
{
  return is_under (skip_drill (path), HONBU_WFS_ROUTE)
         || is_under (skip_drill (path), HONBU_FEATURES_ROUTE);
}

void
honbu_ogc_answer (HonbuStore *store,
                  HonbuSessions *sessions,
                  const HonbuRequest *request,
                  HonbuResponse *response)
{
  g_autoptr (GTree) parameters = g_tree_new_full (compare_names, NULL, g_free, g_free);
  g_autofree char *path = g_utf8_make_valid (skip_drill (request->path), -1);
  HonbuOgcCall call = { .store = store,
                        .sessions = sessions,
                        .request = request,
                        .response = response,
                        .personal = request->user->personal,
                        .path = path,
                        .parameters = parameters };

  if (g_str_has_suffix (path, "/"))
    *strrchr (path, '/') = '\0';
  set_training (&call, is_under (request->path, HONBU_DRILL_ROUTE));
  honbu_store_load_dictionaries (store);
  if (is_under (path, HONBU_WFS_ROUTE))
    honbu_wfs_answer (&call);
  else
    honbu_collections_answer (&call);
  g_free (call.root);
}

gboolean
honbu_ogc_read_parameters (HonbuOgcCall *call, const char *query, gboolean any_case, GError **error)
{
  g_auto (GStrv) pairs = g_strsplit (query != NULL ? query : "", "&", MAX_PARAMETERS + 1);

  if (g_strv_length (pairs) > MAX_PARAMETERS)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("A query has at most %d parameters"), MAX_PARAMETERS);

  for (GStrv pair = pairs; *pair != NULL; pair++)
    if (!read_parameter (call, *pair, any_case, error))
      return FALSE;
  return TRUE;
}

const char *
honbu_ogc_get (const HonbuOgcCall *call, const char *name)
{
  return g_tree_lookup (call->parameters, name);
}

void
honbu_ogc_set (HonbuOgcCall *call, const char *name, char *value)
{
  if (value != NULL)
    g_tree_insert (call->parameters, g_strdup (name), value);
  else
    g_tree_remove (call->parameters, name);
}

gboolean
honbu_ogc_take_number (HonbuOgcCall *call,
                       const char *name,
                       gint64 minimum,
                       gint64 *number,
                       GError **error)
{
  const char *text = honbu_ogc_get (call, name);

  if (text == NULL)
    return TRUE;
  if (text[strspn (text, "0123456789")] != '\0' || g_ascii_strtoll (text, NULL, 10) < minimum)
    {
      g_autofree char *quoted = honbu_text_shorten (text, QUOTED_CHARS);

      return honbu_fail (error, HONBU_ERROR_INVALID,
                         _("%s is a whole number from %d, not “%s”"), name, (int) minimum, quoted);
    }

  *number = MIN (g_ascii_strtoll (text, NULL, 10), G_MAXINT);
  honbu_ogc_set (call, name, NULL);
  return TRUE;
}

char *
honbu_ogc_dup_address (const HonbuOgcCall *call)
{
  GString *address = g_string_new (call->root);

  g_string_append_uri_escaped (address, call->path, "/", FALSE);
  g_tree_foreach (call->parameters, append_parameter_cb, g_string_append_c (address, '?'));
  return g_string_free (address, FALSE);
}

gboolean
honbu_ogc_is_reading (const HonbuOgcCall *call)
{
  return g_str_equal (call->request->method, SOUP_METHOD_GET)
         || g_str_equal (call->request->method, SOUP_METHOD_HEAD);
}

char *
honbu_ogc_mark_title (const HonbuOgcCall *call, const char *title)
{
  /* Translators: the name of a layer in a GIS. */
  return call->training ? g_strdup_printf (_("[Drill] %s"), title) : g_strdup (title);
}

void
honbu_ogc_reply (const HonbuOgcCall *call, GString *body, const char *media_type)
{
  g_clear_pointer (&call->response->body, g_bytes_unref);
  call->response->body = g_string_free_to_bytes (g_string_append_c (body, '\n'));
  call->response->media_type = media_type;
}

gboolean
honbu_ogc_check_size (const GString *body, GError **error)
{
  return body->len <= (gsize) MAX_REPLY_MIB * 1024 * 1024
         || honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                        _("The reply would be larger than %d MiB. Ask for it in smaller pages"),
                           MAX_REPLY_MIB);
}

gboolean
honbu_ogc_get_extent (const HonbuOgcCall *call,
                      const HonbuTheme *theme,
                      HonbuBounds *extent,
                      GError **error)
{
  HonbuFilter filter = { .training = call->training, .hidden_themes = ~HONBU_THEME_BIT (theme) };
  guint count = 0;

  *extent = JAPAN;
  if (!honbu_store_count (call->store, &filter, &count, error))
    return FALSE;
  if (count == 0)
    return TRUE;

  /* A box round a single evacuee would say where they are. */
  *extent = HONBU_BOUNDS_EMPTY;
  if (!call->personal && has_personal_class (theme)
          ? !honbu_store_each_pin (call->store, &filter, extend_cb, extent, error)
          : !honbu_store_get_extent (call->store, &filter, extent, error))
    return FALSE;

  if (extent->west > extent->east)
    *extent = JAPAN;
  return TRUE;
}

void
honbu_ogc_open_feature (GString *json, const HonbuRecord *record, const HonbuGeometry *geometry)
{
  honbu_json_open (json, NULL, '{');
  honbu_json_add_string (json, "type", "Feature");
  honbu_json_add_string (json, "id", record->id);
  honbu_geojson_add_geometry (json, "geometry", geometry);
}
