// Puts the showered particles of one system into Pythia's record, as descendants of its own.

#ifndef YAGI_HISTORY_H
#define YAGI_HISTORY_H

#include <vector>

#include "Pythia8/Event.h"

namespace yagi {

using Pythia8::Event;
using Pythia8::Particle;

// Pythia's status codes.
enum : int {
  HARD_INCOMING = -21,
  INCOMING_BRANCHED = -41,
  INCOMING_COPY = -42,
  INITIAL_RADIATION = 43,
  FINAL_RADIATION = 51,
  RECOILED = 52,
};

// Pythia starts no shower from a particle that was made at this scale.
constexpr double SHOWERED = 0;

inline bool isParton(int pdg) { return pdg == 21 || (pdg != 0 && std::abs(pdg) <= 6); }

inline bool isColoured(const Particle& particle) {
  return particle.col() != 0 || particle.acol() != 0;
}

// A line of the record before the shower, and what it has become. An incoming one has what it
// radiated, and an outgoing one has itself first.
struct Family {
  int line;
  std::vector<Particle> members;
};

// 1 - β cos θ, which is small for neighbours.
inline double distance(const Particle& a, const Particle& b) {
  return (a.p() * b.p()) / (a.e() * b.e());
}

// Shares partons, photons and their leptons among the families. An antenna's radiation has no
// single mother, so each goes to the nearest coloured or charged line, once every empty outgoing
// family has got its own parton back.
inline void adopt(std::vector<Particle>& partons, const Event& event,
                  std::vector<Family>& families) {
  // Quarks choose first, since a gluon that has split must take one of another flavour.
  for (bool isGluon : {false, true}) {
    for (Family& family : families) {
      const Particle& head = event[family.line];
      if (!head.isFinal() || !family.members.empty() || head.isGluon() != isGluon) continue;
      auto cost = [&](const Particle& it) {
        return distance(head, it) + 2 * (it.id() != head.id()) + 4 * !isColoured(it);
      };
      auto isNearer = [&](const Particle& a, const Particle& b) { return cost(a) < cost(b); };
      auto own = std::min_element(partons.begin(), partons.end(), isNearer);
      family.members.push_back(*own);
      partons.erase(own);
    }
  }
  for (const Particle& parton : partons) {
    auto cost = [&](const Family& it) {
      const Particle& head = event[it.line];
      const bool isCharge = head.isFinal() && head.isCharged();
      return distance(head, parton) + 2 * !(isColoured(parton) ? isColoured(head) : isCharge);
    };
    std::min_element(families.begin(), families.end(), [&](const Family& a, const Family& b) {
      return cost(a) < cost(b);
    })->members.push_back(parton);
  }
}

// Appends a family's members as daughters of this line, and adds their lines to a list.
inline void appendMembers(const Family& family, int mother, int status, Event& event,
                          std::vector<int>& lines) {
  for (Particle member : family.members) {
    member.status(status);
    member.mothers(mother, status == RECOILED ? mother : 0);
    member.daughters(0, 0);
    if (event[family.line].hasVertex()) member.vProd(event[family.line].vProd());
    if (isColoured(member)) member.scale(SHOWERED);
    lines.push_back(event.append(member));
  }
}

inline void appendOutgoing(const Family& family, Event& event, std::vector<int>& outgoing) {
  const int first = event.size();
  const int status = family.members.size() == 1 ? RECOILED : FINAL_RADIATION;
  appendMembers(family, family.line, status, event, outgoing);
  // The event keeps hidden-valley colours apart from its particles, so a copy does not have them.
  const Particle& head = event[family.line];
  if (head.colHV() != 0 || head.acolHV() != 0) event[first].colsHV(head.colHV(), head.acolHV());
  event[family.line].statusNeg();
  event[family.line].daughters(first, event.size() - 1);
}

// Puts what now leaves the beam between the beam and an incoming line, and gives its line.
inline int appendIncoming(const Family& family, Particle fromBeam, Event& event,
                          std::vector<int>& outgoing) {
  const int beam = event[family.line].mother1();
  fromBeam.status(family.members.empty() ? INCOMING_COPY : INCOMING_BRANCHED);
  fromBeam.mothers(beam, 0);
  fromBeam.daughters(family.line, family.line);
  if (isColoured(fromBeam)) fromBeam.scale(SHOWERED);
  const int line = event.append(fromBeam);
  event[beam].daughter1(line);
  if (family.members.empty()) {
    event[family.line].mothers(line, line);
  } else {
    // Daughters stand side by side, so the old line needs a copy among them.
    const int copy = event.copy(family.line, INCOMING_COPY);
    event[copy].mothers(line, 0);
    appendMembers(family, line, INITIAL_RADIATION, event, outgoing);
    event[line].daughters(copy, event.size() - 1);
  }
  return line;
}

}  // namespace yagi

#endif
