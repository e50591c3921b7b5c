/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-dictionary.h"
#include "sync/honbu-link.h"

/* One of the things that a service offers: a WFS feature type, or a collection. */
typedef struct
{
  char *name;
  char *title;
  char *address; /* of the service and this layer together, to be a link's */
  gboolean writable;
  gboolean named; /* the address that it was found at means this one */
} HonbuLayer;

/* An array that owns layers. */
GPtrArray *honbu_layer_array_new (void);

/* The class that its name and title suggest, or NULL. @columns may be NULL. */
const HonbuClass *honbu_layer_guess_class (const HonbuLayer *self, const char *const *columns);

/* The one that @link means: by its layer, by its address, as the only one, or as the only one of
 * its theme. The error lists them. */
const HonbuLayer *
honbu_layers_choose (const GPtrArray *layers, const HonbuLink *link, GError **error);

/* Lists the layers at @link. With @any_protocol, those of other protocols are tried after its own,
 * and @link is given the one that answers. If the certificate is not trusted, @link comes back with
 * its fingerprint. */
GPtrArray *honbu_layers_discover (HonbuLink *link,
                                  gboolean any_protocol,
                                  GCancellable *cancellable,
                                  GError **error);

/* Checks that the source answers, finds its protocol unless @protocol_chosen, and puts its address
 * in its one spelling. @layers stays NULL if it is all of a piece. The certificate is as above. */
gboolean honbu_layers_probe (HonbuLink *link,
                             gboolean protocol_chosen,
                             GPtrArray **layers,
                             GCancellable *cancellable,
                             GError **error);
