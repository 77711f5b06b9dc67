#include "bench/random_assertions.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <map>

namespace tlcv::bench {
namespace {

// In a schema, a letter after `$` stands for the same random text wherever it occurs:
//
//     A B C  assertions
//     E F    two events of a flow, at p and at p or q
//     H O    an event that runs a handler at p; an output at p
//     S Z    a condition on p's state; the same afterwards
//     f v    a field of p; a value for it
//     s e    a field of p that is a set; an element for it
//     n m    sets of nodes
//     k j    numbers
//     u      a subcomponent
//
// These are drawn anew at each occurrence: T a temporal word, P a past one, W an arrow, R a relation, L `and` or `or`,
// Q a quantifier, G a premise on who is correct, D a condition on values, and ! a `not` or nothing.
constexpr std::array kFlowSchemas{
    "$F <~ $E",
    "$G -> ($F => $P $E)",
    "$G -> ($E ~> $F)",
    "$G -> ($E => $T $T $F)",
    "$G -> ($E $W $F)",
    "$G -> ((always eventually $E) -> $T $T $F)",
    "($E => not earlier $E) -> ($F => not earlier $F)",
    "(eventually always not $E) -> eventually always not $F",
    "(always not $E) -> always not $F",
    "$F => $! $T $F",
    "$G -> eventually always not $E",
    "(ever $F) -> $G",
};
constexpr std::array kTemporalSchemas{
    "$T $T $A -> $T $A",
    "$T $A => $T $A",
    "$A => $T $T $A",
    "$T $T $A => $T $T $A",
    "$T ($A $L $B) => $T $A $L $T $B",
    "$T $A and $T $B => $T ($A $L $B)",
    "($A $W $B) and ($B $W $C) -> ($A $W $C)",
    "($A $W $B) -> ($T $A $W $T $B)",
    "always (not $T $A <-> $T not $A)",
    "always ($T $A <-> $A $L $T $A)",
    "($A => $T $A) -> ($A => $T $A)",
    "(always_earlier $A => $A) -> $T $A",
    "($Q p: Node. $T $T $A) -> $T $T ($Q p: Node. $A)",
    "($T ($Q p: Node. $A)) => ($Q p: Node. $T $A)",
    "$A $W $B",
    "$T (if $A then $B else $C)",
    "$A",
};
constexpr std::array kDataSchemas{
    "$D -> $D $L $D",
    "$D",
    "majority($n) and majority($m) -> $n & $m != {}",
    "2 * size($n) $R size(Nodes) and $k * size($m) $R $j * size(Nodes) -> $n & $m != {}",
    "size($n + $m) $R size($n) + size($m)",
    "size($n - $m) $R size($n) - size($m)",
    "subset($n, $m) -> size($n) $R size($m)",
    "size($n) $R size(Nodes) -> $! (p in $n)",
    "max($n) == some(p) and q in $n -> q $R p",
    "min($n + $m) $R min($n)",
    "p $R q -> rank(p) $R rank(q)",
    "$k - $j + $j $R $k",
    "$k / $j * $j + $k % $j $R $k",
    "$k % $j $R $j",
    "majority(Correct) and majority($n) -> (exists r in $n. $! correct(r))",
    "$Q y: Nat. $Q z: Nat. y $R z + $k",
    "$Q y: Node. $Q z: Node. y $R z",
};
constexpr std::array kStateSchemas{
    "always $S",
    "$S => $T $S",
    "$S => always $S",
    "on_self ($S => $T $S)",
    "on_self ($Z => next $S)",
    "$Z => $! next $S",
    "$H => $Z",
    "$H and $S => $Z",
    "$S and not $Z => $H",
    "$S => $P $H",
    "$O => $H",
    "$O => $S $L $Z",
    "$H and $S => $O",
    "$G -> ($S ~> $O)",
    "$G -> eventually always $S",
    "$! self@p => $f' == $f",
    "always $f' $R $f",
    "$f == $v => $T $f $R $v",
    "$f == $v => $T $f' == $v",
    "always subset($s, $s')",
    "$e in $s => $T $e in $s",
    "$e in $s' => $P $H",
    "$H => size($s') $R size($s) + $k",
    "$f == $v and q == p => $T $f $R $v",
    "(forall y: Nat. eventually always Round > y + $k) -> eventually always (forall y: Nat. Round > y)",
    "$G -> $T $T periodic@p",
    "$G -> on_self ($T $! self@p)",
    "on_self ($T $T false)",
    "on_self ($T $A -> $T $A)",
    "emits $E => $T $E",
    "$E => $P emits $E",
    "emits $E and later emits $F => $T ($E and $T $F)",
    "$G -> ($E and Round $R GST and Round == $k => eventually ($F and Round $R $k + $j))",
    "$G -> (Round == $k => $T (periodic@p and Round $R $k + $j))",
    "periodic@p and Round == $k => $! $T (periodic@q and Round $R $k)",
    "$E and Round == $k => $! $T (periodic@p and Round == $k)",
    "periodic@p => Round $R $k",
    "$T $T Round $R GST",
    "$E => $! under $u",
    "$T $T $! under $u",
    "$E => $! next $F",
};

// Here also: U is `until` or `since`, drawn anew; x y z are sequences; g h are maps from nodes to numbers.
constexpr std::array kExtendedSchemas{
    "($A $U $B) => $T $B",
    "($A $U $B) => $A $L $B",
    "$T $A and $T $B => ($A $U $B)",
    "always (($A $U $B) <-> $B or $A and $T ($A $U $B))",
    "$F => ((not $F) $U $E)",
    "$G -> ($E => (($! $F) $U $F))",
    "$! ($A $U $B) => (($! $B) $U ($! $A $L $! $B))",
    "prefix($x, $y) and prefix($y, $z) -> $x $R $z",
    "prefix($x, $z) and prefix($y, $z) -> prefix($x, $y) $L prefix($y, $x)",
    "$x[0:$k] + $x[$j:len($x)] $R $x",
    "($x + $y)[$k] $R $x[$k] $L ($x + $y)[$k + len($x)] $R $y[$k]",
    "len($x[$k:$j]) $R $j - $k",
    "$x[0:$k] == $y[0:$j] -> $x[$k - 1] $R $y[$j - 1]",
    "$x + [$k] $R $y + [$j] -> $x $R $y",
    "size($k..$j) $R $j - $k $L max($k..$j) $R some($j - 1)",
    "sum($g[r] for r in $n) $R sum($g[r] for r in $n + $m)",
    "sum($g[p := $k][r] for r in $n) + $g[p] $R sum($g[r] for r in $n) + $k",
    "(forall r in $n. $g[r] $R $h[r]) -> sum($g[r] for r in $n) $R sum($h[r] for r in $n)",
    "$g[p] + $g[q] $R sum($g[r] for r in Nodes)",
    "size({$g[r] for r in $n}) $R size($n) $L $! ($g[p] in {$g[r] for r in $n if $g[r] $R $k})",
};

// Many of these are true under `crash` alone. K is a premise on who is honest, drawn anew.
constexpr std::array kRecoverySchemas{
    "recovers@p => $Z",
    "recovers@p and $S => $Z",
    "recovers@p => $f' $R $f",
    "recovers@p => $O",
    "$S and not $Z => $H or recovers@p",
    "$G -> $T $T $! recovers@p",
    "recovers@p => $! $T correct(p)",
    "recovers@p => $! $T $E",
    "recovers@p => $! under $u",
    "recovers@p => Round $R GST",
    "recovers@p => $T $! up(p)",
    "$G -> $T $T $! up(p)",
    "$E => $! $T up(p)",
    "not up(p) => $T ($! up(p) $L $T recovers@p)",
    "Round $R GST => (up(p) <-> $! correct(p))",
    "(always not recovers@p) -> ($S => always $S)",
    "emits $E => ((not recovers@q) until $E)",
    "correct(p) and $k > 0 -> eventually (periodic@p and Round == $k)",
    "correct(p) -> (periodic@q and Round == $k => ever (periodic@p and Round $R $k))",
    "correct(p) -> (periodic@q and Round == $k and Round $R GST => ever (periodic@p and Round == $k))",
    "not correct(p) -> ($E => Round $R GST)",
};

constexpr std::array kByzantineSchemas{
    "$K -> ($F <~ $E)",
    "$K -> ($F <~ $E)",
    "$K -> ($F => $P $E)",
    "$K -> ((eventually always not $E) -> eventually always not $F)",
    "$K -> ((always not $E) -> always not $F)",
    "$K and $G -> ($E ~> $F)",
    "(ever $F) -> $K",
    "(ever $E) -> $K",
    "$K -> always $S",
    "$K -> always $f' == $f",
    "$K -> $T $T $! up(p)",
    "$K -> $T $T $! periodic@p",
    "$K -> $G",
    "$G -> $K",
    "size(Byzantine) + size(Correct) $R size(Nodes)",
    "size($n) $R size(Nodes - Correct) -> (exists r in $n. $! honest(r))",
};

class AssertionWriter {
 public:
  AssertionWriter(const Vocabulary& vocabulary, bool property, sim::Random& random)
      : vocabulary_(vocabulary), property_(property), random_(random), expressions_(random, vocabulary.extended) {
    for (const auto& [cause, effect] : vocabulary.flows) {
      if (allowed(vocabulary.events[cause]) && allowed(vocabulary.events[effect])) flows_.emplace_back(cause, effect);
    }
  }

  std::string claim() {
    const auto one_of = [&](const auto& schemas) { return schemas[random_.below(schemas.size())]; };
    if (vocabulary_.faults.recovery && !property_ && random_.percent(35))
      return closed(expand(one_of(kRecoverySchemas)));
    if (vocabulary_.faults.byzantine && !property_ && random_.percent(35))
      return closed(expand(one_of(kByzantineSchemas)));
    if (vocabulary_.extended && random_.percent(30)) return closed(expand(one_of(kExtendedSchemas)));
    const int family = random_.weighted({25, 20, 12, property_ ? 0 : 45});
    const std::string body = expand(family == 0   ? one_of(kFlowSchemas)
                                    : family == 1 ? one_of(kTemporalSchemas)
                                    : family == 2 ? one_of(kDataSchemas)
                                                  : one_of(kStateSchemas));
    return closed(body);
  }

  std::string definition() {
    const std::string body = formula(random_.below(3));
    variables_.erase(variables_.begin());
    return closed(body);
  }

 private:
  std::string closed(const std::string& body) const {
    std::string binders;
    for (const Operand& each : variables_)
      binders += (binders.empty() ? "" : ", ") + each.text + ": " + to_string(each.type);
    return fmt::format("forall {}. {}", binders, body);
  }

  std::string expand(std::string_view schema) {
    std::string text;
    for (std::size_t i = 0; i < schema.size(); ++i)
      text += schema[i] == '$' ? meaning(schema[++i]) : std::string(1, schema[i]);
    return text;
  }

  std::string meaning(char letter) {
    switch (letter) {
      case 'T': return temporal_word();
      case 'P': return random_.pick({"once", "once", "earlier"});
      case 'W': return random_.pick({"=>", "~>", "<~"});
      case 'R': return random_.pick({"==", "!=", "<", "<=", "<=", ">", ">=", ">="});
      case 'U': return random_.pick({"until", "since"});
      case 'L': return random_.pick({"and", "or"});
      case 'Q': return random_.pick({"forall", "exists"});
      case '!': return random_.pick({"", "not"});
      case 'G':
        return random_.pick({"true", "correct(p)", "correct(q)", "not correct(p)", "correct(p) and correct(q)",
                             "correct(p) and correct(q)", "majority(Correct)", "Correct == Nodes"});
      case 'K':
        return random_.pick({"true", "honest(p)", "honest(p)", "honest(q)", "not honest(p)", "Byzantine == {}"});
      case 'D': return expressions_.condition(with_values(), 2);
      default: break;
    }
    if (!chosen_.contains(letter)) choose(letter);
    return chosen_[letter];
  }

  void choose(char letter) {
    switch (letter) {
      case 'E':
      case 'F': return choose_flow();
      case 'S':
      case 'Z': return choose_state();
      case 'f':
      case 'v': return choose_field('f', 'v', std::nullopt);
      case 's':
      case 'e': return choose_field('s', 'e', TypeKind::Set);
      case 'H': chosen_[letter] = event(some_event(true), "p"); break;
      case 'O': chosen_[letter] = "emits " + event(some_event(false), "p"); break;
      case 'u': chosen_[letter] = random_.pick(vocabulary_.uses); break;
      case 'k':
      case 'j': chosen_[letter] = random_.percent(50) ? std::to_string(random_.below(4)) : declare(Type::nat()); break;
      case 'x':
      case 'y':
      case 'z': chosen_[letter] = declare(Type::sequence(Type::nat())); break;
      case 'g':
      case 'h': chosen_[letter] = declare(Type::map(Type::node(), Type::nat())); break;
      case 'n':
      case 'm': chosen_[letter] = declare(Type::set(Type::node())); break;
      default: {
        std::string text = formula(random_.pick({0, 0, 1, 2}));
        chosen_[letter] = std::move(text);
      }
    }
  }

  std::string temporal_word() {
    if (!property_ && random_.percent(8)) return random_.pick({"next", "on_self"});
    return random_.pick({"always", "always", "eventually", "eventually", "historically", "once", "always_later",
                         "later", "always_earlier", "earlier", "ever"});
  }

  std::string declare(const Type& type) {
    variables_.push_back({expressions_.fresh_name(), type});
    return variables_.back().text;
  }

  std::string variable(const Type& type) {
    Operands fitting = variables_;
    std::erase_if(fitting, [&](const Operand& each) { return each.type != type; });
    for (const Operand& constant : vocabulary_.constants) {
      if (constant.type == type) fitting.push_back(constant);
    }
    return fitting.empty() || random_.percent(10) ? declare(type) : random_.pick(fitting).text;
  }

  const Operands& with_values() {
    for (const Type& type : some_event(random_.percent(50)).parameters) variable(type);
    return variables_;
  }

  bool allowed(const EventShape& shape) const { return shape.own || !property_; }

  const EventShape& some_event(bool input) {
    std::vector<const EventShape*> fitting;
    for (const EventShape& shape : vocabulary_.events) {
      if (shape.input == input && allowed(shape)) fitting.push_back(&shape);
    }
    return *random_.pick(fitting);
  }

  /// A node among the arguments is most often `peer`.
  std::string event(const EventShape& shape, const std::string& node, const std::string& peer = "q") {
    std::vector<std::string> arguments;
    for (const Type& type : shape.parameters) {
      std::string argument = "_";
      if (!random_.percent(vagueness_))
        argument = type.is(TypeKind::Node) && random_.percent(85) ? peer : variable(type);
      if (argument != "_" && random_.percent(12)) argument = expressions_.value(type, variables_, 1).value_or(argument);
      arguments.push_back(std::move(argument));
    }
    return shape.text(std::move(arguments)) + "@" + (random_.percent(vagueness_ / 4) ? "_" : node);
  }

  void choose_flow() {
    if (flows_.empty() || random_.percent(15)) {
      chosen_['E'] = event(some_event(random_.percent(50)), "p");
      chosen_['F'] = event(some_event(false), random_.pick({"p", "q"}));
      return;
    }
    const auto [cause, effect] = random_.pick(flows_);
    const bool travels = vocabulary_.events[effect].input;
    chosen_['E'] = event(vocabulary_.events[cause], "p");
    chosen_['F'] = travels ? event(vocabulary_.events[effect], "q", "p") : event(vocabulary_.events[effect], "p");
  }

  Operands fields_of(const std::string& node, const char* prime) const {
    Operands fields = vocabulary_.fields;
    for (Operand& field : fields) field.text = node + "." + field.text + prime;
    return fields;
  }

  /// `#` marks where the prime goes.
  void choose_state() {
    Operands operands = fields_of("p", "#");
    if (random_.percent(40)) {
      const Operand field = random_.pick(operands);
      const Type type = field.type.is(TypeKind::Set) ? field.type.argument(0) : field.type;
      operands = {field, field, {variable(type), type}};
    }
    operands.insert(operands.end(), vocabulary_.constants.begin(), vocabulary_.constants.end());
    std::string text = expressions_.condition(operands, random_.below(2));
    std::replace(text.begin(), text.end(), '#', '\'');
    chosen_['Z'] = text;
    std::erase(text, '\'');
    chosen_['S'] = text;
  }

  void choose_field(char field_letter, char value_letter, std::optional<TypeKind> kind) {
    Operands fields = fields_of("p", "");
    std::erase_if(fields, [&](const Operand& each) {
      return kind ? !each.type.is(*kind) : each.type.is(TypeKind::Set) || each.type.is(TypeKind::Map);
    });
    const Operand& field = random_.pick(fields);
    chosen_[field_letter] = field.text;
    chosen_[value_letter] = variable(kind ? field.type.argument(0) : field.type);
  }

  std::string atom() {
    const std::string node = random_.pick({"p", "p", "p", "q"});
    if (!vocabulary_.definitions.empty() && random_.percent(10))
      return random_.pick(vocabulary_.definitions) + "(" + node + ")";
    if (vocabulary_.faults != Faults() && random_.percent(15))
      return fmt::format(
          fmt::runtime(random_.pick({"recovers@{}", "honest({})", property_ ? "recovers@{}" : "up({})"})), node);
    switch (random_.below(property_ ? 5 : 12)) {
      case 0: return random_.percent(50) ? "correct(" + node + ")" : expressions_.condition(with_values(), 0);
      case 5: return random_.pick({"periodic@", "self@"}) + node;
      case 6: return "emits " + event(some_event(false), node);
      case 7: return expand(random_.pick({"(Round $R GST)", "(Round $R $k)", "under $u"}));
      case 8:
      case 9: {
        Operands operands = fields_of(node, random_.pick({"", "'"}));
        operands.insert(operands.end(), variables_.begin(), variables_.end());
        return expressions_.condition(operands, 1);
      }
      default: return event(some_event(random_.percent(50)), node);
    }
  }

  std::string formula(int depth) {
    if (depth == 0) return atom();
    const std::string first = formula(depth - 1);
    switch (random_.below(7)) {
      case 0: return "(not " + first + ")";
      case 1:
      case 2: {
        if (vocabulary_.extended && random_.percent(25))
          return fmt::format("({} {} {})", first, random_.pick({"until", "since"}), formula(depth - 1));
        const char* connective = random_.pick({"and", "or", "->", "<->", "=>", "~>", "<~"});
        return fmt::format("({} {} {})", first, connective, formula(depth - 1));
      }
      case 3: {
        const Operand& hidden = random_.pick(variables_);
        return fmt::format("({} {}: {}. {})", random_.pick({"forall", "exists"}), hidden.text, to_string(hidden.type),
                           first);
      }
      default: return "(" + temporal_word() + " " + first + ")";
    }
  }

  const Vocabulary& vocabulary_;
  bool property_;
  sim::Random& random_;
  ExpressionWriter expressions_;
  std::vector<std::pair<int, int>> flows_;
  Operands variables_{{"p", Type::node()}, {"q", Type::node()}};
  std::map<char, std::string> chosen_;
  int vagueness_ = random_.pick({0, 0, 30, 100});  ///< the chance of `_` for an argument
};

}  // namespace

std::string EventShape::text(std::vector<std::string> arguments) const {
  std::string head = name;
  if (indexed) {
    head.insert(head.find('.'), "[" + arguments.at(0) + "]");
    arguments.erase(arguments.begin());
  }
  return arguments.empty() ? head : fmt::format("{}({})", head, fmt::join(arguments, ", "));
}

std::string random_definition(const Vocabulary& vocabulary, sim::Random& random) {
  return AssertionWriter(vocabulary, true, random).definition();
}

std::string random_assertion(const Vocabulary& vocabulary, bool property, sim::Random& random) {
  return AssertionWriter(vocabulary, property, random).claim();
}

}  // namespace tlcv::bench
