/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The helper and its stream, with a script in the place of pkexec. scripts/check-polkit has the real one. */

#include <glib/gstdio.h>

#include "disks.h"
#include "running.h"
#include "snapshot/snapshot.h"
#include "space/admin-scan.h"

#define AWKWARD                                                                                                                    \
  "mkdir -p \"top/$(printf 'new\\nline \\377')\" 'top/a b/empty'; cd top; head -c 9000 /dev/zero >'a b/ -x '; ln 'a b/ -x ' link;" \
  "ln -s / symlink; mkfifo pipe; truncate -s 1G sparse;"

/* Deeper than PATH_MAX and than the walk keeps open, with a file that comes after each folder. */
#define DEEP                                                                                                 \
  "name=$(printf '%050d' 0); for i in $(seq 100); do mkdir $name; echo x >a; echo x >z; cd -P $name; done"

static char *scripts;

static void
set_pkexec (const char *script)
{
  g_autofree char *path = g_build_filename (scripts, "pkexec", NULL);
  g_autofree char *text = g_strconcat ("#!/bin/sh\nshift\n", script, "\n", NULL);

  g_assert_true (g_file_set_contents (path, text, -1, NULL));
  g_assert_no_errno (chmod (path, 0755));
}

static void
test_same_as_scanner (void)
{
  set_up_folder (AWKWARD DEEP);
  assert_same_output ("\"$ACREAGE_HELPER\" \"$PWD/top\" | acreage-cli scan --json --depth 200 -",
                      "acreage-cli scan --json --depth 200 top");
}

static void
test_host_command (void)
{
  static const char *const names[] = { "it's $(a) \"b\" %s", "tab\t\xff'\\" };

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autofree char *folder = NULL, *command = NULL;

    set_up_folder (AWKWARD);
    folder = g_canonicalize_filename (names[i], NULL);
    g_assert_no_errno (g_rename ("top", folder));
    command = acre_admin_scan_dup_command (folder, "acreage-cli scan --json --depth 9 -");
    g_assert_true (g_utf8_validate (command, -1, NULL));
    g_setenv ("COMMAND", command, TRUE);
    assert_same_output ("bash -c 'sudo() { \"$@\"; }; eval \"$COMMAND\"'",
                        "acreage-cli scan --json --depth 9 ./*/");
  }
}

static void
test_sample (void)
{
  g_setenv ("SAMPLE", g_test_get_filename (G_TEST_DIST, "space", "version-1.scan", NULL), TRUE);
  assert_prints (
      "acreage-cli scan --json \"$SAMPLE\" 2>/dev/null || true",
      "{\"path\": \"/srv\", \"bytes\": 20480, \"apparent_bytes\": 17192, \"files\": 2, \"folders\": 2, \"errors\": 1,*\"state\": \"mount\"*");
}

static void
test_bad_streams (void)
{
#define START "acreage-scan 1|root /r|d 0 8 0 1 1 1 0 0 |"
  static const char *const cases[][2] = {
    { "acreage-scan 2|root /r|end|", "*format*" },
    { "acreage-scan 1|root /r|end|", "*no entries*" },
    { "acreage-scan 1|d 0 8 0 1 1 1 0 0 r|end|", "*no name*" },
    { "acreage-scan 1|error 13|end|", "*malformed*" },
    { START "f 1 8 0 1 1 2 0 0 a|", "*cut short*" },
    { START "f 2 8 0 1 1 2 0 0 a|end|", "*malformed*" },
    { START "f 1 8 0 1 1 2 0 0 a|f 2 8 0 1 1 2 0 0 b|end|", "*malformed*" },
    { START "d 0 8 0 1 1 1 0 0 |end|", "*malformed*" },
    { START "f 1 -8 0 1 1 2 0 0 a|end|", "*malformed*" },
    { START "f 1 8 0 1 1 2 0|end|", "*malformed*" },
    { START "f|end|", "*malformed*" },
    { START "mount|end|", "*malformed*" },
    { START "f 1 8 0 1 1 2 0 0 ../a|end|", "*cannot be the name*" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *bytes = g_strdelimit (g_strdup (cases[i][0]), "|", '\0');
    g_autoptr (GInputStream) stream = g_memory_input_stream_new_from_data (bytes, strlen (cases[i][0]), NULL);
    g_autoptr (GError) error = NULL;

    g_assert_null (acre_snapshot_read (stream, NULL, NULL, &error));
    assert_matches (error->message, cases[i][1]);
  }
}

static void
test_arguments (void)
{
  static const char *const cases[] = {
    "", "top", "--account", "--x /", "\"$PWD\" \"$PWD\"", "\"$PWD/missing\"", "\"$PWD/top/pipe\""
  };

  set_up_folder (AWKWARD);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *script = g_strconcat ("\"$ACREAGE_HELPER\" ", cases[i], NULL);
    g_auto (Outcome) outcome = run (script);

    g_assert_cmpint (outcome.status, ==, 2);
    g_assert_cmpstr (outcome.out, ==, "");
    g_assert_cmpstr (outcome.err, !=, "");
  }
}

static void
test_account (void)
{
  g_autoptr (AcreTestDisk) disk = acre_test_disk_new ("btrfs", 320);
  g_autoptr (AcreAdminScan) scan = NULL;
  g_autoptr (AcreAccount) direct = NULL;
  g_autoptr (GError) error = NULL;
  const AcrePartItem *held;
  FILE *file;

  if (disk == NULL)
    return;
  g_assert_no_errno (g_chdir (disk->path));
  g_free (output_of (
      "mkdir locked under; for f in locked/a under/b held old; do head -c 1M /dev/urandom >$f; done; chown -R nobody locked; chmod 0 locked;"
      "mv held filler; btrfs -q subvolume snapshot . snapshot; rm old; mount -t tmpfs none under"));
  file = fopen ("filler/held", "re");
  g_free (output_of ("rm filler/held snapshot/filler/held"));

  set_pkexec ("exec \"$@\"");
  g_assert_true (acre_admin_scan_is_available ());
  scan = acre_admin_scan_run (disk->path, TRUE, NULL, NULL, NULL, &error);
  g_assert_no_error (error);
  g_assert_cmpuint (acre_tree_totals (scan->tree, ACRE_ROOT).errors, ==, 0);
  g_assert_cmpuint (acre_tree_find_path (scan->tree, "locked/a"), !=, ACRE_NO_NODE);
  g_assert_cmpint (acre_tree_skip (scan->tree, acre_tree_find_path (scan->tree, "under")), ==,
                   ACRE_SKIP_MOUNT);

  /* The helper has dropped most capabilities, and must see as much all the same. */
  direct = acre_account_measure (disk->path, NULL, NULL, NULL, NULL);
  g_assert_cmpint (scan->account->flags, ==, direct->flags);
  for (AcrePartKind kind = 0; kind < ACRE_N_PARTS; kind++) {
    g_assert_cmpint (scan->account->parts[kind].bytes, ==, direct->parts[kind].bytes);
    g_assert_cmpuint (scan->account->parts[kind].items->len, ==, direct->parts[kind].items->len);
  }
  held = &g_array_index (scan->account->parts[ACRE_PART_DELETED_OPEN].items, AcrePartItem, 0);
  g_assert_cmpint (g_array_index (held->processes, AcreProcess, 0).pid, ==, getpid ());
  fclose (file);
  g_assert_no_errno (g_chdir (g_get_home_dir ()));
}

static void
test_failures (void)
{
  static const struct {
    const char *script;
    int code;
    const char *message;
  } cases[] = {
    { "exit 126", G_IO_ERROR_CANCELLED, "*" },
    { "echo 'Error executing command as another user: Not authorized' >&2; exit 127",
      G_IO_ERROR_PERMISSION_DENIED, "*permission was refused" },
    { "echo 'Error: No authentication agent found.' >&2; exit 127", G_IO_ERROR_PERMISSION_DENIED,
      "*no polkit agent*" },
    { "\"$1\" /missing", G_IO_ERROR_FAILED, "*/missing: No such file*" },
    { "\"$@\" | head -c 60", G_IO_ERROR_INVALID_DATA, "*cut short*" },
    { "printf 'acreage-scan 1\\0item 1 0 /a\\0'", G_IO_ERROR_INVALID_DATA, "*malformed*" },
  };
  g_autofree char *folder = acre_test_make_folder ();

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;

    set_pkexec (cases[i].script);
    g_assert_null (acre_admin_scan_run (folder, FALSE, NULL, NULL, NULL, &error));
    g_assert_error (error, G_IO_ERROR, cases[i].code);
    assert_matches (error->message, cases[i].message);
  }
}

static void
cancel (guint64 n_files, guint64 bytes, gpointer cancellable)
{
  g_cancellable_cancel (cancellable);
}

static void
test_cancel (void)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  set_up_folder ("true");
  set_pkexec (
      "trap 'touch ended; exit' TERM; printf 'acreage-scan 1\\0progress 1 1\\0'; while sleep 0.02; do :; done");
  g_assert_null (acre_admin_scan_run ("/", FALSE, cancel, cancellable, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  acre_test_wait_until (g_file_test ("ended", G_FILE_TEST_EXISTS));
}

int
main (int argc, char **argv)
{
  g_autofree char *path = NULL;

  acre_test_allow_disks ();
  running_init (&argc, &argv);
  scripts = acre_test_make_folder ();
  path = g_strconcat (scripts, ":", g_getenv ("PATH"), NULL);
  g_setenv ("PATH", path, TRUE);
  g_setenv ("ACREAGE_HELPER", ACREAGE_HELPER, TRUE);

  g_test_add_func ("/admin-scan/same-as-scanner", test_same_as_scanner);
  g_test_add_func ("/admin-scan/host-command", test_host_command);
  g_test_add_func ("/admin-scan/sample", test_sample);
  g_test_add_func ("/admin-scan/bad-streams", test_bad_streams);
  g_test_add_func ("/admin-scan/arguments", test_arguments);
  g_test_add_func ("/admin-scan/account", test_account);
  g_test_add_func ("/admin-scan/failures", test_failures);
  g_test_add_func ("/admin-scan/cancel", test_cancel);
  return acre_test_run ();
}
