/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-archive.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <ftw.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <locale.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"

#define BLOCK_BYTES 65536
#define OPEN_FOLDERS 16

typedef struct archive Zip;
typedef struct archive_entry Entry;

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Zip, archive_read_free)

static gboolean
fail_damaged (GError **error)
{
  return honbu_fail (error, HONBU_ERROR_INVALID,
                     _("It is cut short or damaged, or is not a %s file"), "zip");
}

static gboolean
fail_too_large (GError **error)
{
  g_autofree char *limit = g_format_size_full (HONBU_ARCHIVE_MAX_BYTES, G_FORMAT_SIZE_IEC_UNITS);

  return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                     _("It unpacks to more than the limit of %s or %d files"), limit,
                        HONBU_ARCHIVE_MAX_MEMBERS);
}

static gboolean
fail_to_write (GError **error)
{
  return honbu_fail (error, HONBU_ERROR_INVALID,
                     _("It could not be unpacked: %s"), g_strerror (errno));
}

static Zip *
open_zip (const char *path, GError **error)
{
  g_autoptr (Zip) zip = archive_read_new ();

  archive_read_support_format_zip_seekable (zip);
  if (archive_read_open_filename (zip, path, BLOCK_BYTES) == ARCHIVE_OK)
    return g_steal_pointer (&zip);

  fail_damaged (error);
  return NULL;
}

/* By the sizes that the archive states, before anything is written. */
static gboolean
check_entries (const char *path, GError **error)
{
  g_autoptr (Zip) zip = open_zip (path, error);
  gint64 room = HONBU_ARCHIVE_MAX_BYTES;
  Entry *entry = NULL;

  for (guint count = 1; zip != NULL; count++)
    {
      int status = archive_read_next_header (zip, &entry);

      if (status == ARCHIVE_EOF)
        return TRUE;
      if (status < ARCHIVE_WARN)
        return fail_damaged (error);
      if (archive_entry_is_encrypted (entry))
        return honbu_fail (error, HONBU_ERROR_UNSUPPORTED,
                           _("It is locked with a password. Unpack it first"));
      if (archive_entry_size (entry) > room || count > HONBU_ARCHIVE_MAX_MEMBERS)
        return fail_too_large (error);
      room -= MAX (archive_entry_size (entry), 0);
    }
  return FALSE;
}

/* A relative path in UTF-8 that stays within the folder, or NULL for what is not unpacked. */
static char *
get_name (Entry *entry)
{
  const char *raw = archive_entry_pathname (entry);

  if (raw == NULL || archive_entry_filetype (entry) != AE_IFREG)
    return NULL;

  g_autofree char *converted = g_utf8_validate (raw, -1, NULL)
                                   ? NULL
                                   : g_convert (raw, -1, "UTF-8", "CP932", NULL, NULL, NULL);
  g_autofree char *clean = honbu_text_clean (converted != NULL ? converted : raw);

  if (clean == NULL || g_str_has_suffix (g_strdelimit (clean, "\\", '/'), "/"))
    return NULL;

  g_autofree char *composed = g_utf8_normalize (clean, -1, G_NORMALIZE_NFC);
  g_autofree char *rooted = g_strconcat ("/zip/", composed, NULL);
  g_autofree char *canonical = g_canonicalize_filename (rooted, NULL);
  const char *name = canonical + (g_str_has_prefix (canonical, "/zip/") ? strlen ("/zip/") : 1);

  return *name == '\0' || strstr (canonical, "/__MACOSX/") != NULL
                 || strstr (canonical, "/._") != NULL
             ? NULL
             : g_strdup (name);
}

static gboolean
copy_data (Zip *zip, FILE *file, gint64 *room, GError **error)
{
  g_autofree char *block = g_malloc (BLOCK_BYTES);

  while (TRUE)
    {
      gssize length = archive_read_data (zip, block, BLOCK_BYTES);

      if (length <= 0)
        return length == 0 || fail_damaged (error);

      *room -= length;
      if (*room < 0)
        return fail_too_large (error);
      if (fwrite (block, 1, (gsize) length, file) != (gsize) length)
        return fail_to_write (error);
    }
}

static gboolean
write_member (Zip *zip, const char *path, gint64 *room, GError **error)
{
  g_autofree char *parent = g_path_get_dirname (path);
  FILE *file = g_mkdir_with_parents (parent, 0700) == 0 ? fopen (path, "wxe") : NULL;

  if (file == NULL)
    return fail_to_write (error);

  gboolean copied = copy_data (zip, file, room, error);

  return (fclose (file) == 0 || (copied && fail_to_write (error))) && copied;
}

static gboolean
write_members (HonbuArchive *self, const char *path, GError **error)
{
  g_autoptr (Zip) zip = open_zip (path, error);
  gint64 room = HONBU_ARCHIVE_MAX_BYTES;
  Entry *entry = NULL;

  while (zip != NULL)
    {
      int status = archive_read_next_header (zip, &entry);

      if (status == ARCHIVE_EOF || status < ARCHIVE_WARN)
        return status == ARCHIVE_EOF || fail_damaged (error);

      g_autofree char *name = get_name (entry);

      if (name == NULL)
        continue;

      g_autofree char *target = g_build_filename (self->folder, name, NULL);

      if (!write_member (zip, target, &room, error))
        return FALSE;
      g_ptr_array_add (self->members, g_steal_pointer (&name));
    }
  return FALSE;
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

static int
remove_cb (const char *path, const struct stat *status, int type, struct FTW *position)
{
  g_remove (path);
  return 0;
}

HonbuArchive *
honbu_archive_unpack (const char *path, GError **error)
{
  g_autoptr (HonbuArchive) self = g_new (HonbuArchive, 1);

  *self = (HonbuArchive){ g_dir_make_tmp ("honbu-XXXXXX", error),
                          g_ptr_array_new_with_free_func (g_free) };

  /* libarchive gives names in the thread's character set, and none that it cannot hold. */
  locale_t utf8 = newlocale (LC_CTYPE_MASK, "C.UTF-8", NULL);
  locale_t previous = uselocale (utf8);
  gboolean unpacked = self->folder != NULL && check_entries (path, error)
                      && write_members (self, path, error);

  uselocale (previous);
  g_clear_pointer (&utf8, freelocale);
  g_ptr_array_sort (self->members, compare_names);
  return unpacked ? g_steal_pointer (&self) : NULL;
}

void
honbu_archive_free (HonbuArchive *self)
{
  if (self->folder != NULL)
    nftw (self->folder, remove_cb, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
  g_free (self->folder);
  g_ptr_array_unref (self->members);
  g_free (self);
}

char *
honbu_archive_find (const HonbuArchive *self, const char *name)
{
  for (guint i = 0; i < self->members->len; i++)
    if (g_ascii_strcasecmp (self->members->pdata[i], name) == 0)
      return g_build_filename (self->folder, self->members->pdata[i], NULL);
  return NULL;
}
