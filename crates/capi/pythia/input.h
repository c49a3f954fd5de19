// Where Pythia's hard processes come from: their file, their scales and their parton densities.

#ifndef YAGI_INPUT_H
#define YAGI_INPUT_H

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "Pythia8/BeamSetup.h"
#include "Pythia8/UserHooks.h"
#include "handle.h"

namespace yagi {

using Pythia8::Event;
using Pythia8::Info;

// The start of a Les Houches file, from what Pythia has kept of it.
inline std::string headerText(const Info& info) {
  const Pythia8::LHAup& source = *info.beamSetupPtr->lhaUpPtr;
  std::ostringstream text;
  text << "<LesHouchesEvents version=\"3.0\">\n<header>\n";
  for (const std::string& key : info.headerKeys()) {
    text << "<" << key << ">\n" << info.header(key) << "\n</" << key << ">\n";
  }
  text << "</header>\n<init>\n"
       << source.idBeamA() << " " << source.idBeamB() << " " << source.eBeamA() << " "
       << source.eBeamB() << " " << source.pdfGroupBeamA() << " " << source.pdfGroupBeamB() << " "
       << source.pdfSetBeamA() << " " << source.pdfSetBeamB() << " " << source.strategy() << " "
       << source.sizeProc() << "\n";
  for (int i = 0; i < source.sizeProc(); ++i) {
    text << source.xSec(i) << " " << source.xErr(i) << " " << source.xMax(i) << " "
         << source.idProcess(i) << "\n";
  }
  return text.str() + "</init>\n";
}

// Tells the shower of the Les Houches events that Pythia reads, and gives the warnings of a run.
// It throws if they do not suit the card.
inline std::vector<std::string> headerWarnings(YagiShower* shower, const Info& info) {
  Pythia8::Settings& settings = *info.settingsPtr;
  const bool isFile = info.beamSetupPtr->frameType == 4;
  const std::string name = isFile ? settings.word("Beams:LHEF") : "the Les Houches input";
  // The file itself comes first, since Pythia drops comments, in which POWHEG keeps its card.
  const bool hasHeader = isFile && settings.word("Beams:LHEFheader") == "void";
  YagiStatus status = hasHeader ? yagi_shower_check_file(shower, name.c_str()) : YAGI_STATUS_BAD_CARD;
  if (status == YAGI_STATUS_BAD_CARD) {
    status = yagi_shower_check_header(shower, name.c_str(), headerText(info).c_str());
  }
  if (status == YAGI_STATUS_BAD_ARGUMENT) throw std::runtime_error(yagi_last_error());
  if (status != YAGI_STATUS_OK) {
    return {std::string("it cannot tell what its input was made for: ") + yagi_last_error()};
  }
  // Pythia's jet matching does an MLM merging with any shower, since it looks only at the jets.
  const bool matchesJets = info.userHooksPtr && info.userHooksPtr->canVetoPartonLevelEarly() &&
                           settings.flag("JetMatching:merge") &&
                           !settings.flag("JetMatching:doShowerKt");
  std::vector<std::string> warnings;
  for (const std::string& warning : strings(yagi_shower_warnings, shower)) {
    const bool isMerged = matchesJets && warning.find("made for MLM merging") != std::string::npos;
    if (!isMerged) warnings.push_back(warning);
  }
  return warnings;
}

// Whether Pythia makes only soft collisions. At low energies its beams then have no densities.
inline bool hasOnlySoftQcd(Pythia8::Settings& settings) {
  for (const char* kind : {"SoftQCD:", "LowEnergyQCD:"}) {
    for (const auto& process : settings.getFlagMap(kind)) {
      if (process.second.valNow && !process.second.valDefault) return !settings.hasHardProc();
    }
  }
  return false;
}

// Whether Pythia's own hard processes have other densities in this beam than our shower. Its sets
// have no names in common with LHAPDF's, and a program may bring its own, so the values decide.
inline bool hasOtherDensities(const YagiShower* shower, Pythia8::BeamParticle& beam) {
  // Two interpolations of one grid agree better than this, and two fits do not.
  const double tolerance = 0.01;
  if (beam.id() != 2212 && beam.id() != -2212) return false;
  for (double x : {0.001, 0.01, 0.1, 0.3}) {
    for (int pdg : {21, 2}) {
      const double q = 100;
      const double theirs = beam.xfHard(pdg == 21 || beam.id() > 0 ? pdg : -pdg, x, q * q);
      if (std::abs(density(shower, pdg, x, q) - theirs) > tolerance * theirs) return true;
    }
  }
  return false;
}

// Beams:setProductionScalesFromLHEF makes Pythia forget the SCALUP of an event that has no scales
// for its lines, and use the factorisation scale. This gives it back to the process and the event.
inline void restoreScalup(Event& process, Event& event, Info& info) {
  if (!info.scales || info.scales->SCALUP <= 0) return;
  const Pythia8::LHAup& source = *info.beamSetupPtr->lhaUpPtr;
  if (source.scale() >= 0) return;
  const double scalup = info.scales->SCALUP;
  info.setScalup(0, scalup);
  if (!source.scaleShowersIsSet()) process.scale(scalup);
  const bool holdsInDecays = info.settingsPtr->flag("Beams:strictLHEFscale");
  for (int line = 3; line < process.size(); ++line) {
    if (!holdsInDecays && process[process[line].mother1()].status() == -22) continue;
    process[line].scale(scalup);
    if (line < event.size()) event[line].scale(scalup);
  }
}

// The factorisation scale of a file's event, or 0 for a process of Pythia's own.
inline double factorisationScale(const Info& info) {
  if (info.scales && info.scales->muf > 0) return info.scales->muf;
  return info.isLHA() ? info.scalup() : 0;
}

// The scales that a file's event names for its shower: those of single partons, or else `mups`, or
// else the process's.
inline std::set<double> startScales(const Event& process, const Info& info) {
  if (!info.scales) return {process.scale()};
  std::set<double> scales;
  for (const auto& scale : info.scales->attributes) {
    const bool isStart = scale.first.find("pt_start_") == 0 || scale.first.find("scalup_") == 0;
    if (isStart && scale.second > 0) scales.insert(scale.second);
  }
  if (!scales.empty()) return scales;
  // Without a `mups` of its own the event has SCALUP there. Pythia may have put the highest scale
  // of a clustering in its place, and otherwise a user hook may have chosen the process's.
  const bool isPythias = info.scalup() == info.scales->mups || info.scales->mups <= 0;
  return {isPythias ? process.scale() : info.scales->mups};
}

}  // namespace yagi

#endif
