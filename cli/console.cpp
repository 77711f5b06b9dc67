#include "cli/console.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "driver/files.h"
#include "report/terminal.h"

namespace tlcv::cli {
namespace {

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

bool is_terminal(int descriptor) { return isatty(descriptor) != 0 && environment("TERM") != "dumb"; }

bool has_colour(int descriptor) { return is_terminal(descriptor) && environment("NO_COLOR").empty(); }

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

void print_output(std::string_view text) { write_all(STDOUT_FILENO, text, "to standard output"); }

bool output_has_colour() { return has_colour(STDOUT_FILENO); }

void print_remark(std::string_view text) try {
  write_all(STDERR_FILENO, text, "to standard error");
} catch (const std::system_error&) {
  return;
}

void print_diagnostics(const std::vector<Diagnostic>& diagnostics) {
  print_remark(render(diagnostics, has_colour(STDERR_FILENO)));
}

void print_error(const std::string& message, const Span& span) {
  print_diagnostics({{Severity::Error, span, message}});
}

void print_warning(const std::string& message) { print_diagnostics({{Severity::Warning, {}, message}}); }

void print_error(const std::system_error& error) {
  if (const auto* of_path = dynamic_cast<const std::filesystem::filesystem_error*>(&error)) {
    print_error("cannot use " + of_path->path1().string() + ": " + error.code().message());
  } else if (error.code() != std::errc::broken_pipe) {
    print_error(error.what());
  }
}

void ProgressLine::show(const Progress& progress) {
  if (!is_terminal(STDERR_FILENO)) return;
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
  // A full line would wrap, and the carriage return would not go back to its start.
  const std::string text = progress_text(progress, elapsed.count(), terminal_width() - 1);
  if (text == shown_) return;
  clear();
  shown_ = text;
  print_remark(shown_);
}

void ProgressLine::clear() {
  if (!shown_.empty()) print_remark("\r" + std::string(shown_.size(), ' ') + "\r");
  shown_.clear();
}

}  // namespace tlcv::cli
