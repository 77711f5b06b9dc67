#include "runtime/node/node.h"

#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <utility>

#include "runtime/net/peers.h"
#include "runtime/node/clients.h"
#include "runtime/node/event_log.h"
#include "runtime/wire/cluster_atoms.h"
#include "runtime/wire/constants.h"
#include "simulator/semantics/machine.h"
#include "simulator/semantics/world.h"

namespace tlcv::runtime {
namespace {

/// A cascade's queue is kept until it ends, so this bounds the memory.
constexpr int kLongestCascade = 20'000'000;

Universe universe_of(const NodeFile& file, const Interface& interface, Atoms& atoms) {
  Universe universe = atoms.universe();
  universe.constants = read_constants(parse_json(file.constants), interface, atoms);
  return universe;
}

/// Any choice is right, but nodes that all choose alike may never break a tie. The low bits ask for random choices.
std::uint64_t own_luck() { return std::uint64_t{std::random_device()()} << 8U | 0xffU; }

/// A packet is `[round, clock, link, message]`, where the link is a unit of the stack.
class RunningNode : sim::World {
 public:
  RunningNode(const NodeFile& file, const std::shared_ptr<const Component>& component, const NodeOptions& options)
      : me_(file.credentials.me),
        name_(json_string(file.name())),
        interface_(component->interface),
        period_(std::chrono::duration_cast<LoopClock::duration>(std::chrono::duration<double>(file.period))),
        atoms_(names_of(file.members), component->type_parameters),
        machine_(sim::build_stack(component), {universe_of(file, interface_, atoms_)}, sim::Recording::Visible),
        peers_(loop_, file.members, file.credentials,
               {[this](int from, const Json& packet) { receive(from, packet); }, [this] { commit(); },
                [this] { clients_.resume(); }, options.warn}),
        clients_(loop_, options.socket,
                 {[this](const Json& line) { request(line); }, [this] { commit(); },
                  [this] { return peers_.is_congested(); }, options.complain}),
        log_(options.log, options.warn) {
    machine_.run_in(*this);
    machine_.set_luck(own_luck());
    machine_.limit_cascades(kLongestCascade);
    require_health();
  }

  void run() {
    clients_.read_standard_input();
    round_began_ = LoopClock::now();
    await_round();
    loop_.run();
  }

 private:
  void request(const Json& line) {
    const InterfaceEvent event = read_event(line, interface_, atoms_);
    const EventSignature& declared = interface_.events[event.index];
    if (declared.direction != Direction::Request)
      throw BadJson(fmt::format("`{}` is an indication, not a request", declared.name));
    take({.kind = StepKind::Request, .node = me_, .requests = {{event.index, event.arguments}}});
  }

  void receive(int from, const Json& packet) {
    const std::vector<sim::Unit>& units = machine_.stack().units;
    const std::vector<Json>& parts = packet.array();
    if (parts.size() != 4) packet.reject("a packet");
    const std::uint64_t link = parts[2].whole_number();
    if (link >= units.size() || !units[link].is_link) parts[2].reject("a link");
    const Value message = read_value(parts[3], units[link].message_type, atoms_);
    clock_ = std::max(clock_, parts[1].whole_number());
    // A round's periodic handlers come before its deliveries. A node that is far behind skips rounds.
    if (const std::uint64_t round = parts[0].whole_number(); round > round_) {
      round_ = round;
      if (LoopClock::now() - round_began_ >= period_ / 2) run_periodic();
    }
    take(sim::delivery_of({static_cast<int>(link), from, me_, message}));
  }

  void await_round() {
    loop_.after(round_began_ + period_ - LoopClock::now(), [this] {
      if (LoopClock::now() >= round_began_ + period_) {
        ++round_;
        run_periodic();
        commit();
      }
      await_round();
    });
  }

  void run_periodic() {
    take({.kind = StepKind::Periodic, .node = me_});
    round_began_ = LoopClock::now();
  }

  void take(const sim::Step& step) {
    machine_.apply(step);
    require_health();
  }

  void require_health() const {
    switch (machine_.health()) {
      case sim::Health::Fine: return;
      case sim::Health::Endless: throw NodeFailure("a cascade does not end");
      case sim::Health::Long:
      case sim::Health::TooLarge: throw NodeFailure("a cascade is too long, or a number in it too large");
    }
  }

  void send(const sim::Envelope& envelope) override {
    if (envelope.to == me_) return own_messages_.push_back(envelope);
    std::string packet = fmt::format("[{},{},{},", round_, clock_, envelope.link);
    write_value(packet, envelope.message, machine_.stack().units[envelope.link].message_type, atoms_);
    peers_.queue(envelope.to, packet += ']');
  }

  void witness(int event, const Value& arguments) override {
    // A hybrid clock: it keeps to causes, and as far as the hosts' clocks allow, to real time.
    const auto now = std::chrono::system_clock::now().time_since_epoch() / std::chrono::microseconds(1);
    clock_ = std::max<std::uint64_t>(clock_ + 1, now);
    const bool is_indication = interface_.events[event].direction == Direction::Indication;
    if (!is_indication && !log_.is_kept()) return;
    const std::string text =
        fmt::format(R"("event": {}, "arguments": [{}])", json_string(interface_.events[event].name),
                    arguments_text({event, arguments}, interface_, atoms_));
    if (is_indication) indications_ += "{" + text + "}\n";
    if (log_.is_kept()) records_ += fmt::format("{{\"node\": {}, {}, \"clock\": {}}}\n", name_, text, clock_);
  }

  /// Lets the world see what the cascades since the last call did. No other node learns of it before the log and the
  /// clients have it.
  void commit() {
    log_.append(std::exchange(records_, {}));
    clients_.publish(std::exchange(indications_, {}));
    peers_.flush();
    if (own_messages_.empty() || std::exchange(delivers_soon_, true)) return;
    loop_.after({}, [this] {
      delivers_soon_ = false;
      for (const sim::Envelope& envelope : std::exchange(own_messages_, {})) take(sim::delivery_of(envelope));
      commit();
    });
  }

  int me_;
  std::string name_;  ///< as JSON
  const Interface& interface_;
  LoopClock::duration period_;
  ClusterAtoms atoms_;
  sim::Machine machine_;
  Loop loop_;
  Peers peers_;
  Clients clients_;
  EventLog log_;

  std::uint64_t round_ = 0;
  LoopClock::time_point round_began_;  ///< when its periodic handlers ended
  std::uint64_t clock_ = 0;
  std::string records_;
  std::string indications_;
  std::vector<sim::Envelope> own_messages_;
  bool delivers_soon_ = false;
};

}  // namespace

void run_node(const NodeFile& file, const std::shared_ptr<const Component>& component, const NodeOptions& options) {
  RunningNode node(file, component, options);
  options.start();
  node.run();
}

}  // namespace tlcv::runtime
