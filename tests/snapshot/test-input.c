/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Snapshots as they arrive: packed, saved again by other programs, in pieces, cut short, damaged or endless.
 */

#include <gio/gunixinputstream.h>
#include <sys/socket.h>
#include <unistd.h>

#include "reading.h"
#include "snapshot/builder.h"
#include "snapshot/zstd-converter.h"

#define HEAD "[1,2,{},[{\"name\":\"/r\"}"

static const char *const samples[] = { "ncdu-1.18.json", "qdirstat-1.0.cache" };

static GBytes *
pack (GBytes *bytes, gboolean zstd)
{
  g_autoptr (GConverter) compressor =
      zstd ? acre_zstd_compressor_new (1)
           : G_CONVERTER (g_zlib_compressor_new (G_ZLIB_COMPRESSOR_FORMAT_GZIP, 1));

  return acre_test_convert (compressor, bytes);
}

static void
append_packed (GString *file, const char *text, gsize size, gboolean zstd)
{
  g_autoptr (GBytes) plain = g_bytes_new_static (text, size);
  g_autoptr (GBytes) packed = pack (plain, zstd);

  g_string_append_len (file, g_bytes_get_data (packed, NULL), (gssize) g_bytes_get_size (packed));
}

typedef struct {
  const GString *file;
  int fd;
} Sending;

/* Each packet is one read, so a buffer ends after every byte. */
static gpointer
send_bytewise (gpointer data)
{
  const Sending *job = data;

  for (gsize i = 0; i < job->file->len; i++)
    send (job->fd, job->file->str + i, 1, MSG_NOSIGNAL);
  close (job->fd);
  return NULL;
}

static AcreTree *
read_bytewise (const GString *file, GError **error)
{
  Sending job = { file };
  GInputStream *stream;
  GThread *sender;
  AcreTree *tree;
  int fds[2];

  g_assert_no_errno (socketpair (AF_UNIX, SOCK_SEQPACKET, 0, fds));
  job.fd = fds[1];
  sender = g_thread_new ("sender", send_bytewise, &job);
  stream = g_unix_input_stream_new (fds[0], TRUE);
  tree = acre_snapshot_read (stream, NULL, NULL, error);
  g_object_unref (stream);
  g_thread_join (sender);
  return tree;
}

static void
assert_reads_as (const GString *file, const AcreTree *expected)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (AcreTree) at_once = acre_test_read (file->str, file->len, &error);
  g_autoptr (AcreTree) bytewise = error == NULL ? read_bytewise (file, &error) : NULL;

  g_assert_no_error (error);
  acre_test_assert_same_tree (expected, at_once, FALSE);
  acre_test_assert_same_tree (expected, bytewise, FALSE);
}

static void
assert_reads_plain_and_packed (const GString *file, const AcreTree *expected)
{
  assert_reads_as (file, expected);
  for (int zstd = FALSE; zstd <= TRUE; zstd++) {
    g_autoptr (GString) in_two = g_string_new (NULL);

    append_packed (in_two, file->str, 101, zstd);
    append_packed (in_two, file->str + 101, file->len - 101, zstd);
    assert_reads_as (in_two, expected);
  }
}

static void
test_saved_again (void)
{
  static const char *const encodings[] = { "UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE" };

  for (gsize i = 0; i < G_N_ELEMENTS (samples); i++) {
    g_autoptr (GBytes) sample = acre_test_sample (samples[i]);
    g_autoptr (AcreTree) expected = acre_test_read_text (g_bytes_get_data (sample, NULL));

    for (gsize j = 0; j < 2 * G_N_ELEMENTS (encodings); j++) {
      g_autoptr (GString) text = g_string_new (j % 2 == 0 ? "" : "\xEF\xBB\xBF");
      g_autoptr (GString) file = g_string_new (NULL);
      g_autofree char *encoded = NULL;
      gsize size;

      g_string_append (text, g_bytes_get_data (sample, NULL));
      g_string_replace (text, ",", " ,\n\t ", 0);
      g_string_replace (text, "[1", "[\n  1", 0);
      g_string_replace (text, "\":", "\" : ", 0);
      g_string_replace (text, "\n", j % 3 == 0 ? "\n" : "\r\n", 0);
      encoded = g_convert (text->str, -1, encodings[j / 2], "UTF-8", NULL, &size, NULL);
      assert_reads_plain_and_packed (g_string_append_len (file, encoded, (gssize) size), expected);
    }
  }
}

static void
test_many_buffers (void)
{
  g_autoptr (AcreTree) tree = acre_test_random_tree ("/r", 1, 5000);
  g_autoptr (GBytes) export = acre_test_export (tree);
  g_autoptr (GString) cut =
      g_string_new_len (g_bytes_get_data (export, NULL), (gssize) g_bytes_get_size (export) - 3);

  for (int zstd = FALSE; zstd <= TRUE; zstd++) {
    g_autoptr (GBytes) packed = pack (export, zstd);
    g_autoptr (AcreTree) read =
        acre_test_read (g_bytes_get_data (packed, NULL), g_bytes_get_size (packed), NULL);

    acre_test_assert_same_tree (tree, read, FALSE);
  }
  acre_test_assert_refused (cut->str, cut->len, "line 5002, *cut short");
}

/* A cache whose lines are all sound may be whole, since scripts that imitate its writer omit the last line.
 */
static void
assert_cut_is_told (const char *text, gsize size, gboolean is_cache)
{
  g_autofree char *warning = NULL;
  g_autoptr (AcreTree) tree = is_cache ? acre_test_read_warned (text, size, &warning, NULL) : NULL;

  if (tree != NULL)
    g_assert_true (warning != NULL && strstr (warning, "cut short") != NULL);
  else
    acre_test_assert_refused (text, size, "line *, column *: the file is cut short");
}

/* From the first length that tells the format, up to the last byte that the format needs. */
static void
test_cut_short (void)
{
  for (gsize i = 0; i < G_N_ELEMENTS (samples); i++) {
    g_autoptr (GBytes) sample = acre_test_sample (samples[i]);
    const char *text = g_bytes_get_data (sample, NULL);
    const char *trailer = strstr (text, "# Elapsed");

    for (gsize size = 10; size < (trailer != NULL ? (gsize) (trailer - text) : strlen (text)); size++)
      assert_cut_is_told (text, size, trailer != NULL);

    for (int zstd = FALSE; zstd <= TRUE; zstd++) {
      g_autoptr (GBytes) packed = pack (sample, zstd);

      for (gsize size = 4; size < g_bytes_get_size (packed); size++)
        acre_test_assert_refused (g_bytes_get_data (packed, NULL), size, "line *: the file is cut short");
    }
  }
}

static void
test_bad_checksum (void)
{
  g_autoptr (GBytes) sample = acre_test_sample (samples[0]);

  for (int zstd = FALSE; zstd <= TRUE; zstd++) {
    g_autoptr (GString) file = g_string_new (NULL);

    append_packed (file, g_bytes_get_data (sample, NULL), g_bytes_get_size (sample), zstd);
    file->str[file->len - 1] ^= 1;
    acre_test_assert_refused (file->str, file->len, "*compressed data is damaged*");
  }
}

static GString *
repeat (const char *head, const char *part, guint count)
{
  GString *text = g_string_new (head);

  while (count-- > 0)
    g_string_append (text, part);
  return text;
}

static void
test_depth (void)
{
  g_autoptr (GString) text = repeat (HEAD, ",[{\"name\":\"d\"}", ACRE_SNAPSHOT_DEPTH_MAX);
  g_autoptr (GString) deeper = repeat (text->str, ",[{\"name\":\"d\"}", 1);
  g_autoptr (GString) whole = repeat (text->str, "]", ACRE_SNAPSHOT_DEPTH_MAX + 2);
  g_autoptr (AcreTree) tree = acre_test_read_text (whole->str);
  g_autoptr (GBytes) export = acre_test_export (tree);
  g_autoptr (AcreTree) again =
      acre_test_read (g_bytes_get_data (export, NULL), g_bytes_get_size (export), NULL);

  g_assert_cmpuint (acre_tree_totals (again, ACRE_ROOT).folders, ==, ACRE_SNAPSHOT_DEPTH_MAX);
  acre_test_assert_refused (deeper->str, deeper->len, "*nested more than 100*000 deep");
}

static void
test_limits (void)
{
  static const struct {
    const char *head, *part;
    guint count;
    const char *tail, *glob;
  } cases[] = {
    { HEAD ",{\"name\":\"", "x", ACRE_NAME_MAX + 1, "\"}]]", "*longer than 4*095 bytes" },
    { HEAD ",{\"name\":\"", "x", 100000, "", "*longer than*" },
    { HEAD ",{\"x\":", "[", 1000, "", "*nested more than*" },
    { HEAD, ",{\"name\":\"a\"}", 100002, "]]", "*repeated*" },
    { "[qdirstat 1.0 cache file]\nD /", "x", 1100000, "", "*longer than*" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GString) text = repeat (cases[i].head, cases[i].part, cases[i].count);

    g_string_append (text, cases[i].tail);
    acre_test_assert_refused (text->str, text->len, cases[i].glob);
  }
}

/* A terabyte of spaces. */
static void
test_bomb (void)
{
  g_autofree char *spaces = g_strnfill (10000000, ' ');
  g_autoptr (GString) frame = g_string_new (NULL);
  g_autoptr (GString) file = g_string_new (NULL);

  append_packed (frame, spaces, strlen (spaces), TRUE);
  append_packed (file, HEAD, strlen (HEAD), TRUE);
  for (int i = 0; i < 100000; i++)
    g_string_append_len (file, frame->str, (gssize) frame->len);
  acre_test_assert_refused (file->str, file->len, "*unpacks to over 256*");
}

static void
test_cancelled (void)
{
  g_autoptr (GInputStream) stream = g_memory_input_stream_new_from_data (HEAD "]]", -1, NULL);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  g_cancellable_cancel (cancellable);
  g_assert_null (acre_snapshot_read (stream, NULL, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  acre_test_init (&argc, &argv);
  g_test_add_func ("/input/saved-again", test_saved_again);
  g_test_add_func ("/input/many-buffers", test_many_buffers);
  g_test_add_func ("/input/cut-short", test_cut_short);
  g_test_add_func ("/input/bad-checksum", test_bad_checksum);
  g_test_add_func ("/input/depth", test_depth);
  g_test_add_func ("/input/limits", test_limits);
  g_test_add_func ("/input/bomb", test_bomb);
  g_test_add_func ("/input/cancelled", test_cancelled);
  return acre_test_run ();
}
