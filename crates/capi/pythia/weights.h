// The card's variations among Pythia's weights.

#ifndef YAGI_WEIGHTS_H
#define YAGI_WEIGHTS_H

#include <algorithm>
#include <new>
#include <sstream>
#include <string>
#include <vector>

#include "Pythia8/Pythia.h"
#include "handle.h"

namespace yagi {

// Gives the present Les Houches event another weight. With IDWTUP = 4, Pythia takes its cross
// section from that, and not from the weight that it gives the program.
class SourceWeight : Pythia8::LHAup {
 public:
  static void set(Pythia8::LHAup& it, double weight) {
    // The only way to set it also clears the event.
    std::vector<Pythia8::LHAParticle> lines;
    for (int i = 1; i < it.sizePart(); ++i) {
      lines.emplace_back(it.id(i), it.status(i), it.mother1(i), it.mother2(i), it.col1(i),
                         it.col2(i), it.px(i), it.py(i), it.pz(i), it.e(i), it.m(i), it.tau(i),
                         it.spin(i), it.scale(i));
    }
    const bool hasDensities = it.pdfIsSet(), hasScales = it.scaleShowersIsSet();
    (it.*&SourceWeight::setProcess)(it.idProcess(), weight, it.scale(), it.alphaQED(),
                                    it.alphaQCD());
    void (Pythia8::LHAup::*add)(Pythia8::LHAParticle) = &SourceWeight::addParticle;
    for (const Pythia8::LHAParticle& line : lines) (it.*add)(line);
    (it.*&SourceWeight::setPdf)(it.id1pdf(), it.id2pdf(), it.x1pdf(), it.x2pdf(), it.scalePDF(),
                                it.pdf1(), it.pdf2(), hasDensities);
    if (hasScales) (it.*&SourceWeight::setScaleShowers)(it.scaleShowers(0), it.scaleShowers(1));
  }
};

class Weights {
 public:
  // Takes a shower's variations. It gives the reason if it cannot, and otherwise nothing.
  std::string adopt(const YagiShower* shower, Pythia8::Info& pythias) {
    info = &pythias;
    const std::size_t before = names.size();
    names = strings(yagi_shower_weight_names, shower);
    // With one to spare, since the array must not be null.
    values.resize(names.size() + 1);
    if (names.size() > before && !container().getTotalXsec().empty()) forgetEarlierRuns();
    const std::vector<std::string> taken = pythiasNames();
    for (const std::string& name : names) {
      if (std::count(taken.begin(), taken.end(), name) > 0) {
        return "the variation " + name + " has the name of one of Pythia's weights";
      }
    }
    return "";
  }

  // Pythia's time-like shower takes the first places whoever has them, so this must come after it.
  void book() const {
    for (const std::string& name : names) container().weightsShowerPtr->bookWeight(name);
  }

  void beginEvent() { processesTried = 0; }

  // Sets those of the shower's last event, whose central weight is `central`. They replace those of
  // an earlier attempt at the same process, which Pythia does not take back.
  void set(const YagiShower* shower, double central) {
    const bool merges = yagi_shower_merges(shower);
    if (info->getCounter(PROCESSES_TRIED) != processesTried) {
      processesTried = info->getCounter(PROCESSES_TRIED);
      processWeight = container().weightNominal;
      if (merges) sourceWeight = source().weight();
    }
    if (merges) SourceWeight::set(source(), sourceWeight * central);
    container().setWeightNominal(processWeight * central);
    yagi_shower_weights(shower, values.data(), values.size());
    for (std::size_t i = 0; i < names.size(); ++i) {
      container().weightsShowerPtr->setValueByName(names[i], central == 0 ? 1 : values[i] / central);
    }
  }

  // Takes back those of an earlier attempt, if there was one.
  void reset() const {
    if (info->getCounter(PROCESSES_TRIED) != processesTried) return;
    container().setWeightNominal(processWeight);
    book();
  }

 private:
  // Pythia's counter of the hard processes that it has made for this event.
  enum : int { PROCESSES_TRIED = 10 };

  Pythia8::Info* info = nullptr;
  std::vector<std::string> names;
  std::vector<double> values;
  int processesTried = 0;
  double processWeight = 1, sourceWeight = 1;

  Pythia8::LHAup& source() const { return *info->beamSetupPtr->lhaUpPtr; }
  Pythia8::WeightContainer& container() const { return *info->weightContainerPtr; }

  std::vector<std::string> pythiasNames() const {
    std::vector<std::string> taken = container().weightNameVector();
    taken.push_back("Baseline");
    if (info->beamSetupPtr->frameType == 4 && info->init_weights) {
      for (const auto& weight : *info->init_weights) taken.push_back(weight.first);
    }
    if (info->settingsPtr->flag("UncertaintyBands:doVariations")) {
      for (const std::string& band : info->settingsPtr->wvec("UncertaintyBands:List")) {
        taken.emplace_back();
        std::istringstream(Pythia8::toLower(band)) >> taken.back();
      }
    }
    return taken;
  }

  // Pythia sums the cross section of each weight in arrays that keep the length of its first run,
  // and would write past their end. Only a new container has new ones, and it has no `operator=`.
  void forgetEarlierRuns() const {
#if PYTHIA_VERSION_INTEGER > 8310
    const Pythia8::WeightsBase hooks = container().weightsUserHooks;
#endif
    container().~WeightContainer();
    new (&container()) Pythia8::WeightContainer();
    container().initPtrs(info);
    container().init(false);
#if PYTHIA_VERSION_INTEGER > 8310
    container().weightsUserHooks = hooks;
#endif
  }
};

}  // namespace yagi

#endif
