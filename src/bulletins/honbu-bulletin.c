/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-bulletin.h"

#include <math.h>

#include "bulletins/honbu-intensity.h"
#include "bulletins/honbu-kindred.h"
#include "model/honbu-text.h"
#include "store/honbu-areas.h"
#include "store/honbu-telegrams.h"

#define HEADLINE_CHARS 100

/* One telegram, with what it says of the event. */
typedef struct
{
  HonbuTelegram *telegram;
  const HonbuSubject *subject;
  gboolean direct; /* the event is what it is chiefly about */
} Issue;

static void
issue_clear (gpointer issue)
{
  honbu_telegram_unref (((Issue *) issue)->telegram);
}

static int
compare_issues (gconstpointer a, gconstpointer b)
{
  return honbu_telegram_compare (((const Issue *) a)->telegram, ((const Issue *) b)->telegram);
}

static void
add_issue (GArray *issues, HonbuTelegram *telegram, const char *id, gboolean training)
{
  for (guint i = 0; i < telegram->subjects->len; i++)
    {
      const HonbuSubject *subject = &g_array_index (telegram->subjects, HonbuSubject, i);
      g_autofree char *about = honbu_subject_get_id (subject, training);

      if (g_str_equal (about, id))
        {
          Issue issue = { honbu_telegram_ref (telegram), subject,
                          subject->klass
                              == g_array_index (telegram->subjects, HonbuSubject, 0).klass };

          g_array_append_val (issues, issue);
          return;
        }
    }
}

static gboolean
add_issues (HonbuBulletin *self,
            HonbuStore *store,
            const char *id,
            HonbuTime at,
            GArray *issues,
            GError **error)
{
  g_autoptr (GPtrArray) records = honbu_store_get_last_telegrams (store, id, at, error);

  for (guint i = 0; records != NULL && i < records->len; i++)
    {
      const HonbuRecord *record = g_ptr_array_index (records, i);
      g_autoptr (HonbuTelegram) telegram = honbu_telegram_load (store, record, NULL);

      if (telegram != NULL)
        add_issue (issues, telegram, id, record->training);
      self->partial |= telegram == NULL;
    }
  return records != NULL;
}

/* There are none for an id that another record stands for. */
static gboolean
read_issues (HonbuBulletin *self, HonbuStore *store, HonbuTime at, GArray *issues, GError **error)
{
  if (!add_issues (self, store, self->id, at, issues, error))
    return FALSE;

  if (issues->len > 0
      && g_str_equal (g_array_index (issues, Issue, 0).subject->klass->name, HONBU_TSUNAMI_CLASS))
    {
      g_autoptr (GPtrArray) kindred = honbu_kindred_list (store, self->id, at, error);

      if (kindred == NULL)
        return FALSE;
      if (!g_str_equal (kindred->pdata[0], self->id))
        g_array_set_size (issues, 0);
      for (guint i = 1; issues->len > 0 && i < kindred->len; i++)
        if (!add_issues (self, store, kindred->pdata[i], at, issues, error))
          return FALSE;
    }
  g_array_sort (issues, compare_issues);
  return TRUE;
}

static gboolean
is_withdrawn (const GArray *issues, guint index)
{
  const HonbuTelegram *telegram = g_array_index (issues, Issue, index).telegram;

  for (guint i = index + 1; i < issues->len; i++)
    {
      const Issue *later = &g_array_index (issues, Issue, i);

      if (g_str_equal (later->telegram->series, telegram->series)
          || (later->telegram->cancellation && later->telegram->leading
              && later->direct == g_array_index (issues, Issue, index).direct))
        return TRUE;
    }
  return telegram->cancellation;
}

static gboolean
tells_of_eruption (const HonbuTelegram *telegram)
{
  return (telegram->aspects & (1U << HONBU_ASPECT_ERUPTION | 1U << HONBU_ASPECT_PLUME)) != 0;
}

/* Whether @telegram, which is later, has more to say of how things stand than the foremost. */
static gboolean
takes_headline (const HonbuBulletin *self, const HonbuTelegram *telegram, gboolean expired)
{
  if (tells_of_eruption (telegram))
    return !expired;
  if (telegram->style == NULL && (self->style != NULL || tells_of_eruption (self->foremost)))
    return FALSE;
  return telegram->leading || !self->foremost->leading || honbu_bulletin_is_earthquake (self);
}

static void
take_facts (HonbuBulletin *self, const Issue *issue, HonbuTime at)
{
  const HonbuTelegram *telegram = issue->telegram;
  gboolean expired = issue->direct && telegram->expires <= at;

  self->klass = issue->subject->klass;
  if (self->subject == NULL || issue->subject->grade > self->subject->grade
      || (issue->subject->grade == self->subject->grade
          && (issue->subject->position != NULL || self->subject->position == NULL)))
    self->subject = issue->subject;
  if (telegram->tsunami != NULL)
    self->tsunami = telegram->tsunami;
  if (self->foremost == NULL || (issue->direct && takes_headline (self, telegram, expired)))
    self->foremost = telegram;
  if (self->latest == NULL || issue->direct)
    self->latest = telegram;
  if (!issue->direct)
    return;

  if (telegram->intensity != NULL)
    self->intensity = telegram->intensity;
  if (telegram->style != NULL)
    self->style = expired ? honbu_theme_get_style (self->klass->theme, "lifted") : telegram->style;
  if (expired)
    self->changed = MAX (self->changed, telegram->expires);
  else
    self->expires = MIN (self->expires, telegram->expires);
}

static int
compare_readings (gconstpointer a, gconstpointer b)
{
  const HonbuStyle *first = (*(const HonbuReading *const *) a)->style;
  const HonbuStyle *second = (*(const HonbuReading *const *) b)->style;

  if (first == NULL || second == NULL)
    return (first == NULL) - (second == NULL);
  return honbu_style_compare (second, first);
}

static void
take_readings (HonbuBulletin *self,
               const HonbuTelegram *const tellers[HONBU_N_ASPECTS],
               HonbuTime at)
{
  for (HonbuAspect aspect = 0; aspect < HONBU_N_ASPECTS; aspect++)
    {
      const HonbuTelegram *teller = tellers[aspect];

      if (teller == NULL || teller->expires <= at
          || (aspect == HONBU_ASPECT_TIDES && !self->style->alert)
          || (aspect == HONBU_ASPECT_EARLY && tellers[HONBU_ASPECT_MAIN] != NULL))
        continue;
      for (guint i = 0; i < teller->readings->len; i++)
        if (g_array_index (teller->readings, HonbuReading, i).aspect == aspect)
          g_ptr_array_add (self->readings, &g_array_index (teller->readings, HonbuReading, i));
    }
  for (guint i = 0; i < self->readings->len; i++)
    self->by_city |=
        g_strcmp0 (((HonbuReading *) self->readings->pdata[i])->scheme, HONBU_SCHEME_CITY) == 0;
  g_ptr_array_sort (self->readings, compare_readings);
}

/* Titles are stored, and so are Japanese whoever works them out. */
static char *
name_earthquake (const HonbuBulletin *self)
{
  GString *name = g_string_new (self->subject->name != NULL ? self->subject->name : "震源調査中");
  char magnitude[G_ASCII_DTOSTR_BUF_SIZE];

  if (!isnan (self->subject->magnitude))
    g_string_append_printf (
        name, " M%s",
        g_ascii_formatd (magnitude, sizeof magnitude, "%.1f", self->subject->magnitude));
  else if (self->subject->vast != NULL)
    g_string_append_printf (name, " %s", self->subject->vast);
  if (self->intensity != NULL)
    g_string_append_printf (name, " 最大%s",
                            honbu_intensity_get_japanese (honbu_intensity_parse (self->intensity)));
  return g_string_free (name, FALSE);
}

static char *
make_title (const HonbuBulletin *self)
{
  const HonbuTelegram *foremost = self->foremost;
  const HonbuReading *worst = self->readings->len > 0 ? self->readings->pdata[0] : NULL;

  if (honbu_bulletin_is_earthquake (self))
    return name_earthquake (self);
  if (self->subject->name != NULL)
    return g_strdup (self->subject->name);
  if (g_str_equal (self->klass->name, HONBU_TSUNAMI_CLASS) && worst != NULL && worst->style != NULL)
    return g_strdup (worst->what);
  if (g_str_equal (self->klass->name, HONBU_TSUNAMI_CLASS) && honbu_bulletin_is_lifted (self))
    return g_strdup ("津波警報等（解除）");
  if (self->klass->mapped || foremost->headline == NULL)
    return g_strdup (foremost->title);

  g_autofree char *headline = g_strdelimit (g_strdup (foremost->headline), "\n", ' ');
  g_autofree char *start = honbu_text_shorten (headline, HEADLINE_CHARS);

  return g_strconcat (foremost->title, "：", start, NULL);
}

gboolean
honbu_bulletin_load (HonbuStore *store,
                     const char *id,
                     HonbuTime at,
                     HonbuBulletin **bulletin,
                     GError **error)
{
  g_autoptr (HonbuBulletin) self = g_new0 (HonbuBulletin, 1);
  g_autoptr (GArray) issues = g_array_new (FALSE, FALSE, sizeof (Issue));
  const HonbuTelegram *tellers[HONBU_N_ASPECTS] = { NULL };

  *bulletin = NULL;
  g_array_set_clear_func (issues, issue_clear);
  self->id = g_strdup (id);
  self->expires = HONBU_TIME_LAST;
  self->telegrams = g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_telegram_unref);
  self->readings = g_ptr_array_new ();
  if (!read_issues (self, store, at, issues, error))
    return FALSE;

  if (at == HONBU_BULLETIN_NOW)
    at = honbu_time_now ();
  for (guint i = 0; i < issues->len; i++)
    {
      const Issue *issue = &g_array_index (issues, Issue, i);

      self->issued = issue->telegram->issued;
      self->changed = MAX (self->changed, self->issued);
      if (is_withdrawn (issues, i))
        continue;

      g_ptr_array_add (self->telegrams, honbu_telegram_ref (issue->telegram));
      take_facts (self, issue, at);
      for (HonbuAspect aspect = 0; issue->direct && aspect < HONBU_N_ASPECTS; aspect++)
        if (issue->telegram->aspects & 1U << aspect)
          tellers[aspect] = issue->telegram;
    }
  if (self->subject == NULL)
    return TRUE;

  if (self->style == NULL)
    self->style = honbu_theme_get_style (
        self->klass->theme, g_str_equal (self->klass->name, "honbu:Volcano") ? "volcano" : NULL);
  take_readings (self, tellers, at);
  self->title = make_title (self);
  *bulletin = g_steal_pointer (&self);
  return TRUE;
}

void
honbu_bulletin_free (HonbuBulletin *self)
{
  g_free (self->id);
  g_free (self->title);
  g_ptr_array_unref (self->readings);
  g_ptr_array_unref (self->telegrams);
  g_free (self);
}

gboolean
honbu_bulletin_is_earthquake (const HonbuBulletin *self)
{
  return g_str_equal (self->klass->name, HONBU_EARTHQUAKE_CLASS);
}

gboolean
honbu_bulletin_is_lifted (const HonbuBulletin *self)
{
  return g_str_equal (self->style->name, "lifted");
}

HonbuTime
honbu_bulletin_get_time (const HonbuBulletin *self)
{
  return honbu_bulletin_is_earthquake (self) && self->subject->origin > 0 ? self->subject->origin
                                                                          : self->issued;
}

const HonbuStyle *
honbu_bulletin_get_worst (const HonbuBulletin *self)
{
  const HonbuReading *worst = self->readings->len > 0 ? self->readings->pdata[0] : NULL;

  if (worst == NULL || worst->style == NULL)
    return self->style;
  return honbu_bulletin_is_earthquake (self) || worst->style->rank > self->style->rank
             ? worst->style
             : self->style;
}

gboolean
honbu_bulletin_refines (const HonbuBulletin *self, const HonbuReading *reading)
{
  return self->by_city
         && (g_strcmp0 (reading->scheme, HONBU_SCHEME_FORECAST) == 0
             || g_strcmp0 (reading->scheme, HONBU_SCHEME_QUAKE) == 0);
}

gboolean
honbu_class_is_bulletin (const HonbuClass *klass)
{
  return g_str_equal (klass->name, HONBU_EARTHQUAKE_CLASS)
         || honbu_class_is_a (klass, honbu_dictionary_resolve (HONBU_BULLETIN_CLASS));
}
