/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes a tree as ncdu's JSON export. Some keys are our own, and other readers skip them: "errno", "kind",
 * "estimated", "repeat", "location", "blocks" and "actual_sizes". */

#include "config.h"

#include "snapshot/ncdu-writer.h"

#include "snapshot/builder.h"
#include "tree/cursor.h"
#include "tree/roots.h"

/* Bytes that are not UTF-8 stay as they are, as in ncdu's own files: JSON has no way to spell them. */
static void
append_string (GString *json, const char *before, const char *name)
{
  g_string_append (json, before);
  g_string_append_c (json, '"');
  for (; *name != '\0'; name++) {
    if ((guchar) *name < ' ' || *name == 0x7F) {
      g_string_append_printf (json, "\\u%04x", *name);
      continue;
    }
    if (*name == '"' || *name == '\\')
      g_string_append_c (json, '\\');
    g_string_append_c (json, *name);
  }
  g_string_append_c (json, '"');
}

/* Other readers take no slash in a name, so that of a root in a combined tree has a character like it. */
static void
append_name (GString *json, const AcreTree *tree, AcreNode node)
{
  g_autoptr (GString) name = NULL;

  if (node == ACRE_ROOT || !acre_tree_is_root (tree, node)) {
    append_string (json,
                   "{\"name\":", node == ACRE_ROOT ? acre_tree_location (tree) : acre_tree_name (tree, node));
    return;
  }
  name = g_string_new (acre_tree_name (tree, node));
  g_string_replace (name, "/", "\u2215", 0);
  append_string (json, "{\"name\":", name->len <= ACRE_NAME_MAX ? name->str : "…");
  append_string (json, ",\"location\":", acre_tree_name (tree, node));
}

static void
append_state (GString *json, const AcreEntry *entry, gboolean unread)
{
  static const char *const exclusions[] = {
    [ACRE_SKIP_NONE] = "",
    [ACRE_SKIP_EXCLUDED] = ",\"excluded\":\"pattern\"",
    [ACRE_SKIP_MOUNT] = ",\"excluded\":\"otherfs\"",
    [ACRE_SKIP_VIRTUAL] = ",\"excluded\":\"kernfs\"",
    [ACRE_SKIP_REPEAT] = ",\"excluded\":\"frmlnk\",\"repeat\":true",
  };

  if (entry->skip != ACRE_SKIP_NONE)
    g_string_append (json, exclusions[entry->skip]);
  if (entry->estimate != ACRE_ESTIMATE_NONE)
    g_string_append (json, entry->estimate == ACRE_ESTIMATE_USAGE ? ",\"estimated\":\"dsize\""
                                                                  : ",\"estimated\":\"asize\"");
  if (entry->error != 0 || unread)
    g_string_append (json, ",\"read_error\":true");
  if (entry->error != 0 && entry->error != ACRE_ERRNO_UNKNOWN)
    acre_append_number (json, ",\"errno\":", entry->error);

  if (entry->kind == ACRE_KIND_SYMLINK)
    g_string_append (json, ",\"notreg\":true,\"kind\":\"symlink\"");
  else if (entry->kind == ACRE_KIND_SPECIAL)
    g_string_append (json, ",\"notreg\":true");
  else if (entry->kind == ACRE_KIND_FILE && entry->skip != ACRE_SKIP_NONE)
    g_string_append (json, ",\"kind\":\"file\"");
}

static void
append_info (GString *json, const AcreTree *tree, AcreNode node)
{
  AcreEntry entry = acre_tree_entry (tree, node);
  AcreBlocks blocks;

  append_name (json, tree, node);
  if (entry.apparent_bytes > 0)
    acre_append_number (json, ",\"asize\":", entry.apparent_bytes);
  if (entry.bytes > 0)
    acre_append_number (json, ",\"dsize\":", entry.bytes);
  if (entry.n_links > 1) {
    acre_append_number (json, ",\"dev\":", entry.device);
    acre_append_number (json, ",\"ino\":", entry.inode);
    acre_append_number (json, ",\"hlnkc\":true,\"nlink\":", entry.n_links);
  }
  /* ncdu 1 refuses the whole file for a larger uid. */
  if (entry.owner <= G_MAXINT32)
    acre_append_number (json, ",\"uid\":", entry.owner);
  if (entry.mtime != 0)
    acre_append_number (json, ",\"mtime\":", entry.mtime);
  if (acre_tree_get_blocks (tree, node, &blocks)) {
    acre_append_block_numbers (json, ",\"blocks\":[", ",", &blocks);
    g_string_append_c (json, ']');
  }
  append_state (json, &entry, acre_tree_is_unread (tree, node));
  g_string_append_c (json, '}');
}

void
acre_write_ncdu (AcreOutput *output, gconstpointer tree)
{
  GString *json = output->pending;
  g_auto (AcreCursor) cursor = acre_cursor_start (tree, ACRE_ROOT);

  g_string_append (json, "[1,2,{\"progname\":\"acreage\",\"progver\":\"" ACRE_VERSION "\"");
  if (acre_tree_time (tree) > 0)
    acre_append_number (json, ",\"timestamp\":", acre_tree_time (tree));
  if (acre_tree_has_actual (tree))
    g_string_append (json, ",\"actual_sizes\":true");
  g_string_append_c (json, '}');

  while (acre_cursor_next (&cursor) && acre_output_continue (output)) {
    if (cursor.leaving) {
      g_string_append_c (json, ']');
    } else {
      g_string_append (json, acre_tree_is_folder (tree, cursor.node) ? ",\n[" : ",\n");
      append_info (json, tree, cursor.node);
    }
  }
  g_string_append (json, "]\n");
}
