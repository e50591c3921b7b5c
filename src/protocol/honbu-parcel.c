/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "protocol/honbu-parcel.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "model/honbu-wkb.h"
#include "protocol/honbu-gzip.h"

#define MAGIC "HONBU-PARCEL-1\n"
#define MAX_UNPACKED_BYTES ((gsize) 64 * 1024 * 1024)

enum
{
  FLAG_TRAINING = 1 << 0,
  FLAG_DELETED = 1 << 1,
  FLAG_WITHHELD = 1 << 2,
};

/* Once anything is amiss it stays broken, and reads nothing but zeros. */
typedef struct
{
  const char *next;
  gsize n_left;
  gboolean broken;
} Reader;

static void
put_number (GString *out, guint64 number)
{
  for (; number >= 0x80; number >>= 7)
    g_string_append_c (out, (char) (number | 0x80));
  g_string_append_c (out, (char) number);
}

static void
put_bytes (GString *out, gconstpointer data, gsize length)
{
  put_number (out, length);
  if (length > 0)
    g_string_append_len (out, data, (gssize) length);
}

static void
put_text (GString *out, const char *text_or_null)
{
  const char *text = text_or_null != NULL ? text_or_null : "";

  g_string_append_len (out, text, (gssize) strlen (text) + 1);
}

static void
put_version (GString *out, const HonbuRecord *record)
{
  const char *const texts[] = { record->klass->name,
                                record->id,
                                record->change,
                                record->parent,
                                record->overruled,
                                honbu_channel_to_name (record->channel),
                                honbu_placement_to_name (record->placement),
                                record->author,
                                record->source,
                                record->disaster };
  g_autoptr (GBytes) wkb = record->geometry != NULL ? honbu_geometry_to_wkb (record->geometry)
                                                    : NULL;
  guint64 precision = 0;

  memcpy (&precision, &record->precision_m, sizeof precision);
  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    put_text (out, texts[i]);
  put_number (out, (record->training ? FLAG_TRAINING : 0) | (record->deleted ? FLAG_DELETED : 0)
                       | (record->withheld ? FLAG_WITHHELD : 0));
  put_number (out, record->version);
  put_number (out, (guint64) record->reported);
  put_number (out, precision);
  put_bytes (out, wkb != NULL ? g_bytes_get_data (wkb, NULL) : NULL,
             wkb != NULL ? g_bytes_get_size (wkb) : 0);

  put_number (out, record->touched != NULL ? g_strv_length (record->touched) : 0);
  for (GStrv part = record->touched; part != NULL && *part != NULL; part++)
    put_text (out, *part);

  put_number (out, record->values->len);
  for (guint i = 0; i < record->values->len; i++)
    {
      put_text (out, g_array_index (record->values, HonbuValue, i).name);
      put_text (out, g_array_index (record->values, HonbuValue, i).text);
    }

  put_number (out, record->attachments->len);
  for (guint i = 0; i < record->attachments->len; i++)
    {
      const HonbuAttachment *attachment = &g_array_index (record->attachments, HonbuAttachment, i);

      put_text (out, attachment->hash);
      put_text (out, attachment->name);
      put_number (out, attachment->page);
    }
}

static Reader
reader_for (GBytes *bytes)
{
  return (Reader){ g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes) };
}

static gboolean
require (Reader *self, gboolean condition)
{
  self->broken |= !condition;
  return !self->broken;
}

static const char *
take (Reader *self, gsize length)
{
  if (!require (self, length <= self->n_left))
    return NULL;

  self->n_left -= length;
  self->next += length;
  return self->next - length;
}

static guint64
take_number (Reader *self, guint64 maximum)
{
  guint64 number = 0;

  for (guint shift = 0; require (self, shift < 64); shift += 7)
    {
      const guint8 *byte = (const guint8 *) take (self, 1);

      number |= byte != NULL ? (guint64) (*byte & 0x7F) << shift : 0;
      if (byte != NULL && *byte < 0x80)
        break;
    }
  return require (self, number <= maximum) ? number : 0;
}

/* A part of @whole, which is what the reader reads. */
static GBytes *
take_bytes (Reader *self, GBytes *whole)
{
  gsize length = take_number (self, G_MAXINT);
  gsize offset = g_bytes_get_size (whole) - self->n_left;

  return take (self, length) != NULL ? g_bytes_new_from_bytes (whole, offset, length) : NULL;
}

static const char *
take_text (Reader *self)
{
  const char *text = self->broken ? NULL : take (self, strnlen (self->next, self->n_left) + 1);

  return text != NULL ? text : "";
}

static char *
take_clean_text (Reader *self)
{
  const char *text = take_text (self);

  return *text != '\0' ? honbu_text_clean (text) : NULL;
}

static char *
take_ids (Reader *self)
{
  const char *list = take_text (self);
  g_auto (GStrv) ids = *list != '\0' ? honbu_id_split (list) : NULL;

  for (GStrv id = ids; id != NULL && *id != NULL; id++)
    require (self, honbu_id_is_valid (*id));
  return ids != NULL ? g_strdup (list) : NULL;
}

static char *
take_id (Reader *self)
{
  const char *id = take_text (self);

  require (self, honbu_id_is_valid (id));
  return g_strdup (id);
}

static void
take_lists (Reader *self, HonbuRecord *record)
{
  guint64 n_touched = take_number (self, (guint64) 3 * HONBU_RECORD_MAX_VALUES);

  record->touched = n_touched > 0 ? g_new0 (char *, n_touched + 1) : NULL;
  for (guint i = 0; i < n_touched && !self->broken; i++)
    require (self, (record->touched[i] = take_clean_text (self)) != NULL);

  for (guint64 n = take_number (self, HONBU_RECORD_MAX_VALUES); n > 0 && !self->broken; n--)
    {
      g_autofree char *name = take_clean_text (self);
      g_autofree char *text = take_clean_text (self);

      if (require (self, name != NULL))
        honbu_record_set_or_keep (record, name, text);
    }

  for (guint64 n = take_number (self, HONBU_RECORD_MAX_ATTACHMENTS); n > 0 && !self->broken; n--)
    {
      const char *hash = take_text (self);
      g_autofree char *name = take_clean_text (self);
      guint page = (guint) take_number (self, G_MAXINT);

      if (require (self, honbu_id_is_hash (hash) && name != NULL))
        honbu_record_attach (record, hash, name, page);
    }
}

static HonbuRecord *
take_version (Reader *self)
{
  g_autofree char *class_name = take_clean_text (self);

  if (!require (self, class_name != NULL))
    return NULL;

  g_autoptr (HonbuRecord) record = honbu_record_new (honbu_dictionary_resolve (class_name), FALSE);

  g_free (record->id);
  record->id = take_id (self);
  record->change = take_id (self);
  record->parent = take_ids (self);
  record->overruled = take_ids (self);
  record->channel = honbu_channel_from_name (take_text (self));
  record->placement = honbu_placement_from_name (take_text (self));
  record->author = take_clean_text (self);
  record->source = take_clean_text (self);
  record->disaster = take_clean_text (self);

  guint64 flags = take_number (self, G_MAXINT);

  record->training = (flags & FLAG_TRAINING) != 0;
  record->deleted = (flags & FLAG_DELETED) != 0;
  record->withheld = (flags & FLAG_WITHHELD) != 0;
  record->version = (guint) take_number (self, G_MAXINT);
  record->reported = (HonbuTime) take_number (self, HONBU_TIME_LAST);

  guint64 precision = take_number (self, G_MAXUINT64);
  gsize wkb_length = take_number (self, G_MAXINT);
  const char *wkb = take (self, wkb_length);

  memcpy (&record->precision_m, &precision, sizeof precision);
  if (require (self, record->version > 0 && isfinite (record->precision_m)) && wkb_length > 0)
    require (self, (record->geometry = honbu_geometry_from_wkb (wkb, wkb_length, NULL)) != NULL);
  take_lists (self, record);
  return self->broken ? NULL : g_steal_pointer (&record);
}

static gpointer
fail_broken (GError **error)
{
  return honbu_fail_null (error, HONBU_ERROR_INVALID,
                          _("The batch of records is damaged or cut short"));
}

gboolean
honbu_parcel_is_one (GBytes *body)
{
  return g_bytes_get_size (body) >= strlen (MAGIC)
         && memcmp (g_bytes_get_data (body, NULL), MAGIC, strlen (MAGIC)) == 0;
}

GBytes *
honbu_parcel_wrap (const GString *message, GBytes *blocks)
{
  GString *parcel = g_string_new (MAGIC);

  put_bytes (parcel, message->str, message->len);
  put_bytes (parcel, g_bytes_get_data (blocks, NULL), g_bytes_get_size (blocks));
  return g_string_free_to_bytes (parcel);
}

GBytes *
honbu_parcel_unwrap (GBytes *body, GBytes **blocks, GError **error)
{
  Reader reader = reader_for (body);

  *blocks = NULL;
  if (!honbu_parcel_is_one (body))
    return g_bytes_ref (body);

  take (&reader, strlen (MAGIC));

  g_autoptr (GBytes) message = take_bytes (&reader, body);

  *blocks = take_bytes (&reader, body);
  return reader.broken ? fail_broken (error) : g_steal_pointer (&message);
}

GBytes *
honbu_parcel_pack_block (const GPtrArray *versions)
{
  GString *out = g_string_new (NULL);

  if (versions->len == 0)
    return g_string_free_to_bytes (out);

  for (guint i = 0; i < versions->len; i++)
    put_version (out, g_ptr_array_index (versions, i));

  g_autoptr (GBytes) plain = g_string_free_to_bytes (out);
  g_autoptr (GBytes) packed = honbu_gzip_deflate (plain);
  GString *block = g_string_new (NULL);

  put_bytes (block, g_bytes_get_data (packed, NULL), g_bytes_get_size (packed));
  return g_string_free_to_bytes (block);
}

GPtrArray *
honbu_parcel_unpack (GBytes *blocks, GError **error)
{
  g_autoptr (GPtrArray) versions = honbu_record_array_new ();
  Reader parcel = reader_for (blocks);
  gsize room = MAX_UNPACKED_BYTES;

  while (parcel.n_left > 0)
    {
      g_autoptr (GBytes) packed = take_bytes (&parcel, blocks);
      g_autoptr (GBytes) plain = packed != NULL ? honbu_gzip_inflate (packed, room, NULL) : NULL;

      if (plain == NULL || g_bytes_get_size (plain) == 0 || g_bytes_get_size (plain) > room)
        return fail_broken (error);

      room -= g_bytes_get_size (plain);
      for (Reader block = reader_for (plain); block.n_left > 0;)
        {
          HonbuRecord *version = versions->len < HONBU_PARCEL_MAX_VERSIONS ? take_version (&block)
                                                                           : NULL;

          if (version == NULL)
            return fail_broken (error);
          g_ptr_array_add (versions, version);
        }
    }
  return g_steal_pointer (&versions);
}
