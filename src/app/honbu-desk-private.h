/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/answers/honbu-answers-pane.h"
#include "app/board/honbu-board-pane.h"
#include "app/entry/honbu-form.h"
#include "app/export/honbu-bridges.h"
#include "app/fax/honbu-fax-pane.h"
#include "app/fax/honbu-page-view.h"
#include "app/honbu-desk.h"
#include "app/honbu-disaster-chooser.h"
#include "app/honbu-tally-bar.h"
#include "app/layers/honbu-layers-pane.h"
#include "app/places/honbu-place-search.h"
#include "app/records/honbu-detail.h"
#include "app/records/honbu-record-list.h"
#include "app/reports/honbu-reports-pane.h"
#include "app/situation/honbu-alert-strip.h"
#include "app/situation/honbu-situation-pane.h"
#include "app/situation/honbu-time-bar.h"
#include "app/sync/honbu-sync-status.h"

struct _HonbuDesk
{
  AdwBin parent_instance;

  HonbuDisasterChooser *disasters;
  GtkMenuButton *new_button;
  HonbuSyncStatus *sync_status;
  GtkWidget *drill_strip;
  GtkLabel *drill_label;
  GtkLabel *real_faxes;
  HonbuAlertStrip *alerts;
  GtkBox *work_strips;
  GtkWidget *past_strip;
  GtkLabel *past_label;
  GtkPaned *paned;
  AdwViewStack *views;
  AdwViewStackPage *board_page;
  AdwViewStackPage *fax_page;
  HonbuBoardPane *board;
  HonbuLayersPane *layers;
  HonbuFaxPane *fax;
  HonbuSituationPane *situation;
  HonbuAnswersPane *answers;
  HonbuReportsPane *reports;
  HonbuMapView *map;
  HonbuPageView *notes;
  GtkStack *side;
  HonbuRecordList *list;
  HonbuDetail *detail;
  AdwBin *form_holder;
  HonbuTallyBar *tallies;
  HonbuTimeBar *time_bar;

  HonbuConsole *console;
  HonbuBridges *bridges;
  HonbuPlaceSearch *search;
  GSimpleActionGroup *actions;
  HonbuForm *form;           /* NULL unless one is open */
  char *pending_action;      /* what the user asked for while the form was in the way */
  int board_width;           /* what it has while no record is open beside it */
  gboolean awaiting_records; /* the map has not yet been turned to them */
  GPtrArray *merge_undos;    /* for each merge made here, the edits that take it back */

  HonbuFaxIntake *intake;
  HonbuFaxIntake *real_intake; /* NULL outside a drill */
  HonbuFaxReview *review;
  HonbuRecord *proposal; /* what the form was opened on, if it is that of a fax page */
  guint follow_idle;
};

void honbu_desk_add_actions (HonbuDesk *self);
void honbu_desk_update_actions (HonbuDesk *self);

void honbu_desk_update_side (HonbuDesk *self);

/* Opens the form for a new record, which refers to @origin if that is not NULL. */
void honbu_desk_start_report (HonbuDesk *self, const HonbuClass *klass, const HonbuRecord *origin);
void honbu_desk_open_form (HonbuDesk *self, const HonbuRecord *record);

/* Takes the place of any form that is open. With a @proposal, it is the open fax page's. */
void honbu_desk_show_form (HonbuDesk *self, HonbuForm *form, const HonbuRecord *proposal);

/* Gives a new record its disaster, registrant and time. @origin may be NULL. */
void honbu_desk_fill_in (HonbuDesk *self, HonbuRecord *record, const HonbuRecord *origin);

void honbu_desk_add_faxes (HonbuDesk *self);
void honbu_desk_stop_faxes (HonbuDesk *self);
void honbu_desk_take_fax (HonbuDesk *self, const char *path);
gboolean honbu_desk_is_on_fax (HonbuDesk *self);
void honbu_desk_follow_fax_view (HonbuDesk *self);

/* Opens, renews or closes the open page's form, as the page now calls for. */
void honbu_desk_follow_page_soon (HonbuDesk *self);

/* FALSE if it went back to the inbox instead. */
gboolean honbu_desk_go_to_next_page (HonbuDesk *self);

/* Brings the form up to date with the open page. FALSE if it is not to be saved now. */
gboolean honbu_desk_settle_page (HonbuDesk *self);

/* Whether the open page has its records already, and its form adds nothing to them. */
gboolean honbu_desk_is_page_entered (HonbuDesk *self);

/* Its target is the ids of a page and of the records that accepting it made, with spaces between.
 */
void honbu_desk_undo_accept_action (GSimpleAction *action, GVariant *ids, gpointer desk);

/* In a drill, goes on taking real faxes in, and tells of those that wait. */
void honbu_desk_watch_real_faxes (HonbuDesk *self);

void honbu_desk_import_action (GSimpleAction *action, GVariant *parameter, gpointer desk);

/* Its target is the import's id, or empty to ask about the last. */
void honbu_desk_undo_import_action (GSimpleAction *action, GVariant *id, gpointer desk);

/* Opens those of the dropped @files that are data or faxes, and gives the paths of the others. In
 * the Fax view all are faxes; elsewhere, with a form open, none is taken. */
GStrv honbu_desk_take_data_files (HonbuDesk *self, const GSList *files);

void honbu_desk_add_time (HonbuDesk *self);
void honbu_desk_now_action (GSimpleAction *action, GVariant *parameter, gpointer desk);

void honbu_desk_add_search (HonbuDesk *self);
void honbu_desk_find_place_action (GSimpleAction *action, GVariant *parameter, gpointer desk);
void honbu_desk_use_place_action (GSimpleAction *action, GVariant *parameter, gpointer desk);

/* Shows where a look-up has put the sketch of @form, closely enough to check it. */
void honbu_desk_show_located (HonbuDesk *self, HonbuForm *form);

/* Whether the user has just found a place, so that a new report is meant to be there. */
gboolean honbu_desk_is_at_found_place (HonbuDesk *self);

/* Their targets are the record to merge the selected one with, and an index into @merge_undos. */
void honbu_desk_merge_action (GSimpleAction *action, GVariant *id, gpointer desk);
void honbu_desk_undo_merge_action (GSimpleAction *action, GVariant *number, gpointer desk);
