/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-time.h"

#include <glib/gi18n.h>

#include "model/honbu-text.h"

#define JST_OFFSET (9 * HONBU_TIME_HOUR)
#define MAX_OFFSET (14 * HONBU_TIME_HOUR)
#define MAX_TEXT_LENGTH 120

/* 1970-01-01 and 9999-12-31, as GDate counts days. */
#define EPOCH_JULIAN 719163
#define LAST_JULIAN 3652059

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

/* A time just as honbu_time_to_utc() or honbu_time_to_jst() writes it, which needs no pattern. */
static HonbuTime
parse_own_form (const char *text)
{
  static const char form[] = "0000-00-00T00:00:00";
  int parts[6] = { 0 };
  int milliseconds = 0;

  for (guint i = 0, part = 0; form[i] != '\0'; i++, text++)
    if (form[i] == '0' && g_ascii_isdigit (*text))
      parts[part] = parts[part] * 10 + (*text - '0');
    else if (form[i] == *text)
      part++;
    else
      return HONBU_TIME_NONE;
  if (*text == '.' && strspn (text + 1, "0123456789") == 3)
    {
      milliseconds = (int) g_ascii_strtoll (text + 1, NULL, 10);
      text += strlen (".000");
    }

  gboolean utc = g_str_equal (text, "Z");
  if ((!utc && !g_str_equal (text, "+09:00")) || parts[0] < 1800 || parts[0] > 2999 || parts[1] < 1
      || parts[1] > 12
      || !g_date_valid_dmy ((GDateDay) parts[2], (GDateMonth) parts[1], (GDateYear) parts[0])
      || parts[3] > 23 || parts[4] > 59 || parts[5] > 59)
    return HONBU_TIME_NONE;

  GDate date = { 0 };
  g_date_set_dmy (&date, (GDateDay) parts[2], (GDateMonth) parts[1], (GDateYear) parts[0]);
  return ((gint64) g_date_get_julian (&date) - EPOCH_JULIAN) * HONBU_TIME_DAY
         + parts[3] * HONBU_TIME_HOUR + parts[4] * HONBU_TIME_MINUTE + parts[5] * HONBU_TIME_SECOND
         + milliseconds - (utc ? 0 : JST_OFFSET);
}

/* Writes over the zeros of @form, which begins "0000-00-00T00:00" with any separators and may go on
 * to seconds and milliseconds. g_date_time_format() takes twenty times as long. */
static char *
fill_form (const char *form, HonbuTime time, const char *zone)
{
  char *text = g_strconcat (form, zone, NULL);
  HonbuTime clock = (time % HONBU_TIME_DAY + HONBU_TIME_DAY) % HONBU_TIME_DAY;
  gint64 day = (time - clock) / HONBU_TIME_DAY + EPOCH_JULIAN;
  GDate date = { 0 };

  g_date_set_julian (&date, (guint32) CLAMP (day, 1, LAST_JULIAN));
  gint64 parts[] = { g_date_get_year (&date),        g_date_get_month (&date),
                     g_date_get_day (&date),         clock / HONBU_TIME_HOUR,
                     clock / HONBU_TIME_MINUTE % 60, clock / HONBU_TIME_SECOND % 60,
                     clock % HONBU_TIME_SECOND };
  for (gsize part = 0, start = 0; start < strlen (form); part++)
    {
      gsize end = start + strspn (form + start, "0");

      for (gsize i = end; i-- > start; parts[part] /= 10)
        text[i] = (char) ('0' + parts[part] % 10);
      start = end + 1;
    }
  return text;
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
  return fill_form (time % HONBU_TIME_SECOND != 0 ? "0000-00-00T00:00:00.000"
                                                  : "0000-00-00T00:00:00",
                    time + offset, zone);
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

  HonbuTime own = parse_own_form (text);
  if (own != HONBU_TIME_NONE)
    return own;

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
  return fill_form ("0000/00/00 00:00", time + JST_OFFSET, "");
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
