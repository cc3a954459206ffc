/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs acreage-cli and its peers as a user would, from a shell in a scratch folder. */

#include "running.h"

#include <sys/wait.h>
#include <unistd.h>

#include "snapshot/json-reader.h"

void
outcome_clear (Outcome *outcome)
{
  g_free (outcome->out);
  g_free (outcome->err);
}

void
running_init (int *argc, char ***argv)
{
  g_autofree char *folder = g_path_get_dirname (ACREAGE_CLI);
  g_autofree char *path = g_strconcat (folder, ":", g_getenv ("PATH"), NULL);

  g_setenv ("PATH", path, TRUE);
  g_setenv ("LC_ALL", "C.UTF-8", TRUE);
  g_unsetenv ("LANGUAGE");
  /* Or GVfs would look for a session bus. */
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  acre_test_init (argc, argv);
}

void
set_up_folder (const char *script)
{
  g_autofree char *folder = acre_test_make_folder ();

  g_assert_no_errno (chdir (folder));
  g_free (output_of (script));
}

Outcome
run (const char *script)
{
  const char *argv[] = { "sh", "-ec", script, NULL };
  g_autoptr (GError) error = NULL;
  Outcome outcome;

  g_test_message ("%s", script);
  g_spawn_sync (NULL, (char **) argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &outcome.out, &outcome.err,
                &outcome.status, &error);
  g_assert_no_error (error);
  g_assert_true (WIFEXITED (outcome.status));
  outcome.status = WEXITSTATUS (outcome.status);
  return outcome;
}

char *
output_of (const char *script)
{
  g_auto (Outcome) outcome = run (script);

  g_assert_cmpstr (outcome.err, ==, "");
  g_assert_cmpint (outcome.status, ==, 0);
  return g_steal_pointer (&outcome.out);
}

void
assert_matches (const char *text, const char *glob)
{
  g_autoptr (GString) plain = g_string_new (text);
  g_autofree char *folder = g_get_current_dir ();

  g_string_replace (plain, folder, ".", 0);
  g_string_replace (plain, "\u00A0", " ", 0);
  if (!g_pattern_match_simple (glob, plain->str))
    g_assert_cmpstr (plain->str, ==, glob);
}

void
assert_prints (const char *script, const char *glob)
{
  g_autofree char *output = output_of (script);

  assert_matches (output, glob);
}

void
assert_same_output (const char *script, const char *other)
{
  g_autofree char *first = output_of (script);
  g_autofree char *second = output_of (other);

  g_assert_cmpstr (first, !=, "");
  g_assert_cmpstr (first, ==, second);
}

void
assert_json_lines (const char *text, guint n_lines)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);

  g_assert_true (g_utf8_validate (text, -1, NULL));
  g_assert_cmpuint (g_strv_length (lines), ==, n_lines + 1);
  for (guint i = 0; i < n_lines; i++) {
    g_autoptr (GInputStream) stream = g_memory_input_stream_new_from_data (lines[i], -1, NULL);
    g_auto (AcreInput) input = { 0 };

    acre_input_init (&input, stream, NULL);
    acre_json_skip_value (&input);
    g_assert_no_error (input.error);
    g_assert_cmpint (acre_input_peek (&input), ==, ACRE_INPUT_END);
  }
}
