/* The C API of Swage. Link with `pkg-config --libs swage`; docs/c-api.md is the guide. */
#ifndef SWAGE_SWAGE_H
#define SWAGE_SWAGE_H

#include <swage/base.h>
#include <swage/batch.h>
#include <swage/cards.h>
#include <swage/decay_files.h>
#include <swage/density.h>
#include <swage/files.h>
#include <swage/histogram.h>
#include <swage/options.h>
#include <swage/particles.h>
#include <swage/point.h>
#include <swage/rates.h>
#include <swage/reader.h>
#include <swage/reweight.h>
#include <swage/run.h>
#include <swage/sheet.h>
#include <swage/table.h>
#include <swage/template.h>
#include <swage/theory.h>

#endif
