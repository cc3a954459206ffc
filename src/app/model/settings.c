/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The settings of the process, and the two lists that they hold: recent places and excludes. */

#include "config.h"

#include "app/model/settings.h"

#include "app/model/settings-mirror.h"

/* More would push the list off the start page. */
#define RECENT_MAX 8

static AcreSettingsMirror *mirror;

/* GIO looks only in XDG_DATA_DIRS, which a prefix such as /opt/acreage is not among. */
static GSettings *
settings_new (void)
{
  GSettingsSchemaSource *usual = g_settings_schema_source_get_default ();
  g_autoptr (GSettingsSchema) schema =
      usual != NULL ? g_settings_schema_source_lookup (usual, ACRE_APP_ID, TRUE) : NULL;
  GSettingsSchemaSource *own;

  if (schema == NULL &&
      (own = g_settings_schema_source_new_from_directory (ACRE_SCHEMADIR, NULL, FALSE, NULL)) != NULL) {
    schema = g_settings_schema_source_lookup (own, ACRE_APP_ID, FALSE);
    g_settings_schema_source_unref (own);
  }
  return schema != NULL ? g_settings_new_full (schema, NULL, NULL) : g_settings_new (ACRE_APP_ID);
}

GSettings *
acre_settings (void)
{
  if (mirror == NULL) {
    g_autoptr (GSettings) stored = settings_new ();

    mirror = acre_settings_mirror_new (stored);
  }
  return acre_settings_mirror_get_settings (mirror);
}

void
acre_settings_save (void)
{
  if (mirror != NULL)
    acre_settings_mirror_save (mirror);
}

/* Removes `item` from the list, puts it first if it is to stay, and cuts the list to `limit` strings. */
static GStrv
rewrite (GStrv list, const char *item, gboolean put_first, guint limit)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  guint length = put_first;

  if (put_first)
    g_strv_builder_add (builder, item);
  for (gsize i = 0; list[i] != NULL && length < limit; i++) {
    if (!g_str_equal (list[i], item)) {
      g_strv_builder_add (builder, list[i]);
      length++;
    }
  }
  return g_strv_builder_end (builder);
}

static void
set_recent (GFile *place, gboolean listed)
{
  g_autofree char *uri = g_file_get_uri (place);
  g_auto (GStrv) before = g_settings_get_strv (acre_settings (), "recent-places");
  g_auto (GStrv) after = rewrite (before, uri, listed, RECENT_MAX);

  g_settings_set_strv (acre_settings (), "recent-places", (const char *const *) after);
}

void
acre_settings_add_recent (GFile *place)
{
  set_recent (place, TRUE);
}

void
acre_settings_remove_recent (GFile *place)
{
  set_recent (place, FALSE);
}

GStrv
acre_settings_dup_excludes (void)
{
  GStrv globs;

  g_settings_get (acre_settings (), "excludes", "^aay", &globs);
  return globs;
}

static void
set_exclude (const char *glob, gboolean listed)
{
  g_auto (GStrv) before = acre_settings_dup_excludes ();
  g_auto (GStrv) after = rewrite (before, glob, listed, G_MAXUINT);

  g_settings_set (acre_settings (), "excludes", "^aay", after);
}

void
acre_settings_add_exclude (const char *glob)
{
  set_exclude (glob, TRUE);
}

void
acre_settings_remove_exclude (const char *glob)
{
  set_exclude (glob, FALSE);
}
