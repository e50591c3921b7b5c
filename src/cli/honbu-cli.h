/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* One run of honbuctl. */
typedef struct HonbuCli HonbuCli;

typedef struct
{
  const char *name;
  gboolean (*run) (HonbuCli *cli, GError **error);
  const char *synopsis;
  const char *summary; /* not yet translated */
} HonbuCommand;

struct HonbuCli
{
  const HonbuCommand *command;
  GStrv words;     /* the command's name and all that follows it */
  GStrv arguments; /* what is left of those once its options are parsed */
  char *workspace;
  gboolean training;
  HonbuStore *store;
};

/* An error of the domain G_OPTION_ERROR is wrong usage, and exits with 2. */
#define honbu_cli_fail_usage(error, ...)                                                           \
  (g_set_error (error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED, __VA_ARGS__), FALSE)

#define HONBU_CLI_ANY_NUMBER G_MAXUINT

/* Adds the options that may come before or after the command's name. */
void honbu_cli_add_common_options (HonbuCli *cli, GOptionContext *context);

/* @entry_lists is NULL, or a NULL-terminated array of option tables. */
gboolean honbu_cli_parse (HonbuCli *cli,
                          const GOptionEntry *const *entry_lists,
                          guint min_arguments,
                          guint max_arguments,
                          GError **error);

/* Opens cli->store. */
gboolean honbu_cli_open (HonbuCli *cli, HonbuStoreMode mode, GError **error);
gboolean honbu_cli_check_workspace_named (const HonbuCli *cli, GError **error);

/* Opens the workspace and reads the record @id, which must be a drill record just if the command
 * is working on those. */
HonbuRecord *honbu_cli_open_record (HonbuCli *cli, const char *id, GError **error);

/* Writes a line of the result to standard output, always in UTF-8. */
gboolean honbu_cli_print (const char *text, GError **error);

/* From the first call on, SIGINT and SIGTERM do no more than make the second, which runs the main
 * loop, return. */
void honbu_cli_catch_stop (void);
void honbu_cli_wait_for_stop (void);

gboolean honbu_cli_add (HonbuCli *cli, GError **error);
gboolean honbu_cli_ask (HonbuCli *cli, GError **error);
gboolean honbu_cli_audit (HonbuCli *cli, GError **error);
gboolean honbu_cli_backup (HonbuCli *cli, GError **error);
gboolean honbu_cli_bridge (HonbuCli *cli, GError **error);
gboolean honbu_cli_bundle (HonbuCli *cli, GError **error);
gboolean honbu_cli_changes (HonbuCli *cli, GError **error);
gboolean honbu_cli_charts (HonbuCli *cli, GError **error);
gboolean honbu_cli_check (HonbuCli *cli, GError **error);
gboolean honbu_cli_classes (HonbuCli *cli, GError **error);
gboolean honbu_cli_conflicts (HonbuCli *cli, GError **error);
gboolean honbu_cli_delete (HonbuCli *cli, GError **error);
gboolean honbu_cli_demo (HonbuCli *cli, GError **error);
gboolean honbu_cli_disaster (HonbuCli *cli, GError **error);
gboolean honbu_cli_export (HonbuCli *cli, GError **error);
gboolean honbu_cli_sheet (HonbuCli *cli, GError **error);
gboolean honbu_cli_fax (HonbuCli *cli, GError **error);
gboolean honbu_cli_hazards (HonbuCli *cli, GError **error);
gboolean honbu_cli_history (HonbuCli *cli, GError **error);
gboolean honbu_cli_import (HonbuCli *cli, GError **error);
gboolean honbu_cli_jma (HonbuCli *cli, GError **error);
gboolean honbu_cli_layers (HonbuCli *cli, GError **error);
gboolean honbu_cli_locate (HonbuCli *cli, GError **error);
gboolean honbu_cli_merge (HonbuCli *cli, GError **error);
gboolean honbu_cli_move (HonbuCli *cli, GError **error);
gboolean honbu_cli_outbox (HonbuCli *cli, GError **error);
gboolean honbu_cli_overlay (HonbuCli *cli, GError **error);
gboolean honbu_cli_pack (HonbuCli *cli, GError **error);
gboolean honbu_cli_query (HonbuCli *cli, GError **error);
gboolean honbu_cli_render (HonbuCli *cli, GError **error);
gboolean honbu_cli_report (HonbuCli *cli, GError **error);
gboolean honbu_cli_resolve (HonbuCli *cli, GError **error);
gboolean honbu_cli_restore (HonbuCli *cli, GError **error);
gboolean honbu_cli_schema (HonbuCli *cli, GError **error);
gboolean honbu_cli_serve (HonbuCli *cli, GError **error);
gboolean honbu_cli_set (HonbuCli *cli, GError **error);
gboolean honbu_cli_sparql (HonbuCli *cli, GError **error);
gboolean honbu_cli_sync (HonbuCli *cli, GError **error);
gboolean honbu_cli_user (HonbuCli *cli, GError **error);
gboolean honbu_cli_validate (HonbuCli *cli, GError **error);
gboolean honbu_cli_withdraw (HonbuCli *cli, GError **error);
