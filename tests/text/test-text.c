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
test_shares (void)
{
  static const struct {
    guint64 part, whole;
    const char *text;
  } cases[] = {
    { 0, 0, "0%" }, { 1, 10000, "<0.1%" }, { 4, 1000, "0.4%" }, { 996, 10000, "10%" }, { 7, 7, "100%" }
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
  g_test_add_func ("/text/shares", test_shares);
  g_test_add_func ("/text/times-and-owners", test_times_and_owners);
  return acre_test_run ();
}
