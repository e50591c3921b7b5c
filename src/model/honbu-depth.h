/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* A depth of water in metres, as hazard maps give it: one figure, or a range from @least up to but
 * not including @most. The two are equal for one figure, and @most is infinite for "or more". */
typedef struct
{
  double least;
  double most;
} HonbuDepth;

/* Reads "0.5m以上3m未満", "0.3～1.0m", "～30cm", "20m以上", "1.2" and the stored forms. */
gboolean honbu_depth_parse (const char *text_or_null, HonbuDepth *depth);

/* The stored form: "1.2", "0.5-3" or "20-". */
char *honbu_depth_to_text (HonbuDepth depth);

/* In the user's language. */
char *honbu_depth_describe (HonbuDepth depth);
