#include "driver/worker.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstring>
#include <new>
#include <system_error>

namespace tlcv::driver {
namespace {

using MessageLength = std::uint64_t;

constexpr int kWorkerSocket = 3;
constexpr int kOutOfMemoryStatus = 71;

void lower_limit(int resource, rlim_t value) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = std::min(limit.rlim_cur, value);
  setrlimit(resource, &limit);
}

/// Standard output may carry JSON or an editor's protocol, and an inherited socket would hide another worker's end.
void keep_only(int socket) {
  dup2(socket, kWorkerSocket);
  const int nothing = open("/dev/null", O_RDWR);
  dup2(nothing, STDIN_FILENO);
  dup2(nothing, STDOUT_FILENO);
  closefrom(kWorkerSocket + 1);
}

/// Not every library survives an allocation that fails, so a crash with no memory to spare counts as that.
void end_by_crash(int signal) {
  constexpr std::size_t kSpare = std::size_t{8} << 20U;
  if (errno == ENOMEM ||
      mmap(nullptr, kSpare, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) == MAP_FAILED) {
    _exit(kOutOfMemoryStatus);
  }
  raise(signal);
}

void watch_for_crashes() {
  struct sigaction action {};
  action.sa_handler = end_by_crash;
  action.sa_flags = SA_RESETHAND;
  for (const int signal : {SIGSEGV, SIGBUS, SIGABRT}) sigaction(signal, &action, nullptr);
}

[[noreturn]] void become_worker(pid_t parent, int socket, const std::function<void(Channel&)>& body,
                                std::size_t memory_megabytes) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  keep_only(socket);
  watch_for_crashes();
  lower_limit(RLIMIT_CORE, 0);
  lower_limit(RLIMIT_DATA, rlim_t{memory_megabytes} << 20U);
  // Neither an exception nor `exit` may run the code that this process has inherited from its parent.
  try {
    Channel channel(kWorkerSocket);
    body(channel);
  } catch (const std::bad_alloc&) {
    _exit(kOutOfMemoryStatus);
  } catch (...) {
    _exit(1);
  }
  _exit(0);
}

}  // namespace

void Channel::send(std::string_view message) {
  const MessageLength length = message.size();
  outgoing_.append(reinterpret_cast<const char*>(&length), sizeof length).append(message);
  flush();
}

void Channel::flush() {
  while (!outgoing_.empty()) {
    const ssize_t count = ::send(descriptor_, outgoing_.data(), outgoing_.size(), MSG_NOSIGNAL);
    if (count >= 0) {
      outgoing_.erase(0, count);
    } else if (errno != EINTR) {
      return;
    }
  }
}

std::optional<std::string> Channel::take_message() {
  MessageLength length = 0;
  if (incoming_.size() < sizeof length) return std::nullopt;
  std::memcpy(&length, incoming_.data(), sizeof length);
  if (incoming_.size() - sizeof length < length) return std::nullopt;
  std::string message = incoming_.substr(sizeof length, length);
  incoming_.erase(0, sizeof length + length);
  return message;
}

std::optional<std::string> Channel::receive() {
  flush();
  std::array<char, 65536> block;
  while (!closed_) {
    if (auto message = take_message()) return message;
    const ssize_t count = read(descriptor_, block.data(), block.size());
    if (count > 0) {
      incoming_.append(block.data(), count);
    } else if (count < 0 && errno == EAGAIN) {
      break;
    } else if (count == 0 || errno != EINTR) {
      closed_ = true;
    }
  }
  return std::nullopt;
}

bool Channel::readable() const {
  pollfd request{descriptor_, POLLIN, 0};
  return !incoming_.empty() || poll(&request, 1, 0) > 0;
}

Worker::Worker(const std::function<void(Channel&)>& body, std::size_t memory_megabytes) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot start a worker");
  }
  const pid_t parent = getpid();
  process_ = fork();
  if (process_ == 0) become_worker(parent, ends[1], body, memory_megabytes);
  const int cause = errno;
  close(ends[1]);
  if (process_ < 0) {
    close(ends[0]);
    throw std::system_error(cause, std::generic_category(), "cannot start a worker");
  }
  fcntl(ends[0], F_SETFL, O_NONBLOCK);
  channel_ = Channel(ends[0]);
}

Worker::~Worker() {
  reap();
  close(channel_.descriptor());
}

void Worker::set_paused(bool paused) {
  if (process_ > 0 && paused != paused_) kill(process_, paused ? SIGSTOP : SIGCONT);
  paused_ = paused;
}

int Worker::reap() {
  int status = 0;
  if (process_ <= 0) return status;
  kill(process_, SIGKILL);  // this does not change the status of a process that is already ending
  while (waitpid(process_, &status, 0) < 0 && errno == EINTR) continue;
  process_ = -1;
  return status;
}

std::string Worker::ending() {
  const int status = reap();
  if (WIFEXITED(status) && WEXITSTATUS(status) == kOutOfMemoryStatus) return "ran out of memory";
  if (!WIFSIGNALED(status)) return fmt::format("exited with status {}", WEXITSTATUS(status));
  const int signal = WTERMSIG(status);
  const bool killed = signal == SIGKILL || signal == SIGTERM || signal == SIGINT || signal == SIGHUP;
  return fmt::format("{} signal {} ({})", killed ? "was killed by" : "crashed with", signal, strsignal(signal));
}

bool is_out_of_memory(const std::exception& error) {
  return dynamic_cast<const std::bad_alloc*>(&error) != nullptr ||
         std::string_view(error.what()).find("out of memory") != std::string_view::npos;
}

void wait_for_any(const std::vector<Worker*>& workers, std::chrono::milliseconds limit) {
  std::vector<pollfd> requests;
  for (Worker* worker : workers) requests.push_back({worker->channel().descriptor(), POLLIN, 0});
  poll(requests.data(), requests.size(), static_cast<int>(limit.count()));
}

}  // namespace tlcv::driver
