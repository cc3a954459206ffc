/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Holds the parts of an account, and makes them add up. */

#include "space/account.h"

static void
process_clear (gpointer data)
{
  g_free (((AcreProcess *) data)->name);
}

static void
item_clear (gpointer data)
{
  AcrePartItem *item = data;

  g_free (item->path);
  g_clear_pointer (&item->processes, g_array_unref);
}

static GArray *
new_items (void)
{
  GArray *items = g_array_new (FALSE, FALSE, sizeof (AcrePartItem));

  g_array_set_clear_func (items, item_clear);
  return items;
}

AcreAccount *
acre_account_new (const char *mount)
{
  AcreAccount *account = g_atomic_rc_box_new0 (AcreAccount);

  account->mount = g_strdup (mount);
  for (AcrePartKind kind = 0; kind < ACRE_N_PARTS; kind++)
    account->parts[kind].items = new_items ();
  return account;
}

AcreAccount *
acre_account_copy (const AcreAccount *account)
{
  AcreAccount *copy = g_atomic_rc_box_dup (sizeof *account, (AcreAccount *) account);

  copy->mount = g_strdup (account->mount);
  for (AcrePartKind kind = 0; kind < ACRE_N_PARTS; kind++) {
    const GArray *items = account->parts[kind].items;

    copy->parts[kind].items = new_items ();
    for (guint i = 0; i < items->len; i++) {
      AcrePartItem item = g_array_index (items, AcrePartItem, i);

      item.path = g_strdup (item.path);
      if (item.processes != NULL)
        g_array_ref (item.processes);
      g_array_append_val (copy->parts[kind].items, item);
    }
  }
  return copy;
}

AcreAccount *
acre_account_ref (AcreAccount *account)
{
  return g_atomic_rc_box_acquire (account);
}

static void
account_clear (gpointer data)
{
  AcreAccount *account = data;

  g_free (account->mount);
  for (AcrePartKind kind = 0; kind < ACRE_N_PARTS; kind++)
    g_array_unref (account->parts[kind].items);
}

void
acre_account_unref (AcreAccount *account)
{
  g_atomic_rc_box_release_full (account, account_clear);
}

const char *
acre_part_kind_nick (AcrePartKind kind)
{
  static const char *const nicks[ACRE_N_PARTS] = {
    "files",    "trash",    "deleted-open", "under-mount", "snapshots",
    "metadata", "reserved", "unreadable",   "unknown",
  };

  return nicks[kind];
}

AcrePartItem *
acre_part_add (AcrePart *part, const char *path, guint64 bytes)
{
  AcrePartItem item = { g_strdup (path), bytes };

  part->bytes += (gint64) bytes;
  g_array_append_val (part->items, item);
  return &g_array_index (part->items, AcrePartItem, part->items->len - 1);
}

void
acre_part_item_add_process (AcrePartItem *item, int pid, const char *name)
{
  AcreProcess process = { pid, g_strdup (name) };

  if (item->processes == NULL) {
    item->processes = g_array_new (FALSE, FALSE, sizeof (AcreProcess));
    g_array_set_clear_func (item->processes, process_clear);
  }
  g_array_append_val (item->processes, process);
}

void
acre_part_empty (AcrePart *part)
{
  g_array_set_size (part->items, 0);
  part->bytes = 0;
  part->n_omitted = 0;
}

static int
compare_items (gconstpointer a, gconstpointer b)
{
  const AcrePartItem *first = a, *second = b;

  if (first->bytes != second->bytes)
    return first->bytes < second->bytes ? 1 : -1;
  return strcmp (first->path, second->path);
}

void
acre_account_balance (AcreAccount *account)
{
  AcrePart *unreadable = &account->parts[ACRE_PART_UNREADABLE];
  gint64 rest = (gint64) (account->size - account->available);

  for (AcrePartKind kind = 0; kind < ACRE_N_PARTS; kind++) {
    AcrePart *part = &account->parts[kind];

    g_array_sort (part->items, compare_items);
    if (part->items->len > ACRE_MAX_PART_ITEMS) {
      part->n_omitted += part->items->len - ACRE_MAX_PART_ITEMS;
      g_array_set_size (part->items, ACRE_MAX_PART_ITEMS);
    }
    if (kind != ACRE_PART_UNREADABLE && kind != ACRE_PART_UNKNOWN)
      rest -= part->bytes;
  }
  /* Where most of a disk is out of sight, a few locked folders are not to blame for the rest. */
  unreadable->bytes =
      acre_part_count (unreadable) > 0 && (account->flags & (ACRE_ACCOUNT_PARTIAL | ACRE_ACCOUNT_REMOTE)) == 0
          ? MAX (rest, 0)
          : 0;
  account->parts[ACRE_PART_UNKNOWN].bytes = rest - unreadable->bytes;
}
