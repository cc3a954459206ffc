/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Goes between the host's paths and those of a Flatpak sandbox, by the permissions in /.flatpak-info. */

#include "config.h"

#include "system/sandbox.h"

#include <fcntl.h>
#include <glib/gi18n.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "system/mounts.h"
#include "system/name-text.h"

#define INFO_PATH "/.flatpak-info"
#define HOST "/run/host"
#define HOST_ROOT "/run/host/root"
#define HOST_PATH_ATTRIBUTE "user.document-portal.host-path"

/* As in the kernel. */
#define MAX_LINKS 40

/* The runtime's. The host's are under HOST, given the permission "host", or "host-os" and "host-etc". */
static const char *const system_folders[] = { "/usr", "/etc",   "/bin",   "/sbin",
                                              "/lib", "/lib32", "/lib64", NULL };
/* No permission puts the host's in their place. */
static const char *const reserved_folders[] = { "/app", "/dev", "/proc", HOST, NULL };
/* The app's own, unless a permission names them. */
static const char *const private_folders[] = { "/tmp",      "/var/cache", "/var/config",
                                               "/var/data", "/var/tmp",   NULL };

typedef struct {
  char *app_id;
  GStrv granted; /* the paths that permissions name */
  GStrv masked;  /* hidden by the sandbox, although they lie in the home folder */
  dev_t own_device;
  gboolean has_host_root; /* Flatpak 1.18 gives it with the permission "host" too */
} Sandbox;

G_DEFINE_QUARK (AcreSandboxError, acre_sandbox_error)

char *
acre_sandbox_dup_host_data_dir (void)
{
  const char *host = g_getenv ("HOST_XDG_DATA_HOME");

  if (!acre_sandbox_is_active ())
    return g_strdup (g_get_user_data_dir ());
  return host != NULL ? g_strdup (host) : g_build_filename (g_get_home_dir (), ".local", "share", NULL);
}

/* Takes the path. The home folder is often reached through a link. */
static void
add_real_path (GStrvBuilder *paths, char *path)
{
  g_autofree char *real = realpath (path, NULL);

  g_strv_builder_add (paths, real != NULL ? real : path);
  g_free (path);
}

/* NULL for a permission that names no path, or takes one away. */
static char *
dup_granted_path (const char *permission)
{
  g_autofree char *data = acre_sandbox_dup_host_data_dir ();
  const char *const bases[][2] = {
    { "~", g_get_home_dir () },
    { "home", g_get_home_dir () },
    { "xdg-data", data },
    { "xdg-run", g_get_user_runtime_dir () },
  };
  g_autoptr (GString) path = g_string_new (permission);

  if (g_str_has_suffix (permission, ":ro") || g_str_has_suffix (permission, ":rw") ||
      g_str_has_suffix (permission, ":create"))
    g_string_truncate (path, strrchr (permission, ':') - permission);

  for (gsize i = 0; i < G_N_ELEMENTS (bases); i++) {
    const char *rest = acre_path_below (path->str, bases[i][0]);

    if (rest != NULL)
      return g_build_filename (bases[i][1], rest, NULL);
  }
  return g_path_is_absolute (path->str) ? g_strdup (path->str) : NULL;
}

static Sandbox *
sandbox_new (void)
{
  Sandbox *sandbox = g_new0 (Sandbox, 1);
  g_autoptr (GKeyFile) info = g_key_file_new ();
  g_autoptr (GStrvBuilder) granted = g_strv_builder_new ();
  g_autoptr (GStrvBuilder) masked = g_strv_builder_new ();
  g_autofree char *data = acre_sandbox_dup_host_data_dir ();
  g_auto (GStrv) permissions = NULL;
  struct stat status;

  g_key_file_load_from_file (info, INFO_PATH, G_KEY_FILE_NONE, NULL);
  sandbox->app_id = g_key_file_get_string (info, "Application", "name", NULL);
  if (sandbox->app_id == NULL)
    sandbox->app_id = g_strdup (ACRE_APP_ID);

  permissions = g_key_file_get_string_list (info, "Context", "filesystems", NULL, NULL);
  for (gsize i = 0; permissions != NULL && permissions[i] != NULL; i++) {
    char *path = dup_granted_path (permissions[i]);

    if (path != NULL)
      add_real_path (granted, path);
  }
  add_real_path (granted, g_build_filename (g_get_home_dir (), ".var", "app", sandbox->app_id, NULL));
  add_real_path (masked, g_build_filename (g_get_home_dir (), ".var", "app", NULL));
  add_real_path (masked, g_build_filename (data, "flatpak", NULL));

  sandbox->granted = g_strv_builder_end (granted);
  sandbox->masked = g_strv_builder_end (masked);
  sandbox->own_device = stat ("/", &status) == 0 ? status.st_dev : 0;
  sandbox->has_host_root = g_file_test (HOST_ROOT, G_FILE_TEST_IS_DIR);
  return sandbox;
}

static const Sandbox *
get_sandbox (void)
{
  static Sandbox *sandbox;

  if (g_once_init_enter (&sandbox))
    g_once_init_leave (&sandbox, sandbox_new ());
  return sandbox;
}

gboolean
acre_sandbox_is_active (void)
{
  return g_file_test (INFO_PATH, G_FILE_TEST_EXISTS);
}

gboolean
acre_sandbox_shows_root (void)
{
  return !acre_sandbox_is_active () || get_sandbox ()->has_host_root;
}

/* The innermost of the folders that is the path or holds it, or NULL. */
static const char *
find_holder (const char *const *folders, const char *path)
{
  const char *holder = NULL;

  for (; *folders != NULL; folders++)
    if (acre_path_below (path, *folders) != NULL && (holder == NULL || strlen (*folders) > strlen (holder)))
      holder = *folders;
  return holder;
}

/* A permission for the home folder leaves the masks in it in place. */
static gboolean
is_masked (const Sandbox *sandbox, const char *path)
{
  const char *mask = find_holder ((const char *const *) sandbox->masked, path);
  const char *grant = find_holder ((const char *const *) sandbox->granted, path);

  return mask != NULL && (grant == NULL || strlen (grant) < strlen (mask));
}

/* The sandbox's "/" is a file system in memory, onto which all that it shares is mounted. */
static gboolean
lies_on_own_device (const Sandbox *sandbox, const char *path)
{
  g_autofree char *existing = g_strdup (path);
  struct stat status;

  while (lstat (existing, &status) != 0) {
    g_autofree char *missing = g_steal_pointer (&existing);

    if (g_str_equal (missing, "/"))
      return TRUE;
    existing = g_path_get_dirname (missing);
  }
  return status.st_dev == sandbox->own_device;
}

gboolean
acre_sandbox_shares (const char *path)
{
  const Sandbox *sandbox;

  if (!acre_sandbox_is_active ())
    return TRUE;

  sandbox = get_sandbox ();
  if (find_holder (system_folders, path) != NULL || find_holder (reserved_folders, path) != NULL ||
      is_masked (sandbox, path))
    return FALSE;
  if (find_holder ((const char *const *) sandbox->granted, path) != NULL)
    return TRUE;
  return find_holder (private_folders, path) == NULL &&
         acre_path_below (path, g_get_user_runtime_dir ()) == NULL && !lies_on_own_device (sandbox, path);
}

/* Where a host path without links in it can be read, or NULL. */
static char *
dup_inside_path (const char *path)
{
  const char *system = find_holder (system_folders, path);

  if (acre_sandbox_shares (path))
    return g_strdup (path);
  if (system != NULL) {
    g_autofree char *folder = g_strconcat (HOST, system, NULL);

    if (g_file_test (folder, G_FILE_TEST_EXISTS))
      return g_strconcat (HOST, path, NULL);
  }
  return get_sandbox ()->has_host_root ? g_canonicalize_filename (path + 1, HOST_ROOT) : NULL;
}

char *
acre_sandbox_dup_usual_path (const char *path)
{
  const char *host = acre_path_below (path, HOST_ROOT);
  char *usual = host != NULL && *host != '\0' && acre_sandbox_is_active () ? dup_inside_path (host) : NULL;

  return usual != NULL ? usual : g_strdup (path);
}

gboolean
acre_sandbox_is_in_host_root (GFile *file)
{
  return g_file_is_native (file) && acre_path_below (g_file_peek_path (file), HOST_ROOT) != NULL;
}

GFile *
acre_sandbox_dup_usual_file (GFile *file)
{
  g_autofree char *usual = NULL;

  if (!acre_sandbox_is_in_host_root (file))
    return g_object_ref (file);
  usual = acre_sandbox_dup_usual_path (g_file_peek_path (file));
  return g_file_new_for_path (usual);
}

static char *
dup_path_of (int fd)
{
  g_autofree char *link = g_strdup_printf ("/proc/self/fd/%d", fd);

  return g_file_read_link (link, NULL);
}

/* -1 unless the path leads to the same folder. */
static int
open_same_folder (int folder, const char *path)
{
  int other = open (path, O_PATH | O_DIRECTORY | O_CLOEXEC);
  struct stat first, second;

  if (other < 0)
    return -1;
  if (fstat (folder, &first) == 0 && fstat (other, &second) == 0 && first.st_dev == second.st_dev &&
      first.st_ino == second.st_ino)
    return other;
  close (other);
  return -1;
}

int
acre_sandbox_reopen_at_usual_path (int folder)
{
  g_autofree char *path = acre_sandbox_is_active () ? dup_path_of (folder) : NULL;
  g_autofree char *usual = path != NULL ? acre_sandbox_dup_usual_path (path) : NULL;
  int other = usual != NULL && !g_str_equal (usual, path) ? open_same_folder (folder, usual) : -1;

  if (other < 0)
    return folder;
  close (folder);
  return other;
}

static gboolean
is_on_writable_mount (const char *path)
{
  struct statvfs status;

  return statvfs (path, &status) == 0 && (status.f_flag & ST_RDONLY) == 0;
}

/* Where "host-root" shows the same file writable, or NULL. */
static char *
dup_writable_host_root_path (const char *path)
{
  g_autofree char *host = acre_sandbox_dup_host_path (path);
  g_autofree char *inside = g_strconcat (HOST_ROOT, host, NULL);

  return get_sandbox ()->has_host_root && is_on_writable_mount (inside) ? g_steal_pointer (&inside) : NULL;
}

int
acre_sandbox_open_in_host_root (int folder)
{
  g_autofree char *path = acre_sandbox_is_active () ? dup_path_of (folder) : NULL;
  g_autofree char *inside =
      path != NULL && is_on_writable_mount (path) ? dup_writable_host_root_path (path) : NULL;

  return inside != NULL ? open_same_folder (folder, inside) : -1;
}

/* As realpath() would on the host. Left to the kernel, a link to /usr would lead into the runtime. */
static char *
follow_host_links (const char *path)
{
  g_autofree char *rest = g_strdup (path);
  char *real = g_strdup ("/");
  guint n_links = 0;

  for (const char *next = rest; *(next += strspn (next, "/")) != '\0';) {
    g_autofree char *name = g_strndup (next, strcspn (next, "/"));
    g_autofree char *child = g_canonicalize_filename (name, real);
    g_autofree char *inside = dup_inside_path (child);
    /* Flatpak makes the host's links, such as /home to /var/home, again in its own folders. */
    g_autofree char *link = g_file_read_link (inside != NULL ? inside : child, NULL);

    next += strlen (name);
    if (link == NULL || ++n_links > MAX_LINKS) {
      g_free (real);
      real = g_steal_pointer (&child);
    } else {
      g_autofree char *followed = g_steal_pointer (&rest);

      next = rest = g_strconcat (link, next, NULL);
      if (g_path_is_absolute (link))
        real[1] = '\0';
    }
  }
  return real;
}

/* As people write it, and as `flatpak override` takes it. */
static char *
dup_short_path (const char *path)
{
  g_autofree char *home = realpath (g_get_home_dir (), NULL);
  const char *in_home = home != NULL ? acre_path_below (path, home) : NULL;
  g_autofree char *short_path = in_home != NULL ? g_strconcat ("~", in_home, NULL) : g_strdup (path);

  return acre_text_from_name (short_path);
}

static char *
dup_permission_for (const char *path)
{
  const char *system = find_holder (system_folders, path);
  g_autofree char *short_path = dup_short_path (path);
  const char *plain = G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "~/._-";

  if (system != NULL)
    return g_strdup (g_str_equal (system, "/etc") ? "host-etc" : "host-os");
  if (g_str_equal (path, "/") || g_str_equal (path, "/run") || find_holder (reserved_folders, path) != NULL)
    return g_strdup ("host-root");
  return short_path[strspn (short_path, plain)] == '\0' ? g_strdup (short_path) : g_shell_quote (short_path);
}

static char *
describe (const char *const *paths, guint n_paths)
{
  g_autoptr (GString) names = g_string_new (NULL);
  g_autoptr (GString) command = g_string_new ("flatpak override --user");

  for (guint i = 0; i < n_paths; i++) {
    g_autofree char *name = dup_short_path (paths[i]);
    g_autofree char *permission = dup_permission_for (paths[i]);

    g_string_append_printf (names, "%s%s", i > 0 ? ", " : "", name);
    g_string_append_printf (command, " --filesystem=%s:ro", permission);
  }
  g_string_append_printf (command, " %s", get_sandbox ()->app_id);

  if (strstr (command->str, "=host-root:") != NULL)
    /* Translators: a folder, and a command to type. */
    return g_strdup_printf (
        _ ("The Flatpak sandbox hides %s. To show it, with Flatpak 1.17 or later, run this and restart Acreage: %s"),
        names->str, command->str);
  /* Translators: one or more folders, and a command to type. */
  return g_strdup_printf (
      ngettext ("The Flatpak sandbox hides %s. To show it, run this and restart Acreage: %s",
                "The Flatpak sandbox hides %s. To show them, run this and restart Acreage: %s", n_paths),
      names->str, command->str);
}

/* The document portal is slow, gives no events and hides mounts. So a chosen folder is read on the host, if
 * its path there is known and as writable. NULL otherwise. */
static char *
dup_path_behind_document (const char *path)
{
  g_autofree char *inside = acre_sandbox_hides_mounts (path) ? dup_writable_host_root_path (path) : NULL;
  g_autofree char *host = inside != NULL ? acre_sandbox_dup_host_path (inside) : NULL;

  return host != NULL && !acre_sandbox_hides_mounts (host) ? g_steal_pointer (&host) : NULL;
}

GFile *
acre_sandbox_resolve (GFile *location, GError **error)
{
  g_autofree char *named = NULL, *chosen = NULL, *host = NULL, *inside = NULL, *real = NULL;

  g_return_val_if_fail (G_IS_FILE (location), NULL);

  if (!acre_sandbox_is_active () || !g_file_is_native (location))
    return g_object_ref (location);

  named = g_file_get_path (location);
  /* What is under HOST is the host's already. /dev/stdin and /dev/fd are this process's own. */
  if (acre_path_below (named, HOST) != NULL || g_str_equal (named, "/dev/stdin") ||
      acre_path_below (named, "/dev/fd") != NULL)
    return g_object_ref (location);

  chosen = dup_path_behind_document (named);
  host = follow_host_links (chosen != NULL ? chosen : named);
  inside = dup_inside_path (host);
  if (inside == NULL) {
    g_autofree char *message = describe ((const char *[]){ host }, 1);

    g_set_error_literal (error, ACRE_SANDBOX_ERROR, ACRE_SANDBOX_ERROR_HIDDEN, message);
    return NULL;
  }
  real = realpath (named, NULL);
  return g_file_new_for_path (g_strcmp0 (real, inside) == 0 ? named : inside);
}

/* "/ID/NAME…" for a path in the document portal, or else NULL. */
static const char *
below_documents (const char *path)
{
  g_autofree char *documents = g_build_filename (g_get_user_runtime_dir (), "doc", NULL);
  const char *id = acre_path_below (path, documents);

  return id != NULL ? id : acre_path_below (path, "/run/flatpak/doc");
}

gboolean
acre_sandbox_hides_mounts (const char *path)
{
  return below_documents (path) != NULL;
}

/* The portal has a chosen folder at doc/ID/NAME, and from version 1.19 tells where that is on the host. With
 * an older one the path stays, since it works on the host too. */
static char *
dup_document_path (const char *path)
{
  const char *id = below_documents (path);
  g_autofree char *chosen = NULL;
  const char *name, *rest;
  char host[PATH_MAX];
  gssize length;

  if (id == NULL || *id == '\0' || (name = strchr (id + 1, '/')) == NULL)
    return NULL;

  rest = strchrnul (name + 1, '/');
  chosen = g_strndup (path, rest - path);
  length = getxattr (chosen, HOST_PATH_ATTRIBUTE, host, sizeof host - 1);
  if (length <= 0)
    return g_build_filename (g_get_user_runtime_dir (), "doc", id, NULL);
  host[length] = '\0';
  return g_strconcat (host, rest, NULL);
}

char *
acre_sandbox_dup_host_path (const char *path)
{
  const char *rest;
  char *document;

  if (!acre_sandbox_is_active ())
    return g_strdup (path);

  if ((rest = acre_path_below (path, HOST_ROOT)) != NULL)
    return g_strdup (*rest != '\0' ? rest : "/");
  if ((rest = acre_path_below (path, HOST)) != NULL && find_holder (system_folders, rest) != NULL)
    return g_strdup (rest);
  document = dup_document_path (path);
  return document != NULL ? document : g_strdup (path);
}

char *
acre_sandbox_describe_hidden (GFile *root)
{
  g_autoptr (GPtrArray) hidden = g_ptr_array_new ();
  g_autofree char *real = NULL;
  const Sandbox *sandbox;

  if (!acre_sandbox_is_active () || !g_file_is_native (root))
    return NULL;

  sandbox = get_sandbox ();
  real = realpath (g_file_peek_path (root), NULL);
  for (gsize i = 0; real != NULL && sandbox->masked[i] != NULL; i++)
    if (acre_path_below (sandbox->masked[i], real) != NULL && is_masked (sandbox, sandbox->masked[i]) &&
        g_file_test (sandbox->masked[i], G_FILE_TEST_EXISTS))
      g_ptr_array_add (hidden, sandbox->masked[i]);
  return hidden->len > 0 ? describe ((const char *const *) hidden->pdata, hidden->len) : NULL;
}
