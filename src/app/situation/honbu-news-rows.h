/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "model/honbu-theme.h"
#include "model/honbu-time.h"

/* One row of a list of news. Only @title must be there. */
typedef struct
{
  const char *id;      /* of the record that it opens */
  const char *heading; /* of the section that it begins */
  const HonbuStyle *style;
  const char *title;
  const char *text;
  HonbuTime time;
} HonbuNews;

/* Makes row @index of @list say @news. A row that is there is reused, so that neither the focus nor
 * the scroll is lost. */
void honbu_news_rows_set (GtkListBox *list, guint index, const HonbuNews *news);

void honbu_news_rows_truncate (GtkListBox *list, guint count);
