/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-newcomer.h"

#include "model/honbu-id.h"
#include "store/honbu-offices.h"
#include "store/honbu-versions-private.h"

static gboolean
is_ordinary (const HonbuClass *klass)
{
  return klass->dictionary != NULL && !klass->dictionary->from_office && !klass->abstract
         && !g_str_equal (klass->name, HONBU_DICTIONARY_CLASS);
}

/* A copy with all that it points to behind it. */
static HonbuNewcomer *
pack (HonbuNewcomer *self)
{
  const char **texts[] = { &self->id,       &self->change, &self->author, &self->source,
                           &self->disaster, &self->people, &self->title,  &self->place,
                           &self->values,   &self->search };
  gsize sizes[G_N_ELEMENTS (texts)];

  self->size = sizeof *self + self->geometry_length;
  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    {
      sizes[i] = *texts[i] != NULL ? strlen (*texts[i]) + 1 : 0;
      self->size += sizes[i];
    }

  HonbuNewcomer *copy = g_malloc (self->size);
  char *end = (char *) (copy + 1);

  for (gsize i = 0; i < G_N_ELEMENTS (texts); end += sizes[i++])
    if (*texts[i] != NULL)
      *texts[i] = memcpy (end, *texts[i], sizes[i]);
  if (self->geometry != NULL)
    self->geometry = memcpy (end, self->geometry, self->geometry_length);
  *copy = *self;
  return copy;
}

HonbuNewcomer *
honbu_newcomer_new (const HonbuRecord *record)
{
  g_return_val_if_fail (record->channel == HONBU_CHANNEL_IMPORT && !record->deleted, NULL);

  if (!is_ordinary (record->klass))
    return NULL;

  g_auto (HonbuDerived) derived = honbu_derive (record);
  g_autofree char *change = honbu_id_new_ordered ();
  HonbuNewcomer self = {
    .klass = record->klass,
    .style = derived.style,
    .training = record->training,
    .placement = record->placement,
    .reported = record->reported,
    .happened = derived.happened,
    .precision_m = record->precision_m,
    .bounds = record->geometry != NULL ? record->geometry->bounds : HONBU_BOUNDS_EMPTY,
    .fingerprint = honbu_versions_fingerprint (change),
    .id = record->id,
    .change = change,
    .author = record->author,
    .source = record->source,
    .disaster = record->disaster,
    .people = derived.people,
    .title = derived.title,
    .place = derived.place,
    .values = derived.values,
    .search = derived.search,
  };

  if (derived.geometry != NULL)
    self.geometry = g_bytes_get_data (derived.geometry, &self.geometry_length);
  return derived.has_links ? NULL : pack (&self);
}
