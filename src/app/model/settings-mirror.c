/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps settings in memory, and copies them to and from the stored ones.
 *
 * When dconf cannot save a value, it announces the old one again, just as if another program had set it. So
 * changes to a stored key are ignored until its write has ended, and the value is then read back. */

#include "app/model/settings-mirror.h"

#define G_SETTINGS_ENABLE_BACKEND
#include <gio/gsettingsbackend.h>

#include "app/model/disk-space.h"

/* Both backends write their whole file anew. On a full disk GLib's key file comes out empty. */
#define BYTES_TO_SAVE (256 * 1024)

typedef struct {
  GVariant *stored_value; /* as last seen */
  guint n_writes;         /* under way */
  gboolean unsaved;
} Key;

struct _AcreSettingsMirror {
  GObject parent_instance;

  GSettings *live, *stored;
  GHashTable *keys; /* name → Key */
};

G_DEFINE_FINAL_TYPE (AcreSettingsMirror, acre_settings_mirror, G_TYPE_OBJECT)

static void
key_free (gpointer data)
{
  Key *key = data;

  g_variant_unref (key->stored_value);
  g_free (key);
}

static gboolean
has_value (GSettings *settings, const char *name, GVariant *expected)
{
  g_autoptr (GVariant) value = g_settings_get_value (settings, name);

  return g_variant_equal (value, expected);
}

/* It keeps a copy: dconf's value would keep the whole database mapped after that has been replaced. */
static Key *
read_stored (AcreSettingsMirror *self, const char *name)
{
  Key *key = g_hash_table_lookup (self->keys, name);
  g_autoptr (GVariant) value = g_settings_get_value (self->stored, name);
  g_autoptr (GBytes) copy = g_bytes_new (g_variant_get_data (value), g_variant_get_size (value));

  g_clear_pointer (&key->stored_value, g_variant_unref);
  key->stored_value = g_variant_ref_sink (g_variant_new_from_bytes (g_variant_get_type (value), copy, FALSE));
  return key;
}

static void
adopt_stored (AcreSettingsMirror *self, const char *name)
{
  Key *key = read_stored (self, name);

  key->unsaved = FALSE;
  if (!has_value (self->live, name, key->stored_value))
    g_settings_set_value (self->live, name, key->stored_value);
}

static void
on_stored_changed (AcreSettingsMirror *self, const char *name)
{
  const Key *key = g_hash_table_lookup (self->keys, name);

  if (key != NULL && key->n_writes == 0 && !has_value (self->stored, name, key->stored_value))
    adopt_stored (self, name);
}

static void
sync_in_thread (GTask *task, gpointer source, gpointer name, GCancellable *cancellable)
{
  g_settings_sync ();
  g_task_return_boolean (task, TRUE);
}

static void
on_written (GObject *source, GAsyncResult *result, gpointer user_data)
{
  AcreSettingsMirror *self = ACRE_SETTINGS_MIRROR (source);
  const char *name = g_task_get_task_data (G_TASK (result));
  Key *key = read_stored (self, name);

  if (--key->n_writes == 0)
    key->unsaved |= !has_value (self->live, name, key->stored_value);
}

static void
write_key (AcreSettingsMirror *self, const char *name, Key *key)
{
  g_autoptr (GVariant) value = g_settings_get_user_value (self->live, name);
  g_autoptr (GTask) task = g_task_new (self, NULL, on_written, NULL);

  key->unsaved = FALSE;
  key->n_writes++;
  if (value != NULL)
    g_settings_set_value (self->stored, name, value);
  else
    g_settings_reset (self->stored, name);
  g_task_set_task_data (task, g_strdup (name), g_free);
  g_task_run_in_thread (task, sync_in_thread);
}

void
acre_settings_mirror_save (AcreSettingsMirror *self)
{
  GHashTableIter iter;
  const char *name;
  Key *key;

  g_hash_table_iter_init (&iter, self->keys);
  while (g_hash_table_iter_next (&iter, (gpointer *) &name, (gpointer *) &key)) {
    if (key->unsaved && !acre_disk_can_store (g_get_user_config_dir (), BYTES_TO_SAVE))
      return;
    if (key->unsaved)
      write_key (self, name, key);
  }
}

/* By an administrator. A key file is read-only for other reasons, as when its folder could not be made. */
static gboolean
is_locked (AcreSettingsMirror *self, const char *name)
{
  g_autoptr (GSettingsBackend) backend = NULL;

  g_object_get (self->stored, "backend", &backend, NULL);
  return !g_settings_is_writable (self->stored, name) &&
         !g_str_equal (G_OBJECT_TYPE_NAME (backend), "GKeyfileSettingsBackend");
}

static void
on_live_changed (AcreSettingsMirror *self, const char *name)
{
  Key *key = g_hash_table_lookup (self->keys, name);

  key->unsaved = key->n_writes > 0 || !has_value (self->live, name, key->stored_value);
  if (key->unsaved && is_locked (self, name))
    adopt_stored (self, name);
  else
    acre_settings_mirror_save (self);
}

static void
acre_settings_mirror_finalize (GObject *object)
{
  AcreSettingsMirror *self = ACRE_SETTINGS_MIRROR (object);

  g_object_unref (self->live);
  g_object_unref (self->stored);
  g_hash_table_unref (self->keys);

  G_OBJECT_CLASS (acre_settings_mirror_parent_class)->finalize (object);
}

static void
acre_settings_mirror_class_init (AcreSettingsMirrorClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_settings_mirror_finalize;
}

static void
acre_settings_mirror_init (AcreSettingsMirror *self)
{
  self->keys = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, key_free);
}

AcreSettingsMirror *
acre_settings_mirror_new (GSettings *stored)
{
  AcreSettingsMirror *self = g_object_new (ACRE_TYPE_SETTINGS_MIRROR, NULL);
  g_autoptr (GSettingsBackend) memory = g_memory_settings_backend_new ();
  g_autoptr (GSettingsSchema) schema = NULL;
  g_auto (GStrv) names = NULL;

  g_object_get (stored, "settings-schema", &schema, NULL);
  self->stored = g_object_ref (stored);
  self->live = g_settings_new_full (schema, memory, NULL);
  g_signal_connect_object (stored, "changed", G_CALLBACK (on_stored_changed), self, G_CONNECT_SWAPPED);

  names = g_settings_schema_list_keys (schema);
  for (gsize i = 0; names[i] != NULL; i++) {
    g_hash_table_insert (self->keys, g_strdup (names[i]), g_new0 (Key, 1));
    adopt_stored (self, names[i]);
  }
  g_signal_connect_object (self->live, "changed", G_CALLBACK (on_live_changed), self, G_CONNECT_SWAPPED);
  return self;
}

GSettings *
acre_settings_mirror_get_settings (AcreSettingsMirror *self)
{
  return self->live;
}
