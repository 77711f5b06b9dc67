#include "frontend/module.h"

#include <set>

namespace tlcv {

std::vector<const Module*> transitive_imports(const Module& module) {
  std::vector<const Module*> found = {&module};
  std::set<std::size_t> seen;
  for (std::size_t next = 0; next < found.size(); ++next) {
    for (const auto& import : found[next]->imports) {
      if (seen.insert(import->identity).second) found.push_back(import.get());
    }
  }
  found.erase(found.begin());
  return found;
}

}  // namespace tlcv
