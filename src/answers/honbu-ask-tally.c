/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "answers/honbu-inquiry.h"
#include "answers/honbu-municipalities.h"
#include "answers/honbu-region.h"
#include "place/honbu-address-tree.h"
#include "place/honbu-gazetteer.h"
#include "place/honbu-outline.h"

/* Past this many, they are too small on the map for their outlines to be worth reading. */
#define MAX_OUTLINES 100

typedef struct
{
  char *name;
  const HonbuMunicipality *municipality;
  HonbuGeometry *outline;
  GHashTable *counts; /* HonbuStyle → number of records */
  guint total;
  GArray *positions;
} Group;

typedef struct
{
  HonbuGrouping grouping;
  HonbuMunicipalities *municipalities;
  GPtrArray *offices; /* of HonbuPlace */
  GPtrArray *regions; /* of each of those */
  GPtrArray *groups;
  GHashTable *groups_by_key;
  Group *unknown;
  Group *all;
} Tally;

static Group *
group_new (const char *name)
{
  return g_memdup2 (&(Group){ g_strdup (name), .counts = g_hash_table_new (NULL, NULL),
                              .positions = g_array_new (FALSE, FALSE, sizeof (HonbuPosition)) },
                    sizeof (Group));
}

static void
group_free (Group *group)
{
  g_free (group->name);
  g_hash_table_unref (group->counts);
  g_array_unref (group->positions);
  g_free (group);
}

static void
tally_clear (Tally *self)
{
  g_clear_pointer (&self->municipalities, honbu_municipalities_free);
  g_clear_pointer (&self->offices, g_ptr_array_unref);
  g_ptr_array_unref (self->regions);
  g_ptr_array_unref (self->groups);
  g_hash_table_unref (self->groups_by_key);
  group_free (self->unknown);
  group_free (self->all);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Tally, tally_clear)

static guint
get_count (const Group *group, const HonbuStyle *style)
{
  return GPOINTER_TO_UINT (g_hash_table_lookup (group->counts, style));
}

static Group *
ensure_group (Tally *self, const char *name, const HonbuMunicipality *municipality)
{
  g_autofree char *key = g_strdup_printf ("%p %s", (gconstpointer) municipality, name);
  Group *group = g_hash_table_lookup (self->groups_by_key, key);

  if (group == NULL)
    {
      group = group_new (name);
      group->municipality = municipality;
      g_ptr_array_add (self->groups, group);
      g_hash_table_insert (self->groups_by_key, g_steal_pointer (&key), group);
    }
  return group;
}

static Group *
find_group (Tally *self, const HonbuRecord *record)
{
  if (self->grouping == HONBU_BY_MUNICIPALITY)
    {
      const HonbuMunicipality *municipality = honbu_municipalities_find (self->municipalities,
                                                                         record);

      return municipality != NULL ? ensure_group (self, municipality->name, municipality)
                                  : self->unknown;
    }

  if (self->grouping == HONBU_BY_OFFICE)
    {
      const char *office = honbu_record_get_role (record, HONBU_ROLE_ORGANISATION);

      return office != NULL ? ensure_group (self, office, NULL) : self->unknown;
    }

  for (guint i = 0; record->geometry != NULL && i < self->regions->len; i++)
    if (honbu_region_holds (self->regions->pdata[i], honbu_geometry_get_anchor (record->geometry)))
      {
        const HonbuPlace *office = g_ptr_array_index (self->offices, i);
        Group *group = ensure_group (self, office->name, NULL);

        group->outline = office->geometry;
        return group;
      }
  return self->unknown;
}

static void
count_cb (const HonbuRecord *record, gpointer user_data)
{
  Tally *self = user_data;
  const HonbuStyle *style = honbu_record_get_style (record)->kind;
  Group *groups[] = { find_group (self, record), self->all };

  for (gsize i = 0; i < G_N_ELEMENTS (groups); i++)
    {
      g_hash_table_insert (groups[i]->counts, (gpointer) style,
                           GUINT_TO_POINTER (get_count (groups[i], style) + 1));
      groups[i]->total++;
    }
  if (record->geometry != NULL)
    g_array_append_vals (groups[0]->positions,
                         (HonbuPosition[]){ honbu_geometry_get_anchor (record->geometry) }, 1);
}

static gboolean
load_offices (Tally *self, HonbuStore *store, GError **error)
{
  self->offices = honbu_gazetteer_list (store, &(HonbuPlaceFilter){ HONBU_PLACE_OFFICE_AREA },
                                        error);
  for (guint i = 0; self->offices != NULL && i < self->offices->len;)
    {
      HonbuGeometry *area = ((const HonbuPlace *) self->offices->pdata[i])->geometry;

      if (area == NULL || area->shape != HONBU_SHAPE_AREA)
        g_ptr_array_remove_index (self->offices, i);
      else
        g_ptr_array_insert (self->regions, (int) i++, honbu_region_new (area));
    }
  return self->offices != NULL;
}

static guint
count_theme (const Group *group, const HonbuTheme *theme)
{
  guint total = 0;

  for (guint i = 0; i < theme->n_styles; i++)
    total += get_count (group, &theme->styles[i]);
  return total;
}

/* Every row has the columns of all the styles that occur anywhere. */
static void
add_theme (const Tally *self,
           const Group *group,
           const HonbuTheme *theme,
           HonbuAnswerRow *row,
           GString *detail)
{
  guint total = count_theme (group, theme);
  const char *separator = ": ";

  honbu_answer_row_set_number (row, theme->name, theme->label, total);
  if (total > 0)
    g_string_append_printf (detail, "%s%s %u", detail->len > 0 ? "\n" : "", theme->label, total);

  for (const HonbuStyle *style = theme->styles;
       theme->n_styles > 1 && style < theme->styles + theme->n_styles; style++)
    {
      if (get_count (self->all, style) == 0)
        continue;

      g_autofree char *key = g_strjoin (".", theme->name, style->name, NULL);
      g_autofree char *label = g_strjoin (": ", theme->label, style->label, NULL);

      honbu_answer_row_set_number (row, key, label, get_count (group, style));
      if (get_count (group, style) > 0)
        {
          g_string_append_printf (detail, "%s%s %u", separator, style->label,
                                  get_count (group, style));
          separator = " · ";
        }
    }
}

static HonbuGeometry *
get_shape (const Tally *self, const Group *group, HonbuStore *store)
{
  const HonbuMunicipality *municipality = group->municipality;

  if (group->outline != NULL || group->positions->len == 0)
    return honbu_geometry_ref (group->outline);

  HonbuPlace place = { .type = HONBU_PLACE_ADDRESS,
                       .level = HONBU_LEVEL_CITY,
                       .position = honbu_positions_get_middle (group->positions) };

  if (municipality != NULL && municipality->prefecture != NULL && self->groups->len <= MAX_OUTLINES)
    {
      place.prefecture = (char *) municipality->prefecture->name;
      place.city = municipality->name;
      honbu_outline_attach (store, &place, NULL);
    }
  return place.geometry != NULL ? place.geometry : honbu_geometry_new_point (place.position, NULL);
}

static void
add_row (const Tally *self, const Group *group, HonbuAnswerList *list, HonbuGeometry *shape)
{
  HonbuAnswerRow *row = honbu_answer_list_add (list, group->name, shape);
  const HonbuMunicipality *municipality = group->municipality;
  GString *detail = g_string_new (NULL);

  if (self->grouping == HONBU_BY_MUNICIPALITY)
    {
      honbu_answer_row_set_text (row, "prefecture", C_ ("answer", "Prefecture"),
                                 municipality != NULL && municipality->prefecture != NULL
                                     ? municipality->prefecture->name
                                     : NULL);
      honbu_answer_row_set_text (row, "code", C_ ("answer", "Municipality code"),
                                 municipality != NULL ? municipality->code : NULL);
    }
  honbu_answer_row_set_number (row, "total", C_ ("answer", "Total"), group->total);
  for (guint i = 0; i < honbu_theme_count (); i++)
    if (count_theme (self->all, honbu_theme_get (i)) > 0)
      add_theme (self, group, honbu_theme_get (i), row, detail);

  row->detail = g_string_free (detail, detail->len == 0);
  row->figure = g_strdup_printf ("%u", group->total);
  row->count = group->total;
}

/* In the order of their codes, as an office lists them. Those with none follow, the largest first.
 */
static int
compare_groups (gconstpointer a, gconstpointer b)
{
  const Group *first = *(const Group *const *) a;
  const Group *second = *(const Group *const *) b;

  gboolean coded[] = { first->municipality != NULL && first->municipality->code != NULL,
                       second->municipality != NULL && second->municipality->code != NULL };

  if (coded[0] || coded[1])
    return coded[0] && coded[1]
               ? honbu_municipality_compare (first->municipality, second->municipality)
               : coded[1] - coded[0];
  if (first->total != second->total)
    return first->total > second->total ? -1 : 1;
  return strcmp (first->name, second->name);
}

gboolean
honbu_ask_tally (const HonbuInquiry *inquiry, GError **error)
{
  const char *const words[HONBU_N_GROUPINGS][3] = {
    { _("By municipality"),
        _("Municipality not known"),
           _("A municipality is told by its boundaries, which come in a region pack, or else by the address.") },
        { _("By reporting office"), _("Reporting office not known"), NULL },
          { _("By office’s area"), _("In no office’s area, or no position"),
                                       _("Offices’ areas come in a region pack.") },
          };
  HonbuAnswer *answer = inquiry->answer;
  HonbuGrouping grouping = inquiry->question->grouping;
  g_auto (Tally) self = {
    grouping,
    .regions = g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_region_free),
    .groups = g_ptr_array_new_with_free_func ((GDestroyNotify) group_free),
    .groups_by_key = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
    .unknown = group_new (words[grouping][1]),
    .all = group_new (C_ ("answer", "Total")),
  };

  self.municipalities = honbu_municipalities_new (inquiry->store, error);
  if (self.municipalities == NULL || !load_offices (&self, inquiry->store, error)
      || !honbu_inquiry_each (inquiry, NULL, count_cb, &self, error))
    return FALSE;

  HonbuAnswerList *found = honbu_answer_add_list (answer, "found", words[grouping][0],
                                                  HONBU_TONE_COUNT);
  HonbuAnswerList *unknown = honbu_answer_add_list (answer, "unknown",
                                                    _("Counted apart"), HONBU_TONE_HIDDEN);

  g_ptr_array_sort (self.groups, compare_groups);
  for (guint i = 0; i < self.groups->len; i++)
    add_row (&self, self.groups->pdata[i], found,
             get_shape (&self, self.groups->pdata[i], inquiry->store));
  if (self.unknown->total > 0)
    add_row (&self, self.unknown, unknown, NULL);
  add_row (&self, self.all,
           honbu_answer_add_list (answer, "all", _("In all"), HONBU_TONE_HIDDEN), NULL);

  if (self.unknown->total > 0)
    honbu_answer_summarise (answer,
                            ngettext ("%u record, with %u counted apart",
                                      "%u records, with %u counted apart", self.all->total),
                            self.all->total, self.unknown->total);
  else
    honbu_answer_summarise (answer,
                            ngettext ("%u record in all", "%u records in all", self.all->total),
                            self.all->total);
  if (self.unknown->total > 0 && words[grouping][2] != NULL)
    honbu_answer_add_note (answer, "%s", words[grouping][2]);
  return TRUE;
}
