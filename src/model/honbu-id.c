/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-id.h"

#include <errno.h>
#include <sys/random.h>

#define HASH_LENGTH 64

char *
honbu_id_derive (const char *kind, gboolean training, const char *name)
{
  g_autofree char *seed = g_strjoin ("\n", kind, training ? "drill" : "real", name, NULL);
  g_autofree char *hash = g_compute_checksum_for_string (G_CHECKSUM_SHA256, seed, -1);

  /* Version 8 is RFC 9562's slot for UUIDs made from a hash of one's own choosing. */
  return g_strdup_printf ("%.8s-%.4s-8%.3s-8%.3s-%.12s", hash, hash + 8, hash + 12, hash + 15,
                          hash + 18);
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
