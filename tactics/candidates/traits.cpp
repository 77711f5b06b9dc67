#include "tactics/candidates/traits.h"

#include <algorithm>
#include <bit>

#include "simulator/values/value.h"
#include "tactics/options.h"

namespace tlcv::infer {
namespace {

constexpr Element kWidestGap = 1 << 12;

bool is_part_of(const Expr& part, const Expr& whole) {
  return part.op == Op::Select && (part.args[0].get() == &whole || is_part_of(*part.args[0], whole));
}

/// The atom's column for the constant that the value is, if the model has not read that constant.
std::optional<int> column_of_unread(const Reading& value, const Atom& atom) {
  if (value.scalars.empty() || std::ranges::count(value.scalars, nullptr, &Scalar::unread) > 0) return std::nullopt;
  const auto same = std::ranges::find_if(atom.columns, [&](const Reading& other) {
    return std::ranges::equal(other.scalars, value.scalars, {}, &Scalar::unread, &Scalar::unread);
  });
  if (same == atom.columns.end()) return std::nullopt;
  return static_cast<int>(same - atom.columns.begin());
}

}  // namespace

Traits::Traits(Diagram& diagram, Consequences& consequences)
    : diagram_(diagram),
      consequences_(consequences),
      atoms_(diagram.atoms()),
      bounds_(diagram.bounds()),
      words_(diagram.glossary().theory().words()) {
  for (const std::uint64_t number : diagram.glossary().relations().phrasebook().numbers) {
    if (number < kWidestGap) widest_ = std::max(widest_, static_cast<Element>(number) + 1);
  }
}

void Traits::add(std::vector<Trait>& traits, Test test, bool is_entailed) const {
  if (is_aside(test.left) || is_aside(test.right)) return;
  int cost = test.kind == Test::Kind::Equal ? kOptions.join_cost : kOptions.test_cost;
  const bool is_split = test.kind == Test::Kind::AtMost && std::min(test.left.atom, test.right.atom) >= 0;
  const bool coincides = test.kind == Test::Kind::Equal || test.kind == Test::Kind::In;
  cost += cost_of(test.left) + cost_of(test.right);
  if (!is_entailed)
    cost += is_split ? kOptions.split_cost : (coincides ? kOptions.coincidence_cost : kOptions.chance_cost);
  const bool compares = test.kind == Test::Kind::Equal || test.kind == Test::Kind::AtMost;
  if (!is_entailed && test.left.atom < 0 && test.kind != Test::Kind::Among) cost += kOptions.chance_cost;
  // A flag in a message is as good as its constructor.
  if (test.kind == Test::Kind::Among && column(test.left).is_given) cost = kOptions.order_cost;
  // So is having a value.
  if (test.kind == Test::Kind::Among && test.offset == ~std::int64_t{1})
    cost = kOptions.order_cost + cost_of(test.left);
  if (compares && test.is_arithmetic()) cost += kOptions.derived_cost * (std::abs(test.offset) > 1 ? 2 : 1);
  if ((compares || test.kind == Test::Kind::Differs) && std::min(test.left.atom, test.right.atom) >= 0) {
    // Where the code orders tuples, it seldom means their first parts alone.
    const Expr& left = *column(test.left).value;
    const Expr& right = *column(test.right).value;
    const bool orders_parts = test.kind == Test::Kind::AtMost && left.op == Op::Select && right.op == Op::Select &&
                              left.number == 0 && right.number == 0 && left.args[0]->type == right.args[0]->type;
    cost += orders_parts ? kOptions.order_cost : 0;
    const bool are_optional = column(test.left).guard || column(test.right).guard;
    test.needs_values = column(test.left).is_payload || column(test.right).is_payload ||
                        (are_optional && test.kind == Test::Kind::Equal);
    if (test.needs_values && (reading(test.left).exists != 1 || reading(test.right).exists != 1)) return;
  }
  traits.push_back({std::move(test), cost, is_entailed});
}

Traits::Order Traits::compare(const Scalar& left, const Scalar& right, SortRef sort) {
  if (sort->kind == SortKind::Bool) return {static_cast<int>(left.actual - right.actual)};
  if (left.actual == right.actual && sort != words_.values.node_sort()) {
    const bool is_sure = bounds_.gap(left, right) == 0 && bounds_.gap(right, left) == 0;
    return {0, true, is_sure, is_sure};
  }
  RelevantModel& actual = diagram_.saturation().model();
  if (sort == words_.values.node_sort()) {
    if (left.actual == right.actual) return {0, true, left.value == right.value, left.value == right.value};
    const SymbolRef symbol = words_.values.rank(words_.values.blank(Type::node())[0])->symbol;
    const auto rank = [&](const Scalar& node) {
      const RelevantModel::Point* known = actual.find(symbol, std::array{node.actual});
      const Scalar needed = bounds_.apply(symbol, std::array{node.value});
      return needed.value != kOpen || known == nullptr ? needed : Scalar{known->value};
    };
    if (rank(left).value == kOpen || rank(right).value == kOpen) return {1, false, bounds_.differ(left, right)};
    Order order = compare(rank(left), rank(right), words_.terms.nat_sort());
    order.is_entailed |= order.is_weakly_entailed && bounds_.differ(left, right);
    return order;
  }
  const bool is_below = actual.model().place(sort, left.actual) < actual.model().place(sort, right.actual);
  const std::optional<Element> gap = is_below ? bounds_.gap(left, right) : bounds_.gap(right, left);
  return {is_below ? -1 : 1, true, gap.value_or(0) > 0, gap.value_or(-1) >= 0};
}

std::optional<Traits::Order> Traits::compare(const Reading& left, const Reading& right, const Column& column) {
  if (left.exists == kOpen || right.exists == kOpen) return std::nullopt;
  if (left.exists == 0 || right.exists == 0) return Order{static_cast<int>(left.exists - right.exists)};
  const std::vector<SortRef> sorts = words_.values.layout(column.value->type);
  Order result;
  bool is_open = false;
  for (std::size_t i = 0; i < sorts.size(); ++i) {
    is_open |= left.scalars[i].value == kOpen || right.scalars[i].value == kOpen;
    if (left.scalars[i].value == kOpen || right.scalars[i].value == kOpen) continue;
    const Order order = compare(left.scalars[i], right.scalars[i], sorts[i]);
    if (order.sign != 0)
      return Order{order.sign, order.is_ordered && !is_open, order.is_entailed,
                   order.is_weakly_entailed && (i + 1 == sorts.size() || order.is_entailed)};
    result.is_entailed &= order.is_entailed;
  }
  return is_open ? std::nullopt : std::optional(result);
}

/// How far apart two numbers are, of which one may be 0.
void Traits::add_gaps(Operand left, Operand right, std::vector<Trait>& traits) {
  const auto scalar = [&](Operand operand) {
    return operand.atom < 0 ? Bounds::number(0) : reading(operand).scalars[0];
  };
  const auto gap = [&](Operand low, Operand high) {
    std::optional<Element> known = bounds_.gap(scalar(low), scalar(high));
    // The bounds come from a model of their own, which may have made two numbers equal that need not be.
    if (known > scalar(high).actual - scalar(low).actual) known.reset();
    return low.atom < 0 ? std::optional(std::max<Element>(known.value_or(0), 0)) : known;
  };
  const Element distance = scalar(right).actual - scalar(left).actual;
  if (gap(left, right) == distance && gap(right, left) == -distance && std::abs(distance) <= widest_) {
    add(traits, {Test::Kind::Equal, left, right, distance}, true);
    if (distance == 0) return;
  } else if (distance == 0) {
    add(traits, {Test::Kind::Equal, left, right}, false);
  }
  for (const auto& [low, high] : {std::pair(left, right), std::pair(right, left)}) {
    const Element known = gap(low, high).value_or(-widest_ - 1);
    const Element least = low.atom < 0 ? 1 : -widest_;
    if (known >= least && known != 1) add(traits, {Test::Kind::AtMost, low, high, std::min(known, widest_)}, true);
    if (scalar(low).actual < scalar(high).actual) add(traits, {Test::Kind::AtMost, low, high, 1}, known >= 1);
  }
  if (left.atom >= 0 && distance != 0 && gap(left, right).value_or(0) < 1 && gap(right, left).value_or(0) < 1 &&
      bounds_.differ(scalar(left), scalar(right)))
    add(traits, {Test::Kind::Differs, left, right}, true);
}

void Traits::add_comparison(Operand left, Operand right, std::vector<Trait>& traits) {
  const Column& kind = column(left);
  if (kind.kind.is(TypeKind::Bool) && !(kind.is_given || column(right).is_given)) return;
  if (kind.value->op == Op::IsHonest || column(right).value->op == Op::IsHonest) return;
  if (kind.kind.is(TypeKind::Nat) && is_whole(reading(left)) && is_whole(reading(right)))
    return add_gaps(left, right, traits);
  const std::optional<Order> order = compare(reading(left), reading(right), kind);
  if (!order || (reading(left).exists == 0 && reading(right).exists == 0)) return;
  // Two tuples of loose parts are equal or not as their parts are.
  const auto is_assembled = [&](Operand operand) {
    return column(operand).value->op == Op::Tuple && !column(operand).is_given;
  };
  if (is_assembled(left) && is_assembled(right) &&
      (left.atom == right.atom || order->sign == 0 || !kind.is_ordered || !order->is_ordered))
    return;
  // Two roles or phases that are each known are better named than called equal.
  const bool are_named =
      kind.has_tags && std::has_single_bit(reading(left).tags) && !kind.is_given && !column(right).is_given;
  if (order->sign == 0) return add(traits, {Test::Kind::Equal, left, right}, order->is_entailed && !are_named);
  bool differ = reading(left).exists != reading(right).exists;
  for (std::size_t i = 0; !differ && i < reading(left).scalars.size(); ++i) {
    const Scalar& one = reading(left).scalars[i];
    const Scalar& other = reading(right).scalars[i];
    const bool are_flags = words_.values.layout(kind.value->type)[i]->kind == SortKind::Bool;
    differ = one.value != kOpen && other.value != kOpen && one.actual != other.actual &&
             (are_flags || bounds_.differ(one, other));
  }
  const bool is_ordered = kind.is_ordered && order->is_ordered;
  if (is_ordered) {
    const auto [low, high] = order->sign < 0 ? std::pair(left, right) : std::pair(right, left);
    add(traits, {Test::Kind::AtMost, low, high, 1}, order->is_entailed);
    if (!order->is_entailed && order->is_weakly_entailed) add(traits, {Test::Kind::AtMost, low, high, 0}, true);
    if (order->is_entailed || !differ || (is_assembled(left) && is_assembled(right))) return;
  }
  // Two sets that a model keeps apart may yet have the same elements.
  const bool is_collection = kind.kind.is_collection();
  if (differ || !is_collection) add(traits, {Test::Kind::Differs, left, right}, differ || order->is_entailed);
}

void Traits::add_membership(Operand element, Operand set, std::vector<Trait>& traits) {
  if (!is_whole(reading(element)) || !is_whole(reading(set))) return;
  std::vector<Element> arguments{reading(set).scalars[0].value};
  for (const Scalar& scalar : reading(element).scalars) arguments.push_back(scalar.value);
  const Type& type = column(set).value->type;
  const SymbolRef membership = words_.holds(words_.empty(type), words_.values.blank(type.argument(0)))->symbol;
  const Element holds = bounds_.apply(membership, arguments).value;
  // What a model does not put in a set is not in it.
  arguments = {reading(set).scalars[0].actual};
  for (const Scalar& scalar : reading(element).scalars) arguments.push_back(scalar.actual);
  const RelevantModel::Point* actual = diagram_.saturation().model().find(membership, arguments);
  add(traits, {actual != nullptr && actual->value != 0 ? Test::Kind::In : Test::Kind::NotIn, element, set},
      holds != kOpen);
}

void Traits::add_own(Operand operand, std::vector<Trait>& traits) {
  const Reading& value = reading(operand);
  // That a set is not yet as large as the code waits for, say, is the likelier way for a model to leave that open.
  if (value.may_fail) add(traits, {Test::Kind::Among, operand, {}, 2}, false);
  if (value.tags != 0) {
    add(traits, {Test::Kind::Among, operand, {}, static_cast<std::int64_t>(value.tags)}, true);
  } else if (column(operand).tells_presence) {
    add(traits, {Test::Kind::Among, operand, {}, value.exists == 0 ? 1 : ~std::int64_t{1}}, true);
  }
  if (column(operand).kind.is(TypeKind::Nat) && is_whole(value)) add_gaps({}, operand, traits);
}

const std::vector<Trait>& Traits::between(int first, int second) {
  const auto [entry, is_new] = known_.try_emplace({first, second});
  std::vector<Trait>& traits = entry->second;
  for (int i = 0; is_new && i < std::ssize(atoms_[first].columns); ++i) {
    const Operand left{first, i};
    if (reading(left).exists == kOpen) continue;
    if (first == second) add_own(left, traits);
    for (int j = first == second ? i + 1 : 0; j < std::ssize(atoms_[second].columns); ++j) {
      const Operand right{second, j};
      if (reading(right).exists == kOpen || (first != second && column(left).is_fixed && column(right).is_fixed))
        continue;
      const Type& one = column(left).kind;
      const Type& other = column(right).kind;
      if (one.hash() == other.hash() && !is_part_of(*column(right).value, *column(left).value))
        add_comparison(left, right, traits);
      if (other.is(TypeKind::Set) && other.argument(0).hash() == one.hash()) add_membership(left, right, traits);
      if (one.is(TypeKind::Set) && one.argument(0).hash() == other.hash()) add_membership(right, left, traits);
    }
  }
  return traits;
}

Trait Traits::order_in_time(int first, int second) const {
  const bool is_entailed = bounds_.gap(atoms_[first].variables[0], atoms_[second].variables[0]).value_or(-1) >= 0;
  const bool is_strict = diagram_.place(atoms_[first].position) != diagram_.place(atoms_[second].position);
  return {{Test::Kind::Before, {first}, {second}, is_strict ? 1 : 0},
          kOptions.order_cost + (is_entailed ? 0 : kOptions.derived_cost)};
}

std::uint64_t Traits::gist(const Test& test) const {
  const auto value = [&](Operand operand) {
    std::uint64_t hash = column(operand).kind.hash();
    for (const Scalar& scalar : reading(operand).scalars) hash = mix_hash(hash, scalar.actual);
    return hash;
  };
  const auto time = [&](Operand operand) { return diagram_.place(atoms_[operand.atom].position).second; };
  if (test.kind == Test::Kind::Before) return mix_hash(mix_hash(1, time(test.left)), time(test.right));
  if (test.kind == Test::Kind::Absent) return mix_hash(2, test.event->id);
  if (std::min(test.left.atom, test.right.atom) < 0 || time(test.left) == time(test.right)) return 0;
  return mix_hash(3, value(test.left) + value(test.right));
}

std::optional<Tie> Traits::tie(const Atom& absent, int index, const std::vector<int>& atoms) {
  const Column& wanted = absent.relation->columns[index];
  const Reading& value = absent.columns[index];
  std::optional<Tie> best;
  int least = 0;
  for (const int atom : atoms) {
    for (int i = 0; i < std::ssize(atoms_[atom].columns); ++i) {
      const Operand source{atom, i};
      if (column(source).kind.hash() != wanted.kind.hash() || !is_whole(reading(source)) || is_aside(source) ||
          wanted.kind.is(TypeKind::Bool))
        continue;
      const Element offset =
          wanted.kind.is(TypeKind::Nat) ? value.scalars[0].actual - reading(source).scalars[0].actual : 0;
      const bool is_shifted = offset != 0 && std::abs(offset) <= widest_ && !column(source).guard && !wanted.guard &&
                              bounds_.gap(reading(source).scalars[0], value.scalars[0]) == offset &&
                              bounds_.gap(value.scalars[0], reading(source).scalars[0]) == -offset;
      const std::optional<Order> order = compare(value, reading(source), wanted);
      if (!is_shifted && (!order || order->sign != 0)) continue;
      const int cost =
          cost_of(source) + (is_shifted ? kOptions.derived_cost : (order->is_entailed ? 0 : kOptions.chance_cost));
      if (!best || cost < least) best = Tie{index, source, offset};
      least = best->source == source ? cost : least;
    }
  }
  if (best) return best;
  if (wanted.kind.is(TypeKind::Nat) && value.scalars[0].group == 0) return Tie{index, {}, value.scalars[0].actual};
  if (wanted.kind.is(TypeKind::Bool)) return Tie{index, {}, value.scalars[0].actual << 48U};
  if (!wanted.kind.is(TypeKind::Enum) || !std::has_single_bit(value.tags)) return std::nullopt;
  const int tag = std::countr_zero(value.tags) - 1;
  return wanted.kind.constructors()[tag].arguments.empty() ? std::optional(Tie{index, {}, std::int64_t{tag} << 48U})
                                                           : std::nullopt;
}

bool Traits::has_run(const Test& absence) {
  return std::ranges::any_of(atoms_, [&](const Atom& atom) {
    const auto fits = [&](const Tie& tie) {
      const auto order = compare(atom.columns[tie.column], reading(tie.source), absence.event->columns[tie.column]);
      return order && order->sign == 0;
    };
    return atom.relation == absence.event && std::ranges::all_of(absence.ties, fits) &&
           diagram_.place(atom.position) < diagram_.place(atoms_[absence.left.atom].position);
  });
}

/// What an event leads to need not have come by the time of a later atom, unless the counterexample has it.
void Traits::add_unanswered(int source, const std::vector<int>& atoms, std::vector<Trait>& traits) {
  for (const Consequence& consequence : consequences_.of(*atoms_[source].relation)) {
    Test test{.kind = Test::Kind::Absent, .event = consequence.input};
    for (const auto& [own, other] : consequence.columns) test.ties.push_back({own, {source, other}});
    if (!std::ranges::all_of(test.ties, [&](const Tie& tie) { return is_whole(reading(tie.source)); })) continue;
    for (const int anchor : atoms) {
      const bool is_later = diagram_.place(atoms_[source].position) < diagram_.place(atoms_[anchor].position);
      test.left = {anchor, 0};
      if (is_later && !has_run(test)) traits.push_back({test, kOptions.absence_cost + kOptions.split_cost, false});
    }
  }
}

std::vector<Trait> Traits::absences(const std::vector<int>& atoms) {
  std::vector<Trait> traits;
  for (const int atom : diagram_.saturation().is_inductive() ? atoms : std::vector<int>{})
    add_unanswered(atom, atoms, traits);
  for (const Atom& absent : diagram_.absences()) {
    std::vector<int> order = atoms;
    for (std::size_t turn = 0; turn < atoms.size();
         ++turn, std::rotate(order.begin(), order.begin() + 1, order.end())) {
      Test test{.kind = Test::Kind::Absent, .event = absent.relation};
      bool is_tied = true;
      for (int i = 0; is_tied && i < std::ssize(absent.columns); ++i) {
        const Column& part = absent.relation->columns[i];
        if (!part.is_given || part.kind.is(TypeKind::Tuple) || part.kind.is_record()) continue;
        if (const std::optional<int> constant = column_of_unread(absent.columns[i], atoms_[order.front()]))
          test.ties.push_back({i, {order.front(), *constant}});
        if (!is_whole(absent.columns[i])) continue;
        const std::optional<Tie> made = tie(absent, i, order);
        is_tied = made.has_value();
        if (made) test.ties.push_back(*made);
      }
      if (!is_tied) break;
      int cost = absent.is_awaited ? kOptions.awaited_cost : kOptions.absence_cost;
      for (const Tie& made : test.ties) cost += cost_of(made.source);
      const auto is_that_event = [&](const Atom& atom) {
        return atom.relation == absent.relation && std::ranges::all_of(test.ties, [&](const Tie& tie) {
                 const std::optional<Order> same = compare(atom.columns[tie.column], absent.columns[tie.column],
                                                           absent.relation->columns[tie.column]);
                 return same && same->sign == 0;
               });
      };
      const auto place = [&](int atom) { return diagram_.place(atoms_[atom].position); };
      const int last = std::ranges::max(atoms, {}, place);
      for (const int since : absent.is_awaited&& diagram_.is_timed() ? atoms : std::vector<int>{}) {
        const auto is_after = [&](const Atom& other) {
          return is_that_event(other) && diagram_.place(other.position) >= place(since);
        };
        if (atoms_[since].relation->phase == Clause::Phase::State || place(since) == place(last) ||
            std::ranges::any_of(atoms_, is_after))
          continue;
        Test bounded = test;
        bounded.left = {last, 0};
        bounded.right = {since, 0};
        bounded.offset = atoms_[last].relation->phase == Clause::Phase::State ? 0 : 1;
        std::erase_if(traits, [&](const Trait& other) { return hash_of(other.test) == hash_of(bounded); });
        traits.push_back({bounded, cost + kOptions.derived_cost});
      }
      for (const int anchor : atoms) {
        const Atom& atom = atoms_[anchor];
        if (absent.position != nullptr && diagram_.place(atom.position) > diagram_.place(absent.position)) continue;
        const bool is_now =
            absent.position != nullptr && diagram_.place(atom.position) == diagram_.place(absent.position);
        test.left = {anchor, 0};
        for (const int offset : {0, 1}) {
          // Whether the event is absent at the anchor's own position too is known only of a handler run before the
          // goal.
          test.offset = offset;
          if (offset == 1 && (atom.relation->phase == Clause::Phase::State ||
                              (is_now && absent.relation->output == nullptr && atom.relation->input)))
            continue;
          const auto is_in_time = [&](const Atom& other) {
            return is_that_event(other) &&
                   (offset == 0 ? diagram_.place(other.position) < diagram_.place(atom.position)
                                : diagram_.place(other.position) <= diagram_.place(atom.position));
          };
          if (std::ranges::any_of(atoms_, is_in_time)) continue;
          const auto is_same = [&](const Trait& other) { return hash_of(other.test) == hash_of(test); };
          std::erase_if(traits, is_same);
          traits.push_back({test, cost + offset});
        }
      }
    }
  }
  return traits;
}

}  // namespace tlcv::infer
