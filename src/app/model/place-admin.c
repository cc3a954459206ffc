/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A place that shows a finished scan by the administrator's helper. */

#include "app/model/place-private.h"

#include "app/model/account-cells.h"
#include "app/model/place-names.h"
#include "system/root-set.h"
#include "system/sandbox.h"
#include "tree/trash-nodes.h"

/* Without the helper's account, the tree still tells how much is in files. */
static AcreAccountMonitor *
monitor_admin_scan (GFile *folder, AcreAccount *account, AcreTreeStore *store)
{
  g_autoptr (GFile) root = acre_sandbox_resolve (folder, NULL);
  AcreAccountMonitor *monitor;

  if (account != NULL)
    return acre_account_monitor_new_fixed (folder, account);
  monitor = acre_account_monitor_new (root != NULL ? root : folder, store);
  acre_account_monitor_set_scanned (monitor, TRUE);
  return monitor;
}

AcrePlace *
acre_place_new_as_admin (GFile *folder, AcreAdminScan *scan, AcrePlace *before)
{
  AcrePlace *self = acre_place_new (folder);
  g_autofree char *name = acre_name_of_place (folder);
  g_autoptr (AcreTreeStore) store = NULL;
  g_autoptr (AcreLayout) layout = acre_layout_new (ACRE_MAP_METHOD);

  /* A copy, or the names that only root may read would be saved with the other place's sites. */
  if (before != NULL && before->state != NULL && before->file != NULL &&
      g_file_equal (before->file, folder)) {
    g_autoptr (GBytes) sites = acre_layout_save_sites (acre_view_state_get_layout (before->state));

    acre_layout_load_sites (layout, sites, NULL);
  }
  acre_tree_set_title (scan->tree, name);
  store = acre_tree_store_new (g_steal_pointer (&scan->tree));
  self->begun = self->is_admin = TRUE;
  self->phase = ACRE_PHASE_READY;
  self->state = acre_view_state_new (store, layout, FALSE);
  acre_place_offer_actual_size (self);
  self->account_monitor = monitor_admin_scan (folder, scan->account, store);
  acre_account_cells_bind (self->state, self->account_monitor);
  return self;
}

gboolean
acre_place_is_admin (AcrePlace *self)
{
  return self->is_admin;
}

gboolean
acre_place_can_scan_as_admin (AcrePlace *self)
{
  return self->root != NULL && acre_root_set_has_local (self->root);
}
