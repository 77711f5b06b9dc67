#include "cli/run.h"

#include <fmt/format.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <thread>

#include "cli/console.h"
#include "frontend/wording.h"
#include "report/guarantees.h"
#include "runtime/cluster/deployment.h"
#include "runtime/cluster/folder.h"
#include "runtime/node/node.h"

namespace tlcv::cli {
namespace {

Span whole_file(const std::string& path) { return {std::make_shared<const SourceFile>(SourceFile{path})}; }

std::shared_ptr<const Component> verified_stack(const std::string& path, const runtime::NodeFile& file) {
  const std::shared_ptr<const Module> module = runtime::load_sources(file.sources).module;
  if (module && module->component) {
    const runtime::Deployment deployment = runtime::deploy(*module);
    if (runtime::fingerprint(file, deployment.digest) == file.credentials.fingerprint)
      return deployment.module->component;
  }
  throw BadInput("its sources, constants or nodes, or the library of this tlcv, are not those that were verified",
                 whole_file(path));
}

/// A node may be waiting for a reader or a disk, so another thread ends it. To stop at any point is just a crash.
void end_on_signal(const std::string& socket) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread([signals, socket] {
    int signal = 0;
    sigwait(&signals, &signal);
    if (!socket.empty()) unlink(socket.c_str());
    _exit(static_cast<int>(Status::Success));
  }).detach();
}

}  // namespace

Status run_node_command(const Arguments& arguments) try {
  using std::filesystem::perms;
  const std::string& path = arguments.paths.front();
  const runtime::NodeFile file = runtime::read_node_file(path);
  const std::shared_ptr<const Component> component = verified_stack(path, file);
  const bool may_recover = component->interface.faults.recovery;
  if (!may_recover) runtime::require_first_start(path, file);
  const std::string store = may_recover ? runtime::prepare_store(path, file) : "";
  if ((std::filesystem::status(path).permissions() & (perms::group_all | perms::others_all)) != perms::none) {
    print_warning(path + " holds a secret key, and others have access to it");
  }
  const auto start = [&](bool recovers) {
    runtime::record_start(path, file, may_recover);
    end_on_signal(arguments.socket);
    print_remark(guarantees_text(file, *component));
    for (const std::string& warning : guarantee_warnings(file)) print_warning(warning);
    if (may_recover)
      print_remark(
          fmt::format("It {} {}.\n", recovers ? "recovers from" : "keeps its durable fields in", printable(store)));
  };
  const auto complain = [](const std::string& place, const std::string& message) {
    print_error(message, whole_file(place));
  };
  runtime::run_node(file, component, {arguments.socket, arguments.log, store, start, print_warning, complain});
  return Status::InternalFault;
} catch (const runtime::NodeFailure& failure) {
  print_error(std::string("the node stops: ") + failure.what());
  return Status::ClaimFails;
}

}  // namespace tlcv::cli
