/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes a tree as ncdu's JSON export. */

#pragma once

#include "system/output.h"

/* An AcreWriteFunc for an AcreTree. */
void acre_write_ncdu (AcreOutput *output, gconstpointer tree);
