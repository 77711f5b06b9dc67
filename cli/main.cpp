#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <system_error>

#include "cli/commands.h"
#include "cli/console.h"
#include "runtime/wire/json.h"

namespace {

using tlcv::cli::print_error;
using tlcv::cli::Status;

/// Undoes what the process may have inherited, and has a failed write reported as an error.
void prepare_process() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGCHLD, SIG_DFL);
  // Otherwise a worker's socket could take the number of a closed standard stream, and be sent the report.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", O_RDONLY);
  }
}

Status run(int count, const char* const* words) {
  try {
    return tlcv::cli::run_command(tlcv::cli::parse_arguments(count, words));
  } catch (const tlcv::BadInput& error) {
    print_error(error.what(), error.span);
  } catch (const tlcv::runtime::BadJson& error) {
    print_error(error.what());
  } catch (const tlcv::SimulationError& error) {
    print_error(std::string("could not simulate: ") + error.what());
  } catch (const std::system_error& error) {
    print_error(error);
  } catch (const std::exception& error) {
    print_error(std::string("internal fault: ") + error.what());
    return Status::InternalFault;
  }
  return Status::BadInput;
}

}  // namespace

int main(int count, char** words) {
  prepare_process();
  return static_cast<int>(run(count, words));
}
