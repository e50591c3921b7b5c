/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <math.h>

#include "answers/honbu-inquiry.h"
#include "answers/honbu-region.h"

/* The shelters that are over capacity, silent, or nearest. */

typedef struct
{
  const HonbuInquiry *inquiry;
  HonbuAnswerList *found;
  HonbuAnswerList *doubtful;
  HonbuAnswerList *unknown;
  HonbuAnswerList *unplaced;
  guint n_in_use;
  guint n_full;
  guint n_unsuitable;
} Review;

static gboolean
has_style (const HonbuRecord *shelter, const char *name)
{
  return g_str_equal (honbu_record_get_style (shelter)->name, name);
}

gboolean
honbu_shelter_is_in_use (const HonbuRecord *shelter)
{
  return has_style (shelter, "open") || has_style (shelter, "full");
}

/* NAN if it is not known. */
static double
get_number (const HonbuRecord *shelter, HonbuRole role)
{
  const char *text = honbu_record_get_role (shelter, role);

  return text != NULL && g_ascii_isdigit (*text) ? g_ascii_strtod (text, NULL) : NAN;
}

static double
get_room (const HonbuRecord *shelter)
{
  return get_number (shelter, HONBU_ROLE_CAPACITY) - get_number (shelter, HONBU_ROLE_PEOPLE);
}

HonbuAnswerRow *
honbu_shelter_add_row (HonbuAnswerList *list, const HonbuRecord *shelter)
{
  HonbuAnswerRow *row = honbu_answer_list_add_record (list, shelter);
  const char *people = honbu_record_get_role (shelter, HONBU_ROLE_PEOPLE);
  const char *capacity = honbu_record_get_role (shelter, HONBU_ROLE_CAPACITY);
  g_autofree char *occupancy = g_strdup_printf (
      _("Evacuees %s, capacity %s"), people != NULL ? people : C_ ("number", "not known"),
         capacity != NULL ? capacity : C_ ("number", "not known"));

  honbu_answer_row_set_number (row, "evacuees", C_ ("answer", "Evacuees"),
                               get_number (shelter, HONBU_ROLE_PEOPLE));
  honbu_answer_row_set_number (row, "capacity", C_ ("answer", "Capacity"),
                               get_number (shelter, HONBU_ROLE_CAPACITY));
  honbu_answer_row_set_text (
      row, "phone", C_ ("answer", "Telephone"),
      honbu_record_get (shelter, honbu_class_find_field (shelter->klass, "phone") != NULL
                                     ? "phone"
                                     : "電話番号"));
  honbu_answer_row_explain (row, honbu_shelter_is_in_use (shelter) ? occupancy : row->style->label);
  return row;
}

static void
crowded_cb (const HonbuRecord *shelter, gpointer user_data)
{
  Review *self = user_data;
  double room = get_room (shelter);

  if (!honbu_shelter_is_in_use (shelter))
    return;

  self->n_in_use++;
  if (room < 0)
    {
      HonbuAnswerRow *row = honbu_shelter_add_row (self->found, shelter);

      honbu_answer_row_set_number (row, "excess", _("Over by"), -room);
      row->figure = g_strdup_printf (_("%.0f over"), -room);
      row->rank = room;
    }
  else if (room == 0 || has_style (shelter, "full"))
    honbu_shelter_add_row (self->doubtful, shelter);
  else if (isnan (room))
    honbu_shelter_add_row (self->unknown, shelter);
}

static void
summarise (const Review *self, const char *summary)
{
  honbu_answer_summarise (self->inquiry->answer, "%s",
                          self->n_in_use > 0 ? summary : _("No shelter is known to be open"));
}

gboolean
honbu_ask_crowded (const HonbuInquiry *inquiry, GError **error)
{
  Review self = { inquiry };

  self.found = honbu_answer_add_list (inquiry->answer, "found",
                                      _("Over capacity"), HONBU_TONE_FOUND);
  self.doubtful = honbu_answer_add_list (inquiry->answer, "full", C_ ("answer", "Full"),
                                         HONBU_TONE_DOUBTFUL);
  self.unknown = honbu_answer_add_list (inquiry->answer, "unknown",
                                        _("Not known: no head count, or no capacity"),
                                           HONBU_TONE_HIDDEN);
  if (!honbu_inquiry_each (inquiry, "shelter", crowded_cb, &self, error))
    return FALSE;

  g_autofree char *summary = self.unknown->rows->len > 0
      ? g_strdup_printf (_("Over capacity: %u of the %u open, and %u not known"),
                            self.found->rows->len, self.n_in_use, self.unknown->rows->len)
      : g_strdup_printf (_("Over capacity: %u of the %u open"), self.found->rows->len,
                            self.n_in_use);

  summarise (&self, summary);
  return TRUE;
}

static void
silent_cb (const HonbuRecord *shelter, gpointer user_data)
{
  Review *self = user_data;
  HonbuTime reported = MIN (shelter->reported, honbu_record_get_time (shelter));
  double hours = (double) (self->inquiry->answer->at - reported) / HONBU_TIME_HOUR;

  if (has_style (shelter, "unknown"))
    honbu_shelter_add_row (self->unknown, shelter);
  if (!honbu_shelter_is_in_use (shelter))
    return;

  self->n_in_use++;
  if (hours < self->inquiry->question->hours)
    return;

  HonbuAnswerRow *row = honbu_shelter_add_row (self->found, shelter);
  g_autofree char *time = honbu_time_to_display (reported);

  honbu_answer_row_set_text (row, "reported", _("Last report"), time);
  honbu_answer_row_set_number (row, "hours", _("Hours since"), floor (hours * 10) / 10);
  honbu_answer_row_explain (row, time);
  honbu_answer_row_explain (row, honbu_record_get (shelter, "phone"));
  row->figure = hours < 100 ? g_strdup_printf (_("%.0f h"), floor (hours))
                            : g_strdup_printf (_("%.0f days"), floor (hours / 24));
  row->rank = -hours;
}

gboolean
honbu_ask_silent (const HonbuInquiry *inquiry, GError **error)
{
  Review self = { inquiry };

  self.found = honbu_answer_add_list (inquiry->answer, "found",
                                      _("Open, with no recent report"), HONBU_TONE_FOUND);
  self.unknown = honbu_answer_add_list (inquiry->answer, "unknown",
                                        _("Not known whether open"), HONBU_TONE_HIDDEN);
  if (!honbu_inquiry_each (inquiry, "shelter", silent_cb, &self, error))
    return FALSE;

  g_autofree char *summary = g_strdup_printf (_("No report for %g h or more: %u of the %u open"),
                                                 inquiry->question->hours, self.found->rows->len,
                                                 self.n_in_use);

  summarise (&self, summary);
  return TRUE;
}

static void
nearest_cb (const HonbuRecord *shelter, gpointer user_data)
{
  Review *self = user_data;
  const HonbuQuestion *question = self->inquiry->question;
  const char *suits = question->hazard != NULL ? honbu_record_get (shelter, question->hazard->name)
                                               : "true";
  gboolean in_use = honbu_shelter_is_in_use (shelter);

  self->n_in_use += in_use;
  if (has_style (shelter, "closed")
      || (!in_use && (shelter->geometry == NULL || g_strcmp0 (suits, "true") != 0)))
    return;

  if (g_strcmp0 (suits, "false") == 0)
    self->n_unsuitable++;
  else if (in_use && (has_style (shelter, "full") || get_room (shelter) <= 0))
    self->n_full++;
  else if (shelter->geometry == NULL)
    honbu_shelter_add_row (self->unplaced, shelter);
  else
    {
      HonbuAnswerList *if_open = suits != NULL ? self->found : self->doubtful;
      HonbuAnswerRow *row = honbu_shelter_add_row (in_use ? if_open : self->unknown, shelter);

      honbu_answer_row_set_distance (
          row, honbu_geometry_get_distance (shelter->geometry, question->from.position));
      honbu_answer_row_explain (row, honbu_record_get_role (shelter, HONBU_ROLE_PLACE));
    }
}

/* Returns how far away the last of a full list is. */
static double
keep_nearest (HonbuAnswerList *list, guint count, double limit_m)
{
  guint n_kept = 0;

  honbu_answer_list_sort (list);
  while (n_kept < MIN (count, list->rows->len)
         && ((const HonbuAnswerRow *) list->rows->pdata[n_kept])->rank <= limit_m)
    n_kept++;
  g_ptr_array_set_size (list->rows, (int) n_kept);
  return n_kept == count ? ((const HonbuAnswerRow *) list->rows->pdata[n_kept - 1])->rank
                         : INFINITY;
}

gboolean
honbu_ask_nearest (const HonbuInquiry *inquiry, GError **error)
{
  const HonbuQuestion *question = inquiry->question;
  HonbuAnswer *answer = inquiry->answer;
  Review self = { inquiry };

  self.found = honbu_answer_add_list (answer, "found", _("Open, and not full"), HONBU_TONE_FOUND);
  self.doubtful = honbu_answer_add_list (answer, "suitability_unknown",
                                         _("Open, but not known to suit this hazard"),
                                            HONBU_TONE_DOUBTFUL);
  self.unknown = honbu_answer_add_list (answer, "status_unknown",
                                        _("Not known whether open"), HONBU_TONE_DOUBTFUL);
  self.unplaced = honbu_inquiry_add_unplaced_list (inquiry);
  if (!honbu_inquiry_each (inquiry, "shelter", nearest_cb, &self, error))
    return FALSE;

  /* One that is in doubt is worth a call only if it is nearer. */
  double furthest_m = keep_nearest (self.found, question->count, INFINITY);

  keep_nearest (self.doubtful, question->count, furthest_m);
  keep_nearest (self.unknown, question->count, furthest_m);
  honbu_inquiry_show_place (inquiry, &question->from);

  const HonbuAnswerRow *first = self.found->rows->len > 0 ? self.found->rows->pdata[0] : NULL;
  g_autofree char *summary = first != NULL
      ? g_strdup_printf (_("The nearest is %s, %s away"), first->title, first->figure)
      : g_strdup (_("No open shelter is known to have room and to suit"));

  summarise (&self, summary);
  honbu_answer_add_note (answer, _("Distances are in a straight line."));
  if (self.n_full > 0)
    honbu_answer_add_note (answer, _("Left out as full: %u."), self.n_full);
  if (self.n_unsuitable > 0)
    honbu_answer_add_note (answer, _("Left out as unsuitable for this hazard: %u."),
                                      self.n_unsuitable);
  return TRUE;
}
