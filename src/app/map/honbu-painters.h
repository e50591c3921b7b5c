/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "answers/honbu-answer-picture.h"
#include "app/map/honbu-painted-layer.h"
#include "fax/honbu-registration.h"
#include "render/honbu-scene.h"

/* What the map's painted layers draw. */

/* Takes no user data. */
extern const HonbuPainter honbu_base_painter;
const char *honbu_base_painter_get_credit (HonbuPaintedLayer *layer);

/* Their user data is a HonbuConsole. */
extern const HonbuPainter honbu_zones_painter;
extern const HonbuPainter honbu_records_painter;
const HonbuScene *honbu_records_painter_get_scene (HonbuPaintedLayer *layer);

/* Its user data points to an array of records that are in no workspace. */
extern const HonbuPainter honbu_preview_painter;

/* Its user data points to a HonbuAnswer, or to NULL. Its state is a HonbuAnswerPicture. */
extern const HonbuPainter honbu_answer_painter;

/* Its user data is a HonbuOverlay, whose page is NULL when there is none to show. */
typedef struct
{
  HonbuPage *page;
  HonbuRegistration registration;
} HonbuOverlay;

extern const HonbuPainter honbu_overlay_painter;
