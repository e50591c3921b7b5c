/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-describe.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-merge.h"
#include "model/honbu-text.h"

#define TITLE_CHARS 60
#define CHANGED_VALUE_CHARS 80

static char *
describe_geometry (const HonbuGeometry *geometry)
{
  if (geometry == NULL)
    return g_strdup (_("No position"));

  g_autofree char *position = honbu_describe_position (honbu_geometry_get_anchor (geometry));

  if (geometry->shape == HONBU_SHAPE_LINE)
    return g_strdup_printf (_("Line near %s"), position);
  if (geometry->shape == HONBU_SHAPE_AREA)
    return g_strdup_printf (_("Area near %s"), position);
  return g_steal_pointer (&position);
}

static void
add_attachment_changes (GStrvBuilder *lines,
                        const HonbuRecord *with,
                        const HonbuRecord *without,
                        gboolean added)
{
  for (guint i = 0; i < with->attachments->len; i++)
    {
      const HonbuAttachment *attachment = &g_array_index (with->attachments, HonbuAttachment, i);
      g_autofree char *line = g_strdup_printf (added ? _("Attached %s")
                                                     : _("Removed %s"), attachment->name);

      if (!honbu_record_has_attachment (without, attachment))
        g_strv_builder_add (lines, line);
    }
}

static char *
describe_part_change (const HonbuRecord *previous, const HonbuRecord *record, const char *part)
{
  if (g_str_equal (part, HONBU_PART_DELETED))
    return g_strdup (record->deleted ? _("Deleted") : _("Restored"));
  if (g_str_equal (part, HONBU_PART_GEOMETRY) && previous->geometry != NULL
      && record->geometry != NULL)
    return g_strdup (_("Position changed"));

  const HonbuField *field = honbu_class_find_field (record->klass, part);

  if (field != NULL && field->type == HONBU_FIELD_REFERENCE)
    return g_strdup_printf (_("%s: link changed"), field->label);

  g_autofree char *before = honbu_describe_part (previous, part);
  g_autofree char *after = honbu_describe_part (record, part);
  g_autofree char *short_before = honbu_text_shorten (g_strdelimit (before, "\n", ' '),
                                                      CHANGED_VALUE_CHARS);
  g_autofree char *short_after = honbu_text_shorten (g_strdelimit (after, "\n", ' '),
                                                     CHANGED_VALUE_CHARS);

  /* Translators: a field, its old value and its new value. */
  return g_strdup_printf (_("%s: %s → %s"), honbu_describe_part_name (record->klass, part),
                             short_before, short_after);
}

char *
honbu_describe_own_title (const HonbuRecord *record)
{
  static const HonbuRole candidates[] = { HONBU_ROLE_TITLE, HONBU_ROLE_SUMMARY, HONBU_ROLE_PLACE };

  for (gsize i = 0; i < G_N_ELEMENTS (candidates); i++)
    {
      const HonbuField *field = honbu_class_find_field (record->klass,
                                                        record->klass->roles[candidates[i]]);
      g_autofree char *text = field != NULL ? honbu_field_display (
                                  field, honbu_record_get (record, field->name))
                                            : NULL;

      if (text != NULL)
        return honbu_text_shorten (text, TITLE_CHARS);
    }
  return NULL;
}

char *
honbu_describe_title (const HonbuRecord *record)
{
  char *title = honbu_describe_own_title (record);

  return title != NULL ? title : g_strdup (record->klass->label);
}

const char *
honbu_describe_part_name (const HonbuClass *klass, const char *part)
{
  const HonbuField *field = honbu_class_find_field (klass, part);

  if (field != NULL)
    return field->label;
  if (g_str_equal (part, HONBU_PART_GEOMETRY))
    return _("Position");
  if (g_str_equal (part, HONBU_PART_DELETED))
    return _("Deletion");
  if (g_str_equal (part, HONBU_PART_DISASTER))
    return _("Disaster");
  return g_str_has_prefix (part, HONBU_EXTRA_PREFIX) ? part + strlen (HONBU_EXTRA_PREFIX) : part;
}

char *
honbu_describe_part (const HonbuRecord *record, const char *part)
{
  if (g_str_equal (part, HONBU_PART_GEOMETRY))
    return describe_geometry (record->geometry);
  if (g_str_equal (part, HONBU_PART_DELETED))
    return g_strdup (record->deleted ? _("Deleted") : _("Kept"));

  const HonbuField *field = honbu_class_find_field (record->klass, part);
  const char *value = g_str_equal (part, HONBU_PART_DISASTER) ? record->disaster
                                                              : honbu_record_get (record, part);

  if (value == NULL)
    return g_strdup (_("Not known"));
  /* The JMA sends ごく浅い as 0 km, which is no measurement. */
  if (g_str_equal (record->klass->name, "mlit:Earthquake") && g_str_equal (part, "depth")
      && g_str_equal (value, "0"))
    return g_strdup (_("Very shallow"));
  return field != NULL ? honbu_field_display (field, value) : g_strdup (value);
}

char *
honbu_describe_source (const HonbuRecord *record)
{
  const char *source = record->source;

  switch (record->channel)
    {
    case HONBU_CHANNEL_IMPORT:
      return source != NULL ? g_strdup_printf (_("Imported from %s"), source)
                            : g_strdup (_("Imported"));
    case HONBU_CHANNEL_FAX:
      return source != NULL ? g_strdup_printf (_("Fax %s"), source) : g_strdup (_("Fax"));
    case HONBU_CHANNEL_INTERFACE:
      return g_strdup (_("Sent by another system"));
    case HONBU_CHANNEL_MERGE:
      return g_strdup (_("Two edits combined"));
    default:
      return g_strdup (source != NULL ? source : _("Entered by hand"));
    }
}

static char *
describe_precision (const char *subject, double metres)
{
  if (metres <= 0)
    return g_strdup (subject);
  if (metres >= 1000)
    return g_strdup_printf (_("%s, to about %.1f km"), subject, metres / 1000);

  /* Translators: how a record was placed or what a place is, and how precisely. */
  return g_strdup_printf (_("%s, to about %.0f m"), subject,
                             metres >= 100 ? round (metres / 10) * 10 : MAX (metres, 1));
}

static const char *
get_kind_of_place (const HonbuPlace *place)
{
  static const char *const levels[] = {
    NC_ ("place", "Prefecture"), NC_ ("place", "Municipality"), NC_ ("place", "Town"),
    NC_ ("place", "Hamlet"),     NC_ ("place", "Block"),
  };
  static const char *const types[HONBU_N_PLACE_TYPES] = {
    [HONBU_PLACE_RIVER_POST] = NC_ ("place", "River post"),
    [HONBU_PLACE_ROAD_POST] = NC_ ("place", "Kilometre post"),
    [HONBU_PLACE_ROUTE] = NC_ ("place", "Road"),
    [HONBU_PLACE_RIVER] = NC_ ("place", "River"),
    [HONBU_PLACE_FACILITY] = NC_ ("place", "Facility"),
    [HONBU_PLACE_ROAD_FACILITY] = NC_ ("place", "Road facility"),
    [HONBU_PLACE_RIVER_FACILITY] = NC_ ("place", "River facility"),
    [HONBU_PLACE_ROAD_JUNCTION] = NC_ ("place", "Junction"),
    [HONBU_PLACE_RIVER_JUNCTION] = NC_ ("place", "Confluence"),
    [HONBU_PLACE_OFFICE_AREA] = NC_ ("place", "Office’s area"),
    [HONBU_PLACE_BRANCH_AREA] = NC_ ("place", "Branch’s area"),
    [HONBU_PLACE_STATION] = NC_ ("place", "Observing station"),
    [HONBU_PLACE_POSTCODE] = NC_ ("place", "Postcode"),
    [HONBU_PLACE_COORDINATES] = NC_ ("place", "Coordinates"),
    [HONBU_PLACE_GRID] = NC_ ("place", "MGRS square"),
  };

  if (honbu_place_is_stretch (place))
    return C_ ("place", "Stretch between posts");
  return g_dpgettext2 (NULL, "place",
                       place->type == HONBU_PLACE_ADDRESS ? levels[place->level]
                                                          : types[place->type]);
}

char *
honbu_describe_place (const HonbuPlace *place)
{
  g_autofree char *kind = describe_precision (get_kind_of_place (place), place->precision_m);
  GString *text = g_string_new (kind);

  if (place->city != NULL && strstr (place->name, place->city) == NULL)
    g_string_append_printf (text, " · %s%s", place->city, place->town != NULL ? place->town : "");
  if (place->rest != NULL)
    {
      /* Translators: the end of a typed address, such as a house number. */
      g_string_append (text, " · ");
      g_string_append_printf (text, _("without “%s”"), place->rest);
    }
  return g_string_free (text, FALSE);
}

char *
honbu_describe_surroundings (const HonbuPlace *place, const GPtrArray *around)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < around->len; i++)
    {
      const HonbuPlace *other = g_ptr_array_index (around, i);

      if (other->type == place->type)
        continue;
      if (text->len > 0)
        g_string_append_c (text, '\n');
      if (other->type == HONBU_PLACE_GRID)
        g_string_append_printf (text, "MGRS %s", other->name);
      else
        g_string_append_printf (text, _("Near %s"), other->name);
    }
  return g_string_free (text, text->len == 0);
}

char *
honbu_describe_placement (const HonbuRecord *record)
{
  const char *const methods[HONBU_N_PLACEMENTS] = { _("Given as coordinates"),
                                                       _("Placed on the map"),
                                                          _("Traced from a fax"),
                                                             _("Placed by its address"),
                                                                _("Placed by kilometre post"),
                                                                   _("Placed by a place’s name") };

  return describe_precision (methods[record->placement], record->precision_m);
}

char *
honbu_describe_position (HonbuPosition position)
{
  return g_strdup_printf ("%.5f, %.5f", position.lat, position.lon);
}

char *
honbu_describe_missing (const HonbuRecord *record)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();

  for (guint i = 0; i < record->klass->primary->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (record->klass->primary, i);

      if (field->required && honbu_record_get (record, field->name) == NULL)
        g_strv_builder_add (builder, field->label);
    }
  if (record->geometry == NULL && record->klass->mapped)
    g_strv_builder_add (builder, _("Position"));

  g_auto (GStrv) labels = g_strv_builder_end (builder);

  return labels[0] != NULL ? g_strjoinv (C_ ("list separator", ", "), labels) : NULL;
}

char *
honbu_describe_change (const HonbuRecord *previous, const HonbuRecord *record)
{
  if (previous == NULL)
    return g_strdup (_("First report"));

  g_autoptr (GPtrArray) parts = honbu_merge_diff (previous, record);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();

  for (guint i = 0; i < parts->len; i++)
    {
      g_autofree char *line = describe_part_change (previous, record, g_ptr_array_index (parts, i));

      g_strv_builder_add (builder, line);
    }
  add_attachment_changes (builder, record, previous, TRUE);
  add_attachment_changes (builder, previous, record, FALSE);

  g_auto (GStrv) lines = g_strv_builder_end (builder);

  return g_strjoinv ("\n", lines);
}
