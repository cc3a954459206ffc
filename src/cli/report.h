/* Prints the largest entries of a tree, with bars or as JSON. */

#pragma once

#include "cli/options.h"

void acre_report_print (const AcreTree *tree, const AcreOptions *options);
