/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "cli/honbu-cli.h"
#include "sync/honbu-client.h"

/* The options that say how a server is reached, for the commands that call one. */

/* Parses them into @link, together with the command's @own options. @protocol_given may be NULL. */
gboolean honbu_link_options_parse (HonbuLink *link,
                                   HonbuCli *cli,
                                   const GOptionEntry *own,
                                   guint max_arguments,
                                   gboolean *protocol_given,
                                   GError **error);

/* Completes @link with @url and the token in HONBU_TOKEN. It contacts nobody yet. */
HonbuClient *honbu_link_options_open (HonbuLink *link, const char *url, GError **error);
