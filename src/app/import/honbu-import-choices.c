/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/import/honbu-import-choices.h"

#include <glib/gi18n.h>

#include "model/honbu-text.h"
#include "place/honbu-crs.h"

#define FIRST_UTM_ZONE 51
#define LAST_UTM_ZONE 56

static const char *const plane_zones[HONBU_CRS_N_PLANE_ZONES] = {
  N_ ("Nagasaki, Kagoshima’s western islands"),
  N_ ("Kyushu but for Nagasaki"),
  N_ ("Yamaguchi, Shimane, Hiroshima"),
  N_ ("Shikoku"),
  N_ ("Hyogo, Tottori, Okayama"),
  N_ ("Kyoto, Osaka, Fukui, Shiga, Mie, Nara, Wakayama"),
  N_ ("Ishikawa, Toyama, Gifu, Aichi"),
  N_ ("Niigata, Nagano, Yamanashi, Shizuoka"),
  N_ ("Kanto, Fukushima"),
  N_ ("Aomori, Akita, Yamagata, Iwate, Miyagi"),
  N_ ("Western Hokkaido"),
  N_ ("Central Hokkaido"),
  N_ ("Eastern Hokkaido"),
  N_ ("Ogasawara"),
  N_ ("Okinawa Island"),
  N_ ("Sakishima"),
  N_ ("Daito"),
  N_ ("Okinotorishima"),
  N_ ("Minamitorishima"),
};

static const char *const kind_labels[HONBU_N_COLUMN_KINDS] = {
  [HONBU_HOLDS_OTHER] = N_ ("Keep as an Extra"),
  [HONBU_HOLDS_LONGITUDE] = N_ ("Longitude or X"),
  [HONBU_HOLDS_LATITUDE] = N_ ("Latitude or Y"),
  [HONBU_HOLDS_MINUTES] = N_ ("Minutes of Arc"),
  [HONBU_HOLDS_SECONDS] = N_ ("Seconds of Arc"),
  [HONBU_HOLDS_POSITION] = N_ ("Latitude and Longitude"),
  [HONBU_HOLDS_WKT] = N_ ("Shape (WKT)"),
  [HONBU_HOLDS_DATUM] = N_ ("Datum"),
  [HONBU_HOLDS_PREFECTURE] = N_ ("Address: Prefecture"),
  [HONBU_HOLDS_CITY] = N_ ("Address: Municipality"),
  [HONBU_HOLDS_TOWN] = N_ ("Address: Town"),
  [HONBU_HOLDS_NUMBER] = N_ ("Address: Number"),
  [HONBU_HOLDS_KEY] = N_ ("Lasting ID"),
  [HONBU_HOLDS_ID] = N_ ("Row’s Number or ID"),
  [HONBU_HOLDS_AS_OF] = N_ ("Time It Was True"),
  [HONBU_HOLDS_IGNORED] = N_ ("Leave Out"),
};

static void
add_system (GPtrArray *names, GtkStringList *labels, char *name, char *label)
{
  g_ptr_array_add (names, name);
  gtk_string_list_take (labels, label);
}

GPtrArray *
honbu_import_list_classes (GtkStringList *labels)
{
  const GPtrArray *all = honbu_dictionary_get_classes ();
  GPtrArray *classes = honbu_dictionary_list_offered ();

  g_ptr_array_remove (classes, (gpointer) honbu_dictionary_resolve ("honbu:Message"));
  g_ptr_array_add (classes, (gpointer) honbu_dictionary_resolve ("honbu:Evacuee"));
  for (guint i = 0; i < classes->len; i++)
    gtk_string_list_append (labels, honbu_class_get_plain_label (classes->pdata[i]));

  for (guint i = 0; i < all->len; i++)
    {
      const HonbuClass *klass = all->pdata[i];

      if (klass->abstract || klass->internal || g_ptr_array_find (classes, klass, NULL))
        continue;

      g_ptr_array_add (classes, (gpointer) klass);
      gtk_string_list_take (labels,
                            g_strdup_printf ("%s (%.*s)", klass->label,
                                             (int) strcspn (klass->name, ":"), klass->name));
    }
  return classes;
}

GPtrArray *
honbu_import_list_systems (GtkStringList *labels)
{
  GPtrArray *names = g_ptr_array_new_with_free_func (g_free);

  add_system (names, labels, g_strdup ("JGD2011"), g_strdup (_("Degrees, JGD or WGS 84")));
  add_system (names, labels, g_strdup ("Tokyo"), g_strdup (_("Degrees, Tokyo datum")));
  for (guint zone = 1; zone <= HONBU_CRS_N_PLANE_ZONES; zone++)
    add_system (names, labels, g_strdup_printf ("JGD2011/%u", zone),
                g_strdup_printf (_("Plane zone %u: %s"), zone, _(plane_zones[zone - 1])));
  for (guint zone = FIRST_UTM_ZONE; zone <= LAST_UTM_ZONE; zone++)
    add_system (names, labels, g_strdup_printf ("UTM%u", zone),
                g_strdup_printf (_("UTM zone %u"), zone));
  for (guint zone = 1; zone <= HONBU_CRS_N_PLANE_ZONES; zone++)
    add_system (names, labels, g_strdup_printf ("Tokyo/%u", zone),
                g_strdup_printf (_("Tokyo datum, plane zone %u"), zone));
  return names;
}

GArray *
honbu_import_list_targets (const HonbuClass *klass, GtkStringList *labels)
{
  GArray *targets = g_array_new (FALSE, FALSE, sizeof (HonbuTarget));

  for (guint kind = 0; kind < HONBU_N_COLUMN_KINDS; kind++)
    {
      g_array_append_vals (targets, &(HonbuTarget){ (HonbuColumnKind) kind }, 1);
      gtk_string_list_append (labels, _(kind_labels[kind]));

      for (guint i = 0; kind == HONBU_HOLDS_OTHER && i < klass->fields->len; i++)
        {
          const HonbuField *field = klass->fields->pdata[i];

          g_array_append_vals (targets, &(HonbuTarget){ .field = honbu_text_intern (field->name) },
                               1);
          gtk_string_list_append (labels, field->label);
        }
    }
  return targets;
}
