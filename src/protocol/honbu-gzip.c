/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "protocol/honbu-gzip.h"

#include <gio/gio.h>
#include <glib/gi18n.h>

#include "model/honbu-error.h"

#define WORTHWHILE_BYTES 512
#define CHUNK_BYTES 65536
#define LEVEL 3

static GBytes *
convert (GConverter *converter, GBytes *input, gsize max_bytes, GError **error)
{
  g_autoptr (GInputStream) source = g_memory_input_stream_new_from_bytes (input);
  g_autoptr (GInputStream) stream = g_converter_input_stream_new (source, converter);
  g_autoptr (GByteArray) output = g_byte_array_new ();
  gssize count = 1;

  while (count > 0 && output->len <= max_bytes)
    {
      guint length = output->len;

      g_byte_array_set_size (output, length + CHUNK_BYTES);
      count = g_input_stream_read (stream, output->data + length, CHUNK_BYTES, NULL, NULL);
      g_byte_array_set_size (output, length + (guint) MAX (count, 0));
    }

  if (count < 0)
    return honbu_fail_null (error, HONBU_ERROR_INVALID, _("The body is not whole gzip data"));
  if (count == 0)
    return g_byte_array_free_to_bytes (g_steal_pointer (&output));

  g_autofree char *limit = g_format_size_full (max_bytes, G_FORMAT_SIZE_IEC_UNITS);

  return honbu_fail_null (error, HONBU_ERROR_TOO_LARGE,
                          _("The request is larger than the limit of %s"), limit);
}

gboolean
honbu_gzip_is_worthwhile (GBytes *body, const char *media_type)
{
  return body != NULL && g_bytes_get_size (body) >= WORTHWHILE_BYTES
         && (strstr (media_type, "xml") != NULL || strstr (media_type, "json") != NULL
             || strstr (media_type, "sqlite") != NULL);
}

GBytes *
honbu_gzip_deflate (GBytes *plain)
{
  g_autoptr (GZlibCompressor) compressor = g_zlib_compressor_new (G_ZLIB_COMPRESSOR_FORMAT_GZIP,
                                                                  LEVEL);

  return convert (G_CONVERTER (compressor), plain, G_MAXSIZE, NULL);
}

GBytes *
honbu_gzip_inflate (GBytes *packed, gsize max_bytes, GError **error)
{
  g_autoptr (GZlibDecompressor) decompressor = g_zlib_decompressor_new (
      G_ZLIB_COMPRESSOR_FORMAT_GZIP);

  return convert (G_CONVERTER (decompressor), packed, max_bytes, error);
}
