/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-wfs-query.h"

/* Features in the GML of a version of WFS: 2.1.2, 3.1.1 or 3.2. */

/* The value of a property, with no element round it. Nothing is written if it is unknown. */
gboolean honbu_wfs_write_value (GString *xml,
                                HonbuWfsVersion version,
                                const HonbuWfsQuery *query,
                                const HonbuProperty *property,
                                const HonbuRecord *record,
                                GError **error);

/* Ends a feature's element, whose opening tag is still open after its name. */
gboolean honbu_wfs_finish_feature (GString *xml,
                                   HonbuWfsVersion version,
                                   const HonbuWfsQuery *query,
                                   const HonbuRecord *record,
                                   GError **error);

/* The name in GML of a collection of @shape, such as "MultiCurve". */
const char *honbu_wfs_name_collection (HonbuWfsVersion version, HonbuShape shape);
