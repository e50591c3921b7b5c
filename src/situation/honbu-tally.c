/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "situation/honbu-tally.h"
#include "model/honbu-text.h"

#include <glib/gi18n.h>

struct HonbuTally
{
  GHashTable *counts; /* HonbuStyle → number of records */
  guint total;
  HonbuHeadline headline;
  gboolean has_head_count;
};

static gboolean
style_is (const HonbuStyle *style, const char *theme, const char *name)
{
  return g_str_equal (style->theme->name, theme)
         && (name == NULL || g_str_equal (style->name, name));
}

static void
add_count (const HonbuStyle *style, guint records, gint64 people, gpointer user_data)
{
  HonbuTally *self = user_data;
  HonbuHeadline share = honbu_headline_of (style, records, people);

  g_hash_table_insert (self->counts, (gpointer) style,
                       GUINT_TO_POINTER (honbu_tally_get_style (self, style) + records));
  self->total += records;

  self->headline.damage += share.damage;
  self->headline.closed_roads += share.closed_roads;
  self->headline.open_shelters += share.open_shelters;
  self->headline.evacuees += MAX (share.evacuees, 0);
  self->has_head_count |= share.open_shelters > 0 && share.evacuees >= 0;
}

HonbuHeadline
honbu_headline_of (const HonbuStyle *style, guint records, gint64 people)
{
  gboolean open = style_is (style, "shelter", "open") || style_is (style, "shelter", "full");

  /* A shaded municipality sums up incidents, and is not one. */
  gboolean damage = style_is (style, "damage", NULL) && style->look == HONBU_LOOK_TINT;

  return (HonbuHeadline){ .damage = damage ? records : 0,
                          .closed_roads = style_is (style, "restriction", "closed") ? records : 0,
                          .open_shelters = open ? records : 0,
                          .evacuees = open ? people : 0 };
}

char *
honbu_tally_format (gint64 count)
{
  return count < 0 ? g_strdup (_("Not known")) : honbu_text_group_digits ((guint64) count);
}

HonbuTally *
honbu_tally_new (HonbuStore *store, const HonbuFilter *filter, GError **error)
{
  g_autoptr (HonbuTally) self = g_new0 (HonbuTally, 1);
  HonbuFilter drawn = *filter;

  drawn.without_ambient = FALSE;
  self->counts = g_hash_table_new (NULL, NULL);
  return honbu_store_count_by_style (store, &drawn, add_count, self, error)
             ? g_steal_pointer (&self)
             : NULL;
}

void
honbu_tally_free (HonbuTally *self)
{
  g_hash_table_unref (self->counts);
  g_free (self);
}

guint
honbu_tally_get_style (const HonbuTally *self, const HonbuStyle *style)
{
  return GPOINTER_TO_UINT (g_hash_table_lookup (self->counts, style));
}

guint
honbu_tally_get_theme (const HonbuTally *self, const HonbuTheme *theme)
{
  guint count = 0;

  for (guint i = 0; i < theme->n_styles; i++)
    count += honbu_tally_get_style (self, &theme->styles[i]);
  return count;
}

guint
honbu_tally_get_total (const HonbuTally *self)
{
  return self->total;
}

HonbuHeadline
honbu_tally_get_headline (const HonbuTally *self)
{
  HonbuHeadline headline = self->headline;

  if (headline.open_shelters > 0 && !self->has_head_count)
    headline.evacuees = -1;
  return headline;
}

char *
honbu_tally_describe_listed (guint limit, guint total)
{
  g_autofree char *listed = honbu_tally_format (limit);
  g_autofree char *all = honbu_tally_format (total);

  return total > limit ? g_strdup_printf (_("Newest %s of %s"), listed, all)
                       : g_strdup_printf (ngettext ("%s record", "%s records", total), all);
}
