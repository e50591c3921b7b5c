/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-workbook.h"
#include "reports/honbu-ledger.h"
#include "reports/honbu-report-map.h"

G_BEGIN_DECLS

/* A report that is filled in and not yet issued. It does not change once made, so threads may share
 * it; to edit it, make another. */
typedef struct HonbuReport HonbuReport;
typedef struct HonbuIssue HonbuIssue;

#define HONBU_REPORT_MAX_NUMBER 999

typedef enum
{
  HONBU_REPORT_PDF,
  HONBU_REPORT_XLSX,
  HONBU_N_REPORT_FORMATS,
} HonbuReportFormat;

typedef struct
{
  const char *name;
  const char *label;        /* not yet translated; its context is "report" */
  const char *purpose;      /* likewise */
  const char *applic_class; /* that it is issued as too, or NULL */
  gboolean for_public;
  gboolean has_map;

  /*< private >*/
  void (*fill) (HonbuReport *report);
  /* @issued is HONBU_TIME_NONE for a draft. */
  HonbuWorkbook *(*lay_out) (const HonbuReport *report, HonbuTime issued);
} HonbuReportKind;

/* Something that may be edited. Values are in their stored form, and NULL if not known. */
typedef struct
{
  HonbuField field; /* its name is the item's key */
  const char *section;
  char *found; /* what the records say */
  char *value;
  char *previous; /* in the last report */
  gboolean edited;
  gboolean changed; /* since the last report */
  char *problem;    /* why an edit was refused */
} HonbuItem;

typedef struct
{
  const HonbuReportKind *kind;
  HonbuFilter filter; /* only its drill flag, disaster and time count */
  /* Key → typed text, which is empty for "not known", or NULL for what the records say whatever the
   * last report did. */
  GHashTable *edits;         /* may be NULL */
  const HonbuBounds *bounds; /* of the map; NULL to fit the records */
} HonbuReportOrder;

struct HonbuReport
{
  const HonbuReportKind *kind;
  gboolean training;
  const char *disaster; /* interned, or NULL */
  const char *office;   /* whose numbers it follows; NULL if it has no name */
  guint number;
  HonbuTime as_of;
  gboolean past; /* its time was chosen */
  GPtrArray *items;
  const HonbuIssue *previous;

  /*< private >*/
  GHashTable *edits;
  const char *section;
  GPtrArray *issues;
  GHashTable *previous_rows; /* a record's id → its mark; NULL if that is not known */
  GPtrArray *listed;         /* the facts that its lists hold */
  HonbuSurvey *survey;
  HonbuLedger *ledger;
  HonbuFigures *figures; /* the ledger's, with the corrections of earlier reports */
  HonbuReportMap *map;
};

/* NULL past the last. */
const HonbuReportKind *honbu_report_kind_get (guint index);
const HonbuReportKind *honbu_report_kind_find (const char *name, GError **error);
const char *honbu_report_kind_get_label (const HonbuReportKind *kind);

/* With no disaster chosen, it is about the only open one, or else about all records. */
HonbuReport *honbu_report_new (HonbuStore *store,
                               const HonbuReportOrder *order,
                               GCancellable *cancellable,
                               GError **error);
void honbu_report_unref (HonbuReport *self);

/* Fails if an edit was refused, or names no item. */
gboolean honbu_report_check (const HonbuReport *self, GError **error);

/* The key of an item that must be mended or filled in before it is issued, or NULL. */
const char *honbu_report_find_fault (const HonbuReport *self);

/* NULL if there is none. */
const HonbuItem *honbu_report_find_item (const HonbuReport *self, const char *key);
const char *honbu_report_get_value (const HonbuReport *self, const char *key);

/* @issued is HONBU_TIME_NONE for a draft, which is marked as one. */
GBytes *honbu_report_write (const HonbuReport *self,
                            HonbuReportFormat format,
                            HonbuTime issued,
                            GCancellable *cancellable,
                            GError **error);

/* Such as "Briefing No. 2", with the mark of a drill. */
char *honbu_report_make_title (const HonbuReportKind *kind, guint number, gboolean training);

const char *honbu_report_format_get_extension (HonbuReportFormat format);
gboolean
honbu_report_format_from_path (const char *path, HonbuReportFormat *format, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuReport, honbu_report_unref)

G_END_DECLS
