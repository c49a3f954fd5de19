// The shower of the C interface, as C++ likes it.

#ifndef YAGI_HANDLE_H
#define YAGI_HANDLE_H

#include <memory>
#include <string>
#include <vector>

#include "yagi.h"

namespace yagi {

using Handle = std::unique_ptr<YagiShower, decltype(&yagi_shower_free)>;

// The shower of a card, or null. Its seed is of no account to one who seeks before each event.
inline Handle makeShower(const std::string& name) {
  YagiCard* card = nullptr;
  YagiShower* shower = nullptr;
  if (yagi_card_from_file(name.c_str(), &card) == YAGI_STATUS_OK) yagi_shower_new(card, 0, &shower);
  yagi_card_free(card);
  return Handle(shower, yagi_shower_free);
}

inline std::vector<std::string> strings(YagiStatus (*get)(const YagiShower*, YagiStrings*),
                                        const YagiShower* shower) {
  YagiStrings list{};
  get(shower, &list);
  return std::vector<std::string>(list.items, list.items + list.size);
}

// x f(x, q) of a parton, or 0 for a shower without densities.
inline double density(const YagiShower* shower, int pdg, double x, double q) {
  double value = 0;
  yagi_shower_density(shower, pdg, x, q, &value);
  return value;
}

}  // namespace yagi

#endif
