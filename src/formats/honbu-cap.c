/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-cap.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-error.h"
#include "model/honbu-html.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"

#define CIRCLE_CORNERS 64
#define DOT_RADIUS_M 10
#define MAX_RADIUS_KM 2000
#define MAX_PARAMETERS 100

/* The elements of <info> that fill a field each. */
static const char *const fields[][2] = {
  { "headline", "headline" },        { "event", "event" },
  { "description", "reason" },       { "instruction", "instruction" },
  { "urgency", "urgency" },          { "severity", "severity" },
  { "certainty", "certainty" },      { "onset", "issued" },
  { "effective", "issued" },         { "expires", "expires" },
  { "senderName", "registant.org" }, { "web", "web" },
  { "contact", "contact" },
};

/* What may come between a level and the word that says what becomes of it: its other name,
 * brackets. */
#define ASIDES "(?:[\\s()【】「」]|警戒レベル[345]|緊急安全確保|避難指示|高齢者等避難)*"

/* Worst first. */
static const char *const level_words[][2] = {
  { "5", "緊急安全確保|警戒レベル5" },
  { "4", "避難指示|避難勧告|警戒レベル4" },
  { "3", "高齢者等避難|避難準備|警戒レベル3" },
};

static gboolean
has_text (const xmlNode *parent, const char *name, const char *wanted)
{
  FOR_EACH_CHILD (child, parent, name)
    {
      g_autofree char *text = honbu_xml_get_content (child);

      if (text != NULL && g_ascii_strcasecmp (text, wanted) == 0)
        return TRUE;
    }
  return FALSE;
}

/* The level that the words put in force. Not one that they end or leave, as in 避難指示を解除 or
 * 緊急安全確保から, nor one that a weather warning is only likened to, or points to. */
static const char *
find_level_in (const char *words_or_null)
{
  g_autofree char *folded = honbu_text_fold (words_or_null != NULL ? words_or_null : "");
  const char *ended = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (level_words); i++)
    {
      g_autofree char *in_force = g_strdup_printf (
          "(%s)(?!%s(相当|から|等?(に留意|に注意|の発令に)|[をはの]?解除))", level_words[i][1],
          ASIDES);
      g_autofree char *lifted = g_strdup_printf ("(%s)%s[をはの]?解除", level_words[i][1], ASIDES);

      if (g_regex_match_simple (in_force, folded, 0, 0))
        return level_words[i][0];
      ended = g_regex_match_simple (lifted, folded, 0, 0) ? "lifted" : ended;
    }
  return ended;
}

/* A warning is no order to leave, so most alerts have no level. */
static const char *
find_level (const xmlNode *info, const HonbuRecord *record)
{
  const char *event = honbu_record_get (record, "event");
  const char *level = find_level_in (honbu_record_get (record, "headline"));

  if (has_text (info, "responseType", "AllClear")
      || (event != NULL && g_str_has_suffix (event, "解除")))
    return "lifted";

  /* A headline that lifts an order may still give it as its event. */
  if (g_strcmp0 (level, "lifted") != 0 && find_level_in (event) != NULL)
    level = find_level_in (event);
  return level == NULL && has_text (info, "responseType", "Evacuate") ? "4" : level;
}

/* Values that share a name are kept together. */
static void
read_pairs (const xmlNode *parent, const char *element, HonbuRecord *record)
{
  static const char *const own[][2] = { { HONBU_CAP_LEVEL, "level" },
                                        { HONBU_CAP_HOUSEHOLDS, "households" },
                                        { HONBU_CAP_PEOPLE, "people" } };

  FOR_EACH_CHILD (pair, parent, element)
    {
      g_autofree char *name = honbu_xml_get_text (pair, "valueName");
      g_autofree char *value = honbu_xml_get_text (pair, "value");
      g_autofree char *path = g_strconcat (HONBU_EXTRA_PREFIX, name, NULL);
      const char *earlier = honbu_record_get (record, g_strdelimit (path, "\n", ' '));
      gsize i = 0;

      if (name == NULL || value == NULL
          || (earlier == NULL && record->values->len >= MAX_PARAMETERS)
          || (earlier != NULL && strlen (earlier) > HONBU_FIELD_MAX_CHARS))
        continue;
      while (i < G_N_ELEMENTS (own) && !g_str_equal (name, own[i][0]))
        i++;

      g_autofree char *joined = earlier != NULL ? g_strjoin (" ", earlier, value, NULL)
                                                : g_strdup (value);

      honbu_record_set_or_keep (record, i < G_N_ELEMENTS (own) ? own[i][1] : path, joined);
    }
}

/* Reads "latitude,longitude" and moves @text past it. */
static gboolean
read_position (const char **text, HonbuPosition *position)
{
  char *end = NULL;

  position->lat = g_ascii_strtod (*text, &end);
  if (end == *text || *end != ',')
    return FALSE;

  const char *second = end + 1;

  position->lon = g_ascii_strtod (second, &end);
  *text = end + strspn (end, " \t\n");
  return end != second;
}

static gboolean
add_polygon (HonbuGeometryBuilder *builder, const char *text)
{
  HonbuPosition position;

  honbu_geometry_builder_begin_path (builder, FALSE);
  while (*text != '\0')
    {
      if (!read_position (&text, &position))
        return FALSE;
      honbu_geometry_builder_add (builder, position);
    }
  return TRUE;
}

static void
add_disc (HonbuGeometryBuilder *areas, HonbuPosition centre, double radius_m)
{
  HonbuBounds box = honbu_bounds_around (centre, radius_m);

  honbu_geometry_builder_begin_path (areas, FALSE);
  for (guint i = 0; i < CIRCLE_CORNERS; i++)
    honbu_geometry_builder_add (
        areas,
        (HonbuPosition){
            centre.lon + (box.east - box.west) / 2 * cos (2 * G_PI * i / CIRCLE_CORNERS),
            centre.lat + (box.north - box.south) / 2 * sin (2 * G_PI * i / CIRCLE_CORNERS) });
}

/* One of no size is a point. */
static gboolean
add_circle (HonbuGeometryBuilder *areas, HonbuGeometryBuilder *points, const char *text)
{
  HonbuPosition centre;
  double radius_km = 0;

  if (!read_position (&text, &centre) || !honbu_text_to_number (text, &radius_km) || radius_km < 0
      || radius_km > MAX_RADIUS_KM)
    return FALSE;

  if (radius_km == 0)
    {
      honbu_geometry_builder_begin_path (points, FALSE);
      honbu_geometry_builder_add (points, centre);
    }
  else
    add_disc (areas, centre, radius_km * 1000);
  return TRUE;
}

static gboolean
add_shapes (HonbuGeometryBuilder *areas, HonbuGeometryBuilder *points, const xmlNode *parent)
{
  for (const xmlNode *node = honbu_xml_get_first (parent); node != NULL;
       node = honbu_xml_get_next (node))
    {
      g_autofree char *text = honbu_xml_is (node, "polygon|circle") ? honbu_xml_get_content (node)
                                                                    : NULL;

      if (text != NULL
          && !(honbu_xml_is (node, "polygon") ? add_polygon (areas, text)
                                              : add_circle (areas, points, text)))
        return FALSE;
    }
  return TRUE;
}

/* The union of all its areas. NULL, with no error, if it gives no shape. */
static HonbuGeometry *
read_shape (const xmlNode *info, GError **error)
{
  g_auto (HonbuGeometryBuilder) areas = { 0 };
  g_auto (HonbuGeometryBuilder) points = { 0 };

  honbu_geometry_builder_init (&areas);
  honbu_geometry_builder_init (&points);

  /* Some libraries write the shapes beside their <area>, and not in it. */
  gboolean read = add_shapes (&areas, &points, info);

  FOR_EACH_CHILD (area, info, "area")
    {
      read = read && add_shapes (&areas, &points, area);
    }

  if (!read)
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("Its longitude and latitude cannot be read"));
  if (areas.paths->len == 0)
    return points.paths->len > 0 ? honbu_geometry_builder_end (&points, HONBU_SHAPE_POINT, error)
                                 : NULL;

  /* A record has one kind of shape, so among areas a point is a dot. */
  for (guint i = 0; i < points.positions->len; i++)
    add_disc (&areas, g_array_index (points.positions, HonbuPosition, i), DOT_RADIUS_M);

  g_autoptr (HonbuGeometry) parts = honbu_geometry_builder_end (&areas, HONBU_SHAPE_AREA, error);
  g_autoptr (HonbuOgrGeometry) joined = parts != NULL ? honbu_geometry_to_valid_ogr (parts) : NULL;
  HonbuGeometry *whole = joined != NULL ? honbu_geometry_from_ogr (joined, NULL) : NULL;

  return whole != NULL ? whole : g_steal_pointer (&parts);
}

static HonbuRecord *
read_info (HonbuCap *self, const xmlNode *info)
{
  HonbuRecord *record = honbu_record_new (honbu_dictionary_resolve (HONBU_ALERT_CLASS), FALSE);
  g_autoptr (GString) names = g_string_new (NULL);
  g_autofree char *sent = honbu_time_to_utc (self->sent);
  g_autoptr (GError) unplaced = NULL;
  g_autoptr (HonbuGeometry) geometry = read_shape (info, &unplaced);

  honbu_record_put (record, "issued", sent);
  for (gsize i = 0; i < G_N_ELEMENTS (fields); i++)
    {
      g_autofree char *text = honbu_xml_get_text (info, fields[i][0]);
      g_autofree char *words = text != NULL && honbu_html_is_pop_up (text)
                                   ? honbu_html_to_text (text)
                                   : NULL;

      if (text != NULL)
        honbu_record_set_or_keep (record, fields[i][1], words != NULL ? words : text);
    }

  honbu_record_put (record, "level", find_level (info, record));
  if (g_strcmp0 (honbu_record_get (record, "level"), "lifted") == 0)
    honbu_record_put (record, "lifted", sent);
  read_pairs (info, "parameter", record);
  FOR_EACH_CHILD (area, info, "area")
    {
      g_autofree char *name = honbu_xml_get_text (area, "areaDesc");

      if (name != NULL)
        g_string_append_printf (names, "%s%s", names->len > 0 ? "、" : "", name);
      read_pairs (area, "geocode", record);
    }
  honbu_record_set_or_keep (record, "area", names->str);

  honbu_record_place (record, geometry, HONBU_PLACEMENT_COORDINATES, 0);
  if (unplaced != NULL)
    g_ptr_array_add (self->problems, g_strdup (unplaced->message));
  return record;
}

static char *
get_language (const xmlNode *info)
{
  g_autofree char *tag = honbu_xml_get_text (info, "language");

  return tag != NULL ? g_ascii_strdown (tag, (gssize) strcspn (tag, "-")) : g_strdup ("en");
}

static void
read_infos (HonbuCap *self, const xmlNode *alert)
{
  g_autofree char *chosen = get_language (honbu_xml_find (alert, "info"));
  g_autofree char *scope = has_text (alert, "scope", "Public")
                               ? NULL
                               : honbu_xml_get_text (alert, "scope");

  FOR_EACH_CHILD (info, alert, "info")
    {
      g_autofree char *language = get_language (info);

      if (g_str_equal (language, "ja"))
        honbu_text_replace (&chosen, language);
    }

  FOR_EACH_CHILD (info, alert, "info")
    {
      g_autofree char *language = get_language (info);
      HonbuRecord *record = g_str_equal (language, chosen) ? read_info (self, info) : NULL;

      if (record == NULL)
        continue;
      honbu_record_put (record, "scope", scope);
      g_ptr_array_add (self->records, record);
    }
}

/* A sender may refer to its own messages under a shorter name than it signs them with. */
static void
read_references (HonbuCap *self, const xmlNode *alert, const char *sender)
{
  g_autofree char *text = honbu_xml_get_text (alert, "references");
  g_auto (GStrv) references = g_strsplit_set (text != NULL ? text : "", " \t\n", -1);

  for (GStrv reference = references; *reference != NULL; reference++)
    {
      g_auto (GStrv) parts = g_strsplit (*reference, ",", 3);

      if (g_strv_length (parts) < 2)
        continue;
      g_ptr_array_add (self->keys, g_strjoin (",", sender, parts[1], NULL));
      if (!g_str_equal (parts[0], sender))
        g_ptr_array_add (self->keys, g_strjoin (",", parts[0], parts[1], NULL));
    }
}

gboolean
honbu_cap_detect (const xmlNode *element)
{
  return honbu_xml_is (element, "alert") && element->ns != NULL
         && g_str_has_prefix ((const char *) element->ns->href, HONBU_CAP_NAMESPACE);
}

HonbuCap *
honbu_cap_read (const xmlNode *alert, GError **error)
{
  g_autofree char *identifier = honbu_xml_get_text (alert, "identifier");
  g_autofree char *sender = honbu_xml_get_text (alert, "sender");
  g_autofree char *sent = honbu_xml_get_text (alert, "sent");
  HonbuCap self = { .sent = honbu_time_parse (sent, HONBU_TIME_NONE),
                    .drill = has_text (alert, "status", "Exercise")
                             || has_text (alert, "status", "Test"),
                    .cancels = has_text (alert, "msgType", "Cancel") };

  if (identifier == NULL || sender == NULL || self.sent == HONBU_TIME_NONE)
    return honbu_fail_null (
        error, HONBU_ERROR_INVALID,
        _("A CAP message needs its <identifier>, <sender> and the time it was <sent>"));
  if ((!self.drill && !has_text (alert, "status", "Actual")) || has_text (alert, "msgType", "Ack")
      || has_text (alert, "msgType", "Error"))
    return honbu_fail_null (
        error, HONBU_ERROR_UNSUPPORTED,
        _("Its <status> or <msgType> is not that of an alert. Drafts and receipts are not read"));
  if (!self.cancels && honbu_xml_find (alert, "info") == NULL)
    return honbu_fail_null (error, HONBU_ERROR_INVALID, _("The message has no <%s>"), "info");

  self.keys = g_ptr_array_new_with_free_func (g_free);
  self.records = honbu_record_array_new ();
  self.problems = g_ptr_array_new_with_free_func (g_free);
  g_ptr_array_add (self.keys, g_strjoin (",", g_strdelimit (sender, " \t\n", '_'),
                                         g_strdelimit (identifier, " \t\n", '_'), NULL));
  read_references (&self, alert, sender);
  read_infos (&self, alert);
  return g_memdup2 (&self, sizeof self);
}

void
honbu_cap_free (HonbuCap *self)
{
  g_ptr_array_unref (self->keys);
  g_ptr_array_unref (self->records);
  g_ptr_array_unref (self->problems);
  g_free (self);
}
