// Yagi as a shower model of Pythia 8. docs/reference/plugin.md describes it.
//
// It sets no user hook. A second one would make Pythia wrap the program's own in a vector, which
// drops some of their calls and doubles others.

#include "Pythia8/HeavyIons.h"
#include "Pythia8/Plugins.h"
#include "losses.h"
#include "showers.h"

using namespace Pythia8;

class Yagi : public ShowerModel {
 public:
  Yagi(Pythia*, Settings*, Logger*) {}

  bool init(MergingPtr merging, MergingHooksPtr, PartonVertexPtr, WeightContainer*) override {
    subObjects.clear();
    registerSubObject(*ours);
    const string card = cardName();
    if (fails(findObstacle(merging != nullptr)) || fails(ours->readCard(card))) return false;
    loggerPtr->infoMsg("Yagi", "showers the hard process and its decays, with " + card);
    loggerPtr->infoMsg("Yagi", "is unmatched, and starts at the process's scale, wherever the "
                               "card's matching does not apply");

    const auto space = make_shared<yagi::SpaceShower>(ours);
    spacePtr = space;
    timesPtr = timesDecPtr = make_shared<yagi::TimeShower>(ours, space);
    registerSubObject(*spacePtr);
    registerSubObject(*timesPtr);
    return true;
  }

  bool initAfterBeams() override {
    if (fails(ours->meetBeams())) return false;
    for (const string& loss : yagi::losses(*infoPtr, ours->takesIncomingPartons())) {
      ours->warn(loss);
    }
    if (flag("TimeShower:QEDshowerByQ") || flag("SpaceShower:QEDshowerByQ")) {
      const string which = ours->hasPhotonsOfQuarks() ? "incoming partons" : "coloured particles";
      loggerPtr->infoMsg("Yagi", "the " + which + " that it showers radiate no photons");
    }
    return true;
  }

 private:
  shared_ptr<yagi::HardShower> ours = make_shared<yagi::HardShower>();

  // Pythia ends a word at a space unless it is in braces, and then keeps those.
  string cardName() const {
    const string name = word("Yagi:card");
    const bool hasBraces = name.size() > 1 && name.front() == '{' && name.back() == '}';
    return hasBraces ? name.substr(1, name.size() - 2) : name;
  }

  string findObstacle(bool isMerging) {
    const bool hasIons = HeavyIons::isHeavyIon(*settingsPtr) || mode("HeavyIon:mode") == 2;
    const pair<bool, const char*> obstacles[] = {
        {cardName().empty(), "Yagi:card must name a run card"},
        {mode("PartonShowers:model") != 1, "PartonShowers:model must be 1, for Pythia's part"},
        {isMerging, "Pythia's merging needs Pythia's showers: put merging.method on the card"},
        {!flag("ProcessLevel:all"), "ProcessLevel:all = off leaves it no hard process"},
        {flag("SecondHard:generate"), "it does not shower a second hard process"},
        {flag("Diffraction:doHard"), "it has no parton densities for hard diffraction"},
        {hasIons, "it does not shower collisions of heavy ions"},
    };
    for (const auto& obstacle : obstacles) {
      if (obstacle.first) return obstacle.second;
    }
    return "";
  }

  // Logs a reason, if there is one.
  bool fails(const string& reason) {
    if (reason.empty()) return false;
    loggerPtr->abortMsg("Yagi", reason);
    ours->insist("Abort from Yagi: " + reason);
    return true;
  }
};

static void registerSettings(Settings* settings) {
  if (!settings->isWord("Yagi:card")) settings->addWord("Yagi:card", "");
}

PYTHIA8_PLUGIN_CLASS(ShowerModel, Yagi, false, false, false)
PYTHIA8_PLUGIN_SETTINGS(registerSettings)
PYTHIA8_PLUGIN_VERSIONS(PYTHIA_VERSION_INTEGER)
// It is new in 8.316.
#ifdef PYTHIA8_PLUGIN_PARALLEL
PYTHIA8_PLUGIN_PARALLEL(true)
#endif
