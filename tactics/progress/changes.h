#pragma once

#include <set>
#include <string>
#include <vector>

#include "tactics/progress/survey.h"

namespace tlcv::progress {

/// What a field, or an entry of a map, holds at a position.
struct Reading {
  Place place;
  Term position = nullptr;
  TermList value = {};
  TermList support = {};
};

/// What the model reads, but for whole collections.
std::vector<Reading> readings(Survey& survey);

/// What the facts about a place call it.
std::string view_of(const Component& component, const Place& place);
/// Whether some run may change it against the other direction: `rise` or `fall`.
bool may_turn(Survey& survey, const Place& place, const std::string& direction);

/// Takes the run that last changed a place before a position.
void trace_last_change(Survey& survey, const Place& place, Term position, Term support);

/// Where a repetition, or a run that has been traced, finds a place other than it was before, takes the run that has
/// changed it. Returns the places that the traced runs read.
std::vector<Place> trace_changes(Survey& survey, const std::set<std::size_t>& rising);

/// Whether it is a witness whose name starts so.
inline bool is_witness(Term term, std::string_view start) {
  return has_role(term, SymbolRole::Witness) && term->symbol->name.starts_with(start);
}

}  // namespace tlcv::progress
