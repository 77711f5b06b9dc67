#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <map>
#include <sstream>

#include "tests/frontend/round_trip.h"
#include "tests/frontend/support.h"

namespace tlcv::testing {
namespace {

/// A grammar of well-typed assertions over the workbench. `$X` stands for a text of sort X, in parentheses, and `^`
/// for a new variable. The first two rules of a sort hold no `$`.
const std::map<char, std::vector<std::string>> kGrammar = {
    {'A',
     {"start@p",
      "quiet",
      "$B",
      "$A and $A",
      "$A or $A",
      "$A -> $A",
      "$A => $A",
      "$A ~> $A",
      "$A <~ $A",
      "$A <-> $A",
      "not $A",
      "always $A",
      "eventually $A",
      "historically $A",
      "once $A",
      "always_later $A",
      "later $A",
      "always_earlier $A",
      "earlier $A",
      "ever $A",
      "next $A",
      "on_self $A",
      "under ec",
      "self@$P",
      "periodic@_",
      "put($P, _)@$P",
      "emits got($N, Full(_))@_",
      "link.deliver(_, ($C, m))@q",
      "served($P, $N)",
      "ec.final_epoch($P, $N)",
      "forall p: Node, k: Nat. $A",
      "exists q: Node. $A",
      "exists s: Set<Node>, c: Colour. $A",
      "exists t: (Nat, Node). $A",
      "forall p in $S. $A",
      "exists p, q in $S. $A",
      "exists e: Entry<Nat>. $A",
      "exists (_, ^) in p.seen. $A",
      "if $A then $A else $A"}},
    {'B',
     {"true",
      "p.flag'",
      "$N < $N",
      "$N >= $N",
      "$P != $P",
      "$S == $S",
      "$T <= $T",
      "$C > $C",
      "$B == $B",
      "$P in $S",
      "$P not in $S",
      "not $B",
      "$B and $B",
      "$B -> $B",
      "correct($P)",
      "majority($S)",
      "subset($S, $S)",
      "max($S) is some(^)",
      "$C is Mixed(0, _)",
      "min($S) == none",
      "all_above($S, $N)",
      "$P.beyond($N)",
      "$P.busy'",
      "$E < $E",
      "p.note is Append(sealed = ^, previous = 1)",
      "const($N) == const(1)",
      "exists q in $S. $B"}},
    {'N',
     {"k",
      "3",
      "Round",
      "GST",
      "$N + $N",
      "$N - $N",
      "$N * $N",
      "$N / $N",
      "$N % $N",
      "max($N, $N)",
      "size($S)",
      "rank($P)",
      "$P.count",
      "$T.0",
      "$E.count",
      "count_of($E)",
      "twice($N)",
      "max({$N}) ?? $N",
      "size(p.grid'[$P][$N])",
      "if $B then $N else $N"}},
    {'P', {"p", "q", "$T.1", "min($P, $P)", "max($S) ?? $P", "$P.pages[$P].top.value", "if $B then $P else $P"}},
    {'S', {"s", "Correct", "{}", "{$P, $P}", "$S + $S", "$S - $S", "$S & $S", "{q in $S | $B}", "$P.peers"}},
    {'T', {"t", "(1, p)", "($N, $P)"}},
    {'E', {"e", "p.entry", "$P.entry'", "Entry($N, $N)", "Entry(value = $N, count = $N)"}},
    {'C', {"c", "Green", "Mixed($N, $P)", "p.colour"}},
};

/// Each choice picks one rule, so a shorter list of smaller choices is a simpler assertion.
class Deriver {
 public:
  explicit Deriver(const std::vector<std::uint8_t>& choices) : choices_(choices) {}

  std::string derive(char sort) {
    const std::vector<std::string>& rules = kGrammar.at(sort);
    const std::string& rule = rules[used_ < choices_.size() ? choices_[used_] % rules.size() : used_ % 2];
    ++used_;
    std::string text = "(";
    for (std::size_t at = 0; at < rule.size(); ++at) {
      text += rule[at] == '$' ? derive(rule[++at]) : rule[at] == '^' ? "v" + std::to_string(used_) : rule.substr(at, 1);
    }
    return text + ")";
  }

 private:
  const std::vector<std::uint8_t>& choices_;
  std::size_t used_ = 0;
};

void check_property(const std::function<void(const std::vector<std::uint8_t>&)>& property) {
  const auto bytes =
      rc::gen::container<std::vector<std::uint8_t>>(rc::gen::resize(100, rc::gen::arbitrary<std::uint8_t>()));
  rc::detail::TestParams parameters;
  parameters.seed = 1;
  parameters.maxSuccess = 2000;
  rc::detail::TestListenerAdapter silent;
  const auto result =
      rc::detail::checkTestable([&] { property(*bytes); }, rc::detail::TestMetadata(), parameters, silent);
  std::ostringstream report;
  rc::detail::printResultMessage(result, report);
  CHECK_MESSAGE(result.is<rc::detail::SuccessResult>(), report.str());
}

TEST_CASE("printing and parsing round-trip") {
  check_property([](const std::vector<std::uint8_t>& choices) {
    const ParsedAssertion parsed =
        parse_in(workbench_module(),
                 "forall p: Node, q: Node, k: Nat, s: Set<Node>, t: (Nat, Node), c: Colour, e: Entry<Nat>. " +
                     Deriver(choices).derive('A'));
    // Such as `max({}) is some(v)`, where nothing tells the type of `v`.
    const std::string errors = render(parsed.diagnostics);
    RC_PRE(errors.find("cannot infer") == std::string::npos);
    RC_ASSERT(errors == "");
    RC_ASSERT(round_trip_fault(workbench(), parsed.formula) == "");
  });
}

TEST_CASE("a damaged file is accepted or gets an error inside it") {
  Loader loader;
  check_property([&](const std::vector<std::uint8_t>& choices) {
    std::string text = workbench_module().source->text;
    for (std::size_t i = 0; i + 2 < std::min<std::size_t>(choices.size(), 9); i += 3) {
      text[(choices[i] * 256 + choices[i + 1]) % text.size()] = static_cast<char>(' ' + choices[i + 2] % 95);
    }
    const LoadResult result = loader.load_text("/no such folder/test.yaml", text);
    RC_ASSERT(result.module || !result.diagnostics.empty());
    for (const Diagnostic& diagnostic : result.diagnostics) RC_ASSERT(!excerpt(diagnostic.span).empty());
  });
}

TEST_CASE("the printer writes only the parentheses and types that are needed") {
  for (const std::string text :
       {"(start@p -> start@q) -> start@p => start@q", "(exists q. start@q) and not forall r. start@r",
        "not (exists q. start@q) or start@p", "k - (1 - 2) - 3 == (k + 1) * 2",
        "(k < 1) == (if p.flag then true else false)", "not emits got(_, Both(_, none))@_",
        "exists a: Nat, b: Nat. a < b", "exists a, b. a < b and (p, a) in p.seen",
        "max(p.peers) ?? min(p.peers) ?? p in p.peers", "(max({some(1)}) ?? none) ?? 1 + 2 == k",
        "p.note is Append(sealed = b) and b", "p.pages'[q].top.value == q", "exists e: Entry<Nat>. e.count > 0"}) {
    CHECK(to_string(assertion(text)) == text);
  }
}

}  // namespace
}  // namespace tlcv::testing
