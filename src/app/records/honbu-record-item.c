/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/records/honbu-record-item.h"

typedef struct
{
  GPtrArray *items;
  guint limit;
  HonbuItemCount total;
  const HonbuRecordItem *last; /* that can still be listed; NULL while there is room */
} Listing;

G_DEFINE_FINAL_TYPE (HonbuRecordItem, honbu_record_item, G_TYPE_OBJECT)

/* One import brings thousands of zones or residents, and they would bury what people report. */
static int
get_depth (const HonbuRecordItem *item)
{
  return (item->klass->personal ? 2 : 0) + (item->style->theme->zones ? 1 : 0);
}

static int
compare_items (gconstpointer a, gconstpointer b)
{
  const HonbuRecordItem *first = *(const HonbuRecordItem *const *) a;
  const HonbuRecordItem *second = *(const HonbuRecordItem *const *) b;

  if (get_depth (first) != get_depth (second))
    return get_depth (first) - get_depth (second);
  if (first->reported != second->reported)
    return first->reported > second->reported ? -1 : 1;
  return strcmp (first->id, second->id);
}

static void
keep_newest (Listing *listing)
{
  g_ptr_array_sort (listing->items, compare_items);
  g_ptr_array_set_size (listing->items, (int) MIN (listing->items->len, listing->limit));
  if (listing->items->len == listing->limit)
    listing->last = g_ptr_array_index (listing->items, listing->limit - 1);
}

static gboolean
add_item_cb (const HonbuGlimpse *glimpse, gpointer user_data)
{
  Listing *listing = user_data;
  const HonbuRecordItem *rival = &(HonbuRecordItem){ .id = (char *) glimpse->id,
                                                     .klass = glimpse->klass,
                                                     .style = glimpse->style,
                                                     .reported = glimpse->reported };

  listing->total.all++;
  listing->total.zones += glimpse->style->theme->zones ? 1 : 0;
  if (listing->last != NULL
      && compare_items ((gconstpointer) &rival, (gconstpointer) &listing->last) > 0)
    return TRUE;

  HonbuRecordItem *item = g_object_new (HONBU_TYPE_RECORD_ITEM, NULL);
  gboolean place_adds = glimpse->place != NULL && g_strcmp0 (glimpse->place, glimpse->title) != 0;

  item->id = g_strdup (glimpse->id);
  item->title = g_strdup (glimpse->title != NULL ? glimpse->title : glimpse->klass->label);
  item->subtitle = g_strjoin (
      " · ", glimpse->style->theme->n_styles > 1 ? glimpse->style->label : glimpse->klass->label,
      place_adds ? glimpse->place : NULL, NULL);
  item->klass = glimpse->klass;
  item->style = glimpse->style;
  item->reported = glimpse->reported;
  g_ptr_array_add (listing->items, item);

  if (listing->items->len >= 2 * listing->limit)
    keep_newest (listing);
  return TRUE;
}

static void
honbu_record_item_finalize (GObject *object)
{
  HonbuRecordItem *self = HONBU_RECORD_ITEM (object);

  g_free (self->id);
  g_free (self->title);
  g_free (self->subtitle);
  G_OBJECT_CLASS (honbu_record_item_parent_class)->finalize (object);
}

static void
honbu_record_item_class_init (HonbuRecordItemClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_record_item_finalize;
}

static void
honbu_record_item_init (HonbuRecordItem *self)
{
}

GPtrArray *
honbu_record_item_list (HonbuStore *store,
                        const HonbuFilter *filter,
                        guint limit,
                        HonbuItemCount *total,
                        GError **error)
{
  g_autoptr (GPtrArray) items = g_ptr_array_new_with_free_func (g_object_unref);
  Listing listing = { items, limit };

  if (!honbu_store_each_glimpse (store, filter, add_item_cb, &listing, error))
    return NULL;

  keep_newest (&listing);
  *total = listing.total;
  return g_steal_pointer (&items);
}

gboolean
honbu_record_item_equal (const HonbuRecordItem *a, const HonbuRecordItem *b)
{
  return a->reported == b->reported && a->style == b->style && g_str_equal (a->id, b->id)
         && g_str_equal (a->title, b->title) && g_str_equal (a->subtitle, b->subtitle);
}
