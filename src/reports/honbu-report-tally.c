/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-report-tally.h"

#include <glib/gi18n.h>

#define COUNT_COLUMNS 2
#define HEADING_HEIGHT 8.0
#define ROW_HEIGHT 4.8
#define TYPE_SIZE 8.5

/* What one row counts. */
typedef struct
{
  const HonbuMunicipality *municipality;
  GPtrArray *facts;
  HonbuFigures *figures;
  gint64 weight; /* how much there is to count */
} Group;

static Group *
group_new (const HonbuMunicipality *municipality)
{
  return g_memdup2 (&(Group){ municipality, g_ptr_array_new (), honbu_figures_new () },
                    sizeof (Group));
}

static void
group_free (Group *self)
{
  g_ptr_array_unref (self->facts);
  g_hash_table_unref (self->figures);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Group, group_free)

static void
group_absorb (Group *self, const Group *other)
{
  g_ptr_array_extend (self->facts, other->facts, NULL, NULL);
  honbu_figures_add_all (self->figures, other->figures, 1);
}

static int
compare_places (gconstpointer a, gconstpointer b)
{
  return honbu_municipality_compare ((*(const Group *const *) a)->municipality,
                                     (*(const Group *const *) b)->municipality);
}

/* Where people have died comes first, and what has no municipality last. */
static int
compare_weights (gconstpointer a, gconstpointer b)
{
  const Group *first = *(const Group *const *) a;
  const Group *second = *(const Group *const *) b;
  gint64 dead[] = { MAX (honbu_figures_get (first->figures, HONBU_FIGURE_DEAD), 0),
                    MAX (honbu_figures_get (second->figures, HONBU_FIGURE_DEAD), 0) };

  if (first->municipality == NULL || second->municipality == NULL)
    return compare_places (a, b);
  if (dead[0] != dead[1])
    return dead[0] < dead[1] ? 1 : -1;
  return (first->weight < second->weight) - (first->weight > second->weight);
}

static Group *
ensure_group (GPtrArray *groups, GHashTable *index, const HonbuMunicipality *municipality)
{
  Group *group = g_hash_table_lookup (index, municipality);

  if (group == NULL)
    {
      group = group_new (municipality);
      g_ptr_array_add (groups, group);
      g_hash_table_insert (index, (gpointer) municipality, group);
    }
  return group;
}

/* In the order of their codes. A group has all of its municipality's facts, since those that are
 * not counted tell a zero from what is not known. */
static GPtrArray *
list_groups (const HonbuReport *report, const HonbuCount *const *counts)
{
  GPtrArray *groups = g_ptr_array_new_with_free_func ((GDestroyNotify) group_free);
  g_autoptr (GHashTable) index = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < report->survey->facts->len; i++)
    {
      HonbuFact *fact = g_ptr_array_index (report->survey->facts, i);
      Group *group = ensure_group (groups, index, fact->municipality);

      g_ptr_array_add (group->facts, fact);
      for (const HonbuCount *const *count = counts; *count != NULL; count++)
        group->weight += honbu_fact_is_counted (fact, *count) ? fact->style->rank + 1 : 0;
    }
  for (guint i = 0; i < report->ledger->accounts->len; i++)
    {
      const HonbuAccount *account = g_ptr_array_index (report->ledger->accounts, i);
      Group *group = ensure_group (groups, index, account->municipality);

      honbu_figures_add_all (group->figures, account->added, 1);
      for (const HonbuCount *const *count = counts; *count != NULL; count++)
        if ((*count)->figure != NULL)
          group->weight += MAX (honbu_figures_get (account->added, (*count)->figure), -1) + 1;
    }
  for (guint i = groups->len; i-- > 0;)
    if (((const Group *) groups->pdata[i])->weight == 0)
      g_ptr_array_remove_index_fast (groups, i);
  g_ptr_array_sort (groups, compare_places);
  return groups;
}

/* With no @group, it is the row of labels. */
static void
add_row (HonbuLayout *self,
         const char *name,
         HonbuBoxLook look,
         const HonbuCount *const *counts,
         const Group *group)
{
  guint row = honbu_worksheet_add_rows (self->sheet, 1,
                                        group != NULL ? ROW_HEIGHT : HEADING_HEIGHT);
  guint n_counts = 0;

  while (counts[n_counts] != NULL)
    n_counts++;

  guint each = MAX (COUNT_COLUMNS, HONBU_LAYOUT_COLUMNS / (n_counts + 1));
  guint first = HONBU_LAYOUT_COLUMNS - n_counts * each;

  honbu_worksheet_get_row (self->sheet, row)->keep = group == NULL;
  honbu_layout_put_text (self, HONBU_AT (0, row, first, 1), look, TYPE_SIZE, name);
  for (guint i = 0; i < n_counts; i++)
    {
      HonbuBoxRange range = HONBU_AT (first + i * each, row, each, 1);

      if (group == NULL)
        honbu_layout_put_label (self, range, g_dpgettext2 (NULL, "report", counts[i]->label));
      else
        honbu_layout_put_number (self, range, look,
                                 counts[i]->figure != NULL
                                     ? honbu_figures_get (group->figures, counts[i]->figure)
                                     : honbu_facts_count (group->facts, counts[i]))
            ->size = TYPE_SIZE;
    }
}

void
honbu_layout_add_tally (HonbuLayout *self, const HonbuCount *const *counts, guint max_rows)
{
  g_autoptr (GPtrArray) groups = list_groups (self->report, counts);
  g_autoptr (Group) rest = group_new (NULL);
  gboolean has_nowhere = groups->len > 0
                         && ((const Group *) groups->pdata[groups->len - 1])->municipality == NULL;
  guint n_places = groups->len - (guint) has_nowhere;
  guint n_named = groups->len > max_rows ? max_rows - 1 - (guint) has_nowhere : n_places;
  g_autofree char *others = g_strdup_printf (C_ ("report", "%u others"), n_places - n_named);

  if (n_named < n_places)
    g_ptr_array_sort (groups, compare_weights);
  add_row (self, C_ ("report", "Municipality"), HONBU_BOX_SHADED | HONBU_BOX_CENTRE, counts, NULL);
  for (guint i = 0; i < n_places; i++)
    if (i < n_named)
      add_row (self, ((const Group *) groups->pdata[i])->municipality->name, 0, counts,
               groups->pdata[i]);
    else
      group_absorb (rest, groups->pdata[i]);
  if (n_named < n_places)
    add_row (self, others, 0, counts, rest);
  if (has_nowhere)
    add_row (self, C_ ("report", "Municipality not known"), 0, counts, groups->pdata[n_places]);
  add_row (self, C_ ("report", "Total"), HONBU_BOX_BOLD, counts,
           &(Group){ NULL, self->report->survey->facts, self->report->ledger->total });
}

guint
honbu_tally_count_rows (double height)
{
  return (guint) MAX (0, (height - HEADING_HEIGHT - ROW_HEIGHT) / ROW_HEIGHT);
}
