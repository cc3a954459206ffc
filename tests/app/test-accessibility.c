/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The program as a screen reader meets it: a process of its own, over AT-SPI. */

#include "desktop.h"
#include "servers.h"

#define ACCESSIBLE "org.a11y.atspi.Accessible"

/* In the first word of an AT-SPI state set. */
#define STATE_FOCUSED (1U << 12)

static GDBusConnection *bus;

/* NULL if the object has gone meanwhile. `object` is a bus name and a path. */
static GVariant *
call (GVariant *object, const char *interface, const char *method, GVariant *arguments)
{
  g_autoptr (GVariant) reply = NULL;
  const char *name, *path;

  g_variant_get (object, "(&s&o)", &name, &path);
  reply = g_dbus_connection_call_sync (bus, name, path, interface, method, arguments, NULL,
                                       G_DBUS_CALL_FLAGS_NONE, -1, NULL, NULL);
  return reply != NULL ? g_variant_get_child_value (reply, 0) : NULL;
}

static char *
dup_property (GVariant *object, const char *name)
{
  g_autoptr (GVariant) boxed =
      call (object, "org.freedesktop.DBus.Properties", "Get", g_variant_new ("(ss)", ACCESSIBLE, name));
  g_autoptr (GVariant) value = boxed != NULL ? g_variant_get_variant (boxed) : NULL;

  return value != NULL ? g_variant_dup_string (value, NULL) : g_strdup ("");
}

/* Appends a line such as `button "Back" focused: description`. */
static void
add_line (GVariant *object, const char *role, GString *text)
{
  g_autoptr (GVariant) states = call (object, ACCESSIBLE, "GetState", NULL);
  g_autofree char *name = dup_property (object, "Name");
  g_autofree char *description = NULL;
  guint32 bits = 0;

  if (states != NULL)
    g_variant_get_child (states, 0, "u", &bits);
  if (bits & STATE_FOCUSED)
    description = dup_property (object, "Description");
  g_string_append_printf (text, "%s \"%s\"%s%s\n", role, name, description != NULL ? " focused: " : "",
                          description != NULL ? description : "");
}

/* The object and those below it. Each question takes a round trip, so boxes get no line, and the insides of
 * a control are passed over. */
static void
describe (GVariant *object, GString *text)
{
  static const char *const boxes[] = { "group", "generic", "widget", "filler", "page", NULL };
  static const char *const controls[] = {
    "button", "push button", "label", "row", "scroll bar", "tab", NULL
  };
  g_autoptr (GVariant) role = call (object, ACCESSIBLE, "GetRoleName", NULL);
  g_autoptr (GVariant) children = NULL;

  if (role == NULL)
    return;
  if (!g_strv_contains (boxes, g_variant_get_string (role, NULL)))
    add_line (object, g_variant_get_string (role, NULL), text);
  if (!g_strv_contains (controls, g_variant_get_string (role, NULL)))
    children = call (object, ACCESSIBLE, "GetChildren", NULL);
  for (gsize i = 0; children != NULL && i < g_variant_n_children (children); i++) {
    g_autoptr (GVariant) child = g_variant_get_child_value (children, i);

    describe (child, text);
  }
}

static char *
describe_desktop (void)
{
  g_autoptr (GVariant) root = g_variant_ref_sink (
      g_variant_new ("(so)", "org.a11y.atspi.Registry", "/org/a11y/atspi/accessible/root"));
  GString *text = g_string_new (NULL);

  describe (root, text);
  return g_string_free (text, FALSE);
}

/* Waits for a line that matches. Then every control must have a name, and not the stand-in that GTK makes
 * from its type. */
static void
expect (const char *pattern)
{
  g_autoptr (GRegex) nameless = g_regex_new (
      "^([a-z ]*(button|box|tab|table|grid)|entry|progress bar|switch|list) \"((Gtk|Adw|Acre)[A-Z]\\w*)?\".*",
      G_REGEX_MULTILINE, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  g_autofree char *text = describe_desktop ();
  g_autofree char *offender = NULL;

  for (gint64 deadline = g_get_monotonic_time () + G_TIME_SPAN_MINUTE;
       !g_regex_match_simple (pattern, text, G_REGEX_MULTILINE, 0);) {
    g_autofree char *failure = g_strdup_printf ("%s, in:\n%s", pattern, text);

    acre_test_iterate (deadline, failure);
    g_free (text);
    text = describe_desktop ();
  }
  if (g_regex_match (nameless, text, 0, &match))
    offender = g_match_info_fetch (match, 0);
  g_assert_cmpstr (offender, ==, NULL);
}

static void
test_start_page (void)
{
  g_autoptr (GSubprocess) process = acre_test_launch (NULL);

  expect ("^(push )?button \".*Open Folder…\"");
  expect ("^list item \"Home");
  acre_test_quit (process);
}

static void
test_place (void)
{
  static const char *const steps[][2] = {
    { "Right", "focused.*(photos|report).*[0-9].*B|(photos|report).*[0-9].*B.*focused" },
    { "alt+2", "\"beach.jpg" },
    { "alt+3", "\"Images" },
    { "alt+4", "\"Compare" },
    { "alt+5", "\"Nothing Is Growing" },
    { "alt+6", "\"Nothing to Suggest" },
    { "ctrl+f", "^(search box|entry) \"Search" },
  };
  g_autofree char *root = acre_test_make_folder ();
  g_autoptr (GSubprocess) process = NULL;

  acre_test_write (root, "photos/beach.jpg", 300000);
  acre_test_write (root, "report.pdf", 100000);
  process = acre_test_launch (root);
  expect ("^row \"photos");
  expect ("\"Map.*\" focused(.|\\n)*button \"Pause Live Updates");
  for (gsize i = 0; i < G_N_ELEMENTS (steps); i++) {
    acre_test_xdotool ("key", steps[i][0], NULL);
    expect (steps[i][1]);
  }
  acre_test_quit (process);
}

static void
test_freeing (void)
{
  g_autofree char *root = acre_test_make_folder ();
  g_autoptr (GSubprocess) process = NULL;

  acre_test_write (root, "film.mkv", 300000);
  acre_test_write (root, "report.pdf", 100000);
  process = acre_test_launch (root);
  expect ("^row \"film.mkv");
  expect ("button \"Pause Live Updates");
  acre_test_xdotool ("key", "Home", "Delete", NULL);
  expect ("button \"Empty Trash \\([0-9]");
  acre_test_xdotool ("key", "ctrl+z", NULL);
  expect ("^row \"film.mkv");

  acre_test_xdotool ("key", "Home", "ctrl+b", NULL);
  expect ("focused: .*In the basket");
  expect (
      "^row \".*\\nIn the basket(.|\\n)*\"Basket: 1 item(.|\\n)*\"Frees [0-9](.|\\n)*button \"Clear Basket");
  acre_test_xdotool ("key", "ctrl+shift+b", NULL);
  expect ("^check ?box \"/.*/(film.mkv|report.pdf)\"");
  g_subprocess_force_exit (process);
  g_assert_true (g_subprocess_wait (process, NULL, NULL));
}

/* The test's own session bus serves as the accessibility bus too. */
static gboolean
start_registry (void)
{
  static const char *const programs[] = { "/usr/libexec/at-spi2-registryd", "/usr/lib/at-spi2-registryd",
                                          NULL };

  g_setenv ("AT_SPI_BUS_ADDRESS", g_getenv ("DBUS_SESSION_BUS_ADDRESS"), TRUE);
  g_setenv ("GTK_A11Y", "atspi", TRUE);
  bus = g_bus_get_sync (G_BUS_TYPE_SESSION, NULL, NULL);
  return acre_test_start_service (programs, NULL, "org.a11y.atspi.Registry");
}

int
main (int argc, char **argv)
{
  acre_test_start_desktop (&argc, &argv);
  if (!start_registry ()) {
    g_print ("1..0 # SKIP at-spi2-core is not installed\n");
    acre_test_clean_up ();
    return 0;
  }
  g_test_add_func ("/accessibility/start-page", test_start_page);
  g_test_add_func ("/accessibility/place", test_place);
  g_test_add_func ("/accessibility/freeing", test_freeing);
  return acre_test_run ();
}
