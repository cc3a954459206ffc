/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Mounts for tests, in a namespace of their own. */

#include "mounting.h"

#include <sched.h>
#include <sys/mount.h>
#include <sys/stat.h>

static gboolean in_namespace;

gboolean
enter_namespace (gboolean new_user)
{
  g_autofree char *uid_map = g_strdup_printf ("0 %u 1", geteuid ());
  g_autofree char *gid_map = g_strdup_printf ("0 %u 1", getegid ());

  if ((new_user || unshare (CLONE_NEWNS) != 0) &&
      (unshare (CLONE_NEWUSER | CLONE_NEWNS) != 0 || !write_setting ("/proc/self/uid_map", uid_map) ||
       !write_setting ("/proc/self/setgroups", "deny") || !write_setting ("/proc/self/gid_map", gid_map)))
    return FALSE;
  return in_namespace = mount (NULL, "/", NULL, MS_REC | MS_PRIVATE, NULL) == 0;
}

gboolean
write_setting (const char *path, const char *text)
{
  return g_file_set_contents_full (path, text, -1, G_FILE_SET_CONTENTS_NONE, 0, NULL);
}

gboolean
can_mount (void)
{
  if (!in_namespace)
    g_test_skip ("This user cannot make a namespace");
  return in_namespace;
}

void
mount_tmpfs (const char *target)
{
  g_assert_true (in_namespace);
  g_mkdir_with_parents (target, 0755);
  g_assert_no_errno (mount ("tmpfs", target, "tmpfs", 0, NULL));
}

void
mount_bind (const char *source, const char *target)
{
  g_assert_true (in_namespace);
  g_mkdir_with_parents (target, 0755);
  g_assert_no_errno (mount (source, target, NULL, MS_BIND | MS_REC, NULL));
}

void
unmount (const char *target)
{
  g_assert_true (in_namespace);
  g_assert_no_errno (umount2 (target, MNT_DETACH));
}

static dev_t
device_of (const char *path)
{
  struct stat status;

  return stat (path, &status) == 0 ? status.st_dev : 0;
}

static GSubprocess *
mount_fuse (const char *program, const char *source, const char *target, const char *option)
{
  g_autoptr (GSubprocess) server = NULL;
  dev_t device;

  if (!can_mount ())
    return NULL;
  g_mkdir_with_parents (target, 0755);
  device = device_of (target);
  server = g_subprocess_new (G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL, program, source, target, option, NULL);
  acre_test_wait_until (server == NULL || g_subprocess_get_identifier (server) == NULL ||
                        device_of (target) != device);
  if (device_of (target) != device)
    return g_steal_pointer (&server);
  g_test_skip ("Needs libfuse3-dev when building, and access to /dev/fuse");
  return NULL;
}

GSubprocess *
mount_mirror (const char *source, const char *target)
{
  return mount_fuse (FUSE_SERVERS "/fuse-mirror", source, target, NULL);
}

GSubprocess *
mount_fat (const char *source, const char *target)
{
  return mount_fuse (FUSE_SERVERS "/fuse-fat", source, target, NULL);
}

GSubprocess *
mount_liar (const char *source, const char *target, const char *lies)
{
  return mount_fuse (FUSE_SERVERS "/fuse-liar", source, target, lies);
}

void
unmount_mirror (GSubprocess *server, const char *target)
{
  g_subprocess_force_exit (server);
  g_assert_true (g_subprocess_wait (server, NULL, NULL));
  umount2 (target, MNT_DETACH);
}
