/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-xlsx-check.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <glib/gi18n.h>
#include <libxml/parser.h>
#include <xlsxwriter.h>

#include "model/honbu-error.h"

#define BLOCK_BYTES 65536

typedef struct archive Zip;

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Zip, archive_read_free)

static gboolean
fail_full (GError **error)
{
  return honbu_fail (error, HONBU_ERROR_STORAGE, "%s",
                     _("The disk is full, so nothing was changed. Free some space and try again"));
}

static gboolean
is_whole_xml (Zip *zip)
{
  xmlSAXHandler deaf = { .initialized = XML_SAX2_MAGIC };
  xmlParserCtxt *parser = xmlCreatePushParserCtxt (&deaf, NULL, NULL, 0, NULL);
  g_autofree char *block = g_malloc (BLOCK_BYTES);
  gboolean sound = TRUE;

  xmlCtxtUseOptions (parser, XML_PARSE_HUGE | XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
  for (gssize length = 1; sound && length > 0;)
    {
      length = archive_read_data (zip, block, BLOCK_BYTES);
      sound = length >= 0 && xmlParseChunk (parser, block, (int) length, length == 0) == 0;
    }
  xmlFreeParserCtxt (parser);
  return sound;
}

static gboolean
are_parts_whole (const char *path)
{
  g_autoptr (Zip) zip = archive_read_new ();
  struct archive_entry *entry = NULL;

  archive_read_support_format_zip_seekable (zip);

  int status = archive_read_open_filename (zip, path, BLOCK_BYTES);

  while (status == ARCHIVE_OK && (status = archive_read_next_header (zip, &entry)) == ARCHIVE_OK)
    if (!g_str_has_prefix (archive_entry_pathname (entry), "xl/media/") && !is_whole_xml (zip))
      return FALSE;
  return status == ARCHIVE_EOF;
}

gboolean
honbu_xlsx_check (int result, GError **error)
{
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG)
    return fail_full (error);
  return result == LXW_NO_ERROR
         || honbu_fail (error, HONBU_ERROR_STORAGE,
                        _("The spreadsheet could not be written (%s)"),
                           lxw_strerror ((lxw_error) result));
}

gboolean
honbu_xlsx_close (struct lxw_workbook *file, const char *path, GError **error)
{
  /* The library clears errno for each part, so it tells only of the last. */
  errno = 0;
  return honbu_xlsx_check ((int) workbook_close (file), error)
         && (are_parts_whole (path) || fail_full (error));
}
