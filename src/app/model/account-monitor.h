/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps the account of a place's disk. For a whole disk it does so from the end of the scan on, and otherwise
 * only while somebody looks at it.
 *
 * Signals:
 *   changed ()   anything that a getter below returns, but for the progress */

#pragma once

#include "space/account.h"
#include "tree/tree-store.h"

#define ACRE_TYPE_ACCOUNT_MONITOR (acre_account_monitor_get_type ())
G_DECLARE_FINAL_TYPE (AcreAccountMonitor, acre_account_monitor, ACRE, ACCOUNT_MONITOR, GObject)

/* `store` holds the scan of `root`. It is NULL where there is no scan of that alone. */
AcreAccountMonitor *acre_account_monitor_new (GFile *root, AcreTreeStore *store);
/* For an administrator's scan of a whole disk. Its account never changes. */
AcreAccountMonitor *acre_account_monitor_new_fixed (GFile *root, AcreAccount *account);
/* Stops all work. */
void acre_account_monitor_close (AcreAccountMonitor *self);

/* The tree is complete. `is_plain` says that nothing was excluded, and no other disk entered. */
void acre_account_monitor_set_scanned (AcreAccountMonitor *self, gboolean is_plain);

/* While it is shown, the account is made even if that takes a walk of the whole disk, and follows df closely.
 */
void acre_account_monitor_set_shown (AcreAccountMonitor *self, gboolean shown);

/* NULL until the first figures are in. */
const AcreAccount *acre_account_monitor_get_account (AcreAccountMonitor *self);
/* Why there is no account, or NULL. */
const GError *acre_account_monitor_get_error (AcreAccountMonitor *self);
/* Until then the account has only what the kernel tells at once. */
gboolean acre_account_monitor_is_complete (AcreAccountMonitor *self);
/* Whether the place is the top of its disk. */
gboolean acre_account_monitor_is_whole (AcreAccountMonitor *self);
gboolean acre_account_monitor_is_fixed (AcreAccountMonitor *self);
/* Whether files are being counted, and if so, how many have been. */
gboolean acre_account_monitor_get_progress (AcreAccountMonitor *self, guint64 *n_files);
