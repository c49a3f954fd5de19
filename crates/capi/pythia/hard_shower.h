// Our shower within one Pythia: its random numbers, beams, weights and log.

#ifndef YAGI_HARD_SHOWER_H
#define YAGI_HARD_SHOWER_H

#include <memory>
#include <string>
#include <vector>

#include "Pythia8/BeamParticle.h"
#include "Pythia8/PhysicsBase.h"
#include "showered.h"

namespace yagi {

using Pythia8::BeamParticle;

class HardShower : public Pythia8::PhysicsBase {
 public:
  // These two give the reason if they fail, and otherwise nothing.
  std::string readCard(const std::string& path) {
    YagiCard* card = nullptr;
    YagiShower* shower = nullptr;
    // The seed is of no account, since each event's place in the sequence comes from Pythia.
    if (yagi_card_from_file(path.c_str(), &card) == YAGI_STATUS_OK) {
      yagi_shower_new(card, 0, &shower);
    }
    yagi_card_free(card);
    if (!shower) return yagi_last_error();
    handle.reset(shower);
    passWarnings();

    names = strings(yagi_shower_weight_names);
    // With one to spare, since the array must not be null.
    weights.resize(names.size() + 1);
    for (const std::string& name : names) {
      if (name == "Weight" || namedWeights().findIndexOfName(name) >= 0) {
        return "the variation " + name + " has the name of one of Pythia's weights";
      }
      namedWeights().bookWeight(name);
    }
    return "";
  }

  std::string loadDensities() {
    if (yagi_shower_load_densities(handle.get()) != YAGI_STATUS_OK) return yagi_last_error();
    passWarnings();
    return "";
  }

  // Begins an attempt at an event. Pythia keeps the line in the event for each of the process.
  void begin(const Event& hardProcess, const std::vector<int>& inEvent) {
    process = &hardProcess;
    positions = &inEvent;
    state = State::WAITING;
  }

  // Showers the whole process, and replaces the collision in the event.
  void showerProcess(Event& event, BeamParticle& beamA, BeamParticle& beamB) {
    if (infoPtr->isNonDiffractive() || infoPtr->isDiffractiveA() || infoPtr->isDiffractiveB() ||
        infoPtr->isDiffractiveC()) {
      return warn("soft QCD has no hard process, and keeps Pythia's showers");
    }
    if (partonSystemsPtr->sizeSys() > 1) return fail("it has two hard processes");
    const auto half = [&] { return static_cast<uint64_t>(rndmPtr->flat() * 4294967296.0); };
    const uint64_t high = half(), low = half();
    yagi_shower_seek(handle.get(), high << 32 | low);
    if (showered.shower(handle.get(), *process, partonSystemsPtr->getInA(0)) != YAGI_STATUS_OK) {
      return fail(yagi_last_error());
    }

    state = State::SHOWERED;
    showered.writeCollision(event, *partonSystemsPtr);
    if (hasInitialState()) {
      updateBeam(beamA, partonSystemsPtr->getInA(0), event);
      updateBeam(beamB, partonSystemsPtr->getInB(0), event);
    }
    setWeights();
    for (const std::string& warning : strings(yagi_shower_warnings)) {
      warn(warning + " (" + infoPtr->name() + ")");
    }
    // Those of initial-state radiation are massless whatever the card says.
    if (!hasInitialState() && showered.hasMasslessHeavyQuark()) {
      warn("massless charm or bottom quarks make Pythia retry events: set masses.charm = 1.5 and "
           "masses.bottom = 4.8");
    }
  }

  // Replaces a system in the event, if it is a decay of the process.
  void writeDecay(int system, Event& event) const {
    if (state == State::SHOWERED) showered.writeDecay(system, *positions, event, *partonSystemsPtr);
  }

  // Whether the incoming lines of this attempt are ours.
  bool hasInitialState() const { return state == State::SHOWERED && showered.hasIncomingParton(); }

  bool hasFailed() const { return state == State::FAILED; }

  void warn(const std::string& warning) const { loggerPtr->warningMsg("Yagi", warning); }

 protected:
  void onBeginEvent() override { processesTried = 0; }

  void onEndEvent(Status) override { state = State::WAITING; }

 private:
  enum class State { WAITING, SHOWERED, FAILED };
  // Pythia's counter of the hard processes that it has made for this event.
  enum : int { PROCESSES_TRIED = 10 };

  std::unique_ptr<YagiShower, decltype(&yagi_shower_free)> handle{nullptr, yagi_shower_free};
  std::vector<std::string> names;
  std::vector<double> weights;
  State state = State::WAITING;
  const Event* process = nullptr;
  const std::vector<int>* positions = nullptr;
  Showered showered;
  int processesTried = 0;
  double processWeight = 1;

  std::vector<std::string> strings(YagiStatus (*get)(const YagiShower*, YagiStrings*)) const {
    YagiStrings list{};
    get(handle.get(), &list);
    return std::vector<std::string>(list.items, list.items + list.size);
  }

  void passWarnings() const {
    for (const std::string& warning : strings(yagi_shower_warnings)) warn(warning);
  }

  // Pythia keeps a count for each message, so what changes from event to event comes after it.
  void fail(const std::string& reason) {
    loggerPtr->errorMsg("Yagi", "an event cannot be showered:", reason);
    state = State::FAILED;
  }

  // The beam has now lost another parton, at a larger x, and at the scale where our shower ended.
  void updateBeam(BeamParticle& beam, int line, const Event& event) const {
    const double x = beam[0].x() * event[line].e() / event[beam[0].iPos()].e();
    beam[0].update(line, event[line].id(), x);
    if (!beam.isHadron()) return;
    beam.xfISR(0, event[line].id(), x, Pythia8::pow2(std::max(1.0, showered.lastScale())));
    beam.pickValSeaComp();
  }

  Pythia8::WeightsBase& namedWeights() const {
    return *infoPtr->weightContainerPtr->weightsShowerPtr;
  }

  // They replace those of an earlier attempt at the same process, which Pythia does not take back.
  void setWeights() {
    Pythia8::WeightContainer& container = *infoPtr->weightContainerPtr;
    if (infoPtr->getCounter(PROCESSES_TRIED) != processesTried) {
      processesTried = infoPtr->getCounter(PROCESSES_TRIED);
      processWeight = container.weightNominal;
    }
    container.setWeightNominal(processWeight * showered.weight());
    yagi_shower_weights(handle.get(), weights.data(), weights.size());
    for (std::size_t i = 0; i < names.size(); ++i) {
      namedWeights().bookWeight(names[i], weights[i] / showered.weight());
    }
  }
};

}  // namespace yagi

#endif
