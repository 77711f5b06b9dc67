// A cube as an assertion that a user can read.
#include <algorithm>
#include <set>

#include "logic/print.h"
#include "tactics/analysis/exprs.h"
#include "tactics/candidates/cube.h"

namespace tlcv::infer {
namespace {

bool reads_field(const Expr& expr) {
  return expr.op == Op::Before || expr.op == Op::After || (expr.op == Op::Lookup && reads_field(*expr.args[0]));
}

ExprRef plus(const ExprRef& number, std::int64_t more) {
  const auto literal = [](std::uint64_t value) { return typed(Op::NatLiteral, Type::nat(), {}, value); };
  if (more == 0) return number ? number : literal(0);
  if (!number) return literal(more);
  return typed(more > 0 ? Op::Add : Op::Subtract, Type::nat(), {number, literal(std::abs(more))});
}

/// A column as it stands in one test.
struct Mention {
  ExprRef guard;
  ExprRef value;  ///< null for the number 0
};

class DenialWriter {
 public:
  DenialWriter(const Cube& cube, const Component& component) : cube_(cube), component_(component) {
    // The focus is the latest state, since a proof goes back one step from there; with none, the latest event.
    const auto merit = [&](int atom) {
      const auto is_before = [&](const Test& test) {
        return test.kind == Test::Kind::Before && time(test.left) == cube.times[atom];
      };
      const auto is_event = [&](int other) {
        return cube.times[other] == cube.times[atom] && cube.atoms[other]->phase != Clause::Phase::State;
      };
      bool has_event = false;
      for (int other = 0; other < std::ssize(cube.atoms); ++other) has_event |= is_event(other);
      return (has_event ? 0 : 2) + (std::ranges::any_of(cube.tests, is_before) ? 0 : 1);
    };
    int best = 0;
    for (int atom = 1; atom < std::ssize(cube.atoms); ++atom) best = merit(atom) > merit(best) ? atom : best;
    focus_ = cube.times[best];
  }

  ExprRef write() {
    for (const Test& test : cube_.tests) {
      if (!is_renaming(test)) continue;
      const ExprRef left = own(test.left.atom, cube_.column(test.left).value);
      const ExprRef right = own(test.right.atom, cube_.column(test.right).value);
      if (left->name != right->name) merged_[right->name] = left;
    }
    for (int atom = 0; atom < std::ssize(cube_.atoms); ++atom) add_atom(atom);
    ExprRef conclusion;
    for (const Test& test : cube_.tests) {
      if (test.kind == Test::Kind::Before || is_renaming(test)) continue;
      const int home = home_of(test);
      const ExprRef formula = literal(test, home);
      const bool concludes = home == focus_ && (!conclusion || merit_of(test) >= merit_);
      if (concludes) merit_ = merit_of(test);
      tests_[home].push_back(concludes ? std::exchange(conclusion, formula) : formula);
    }
    std::set<int> placed{focus_};
    std::vector<ExprRef> premises = at(focus_, placed);
    for (const int other : cube_.times) {
      if (placed.insert(other).second) premises.push_back(connect(Op::Ever, {whole(at(other, placed))}));
    }
    std::ranges::copy(tests_[focus_], std::back_inserter(premises));
    std::erase(premises, nullptr);
    if (!conclusion && !premises.empty()) {
      conclusion = premises.back();
      premises.pop_back();
    }
    const ExprRef denied = negation_of(conclusion ? conclusion : truth_expr(true));
    return named(premises.empty() ? connect(Op::Always, {denied})
                                  : connect(Op::Entails, {conjoined(premises), denied}));
  }

 private:
  int time(Operand operand) const { return cube_.times[operand.atom]; }
  static ExprRef whole(const std::vector<ExprRef>& parts) {
    return parts.empty() || !conjoined(parts) ? truth_expr(true) : conjoined(parts);
  }

  /// Which test reads best as what is denied.
  static int merit_of(const Test& test) {
    if (test.kind == Test::Kind::Absent) return 4;
    return test.kind == Test::Kind::Differs || test.kind == Test::Kind::NotIn
               ? 3
               : (test.kind == Test::Kind::AtMost ? 2 : (test.kind == Test::Kind::Among ? 1 : 0));
  }

  bool is_renaming(const Test& test) const {
    const auto is_variable = [&](Operand operand) {
      return !cube_.column(operand).guard && cube_.column(operand).value->op == Op::Var;
    };
    return test.kind == Test::Kind::Equal && !test.is_arithmetic() && is_variable(test.left) && is_variable(test.right);
  }

  /// With the atom's own variables, and with new ones for those that patterns bind.
  ExprRef own(int atom, const ExprRef& expr) {
    return rewritten(expr, [&](const ExprRef& part) -> ExprRef {
      if (part->op != Op::Var) return nullptr;
      const bool is_atoms = std::ranges::count(cube_.atoms[atom]->variables, part->name, &Expr::name) > 0;
      ExprRef result =
          variable_expr(part->name + (is_atoms ? "@" + std::to_string(atom) : "%" + std::to_string(uses_)), part->type);
      while (merged_.contains(result->name)) result = merged_.at(result->name);
      return result;
    });
  }

  /// A field that is read at another time than the test's travels in a variable.
  Mention use(Operand operand, int home) {
    if (operand.atom < 0) return {};
    ++uses_;
    const Column& column = cube_.column(operand);
    Mention result{own(operand.atom, column.guard), own(operand.atom, column.value)};
    if (time(operand) == home) return result;
    for (ExprRef* expr : {&result.guard, &result.value}) {
      *expr = rewritten(*expr, [&](const ExprRef& part) -> ExprRef {
        const auto is_local = [](const Expr& inner) {
          return inner.op == Op::Var && inner.name.find('%') != std::string::npos;
        };
        if (!reads_field(*part) || contains(*part, is_local)) return nullptr;
        ExprRef& carrier = carriers_[{time(operand), to_string(part)}];
        if (!carrier) {
          carrier = variable_expr("#carrier@" + std::to_string(carriers_.size()), part->type);
          tests_[time(operand)].push_back(connect(Op::Equal, {part, carrier}));
        }
        return carrier;
      });
    }
    return result;
  }

  void add_atom(int atom) {
    const Relation& relation = *cube_.atoms[atom];
    std::vector<ExprRef>& parts = atoms_[cube_.times[atom]];
    ++uses_;
    for (const ExprRef& part : {relation.input, relation.output, relation.condition}) parts.push_back(own(atom, part));
    for (const Relation* level = &relation; level->parent != nullptr; level = level->parent) {
      if (!level->is_member) continue;
      const Mention set = use({atom, level->sources[0]}, cube_.times[atom]);
      parts.push_back(conjoined({set.guard, connect(Op::In, {own(atom, level->variables.back()), set.value})}));
    }
  }

  int home_of(const Test& test) const {
    if (test.kind == Test::Kind::Absent) return time(test.right.atom < 0 ? test.left : test.right);
    int home = focus_;
    for (const Operand operand : {test.left, test.right}) {
      if (operand.atom < 0 || !cube_.column(operand).reads_state) continue;
      if (time(operand) == focus_) return focus_;
      home = time(operand);
    }
    return home;
  }

  /// `guard and value == other`; for an option, `option == some(other)`.
  static ExprRef equation(const Mention& use, const ExprRef& other) {
    const ExprRef& guard = use.guard;
    if (guard && guard->op == Op::Is && guard->args[1]->op == Op::Some &&
        same_expr(*guard->args[1]->args[0], *use.value))
      return connect(Op::Equal, {guard->args[0], typed(Op::Some, guard->args[0]->type, {other})});
    return conjoined({guard, connect(Op::Equal, {use.value, other})});
  }

  static ExprRef equality(const Mention& left, const Mention& right) {
    if (!left.guard || !right.guard) return right.guard ? equation(right, left.value) : equation(left, right.value);
    const auto is_option = [](const Mention& use) {
      return use.guard->op == Op::Is && use.guard->args[1]->op == Op::Some &&
             same_expr(*use.guard->args[1]->args[0], *use.value);
    };
    if (is_option(left) && is_option(right)) return connect(Op::Equal, {left.guard->args[0], right.guard->args[0]});
    return connect(Op::Or, {conjoined({left.guard, right.guard, connect(Op::Equal, {left.value, right.value})}),
                            conjoined({negation_of(left.guard), negation_of(right.guard)})});
  }

  /// No value is below every value.
  static ExprRef order(const Mention& low, const Mention& high, bool strict) {
    if (!strict) return negation_of(order(high, low, true));
    return conjoined(
        {high.guard, negation_of(conjoined({low.guard, connect(Op::GreaterEqual, {low.value, high.value})}))});
  }

  ExprRef tag_test(const Test& test, const Mention& use) const {
    const Column& column = cube_.column(test.left);
    const std::size_t count =
        column.kind.is(TypeKind::Bool)
            ? 2
            : (column.kind.is_record() ? 1 : std::max<std::size_t>(1, column.kind.constructors().size()));
    const auto has = [&](std::size_t tag) { return (test.offset >> tag & 1) != 0; };
    // Say which it is, or else which it is not.
    const bool denies = has(0) && use.guard;
    std::vector<std::size_t> listed;
    std::vector<std::size_t> others;
    for (std::size_t tag = 0; tag < count; ++tag) (has(tag + 1) != denies ? listed : others).push_back(tag);
    const bool inverts = others.size() < listed.size();
    ExprRef any;
    for (const std::size_t tag : inverts ? others : listed) {
      ExprRef is = tag == 0 ? negation_of(use.value) : use.value;
      if (column.kind.is(TypeKind::Enum)) {
        std::vector<ExprRef> blanks;
        for (const Type& part : use.value->type.constructors()[tag].arguments)
          blanks.push_back(variable_expr("_", part));
        is = connect(blanks.empty() ? Op::Equal : Op::Is,
                     {use.value, typed(Op::Construct, use.value->type, blanks, tag)});
      }
      any = any ? connect(Op::Or, {any, is}) : is;
    }
    const ExprRef formula = whole({use.guard, any && inverts ? negation_of(any) : any});
    return denies ? negation_of(formula) : formula;
  }

  ExprRef absence(const Test& test) {
    const Relation& event = *test.event;
    std::map<std::string, ExprRef> values;
    for (const ExprRef& variable : event.variables)
      values[variable->name] = variable_expr(variable->name + "%" + std::to_string(++uses_), variable->type);
    std::vector<std::pair<Mention, const Tie*>> equations;
    for (const Tie& tie : test.ties) {
      // What it is tied to is read here, and not at the time of the event.
      const Column& column = event.columns[tie.column];
      Mention source = use(tie.source, -1);
      if (tie.source.atom < 0 && column.kind.is(TypeKind::Bool)) source.value = truth_expr(tie.offset != 0);
      if (tie.source.atom < 0 && column.kind.is(TypeKind::Enum))
        source.value = typed(Op::Construct, column.value->type, {}, tie.offset >> 48U);
      if (source.value && source.value->op == Op::Var) awaited_.insert(source.value->name);
      if (column.kind.is(TypeKind::Nat)) source.value = plus(source.value, tie.offset);
      if (!source.guard && !column.guard && column.value->op == Op::Var) {
        values[column.value->name] = source.value;
      } else {
        equations.emplace_back(source, &tie);
      }
    }
    std::vector<ExprRef> parts{with_variables(event.output ? event.output : event.input, values)};
    for (const auto& [source, tie] : equations) {
      const std::string suffix = "%" + std::to_string(++uses_);
      const auto local = [&](const ExprRef& expr) {
        return rewritten(expr, [&](const ExprRef& part) -> ExprRef {
          if (part->op != Op::Var) return nullptr;
          return values.contains(part->name) ? values.at(part->name) : variable_expr(part->name + suffix, part->type);
        });
      };
      parts.push_back(
          equality({local(event.columns[tie->column].guard), local(event.columns[tie->column].value)}, source));
    }
    Expr happened{.op = Op::Exists, .args = {conjoined(parts)}};
    for (const ExprRef& variable : free_variables(happened.args[0])) {
      if (variable->name.find('%') == std::string::npos) continue;
      if (parts.size() > 1) happened.binders.push_back({variable->name, variable->type});
      if (parts.size() == 1)
        happened.args[0] = with_variables(happened.args[0], {{variable->name, variable_expr("_", variable->type)}});
    }
    const ExprRef body = happened.binders.empty() ? happened.args[0] : make_expr(happened);
    // That it never happens from then on says more, and needs no position to end at.
    if (test.right.atom >= 0) return connect(Op::Not, {connect(Op::Eventually, {body})});
    return connect(Op::Not, {connect(test.offset > 0 ? Op::Once : Op::Earlier, {body})});
  }

  ExprRef literal(const Test& test, int home) {
    if (test.kind == Test::Kind::Absent) return absence(test);
    const Mention left = use(test.left, home);
    if (test.kind == Test::Kind::Among) return tag_test(test, left);
    const Mention right = use(test.right, home);
    if (test.kind == Test::Kind::In || test.kind == Test::Kind::NotIn) {
      const ExprRef inside = conjoined({left.guard, right.guard, connect(Op::In, {left.value, right.value})});
      return test.kind == Test::Kind::In ? inside : negation_of(inside);
    }
    if (test.kind == Test::Kind::Differs && test.needs_values)
      return conjoined({left.guard, right.guard, connect(Op::NotEqual, {left.value, right.value})});
    if (test.kind == Test::Kind::Equal && test.offset == 0 && left.value && right.value)
      return right.guard ? conjoined({left.guard, equation(right, left.value)}) : equation(left, right.value);
    if (test.kind == Test::Kind::Differs) return negation_of(equality(left, right));
    if (!test.is_arithmetic())
      return test.kind == Test::Kind::Equal ? equality(left, right) : order(left, right, test.offset > 0);
    const bool strict = test.kind == Test::Kind::AtMost && test.offset > 0;
    const std::int64_t gap = test.offset - (strict ? 1 : 0);
    const ExprRef low = plus(left.value, std::max<std::int64_t>(gap, 0));
    const ExprRef high = plus(right.value, std::max<std::int64_t>(-gap, 0));
    const Op op = test.kind == Test::Kind::Equal ? Op::Equal : (strict ? Op::Less : Op::LessEqual);
    const Op mirrored = op == Op::Equal ? op : (strict ? Op::Greater : Op::GreaterEqual);
    return conjoined({left.guard, right.guard, left.value ? connect(op, {low, high}) : connect(mirrored, {high, low})});
  }

  /// What holds at one time, with the times that are placed by it. The focus's own tests come last of all.
  std::vector<ExprRef> at(int now, std::set<int>& placed) {
    std::vector<ExprRef> parts = atoms_[now];
    if (now != focus_) std::ranges::copy(tests_[now], std::back_inserter(parts));
    for (const Test& test : cube_.tests) {
      if (test.kind != Test::Kind::Before || (time(test.left) != now && time(test.right) != now)) continue;
      const bool is_past = time(test.right) == now;
      const int other = time(is_past ? test.left : test.right);
      if (!placed.insert(other).second) continue;
      const Op op =
          is_past ? (test.offset > 0 ? Op::Earlier : Op::Once) : (test.offset > 0 ? Op::Later : Op::Eventually);
      parts.push_back(connect(op, {whole(at(other, placed))}));
    }
    return parts;
  }

  /// Gives the variables short names that the component does not use, and `_` to those that only an event has.
  ExprRef named(const ExprRef& formula) const {
    std::set<std::string> taken;
    for (const Field& field : component_.fields) taken.insert(field.name);
    for (const Use& use : component_.uses) taken.insert(use.name);
    for (const Constant& constant : component_.interface.constants) taken.insert(constant.name);
    for (const EventSignature& event : component_.interface.events) taken.insert(event.name);
    for (const Definition& definition : component_.interface.definitions) taken.insert(definition.name);
    std::map<std::string, int> counts;
    std::set<std::string> idle;
    contains(*formula, [&](const Expr& part) { return part.op == Op::Var && ++counts[part.name] < 0; });
    const auto note_idle = [&](const Expr& part) {
      if (part.op == Op::Var && counts[part.name] == 1 && !awaited_.contains(part.name)) idle.insert(part.name);
      return false;
    };
    const std::function<void(const Expr&)> note_pattern = [&](const Expr& part) {
      note_idle(part);
      for (const ExprRef& inner :
           part.op == Op::Tuple || part.op == Op::Construct || part.op == Op::Some ? part.args : std::vector<ExprRef>{})
        note_pattern(*inner);
    };
    contains(*formula, [&](const Expr& part) {
      if (part.op == Op::Is) note_pattern(*part.args[1]);
      for (const ExprRef& operand : is_event_atom(part) ? part.args : std::vector<ExprRef>{}) note_pattern(*operand);
      return false;
    });
    std::map<std::string, std::string> names;
    const auto name_for = [&](const std::string& old, const Type& type) {
      if (old == "_" || idle.contains(old)) return std::string("_");
      const std::string_view letters =
          type.is(TypeKind::Node)
              ? "pqrs"
              : (type.is(TypeKind::Nat) ? "nkijm" : (type.is(TypeKind::Parameter) ? "vwu" : "xyzab"));
      std::string& name = names[old];
      for (std::size_t i = 0; name.empty(); ++i) {
        const std::string next =
            letters[i % letters.size()] + (i < letters.size() ? "" : std::to_string(i / letters.size()));
        if (taken.insert(next).second) name = next;
      }
      return name;
    };
    const std::function<ExprRef(const ExprRef&)> rename = [&](const ExprRef& part) -> ExprRef {
      if (part->op == Op::Var) return variable_expr(name_for(part->name, part->type), part->type);
      if (part->binders.empty()) return nullptr;
      Expr copy = *part;
      copy.args[0] = rewritten(copy.args[0], rename);
      for (Binder& binder : copy.binders) binder.name = name_for(binder.name, binder.type);
      std::erase_if(copy.binders, [](const Binder& binder) { return binder.name == "_"; });
      return copy.binders.empty() ? copy.args[0] : make_expr(std::move(copy));
    };
    Expr closed{.op = Op::Forall, .args = {rewritten(formula, rename)}, .implicit = true};
    for (const ExprRef& variable : free_variables(closed.args[0])) {
      if (variable->name != "_") closed.binders.push_back({variable->name, variable->type});
    }
    return make_expr(std::move(closed));
  }

  const Cube& cube_;
  const Component& component_;
  int focus_ = 0;
  int uses_ = 0;
  int merit_ = 0;
  std::map<std::string, ExprRef> merged_;
  std::set<std::string> awaited_;  ///< variables in an event that has not happened, where `_` would mean "some"
  std::map<std::pair<int, std::string>, ExprRef> carriers_;
  std::map<int, std::vector<ExprRef>> atoms_;  ///< by time
  std::map<int, std::vector<ExprRef>> tests_;
};

}  // namespace

ExprRef denial_of(const Cube& cube, const Component& component) { return DenialWriter(cube, component).write(); }

}  // namespace tlcv::infer
