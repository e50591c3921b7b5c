/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "place/honbu-locator.h"

/* Between what a record says of where it is, and its position. The roles in its class's dictionary
 * tell which fields say it. */

/* The names of those fields, each once. The array does not own them. */
GPtrArray *honbu_placing_list_fields (const HonbuClass *klass);

/* Whether where a record of @klass is counts as personal data. */
gboolean honbu_placing_is_personal (const HonbuClass *klass);

/* Whether the words in @field can place a record of @klass. */
gboolean honbu_placing_reads_field (const HonbuClass *klass, const char *field);

/* Whether @field can stand for @place: that for a road's name takes nothing but a post on it. */
gboolean
honbu_placing_field_takes (const HonbuClass *klass, const char *field, const HonbuPlace *place);

/* The ways to read @field, fullest first: either end of a section is read with the other, and a
 * post with the road that another field names. Empty if it is blank. */
GStrv honbu_placing_get_phrases (const HonbuRecord *record, const char *field);

/* Whether @record gives both ends of a section. */
gboolean honbu_placing_has_two_ends (const HonbuRecord *record);

/* Whether @place says more exactly than @other, which may be NULL, where a record is. */
gboolean honbu_placing_is_finer (const HonbuPlace *place, const HonbuPlace *other);

/* How a record at @place came by its position, and its shape there. */
HonbuPlacement honbu_placing_get_placement (const HonbuPlace *place);
HonbuGeometry *honbu_placing_get_geometry (const HonbuClass *klass, const HonbuPlace *place);

/* Gives @record both, with the precision of @place. */
void honbu_placing_apply (HonbuRecord *record, const HonbuPlace *place);

/* Puts a record that has no position at the finest place that any of its fields names beyond doubt,
 * with how it was found and how precisely. If there is none it stays unplaced, which is no error.
 * @address is read too, as for an imported column that no field takes. @within is the prefecture or
 * municipality that is meant where the words name none. @names serves many such calls. */
gboolean honbu_placing_place (HonbuStore *store,
                              HonbuRecord *record,
                              const char *address_or_null,
                              const char *within_or_null,
                              HonbuNameIndex *names_or_null,
                              GError **error);

/* Fills the empty fields for the address, the nearest post and its road from the record's position.
 * @found is the place that gave that position, or NULL. */
gboolean honbu_placing_fill_in (const HonbuLocator *locator,
                                HonbuRecord *record,
                                const HonbuPlace *found,
                                GError **error);
