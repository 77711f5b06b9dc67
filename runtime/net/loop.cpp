#include "runtime/net/loop.h"

#include <sys/stat.h>

#include <array>
#include <asio/generic/stream_protocol.hpp>
#include <asio/io_context.hpp>
#include <asio/ip/tcp.hpp>
#include <asio/local/stream_protocol.hpp>
#include <asio/steady_timer.hpp>
#include <filesystem>
#include <system_error>
#include <utility>
#include <vector>

namespace tlcv::runtime {
namespace {

using Protocol = asio::generic::stream_protocol;
using Executor = asio::io_context::executor_type;
using AnySocket = asio::basic_stream_socket<Protocol, Executor>;
using Timer = asio::basic_waitable_timer<LoopClock, asio::wait_traits<LoopClock>, Executor>;
using Resolver = asio::ip::basic_resolver<asio::ip::tcp, Executor>;

constexpr std::size_t kBytesOfRead = 16384;
constexpr int kLongestBurst = 128;
constexpr std::chrono::seconds kPatienceOfDial{5};
/// When descriptors have run out, accepting fails at once.
constexpr std::chrono::milliseconds kRestOfListener{100};

void run_after(const Executor& executor, LoopClock::duration delay, std::function<void()> action) {
  auto timer = std::make_shared<Timer>(executor, delay);
  timer->async_wait([timer, action = std::move(action)](const std::error_code& /*error*/) { action(); });
}

class AsioSocket : public Socket, public std::enable_shared_from_this<AsioSocket> {
 public:
  explicit AsioSocket(const Executor& executor) : socket(executor) {}

  void read(std::function<void(std::string_view)> done) override {
    auto handler = [self = shared_from_this(), done = std::move(done)](const std::error_code& /*error*/,
                                                                       std::size_t count) {
      if (self->socket.is_open()) done({self->input_.data(), count});
    };
    socket.async_read_some(asio::buffer(input_), std::move(handler));
  }

  void write(std::string_view bytes) override {
    waiting_ += bytes;
    if (leaving_.empty()) write_more();
  }

  void close() override {
    std::error_code ignored;
    socket.close(ignored);
  }

  int descriptor() override { return socket.native_handle(); }

  /// A Unix socket has no such delay.
  void send_at_once() {
    std::error_code ignored;
    socket.set_option(asio::ip::tcp::no_delay(true), ignored);
  }

  AnySocket socket;

 private:
  void write_more() {
    if (written_ == leaving_.size()) {
      leaving_ = std::exchange(waiting_, {});
      written_ = 0;
    }
    if (leaving_.empty()) return;
    socket.async_write_some(asio::buffer(leaving_) + written_,
                            [self = shared_from_this()](const std::error_code& error, std::size_t count) {
                              self->written_ += count;
                              if (!error) self->write_more();
                            });
  }

  std::array<char, kBytesOfRead> input_{};
  std::string leaving_;
  std::size_t written_ = 0;  ///< of `leaving_`
  std::string waiting_;
};

class Listener : public std::enable_shared_from_this<Listener> {
 public:
  Listener(const Executor& executor, const Protocol::endpoint& endpoint, Loop::Connected accepted)
      : acceptor_(executor, endpoint), accepted_(std::move(accepted)) {}

  void accept() {
    auto next = std::make_shared<AsioSocket>(acceptor_.get_executor());
    acceptor_.async_accept(next->socket, [self = shared_from_this(), next](const std::error_code& error) {
      if (error) return run_after(self->acceptor_.get_executor(), kRestOfListener, [self] { self->accept(); });
      next->send_at_once();
      self->accepted_(next);
      self->accept();
    });
  }

 private:
  asio::basic_socket_acceptor<Protocol, Executor> acceptor_;
  Loop::Connected accepted_;
};

/// Tries the endpoints in turn.
void connect_to(const Executor& executor, std::vector<Protocol::endpoint> endpoints, const Loop::Connected& done) {
  if (endpoints.empty()) return done(nullptr);
  auto attempt = std::make_shared<AsioSocket>(executor);
  auto pending = std::make_shared<bool>(true);
  run_after(executor, kPatienceOfDial, [weak = std::weak_ptr(attempt), pending] {
    if (const auto late = weak.lock(); late && *pending) late->close();
  });
  const Protocol::endpoint first = endpoints.front();
  endpoints.erase(endpoints.begin());
  attempt->socket.async_connect(first, [=](const std::error_code& error) {
    *pending = false;
    if (error || !attempt->socket.is_open()) return connect_to(executor, endpoints, done);
    attempt->send_at_once();
    done(attempt);
  });
}

/// As a process that was killed leaves it.
void remove_if_abandoned(const Executor& executor, const std::string& path) {
  std::error_code error;
  if (!std::filesystem::is_socket(std::filesystem::symlink_status(path, error))) return;
  AnySocket(executor).connect(asio::local::stream_protocol::endpoint(path), error);
  if (error == asio::error::connection_refused) std::filesystem::remove(path, error);
}

}  // namespace

struct Loop::Context {
  asio::io_context io{1};
  Executor executor = io.get_executor();
};

Loop::Loop() : context_(std::make_unique<Context>()) {}
Loop::~Loop() = default;

void Loop::run(const std::function<void()>& settle) {
  while (context_->io.run_one() > 0) {
    int burst = 1;
    while (burst < kLongestBurst && context_->io.poll_one() > 0) ++burst;
    settle();
  }
}

void Loop::after(LoopClock::duration delay, std::function<void()> action) {
  run_after(context_->executor, delay, std::move(action));
}

void Loop::listen(const Address& address, Connected accepted) try {
  const auto found = Resolver(context_->executor).resolve(address.host, std::to_string(address.port));
  std::make_shared<Listener>(context_->executor, found.begin()->endpoint(), std::move(accepted))->accept();
} catch (const std::system_error& error) {
  throw std::system_error(error.code(), "cannot listen on " + address_text(address));
}

void Loop::listen(const std::string& path, Connected accepted) {
  const mode_t usual = umask(S_IXUSR | S_IRWXG | S_IRWXO);
  try {
    remove_if_abandoned(context_->executor, path);
    std::make_shared<Listener>(context_->executor, asio::local::stream_protocol::endpoint(path), std::move(accepted))
        ->accept();
  } catch (const std::system_error& error) {
    umask(usual);
    throw std::system_error(error.code(), "cannot listen on " + path);
  }
  umask(usual);
}

SocketRef Loop::adopt(int descriptor) {
  auto adopted = std::make_shared<AsioSocket>(context_->executor);
  adopted->socket.assign(asio::local::stream_protocol(), descriptor);
  return adopted;
}

void Loop::dial(const Address& address, Connected done) {
  auto resolver = std::make_shared<Resolver>(context_->executor);
  auto handler = [resolver, done = std::move(done)](const std::error_code& /*error*/,
                                                    const Resolver::results_type& found) {
    std::vector<Protocol::endpoint> endpoints;
    for (const auto& entry : found) endpoints.emplace_back(entry.endpoint());
    connect_to(resolver->get_executor(), std::move(endpoints), done);
  };
  resolver->async_resolve(address.host, std::to_string(address.port), std::move(handler));
}

}  // namespace tlcv::runtime
