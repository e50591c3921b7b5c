/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-time.h"

#include <glib/gi18n.h>

#include "model/honbu-text.h"

#define JST_OFFSET (9 * HONBU_TIME_HOUR)
#define MAX_OFFSET (14 * HONBU_TIME_HOUR)
#define MAX_TEXT_LENGTH 120

/* A clock that runs a little behind the caller's must not turn "just now" into yesterday. */
#define CLOCK_TOLERANCE (10 * HONBU_TIME_MINUTE)

/* How far ahead a date with no year may lie, as a deadline does. */
#define DATE_TOLERANCE (60 * HONBU_TIME_DAY)

#define ERA_PATTERN "(?<era>令和?|平成?|昭和?|大正?|明治?|[rhstm])"
#define DATE_PATTERN                                                                               \
  "(?:" ERA_PATTERN "\\.? ?(?<year>\\d{1,2}|元)|(?<year>\\d{4}))"                                 \
  " ?[-/.年] ?(?<month>\\d{1,2}) ?[-/.月] ?(?<day>\\d{1,2}) ?日?"                               \
  "|(?:" ERA_PATTERN "(?<year>\\d\\d)|(?<year>\\d{4}))(?<month>\\d\\d)(?<day>\\d\\d)"              \
  "|(?<month>\\d{1,2}) ?[/月] ?(?<day>\\d{1,2})(?!\\d) ?日?"
#define CLOCK_PATTERN                                                                                               \
  "(?<half>午前|午後)? ?(?:(?<hour>\\d{1,2})(?::(?<minute>\\d\\d|\\d(?=:))(?::(?<second>\\d\\d?(?:\\.\\d+)?))?" \
  "|時(?:(?<minute>\\d{1,2})分?(?:(?<second>\\d{1,2})秒)?)?)"                                                    \
  "|(?<hour>\\d\\d)(?<minute>\\d\\d)(?<second>\\d\\d)?) ?(?<half>am|pm)?"
#define ZONE_PATTERN "(?<utc>z|utc)|jst|(?<sign>[-+])(?<zonehour>\\d\\d):?(?<zoneminute>\\d\\d)?"

static const struct
{
  const char *name;
  const char *short_name;
  const char *initial;
  int year_zero;
} eras[] = {
  { "令和", "令", "r", 2018 }, { "平成", "平", "h", 1988 }, { "昭和", "昭", "s", 1925 },
  { "大正", "大", "t", 1911 }, { "明治", "明", "m", 1867 },
};

static const GRegex *
get_pattern (void)
{
  static GRegex *pattern;

  if (g_once_init_enter (&pattern))
    g_once_init_leave (&pattern, g_regex_new ("^(?:(?:" DATE_PATTERN ") ?(?:\\(.\\))?[t ]*)?"
                                              "(?:" CLOCK_PATTERN " ?(?:" ZONE_PATTERN
                                              ")?)? ?(?:頃|ごろ|時点|現在)?$",
                                              G_REGEX_DUPNAMES, 0, NULL));
  return pattern;
}

static gboolean
group_is (const GMatchInfo *match, const char *name, const char *text)
{
  g_autofree char *found = g_match_info_fetch_named (match, name);

  return g_str_equal (found != NULL ? found : "", text);
}

static double
group_number (const GMatchInfo *match, const char *name)
{
  g_autofree char *found = g_match_info_fetch_named (match, name);

  return found != NULL ? g_ascii_strtod (found, NULL) : 0;
}

/* Midnight of the matched date, as if it were in UTC. */
static HonbuTime
read_date (const GMatchInfo *match)
{
  int year = group_is (match, "year", "元") ? 1 : (int) group_number (match, "year");

  if (year == 0)
    return HONBU_TIME_NONE;

  for (gsize i = 0; i < G_N_ELEMENTS (eras); i++)
    if (group_is (match, "era", eras[i].name) || group_is (match, "era", eras[i].short_name)
        || group_is (match, "era", eras[i].initial))
      year += eras[i].year_zero;
  if (year < 1800 || year > 2999)
    return HONBU_TIME_NONE;

  g_autoptr (GDateTime) date = g_date_time_new_utc (year, (int) group_number (match, "month"),
                                                    (int) group_number (match, "day"), 0, 0, 0);

  return date != NULL ? g_date_time_to_unix (date) * HONBU_TIME_SECOND : HONBU_TIME_NONE;
}

/* The same for a date with no year: the last such day that is not after @latest. */
static HonbuTime
read_day (const GMatchInfo *match, HonbuTime latest)
{
  g_autoptr (GDateTime) limit = g_date_time_new_from_unix_utc (latest / HONBU_TIME_SECOND);

  for (int back = 0; limit != NULL && back <= 1; back++)
    {
      g_autoptr (GDateTime) date = g_date_time_new_utc (g_date_time_get_year (limit) - back,
                                                        (int) group_number (match, "month"),
                                                        (int) group_number (match, "day"), 0, 0, 0);

      if (date != NULL && g_date_time_compare (date, limit) <= 0)
        return g_date_time_to_unix (date) * HONBU_TIME_SECOND;
    }
  return HONBU_TIME_NONE;
}

static HonbuTime
read_clock (const GMatchInfo *match)
{
  gint64 hour = (gint64) group_number (match, "hour");
  gint64 minute = (gint64) group_number (match, "minute");
  double second = group_number (match, "second");

  if (hour < 12 && (group_is (match, "half", "午後") || group_is (match, "half", "pm")))
    hour += 12;
  else if (hour == 12 && group_is (match, "half", "am"))
    hour = 0;

  HonbuTime clock = hour * HONBU_TIME_HOUR + minute * HONBU_TIME_MINUTE
                    + (gint64) (second * 1e6 + 1) / 1000;

  return minute < 60 && second < 60 && clock <= HONBU_TIME_DAY ? clock : HONBU_TIME_NONE;
}

static HonbuTime
read_zone (const GMatchInfo *match)
{
  if (!group_is (match, "utc", ""))
    return 0;
  if (group_is (match, "sign", ""))
    return JST_OFFSET;

  HonbuTime offset = (gint64) group_number (match, "zonehour") * HONBU_TIME_HOUR
                     + (gint64) group_number (match, "zoneminute") * HONBU_TIME_MINUTE;

  if (offset > MAX_OFFSET || group_number (match, "zoneminute") > 59)
    return HONBU_TIME_NONE;
  if (group_is (match, "sign", "+"))
    return offset;

  /* 8:30-11:00 is a range of hours. A program that means a zone writes seconds or a T. */
  gboolean from_program = !group_is (match, "second", "")
                          || strchr (g_match_info_get_string (match), 't') != NULL;

  return from_program ? -offset : HONBU_TIME_NONE;
}

static char *
format_at_offset (HonbuTime time, HonbuTime offset, const char *format)
{
  g_autoptr (GDateTime) epoch = g_date_time_new_from_unix_utc (0);
  g_autoptr (GDateTime) shifted = g_date_time_add (epoch, (time + offset) * 1000);

  return g_date_time_format (shifted, format);
}

static char *
format_iso (HonbuTime time, HonbuTime offset, const char *zone)
{
  g_autofree char *text = format_at_offset (time, offset, "%Y-%m-%dT%H:%M:%S.%f");
  int length = (int) strlen (time % HONBU_TIME_SECOND != 0 ? "0000-00-00T00:00:00.000"
                                                           : "0000-00-00T00:00:00");

  return g_strdup_printf ("%.*s%s", length, text, zone);
}

HonbuTime
honbu_time_now (void)
{
  return g_get_real_time () / 1000;
}

HonbuTime
honbu_time_parse (const char *text, HonbuTime now)
{
  if (text == NULL || strlen (text) > MAX_TEXT_LENGTH)
    return HONBU_TIME_NONE;

  g_autofree char *folded = honbu_text_fold (text);
  g_autoptr (GMatchInfo) match = NULL;

  if (!g_regex_match (get_pattern (), folded, 0, &match))
    return HONBU_TIME_NONE;

  HonbuTime clock = read_clock (match);
  HonbuTime zone = read_zone (match);

  if (clock == HONBU_TIME_NONE || zone == HONBU_TIME_NONE)
    return HONBU_TIME_NONE;

  if (!group_is (match, "year", ""))
    {
      HonbuTime date = read_date (match);

      return date != HONBU_TIME_NONE ? date + clock - zone : HONBU_TIME_NONE;
    }

  if (now != HONBU_TIME_NONE && !group_is (match, "month", ""))
    {
      HonbuTime date = read_day (match, now + DATE_TOLERANCE);

      return date != HONBU_TIME_NONE ? date + clock - zone : HONBU_TIME_NONE;
    }

  if (now == HONBU_TIME_NONE || group_is (match, "hour", ""))
    return HONBU_TIME_NONE;

  HonbuTime latest = now + CLOCK_TOLERANCE;

  return latest - (latest + zone - clock) % HONBU_TIME_DAY;
}

char *
honbu_time_to_utc (HonbuTime time)
{
  return format_iso (time, 0, "Z");
}

char *
honbu_time_to_jst (HonbuTime time)
{
  return format_iso (time, JST_OFFSET, "+09:00");
}

char *
honbu_time_format (HonbuTime time, const char *format)
{
  return format_at_offset (time, JST_OFFSET, format);
}

HonbuTime
honbu_time_floor (HonbuTime time, HonbuTime step)
{
  return time - (time + JST_OFFSET) % step;
}

char *
honbu_time_to_display (HonbuTime time)
{
  return format_at_offset (time, JST_OFFSET, "%Y/%m/%d %H:%M");
}

char *
honbu_time_to_clock (HonbuTime time)
{
  gboolean today = (time + JST_OFFSET) / HONBU_TIME_DAY
                   == (honbu_time_now () + JST_OFFSET) / HONBU_TIME_DAY;
  g_autofree char *year = format_at_offset (time, JST_OFFSET, "%Y");
  g_autofree char *this_year = format_at_offset (honbu_time_now (), JST_OFFSET, "%Y");

  if (!g_str_equal (year, this_year))
    return format_at_offset (time, JST_OFFSET, "%Y/%-m/%-d %H:%M");
  return format_at_offset (time, JST_OFFSET, today ? "%H:%M" : "%-m/%-d %H:%M");
}

char *
honbu_time_to_age (HonbuTime time)
{
  HonbuTime age = honbu_time_now () - time;
  guint minutes = (guint) (MAX (age, 0) / HONBU_TIME_MINUTE);
  guint hours = minutes / 60;
  guint days = hours / 24;

  if (age < -CLOCK_TOLERANCE || days > 30)
    return format_at_offset (time, JST_OFFSET, "%Y/%m/%d");
  if (minutes == 0)
    return g_strdup (_("just now"));
  if (hours == 0)
    return g_strdup_printf (ngettext ("%u minute ago", "%u minutes ago", minutes), minutes);
  if (days < 2)
    return g_strdup_printf (ngettext ("%u hour ago", "%u hours ago", hours), hours);
  return g_strdup_printf (ngettext ("%u day ago", "%u days ago", days), days);
}

const HonbuTime *
honbu_time_intern (HonbuTime time)
{
  static GMutex mutex;
  static GHashTable *times;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);

  if (times == NULL)
    times = g_hash_table_new (g_int64_hash, g_int64_equal);
  if (!g_hash_table_contains (times, &time))
    g_hash_table_add (times, g_memdup2 (&time, sizeof time));
  return g_hash_table_lookup (times, &time);
}
