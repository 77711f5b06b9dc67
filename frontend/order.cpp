#include "frontend/order.h"

#include <map>

namespace tlcv::frontend {

// A depth-first search with its own stack, since a file may chain very many items.
void check_in_order(const std::vector<Declared>& items, const std::string& what, Problems& problems) {
  enum class Progress { Waiting, Open, Done };
  struct Visit {
    const Declared* item = nullptr;
    std::set<std::string>::const_iterator next;
    Progress progress = Progress::Waiting;
  };
  std::map<std::string, Visit> visits;
  for (const Declared& item : items) {
    if (!visits.emplace(item.name, Visit{&item, item.mentions.begin()}).second) {
      problems.error(item.span, "the " + what + " " + ticked(item.name) + " is declared twice");
    }
  }
  for (const Declared& root : items) {
    std::vector<Visit*> stack = {&visits.at(root.name)};
    while (!stack.empty() && stack.back()->progress != Progress::Done) {
      Visit& visit = *stack.back();
      visit.progress = Progress::Open;
      if (visit.next == visit.item->mentions.end()) {
        if (!problems.attempt(visit.item->check)) problems.mark_broken(visit.item->name);
        visit.progress = Progress::Done;
        stack.pop_back();
      } else if (const auto found = visits.find(*visit.next++); found != visits.end()) {
        if (found->second.progress == Progress::Waiting) stack.push_back(&found->second);
        if (found->second.progress != Progress::Open) continue;
        const std::string through = &found->second == &visit ? "" : ", through " + ticked(visit.item->name);
        problems.error(found->second.item->span, "the " + what + " " + ticked(found->first) + " mentions itself" +
                                                     through + "; a " + what + " cannot be recursive");
        problems.mark_broken(found->first);
      }
    }
  }
}

}  // namespace tlcv::frontend
