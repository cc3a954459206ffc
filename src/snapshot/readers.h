/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A reader for each snapshot format. Each fills the builder, or records a failure in the input. */

#pragma once

#include "snapshot/builder.h"

/* The JSON export of ncdu and gdu. */
void acre_read_ncdu (AcreInput *input, AcreBuilder *builder);

/* The cache file of QDirStat and KDirStat. */
void acre_read_qdirstat (AcreInput *input, AcreBuilder *builder);
