/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/board/honbu-board-pane.h"
#include "app/entry/honbu-form.h"
#include "app/fax/honbu-fax-pane.h"
#include "app/honbu-desk.h"
#include "app/honbu-disaster-chooser.h"
#include "app/honbu-tally-bar.h"
#include "app/layers/honbu-layers-pane.h"
#include "app/places/honbu-place-search.h"
#include "app/records/honbu-detail.h"
#include "app/records/honbu-record-list.h"
#include "app/sync/honbu-sync-status.h"

struct _HonbuDesk
{
  AdwBin parent_instance;

  HonbuDisasterChooser *disasters;
  GtkMenuButton *new_button;
  HonbuSyncStatus *sync_status;
  GtkWidget *drill_strip;
  GtkLabel *drill_label;
  GtkPaned *paned;
  AdwViewStack *views;
  AdwViewStackPage *board_page;
  AdwViewStackPage *fax_page;
  HonbuBoardPane *board;
  HonbuLayersPane *layers;
  HonbuFaxPane *fax;
  HonbuMapView *map;
  GtkStack *side;
  HonbuRecordList *list;
  HonbuDetail *detail;
  AdwBin *form_holder;
  HonbuTallyBar *tallies;

  HonbuConsole *console;
  HonbuPlaceSearch *search;
  GSimpleActionGroup *actions;
  HonbuForm *form;           /* NULL unless one is open */
  char *pending_action;      /* what the user asked for while the form was in the way */
  int board_width;           /* what it has while no record is open beside it */
  gboolean awaiting_records; /* the map has not yet been turned to them */
  GPtrArray *merge_undos;    /* for each merge made here, the edits that take it back */
};

void honbu_desk_add_actions (HonbuDesk *self);
void honbu_desk_update_actions (HonbuDesk *self);

void honbu_desk_update_side (HonbuDesk *self);

/* Opens the form for a new record, which refers to @origin if that is not NULL. In the fax view,
 * it is traced from the page on show. */
void honbu_desk_start_report (HonbuDesk *self, const HonbuClass *klass, const HonbuRecord *origin);
void honbu_desk_open_form (HonbuDesk *self, const HonbuRecord *record);

void honbu_desk_import_action (GSimpleAction *action, GVariant *parameter, gpointer desk);

/* Its target is the import's id, or empty to ask about the last. */
void honbu_desk_undo_import_action (GSimpleAction *action, GVariant *id, gpointer desk);

/* Opens those of the dropped @files that are data, and gives the paths of the others. With a form
 * open, none is taken for data. */
GStrv honbu_desk_take_data_files (HonbuDesk *self, const GSList *files);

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
