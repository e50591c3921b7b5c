/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <libsoup/soup.h>

#include "store/honbu-store.h"

#define HONBU_NEWS_ROUTE "/news"

/* Consoles that wait to hear that something has been stored. They take no worker while they wait.
 * It belongs to the thread whose default context it was made in. */
typedef struct HonbuNews HonbuNews;

HonbuNews *honbu_news_new (HonbuStore *store);
void honbu_news_free (HonbuNews *self);

/* Answers with a token once that is not @known, which may be NULL, or else in 15 seconds. When many
 * wait, they are answered in turn. */
void honbu_news_await (HonbuNews *self, SoupServerMessage *message, const char *known);

typedef void (*HonbuPullFunc) (SoupServerMessage *message);

/* Calls @proceed at once, or in its turn while writes are being kept waiting. @message is paused.
 */
void honbu_news_pace_pull (HonbuNews *self, SoupServerMessage *message, HonbuPullFunc proceed);

/* Something has been stored, whose sender waited for @taken. */
void honbu_news_note_write (HonbuNews *self, GTimeSpan taken);
