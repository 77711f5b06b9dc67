#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "simulator/semantics/cascade.h"
#include "simulator/semantics/schedule.h"
#include "simulator/semantics/trace.h"

namespace tlcv::sim {

class World;

enum class Recording {
  Visible,  ///< the trace leaves out the positions inside subcomponents
  Full,
};

enum class Health {
  Fine,
  Endless,   ///< a cascade has come back to the same states and queue
  Long,      ///< a cascade was cut off
  TooLarge,  ///< a handler has made too large a number, or taken too much work
};

/// A copy of an envelope leaving or arriving.
struct Transfer {
  int entry = 0;  ///< of the network
  int origin = -1;
  bool arrives = false;
};

/// All that decides the future at the end of a round, if links from then on deliver what they owe and nothing else.
struct Configuration {
  std::vector<Value> states;
  std::vector<std::pair<int, int>> in_flight;  ///< entry, copies
  std::uint64_t crashed = 0;
  std::vector<Value> members = {};  ///< by unit: those that have started, if there is a family
  friend bool operator==(const Configuration&, const Configuration&) = default;
};

/// As a `Configuration`, but with a meaning apart from the machine that it is of.
struct Snapshot {
  std::vector<Value> states;
  std::vector<Envelope> in_flight;  ///< each copy, ascending
  std::uint64_t crashed = 0;
  std::vector<Value> members = {};
  friend bool operator==(const Snapshot&, const Snapshot&) = default;
};

/// The operational semantics: a stack on every node, and the links between them. It takes one step at a time and makes
/// no choices but those of a `choose` that the step leaves open. A copy is a snapshot.
class Machine {
 public:
  /// The most events of a cascade that a replay follows. Events that copy large sets or maps count for more.
  static constexpr int kCascadeLimit = 200'000;
  /// Enough to see again, far more cheaply, that a cascade is long.
  static constexpr int kBriefCascadeLimit = 10'000;

  Machine(std::shared_ptr<const Stack> stack, const Setting& setting, Recording recording);
  /// Starts at the end of a round after GST, on the symbolic values of `linear.h`, with a full recording.
  /// A step may throw `Unclear`, after which the machine is of no use.
  Machine(std::shared_ptr<const Stack> stack, const Setting& setting, const Snapshot& start);

  /// Why the semantics does not allow the step now; null if it does.
  const char* objection(const Step& step) const;
  /// The step must be allowed. After a step that leaves the machine unwell, none is.
  void apply(const Step& step);
  /// Settles an undecided GST on the next round.
  void stabilise();
  /// Decides the choices that steps leave open.
  void set_luck(std::uint64_t luck) { evaluator_.choices.luck = luck; }
  /// What each `choose` of the last step took.
  const std::vector<int>& choices() const { return evaluator_.choices.made; }
  /// Whether the members that no request has started would do nothing if they did start. If not, no loop is legal.
  bool are_members_dormant() const;
  void limit_cascades(int events) { cascade_limit_ = events; }
  /// For a node that runs for real. The world takes the place of the network and the trace, and says which steps are
  /// allowed. A handler may then take any amount of work.
  void run_in(World& world) { world_ = &world; }
  /// For such a node: puts back a state that it has saved, and starts the members that have an entry in it.
  void restore(int unit, int node, const Value& state);
  /// The path that the top component's handler would take for the request now. Empty if it would do nothing.
  std::optional<std::uint64_t> preview(int node, const Request& request);

  const Stack& stack() const { return *stack_; }
  const std::shared_ptr<const Stack>& shared_stack() const { return stack_; }
  const Setting& setting() const { return setting_; }
  const Network& network() const { return network_; }
  const Trace& trace() const { return trace_; }
  Trace& trace() { return trace_; }
  Health health() const { return health_; }
  int round() const { return round_; }
  int nodes() const { return setting_.universe.nodes; }
  bool is_live(int node) const { return (crashed_ >> node & 1U) == 0; }
  Faults faults() const { return stack_->top->interface.faults; }
  /// Whether the step is a delivery from a Byzantine node, which needs no send.
  bool is_forged(const Step& step) const {
    return step.kind == StepKind::Deliver && setting_.universe.is_byzantine(step.from);
  }
  /// Whether the node may run its periodic handlers now.
  bool awaits_periodic(int node) const { return !delivering_ && ((crashed_ | ticked_) >> node & 1U) == 0; }
  /// Whether some node must do so before the round goes on. Where nodes recover, none must before GST.
  bool owes_periodic() const;
  bool owes_deliveries() const { return owed_ > 0; }
  const Value& state(int unit, int node) const { return states_[unit * nodes() + node]; }
  Configuration configuration() const;
  Snapshot snapshot() const;

  /// How many events have run: the measure of work.
  std::uint64_t events() const { return events_; }
  /// For each run of the top component's handlers, the branches that it took.
  const std::vector<std::uint64_t>& paths() const { return paths_; }
  /// By `Program::branches` of the top component: whether a handler has come there.
  const std::vector<std::uint8_t>& branches_taken() const { return branches_taken_; }
  bool has_huge_numbers() const;
  /// Where the machine stands, if its health is `Endless` or `Long`.
  CascadeCut cut() const;
  /// Only where the recording is full.
  const std::vector<Transfer>& transfers() const { return transfers_; }

 private:
  /// An event of the interface of `unit`, or its periodic event, or the recovery of all units.
  struct Pending {
    static constexpr int kPeriodic = -1;
    static constexpr int kRecovery = -2;
    int unit = 0;
    int event = kPeriodic;
    bool is_request = true;
    int origin = -1;  ///< the last position on the way here that the top component saw
    Value arguments;
    Value member = {};  ///< of `unit`, if that is in a family
  };

  /// All that decides how a cascade goes on.
  struct Standing {
    std::vector<Value> states;  ///< by `Stack::components`
    std::vector<Pending> queue;
  };

  /// What a subcomponent's periodic handler sends in a state in which it does nothing else.
  struct Resends {
    Value state;
    std::vector<int> entries;
  };

  const char* objection_to_fault(const Step& step) const;
  void run_periodic(const Step& step, int unit);
  /// Starts the finite families that lie directly in this member of a family, or with -1 in none.
  void start_finite_families(int outer, const Value& member);
  void start(int family, const Value& member);
  /// Starts the member that the unit is or lies in, and those further out.
  void start_around(int unit, const Value& member);
  void record(Position position);
  void issue(int unit, const Value& member, int origin);
  void post(int index, int origin);
  void begin_round();
  void crash(int node);
  void recover(const Step& step);
  void deliver(const Step& step);
  void cascade(const Step& step, std::optional<Pending> first);
  void admit_requests(const Step& step);
  bool has_come_round(int node, Standing& earlier);
  /// These two leave all as it was, and return false, if the handler is too much to run.
  bool run(Pending& event, int node);
  bool run_handler_of(int unit, const Pending& event, int node);
  bool run_recovery(int node);
  void send(const Pending& event, int node);

  std::shared_ptr<const Stack> stack_;
  Setting setting_;
  Recording recording_;
  Evaluator evaluator_;
  std::vector<Value> states_;                            ///< by unit, then node
  std::vector<std::shared_ptr<const Resends>> resends_;  ///< likewise
  std::vector<Value> members_;                           ///< as in `Configuration`
  std::vector<Value> ticking_;                           ///< those that had started before this round
  Network network_;
  Trace trace_;
  std::vector<std::uint64_t> paths_;
  std::vector<std::uint8_t> branches_taken_;
  std::vector<Transfer> transfers_;
  int cascade_limit_ = kCascadeLimit;
  World* world_ = nullptr;

  Health health_ = Health::Fine;
  int round_ = 0;
  bool delivering_ = false;  ///< this round's deliveries have begun
  int owed_ = 0;
  std::uint64_t crashed_ = 0;                 ///< those that are down, and the Byzantine ones
  std::uint64_t ticked_ = ~std::uint64_t{0};  ///< round 0 has no periodic events
  std::uint64_t events_ = 0;

  // Within a step.
  std::vector<Pending> queue_;  ///< from `head_` on; depth first, it is a stack
  std::size_t head_ = 0;
  int cascade_events_ = 0;
  std::vector<Output> outputs_;
  std::vector<int> posted_;
  int step_events_ = 0;
  std::size_t admitted_ = 0;
  bool had_effect_ = false;
};

}  // namespace tlcv::sim
