/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The reasons why no Trash takes an item. */

#include "config.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "remove/removal-private.h"

AcreNoTrash
acre_no_trash_for_full_disk (int folder)
{
  struct statvfs status;
  gboolean is_root = geteuid () == 0;

  if (fstatvfs (folder, &status) != 0)
    return ACRE_NO_TRASH_NONE;
  /* A total of 0 means that the file system does not count them. */
  if (status.f_blocks > 0 && (is_root ? status.f_bfree : status.f_bavail) == 0)
    return ACRE_NO_TRASH_SPACE;
  if (status.f_files > 0 && (is_root ? status.f_ffree : status.f_favail) == 0)
    return ACRE_NO_TRASH_INODES;
  return ACRE_NO_TRASH_NONE;
}

AcreNoTrash
acre_no_trash_from_errno (int number, int folder)
{
  switch (number) {
  case ENOSPC:
    return acre_no_trash_for_full_disk (folder) == ACRE_NO_TRASH_INODES ? ACRE_NO_TRASH_INODES
                                                                        : ACRE_NO_TRASH_SPACE;
  case EDQUOT:
    return ACRE_NO_TRASH_QUOTA;
  case ENOTSUP:
  case EXDEV:
    return ACRE_NO_TRASH_ON_DISK;
  default:
    return ACRE_NO_TRASH_UNWRITABLE;
  }
}

const char *
acre_no_trash_describe (AcreNoTrash reason)
{
  switch (reason) {
  case ACRE_NO_TRASH_ON_DISK:
    return _ ("There is no Trash for this location.");
  case ACRE_NO_TRASH_ALREADY_THERE:
    return _ ("What is in the Trash already cannot be moved there again.");
  case ACRE_NO_TRASH_SPACE:
    return _ ("The disk is too full for the Trash to record where an item came from.");
  case ACRE_NO_TRASH_INODES:
    return _ ("The disk can hold no more files, so the Trash cannot record where an item came from.");
  case ACRE_NO_TRASH_QUOTA:
    return _ ("Your disk quota is used up, so the Trash cannot record where an item came from.");
  case ACRE_NO_TRASH_UNWRITABLE:
    return _ ("The Trash folder cannot be written to.");
  case ACRE_NO_TRASH_PORTAL:
    return _ ("The desktop refused to move it to the Trash, and gave no reason.");
  default:
    return NULL;
  }
}
