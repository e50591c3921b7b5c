/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "cli/honbu-cli.h"
#include "store/honbu-query.h"

/* The FILTERS that query, export and render share. */
typedef struct
{
  HonbuFilter filter; /* points into this structure */
  HonbuBounds bounds;
  HonbuTime at;
  GStrv themes;
  char *class_name;
  char *bbox;
  char *text;
  char *time;
  char *disaster;
} HonbuFilterOptions;

/* Parses the filters together with the command's @own options. */
gboolean honbu_filter_options_parse (HonbuFilterOptions *self,
                                     HonbuCli *cli,
                                     const GOptionEntry *own,
                                     guint n_arguments,
                                     GError **error);

/* Opens the workspace, and warns if it has no disaster of the name that was given. */
gboolean honbu_filter_options_open (const HonbuFilterOptions *self, HonbuCli *cli, GError **error);
/* A time of day is the last such before @now. What is no time is wrong usage. */
gboolean
honbu_filter_options_parse_time (const char *text, HonbuTime now, HonbuTime *time, GError **error);

void honbu_filter_options_clear (HonbuFilterOptions *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuFilterOptions, honbu_filter_options_clear)
