/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "packs/honbu-place-load.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-text.h"
#include "place/honbu-degrees.h"

#define ENTRIES_PER_REPORT 2000

/* Rows come with no count, so progress is guessed from the size of the file. */
#define USUAL_ENTRY_BYTES 110

void
honbu_place_load_begin (HonbuPlaceLoad *self, const char *kind, const char *credit_or_null)
{
  if (self->writer != NULL)
    return;

  honbu_text_replace (&self->load->pack->kind, kind);
  honbu_text_replace (&self->load->pack->credit, credit_or_null);
  self->writer = honbu_gazetteer_writer_new (self->load->store, self->load->pack->id);
}

void
honbu_place_load_reject (HonbuPlaceLoad *self, guint number, const char *cause)
{
  self->load->n_rejected++;
  if (self->first_fault == NULL)
    self->first_fault = g_strdup_printf (_("None of its entries can be read. Entry %u: %s"),
                                            number, cause);
}

gboolean
honbu_place_load_add (HonbuPlaceLoad *self, const HonbuPlace *place, guint number, GError **error)
{
  HonbuPack *pack = self->load->pack;
  gboolean placed = place->position.lon != 0 || place->position.lat != 0;
  gboolean needs_position = place->type != HONBU_PLACE_ADDRESS
                            && place->type != HONBU_PLACE_POSTCODE;
  g_autoptr (GError) cause = NULL;

  /* Lots may be lettered 字, which no address can be told by. */
  if (place->level == HONBU_LEVEL_HAMLET && g_strcmp0 (place->detail, "字") == 0)
    return TRUE;
  if ((placed || needs_position) && !honbu_position_is_near_japan (place->position))
    {
      honbu_place_load_reject (self, number, _("It has no latitude and longitude in Japan"));
      return TRUE;
    }
  if (!honbu_gazetteer_writer_add (self->writer, place, &cause))
    {
      if (!g_error_matches (cause, HONBU_ERROR, HONBU_ERROR_INVALID))
        {
          g_propagate_error (error, g_steal_pointer (&cause));
          return FALSE;
        }
      honbu_place_load_reject (self, number, cause->message);
      return TRUE;
    }

  if (placed)
    honbu_bounds_include (&pack->bounds, place->position);
  if (++pack->count % ENTRIES_PER_REPORT != 0)
    return TRUE;

  double share = (double) pack->count * USUAL_ENTRY_BYTES / (double) (self->load->file->size + 1);

  return honbu_pack_load_advance (self->load, MIN (share, 1), error);
}

gboolean
honbu_place_load_finish (HonbuPlaceLoad *self, GError **error)
{
  if (self->writer == NULL || self->load->pack->count == 0)
    return honbu_fail (error, HONBU_ERROR_INVALID, "%s",
                       self->first_fault != NULL ? self->first_fault : _("It lists no places"));
  return honbu_gazetteer_writer_finish (self->writer, error);
}

void
honbu_place_load_clear (HonbuPlaceLoad *self)
{
  g_clear_pointer (&self->writer, honbu_gazetteer_writer_free);
  g_clear_pointer (&self->first_fault, g_free);
}

char *
honbu_place_load_read_text (const HonbuPlaceLoad *self, gsize max_bytes, GError **error)
{
  g_autoptr (GBytes) bytes = honbu_file_read (self->load->file->path, max_bytes, error);

  return bytes != NULL ? honbu_text_decode (bytes, error) : NULL;
}
