/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Says what each part of an account is, and what to do about it. */

#include "config.h"

#include "space/account-text.h"

#include <glib/gi18n.h>

#include "text/text.h"

/* A file that all workers of a server have open names only the first few. */
#define MAX_NAMED_PROCESSES 3

static const struct {
  const char *title, *explanation;
} texts[ACRE_N_PARTS] = {
  [ACRE_PART_FILES] = { N_ ("Files"),
                        N_ ("Ordinary files and folders. Delete or move those that you no longer need.") },
  [ACRE_PART_TRASH] = { N_ ("Trash"),
                        N_ ("Trashed files keep their space. Empty the Trash to get it back.") },
  [ACRE_PART_DELETED_OPEN] = { N_ ("Deleted but Still Open"),
                               N_ ("Programs still use these deleted files. Quit or restart them to get the space back.") },
  [ACRE_PART_UNDER_MOUNT] = { N_ ("Hidden Under Mounts"),
                              N_ ("These folders held files before another disk was mounted on them. Unmount it to reach the files.") },
  /* Translators: those of the btrfs file system, not Acreage's saved scans. */
  [ACRE_PART_SNAPSHOTS] = { N_ ("File System Snapshots"),
                            N_ ("Snapshots keep files that were since changed or deleted. Delete the oldest with the program that made them, such as Snapper or Timeshift.") },
  [ACRE_PART_METADATA] = { N_ ("Metadata"),
                           N_ ("The file system’s own records. They shrink only with the number of files.") },
  /* Translators: disk space that the file system holds back. */
  [ACRE_PART_RESERVED] = { N_ ("Reserved"),
                           N_ ("Held back so that the system keeps working on a full disk. On ext4, an administrator can lower it with “tune2fs -m”.") },
  [ACRE_PART_UNREADABLE] = { N_ ("Unreadable Folders"),
                             N_ ("What is left over once all else is counted, most likely in folders that you may not read. Scan as administrator to see it.") },
  [ACRE_PART_UNKNOWN] = { N_ ("Unknown"),
                          N_ ("Records that the file system does not report, and changes during the count. If this is large and stays so, check the file system.") },
};

const char *
acre_part_title (AcrePartKind kind)
{
  return _ (texts[kind].title);
}

static const char *
explain_unknown (const AcreAccount *account)
{
  if (account->parts[ACRE_PART_UNKNOWN].bytes < 0)
    return (account->flags & ACRE_ACCOUNT_COMPRESSED) != 0
               ? _ ("Compressed files take less space than was counted for them. Scan as administrator for their true sizes.")
               : _ ("More was counted than is in use: files changed during the count, or the disk compresses or shares them. Nothing needs to be done.");
  if ((account->flags & ACRE_ACCOUNT_REMOTE) != 0)
    return _ ("In use on the same disk, outside this place. Look for it on the machine that has the disk.");
  if ((account->flags & ACRE_ACCOUNT_SANDBOXED) != 0)
    return _ (
        "In use where the Flatpak sandbox cannot see, such as deleted files that other programs have open. In a terminal, “sudo lsof +L1” lists those.");
  if ((account->flags & ACRE_ACCOUNT_PARTIAL) != 0)
    return _ ("Only some folders of this disk are mounted here. Mount all of it to see the rest.");
  if ((account->flags & ACRE_ACCOUNT_PRIVILEGED) == 0)
    return _ (
        "In use where only an administrator can see, or in the file system’s own records. If this is large, scan as administrator.");
  return _ (texts[ACRE_PART_UNKNOWN].explanation);
}

const char *
acre_part_explain (const AcreAccount *account, AcrePartKind kind)
{
  if (kind == ACRE_PART_UNKNOWN)
    return explain_unknown (account);
  if (kind == ACRE_PART_FILES && (account->flags & ACRE_ACCOUNT_SHARES) != 0)
    return _ (
        "Ordinary files and folders, with the blocks that they share counted once. Delete or move those that you no longer need.");
  if (kind == ACRE_PART_RESERVED && (account->flags & ACRE_ACCOUNT_BTRFS) != 0)
    return _ (
        "Set aside for future metadata. If this is large, an administrator can release some with “btrfs balance”.");
  if (kind == ACRE_PART_RESERVED && account->withheld_bytes > 0)
    return _ ("Held back so that the file system keeps working when it is full. Nothing needs to be done.");
  if (kind == ACRE_PART_UNREADABLE && account->parts[kind].bytes == 0)
    return _ ("Their size is not known. Scan as administrator to see what they hold.");
  return _ (texts[kind].explanation);
}

char *
acre_part_dup_size (const AcrePart *part)
{
  g_autofree char *size = acre_text_from_bytes (ABS (part->bytes));

  return g_strconcat (part->bytes < 0 ? "−" : "", size, NULL);
}

static char *
describe_processes (const GArray *processes)
{
  g_autoptr (GString) list = g_string_new (NULL);
  guint n_more = processes->len - MIN (processes->len, MAX_NAMED_PROCESSES);

  for (guint i = 0; i < processes->len - n_more; i++) {
    const AcreProcess *process = &g_array_index (processes, AcreProcess, i);
    g_autofree char *name = acre_text_from_name (process->name);

    if (i > 0)
      g_string_append (list, ", ");
    /* Translators: a program's name and its process ID. */
    g_string_append_printf (list, _ ("%s (process %d)"), name, process->pid);
  }
  if (n_more == 0)
    /* Translators: a list of programs that have a file open. */
    return g_strdup_printf (_ ("Open in %s"), list->str);
  return g_strdup_printf (ngettext ("Open in %s and %'u more", "Open in %s and %'u more", n_more), list->str,
                          n_more);
}

char *
acre_part_item_dup_note (const AcrePartItem *item)
{
  if (item->processes != NULL)
    return describe_processes (item->processes);
  if (item->error != 0)
    return g_strdup (acre_text_from_errno (item->error));
  return *item->path != '/' && g_uri_peek_scheme (item->path) == NULL
             ? g_strdup (_ ("Subvolume that is not mounted"))
             : NULL;
}

gboolean
acre_part_is_shown (const AcreAccount *account, AcrePartKind kind)
{
  return kind == ACRE_PART_FILES || account->parts[kind].bytes != 0 ||
         acre_part_count (&account->parts[kind]) > 0;
}

gboolean
acre_part_has_details (const AcreAccount *account, AcrePartKind kind)
{
  return acre_part_count (&account->parts[kind]) > (kind == ACRE_PART_FILES ? 1 : 0);
}

char *
acre_part_describe_omitted (guint n_omitted)
{
  /* Translators: ends a list of files and folders. */
  return g_strdup_printf (ngettext ("and %'u more", "and %'u more", n_omitted), n_omitted);
}

char *
acre_account_describe_totals (const AcreAccount *account)
{
  g_autofree char *taken = acre_text_from_bytes (account->size - account->available);
  g_autofree char *available = acre_text_from_bytes (account->available);
  g_autofree char *size = acre_text_from_bytes (account->size);

  /* Translators: of a disk, as in "170 GB taken and 80 GB free of 250 GB". */
  return g_strdup_printf (_ ("%s taken and %s free of %s"), taken, available, size);
}

const char *
acre_account_describe_limits (const AcreAccount *account)
{
  if ((account->flags & ACRE_ACCOUNT_SANDBOXED) != 0)
    return _ (
        "The Flatpak sandbox hides other programs’ open files, some system folders, and files under mounts.");
  if ((account->flags & (ACRE_ACCOUNT_PRIVILEGED | ACRE_ACCOUNT_REMOTE)) != 0)
    return NULL;
  if ((account->flags & ACRE_ACCOUNT_BTRFS) != 0)
    return _ (
        "Only an administrator can see other users’ open files, files under mounts, all snapshots, and compressed sizes.");
  return _ ("Only an administrator can see other users’ open files, and files under mounts.");
}
