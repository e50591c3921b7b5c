/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "answers/honbu-inquiry.h"
#include "answers/honbu-region.h"
#include "model/honbu-gdal.h"
#include "render/honbu-raster.h"
#include "render/honbu-spot.h"

/* The shelters that lie in a hazard zone, or on the colour of a hazard overlay. */

/* Each costs a picture from every overlay. */
#define MAX_OVERLAY_SHELTERS 2000

/* A position from the name of a town may be on either side of a zone's edge. */
#define MAX_PRECISION_M 150

G_DEFINE_AUTOPTR_CLEANUP_FUNC (CPLQuadTree, CPLQuadTreeDestroy)

typedef struct
{
  HonbuRecord *record;
  HonbuPosition position;
  GPtrArray *hazards; /* of HonbuStyle: the worst of each kind */
  gboolean unread;    /* an overlay could not be read there */
} Shelter;

typedef struct
{
  const HonbuInquiry *inquiry;
  GPtrArray *shelters;
  CPLQuadTree *tree;
  HonbuAnswerList *unplaced;
  guint n_sources; /* zones and overlays of the hazard */
} Exposure;

static void
shelter_free (gpointer data)
{
  Shelter *shelter = data;

  honbu_record_free (shelter->record);
  g_ptr_array_unref (shelter->hazards);
  g_free (shelter);
}

static void
add_shelter_cb (const HonbuRecord *record, gpointer user_data)
{
  Exposure *self = user_data;

  if (record->geometry == NULL)
    {
      honbu_shelter_add_row (self->unplaced, record);
      return;
    }

  Shelter *shelter = g_new (Shelter, 1);
  HonbuPosition at = honbu_geometry_get_anchor (record->geometry);

  *shelter = (Shelter){ honbu_record_copy (record), at, g_ptr_array_new () };
  g_ptr_array_add (self->shelters, shelter);
  CPLQuadTreeInsertWithBounds (self->tree, shelter,
                               &(CPLRectObj){ at.lon, at.lat, at.lon, at.lat });
}

/* A style of rank 0, such as a place of refuge, is no hazard. */
static gboolean
is_asked_about (const Exposure *self, const HonbuStyle *style)
{
  static const char *const kin[][2] = { { "floodDuration", "flood" },
                                        { "collapse", "flood" },
                                        { "pastFlood", "flood" },
                                        { "steepSlope", "landslide" },
                                        { "landslip", "landslide" } };
  const HonbuField *hazard = self->inquiry->question->hazard;
  const char *name = style->kind->name;

  for (gsize i = 0; i < G_N_ELEMENTS (kin); i++)
    name = g_str_equal (name, kin[i][0]) ? kin[i][1] : name;
  return style->rank > 0 && (hazard == NULL || g_str_equal (name, hazard->own_name));
}

static void
expose (Shelter *shelter, const HonbuStyle *style)
{
  for (guint i = 0; i < shelter->hazards->len; i++)
    {
      const HonbuStyle *other = g_ptr_array_index (shelter->hazards, i);

      if (other->kind != style->kind)
        continue;
      if (honbu_style_compare (style, other) > 0)
        shelter->hazards->pdata[i] = (gpointer) style;
      return;
    }
  g_ptr_array_add (shelter->hazards, (gpointer) style);
}

static gboolean
add_zone_cb (const HonbuGlimpse *zone, gpointer user_data)
{
  Exposure *self = user_data;

  if (zone->geometry == NULL || zone->geometry->shape != HONBU_SHAPE_AREA
      || !is_asked_about (self, zone->style))
    return TRUE;

  const HonbuBounds *bounds = &zone->geometry->bounds;
  g_autoptr (HonbuRegion) region = honbu_region_new (zone->geometry);
  int count = 0;
  void **near = CPLQuadTreeSearch (
      self->tree, &(CPLRectObj){ bounds->west, bounds->south, bounds->east, bounds->north },
      &count);

  self->n_sources++;
  for (int i = 0; i < count; i++)
    if (honbu_region_holds (region, ((const Shelter *) near[i])->position))
      expose (near[i], zone->style);
  CPLFree (near);
  return !g_cancellable_is_cancelled (self->inquiry->cancellable);
}

/* After one failure only what has been kept is read, so that a silent server is waited for once. */
static gboolean
read_overlays (Exposure *self, const HonbuFilter *zones, GError **error)
{
  g_autoptr (GPtrArray) rasters = honbu_rasters_load (self->inquiry->store);
  HonbuReach reach = HONBU_REACH_NETWORK;

  for (guint i = rasters->len; i-- > 0;)
    {
      const HonbuRaster *raster = g_ptr_array_index (rasters, i);

      if (raster->kind == NULL || !is_asked_about (self, raster->kind))
        g_ptr_array_remove_index (rasters, i);
    }
  self->n_sources += rasters->len;

  for (guint i = 0; rasters->len > 0 && i < self->shelters->len; i++)
    {
      Shelter *shelter = g_ptr_array_index (self->shelters, i);

      shelter->unread = i >= MAX_OVERLAY_SHELTERS;
      if (shelter->unread)
        continue;

      g_autoptr (GPtrArray) findings = honbu_spot_inspect (
          self->inquiry->store, zones, shelter->position, reach, self->inquiry->cancellable, error);

      if (findings == NULL)
        return FALSE;
      for (guint j = 0; j < findings->len; j++)
        {
          const HonbuFinding *finding = g_ptr_array_index (findings, j);

          reach = finding->unknown ? HONBU_REACH_KEPT : reach;
          if (finding->raster_id == NULL
              || honbu_rasters_find (rasters, finding->raster_id) == NULL)
            continue;
          shelter->unread |= finding->unknown;
          if (finding->style != NULL)
            expose (shelter, finding->style);
        }
    }
  return TRUE;
}

static void
add_exposed (HonbuAnswerList *list, const Shelter *shelter)
{
  HonbuAnswerRow *row = honbu_shelter_add_row (list, shelter->record);
  g_autoptr (GString) hazards = g_string_new (NULL);

  for (guint i = 0; i < shelter->hazards->len; i++)
    {
      const HonbuStyle *style = g_ptr_array_index (shelter->hazards, i);

      g_string_append_printf (hazards, "%s%s", i > 0 ? " · " : "", style->label);
      row->rank = MIN (row->rank, -(double) style->rank);
    }
  honbu_answer_row_set_text (row, "hazards", C_ ("answer", "Hazards"), hazards->str);
  honbu_answer_row_explain (row, hazards->str);
  if (shelter->record->precision_m > MAX_PRECISION_M)
    honbu_answer_row_explain (row, _("Its position is rough"));
}

gboolean
honbu_ask_exposed (const HonbuInquiry *inquiry, GError **error)
{
  const HonbuFilter *filter = &inquiry->question->filter;
  HonbuAnswer *answer = inquiry->answer;
  HonbuAnswerList *in_use = honbu_answer_add_list (answer, "found",
                                                   _("Open, and in a zone"), HONBU_TONE_FOUND);
  HonbuAnswerList *idle = honbu_answer_add_list (
      answer, "not_open", _("In a zone, and not known to be open"), HONBU_TONE_DOUBTFUL);
  HonbuAnswerList *unknown = honbu_answer_add_list (
      answer, "unknown",
      _("Not known: a rough position, or an overlay that cannot be read"), HONBU_TONE_HIDDEN);
  g_autoptr (GPtrArray) shelters = g_ptr_array_new_with_free_func (shelter_free);
  g_autoptr (CPLQuadTree) tree = CPLQuadTreeCreate (&(CPLRectObj){ -180, -90, 180, 90 }, NULL);
  Exposure self = { inquiry, shelters, tree, honbu_inquiry_add_unplaced_list (inquiry) };
  HonbuFilter zones = { .training = filter->training,
                        .hidden_themes = ~HONBU_THEME_BIT (honbu_theme_get_zones ()),
                        .with_unassigned = filter->with_unassigned,
                        .disaster = filter->disaster,
                        .at = filter->at };

  /* Without a limit, shelters at one position would divide it for ever. */
  CPLQuadTreeSetMaxDepth (tree, 20);
  if (!honbu_inquiry_each (inquiry, "shelter", add_shelter_cb, &self, error)
      || !honbu_store_each_glimpse (inquiry->store, &zones, add_zone_cb, &self, error)
      || g_cancellable_set_error_if_cancelled (inquiry->cancellable, error)
      || !read_overlays (&self, &zones, error))
    return FALSE;

  for (guint i = 0; i < shelters->len; i++)
    {
      const Shelter *shelter = g_ptr_array_index (shelters, i);

      if (shelter->hazards->len > 0)
        add_exposed (honbu_shelter_is_in_use (shelter->record) ? in_use : idle, shelter);
      else if (shelter->unread || shelter->record->precision_m > MAX_PRECISION_M)
        honbu_shelter_add_row (unknown, shelter->record);
    }

  answer->remedy = self.n_sources == 0 ? HONBU_REMEDY_IMPORT : HONBU_REMEDY_NONE;
  if (self.n_sources == 0)
    honbu_answer_summarise (
        answer,
        _("Not known: no zones of this hazard are loaded. Import a hazard map, or add an overlay"));
  else
    {
      honbu_answer_summarise (answer, _("Shelters in a hazard zone: %u of %u, with %u open"),
                                         in_use->rows->len + idle->rows->len,
                                         shelters->len + self.unplaced->rows->len,
                                         in_use->rows->len);
      honbu_answer_add_note (
          answer,
          _("Only the zones and overlays that are loaded count. A shelter that is not listed may still be in danger."));
    }
  return TRUE;
}
