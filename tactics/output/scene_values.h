#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "obligations/vocabulary.h"
#include "tactics/instantiate/relevant_model.h"

namespace tlcv {

/// Writes the values of a scene as a user would: `n1`, `m2`, `(1, m1)`, `{n1, n3}`.
class SceneValues {
 public:
  SceneValues(Vocabulary& words, RelevantModel& scene);

  std::string text(const Type& type, const TermList& value);
  /// The elements that the scene mentions in any set of this type.
  std::vector<TermList> known_elements(const Type& set_type);
  TermList nodes() const { return nodes_; }

 private:
  std::string name(const std::string& prefix, Term value);
  std::string set_text(const Type& type, Term set);
  std::string map_text(const Type& type, Term map);
  bool has_element(Term set, const TermList& element, int depth);
  TermList operations(const std::string& operation, Term collection);
  bool same(const TermList& left, const TermList& right);

  Vocabulary& words_;
  RelevantModel& scene_;
  TermList nodes_;
  std::map<SortRef, std::vector<Element>> names_;
};

}  // namespace tlcv
