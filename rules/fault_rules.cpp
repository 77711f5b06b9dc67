// Recoveries, Byzantine nodes, and when a node is up.
#include <algorithm>
#include <stdexcept>

#include "rules/cascades/termination.h"
#include "rules/theory.h"

namespace tlcv {

/// Recover: GST comes after the last crash and the last recovery. What a recovery does is in its handler.
void Theory::add_recovery_rules() {
  Terms& t = terms();
  const Component& component = words_.component;
  const std::optional<EventRef> event = recovery_event(component.interface);
  if (!event || std::ranges::count(component.handlers, event, &Handler::event) != 1)
    throw std::invalid_argument("a recovery needs its handler");
  const Term a = words_.position_variable();
  const Term recovers = words_.is_recovery(a);
  const Term is_before_gst = t.less(words_.round(a), words_.gst());
  add({"Recover", "last", {}, true}, {a}, t.implies(recovers, t.less(a, stable())), {{{recovers}}});
  add({"GST", "recovery"}, {a}, t.implies(recovers, is_before_gst), {{{recovers, words_.round(a)}}});
  const Term correct = words_.correct(words_.node(a));
  add({"GST", "crash"}, {a}, t.any({words_.is_silent(a), correct, is_before_gst}),
      {{{t.negate(correct), words_.round(a)}}});
  for (int port = 0; port < std::ssize(component.uses); ++port) add_member_recovery_rules(port);
}

/// Family: a recovery belongs to the members that have started. All those of a finite family have, and so has one that
/// has had an event.
void Theory::add_member_recovery_rules(int port) {
  Terms& t = terms();
  const Use& use = words_.component.uses[port];
  if (!use.index) return;
  const Term a = words_.position_variable();
  const Term b = words_.position_variable();
  const TermList k = words_.values.variables(use.index->type);
  const Term recovers = words_.is_recovery(b);
  const Term belongs = words_.is_inside_member(port, k, b);
  const Draft draft{"Family", "recovery " + use.name};
  add(draft, joined({b}, k), t.implies(t.all({recovers, belongs}), words_.is_inside(port, b)), {{{belongs}}});
  if (cascades::is_finite_type(use.index->type)) {
    add(draft, joined({b}, k), t.implies(recovers, t.all({belongs, words_.is_inside(port, b)})),
        {{{t.negate(belongs)}}, {{t.negate(words_.is_inside(port, b))}}});
    return;
  }
  const Term has_started = t.all({words_.is_under(port, k, a), t.negate(words_.is_silent(a)), t.less(a, b)});
  add(draft, joined({a, b}, k), t.implies(t.all({has_started, recovers}), belongs),
      {{{t.negate(belongs), words_.kind(a)}}});
}

/// Byzantine: such a node is not correct and has no events, so it emits nothing and its fields stay as they start.
void Theory::add_byzantine_rules() {
  Terms& t = terms();
  const Component& component = words_.component;
  const Term a = words_.position_variable();
  const Term p = words_.node_variable();
  const Term lies = t.negate(words_.honest(p));
  add({"Byzantine", "faulty"}, {p}, t.implies(lies, t.negate(words_.correct(p))), {{{lies}}, {{words_.correct(p)}}});
  const Term liars = words_.size(words_.byzantine_nodes());
  const Term correct = words_.size(words_.correct_nodes());
  const Term faulty = words_.size(words_.combine("difference", words_.nodes(), {words_.correct_nodes()}));
  add({"Byzantine", "correct"}, {}, t.at_most(t.add(liars, correct), words_.size(words_.nodes())),
      {{{liars, correct}}});
  add({"Byzantine", "few"}, {}, t.at_most(liars, faulty), {{{liars, faulty}}});
  const Term honest = words_.honest(words_.node(a));
  add({"Byzantine", "no events"}, {a}, t.any({honest, words_.is_silent(a)}), {{{t.negate(honest)}}});
  for (const EventRef event : words_.events()) {
    if (is_input(component, event)) continue;
    const Term emits = words_.emits(event, a, words_.values.variables(words_.argument_type(event)));
    add({"Byzantine", emits->symbol->name}, emits->args, t.implies(emits, honest), {{{emits, t.negate(honest)}}})
        .stepwise = true;
  }
  for (int i = 0; i < std::ssize(component.fields); ++i) {
    const TermList value = words_.field(i, a, p);
    std::vector<Trigger> triggers;
    for (const Term scalar : value) triggers.push_back({{lies, scalar}, 2});
    add({"Byzantine", "field " + component.fields[i].name, component.fields[i].span, false, i}, {a, p},
        t.implies(lies, t.equal(value, translator_.initial_value(i, p))), triggers);
  }
}

/// Up: only a recovery brings a node back, and in the end just the correct nodes are up.
void Theory::add_up_rules() {
  Terms& t = terms();
  const Term a = words_.position_variable();
  const Term b = words_.position_variable();
  const Term p = words_.node_variable();
  const Term up = words_.is_up(a, p);
  const Term down = t.negate(up);
  const Term correct = words_.correct(p);
  const Term at_start = words_.is_up(t.start(), p);
  add({"Up", "start"}, {p}, t.implies(words_.honest(p), at_start), {{{t.negate(at_start)}}});
  add({"Up", "honest"}, {a, p}, t.implies(up, words_.honest(p)), {{{up}}});
  const Term runs = words_.is_up(a, words_.node(a));
  add({"Up", "event"}, {a}, t.any({words_.is_silent(a), runs}), {{{t.negate(runs)}}, {{words_.kind(a)}, 1}});
  const Term back = t.call("comeback", {a, b, p}, a->sort, SymbolRole::Witness);
  const Term comes_back =
      t.all({words_.is_recovery(back), t.equal(words_.node(back), p), t.less(a, back), t.at_most(back, b)});
  add({"Up", "again"}, {a, b, p}, t.implies(t.all({down, t.less(a, b), words_.is_up(b, p)}), comes_back),
      {{{down, words_.is_up(b, p)}, faults().recovery ? 1 : 0}});
  add({"Up", "faulty", {}, true}, {a, p}, t.implies(up, t.any({correct, t.at_most(a, last_up(p))})), {{{up}}});
  add({"Up", "correct", {}, faults().recovery}, {a, p},
      t.implies(t.all({down, correct}), faults().recovery ? t.less(a, stable()) : t.truth(false)), {{{down}}});
  if (!faults().recovery) return;
  add({"GST", "up"}, {a, p}, t.implies(t.at_most(words_.gst(), words_.round(a)), t.equal(up, correct)),
      {{{up, words_.round(a)}}, {{down, words_.round(a)}}});
}

}  // namespace tlcv
