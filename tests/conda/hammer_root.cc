// The methods of Hammer's interface that take or give ROOT's objects.
#define SWAGE_HAMMER_141_TYPES
#include <Hammer/Tools/HammerRoot.hh>
#include <TFile.h>
#include <TParticle.h>
#include <TTree.h>

#include "../hammer/check.hh"

using namespace std;
using Hammer::EventUIDGroup, Hammer::FourMomentum, Hammer::Particle;

static void fill(Hammer::Hammer &ham, const string &name, const Numbers &values, double weight) {
    ham.initEvent(weight);
    ham.fillEventHistogram(name, values);
    ham.processEvent();
}

CASE(root_histograms) {
    TH1::AddDirectory(false);
    Hammer::Hammer ham;
    ham.addHistogram("one", {{1, 2, 4}}, true);
    ham.addHistogram("two", {2, 3}, false);
    ham.addHistogram("three", {2, 3, 4}, true);
    ham.setOptions("Histos: {KeepErrors: true}");
    start(ham);
    for (const double weight : {3, 4}) {
        fill(ham, "one", {5}, weight);
        fill(ham, "two", {0.5, 2.5}, weight);
        fill(ham, "three", {-1, 1.5, 3.5}, weight);
    }
    const auto holds = [](const TH1 &h, const string &name, int x, int y = 0, int z = 0) {
        const int bin = h.GetBin(x, y, z);
        return h.GetName() == name && h.GetTitle() == name && h.GetEntries() == 2 &&
               h.GetBinContent(bin) == 7 && h.GetBinError(bin) == 5 && h.GetBinContent(1) == 0;
    };
    const unique_ptr<TH1D> one = ham.getHistogram1D("one", "New");
    const unique_ptr<TH2D> two = ham.getHistogram2D("two", "New");
    const unique_ptr<TH3D> three = ham.getHistogram3D("three", "New", "");
    CHECK(holds(*one, "one", 3) && holds(*two, "two", 1, 3) && holds(*three, "three", 0, 2, 4));
    CHECK(one->GetXaxis()->GetBinUpEdge(2) == 4 && three->GetNbinsZ() == 4);
    CHECK(!ham.getHistogram1D("two", "New") && logs("two"));

    const EventUIDGroup group = {{0}};
    Hammer::EventIdGroupDict<unique_ptr<TH1D>> ones = ham.getHistograms1D("one", "New");
    auto twos = ham.getHistograms2D("two", "New");
    auto threes = ham.getHistograms3D("three", "New");
    CHECK(holds(*ones.at(group), "one", 3) && holds(*twos.at(group), "two", 1, 3));
    CHECK(holds(*threes.at(group), "three", 0, 2, 4));

    const vector<TH1 *> all = {one.get(),         two.get(),         three.get(),
                               ones[group].get(), twos[group].get(), threes[group].get()};
    for (TH1 *each : all) {
        each->Reset();
        each->SetBinContent(1, 99);
    }
    ham.setHistogram1D("one", "New", *one);
    ham.setHistogram2D("two", "New", *two, "");
    ham.setHistogram3D("three", "New", *three);
    ham.setHistograms1D("one", "New", ones);
    ham.setHistograms2D("two", "New", twos);
    ham.setHistograms3D("three", "New", threes, "");
    for (const int i : {0, 3})
        CHECK(holds(*all[i], "one", 3) && holds(*all[i + 1], "two", 1, 3) &&
              holds(*all[i + 2], "three", 0, 2, 4));
    ham.setHistogram1D("three", "New", *one);
    CHECK(logs("three") && holds(*one, "one", 3));
}

CASE(a_file_saves_histograms_and_records) {
    Hammer::Hammer ham, reader;
    ham.addHistogram("one", {{1, 2, 4}}, false);
    start(ham);
    fill(ham, "one", {3}, 7);
    {
        TFile file("out.root", "RECREATE");
        const unique_ptr<TH1D> histogram = ham.getHistogram1D("one", "New");
        Hammer::RootIOBuffer branch;
        branch.init(1 << 20);
        Int_t *length = &branch.length;
        TTree tree("records", "");
        tree.Branch("type", &branch.kind, "type/B");
        tree.Branch("length", length, "length/I");
        tree.Branch("record", branch.start, "record[length]/b");
        branch = ham.saveRunHeader();
        tree.Fill();
        file.Write();
        delete[] branch.start;
    }
    TFile file("out.root");
    CHECK(file.Get<TH1D>("one") && file.Get<TH1D>("one")->GetBinContent(2) == 7);
    vector<uint8_t> memory(1 << 20);
    Hammer::IOBuffer buffer{Hammer::RecordType::UNDEFINED, 0, memory.data()};
    auto *tree = file.Get<TTree>("records");
    tree->SetBranchAddress("record", buffer.start);
    tree->SetBranchAddress("type", &buffer.kind);
    tree->GetEntry(0);
    CHECK(reader.loadRunHeader(buffer) && reader.getFFSchemeNames() == ham.getFFSchemeNames());
}

CASE(momenta) {
    const TLorentzVector p(1, 2, 3, 4);
    CHECK(FourMomentum::fromRoot(p).py() == 2 && FourMomentum::fromRoot(p).E() == 4);
    CHECK(Particle::fromRoot(p, 11).pdgId() == 11 && Particle::fromRoot(p, 11).p().px() == 1);
    const TParticle particle(15, 1, 0, 0, 0, 0, p, {});
    CHECK(Particle::fromRoot(particle).pdgId() == 15 && Particle::fromRoot(particle).p().pz() == 3);
}

int main(int argc, char **argv) { return runCase(argc, argv); }
