/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "situation/honbu-tally.h"

/* What changed between two moments, for the shift that is coming on. */

#define HONBU_HANDOVER_MAX_ITEMS 500

typedef enum
{
  HONBU_CHANGE_NEW,
  HONBU_CHANGE_CHANGED,
  HONBU_CHANGE_DELETED,
} HonbuChangeKind;

typedef struct
{
  char *id;
  HonbuChangeKind kind;
  const HonbuStyle *style;
  HonbuTime reported;
  char *title;
  char *detail; /* a line for each part that differs; for a new record its state and place */
} HonbuChange;

typedef struct
{
  HonbuTime since;
  HonbuTime until;
  HonbuHeadline before;
  HonbuHeadline after;
  GArray *changes; /* of HonbuChange, by theme and then newest first */
  guint n_omitted; /* the least serious, past the limit */
} HonbuHandover;

/* Gives a change's detail, which is empty if it is not worth listing, or NULL on failure. @before
 * is NULL for a new record. */
typedef char *(*HonbuRetellFunc) (HonbuStore *store,
                                  const HonbuRecord *before,
                                  const HonbuRecord *after,
                                  HonbuTime since,
                                  HonbuTime until,
                                  GError **error);

/* The detail that the records themselves give. */
char *honbu_change_describe (const HonbuRecord *before_or_null, const HonbuRecord *after);

/* From @since to the filter's moment. What was changed and changed back is left out, and so are the
 * readings of instruments. The filter's bounds must be NULL. */
HonbuHandover *honbu_handover_new (HonbuStore *store,
                                   const HonbuFilter *filter,
                                   HonbuTime since,
                                   HonbuRetellFunc retell,
                                   GError **error);
void honbu_handover_free (HonbuHandover *self);

/* A line for each of the headline figures, before and after. */
char *honbu_handover_describe_figures (const HonbuHandover *self);

/* All of it, to be pasted into a message. */
char *honbu_handover_to_text (const HonbuHandover *self);

const char *honbu_change_kind_get_label (HonbuChangeKind kind);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuHandover, honbu_handover_free)
