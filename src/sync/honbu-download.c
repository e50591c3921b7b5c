/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-download.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <libsoup/soup.h>
#include <string.h>

#include "config.h"
#include "model/honbu-environment.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-text.h"

#define TIMEOUT_SECONDS 15
#define MAX_REDIRECTS 5
#define CHUNK_BYTES ((gsize) 64 * 1024)
#define CACHE_BYTES ((goffset) 500 * 1000 * 1000)
#define BLOCK_BYTES 4096
#define PRUNE_EVERY 5000

typedef struct
{
  char *path;
  gint64 time;
  goffset size;
} KeptFile;

/* Each thread has its own two. That for loopback goes through no proxy. */
static SoupSession *
get_session (gboolean loopback)
{
  static GPrivate sessions[] = { G_PRIVATE_INIT (g_object_unref), G_PRIVATE_INIT (g_object_unref) };
  GPrivate *slot = &sessions[loopback ? 1 : 0];

  if (g_private_get (slot) == NULL)
    {
      SoupSession *session = soup_session_new_with_options (
          "timeout", TIMEOUT_SECONDS, "user-agent", "Honbu/" HONBU_VERSION, NULL);

      if (loopback)
        soup_session_set_proxy_resolver (session, NULL);
      g_private_set (slot, session);
    }
  return g_private_get (slot);
}

static GBytes *
read_body (GInputStream *stream, GCancellable *cancellable, GError **error)
{
  g_autoptr (GByteArray) body = g_byte_array_new ();
  g_autofree guint8 *chunk = g_malloc (CHUNK_BYTES);
  gssize length = 0;

  while ((length = g_input_stream_read (stream, chunk, CHUNK_BYTES, cancellable, error)) > 0)
    if (g_byte_array_append (body, chunk, (guint) length)->len > HONBU_DOWNLOAD_MAX_BYTES)
      return honbu_fail_null (error, HONBU_ERROR_TOO_LARGE,
                              _("Its answer is larger than %d MB"),
                                 (int) (HONBU_DOWNLOAD_MAX_BYTES >> 20));
  return length == 0 ? g_byte_array_free_to_bytes (g_steal_pointer (&body)) : NULL;
}

static GBytes *
send_message (SoupMessage *message, GCancellable *cancellable, GError **error)
{
  const char *host = g_uri_get_host (soup_message_get_uri (message));
  g_autoptr (GError) cause = NULL;

  if (!honbu_environment_may_contact (host))
    return honbu_fail_null (error, HONBU_ERROR_UNREACHABLE,
                            _("%s is not contacted while working offline"), host);

  soup_message_set_flags (message, SOUP_MESSAGE_NO_REDIRECT);

  g_autoptr (GInputStream) stream = soup_session_send (
      get_session (honbu_environment_is_loopback (host)), message, cancellable, &cause);
  GBytes *body = stream != NULL ? read_body (stream, cancellable, &cause) : NULL;

  if (body == NULL)
    g_set_error (error, HONBU_ERROR,
                 cause->domain == HONBU_ERROR ? cause->code : HONBU_ERROR_UNREACHABLE,
                 _("%s cannot be read: %s"), host, cause->message);
  return body;
}

static char *
get_cache_folder (void)
{
  return g_build_filename (g_get_user_cache_dir (), "honbu", "overlays", NULL);
}

static char *
get_cache_path (const char *url)
{
  g_autofree char *folder = get_cache_folder ();
  g_autofree char *name = g_compute_checksum_for_string (G_CHECKSUM_SHA256, url, -1);

  return g_build_filename (folder, name, NULL);
}

static int
compare_newest_first (gconstpointer a, gconstpointer b)
{
  const KeptFile *first = a;
  const KeptFile *second = b;

  return (first->time < second->time) - (first->time > second->time);
}

static void
prune_cache (const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  g_autoptr (GArray) files = g_array_new (FALSE, FALSE, sizeof (KeptFile));
  const char *name = NULL;
  goffset total = 0;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    {
      g_autofree char *path = g_build_filename (folder, name, NULL);
      GStatBuf status = { 0 };

      if (g_stat (path, &status) == 0)
        g_array_append_vals (
            files, &(KeptFile){ g_steal_pointer (&path), status.st_mtime, status.st_size }, 1);
    }

  g_array_sort (files, compare_newest_first);
  for (guint i = 0; i < files->len; i++)
    {
      const KeptFile *file = &g_array_index (files, KeptFile, i);

      total += MAX (file->size, BLOCK_BYTES);
      if (total > CACHE_BYTES)
        (void) g_unlink (file->path);
      g_free (file->path);
    }
}

GUri *
honbu_download_parse_url (const char *url)
{
  g_autoptr (GUri) uri = g_uri_parse (url, SOUP_HTTP_URI_FLAGS | G_URI_FLAGS_PARSE_RELAXED, NULL);

  return uri != NULL && g_uri_get_host (uri) != NULL && *g_uri_get_host (uri) != '\0'
                 && g_strv_contains ((const char *const[]){ "http", "https", NULL },
                                     g_uri_get_scheme (uri))
             ? g_steal_pointer (&uri)
             : NULL;
}

static void
ask_if_changed (SoupMessage *message, const char *header, const char *validator)
{
  if (validator != NULL && strpbrk (validator, "\r\n") == NULL)
    soup_message_headers_append (soup_message_get_request_headers (message), header, validator);
}

static void
take_validator (SoupMessage *message, const char *header, char **validator)
{
  honbu_text_replace (validator, soup_message_headers_get_one (
                                     soup_message_get_response_headers (message), header));
}

GBytes *
honbu_download (const char *url, GCancellable *cancellable, GError **error)
{
  g_autofree char *etag = NULL;
  g_autofree char *modified = NULL;
  GBytes *body = NULL;

  honbu_download_if_changed (url, &etag, &modified, &body, cancellable, error);
  return body;
}

gboolean
honbu_download_if_changed (const char *url,
                           char **etag,
                           char **modified,
                           GBytes **changed,
                           GCancellable *cancellable,
                           GError **error)
{
  g_autofree char *next = g_strdup (url);

  for (guint redirects = 0;; redirects++)
    {
      g_autoptr (GUri) uri = next != NULL ? honbu_download_parse_url (next) : NULL;

      if (uri == NULL)
        return honbu_fail (error, HONBU_ERROR_INVALID,
                           _("“%s” does not lead to an http or https address"), url);

      g_autoptr (SoupMessage) message = soup_message_new_from_uri (SOUP_METHOD_GET, uri);

      ask_if_changed (message, "If-None-Match", *etag);
      ask_if_changed (message, "If-Modified-Since", *modified);

      g_autoptr (GBytes) body = send_message (message, cancellable, error);
      SoupStatus status = soup_message_get_status (message);
      const char *location = soup_message_headers_get_one (
          soup_message_get_response_headers (message), "Location");
      gboolean absent = status == SOUP_STATUS_NOT_FOUND || status == SOUP_STATUS_NO_CONTENT;

      if (body == NULL
          || (status == SOUP_STATUS_NOT_MODIFIED && (*etag != NULL || *modified != NULL)))
        return body != NULL;
      if (status == SOUP_STATUS_OK)
        {
          take_validator (message, "ETag", etag);
          take_validator (message, "Last-Modified", modified);
          *changed = g_steal_pointer (&body);
          return TRUE;
        }
      if (!SOUP_STATUS_IS_REDIRECTION (status) || location == NULL || redirects == MAX_REDIRECTS)
        return honbu_fail (error, absent ? HONBU_ERROR_NOT_FOUND : HONBU_ERROR_INVALID,
                           _("%s answered with HTTP status %u"), g_uri_get_host (uri), status);

      g_autofree char *base = g_steal_pointer (&next);

      next = g_uri_resolve_relative (base, location,
                                     G_URI_FLAGS_ENCODED | G_URI_FLAGS_PARSE_RELAXED, NULL);
    }
}

void
honbu_download_keep (const char *url, GBytes *bytes)
{
  static int n_kept;
  g_autofree char *folder = get_cache_folder ();
  g_autofree char *path = get_cache_path (url);
  gsize length = 0;
  const char *data = g_bytes_get_data (bytes, &length);

  /* A cache that cannot be written only costs another download. */
  (void) g_mkdir_with_parents (folder, 0700);
  if (g_atomic_int_add (&n_kept, 1) % PRUNE_EVERY == 0)
    prune_cache (folder);
  (void) g_file_set_contents_full (path, data, (gssize) length, G_FILE_SET_CONTENTS_CONSISTENT,
                                   0600, NULL);
}

GBytes *
honbu_download_get_kept (const char *url, GTimeSpan *age)
{
  g_autofree char *path = get_cache_path (url);
  GStatBuf status = { 0 };

  if (g_stat (path, &status) != 0)
    return NULL;

  *age = g_get_real_time () - status.st_mtime * G_TIME_SPAN_SECOND;
  return status.st_size > 0 ? honbu_file_read (path, HONBU_DOWNLOAD_MAX_BYTES, NULL)
                            : g_bytes_new_static ("", 0);
}
