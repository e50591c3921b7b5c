/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <libsoup/soup.h>

/* The hub's address as the client sees it, through any proxy, with no slash at the end. Anyone can
 * write these headers, so it is fit only for the links in the reply to that client. */
char *honbu_base_url_find (SoupMessageHeaders *headers, GUri *uri, gboolean encrypted);
