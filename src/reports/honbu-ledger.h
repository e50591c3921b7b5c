/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "reports/honbu-survey.h"

G_BEGIN_DECLS

/* Sums the figures of 第4号様式 so that nothing is counted twice. Each figure of a municipality is
 * that of its latest report or table, or else what its records add up to. */

/* Part 2 has no item for the municipality that sends it, so Honbu's own carry it in this. */
#define HONBU_SENDER_KEY HONBU_EXTRA_PREFIX "市町村_消防本部名"

typedef enum
{
  HONBU_ACCOUNT_MUNICIPALITY,
  HONBU_ACCOUNT_OTHER_SENDER, /* a fire headquarters, or a code that no pack explains */
  HONBU_ACCOUNT_PREFECTURE,   /* its own total */
  HONBU_ACCOUNT_NOWHERE,      /* records whose municipality is not known */
} HonbuAccountType;

typedef struct
{
  HonbuAccountType type;
  char *name; /* NULL if it has none */
  const HonbuMunicipality *municipality;
  const HonbuPrefecture *prefecture;
  const HonbuRecord *outline;   /* its latest report of part 1, or NULL */
  const HonbuRecord *detail;    /* and of part 2 */
  const HonbuRecord *table_row; /* the latest that gives it a figure, or NULL */
  HonbuFigures *stated;         /* by those */
  HonbuFigures *counted;        /* from its records */
  HonbuFigures *added;          /* to the total */
  gboolean uses_records;
  gboolean omits_records; /* some are covered by a report, or may be */
} HonbuAccount;

typedef struct
{
  const HonbuPrefecture *prefecture;     /* NULL for any */
  const HonbuMunicipality *municipality; /* likewise */
  GPtrArray *facts;                      /* those that may be there */
  GPtrArray *accounts;
  HonbuFigures *total;
} HonbuLedger;

/* Passes over the reports whose ids are in @own, which were made from these same records. It points
 * into @survey. */
HonbuLedger *honbu_ledger_new (HonbuStore *store,
                               const HonbuSurvey *survey,
                               const char *prefecture_or_null,
                               const char *municipality_or_null,
                               GHashTable *own);
void honbu_ledger_free (HonbuLedger *self);

/* The later of its reports, or NULL. */
const HonbuRecord *honbu_account_get_latest (const HonbuAccount *self);

G_END_DECLS
