#include "simulator/fuzz/code_coverage.h"

#include <set>
#include <tuple>
#include <utility>
#include "logic/print.h"

namespace tlcv::sim {

CodeCoverage::CodeCoverage(std::shared_ptr<const Stack> stack)
    : stack_(std::move(stack)),
      branches_(stack_->units[0].program.branches.size()),
      events_(stack_->top->interface.events.size()) {}

bool CodeCoverage::add(const Machine& machine) {
  bool is_new = false;
  const auto note = [&](std::uint8_t& known, bool reached) {
    if (reached && std::exchange(known, 1) == 0) is_new = true;
  };
  for (std::size_t i = 0; i < branches_.size(); ++i) note(branches_[i], machine.branches_taken()[i] != 0);
  for (int i = 0; i < static_cast<int>(events_.size()); ++i) {
    note(events_[i], !machine.trace().occurrences({EventRef::kOwn, i}).empty());
  }
  return is_new;
}

std::vector<Unreached> CodeCoverage::unreached() const {
  using Kind = Program::Branch::Kind;
  const Component& component = *stack_->top;
  const std::vector<Program::Branch>& branches = stack_->units[0].program.branches;
  // Each call of a procedure has its own copy of the branches that the user wrote once.
  const auto place = [&](const Program::Branch& branch) {
    const Span& span = branch.statement != nullptr ? branch.statement->span : component.handlers[branch.handler].span;
    return std::tuple(span.file.get(), span.line, span.column, branch.kind);
  };
  std::set<decltype(place(branches[0]))> settled;
  for (std::size_t i = 0; i < branches.size(); ++i) {
    if (branches_[i] != 0) settled.insert(place(branches[i]));
  }
  std::vector<Unreached> parts;
  for (std::size_t i = 0; i < branches_.size(); ++i) {
    const Program::Branch& branch = branches[i];
    if ((branch.parent >= 0 && branches_[branch.parent] == 0) || !settled.insert(place(branch)).second) continue;
    if (branch.kind == Kind::Handler) {
      const Handler& handler = component.handlers[branch.handler];
      parts.push_back({Unreached::Kind::Handler, handler_head(component, handler), handler.span});
      continue;
    }
    const std::string head = statement_head(component, *branch.statement);
    if (branch.kind != Kind::Else) {
      parts.push_back({Unreached::Kind::Branch, head, branch.statement->span});
    } else if (const Block& otherwise = std::get<If>(branch.statement->action).otherwise; !otherwise.empty()) {
      parts.push_back({Unreached::Kind::Branch, "else of " + head, otherwise.front().span});
    }
  }
  for (std::size_t i = 0; i < events_.size(); ++i) {
    const EventSignature& event = component.interface.events[i];
    if (events_[i] == 0 && event.direction == Direction::Indication) {
      parts.push_back({Unreached::Kind::Indication, event.name, event.span});
    }
  }
  return parts;
}

}  // namespace tlcv::sim
