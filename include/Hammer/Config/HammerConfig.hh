// What Hammer's build would define. Tools/HammerRoot.hh sets HAVE_ROOT.
#ifndef HAMMER_CONFIG_HAMMERCONFIG_HH
#define HAMMER_CONFIG_HAMMERCONFIG_HH

#define HAMMER_NAME "Hammer"
#define HAMMER_VERSION "2.0.0"

#endif
