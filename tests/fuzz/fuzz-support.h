/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <stdint.h>

#include "formats/honbu-import.h"

/* Each target defines this. It aborts if @input shows a fault. */
void fuzz_one (GBytes *input);

/* libFuzzer's entry points, which replay.c calls too. */
int LLVMFuzzerInitialize (int *argc, char ***argv);
int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

/* @input up to its first NUL, made valid UTF-8. */
char *fuzz_get_text (GBytes *input);

HonbuStore *fuzz_open_store (void);

/* Imports @input as a file called @name into an empty workspace, and checks the workspace. */
void fuzz_import (GBytes *input, const char *name, const char *class_name_or_null);

/* Requires a sound workspace, all of whose records can be read and written out. */
void fuzz_check_store (HonbuStore *store);

/* Requires that a call gave either a result or an error that can be shown. */
void fuzz_check_outcome (gboolean succeeded, const GError *error);
