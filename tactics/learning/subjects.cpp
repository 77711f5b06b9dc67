#include "tactics/learning/subjects.h"

#include <algorithm>

#include "logic/syntax.h"
#include "obligations/values.h"

namespace tlcv::learning {
namespace {

void add_slots(const Type& type, int parent, std::size_t constructor, std::vector<Slot>& slots) {
  if (type.is(TypeKind::Map)) return;
  if (type.is(TypeKind::Tuple)) {
    for (const Type& part : type.arguments()) add_slots(part, parent, constructor, slots);
    return;
  }
  const int tag = static_cast<int>(slots.size());
  slots.push_back({type, parent, constructor});
  const std::vector<Constructor> cases = alternatives(type);
  for (std::size_t i = 0; i < cases.size(); ++i) add_slots(Type::tuple(cases[i].arguments), tag, i, slots);
}

void add_part(const std::vector<Type>& head, const Part& part, std::vector<Subject>& subjects) {
  const auto same = std::ranges::find_if(
      subjects, [&](const Subject& subject) { return subject.kind == Subject::Kind::State && subject.head == head; });
  (same == subjects.end() ? subjects.emplace_back(Subject{.head = head}) : *same).parts.push_back(part);
}

void add_field(const Component& component, std::size_t field, std::vector<Subject>& subjects) {
  std::vector<Type> head{Type::node()};
  Type type = component.fields[field].type;
  for (; type.is(TypeKind::Map); type = Type(type.argument(1))) head.push_back(type.argument(0));
  add_part(head, {field, type}, subjects);
  if (!type.is(TypeKind::Set)) return;
  for (const Threshold& threshold : thresholds(component, field))
    add_part(head, {.field = field, .threshold = threshold}, subjects);
  head.push_back(type.argument(0));
  add_part(head, {.field = field, .is_member = true}, subjects);
}

std::vector<Subject> subjects_of(const Component& component) {
  std::vector<Subject> subjects;
  for (std::size_t field = 0; field < component.fields.size(); ++field) add_field(component, field, subjects);
  for (int port = EventRef::kOwn; port < std::ssize(component.uses); ++port) {
    const Interface& owner = port == EventRef::kOwn ? component.interface : component.uses[port].interface;
    for (int index = 0; index < std::ssize(owner.events); ++index) {
      std::vector<Type> head{Type::node()};
      std::ranges::copy(owner.events[index].parameters, std::back_inserter(head));
      subjects.push_back({Subject::Kind::Happened, {port, index}, head});
      if (!is_input(component, {port, index})) subjects.push_back({Subject::Kind::Emitted, {port, index}, head});
    }
  }
  for (Subject& subject : subjects) {
    std::vector<Type> types = subject.head;
    for (const Part& part : subject.parts) types.push_back(part.type);
    subject.slots = slots_of(Type::tuple(types));
  }
  return subjects;
}

}  // namespace

std::vector<Slot> slots_of(const Type& type) {
  std::vector<Slot> slots;
  add_slots(type, -1, 0, slots);
  return slots;
}

Language language_of(const Evidence& evidence) {
  Language language{evidence, subjects_of(evidence.component)};
  for (const bool last : {false, true}) {
    const auto picks = [&](const Expr& part) {
      return part.op == (last ? Op::SetMax : Op::SetMin) && part.args[0]->op == Op::Nodes;
    };
    if (contains(evidence.component, picks)) language.givens.push_back({last ? "last" : "first", last});
  }
  return language;
}

}  // namespace tlcv::learning
