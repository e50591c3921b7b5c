/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#define HONBU_ERROR (honbu_error_quark ())

typedef enum
{
  HONBU_ERROR_INVALID, /* a value, file or message is malformed */
  HONBU_ERROR_NOT_FOUND,
  HONBU_ERROR_TOO_LARGE,   /* past a documented limit */
  HONBU_ERROR_UNSUPPORTED, /* well formed, but not something this release handles */
  HONBU_ERROR_STORAGE,     /* the workspace could not be read or written */
  HONBU_ERROR_UNREACHABLE, /* no answer from the hub; worth trying again */
  HONBU_ERROR_DENIED,      /* the token or role does not allow it */
  HONBU_ERROR_STALE,       /* the edit was made on a version that is no longer current */
  HONBU_ERROR_LOCKED,
  HONBU_ERROR_AMBIGUOUS, /* the user must say what a file holds */
  HONBU_ERROR_TOO_FAST,  /* past the hub's limit on the rate of requests */
  HONBU_ERROR_UNTRUSTED, /* the hub's certificate is not known to be its own */
} HonbuError;

GQuark honbu_error_quark (void);

/* Sets @error and returns FALSE, so that a check and its failure read as one statement. */
#define honbu_fail(error, code, ...) (g_set_error (error, HONBU_ERROR, code, __VA_ARGS__), FALSE)

/* The same, for functions that return a pointer. */
#define honbu_fail_null(error, code, ...)                                                          \
  (g_set_error (error, HONBU_ERROR, code, __VA_ARGS__), NULL)
