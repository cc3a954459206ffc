/* SPDX-License-Identifier: GPL-3.0-or-later */
/* acreage-cli under limits on threads and memory, in a sandbox, and below a folder that it may not search. */

#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include "running.h"

#define SAMPLE                                                                                               \
  "mkdir -p a/b c; head -c 5000 /dev/zero >a/b/one; ln a/b/one c/two; acreage-cli scan . --export s.json;"

/* Root obeys neither permissions nor a limit on threads. The guest may not reach the build folder. */
#define GUEST                                                                                                \
  "exec 9<$(command -v acreage-cli); G=; [ $(id -u) != 0 ] || G='setpriv --reuid 54330 --regid 54330 --clear-groups';"

static const char *const commands[] = {
  "scan --json .", "scan --backend gio .",    "scan a c",  "scan s.json",  "diff s.json .",
  "layout .",      "render . -o out/map.png", "suggest .", "duplicates .",
};

static gboolean
is_sanitized (void)
{
#ifdef __SANITIZE_ADDRESS__
  g_test_skip ("The sanitizer needs threads and address space of its own");
  return TRUE;
#else
  return FALSE;
#endif
}

/* Returns whether there was a result. */
static gboolean
assert_result_or_one_line (const char *limit, const char *command)
{
  g_autofree char *script =
      g_strdup_printf (GUEST "timeout 60 $G prlimit --core=0 %s /proc/self/fd/9 %s", limit, command);
  g_auto (Outcome) outcome = run (script);

  if (outcome.status == 0)
    return TRUE;
  g_assert_true (g_regex_match_simple ("^acreage-cli: .+\n$", outcome.err, 0, 0));
  g_assert_cmpint (outcome.status, ==, 2);
  return FALSE;
}

static void
test_few_threads (void)
{
  if (is_sanitized ())
    return;
  set_up_folder (SAMPLE "mkdir -m 777 out; chmod -R a+rX .");
  for (guint n = 1; n <= 3; n++) {
    g_autofree char *limit = g_strdup_printf ("--nproc=%u", n);

    for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
      assert_result_or_one_line (limit, commands[i]);
  }
  if (geteuid () == 0)
    /* Newer GLib starts one more of its own. */
    g_assert_true (
        assert_result_or_one_line (GLIB_CHECK_VERSION (2, 76, 0) ? "--nproc=4" : "--nproc=3", "scan ."));
}

static void
test_little_memory (void)
{
  if (is_sanitized ())
    return;
  set_up_folder (
      SAMPLE
      "mkdir -m 777 out; "
      "{ echo '[1,2,{},[{\"name\":\"/\"}'; seq -f ',{\"name\":\"%0200.0f\"}' 100000; echo ']]'; } >large.json; chmod -R a+rX .");
  g_assert_true (assert_result_or_one_line ("--as=100000000", "scan ."));
  g_assert_false (assert_result_or_one_line ("--data=12000000", "scan large.json"));
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    assert_result_or_one_line ("--data=3000000", commands[i]);
}

static void
test_few_descriptors (void)
{
  if (is_sanitized ())
    return;
  set_up_folder (SAMPLE "chmod -R a+rX .");
  g_assert_false (assert_result_or_one_line ("--nofile=4", "scan ."));
  g_assert_true (assert_result_or_one_line ("--nofile=16", "scan a c"));
}

static void
test_parent_not_searchable (void)
{
  set_up_folder ("mkdir -p shut/open; cd shut/open;" SAMPLE "chmod -R a+rwX .");
  g_free (output_of (
      GUEST "cd shut/open; mkdir -m 777 out; all () {"
            "  for arguments in . a/b a/.. 'a c' s.json '--backend gio .'; do"
            "    $1 scan --json --exclude out --depth 9 $arguments;"
            "  done; };"
            "all acreage-cli >out/expected; exec 8<..; trap 'chmod 755 /proc/self/fd/8' EXIT; chmod 0 ..;"
            "all \"$G /proc/self/fd/9\" >out/found; cmp out/expected out/found;"
            "for folder in . a; do $G /proc/self/fd/9 scan $folder --export out/s.json; done;"
            "[ $(grep -c name out/s.json) = 4 ]"));
}

static void
test_statx_refused (gconstpointer program)
{
  set_up_folder (SAMPLE);
  for (gsize i = 0; i < 5; i++) {
    g_autofree char *plain = g_strconcat ("acreage-cli ", commands[i], NULL);
    g_autofree char *refused = g_strdup_printf ("'%s' --refuse-statx %s", (const char *) program, plain);

    assert_same_output (refused, plain);
  }
}

static int
run_without_statx (char **argv)
{
  struct sock_filter rules[] = {
    BPF_STMT (BPF_LD | BPF_W | BPF_ABS, offsetof (struct seccomp_data, nr)),
    BPF_JUMP (BPF_JMP | BPF_JEQ | BPF_K, SYS_statx, 0, 1),
    BPF_STMT (BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
    BPF_STMT (BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
  };

  g_assert_no_errno (prctl (PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0));
  g_assert_no_errno (
      prctl (PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){ G_N_ELEMENTS (rules), rules }));
  return execvp (argv[0], argv);
}

int
main (int argc, char **argv)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);

  if (argc > 2 && g_str_equal (argv[1], "--refuse-statx"))
    return run_without_statx (argv + 2);

  running_init (&argc, &argv);
  g_test_add_func ("/confined/few-threads", test_few_threads);
  g_test_add_func ("/confined/little-memory", test_little_memory);
  g_test_add_func ("/confined/few-descriptors", test_few_descriptors);
  g_test_add_func ("/confined/parent-not-searchable", test_parent_not_searchable);
  g_test_add_data_func ("/confined/statx-refused", program, test_statx_refused);
  return acre_test_run ();
}
