/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-standard.h"

/* One record as a file gives it. Its report time is when its source issued it, or 0. */
typedef struct
{
  HonbuRecord *record;
  guint line;
  gboolean own;         /* written by Honbu, under a lasting id */
  gboolean drill;       /* written by Honbu from a drill */
  char *converted_from; /* the id of the record that a crosswalk made it from, or NULL */
  char *change;         /* the version at the hub that it shows, or was edited from; or NULL */
  gboolean withheld;    /* any personal values were left out */
  char *dataset;        /* the disaster that another system's MLIT dataset is named for, or NULL */
  char *label;          /* its id in another system's file, if nothing else identifies it */
} HonbuStandardItem;

/* Called for each value and position that is read. @problem is NULL if it is in its domain. A value
 * that is not is kept as an extra. */
typedef void (*HonbuValueFunc) (const xmlNode *element, const char *problem, gpointer user_data);

/* Returns an array of HonbuStandardItem. */
GArray *honbu_standard_read (const HonbuStandard *standard,
                             const xmlDoc *document,
                             gboolean training,
                             HonbuValueFunc judged,
                             gpointer user_data);

/* The same, for the records inside one element. */
GArray *honbu_standard_read_element (const HonbuStandard *standard,
                                     const xmlNode *parent,
                                     gboolean training,
                                     HonbuValueFunc judged,
                                     gpointer user_data);
