/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "bulletins/honbu-telegram.h"

/* How one event stood at one moment: an earthquake, a tsunami, a district's warnings, a volcano. It
 * follows from the telegrams about it that had been issued by then, whatever order they came in. */

typedef struct
{
  char *id; /* of its record */
  const HonbuClass *klass;
  char *title;
  const HonbuStyle *style;
  HonbuTime issued;  /* when a telegram was last issued */
  HonbuTime changed; /* that, or when one ran out */
  HonbuTime expires; /* when the next will run out, or HONBU_TIME_LAST */
  gboolean partial;  /* the XML of some telegram has not come from the hub */

  GPtrArray *telegrams; /* those in force, oldest first; never empty. They own what follows. */
  const HonbuTelegram *foremost; /* whose headline stands for the whole */
  const HonbuTelegram *latest;   /* of those that are chiefly about it, if any is */
  GPtrArray *readings;           /* of HonbuReading, the worst first */
  gboolean by_city;              /* some of those are of municipalities */
  const HonbuSubject *subject;   /* the best that is known of where it is */
  const char *intensity;
  const char *tsunami;
} HonbuBulletin;

/* As a moment, lets in every telegram, since a slow clock must not hold back a warning. */
#define HONBU_BULLETIN_NOW HONBU_TIME_LAST

/* @bulletin is NULL if nothing had been issued about the record @id by @at, or all was cancelled.
 */
gboolean honbu_bulletin_load (HonbuStore *store,
                              const char *id,
                              HonbuTime at,
                              HonbuBulletin **bulletin,
                              GError **error);
void honbu_bulletin_free (HonbuBulletin *self);

gboolean honbu_bulletin_is_earthquake (const HonbuBulletin *self);
gboolean honbu_bulletin_is_lifted (const HonbuBulletin *self);
/* When an earthquake struck, if that is known; else when it was last issued. */
HonbuTime honbu_bulletin_get_time (const HonbuBulletin *self);

/* Its worst reading's style, which for an earthquake is its intensity; else its own. */
const HonbuStyle *honbu_bulletin_get_worst (const HonbuBulletin *self);

/* Whether @reading is of a district or a region, and the bulletin tells of municipalities too. */
gboolean honbu_bulletin_refines (const HonbuBulletin *self, const HonbuReading *reading);

/* Whether telegrams build records of @klass. */
gboolean honbu_class_is_bulletin (const HonbuClass *klass);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuBulletin, honbu_bulletin_free)
