#include "tactics/analysis/kinds.h"

#include <functional>
#include <map>
#include <utility>

#include "logic/syntax.h"

namespace tlcv {
namespace {

/// Parts of a value are numbered as the arguments of its type are. This numbers those of a constructor.
std::size_t constructor_part(std::size_t constructor, std::size_t argument) { return constructor << 16U | argument; }

/// The part of a sequence that stands for its indices and its length.
constexpr std::size_t kIndices = 1;

/// The type with `rebuilt(part, index)` for each of its parts.
Type with_parts(const Type& type, const std::function<Type(const Type&, std::size_t)>& rebuilt) {
  if (type.is(TypeKind::Enum)) {
    std::vector<Constructor> constructors = type.constructors();
    for (std::size_t i = 0; i < constructors.size(); ++i) {
      std::vector<Type>& arguments = constructors[i].arguments;
      for (std::size_t j = 0; j < arguments.size(); ++j) arguments[j] = rebuilt(arguments[j], constructor_part(i, j));
    }
    return Type::enumeration(type.name(), type.arguments(), std::move(constructors));
  }
  std::vector<Type> parts = type.arguments();
  for (std::size_t i = 0; i < parts.size(); ++i) parts[i] = rebuilt(parts[i], i);
  switch (type.kind()) {
    case TypeKind::Tuple: return Type::tuple(std::move(parts));
    case TypeKind::Option: return Type::option(parts[0]);
    case TypeKind::Set: return Type::set(parts[0]);
    case TypeKind::Seq: return Type::sequence(parts[0], rebuilt(Type::nat(), kIndices).name());
    case TypeKind::Map: return Type::map(parts[0], parts[1]);
    default: return type;
  }
}

}  // namespace

/// Classes of places between which values flow. Joining two joins their parts.
class Kinds::Flows {
 public:
  using Place = std::size_t;

  Flows(const Component& component, const std::vector<ExprRef>& claims) {
    for (std::size_t i = 0; i < component.fields.size(); ++i) join(field(i), place_of(*component.fields[i].initial));
    for (int port = 0; port < std::ssize(component.uses); ++port) join_alike(port, component.uses[port].interface);
    for (const Handler& handler : component.handlers) {
      variables_.clear();
      if (handler.event) join_arguments(*handler.event, handler.patterns);
      for (const Statement* statement : statements(handler.body)) follow(*statement);
    }
    for (const ExprRef& claim : claims) {
      variables_.clear();
      place_of(*claim);
    }
  }

  Place known_place(const Expr& expr) { return places_.contains(&expr) ? places_.at(&expr) : place_of(expr); }

  Place field(std::size_t index) { return part(kFields, index); }
  Place constant(std::size_t index) { return part(kConstants, index); }
  Place argument(EventRef event, std::size_t index) {
    return part(part(part(kEvents, event.port + 1), event.index), index);
  }

  Type named(const Type& type, Place place) {
    if (type.is(TypeKind::Nat)) return Type::nat(std::to_string(find(place)));
    const std::pair key(find(place), type.hash());
    if (const auto known = named_.find(key); known != named_.end()) return known->second;
    const auto name_part = [&](const Type& inner, std::size_t index) { return named(inner, part(place, index)); };
    return named_[key] = with_parts(type, name_part);
  }

 private:
  static constexpr Place kFields = 0;
  static constexpr Place kEvents = 1;
  static constexpr Place kConstants = 2;

  Place fresh() {
    parents_.push_back(parents_.size());
    parts_.emplace_back();
    return parents_.back();
  }

  Place find(Place place) {
    while (parents_[place] != place) place = parents_[place] = parents_[parents_[place]];
    return place;
  }

  Place part(Place whole, std::size_t index) {
    const Place spare = fresh();
    return parts_[find(whole)].try_emplace(index, spare).first->second;
  }

  Place join(Place a, Place b) {
    a = find(a);
    b = find(b);
    if (a == b) return a;
    parents_[b] = a;
    for (const auto& [index, inner] : std::exchange(parts_[b], {})) join(part(a, index), inner);
    return a;
  }

  /// A subcomponent may pass a value on as any other of its type.
  void join_alike(int port, const Interface& interface) {
    std::map<std::string, Place> by_type;
    for (int event = 0; event < std::ssize(interface.events); ++event) {
      const std::vector<Type>& types = interface.events[event].parameters;
      for (std::size_t i = 0; i < types.size(); ++i) {
        const Place place = argument({port, event}, i);
        join(by_type.try_emplace(to_string(types[i]), place).first->second, place);
      }
    }
  }

  void join_arguments(EventRef event, const std::vector<ExprRef>& arguments) {
    for (std::size_t i = 0; i < arguments.size(); ++i) join(argument(event, i), place_of(*arguments[i]));
  }

  void follow(const Statement& statement) {
    if (const auto* assign = std::get_if<Assign>(&statement.action)) {
      Place target = field(assign->field);
      for (const ExprRef& key : assign->keys) target = entry(target, place_of(*key));
      join(target, place_of(*assign->value));
    } else if (const auto* let = std::get_if<Let>(&statement.action)) {
      join(place_of(*let->pattern), place_of(*let->value));
    } else if (const auto* branch = std::get_if<If>(&statement.action)) {
      place_of(*branch->condition);
    } else if (const auto* loop = std::get_if<For>(&statement.action)) {
      join(place_of(*loop->pattern), part(place_of(*loop->set), 0));
    } else {
      join_arguments(std::get<Emit>(statement.action).event, std::get<Emit>(statement.action).arguments);
    }
  }

  Place variable(const std::string& name, const Type& type) {
    return variables_.try_emplace(name + " " + std::to_string(type.hash()), fresh()).first->second;
  }

  Place entry(Place map, Place key) {
    join(part(map, 0), key);
    return part(map, 1);
  }

  Place place_of(const Expr& expr) {
    const Place place = follow(expr);
    return join(places_.try_emplace(&expr, place).first->second, place);
  }

  Place follow(const Expr& expr) {
    std::vector<Place> x;
    for (const ExprRef& arg : expr.args) x.push_back(place_of(*arg));
    const Place result = fresh();
    const auto made_of = [&](const std::function<std::size_t(std::size_t)>& index) {
      for (std::size_t i = 0; i < x.size(); ++i) join(part(result, index(i)), x[i]);
      return result;
    };
    switch (expr.op) {
      case Op::Var: return variable(expr.name, expr.type);
      case Op::Field:
      case Op::Before:
      case Op::After: return field(expr.number);
      case Op::Event:
      case Op::Emits:
        for (std::size_t i = 1; i < x.size(); ++i) join(argument(expr.event, i - 1), x[i]);
        return result;
      case Op::Call:
        for (std::size_t i = 0; i < expr.binders.size(); ++i)
          join(variable(expr.binders[i].name, expr.binders[i].type), x[i]);
        return result;
      case Op::Tuple:
      case Op::Some: return made_of(std::identity());
      case Op::Construct: return made_of([&](std::size_t i) { return constructor_part(expr.number, i); });
      case Op::Constant: return constant(expr.number);
      case Op::Length: return part(x[0], kIndices);
      case Op::Index:
      case Op::Slice:
        for (std::size_t i = 1; i < x.size(); ++i) join(part(x[0], kIndices), x[i]);
        return x[0];
      case Op::Store: join(entry(x[0], x[1]), x[2]); return x[0];
      case Op::Image:
      case Op::Sum: join(x[0], part(x[1], 0)); return x[2];
      case Op::Range:
      case Op::SeqLiteral:
      case Op::SetLiteral: return made_of([](std::size_t) { return 0; });
      case Op::ConstMap: return made_of([](std::size_t) { return 1; });
      case Op::Select: return part(x[0], expr.number);
      case Op::Lookup: return entry(x[0], x[1]);
      case Op::If: return join(x[1], x[2]);
      case Op::Choice:
      case Op::SetMax:
      case Op::SetMin: return x[0];
      case Op::In:
      case Op::NotIn:
      case Op::Filter:
      case Op::ForallIn:
      case Op::ExistsIn: join(x[0], part(x[1], 0)); return expr.op == Op::Filter ? x[1] : result;
      default: {
        if (x.size() != 2) return result;
        const Place operands = join(x[0], x[1]);
        return expr.type.is(TypeKind::Bool) ? result : operands;
      }
    }
  }

  std::vector<Place> parents_{kFields, kEvents, kConstants};
  std::vector<std::map<std::size_t, Place>> parts_{{}, {}, {}};
  std::map<std::string, Place> variables_;  ///< of the handler at hand, by name and type
  std::map<const Expr*, Place> places_;
  std::map<std::pair<Place, std::size_t>, Type> named_;
};

Kinds::Kinds(const Component& component, const std::vector<ExprRef>& claims)
    : component_(component), flows_(std::make_unique<Flows>(component, claims)) {}

Kinds::~Kinds() = default;

Type Kinds::of(const Expr& expr) const { return flows_->named(expr.type, flows_->known_place(expr)); }

Type Kinds::of_field(std::size_t index) const {
  return flows_->named(component_.fields[index].type, flows_->field(index));
}

Type Kinds::of_constant(std::size_t index) const {
  return flows_->named(component_.interface.constants[index].type, flows_->constant(index));
}

std::vector<Type> Kinds::of_arguments(EventRef event) const {
  std::vector<Type> types = signature(component_, event).parameters;
  for (std::size_t i = 0; i < types.size(); ++i) types[i] = flows_->named(types[i], flows_->argument(event, i));
  return types;
}

Component with_kinds_of_numbers(const Component& component) {
  const Kinds kinds(component, {});
  Component result = component;
  for (std::size_t i = 0; i < result.fields.size(); ++i) result.fields[i].type = kinds.of_field(i);
  for (int port = EventRef::kOwn; port < std::ssize(result.uses); ++port) {
    Interface& owner = port == EventRef::kOwn ? result.interface : result.uses[port].interface;
    for (int event = 0; event < std::ssize(owner.events); ++event) {
      owner.events[event].parameters = kinds.of_arguments({port, event});
    }
  }
  return result;
}

Type without_kinds(const Type& type) {
  if (type.is(TypeKind::Nat)) return Type::nat();
  return with_parts(type, [](const Type& part, std::size_t) { return without_kinds(part); });
}

}  // namespace tlcv
