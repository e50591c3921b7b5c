/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-sheet-code.h"

#include <glib/gi18n.h>
#include <math.h>
#include <qrencode.h>
#include <zbar.h>

#include "fax/honbu-sheet-layout.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"

#define FORMAT 1
#define PATTERN "^1([0-3])(\\d{9})(\\d{9})(\\d{5})(\\d{6})$"
#define QR_VERSION 2
#define BILLION 1e9

/* The span is the number of these steps down from the width of the world. */
#define SPAN_STEP 0.0002
#define MIN_SPAN 10000 /* 5,000 km at the equator */
#define MAX_SPAN 66000 /* 70 m */

#define NUMBER_DIGITS 6
#define N_SEEDS 90000

/* libqrencode's flags for a finder, its separator, timing and alignment. */
#define QR_FIXED_FLAGS 0x70

/* How a code is drawn for zbar. */
#define MODULE_PIXELS 4
#define QUIET_MODULES 4
#define PICTURE_SIDE ((HONBU_SHEET_CODE_MODULES + 2 * QUIET_MODULES) * MODULE_PIXELS)

G_DEFINE_AUTOPTR_CLEANUP_FUNC (QRcode, QRcode_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (zbar_image_t, zbar_image_destroy)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (zbar_image_scanner_t, zbar_image_scanner_destroy)

/* A sum weighted by place, modulo 11, catches any one wrong digit and any two exchanged. */
static guint
get_check (guint body)
{
  guint sum = 0;

  for (guint weight = 2; body > 0; body /= 10, weight++)
    sum += body % 10 * weight;
  return sum % 11;
}

static guint
fetch_number (const GMatchInfo *match, int group)
{
  g_autofree char *digits = g_match_info_fetch (match, group);

  return (guint) g_ascii_strtoull (digits, NULL, 10);
}

HonbuSheetCode
honbu_sheet_code_cover (const HonbuBounds *bounds, gboolean training)
{
  HonbuPoint first = honbu_mercator_project ((HonbuPosition){ bounds->west, bounds->north });
  HonbuPoint last = honbu_mercator_project ((HonbuPosition){ bounds->east, bounds->south });
  double aspect = HONBU_SHEET_MAP.width / HONBU_SHEET_MAP.height;
  double width = MAX (last.x - first.x, (last.y - first.y) * aspect) + 2 / BILLION;

  return (HonbuSheetCode){
    .training = training,
    .x = (guint) CLAMP (round ((first.x + last.x) / 2 * BILLION), 0, BILLION - 1),
    .y = (guint) CLAMP (round ((first.y + last.y) / 2 * BILLION), 0, BILLION - 1),
    .span = (guint) CLAMP (floor (-log (width) / SPAN_STEP), MIN_SPAN, MAX_SPAN),
  };
}

HonbuViewport
honbu_sheet_code_get_viewport (const HonbuSheetCode *self)
{
  int width = (int) HONBU_SHEET_MAP.width * HONBU_SHEET_MAP_DENSITY;

  return (HonbuViewport){ .centre = { self->x / BILLION, self->y / BILLION },
                          .scale = width * exp (self->span * SPAN_STEP),
                          .width = width,
                          .height = (int) HONBU_SHEET_MAP.height * HONBU_SHEET_MAP_DENSITY };
}

HonbuBounds
honbu_sheet_code_get_bounds (const HonbuSheetCode *self)
{
  HonbuViewport viewport = honbu_sheet_code_get_viewport (self);

  return honbu_viewport_get_bounds (&viewport, 0);
}

HonbuPosition
honbu_sheet_code_locate (const HonbuSheetCode *self, HonbuPoint point)
{
  HonbuViewport viewport = honbu_sheet_code_get_viewport (self);

  return honbu_viewport_unproject (
      &viewport, (HonbuPoint){ (point.x - HONBU_SHEET_MAP.x) * HONBU_SHEET_MAP_DENSITY,
                               (point.y - HONBU_SHEET_MAP.y) * HONBU_SHEET_MAP_DENSITY });
}

double
honbu_sheet_code_get_metres (const HonbuSheetCode *self)
{
  HonbuViewport viewport = honbu_sheet_code_get_viewport (self);

  return honbu_mercator_get_metres (honbu_mercator_unproject (viewport.centre).lat)
         * HONBU_SHEET_MAP_DENSITY / viewport.scale;
}

char *
honbu_sheet_code_to_text (const HonbuSheetCode *self)
{
  return g_strdup_printf ("%d%d%09u%09u%05u%06u", FORMAT,
                          (self->training ? 1 : 0) + (self->pictured ? 2 : 0), self->x, self->y,
                          self->span, self->number);
}

gboolean
honbu_sheet_code_parse (HonbuSheetCode *self, const char *text_or_null)
{
  g_autoptr (GRegex) regex = g_regex_new (PATTERN, G_REGEX_RAW, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  if (text_or_null == NULL || !g_regex_match (regex, text_or_null, 0, &match))
    return FALSE;

  *self = (HonbuSheetCode){ .training = (fetch_number (match, 1) & 1) != 0,
                            .pictured = (fetch_number (match, 1) & 2) != 0,
                            .x = fetch_number (match, 2),
                            .y = fetch_number (match, 3),
                            .span = fetch_number (match, 4),
                            .number = fetch_number (match, 5) };
  return self->span >= MIN_SPAN && self->span <= MAX_SPAN
         && get_check (self->number / 10) == self->number % 10;
}

HonbuModules
honbu_sheet_code_to_modules (const HonbuSheetCode *self)
{
  g_autofree char *text = honbu_sheet_code_to_text (self);
  g_autoptr (QRcode) code = QRcode_encodeString (text, QR_VERSION, QR_ECLEVEL_H, QR_MODE_8, TRUE);
  HonbuModules modules;

  g_assert (code != NULL && code->width == HONBU_SHEET_CODE_MODULES);
  for (int i = 0; i < HONBU_SHEET_CODE_MODULES * HONBU_SHEET_CODE_MODULES; i++)
    modules.flags[i / code->width][i % code->width] =
        (code->data[i] & 1 ? HONBU_MODULE_DARK : 0)
        | (code->data[i] & QR_FIXED_FLAGS ? HONBU_MODULE_FIXED : 0);
  return modules;
}

gboolean
honbu_sheet_code_from_modules (HonbuSheetCode *self, const HonbuModules *modules)
{
  guint8 picture[PICTURE_SIDE][PICTURE_SIDE];

  memset (picture, 0xFF, sizeof picture);
  for (int y = 0; y < HONBU_SHEET_CODE_MODULES * MODULE_PIXELS; y++)
    for (int x = 0; x < HONBU_SHEET_CODE_MODULES * MODULE_PIXELS; x++)
      if (modules->flags[y / MODULE_PIXELS][x / MODULE_PIXELS] & HONBU_MODULE_DARK)
        picture[y + QUIET_MODULES * MODULE_PIXELS][x + QUIET_MODULES * MODULE_PIXELS] = 0;
  return honbu_sheet_code_from_picture (self, (const guint8 *) picture, PICTURE_SIDE, PICTURE_SIDE);
}

gboolean
honbu_sheet_code_from_picture (HonbuSheetCode *self,
                               const guint8 *picture,
                               guint width,
                               guint height)
{
  g_autoptr (zbar_image_scanner_t) scanner = zbar_image_scanner_create ();
  g_autoptr (zbar_image_t) image = zbar_image_create ();

  zbar_image_scanner_request_dbus (scanner, FALSE);
  zbar_image_scanner_set_config (scanner, ZBAR_NONE, ZBAR_CFG_ENABLE, FALSE);
  zbar_image_scanner_set_config (scanner, ZBAR_QRCODE, ZBAR_CFG_ENABLE, TRUE);
  zbar_image_set_format (image, zbar_fourcc ('Y', '8', '0', '0'));
  zbar_image_set_size (image, width, height);
  zbar_image_set_data (image, picture, (gsize) width * height, NULL);
  return zbar_scan_image (scanner, image) > 0
         && honbu_sheet_code_parse (self, zbar_symbol_get_data (zbar_image_first_symbol (image)));
}

guint
honbu_sheet_number_make (guint seed)
{
  guint body = N_SEEDS / 9 + seed % N_SEEDS;

  /* A check of 10 is no digit. The number below it has one, unless it borrows, and so on. */
  while (get_check (body) == 10)
    body--;
  return body * 10 + get_check (body);
}

char *
honbu_sheet_number_to_text (guint number)
{
  return g_strdup_printf ("%03u-%03u", number / 1000, number % 1000);
}

gboolean
honbu_sheet_number_parse (const char *text, guint *number, GError **error)
{
  g_autofree char *folded = honbu_text_fold (text);
  guint n_digits = 0;

  *number = 0;
  for (const char *p = folded; p != NULL && *p != '\0' && n_digits <= NUMBER_DIGITS; p++)
    if (g_ascii_isdigit (*p))
      {
        *number = *number * 10 + (guint) g_ascii_digit_value (*p);
        n_digits++;
      }

  if (n_digits != NUMBER_DIGITS)
    return honbu_fail (error, HONBU_ERROR_INVALID, _("A sheet number has six digits"));
  return get_check (*number / 10) == *number % 10
         || honbu_fail (error, HONBU_ERROR_INVALID,
                        _("That is no sheet number: one of its digits is wrong"));
}
