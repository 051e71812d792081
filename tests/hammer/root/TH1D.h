// A stand-in for ROOT's histograms: the members that Hammer's methods and their tests use, with
// ROOT's numbering of bins and its way of counting entries.
#ifndef STAND_IN_TH1D_H
#define STAND_IN_TH1D_H

#include <map>
#include <string>
#include <vector>

class TDirectory;

class TH1 {
  public:
    TH1(const TH1 &) = delete;
    virtual ~TH1() = default;

    const char *GetName() const { return name_.c_str(); }
    const char *GetTitle() const { return title_.c_str(); }
    int GetNbinsX() const { return bins(0); }
    int GetNbinsY() const { return bins(1); }
    int GetNbinsZ() const { return bins(2); }
    int GetBin(int x, int y = 0, int z = 0) const {
        return x + (bins(0) + 2) * (y + (bins(1) + 2) * z);
    }
    double GetBinContent(int bin) const { return contents_.count(bin) ? contents_.at(bin) : 0; }
    double GetBinError(int bin) const { return errors_.count(bin) ? errors_.at(bin) : 0; }
    double GetEntries() const { return entries_; }

    void SetBinContent(int bin, double content) {
        contents_[bin] = content;
        entries_++;
    }
    void SetBinError(int bin, double error) { errors_[bin] = error; }
    void SetEntries(double entries) { entries_ = entries; }
    void SetDirectory(TDirectory *directory) { ownedByFile = directory != nullptr; }
    void Reset(const char * = "") {
        contents_.clear();
        errors_.clear();
        entries_ = 0;
    }

    // Not in ROOT.
    std::vector<std::vector<double>> edges;
    bool ownedByFile = true;

  protected:
    TH1(const char *name, const char *title, std::vector<std::vector<double>> axes)
        : edges(std::move(axes)), name_(name), title_(title) {}

  private:
    int bins(std::size_t k) const { return k < edges.size() ? int(edges[k].size()) - 1 : 1; }

    std::string name_, title_;
    std::map<int, double> contents_, errors_;
    double entries_ = 0;
};

class TH1D : public TH1 {
  public:
    TH1D(const char *name, const char *title, int n, const double *x)
        : TH1(name, title, {{x, x + n + 1}}) {}
};

#endif
