// Pythia's hard process with our shower, which goes back into Pythia's record one system at a time.

#ifndef YAGI_SHOWERED_H
#define YAGI_SHOWERED_H

#include <array>
#include <vector>

#include "Pythia8/PartonSystems.h"
#include "history.h"
#include "yagi.h"

namespace yagi {

using Pythia8::PartonSystems;
using Pythia8::Vec4;

class Showered {
 public:
  // Showers the process whose incoming lines are `first` and the next, with all its decays. It
  // has the weight, the scales and the coupling of `hard`.
  YagiStatus shower(YagiShower* shower, const Event& hardProcess, int first, YagiEvent hard) {
    process = &hardProcess;
    handle = shower;
    incoming = {{first, first + 1}};
    load();
    result = hard;
    result.size = lines.size();
    for (;;) {
      room = std::max({room, result.size, result.needed});
      lines.resize(room);
      result.particles = lines.data();
      result.capacity = room;
      const YagiStatus status = yagi_shower_event(shower, &result);
      if (status == YAGI_STATUS_SHORT_BUFFER) continue;
      lines.resize(result.size);
      return status;
    }
  }

  // The factor on the event's weight, which without a merging is nearly always 1.
  double weight() const { return result.weight; }

  // The transverse momentum at which the shower ended.
  double lastScale() const { return result.scale; }

  const Particle& incomingLine(int side) const { return (*process)[incoming[side]]; }

  bool hasIncomingParton() const {
    return isParton(incomingLine(0).id()) || isParton(incomingLine(1).id());
  }

  bool hasMasslessHeavyQuark() const {
    return std::any_of(lines.begin(), lines.end(), [](const YagiParticle& line) {
      return line.status == FINAL && line.m == 0 && std::abs(line.pdg) / 2 == 2;
    });
  }

  // Replaces system 0, with or without its incoming lines. All are where the process has them.
  void writeCollision(bool withIncoming, Event& event, PartonSystems& systems) const {
    // Multiple interactions must keep clear of the tags of decays that are still to come.
    int lastTag = event.lastColTag();
    for (const YagiParticle& line : lines) {
      lastTag = std::max({lastTag, line.colour, line.anticolour});
    }
    event.initColTag(lastTag);

    std::vector<Family> families;
    std::vector<Particle> partons;
    const auto asItIs = [](Particle&) {};
    gather(0, [](int line) { return line; }, asItIs, event, families, partons);
    const std::size_t made = families.size();
    if (withIncoming) {
      for (int line : incoming) families.push_back({line, {}});
    }
    if (!isOurs(families, event)) return;
    adopt(partons, event, families);

    std::vector<int> outgoing;
    if (withIncoming) {
      const auto append = [&](int side) {
        const Particle fromBeam = renewed(event[incoming[side]], lines[places[incoming[side]]]);
        return appendIncoming(families[made + side], fromBeam, event, outgoing);
      };
      systems.setInA(0, append(0));
      systems.setInB(0, append(1));
      systems.setSHat(0, m2(event[systems.getInA(0)], event[systems.getInB(0)]));
    }
    // Pythia's own beam remnants and photon showers expect what was made to come first.
    std::vector<int> all;
    for (std::size_t i = 0; i < made; ++i) appendOutgoing(families[i], event, all);
    all.insert(all.end(), outgoing.begin(), outgoing.end());
    setOutgoing(systems, 0, all);
  }

  // Replaces a system if it is a decay that Pythia has just copied from the process. `positions`
  // has the line in the event for each line of the process.
  void writeDecay(int system, const std::vector<int>& positions, Event& event,
                  PartonSystems& systems) const {
    if (!systems.hasInRes(system) || systems.sizeOut(system) == 0) return;
    const auto found = std::find(positions.begin(), positions.end(), systems.getOut(system, 0));
    if (found == positions.end()) return;
    const int mother = motherOf(found - positions.begin());
    if (mother == 0) return;

    // Since our shower, Pythia may have moved the resonance, and reconnected its colours.
    const YagiParticle& ours = lines[places[mother]];
    const Particle now = event[systems.getInRes(system)];
    Pythia8::RotBstMatrix boost;
    boost.bst(momentum(ours), now.p());
    const auto follow = [&](Particle& particle) {
      particle.p(boost * particle.p());
      if (particle.col() == ours.colour) particle.col(now.col());
      if (particle.acol() == ours.anticolour) particle.acol(now.acol());
    };
    std::vector<Family> families;
    std::vector<Particle> partons;
    gather(mother, [&](int line) { return positions[line]; }, follow, event, families, partons);

    if (!isOurs(families, event)) {
      // The decay is Pythia's to shower, but its angles have followed our recoil.
      for (const Family& family : families) event[family.line].p(family.members[0].p());
      return;
    }
    adopt(partons, event, families);
    std::vector<int> outgoing;
    for (const Family& family : families) appendOutgoing(family, event, outgoing);
    setOutgoing(systems, system, outgoing);
  }

 private:
  // The statuses of Les Houches files.
  enum : int { BEAM = -9, INCOMING = -1, FINAL = 1, RESONANCE = 2 };

  const YagiShower* handle = nullptr;
  const Event* process = nullptr;
  std::array<int, 2> incoming{};
  // Our record, and the place in it of each line of the process. The shower keeps those places,
  // but for the final partons, which come last with all that is new.
  std::vector<YagiParticle> lines;
  std::vector<int> places;
  int firstParton = 0;
  std::size_t room = 0;
  YagiEvent result{};

  static Vec4 momentum(const YagiParticle& line) { return {line.px, line.py, line.pz, line.e}; }

  static Particle renewed(Particle particle, const YagiParticle& line) {
    particle.id(line.pdg);
    particle.cols(line.colour, line.anticolour);
    particle.p(momentum(line));
    particle.m(line.m);
    particle.tau(line.lifetime);
    particle.pol(line.spin);
    return particle;
  }

  bool hasOurPhotons(const Particle& it) const {
    return it.isFinal() && yagi_shower_has_photons_of(handle, it.id());
  }

  // Whether a system has particles that we shower.
  bool isOurs(const std::vector<Family>& families, const Event& event) const {
    return std::any_of(families.begin(), families.end(), [&](const Family& family) {
      return isColoured(event[family.line]) || hasOurPhotons(event[family.line]);
    });
  }

  static void setOutgoing(PartonSystems& systems, int system, const std::vector<int>& outgoing) {
    while (systems.sizeOut(system) > 0) systems.popBackOut(system);
    for (int line : outgoing) systems.addOut(system, line);
  }

  // The resonance that a line of the process comes from, or 0 for the collision.
  int motherOf(int line) const {
    const int mother = (*process)[line].mother1();
    return mother > incoming[1] ? mother : 0;
  }

  void load() {
    const Event& hard = *process;
    const int beams[] = {hard[incoming[0]].mother1(), hard[incoming[1]].mother1()};
    places.assign(hard.size(), -1);
    int size = 0;
    for (int beam : beams) places[beam] = size++;
    for (bool arePartons : {false, true}) {
      firstParton = size;
      for (int line = incoming[0]; line < hard.size(); ++line) {
        const bool isFinalParton = hard[line].isFinal() && isParton(hard[line].id());
        if (isFinalParton == arePartons) places[line] = size++;
      }
    }

    lines.resize(size);
    for (int line = 0; line < hard.size(); ++line) {
      if (places[line] < 0) continue;
      const Particle& it = hard[line];
      int status = it.isFinal() ? FINAL : RESONANCE;
      int first = places[incoming[0]], last = places[incoming[1]];
      if (line <= incoming[1]) {
        status = line < incoming[0] ? BEAM : INCOMING;
        first = last = status == BEAM ? -1 : places[it.mother1()];
      } else if (motherOf(line) != 0) {
        first = last = places[motherOf(line)];
      }
      lines[places[line]] = {it.id(), status, first, last, it.col(), it.acol(), it.px(),
                             it.py(), it.pz(), it.e(), it.m(), it.tau(), it.pol()};
    }
  }

  // Lists a family for each product of a line of the process, and the partons that they share.
  template <typename Position, typename Follow>
  void gather(int mother, Position position, Follow follow, const Event& event,
              std::vector<Family>& families, std::vector<Particle>& partons) const {
    for (int line = incoming[1] + 1; line < process->size(); ++line) {
      if (motherOf(line) != mother) continue;
      families.push_back({position(line), {}});
      if (places[line] >= firstParton) continue;
      families.back().members.push_back(renewed(event[position(line)], lines[places[line]]));
      Particle& member = families.back().members.back();
      follow(member);
      if (hasOurPhotons(member)) member.scale(SHOWERED);
    }
    for (std::size_t place = firstParton; place < lines.size(); ++place) {
      const int first = lines[place].mother1;
      const bool isDecay = first >= 0 && lines[first].status == RESONANCE;
      if (mother == 0 ? isDecay : first != places[mother]) continue;
      partons.push_back(renewed(Particle(), lines[place]));
      follow(partons.back());
    }
  }
};

}  // namespace yagi

#endif
