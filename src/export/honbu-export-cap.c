/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "export/honbu-export-private.h"
#include "formats/honbu-cap.h"
#include "formats/honbu-crosswalk.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "model/honbu-xml.h"
#include "store/honbu-records.h"

/* Evacuation information as one CAP 1.2 alert, with an <info> for each record. Its words are always
 * Japanese. */

#define MAX_HEADLINE_CHARS 159

static const struct
{
  const char *style;
  const char *event;
  const char *response;
  const char *urgency;
  const char *severity;
  const char *certainty;
} levels[] = {
  { "level5", "緊急安全確保", "Shelter", "Immediate", "Extreme", "Observed" },
  { "level4", "避難指示", "Evacuate", "Immediate", "Severe", "Likely" },
  { "level3", "高齢者等避難", "Prepare", "Expected", "Moderate", "Possible" },
  { "lifted", "避難情報の解除", "AllClear", "Past", "Minor", "Observed" },
  { NULL, "避難情報", NULL, "Unknown", "Unknown", "Unknown" },
};

static gboolean
is_lifted (const HonbuRecord *record)
{
  return g_str_equal (honbu_record_get_style (record)->name, "lifted");
}

/* CAP allows neither a Z nor a fraction of a second. */
static char *
spell_time (HonbuTime time)
{
  return time != HONBU_TIME_NONE ? honbu_time_to_jst (honbu_time_floor (time, HONBU_TIME_SECOND))
                                 : NULL;
}

static void
add_time (GString *xml, const char *name, HonbuTime time)
{
  g_autofree char *text = spell_time (time);

  honbu_xml_add_text (xml, name, text);
}

static void
add_parameter (GString *xml, const char *name, const char *value_or_null)
{
  if (value_or_null == NULL)
    return;

  honbu_xml_open (xml, "parameter");
  honbu_xml_add_text (xml, "valueName", name);
  honbu_xml_add_text (xml, "value", value_or_null);
  honbu_xml_close (xml, "parameter");
}

/* Latitude comes first. */
static void
add_position (GString *xml, HonbuPosition position)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append (xml, honbu_text_from_number (buffer, position.lat));
  g_string_append_c (xml, ',');
  g_string_append (xml, honbu_text_from_number (buffer, position.lon));
}

static void
add_circle (GString *xml, HonbuPosition centre, double radius_m)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  honbu_xml_open (xml, "circle");
  add_position (xml, centre);
  g_string_append_printf (xml, " %s</circle>",
                          g_ascii_formatd (buffer, sizeof buffer, "%.3f", radius_m / 1000));
}

static void
add_shape (GString *xml, const HonbuRecord *record, HonbuExportReport *report)
{
  const HonbuGeometry *geometry = record->geometry;
  const HonbuBounds *box = &geometry->bounds;

  if (geometry->shape == HONBU_SHAPE_LINE)
    {
      HonbuPosition middle = { (box->west + box->east) / 2, (box->south + box->north) / 2 };

      add_circle (xml, middle,
                  honbu_position_get_distance (middle, (HonbuPosition){ box->west, box->south }));
      honbu_export_remark (report, "%s",
                           _("A line was written as the circle round it, as CAP has no lines"));
      return;
    }

  for (const HonbuPath *path = geometry->paths; path < geometry->paths + geometry->n_paths; path++)
    {
      if (geometry->shape == HONBU_SHAPE_POINT)
        add_circle (xml, geometry->positions[path->first], record->precision_m);
      else if (path->hole)
        honbu_export_remark (report, "%s", _("A hole in an area was filled, as CAP has no holes"));
      else
        {
          honbu_xml_open (xml, "polygon");
          for (guint i = 0; i < path->length; i++)
            add_position (g_string_append (xml, i > 0 ? " " : ""),
                          geometry->positions[path->first + i]);
          honbu_xml_close (xml, "polygon");
        }
    }
}

/* What came by CAP goes on in its sender's own terms, unless it has been lifted since. */
static const char *
get_or (const HonbuRecord *record, const char *name, const char *fallback)
{
  const char *value = is_lifted (record) ? NULL : honbu_record_get (record, name);

  return value != NULL ? value : fallback;
}

static void
add_info (GString *xml, const HonbuRecord *original, HonbuExportReport *report)
{
  const HonbuClass *order = honbu_dictionary_resolve (HONBU_EVACUATION_CLASS);
  g_autoptr (HonbuRecord) converted = honbu_class_is_a (original->klass, order)
                                          ? NULL
                                          : honbu_crosswalk_convert (original, order, NULL, NULL);
  const HonbuRecord *record = converted != NULL ? converted : original;
  const char *area = honbu_record_get (record, "area");
  gsize level = 0;

  while (levels[level].style != NULL
         && !g_str_equal (levels[level].style, honbu_record_get_style (original)->name))
    level++;

  g_autofree char *words = g_strjoin (" ", levels[level].event, area, NULL);
  g_autofree char *marked = g_strconcat (
      record->training ? "【訓練】" : "",
      get_or (original, "ヘッドライン", get_or (record, "headline", words)), NULL);
  g_autofree char *headline = honbu_text_shorten (marked, MAX_HEADLINE_CHARS);

  g_string_append (xml, "<info><language>ja-JP</language><category>Safety</category>");
  honbu_xml_add_text (xml, "event", get_or (record, "event", levels[level].event));
  honbu_xml_add_text (xml, "responseType", levels[level].response);
  honbu_xml_add_text (xml, "urgency", get_or (record, "urgency", levels[level].urgency));
  honbu_xml_add_text (xml, "severity", get_or (record, "severity", levels[level].severity));
  honbu_xml_add_text (xml, "certainty", get_or (record, "certainty", levels[level].certainty));
  add_time (xml, "effective", honbu_record_get_time (original));
  add_time (xml, "expires",
            honbu_time_parse (get_or (record, "expires", honbu_record_get (record, "lifted")),
                              HONBU_TIME_NONE));
  honbu_xml_add_text (xml, "senderName", honbu_record_get_role (original, HONBU_ROLE_ORGANISATION));
  honbu_xml_add_text (xml, "headline", headline);
  honbu_xml_add_text (xml, "description", honbu_record_get (record, "reason"));
  honbu_xml_add_text (xml, "instruction", get_or (record, "instruction", NULL));
  add_parameter (xml, HONBU_CAP_RECORD, record->id);
  add_parameter (xml, HONBU_CAP_LEVEL,
                 g_str_has_prefix (honbu_record_get_style (original)->name, "level")
                     ? levels[level].style + strlen ("level")
                     : NULL);
  add_parameter (xml, HONBU_CAP_HOUSEHOLDS, honbu_record_get (record, "households"));
  add_parameter (xml, HONBU_CAP_PEOPLE, honbu_record_get (record, "people"));

  honbu_xml_open (xml, "area");
  honbu_xml_add_text (xml, "areaDesc", area != NULL ? area : "対象地域不明");
  if (record->geometry != NULL)
    add_shape (xml, record, report);
  else
    honbu_export_remark (report, "%s", _("Written with the name of its area, but no shape"));
  g_string_append (xml, "</area></info>\n");
  report->written++;
}

/* Any earlier version may have been sent as an alert of its own. */
static char *
list_references (HonbuStore *store, const HonbuRecord *record, const char *sender, GError **error)
{
  g_autoptr (GPtrArray) history = honbu_store_get_history (store, record->id, error);

  if (history == NULL)
    return NULL;

  GString *references = g_string_new (NULL);

  for (guint i = 0;
       i < history->len
       && !g_str_equal (((const HonbuRecord *) history->pdata[i])->change, record->change);
       i++)
    {
      const HonbuRecord *version = g_ptr_array_index (history, i);
      g_autofree char *sent = spell_time (version->reported);

      g_string_append_printf (references, "%s%s,%s,%s", i > 0 ? " " : "", sender, version->change,
                              sent);
    }
  return g_string_free (references, FALSE);
}

/* The same versions always make the same message. */
static gboolean
add_heading (GString *xml,
             HonbuStore *store,
             const GPtrArray *records,
             const char *sender,
             GError **error)
{
  const HonbuRecord *first = g_ptr_array_index (records, 0);
  g_autofree char *references = records->len == 1 ? list_references (store, first, sender, error)
                                                  : g_strdup ("");
  g_autoptr (GString) changes = g_string_new (NULL);
  HonbuTime sent = first->reported;

  if (references == NULL)
    return FALSE;
  for (guint i = 0; i < records->len; i++)
    {
      g_string_append (changes, ((const HonbuRecord *) records->pdata[i])->change);
      sent = MAX (sent, ((const HonbuRecord *) records->pdata[i])->reported);
    }

  g_autofree char *of_all = honbu_id_derive ("cap", first->training, changes->str);

  honbu_xml_add_text (xml, "identifier", records->len == 1 ? first->change : of_all);
  honbu_xml_add_text (xml, "sender", sender);
  add_time (xml, "sent", sent);
  honbu_xml_add_text (xml, "status", first->training ? "Exercise" : "Actual");
  honbu_xml_add_text (xml, "msgType",
                      *references == '\0' ? "Alert"
                      : is_lifted (first) ? "Cancel"
                                          : "Update");
  honbu_xml_add_text (xml, "scope", "Public");
  honbu_xml_add_text (xml, "references", *references != '\0' ? references : NULL);
  g_string_append_c (xml, '\n');
  return TRUE;
}

static gboolean
write_alert (HonbuStore *store,
             const GPtrArray *records,
             const char *sender,
             const char *path,
             HonbuExportReport *report,
             GError **error)
{
  g_autoptr (GString) xml = g_string_new (
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<alert xmlns=\"" HONBU_CAP_NAMESPACE "1.2\">");

  if (!add_heading (xml, store, records, sender, error))
    return FALSE;
  for (guint i = 0; i < records->len; i++)
    add_info (xml, records->pdata[i], report);
  g_string_append (xml, "</alert>\n");

  g_autoptr (GBytes) bytes = g_bytes_new_static (xml->str, xml->len);

  return honbu_file_write (path, bytes, error);
}

typedef struct
{
  GPtrArray *records;
  HonbuExportReport *report;
} Gathering;

static gboolean
gather_cb (const HonbuRecord *record, gpointer user_data, GError **error)
{
  const Gathering *self = user_data;
  const char *scope = honbu_record_get (record, "配信範囲");

  if (honbu_record_has_personal_data (record) || honbu_record_get (record, "scope") != NULL
      || (scope != NULL && !g_str_equal (scope, "1")))
    honbu_export_remark (self->report, "%s", _("Left out, as it is not for the public"));
  else
    g_ptr_array_add (self->records, honbu_record_copy (record));
  return TRUE;
}

static gboolean
deleted_cb (const HonbuRecord *record, gpointer report, GError **error)
{
  if (!is_lifted (record))
    honbu_export_remark (
        report, "%s",
        _("Deleted while in force. If it has been sent out, restore it and lift it"));
  return TRUE;
}

/* It may be a slip that nobody has seen, so it is not announced as lifted. */
static gboolean
note_deleted (HonbuStore *store,
              const HonbuExportOrder *order,
              HonbuExportReport *report,
              GError **error)
{
  HonbuExportOrder deleted = *order;

  deleted.filter.scope = HONBU_SCOPE_DELETED;
  return honbu_export_each (store, &deleted, honbu_theme_find ("evacuation", NULL), deleted_cb,
                            report, error);
}

gboolean
honbu_export_cap (HonbuStore *store,
                  const HonbuExportOrder *order,
                  HonbuExportReport *report,
                  GError **error)
{
  g_autoptr (GPtrArray) records = honbu_record_array_new ();
  g_autofree char *workspace = honbu_store_get_setting (store, HONBU_SETTING_ID);
  g_autofree char *own_sender = g_strconcat ("urn:uuid:", workspace, NULL);
  const char *sender = order->sender != NULL ? order->sender : own_sender;

  if (!g_utf8_validate (sender, -1, NULL)
      || !g_regex_match_simple ("^[^\\s\\p{C},<&]+\\z", sender, 0, 0))
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("A CAP sender has no spaces, commas, < or &, as in bousai@city.example.jp"));
  if (!honbu_export_each (store, order, honbu_theme_find ("evacuation", NULL), gather_cb,
                          &(Gathering){ records, report }, error))
    return FALSE;
  if (!note_deleted (store, order, report, error))
    return FALSE;
  if (records->len == 0)
    return honbu_fail (error, HONBU_ERROR_NOT_FOUND,
                       _("There is no evacuation information for the public among these records"));
  if (!g_file_test (order->path, G_FILE_TEST_IS_DIR))
    return write_alert (store, records, sender, order->path, report, error);

  for (guint i = 0; i < records->len; i++)
    {
      g_autoptr (GPtrArray) one = g_ptr_array_new ();
      g_autofree char *name = g_strconcat (((const HonbuRecord *) records->pdata[i])->change,
                                           ".cap", NULL);
      g_autofree char *path = g_build_filename (order->path, name, NULL);

      g_ptr_array_add (one, records->pdata[i]);
      if (!write_alert (store, one, sender, path, report, error))
        return FALSE;
    }
  return TRUE;
}
