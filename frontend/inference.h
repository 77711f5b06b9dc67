#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>

#include "frontend/instantiate.h"
#include "frontend/problems.h"
#include "frontend/syntax.h"

namespace tlcv::frontend {

/// Finds the types of one handler or one assertion by unification.
class Inference {
 public:
  /// Type parameters that stand for terms. Any other type parameter stands for itself.
  using Environment = std::map<std::string, Term>;

  Inference(Problems& problems, Instances& instances) : problems_(problems), instances_(instances) {}

  Term unknown();
  Term known(const Type& type) { return instance(type, {}); }
  Term instance(const Type& type, const Environment& environment);
  /// A tuple, an option or a collection.
  Term compound(TypeKind kind, std::vector<Term> arguments);

  /// Empty while it is unknown.
  std::optional<TypeKind> kind(Term term);
  std::vector<Term> arguments(Term term);
  /// Whether the term is an instance of this enum.
  bool is_enum(Term term, const Type& enumeration);
  /// Of an enum: one of its instances, which tells the names of its constructors and of their arguments.
  const Type& enumeration(Term term) { return nodes_[find(term)].enumeration; }
  /// Of a record.
  Term part(Term term, std::size_t index, const Span& span);
  /// For messages: in back quotes, with `_` for what is unknown.
  std::string describe(Term term);

  void unify(Term expected, Term found, const Span& span);

  /// What cannot be decided until more is known.
  struct Deferred {
    Span span;
    std::function<bool(bool forced)> step;   ///< returns whether it is done, and must be done or fail if `forced`
    Term result = 0;                         ///< the type that it finds
    std::function<bool()> has_default = {};  ///< of a step with a fallback: whether that would decide it now
    std::optional<Term> guessed = {};        ///< of a step whose fallback gives this unknown a type
    std::optional<Term> collection = {};     ///< of a step that takes this for a set or a map unless it is a sequence
  };
  void defer(Deferred deferred);
  /// Runs the deferred steps as far as they get with none forced.
  void propagate();
  /// Runs them to their end.
  void settle();

  /// The last step before `resolve`: see `matched_enums_`.
  void check_enums();

  bool is_determined(Term term, const Span& span);
  /// What is still unknown, such as the element of `{}` in `size({})`, cannot matter and becomes `Nat`.
  Type resolve(Term term, const Span& span) { return resolve(term, span, 1); }

 private:
  struct Node {
    std::optional<TypeKind> kind = {};
    std::optional<Term> bound_to = {};  ///< of an unknown
    std::optional<Type> type = {};      ///< the whole type, where it is known
    std::vector<Term> arguments = {};   ///< otherwise
    Type enumeration = {};              ///< an enum is this type under `environment`
    Environment environment = {};
  };

  Term add(Node node);
  Term find(Term term);
  bool match(Term left, Term right, const Span& span, std::size_t depth);
  bool any_unknown(Term term, const std::function<bool(Term)>& test, const Span& span, std::size_t depth);
  Type resolve(Term term, const Span& span, std::size_t depth);
  std::size_t next_to_force();
  void write(Term term, std::string& text);
  void step(const Span& span, std::size_t depth);

  Problems& problems_;
  Instances& instances_;
  std::deque<Node> nodes_;
  std::vector<Deferred> deferred_;
  /// Enums that agree in all that `match` compares. Two files may still give them different constructor arguments.
  std::vector<std::tuple<Term, Term, Span>> matched_enums_;
};

}  // namespace tlcv::frontend
