// Hammer's C++ interface, over Swage's C API. docs/hammer.md has what differs.
//
// The methods of the class are in Detail/: Session (processes, schemes, cards), Parameters,
// Specializations, Histograms, RootHistograms, Rates, Events and Records.
#ifndef HAMMER_HAMMER_HH
#define HAMMER_HAMMER_HH

#include <Hammer/Detail/Records.hh>
#include <Hammer/IndexTypes.hh>
#include <Hammer/Tools/IOTypes.hh>

#ifdef HAVE_ROOT
#include <Hammer/Tools/HammerRoot.hh>
#endif

// Programs written for Hammer count on getting these from here.
#include <cmath>
#include <complex>
#include <iostream>
#include <map>
#include <set>
#include <string>

namespace Hammer {

class Hammer : public detail::Records {
  public:
    Hammer() {} // with "= default" it would be an aggregate

    // Empties the histograms and forgets the rates, so load those after it.
    void initRun() {
        start();
        forgetLocalValues();
    }
};

} // namespace Hammer

#endif
