/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <libsoup/soup.h>

/* A hub's connections. libsoup has each for one request at a time, since version 3.2 leaks those
 * that it accepts itself, and those that a client closes between requests. Meanwhile they wait
 * here, at no cost to the main loop. It belongs to the thread whose default context it was made in.
 */
typedef struct HonbuLines HonbuLines;

/* Also raises the process's limit of open files. */
HonbuLines *honbu_lines_new (GSocket *listener, SoupServer *server);
void honbu_lines_free (HonbuLines *self);

/* Takes the connection back once @message has been answered, if the client wants that. Call it just
 * before a reply that follows the whole request. */
void honbu_lines_keep_alive (SoupServerMessage *message);

/* Says in the reply that the connection ends with it. */
void honbu_lines_announce_close (SoupServerMessage *message);
