#ifndef STAND_IN_TLORENTZVECTOR_H
#define STAND_IN_TLORENTZVECTOR_H

class TLorentzVector {
  public:
    TLorentzVector(double x, double y, double z, double t) : x_(x), y_(y), z_(z), t_(t) {}

    double Px() const { return x_; }
    double Py() const { return y_; }
    double Pz() const { return z_; }
    double E() const { return t_; }
    double Energy() const { return t_; }

  private:
    double x_, y_, z_, t_;
};

#endif
