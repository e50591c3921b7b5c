/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* Those who may use this workspace as a hub. Only a hash of each token is kept. */

typedef enum
{
  HONBU_ACCESS_VIEWER,
  HONBU_ACCESS_EDITOR,
  HONBU_ACCESS_ADMIN,
} HonbuAccess;

typedef struct
{
  char *name;
  HonbuAccess access;
  gboolean personal; /* may see personal data */
} HonbuUser;

void honbu_user_free (HonbuUser *user);

const char *honbu_access_to_name (HonbuAccess access);
gboolean honbu_access_from_name (const char *name, HonbuAccess *access);

/* Returns the new user's token, which cannot be had again. */
char *honbu_store_add_user (HonbuStore *store,
                            const char *name,
                            HonbuAccess access,
                            gboolean personal,
                            GError **error);
gboolean honbu_store_remove_user (HonbuStore *store, const char *name, GError **error);
GPtrArray *honbu_store_get_users (HonbuStore *store, GError **error);

/* Fails with HONBU_ERROR_DENIED if no user has @token. */
HonbuUser *honbu_store_authenticate (HonbuStore *store, const char *token, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuUser, honbu_user_free)
