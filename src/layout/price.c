/* Weighs what each sibling has at stake. */

#include "layout/price.h"

/* The squareness that a file gives up so as not to cross the whole map. The main trade of the layout. */
#define TRAVEL_PRICE 10
/* At 0 travel is measured against the map, so small folders rearrange freely; at 1 against the folder, so
 * they are as still when zoomed as the whole map is. */
#define LOCAL_TRAVEL 0.3
/* A folder's own shape counts as its number of files to this power, since many files can fill any shape. */
#define FOLDER_SHAPE 0.4
/* The share of its files' squareness that a folder is expected to lose by being stretched. */
#define STRETCH_PRICE 0.2
/* A folder counts no more files than one in this many square pixels, since more would not be seen. */
#define VISIBLE_AREA 8
/* The eye follows large cells. The map's area counts this much beside its files. */
#define AREA_STAKE 0.5
/* How much more that is for a sliver or a finger. At 1 a new download would be a strip across the map. */
#define AREA_FLAW 5
/* Moving a folder moves all its files, so its shape has to count for a share of them, or a large one would
 * keep any hook for good. These are the shares for its squareness, its notches and its flaws. */
#define FOLDER_SQUARE 0.02
#define FOLDER_DENT 0.3
#define FOLDER_FLAW 0.08
/* The share for being taller than wide. Zooming stretches a folder to the window, and a tall one the most. */
#define FOLDER_UPRIGHT 0.12
/* How far a new notch pushes a folder's files, though its bounds stay: in sides, for one of its whole area.
 */
#define NOTCH_PUSH 3

AcreRates
acre_rates (double branch_area, double map_area, double map_leaves)
{
  double reach = 4 * sqrt (map_area) * pow (branch_area / map_area, LOCAL_TRAVEL / 2);

  return (AcreRates){ AREA_STAKE * MIN (map_leaves / map_area, 1.0 / VISIBLE_AREA), TRAVEL_PRICE / reach };
}

AcreStake
acre_stake (
    const AcreRates *rates, const AcreSibling *sibling, double area, const AcreFootprint *was, double hold)
{
  double files = MAX (MIN (sibling->n_leaves, area / VISIBLE_AREA), 1), seen = rates->files_per_pixel * area;
  double own = files > 1 ? pow (files, FOLDER_SHAPE) : 1, contents = (files + seen) * (1 - 1 / files);
  AcreStake stake = { .shape = own + seen / own + FOLDER_SQUARE * contents,
                      .outline = 1 + seen / own,
                      .upright = FOLDER_UPRIGHT * contents,
                      .dent = FOLDER_DENT * contents,
                      .flaw = own + AREA_FLAW * seen / own + FOLDER_FLAW * contents };

  if (was != NULL) {
    stake.travel = hold * rates->travel * (files + seen);
    stake.stretch = hold * STRETCH_PRICE * contents;
    stake.notch = hold * rates->travel * NOTCH_PUSH * sqrt (area) * contents;
    stake.was = *was;
  }
  return stake;
}
