/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A desktop for one test program: its own Xvfb and session bus, and real pointer and key events. */

#include "desktop.h"

#include <gdk/x11/gdkx.h>

#include "compat/dialog.h"
#include "compat/surface.h"
#include "servers.h"

/* GTK 4.24 gives this warning for any popover on an X server with no compositor, in a program of ten lines
 * too. */
#define POPOVER_WARNING "gdk_frame_timings_submitted() called on submitted frame"

static GLogWriterOutput
write_log (GLogLevelFlags level, const GLogField *fields, gsize n_fields, gpointer user_data)
{
  for (gsize i = 0; i < n_fields; i++)
    if (g_str_equal (fields[i].key, "MESSAGE") && fields[i].length < 0 &&
        strstr (fields[i].value, POPOVER_WARNING) != NULL)
      return G_LOG_WRITER_HANDLED;
  return g_log_writer_default (level, fields, n_fields, user_data);
}

void
acre_test_start_desktop (int *argc, char ***argv)
{
  g_autofree char *number = NULL, *display = NULL;

  acre_test_init (argc, argv);

  if (acre_test_start_bus ())
    number = acre_test_start_server ((const char *[]){ "Xvfb", "-displayfd", "1", "-nolisten", "tcp",
                                                       "-noreset", "-screen", "0", "1920x1080x24", NULL });
  if (number == NULL) {
    g_print ("1..0 # SKIP Needs dbus-daemon and Xvfb\n");
    acre_test_clean_up ();
    exit (0);
  }
  display = g_strconcat (":", number, NULL);

  g_setenv ("DISPLAY", display, TRUE);
  g_setenv ("GDK_BACKEND", "x11", TRUE);
  g_setenv ("GIO_USE_VFS", "local", TRUE);
  g_setenv ("GIO_USE_VOLUME_MONITOR", "unix", TRUE);
  g_setenv ("GVFS_REMOTE_VOLUME_MONITOR_IGNORE", "1", TRUE);
  g_setenv ("GSETTINGS_BACKEND", "memory", TRUE);
  g_setenv ("GTK_A11Y", "test", TRUE);
  g_setenv ("ADW_DISABLE_PORTAL", "1", TRUE);
  if (g_getenv ("GSK_RENDERER") == NULL) {
    g_setenv ("GSK_RENDERER", "cairo", TRUE);
    g_setenv (ACRE_NO_GL_VARIABLE, ACRE_NO_GL_VALUE, TRUE);
  }
  g_log_set_writer_func (write_log, NULL, NULL);
}

void
acre_test_gtk_init (int *argc, char ***argv)
{
  g_autoptr (GtkCssProvider) style = NULL;

  acre_test_start_desktop (argc, argv);
  adw_init ();
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, "gtk-cursor-blink", FALSE, NULL);
  style = gtk_css_provider_new ();
  gtk_css_provider_load_from_resource (style, "/io/github/acreage/Acreage/style.css");
  gtk_style_context_add_provider_for_display (gdk_display_get_default (), GTK_STYLE_PROVIDER (style),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static char *
dup_window_id (GtkNative *native)
{
  /* GTK 4.18 deprecates its X11 backend, which xdotool needs. */
  G_GNUC_BEGIN_IGNORE_DEPRECATIONS
  return g_strdup_printf ("%lu", gdk_x11_surface_get_xid (gtk_native_get_surface (native)));
  G_GNUC_END_IGNORE_DEPRECATIONS
}

void
acre_test_give_keyboard (GtkWidget *widget)
{
  g_autofree char *id = dup_window_id (GTK_NATIVE (gtk_widget_get_root (widget)));

  acre_test_xdotool ("windowfocus", "--sync", id, NULL);
}

void
acre_test_present (GtkWindow *window)
{
  gtk_window_present (window);
  acre_test_wait_for_frame (GTK_WIDGET (window));
  /* Newer GTK lets a right-to-left window grow leftwards, which with no window manager is off the screen. */
  if (gtk_widget_get_direction (GTK_WIDGET (window)) == GTK_TEXT_DIR_RTL) {
    g_autofree char *id = dup_window_id (GTK_NATIVE (window));

    acre_test_xdotool ("windowmove", id, "0", "0", NULL);
  }
  acre_test_give_keyboard (GTK_WIDGET (window));
  acre_test_wait_until (gtk_window_is_active (window));
}

void
acre_test_set_minimized (GtkWindow *window, gboolean minimized)
{
  GdkToplevel *toplevel = GDK_TOPLEVEL (gtk_native_get_surface (GTK_NATIVE (window)));
  g_autofree char *id = dup_window_id (GTK_NATIVE (window));

  acre_test_xdotool (minimized ? "windowunmap" : "windowmap", id, NULL);
  acre_test_wait_until (((gdk_toplevel_get_state (toplevel) & GDK_TOPLEVEL_STATE_MINIMIZED) != 0) ==
                        minimized);
}

GtkWindow *
acre_test_show (GtkWidget *widget, int width, int height)
{
  GtkWidget *window = adw_window_new ();

  adw_window_set_content (ADW_WINDOW (window), widget);
  gtk_window_set_default_size (GTK_WINDOW (window), width, height);
  acre_test_present (GTK_WINDOW (window));
  return GTK_WINDOW (window);
}

static void
set_flag (gboolean *flag)
{
  *flag = TRUE;
}

void
acre_test_wait_for_frame (GtkWidget *widget)
{
  g_autoptr (GdkFrameClock) clock = NULL;
  gboolean painted = FALSE;
  gulong handler;

  acre_test_wait_until (gtk_widget_get_mapped (widget) && gtk_widget_get_width (widget) > 0);
  clock = g_object_ref (gtk_widget_get_frame_clock (widget));
  handler = g_signal_connect_swapped (clock, "after-paint", G_CALLBACK (set_flag), &painted);
  gdk_frame_clock_request_phase (clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
  acre_test_wait_until (painted);
  g_clear_signal_handler (&handler, clock);
}

static gboolean
set_flag_once (gpointer flag)
{
  set_flag (flag);
  return G_SOURCE_REMOVE;
}

/* The end of xdotool may be noticed before the events that it sent. */
static void
handle_sent_events (void)
{
  gboolean handled = FALSE;

  if (gdk_display_get_default () == NULL)
    return;
  gdk_display_sync (gdk_display_get_default ());
  g_idle_add_full (GDK_PRIORITY_EVENTS + 1, set_flag_once, &handled, NULL);
  acre_test_wait_until (handled);
}

/* With newer keyboard maps xdotool adds Alt to a function key that it is given by name. Xvfb numbers F1 to
 * F10 in a row. */
static char *
dup_with_key_code (const char *argument)
{
  const guint code_of_f1 = 67;
  const char *plus = strrchr (argument, '+'), *key = plus != NULL ? plus + 1 : argument;
  guint64 number;

  if (key[0] != 'F' || !g_ascii_string_to_unsigned (key + 1, 10, 1, 10, &number, NULL))
    return g_strdup (argument);
  return g_strdup_printf ("%.*s%u", (int) (key - argument), argument, code_of_f1 + (guint) number - 1);
}

void
acre_test_xdotool (const char *first, ...)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_autoptr (GSubprocess) process = NULL;
  g_autoptr (GAsyncResult) result = NULL;
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) argv = NULL;
  va_list arguments;

  g_strv_builder_add (builder, "xdotool");
  va_start (arguments, first);
  for (const char *argument = first; argument != NULL; argument = va_arg (arguments, const char *)) {
    g_autofree char *sent = dup_with_key_code (argument);

    g_strv_builder_add (builder, sent);
  }
  va_end (arguments);
  argv = g_strv_builder_end (builder);

  process = g_subprocess_newv ((const char *const *) argv, G_SUBPROCESS_FLAGS_NONE, &error);
  g_assert_no_error (error);
  g_subprocess_wait_check_async (process, NULL, acre_test_store_result, &result);
  acre_test_wait_until (result != NULL);
  g_subprocess_wait_check_finish (process, result, &error);
  g_assert_no_error (error);
  handle_sent_events ();
}

GSubprocess *
acre_test_launch (const char *location)
{
  g_autofree char *program = g_test_build_filename (G_TEST_BUILT, "..", "src", "app", "acreage", NULL);
  g_autoptr (GError) error = NULL;
  GSubprocess *process = g_subprocess_new (G_SUBPROCESS_FLAGS_STDERR_PIPE, &error, program, location, NULL);

  g_assert_no_error (error);
  acre_test_xdotool ("search", "--sync", "--all", "--onlyvisible", "--pid",
                     g_subprocess_get_identifier (process), "--name", ".", "windowfocus", "--sync", NULL);
  return process;
}

void
acre_test_quit (GSubprocess *process)
{
  g_autofree char *complaints = NULL;

  acre_test_xdotool ("key", "ctrl+q", NULL);
  g_assert_true (g_subprocess_communicate_utf8 (process, NULL, NULL, NULL, &complaints, NULL));
  g_assert_cmpstr (complaints, ==, "");
  g_assert_true (g_subprocess_get_successful (process));
}

void
acre_test_point_at (GtkWidget *widget, double x, double y)
{
  GtkNative *native = gtk_widget_get_native (widget);
  g_autofree char *id = NULL, *x_text = NULL, *y_text = NULL;
  int scale = gtk_widget_get_scale_factor (widget);
  graphene_point_t point;
  double left, top;

  acre_test_wait_for_frame (widget);
  g_assert_true (gtk_widget_compute_point (widget, GTK_WIDGET (native), &GRAPHENE_POINT_INIT (x, y), &point));
  gtk_native_get_surface_transform (native, &left, &top);
  id = dup_window_id (native);
  x_text = g_strdup_printf ("%d", (int) ((point.x + left) * scale));
  y_text = g_strdup_printf ("%d", (int) ((point.y + top) * scale));
  acre_test_xdotool ("mousemove", "--window", id, x_text, y_text, NULL);
}

void
acre_test_click (GtkWidget *widget, int button)
{
  const char number[] = { '0' + button, '\0' };

  g_assert_nonnull (widget);
  acre_test_wait_for_frame (widget);
  acre_test_point_at (widget, gtk_widget_get_width (widget) / 2.0, gtk_widget_get_height (widget) / 2.0);
  acre_test_xdotool ("click", number, NULL);
}

static GtkWidget *
find (GtkWidget *widget, gboolean (*matches) (GtkWidget *, gconstpointer), gconstpointer wanted)
{
  GtkWidget *found = NULL;

  if (!gtk_widget_get_mapped (widget))
    return NULL;
  if (matches (widget, wanted))
    return widget;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = find (child, matches, wanted);
  return found;
}

static gboolean
has_type (GtkWidget *widget, gconstpointer type)
{
  return G_TYPE_CHECK_INSTANCE_TYPE (widget, *(const GType *) type);
}

static gboolean
has_text (GtkWidget *widget, gconstpointer wanted)
{
  const char *text = NULL;

  if (GTK_IS_LABEL (widget))
    text = gtk_label_get_text (GTK_LABEL (widget));
  else if (GTK_IS_INSCRIPTION (widget))
    text = gtk_inscription_get_text (GTK_INSCRIPTION (widget));
  return text != NULL && strstr (text, wanted) != NULL;
}

gpointer
acre_test_find (GtkWidget *top, GType type)
{
  return find (top, has_type, &type);
}

GtkWidget *
acre_test_find_text (GtkWidget *top, const char *text)
{
  return find (top, has_text, text);
}

/* A dialog inside a window is laid out some frames after it is mapped. */
static gboolean
is_dialog_with_text (GtkWidget *widget, gconstpointer text)
{
  GtkWidget *label = acre_widget_get_dialog (widget) == widget ? acre_test_find_text (widget, text) : NULL;

  return label != NULL && gtk_widget_get_width (label) > 0;
}

GtkWidget *
acre_test_find_dialog (const char *text)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();
  GtkWidget *found = NULL;

  for (const GList *link = windows; link != NULL && found == NULL; link = link->next)
    found = find (link->data, is_dialog_with_text, text);
  return found;
}

GtkWindow *
acre_test_window_of_dialog (GtkWidget *dialog)
{
  return GTK_IS_WINDOW (dialog) ? gtk_window_get_transient_for (GTK_WINDOW (dialog))
                                : GTK_WINDOW (gtk_widget_get_root (dialog));
}

void
acre_test_focus_dialog (GtkWidget *dialog)
{
  acre_test_present (GTK_WINDOW (gtk_widget_get_root (dialog)));
}

void
acre_test_respond (GtkWidget *alert, const char *response)
{
  g_autoptr (GtkWidget) held = g_object_ref (alert);

  g_signal_emit_by_name (alert, "response", response);
  acre_dialog_close (alert);
}
