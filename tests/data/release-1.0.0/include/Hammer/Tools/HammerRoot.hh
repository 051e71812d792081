// ROOT's headers, if they are there. The methods that use ROOT are templates over its types.
#ifndef HAMMER_TOOLS_HAMMERROOT_HH
#define HAMMER_TOOLS_HAMMERROOT_HH

#if defined(HAVE_ROOT) || __has_include(<TH1D.h>)
#ifndef HAVE_ROOT
#define HAVE_ROOT 1
#endif
#include <TH1D.h>
#include <TH2D.h>
#include <TH3D.h>
#include <TLorentzVector.h>
#endif

#endif
