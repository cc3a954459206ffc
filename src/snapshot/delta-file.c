/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The file that holds the delta between two visits: a header with its own checksum, so that listing reads no
 * further, and then the packed delta. Later versions keep the header's layout. */

#include "config.h"

#include "snapshot/delta-file.h"

#include <glib/gi18n.h>

#include "snapshot/tree-delta.h"
#include "system/output.h"

#define MAGIC "Acreage"
#define VERSION 1

/* Numbers are little-endian. */
typedef struct {
  char magic[sizeof MAGIC - 1];
  guint8 version;
  guint64 times[2], bytes[2];
  guint8 checksum[8]; /* the start of the SHA-256 of all above */
} Header;

static Header
with_checksum (Header header)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  guint8 digest[32];
  gsize length = sizeof digest;

  g_checksum_update (checksum, (const guint8 *) &header, offsetof (Header, checksum));
  g_checksum_get_digest (checksum, digest, &length);
  memcpy (header.checksum, digest, sizeof header.checksum);
  return header;
}

static void
write_contents (AcreOutput *output, gconstpointer data)
{
  GBytes *const *parts = data;

  for (int i = 0; i < 2; i++)
    g_string_append_len (output->pending, g_bytes_get_data (parts[i], NULL),
                         (gssize) g_bytes_get_size (parts[i]));
}

gboolean
acre_delta_file_save (const char *path, const AcreVisit ends[2], GBytes *delta, GError **error)
{
  g_autoptr (GFile) file = g_vfs_get_file_for_path (g_vfs_get_local (), path);
  g_autoptr (GBytes) packed = acre_delta_pack (delta);
  g_autoptr (GBytes) start = NULL;
  Header header = { .version = VERSION };

  memcpy (header.magic, MAGIC, sizeof header.magic);
  for (int i = 0; i < 2; i++) {
    header.times[i] = GUINT64_TO_LE (ends[i].time);
    header.bytes[i] = GUINT64_TO_LE (ends[i].bytes);
  }
  header = with_checksum (header);
  start = g_bytes_new (&header, sizeof header);
  return acre_output_to_file (file, 0600, NULL, write_contents, (GBytes *[]){ start, packed }, NULL, error);
}

static gboolean
fail_damaged (GError **error)
{
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, _ ("A remembered scan is damaged"));
  return FALSE;
}

static gboolean
check_header (const char *data, gsize size, Header *header, GError **error)
{
  if (size < sizeof *header)
    return fail_damaged (error);
  memcpy (header, data, sizeof *header);
  *header = with_checksum (*header);
  if (memcmp (header, data, sizeof *header) != 0)
    return fail_damaged (error);
  if (header->version > VERSION)
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                         _ ("A later version of Acreage remembered this scan"));
  return header->version <= VERSION;
}

gboolean
acre_delta_file_peek (const char *path, AcreVisit ends[2], GError **error)
{
  g_autoptr (GFile) file = g_vfs_get_file_for_path (g_vfs_get_local (), path);
  g_autoptr (GFileInputStream) stream = g_file_read (file, NULL, error);
  char data[sizeof (Header)];
  Header header;
  gsize size;

  if (stream == NULL ||
      !g_input_stream_read_all (G_INPUT_STREAM (stream), data, sizeof data, &size, NULL, error) ||
      !check_header (data, size, &header, error))
    return FALSE;
  for (int i = 0; i < 2; i++)
    ends[i] = (AcreVisit){ (gint64) GUINT64_FROM_LE (header.times[i]), GUINT64_FROM_LE (header.bytes[i]) };
  return TRUE;
}

GBytes *
acre_delta_file_load (const char *path, GError **error)
{
  g_autoptr (GFile) file = g_vfs_get_file_for_path (g_vfs_get_local (), path);
  g_autoptr (GBytes) contents = g_file_load_bytes (file, NULL, NULL, error);
  g_autoptr (GBytes) packed = NULL;
  GBytes *delta;
  Header header;

  if (contents == NULL ||
      !check_header (g_bytes_get_data (contents, NULL), g_bytes_get_size (contents), &header, error))
    return NULL;
  packed = g_bytes_new_from_bytes (contents, sizeof header, g_bytes_get_size (contents) - sizeof header);
  delta = acre_delta_unpack (packed);
  if (delta == NULL)
    fail_damaged (error);
  return delta;
}
