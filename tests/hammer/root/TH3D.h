#ifndef STAND_IN_TH3D_H
#define STAND_IN_TH3D_H

#include "TH1D.h"

class TH3D : public TH1 {
  public:
    TH3D(const char *name, const char *title, int nx, const double *x, int ny, const double *y,
         int nz, const double *z)
        : TH1(name, title, {{x, x + nx + 1}, {y, y + ny + 1}, {z, z + nz + 1}}) {}
};

#endif
