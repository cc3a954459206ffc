/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Scans and refreshes of a combined tree. */

#pragma once

#include "scan/root-group.h"

/* These take the task. `node` may be ACRE_NO_NODE. */
void acre_root_group_scan (AcreRootGroup *group, AcreNode node, GTask *task);
void
acre_root_group_refresh (AcreRootGroup *group, const AcreRequest *requests, guint n_requests, GTask *task);
