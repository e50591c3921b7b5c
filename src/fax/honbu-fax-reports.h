/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-fax.h"
#include "store/honbu-store.h"

/* From a page to records. Nothing is stored until it is accepted. */

/* An array of HonbuGeometry, one for each of the page's marks. */
GPtrArray *honbu_fax_locate_marks (const HonbuRecord *fax,
                                   const HonbuPage *page,
                                   const HonbuRegistration *registration,
                                   GError **error);

/* An unsaved report that has the page attached, names it as its source, and says what its ticks
 * do. With no @klass it is of the class that they call for. It has no position. */
HonbuRecord *honbu_fax_start_report (const HonbuRecord *fax, const HonbuClass *klass_or_null);

/* Such a report for each mark, in their order, placed and with its address. A page with no marks
 * gives one if it is pinned or ticked, and otherwise none. Every console derives the same ids, so
 * two clerks who accept one page make one record. */
GPtrArray *honbu_fax_propose (HonbuStore *store,
                              const HonbuRecord *fax,
                              const HonbuPage *page,
                              GError **error);

/* Stores those of the proposals that are not stored yet, marks the page done, and returns their
 * ids. @first is the report that a clerk made of the first proposal, or of a page with none: the
 * other proposals take its class and what it says. */
GStrv honbu_fax_accept (HonbuStore *store,
                        const HonbuRecord *fax,
                        const HonbuPage *page,
                        const HonbuRecord *first_or_null,
                        GError **error);
