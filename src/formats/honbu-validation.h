/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-standard.h"

/* The three quality checks of the road and rail specification, for a file of any of the standards.
 * One error fails a check. */

#define HONBU_VALIDATION_MAX_LISTED 1000

typedef enum
{
  HONBU_CHECK_FORMAT, /* 書式一貫性: well-formed XML */
  HONBU_CHECK_SCHEMA, /* 概念一貫性: valid against the schema */
  HONBU_CHECK_DOMAIN, /* 定義域一貫性: every value inside its domain */
  HONBU_N_CHECKS,
} HonbuCheck;

typedef struct
{
  HonbuCheck check;
  guint line;
  char *path; /* of elements; NULL if the file is not well formed */
  char *message;
} HonbuFinding;

typedef struct
{
  const HonbuStandard *standard; /* NULL if the file is not well formed, and nothing else ran */
  guint n_records;
  guint n_values;
  guint n_errors[HONBU_N_CHECKS];
  GArray *findings; /* the first of them */
} HonbuValidation;

/* These fail only if there is nothing to judge: no file, or XML of another kind. */
gboolean honbu_validate_text (const char *text, HonbuValidation *validation, GError **error);
gboolean honbu_validate_file (const char *path, HonbuValidation *validation, GError **error);

gboolean honbu_validation_passed (const HonbuValidation *self);

/* The share of values outside their domains, in per cent. */
double honbu_validation_get_error_rate (const HonbuValidation *self);
const char *honbu_check_get_label (HonbuCheck check);

void honbu_validation_clear (HonbuValidation *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuValidation, honbu_validation_clear)
