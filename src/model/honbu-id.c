/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-id.h"

#include <errno.h>
#include <gnutls/crypto.h>
#include <sys/random.h>

#define HASH_LENGTH 64
#define VARIANT (G_GUINT64_CONSTANT (1) << 63)

static char *
put_hex (char *out, guint64 bits, guint n_digits)
{
  while (n_digits-- > 0)
    *out++ = "0123456789abcdef"[bits >> 4 * n_digits & 0xF];
  return out;
}

/* @high has 60 bits, which go round the version; @low has the variant and all that follows it. */
static char *
write_uuid (guint64 high, guint version, guint64 low)
{
  char *uuid = g_strdup ("00000000-0000-0000-0000-000000000000");
  char *out = put_hex (uuid, high >> 28, 8);

  out = put_hex (out + 1, high >> 12, 4);
  out = put_hex (out + 1, version << 12 | (high & 0xFFF), 4);
  out = put_hex (out + 1, low >> 48, 4);
  put_hex (out + 1, low, 12);
  return uuid;
}

static guint64
get_random_bits (void)
{
  guint64 high = g_random_int ();

  return high << 32 | g_random_int ();
}

char *
honbu_id_new (void)
{
  return write_uuid (get_random_bits () >> 4, 4, VARIANT | get_random_bits () >> 2);
}

char *
honbu_id_new_ordered (void)
{
  guint64 now = (guint64) g_get_real_time ();

  return write_uuid (now / 1000 << 12 | now % 1000 * 4096 / 1000, 7,
                     VARIANT | get_random_bits () >> 2);
}

/* GnuTLS uses the processor's own instructions, and is several times faster than GChecksum. */
static void
hash (gconstpointer data, gsize length, guint64 words[static 4])
{
  if (gnutls_hash_fast (GNUTLS_DIG_SHA256, data, length, words) != 0)
    g_error ("GnuTLS has no SHA-256");
  for (guint i = 0; i < 4; i++)
    words[i] = GUINT64_FROM_BE (words[i]);
}

char *
honbu_id_hash (gconstpointer data, gsize length)
{
  char *text = g_malloc (HASH_LENGTH + 1);
  char *out = text;
  guint64 words[4];

  hash (data, length, words);
  for (guint i = 0; i < 4; i++)
    out = put_hex (out, words[i], 16);
  *out = '\0';
  return text;
}

char *
honbu_id_derive (const char *kind, gboolean training, const char *name)
{
  g_autofree char *seed = g_strconcat (kind, training ? "\ndrill\n" : "\nreal\n", name, NULL);
  guint64 words[4];

  hash (seed, strlen (seed), words);
  /* Version 8 is RFC 9562's slot for UUIDs made from a hash of one's own choosing. */
  return write_uuid (words[0] >> 4, 8, VARIANT | (words[0] & 0xF) << 56 | words[1] >> 8);
}

char *
honbu_id_new_secret (void)
{
  guchar random[32];

  if (getentropy (random, sizeof random) != 0)
    g_error ("No source of randomness: %s", g_strerror (errno));
  return g_compute_checksum_for_data (G_CHECKSUM_SHA256, random, sizeof random);
}

gboolean
honbu_id_is_valid (const char *text)
{
  return text != NULL && g_uuid_string_is_valid (text) && strpbrk (text, "ABCDEF") == NULL;
}

gboolean
honbu_id_is_hash (const char *text)
{
  return text != NULL && strspn (text, "0123456789abcdef") == HASH_LENGTH
         && text[HASH_LENGTH] == '\0';
}

GStrv
honbu_id_split (const char *list)
{
  return g_strsplit (list != NULL ? list : "", " ", -1);
}
