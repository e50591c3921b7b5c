/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-zip.h"

#include <glib/gi18n.h>

#include "formats/honbu-ods.h"
#include "formats/honbu-reader.h"
#include "formats/honbu-xlsx.h"
#include "model/honbu-error.h"

#define MAX_DEPTH 2

/* The formats in which a publisher may give the same data, the most faithful first. */
static const char *const extensions[] = { "gpkg", "geojson", "shp", "topojson", "gml",
                                          "kml",  "kmz",     "gpx", "xml",      "json",
                                          "xlsx", "xlsm",    "ods", "xls",      "csv",
                                          "tsv",  "txt",     "zip", "bin",      "bufr" };

/* Descriptions of the data, not data. */
#define NOT_DATA                                                                                   \
  "(^|/)(KS-META|META_|readme|licen[sc]e|~\\$|codelists/|schemas/|metadata/)|\\.(shp|aux)\\.xml$"

typedef struct
{
  const char *name;
  char *stem; /* with no folder, since each format may have its own */
  gsize rank;
} Candidate;

static void
clear_candidate (gpointer candidate)
{
  g_free (((Candidate *) candidate)->stem);
}

static gsize
rank (const char *extension)
{
  gsize i = 0;

  while (i < G_N_ELEMENTS (extensions) && g_ascii_strcasecmp (extensions[i], extension) != 0)
    i++;
  return i;
}

static GArray *
list_candidates (const HonbuArchive *archive)
{
  g_autoptr (GRegex) not_data = g_regex_new (NOT_DATA, G_REGEX_CASELESS, 0, NULL);
  GArray *candidates = g_array_new (FALSE, FALSE, sizeof (Candidate));
  gboolean has_more_than_text = FALSE;

  g_array_set_clear_func (candidates, clear_candidate);
  for (guint i = 0; i < archive->members->len; i++)
    {
      const char *name = archive->members->pdata[i];
      g_autofree char *stem = g_path_get_basename (name);
      char *dot = strrchr (stem, '.');

      if (dot == NULL || rank (dot + 1) == G_N_ELEMENTS (extensions)
          || g_regex_match (not_data, name, 0, NULL))
        continue;

      *dot = '\0';

      Candidate candidate = { name, g_steal_pointer (&stem), rank (dot + 1) };

      g_array_append_val (candidates, candidate);
      has_more_than_text = has_more_than_text || candidate.rank != rank ("txt");
    }

  /* Beside other data, plain text explains it. */
  for (guint i = candidates->len; has_more_than_text && i-- > 0;)
    if (g_array_index (candidates, Candidate, i).rank == rank ("txt"))
      g_array_remove_index (candidates, i);
  return candidates;
}

/* Another format of the same data, or the same in another encoding's folder. */
static gboolean
repeats (const Candidate *candidate, const Candidate *best)
{
  return candidate != best
         && (candidate->rank != best->rank
             || g_regex_match_simple ("(^|/)(utf-?8|s(hift)?[-_]?jis)/", candidate->name,
                                      G_REGEX_CASELESS, 0));
}

static void
pass_over (HonbuSink *sink, const char *name, const char *cause)
{
  if (sink->pass_over != NULL)
    sink->pass_over (sink, name, cause);
}

static GPtrArray *
choose_members (const HonbuArchive *archive, HonbuSink *sink)
{
  g_autoptr (GArray) candidates = list_candidates (archive);
  g_autoptr (GHashTable) best = g_hash_table_new (g_str_hash, g_str_equal);
  GPtrArray *chosen = g_ptr_array_new ();

  for (guint i = 0; i < candidates->len; i++)
    {
      Candidate *candidate = &g_array_index (candidates, Candidate, i);
      const Candidate *rival = g_hash_table_lookup (best, candidate->stem);

      if (rival == NULL || candidate->rank < rival->rank)
        g_hash_table_insert (best, candidate->stem, candidate);
    }

  for (guint i = 0; i < candidates->len; i++)
    {
      const Candidate *candidate = &g_array_index (candidates, Candidate, i);
      const Candidate *first = g_hash_table_lookup (best, candidate->stem);
      g_autofree char *cause = g_strdup_printf (_("It is taken for a copy of %s"), first->name);

      if (repeats (candidate, first))
        pass_over (sink, candidate->name, cause);
      else
        g_ptr_array_add (chosen, (gpointer) candidate->name);
    }
  return chosen;
}

/* A member of a kind that is not read is passed over; a damaged one fails the whole. */
static gboolean
read_member (const char *folder, const char *name, HonbuSink *sink, guint *n_read, GError **error)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  g_autoptr (GError) cause = NULL;

  if (honbu_reader_read (path, sink, &cause))
    ++*n_read;
  else if (g_error_matches (cause, HONBU_ERROR, HONBU_ERROR_UNSUPPORTED))
    pass_over (sink, name, cause->message);
  else
    {
      if (cause != NULL)
        g_propagate_prefixed_error (error, g_steal_pointer (&cause), "%s: ", name);
      return FALSE;
    }
  return TRUE;
}

static gboolean
read_members (const HonbuArchive *archive, HonbuSink *sink, GError **error)
{
  g_autoptr (GPtrArray) chosen = choose_members (archive, sink);
  HonbuOrigin outer = sink->origin;
  gboolean done = TRUE;
  guint n_read = 0;

  for (guint i = 0; done && i < chosen->len; i++)
    {
      sink->origin = (HonbuOrigin){ .member = chosen->pdata[i],
                                    .depth = outer.depth + 1,
                                    .n_members = chosen->len,
                                    .member_index = i };
      done = read_member (archive->folder, chosen->pdata[i], sink, &n_read, error);
    }

  sink->origin = outer;
  return done
         && (n_read > 0
             || honbu_fail (error, HONBU_ERROR_UNSUPPORTED,
                            _("The archive holds no file of a kind that can be imported")));
}

gboolean
honbu_zip_read (const char *path, HonbuSink *sink, GError **error)
{
  g_autoptr (HonbuArchive) archive = honbu_archive_unpack (path, error);

  if (archive == NULL)
    return FALSE;
  if (honbu_xlsx_is_in (archive))
    return honbu_xlsx_read (archive, sink, error);
  if (honbu_ods_is_in (archive))
    return honbu_ods_read (archive, sink, error);
  if (sink->origin.depth >= MAX_DEPTH)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("It is nested deeper than the limit of %d levels"), MAX_DEPTH);
  return read_members (archive, sink, error);
}
