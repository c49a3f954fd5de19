// Yagi as a shower model of Pythia 8. docs/plugin.md describes it.

#include <iostream>

#include "Pythia8/HeavyIons.h"
#include "Pythia8/Plugins.h"
#include "showers.h"

using namespace Pythia8;

class Yagi : public ShowerModel {
 public:
  Yagi(Pythia* pythia, Settings*, Logger*) { pythia->addUserHooksPtr(veto); }

  bool init(MergingPtr merging, MergingHooksPtr, PartonVertexPtr, WeightContainer*) override {
    subObjects.clear();
    registerSubObject(*ours);
    const string card = cardPath();
    if (fails(findObstacle(merging != nullptr)) || fails(ours->readCard(card))) return false;
    loggerPtr->infoMsg("Yagi", "showers the hard process and its decays, with " + card);

    adaptSettings();
    const auto space = make_shared<yagi::SpaceShower>(ours);
    spacePtr = space;
    timesPtr = timesDecPtr = make_shared<yagi::TimeShower>(ours, space, pythiaShowersDecays);
    registerSubObject(*spacePtr);
    registerSubObject(*timesPtr);
    return true;
  }

  bool initAfterBeams() override {
    return !((beamAPtr->isHadron() || beamBPtr->isHadron()) && fails(ours->loadDensities()));
  }

 private:
  shared_ptr<yagi::HardShower> ours = make_shared<yagi::HardShower>();
  shared_ptr<yagi::Veto> veto = make_shared<yagi::Veto>(ours);
  bool pythiaShowersDecays = true;

  // Pythia ends a word at a space unless it is in braces, and then keeps those.
  string cardPath() const {
    const string path = word("Yagi:card");
    const bool hasBraces = path.size() > 1 && path.front() == '{' && path.back() == '}';
    return hasBraces ? path.substr(1, path.size() - 2) : path;
  }

  string findObstacle(bool isMerging) {
    const pair<bool, const char*> obstacles[] = {
        {cardPath().empty(), "Yagi:card must name a run card"},
        {!veto->isInUse, "a later plug-in has replaced its hook: put Yagi last in Init:plugins"},
        {mode("PartonShowers:model") != 1, "PartonShowers:model must be 1, for Pythia's part"},
        {isMerging, "Pythia's merging needs Pythia's showers"},
        {!flag("ProcessLevel:all"), "ProcessLevel:all = off leaves it no hard process"},
        {flag("SecondHard:generate"), "it does not shower a second hard process"},
        {flag("Diffraction:doHard"), "it has no parton densities for hard diffraction"},
        {HeavyIons::isHeavyIon(*settingsPtr), "it does not shower collisions of heavy ions"},
    };
    for (const auto& obstacle : obstacles) {
      if (obstacle.first) return obstacle.second;
    }
    return "";
  }

  // Logs a reason, if there is one. Even a quiet Pythia prints it: those of PythiaParallel all are.
  bool fails(const string& reason) {
    if (reason.empty()) return false;
    loggerPtr->abortMsg("Yagi", reason);
    if (!loggerPtr->mayPrintErrors()) std::cerr << " PYTHIA Abort from Yagi: " + reason + "\n";
    return true;
  }

  void adaptSettings() {
    const bool inProcess = flag("PartonLevel:FSR") && flag("PartonLevel:FSRinProcess");
    const bool inDecays = flag("PartonLevel:FSR") && flag("PartonLevel:FSRinResonances");
    if (!inProcess || !inDecays || !flag("PartonLevel:ISR")) {
      loggerPtr->infoMsg("Yagi", "PartonLevel:ISR and FSR turn off only Pythia's own showers");
    }
    if (!inDecays) {
      // Only with these does Pythia hand a shower the decays. Its own stays as silent as it was.
      pythiaShowersDecays = false;
      settingsPtr->flag("PartonLevel:FSR", true);
      settingsPtr->flag("PartonLevel:FSRinProcess", inProcess);
      settingsPtr->flag("PartonLevel:FSRinResonances", true);
    }
    if (flag("TimeShower:interleaveResDec")) {
      settingsPtr->flag("TimeShower:interleaveResDec", false);
      ours->warn("TimeShower:interleaveResDec is turned off: each decay is showered on its own");
    }
    if (flag("UncertaintyBands:doVariations")) {
      ours->warn("UncertaintyBands vary only Pythia's own showers: put variations on the card");
    }
    if (userHooksPtr->canVetoISREmission() || userHooksPtr->canVetoFSREmission() ||
        userHooksPtr->canVetoStep()) {
      ours->warn("user hooks do not see its branchings, which start below the process scale");
    }
  }
};

static void registerSettings(Settings* settings) {
  if (!settings->isWord("Yagi:card")) settings->addWord("Yagi:card", "");
}

PYTHIA8_PLUGIN_CLASS(ShowerModel, Yagi, true, false, false)
PYTHIA8_PLUGIN_SETTINGS(registerSettings)
PYTHIA8_PLUGIN_PARALLEL(true)
PYTHIA8_PLUGIN_VERSIONS(PYTHIA_VERSION_INTEGER)
