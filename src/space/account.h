/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What takes the space of one disk, in parts that add up to what df shows as its size less what is available.
 * An account is atomically counted, and does not change once it has been handed on. */

#pragma once

#include <gio/gio.h>

typedef enum {
  ACRE_PART_FILES,
  ACRE_PART_TRASH,
  ACRE_PART_DELETED_OPEN,
  ACRE_PART_UNDER_MOUNT,
  ACRE_PART_SNAPSHOTS,
  ACRE_PART_METADATA,
  ACRE_PART_RESERVED,
  ACRE_PART_UNREADABLE, /* cannot be measured, so it is given what is left over */
  ACRE_PART_UNKNOWN,    /* the only one that may be negative */
  ACRE_N_PARTS,
} AcrePartKind;

/* A part lists this many items at most. */
#define ACRE_MAX_PART_ITEMS 1000

typedef struct {
  int pid;
  char *name; /* bytes */
} AcreProcess;

typedef struct {
  /* Bytes. That of a subvolume that is not mounted is relative to the top of the file system. */
  char *path;
  guint64 bytes;
  guint8 error;      /* of an unreadable item, whose `bytes` is 0 */
  GArray *processes; /* of AcreProcess, for a deleted file; or NULL */
} AcrePartItem;

typedef struct {
  gint64 bytes;
  GArray *items;   /* of AcrePartItem, the largest first */
  guint n_omitted; /* further items, which are smaller */
} AcrePart;

typedef enum {
  ACRE_ACCOUNT_PRIVILEGED = 1 << 0, /* made by root */
  ACRE_ACCOUNT_COMPRESSED = 1 << 1, /* compressed files count at their full length */
  ACRE_ACCOUNT_PARTIAL = 1 << 2,    /* only some folders of the disk could be reached */
  ACRE_ACCOUNT_SANDBOXED = 1 << 3,  /* made in a Flatpak */
  ACRE_ACCOUNT_REMOTE = 1 << 4,     /* of a location that is not local: its files are those of the place */
  ACRE_ACCOUNT_BTRFS = 1 << 5,
  ACRE_ACCOUNT_SHARES = 1 << 6, /* files can share blocks, so the totals of a scan are no measure of them */
} AcreAccountFlags;

typedef struct {
  char *mount; /* a path as the user knows it, or a URI */
  guint64 size, available;
  AcreAccountFlags flags;
  AcrePart parts[ACRE_N_PARTS];

  /* For bringing it up to date. */
  guint64 inline_bytes;   /* of files that btrfs stores in its metadata */
  guint64 withheld_bytes; /* the part of the reserve that df counts as used */
} AcreAccount;

AcreAccount *acre_account_new (const char *mount);
AcreAccount *acre_account_copy (const AcreAccount *account);
AcreAccount *acre_account_ref (AcreAccount *account);
void acre_account_unref (AcreAccount *account);

/* As in JSON: "deleted-open". */
const char *acre_part_kind_nick (AcrePartKind kind);

/* Adds the bytes to the part too. The result is valid until the next call. */
AcrePartItem *acre_part_add (AcrePart *part, const char *path, guint64 bytes);
void acre_part_item_add_process (AcrePartItem *item, int pid, const char *name);
void acre_part_empty (AcrePart *part);

static inline guint
acre_part_count (const AcrePart *part)
{
  return part->items->len + part->n_omitted;
}

/* Sorts and shortens the lists, and sets the unreadable and the unknown part so that all add up. */
void acre_account_balance (AcreAccount *account);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AcreAccount, acre_account_unref)
