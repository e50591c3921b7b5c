/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-mesh.h"

#include <string.h>

HonbuGeometry *
honbu_mesh_new_block (double row, double column, double height, double width)
{
  static const int corners[][2] = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 } };
  g_auto (HonbuGeometryBuilder) builder;

  honbu_geometry_builder_init (&builder);
  honbu_geometry_builder_begin_path (&builder, FALSE);
  for (gsize i = 0; i < G_N_ELEMENTS (corners); i++)
    honbu_geometry_builder_add (
        &builder,
        (HonbuPosition){ HONBU_MESH_FIRST_LONGITUDE
                             + (column + corners[i][0] * width) / HONBU_MESH_COLUMNS_PER_DEGREE,
                         (row + corners[i][1] * height) / HONBU_MESH_ROWS_PER_DEGREE });
  return honbu_geometry_builder_end (&builder, HONBU_SHAPE_AREA, NULL);
}

HonbuGeometry *
honbu_mesh_parse (const char *code)
{
  gsize length = strlen (code);
  int digits[11] = { 0 };

  if (strspn (code, "0123456789") != length || length > G_N_ELEMENTS (digits)
      || (length < 8 && length != 4 && length != 6))
    return NULL;

  for (gsize i = 0; i < length; i++)
    digits[i] = code[i] - '0';

  double row = (digits[0] * 10 + digits[1]) * 80 + digits[4] * 10 + digits[6];
  double column = (digits[2] * 10 + digits[3]) * 80 + digits[5] * 10 + digits[7];
  double size = length == 4 ? 80 : length == 6 ? 10 : 1;

  /* Each further digit is a quarter: south-west, south-east, north-west, north-east. */
  for (gsize i = 8; i < length; i++)
    {
      if (digits[i] < 1 || digits[i] > 4)
        return NULL;

      size /= 2;
      row += digits[i] > 2 ? size : 0;
      column += digits[i] % 2 == 0 ? size : 0;
    }
  return digits[4] < 8 && digits[5] < 8 ? honbu_mesh_new_block (row, column, size, size) : NULL;
}
