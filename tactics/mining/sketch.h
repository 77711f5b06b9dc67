#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "simulator/monitor/conditions.h"
#include "simulator/semantics/program.h"
#include "simulator/values/random.h"

namespace tlcv {

/// How a subcomponent may come to give an indication, as far as its interface tells.
struct Carrier {
  EventRef indication;
  /// The request that must come first, if one must; then, for the node and each argument of the indication, the place
  /// of the same value in the request (0 for its node), or -1 for any value.
  std::optional<EventRef> request;
  std::vector<int> sources;
  bool repeats = true;  ///< one request may lead to it more than once
  bool lossy = false;
};

/// A component alone, with stand-ins for its subcomponents.
struct Stage {
  explicit Stage(std::shared_ptr<const Component> described);

  std::shared_ptr<const Component> component;
  sim::Program program;
  std::vector<Carrier> carriers;
  mutable sim::ConstantSource constants{component};  ///< it remembers what it has found
};

/// A random run on a stage. It is far cheaper than a run of the whole stack and takes more of the liberties that the
/// interfaces allow, but it need not be an execution: it is good for guessing lemmas and for nothing else.
/// A copy goes its own way.
class Sketch {
 public:
  Sketch(const Stage& stage, sim::Random& random);

  /// Draws new habits: how often the client asks, links deliver, and so on.
  void change_temper(sim::Random& random);
  void step(sim::Random& random);
  /// Crashes some nodes, then runs fair rounds with no requests.
  void settle(sim::Random& random);

  const Trace& trace() const { return trace_; }
  /// Of the last handler run: a hash of the branches that it took.
  std::uint64_t path() const { return path_; }
  bool is_sound() const { return !evaluator_.undefined; }

 private:
  struct Pending {
    EventRef event;
    int node = 0;
    Value arguments;
    int sender = 0;
    const Carrier* carrier = nullptr;
    bool held = false;
  };

  Value draw(const Type& type, sim::Random& random) const;
  void provoke(sim::Random& random);
  void handle(std::optional<EventRef> event, int node, const Value& arguments);
  void run_output(sim::Random& random);
  void drain(sim::Random& random);

  const Stage* stage_;
  sim::Evaluator evaluator_;
  Trace trace_;
  std::deque<Pending> outputs_;
  std::vector<Pending> undelivered_;
  std::vector<Pending> delivered_;
  std::vector<Pending> provocations_;
  std::vector<int> weights_;
  int cut_off_ = -1;  ///< a node that hears nothing for now
  int tide_ = 1;      ///< the highest number or value that the client uses so far
  int surge_ = 0;     ///< the chance, in percent, that it rises with a request
  int round_ = 0;
  std::uint64_t path_ = 0;
};

}  // namespace tlcv
