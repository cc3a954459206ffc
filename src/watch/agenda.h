/* What has to be read again, coalesced: however often an entry changes, it is looked at once. */

#pragma once

#include "scan/observer.h"

/* The work for one folder. All zero is the folder's own size and nothing else. */
typedef struct {
  AcreReach reach;
  GHashTable *names; /* a set, or NULL; only for ACRE_REACH_NAMES */
} AcreChores;

void acre_chores_add_name (AcreChores *chores, const char *name);
void acre_chores_widen (AcreChores *chores, AcreReach reach);
void acre_chores_clear (AcreChores *chores);

typedef struct _AcreAgenda AcreAgenda;

AcreAgenda *acre_agenda_new (const AcreTree *tree);
void acre_agenda_free (AcreAgenda *agenda);
gboolean acre_agenda_is_empty (const AcreAgenda *agenda);

void acre_agenda_add_folder (AcreAgenda *agenda, AcreNode folder, AcreReach reach);
/* By its name in its parent. */
void acre_agenda_add_entry (AcreAgenda *agenda, AcreNode node);
/* Both leave the source empty. */
void acre_agenda_take_chores (AcreAgenda *agenda, AcreNode folder, AcreChores *chores);
void acre_agenda_take_all (AcreAgenda *agenda, AcreAgenda *source);

/* Removes work of one reach, as much as suits one refresh. An array of AcreRequest, which may be empty. */
GArray *acre_agenda_steal_requests (AcreAgenda *agenda, AcreReach reach);
