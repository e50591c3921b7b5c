/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-dictionary.h"

/* The XML Schema of a dictionary's files, generated from its classes. It stands alone: what comes
 * from GML or JPGIS is let through unchecked. */
char *honbu_xsd_generate (const HonbuDictionary *dictionary);

/* The schema of the APPLIC messages, to go inside a WSDL. No item of a record is required, since a
 * hub takes and gives incomplete reports. */
char *honbu_xsd_generate_interfaces (void);
