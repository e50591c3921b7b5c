/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "situation/honbu-record-item.h"

typedef struct
{
  HonbuShortlist *newest;
  HonbuItemCount total;
} Listing;

G_DEFINE_FINAL_TYPE (HonbuRecordItem, honbu_record_item, G_TYPE_OBJECT)

/* One import brings thousands of zones or residents, and they would bury what people report. */
static HonbuRanking
rank (const HonbuClass *klass, HonbuTime reported, gint64 seq)
{
  return (HonbuRanking){ (klass->personal ? -2 : 0) + (klass->theme->zones ? -1 : 0), reported,
                         seq };
}

static int
compare_items (gconstpointer a, gconstpointer b)
{
  return honbu_ranking_compare (&(*(const HonbuRecordItem *const *) a)->ranking,
                                &(*(const HonbuRecordItem *const *) b)->ranking);
}

static gboolean
offer_cb (const HonbuPin *pin, gpointer user_data)
{
  Listing *listing = user_data;

  listing->total.all++;
  listing->total.zones += pin->klass->theme->zones ? 1 : 0;
  honbu_shortlist_offer (listing->newest, rank (pin->klass, pin->reported, pin->seq));
  return TRUE;
}

static gboolean
add_item_cb (const HonbuGlimpse *glimpse, gpointer items)
{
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
  item->ranking = rank (glimpse->klass, glimpse->reported, glimpse->seq);
  g_ptr_array_add (items, item);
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
  g_autoptr (HonbuShortlist) newest = honbu_shortlist_new (limit);
  Listing listing = { newest };

  if (!honbu_store_each_pin (store, filter, offer_cb, &listing, error))
    return NULL;

  g_autoptr (GArray) seqs = honbu_shortlist_get_seqs (newest);

  if (!honbu_store_each_glimpse_of (store, NULL, seqs, add_item_cb, items, error))
    return NULL;

  g_ptr_array_sort (items, compare_items);
  *total = listing.total;
  return g_steal_pointer (&items);
}

gboolean
honbu_record_item_equal (const HonbuRecordItem *a, const HonbuRecordItem *b)
{
  return a->reported == b->reported && a->style == b->style && g_str_equal (a->id, b->id)
         && g_str_equal (a->title, b->title) && g_str_equal (a->subtitle, b->subtitle);
}
