#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "driver/verify.h"

namespace tlcv::cli {

/// Writes to standard output at once. Throws `std::system_error` if it cannot.
void print_output(std::string_view text);
/// Whether standard output is a terminal whose user has not asked for plain text.
bool output_has_colour();

/// These write to standard error. If that fails, there is nowhere left to say so.
void print_diagnostics(const std::vector<Diagnostic>& diagnostics);
void print_error(const std::string& message, const Span& span = {});
/// A reader that has closed its pipe has had all that it wants, so that goes unsaid.
void print_error(const std::system_error& error);
void print_warning(const std::string& message);
void print_remark(std::string_view text);

/// One line on standard error that is redrawn in place, if that is a terminal.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  void show(const Progress& progress);
  void clear();

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::string shown_;
};

}  // namespace tlcv::cli
