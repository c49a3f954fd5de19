// What a program has asked of Pythia's showers, and does not get from ours.

#ifndef YAGI_LOSSES_H
#define YAGI_LOSSES_H

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "Pythia8/UserHooks.h"

namespace yagi {

// Whether a key of Pythia's showers, in lower case, steers radiation that we take over.
inline bool steersPartons(const std::string& key) {
  for (const char* other : {"qed", "chg", "gamma", "alphaem", "weak", "mpi", "interleave"}) {
    if (key.find(other) != std::string::npos) return false;
  }
  return true;
}

// Appends the names of those that the program has changed, and that begin so.
template <typename Setting>
void listChanged(const std::map<std::string, Setting>& settings, const std::string& start,
                 std::string& list) {
  for (const auto& entry : settings) {
    const Setting& setting = entry.second;
    const bool isAsOurs = entry.first == start + "ptmaxmatch" && setting.valNow == 1;
    if (setting.valNow != setting.valDefault && !isAsOurs && entry.first.find(start) == 0 &&
        steersPartons(entry.first)) {
      list += ", " + setting.name;
    }
  }
}

// The changed settings that our shower does not heed, each after a comma.
inline std::string unheeded(Pythia8::Settings& settings, bool takesIncomingPartons) {
  std::vector<std::string> showers = {"timeshower:"};
  std::vector<std::string> switches = {"FSR", "FSRinProcess", "FSRinResonances"};
  if (takesIncomingPartons) {
    showers.push_back("spaceshower:");
    switches.push_back("ISR");
  }
  std::string list;
  for (const std::string& name : switches) {
    if (!settings.flag("PartonLevel:" + name)) list += ", PartonLevel:" + name;
  }
  for (const std::string& start : showers) {
    listChanged(settings.getFlagMap(start), start, list);
    listChanged(settings.getModeMap(start), start, list);
    listChanged(settings.getParmMap(start), start, list);
  }
  return list;
}

// The warnings for a Pythia with its settings and hooks. That of the onium shower comes later, from
// the time-like shower, which alone knows whether there is one.
inline std::vector<std::string> losses(const Pythia8::Info& info, bool takesIncomingPartons) {
  Pythia8::Settings& settings = *info.settingsPtr;
  const auto on = [&](const char* key) { return settings.flag(key); };
  const Pythia8::UserHooksPtr hooks = info.userHooksPtr;
  const bool vetoesBranchings =
      hooks && (hooks->canVetoISREmission() || hooks->canVetoFSREmission() || hooks->canVetoStep());
  const std::string ignored = unheeded(settings, takesIncomingPartons);
  const std::pair<bool, std::string> candidates[] = {
      {!ignored.empty(), "only Pythia's own showers heed" + ignored.substr(!ignored.empty())},
      {on("TimeShower:weakShower") || (takesIncomingPartons && on("SpaceShower:weakShower")),
       "the weak shower is lost for the quarks that it showers: they radiate no W or Z"},
      {on("TimeShower:interleaveResDec"),
       "TimeShower:interleaveResDec is turned off: each decay is showered on its own"},
      {on("UncertaintyBands:doVariations"),
       "UncertaintyBands vary only Pythia's own showers: put variations on the card"},
      {settings.mode("Beams:frameType") >= 4 && on("Beams:strictLHEFscale"),
       "Beams:strictLHEFscale holds the photons of decays below the event's scale, and not its own "
       "branchings: turn it off, unless the file has been showered"},
      {on("Enhancements:doEnhance"), "Enhancements apply only to Pythia's own showers"},
      {hooks && on("JetMatching:merge") && on("JetMatching:doShowerKt"),
       "JetMatching:doShowerKt does not see its branchings, and counts jets twice: turn it off"},
      {vetoesBranchings,
       "user hooks do not see its branchings, which start at the process's scale"},
      {hooks && hooks->canVetoPT(), "doVetoPT sees its whole shower, whatever scaleVetoPT is"},
      {hooks && hooks->canSetResonanceScale(), "only Pythia's own showers heed scaleResonance"},
  };
  std::vector<std::string> warnings;
  for (const auto& candidate : candidates) {
    if (candidate.first) warnings.push_back(candidate.second);
  }
  return warnings;
}

}  // namespace yagi

#endif
