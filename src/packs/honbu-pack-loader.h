/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "packs/honbu-pack-walk.h"
#include "store/honbu-packs.h"

/* What a loader of one family of files is given, and must do. */

typedef void (*HonbuPackProgressFunc) (const char *name, double fraction, gpointer user_data);

/* Both may be NULL. @progress is called on the thread that does the work. */
typedef struct
{
  GCancellable *cancellable;
  HonbuPackProgressFunc progress;
  gpointer user_data;
} HonbuPackWatch;

/* Reports progress. Fails if the user has cancelled. */
gboolean honbu_pack_watch_advance (const HonbuPackWatch *watch,
                                   const char *name,
                                   double fraction,
                                   GError **error);

typedef struct
{
  const HonbuPackFile *file;
  HonbuStore *store;     /* a scratch store, in a transaction, with none of the workspace's packs */
  HonbuStore *workspace; /* only to be read */

  /* Its id is for the new rows. The loader sets kind and count. It may set bounds and credit, and
   * replace series and edition, which were guessed from the file's name. A pack replaces the one of
   * the same kind and series that covers much the same ground. */
  HonbuPack *pack;

  GCancellable *cancellable; /* to be looked at between rows */
  guint n_rejected;          /* entries that the loader could not read, of which the user is told */

  gboolean promising; /* its columns are known, though no entry so far has been of use */

  /* The file's part in the progress of the whole. */
  const HonbuPackWatch *watch;
  double start;
  double share;
} HonbuPackLoad;

/* Says that @fraction of the file is done. Fails if the user has cancelled. */
gboolean honbu_pack_load_advance (const HonbuPackLoad *load, double fraction, GError **error);

typedef enum
{
  HONBU_PACK_NO,
  HONBU_PACK_MAYBE, /* only reading it can tell */
  HONBU_PACK_YES,
} HonbuPackMatch;

typedef struct
{
  /* Quick: looks at the file's name and head only. */
  HonbuPackMatch (*match) (const HonbuPackFile *file);

  /* Errors give the cause but not the path. After a MAYBE, any failure before the pack's kind is
   * set passes the file on to the next loader, so write nothing until then. */
  gboolean (*load) (HonbuPackLoad *load, GError **error);
} HonbuPackLoader;

/* NULL-terminated, in the order in which they are tried. */
extern const HonbuPackLoader *const honbu_pack_loaders[];

/* What people call a kind of pack, translated. */
const char *honbu_pack_describe_kind (const char *kind);
