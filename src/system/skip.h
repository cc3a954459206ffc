/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The reasons for which a scan leaves an entry out. The mount table gives them and the tree stores them. */

#pragma once

/* Why an entry is listed but not measured. Its sizes are 0, and an excluded entry is in no count. */
typedef enum {
  ACRE_SKIP_NONE,
  ACRE_SKIP_EXCLUDED,
  ACRE_SKIP_MOUNT,
  ACRE_SKIP_VIRTUAL, /* a mount of a kernel file system such as proc */
  ACRE_SKIP_REPEAT,  /* a folder that is counted under another path: a link that the file system hides */
} AcreSkip;
