/* GLib 2.74 loses two strings when g_file_trash() cannot rename. Only the slow unwinder gets through GLib's
 * frames to the caller, by which the leak checker is told to pass over them. */

const char *__asan_default_options (void);
const char *__lsan_default_suppressions (void);

const char *
__asan_default_options (void)
{
  return "fast_unwind_on_malloc=0";
}

const char *
__lsan_default_suppressions (void)
{
  return "leak:^trash_file$\n";
}
