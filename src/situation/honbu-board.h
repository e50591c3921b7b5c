/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-query.h"

/* The board (電子掲示板): records as the rows of a table. data/boards.json declares its sections,
 * which never change and are never freed. */

#define HONBU_BOARD_MAX_ROWS 20000

typedef struct
{
  const char *label;
  const char *source; /* a field, a role such as "@time", or "@occupancy", "@kind" or "@missing" */
  int width;          /* typical, in pixels */
} HonbuBoardColumn;

typedef struct
{
  const char *name;
  const char *label;
  const HonbuTheme *theme; /* what it lists: a theme, or else classes, or else everything */
  GPtrArray *classes;
  const HonbuClass *adds; /* the class of its "Add" button, or NULL */
  gboolean threaded;
  HonbuBoardColumn *columns;
  guint n_columns;
} HonbuBoardSection;

typedef struct
{
  char *text;    /* NULL if not known */
  double number; /* by which it sorts, or NAN to sort by the text */
} HonbuBoardCell;

typedef struct
{
  char *id;
  char *change;
  const HonbuStyle *style; /* NULL for paperwork */
  guint depth;             /* in its thread */
  gboolean unread;
  HonbuBoardCell *cells;
  guint n_cells;
} HonbuBoardRow;

typedef struct
{
  HonbuFilter filter;
  const char *organisation;
  const HonbuClass *kind;
  HonbuTime since; /* by when it happened; 0 for no limit */
  HonbuTime until;
  gboolean incomplete_only;
} HonbuBoardQuery;

typedef struct
{
  /* Newest first, by the "@time" column if there is one and else by when each was reported. The
   * replies of a thread are beneath its first message. */
  GPtrArray *rows;
  guint total;   /* which may be more than are listed */
  char *summary; /* the number in each state, or NULL */

  /* What the query's organisation and kind can be, whatever they are now. The organisations are
   * those of the kind, and may be only those of its newest records. */
  GPtrArray *organisations;
  GPtrArray *kinds;
} HonbuBoard;

const HonbuBoardSection *honbu_board_get_sections (guint *count);

gboolean honbu_board_section_lists (const HonbuBoardSection *section, const HonbuClass *klass);

HonbuBoard *honbu_board_new (HonbuStore *store,
                             const HonbuBoardSection *section,
                             const HonbuBoardQuery *query,
                             GError **error);
void honbu_board_free (HonbuBoard *self);
void honbu_board_row_free (HonbuBoardRow *row);

/* Unknown values come first. */
int honbu_board_cell_compare (const HonbuBoardCell *a, const HonbuBoardCell *b);

/* Whether records of @klass are marked until they have been read. */
gboolean honbu_board_tracks_reading (const HonbuClass *klass);
gboolean honbu_board_count_unread (HonbuStore *store,
                                   const HonbuFilter *filter,
                                   guint *count,
                                   GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuBoard, honbu_board_free)
