// Positions, and how emitted outputs become events.
#include "rules/theory.h"

namespace tlcv {

void Theory::add_position_rules() {
  Terms& t = terms();
  const Term a = words_.position_variable();
  const Term b = words_.position_variable();
  add({"Init", "idle"}, {}, words_.is_silent(t.start()), {{{words_.kind(t.start())}}});
  add({"PostPre", ""}, {a}, t.any({t.equal(a, t.start()), t.equal(a, t.successor(previous(a)))}),
      {{{words_.kind(a)}, 7}});
  add({"Trans", ""}, {a, b}, t.any({t.less(a, b), t.less(b, a), t.equal(a, b)}), {{{}, -1}});
  // A predicate that is true everywhere. It lets the search ask what a model says of a formula.
  const Term x = t.fresh_variable(t.bool_sort());
  add({"Trans", "asked"}, {x}, t.call("asked", {x}, t.bool_sort()), {{{}, -1}});

  for (const EventRef event : words_.events()) {
    const Term proper = words_.values.well_formed(words_.argument_type(event), words_.arguments(event, a));
    add({"Types", words_.kind_tag(event)->symbol->name}, {a}, proper, {{{words_.happens(event, a)}}});
  }
  for (int port = 0; port < std::ssize(words_.component.uses); ++port) {
    const std::string& name = words_.component.uses[port].name;
    const auto idle = [&](Term at) { return t.all({words_.is_silent(at), words_.is_under(port, at)}); };
    add({"Idle", "start " + name}, {}, idle(t.start()), {{{words_.kind(t.start())}}});
    add({"Idle", name}, {a}, t.exists({b}, t.all({t.less(a, b), idle(b)})), {{{}, 4}});
    const std::optional<Binder>& index = words_.component.uses[port].index;
    if (!index) continue;
    const TermList k = words_.values.variables(index->type);
    const auto idle_in_member = [&](Term at) {
      return t.all({words_.is_silent(at), words_.is_inside_member(port, k, at)});
    };
    add({"Idle", "start member " + name}, k, idle_in_member(t.start()),
        {{{words_.is_inside_member(port, k, t.start())}}});
    add({"Idle", "member " + name}, joined({a}, k), t.exists({b}, t.all({t.less(a, b), idle_in_member(b)})), {{{}, 4}});
    add({"Family", name}, joined({a}, k),
        t.implies(t.all({words_.is_silent(a), words_.is_inside_member(port, k, a)}), idle(a)),
        {{{words_.is_inside_member(port, k, a)}}});
  }
  add({"Idle", ""}, {a}, t.exists({b}, t.all({t.less(a, b), words_.is_silent(b)})), {{{}, 4}});

  const Term first = words_.first_run(a);
  add({"ASelf", "first"}, {a}, t.implies(words_.has_run(a), t.all({t.at_most(a, first), words_.is_self(first)})),
      {{{words_.has_run(a)}}});
  add({"ASelf", "least"}, {a, b},
      t.implies(t.all({t.at_most(a, b), words_.is_self(b)}), t.all({words_.has_run(a), t.at_most(first, b)})),
      {{{words_.has_run(a), words_.kind(b)}}, {{t.negate(words_.has_run(a)), words_.kind(b)}}});
}

/// Where the output that `site` emits at `position`, for these loop elements, runs.
Term Theory::output(std::size_t site, Term position, const TermList& elements) {
  return terms().call("output " + std::to_string(site), joined({position}, elements), position->sort,
                      SymbolRole::Witness);
}

/// `execution` runs that output, and no other.
Term Theory::executes(std::size_t site, Term position, const TermList& elements, Term execution) {
  Terms& t = terms();
  const EmitSite& emit = effects().sites[site];
  const Substitution actual = pair_up(joined({effects().now}, emit.elements()), joined({position}, elements));
  return t.all({words_.happens(emit.event, execution), t.equal(words_.node(execution), words_.node(position)),
                t.equal(words_.arguments(emit.event, execution), t.substitute(emit.arguments, actual)),
                t.less(position, execution), is_output(execution)});
}

/// OR, OI: each emitted output runs later, at the same node. OR', OI': each output that runs was emitted.
/// The two maps are inverses, which is UniOR and UniOI.
void Theory::add_output_rules() {
  Terms& t = terms();
  const Term now = effects().now;
  const Term u = words_.position_variable();
  const auto site_of = [&](Term at) { return t.call("site", {at}, words_.kind(at)->sort); };
  const auto elements_of = [&](std::size_t site, Term at) {
    TermList result;
    for (const Term variable : effects().sites[site].elements()) {
      result.push_back(
          t.call("element " + std::to_string(site) + " " + std::to_string(result.size()), {at}, variable->sort));
    }
    return result;
  };
  std::map<EventRef, TermList> origins;
  std::map<EventRef, Span> places;
  for (std::size_t i = 0; i < effects().sites.size(); ++i) {
    const EmitSite& site = effects().sites[i];
    const Term label = words_.tag("site " + std::to_string(i));
    const TermList elements = site.elements();
    const Term run = output(i, now, elements);
    const Term inverse =
        t.all({t.equal(issuer(run), now), t.equal(site_of(run), label), t.equal(elements_of(i, run), elements)});
    add({site.event.port == EventRef::kOwn ? "OI" : "OR", std::to_string(i), site.statement->span, true, -1,
         static_cast<int>(i)},
        joined({now}, elements), t.implies(site.guard, t.all({executes(i, now, elements, run), inverse})), {{{}, 1}});

    const TermList actual = elements_of(i, u);
    const Term emitted = t.substitute(site.guard, pair_up(joined({now}, elements), joined({issuer(u)}, actual)));
    origins[site.event].push_back(t.all({t.equal(site_of(u), label), emitted, executes(i, issuer(u), actual, u),
                                         t.equal(output(i, issuer(u), actual), u)}));
    places.emplace(site.event, site.statement->span);
  }
  const std::vector<EventRef> events = words_.events();
  for (int item = 0; item < std::ssize(events); ++item) {
    const EventRef event = events[item];
    if (is_input(words_.component, event)) continue;
    add({event.port == EventRef::kOwn ? "OI'" : "OR'", words_.kind_tag(event)->symbol->name, places[event], false, -1,
         item},
        {u}, t.implies(words_.happens(event, u), t.any(origins[event])), {{{words_.happens(event, u)}, 1}});
  }
}

/// ExeOrder: a node runs outputs by the position of their issuer, then in program order, where a loop's element
/// counts before the sites inside it.
void Theory::add_order_rules() {
  Terms& t = terms();
  const Term u = words_.position_variable();
  const Term v = words_.position_variable();
  const Term queued =
      t.all({is_output(u), is_output(v), t.equal(words_.node(u), words_.node(v)), t.less(issuer(u), issuer(v))});
  add({"ExeOrder", ""}, {u, v}, t.implies(queued, t.less(u, v)), {{{is_output(u), is_output(v)}}});

  // Atomic: while an output waits, only its own node has events, and none of them starts a cascade. So the outputs of
  // all nodes run in the order of their issuers.
  const Term in_turn = t.implies(t.all({is_output(u), is_output(v), t.less(issuer(u), issuer(v))}), t.less(u, v));
  add({"Atomic", "order"}, {u, v}, in_turn, {{{is_output(u), is_output(v)}}}).stepwise = true;
  TermList outside{t.all({t.negate(words_.is_silent(v)), t.negate(t.equal(words_.node(u), words_.node(v)))}),
                   words_.happens(std::nullopt, v), words_.is_recovery(v)};
  for (int port = 0; port < std::ssize(words_.component.uses); ++port) {
    if (words_.component.uses[port].interface.basic_link) outside.push_back(words_.happens(EventRef{port, 1}, v));
  }
  const Term waits = t.all({is_output(u), t.less(issuer(u), v), t.less(v, u)});
  add({"Atomic", "atomic"}, {u, v}, t.implies(waits, t.negate(t.any(outside))), {{{is_output(u), words_.kind(v)}}})
      .stepwise = true;

  const Term now = effects().now;
  const std::vector<EmitSite>& sites = effects().sites;
  for (std::size_t i = 0; i < sites.size(); ++i) {
    for (std::size_t j = i; j < sites.size() && sites[j].handler == sites[i].handler; ++j) {
      Substitution second;
      for (const Term variable : sites[j].elements()) second[variable] = t.fresh_variable(variable->sort);
      Term before = t.truth(i < j);
      for (std::size_t depth = std::min(sites[i].loops.size(), sites[j].loops.size()); depth-- > 0;) {
        const Loop& loop = sites[i].loops[depth];
        if (loop.statement != sites[j].loops[depth].statement) continue;
        const TermList other = t.substitute(loop.element, second);
        before =
            t.any({words_.values.less(loop.type, loop.element, other), t.all({t.equal(loop.element, other), before})});
      }
      if (is_false(before)) continue;
      const TermList others = t.substitute(sites[j].elements(), second);
      const Term first_run = output(i, now, sites[i].elements());
      const Term second_run = output(j, now, others);
      add({"ExeOrder", std::to_string(i) + " " + std::to_string(j), sites[j].statement->span},
          joined(joined({now}, sites[i].elements()), others),
          t.implies(t.all({sites[i].guard, t.substitute(sites[j].guard, second)}),
                    t.equal(t.less(first_run, second_run), before)),
          {{{first_run, second_run}}});
    }
  }
}

}  // namespace tlcv
