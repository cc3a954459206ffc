/* SPDX-License-Identifier: GPL-3.0-or-later */
/* acreage-cli layout: the sites that it prints, and those that it starts from. */

#include "running.h"

/* Two equal files, one of them with a name that is not UTF-8. */
#define PAIR                                                                                                 \
  "mkdir t; yes | head -c 8192 >t/a; cp t/a \"$(printf 't/\\377')\";"                                        \
  "acreage-cli layout --size 200x100 t >first;"

/* Three days of a folder in which another file is the largest each day. */
#define DAYS                                                                                                 \
  "for day in 1 2 3; do mkdir -p $day/d;"                                                                    \
  "  for i in 1 2 3 4 5 6; do yes | head -c $((4096 * (i == day ? 30 : i))) >$day/f$i; cp $day/f$i $day/d;"  \
  "done; done;"

#define A_ON_THE_LEFT "*{\"path\": \"a\"*\"site\": [50, 50], \"weights\": [50, 50]}*"
#define A_ON_THE_RIGHT "*{\"path\": \"a\"*\"site\": [150, 50], \"weights\": [50, 50]}*"

static void
test_methods (void)
{
  set_up_folder (DAYS);
  assert_same_output ("acreage-cli layout 1 2", "acreage-cli layout --method voronoi 1 2");
  assert_same_output ("acreage-cli layout 1 2", "acreage-cli layout --method exact 1 2");
  assert_same_output ("acreage-cli layout 1 | grep -o '\"weights\"' | wc -l",
                      "acreage-cli layout 1 | grep -o '\"site\"' | wc -l");
}

static void
test_unedited (void)
{
  set_up_folder (DAYS "acreage-cli layout 1 2 3 >days; acreage-cli layout 3 >fresh;"
                      "round() { sed -E 's/(\\.[0-9]{2})[0-9]+/\\1/g'; }; tail -n 1 days | round >expected;"
                      "acreage-cli layout --sites days 3 | round >resumed");
  assert_same_output ("cat resumed", "cat expected");
  assert_prints ("tail -n 1 days | cmp -s - fresh || echo differs", "differs\n");
}

static void
test_several_roots (void)
{
  set_up_folder (DAYS "acreage-cli scan 1 2 --export two.json; acreage-cli scan 1 2 3 --export all.json;"
                      "round() { sed -E 's/(\\.[0-9]{2})[0-9]+/\\1/g'; };"
                      "acreage-cli layout two.json all.json | tail -n 1 | tee last | round >expected;"
                      "acreage-cli layout --sites last all.json | round >resumed");
  assert_same_output ("cat resumed", "cat expected");
  assert_prints ("acreage-cli layout all.json | cmp -s - last || echo differs", "differs\n");
}

static void
test_edited (void)
{
  static const struct {
    const char *cells, *expected;
  } cases[] = {
    { "{\"path\": \"a\", \"site\": [30, 40]}, {\"path_base64\": \"/w==\", \"site\": [90, 50]}",
      A_ON_THE_LEFT },
    { "{\"path\": \"a\", \"site\": [90, 40]}, {\"path_base64\": \"/w==\", \"site\": [30, 50]}",
      A_ON_THE_RIGHT },
    { "{\"path\": \"a\", \"site\": [40, 50], \"weights\": [900, 900]}, {\"path\": \"gone\", \"site\": [150, 50]}",
      "*\"weights\": [50, 50]*" },
    { "{\"path\": \"a\", \"site\": null}", "*\"weights\": [50, 50]*" },
    { "", "*\"weights\": [50, 50]*" },
  };

  set_up_folder (PAIR);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *script = g_strdup_printf (
        "(cat first; echo '{\"cells\": [%s]}') >edited; acreage-cli layout --size 200x100 --sites edited t",
        cases[i].cells);

    assert_prints (script, cases[i].expected);
  }
}

static void
test_damaged (void)
{
  static const char *const scripts[] = {
    "true",
    ": >bad",
    "head -c 100 first >bad",
    "(cat first; head -c 100 first) >bad",
    "echo '{}' >bad",
    "echo '[1, 2]' >bad",
    "echo '{\"cells\": [{\"site\": [1, 2]}]}' >bad",
    "echo '{\"cells\": [{\"path\": \"a\", \"site\": [1]}]}' >bad",
    "echo '{\"cells\": [{\"path\": \"a\", \"site\": [1, \"2\"]}]}' >bad",
    "echo '{\"cells\": [{\"path\": \"a\", \"site\": [1, 1e999]}]}' >bad",
  };

  set_up_folder (PAIR);
  for (gsize i = 0; i < G_N_ELEMENTS (scripts); i++) {
    g_autofree char *script = g_strconcat (scripts[i], "; acreage-cli layout --sites bad t", NULL);
    g_auto (Outcome) outcome = run (script);

    g_assert_cmpint (outcome.status, ==, 2);
    g_assert_cmpstr (outcome.out, ==, "");
    assert_matches (outcome.err, "*bad*\n");
  }
}

int
main (int argc, char **argv)
{
  running_init (&argc, &argv);
  g_test_add_func ("/sites/methods", test_methods);
  g_test_add_func ("/sites/unedited", test_unedited);
  g_test_add_func ("/sites/several-roots", test_several_roots);
  g_test_add_func ("/sites/edited", test_edited);
  g_test_add_func ("/sites/damaged", test_damaged);
  return g_test_run ();
}
