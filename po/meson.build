catalogs = i18n.gettext(package_name, preset: 'glib')[0]
