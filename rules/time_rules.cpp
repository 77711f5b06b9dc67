// Crashes, rounds and basic links.
#include <string>
#include <utility>

#include "rules/theory.h"

namespace tlcv {
namespace {

// For the test that the soundness harness notices a false rule. Under `crash` it says that no node crashes. Under the
// other models Round and NForge keep the form that they have under `crash`.
#ifdef TLCV_PLANT_UNSOUND_RULE
constexpr bool kPlantsFalseRule = true;
#else
constexpr bool kPlantsFalseRule = false;
#endif

}  // namespace

void Theory::add_fairness_rules() {
  Terms& t = terms();
  const Term a = words_.position_variable();
  const Term b = words_.position_variable();
  const Term p = words_.node_variable();
  const Term ticks = t.exists({b}, t.all({words_.happens(std::nullopt, b), t.equal(words_.node(b), p), t.less(a, b)}));
  add({"APer", "", {}, true}, {a, p}, t.implies(words_.correct(p), ticks), {{{}, 1, 0, nullptr, true}, {{}, 9}});

  const Term at = words_.node(a);
  const Term crash = last_up(at);
  add({"Crash", "", {}, true}, {a}, t.any({words_.is_silent(a), words_.correct(at), t.at_most(a, crash)}),
      {{{t.negate(words_.correct(at))}}});
  if (kPlantsFalseRule && faults() == Faults())
    add({"Crash", "planted"}, {p}, words_.correct(p), {{{t.negate(words_.correct(p))}}});
}

/// A position is early if its round's deliveries have not begun.
void Theory::add_round_rules() {
  Terms& t = terms();
  const Term a = words_.position_variable();
  const Term b = words_.position_variable();
  const Term p = words_.node_variable();
  const Term r = t.fresh_variable(t.nat_sort());
  const Term zero = t.number(0);
  const Term one = t.number(1);
  const Term round = words_.round(a);
  const auto tick = [&](Term node, Term number) {
    return t.call("tick", {node, number}, a->sort, SymbolRole::Witness);
  };
  const auto ticks_in = [&](Term number) {
    const Term run = tick(p, number);
    const Term is_stable = faults().recovery && !kPlantsFalseRule ? t.at_most(words_.gst(), number) : t.truth(true);
    return t.implies(
        t.all({words_.correct(p), t.less(zero, number), is_stable}),
        t.all({words_.happens(std::nullopt, run), t.equal(words_.node(run), p), t.equal(words_.round(run), number)}));
  };
  const Term periodic = words_.happens(std::nullopt, a);

  add({"RSeq", "start"}, {}, t.equal(words_.round(t.start()), zero), {{{words_.round(t.start())}}});
  add({"RSeq", ""}, {a, b}, t.implies(t.less(round, words_.round(b)), t.less(a, b)), {{{round, words_.round(b)}}});
  const Term begins = t.call("round start", {r}, a->sort, SymbolRole::Witness);
  add({"RSeq", "unbounded", {}, true}, {r}, t.equal(words_.round(begins), r), {{{}, 4}});
  add({round_rule(), "once"}, {a},
      t.implies(periodic, t.all({t.less(zero, round), is_early(a), t.equal(a, tick(words_.node(a), round))})),
      {{{periodic}}});
  add({round_rule(), "before"}, {a, p}, ticks_in(t.monus(round, one)), {{{periodic, round}, 1}});
  add({round_rule(), "same"}, {a, p}, ticks_in(round), {{{periodic, round}, 3}});
  add({round_rule(), "after"}, {a, p}, ticks_in(t.add(round, one)), {{{round}, 4}});
  add({round_rule(), "any"}, {r, p}, ticks_in(r), {{{}, 5}});
  const Term out_of_turn = t.all({is_early(a), t.negate(is_early(b)), t.equal(round, words_.round(b))});
  add({round_rule(), "phases"}, {a, b}, t.implies(out_of_turn, t.less(a, b)), {{{is_early(a), t.negate(is_early(b))}}});
  add({round_rule(), "outputs"}, {a},
      t.implies(is_output(a),
                t.all({t.equal(round, words_.round(issuer(a))), t.implies(is_early(issuer(a)), is_early(a))})),
      {{{is_output(a), round}}, {{is_output(a), words_.round(issuer(a))}}});
  add({"GST", "stable", {}, true}, {}, t.less(words_.gst(), words_.round(stable())), {{{words_.gst()}}});
}

/// Each delivery from an honest node is a copy of one send, its source.
void Theory::add_link_rules(int port) {
  Terms& t = terms();
  const Use& use = words_.component.uses[port];
  const EventRef send{port, 0};
  const EventRef deliver{port, 1};
  const Term a = words_.position_variable();
  const auto position = [&](const char* name, Term of) {
    return t.call(name + use.name, {of}, a->sort, SymbolRole::Witness);
  };
  const auto carries = [&](Term sent, Term delivered) {
    TermList out = words_.arguments(send, sent);
    const Term to = std::exchange(out[0], words_.node(sent));
    return t.all({words_.happens(send, sent), words_.happens(deliver, delivered), t.equal(words_.node(delivered), to),
                  t.equal(words_.arguments(deliver, delivered), out), t.less(sent, delivered)});
  };
  const Term delivers = words_.happens(deliver, a);
  const Term source = position("source ", a);
  const Term is_copy = kPlantsFalseRule ? delivers : t.all({delivers, words_.honest(words_.arguments(deliver, a)[0])});
  const std::string senders = faults().byzantine ? "Honest" : "";
  add({senders + "NForge", use.name, use.span}, {a}, t.implies(is_copy, carries(source, a)), {{{delivers}, 1}});
  add({senders + "FDup", use.name, use.span, true}, {a},
      t.implies(is_copy, t.at_most(a, position("final copy ", source))), {{{delivers, source}}});
  add({round_rule(), "late " + use.name, use.span}, {a}, t.implies(delivers, t.negate(is_early(a))),
      {{{delivers, words_.round(a)}}});

  const Term arrival = position("arrival ", a);
  const Term sends = words_.happens(send, a);
  const Term reachable = t.all({sends, words_.correct(words_.arguments(send, a)[0])});
  const Term arrives = t.all({carries(a, arrival), t.equal(position("source ", arrival), a)});
  add({"FLoss", use.name, use.span, true}, {a}, t.implies(t.all({reachable, t.at_most(stable(), a)}), arrives),
      {{{sends}, 1}});
  const Term round = words_.round(a);
  const Term in_time = t.at_most(words_.round(arrival), t.ite(is_early(a), round, t.add(round, t.number(1))));
  add({"GST", use.name, use.span, true}, {a},
      t.implies(t.all({reachable, t.at_most(words_.gst(), round)}), t.all({arrives, in_time})), {{{sends, round}, 1}});
}

}  // namespace tlcv
