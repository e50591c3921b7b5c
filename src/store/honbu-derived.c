/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-derived-private.h"

#include "model/honbu-describe.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "model/honbu-wkb.h"

#define PLACE_CHARS 60
#define USUAL_VALUE_BYTES ((gsize) 60)

static char *
write_values (const HonbuRecord *record)
{
  GString *json = g_string_append_c (g_string_sized_new (record->values->len * USUAL_VALUE_BYTES),
                                     '{');

  for (guint i = 0; i < record->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (record->values, HonbuValue, i);

      honbu_json_add_string (json, value->name, value->text);
    }
  honbu_json_close (json, '}');
  return g_string_free (json, FALSE);
}

static char *
write_attachments (const HonbuRecord *record)
{
  if (record->attachments->len == 0)
    return NULL;

  GString *json = g_string_new ("[");

  for (guint i = 0; i < record->attachments->len; i++)
    {
      const HonbuAttachment *attachment = &g_array_index (record->attachments, HonbuAttachment, i);

      honbu_json_open (json, NULL, '{');
      honbu_json_add_string (json, "hash", attachment->hash);
      honbu_json_add_string (json, "name", attachment->name);
      honbu_json_add_number (json, "page", attachment->page);
      honbu_json_close (json, '}');
    }
  honbu_json_close (json, ']');
  return g_string_free (json, FALSE);
}

static char *
write_touched (const HonbuRecord *record)
{
  if (record->touched == NULL)
    return NULL;

  GString *json = g_string_new ("[");

  for (GStrv part = record->touched; *part != NULL; part++)
    honbu_json_add_string (json, NULL, *part);
  honbu_json_close (json, ']');
  return g_string_free (json, FALSE);
}

static void
survey_values (HonbuDerived *self, const HonbuRecord *record)
{
  GString *words = g_string_sized_new (record->values->len * USUAL_VALUE_BYTES);

  for (guint i = 0; i < record->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (record->values, HonbuValue, i);
      const HonbuField *field = g_str_has_prefix (value->name, HONBU_EXTRA_PREFIX)
                                    ? NULL
                                    : honbu_class_find_field (record->klass, value->name);

      if (field == NULL || field->type == HONBU_FIELD_TEXT)
        {
          honbu_text_append_folded (words, value->text);
          g_string_append_c (words, '\n');
        }
      else if (field->type == HONBU_FIELD_REFERENCE)
        self->has_links = TRUE;
    }
  self->search = g_strstrip (g_string_free (words, FALSE));
}

HonbuDerived
honbu_derive (const HonbuRecord *record)
{
  const char *place = honbu_record_get_role (record, HONBU_ROLE_PLACE);
  HonbuDerived self = {
    .style = honbu_record_get_style (record),
    .happened = honbu_record_get_time (record),
    .people = honbu_record_get_role (record, HONBU_ROLE_PEOPLE),
    .title = honbu_describe_own_title (record),
    .place = place != NULL ? honbu_text_shorten (place, PLACE_CHARS) : NULL,
    .values = write_values (record),
    .attachments = write_attachments (record),
    .touched = write_touched (record),
    .geometry = record->geometry != NULL ? honbu_geometry_to_wkb (record->geometry) : NULL,
    .has_links = record->attachments->len > 0,
  };

  survey_values (&self, record);
  return self;
}

void
honbu_derived_clear (HonbuDerived *self)
{
  g_free (self->title);
  g_free (self->place);
  g_free (self->values);
  g_free (self->attachments);
  g_free (self->touched);
  g_free (self->search);
  g_clear_pointer (&self->geometry, g_bytes_unref);
}
