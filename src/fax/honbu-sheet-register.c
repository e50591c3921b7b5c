/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-sheet-register.h"

#include <glib/gi18n.h>

#include "fax/honbu-sheet-layout.h"
#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "store/honbu-blobs.h"
#include "store/honbu-query.h"
#include "store/honbu-records.h"

#define SHEET_CLASS "honbu:FaxSheet"
#define MAX_TRIES 50

typedef struct
{
  guint number;
  guint count;
  HonbuSheetCode code;
} Search;

static gboolean
match_number_cb (const HonbuRecord *sheet, gpointer user_data)
{
  Search *search = user_data;
  HonbuSheetCode code;

  if (honbu_sheet_code_parse (&code, honbu_record_get (sheet, "code"))
      && code.number == search->number)
    {
      search->code = code;
      search->count++;
    }
  return TRUE;
}

static gboolean
run_search (HonbuStore *store, gboolean training, Search *search, GError **error)
{
  HonbuFilter filter = { .training = training, .klass = honbu_dictionary_resolve (SHEET_CLASS) };

  return honbu_store_each_record (store, &filter, match_number_cb, search, error);
}

static char *
derive_id (const HonbuSheetCode *code)
{
  g_autofree char *text = honbu_sheet_code_to_text (code);

  return honbu_id_derive ("sheet", code->training, text);
}

/* The hash of the sheet's picture, or NULL. */
static char *
find_print (HonbuStore *store, const HonbuSheetCode *code)
{
  g_autofree char *id = derive_id (code);
  g_autoptr (HonbuRecord) sheet = honbu_store_get (store, id, NULL);

  return sheet != NULL && sheet->attachments->len > 0
             ? g_strdup (g_array_index (sheet->attachments, HonbuAttachment, 0).hash)
             : NULL;
}

static GBytes *
encode (PIX *mask)
{
  l_uint8 *data = NULL;
  size_t length = 0;

  pixSetPadBits (mask, 0);
  pixWriteMemPng (&data, &length, mask, 0);
  return g_bytes_new_with_free_func (data, length, lept_free, data);
}

/* A sheet's number follows from its map and its print, unless another sheet had that number. */
static guint
make_seed (HonbuSheetCode code, GBytes *print)
{
  code.number = 0;

  g_autofree char *unnumbered = honbu_sheet_code_to_text (&code);

  return g_str_hash (unnumbered) ^ g_bytes_hash (print);
}

static PIX *
redraw (HonbuStore *store, const HonbuSheetCode *code)
{
  g_autoptr (HonbuSheetMap) map = honbu_sheet_map_new (store, code, NULL, 0);
  g_autoptr (PIX) mask = honbu_sheet_map_to_mask (map);
  g_autoptr (GBytes) print = encode (mask);

  return honbu_sheet_number_make (make_seed (*code, print)) == code->number
             ? g_steal_pointer (&mask)
             : NULL;
}

gboolean
honbu_sheet_add (HonbuStore *store, const HonbuSheetCode *code, GBytes *print, GError **error)
{
  g_autoptr (HonbuRecord) sheet = honbu_record_new (honbu_dictionary_resolve (SHEET_CLASS),
                                                    code->training);
  g_autofree char *text = honbu_sheet_code_to_text (code);
  g_autofree char *number = honbu_sheet_number_to_text (code->number);
  g_autofree char *known = find_print (store, code);
  g_autofree char *hash = known == NULL ? honbu_store_add_blob (store, print, error) : NULL;

  if (hash == NULL)
    return known != NULL;

  g_free (sheet->id);
  sheet->id = derive_id (code);
  honbu_record_put (sheet, "number", number);
  honbu_record_put (sheet, "code", text);
  honbu_record_attach (sheet, hash, "map.png", 0);
  honbu_record_stamp (sheet, HONBU_CHANNEL_ENTRY, NULL);
  return honbu_store_save (store, sheet, error);
}

GBytes *
honbu_sheet_choose_number (HonbuStore *store,
                           HonbuSheetCode *codes,
                           guint n_codes,
                           const HonbuSheetMap *map,
                           GError **error)
{
  g_autoptr (PIX) mask = honbu_sheet_map_to_mask (map);
  g_autoptr (GBytes) print = encode (mask);
  HonbuSheetCode *code = &codes[n_codes - 1];

  code->pictured = map->pictured;
  for (guint i = 0; i < MAX_TRIES; i++)
    {
      Search search = { .number = honbu_sheet_number_make (make_seed (*code, print) + i) };

      code->number = search.number;

      g_autofree char *same = find_print (store, code);

      if (!run_search (store, code->training, &search, error))
        return NULL;
      for (guint k = 0; k + 1 < n_codes; k++)
        search.count += codes[k].number == code->number ? 1 : 0;
      if (same != NULL || search.count == 0)
        break;
    }
  return g_steal_pointer (&print);
}

gboolean
honbu_sheet_look_up (HonbuStore *store,
                     gboolean training,
                     guint number,
                     HonbuSheetCode *code,
                     GError **error)
{
  Search search = { .number = number };
  g_autofree char *text = honbu_sheet_number_to_text (number);

  if (!run_search (store, training, &search, error))
    return FALSE;
  if (search.count == 0)
    return honbu_fail (
        error, HONBU_ERROR_NOT_FOUND,
        _("No sheet has the number %s. Check it, or sync with the console that printed it"), text);
  if (search.count > 1)
    return honbu_fail (error, HONBU_ERROR_AMBIGUOUS,
                       _("Two different sheets have the number %s. Place the page by hand"), text);

  *code = search.code;
  return TRUE;
}

gboolean
honbu_sheet_has_arrived (HonbuStore *store, const HonbuSheetCode *code)
{
  g_autofree char *hash = find_print (store, code);

  return hash != NULL && honbu_store_has_blob (store, hash);
}

PIX *
honbu_sheet_load_print (HonbuStore *store, const HonbuSheetCode *code)
{
  g_autofree char *hash = find_print (store, code);
  g_autoptr (GBytes) png = hash != NULL ? honbu_store_get_blob (store, hash, NULL) : NULL;
  l_int32 width = 0;
  l_int32 height = 0;
  l_int32 bits = 0;
  l_int32 samples = 0;

  if (png == NULL)
    return redraw (store, code);

  /* It comes from another console, so its size is checked before it is unpacked. */
  if (readHeaderMemPng (g_bytes_get_data (png, NULL), g_bytes_get_size (png), &width, &height,
                        &bits, &samples, NULL)
          != 0
      || width != (int) HONBU_SHEET_MAP.width * HONBU_SCAN_DENSITY
      || height != (int) HONBU_SHEET_MAP.height * HONBU_SCAN_DENSITY || bits * samples != 1)
    return NULL;

  g_autoptr (PIX) mask = pixReadMemPng (g_bytes_get_data (png, NULL), g_bytes_get_size (png));

  return mask != NULL && pixGetDepth (mask) == 1 ? g_steal_pointer (&mask) : NULL;
}
