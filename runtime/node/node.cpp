#include "runtime/node/node.h"

#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <utility>

#include "runtime/net/peers.h"
#include "runtime/node/clients.h"
#include "runtime/node/durable_fields.h"
#include "runtime/node/event_log.h"
#include "runtime/store/store.h"
#include "runtime/wire/cluster_atoms.h"
#include "runtime/wire/constants.h"
#include "simulator/semantics/machine.h"
#include "simulator/semantics/world.h"
#include "simulator/values/collections.h"

namespace tlcv::runtime {
namespace {

/// A cascade's queue is kept until it ends, so this bounds the memory.
constexpr int kLongestCascade = 20'000'000;
/// No clock or round gets so far, and one that has can still go on.
constexpr std::uint64_t kEndOfTime = std::uint64_t{1} << 63U;

Universe universe_of(const NodeFile& file, const Interface& interface, Atoms& atoms) {
  Universe universe = atoms.universe();
  universe.constants = read_constants(parse_json(file.constants), interface, atoms);
  return universe;
}

/// Any choice is right, but nodes that all choose alike may never break a tie. The low bits ask for random choices.
std::uint64_t own_luck() { return std::uint64_t{std::random_device()()} << 8U | 0xffU; }

/// A packet is `[round, clock, link, message]`, where the link is a unit of the stack. The store holds the
/// clock and the durable fields.
class RunningNode : sim::World {
 public:
  RunningNode(const NodeFile& file, const std::shared_ptr<const Component>& component, const NodeOptions& options)
      : me_(file.credentials.me),
        interface_(component->interface),
        period_(std::chrono::duration_cast<LoopClock::duration>(std::chrono::duration<double>(file.period))),
        atoms_(names_of(file.members), component->type_parameters),
        machine_(sim::build_stack(component), {universe_of(file, interface_, atoms_)}, sim::Recording::Visible),
        durable_(machine_, me_),
        store_(options.store.empty() ? nullptr
                                     : std::make_unique<Store>(options.store, store_owner(file), options.warn)),
        peers_(loop_, file.members, file.credentials,
               {[this](int from, const Json& packet) { receive(from, packet); }, [this] { clients_.resume(); },
                options.warn}),
        clients_(
            loop_, options.socket,
            {[this](const Json& line) { request(line); }, [this] { return peers_.is_congested(); }, options.complain}),
        log_(options.log, file.name(), options.warn) {
    machine_.run_in(*this);
    machine_.set_luck(own_luck());
    machine_.limit_cascades(kLongestCascade);
    require_health();
    if (recovers()) {
      clock_ = std::max(log_.resume(store_->memo()), store_->value()[0].number());
    } else {
      log_.begin();
    }
  }

  bool recovers() const { return store_ && !store_->is_new(); }

  void run() {
    if (recovers()) {
      durable_.restore(store_->value()[1]);
      take({.kind = StepKind::Recover, .node = me_});
      durable_.update();
    }
    // This marks the start, and syncs what a killed process may have written but not synced.
    if (store_) save();
    commit();
    clients_.read_standard_input();
    start_period();
    loop_.run([this] {
      begin_round_if_due();
      commit();
    });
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
    if (std::max(parts[0].whole_number(), parts[1].whole_number()) >= kEndOfTime) packet.reject("a packet");
    clock_ = std::max(clock_, parts[1].whole_number());
    // A round's periodic handlers come before its deliveries. A node that is far behind skips rounds.
    if (const std::uint64_t round = parts[0].whole_number(); round > round_) {
      round_ = round;
      if (LoopClock::now() - round_began_ >= period_ / 2) run_periodic();
    }
    take(sim::delivery_of({static_cast<int>(link), from, me_, message}));
  }

  /// Periodic handlers resend what is not yet acknowledged, which would only slow peers that are all behind.
  void begin_round_if_due() {
    if (LoopClock::now() < round_began_ + period_ || peers_.are_all_behind()) return;
    ++round_;
    run_periodic();
  }

  void run_periodic() {
    take({.kind = StepKind::Periodic, .node = me_});
    start_period();
  }

  void start_period() {
    round_began_ = LoopClock::now();
    loop_.after(period_, [] {});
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
    if (!peers_.has_room(envelope.to)) return;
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
    log_.add(text, clock_);
  }

  void save() { store_->save(sim::pair_of(Value(clock_), durable_.value()), log_.memo()); }

  /// Lets the world see what the cascades since the last call did, once that is synced. No other node learns of it
  /// before the log and the clients have it.
  void commit() {
    if (store_ && durable_.update()) save();
    log_.flush();
    clients_.publish(std::exchange(indications_, {}));
    peers_.flush();
    if (own_messages_.empty()) return;
    loop_.after({}, [this, messages = std::exchange(own_messages_, {})] {
      for (const sim::Envelope& envelope : messages) take(sim::delivery_of(envelope));
    });
  }

  int me_;
  const Interface& interface_;
  LoopClock::duration period_;
  ClusterAtoms atoms_;
  sim::Machine machine_;
  DurableFields durable_;
  std::unique_ptr<Store> store_;  ///< null unless the node may recover
  Loop loop_;
  Peers peers_;
  Clients clients_;
  EventLog log_;

  std::uint64_t round_ = 0;
  LoopClock::time_point round_began_;  ///< when its periodic handlers ended
  std::uint64_t clock_ = 0;
  std::string indications_;
  std::vector<sim::Envelope> own_messages_;
};

}  // namespace

void run_node(const NodeFile& file, const std::shared_ptr<const Component>& component, const NodeOptions& options) {
  RunningNode node(file, component, options);
  options.start(node.recovers());
  node.run();
}

}  // namespace tlcv::runtime
