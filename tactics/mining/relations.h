#pragma once

#include <optional>
#include <string>
#include <vector>

#include "logic/component.h"
#include "simulator/semantics/trace.h"

namespace tlcv {

// What happens in some traces, as tables. In the texts, each variable ends in `$`, for a template to fill in.

/// A value that goes with each row.
struct Column {
  std::string text;  ///< made of variables only, so it means the same at every position
  Type type;
  std::string guard;   ///< what gives those variables their values, if the relation's atom does not
  std::string direct;  ///< the value itself, where it reads a field and always exists
  bool is_variable = false;
  bool is_state = false;
  bool is_remote = false;   ///< a field of another node than the relation's
  bool is_derived = false;  ///< made of other columns
  bool is_copy = false;     ///< always equal to an earlier column
  bool is_input = false;    ///< of the event that a handler handles
  bool is_payload = false;  ///< all that is inside an optional field
  bool is_partial = false;  ///< some row lacks it

  /// Whether it is a variable of the relation's atom.
  bool is_slot() const { return is_variable && !is_state && guard.empty(); }
};

struct Row {
  int time = 0;
  int until = 0;          ///< the last position at which it is so
  bool in_limit = false;  ///< it recurs for ever
  std::vector<std::optional<Value>> cells;
};

enum class RelationKind {
  Input,   ///< a handler runs; for a request, with the fields after the run
  Output,  ///< a handler emits an output
  Site,    ///< a handler runs and emits an output
  State,   ///< something is so of a node's fields
};

/// An atom, and every case of it. Column 0 is its node.
struct Relation {
  RelationKind kind = RelationKind::State;
  std::string atom;  ///< empty for the relation of all states
  std::optional<EventRef> event;
  std::vector<Column> columns;
  std::vector<std::vector<Row>> rows;  ///< by trace
  bool is_absence = false;             ///< a node is not in a set, or a flag is down
  bool is_whole_field = false;         ///< it only takes a field apart
  bool only_grows = false;             ///< no handler plainly takes it back
  bool is_threshold = false;           ///< a set of nodes is as large as a handler waits for
  bool is_blurred = false;             ///< it leaves open the constructors that the rest of its family tell apart
  std::string family = {};             ///< the event or field, if it has several shapes
  std::optional<std::size_t> member;   ///< the column of a node in such a set
  std::optional<std::size_t> count;    ///< the column of a field's number
};

/// Whether it is one of the component's own requests.
bool is_request(const Relation& relation);
/// Whether it is an indication whose cause the subcomponent does not show as a request.
bool is_spontaneous(const Component& component, const Relation& relation);

/// Whether a row also shows the fields that its atom does not speak of. Sites are tabulated only with those, and
/// blurred relations only without.
enum class Detail { Atom, Fields };

/// The relations that the traces have cases of.
std::vector<Relation> tabulate(const Component& component, const std::vector<Trace>& traces, Detail detail);

/// The text with `suffix` for each `$`.
std::string filled(std::string text, const std::string& suffix);
/// Where the variable stands in the text, and not as the end of a longer name.
std::vector<std::size_t> places_of(const std::string& text, const std::string& variable);
/// The text with `value` for one variable.
std::string with_variable(std::string text, const std::string& variable, const std::string& value);

}  // namespace tlcv
