/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Fits a size that is level and then rises in a straight line, by least squares for each possible start. */

#include "config.h"

#include "history/trend.h"

#include <glib/gi18n.h>

#include "text/text.h"

#define DAY (24 * 60 * 60)
#define WEEK (7 * DAY)

/* A fall by more than this share of the size's range is a clean-up, and only what follows it is fitted. */
#define CLEAN_UP_SHARE 0.25

/* Less than these is no trend. The fit is the share of the variance that the line explains. */
#define MIN_POINTS 3
#define MIN_SPAN DAY
#define MIN_FIT 0.6
#define MIN_RISE_SHARE 0.001

/* One step with more than this share of the rise is a jump, and has no rate. */
#define JUMP_SHARE 0.9

/* A steady trend also meets these, and neither half of it is so many times as steep as the other. */
#define STEADY_POINTS 5
#define STEADY_SPAN (4 * DAY)
#define STEADY_FIT 0.95
#define STEADY_RATIO 2

/* A trend is carried forward for so many times its own length, and at most for so long. */
#define REACH_FACTOR 50
#define REACH_MAX (10.0 * 365 * DAY)

typedef struct {
  double slope; /* bytes a second */
  double fit;
} Line;

/* Points before `start` count as if they were at its time. */
static Line
fit_line (const AcreVisit *points, guint n_points, guint start)
{
  double mean_x = 0, mean_y = 0, xx = 0, xy = 0, yy = 0;

  for (guint i = 0; i < n_points; i++) {
    mean_x += (double) (points[MAX (i, start)].time - points[start].time) / n_points;
    mean_y += ((double) points[i].bytes - (double) points[0].bytes) / n_points;
  }
  for (guint i = 0; i < n_points; i++) {
    double x = (double) (points[MAX (i, start)].time - points[start].time) - mean_x;
    double y = (double) points[i].bytes - (double) points[0].bytes - mean_y;

    xx += x * x;
    xy += x * y;
    yy += y * y;
  }
  return xx > 0 && yy > 0 ? (Line){ xy / xx, xy * xy / (xx * yy) } : (Line){ 0 };
}

static double
rise (const AcreVisit *from, const AcreVisit *to)
{
  return (double) to->bytes - (double) from->bytes;
}

static guint
find_last_clean_up (const AcreVisit *points, guint n_points)
{
  guint64 least = G_MAXUINT64, most = 0;
  guint position = n_points - 1;

  for (guint i = 0; i < n_points; i++) {
    least = MIN (least, points[i].bytes);
    most = MAX (most, points[i].bytes);
  }
  while (position > 0 && rise (&points[position], &points[position - 1]) <= CLEAN_UP_SHARE * (most - least))
    position--;
  return position;
}

static guint
find_start (const AcreVisit *points, guint n_points)
{
  guint best = 0;
  double best_fit = 0;

  for (guint start = 0; start + 1 < n_points; start++) {
    double fit = fit_line (points, n_points, start).fit;

    if (fit > best_fit) {
      best = start;
      best_fit = fit;
    }
  }
  return best;
}

/* Whether the rise is spread over several steps, and has not ended. */
static gboolean
is_gradual (const AcreVisit *points, guint n_points)
{
  const AcreVisit *last = &points[n_points - 1], *recent = last - 1;
  double whole = rise (points, last);

  for (const AcreVisit *point = points; point < last; point++)
    if (rise (point, point + 1) > JUMP_SHARE * whole &&
        point[1].time - point->time < JUMP_SHARE * JUMP_SHARE * (last->time - points->time))
      return FALSE;
  while (recent > points && last->time - recent->time < (last->time - points->time) / 4)
    recent--;
  return whole > MIN_RISE_SHARE * last->bytes && rise (recent, last) > whole / 50;
}

static gboolean
is_steady (const AcreVisit *points, guint n_points, Line line)
{
  guint middle = n_points / 2;
  double early = fit_line (points, middle + 1, 0).slope;
  double late = fit_line (points + middle, n_points - middle, 0).slope;

  return n_points >= STEADY_POINTS && points[n_points - 1].time - points->time >= STEADY_SPAN &&
         line.fit >= STEADY_FIT && early < STEADY_RATIO * late && late < STEADY_RATIO * early;
}

AcreTrend
acre_trend_find (const GArray *series)
{
  const AcreVisit *points = (const AcreVisit *) series->data;
  guint first, n_points;
  Line line;

  if (series->len < MIN_POINTS)
    return (AcreTrend){ 0 };
  first = find_last_clean_up (points, series->len);
  first += find_start (points + first, series->len - first);
  points += first;
  n_points = series->len - first;
  line = fit_line (points, n_points, 0);

  if (n_points < MIN_POINTS || points[n_points - 1].time - points->time < MIN_SPAN || line.slope <= 0 ||
      line.fit < MIN_FIT || !is_gradual (points, n_points))
    return (AcreTrend){ 0 };
  return (AcreTrend){ TRUE,         is_steady (points, n_points, line), first == 0,
                      points->time, points[n_points - 1].time,          MIN (line.slope * WEEK + 0.5, 1e18) };
}

gint64
acre_trend_predict_full (const AcreTrend *trend, guint64 available, gint64 now)
{
  double span = (double) (trend->until - trend->since), left;

  if (!trend->is_steady || trend->bytes_per_week == 0 || now - trend->until > span)
    return 0;
  left = (double) available / (double) trend->bytes_per_week * WEEK;
  return left <= MIN (REACH_FACTOR * span, REACH_MAX) ? now + (gint64) left : 0;
}

char *
acre_text_from_day (gint64 time)
{
  g_autoptr (GDateTime) date = g_date_time_new_from_unix_local (time);

  /* Translators: a day, as in "3 Mar 2026", for g_date_time_format(). */
  /* xgettext:no-c-format */
  return date != NULL ? g_date_time_format (date, _ ("%-d %b %Y")) : acre_text_from_time (0);
}

char *
acre_text_from_trend (const AcreTrend *trend, const char *name)
{
  g_autofree char *day = acre_text_from_day (trend->since);
  g_autofree char *rate = acre_text_from_bytes (trend->bytes_per_week);

  if (trend->from_the_start)
    /* Translators: a folder, a day and a size. */
    return g_strdup_printf (_ ("“%s” has grown since %s or earlier, by about %s a week."), name, day, rate);
  /* Translators: a folder, a day and a size. */
  return g_strdup_printf (_ ("“%s” began to grow around %s, by about %s a week."), name, day, rate);
}

char *
acre_text_from_full_time (gint64 time)
{
  g_autofree char *day = acre_text_from_day (time);

  return g_strdup_printf (_ ("At this rate the disk will be full around %s."), day);
}
