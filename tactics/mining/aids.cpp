// Lemmas that serve one milestone.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "frontend/load.h"
#include "tactics/mining/milestones.h"
#include "tactics/sight.h"

namespace tlcv {
namespace {

using Stop = Itinerary::Stop;

class AidWriter {
 public:
  explicit AidWriter(Itinerary& itinerary)
      : itinerary_(itinerary), survey_(itinerary.survey), counted_(Circumstances(survey_.terms).fresh("t")) {}

  /// What comes about at one node and then at the first or last may get there node by node. Induction over nodes needs
  /// that said of any node, and not just of the one where it starts.
  void add_relays(const Stop& stop, std::vector<std::size_t>& causes) {
    const Waypoint& point = *stop.point;
    const auto is_extreme = [&](int slot) { return slot >= kRanging && survey_.variables[slot].is_extreme; };
    for (const Stop& start : itinerary_.stops) {
      const std::vector<int>& slots = start.point->slots;
      const bool is_alike = start.point->relation == point.relation && slots[0] >= kRanging && !is_extreme(slots[0]) &&
                            std::equal(slots.begin() + 1, slots.end(), point.slots.begin() + 1);
      const bool is_handled = start.point->relation->kind == RelationKind::Input && slots[0] == 0 &&
                              point.relation->event && point.relation->event->port == EventRef::kOwn;
      if (!is_extreme(point.slots[0]) || (!is_alike && !is_handled)) continue;
      Circumstances terms = survey_.terms;
      terms.trigger.clear();
      std::vector<std::string> guards = stop.guards;
      std::ranges::copy(start.guards, std::back_inserter(guards));
      guards.push_back("ever " + survey_.atom_text(*start.point));
      const std::string text = terms.lemma(guards, "ever " + survey_.atom_text(point));
      if (itinerary_.is_borne_out(text)) causes.push_back(itinerary_.add({text, {}, true}));
    }
  }

  void add_imprints(const Stop& stop, std::vector<std::size_t>& causes) {
    if (!stop.point->lasts) return;
    const Sight sight = sight_of(stop.conclusion);
    for (const Stop& cause : itinerary_.stops) {
      const Waypoint& event = *cause.point;
      const auto is_named = [&](int slot) {
        return slot < 0 || slot >= kRanging || std::ranges::count(stop.point->slots, slot) > 0;
      };
      if (event.relation->kind != RelationKind::Input || event.slots[0] != stop.point->slots[0] ||
          !std::ranges::all_of(event.slots, is_named) || !bears_on(cause.conclusion, sight))
        continue;
      std::vector<std::string> guards = stop.guards;
      std::ranges::copy(cause.guards, std::back_inserter(guards));
      add_imprint(guards, survey_.atom_text(event), survey_.atom_text(*stop.point), causes);
    }
  }

  /// That an indication comes is a matter of liveness, and which value it then has one of safety.
  void add_outline(const Stop& stop, std::vector<std::size_t>& causes) {
    Waypoint outline = *stop.point;
    const Relation& relation = *outline.relation;
    if (relation.kind != RelationKind::Output || relation.event->port != EventRef::kOwn) return;
    for (std::size_t i = 0; i < outline.slots.size(); ++i) {
      if (relation.columns[i].type.is(TypeKind::Parameter)) outline.slots[i] = kSomeValue;
    }
    if (outline.slots == stop.point->slots) return;
    const std::string conclusion = fmt::format("{} or ever {}", stop.conclusion, survey_.atom_text(outline));
    causes.push_back(itinerary_.add({survey_.terms.lemma(stop.guards, conclusion), causes, true}));
  }

  /// A node that waits for enough answers may stop counting once it has them. Failing that, each correct node answers,
  /// and is counted.
  void add_counts(const Stop& stop, std::vector<std::size_t>& causes) {
    const Waypoint& point = *stop.point;
    if (point.relation->kind == RelationKind::Input || point.slots[0] == kSomeValue) return;
    std::vector<std::string> guards = stop.guards;
    guards.push_back(survey_.terms.correctness(counted_));
    const auto aid = [&](const std::string& otherwise) {
      return survey_.terms.lemma(guards, fmt::format("{} or {}", stop.conclusion, otherwise));
    };
    const std::vector<std::size_t> own = causes;
    for (const Relation& relation : survey_.relations) {
      if (!relation.member || relation.is_blurred || &relation == point.relation || always_fills(relation)) continue;
      const std::string counted = membership(relation, point.slots[0]);
      if (!bears_on(counted, sight_of(stop.conclusion))) continue;
      const Sight counting = sight_of(counted);
      std::vector<std::size_t> grounds = own;
      std::set<std::string> answers;
      for (const Stop& answer : itinerary_.stops) {
        const std::optional<std::string> atom = from_each(*answer.point, point.slots[0]);
        if (!atom || !bears_on(*atom, counting) || !answers.insert(*atom).second) continue;
        grounds.push_back(itinerary_.add({aid("ever " + *atom), grounds, true}));
        if (answer.point->relation->kind == RelationKind::Input)
          add_imprint(guards, *atom, fmt::format("{} or once {}", counted, survey_.atom_text(point)), grounds);
      }
      causes.push_back(itinerary_.add({aid("eventually always " + counted), grounds, true}));
    }
  }

 private:
  /// Whether it is a milestone itself that the set comes to hold every correct node for good.
  bool always_fills(const Relation& relation) const {
    return relation.only_grows && std::ranges::any_of(itinerary_.stops, [&](const Stop& stop) {
             const std::vector<int>& slots = stop.point->slots;
             if (stop.point->relation != &relation) return false;
             const int member = slots[*relation.member];
             return member != kSomeValue && member < kRanging && member != slots[0];
           });
  }

  /// That each correct node is in a set that a node keeps.
  std::string membership(const Relation& relation, int keeper) const {
    std::string atom = with_variable(relation.atom, relation.columns[*relation.member].text, counted_);
    atom = with_variable(atom, relation.columns[0].text, survey_.variables[keeper].name);
    for (const Column& key : relation.columns) {
      const auto variable = std::ranges::find(survey_.variables.begin() + kRanging, survey_.variables.end(), key.type,
                                              &Circumstances::Variable::type);
      if (key.is_slot() && variable != survey_.variables.end()) atom = with_variable(atom, key.text, variable->name);
    }
    return atom;
  }

  /// The waypoint for any sender, if it is a message to `receiver`.
  std::optional<std::string> from_each(Waypoint point, int receiver) const {
    const Relation& relation = *point.relation;
    const std::size_t sender = relation.kind == RelationKind::Input ? 1 : 0;
    if (!relation.event || relation.event->port == EventRef::kOwn || relation.columns.size() < 2 ||
        !relation.columns[sender].type.is(TypeKind::Node))
      return std::nullopt;
    const bool is_addressed = relation.columns[1 - sender].type.is(TypeKind::Node);
    if (!is_addressed || point.slots[1 - sender] != receiver) return std::nullopt;
    point.slots[sender] = kSomeValue;
    return survey_.atom_text(point, {{sender, counted_}});
  }

  /// What a handler needs to bring the assertion about.
  Sight sight_of(const std::string& assertion) const {
    Sight sight(itinerary_.component);
    if (const ExprRef formula = parse_assertion(itinerary_.component, assertion).formula) sight.take_in(*formula);
    sight.widen();
    return sight;
  }

  bool bears_on(const std::string& assertion, const Sight& sight) const {
    const ExprRef formula = parse_assertion(itinerary_.component, assertion).formula;
    return formula && sight.touches(*formula);
  }

  /// That an event leaves its mark for good is a matter of safety, which is easier than that the mark comes and stays.
  void add_imprint(const std::vector<std::string>& guards, const std::string& event, const std::string& mark,
                   std::vector<std::size_t>& causes) {
    const std::string text = survey_.terms.lemma(guards, fmt::format("(earlier {} => {})", event, mark));
    if (itinerary_.is_borne_out(text)) causes.push_back(itinerary_.add({text, itinerary_.bounds, true}));
  }

  Itinerary& itinerary_;
  const Survey& survey_;
  std::string counted_;  ///< a variable for a node in a set
};

}  // namespace

void add_aids(const Stop& stop, Itinerary& itinerary, std::vector<std::size_t>& causes) {
  AidWriter writer(itinerary);
  writer.add_relays(stop, causes);
  writer.add_imprints(stop, causes);
  writer.add_counts(stop, causes);
  writer.add_outline(stop, causes);
}

}  // namespace tlcv
