// Pythia's own showers, which give way to ours for the hard process and its decays. They find the
// coloured particles of those at the scale 0, and so leave them alone.
//
// Pythia picks the impact parameter, and the scale of multiple interactions, from the event without
// radiation. Ours comes at the next call to either shower.

#ifndef YAGI_SHOWERS_H
#define YAGI_SHOWERS_H

#include <map>

#include "Pythia8/SimpleSpaceShower.h"
#include "Pythia8/SimpleTimeShower.h"
#include "hard_shower.h"

namespace yagi {

#if PYTHIA_VERSION_INTEGER == 8314
using BeamPointer = Pythia8::BeamParticlePtr;
#else
using BeamPointer = BeamParticle*;
#endif

class SpaceShower : public Pythia8::SimpleSpaceShower {
 public:
  explicit SpaceShower(std::shared_ptr<HardShower> shower) : ours(shower) {}

  bool isOn = false;

  void init(BeamPointer beamA, BeamPointer beamB) override {
    isOn = true;
    SimpleSpaceShower::init(beamA, beamB);
    ours->bookWeights();
  }

  void prepare(int system, Event& event, bool isLimited) override {
    if (system == 0) ours->showerProcess(event, *beamAPtr, *beamBPtr);
    if (system == 0 && ours->hasInitialState() && !isLimited) {
      // Only a limited shower heeds the scale of our partons. A photon or lepton keeps its range.
      isLimited = true;
      for (int line : {partonSystemsPtr->getInA(0), partonSystemsPtr->getInB(0)}) {
        if (!isColoured(event[line])) event[line].scale(infoPtr->eCM() / enhancePTmax());
      }
    }
    SimpleSpaceShower::prepare(system, event, isLimited);
  }

 private:
  std::shared_ptr<HardShower> ours;
};

class TimeShower : public Pythia8::SimpleTimeShower {
 public:
  TimeShower(std::shared_ptr<HardShower> shower, std::shared_ptr<SpaceShower> spaceShower)
      : ours(shower), space(spaceShower) {}

  // Pythia calls this twice, and between the two calls its parton level reads the switches.
  void init(BeamPointer beamA, BeamPointer beamB) override {
    if (!isInitialised) borrowSwitches();
    SimpleTimeShower::init(beamA, beamB);
    if (isInitialised) {
      returnSwitches();
      // If a space-like shower is sure to come next, it books our weights after its own.
      const bool isPointLike = beamA->isUnresolved() || beamB->isUnresolved();
      if (isPointLike || !flag("PartonLevel:ISR")) ours->bookWeights();
    } else if (infoPtr->getOniumShower()) {
      ours->warn("the onium shower is lost for the partons that it showers: they make no onia");
    }
    isInitialised = true;
  }

  void prepareProcess(Event& process, Event& event, std::vector<int>& positions) override {
    ours->begin(process, event, positions);
    SimpleTimeShower::prepareProcess(process, event, positions);
  }

  void prepareGlobal(Event& event) override {
    SimpleTimeShower::prepareGlobal(event);
    if (!space->isOn && !isInterleaved) ours->showerProcess(event, *beamAPtr, *beamBPtr);
  }

  void prepare(int system, Event& event, bool isLimited) override {
    isSilent = !isOnInDecays && !isInHadronDecay && partonSystemsPtr->hasInRes(system);
    if (isInHadronDecay) return SimpleTimeShower::prepare(system, event, isLimited);
    if (system == 0) ours->showerProcess(event, *beamAPtr, *beamBPtr);
    ours->writeDecay(system, event);
    if (system == 0 && ours->hasIncomingPartons() && !ours->hasInitialState()) {
      return prepareOpenLines(event, isLimited);
    }
    SimpleTimeShower::prepare(system, event, isLimited);
  }

  double pTnext(Event& event, double from, double to, bool isFirst, bool isTrial) override {
    return isSilent ? 0 : SimpleTimeShower::pTnext(event, from, to, isFirst, isTrial);
  }

  int shower(int first, int last, Event& event, double from, int maxBranchings) override {
    isInHadronDecay = true;
    const int branchings = SimpleTimeShower::shower(first, last, event, from, maxBranchings);
    isInHadronDecay = false;
    return branchings;
  }

 protected:
  // Without a parton level, as for collisions at low energy, the second `init` never comes.
  void onBeginEvent() override { returnSwitches(); }

 private:
  std::shared_ptr<HardShower> ours;
  std::shared_ptr<SpaceShower> space;
  // The program's values of the switches that we have changed.
  std::map<std::string, bool> borrowed;
  bool isInitialised = false, isInterleaved = false, isOnInDecays = true;
  bool isInHadronDecay = false, isSilent = false;

  // Only with these does Pythia hand a shower each decay, after the collision. Its own shower stays
  // as silent as it was.
  void borrowSwitches() {
    if (!flag("PartonLevel:all")) return;
    const bool isOnInProcess = flag("PartonLevel:FSR") && flag("PartonLevel:FSRinProcess");
    isInterleaved = isOnInProcess && flag("TimeShower:interleave");
    isOnInDecays = flag("PartonLevel:FSR") && flag("PartonLevel:FSRinResonances");
    const std::pair<const char*, bool> needed[] = {{"PartonLevel:FSR", true},
                                                   {"PartonLevel:FSRinProcess", isOnInProcess},
                                                   {"PartonLevel:FSRinResonances", true},
                                                   {"TimeShower:interleaveResDec", false}};
    for (const auto& setting : needed) {
      borrowed[setting.first] = flag(setting.first);
      settingsPtr->flag(setting.first, setting.second);
    }
  }

  void returnSwitches() {
    for (const auto& setting : borrowed) settingsPtr->flag(setting.first, setting.second);
    borrowed.clear();
  }

  // A card that leaves incoming partons alone has no antennae on their colour lines, so the final
  // ends of those are Pythia's. For that it must see them at their scale, and with no other tag.
  void prepareOpenLines(Event& event, bool isLimited) {
    const Particle &a = ours->incoming(0), &b = ours->incoming(1);
    std::map<int, Particle> showered;
    for (int i = 0; i < partonSystemsPtr->sizeOut(0); ++i) {
      Particle& it = event[partonSystemsPtr->getOut(0, i)];
      if (it.scale() != SHOWERED) continue;
      const int colour = it.col() == a.col() || it.col() == b.col() ? it.col() : 0;
      const int anticolour = it.acol() == a.acol() || it.acol() == b.acol() ? it.acol() : 0;
      if (colour == 0 && anticolour == 0) continue;
      showered[it.index()] = it;
      it.cols(colour, anticolour);
      it.scale(a.scale());
    }
    SimpleTimeShower::prepare(0, event, isLimited);
    for (const auto& line : showered) event[line.first].cols(line.second.col(), line.second.acol());
  }
};

}  // namespace yagi

#endif
