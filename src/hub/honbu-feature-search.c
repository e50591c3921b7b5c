/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-feature-search.h"

#include <glib/gi18n.h>

#include "hub/honbu-attribute.h"
#include "hub/honbu-seqs.h"
#include "model/honbu-error.h"
#include "store/honbu-changes.h"
#include "store/honbu-query.h"
#include "store/honbu-records.h"

/* More matches than this are not read just to put them in the order of their ids. */
#define FEW_MATCHES 1000
#define N_ODDNESSES 3

typedef struct
{
  gboolean known;
  double number;
  char *text;
} Key;

typedef struct
{
  HonbuListed listed;
  char id[sizeof "00000000-0000-0000-0000-000000000000"];
  int oddness;
  guint first_key;
} Match;

typedef struct
{
  const HonbuFeatureSearch *search;
  GArray *matches;
  GArray *keys;
} Run;

static void
key_clear (gpointer key)
{
  g_free (((Key *) key)->text);
}

/* QGIS takes the kind of shape of a whole theme's layer from its first feature. */
static int
get_oddness (const HonbuFeatureType *type, const HonbuGeometry *geometry)
{
  return geometry == NULL ? 2 : geometry->shape != type->shape;
}

static gboolean
consider_cb (const HonbuRecord *record, gpointer user_data)
{
  Run *run = user_data;
  const HonbuFeatureSearch *search = run->search;

  if (!honbu_feature_type_holds (search->type, record)
      || !honbu_predicate_test (search->predicate, record))
    return TRUE;

  Match match = { .listed = record->seq,
                  .oddness = get_oddness (search->type, record->geometry),
                  .first_key = run->keys->len };

  g_strlcpy (match.id, record->id, sizeof match.id);
  g_array_append_val (run->matches, match);
  for (guint i = 0; i < search->n_keys; i++)
    {
      Key key = { .text = honbu_property_dup_value (search->keys[i], record) };

      key.known = key.text != NULL;
      if (key.known && honbu_predicate_read_number (search->keys[i]->type, key.text, &key.number))
        g_clear_pointer (&key.text, g_free);
      g_array_append_val (run->keys, key);
    }
  return TRUE;
}

static gboolean
consider_named (Run *run, const HonbuOgcCall *call, GHashTable *ids, GError **error)
{
  GHashTableIter iter;
  gpointer id = NULL;

  for (g_hash_table_iter_init (&iter, ids); g_hash_table_iter_next (&iter, &id, NULL);)
    {
      g_autoptr (HonbuRecord) record = NULL;

      if (!honbu_store_find (call->store, id, &record, error))
        return FALSE;
      if (record == NULL || record->deleted || record->training != call->training
          || (record->klass->personal && !call->personal))
        continue;
      if (!call->personal)
        honbu_record_drop_personal_values (record);
      record->seq = honbu_store_get_seq (call->store, record->change);
      consider_cb (record, run);
    }
  return TRUE;
}

typedef struct
{
  const HonbuFeatureType *type;
  gboolean personal;
  GArray *by_oddness[N_ODDNESSES];
} Pinning;

static gboolean
pin_cb (const HonbuPin *pin, gpointer user_data)
{
  const Pinning *self = user_data;
  const HonbuShape shapes[HONBU_N_FOOTPRINTS] = { pin->klass->shape, HONBU_SHAPE_POINT,
                                                  HONBU_SHAPE_POINT, HONBU_SHAPE_LINE,
                                                  HONBU_SHAPE_AREA };
  gboolean is_odd = shapes[pin->footprint] != self->type->shape;

  if ((self->personal || !pin->klass->personal) && !(is_odd && self->type->one_shape))
    g_array_append_val (self->by_oddness[pin->footprint == HONBU_FOOTPRINT_NONE ? 2 : is_odd],
                        pin->seq);
  return TRUE;
}

/* From the index alone, in the order stored. */
static GArray *
list_pins (const HonbuFeatureSearch *self,
           const HonbuOgcCall *call,
           const HonbuFilter *filter,
           GError **error)
{
  g_autoptr (GArray) listed = g_array_new (FALSE, FALSE, sizeof (HonbuListed));
  g_autoptr (GArray) odd = g_array_new (FALSE, FALSE, sizeof (HonbuListed));
  g_autoptr (GArray) unplaced = g_array_new (FALSE, FALSE, sizeof (HonbuListed));
  Pinning pinning = { self->type, call->personal, { listed, odd, unplaced } };

  if (!honbu_store_each_pin (call->store, filter, pin_cb, &pinning, error))
    return NULL;

  for (guint i = 0; i < N_ODDNESSES; i++)
    honbu_seqs_sort (pinning.by_oddness[i]);
  g_array_append_vals (listed, odd->data, odd->len);
  g_array_append_vals (listed, unplaced->data, unplaced->len);
  return g_steal_pointer (&listed);
}

/* Unknown values come last in either direction. Ids settle ties, since no edit changes them. */
static int
compare_matches (gconstpointer a, gconstpointer b, gpointer user_data)
{
  const Run *run = user_data;
  const Match *first = a;
  const Match *second = b;
  int order = 0;

  for (guint i = 0; order == 0 && i < run->search->n_keys; i++)
    {
      const Key *left = &g_array_index (run->keys, Key, first->first_key + i);
      const Key *right = &g_array_index (run->keys, Key, second->first_key + i);

      order = left->known && right->known
                  ? honbu_ordinal_compare (&(HonbuOrdinal){ left->text, left->number },
                                           &(HonbuOrdinal){ right->text, right->number })
                        * run->search->directions[i]
                  : right->known - left->known;
    }
  order = order != 0 ? order : first->oddness - second->oddness;
  return order != 0 ? order : strcmp (first->id, second->id);
}

static gboolean
add_key (HonbuFeatureSearch *self, char *text, GError **error)
{
  static const char *const down[] = { "D", "DESC", NULL };
  static const char *const up[] = { "", "A", "ASC", NULL };
  char *name = g_strstrip (text) + strspn (text, "+-");
  char *end = name + strcspn (name, " ");
  g_autofree char *direction = g_strstrip (g_ascii_strup (end, -1));

  if (self->n_keys == HONBU_MAX_SORT_KEYS)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("A search has at most %d sort conditions"), HONBU_MAX_SORT_KEYS);
  if (!g_strv_contains (up, direction) && !g_strv_contains (down, direction))
    return honbu_fail (error, HONBU_ERROR_INVALID, _("The order of sorting is ASC or DESC"));

  *end = '\0';
  self->directions[self->n_keys] = *text == '-' || g_strv_contains (down, direction) ? -1 : 1;
  self->keys[self->n_keys] = honbu_feature_type_find_property (self->type, name, error);
  return self->keys[self->n_keys++] != NULL;
}

void
honbu_feature_search_init (HonbuFeatureSearch *self, HonbuFeatureType *type)
{
  *self = (HonbuFeatureSearch){ type, honbu_predicate_new_logic (HONBU_LOGIC_AND) };
}

void
honbu_feature_search_clear (HonbuFeatureSearch *self)
{
  g_clear_pointer (&self->predicate, honbu_predicate_free);
  g_clear_pointer (&self->type, honbu_feature_type_free);
}

gboolean
honbu_feature_search_sort_by (HonbuFeatureSearch *self, const char *text, GError **error)
{
  g_auto (GStrv) keys = g_strsplit (text != NULL ? text : "", ",", HONBU_MAX_SORT_KEYS + 1);

  for (GStrv key = keys; *key != NULL; key++)
    if (!add_key (self, *key, error))
      return FALSE;
  return TRUE;
}

GArray *
honbu_feature_search_run (const HonbuFeatureSearch *self, const HonbuOgcCall *call, GError **error)
{
  return honbu_feature_search_run_among (self, call, honbu_predicate_get_ids (self->predicate),
                                         error);
}

GArray *
honbu_feature_search_run_among (const HonbuFeatureSearch *self,
                                const HonbuOgcCall *call,
                                GHashTable *ids,
                                GError **error)
{
  g_autoptr (GArray) matches = g_array_new (FALSE, FALSE, sizeof (Match));
  g_autoptr (GArray) keys = g_array_new (FALSE, FALSE, sizeof (Key));
  HonbuFilter filter = { .training = call->training,
                         .hidden_themes = ~HONBU_THEME_BIT (self->type->theme),
                         .impersonal = !call->personal,
                         .bounds = honbu_predicate_get_bounds (self->predicate) };
  Run run = { self, matches, keys };

  if (ids == NULL && self->n_keys == 0 && honbu_predicate_is_by_bounds_alone (self->predicate))
    {
      g_autoptr (GArray) pins = list_pins (self, call, &filter, error);

      if (pins == NULL || pins->len > FEW_MATCHES)
        return g_steal_pointer (&pins);
    }

  g_array_set_clear_func (keys, key_clear);
  if (ids != NULL ? !consider_named (&run, call, ids, error)
                  : !honbu_store_each_record (call->store, &filter, consider_cb, &run, error))
    return NULL;

  GArray *listed = g_array_sized_new (FALSE, FALSE, sizeof (HonbuListed), matches->len);

  g_array_sort_with_data (matches, compare_matches, &run);
  for (guint i = 0; i < matches->len; i++)
    g_array_append_val (listed, g_array_index (matches, Match, i).listed);
  return listed;
}

GArray *
honbu_feature_search_page (const HonbuFeatureSearch *self,
                           const HonbuOgcCall *call,
                           guint number,
                           gint64 start,
                           gint64 end,
                           GError **error)
{
  HonbuListings *listings = honbu_sessions_get_listings (call->sessions);
  g_autofree char *address = honbu_ogc_dup_address (call);
  g_autofree char *search = g_strdup_printf ("%d %u %s %s", call->personal, number,
                                             address + strlen (call->request->base_url),
                                             call->request->user->name);
  g_autofree char *mark = honbu_store_get_mark (call->store, error);
  HonbuPaging paging = { search, mark, start, end, call->store };
  GArray *listed = mark != NULL ? honbu_listings_find (listings, &paging) : NULL;

  if (mark == NULL || listed != NULL)
    return listed;

  listed = honbu_feature_search_run (self, call, error);
  if (listed != NULL
      && (end < listed->len || (number > 0 && honbu_predicate_get_ids (self->predicate) == NULL)))
    honbu_listings_keep (listings, &paging, listed);
  return listed;
}

HonbuRecord *
honbu_listed_load (const GArray *listed, gint64 index, HonbuStore *store, GError **error)
{
  HonbuRecord *record = NULL;

  if (honbu_store_find_seq (store, g_array_index (listed, HonbuListed, index), &record, error)
      && record == NULL)
    return honbu_fail_null (error, HONBU_ERROR_STALE,
                            _("The hub has been replaced, or restored from a backup"));
  return record;
}

HonbuRecord *
honbu_listed_reveal (const GArray *listed, gint64 index, const HonbuOgcCall *call, GError **error)
{
  g_autoptr (HonbuRecord) record = honbu_listed_load (listed, index, call->store, error);

  if (record == NULL)
    return NULL;

  /* Since a restore, another version may have the place. */
  if (record->training != call->training || (record->klass->personal && !call->personal))
    return honbu_fail_null (error, HONBU_ERROR_STALE,
                            _("The hub has been replaced, or restored from a backup"));

  if (!call->personal)
    honbu_record_drop_personal_values (record);
  call->response->n_personal += honbu_record_has_personal_data (record) ? 1 : 0;
  return g_steal_pointer (&record);
}
