// Pythia's own showers, which give way to ours for the hard process and its decays. They find the
// coloured particles of those at the scale 0, and so leave them alone.

#ifndef YAGI_SHOWERS_H
#define YAGI_SHOWERS_H

#include "Pythia8/SimpleSpaceShower.h"
#include "Pythia8/SimpleTimeShower.h"
#include "hard_shower.h"

namespace yagi {

// Pythia picks the impact parameter, and the scale of multiple interactions, from the event without
// radiation. Ours comes at the next call, which is to the space-like shower if that is on.
class SpaceShower : public Pythia8::SimpleSpaceShower {
 public:
  explicit SpaceShower(std::shared_ptr<HardShower> shower) : ours(shower) {}

  bool isOn = false;

  void init(BeamParticle* beamA, BeamParticle* beamB) override {
    isOn = true;
    SimpleSpaceShower::init(beamA, beamB);
  }

  void prepare(int system, Event& event, bool isLimited) override {
    if (system == 0) ours->showerProcess(event, *beamAPtr, *beamBPtr);
    // Only a limited shower heeds the scale of its incoming lines.
    SimpleSpaceShower::prepare(system, event, isLimited || ours->hasInitialState());
  }

 private:
  std::shared_ptr<HardShower> ours;
};

class TimeShower : public Pythia8::SimpleTimeShower {
 public:
  // `inDecays` says whether the user has left Pythia's shower on in the decays of resonances.
  TimeShower(std::shared_ptr<HardShower> shower, std::shared_ptr<SpaceShower> spaceShower,
             bool inDecays)
      : ours(shower), space(spaceShower), isOnInDecays(inDecays) {}

  void prepareProcess(Event& process, Event& event, std::vector<int>& positions) override {
    ours->begin(process, positions);
    SimpleTimeShower::prepareProcess(process, event, positions);
  }

  void prepareGlobal(Event& event) override {
    SimpleTimeShower::prepareGlobal(event);
    if (!space->isOn) ours->showerProcess(event, *beamAPtr, *beamBPtr);
  }

  void prepare(int system, Event& event, bool isLimited) override {
    ours->writeDecay(system, event);
    isSilent = !isOnInDecays && !isInHadronDecay && partonSystemsPtr->hasInRes(system);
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

 private:
  std::shared_ptr<HardShower> ours;
  std::shared_ptr<SpaceShower> space;
  bool isOnInDecays, isInHadronDecay = false, isSilent = false;
};

// Makes `next()` false for an event that we could not shower. A shower has no way to say so.
class Veto : public Pythia8::UserHooks {
 public:
  explicit Veto(std::weak_ptr<HardShower> shower) : ours(shower) {}

  bool isInUse = false;

  bool initAfterBeams() override { return isInUse = true; }

  bool canVetoPartonLevelEarly() override { return true; }

  bool doVetoPartonLevelEarly(const Event&) override {
    const bool hasFailed = !ours.expired() && ours.lock()->hasFailed();
    if (hasFailed) infoPtr->setAbortPartonLevel(true);
    return hasFailed;
  }

 private:
  // The shower owns Pythia's hooks, as all its physics classes do, so this must not own the shower.
  std::weak_ptr<HardShower> ours;
};

}  // namespace yagi

#endif
