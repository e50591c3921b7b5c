/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "sync/honbu-client.h"

/* What is pasted as a service's address may be any request to it. This is that taken apart. Its
 * parameters stay encoded, and each list of them is empty or ends in "&". */
typedef struct
{
  GUri *uri;
  char *path;
  GString *access;    /* those that every request needs, such as MAP */
  GString *selection; /* those that choose features, such as BBOX */
  char *layer;        /* decoded; NULL if it names none */
  char *version;
} HonbuServiceAddress;

void honbu_service_address_init (HonbuServiceAddress *self, const char *url);
void honbu_service_address_clear (HonbuServiceAddress *self);

/* The address of one layer: with @subpath after the path, and @parameters after the rest. */
char *honbu_service_address_join (const HonbuServiceAddress *self,
                                  const char *subpath,
                                  const char *parameters);

/* The same as a request's target, with the selection only if @selecting. */
char *honbu_service_address_get_target (const HonbuServiceAddress *self,
                                        const char *subpath,
                                        gboolean selecting,
                                        const char *parameters);

/* The target for a @link in the reply to @target. A server behind a proxy often gives a host that
 * is not its own, so only the query is taken from such a link, and no other host is ever asked. */
char *honbu_service_address_follow (const HonbuServiceAddress *self,
                                    const char *target,
                                    const char *link);

/* A layer's @address without its version and keys: the name by which workspaces know it. */
char *honbu_service_address_to_source (const char *address);
