/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "packs/honbu-pack-loader.h"

#include <glib/gi18n.h>

#include "packs/honbu-pack-features.h"
#include "packs/honbu-place-load.h"

const HonbuPackLoader *const honbu_pack_loaders[] = {
  &honbu_tile_loader,
  &honbu_osm_loader,
  &honbu_boundary_loader,
  &honbu_network_loader,
  &honbu_area_loader,
  &honbu_area_table_loader,
  &honbu_geolonia_loader,
  &honbu_postcode_loader,
  &honbu_post_list_loader,
  &honbu_place_table_loader,
  NULL,
};

static const struct
{
  const char *name;
  const char *label;
} kinds[] = {
  { "addresses", N_ ("Addresses") },
  { "blocks", N_ ("Street blocks") },
  { "municipalities", N_ ("Municipalities") },
  { "names", N_ ("Place names") },
  { "postcodes", N_ ("Postcodes") },
  { "kiloposts", N_ ("Kilometre posts") },
  { "boundaries", N_ ("Boundaries") },
  { "coast", N_ ("Coastline") },
  { "roads", N_ ("Roads") },
  { "railways", N_ ("Railway lines") },
  { "water", N_ ("Rivers and lakes") },
  { "towns", N_ ("Town centres") },
  { "osm", N_ ("OpenStreetMap extracts") },
  { "areas", N_ ("JMA areas") },
  { "stations", N_ ("Observing stations") },
  { HONBU_PACK_KIND_TILES, N_ ("Map tiles") },
};

gboolean
honbu_pack_watch_advance (const HonbuPackWatch *watch,
                          const char *name,
                          double fraction,
                          GError **error)
{
  if (watch->progress != NULL)
    watch->progress (name, CLAMP (fraction, 0, 1), watch->user_data);
  return !g_cancellable_set_error_if_cancelled (watch->cancellable, error);
}

gboolean
honbu_pack_load_advance (const HonbuPackLoad *load, double fraction, GError **error)
{
  return honbu_pack_watch_advance (load->watch, load->file->name,
                                   load->start + load->share * fraction, error);
}

const char *
honbu_pack_describe_kind (const char *kind)
{
  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (g_str_equal (kinds[i].name, kind))
      return gettext (kinds[i].label);
  return kind;
}
