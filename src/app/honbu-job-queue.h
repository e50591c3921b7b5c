/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-workspace.h"

/* Runs jobs one after another, on a thread and a connection that no other job waits for. The
 * program does not exit before they have run. */
typedef struct HonbuJobQueue HonbuJobQueue;

/* On the main thread. @error is NULL on success. */
typedef void (*HonbuJobDoneFunc) (gpointer owner, gpointer data, const GError *error);

HonbuJobQueue *honbu_job_queue_new (HonbuWorkspace *workspace, gpointer owner);

void honbu_job_queue_push (HonbuJobQueue *self,
                           HonbuJobFunc job,
                           gpointer data,
                           GDestroyNotify free_data,
                           HonbuJobDoneFunc done);

gboolean honbu_job_queue_is_idle (HonbuJobQueue *self);

/* Gives the queue up. Its jobs still run, but find their cancellable cancelled, and the owner hears
 * no more of them. */
void honbu_job_queue_close (HonbuJobQueue *self);
