/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-fax-folder.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "fax/honbu-fax-inbox.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "store/honbu-blobs.h"

/* Copiers make a folder for each sender or day. */
#define MAX_DEPTH 3
#define STAMP_DIGITS 16

/* What copiers and file managers leave beside the pages, and files that say they are unfinished. */
#define SIDECARS "^[.~]|[.](xml|txt|csv|log|ini|db|json|xst|tmp|temp|part|lck|lock|crdownload)$"

/* One state of one file. */
typedef struct
{
  char *path;
  char *stamp; /* of its path, size and time, and whether it may be read */
  gint64 since;
  gboolean incomplete;
} Sighting;

struct HonbuFaxFolder
{
  char *path;
  gboolean training;
  GRegex *sidecars;
  GHashTable *waiting; /* stamp → Sighting */
};

static void
sighting_free (gpointer data)
{
  Sighting *sighting = data;

  g_free (sighting->path);
  g_free (sighting->stamp);
  g_free (sighting);
}

static GHashTable *
new_sightings (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, NULL, sighting_free);
}

static void
add_sighting (GHashTable *sightings, const char *path, const GStatBuf *status, gint64 now)
{
  g_autofree char *facts = g_strdup_printf ("%s %d %ld %ld.%ld", path, g_access (path, R_OK),
                                            status->st_size, status->st_mtim.tv_sec,
                                            status->st_mtim.tv_nsec);
  Sighting sighting = { g_strdup (path),
                        g_compute_checksum_for_string (G_CHECKSUM_SHA256, facts, -1), now };

  sighting.stamp[STAMP_DIGITS] = '\0';
  g_hash_table_replace (sightings, sighting.stamp, g_memdup2 (&sighting, sizeof sighting));
}

/* Adds the folders in it to @deeper. */
static gboolean
list_files (HonbuFaxFolder *self,
            const char *folder,
            gint64 now,
            GHashTable *sightings,
            GPtrArray *deeper)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  const char *name = NULL;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    {
      g_autofree char *path = g_build_filename (folder, name, NULL);
      GStatBuf status;

      if (g_regex_match (self->sidecars, name, 0, NULL) || g_stat (path, &status) != 0)
        continue;
      if (S_ISREG (status.st_mode))
        add_sighting (sightings, path, &status, now);
      else if (S_ISDIR (status.st_mode))
        g_ptr_array_add (deeper, g_steal_pointer (&path));
    }
  return dir != NULL;
}

static gboolean
list_tree (HonbuFaxFolder *self, gint64 now, GHashTable *sightings)
{
  g_autoptr (GPtrArray) folders = g_ptr_array_new_with_free_func (g_free);
  guint next = 0;

  if (!list_files (self, self->path, now, sightings, folders))
    return FALSE;

  for (guint depth = 1; depth <= MAX_DEPTH; depth++)
    for (guint end = folders->len; next < end; next++)
      list_files (self, g_ptr_array_index (folders, next), now, sightings, folders);
  return TRUE;
}

static gboolean
is_whole (const char *path)
{
  g_autoptr (GBytes) file = honbu_file_read (path, HONBU_BLOB_MAX_BYTES, NULL);
  guint n_pages = file != NULL ? honbu_page_count (file, NULL) : 0;
  g_autoptr (HonbuPage) last = n_pages > 0 ? honbu_page_load (file, n_pages, NULL) : NULL;

  return last != NULL;
}

static gboolean
is_ready (Sighting *sighting, gint64 now)
{
  gint64 seconds = (now - sighting->since) / G_USEC_PER_SEC;

  if (seconds >= HONBU_FAX_FOLDER_PATIENCE_SECONDS)
    return TRUE;
  if (seconds < HONBU_FAX_FOLDER_SECONDS || sighting->incomplete)
    return FALSE;

  sighting->incomplete = !is_whole (sighting->path);
  return !sighting->incomplete;
}

static int
compare_paths (gconstpointer a, gconstpointer b)
{
  return strcmp (((const Sighting *) a)->path, ((const Sighting *) b)->path);
}

static const char *
name_setting (const char *name, gboolean training)
{
  g_autofree char *full = g_strconcat (training ? "drill-" : "", name, NULL);

  return g_intern_string (full);
}

/* Moves what was had before from @sightings, and gives the rest the time they were first seen. */
static void
recall (HonbuFaxFolder *self, const char *had, GHashTable *sightings)
{
  g_auto (GStrv) stamps = g_strsplit (had, " ", -1);
  GHashTableIter iter;
  Sighting *sighting = NULL;

  for (GStrv stamp = stamps; *stamp != NULL; stamp++)
    g_hash_table_remove (sightings, *stamp);

  g_hash_table_iter_init (&iter, sightings);
  while (g_hash_table_iter_next (&iter, NULL, (gpointer *) &sighting))
    {
      const Sighting *earlier = g_hash_table_lookup (self->waiting, sighting->stamp);

      if (earlier != NULL)
        {
          sighting->since = earlier->since;
          sighting->incomplete = earlier->incomplete;
        }
    }
}

HonbuFaxFolder *
honbu_fax_folder_new (const char *path, gboolean training)
{
  HonbuFaxFolder self = { g_canonicalize_filename (path, NULL), training,
                          g_regex_new (SIDECARS, G_REGEX_RAW | G_REGEX_CASELESS, 0, NULL),
                          new_sightings () };

  return g_memdup2 (&self, sizeof self);
}

void
honbu_fax_folder_free (HonbuFaxFolder *self)
{
  g_free (self->path);
  g_regex_unref (self->sidecars);
  g_hash_table_unref (self->waiting);
  g_free (self);
}

GPtrArray *
honbu_fax_folder_look (HonbuFaxFolder *self,
                       HonbuStore *store,
                       gint64 now,
                       GCancellable *cancellable,
                       GError **error)
{
  const char *setting = name_setting ("fax-files", self->training);
  g_autofree char *stored = honbu_store_get_setting (store, setting);
  g_autoptr (GString) had = g_string_new (stored);
  g_autoptr (GHashTable) sightings = new_sightings ();
  g_autoptr (GPtrArray) faxes = honbu_record_array_new ();

  if (!list_tree (self, now, sightings))
    {
      const char *cause = g_strerror (errno);
      g_autofree char *name = g_filename_display_name (self->path);

      return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND,
                              _("Cannot read the fax folder %s: %s"), name, cause);
    }

  recall (self, had->str, sightings);
  g_hash_table_unref (self->waiting);
  self->waiting = g_hash_table_ref (sightings);

  g_autoptr (GList) in_order = g_list_sort (g_hash_table_get_values (sightings), compare_paths);

  for (const GList *item = in_order; item != NULL && !g_cancellable_is_cancelled (cancellable);
       item = item->next)
    {
      Sighting *sighting = item->data;

      if (!is_ready (sighting, now) || !g_file_test (sighting->path, G_FILE_TEST_IS_REGULAR))
        continue;

      GPtrArray *pages = honbu_fax_take_in_file (store, self->training, sighting->path, error);

      if (pages == NULL)
        return NULL;
      g_ptr_array_extend_and_steal (faxes, pages);
      g_string_append_printf (had, "%s ", sighting->stamp);
    }

  if (faxes->len > 0 && !honbu_store_set_setting (store, setting, had->str, error))
    return NULL;
  return g_steal_pointer (&faxes);
}

char *
honbu_fax_folder_get_path (HonbuStore *store, gboolean training)
{
  g_autofree char *uri = honbu_store_get_setting (store, name_setting ("fax-folder", training));

  return uri != NULL ? g_filename_from_uri (uri, NULL, NULL) : NULL;
}

gboolean
honbu_fax_folder_set_path (HonbuStore *store,
                           gboolean training,
                           const char *path_or_null,
                           GError **error)
{
  g_autofree char *path = path_or_null != NULL ? g_canonicalize_filename (path_or_null, NULL)
                                               : NULL;
  g_autofree char *uri = path != NULL ? g_filename_to_uri (path, NULL, NULL) : NULL;

  return honbu_store_set_setting (store, name_setting ("fax-folder", training), uri, error);
}
