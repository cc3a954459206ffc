/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Excludes leave out what was meant, however it is spelt, and nothing else. */

#include "running.h"
#include "system/cache-tag.h"

/* The root is up/desk. */
#define DESK                                                                                                 \
  "mkdir -p up/desk/skip up/desk/in/skip 'up/desk/P [2020]' 'up/desk/P 2' 'up/desk/a\\x2db' elsewhere;"      \
  "touch 'up/desk/P [2020]/x.jpg'; ln -s up alias; ln -s up/desk/skip outer; ln -s skip up/desk/inner"

/* Prints the excluded paths below the root, and then the warnings. */
#define LEFT_OUT                                                                                                         \
  " --json --depth 9 2>err | tr '{' '\\n' | sed -n '/\"excluded\"/s|^\"path\": \"[^\"]*/desk/\\([^\"]*\\)\".*|\\1|p' | " \
  "sort; cat err"

#define WARNING "acreage-cli: The exclude “*” matches nothing*\n"

static void
assert_left_out (const char *arguments, const char *glob)
{
  g_autofree char *script =
      g_strconcat ("W=$PWD; export HOME=$W/up; acreage-cli scan ", arguments, LEFT_OUT, NULL);

  g_test_message ("%s", arguments);
  assert_prints (script, glob);
}

static void
test_spellings (void)
{
  static const char *const cases[][2] = {
    { "alias/desk --exclude $W/up/desk/skip", "skip\n" },
    { "up/desk --exclude $W/alias/desk/skip/", "skip\n" },
    { "up/desk --exclude $W/outer", "skip\n" },
    { "up/desk --exclude $W/outer/../in/.//skip/.", "in/skip\n" },
    { "up/desk --exclude=~/desk/skip", "skip\n" },
    { "alias/desk --exclude file://$W/up/desk/P%202", "P 2\n" },
    { "up/desk --exclude up/desk/skip", "skip\n" },
    { "up/desk --exclude ./alias/desk/skip", "skip\n" },
    { "up/desk --exclude ./skip", "skip\n" },
    { "up/desk --exclude in//skip", "in/skip\n" },
    { "up/desk --exclude $W/up/desk/inner", "inner\n" },
    { "up/desk --exclude $W/up/desk/inner/", "skip\n" },
    { "alias/desk --exclude \"$W/u*/desk/skip\"", "skip\n" },
    { "alias/desk --exclude \"$W/a*/desk/skip\"", "skip\n" },
    { "up/desk --exclude \"$W/up/desk/P [2020]\"", "P [2020]\n" },
    { "up/desk --exclude \"$W/up/desk/P [2020]/*.jpg\"", "P [2020]/x.jpg\n" },
    { "up/desk --exclude \"$W/up/desk/P [0-9]\"", "P 2\n" },
    { "up/desk --exclude 'a\\x2db'", "a\\\\x2db\n" },
    { "saved.json --exclude=~/desk/skip --exclude 'P [2020]/x.jpg'", "P [2020]/x.jpg\nskip\n" },
    { "up/desk --exclude '**/in/skip'", "in/skip\n" },
    { "up/desk --exclude 'in/**/skip'", "in/skip\n" },
    { "up/desk --exclude '~/desk/**/skip'", "in/skip\nskip\n" },
    /* Only below the root. */
    { "up/desk --exclude '*/up/*' --exclude 'up/*' --exclude 'desk/*' --exclude desk", "" },
    { "up/desk --exclude '*/in/*'", "in/skip\n" },
    { "up/desk --exclude \"$W/up/*\"", WARNING },
    /* Warnings. */
    { "up/desk --exclude $W/up/desk/typo", WARNING },
    { "up/desk --exclude $W/elsewhere", WARNING },
    { "up/desk --exclude in/typo", WARNING },
    { "saved.json --exclude /typo", WARNING },
    { "up/desk --exclude '*.none' --exclude none/", "" },
    { "up/desk --exclude in --exclude $W/up/desk/in/skip --exclude $W/up/desk/in", "in\n" },
  };

  set_up_folder (DESK "; acreage-cli scan up/desk --export saved.json");
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_left_out (cases[i][0], cases[i][1]);
  assert_prints ("acreage-cli diff up/desk elsewhere --exclude in/skip >/dev/null", "");
  assert_prints ("ln -s loop loop; acreage-cli scan up --exclude $PWD/loop/x 2>&1 >/dev/null", WARNING);
}

static void
test_lists (void)
{
  set_up_folder (DESK "; printf '\\357\\273\\277in/skip \\r\\n\\n# a/comment\\r\\n~/desk/skip' >list;"
                      "iconv -f UTF-8 -t UTF-16LE list >wide");
  assert_left_out ("up/desk --exclude-from list --exclude inner", "in/skip\ninner\nskip\n");
  assert_left_out ("up/desk -X - <wide", "in/skip\nskip\n");
  assert_left_out ("up/desk -X none", "acreage-cli: Could not read “none”: No such file*\n");
  assert_left_out ("up/desk -X /dev/zero", "acreage-cli: *NUL*\n");
  assert_left_out ("- -X - <list", "acreage-cli: *only once\n");
}

static void
test_caches (void)
{
  set_up_folder ("mkdir -p desk; cd desk; mkdir -p a/cache wrong link pipe folder/CACHEDIR.TAG;"
                 "printf '" ACRE_CACHE_TAG_SIGNATURE "' | tee CACHEDIR.TAG >a/cache/CACHEDIR.TAG;"
                 "echo Signature: >wrong/CACHEDIR.TAG; ln -s ../CACHEDIR.TAG link; mkfifo pipe/CACHEDIR.TAG;"
                 "acreage-cli scan . --export ../saved.json");
  assert_left_out ("desk", "");
  assert_left_out ("desk --exclude-caches", "a/cache\n");
  assert_left_out ("desk --exclude-caches --backend gio", "a/cache\n");
  assert_left_out ("saved.json --exclude-caches", "a/cache\n");
}

int
main (int argc, char **argv)
{
  running_init (&argc, &argv);
  g_test_add_func ("/excludes/spellings", test_spellings);
  g_test_add_func ("/excludes/lists", test_lists);
  g_test_add_func ("/excludes/caches", test_caches);
  return acre_test_run ();
}
