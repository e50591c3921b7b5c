/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "protocol/honbu-certificate.h"

#include <glib/gi18n.h>
#include <gnutls/x509.h>
#include <time.h>

#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "store/honbu-shared.h"

#define SECONDS_PER_YEAR ((time_t) 365 * 24 * 60 * 60)
#define SERIAL_BYTES 16
#define GROUP_DIGITS 4

G_DEFINE_AUTO_CLEANUP_FREE_FUNC (gnutls_x509_crt_t, gnutls_x509_crt_deinit, NULL)
G_DEFINE_AUTO_CLEANUP_FREE_FUNC (gnutls_x509_privkey_t, gnutls_x509_privkey_deinit, NULL)

/* Consoles trust it by its fingerprint, so its name and its dates mean nothing. */
static char *
generate_pem (void)
{
  g_auto (gnutls_x509_privkey_t) key = NULL;
  g_auto (gnutls_x509_crt_t) certificate = NULL;
  g_autofree char *serial = honbu_id_new_secret ();
  gnutls_datum_t parts[2] = { { 0 } };
  gboolean made =
      gnutls_x509_privkey_init (&key) == 0 && gnutls_x509_crt_init (&certificate) == 0
      && gnutls_x509_privkey_generate (key, GNUTLS_PK_ECDSA,
                                       GNUTLS_CURVE_TO_BITS (GNUTLS_ECC_CURVE_SECP256R1), 0)
             == 0
      && gnutls_x509_crt_set_version (certificate, 3) == 0
      && gnutls_x509_crt_set_serial (certificate, serial, SERIAL_BYTES) == 0
      && gnutls_x509_crt_set_dn (certificate, "CN=Honbu hub", NULL) == 0
      && gnutls_x509_crt_set_activation_time (certificate, time (NULL) - SECONDS_PER_YEAR) == 0
      && gnutls_x509_crt_set_expiration_time (certificate, time (NULL) + 20 * SECONDS_PER_YEAR) == 0
      && gnutls_x509_crt_set_key (certificate, key) == 0
      && gnutls_x509_crt_sign2 (certificate, certificate, key, GNUTLS_DIG_SHA256, 0) == 0
      && gnutls_x509_crt_export2 (certificate, GNUTLS_X509_FMT_PEM, &parts[0]) == 0
      && gnutls_x509_privkey_export2_pkcs8 (key, GNUTLS_X509_FMT_PEM, NULL, GNUTLS_PKCS_PLAIN,
                                            &parts[1])
             == 0;
  char *pem = made ? g_strdup_printf ("%.*s%.*s", (int) parts[0].size, parts[0].data,
                                      (int) parts[1].size, parts[1].data)
                   : NULL;

  gnutls_free (parts[0].data);
  gnutls_free (parts[1].data);
  return pem;
}

static char *
keep_digits (const char *fingerprint)
{
  g_autofree char *folded = honbu_text_fold (fingerprint);
  GString *digits = g_string_new (NULL);

  for (const char *p = folded; *p != '\0'; p++)
    if (g_ascii_isalnum (*p))
      g_string_append_c (digits, *p);
  return g_string_free (digits, FALSE);
}

static char *
get_path (HonbuStore *store)
{
  g_autofree char *id = honbu_store_get_setting (store, HONBU_SETTING_ID);

  return g_build_filename (g_get_user_config_dir (), "honbu", "certificates",
                           honbu_id_is_valid (id) ? id : "unknown", NULL);
}

static char *
keep_in_file (const char *path, const char *pem, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (path);

  g_mkdir_with_parents (folder, 0700);
  return g_file_set_contents_full (path, pem, -1,
                                   G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE,
                                   0600, error)
             ? g_strdup (pem)
             : NULL;
}

gboolean
honbu_certificate_find_own (HonbuStore *store, char **pem, GError **error)
{
  g_autofree char *path = get_path (store);

  *pem = NULL;
  return !g_file_test (path, G_FILE_TEST_EXISTS) || g_file_get_contents (path, pem, NULL, error);
}

GTlsCertificate *
honbu_certificate_get_own (HonbuStore *store, GError **error)
{
  g_autofree char *path = get_path (store);

  if (!honbu_store_is_shared (store) && g_file_test (path, G_FILE_TEST_EXISTS))
    return g_tls_certificate_new_from_file (path, error);

  g_autofree char *made = generate_pem ();

  if (made == NULL)
    return honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED, _("A certificate could not be made"));

  g_autofree char *pem = honbu_store_is_shared (store)
                             ? honbu_store_share_certificate (store, made, error)
                             : keep_in_file (path, made, error);

  return pem != NULL ? g_tls_certificate_new_from_pem (pem, -1, error) : NULL;
}

char *
honbu_certificate_get_fingerprint (GTlsCertificate *certificate)
{
  g_autoptr (GByteArray) der = NULL;

  g_object_get (certificate, "certificate", &der, NULL);

  g_autofree char *digits = g_compute_checksum_for_data (G_CHECKSUM_SHA256, der->data, der->len);
  GString *groups = g_string_new (NULL);

  for (const char *p = digits; *p != '\0'; p += GROUP_DIGITS)
    g_string_append_printf (groups, "%s%.*s", p > digits ? "-" : "", GROUP_DIGITS, p);
  return g_string_free (groups, FALSE);
}

gboolean
honbu_certificate_is_fingerprint (const char *text)
{
  g_autofree char *digits = keep_digits (text);

  return honbu_id_is_hash (digits);
}

gboolean
honbu_certificate_matches (GTlsCertificate *certificate, const char *fingerprint)
{
  g_autofree char *own = honbu_certificate_get_fingerprint (certificate);
  g_autofree char *actual = keep_digits (own);
  g_autofree char *expected = keep_digits (fingerprint);

  return g_str_equal (actual, expected);
}
