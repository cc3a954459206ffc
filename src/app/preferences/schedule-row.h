/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The row of the preferences that turns the systemd user timer on and off. The timer's own state is the
 * setting, so systemctl and the switch always agree. */

#pragma once

#include <adwaita.h>

#define ACRE_TYPE_SCHEDULE_ROW (acre_schedule_row_get_type ())
G_DECLARE_FINAL_TYPE (AcreScheduleRow, acre_schedule_row, ACRE, SCHEDULE_ROW, AdwActionRow)
