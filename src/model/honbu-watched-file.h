/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Lets GDAL read a file while we are told how far it has come, and can stop it: it passes over all
 * of a GeoJSON file before it gives the first feature. One thread watches one file at a time. */

/* The name under which GDAL finds the file. */
#define HONBU_WATCHED_FILE "/vsihonbu/honbu-memory-watched"

typedef struct
{
  const char *path;
  gboolean (*func) (guint64 offset, gpointer user_data); /* FALSE makes the file end there */
  gpointer user_data;
} HonbuWatchedFile;

/* honbu_ogr_prepare_drivers() calls it, once. */
void honbu_watched_file_install (void);

/* @file_or_null must last until the next call on this thread. */
void honbu_watched_file_set (const HonbuWatchedFile *file_or_null);
