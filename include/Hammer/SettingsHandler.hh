// For programs that include this header. The class of that name is internal to Hammer; options are
// set with Hammer::setOptions, and read with swage_get_option on Hammer::run().
#ifndef HAMMER_SETTINGSHANDLER_HH
#define HAMMER_SETTINGSHANDLER_HH

#include <Hammer/Hammer.hh>

#endif
