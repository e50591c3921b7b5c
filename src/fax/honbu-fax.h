/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-registration.h"
#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* A received page is a record of the class honbu:Fax, with its file attached. It syncs like any
 * other, and so do the points by which someone placed it. */

#define HONBU_FAX_CLASS "honbu:Fax"

/* Stores a file and returns a record for each page. The same file again gives the same records. */
GPtrArray *honbu_fax_take_in (HonbuStore *store,
                              gboolean training,
                              const char *name,
                              GBytes *file,
                              GError **error);
GPtrArray *
honbu_fax_take_in_file (HonbuStore *store, gboolean training, const char *path, GError **error);

/* The pages that are not deleted, those still to be handled first and the oldest of them first. */
GPtrArray *honbu_fax_list (HonbuStore *store, gboolean training, GError **error);

HonbuPage *honbu_fax_load_page (HonbuStore *store, const HonbuRecord *fax, GError **error);

gboolean honbu_fax_is_done (const HonbuRecord *fax);
void honbu_fax_set_done (HonbuRecord *fax, gboolean done);

/* Arrays of HonbuControlPoint, and of HonbuPoint in the page's pixels. */
GArray *honbu_fax_get_points (const HonbuRecord *fax);
void honbu_fax_set_points (HonbuRecord *fax, const GArray *points);
GArray *honbu_fax_get_marks (const HonbuRecord *fax);
void honbu_fax_set_marks (HonbuRecord *fax, const GArray *marks);

/* Gives the stored page the points and the status of @wanted. It is applied to whatever version
 * is current, since one clerk's quick run of clicks is no conflict. */
gboolean honbu_fax_update (HonbuStore *store, const HonbuRecord *wanted, GError **error);

/* Where the page's marks lie, as an array of point geometries. */
GPtrArray *honbu_fax_locate_marks (const HonbuRecord *fax,
                                   const HonbuPage *page,
                                   HonbuRegistration *registration,
                                   GError **error);

/* An unsaved report that has the page attached and names it as its source. */
HonbuRecord *honbu_fax_start_report (const HonbuRecord *fax, const HonbuClass *klass);

/* Makes a damage report of each mark, once however often it is called, and returns their ids. */
GStrv honbu_fax_accept (HonbuStore *store, const HonbuRecord *fax, GError **error);
