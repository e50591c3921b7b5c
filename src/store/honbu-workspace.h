/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* A workspace as a main loop sees it. It emits "changed" when anyone commits, in this process or
 * another, and runs slow work on other threads, each with a connection of its own. */

#define HONBU_TYPE_WORKSPACE (honbu_workspace_get_type ())
G_DECLARE_FINAL_TYPE (HonbuWorkspace, honbu_workspace, HONBU, WORKSPACE, GObject)

HonbuWorkspace *honbu_workspace_open (const char *path, HonbuStoreMode mode, GError **error);

const char *honbu_workspace_get_path (HonbuWorkspace *self);

/* For quick reads on the main thread, which never wait for a writer. Write with a job instead. */
HonbuStore *honbu_workspace_get_reader (HonbuWorkspace *self);

/* Runs on a worker thread, and may leave its results in @data. */
typedef gboolean (*HonbuJobFunc) (HonbuStore *store,
                                  gpointer data,
                                  GCancellable *cancellable,
                                  GError **error);

/* @data is freed after @callback returns, on either thread, so it must hold no widget. */
void honbu_workspace_run_async (HonbuWorkspace *self,
                                HonbuJobFunc job,
                                gpointer data,
                                GDestroyNotify free_data,
                                GCancellable *cancellable,
                                GAsyncReadyCallback callback,
                                gpointer user_data);
gboolean honbu_workspace_run_finish (HonbuWorkspace *self, GAsyncResult *result, GError **error);

/* The @data that the finished job was given. */
gpointer honbu_workspace_get_job_data (GAsyncResult *result);

/* Lends a connection to a thread that the caller runs. Hand it back when done. */
HonbuStore *honbu_workspace_borrow (HonbuWorkspace *self, GError **error);
void honbu_workspace_hand_back (HonbuWorkspace *self, HonbuStore *store);
