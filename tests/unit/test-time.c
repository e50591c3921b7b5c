/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "model/honbu-time.h"

/* 2024-01-01 16:10 JST */
#define QUAKE G_GINT64_CONSTANT (1704093000000)

static void
assert_reads_as (const char *text, HonbuTime now, HonbuTime expected)
{
  g_test_message ("Reading %s", text);
  g_assert_cmpint (honbu_time_parse (text, now), ==, expected);
}

static void
test_every_spelling_of_one_moment (void)
{
  static const char *const spellings[] = { "2024-01-01T07:10:00Z",
                                           "2024-01-01T16:10:00+09:00",
                                           "2023-12-31T23:10-0800",
                                           "2024-01-01 16:10",
                                           "2024/1/1 4:10 PM",
                                           "2024.1.1 16:10 JST",
                                           "20240101T1610",
                                           "202401011610",
                                           "２０２４／１／１　１６：１０",
                                           "2024年1月1日(月) 16時10分",
                                           "令和6年1月1日午後4時10分",
                                           "令和６年１月１日（月）16時10分頃",
                                           "㋿6年1月1日 16:10",
                                           "R6.1.1 16:10" };

  for (gsize i = 0; i < G_N_ELEMENTS (spellings); i++)
    assert_reads_as (spellings[i], HONBU_TIME_NONE, QUAKE);
}

static void
test_eras_and_the_ends_of_a_day (void)
{
  static const char *const cases[][2] = { { "令和元年5月1日", "2019-05-01T00:00:00+09:00" },
                                          { "平成23年3月11日14時46分18秒",
                                            "2011-03-11T14:46:18+09:00" },
                                          { "S39.6.16 13:01", "1964-06-16T13:01:00+09:00" },
                                          { "大正15年12月24日", "1926-12-24T00:00:00+09:00" },
                                          { "㍽元年7月30日", "1912-07-30T00:00:00+09:00" },
                                          { "T12.9.1 11:58", "1923-09-01T11:58:00+09:00" },
                                          { "明治45年1月2日", "1912-01-02T00:00:00+09:00" },
                                          { "M44/3/4", "1911-03-04T00:00:00+09:00" },
                                          { "昭22.4.1", "1947-04-01T00:00:00+09:00" },
                                          { "S220401", "1947-04-01T00:00:00+09:00" },
                                          { "2024/2/29 24:00", "2024-03-01T00:00:00+09:00" },
                                          { "2024/1/1 12:05 am", "2024-01-01T00:05:00+09:00" },
                                          { "2024/1/1 午後0時5分", "2024-01-01T12:05:00+09:00" } };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *text = honbu_time_to_jst (honbu_time_parse (cases[i][0], HONBU_TIME_NONE));

      g_assert_cmpstr (text, ==, cases[i][1]);
    }
}

static void
test_a_clock_time_is_the_last_such_moment (void)
{
  assert_reads_as ("16:10", QUAKE + HONBU_TIME_HOUR, QUAKE);
  assert_reads_as ("1610", QUAKE + 12 * HONBU_TIME_HOUR, QUAKE);
  assert_reads_as ("16:10", QUAKE - HONBU_TIME_HOUR, QUAKE - HONBU_TIME_DAY);
  assert_reads_as ("16:10", HONBU_TIME_NONE, HONBU_TIME_NONE);
  assert_reads_as ("1/1 16:10", QUAKE + 200 * HONBU_TIME_DAY, QUAKE);
  assert_reads_as ("１月１日１６時１０分", QUAKE - 10 * HONBU_TIME_DAY, QUAKE);
  assert_reads_as ("12/31", QUAKE, honbu_time_parse ("2023/12/31", HONBU_TIME_NONE));
  assert_reads_as ("13/1", QUAKE, HONBU_TIME_NONE);
  assert_reads_as ("1/1 16:10", HONBU_TIME_NONE, HONBU_TIME_NONE);
}

static void
test_a_slow_clock_does_not_mean_yesterday (void)
{
  assert_reads_as ("16:10", QUAKE - 2 * HONBU_TIME_MINUTE, QUAKE);
}

static void
test_what_is_no_time (void)
{
  static const char *const texts[] = {
    "",         "頃",     "soon", "2023/2/29", "2024/13/1", "2024/1/1 24:01", "2024/1/1 16:60",
    "1/2/2024", "24/1/1", "\xFF"
  };

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    assert_reads_as (texts[i], QUAKE, HONBU_TIME_NONE);
}

static void
test_impossible_zones_and_era_years (void)
{
  assert_reads_as ("2024-01-01T16:10+90:00", QUAKE, HONBU_TIME_NONE);
  assert_reads_as ("令和0年1月1日", QUAKE, HONBU_TIME_NONE);
}

static void
test_a_range_of_hours_is_not_a_zone (void)
{
  assert_reads_as ("2024/1/1 8:30-17:00", QUAKE, HONBU_TIME_NONE);
}

static void
test_written_times_read_back_exactly (void)
{
  g_autoptr (GRand) chance = g_rand_new_with_seed (1);

  for (guint i = 0; i < 1000; i++)
    {
      HonbuTime time = (HonbuTime) g_rand_double_range (chance, 0, 4e12);
      g_autofree char *utc = honbu_time_to_utc (time);
      g_autofree char *jst = honbu_time_to_jst (time);

      g_assert_cmpint (honbu_time_parse (utc, HONBU_TIME_NONE), ==, time);
      g_assert_cmpint (honbu_time_parse (jst, HONBU_TIME_NONE), ==, time);
    }
}

static void
test_people_see_jst (void)
{
  g_autofree char *display = honbu_time_to_display (QUAKE);
  g_autofree char *clock = honbu_time_to_clock (QUAKE);
  g_autofree char *age = honbu_time_to_age (honbu_time_now () - 3 * HONBU_TIME_HOUR);

  g_assert_cmpstr (display, ==, "2024/01/01 16:10");
  g_assert_cmpstr (clock, ==, "2024/1/1 16:10");
  g_assert_cmpstr (age, ==, "3 hours ago");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/time/every-spelling-of-one-moment", test_every_spelling_of_one_moment);
  g_test_add_func ("/time/eras-and-the-ends-of-a-day", test_eras_and_the_ends_of_a_day);
  g_test_add_func ("/time/a-clock-time-is-the-last-such-moment",
                   test_a_clock_time_is_the_last_such_moment);
  g_test_add_func ("/time/a-slow-clock-does-not-mean-yesterday",
                   test_a_slow_clock_does_not_mean_yesterday);
  g_test_add_func ("/time/what-is-no-time", test_what_is_no_time);
  g_test_add_func ("/time/impossible-zones-and-era-years", test_impossible_zones_and_era_years);
  g_test_add_func ("/time/a-range-of-hours-is-not-a-zone", test_a_range_of_hours_is_not_a_zone);
  g_test_add_func ("/time/written-times-read-back-exactly", test_written_times_read_back_exactly);
  g_test_add_func ("/time/people-see-jst", test_people_see_jst);

  return g_test_run ();
}
