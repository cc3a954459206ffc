# SPDX-License-Identifier: GPL-3.0-or-later
catalogs = i18n.gettext(package_name, preset: 'glib')[0]
