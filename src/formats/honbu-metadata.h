/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-standard-writer.h"

/* A dataset's metadata in JMP 2.0, the Japanese profile of ISO 19115. @organisation is its point of
 * contact. */
GBytes *honbu_metadata_write (const HonbuCoverage *coverage,
                              const char *abstract,
                              const char *organisation);
