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
    if (info->getCounter(PROCESSES_TRIED) != processesTried) {
      processesTried = info->getCounter(PROCESSES_TRIED);
      processWeight = container().weightNominal;
    }
    container().setWeightNominal(processWeight * central);
    yagi_shower_weights(shower, values.data(), values.size());
    for (std::size_t i = 0; i < names.size(); ++i) {
      container().weightsShowerPtr->setValueByName(names[i], values[i] / central);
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
  double processWeight = 1;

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
