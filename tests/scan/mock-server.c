/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A GFile that answers from a table, as a GVfs backend would. */

#include "mock-server.h"

G_DECLARE_FINAL_TYPE (MockFile, mock_file, MOCK, FILE, GObject)
G_DECLARE_FINAL_TYPE (MockEnumerator, mock_enumerator, MOCK, ENUMERATOR, GFileEnumerator)

struct _MockFile {
  GObject parent_instance;
  const char *uri; /* interned */
  const MockEntry *table;
};

struct _MockEnumerator {
  GFileEnumerator parent_instance;
  const MockEntry *next;
};

static void file_init (GFileIface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (MockFile,
                               mock_file,
                               G_TYPE_OBJECT,
                               G_IMPLEMENT_INTERFACE (G_TYPE_FILE, file_init))
G_DEFINE_FINAL_TYPE (MockEnumerator, mock_enumerator, G_TYPE_FILE_ENUMERATOR)

static GFile *
new_file (GVfs *vfs, const char *uri, gpointer table)
{
  MockFile *file = g_object_new (mock_file_get_type (), NULL);

  file->uri = g_intern_string (uri);
  file->table = table;
  return G_FILE (file);
}

/* NULL for a root. */
static const char *
parent_of (const char *uri)
{
  const char *root_end = strchr (strstr (uri, "://") + 3, '/') + 1;
  g_autofree char *parent = g_strndup (uri, MAX (strrchr (uri, '/'), root_end) - uri);

  return *root_end != '\0' ? g_intern_string (parent) : NULL;
}

static GFileInfo *
describe (const MockEntry *entry)
{
  GFileInfo *info = g_file_info_new ();
  const char *name = strrchr (entry->uri, '/') + 1;

  g_file_info_set_name (info, name);
  g_file_info_set_display_name (info, entry->display_name != NULL ? entry->display_name : name);
  g_file_info_set_file_type (info, entry->type);
  g_file_info_set_size (info, entry->size);
  return info;
}

static GFileInfo *
next_file (GFileEnumerator *enumerator, GCancellable *cancellable, GError **error)
{
  MockEnumerator *self = MOCK_ENUMERATOR (enumerator);

  for (; self->next->uri != NULL; self->next++)
    if (parent_of (self->next->uri) == MOCK_FILE (g_file_enumerator_get_container (enumerator))->uri)
      return describe (self->next++);
  return NULL;
}

static gboolean
close_enumerator (GFileEnumerator *enumerator, GCancellable *cancellable, GError **error)
{
  return TRUE;
}

static void
mock_enumerator_class_init (MockEnumeratorClass *klass)
{
  G_FILE_ENUMERATOR_CLASS (klass)->next_file = next_file;
  G_FILE_ENUMERATOR_CLASS (klass)->close_fn = close_enumerator;
}

static void
mock_enumerator_init (MockEnumerator *self)
{
}

static GFileEnumerator *
enumerate_children (
    GFile *file, const char *attributes, GFileQueryInfoFlags flags, GCancellable *cancellable, GError **error)
{
  MockEnumerator *enumerator = g_object_new (mock_enumerator_get_type (), "container", file, NULL);

  enumerator->next = MOCK_FILE (file)->table;
  return G_FILE_ENUMERATOR (enumerator);
}

static GFileInfo *
query_info (
    GFile *file, const char *attributes, GFileQueryInfoFlags flags, GCancellable *cancellable, GError **error)
{
  for (const MockEntry *entry = MOCK_FILE (file)->table; entry->uri != NULL; entry++)
    if (g_str_equal (entry->uri, MOCK_FILE (file)->uri))
      return describe (entry);
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, "Not found");
  return NULL;
}

static GFile *
resolve_relative_path (GFile *file, const char *path)
{
  g_autofree char *uri = g_build_path ("/", MOCK_FILE (file)->uri, path, NULL);

  return new_file (NULL, uri, (gpointer) MOCK_FILE (file)->table);
}

static GFile *
get_parent (GFile *file)
{
  const char *uri = parent_of (MOCK_FILE (file)->uri);

  return uri != NULL ? new_file (NULL, uri, (gpointer) MOCK_FILE (file)->table) : NULL;
}

static char *
get_uri (GFile *file)
{
  return g_strdup (MOCK_FILE (file)->uri);
}

static char *
get_uri_scheme (GFile *file)
{
  return g_uri_parse_scheme (MOCK_FILE (file)->uri);
}

static gboolean
has_uri_scheme (GFile *file, const char *scheme)
{
  return g_strcmp0 (g_uri_peek_scheme (MOCK_FILE (file)->uri), scheme) == 0;
}

static char *
get_basename (GFile *file)
{
  return g_path_get_basename (MOCK_FILE (file)->uri);
}

static char *
get_path (GFile *file)
{
  return NULL;
}

static gboolean
is_native (GFile *file)
{
  return FALSE;
}

static GFile *
duplicate (GFile *file)
{
  return g_object_ref (file);
}

static guint
hash (GFile *file)
{
  return g_str_hash (MOCK_FILE (file)->uri);
}

static gboolean
equal (GFile *file, GFile *other)
{
  return MOCK_FILE (file)->uri == MOCK_FILE (other)->uri;
}

static void
file_init (GFileIface *iface)
{
  iface->dup = duplicate;
  iface->hash = hash;
  iface->equal = equal;
  iface->is_native = is_native;
  iface->get_uri = iface->get_parse_name = get_uri;
  iface->get_uri_scheme = get_uri_scheme;
  iface->has_uri_scheme = has_uri_scheme;
  iface->get_basename = get_basename;
  iface->get_path = get_path;
  iface->get_parent = get_parent;
  iface->resolve_relative_path = resolve_relative_path;
  iface->enumerate_children = enumerate_children;
  iface->query_info = query_info;
}

static void
mock_file_class_init (MockFileClass *klass)
{
}

static void
mock_file_init (MockFile *self)
{
}

void
mock_server_start (const char *scheme, const MockEntry *table)
{
  g_assert_true (g_vfs_register_uri_scheme (g_vfs_get_default (), scheme, new_file, (gpointer) table, NULL,
                                            NULL, NULL, NULL));
}
