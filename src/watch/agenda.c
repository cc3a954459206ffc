/* What has to be read again, coalesced by folder and name. */

#include "watch/agenda.h"

/* With more changed names than this, a folder is listed whole. That bounds memory during a pause. */
#define MAX_NAMES 4096

/* The folders in one refresh. Working out their paths holds up the main loop. */
#define MAX_REQUESTS 1024

typedef struct {
  AcreHandle folder; /* first, to serve as the key */
  AcreChores chores;
} Item;

struct _AcreAgenda {
  const AcreTree *tree;
  GHashTable *items;
};

void
acre_chores_clear (AcreChores *chores)
{
  g_clear_pointer (&chores->names, g_hash_table_unref);
  chores->reach = ACRE_REACH_NAMES;
}

void
acre_chores_widen (AcreChores *chores, AcreReach reach)
{
  if (reach > chores->reach) {
    acre_chores_clear (chores);
    chores->reach = reach;
  }
}

void
acre_chores_add_name (AcreChores *chores, const char *name)
{
  if (chores->reach != ACRE_REACH_NAMES)
    return;
  if (chores->names == NULL)
    chores->names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  if (!g_hash_table_contains (chores->names, name))
    g_hash_table_add (chores->names, g_strdup (name));
  if (g_hash_table_size (chores->names) > MAX_NAMES)
    acre_chores_widen (chores, ACRE_REACH_FOLDER);
}

static void
item_free (gpointer data)
{
  Item *item = data;

  acre_chores_clear (&item->chores);
  g_free (item);
}

AcreAgenda *
acre_agenda_new (const AcreTree *tree)
{
  AcreAgenda *agenda = g_new (AcreAgenda, 1);

  agenda->tree = tree;
  agenda->items = g_hash_table_new_full (g_int64_hash, g_int64_equal, item_free, NULL);
  return agenda;
}

void
acre_agenda_free (AcreAgenda *agenda)
{
  g_hash_table_unref (agenda->items);
  g_free (agenda);
}

gboolean
acre_agenda_is_empty (const AcreAgenda *agenda)
{
  return g_hash_table_size (agenda->items) == 0;
}

static AcreChores *
chores_of (AcreAgenda *agenda, AcreNode folder)
{
  AcreHandle handle = acre_tree_handle (agenda->tree, folder);
  Item *item = g_hash_table_lookup (agenda->items, &handle);

  if (item == NULL) {
    item = g_new0 (Item, 1);
    item->folder = handle;
    g_hash_table_add (agenda->items, item);
  }
  return &item->chores;
}

void
acre_agenda_add_folder (AcreAgenda *agenda, AcreNode folder, AcreReach reach)
{
  acre_chores_widen (chores_of (agenda, folder), reach);
}

void
acre_agenda_add_entry (AcreAgenda *agenda, AcreNode node)
{
  if (node != ACRE_ROOT)
    acre_chores_add_name (chores_of (agenda, acre_tree_parent (agenda->tree, node)),
                          acre_tree_name (agenda->tree, node));
}

void
acre_agenda_take_chores (AcreAgenda *agenda, AcreNode folder, AcreChores *chores)
{
  AcreChores *sum = chores_of (agenda, folder);
  GHashTableIter iter;
  gpointer name;

  acre_chores_widen (sum, chores->reach);
  if (sum->reach == ACRE_REACH_NAMES && sum->names == NULL) {
    sum->names = g_steal_pointer (&chores->names);
  } else if (chores->names != NULL) {
    g_hash_table_iter_init (&iter, chores->names);
    while (g_hash_table_iter_next (&iter, &name, NULL))
      acre_chores_add_name (sum, name);
  }
  acre_chores_clear (chores);
}

void
acre_agenda_take_all (AcreAgenda *agenda, AcreAgenda *source)
{
  GHashTableIter iter;
  Item *item;

  g_hash_table_iter_init (&iter, source->items);
  while (g_hash_table_iter_next (&iter, (gpointer *) &item, NULL)) {
    AcreNode folder = acre_tree_resolve (agenda->tree, item->folder);

    if (folder != ACRE_NO_NODE)
      acre_agenda_take_chores (agenda, folder, &item->chores);
  }
  g_hash_table_remove_all (source->items);
}

static void
request_clear (gpointer data)
{
  g_strfreev ((GStrv) ((AcreRequest *) data)->names);
}

static GStrv
steal_names (AcreChores *chores)
{
  GStrv names;

  if (chores->names == NULL)
    return g_new0 (char *, 1);
  names = (GStrv) g_hash_table_get_keys_as_array (chores->names, NULL);
  g_hash_table_steal_all (chores->names);
  return names;
}

GArray *
acre_agenda_steal_requests (AcreAgenda *agenda, AcreReach reach)
{
  GArray *requests = g_array_new (FALSE, FALSE, sizeof (AcreRequest));
  GHashTableIter iter;
  Item *item;

  g_array_set_clear_func (requests, request_clear);
  g_hash_table_iter_init (&iter, agenda->items);
  while (requests->len < MAX_REQUESTS && g_hash_table_iter_next (&iter, (gpointer *) &item, NULL)) {
    AcreRequest request = { acre_tree_resolve (agenda->tree, item->folder), reach };

    if (item->chores.reach != reach)
      continue;
    if (request.folder != ACRE_NO_NODE && acre_tree_skip (agenda->tree, request.folder) == ACRE_SKIP_NONE) {
      request.names = (const char *const *) steal_names (&item->chores);
      g_array_append_val (requests, request);
    }
    g_hash_table_iter_remove (&iter);
  }
  return requests;
}
