/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes a listing as CSV for spreadsheets: RFC 4180, in UTF-8 with a byte-order mark. */

#pragma once

#include "query/listing.h"

/* The tree is as it was when the listing was made. Returns NULL when cancelled. */
GBytes *acre_csv_from_listing (const AcreTree *tree, const AcreListing *listing, GCancellable *cancellable);
