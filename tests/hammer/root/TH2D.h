#ifndef STAND_IN_TH2D_H
#define STAND_IN_TH2D_H

#include "TH1D.h"

class TH2D : public TH1 {
  public:
    TH2D(const char *name, const char *title, int nx, const double *x, int ny, const double *y)
        : TH1(name, title, {{x, x + nx + 1}, {y, y + ny + 1}}) {}
};

#endif
