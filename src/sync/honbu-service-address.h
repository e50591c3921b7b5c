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

/* Whether a Honbu hub would answer it with the drill's records. */
gboolean honbu_service_address_is_drill (const HonbuServiceAddress *self);

/* A layer's @address without its version, keys and final slash: the name by which workspaces know
 * it. */
char *honbu_service_address_to_source (const char *address);

/* How surely two sources are one layer. */
typedef enum
{
  HONBU_KINSHIP_NONE,
  HONBU_KINSHIP_NAME,   /* a server may have several hosts, but so may a name several owners */
  HONBU_KINSHIP_SERVER, /* the name, host, port and MAP are all the same */
} HonbuKinship;

HonbuKinship honbu_service_address_get_kinship (const char *source, const char *other);
