/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes an AcreEntry of what statx or GIO says about a file. */

#include "scan/entries.h"

#include <sys/sysmacros.h>

#define NS_PER_SECOND G_GUINT64_CONSTANT (1000000000)

AcreKind
acre_kind_from_mode (mode_t mode)
{
  if (S_ISREG (mode))
    return ACRE_KIND_FILE;
  if (S_ISDIR (mode))
    return ACRE_KIND_FOLDER;
  return S_ISLNK (mode) ? ACRE_KIND_SYMLINK : ACRE_KIND_SPECIAL;
}

AcreEntry
acre_entry_from_statx (const struct statx *status)
{
  guint64 device = makedev (status->stx_dev_major, status->stx_dev_minor);
  guint64 birth_ns = (status->stx_mask & STATX_BTIME) != 0
                         ? (guint64) status->stx_btime.tv_sec * NS_PER_SECOND + status->stx_btime.tv_nsec
                         : 0;

  return (AcreEntry){
    .bytes = status->stx_blocks <= G_MAXUINT64 / 512 ? status->stx_blocks * 512 : G_MAXUINT64,
    .apparent_bytes = status->stx_size,
    .device = device,
    .inode = status->stx_ino,
    .n_links = status->stx_nlink,
    .mtime = acre_clamp_time (status->stx_mtime.tv_sec),
    .mtime_us = status->stx_mtime.tv_nsec / 1000,
    .owner = status->stx_uid,
    .identity = acre_identity (device, status->stx_ino, birth_ns),
    .kind = acre_kind_from_mode (status->stx_mode),
  };
}

static AcreKind
kind_of_info (GFileInfo *info)
{
  /* Some backends give a link the type of its target, even when asked not to follow it. */
  if (g_file_info_get_attribute_boolean (info, G_FILE_ATTRIBUTE_STANDARD_IS_SYMLINK))
    return ACRE_KIND_SYMLINK;

  switch (g_file_info_get_attribute_uint32 (info, G_FILE_ATTRIBUTE_STANDARD_TYPE)) {
  case G_FILE_TYPE_REGULAR:
    return ACRE_KIND_FILE;
  case G_FILE_TYPE_DIRECTORY:
    return ACRE_KIND_FOLDER;
  case G_FILE_TYPE_SYMBOLIC_LINK:
    return ACRE_KIND_SYMLINK;
  default:
    return ACRE_KIND_SPECIAL;
  }
}

/* Uses the generic getters, which return 0 without a warning for an attribute that the backend lacks. */
AcreEntry
acre_entry_from_info (GFileInfo *info, gboolean native)
{
  AcreEntry entry = {
    .apparent_bytes = g_file_info_get_attribute_uint64 (info, G_FILE_ATTRIBUTE_STANDARD_SIZE),
    .mtime = acre_clamp_time (g_file_info_get_attribute_uint64 (info, G_FILE_ATTRIBUTE_TIME_MODIFIED)),
    .mtime_us = g_file_info_get_attribute_uint32 (info, G_FILE_ATTRIBUTE_TIME_MODIFIED_USEC),
    .owner = ACRE_NO_OWNER,
    .kind = kind_of_info (info),
  };

  if (g_file_info_has_attribute (info, G_FILE_ATTRIBUTE_STANDARD_ALLOCATED_SIZE))
    entry.bytes = g_file_info_get_attribute_uint64 (info, G_FILE_ATTRIBUTE_STANDARD_ALLOCATED_SIZE);
  else if (entry.kind == ACRE_KIND_FILE && entry.apparent_bytes > 0)
    acre_entry_estimate (&entry, ACRE_ESTIMATE_USAGE);
  else
    entry.bytes = entry.apparent_bytes;

  /* Remote inode numbers are often made up, and a remote uid names nobody here. */
  if (native) {
    guint64 birth_ns =
        g_file_info_get_attribute_uint64 (info, G_FILE_ATTRIBUTE_TIME_CREATED) * NS_PER_SECOND +
        g_file_info_get_attribute_uint32 (info, G_FILE_ATTRIBUTE_TIME_CREATED_NSEC);

    entry.device = g_file_info_get_attribute_uint32 (info, G_FILE_ATTRIBUTE_UNIX_DEVICE);
    entry.inode = g_file_info_get_attribute_uint64 (info, G_FILE_ATTRIBUTE_UNIX_INODE);
    entry.n_links = g_file_info_get_attribute_uint32 (info, G_FILE_ATTRIBUTE_UNIX_NLINK);
    entry.owner = g_file_info_get_attribute_uint32 (info, G_FILE_ATTRIBUTE_UNIX_UID);
    entry.identity = acre_identity (entry.device, entry.inode, birth_ns);
  }
  return entry;
}
