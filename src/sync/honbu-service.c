/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-service.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-record.h"
#include "model/honbu-text.h"

#define MAX_SYSTEMS 100
#define PROBLEM_COLUMN "geometry"

static void
page_clear (HonbuServicePage *page)
{
  g_ptr_array_unref (page->features);
  g_free (page->next);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuServicePage, page_clear)

static const HonbuAxes *
find_axes (HonbuService *self, const char *srs_name, const GPtrArray *features, GError **error)
{
  for (guint i = 0; i < self->axes->len; i++)
    if (g_str_equal (((const HonbuAxes *) self->axes->pdata[i])->srs_name, srs_name))
      return self->axes->pdata[i];

  if (self->axes->len == MAX_SYSTEMS)
    return honbu_fail_null (error, HONBU_ERROR_TOO_LARGE, _("The reply is too large"));

  HonbuAxes *axes = honbu_axes_new (srs_name, self->srs_name, error);

  if (axes != NULL && features != NULL)
    honbu_axes_check (axes, features, &self->extent);
  if (axes != NULL)
    g_ptr_array_add (self->axes, axes);
  return axes;
}

static void
note_columns (HonbuService *self, GHashTable *cells)
{
  g_autoptr (GList) columns = g_hash_table_get_keys (cells);

  for (const GList *column = columns; column != NULL; column = column->next)
    honbu_service_add_column (self, column->data, HONBU_FIELD_TEXT);
}

static gboolean
place (HonbuService *self, const GPtrArray *features, GError **error)
{
  for (guint i = 0; i < features->len; i++)
    {
      HonbuRemoteFeature *feature = g_ptr_array_index (features, i);

      if (feature->srs_name == NULL)
        feature->srs_name = g_strdup (self->srs_name);
    }

  for (guint i = 0; i < features->len; i++)
    {
      HonbuRemoteFeature *feature = g_ptr_array_index (features, i);
      const HonbuAxes *axes = feature->shape != NULL
                                  ? find_axes (self, feature->srs_name, features, error)
                                  : NULL;
      g_autoptr (GError) cause = NULL;

      if (feature->shape != NULL && axes == NULL)
        return FALSE;
      if (axes != NULL)
        feature->geometry = honbu_axes_read (axes, feature->shape, &cause);

      /* A position that cannot be read costs the report its place, and nothing more. */
      if (cause != NULL)
        honbu_remote_feature_set (feature, PROBLEM_COLUMN, cause->message);

      g_clear_pointer (&feature->shape, OGR_G_DestroyGeometry);
      feature->stamp = honbu_cells_to_stamp (feature->cells, feature->geometry);
      note_columns (self, feature->cells);
    }
  return TRUE;
}

/* Moves the features of @page that no earlier one had to @all. An id that comes twice in one page
 * identifies nothing. */
static void
gather (GPtrArray *all, GHashTable *ids, GPtrArray *page)
{
  g_autoptr (GHashTable) own = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) repeated = honbu_cells_new ();
  guint first = all->len;
  gsize count = 0;
  g_autofree HonbuRemoteFeature **features = (HonbuRemoteFeature **) g_ptr_array_steal (page,
                                                                                        &count);

  for (gsize i = 0; i < count; i++)
    if (features[i]->id != NULL
        && g_strcmp0 (g_hash_table_lookup (ids, features[i]->id), features[i]->stamp) == 0)
      honbu_remote_feature_free (features[i]);
    else
      {
        if (features[i]->id != NULL
            && (!g_hash_table_add (own, features[i]->id)
                || g_hash_table_contains (ids, features[i]->id)))
          g_hash_table_insert (repeated, g_strdup (features[i]->id), NULL);
        g_ptr_array_add (all, features[i]);
      }

  for (guint i = first; i < all->len; i++)
    {
      HonbuRemoteFeature *feature = g_ptr_array_index (all, i);

      if (feature->id != NULL)
        g_hash_table_insert (ids, g_strdup (feature->id), g_strdup (feature->stamp));
      if (feature->id != NULL && g_hash_table_contains (repeated, feature->id))
        g_clear_pointer (&feature->id, g_free);
    }
}

/* A server that does not page gives its first page again, perhaps under new ids. */
static gboolean
starts_again (const GPtrArray *all, const GPtrArray *page)
{
  for (guint i = 0; i < page->len; i++)
    if (i == all->len
        || !g_str_equal (((const HonbuRemoteFeature *) all->pdata[i])->stamp,
                         ((const HonbuRemoteFeature *) page->pdata[i])->stamp))
      return FALSE;
  return page->len > 0;
}

/* @wanted is the size of page to ask for, or 0. @matched is what the server counts, or -1. */
static GPtrArray *
read_pages (HonbuService *self,
            guint wanted,
            gint64 *matched,
            HonbuListing *listing,
            GError **error)
{
  g_autoptr (GPtrArray) all = honbu_remote_feature_array_new ();
  g_autoptr (GHashTable) ids = honbu_cells_new ();
  g_autofree char *target = self->kind->locate_page (self, 0, wanted);
  gboolean promised = TRUE; /* the server has said that there is more */
  guint size = 0;

  while (all->len <= HONBU_SERVICE_MAX_FEATURES)
    {
      g_auto (HonbuServicePage) page = { honbu_remote_feature_array_new (), -1 };
      g_autoptr (GError) cause = NULL;
      guint before = all->len;

      if (self->kind->read_page (self, target, &page, &cause))
        place (self, page.features, &cause);
      if (cause != NULL
          && (promised || g_error_matches (cause, HONBU_ERROR, HONBU_ERROR_UNREACHABLE)))
        {
          g_propagate_error (error, g_steal_pointer (&cause));
          return NULL;
        }

      gboolean ended = cause == NULL && page.features->len == 0;

      size = before == 0 ? page.features->len : size;
      if (cause == NULL && !starts_again (all, page.features))
        gather (all, ids, page.features);

      gboolean counted = page.matched >= 0 && page.matched <= all->len;

      *listing = all->len > size || self->address.selection->len > 0 ? HONBU_LISTING_PAGED
                                                                     : HONBU_LISTING_WHOLE;
      if (all->len == before && !counted && (page.matched >= 0 || !ended))
        *listing = page.matched >= 0 || promised ? HONBU_LISTING_SHORT : HONBU_LISTING_UNPROVEN;

      *matched = page.matched;
      promised = page.next != NULL || page.matched > all->len;
      if (all->len == before || (!promised && (counted || page.last)))
        return g_steal_pointer (&all);

      g_free (target);
      target = page.next != NULL ? g_steal_pointer (&page.next)
                                 : self->kind->locate_page (self, all->len, size);
    }
  return honbu_fail_null (
      error, HONBU_ERROR_TOO_LARGE,
      _("The layer has more than the limit of %d features. Put a bbox in its address"),
         HONBU_SERVICE_MAX_FEATURES);
}

HonbuService *
honbu_service_new (const HonbuServiceKind *kind, HonbuClient *client)
{
  HonbuService *self = g_new (HonbuService, 1);

  *self =
      (HonbuService){ .kind = kind,
                      .client = client,
                      .columns = g_ptr_array_new_null_terminated (1, g_free, TRUE),
                      .types = g_hash_table_new (g_str_hash, g_str_equal),
                      .true_names = honbu_cells_new (),
                      .late = g_hash_table_new (g_str_hash, g_str_equal),
                      .extent = HONBU_BOUNDS_EMPTY,
                      .axes = g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_axes_free) };
  honbu_service_address_init (&self->address, honbu_client_get_link (client)->url);
  honbu_ogr_quiet ();
  return self;
}

void
honbu_service_free (HonbuService *self)
{
  honbu_service_address_clear (&self->address);
  g_clear_pointer (&self->details, self->kind->free_details);
  g_clear_pointer (&self->layers, g_ptr_array_unref);
  g_ptr_array_unref (self->columns);
  g_hash_table_unref (self->types);
  g_hash_table_unref (self->true_names);
  g_hash_table_unref (self->late);
  g_free (self->srs_name);
  g_ptr_array_unref (self->axes);
  g_free (self);
}

gboolean
honbu_service_open (HonbuService *self, GError **error)
{
  HonbuLink link = *honbu_client_get_link (self->client);

  if (link.layer == NULL)
    link.layer = self->address.layer;

  self->layers = self->kind->list_layers (self, error);
  self->layer = self->layers != NULL ? honbu_layers_choose (self->layers, &link, error) : NULL;
  return self->layer != NULL && self->kind->describe (self, error);
}

GPtrArray *
honbu_service_read (HonbuService *self, HonbuListing *listing, GError **error)
{
  gint64 matched = -1;
  g_autoptr (GPtrArray) features = read_pages (self, 0, &matched, listing, error);

  if (features == NULL || *listing != HONBU_LISTING_SHORT || matched <= 0
      || matched > HONBU_SERVICE_MAX_FEATURES)
    return g_steal_pointer (&features);

  /* A server whose paging is broken, as MapServer 8.0's is for some data, may give all at once. */
  GPtrArray *at_once = read_pages (self, (guint) matched, &matched, listing, NULL);

  if (at_once != NULL)
    return at_once;

  *listing = HONBU_LISTING_SHORT;
  return g_steal_pointer (&features);
}

gboolean
honbu_service_find (HonbuService *self,
                    const char *id,
                    HonbuRemoteFeature **feature,
                    GError **error)
{
  g_auto (HonbuServicePage) page = { honbu_remote_feature_array_new (), -1 };

  *feature = NULL;
  if (!self->kind->read_one (self, id, &page, error) || !place (self, page.features, error))
    return FALSE;

  for (guint i = 0; i < page.features->len && *feature == NULL; i++)
    if (g_strcmp0 (((const HonbuRemoteFeature *) page.features->pdata[i])->id, id) == 0)
      *feature = g_ptr_array_steal_index (page.features, i);

  return *feature != NULL || page.features->len == 0
         || honbu_fail (error, HONBU_ERROR_UNSUPPORTED,
                        _("The server does not find a feature by its id"));
}

gboolean
honbu_service_is_hub (const HonbuService *self)
{
  return g_hash_table_contains (self->types, "class")
         && g_hash_table_contains (self->types, "theme")
         && g_hash_table_contains (self->types, "version")
         && g_hash_table_contains (self->types, "updated");
}

const char *
honbu_service_get_true_name (const HonbuService *self, const char *column)
{
  const char *name = g_hash_table_lookup (self->true_names, column);

  return name != NULL ? name : column;
}

void
honbu_service_add_column (HonbuService *self, const char *name, HonbuFieldType type)
{
  if (g_hash_table_contains (self->types, name) || honbu_cells_is_row_number (name)
      || self->columns->len == HONBU_RECORD_MAX_VALUES)
    return;

  g_ptr_array_add (self->columns, g_strdup (name));
  g_hash_table_insert (self->types, self->columns->pdata[self->columns->len - 1],
                       GUINT_TO_POINTER (type));
}

const HonbuAxes *
honbu_service_get_axes (HonbuService *self, GError **error)
{
  return self->axes->len > 0 ? self->axes->pdata[0] : find_axes (self, self->srs_name, NULL, error);
}
