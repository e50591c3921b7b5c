/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-meter.h"
#include "store/honbu-query.h"

/* Writes records, or the map of them, to a file for another program. */

typedef struct HonbuExportOrder HonbuExportOrder;

typedef struct
{
  guint written;
  GPtrArray *notes; /* lines that say what was left out, changed or incomplete */

  /*< private >*/
  GTree *remarks; /* text → how often it is true */
} HonbuExportReport;

typedef enum
{
  HONBU_EXPORT_FOR_MAPS = 1 << 0, /* paperwork, such as messages, has no place in it */
  HONBU_EXPORT_TABLE = 1 << 1,    /* it can be in words */
  HONBU_EXPORT_ENCODED = 1 << 2,  /* it can be in CP932 */
  HONBU_EXPORT_PICTURE = 1 << 3,
  HONBU_EXPORT_IMPERSONAL = 1 << 4, /* it never holds personal values */
  HONBU_EXPORT_ONE_PASS = 1 << 5,   /* its records need not be surveyed before they are written */
} HonbuExportTraits;

typedef struct
{
  const char *name;
  const char *label;     /* not yet translated */
  const char *file_name; /* to suggest */
  const char *extension; /* another that means it, besides its name; may be NULL */
  HonbuExportTraits traits;

  /*< private >*/
  gboolean (*write) (HonbuStore *store,
                     const HonbuExportOrder *order,
                     HonbuExportReport *report,
                     GError **error);
} HonbuExportFormat;

struct HonbuExportOrder
{
  const HonbuExportFormat *format;
  const char *path;
  HonbuFilter filter; /* its bounds are those of a picture too */

  gboolean in_words; /* headings and codes as people read them; it cannot be imported back */
  gboolean cp932;
  gboolean steady;    /* layers and columns are there whether or not a record needs them yet */
  const char *sender; /* of CAP; NULL to name the workspace */

  GCancellable *cancellable;
  HonbuMeter *meter; /* may be NULL */

  /*< private >*/
  struct HonbuExportPace *pace;
};

/* It ends with one that has no name. */
extern const HonbuExportFormat honbu_export_formats[];

/* By a name or an extension, in either case. */
const HonbuExportFormat *honbu_export_find_format (const char *name, GError **error);

/* The file is of one moment, and is replaced whole or not at all. A standard file gets its metadata
 * beside it, as NAME.meta.xml. */
gboolean honbu_export (HonbuStore *store,
                       const HonbuExportOrder *order,
                       HonbuExportReport *report,
                       GError **error);

void honbu_export_report_clear (HonbuExportReport *report);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuExportReport, honbu_export_report_clear)
