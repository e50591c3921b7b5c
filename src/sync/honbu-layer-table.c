/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-layer-table.h"

#include "formats/honbu-geojson.h"
#include "formats/honbu-mapping.h"
#include "model/honbu-id.h"
#include "model/honbu-json.h"
#include "model/honbu-merge.h"
#include "model/honbu-text.h"
#include "sync/honbu-spelling.h"

#define HUB_EXTRAS "extras"
#define HUB_DISASTER "disaster"

/* How the columns fill one class. */
typedef struct
{
  HonbuPlan *plan;
  HonbuMapping *mapping;
} Fit;

struct HonbuLayerTable
{
  const HonbuService *service;
  const GPtrArray *features;
  const HonbuClass *klass;
  gboolean of_hub;
  GHashTable *fits; /* by the name of the class */
};

static void
fit_free (gpointer data)
{
  Fit *fit = data;

  honbu_mapping_free (fit->mapping);
  honbu_plan_free (fit->plan);
  g_free (fit);
}

static GPtrArray *
list_cells (const HonbuLayerTable *self, const HonbuPlan *plan, GHashTable *cells)
{
  GPtrArray *row = g_ptr_array_sized_new (plan->n_columns);

  for (guint i = 0; i < plan->n_columns; i++)
    g_ptr_array_add (row, g_hash_table_lookup (cells, self->service->columns->pdata[i]));
  return row;
}

/* Its WFS gives one column to fields that differ only in case. */
static HonbuTarget
find_hub_target (const HonbuLayerTable *self, const HonbuClass *klass, const char *column)
{
  const char *name = column;

  for (guint i = 0; honbu_class_find_field (klass, name) == NULL && i < klass->fields->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (klass->fields, i);

      if (g_ascii_strcasecmp (field->name, column) == 0
          && !g_hash_table_contains (self->service->types, field->name))
        name = field->name;
    }
  return honbu_class_find_field (klass, name) != NULL && !honbu_geojson_is_own_property (name)
             ? (HonbuTarget){ .field = honbu_text_intern (name) }
             : (HonbuTarget){ HONBU_HOLDS_IGNORED };
}

static const Fit *
get_fit (HonbuLayerTable *self, const HonbuClass *klass)
{
  const HonbuLayer *layer = self->service->layer;
  Fit *fit = g_hash_table_lookup (self->fits, klass->name);

  if (fit != NULL)
    return fit;

  g_autofree const char **names = g_new0 (const char *, self->service->columns->len + 1);

  for (guint i = 0; i < self->service->columns->len; i++)
    names[i] = honbu_service_get_true_name (self->service, self->service->columns->pdata[i]);

  HonbuPlan *plan = honbu_plan_new ((const char *const[]){ layer->name, layer->title, NULL }, NULL,
                                    names);

  plan->own_export = FALSE;
  plan->has_shapes = TRUE;
  for (guint i = 0; i < MIN (self->features->len, HONBU_PLAN_SAMPLE_ROWS); i++)
    g_ptr_array_add (
        plan->sample,
        list_cells (self, plan, ((const HonbuRemoteFeature *) self->features->pdata[i])->cells));
  honbu_plan_set_class (plan, klass);

  /* A hub's columns are named after its fields, and need no guessing. */
  for (guint i = 0; self->of_hub && i < plan->n_columns; i++)
    plan->targets[i] = find_hub_target (self, klass, plan->columns[i]);

  fit = g_memdup2 (&(Fit){ plan, honbu_mapping_new (plan) }, sizeof *fit);
  g_hash_table_insert (self->fits, (gpointer) klass->name, fit);
  return fit;
}

static void
read_hub_extras (HonbuRecord *record, const char *json)
{
  g_autoptr (JsonNode) root = json != NULL ? honbu_json_parse_object (json, NULL) : NULL;
  JsonObject *object = root != NULL ? json_node_get_object (root) : NULL;
  g_autoptr (GList) names = object != NULL ? json_object_get_members (object) : NULL;

  for (const GList *name = names; name != NULL; name = name->next)
    {
      const char *text = honbu_json_get_string (object, name->data);
      g_autofree char *literal = json_to_string (json_object_get_member (object, name->data),
                                                 FALSE);

      honbu_record_set_or_keep (record, name->data, text != NULL ? text : literal);
    }
}

static gboolean
take_part (GPtrArray *parts, const char *name)
{
  guint index = 0;

  if (name == NULL || !g_ptr_array_find_with_equal_func (parts, name, g_str_equal, &index))
    return FALSE;

  g_ptr_array_remove_index_fast (parts, index);
  return TRUE;
}

static void
write_column (const HonbuLayerTable *self,
              const HonbuPlan *plan,
              guint index,
              const HonbuRecord *record,
              GPtrArray *parts,
              GHashTable *cells)
{
  const char *column = self->service->columns->pdata[index];
  const char *field = plan->targets[index].field;
  g_autofree char *extra = g_strconcat (
      g_str_has_prefix (column, HONBU_EXTRA_PREFIX) ? "" : HONBU_EXTRA_PREFIX, plan->columns[index],
      NULL);
  gboolean field_changed = take_part (parts, field);
  gboolean extra_changed = take_part (parts, extra);

  if (field_changed && honbu_record_get (record, field) != NULL)
    g_hash_table_insert (cells, g_strdup (column),
                         honbu_spelling_choose (
                             plan, index, column,
                             GPOINTER_TO_UINT (g_hash_table_lookup (self->service->types, column)),
                             self->features, honbu_record_get (record, field), self->of_hub));
  else if (field_changed || (extra_changed && honbu_record_get (record, field) == NULL))
    g_hash_table_insert (cells, g_strdup (column),
                         extra_changed ? g_strdup (honbu_record_get (record, extra)) : NULL);
}

HonbuLayerTable *
honbu_layer_table_new (const HonbuService *service,
                       const GPtrArray *features,
                       const HonbuClass *klass)
{
  HonbuLayerTable table = { service, features, klass, honbu_service_is_hub (service),
                            g_hash_table_new_full (g_str_hash, g_str_equal, NULL, fit_free) };

  return g_memdup2 (&table, sizeof table);
}

void
honbu_layer_table_free (HonbuLayerTable *self)
{
  g_hash_table_unref (self->fits);
  g_free (self);
}

const HonbuClass *
honbu_layer_table_get_class (const HonbuLayerTable *self, GHashTable *cells)
{
  const char *name = self->of_hub ? g_hash_table_lookup (cells, "class") : NULL;
  const HonbuClass *klass = name != NULL ? honbu_dictionary_find (name, NULL) : NULL;

  return klass != NULL && !klass->abstract && !klass->internal ? klass : self->klass;
}

const char *
honbu_layer_table_get_record_id (const HonbuLayerTable *self, GHashTable *cells)
{
  const char *id = self->of_hub ? g_hash_table_lookup (cells, "id") : NULL;

  return id != NULL && honbu_id_is_valid (id) ? id : NULL;
}

gboolean
honbu_layer_table_holds (const HonbuLayerTable *self, const HonbuClass *klass)
{
  return !klass->internal && klass->theme == self->klass->theme
         && (self->of_hub || honbu_class_is_a (klass, self->klass));
}

HonbuRecord *
honbu_layer_table_read (HonbuLayerTable *self, const HonbuClass *klass, GHashTable *cells)
{
  const Fit *fit = get_fit (self, klass);
  g_autoptr (GPtrArray) row = list_cells (self, fit->plan, cells);
  HonbuRecord *record = honbu_record_new (klass, FALSE);

  honbu_mapping_fill (fit->mapping, (const char *const *) row->pdata, FALSE, record);
  if (self->of_hub)
    {
      read_hub_extras (record, g_hash_table_lookup (cells, HUB_EXTRAS));
      honbu_text_replace (&record->disaster, g_hash_table_lookup (cells, HUB_DISASTER));
    }
  return record;
}

GHashTable *
honbu_layer_table_write (HonbuLayerTable *self,
                         const HonbuRecord *record,
                         const HonbuRecord *base,
                         gboolean personal,
                         GPtrArray *left_out)
{
  const HonbuPlan *plan = get_fit (self, record->klass)->plan;
  g_autoptr (HonbuRecord) nothing = honbu_record_new (record->klass, FALSE);
  g_autoptr (GPtrArray) parts = honbu_merge_diff (record, base != NULL ? base : nothing);
  GHashTable *cells = honbu_cells_new ();

  take_part (parts, HONBU_PART_GEOMETRY);
  take_part (parts, HONBU_PART_DELETED);
  if (take_part (parts, HONBU_PART_DISASTER) && self->of_hub)
    g_hash_table_insert (cells, g_strdup (HUB_DISASTER), g_strdup (record->disaster));
  if (base == NULL && self->of_hub)
    {
      g_hash_table_insert (cells, g_strdup ("id"), g_strdup (record->id));
      g_hash_table_insert (cells, g_strdup ("class"), g_strdup (record->klass->name));
    }

  for (guint i = parts->len; !personal && i-- > 0;)
    if (record->klass->personal || honbu_record_is_personal (record, parts->pdata[i]))
      {
        if (left_out != NULL)
          g_ptr_array_add (left_out, g_strdup (parts->pdata[i]));
        g_ptr_array_remove_index_fast (parts, i);
      }

  for (guint i = 0; i < plan->n_columns; i++)
    write_column (self, plan, i, record, parts, cells);

  for (guint i = 0; left_out != NULL && i < parts->len; i++)
    g_ptr_array_add (left_out, g_strdup (parts->pdata[i]));
  return cells;
}
