/* SPDX-License-Identifier: GPL-3.0-or-later */
/* acreage-helper: prints the names and sizes in one folder as a scan stream. The window runs it as root
 * through pkexec. It opens nothing for writing, reads no file's contents, and starts no program.
 *
 * Its parent may not signal it, so it ends by SIGPIPE when nobody reads on. */

#include <errno.h>
#include <fcntl.h>
#include <linux/capability.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "snapshot/stream-reader.h"
#include "space/block-reader.h"
#include "space/folder-walk.h"
#include "space/measure.h"
#include "system/name-text.h"

#define EXIT_NO_RESULT 2
#define REPORT_INTERVAL (100 * G_TIME_SPAN_MILLISECOND)

#define U64 "%" G_GUINT64_FORMAT

/* To read any folder; to see other users' processes; and for btrfs's trees, what lies under a mount, and the
 * files behind mappings. */
#define KEPT_CAPABILITIES                                                                                    \
  (CAP_TO_MASK (CAP_DAC_READ_SEARCH) | CAP_TO_MASK (CAP_SYS_PTRACE) | CAP_TO_MASK (CAP_SYS_ADMIN))

#define put_record(...) (printf (__VA_ARGS__), putchar ('\0'))

static gboolean
drop_capabilities (void)
{
  struct __user_cap_header_struct header = { _LINUX_CAPABILITY_VERSION_3, 0 };
  struct __user_cap_data_struct held[_LINUX_CAPABILITY_U32S_3] = { 0 },
                                kept[_LINUX_CAPABILITY_U32S_3] = { 0 };

  if (syscall (SYS_capget, &header, held) != 0)
    return FALSE;
  kept[0].effective = kept[0].permitted = held[0].permitted & KEPT_CAPABILITIES;
  return syscall (SYS_capset, &header, kept) == 0 && prctl (PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0;
}

static void
report_progress (guint64 n_files, guint64 bytes, gpointer data)
{
  gint64 *reported_at = data, now = g_get_monotonic_time ();

  if (now < *reported_at + REPORT_INTERVAL)
    return;
  *reported_at = now;
  put_record ("progress " U64 " " U64, n_files, bytes);
  fflush (stdout);
}

/* The tree */

typedef struct {
  guint64 n_files, bytes;
  gint64 reported_at;
  AcreBlockReader *blocks; /* NULL on a disk that shares nothing */
} Progress;

static void
put_blocks (AcreBlockReader *reader, const AcreWalkItem *item)
{
  g_autoptr (GString) record = NULL;
  AcreBlocks blocks;

  if (item->entry.kind == ACRE_KIND_FOLDER || item->entry.bytes == 0 ||
      !acre_block_reader_read (reader, item->parent, item->entry.device, item->name, &item->entry, &blocks))
    return;
  record = g_string_new (NULL);
  acre_append_block_numbers (record, "blocks ", " ", &blocks);
  put_record ("%s", record->str);
}

static gboolean
put_entry (const AcreWalkItem *item, gpointer data)
{
  static const char letters[] = {
    [ACRE_KIND_FILE] = 'f', [ACRE_KIND_FOLDER] = 'd', [ACRE_KIND_SYMLINK] = 'l', [ACRE_KIND_SPECIAL] = 'U'
  };
  const AcreEntry *entry = &item->entry;
  Progress *progress = data;

  put_record ("%c %u " U64 " " U64 " %u " U64 " " U64 " %u %u %s", letters[entry->kind], item->depth,
              entry->bytes / 512, entry->apparent_bytes, entry->n_links, entry->device, entry->inode,
              entry->owner, entry->mtime, item->name);
  if (entry->error != 0)
    put_record ("error %u", entry->error);
  if (entry->skip != ACRE_SKIP_NONE)
    put_record ("%s", entry->skip == ACRE_SKIP_VIRTUAL ? "virtual" : "mount");
  if (progress->blocks != NULL)
    put_blocks (progress->blocks, item);

  progress->n_files += entry->kind != ACRE_KIND_FOLDER;
  progress->bytes += entry->bytes;
  report_progress (progress->n_files, progress->bytes, &progress->reported_at);
  return TRUE;
}

static void
put_tree (int folder, const char *path, const char *real_path)
{
  g_autofree char *table = acre_mount_table_read ();
  g_autoptr (AcreMounts) mounts = acre_mounts_new (table, real_path, FALSE);
  g_autoptr (AcreBlockDisks) disks = acre_block_disks_new ();
  g_autoptr (AcreBlockReader) blocks = acre_block_disks_add_root (disks, real_path)
                                           ? acre_block_reader_new (disks, ACRE_READ_ALL_FILES)
                                           : NULL;

  put_record ("root %s", path);
  put_record ("time " U64, (guint64) (g_get_real_time () / G_USEC_PER_SEC));
  acre_walk_folder (folder, "", acre_mounts_get_root (mounts), put_entry, &(Progress){ .blocks = blocks },
                    NULL);
}

/* The account */

static void
put_item (const AcrePartItem *item)
{
  put_record ("item " U64 " %u %s", item->bytes, item->error, item->path);
  for (guint i = 0; item->processes != NULL && i < item->processes->len; i++) {
    const AcreProcess *process = &g_array_index (item->processes, AcreProcess, i);

    put_record ("process %d %s", process->pid, process->name);
  }
}

/* A file system without a size has no account. The unknown part follows from the others. */
static void
put_account (const char *real_path)
{
  gint64 reported_at = 0;
  g_autoptr (AcreAccount) account =
      acre_account_measure (real_path, report_progress, &reported_at, NULL, NULL);

  if (account == NULL)
    return;
  put_record ("account " U64 " " U64 " %u " U64 " %s", account->size, account->available, account->flags,
              account->withheld_bytes, account->mount);
  for (AcrePartKind kind = 0; kind < ACRE_PART_UNKNOWN; kind++) {
    const AcrePart *part = &account->parts[kind];

    put_record ("part " U64 " %u %s", (guint64) part->bytes, part->n_omitted, acre_part_kind_nick (kind));
    for (guint i = 0; i < part->items->len; i++)
      put_item (&g_array_index (part->items, AcrePartItem, i));
  }
}

static int
fail (const char *subject)
{
  const char *reason = g_strerror (errno);
  g_autofree char *text = acre_text_from_name (subject);

  fprintf (stderr, "%s: %s\n", text, reason);
  return EXIT_NO_RESULT;
}

int
main (int argc, char **argv)
{
  gboolean with_account = argc == 3 && g_str_equal (argv[1], "--account");
  const char *path = argc == 2 + with_account ? argv[argc - 1] : "";
  g_autofree char *real_path = NULL;
  int folder;

  if (*path != '/') {
    fputs ("Usage: acreage-helper [--account] /FOLDER\n", stderr);
    return EXIT_NO_RESULT;
  }
  /* An ignored signal is inherited. */
  signal (SIGPIPE, SIG_DFL);
  if (!drop_capabilities ())
    return fail ("capset");
  real_path = realpath (path, NULL);
  folder = real_path != NULL ? open (real_path, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
  if (folder < 0)
    return fail (path);

  put_record (ACRE_STREAM_MAGIC ACRE_STREAM_VERSION);
  put_tree (folder, path, real_path);
  close (folder);
  if (with_account)
    put_account (real_path);
  put_record ("end");
  return fflush (stdout) == 0 && !ferror (stdout) ? EXIT_SUCCESS : fail ("stdout");
}
