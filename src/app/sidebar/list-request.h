/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the List's rows from the tree, for the screen or for a CSV file. */

#pragma once

#include "query/listing.h"
#include "tree/tree-store.h"

typedef struct {
  AcreHandle folder;
  GArray *expanded; /* of AcreHandle */
  AcreOrder order;
} AcreListRequest;

void acre_list_request_free (gpointer request);

/* An AcreReadFunc from an AcreListRequest to an AcreListing, or to NULL if the folder is gone. */
gpointer
acre_list_request_read (const AcreTree *tree, gpointer request, GCancellable *cancellable, GError **error);

/* Takes the request and the task, which returns a boolean. */
void acre_list_request_export (AcreListRequest *request, AcreTreeStore *store, GFile *file, GTask *task);
