// For rootcling: the dictionary with which a compiled program saves and reads these classes.
#ifdef __CLING__
#pragma link C++ class RooSwageTemplate + ;
#pragma link C++ class RooHammerModel + ;
#endif
