/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-merge.h"

#include "model/honbu-id.h"
#include "model/honbu-text.h"

#define WORD_BITS 64

/* The versions of one record, by their places in the array. A set of them is a row of bits. */
typedef struct
{
  HonbuRecord *const *versions;
  guint count;
  gsize n_words;
  guint64 *ancestors; /* a set for each version */
  guint64 *overruled;
  guint64 *followed;
  GArray *roots;
  GTree *writers; /* part → GArray of places, last first */
} Lineage;

static gboolean
set_has (const guint64 *set, guint place)
{
  return (set[place / WORD_BITS] >> (place % WORD_BITS) & 1) != 0;
}

static void
set_add (guint64 *set, guint place)
{
  set[place / WORD_BITS] |= G_GUINT64_CONSTANT (1) << (place % WORD_BITS);
}

static guint64 *
get_ancestors (const Lineage *self, guint place)
{
  return self->ancestors + place * self->n_words;
}

static void
add_ancestors (const Lineage *self, guint64 *set, guint place)
{
  for (gsize i = 0; i < self->n_words; i++)
    set[i] |= get_ancestors (self, place)[i];
}

static int
compare_parts (gconstpointer a, gconstpointer b, gpointer unused)
{
  return strcmp (a, b);
}

static void
add_writer (Lineage *self, const char *part, guint place)
{
  const HonbuRecord *version = self->versions[place];
  const HonbuField *field = version->withheld ? honbu_class_find_field (version->klass, part)
                                              : NULL;
  GArray *places = g_tree_lookup (self->writers, part);

  if (field != NULL && field->personal && honbu_record_get (version, part) == NULL)
    return;

  if (places == NULL)
    {
      places = g_array_new (FALSE, FALSE, sizeof (guint));
      g_tree_insert (self->writers, g_strdup (part), places);
    }
  g_array_append_val (places, place);
}

static void
list_writers (Lineage *self)
{
  g_autoptr (HonbuRecord) nothing = honbu_record_new (self->versions[0]->klass, FALSE);

  for (guint place = self->count; place-- > 0;)
    {
      const HonbuRecord *version = self->versions[place];
      g_autoptr (GPtrArray) first_parts = version->parent == NULL
                                              ? honbu_merge_diff (nothing, version)
                                              : NULL;

      for (guint i = 0; first_parts != NULL && i < first_parts->len; i++)
        add_writer (self, first_parts->pdata[i], place);
      for (guint i = 0;
           first_parts == NULL && version->touched != NULL && version->touched[i] != NULL; i++)
        add_writer (self, version->touched[i], place);
    }
}

static void
lineage_init (Lineage *self, const GPtrArray *versions)
{
  g_autoptr (GHashTable) places = g_hash_table_new (g_str_hash, g_str_equal);
  gsize n_words = versions->len / WORD_BITS + 1;
  gpointer found = NULL;

  *self =
      (Lineage){ (HonbuRecord *const *) versions->pdata,
                 versions->len,
                 n_words,
                 g_new0 (guint64, n_words * versions->len),
                 g_new0 (guint64, n_words),
                 g_new0 (guint64, n_words),
                 g_array_new (FALSE, FALSE, sizeof (guint)),
                 g_tree_new_full (compare_parts, NULL, g_free, (GDestroyNotify) g_array_unref) };

  for (guint place = 0; place < self->count; place++)
    {
      const HonbuRecord *version = self->versions[place];
      g_auto (GStrv) parents = honbu_id_split (version->parent);
      g_auto (GStrv) overruled = honbu_id_split (version->overruled);

      for (GStrv change = parents; *change != NULL; change++)
        if (g_hash_table_lookup_extended (places, *change, NULL, &found))
          {
            set_add (self->followed, GPOINTER_TO_UINT (found));
            set_add (get_ancestors (self, place), GPOINTER_TO_UINT (found));
            add_ancestors (self, get_ancestors (self, place), GPOINTER_TO_UINT (found));
          }
      for (GStrv change = overruled; *change != NULL; change++)
        if (g_hash_table_lookup_extended (places, *change, NULL, &found))
          set_add (self->overruled, GPOINTER_TO_UINT (found));

      if (version->parent == NULL)
        g_array_append_val (self->roots, place);
      g_hash_table_insert (places, version->change, GUINT_TO_POINTER (place));
    }
  list_writers (self);
}

static void
lineage_clear (Lineage *self)
{
  g_free (self->ancestors);
  g_free (self->overruled);
  g_free (self->followed);
  g_array_unref (self->roots);
  g_tree_unref (self->writers);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Lineage, lineage_clear)

static gboolean
is_from_feed (const HonbuRecord *version)
{
  return version->channel == HONBU_CHANNEL_FEED;
}

static int
compare_standing (gconstpointer a, gconstpointer b, gpointer lineage)
{
  const Lineage *self = lineage;
  const HonbuRecord *first = self->versions[*(const guint *) a];
  const HonbuRecord *second = self->versions[*(const guint *) b];
  int ruling = set_has (self->overruled, *(const guint *) a)
               - set_has (self->overruled, *(const guint *) b);

  if (is_from_feed (first) != is_from_feed (second))
    return is_from_feed (first) - is_from_feed (second);
  if (ruling != 0 && !is_from_feed (first))
    return ruling;
  if (first->reported != second->reported)
    return (first->reported < second->reported) != is_from_feed (first) ? -1 : 1;
  return strcmp (first->change, second->change);
}

/* Two consoles that import one file start the same record twice. To change what one of those said
 * is to change what the other said. */
static gboolean
has_replaced_twin (const Lineage *self, guint place, const guint64 *replaced, const char *part)
{
  for (guint i = 0; self->versions[place]->parent == NULL && i < self->roots->len; i++)
    {
      guint root = g_array_index (self->roots, guint, i);

      if (set_has (replaced, root)
          && honbu_merge_part_equal (self->versions[root], self->versions[place], part))
        return TRUE;
    }
  return FALSE;
}

/* The writers of @part that no later one knew of, the winner first. */
static GArray *
list_contenders (Lineage *self, const char *part, const GArray *writers)
{
  g_autofree guint64 *replaced = g_new0 (guint64, self->n_words);
  GArray *contenders = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint i = 0; i < writers->len; i++)
    add_ancestors (self, replaced, g_array_index (writers, guint, i));

  for (guint i = 0; i < writers->len; i++)
    {
      guint place = g_array_index (writers, guint, i);

      if (!set_has (replaced, place) && !has_replaced_twin (self, place, replaced, part))
        g_array_append_val (contenders, place);
    }
  g_array_sort_with_data (contenders, compare_standing, self);
  return contenders;
}

static void
add_clash (const Lineage *self, GArray *clashes, const char *part, guint winner, guint loser)
{
  HonbuClash clash = { honbu_text_intern (part), self->versions[winner], self->versions[loser] };

  for (guint place = 0; place < self->count; place++)
    if (set_has (get_ancestors (self, winner), place)
        && set_has (get_ancestors (self, loser), place))
      clash.base = self->versions[place];
  g_array_append_val (clashes, clash);
}

static void
settle_part (const Lineage *self,
             HonbuRecord *merged,
             const char *part,
             const GArray *contenders,
             GArray *clashes)
{
  const guint *places = &g_array_index (contenders, guint, 0);

  honbu_merge_copy_part (merged, self->versions[places[0]], part);
  for (guint i = 1; i < contenders->len; i++)
    {
      guint same = 0;

      while (
          !honbu_merge_part_equal (self->versions[places[same]], self->versions[places[i]], part))
        same++;
      if (same == i && !is_from_feed (self->versions[places[i]]))
        add_clash (self, clashes, part, places[0], places[i]);
    }
}

/* An edit that the deletion at @place did not know of; @count if there is none. */
static guint
find_unseen_edit (const Lineage *self, guint place)
{
  for (guint other = self->count; other-- > 0;)
    {
      const HonbuRecord *version = self->versions[other];
      gboolean outdated = is_from_feed (version)
                          && version->reported <= self->versions[place]->reported;

      if (!version->deleted && !outdated && version->parent != NULL
          && version->channel != HONBU_CHANNEL_MERGE
          && !set_has (get_ancestors (self, place), other))
        return other;
    }
  return self->count;
}

static void
settle_deletion (const Lineage *self,
                 HonbuRecord *merged,
                 const GArray *contenders,
                 GArray *clashes)
{
  guint contested = self->count;

  merged->deleted = FALSE;
  for (guint i = 0; i < contenders->len; i++)
    {
      guint place = g_array_index (contenders, guint, i);

      if (self->versions[place]->deleted && find_unseen_edit (self, place) == self->count)
        merged->deleted = TRUE;
      else if (self->versions[place]->deleted)
        contested = place;
    }

  if (!merged->deleted && contested < self->count && !is_from_feed (self->versions[contested]))
    add_clash (self, clashes, HONBU_PART_DELETED, find_unseen_edit (self, contested), contested);
}

static int
compare_changes (gconstpointer a, gconstpointer b)
{
  return strcmp ((*(const HonbuRecord *const *) a)->change,
                 (*(const HonbuRecord *const *) b)->change);
}

/* All but the parts, which are settled one by one. */
static HonbuRecord *
combine_heads (const Lineage *self)
{
  g_autoptr (GPtrArray) heads = g_ptr_array_new ();
  g_autoptr (GString) parents = g_string_new (NULL);
  guint n_reports = 0;

  for (guint place = 0; place < self->count; place++)
    {
      n_reports += self->versions[place]->channel != HONBU_CHANNEL_MERGE ? 1 : 0;
      if (!set_has (self->followed, place))
        g_ptr_array_add (heads, self->versions[place]);
    }

  g_ptr_array_sort (heads, compare_changes);

  HonbuRecord *merged = honbu_record_copy (g_ptr_array_index (heads, 0));

  if (heads->len == 1)
    return merged;

  for (guint place = 0; place < self->count; place++)
    if (honbu_class_refines (self->versions[place]->klass, merged->klass))
      merged->klass = self->versions[place]->klass;

  for (guint i = 0; i < heads->len; i++)
    {
      const HonbuRecord *head = g_ptr_array_index (heads, i);

      g_string_append_printf (parents, "%s%s", i > 0 ? " " : "", head->change);
      merged->reported = MAX (merged->reported, head->reported);
      merged->version = MAX (MAX (merged->version, head->version), n_reports);
      honbu_record_attach_all (merged, head);
    }

  g_free (merged->change);
  merged->change = honbu_id_derive ("merge", merged->training, parents->str);
  honbu_text_replace (&merged->parent, parents->str);
  g_clear_pointer (&merged->touched, g_strfreev);
  g_clear_pointer (&merged->overruled, g_free);
  g_clear_pointer (&merged->author, g_free);
  g_clear_pointer (&merged->source, g_free);
  merged->channel = HONBU_CHANNEL_MERGE;
  merged->origin = NULL;
  merged->local = TRUE;
  return merged;
}

GPtrArray *
honbu_merge_diff (const HonbuRecord *a, const HonbuRecord *b)
{
  static const char *const fixed_parts[] = { HONBU_PART_DELETED, HONBU_PART_DISASTER,
                                             HONBU_PART_GEOMETRY };
  GPtrArray *parts = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < b->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (b->values, HonbuValue, i);

      if (g_strcmp0 (honbu_record_get (a, value->name), value->text) != 0)
        g_ptr_array_add (parts, g_strdup (value->name));
    }
  for (guint i = 0; i < a->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (a->values, HonbuValue, i);

      if (honbu_record_get (b, value->name) == NULL)
        g_ptr_array_add (parts, g_strdup (value->name));
    }
  for (gsize i = 0; i < G_N_ELEMENTS (fixed_parts); i++)
    if (!honbu_merge_part_equal (a, b, fixed_parts[i]))
      g_ptr_array_add (parts, g_strdup (fixed_parts[i]));
  return parts;
}

gboolean
honbu_merge_part_equal (const HonbuRecord *a, const HonbuRecord *b, const char *part)
{
  if (g_str_equal (part, HONBU_PART_GEOMETRY))
    return honbu_geometry_equal (a->geometry, b->geometry);
  if (g_str_equal (part, HONBU_PART_DELETED))
    return a->deleted == b->deleted;
  if (g_str_equal (part, HONBU_PART_DISASTER))
    return g_strcmp0 (a->disaster, b->disaster) == 0;
  return g_strcmp0 (honbu_record_get (a, part), honbu_record_get (b, part)) == 0;
}

void
honbu_merge_copy_part (HonbuRecord *to, const HonbuRecord *from, const char *part)
{
  if (g_str_equal (part, HONBU_PART_GEOMETRY))
    honbu_record_place (to, from->geometry, from->placement, from->precision_m);
  else if (g_str_equal (part, HONBU_PART_DELETED))
    to->deleted = from->deleted;
  else if (g_str_equal (part, HONBU_PART_DISASTER))
    honbu_text_replace (&to->disaster, from->disaster);
  else
    honbu_record_put (to, part, honbu_record_get (from, part));
}

gboolean
honbu_merge_would_clash (const HonbuRecord *base, const HonbuRecord *a, const HonbuRecord *b)
{
  g_autoptr (HonbuRecord) nothing = honbu_record_new (a->klass, a->training);
  const HonbuRecord *origin = base != NULL ? base : nothing;
  g_autoptr (GPtrArray) parts = honbu_merge_diff (a, b);

  for (guint i = 0; i < parts->len; i++)
    if (!honbu_merge_part_equal (origin, a, parts->pdata[i])
        && !honbu_merge_part_equal (origin, b, parts->pdata[i]))
      return TRUE;
  return FALSE;
}

HonbuRecord *
honbu_merge (const GPtrArray *versions, GArray *clashes)
{
  g_auto (Lineage) lineage;

  lineage_init (&lineage, versions);

  HonbuRecord *merged = combine_heads (&lineage);
  g_autoptr (HonbuRecord) settled = honbu_record_copy (merged);

  for (GTreeNode *node = g_tree_node_first (lineage.writers); node != NULL;
       node = g_tree_node_next (node))
    {
      const char *part = g_tree_node_key (node);
      g_autoptr (GArray) contenders = list_contenders (&lineage, part, g_tree_node_value (node));

      if (g_str_equal (part, HONBU_PART_DELETED))
        settle_deletion (&lineage, merged->local ? merged : settled, contenders, clashes);
      else if (contenders->len > 0)
        settle_part (&lineage, merged->local ? merged : settled, part, contenders, clashes);
    }

  for (guint i = 0; i < versions->len; i++)
    honbu_record_keep_file_names (merged, g_ptr_array_index (versions, i));

  /* A version that follows all the others has settled everything that its author was shown. */
  if (!merged->local)
    honbu_record_keep_personal_values (merged, settled);
  return merged;
}
