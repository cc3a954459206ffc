/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The parts of an account in words. All results are translated, and plain text. */

#pragma once

#include "space/account.h"

const char *acre_part_title (AcrePartKind kind);

/* What it is and what to do, in a sentence or two. */
const char *acre_part_explain (const AcreAccount *account, AcrePartKind kind);

/* "1.2 GB" or "−1.2 GB". */
char *acre_part_dup_size (const AcrePart *part);

/* What to say beside an item's path: who has it open, why it cannot be read, or that it is not mounted. May
 * be NULL. */
char *acre_part_item_dup_note (const AcrePartItem *item);

/* Whether there is anything to say of it. */
gboolean acre_part_is_shown (const AcreAccount *account, AcrePartKind kind);

/* Whether its items tell more than the part itself. */
gboolean acre_part_has_details (const AcreAccount *account, AcrePartKind kind);
/* "and 3 more" */
char *acre_part_describe_omitted (guint n_omitted);

/* "170 GB taken and 80 GB free of 250 GB" */
char *acre_account_describe_totals (const AcreAccount *account);

/* What the account may lack since root did not make it, or NULL. */
const char *acre_account_describe_limits (const AcreAccount *account);
