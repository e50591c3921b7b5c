/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"

/* How a console and a hub that both know it carry versions in bulk: the platform's XML message, and
 * after it *blocks* of versions. Each block is compressed by itself, so that a hub can give the
 * same one to many. docs/mlit-interface.md has the layout. */

#define HONBU_PARCEL_MEDIA_TYPE "application/vnd.honbu.parcel"

/* The argument by which a console asks for a parcel, with the edition that it knows. */
#define HONBU_PARCEL_ARGUMENT "parcel"
#define HONBU_PARCEL_EDITION 1

#define HONBU_PARCEL_MAX_VERSIONS 8192

/* The letters of <outcomes>, which answers a Transaction that came in a parcel. */
#define HONBU_OUTCOME_APPLIED 'a'
#define HONBU_OUTCOME_KNOWN 'k'
#define HONBU_OUTCOME_REFUSED 'r'

gboolean honbu_parcel_is_one (GBytes *body);

GBytes *honbu_parcel_wrap (const GString *message, GBytes *blocks);

/* Returns the message, and any blocks. A body that is no parcel is all message. */
GBytes *honbu_parcel_unwrap (GBytes *body, GBytes **blocks, GError **error);

GBytes *honbu_parcel_pack_block (const GPtrArray *versions);

/* The versions of all the blocks, each checked as one that comes in XML is. */
GPtrArray *honbu_parcel_unpack (GBytes *blocks, GError **error);
