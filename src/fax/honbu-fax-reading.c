/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-fax-reading.h"

#include <glib/gi18n.h>

#include "fax/honbu-fax-inbox.h"
#include "fax/honbu-ocr.h"
#include "fax/honbu-page-cleanup.h"
#include "fax/honbu-sheet-reader.h"
#include "fax/honbu-sheet-register.h"
#include "model/honbu-error.h"
#include "store/honbu-records.h"

#define NOTES_DENSITY 8
#define NOTES_MARGIN 3

static gboolean
needs_transcript (const HonbuRecord *fax)
{
  return honbu_fax_get_reading (fax) == HONBU_FAX_SKETCH
         && honbu_record_get (fax, "transcribed") == NULL;
}

/* A sheet that came before the record of its print is read again, unless a clerk has been at it. */
static gboolean
needs_reading (HonbuStore *store, const HonbuRecord *fax)
{
  HonbuSheetCode code;

  return honbu_fax_get_reading (fax) == HONBU_FAX_UNREAD
         || ((honbu_fax_get_doubts (fax) & HONBU_DOUBT_PRINT) && fax->channel == HONBU_CHANNEL_FAX
             && !honbu_fax_is_done (fax) && honbu_fax_get_code (fax, &code)
             && honbu_sheet_has_arrived (store, &code));
}

/* Whatever a clerk changed meanwhile is merged in by the store, and holds. */
static HonbuRecord *
save (HonbuStore *store, HonbuRecord *fax, GError **error)
{
  honbu_record_stamp (fax, HONBU_CHANNEL_FAX, honbu_record_get (fax, "name"));
  return honbu_store_save (store, fax, error) ? honbu_store_get (store, fax->id, error) : NULL;
}

/* A copy of @fax with what is on its page. */
static HonbuRecord *
read_page (HonbuStore *store, const HonbuRecord *fax, const HonbuSheetCode *known, GError **error)
{
  g_autoptr (HonbuRecord) read = honbu_record_copy (fax);

  honbu_fax_set_turn (read, 0);

  g_autoptr (HonbuPage) page = honbu_fax_load_page (store, read, error);

  if (page == NULL)
    return NULL;

  g_autoptr (HonbuInk) ink = honbu_ink_new (page);

  if (!honbu_sheet_read (store, page, ink, known, read))
    {
      honbu_fax_set_reading (read, HONBU_FAX_SKETCH, 0);
      honbu_fax_set_turn (read, honbu_page_find_turn (ink));
    }
  return g_steal_pointer (&read);
}

HonbuRecord *
honbu_fax_read (HonbuStore *store, const HonbuRecord *fax, GError **error)
{
  if (!needs_reading (store, fax))
    return honbu_record_copy (fax);

  HonbuSheetCode code;
  gboolean again = honbu_fax_get_code (fax, &code);
  g_autoptr (HonbuRecord) read = read_page (store, fax, again ? &code : NULL, error);

  if (read != NULL && !again && honbu_record_get (fax, "points") != NULL)
    {
      honbu_record_put (read, "points", honbu_record_get (fax, "points"));
      honbu_record_put (read, "marks", honbu_record_get (fax, "marks"));
    }
  return read != NULL ? save (store, read, error) : NULL;
}

HonbuRecord *
honbu_fax_read_as (HonbuStore *store, const HonbuRecord *fax, const char *number, GError **error)
{
  HonbuSheetCode code;
  guint value = 0;

  if (!honbu_sheet_number_parse (number, &value, error)
      || !honbu_sheet_look_up (store, fax->training, value, &code, error))
    return NULL;

  g_autoptr (HonbuRecord) read = read_page (store, fax, &code, error);

  if (read != NULL && honbu_fax_get_reading (read) != HONBU_FAX_SHEET)
    return honbu_fail_null (
        error, HONBU_ERROR_INVALID,
        _("The page does not match sheet %s. Check the number, or place the page by hand"),
           number);
  return read != NULL ? save (store, read, error) : NULL;
}

HonbuRecord *
honbu_fax_transcribe (HonbuStore *store,
                      const HonbuRecord *fax,
                      GCancellable *cancellable,
                      GError **error)
{
  g_autoptr (HonbuRecord) read = honbu_record_copy (fax);

  if (!needs_transcript (fax))
    return g_steal_pointer (&read);

  g_autoptr (HonbuPage) page = honbu_fax_load_page (store, fax, error);
  int turn = 0;
  g_autofree char *text = page != NULL ? honbu_ocr_read (page, &turn, cancellable, error) : NULL;

  if (text == NULL)
    return NULL;

  honbu_record_set (read, "text", text, NULL);
  honbu_record_put (read, "transcribed", "true");
  honbu_fax_set_turn (read, honbu_fax_get_turn (fax) + turn);
  return save (store, read, error);
}

gboolean
honbu_fax_read_next (HonbuStore *store,
                     gboolean training,
                     GHashTable *failed,
                     GCancellable *cancellable)
{
  g_autoptr (GPtrArray) faxes = honbu_fax_list (store, training, NULL);
  const HonbuRecord *next = NULL;

  for (guint i = faxes != NULL ? faxes->len : 0; i-- > 0;)
    {
      const HonbuRecord *fax = g_ptr_array_index (faxes, i);

      if (!honbu_fax_is_done (fax) && !g_hash_table_contains (failed, fax->id)
          && (needs_reading (store, fax)
              || (needs_transcript (fax) && (next == NULL || needs_transcript (next)))))
        next = fax;
    }
  if (next == NULL || g_cancellable_is_cancelled (cancellable))
    return FALSE;

  g_autoptr (HonbuRecord) read = needs_transcript (next)
                                     ? honbu_fax_transcribe (store, next, cancellable, NULL)
                                     : honbu_fax_read (store, next, NULL);

  if (read == NULL || needs_reading (store, read))
    g_hash_table_add (failed, g_strdup (next->id));
  return TRUE;
}

cairo_surface_t *
honbu_fax_crop_notes (const HonbuRecord *fax, const HonbuPage *page)
{
  const HonbuPoint origin = { HONBU_SHEET_SENDER.x - NOTES_MARGIN,
                              HONBU_SHEET_SENDER.y - NOTES_MARGIN };
  const HonbuPoint size = { HONBU_SHEET_NOTES.width + 2 * NOTES_MARGIN,
                            HONBU_SHEET_SENDER.height + HONBU_SHEET_NOTES.height
                                + 2 * NOTES_MARGIN };
  HonbuRegistration registration;
  HonbuSheetCode code;

  if (!honbu_fax_get_code (fax, &code) || !honbu_fax_register (fax, page, &registration, NULL))
    return NULL;

  /* The foot of the sheet is drawn as if it were a part of the map. */
  HonbuViewport viewport = {
    .centre = honbu_mercator_project (honbu_sheet_code_locate (
        &code, (HonbuPoint){ origin.x + size.x / 2, origin.y + size.y / 2 })),
    .scale = honbu_sheet_code_get_viewport (&code).scale * NOTES_DENSITY / HONBU_SHEET_MAP_DENSITY,
    .width = (int) size.x * NOTES_DENSITY,
    .height = (int) size.y * NOTES_DENSITY,
  };
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, viewport.width,
                                                       viewport.height);
  g_autoptr (cairo_t) cr = cairo_create (image);

  honbu_paint_set_colour (cr, 0xFFFFFF, 1);
  cairo_paint (cr);
  honbu_registration_paint (&registration, page, cr, &viewport);
  cairo_surface_flush (image);
  return image;
}
