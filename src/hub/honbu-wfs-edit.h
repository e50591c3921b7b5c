/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-wfs-private.h"

/* The values that one action of a Transaction gives, and the version that they make of a record. */
typedef struct HonbuWfsEdit HonbuWfsEdit;

/* @element is a feature, or an Update. With @replacing, a field that it lacks is cleared. */
HonbuWfsEdit *honbu_wfs_edit_read (HonbuWfsCall *call,
                                   const HonbuFeatureType *type,
                                   const xmlNode *element,
                                   gboolean replacing,
                                   GError **error);
void honbu_wfs_edit_free (HonbuWfsEdit *self);

HonbuRecord *honbu_wfs_edit_make_record (const HonbuWfsEdit *self, GError **error);

/* A copy of @current with the edit's changes, and no others. */
HonbuRecord *
honbu_wfs_edit_apply (const HonbuWfsEdit *self, const HonbuRecord *current, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuWfsEdit, honbu_wfs_edit_free)
