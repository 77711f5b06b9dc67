#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "logic/component.h"
#include "obligations/definitions.h"
#include "obligations/sequences.h"
#include "obligations/values.h"

namespace tlcv {

/// The first-order symbols in which a component's traces and data are described. `rules/` gives them their meaning.
class Vocabulary {
 public:
  explicit Vocabulary(const Component& described) : component(described) {}

  const Component& component;
  Terms terms;
  Values values{terms};
  Definitions definitions{terms};
  Sequences sequences{terms, values};

  TermList constant(std::size_t index);

  // Positions.
  Term position_variable() { return terms.fresh_variable(terms.position_sort()); }
  Term node_variable() { return terms.fresh_variable(values.node_sort()); }
  /// Every event that the component handles or emits.
  std::vector<EventRef> events() const;
  Term tag(const std::string& name) { return terms.call(name, {}, terms.opaque_sort("Kind"), SymbolRole::Tag); }
  Term kind(Term position) { return terms.call("kind", {position}, terms.opaque_sort("Kind")); }
  /// The kind of an event, or with none, of `periodic`.
  Term kind_tag(std::optional<EventRef> event);
  Term happens(std::optional<EventRef> event, Term position) { return terms.equal(kind(position), kind_tag(event)); }
  /// An idle position, or one inside a subcomponent.
  Term is_silent(Term position) { return terms.equal(kind(position), tag("silent")); }
  Term is_self(Term position);
  /// False outside the model of recovery.
  Term is_recovery(Term position);
  Term is_up(Term position, Term at);
  bool has_up() const { return has_up_; }
  Term is_under(int port, Term position);
  /// Of a family: the position is one of that member's.
  Term is_under(int port, const TermList& index, Term position);
  /// Likewise, if the position is silent or a recovery.
  Term is_inside(int port, Term position);
  Term is_inside_member(int port, const TermList& index, Term position);
  Term node(Term position) { return terms.call("node", {position}, values.node_sort()); }
  Type argument_type(EventRef event) const { return Type::tuple(signature(component, event).parameters); }
  TermList arguments(EventRef event, Term position);
  /// Whether the handler run at `position` issues this output.
  Term emits(EventRef event, Term position, const TermList& arguments);
  /// The handler run that issued the output which runs at `position`, if one does.
  Term issuer(Term position) { return terms.call("issuer", {position}, terms.position_sort()); }
  /// Before the event at `position`. The state after it is the state before the next.
  TermList field(std::size_t index, Term position, Term at);
  Term round(Term position) { return terms.call("round", {position}, terms.nat_sort()); }
  Term gst() { return terms.call("GST", {}, terms.nat_sort()); }
  /// Whether a handler runs at `position` or later, and if so where first.
  Term has_run(Term position) { return terms.call("has run", {position}, terms.bool_sort()); }
  Term first_run(Term position) { return terms.call("first run", {position}, terms.position_sort()); }

  // Sets and maps.
  static Type node_set() { return Type::set(Type::node()); }
  Term nodes() { return terms.call("Nodes", {}, values.layout(node_set())[0]); }
  Term correct_nodes() { return terms.call("Correct", {}, values.layout(node_set())[0]); }
  Term correct(Term at) { return holds(correct_nodes(), {at}); }
  /// Empty outside its model.
  Term byzantine_nodes();
  Term honest(Term at);
  /// An operation with a collection of the same sort as result, such as `union` or `store`.
  Term combine(const std::string& operation, Term first, const TermList& rest);
  Term empty(const Type& type);
  Term range(Term from, Term to);
  bool has_ranges() const { return has_ranges_; }
  Term constant_map(const Type& type, const TermList& value);
  /// The membership symbol itself.
  Term holds(Term set, const TermList& element);
  /// Membership, spelt out where `set` is an operation on other sets.
  Term member(Term set, const TermList& element);
  Term size(Term set) { return terms.call("size " + set->sort->name, {set}, terms.nat_sort()); }
  Term majority(Term set) { return terms.less(size(nodes()), terms.times(size(set), 2)); }
  /// The largest or smallest element, if there is one.
  TermList extreme(bool largest, const Type& type, Term set);
  /// The lookup symbols themselves.
  TermList entry(const Type& type, Term map, const TermList& key);
  /// A lookup, spelt out where `map` is an operation on another map.
  TermList lookup(const Type& type, Term map, const TermList& key);

  // Arithmetic: exact by a literal, and otherwise symbols that `rules/` bounds.
  Term product(Term left, Term right);
  Term quotient(Term left, Term right);
  Term remainder(Term left, Term right);

 private:
  Term spell_member(Term set, const TermList& element);
  TermList spell_lookup(const Type& type, Term map, const TermList& key);

  // The two arms of an `if` share what they start from, so without these the work would double with each.
  std::map<std::pair<Term, TermList>, Term> members_;
  std::map<std::pair<Term, TermList>, TermList> lookups_;
  bool has_ranges_ = false;
  bool has_up_ = false;
};

}  // namespace tlcv
