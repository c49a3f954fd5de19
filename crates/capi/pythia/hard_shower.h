// Our shower within one Pythia: which events it takes, and their random numbers, beams and log.

#ifndef YAGI_HARD_SHOWER_H
#define YAGI_HARD_SHOWER_H

#include <iostream>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "Pythia8/BeamParticle.h"
#include "Pythia8/PhysicsBase.h"
#include "input.h"
#include "showered.h"
#include "weights.h"

namespace yagi {

using Pythia8::BeamParticle;

class HardShower : public Pythia8::PhysicsBase {
 public:
  // These two give the reason if they fail, and otherwise nothing.
  std::string readCard(const std::string& name) {
    Handle made = makeShower(name);
    if (!made) return yagi_last_error();
    handle = std::move(made);
    passWarnings();
    return weights.adopt(handle.get(), *infoPtr);
  }

  std::string meetBeams() {
    if (beamAPtr->isHadron() || beamBPtr->isHadron()) {
      if (yagi_shower_load_densities(handle.get()) != YAGI_STATUS_OK) return yagi_last_error();
      passWarnings();
    }
    hasDensities = density(handle.get(), 21, 0.1, 100) != 0;
    hasDarkShower = flag("HiddenValley:FSR");
    try {
      checkInput();
    } catch (const std::runtime_error& refusal) {
      return refusal.what();
    }
    return "";
  }

  // Whether incoming partons are ours, as they are unless the card leaves them alone.
  bool takesIncomingPartons() const { return hasDensities; }

  bool hasPhotonsOfQuarks() const { return yagi_shower_has_photons_of(handle.get(), 2); }

  void bookWeights() const { weights.book(); }

  // Begins an attempt at an event. Pythia keeps the line in the event for each of the process.
  void begin(Event& hardProcess, Event& event, const std::vector<int>& inEvent) {
    process = &hardProcess;
    positions = &inEvent;
    // Without incoming lines these are decays that the program has asked for by itself.
    const bool isCollision = partonSystemsPtr->sizeSys() > 0 && partonSystemsPtr->hasInAB(0);
    state = isCollision ? State::BEGUN : State::PYTHIAS;
    if (isCollision) restoreScalup(hardProcess, event, *infoPtr);
  }

  // Showers the whole process, and replaces the collision in the event, once in each attempt. What
  // we cannot shower is left as it is, for Pythia.
  void showerProcess(Event& event, BeamParticle& beamA, BeamParticle& beamB) {
    if (state != State::BEGUN) return;
    state = State::PYTHIAS;
    if (infoPtr->isNonDiffractive() || infoPtr->isDiffractiveA() || infoPtr->isDiffractiveB() ||
        infoPtr->isDiffractiveC()) {
      return warn("soft QCD has no hard process, and keeps Pythia's showers");
    }
    if (const char* obstacle = findObstacle(beamA, beamB)) return leaveToPythia(obstacle);
    const YagiStatus status = shower();
    // The card does not suit the whole run, and a shower has no other way to end one.
    if (status == YAGI_STATUS_BAD_CARD) {
      throw std::runtime_error(std::string("Yagi: ") + yagi_last_error());
    }
    if (status != YAGI_STATUS_OK) return leaveToPythia(yagi_last_error());

    state = State::OURS;
    showered.writeCollision(hasInitialState(), event, *partonSystemsPtr);
    if (hasInitialState()) {
      updateBeam(beamA, partonSystemsPtr->getInA(0), event);
      updateBeam(beamB, partonSystemsPtr->getInB(0), event);
    }
    weights.set(handle.get(), showered.weight());
    for (const std::string& warning : strings(yagi_shower_warnings, handle.get())) {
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
    if (state == State::OURS) showered.writeDecay(system, *positions, event, *partonSystemsPtr);
  }

  // Whether this attempt is ours and has incoming partons, and whether we shower those.
  bool hasIncomingPartons() const { return state == State::OURS && showered.hasIncomingParton(); }

  bool hasInitialState() const { return hasDensities && hasIncomingPartons(); }

  // One of the two incoming lines of this attempt's process, as it was before any shower.
  const Particle& incoming(int side) const { return showered.incomingLine(side); }

  void warn(const std::string& warning) const { loggerPtr->warningMsg("Yagi", warning); }

  // Prints a logged message if Pythia is too quiet to, as those of PythiaParallel all are.
  void insist(const std::string& message) const {
    if (!loggerPtr->mayPrintErrors()) std::cerr << " PYTHIA " + message + "\n";
  }

 protected:
  void onBeginEvent() override {
    weights.beginEvent();
    // With Beams:newLHEFsameInit, Pythia takes another file without a word to its showers.
    if (infoPtr->getCounter(INITIALISATIONS) != initialisations) checkInput();
  }

  void onEndEvent(Status) override { state = State::PYTHIAS; }

 private:
  enum class State { BEGUN, OURS, PYTHIAS };
  // Pythia's counter of the calls of `init`.
  enum : int { INITIALISATIONS = 1 };
  // A reason can hold an event's numbers, and Pythia keeps every message that differs.
  enum : std::size_t { MAX_REASONS = 20 };

  Handle handle{nullptr, yagi_shower_free};
  Weights weights;
  bool hasDensities = false, hasDarkShower = false;
  int initialisations = 0;
  std::set<std::string> reasons;
  State state = State::PYTHIAS;
  const Event* process = nullptr;
  const std::vector<int>* positions = nullptr;
  Showered showered;

  bool merges() const { return yagi_shower_merges(handle.get()); }

  void passWarnings() const {
    for (const std::string& warning : strings(yagi_shower_warnings, handle.get())) warn(warning);
  }

  void checkInput() {
    initialisations = infoPtr->getCounter(INITIALISATIONS);
    // With the strategies 1 and 2, Pythia's cross section knows nothing of an event's weight.
    if (merges() && !(beamSetupPtr->doLHA && std::abs(beamSetupPtr->lhaUpPtr->strategy()) >= 3)) {
      throw std::runtime_error("merging.method needs Les Houches events whose IDWTUP is 3 or 4");
    }
    if (beamSetupPtr->doLHA) {
      for (const std::string& warning : headerWarnings(handle.get(), *infoPtr)) warn(warning);
    } else if (hasDensities && !hasOnlySoftQcd(*settingsPtr) &&
               (hasOtherDensities(handle.get(), *beamAPtr) ||
                hasOtherDensities(handle.get(), *beamBPtr))) {
      const std::string key = flag("PDF:useHard") ? "PDF:pHardSet" : "PDF:pSet";
      warn("the hard process is made with Pythia's parton densities (" + key + " = " + word(key) +
           "), but is showered with another set: see pdf.set");
    }
  }

  // Why we cannot do for this process what Pythia would, where our shower cannot tell by itself.
  const char* findObstacle(const BeamParticle& beamA, const BeamParticle& beamB) const {
    if (partonSystemsPtr->sizeSys() > 1) return "it has two hard processes";
    for (int line = 0; line < process->size(); ++line) {
      const Particle& it = (*process)[line];
      if (it.col() < 0 || it.acol() < 0) return "it has a colour sextet";
      if (hasDarkShower && isColoured(it) && it.idAbs() > 4900000 && it.idAbs() <= 4900006) {
        return "a hidden-valley particle with colour radiates both gluons and dark bosons";
      }
    }
    if (process->sizeJunction() > 0) return "it has a colour junction";
    const auto isResolved = [](const BeamParticle& beam) {
      return !beam.isHadron() && isParton(beam[0].id());
    };
    return isResolved(beamA) || isResolved(beamB) ? "it has a resolved photon" : nullptr;
  }

  YagiStatus shower() {
    const std::set<double> scales = startScales(*process, *infoPtr);
    if (scales.size() > 1) warn("an event's partons have different scales: the highest counts");
    const auto half = [&] { return static_cast<uint64_t>(rndmPtr->flat() * 4294967296.0); };
    const uint64_t high = half(), low = half();
    yagi_shower_seek(handle.get(), high << 32 | low);
    YagiEvent hard{};
    hard.weight = 1;
    hard.scale = *scales.rbegin();
    hard.hard_scale = factorisationScale(*infoPtr);
    hard.alpha_s = infoPtr->isLHA() ? beamSetupPtr->lhaUpPtr->alphaQCD() : 0;
    return showered.shower(handle.get(), *process, partonSystemsPtr->getInA(0), hard);
  }

  void leaveToPythia(const std::string& reason) {
    if (merges()) throw std::runtime_error("Yagi: an event cannot be merged: " + reason);
    weights.reset();
    const std::string message = "Pythia showers an event in its place: ";
    if (reasons.size() < MAX_REASONS && reasons.insert(reason).second) {
      insist("Warning in Yagi: " + message + reason);
    }
    warn(message + (reasons.count(reason) > 0 ? reason : "for yet another reason"));
  }

  // The beam has now lost another parton, at a larger x, and at the scale where our shower ended.
  void updateBeam(BeamParticle& beam, int line, const Event& event) const {
    const double x = beam[0].x() * event[line].e() / event[beam[0].iPos()].e();
    beam[0].update(line, event[line].id(), x);
    if (!beam.isHadron()) return;
    beam.xfISR(0, event[line].id(), x, Pythia8::pow2(std::max(1.0, showered.lastScale())));
    beam.pickValSeaComp();
  }
};

}  // namespace yagi

#endif
