#include "bench/random_expressions.h"

#include <fmt/format.h>

namespace tlcv::bench {
namespace {

bool is_collection(const Type& type) { return type.is(TypeKind::Set) || type.is(TypeKind::Map); }

}  // namespace

Operands ExpressionWriter::with_parts(const Operands& operands) {
  Operands all = operands;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Operand whole = all[i];
    for (std::size_t part = 0; whole.type.is(TypeKind::Tuple) && part < whole.type.arguments().size(); ++part) {
      all.push_back({fmt::format("({}).{}", whole.text, part), whole.type.argument(part)});
    }
    if (!whole.type.is(TypeKind::Map)) continue;
    Operands keys = operands;
    std::erase_if(keys, [&](const Operand& key) { return key.type != whole.type.argument(0); });
    if (whole.type.argument(0).is(TypeKind::Nat)) keys.push_back({std::to_string(random_.below(2)), Type::nat()});
    if (!keys.empty()) all.push_back({whole.text + "[" + random_.pick(keys).text + "]", whole.type.argument(1)});
  }
  return all;
}

std::optional<Operand> ExpressionWriter::operand(const Operands& operands, std::optional<TypeKind> kind) {
  Operands fitting = with_parts(operands);
  std::erase_if(fitting, [&](const Operand& each) { return kind && !each.type.is(*kind); });
  if (fitting.empty()) return std::nullopt;
  return random_.pick(fitting);
}

std::optional<std::string> ExpressionWriter::named(const Type& type, const Operands& operands) {
  Operands fitting = with_parts(operands);
  std::erase_if(fitting, [&](const Operand& each) { return each.type != type; });
  if (fitting.empty()) return std::nullopt;
  return random_.pick(fitting).text;
}

std::optional<std::string> ExpressionWriter::list(const std::vector<Type>& types, const Operands& operands, int depth) {
  std::string text;
  for (const Type& type : types) {
    const std::optional<std::string> part = value(type, operands, depth);
    if (!part) return std::nullopt;
    text += (text.empty() ? "(" : ", ") + *part;
  }
  return types.empty() ? text : text + ")";
}

std::optional<std::string> ExpressionWriter::literal(const Type& type, const Operands& operands, int depth) {
  const auto inner = [&](std::size_t argument) { return value(type.argument(argument), operands, depth - 1); };
  switch (type.kind()) {
    case TypeKind::Bool: return random_.pick({"true", "false"});
    case TypeKind::Nat: return std::to_string(random_.pick({0, 0, 1, 1, 2, 3}));
    case TypeKind::Tuple: return list(type.arguments(), operands, depth - 1);
    case TypeKind::Option: {
      const std::optional<std::string> held = random_.percent(70) ? inner(0) : std::nullopt;
      return held ? "some(" + *held + ")" : "none";
    }
    case TypeKind::Set: {
      if (type.argument(0).is(TypeKind::Node) && random_.percent(30)) return "Nodes";
      const std::optional<std::string> first = random_.percent(75) ? inner(0) : std::nullopt;
      const std::optional<std::string> second = first && random_.percent(25) ? inner(0) : std::nullopt;
      return "{" + first.value_or("") + (second ? ", " + *second : "") + "}";
    }
    case TypeKind::Seq: {
      const std::optional<std::string> first = random_.percent(75) ? inner(0) : std::nullopt;
      const std::optional<std::string> second = first && random_.percent(25) ? inner(0) : std::nullopt;
      return "[" + first.value_or("") + (second ? ", " + *second : "") + "]";
    }
    case TypeKind::Map: {
      const std::optional<std::string> usual = inner(1);
      return usual ? std::optional("const(" + *usual + ")") : std::nullopt;
    }
    case TypeKind::Enum: {
      const Constructor& constructor = random_.pick(type.constructors());
      const std::optional<std::string> arguments = list(constructor.arguments, operands, depth - 1);
      return arguments ? std::optional(constructor.name + *arguments) : std::nullopt;
    }
    default: return std::nullopt;
  }
}

std::optional<std::string> ExpressionWriter::comprehension(const Type& type, const Operands& operands, int depth) {
  const Operand set = operand(operands, TypeKind::Set).value_or(Operand{"Nodes", Type::set(Type::node())});
  Operands inside = operands;
  const std::string element = pattern(set.type.argument(0), false, inside);
  const std::string test = random_.percent(40) ? " if " + guard(inside, depth - 1) : "";
  const std::optional<std::string> given = value(type, inside, depth - 1);
  if (!given) return std::nullopt;
  return fmt::format("{} for {} in {}{}", *given, element, set.text, test);
}

std::optional<std::string> ExpressionWriter::extended_operation(const Type& type, const Operands& operands, int depth) {
  const auto number = [&] { return value(Type::nat(), operands, depth - 1).value_or("0"); };
  const std::optional<Operand> sequence = operand(operands, TypeKind::Seq);
  const std::optional<std::string> whole = named(type, operands);
  if (type.is(TypeKind::Nat) && sequence && random_.percent(50)) return "len(" + sequence->text + ")";
  if (type == Type::set(Type::nat()) && random_.percent(60)) {
    const std::string from = number();
    return fmt::format("({}..{} % 5)", from, number());
  }
  if (type.is(TypeKind::Nat) || type.is(TypeKind::Set)) {
    const std::optional<std::string> inside =
        comprehension(type.is(TypeKind::Nat) ? type : type.argument(0), operands, depth);
    if (inside) return type.is(TypeKind::Nat) ? "sum(" + *inside + ")" : "{" + *inside + "}";
  }
  if (type.is(TypeKind::Seq) && whole) {
    const std::string from = random_.percent(50) ? "0" : number();
    if (random_.percent(50)) return fmt::format("{}[{}:{}]", *whole, from, number());
    return fmt::format("({} + {})", *whole, value(type, operands, depth - 1).value_or("[]"));
  }
  if (type.is(TypeKind::Map) && whole) {
    const std::optional<std::string> key = value(type.argument(0), operands, depth - 1);
    const std::optional<std::string> entry = value(type.argument(1), operands, depth - 1);
    if (key && entry) return fmt::format("{}[{} := {}]", *whole, *key, *entry);
  }
  if (!sequence) return std::nullopt;
  const Type& element = sequence->type.argument(0);
  if (type == Type::option(element)) return fmt::format("{}[{}]", sequence->text, number());
  if (type == element && whole) return fmt::format("({}[{}] ?? {})", sequence->text, number(), *whole);
  if (!type.is(TypeKind::Bool)) return std::nullopt;
  if (const auto member = value(element, operands, depth - 1); member && random_.percent(40))
    return fmt::format("({} {} {})", *member, random_.pick({"in", "not in"}), sequence->text);
  const std::string other = value(sequence->type, operands, depth).value_or("[]");
  return random_.percent(50) ? fmt::format("prefix({}, {})", sequence->text, other)
                             : fmt::format("prefix({}, {})", other, sequence->text);
}

std::optional<std::string> ExpressionWriter::operation(const Type& type, const Operands& operands, int depth) {
  if (extended_ && random_.percent(type.is(TypeKind::Seq) ? 80 : 35)) {
    if (std::optional<std::string> text = extended_operation(type, operands, depth)) return text;
  }
  if (type.is(TypeKind::Bool)) return condition(operands, depth - 1);
  const std::optional<Operand> set = operand(operands, TypeKind::Set);
  if (type.is(TypeKind::Nat) && random_.percent(25)) {
    const std::optional<std::string> node = named(Type::node(), operands);
    if (node && random_.percent(30)) return "rank(" + *node + ")";
    return "size(" + (set ? set->text : "Nodes") + ")";
  }
  if (type.is(TypeKind::Option) && set && set->type.argument(0) == type.argument(0) && random_.percent(70)) {
    return fmt::format("{}({})", random_.pick({"max", "min"}), set->text);
  }
  // A named operand first, so that `{}` and `none` can take their type from it.
  std::optional<std::string> left = named(type, operands);
  if (type.is(TypeKind::Nat) && random_.percent(30)) left = value(type, operands, depth - 1);
  const std::optional<std::string> right = value(type, operands, depth - 1);
  if (!left || !right) return std::nullopt;
  if (type.is(TypeKind::Map) || random_.percent(15)) {
    return fmt::format("(if {} then {} else {})", condition(operands, depth - 1), *left, *right);
  }
  if (type.is(TypeKind::Set) && random_.percent(20)) {
    Operands inside = operands;
    const std::string element = pattern(type.argument(0), false, inside);
    return fmt::format("{{{} in {} | {}}}", element, *left, condition(inside, depth - 1));
  }
  if (type.is(TypeKind::Set)) return fmt::format("({} {} {})", *left, random_.pick({"+", "+", "-", "&"}), *right);
  if (type.is(TypeKind::Nat) && random_.percent(80)) {
    return fmt::format("({} {} {})", *left, random_.pick({"+", "+", "+", "-", "-", "*", "/", "%"}), *right);
  }
  return fmt::format("{}({}, {})", random_.pick({"max", "min"}), *left, *right);
}

std::optional<std::string> ExpressionWriter::value(const Type& type, const Operands& operands, int depth) {
  std::optional<std::string> text;
  if (depth > 0 && random_.percent(45)) text = operation(type, operands, depth);
  if (!text && random_.percent(75)) text = named(type, operands);
  if (!text) text = literal(type, operands, depth);
  return text ? text : named(type, operands);
}

std::string ExpressionWriter::comparison(const Operands& operands, int depth) {
  const Operand left = operand(operands).value_or(Operand{"size(Nodes)", Type::nat()});
  if (left.type.is(TypeKind::Bool)) return left.text;
  const char* relation = is_collection(left.type) ? random_.pick({"==", "!="})
                                                  : random_.pick({"==", "==", "!=", "<", "<=", "<=", ">", ">=", ">="});
  const std::string changed =
      depth > 0 && random_.percent(25) ? operation(left.type, operands, depth).value_or(left.text) : left.text;
  return fmt::format("({} {} {})", changed, relation, value(left.type, operands, depth).value_or(left.text));
}

std::optional<std::string> ExpressionWriter::set_condition(const Operands& operands, int depth) {
  const std::optional<Operand> set = operand(operands, TypeKind::Set);
  if (!set) return std::nullopt;
  const Type& element = set->type.argument(0);
  if (element.is(TypeKind::Node) && random_.percent(25)) return "majority(" + set->text + ")";
  if (random_.percent(20))
    return fmt::format("subset({}, {})", set->text, value(set->type, operands, depth).value_or("{}"));
  if (const auto member = value(element, operands, depth - 1); member && random_.percent(70)) {
    return fmt::format("({} {} {})", *member, random_.pick({"in", "not in"}), set->text);
  }
  Operands inside = operands;
  const std::string bound = pattern(element, false, inside);
  return fmt::format("({} {} in {}. {})", random_.pick({"forall", "exists"}), bound, set->text,
                     condition(inside, depth - 1));
}

std::string ExpressionWriter::condition(const Operands& operands, int depth) {
  if (extended_ && depth >= 0 && random_.percent(15)) {
    if (std::optional<std::string> text = extended_operation(Type::boolean(), operands, depth)) return *text;
  }
  Operands inside = operands;
  switch (depth <= 0 ? 0 : random_.below(9)) {
    case 1: return "(not " + condition(operands, depth - 1) + ")";
    case 2:
    case 3: {
      const std::string left = guard(inside, depth - 1);
      return fmt::format("({} {} {})", left, random_.pick({"and", "->"}), condition(inside, depth - 1));
    }
    case 4: {
      const std::string left = condition(operands, depth - 1);
      return fmt::format("({} or {})", left, condition(operands, depth - 1));
    }
    default: {
      const std::optional<std::string> on_set =
          depth >= 0 && random_.percent(40) ? set_condition(operands, depth) : std::nullopt;
      return on_set ? *on_set : comparison(operands, depth);
    }
  }
}

std::string ExpressionWriter::guard(Operands& operands, int depth) {
  const std::optional<Operand> subject = operand(operands, random_.pick({TypeKind::Option, TypeKind::Enum}));
  if (!subject || random_.percent(50)) return condition(operands, depth);
  return subject->text + " is " + pattern(subject->type, false, operands);
}

std::string ExpressionWriter::pattern(const Type& type, bool must_match, Operands& operands) {
  const auto parts = [&](const std::vector<Type>& types) {
    std::string text;
    for (const Type& part : types) text += (text.empty() ? "(" : ", ") + pattern(part, must_match, operands);
    return types.empty() ? text : text + ")";
  };
  if (type.is(TypeKind::Tuple) && random_.percent(70)) return parts(type.arguments());
  if (!must_match && type.is(TypeKind::Option) && random_.percent(80)) {
    return random_.percent(20) ? "none" : "some" + parts(type.arguments());
  }
  if (!must_match && type.is(TypeKind::Enum) && random_.percent(70)) {
    const Constructor& constructor = random_.pick(type.constructors());
    return constructor.name + parts(constructor.arguments);
  }
  if (!must_match && (type.is(TypeKind::Nat) || type.is(TypeKind::Bool)) && random_.percent(10)) {
    return literal(type, {}, 0).value_or("_");
  }
  if (random_.percent(8)) return "_";
  operands.push_back({fresh_name(), type});
  return operands.back().text;
}

}  // namespace tlcv::bench
