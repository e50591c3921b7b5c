/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-json.h"
#include "reports/honbu-report.h"

G_BEGIN_DECLS

/* An issued report is a record of the class honbu:Report, with its PDF and its spreadsheet
 * attached. Only that record's first version is ever read, so nothing that is done later alters it.
 */

struct HonbuIssue
{
  HonbuRecord *record;
  const HonbuReportKind *kind;
  guint number;
  const char *office; /* or NULL */
  const char *applic; /* the id of its APPLIC record, or NULL */
  HonbuTime as_of;
  gboolean withdrawn;
  gboolean over;    /* its disaster has been closed */
  gboolean doubled; /* two consoles gave out this number, neither knowing of the other */
  JsonNode *items;  /* or NULL */
};

/* The texts are the issue's. */
typedef struct
{
  gboolean present;
  gboolean edited;
  const char *value;
  const char *found; /* if it was edited */
} HonbuIssuedItem;

/* Of every office, withdrawn ones too, oldest first. */
GPtrArray *honbu_issues_list (HonbuStore *store, gboolean training, GError **error);
const HonbuIssue *honbu_issues_find (const GPtrArray *issues, const char *id, GError **error);

/* Numbers run for each kind, office and disaster. Returns the one that @report is to have, and the
 * report that it follows or NULL. A withdrawn report's number is not used again. */
guint honbu_issues_find_place (const GPtrArray *issues,
                               const HonbuReport *report,
                               const HonbuIssue **previous);

/* Whether it is about the disaster of @report, and about no later time. */
gboolean honbu_issue_precedes (const HonbuIssue *self, const HonbuReport *report);

HonbuIssuedItem honbu_issue_get_item (const HonbuIssue *self, const char *key);
GPtrArray *honbu_issue_list_edited (const HonbuIssue *self);

/* The mark of each record that it listed, by id. NULL if that has not arrived here yet. */
GHashTable *honbu_issue_read_rows (const HonbuIssue *self, HonbuStore *store);

/* The very bytes that were issued. */
GBytes *honbu_issue_read_file (const HonbuIssue *self,
                               HonbuStore *store,
                               HonbuReportFormat format,
                               GError **error);

/* Deletes it and its APPLIC record, so that the report before it stands again. */
gboolean honbu_issue_withdraw (const HonbuIssue *self, HonbuStore *store, GError **error);

/* Fails, saying what to mend, if @report cannot be issued as it is. */
gboolean honbu_report_check_ready (const HonbuReport *report, GError **error);

/* Freezes @report, saves its APPLIC record if it has one, and returns the issue's id. Fails with
 * HONBU_ERROR_STALE if its number has been taken meanwhile. Nothing is issued unless the copy at
 * @path_or_null can be written. */
char *honbu_report_issue (const HonbuReport *report,
                          HonbuStore *store,
                          const char *path_or_null,
                          GError **error);

G_END_DECLS
