/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-dictionary.h"
#include "model/honbu-time.h"

/* Columns of an imported file that no field takes are kept under names with this prefix. */
#define HONBU_EXTRA_PREFIX "extra."

#define HONBU_RECORD_MAX_TEXT_BYTES ((gsize) 1024 * 1024)
#define HONBU_RECORD_MAX_VALUES 1000
#define HONBU_RECORD_MAX_ATTACHMENTS 200

/* How a record came by its position. */
typedef enum
{
  HONBU_PLACEMENT_COORDINATES,
  HONBU_PLACEMENT_MAP,
  HONBU_PLACEMENT_FAX,

  /* Looked up in the gazetteer */
  HONBU_PLACEMENT_ADDRESS,
  HONBU_PLACEMENT_POST,
  HONBU_PLACEMENT_NAME,
  HONBU_N_PLACEMENTS,
} HonbuPlacement;

/* How a version was made. */
typedef enum
{
  HONBU_CHANNEL_ENTRY,
  HONBU_CHANNEL_IMPORT,
  HONBU_CHANNEL_FAX,
  HONBU_CHANNEL_INTERFACE, /* another system's Transaction */
  HONBU_CHANNEL_MERGE,     /* two edits of one version, combined */
  HONBU_CHANNEL_FEED,      /* worked out from telegrams, as any workspace that has them would */
  HONBU_N_CHANNELS,
} HonbuChannel;

typedef struct
{
  char *name;
  char *text;
} HonbuValue;

/* Names a file whose content the workspace keeps under its hash. */
typedef struct
{
  char *hash; /* SHA-256 */
  char *name;
  guint page; /* the page meant, from 1; 0 for the whole file */
} HonbuAttachment;

/* One version of a record. To edit, change a copy and hand it to honbu_store_save(). */
typedef struct
{
  /* The same in every version */
  char *id;
  const HonbuClass *klass;
  gboolean training;

  /* Which version this is. @change is NULL until the record has been saved. */
  char *change;    /* a UUID for this version, the same in every workspace */
  char *parent;    /* the changes that it follows, with spaces between; NULL for a first version */
  GStrv touched;   /* the parts, as in honbu-merge.h, that its author set; NULL for none */
  char *overruled; /* the changes that it rules to have come second, with spaces between */
  guint version;   /* 報数, from 1 */
  gboolean withheld; /* it passed through hands that were not shown its personal values */

  /* What is true of it in this workspace alone */
  gint64 seq;         /* its place, if it was found by a filter; otherwise 0 */
  gboolean set_aside; /* was never what the record showed */
  gboolean local;     /* is never sent: it shows several versions combined, or was withdrawn */
  const char
      *origin; /* the source that it came from, interned; NULL if it was made or handed in here */

  /* Who made it */
  HonbuTime reported;
  HonbuChannel channel;
  char *author;
  char *source;

  /* What it says */
  gboolean deleted;
  char *disaster;
  GArray *values;      /* of HonbuValue; an unknown value has no element */
  GArray *attachments; /* of HonbuAttachment */
  HonbuGeometry *geometry;
  HonbuPlacement placement;
  double precision_m; /* 0 if not known */
} HonbuRecord;

HonbuRecord *honbu_record_new (const HonbuClass *klass, gboolean training);
HonbuRecord *honbu_record_copy (const HonbuRecord *self);
void honbu_record_free (HonbuRecord *self);

/* An array that owns records. */
GPtrArray *honbu_record_array_new (void);

/* Marks the next version as made now, by this console's user. */
void honbu_record_stamp (HonbuRecord *self, HonbuChannel channel, const char *source);

/* The stored form of a value, or NULL if it is unknown or @name is NULL. */
const char *honbu_record_get (const HonbuRecord *self, const char *name);
const char *honbu_record_get_role (const HonbuRecord *self, HonbuRole role);

/* Sets a field from what a person typed; blank text clears it. Refuses a wrong name or value. */
gboolean honbu_record_set (HonbuRecord *self, const char *name, const char *text, GError **error);

/* Sets a value from a file or a hub. One that does not fit its field is kept as an extra. */
void honbu_record_set_or_keep (HonbuRecord *self, const char *name, const char *text);

/* Sets a value that is already in its stored form. NULL clears it. */
void honbu_record_put (HonbuRecord *self, const char *name, const char *value);

/* Like honbu_record_put(), for a person's choice: a code such as "checked in" notes the time. */
void honbu_record_choose (HonbuRecord *self, const char *name, const char *value);

/* Clears the times that no longer hold when @field goes back in its list of codes, as from
 * "checked out" to "checked in". Not known comes before every code. */
void
honbu_record_unstamp (HonbuRecord *self, const HonbuField *field, const char *from, const char *to);

/* Fills in a new report's registrant, and sets its times to now. Blank text is left out. */
void honbu_record_fill_in (HonbuRecord *self, const char *organisation, const char *section);

/* Reads the values again as those of @klass, keeping what does not fit as extras. */
void honbu_record_reinterpret (HonbuRecord *self, const HonbuClass *klass);

gboolean honbu_record_is_personal (const HonbuRecord *self, const char *name);
gboolean honbu_record_has_personal_data (const HonbuRecord *self);

/* Hides the names of its attachments too, if there was anything to drop. */
void honbu_record_drop_personal_values (HonbuRecord *self);

/* Puts back those hidden names that @from has. */
void honbu_record_keep_file_names (HonbuRecord *self, const HonbuRecord *from);

/* Puts back the personal values of @from that @self lacks, but for those that its author cleared.
 */
void honbu_record_keep_personal_values (HonbuRecord *self, const HonbuRecord *from);

/* Takes a new reference to @geometry, which may be NULL. */
void honbu_record_place (HonbuRecord *self,
                         HonbuGeometry *geometry,
                         HonbuPlacement placement,
                         double precision_m);

/* Does nothing if that page of that content is attached already. */
void honbu_record_attach (HonbuRecord *self, const char *hash, const char *name, guint page);
void honbu_record_attach_all (HonbuRecord *self, const HonbuRecord *from);
gboolean honbu_record_has_attachment (const HonbuRecord *self, const HonbuAttachment *attachment);

gboolean honbu_record_has_touched (const HonbuRecord *self, const char *part);

/* Compares what two versions say, not who made them. */
gboolean honbu_record_says_same (const HonbuRecord *a, const HonbuRecord *b);

/* Refuses a record too large to travel in one Transaction. */
gboolean honbu_record_check_size (const HonbuRecord *self, GError **error);

const HonbuStyle *honbu_record_get_style (const HonbuRecord *self);

/* When the thing happened if the record says so, or else when it was reported. */
HonbuTime honbu_record_get_time (const HonbuRecord *self);

/* Whether a position came from words, so that other words may move it. */
gboolean honbu_placement_is_looked_up (HonbuPlacement placement);

/* The names used in files and messages. An unknown name gives the first value. */
const char *honbu_placement_to_name (HonbuPlacement placement);
HonbuPlacement honbu_placement_from_name (const char *name);
const char *honbu_channel_to_name (HonbuChannel channel);
HonbuChannel honbu_channel_from_name (const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuRecord, honbu_record_free)
