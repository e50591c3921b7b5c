/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-raster.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "render/honbu-raster-offers.h"

#define SETTING "overlays"
#define ID_DIGITS 8
#define NAME_CHARS 100
#define DEFAULT_OPACITY 0.75

static const char *const type_names[HONBU_N_RASTER_TYPES] = { "portal", "xyz", "wms", "wmts",
                                                              "geotiff" };

static const struct
{
  const char *name;
  glong offset;
} texts[] = {
  { "id", G_STRUCT_OFFSET (HonbuRaster, id) },
  { "name", G_STRUCT_OFFSET (HonbuRaster, name) },
  { "layer", G_STRUCT_OFFSET (HonbuRaster, layer) },
  { "address", G_STRUCT_OFFSET (HonbuRaster, address) },
  { "credit", G_STRUCT_OFFSET (HonbuRaster, credit) },
  { "crs", G_STRUCT_OFFSET (HonbuRaster, crs) },
  { "phenomenon", G_STRUCT_OFFSET (HonbuRaster, phenomenon) },
  { "legendUrl", G_STRUCT_OFFSET (HonbuRaster, legend_url) },
}, numbers[] = {
  { "opacity", G_STRUCT_OFFSET (HonbuRaster, opacity) },
  { "west", G_STRUCT_OFFSET (HonbuRaster, bounds.west) },
  { "south", G_STRUCT_OFFSET (HonbuRaster, bounds.south) },
  { "east", G_STRUCT_OFFSET (HonbuRaster, bounds.east) },
  { "north", G_STRUCT_OFFSET (HonbuRaster, bounds.north) },
  { "black", G_STRUCT_OFFSET (HonbuRaster, black) },
  { "white", G_STRUCT_OFFSET (HonbuRaster, white) },
};

#define TEXT(raster, index) G_STRUCT_MEMBER (char *, raster, texts[index].offset)
#define NUMBER(raster, index) G_STRUCT_MEMBER (double, raster, numbers[index].offset)

/* In the user's language. NULL unless @self is one of the portal's layers. */
static char *
get_portal_name (const HonbuRaster *self)
{
  g_autoptr (GPtrArray) portal = self->type == HONBU_RASTER_PORTAL ? honbu_raster_list_portal ()
                                                                   : NULL;
  const HonbuRaster *layer = portal != NULL ? honbu_rasters_find (portal, self->id) : NULL;

  return layer != NULL ? g_strdup (layer->name) : NULL;
}

static void
write_raster (GString *json, const HonbuRaster *self)
{
  g_autofree char *portal_name = get_portal_name (self);

  honbu_json_open (json, NULL, '{');
  honbu_json_add_string (json, "type", type_names[self->type]);
  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    if (TEXT (self, i) != NULL)
      honbu_json_add_string (json, texts[i].name, TEXT (self, i));
  honbu_json_add_string (json, "legend", self->kind != NULL ? self->kind->name : NULL);
  honbu_json_add_boolean (json, "translated", g_strcmp0 (portal_name, self->name) == 0);
  honbu_json_add_boolean (json, "visible", self->visible);
  for (gsize i = 0; i < G_N_ELEMENTS (numbers); i++)
    honbu_json_add_number (json, numbers[i].name, NUMBER (self, i));
  honbu_json_add_number (json, "minZoom", self->min_zoom);
  honbu_json_add_number (json, "maxZoom", self->max_zoom);

  honbu_json_open (json, "matrices", '[');
  for (GStrv matrix = self->matrices; matrix != NULL && *matrix != NULL; matrix++)
    honbu_json_add_string (json, NULL, *matrix);
  honbu_json_close (json, ']');
  honbu_json_close (json, '}');
}

static guint
read_zoom (JsonObject *json, const char *name)
{
  gint64 zoom = honbu_json_get_integer (json, name, 0);

  return (guint) CLAMP (zoom, 0, HONBU_RASTER_MAX_ZOOM);
}

/* NULL for one that a later release wrote. */
static HonbuRaster *
read_raster (JsonObject *json)
{
  g_autoptr (HonbuRaster) self = g_new0 (HonbuRaster, 1);
  guint n_matrices = honbu_json_count (json, "matrices");

  while (self->type < HONBU_N_RASTER_TYPES
         && g_strcmp0 (type_names[self->type], honbu_json_get_string (json, "type")) != 0)
    self->type++;
  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    TEXT (self, i) = g_strdup (honbu_json_get_string (json, texts[i].name));
  if (self->type == HONBU_N_RASTER_TYPES || self->id == NULL || self->name == NULL
      || self->address == NULL)
    return NULL;

  g_autofree char *portal_name = get_portal_name (self);

  if (portal_name != NULL && honbu_json_get_boolean (json, "translated"))
    honbu_text_replace (&self->name, portal_name);
  for (gsize i = 0; i < G_N_ELEMENTS (numbers); i++)
    NUMBER (self, i) = json_object_get_double_member_with_default (json, numbers[i].name, 0);
  self->kind = honbu_json_get_string (json, "legend") != NULL
                   ? honbu_theme_find_kind (honbu_json_get_string (json, "legend"), NULL)
                   : NULL;
  self->visible = honbu_json_get_boolean (json, "visible");
  self->min_zoom = read_zoom (json, "minZoom");
  self->max_zoom = read_zoom (json, "maxZoom");
  self->matrices = g_new0 (char *, n_matrices + 1);
  for (guint i = 0; i < n_matrices; i++)
    self->matrices[i] = g_strconcat ("", honbu_json_get_string_at (json, "matrices", i), NULL);
  return g_steal_pointer (&self);
}

static gboolean
shows_grade (const HonbuRaster *self, const HonbuStyle *grade)
{
  for (const char **pair = grade->when; *pair != NULL; pair += 2)
    if (g_strcmp0 (pair[1], self->phenomenon) == 0)
      return TRUE;
  return self->phenomenon == NULL;
}

static gboolean
has_same_colour (gconstpointer a, gconstpointer b)
{
  return ((const HonbuStyle *) a)->colour == ((const HonbuStyle *) b)->colour;
}

HonbuRaster *
honbu_raster_new (HonbuRasterType type, const char *address, const char *name)
{
  HonbuRaster *self = g_new (HonbuRaster, 1);

  *self = (HonbuRaster){ .type = type,
                         .id = g_compute_checksum_for_string (G_CHECKSUM_SHA256, address, -1),
                         .name = honbu_text_shorten (name, NAME_CHARS),
                         .address = g_strdup (address),
                         .max_zoom = HONBU_RASTER_MAX_ZOOM,
                         .bounds = { -180, -90, 180, 90 },
                         .opacity = DEFAULT_OPACITY,
                         .visible = TRUE };
  self->id[ID_DIGITS] = '\0';
  return self;
}

HonbuRaster *
honbu_raster_copy (const HonbuRaster *self)
{
  HonbuRaster *copy = g_memdup2 (self, sizeof *self);

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    TEXT (copy, i) = g_strdup (TEXT (self, i));
  copy->matrices = g_strdupv (self->matrices);
  return copy;
}

void
honbu_raster_free (HonbuRaster *self)
{
  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    g_free (TEXT (self, i));
  g_strfreev (self->matrices);
  g_free (self);
}

void
honbu_raster_set_kind (HonbuRaster *self, const HonbuStyle *kind_or_null)
{
  if (self->kind != kind_or_null)
    g_clear_pointer (&self->phenomenon, g_free);
  self->kind = kind_or_null;
}

GPtrArray *
honbu_raster_get_legend (const HonbuRaster *self)
{
  GPtrArray *legend = g_ptr_array_new ();

  if (self->kind == NULL)
    return legend;

  for (const HonbuStyle *grade = self->kind + self->kind->n_grades; grade > self->kind; grade--)
    if (shows_grade (self, grade)
        && !g_ptr_array_find_with_equal_func (legend, grade, has_same_colour, NULL))
      g_ptr_array_add (legend, (gpointer) grade);
  if (legend->len == 0)
    g_ptr_array_add (legend, (gpointer) self->kind);
  return legend;
}

GPtrArray *
honbu_rasters_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_raster_free);
}

GPtrArray *
honbu_rasters_copy (const GPtrArray *rasters)
{
  GPtrArray *copy = honbu_rasters_new ();

  for (guint i = 0; i < rasters->len; i++)
    g_ptr_array_add (copy, honbu_raster_copy (g_ptr_array_index (rasters, i)));
  return copy;
}

HonbuRaster *
honbu_rasters_find (const GPtrArray *rasters, const char *name)
{
  HonbuRaster *found = NULL;

  for (guint i = 0; i < rasters->len; i++)
    {
      HonbuRaster *raster = g_ptr_array_index (rasters, i);

      if (g_str_equal (raster->id, name))
        return raster;
      if (g_strcmp0 (raster->layer, name) == 0
          || (found == NULL && g_str_equal (raster->name, name)))
        found = raster;
    }
  return found;
}

gboolean
honbu_rasters_add (GPtrArray *rasters, const HonbuRaster *raster, GError **error)
{
  g_ptr_array_remove (rasters, honbu_rasters_find (rasters, raster->id));
  if (rasters->len >= HONBU_RASTER_MAX_COUNT)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("A workspace takes %d overlays. Remove one first"),
                          HONBU_RASTER_MAX_COUNT);

  g_ptr_array_add (rasters, honbu_raster_copy (raster));
  return TRUE;
}

char *
honbu_rasters_get_credit (const GPtrArray *rasters)
{
  g_autoptr (GPtrArray) credits = g_ptr_array_new_null_terminated (1, NULL, TRUE);

  for (guint i = 0; i < rasters->len; i++)
    {
      const HonbuRaster *raster = g_ptr_array_index (rasters, i);

      if (raster->visible && raster->credit != NULL
          && !g_ptr_array_find_with_equal_func (credits, raster->credit, g_str_equal, NULL))
        g_ptr_array_add (credits, raster->credit);
    }
  return credits->len > 0 ? g_strjoinv (" · ", (GStrv) credits->pdata) : NULL;
}

char *
honbu_rasters_to_json (const GPtrArray *rasters)
{
  GString *json = g_string_new ("[");

  for (guint i = 0; i < rasters->len; i++)
    write_raster (json, g_ptr_array_index (rasters, i));
  honbu_json_close (json, ']');
  return g_string_free (json, FALSE);
}

GPtrArray *
honbu_rasters_load (HonbuStore *store)
{
  g_autofree char *text = honbu_store_get_setting (store, SETTING);
  g_autoptr (JsonNode) root = text != NULL ? honbu_json_parse_object (text, NULL) : NULL;
  JsonObject *json = root != NULL ? json_node_get_object (root) : NULL;
  GPtrArray *rasters = honbu_rasters_new ();

  for (guint i = 0; i < honbu_json_count (json, SETTING); i++)
    {
      HonbuRaster *raster = read_raster (honbu_json_get_object_at (json, SETTING, i));

      if (raster != NULL)
        g_ptr_array_add (rasters, raster);
    }
  return rasters;
}

gboolean
honbu_rasters_save (HonbuStore *store, const GPtrArray *rasters, GError **error)
{
  g_autofree char *list = honbu_rasters_to_json (rasters);
  g_autofree char *text = g_strconcat ("{\"" SETTING "\":", list, "}", NULL);

  return honbu_store_set_setting (store, SETTING, text, error);
}
