/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "reports/honbu-ledger.h"

/* Tells whose account in a ledger a record belongs to, and opens that if need be. */
typedef struct
{
  HonbuLedger *ledger;
  const HonbuSurvey *survey;
  HonbuStore *store;
  GHashTable *accounts; /* by a municipality, a prefecture or an interned name */
  GHashTable *coded; /* a code → its municipality, or NULL if several claim it; made when needed */
} HonbuAccountant;

HonbuAccount *honbu_accountant_open (HonbuAccountant *self, const HonbuAccount *wanted);

/* These give NULL for a place that the ledger is not about. */
HonbuAccount *honbu_accountant_find_sender (HonbuAccountant *self, const HonbuRecord *report);
HonbuAccount *honbu_accountant_find_subject (HonbuAccountant *self, const HonbuRecord *table_row);
