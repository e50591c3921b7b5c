/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <string.h>

#include "bulletins/honbu-telegram-private.h"
#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "store/honbu-blobs.h"

#define NAMESPACE "http://xml.kishou.go.jp/jmaxml1/"
#define HEAD_BYTES 2000
#define MAX_KEPT 400

/* By how their Control/Title begins. The first that fits is taken. */
static const struct
{
  const char *kind;
  void (*read) (HonbuTelegramReader *self);
} families[] = {
  { "震度速報", honbu_jma_read_quake },
  { "震源に関する情報", honbu_jma_read_quake },
  { "震源・震度に関する情報", honbu_jma_read_quake },
  { "顕著な地震の震源要素更新", honbu_jma_read_quake },
  { "長周期地震動に関する観測情報", honbu_jma_read_quake },
  { "緊急地震速報（", honbu_jma_read_quake },
  { "津波警報・注意報", honbu_jma_read_tsunami },
  { "津波情報", honbu_jma_read_tsunami },
  { "沖合の津波観測", honbu_jma_read_tsunami },
  { "噴火警報・予報", honbu_jma_read_volcano },
  { "噴火に関する火山観測報", honbu_jma_read_volcano },
  { "噴火速報", honbu_jma_read_volcano },
  { "火山の状況に関する解説情報", honbu_jma_read_volcano },
  { "火山現象に関する海上警報", honbu_jma_read_volcano },
  { "降灰予報", honbu_jma_read_volcano },
  { "推定噴煙流向報", honbu_jma_read_volcano },
  { "気象警報・注意報時系列", honbu_jma_read_notice },
  { "気象警報・注意報", honbu_jma_read_warning },
  { "気象特別警報・警報・注意報", honbu_jma_read_warning },
  { "土砂災害警戒情報", honbu_jma_read_warning },
  { "指定河川洪水予報", honbu_jma_read_river },
  { "水位周知河川", honbu_jma_read_river },
  { "台風解析・予報情報", honbu_jma_read_typhoon },
  { "", honbu_jma_read_notice },
};

static void
subject_clear (gpointer subject)
{
  g_clear_pointer (&((HonbuSubject *) subject)->position, honbu_geometry_unref);
}

static void
reading_clear (gpointer reading)
{
  g_clear_pointer (&((HonbuReading *) reading)->geometry, honbu_geometry_unref);
}

static void
gauge_clear (gpointer gauge)
{
  g_array_unref (((HonbuGauge *) gauge)->forecast);
}

static GArray *
new_array (guint element_size, GDestroyNotify clear)
{
  GArray *array = g_array_new (FALSE, FALSE, element_size);

  g_array_set_clear_func (array, clear);
  return array;
}

static void
telegram_clear (gpointer data)
{
  HonbuTelegram *self = data;

  g_free (self->hash);
  g_array_unref (self->subjects);
  g_array_unref (self->readings);
  g_array_unref (self->gauges);
  g_string_chunk_free (self->strings);
}

/* The parser limits how deep this goes. */
static void
gather_prose (const xmlNode *parent, GString *prose, GHashTable *seen) // NOLINT(misc-no-recursion)
{
  for (const xmlNode *node = honbu_xml_get_first (parent); node != NULL;
       node = honbu_xml_get_next (node))
    {
      char *text = honbu_xml_is (node, "Notice|Text|VolcanoActivity|VolcanoPrevention|OtherInfo"
                                       "|OtherObservation|NextAdvisory|FreeFormComment")
                       ? honbu_xml_get_content (node)
                       : NULL;

      if (text != NULL && g_hash_table_add (seen, text))
        g_string_append_printf (prose, "%s%s", prose->len > 0 ? "\n\n" : "", text);
      else if (text == NULL)
        gather_prose (node, prose, seen);
    }
}

static const char *
read_prose (HonbuTelegramReader *reader)
{
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  GString *prose = g_string_new (NULL);

  gather_prose (reader->body, prose, seen);
  return honbu_jma_keep (reader, g_string_free (prose, prose->len == 0));
}

static gboolean
read_head (HonbuTelegramReader *reader, const xmlNode *control, GError **error)
{
  HonbuTelegram *self = reader->telegram;
  const char *status = honbu_jma_get (reader, control, "Status");
  const char *type = honbu_jma_get (reader, reader->head, "InfoType");
  const char *event = honbu_jma_get (reader, reader->head, "EventID");
  const char *serial = honbu_jma_get (reader, reader->head, "Serial");

  self->series = self->kind = honbu_jma_get (reader, control, "Title");
  self->title = honbu_jma_get (reader, reader->head, "Title");
  self->headline = honbu_jma_get (reader, reader->head, "Headline/Text");
  self->office = honbu_jma_get (reader, control, "PublishingOffice");
  self->sent = honbu_jma_get_time (control, "DateTime");
  self->issued = honbu_jma_get_time (reader->head, "ReportDateTime");
  self->expires = honbu_jma_get_time (reader->head, "ValidDateTime");
  self->serial = serial != NULL ? (guint) g_ascii_strtoull (serial, NULL, 10) : 0;
  self->correction = honbu_jma_mentions (type, "訂正");
  self->cancellation = honbu_jma_mentions (type, "取消");
  self->drill = honbu_jma_mentions (status, "訓練|試験");
  reader->event = event != NULL ? event : "";

  if (self->kind == NULL)
    return honbu_fail (error, HONBU_ERROR_INVALID, _("The telegram has no Control/Title"));
  if (self->issued <= 0)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("The telegram’s Head/ReportDateTime is missing, or is not a time"));
  /* To guess would be to risk taking a drill for the real thing. */
  if (!self->drill && g_strcmp0 (status, "通常") != 0)
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("The telegram’s Control/Status does not say whether it is real or a drill"));

  self->title = self->title != NULL ? self->title : self->kind;
  self->sent = self->sent > 0 ? self->sent : self->issued;
  self->expires = self->expires > self->issued ? self->expires : HONBU_TIME_LAST;
  /* These may repeat the time of the telegram that they put right. */
  if (self->correction || self->cancellation)
    self->issued = MAX (self->issued, self->sent - self->sent % HONBU_TIME_MINUTE);
  return TRUE;
}

gboolean
honbu_telegram_detect (const char *text)
{
  return *text == '<' && g_strstr_len (text, HEAD_BYTES, "Report") != NULL
         && (g_strstr_len (text, HEAD_BYTES, "\"" NAMESPACE "\"") != NULL
             || g_strstr_len (text, HEAD_BYTES, "'" NAMESPACE "'") != NULL);
}

HonbuTelegram *
honbu_telegram_parse (const char *text, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, strlen (text));

  if (g_bytes_get_size (bytes) > HONBU_TELEGRAM_MAX_BYTES)
    return honbu_fail_null (error, HONBU_ERROR_TOO_LARGE,
                            _("The telegram is larger than %d MB"),
                               (int) (HONBU_TELEGRAM_MAX_BYTES >> 20));

  g_autoptr (xmlDoc) document = honbu_xml_parse_full (bytes, TRUE, NULL, error);

  if (document == NULL)
    return NULL;

  const xmlNode *root = xmlDocGetRootElement (document);
  g_autoptr (HonbuTelegram) self = g_atomic_rc_box_new0 (HonbuTelegram);
  HonbuTelegramReader reader = { self, honbu_xml_find (root, "Head"),
                                 honbu_xml_find (root, "Body") };
  gsize family = 0;

  self->hash = g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, bytes);
  self->strings = g_string_chunk_new (4096);
  self->subjects = new_array (sizeof (HonbuSubject), subject_clear);
  self->readings = new_array (sizeof (HonbuReading), reading_clear);
  self->gauges = new_array (sizeof (HonbuGauge), gauge_clear);
  if (!read_head (&reader, honbu_xml_find (root, "Control"), error))
    return NULL;

  while (!g_str_has_prefix (self->kind, families[family].kind))
    family++;
  self->text = read_prose (&reader);
  families[family].read (&reader);
  return g_steal_pointer (&self);
}

/* Gives the one that is kept under @hash, first keeping @fresh if that is not NULL. */
static HonbuTelegram *
recall (const char *hash, HonbuTelegram *fresh)
{
  static GMutex mutex;
  static GQueue kept = G_QUEUE_INIT; /* the last used first */
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);
  GList *link = kept.head;

  while (link != NULL && !g_str_equal (((HonbuTelegram *) link->data)->hash, hash))
    link = link->next;
  if (link != NULL)
    {
      g_queue_unlink (&kept, link);
      g_queue_push_head_link (&kept, link);
    }
  else if (fresh != NULL)
    g_queue_push_head (&kept, honbu_telegram_ref (fresh));
  else
    return NULL;

  if (kept.length > MAX_KEPT)
    honbu_telegram_unref (g_queue_pop_tail (&kept));
  return honbu_telegram_ref (g_queue_peek_head (&kept));
}

HonbuTelegram *
honbu_telegram_load (HonbuStore *store, const HonbuRecord *record, GError **error)
{
  if (record->attachments->len == 0)
    return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND, _("The telegram has no XML"));

  const char *hash = g_array_index (record->attachments, HonbuAttachment, 0).hash;
  HonbuTelegram *known = recall (hash, NULL);

  if (known != NULL)
    return known;

  g_autoptr (GBytes) xml = honbu_store_get_blob (store, hash, error);
  g_autofree char *text = xml != NULL
                              ? g_strndup (g_bytes_get_data (xml, NULL), g_bytes_get_size (xml))
                              : NULL;
  g_autoptr (HonbuTelegram) fresh = xml != NULL
                                        ? honbu_telegram_parse (text != NULL ? text : "", error)
                                        : NULL;

  return fresh != NULL ? recall (fresh->hash, fresh) : NULL;
}

HonbuTelegram *
honbu_telegram_ref (HonbuTelegram *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
honbu_telegram_unref (HonbuTelegram *self)
{
  g_atomic_rc_box_release_full (self, telegram_clear);
}

int
honbu_telegram_compare (const HonbuTelegram *a, const HonbuTelegram *b)
{
  const gint64 keys[][2] = { { a->issued, b->issued },
                             { a->sent, b->sent },
                             { a->cancellation, b->cancellation },
                             { a->serial, b->serial },
                             { a->correction, b->correction } };

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    if (keys[i][0] != keys[i][1])
      return keys[i][0] < keys[i][1] ? -1 : 1;
  return strcmp (a->hash, b->hash);
}

char *
honbu_subject_get_id (const HonbuSubject *subject, gboolean training)
{
  g_autofree char *name = g_strjoin (" ", subject->klass->name, subject->key, NULL);

  return honbu_id_derive ("bulletin", training, name);
}
