/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-merge.h"

#include "model/honbu-text.h"

static gboolean
gained_attachment (const HonbuRecord *base, const HonbuRecord *edit, guint index)
{
  return !honbu_record_has_attachment (base,
                                       &g_array_index (edit->attachments, HonbuAttachment, index));
}

/* Whether @edit changed anything other than being deleted. */
static gboolean
was_edited (const HonbuRecord *base, const HonbuRecord *edit)
{
  HonbuRecord alive = *edit;

  alive.deleted = base->deleted;
  return !honbu_record_says_same (base, &alive);
}

static void
merge_attachments (HonbuRecord *merged, const HonbuRecord *base, const HonbuRecord *mine)
{
  for (guint i = merged->attachments->len; i-- > 0;)
    if (!gained_attachment (base, merged, i) && gained_attachment (mine, merged, i))
      g_array_remove_index (merged->attachments, i);

  for (guint i = 0; i < mine->attachments->len; i++)
    {
      const HonbuAttachment *attachment = &g_array_index (mine->attachments, HonbuAttachment, i);

      if (gained_attachment (base, mine, i))
        honbu_record_attach (merged, attachment->hash, attachment->name, attachment->page);
    }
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

HonbuRecord *
honbu_merge (const HonbuRecord *base,
             const HonbuRecord *mine,
             const HonbuRecord *theirs,
             GPtrArray *clashes)
{
  g_autoptr (HonbuRecord) nothing = honbu_record_new (theirs->klass, theirs->training);
  const HonbuRecord *origin = base != NULL ? base : nothing;
  g_autoptr (GPtrArray) changed = honbu_merge_diff (origin, mine);
  HonbuRecord *merged = honbu_record_copy (theirs);

  for (guint i = 0; i < changed->len; i++)
    {
      const char *part = g_ptr_array_index (changed, i);

      if (honbu_merge_part_equal (origin, theirs, part))
        honbu_merge_copy_part (merged, mine, part);
      else if (!honbu_merge_part_equal (mine, theirs, part))
        g_ptr_array_add (clashes, g_strdup (part));
    }
  merge_attachments (merged, origin, mine);

  if (!origin->deleted && mine->deleted != theirs->deleted
      && was_edited (origin, mine->deleted ? theirs : mine))
    {
      merged->deleted = FALSE;
      g_ptr_array_add (clashes, g_strdup (HONBU_PART_DELETED));
    }
  return merged;
}
