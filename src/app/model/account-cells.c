/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes the map's extra cells of an account. The files and the Trash are on the map already. */

#include "config.h"

#include "app/model/account-cells.h"

#include <glib/gi18n.h>

#include "app/model/settings.h"
#include "space/account-text.h"

#define MONITOR_KEY "acre-account-monitor"
#define FREE_SLOT ACRE_N_PARTS

G_STATIC_ASSERT (FREE_SLOT < ACRE_MAX_EXTRA_CELLS);

static AcreExtraCell
cell_of_part (const AcreAccount *account, AcrePartKind kind, gint64 bytes)
{
  g_autofree char *id = g_strconcat ("/", acre_part_kind_nick (kind), NULL);

  return (AcreExtraCell){ g_intern_string (id), acre_part_title (kind), acre_part_explain (account, kind),
                          MAX (bytes, 0) };
}

/* Files that the map lacks: those of other subvolumes, and excluded ones. A few are only a matter of timing.
 */
static AcreExtraCell
cell_of_other_files (const AcreAccount *account, const AcreTree *tree)
{
  gint64 counted = account->parts[ACRE_PART_FILES].bytes + account->parts[ACRE_PART_TRASH].bytes;
  gint64 others = counted - (gint64) acre_tree_totals (tree, ACRE_ROOT).bytes;
  AcreExtraCell cell = cell_of_part (account, ACRE_PART_FILES, others > counted / 100 ? others : 0);

  cell.title = _ ("Other Files");
  cell.note = _ ("On the same disk, but excluded, or in a part of it that is mounted elsewhere.");
  return cell;
}

static void
update (AcreViewState *state)
{
  AcreAccountMonitor *monitor = g_object_get_data (G_OBJECT (state), MONITOR_KEY);
  const AcreAccount *account = acre_account_monitor_get_account (monitor);
  AcreExtraCells cells = { 0 };

  if (account != NULL && acre_account_monitor_is_whole (monitor) &&
      acre_account_monitor_is_complete (monitor)) {
    cells.slots[ACRE_PART_FILES] = cell_of_other_files (account, acre_view_state_get_tree (state));
    for (AcrePartKind kind = ACRE_PART_DELETED_OPEN; kind < ACRE_N_PARTS; kind++)
      cells.slots[kind] = cell_of_part (account, kind, account->parts[kind].bytes);
    if (g_settings_get_boolean (acre_settings (), "show-free-space"))
      cells.slots[FREE_SLOT] = (AcreExtraCell){ "/free", _ ("Free Space"), _ ("Available for new files."),
                                                account->available, TRUE };
  }
  acre_view_state_set_extra_cells (state, &cells);
}

void
acre_account_cells_bind (AcreViewState *state, AcreAccountMonitor *monitor)
{
  g_object_set_data_full (G_OBJECT (state), MONITOR_KEY, g_object_ref (monitor), g_object_unref);
  g_signal_connect_object (monitor, "changed", G_CALLBACK (update), state, G_CONNECT_SWAPPED);
  g_signal_connect_object (acre_settings (), "changed::show-free-space", G_CALLBACK (update), state,
                           G_CONNECT_SWAPPED);
  update (state);
}
