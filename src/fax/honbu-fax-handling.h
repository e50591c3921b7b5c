/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-fax-inbox.h"

/* A clerk's work on one page, which others may take over or finish at any moment. */

/* The oldest page that is free to be handled and whose id is not in the set @passed, or NULL. */
char *honbu_fax_find_next (HonbuStore *store, gboolean training, GHashTable *passed);

/* As honbu_fax_update(), but it does nothing once the page is done or someone else's. */
gboolean honbu_fax_save_edits (HonbuStore *store, const HonbuRecord *wanted, GError **error);

/* Marks the page done with no record, or reopens it. */
gboolean honbu_fax_set_handled (HonbuStore *store, const char *id, gboolean done, GError **error);

/* Adds a mark where @geometry lies on the page. Fails if any of it is off the page. */
gboolean honbu_fax_add_mark (HonbuRecord *fax,
                             const HonbuPage *page,
                             const HonbuRegistration *registration,
                             const HonbuGeometry *geometry,
                             GError **error);

/* The report for a clerk to fill in: the first of @proposals, as @klass if that is given, or a
 * blank one if there are none. On a page that was accepted before, it is the stored record. */
HonbuRecord *honbu_fax_get_first_report (HonbuStore *store,
                                         const HonbuRecord *fax,
                                         const GPtrArray *proposals,
                                         const HonbuClass *klass_or_null);

/* As honbu_fax_accept(), but what @first says is kept even if that record is stored already, and a
 * page that someone else is handling is refused. It returns only the ids of the records that it
 * made or brought back. */
GStrv honbu_fax_accept_report (HonbuStore *store,
                               const HonbuRecord *fax,
                               const HonbuPage *page,
                               const HonbuRecord *first,
                               GError **error);

/* Deletes the records @made, and reopens the page @id. */
gboolean
honbu_fax_undo_accept (HonbuStore *store, const char *id, const char *const *made, GError **error);

/* The records that have the page attached and are not deleted. */
GPtrArray *honbu_fax_list_reports (HonbuStore *store, const HonbuRecord *fax);

/* The degrees by which an attached page was turned in the inbox; 0 if it did not come from there.
 */
double
honbu_fax_find_turn (HonbuStore *store, gboolean training, const HonbuAttachment *attachment);

/* "fax.tif, page 2" */
char *honbu_fax_describe_name (const HonbuRecord *fax);

/* What the page was read as, in a few words. */
char *honbu_fax_describe_reading (const HonbuRecord *fax);
char *honbu_fax_describe_state (const HonbuRecord *fax, HonbuFaxState state);
