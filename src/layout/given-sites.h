/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns sites from outside into what the layout remembers. */

#pragma once

#include "layout/branch.h"

AcreBranch *acre_branch_from_given_sites (const AcreGivenSite *sites, guint n_sites);
