/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/honbu-busy.h"
#include "app/honbu-job-queue.h"
#include "app/reports/honbu-pdf-view.h"
#include "app/reports/honbu-report-editor.h"
#include "app/reports/honbu-report-list.h"
#include "app/reports/honbu-reports-pane.h"
#include "reports/honbu-proof.h"

/* Something to do with the proof that has just been shown. */
typedef void (*HonbuProofFunc) (HonbuReportsPane *self);

struct _HonbuReportsPane
{
  AdwBin parent_instance;

  HonbuReportList *list;
  GtkLabel *title;
  GtkLabel *status;
  HonbuBusy *progress;
  GtkWidget *issue_button;
  GtkWidget *withdraw_button;
  GtkWidget *next_button;
  GtkLabel *problem;
  HonbuReportEditor *editor;
  HonbuPdfView *preview;

  HonbuConsole *console;
  HonbuMapView *map; /* not owned: the desk keeps it alive */
  HonbuJobQueue *queue;

  /* What is chosen */
  const HonbuReportKind *kind;
  char *issue_id; /* NULL for the draft */
  char *draft_name;
  GHashTable *drafts; /* a draft's name → its edits, for each that has been opened */
  guint save_timer;   /* runs while the draft has edits that are not in the workspace */

  HonbuProof *shown;    /* NULL until one of what is chosen has been made */
  GCancellable *making; /* of the next one, or NULL */
  guint refresh_timer;
  gboolean stale;           /* something has changed since that one was begun */
  HonbuProof *held;         /* that a dialog or a job is about, or NULL */
  HonbuReportFormat format; /* that it is to be saved in */
  gboolean busy;            /* a report is being issued or withdrawn */
};

void honbu_reports_pane_choose (HonbuReportsPane *self,
                                const HonbuReportKind *kind,
                                const char *issue_id);

/* Calls @intent once a proof with all that has been typed is shown. */
void honbu_reports_pane_refresh_then (HonbuReportsPane *self, HonbuProofFunc intent);

void honbu_reports_pane_save_draft (HonbuReportsPane *self);

/* In honbu-reports-pane-actions.c */
void honbu_reports_pane_install_actions (GtkWidgetClass *widget_class);
void honbu_reports_pane_update_actions (HonbuReportsPane *self);
