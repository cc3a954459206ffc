/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes to standard output and standard error: text for people, and JSON for programs. */

#include "config.h"

#include "cli/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "text/text.h"

void
acre_terminal_init (void)
{
  static char buffer[64 * 1024];

  /* The number of a closed stream would go to the next file opened, and the output with it. /dev/null takes
   * its place, opened in the opposite direction, so that using it fails as a closed stream does. */
  for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
    if (fcntl (fd, F_GETFD) < 0)
      open ("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY);

  /* A report reaches a terminal in one piece, and so does not flicker. */
  setvbuf (stdout, buffer, _IOFBF, sizeof buffer);
  /* Only the main thread prints. */
  __fsetlocking (stdout, FSETLOCKING_BYCALLER);
}

gboolean
acre_is_terminal (int fd)
{
  return isatty (fd) && g_strcmp0 (g_getenv ("TERM"), "dumb") != 0;
}

guint
acre_terminal_columns (void)
{
  struct winsize size;

  return ioctl (STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : G_MAXUINT;
}

guint
acre_terminal_rows (void)
{
  struct winsize size;

  return ioctl (STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 0 ? size.ws_row : G_MAXUINT;
}

static void
put_text (const char *text, FILE *stream)
{
  const char *charset;
  g_autofree char *converted = NULL;

  if (!g_get_charset (&charset) && !g_str_equal (charset, "ANSI_X3.4-1968") && !g_str_is_ascii (text)) {
    g_autofree char *nearest = g_strconcat (charset, "//TRANSLIT", NULL);

    converted = g_convert (text, -1, nearest, "UTF-8", NULL, NULL, NULL);
  }
  fputs (converted != NULL ? converted : text, stream);
}

void
acre_print (const char *format, ...)
{
  g_autofree char *text = NULL;
  va_list arguments;

  va_start (arguments, format);
  text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  put_text (text, stdout);
}

void
acre_print_right_aligned (const char *text, guint columns)
{
  guint width = 0;

  for (const char *next = text; *next != '\0'; next = g_utf8_next_char (next))
    width += g_unichar_iswide (g_utf8_get_char (next)) ? 2 : 1;
  acre_print ("%*s%s", (int) (columns - MIN (width, columns)), "", text);
}

void
acre_print_error (const char *message)
{
  g_autofree char *text = acre_text_from_name (message);
  g_autofree char *line = g_strconcat ("acreage-cli: ", text, "\n", NULL);

  put_text (line, stderr);
  fflush (stderr);
}

void
acre_set_status_line (const char *text)
{
  g_autofree char *line = g_strconcat ("\r\033[K" ACRE_WRAP_OFF, text, ACRE_WRAP_ON, NULL);

  put_text (line, stderr);
  fflush (stderr);
}

/* Prints the ASCII that JSON takes as it is, which is most paths whole, and returns what follows. */
static const char *
print_plain (const char *text)
{
  const char *end = text;

  while ((guchar) *end >= ' ' && (guchar) *end < 0x7F && *end != '"' && *end != '\\')
    end++;
  fwrite (text, 1, end - text, stdout);
  return end;
}

void
acre_print_json_path (const char *path)
{
  acre_print_json_bytes ("path", path);
}

gboolean
acre_print_json_string (const char *bytes)
{
  gboolean exact = TRUE;

  putchar ('"');
  for (const char *next = print_plain (bytes); *next != '\0'; next = print_plain (next)) {
    gunichar character = g_utf8_get_char_validated (next, -1);
    const char *end = g_utf8_next_char (next);

    if (!g_unichar_validate (character)) {
      printf ("\\\\x%02X", (guchar) *next++);
      exact = FALSE;
      continue;
    }
    /* More than JSON demands: terminals obey the C1 controls, and some readers end a line at a separator. */
    if (character < ' ' || (character >= 0x7F && character < 0xA0) || character == 0x2028 ||
        character == 0x2029)
      printf ("\\u%04x", character);
    else if (character == '"' || character == '\\')
      printf ("\\%c", *next);
    else
      fwrite (next, 1, end - next, stdout);
    next = end;
  }
  putchar ('"');
  return exact;
}

void
acre_print_json_bytes (const char *member, const char *bytes)
{
  putchar ('"');
  fputs (member, stdout);
  fputs ("\": ", stdout);
  if (!acre_print_json_string (bytes)) {
    g_autofree char *encoded = g_base64_encode ((const guchar *) bytes, strlen (bytes));

    printf (", \"%s_base64\": \"%s\"", member, encoded);
  }
}

gboolean
acre_flush (GError **error)
{
  int reason = fflush (stdout) != 0 ? errno : ferror (stdout) ? EIO : 0;

  if (reason != 0)
    g_set_error (error, G_IO_ERROR, g_io_error_from_errno (reason),
                 _ ("Could not write to standard output: %s"), g_strerror (reason));
  return reason == 0;
}
