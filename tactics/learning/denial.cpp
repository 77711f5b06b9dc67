// A pattern, as the lemma that it never occurs.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "obligations/values.h"
#include "tactics/learning/pattern.h"

namespace tlcv::learning {
namespace {

/// What is said of the slots of one atom.
struct Filling {
  std::map<int, std::string> texts;
  std::map<int, std::size_t> tags;

  /// A slot exists only under the constructors around it.
  void require(const std::vector<Slot>& slots, int slot) {
    for (; slots[slot].parent >= 0; slot = slots[slot].parent) tags[slots[slot].parent] = slots[slot].constructor;
  }
  bool has_any(int first, int last) const {
    return texts.lower_bound(first) != texts.lower_bound(last) || tags.lower_bound(first) != tags.lower_bound(last);
  }
};

/// A condition, and its negation.
struct Condition {
  std::string holds;
  std::string fails;
};

Condition plainly(const std::string& text) { return {text, "not " + text}; }

Condition compared(const std::string& left, const char* sign, const char* opposite, const std::string& right) {
  return {fmt::format("{} {} {}", left, sign, right), fmt::format("{} {} {}", left, opposite, right)};
}

std::string plus(const std::string& text, int number) {
  return number == 0 ? text : fmt::format("{} {} {}", text, number < 0 ? '-' : '+', std::abs(number));
}

int width(const Type& type) { return static_cast<int>(slots_of(type).size()); }

class Writer {
 public:
  Writer(const Language& language, const Pattern& pattern)
      : language_(language), component_(language.evidence.component), subjects_(language.subjects), pattern_(pattern) {}

  std::string run() && {
    for (const Test& test : pattern_.tests) note(test);
    for (int atom = 0; atom < std::ssize(pattern_.atoms); ++atom) {
      if (reads_no_field(atom)) return "";
      write_atom(atom);
    }
    std::vector<std::string> conclusions;
    for (const Test& test : pattern_.tests) {
      test.kind == Test::Kind::Lacks ? conclusions.push_back(lacking(test)) : write_test(test);
    }
    if (conclusions.empty() && conditions_.empty()) return "";
    if (conclusions.empty()) {
      conclusions.push_back(conditions_.back().fails);
      conditions_.pop_back();
    }
    std::string premise;
    for (const Condition& condition : conditions_) premise += (premise.empty() ? "" : " and ") + condition.holds;
    const std::string text =
        fmt::format("{} {}", premise.empty() ? "always" : premise + " =>", fmt::join(conclusions, " or "));
    return extremes_.empty() ? text : conjunction(extremes_) + " -> " + text;
  }

 private:
  const Subject& subject(int atom) const { return subjects_[pattern_.atoms[atom]]; }

  /// Runs show a state only at the keys that they met, so that some keys are missing says nothing.
  bool reads_no_field(int atom) const {
    const Subject& about = subject(atom);
    return about.kind == Subject::Kind::State &&
           !fillings_[atom].has_any(width(Type::tuple(about.head)), static_cast<int>(about.slots.size()));
  }

  /// Whether the cell is all of a field, which needs no variable unless its value is carried to an earlier position.
  bool is_direct(Cell cell) const {
    const auto carries = [&](const Test& test) { return std::ranges::count(test.ties, cell, &Tie::cell) > 0; };
    if (cell.atom == kGivens || std::ranges::any_of(pattern_.tests, carries)) return false;
    int slot = width(Type::tuple(subject(cell.atom).head));
    for (const Part& part : subject(cell.atom).parts) {
      if (slot == cell.slot && width(part.type) == 1 && !part.type.is(TypeKind::Tuple)) return true;
      slot += width(part.type);
    }
    return false;
  }

  Cell leader(Cell cell) const { return same_.contains(cell) ? leader(same_.at(cell)) : cell; }

  void note(const Test& test) {
    std::vector<Cell> cells{test.left, test.right};
    for (const Tie& tie : test.ties) cells.push_back(tie.cell);
    for (const Cell cell : cells) {
      if (cell.atom == kGivens) note_given(cell);
      if (cell.atom < 0 || cell.atom == kGivens) continue;
      const std::vector<Slot>& slots = subject(cell.atom).slots;
      fillings_[cell.atom].require(slots, cell.slot);
      if (slots[cell.slot].is_tag()) {
        fillings_[cell.atom].tags[cell.slot] = test.number;
      } else {
        fillings_[cell.atom].texts[cell.slot];
      }
    }
    const bool unifies =
        test.kind == Test::Kind::Equal && test.number == 0 && !is_direct(test.left) && !is_direct(test.right);
    const Cell low = std::min(leader(test.left), leader(test.right));
    const Cell high = std::max(leader(test.left), leader(test.right));
    if (unifies && low != high && low.atom != kGivens) same_[low] = high;
  }

  void note_given(Cell cell) {
    const Given& given = language_.givens[cell.slot];
    fillings_.back().texts[cell.slot] = names_[cell] = given.name;
    extremes_.push_back(fmt::format("{}(Nodes) == some({})", given.is_last ? "max" : "min", given.name));
  }

  std::string fresh(const Type& type) {
    const std::string letters = type.is(TypeKind::Node) ? "pqrs" : (type.is(TypeKind::Nat) ? "nkji" : "xyzwvu");
    const std::size_t count = used_letters_[letters]++;
    return std::string(count / letters.size() + 1, letters[count % letters.size()]);
  }

  /// Writes a value that starts at `slot`, and moves past it. What nothing is said of is a variable if `named`.
  std::string value(const Type& type, const Filling& filling, int& slot, bool named) {
    const int first = std::exchange(slot, slot + width(type));
    if (!filling.has_any(first, slot)) return named ? fresh(type) : "_";
    int next = first;
    if (type.is(TypeKind::Tuple)) return "(" + row(type.arguments(), filling, next, named) + ")";
    if (filling.texts.contains(first)) return filling.texts.at(first);
    const std::size_t tag = filling.tags.at(first);
    if (type.is(TypeKind::Bool)) return tag == 0 ? "false" : "true";
    if (type.is(TypeKind::Set)) {
      std::string name = fresh(type);
      sides_.push_back(compared(name, tag == 0 ? "==" : "!=", tag == 0 ? "!=" : "==", "{}"));
      return name;
    }
    const std::vector<Constructor> cases = alternatives(type);
    ++next;
    for (std::size_t i = 0; i < tag; ++i) next += width(Type::tuple(cases[i].arguments));
    const std::vector<Type>& arguments = cases[tag].arguments;
    return cases[tag].name + (arguments.empty() ? "" : "(" + row(arguments, filling, next, named) + ")");
  }

  std::string row(std::span<const Type> types, const Filling& filling, int& slot, bool named) {
    std::vector<std::string> parts;
    for (const Type& type : types) parts.push_back(value(type, filling, slot, named));
    return fmt::format("{}", fmt::join(parts, ", "));
  }

  std::string event(const Subject& about, const Filling& filling) {
    // Fields go with the events before them. Without fields, the last event's own position is the one to speak of.
    const bool has_state =
        std::ranges::any_of(pattern_.atoms, [&](int other) { return subjects_[other].kind == Subject::Kind::State; });
    int slot = 0;
    const std::string node = value(Type::node(), filling, slot, false);
    const std::string arguments = row(std::span(about.head).subspan(1), filling, slot, false);
    return fmt::format("{} {}{}{}@{}", has_state ? "earlier" : "once",
                       about.kind == Subject::Kind::Happened ? "" : "emits ", event_name(component_, about.event),
                       arguments.empty() ? "" : "(" + arguments + ")", node);
  }

  void write_atom(int atom) {
    Filling& filling = fillings_[atom];
    for (auto& [slot, text] : filling.texts) {
      if (is_direct({atom, slot})) continue;
      std::string& name = names_[leader({atom, slot})];
      if (name.empty()) name = fresh(subject(atom).slots[slot].type);
      text = name;
    }
    subject(atom).parts.empty() ? conditions_.push_back(plainly(event(subject(atom), filling))) : write_state(atom);
    std::ranges::move(std::exchange(sides_, {}), std::back_inserter(conditions_));
  }

  void write_state(int atom) {
    Filling& filling = fillings_[atom];
    int slot = 0;
    std::vector<std::string> head;
    for (const Type& type : subject(atom).head) head.push_back(value(type, filling, slot, true));
    for (const Part& part : subject(atom).parts) {
      std::string text = head[0] + "." + component_.fields[part.field].name;
      for (std::size_t i = 1; i + (part.is_member ? 1 : 0) < head.size(); ++i) text += "[" + head[i] + "]";
      if (!filling.has_any(slot, slot + width(part.type))) {
        slot += width(part.type);
      } else if (part.type.is(TypeKind::Bool) || part.type.is(TypeKind::Set)) {
        Condition condition = plainly(part.threshold ? "(" + part.threshold->text(text) + ")" : text);
        if (part.is_member) condition = compared(head.back(), "in", "not in", text);
        if (part.type.is(TypeKind::Set)) condition = compared(text, "!=", "==", "{}");
        if (filling.tags.at(slot++) == 0) std::swap(condition.holds, condition.fails);
        conditions_.push_back(std::move(condition));
      } else if (filling.texts.contains(slot) && is_direct({atom, slot})) {
        filling.texts[slot++] = text;
      } else {
        conditions_.push_back(compared(text, "==", "!=", value(part.type, filling, slot, true)));
      }
    }
  }

  const std::string& text_of(Cell cell) const { return fillings_[cell.atom].texts.at(cell.slot); }

  void write_test(const Test& test) {
    if (test.left.atom != kGivens && subject(test.left.atom).slots[test.left.slot].is_tag()) return;
    const std::string& left = text_of(test.left);
    const std::string right = test.right.atom < 0 ? std::to_string(test.number) : text_of(test.right);
    if (left == right) return;
    if (test.kind == Test::Kind::AtMost) {
      conditions_.push_back(test.number < 0 ? compared(left, "<", ">=", right)
                                            : compared(left, "<=", ">", plus(right, test.number)));
    } else if (test.kind == Test::Kind::Is || test.kind == Test::Kind::Equal) {
      conditions_.push_back(compared(left, "==", "!=", test.kind == Test::Kind::Is ? right : plus(right, test.number)));
    } else {
      conditions_.push_back(compared(left, "!=", "==", right));
    }
  }

  std::string lacking(const Test& test) {
    const Subject& about = subjects_[test.number];
    Filling filling;
    for (const Tie& tie : test.ties) {
      filling.require(about.slots, tie.slot);
      if (about.slots[tie.slot].is_tag()) {
        filling.tags[tie.slot] = tie.number;
      } else {
        filling.texts[tie.slot] = plus(text_of(tie.cell), tie.number);
      }
    }
    return event(about, filling);
  }

  const Language& language_;
  const Component& component_;
  const std::vector<Subject>& subjects_;
  const Pattern& pattern_;
  std::vector<Filling> fillings_{kMaxAtoms + 1};  ///< by atom
  std::vector<std::string> extremes_;
  std::map<Cell, Cell> same_;
  std::map<Cell, std::string> names_;
  std::map<std::string, std::size_t> used_letters_;
  std::vector<Condition> conditions_;
  std::vector<Condition> sides_;  ///< on the variables of the atom at hand
};

}  // namespace

std::string denial(const Language& language, const Pattern& pattern) { return Writer(language, pattern).run(); }

}  // namespace tlcv::learning
