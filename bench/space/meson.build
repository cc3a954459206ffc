# SPDX-License-Identifier: GPL-3.0-or-later
benchmark('actual-size', find_program('bench-actual-size'), args: acreage_cli, suite: 'space', timeout: 900)
