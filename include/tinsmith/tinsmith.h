/* Tinsmith: triangulated irregular networks from rasters and points. See docs/api.md. */
#ifndef TINSMITH_TINSMITH_H
#define TINSMITH_TINSMITH_H

#include "tinsmith/commands.h"
#include "tinsmith/compare.h"
#include "tinsmith/context.h"
#include "tinsmith/model.h"
#include "tinsmith/options.h"
#include "tinsmith/report.h"
#include "tinsmith/terrain.h"

#endif
