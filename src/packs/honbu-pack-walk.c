/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "packs/honbu-pack-walk.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "formats/honbu-archive.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-text.h"

#define HEAD_BYTES 65536
#define MAX_DEPTH 12
#define MAX_FILES 20000
#define MAX_UNPACKED_GIB 8

static void
free_file (gpointer data)
{
  HonbuPackFile *file = data;

  honbu_pack_file_forget (file);
  g_free (file->path);
  g_free (file->name);
  g_free (file);
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

GStrv
honbu_pack_list_folder (const char *path, GError **error)
{
  g_autoptr (GDir) folder = g_dir_open (path, 0, error);

  if (folder == NULL)
    return NULL;

  GPtrArray *names = g_ptr_array_new ();

  for (const char *name = g_dir_read_name (folder); name != NULL; name = g_dir_read_name (folder))
    if (name[0] != '.' && !g_str_equal (name, "__MACOSX"))
      g_ptr_array_add (names, g_strdup (name));
  g_ptr_array_sort (names, compare_names);
  g_ptr_array_add (names, NULL);
  return (GStrv) g_ptr_array_free (names, FALSE);
}

/* Whether @path leads by @levels of numbered folders to a numbered picture. */
static gboolean
/* NOLINTNEXTLINE(misc-no-recursion) */
holds_tiles (const char *path, guint levels)
{
  g_auto (GStrv) names = honbu_pack_list_folder (path, NULL);

  for (guint i = 0; names != NULL && names[i] != NULL; i++)
    {
      g_autofree char *inner = g_build_filename (path, names[i], NULL);

      if (levels == 0 ? g_regex_match_simple ("^\\d+\\.(png|jpe?g|webp)$", names[i],
                                              G_REGEX_CASELESS | G_REGEX_RAW, 0)
                      : g_ascii_string_to_unsigned (names[i], 10, 0, G_MAXINT, NULL, NULL)
                            && holds_tiles (inner, levels - 1))
        return TRUE;
    }
  return FALSE;
}

/* The file that has the name of @path and the lower-case @extension, in either case. NULL if none.
 */
static char *
find_sibling (const char *path, const char *extension)
{
  const char *dot = strrchr (path, '.');
  g_autofree char *capitals = g_ascii_strup (extension, -1);

  for (int upper = FALSE; dot != NULL && upper <= TRUE; upper++)
    {
      g_autofree char *sibling = g_strdup_printf ("%.*s.%s", (int) (dot - path), path,
                                                  upper ? capitals : extension);

      if (g_file_test (sibling, G_FILE_TEST_IS_REGULAR))
        return g_steal_pointer (&sibling);
    }
  return NULL;
}

static gboolean
has_extension (const char *path, const char *alternatives)
{
  g_autofree char *pattern = g_strdup_printf ("\\.(%s)$", alternatives);

  return g_regex_match_simple (pattern, path, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

/* A part of a shapefile, or, in a publisher's archive, the same again in another format. */
static gboolean
is_companion (const char *path, gboolean named)
{
  g_autofree char *shapefile = !named && has_extension (path, "geojson|xml")
                                   ? find_sibling (path, "shp")
                                   : NULL;

  return shapefile != NULL || has_extension (path, "dbf|shx|prj|cpg|sbn|sbx|qix|qmd|qpj|met");
}

static GInputStream *
open_stream (const char *path, GError **error)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);

  return G_INPUT_STREAM (g_file_read (file, NULL, error));
}

/* A spreadsheet is a zip too, but one that is read whole. */
static gboolean
is_archive (const char *path)
{
  g_autoptr (GInputStream) stream = open_stream (path, NULL);
  char magic[4] = { 0 };

  return stream != NULL && g_input_stream_read (stream, magic, sizeof magic, NULL, NULL) > 0
         && memcmp (magic, "PK\3\4", sizeof magic) == 0
         && !has_extension (path, "xls[xm]?|od[stp]|docx|pptx|kmz");
}

/* Returns the folder, which lasts as long as @walk. */
static const char *
unpack (HonbuPackWalk *walk, const char *path, GError **error)
{
  HonbuArchive *archive = honbu_archive_unpack (path, error);

  if (archive == NULL)
    return NULL;

  g_ptr_array_add (walk->archives, archive);
  for (guint i = 0; i < archive->members->len; i++)
    {
      g_autofree char *member = g_build_filename (archive->folder, archive->members->pdata[i],
                                                  NULL);
      GStatBuf status = { 0 };

      walk->unpacked_bytes += g_stat (member, &status) == 0 ? (guint64) status.st_size : 0;
    }
  if (walk->unpacked_bytes > (guint64) MAX_UNPACKED_GIB << 30)
    return honbu_fail_null (
        error, HONBU_ERROR_TOO_LARGE,
        _("The archives hold more than the limit of %d GiB. Add fewer at a time"),
           MAX_UNPACKED_GIB);
  return archive->folder;
}

static gboolean
/* NOLINTNEXTLINE(misc-no-recursion) */
visit (HonbuPackWalk *walk,
       const char *path,
       const char *name,
       guint depth,
       GCancellable *cancellable,
       GError **error)
{
  gboolean is_folder = g_file_test (path, G_FILE_TEST_IS_DIR);
  GStatBuf status = { 0 };

  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return FALSE;
  if (depth > MAX_DEPTH || walk->files->len >= MAX_FILES)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("%s: The limit is %d files, in folders %d deep"), name, MAX_FILES,
                          MAX_DEPTH);

  if (is_folder && !holds_tiles (path, 2))
    {
      g_auto (GStrv) members = honbu_pack_list_folder (path, error);

      for (guint i = 0; members != NULL && members[i] != NULL; i++)
        {
          g_autofree char *inner = g_build_filename (path, members[i], NULL);
          g_autofree char *base = honbu_file_get_name (inner);
          g_autofree char *inner_name = g_strconcat (name, "/", base, NULL);

          if (!visit (walk, inner, inner_name, depth + 1, cancellable, error))
            return FALSE;
        }
      return members != NULL;
    }

  if (!is_folder && !honbu_file_check (path, G_MAXSIZE, depth == 0 ? error : NULL))
    {
      g_prefix_error (error, "%s: ", name);
      return depth > 0;
    }

  if (!is_folder && is_companion (path, depth == 0))
    return TRUE;

  if (!is_folder && is_archive (path))
    {
      const char *folder = unpack (walk, path, error);

      if (folder == NULL)
        g_prefix_error (error, "%s: ", name);
      return folder != NULL && visit (walk, folder, name, depth + 1, cancellable, error);
    }

  g_stat (path, &status);

  HonbuPackFile file = { g_strdup (path), g_strdup (name), depth == 0, is_folder,
                         (guint64) status.st_size };

  g_ptr_array_add (walk->files, g_memdup2 (&file, sizeof file));
  return TRUE;
}

gboolean
honbu_pack_walk (HonbuPackWalk *walk,
                 const char *const *paths,
                 GCancellable *cancellable,
                 GError **error)
{
  walk->files = g_ptr_array_new_with_free_func (free_file);
  walk->archives = g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_archive_free);

  for (guint i = 0; paths[i] != NULL; i++)
    {
      g_autofree char *path = g_canonicalize_filename (paths[i], NULL);
      g_autofree char *name = honbu_file_get_name (path);

      if (!visit (walk, path, name, 0, cancellable, error))
        return FALSE;
    }
  return TRUE;
}

void
honbu_pack_walk_clear (HonbuPackWalk *walk)
{
  g_clear_pointer (&walk->files, g_ptr_array_unref);
  g_clear_pointer (&walk->archives, g_ptr_array_unref);
}

/* The head may end inside a character. */
static char *
decode_head (GBytes *head)
{
  gsize length = g_bytes_get_size (head);

  for (gsize cut = 0; cut < (length == HEAD_BYTES ? 4 : 1); cut++)
    {
      g_autoptr (GBytes) whole = g_bytes_new_from_bytes (head, 0, length - cut);
      char *text = honbu_text_decode (whole, NULL);

      if (text != NULL)
        return text;
    }
  return g_strdup ("");
}

/* dBase gives each column 32 bytes, of which the first 11 are its name. */
static void
list_shapefile_fields (const HonbuPackFile *file, GString *fields)
{
  g_autofree char *path = find_sibling (file->path, "dbf");
  g_autoptr (GInputStream) stream = path != NULL ? open_stream (path, NULL) : NULL;
  const guchar *type = g_bytes_get_region (file->head, 1, 32, 1);
  char entry[32];

  if (type != NULL && *type % 10 == 5)
    g_string_append (fields, "\"polygon\"");

  for (guint i = 0; stream != NULL && i < 256
                    && g_input_stream_read (stream, entry, sizeof entry, NULL, NULL) == sizeof entry
                    && (i == 0 || entry[0] != '\r');
       i++)
    {
      g_autoptr (GBytes) raw = g_bytes_new (entry, strnlen (entry, 11));
      g_autofree char *name = i > 0 ? honbu_text_decode (raw, NULL) : NULL;

      g_string_append_printf (fields, "\"%s\"", name != NULL ? name : "");
    }
}

/* A long shape may stand before the first properties, and TopoJSON may have them all at its end. */
static void
list_json_fields (const HonbuPackFile *file, GInputStream *stream, GString *fields)
{
  g_autoptr (GBytes) tail = g_seekable_seek (G_SEEKABLE (stream), -HEAD_BYTES, G_SEEK_END, NULL,
                                             NULL)
                                ? g_input_stream_read_bytes (stream, HEAD_BYTES, NULL, NULL)
                                : NULL;

  g_string_append (fields, file->text);
  if (tail != NULL && g_bytes_get_size (tail) > 0)
    g_string_append_len (fields, g_bytes_get_data (tail, NULL), (gssize) g_bytes_get_size (tail));
  if (strstr (fields->str, "Polygon\"") != NULL)
    g_string_prepend (fields, "\"polygon\"");
}

gboolean
honbu_pack_file_peek (HonbuPackFile *file, GError **error)
{
  g_autoptr (GInputStream) stream = file->tiles ? g_memory_input_stream_new ()
                                                : open_stream (file->path, error);

  file->head = stream != NULL ? g_input_stream_read_bytes (stream, HEAD_BYTES, NULL, error) : NULL;
  if (file->head == NULL)
    return FALSE;

  GString *fields = g_string_new (NULL);

  file->text = file->tiles ? g_strdup ("") : decode_head (file->head);
  if (honbu_pack_file_has_magic (file, 0, "\0\0\x27\x0A"))
    list_shapefile_fields (file, fields);
  else if (file->text[strspn (file->text, " \t\r\n")] == '{')
    list_json_fields (file, stream, fields);
  file->fields = g_string_free (g_string_ascii_down (fields), FALSE);
  return TRUE;
}

void
honbu_pack_file_forget (HonbuPackFile *file)
{
  g_clear_pointer (&file->head, g_bytes_unref);
  g_clear_pointer (&file->text, g_free);
  g_clear_pointer (&file->fields, g_free);
}

gboolean
honbu_pack_file_mentions (const HonbuPackFile *file, const char *word)
{
  g_autofree char *quoted = g_strconcat ("\"", word, "\"", NULL);

  return strstr (file->fields, quoted) != NULL;
}

gboolean
honbu_pack_file_has_bytes (const HonbuPackFile *file, gsize offset, const char *bytes, gsize length)
{
  const char *there = g_bytes_get_region (file->head, 1, offset, length);

  return there != NULL && memcmp (there, bytes, length) == 0;
}

static gboolean
/* NOLINTNEXTLINE(misc-no-recursion) */
digest_path (GChecksum *sum,
             const char *path,
             guint depth,
             GCancellable *cancellable,
             GError **error)
{
  if (g_file_test (path, G_FILE_TEST_IS_DIR))
    {
      g_auto (GStrv) names = depth < 3 ? honbu_pack_list_folder (path, NULL) : NULL;

      for (guint i = 0; names != NULL && names[i] != NULL; i++)
        {
          g_autofree char *inner = g_build_filename (path, names[i], NULL);

          g_checksum_update (sum, (const guchar *) names[i], -1);
          if (!digest_path (sum, inner, depth + 1, cancellable, error))
            return FALSE;
        }
      return TRUE;
    }
  if (!g_file_test (path, G_FILE_TEST_IS_REGULAR))
    return TRUE;

  g_autoptr (GInputStream) stream = open_stream (path, error);
  g_autofree guchar *buffer = g_malloc (HEAD_BYTES);
  gssize length = -1;

  while (stream != NULL
         && (length = g_input_stream_read (stream, buffer, HEAD_BYTES, cancellable, error)) > 0)
    g_checksum_update (sum, buffer, length);
  return length == 0;
}

char *
honbu_pack_file_digest (const HonbuPackFile *file, GCancellable *cancellable, GError **error)
{
  static const char *const companions[] = { "dbf", "prj" };
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_SHA256);
  gboolean is_shapefile = has_extension (file->path, "shp");

  if (!digest_path (sum, file->path, 0, cancellable, error))
    return NULL;

  for (gsize i = 0; is_shapefile && i < G_N_ELEMENTS (companions); i++)
    {
      g_autofree char *path = find_sibling (file->path, companions[i]);

      if (path != NULL && !digest_path (sum, path, 0, cancellable, error))
        return NULL;
    }
  return g_strdup (g_checksum_get_string (sum));
}
