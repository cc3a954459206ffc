/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Any name becomes harmless text. */

#include "support.h"
#include "text/text.h"

static void
test_names (void)
{
  static const char *const cases[][2] = {
    { "plain é 日本", "plain é 日本" },
    { "caf\xE9", "caf\\xE9" },
    { "cut \xE2\x82", "cut \\xE2\\x82" },
    { "a\nb\x1B[2J\x7F", "a\\x0Ab\\x1B[2J\\x7F" },
    { "\xC2\x9B", "\\u009B" },
    { "\xEF\xBB\xBFmark", "\\uFEFFmark" },
    { "\xEF\xBF\xBF", "\\uFFFF" },
    { "\xED\xA0\x80", "\\xED\\xA0\\x80" },
    { "<b>&", "<b>&" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *text = acre_text_from_name (cases[i][0]);

    g_assert_cmpstr (text, ==, cases[i][1]);
  }
}

static void
assert_bytes (guint64 bytes, const char *number, const char *unit)
{
  g_autofree char *text = acre_text_from_bytes (bytes);
  g_auto (GStrv) words = g_regex_split_simple ("[ \u00A0]", text, 0, 0);

  g_assert_cmpstrv (words, ((const char *[]){ number, unit, NULL }));
}

static void
test_sizes (void)
{
  static const char *const units[] = { "kB", "MB", "GB", "TB", "PB", "EB" };
  guint64 unit = 1000;

  assert_bytes (999, "999", "bytes");
  assert_bytes (G_MAXUINT64, "18.4", "EB");
  for (gsize i = 0; i + 1 < G_N_ELEMENTS (units); i++, unit *= 1000) {
    guint64 halfway = unit * 1000 - unit / 20;

    assert_bytes (unit, "1.0", units[i]);
    assert_bytes (halfway - unit / 1000, "999.9", units[i]);
    assert_bytes (halfway, "1.0", units[i + 1]);
    assert_bytes (unit * 1000 - 1, "1.0", units[i + 1]);
    for (guint64 bytes = halfway - 200; bytes < halfway + 200; bytes++) {
      g_autofree char *text = acre_text_from_size (bytes, ACRE_METRIC_BYTES);

      g_assert_false (g_str_has_prefix (text, "1000"));
    }
  }
}

static void
test_shares (void)
{
  static const struct {
    guint64 part, whole;
    const char *text;
  } cases[] = {
    { 0, 0, "0%" },
    { 1, 10000, "<0.1%" },
    { 4, 1000, "0.4%" },
    { 996, 10000, "10%" },
    { 7, 7, "100%" },
    { 994, 1000, "99%" },
    { 995, 1000, ">99%" },
    { G_MAXINT64 - 1, G_MAXINT64, ">99%" },
    { 1, G_MAXINT64, "<0.1%" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *text = acre_text_from_share (cases[i].part, cases[i].whole);

    g_assert_cmpstr (text, ==, cases[i].text);
  }
}

static void
test_times_and_owners (void)
{
  g_autofree char *known = acre_text_from_time (1772546700), *unknown = acre_text_from_time (0);
  g_autofree char *far = acre_text_from_time (G_MAXINT64);

  g_assert_cmpstr (known, ==, "3 Mar 2026, 14:05");
  g_assert_cmpstr (unknown, ==, "Unknown");
  g_assert_cmpstr (far, ==, "Unknown");
  g_assert_cmpstr (acre_text_from_owner (0), ==, "root");
  g_assert_cmpstr (acre_text_from_owner (3999999999), ==, "3999999999");
  g_assert_cmpstr (acre_text_from_owner (ACRE_NO_OWNER), ==, "Unknown");
}

int
main (int argc, char **argv)
{
  g_setenv ("TZ", "UTC", TRUE);
  acre_test_init (&argc, &argv);
  g_test_add_func ("/text/names", test_names);
  g_test_add_func ("/text/sizes", test_sizes);
  g_test_add_func ("/text/shares", test_shares);
  g_test_add_func ("/text/times-and-owners", test_times_and_owners);
  return acre_test_run ();
}
