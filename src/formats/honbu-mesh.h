/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-geometry.h"

/* The grid squares of JIS X 0410. Its third mesh, of about a kilometre, has 120 rows to a degree
 * from the equator and 80 columns to a degree from 100°E. */

#define HONBU_MESH_ROWS_PER_DEGREE 120.0
#define HONBU_MESH_COLUMNS_PER_DEGREE 80.0
#define HONBU_MESH_FIRST_LONGITUDE 100

/* The block of third meshes whose south-west corner is at @row and @column. NULL if it is off the
 * globe. */
HonbuGeometry *honbu_mesh_new_block (double row, double column, double height, double width);

/* The square of a code of 4, 6 or 8 to 11 digits, or NULL. */
HonbuGeometry *honbu_mesh_parse (const char *code);
