/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/map/honbu-tile-source.h"

#include <libsoup/soup.h>

#include "config.h"
#include "model/honbu-environment.h"

#define CACHE_BYTES (1000 * 1000 * 1000)
#define FRESH_FOR (7 * G_TIME_SPAN_DAY)
#define TIMEOUT_SECONDS 15
#define MAX_CONNECTIONS 6

struct _HonbuTileSource
{
  ShumateDataSource parent_instance;

  char *url_template;
  ShumateFileCache *cache;
  SoupSession *session;
};

typedef struct
{
  int x;
  int y;
  int zoom;
  GBytes *kept;
  SoupMessage *message;
} Request;

G_DEFINE_FINAL_TYPE (HonbuTileSource, honbu_tile_source, SHUMATE_TYPE_DATA_SOURCE)

static void
request_free (gpointer data)
{
  Request *request = data;

  g_clear_pointer (&request->kept, g_bytes_unref);
  g_clear_object (&request->message);
  g_free (request);
}

static GUri *
expand (const char *url_template, int x, int y, int zoom)
{
  const struct
  {
    const char *name;
    int value;
  } parts[] = { { "{x}", x }, { "{y}", y }, { "{z}", zoom } };
  g_autoptr (GString) url = g_string_new (url_template);

  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    {
      g_autofree char *number = g_strdup_printf ("%d", parts[i].value);

      if (g_string_replace (url, parts[i].name, number, 0) == 0)
        return NULL;
    }
  return g_uri_parse (url->str, SOUP_HTTP_URI_FLAGS, NULL);
}

/* A captive portal answers every address with a page of its own, which must not be kept. */
static gboolean
is_picture (GBytes *bytes)
{
  g_autofree char *type = g_content_type_guess (NULL, g_bytes_get_data (bytes, NULL),
                                                g_bytes_get_size (bytes), NULL);

  return g_str_has_prefix (type, "image/");
}

static void
finish (GTask *task, GBytes *tile_or_null)
{
  if (tile_or_null == NULL)
    {
      g_task_return_new_error (task, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, "No tile");
      return;
    }

  const Request *request = g_task_get_task_data (task);

  /* The renderer draws from this signal, not from the result. */
  g_signal_emit_by_name (g_task_get_source_object (task), "received-data", request->x, request->y,
                         request->zoom, tile_or_null);
  g_task_return_pointer (task, g_bytes_ref (tile_or_null), (GDestroyNotify) g_bytes_unref);
}

static void
downloaded_cb (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  g_autoptr (GBytes) tile = soup_session_send_and_read_finish (SOUP_SESSION (source), result, NULL);
  HonbuTileSource *self = g_task_get_source_object (task);
  const Request *request = g_task_get_task_data (task);
  gboolean good = tile != NULL && soup_message_get_status (request->message) == SOUP_STATUS_OK
                  && is_picture (tile);

  if (good)
    shumate_file_cache_store_tile_async (self->cache, request->x, request->y, request->zoom, tile,
                                         NULL, NULL, NULL, NULL);
  finish (task, good ? tile : request->kept);
}

static void
cache_read_cb (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GTask) task = user_data;
  g_autoptr (GDateTime) now = g_date_time_new_now_utc ();
  g_autoptr (GDateTime) stored = NULL;
  g_autofree char *etag = NULL;
  HonbuTileSource *self = g_task_get_source_object (task);
  Request *request = g_task_get_task_data (task);
  g_autoptr (GUri) uri = expand (self->url_template, request->x, request->y, request->zoom);

  request->kept = shumate_file_cache_get_tile_finish (self->cache, &etag, &stored, result, NULL);

  gboolean fresh = request->kept != NULL && stored != NULL
                   && g_date_time_difference (now, stored) < FRESH_FOR;

  if (fresh || !honbu_environment_may_contact (g_uri_get_host (uri)))
    {
      finish (task, request->kept);
      return;
    }

  /* With HONBU_OFFLINE set, a redirect could lead off this computer. */
  request->message = soup_message_new_from_uri (SOUP_METHOD_GET, uri);
  if (honbu_environment_is_loopback (g_uri_get_host (uri)))
    soup_message_set_flags (request->message, SOUP_MESSAGE_NO_REDIRECT);

  soup_session_send_and_read_async (self->session, request->message, G_PRIORITY_DEFAULT,
                                    g_task_get_cancellable (task), downloaded_cb,
                                    g_object_ref (task));
}

static void
honbu_tile_source_get_tile_data_async (ShumateDataSource *source,
                                       int x,
                                       int y,
                                       int zoom,
                                       GCancellable *cancellable,
                                       GAsyncReadyCallback callback,
                                       gpointer user_data)
{
  GTask *task = g_task_new (source, cancellable, callback, user_data);

  g_task_set_task_data (task, g_memdup2 (&(Request){ x, y, zoom }, sizeof (Request)), request_free);
  shumate_file_cache_get_tile_async (HONBU_TILE_SOURCE (source)->cache, x, y, zoom, cancellable,
                                     cache_read_cb, task);
}

static GBytes *
honbu_tile_source_get_tile_data_finish (ShumateDataSource *source,
                                        GAsyncResult *result,
                                        GError **error)
{
  return g_task_propagate_pointer (G_TASK (result), error);
}

static void
honbu_tile_source_finalize (GObject *object)
{
  HonbuTileSource *self = HONBU_TILE_SOURCE (object);

  g_clear_object (&self->cache);
  g_clear_object (&self->session);
  g_free (self->url_template);
  G_OBJECT_CLASS (honbu_tile_source_parent_class)->finalize (object);
}

static void
honbu_tile_source_class_init (HonbuTileSourceClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_tile_source_finalize;
  SHUMATE_DATA_SOURCE_CLASS (klass)->get_tile_data_async = honbu_tile_source_get_tile_data_async;
  SHUMATE_DATA_SOURCE_CLASS (klass)->get_tile_data_finish = honbu_tile_source_get_tile_data_finish;
}

static void
honbu_tile_source_init (HonbuTileSource *self)
{
  self->session = soup_session_new_with_options ("timeout", TIMEOUT_SECONDS, "max-conns-per-host",
                                                 MAX_CONNECTIONS, "user-agent",
                                                 "Honbu/" HONBU_VERSION, NULL);
}

gboolean
honbu_tile_source_is_valid (const char *url_template)
{
  g_autoptr (GUri) uri = expand (url_template, 0, 0, 0);

  return uri != NULL && g_uri_get_host (uri) != NULL && *g_uri_get_host (uri) != '\0'
         && (g_str_equal (g_uri_get_scheme (uri), "https")
             || g_str_equal (g_uri_get_scheme (uri), "http"));
}

HonbuTileSource *
honbu_tile_source_new (const char *url_template)
{
  g_return_val_if_fail (honbu_tile_source_is_valid (url_template), NULL);

  HonbuTileSource *self = g_object_new (HONBU_TYPE_TILE_SOURCE, NULL);
  g_autoptr (GUri) uri = expand (url_template, 0, 0, 0);
  g_autofree char *key = g_compute_checksum_for_string (G_CHECKSUM_SHA256, url_template, -1);
  g_autofree char *folder = g_build_filename (g_get_user_cache_dir (), "honbu", "tiles", NULL);

  self->url_template = g_strdup (url_template);
  self->cache = shumate_file_cache_new_full (CACHE_BYTES, key, folder);
  if (honbu_environment_is_loopback (g_uri_get_host (uri)))
    {
      g_autoptr (GProxyResolver) direct = g_simple_proxy_resolver_new (NULL, NULL);

      soup_session_set_proxy_resolver (self->session, direct);
    }
  return self;
}
