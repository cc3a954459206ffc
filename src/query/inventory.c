/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Records what some folders hold, and compares them with the record later. */

#include "query/inventory.h"

typedef struct {
  AcreHandle handle;
  guint64 length; /* 0 for a folder */
  guint32 identity;
} Record;

struct _AcreInventory {
  Record *records; /* by node; pages that no entry touches take no memory */
  AcreNode n_records;
};

static Record
record_of (const AcreTree *tree, AcreNode node)
{
  AcreEntry entry = acre_tree_entry (tree, node);

  return (Record){ acre_tree_handle (tree, node), entry.kind == ACRE_KIND_FOLDER ? 0 : entry.apparent_bytes,
                   entry.identity };
}

static void
push_children (GArray *pending, const AcreTree *tree, AcreNode node)
{
  guint32 n_children;
  const AcreNode *children = acre_tree_children (tree, node, &n_children);

  g_array_append_vals (pending, children, n_children);
}

static GArray *
list_children (const AcreTree *tree, const GArray *folders)
{
  GArray *children = g_array_new (FALSE, FALSE, sizeof (AcreNode));

  for (guint i = 0; i < folders->len; i++)
    push_children (children, tree, g_array_index (folders, AcreNode, i));
  return children;
}

AcreInventory *
acre_inventory_new (const AcreTree *tree, const GArray *folders)
{
  AcreInventory *inventory = g_new (AcreInventory, 1);
  g_autoptr (GArray) pending = list_children (tree, folders);

  inventory->n_records = pending->len > 0 ? acre_tree_node_limit (tree) : 0;
  inventory->records = g_new0 (Record, inventory->n_records);
  while (pending->len > 0) {
    AcreNode node = g_array_index (pending, AcreNode, --pending->len);

    inventory->records[node] = record_of (tree, node);
    push_children (pending, tree, node);
  }
  return inventory;
}

void
acre_inventory_free (AcreInventory *inventory)
{
  g_free (inventory->records);
  g_free (inventory);
}

static gboolean
is_gain (const AcreInventory *inventory, const AcreTree *tree, AcreNode node)
{
  Record now = record_of (tree, node);
  Record before = node < inventory->n_records ? inventory->records[node] : (Record){ 0 };

  return now.handle != before.handle || now.identity != before.identity || now.length > before.length;
}

GArray *
acre_inventory_list_gains (const AcreInventory *inventory, const AcreTree *tree, const GArray *folders)
{
  GArray *gains = g_array_new (FALSE, FALSE, sizeof (AcreNode));
  g_autoptr (GArray) pending = list_children (tree, folders);

  while (pending->len > 0) {
    AcreNode node = g_array_index (pending, AcreNode, --pending->len);

    if (is_gain (inventory, tree, node))
      g_array_append_val (gains, node);
    else
      push_children (pending, tree, node);
  }
  return gains;
}
