/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The commands of acreage-cli. Each is the `run` of an AcreCommand. */

#pragma once

#include "cli/options.h"

AcreExit acre_run_scan (const AcreOptions *options, GError **error);
AcreExit acre_run_watch (const AcreOptions *options, GError **error);
AcreExit acre_run_diff (const AcreOptions *options, GError **error);
AcreExit acre_run_record (const AcreOptions *options, GError **error);
AcreExit acre_run_history (const AcreOptions *options, GError **error);
AcreExit acre_run_space (const AcreOptions *options, GError **error);
AcreExit acre_run_suggest (const AcreOptions *options, GError **error);
AcreExit acre_run_duplicates (const AcreOptions *options, GError **error);
AcreExit acre_run_layout (const AcreOptions *options, GError **error);
AcreExit acre_run_render (const AcreOptions *options, GError **error);
