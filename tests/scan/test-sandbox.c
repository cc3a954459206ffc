/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Paths and scans in a sandbox, which each test lays out as Flatpak does, in a process of its own. */

#include <glib/gstdio.h>
#include <sys/mount.h>
#include <sys/xattr.h>

#include "mounting.h"
#include "system/root-set.h"
#include "system/sandbox.h"

#define APP_ID "org.example.App"

/* Shows the host's `source` at `target`. Until the sandbox is entered, "host" and "box" are the two roots. */
static void
share (const char *source, const char *target)
{
  g_autofree char *from = g_strconcat ("host", source, NULL);
  g_autofree char *to = g_strconcat ("box", target, NULL);

  g_assert_no_errno (g_mkdir_with_parents (from, 0755));
  mount_bind (from, to);
}

static void
lay_out (void)
{
  acre_test_write ("host", "usr/share/hosts-file", 10);
  acre_test_write ("host", "etc/hosts-file", 10);
  acre_test_write ("host", "var/log/hosts-file", 10);
  acre_test_write ("host", "home/user/file", 10);
  acre_test_write ("host", "home/user/.var/app/org.example.Other/data", 10);
  acre_test_write ("host", "home/user/.var/app/" APP_ID "/data", 10);
  acre_test_write ("host", "home/user/.local/share/flatpak/runtime", 10);
  g_assert_no_errno (symlink ("/usr/share", "host/home/user/to-usr"));
  g_assert_no_errno (symlink ("../../var/log", "host/home/user/to-var"));
  g_assert_no_errno (symlink (".local", "host/home/user/to-local"));
  g_assert_no_errno (symlink ("loop", "host/home/user/loop"));
  g_assert_no_errno (symlink ("/etc", "host/usr/to-etc"));

  mount_tmpfs ("box");
  acre_test_write (".", "runtime/share/runtimes-file", 10);
  mount_bind ("runtime", "box/usr");
  share ("/home", "/home");
  share ("/home/user/.var/app/" APP_ID "/cache", "/var/cache");
  share ("/own-tmp", "/tmp");
  mount_bind ("/proc", "box/proc");
}

static void
grant_host (void)
{
  share ("/usr", "/run/host/usr");
  share ("/etc", "/run/host/etc");
  g_assert_no_errno (symlink ("usr/share", "box/run/host/bin"));
}

static void
mask_other_apps (void)
{
  mount_tmpfs ("box/home/user/.var/app");
  mount_tmpfs ("box/home/user/.local/share/flatpak");
  share ("/home/user/.var/app/" APP_ID, "/home/user/.var/app/" APP_ID);
}

static void
enter_sandbox (const char *permissions)
{
  g_autofree char *info =
      g_strdup_printf ("[Application]\nname=" APP_ID "\n[Context]\nfilesystems=%s;\n", permissions);

  g_assert_true (g_file_set_contents ("box/.flatpak-info", info, -1, NULL));
  g_assert_no_errno (chroot ("box"));
  g_assert_no_errno (chdir ("/"));
}

static void
assert_resolves (const char *path, const char *inside, const char *shown)
{
  g_autoptr (GFile) location = g_file_new_for_path (path);
  g_autoptr (GError) error = NULL;
  g_autoptr (GFile) root = acre_sandbox_resolve (location, &error);
  g_autofree char *host_path = NULL;

  g_assert_no_error (error);
  g_assert_cmpstr (g_file_peek_path (root), ==, inside);
  host_path = acre_scan_location (root);
  g_assert_cmpstr (host_path, ==, shown);
}

static void
assert_offers (const char *message, const char *permissions)
{
  g_autofree char *command = g_strconcat (": flatpak override --user ", permissions, " " APP_ID, NULL);

  g_assert_nonnull (message);
  if (!g_str_has_suffix (message, command))
    g_error ("“%s” does not offer %s", message, permissions);
}

static void
assert_hidden (const char *path, const char *permissions)
{
  g_autoptr (GFile) location = g_file_new_for_path (path);
  g_autoptr (GError) error = NULL;

  g_assert_null (acre_sandbox_resolve (location, &error));
  g_assert_error (error, ACRE_SANDBOX_ERROR, ACRE_SANDBOX_ERROR_HIDDEN);
  assert_offers (error->message, permissions);
}

static char *
describe_hidden (const char *path)
{
  g_autoptr (GFile) root = g_file_new_for_path (path);

  return acre_sandbox_describe_hidden (root);
}

static void
test_as_shipped (void)
{
  g_autofree char *notice = NULL;
  g_autoptr (Scan) usr = NULL;

  grant_host ();
  mask_other_apps ();
  enter_sandbox ("xdg-run/gvfs;host");

  assert_resolves ("/home/user", "/home/user", "/home/user");
  assert_resolves ("/home/user/missing", "/home/user/missing", "/home/user/missing");
  assert_resolves ("/home/user/to-local", "/home/user/to-local", "/home/user/to-local");
  assert_resolves ("/home/user/loop", "/home/user/loop", "/home/user/loop");
  assert_resolves ("/usr", "/run/host/usr", "/usr");
  assert_resolves ("/run/host/usr", "/run/host/usr", "/usr");
  assert_resolves ("/bin", "/run/host/usr/share", "/usr/share");
  assert_resolves ("/home/user/to-usr", "/run/host/usr/share", "/usr/share");
  assert_resolves ("/usr/to-etc", "/run/host/etc", "/etc");

  assert_hidden ("/", "--filesystem=host-root:ro");
  assert_hidden ("/var", "--filesystem=/var:ro");
  assert_hidden ("/var/cache", "--filesystem=/var/cache:ro");
  assert_hidden ("/tmp/it's; odd", "--filesystem='/tmp/it'\\''s; odd':ro");
  assert_hidden ("/boot", "--filesystem=/boot:ro");
  assert_hidden ("/home/user/to-var", "--filesystem=/var/log:ro");
  assert_hidden ("/home/user/.var/app", "--filesystem=~/.var/app:ro");
  g_assert_true (acre_sandbox_shares ("/home/user/.var/app/" APP_ID));
  g_assert_false (acre_sandbox_shows_root ());

  notice = describe_hidden ("/home");
  assert_offers (notice, "--filesystem=~/.var/app:ro --filesystem=~/.local/share/flatpak:ro");
  g_assert_null (describe_hidden ("/run/host/usr"));

  /* Excludes are written in the host's paths. */
  usr =
      scan_once ("/run/host/usr", &(AcreScanOptions){ .excludes = (const char *[]){ "/usr/to-etc", NULL } });
  g_assert_true (scan_has (usr, "share/hosts-file"));
  g_assert_cmpint (acre_tree_skip (usr->tree, scan_node (usr, "to-etc")), ==, ACRE_SKIP_EXCLUDED);
}

static void
test_several_roots (void)
{
  g_autofree char *named = dup_root_set ("/home/user", "/home/user/to-usr", "/usr", "/etc/hosts-file", NULL);
  g_autoptr (GFile) set = g_file_new_for_uri (named), resolved = NULL;
  g_autofree char *uri = NULL, *notice = NULL;
  g_autoptr (Scan) scan = NULL;
  guint32 n_roots;

  grant_host ();
  mask_other_apps ();
  enter_sandbox ("host");

  resolved = acre_root_set_resolve (set, NULL);
  uri = g_file_get_uri (resolved);
  scan = scan_once (uri, NULL);
  acre_tree_children (scan->tree, ACRE_ROOT, &n_roots);
  g_assert_cmpuint (n_roots, ==, 3);
  g_assert_true (scan_has (scan, "/usr/share/hosts-file") && scan_has (scan, "/etc/hosts-file"));
  g_assert_false (scan_has (scan, "/usr/share/runtimes-file"));
  notice = acre_root_set_describe_hidden (resolved);
  g_assert_nonnull (strstr (notice, "~/.var/app"));
}

static void
test_home_only (void)
{
  mask_other_apps ();
  enter_sandbox ("home");

  assert_hidden ("/usr/share", "--filesystem=host-os:ro");
  assert_hidden ("/etc", "--filesystem=host-etc:ro");
  assert_hidden ("/srv", "--filesystem=/srv:ro");
  assert_hidden ("/home/user/.var/app/org.example.Other", "--filesystem=~/.var/app/org.example.Other:ro");
}

static void
test_overrides (void)
{
  g_autoptr (Scan) home = NULL;

  share ("/var", "/var");
  share ("/home/user/.var/app", "/home/user/.var/app");
  share ("/home/user/.local/share/flatpak", "/home/user/.local/share/flatpak");
  share ("/usr", "/home/user/real-bind-mount");
  enter_sandbox ("host;/var:ro;~/.var/app:ro;xdg-data/flatpak:ro;!/tmp");

  assert_resolves ("/var/cache", "/var/cache", "/var/cache");
  assert_hidden ("/tmp", "--filesystem=/tmp:ro");
  g_assert_null (describe_hidden ("/home/user"));

  home = scan_once ("/home/user", NULL);
  g_assert_true (scan_has (home, ".var/app/org.example.Other/data"));
  g_assert_true (scan_has (home, ".local/share/flatpak/runtime"));
  g_assert_cmpint (acre_tree_skip (home->tree, scan_node (home, "real-bind-mount")), ==, ACRE_SKIP_MOUNT);
}

static void
assert_usual (const char *path, const char *expected)
{
  g_autofree char *usual = acre_sandbox_dup_usual_path (path);
  g_autoptr (GFile) file = g_file_new_for_path (usual);

  g_assert_cmpstr (usual, ==, expected != NULL ? expected : path);
  g_assert_cmpint (acre_sandbox_is_in_host_root (file), ==, expected == NULL);
}

static void
test_host_root (void)
{
  grant_host ();
  share ("", "/run/host/root");
  mask_other_apps ();
  enter_sandbox ("host;host-root:ro");

  g_assert_true (acre_sandbox_shows_root ());
  assert_resolves ("/", "/run/host/root", "/");
  assert_resolves ("/var/log", "/run/host/root/var/log", "/var/log");
  assert_resolves ("/home/user", "/home/user", "/home/user");

  assert_usual ("/run/host/root/home/user/file", "/home/user/file");
  assert_usual ("/run/host/root/usr/share", "/run/host/usr/share");
  assert_usual ("/run/host/root", NULL);
  assert_usual ("/run/host/root/var/cache", NULL);
  assert_usual ("/run/host/root/home/user/.var/app/org.example.Other", NULL);
  assert_usual ("/run/host/rootless/home", "/run/host/rootless/home");
}

/* Returns whether the file system could note the host's path of "Photos". */
static gboolean
share_documents (void)
{
  gboolean marked;

  acre_test_write ("host", "portal/1a2b/Photos/2020/file", 10);
  acre_test_write ("host", "portal/3c4d/Music/file", 10);
  marked = setxattr ("host/portal/1a2b/Photos", "user.document-portal.host-path", "/var/Photos", 12, 0) == 0;
  share ("/portal", "/run/flatpak/doc");
  share ("/own-run", "/run/user/1000");
  g_assert_no_errno (symlink ("../../flatpak/doc", "box/run/user/1000/doc"));
  return marked;
}

static void
test_documents_with_host_root (void)
{
  gboolean marked = share_documents ();

  acre_test_write ("host", "var/Photos/2020/file", 10);
  acre_test_write ("host", "run/user/1000/doc/3c4d/Music/file", 10);
  share ("", "/run/host/root");
  enter_sandbox ("host");

  assert_resolves ("/run/flatpak/doc/3c4d/Music", "/run/flatpak/doc/3c4d/Music",
                   "/run/user/1000/doc/3c4d/Music");
  if (marked)
    assert_resolves ("/run/user/1000/doc/1a2b/Photos/2020", "/run/host/root/var/Photos/2020",
                     "/var/Photos/2020");
}

static void
test_documents (void)
{
  gboolean marked = share_documents ();

  enter_sandbox ("host");

  assert_resolves ("/run/flatpak/doc/3c4d/Music", "/run/flatpak/doc/3c4d/Music",
                   "/run/user/1000/doc/3c4d/Music");
  if (marked)
    assert_resolves ("/run/user/1000/doc/1a2b/Photos/2020", "/run/user/1000/doc/1a2b/Photos/2020",
                     "/var/Photos/2020");
}

/* The child ends without the usual clearing up, which its root no longer reaches. */
static void
run_in_sandbox (gconstpointer test)
{
  g_autofree char *folder = NULL;

  if (g_test_subprocess ()) {
    g_assert_true (can_mount ());
    g_assert_no_errno (chdir (g_getenv ("SANDBOX_FOLDER")));
    lay_out ();
    (*(const GTestFunc *) test) ();
    _exit (0);
  }

  if (!can_mount ())
    return;
  folder = acre_test_make_folder ();
  g_setenv ("SANDBOX_FOLDER", folder, TRUE);
  g_test_trap_subprocess (NULL, 0, G_TEST_SUBPROCESS_INHERIT_STDERR);
  g_test_trap_assert_passed ();
}

static void
test_no_sandbox (void)
{
  if (acre_sandbox_is_active ()) {
    g_test_skip ("This is a sandbox");
    return;
  }
  assert_resolves ("/usr", "/usr", "/usr");
  assert_resolves ("/run/host/usr", "/run/host/usr", "/run/host/usr");
  g_assert_null (describe_hidden (g_get_home_dir ()));
  g_assert_true (acre_sandbox_shows_root ());
}

int
main (int argc, char **argv)
{
  static const struct {
    const char *path;
    GTestFunc run;
  } tests[] = {
    { "/sandbox/as-shipped", test_as_shipped },
    { "/sandbox/home-only", test_home_only },
    { "/sandbox/overrides", test_overrides },
    { "/sandbox/host-root", test_host_root },
    { "/sandbox/documents", test_documents },
    { "/sandbox/several-roots", test_several_roots },
    { "/sandbox/documents-with-host-root", test_documents_with_host_root },
  };

  enter_namespace (FALSE);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  if (g_strv_contains ((const char *const *) argv, "--GTestSubprocess")) {
    g_setenv ("HOME", "/home/user", TRUE);
    g_setenv ("XDG_RUNTIME_DIR", "/run/user/1000", TRUE);
    g_test_init (&argc, &argv, NULL);
  } else {
    acre_test_init (&argc, &argv);
  }

  g_test_add_func ("/sandbox/none", test_no_sandbox);
  for (gsize i = 0; i < G_N_ELEMENTS (tests); i++)
    g_test_add_data_func (tests[i].path, &tests[i].run, run_in_sandbox);
  return acre_test_run ();
}
