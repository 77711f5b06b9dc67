#include "frontend/problems.h"

#include <algorithm>
#include <utility>

#include "frontend/limits.h"
#include "frontend/wording.h"

namespace tlcv::frontend {

void fail(const Span& span, std::string message) {
  throw InputError(Diagnostic{Severity::Error, span, std::move(message)});
}

std::string ticked(std::string_view text) {
  const std::string start = cut_short(text, 100);
  return "`" + printable(start) + (start.size() < text.size() ? "...`" : "`");
}

bool Problems::attempt(const std::function<void()>& check) {
  if (errors_ > kMaxErrors || work_ > kMaxWork) return false;
  try {
    check();
    return true;
  } catch (const InputError& input) {
    if (input.diagnostic) error(input.diagnostic->span, input.diagnostic->message);
    return false;
  }
}

void Problems::error(const Span& span, std::string message) {
  if (++errors_ <= kMaxErrors) diagnostics_.push_back({Severity::Error, span, std::move(message)});
}

void Problems::warn(const Span& span, std::string message) {
  if (diagnostics_.size() < kMaxErrors) diagnostics_.push_back({Severity::Warning, span, std::move(message)});
}

void Problems::skip_if_broken(const std::string& name) const {
  if (failed() && broken_.contains(name)) throw InputError(std::nullopt);
}

void Problems::unknown(const Span& span, const std::string& what, const std::string& name,
                       const std::vector<std::string>& candidates) const {
  skip_if_broken(name);
  fail(span, "unknown " + what + " " + ticked(name) + suggestion(name, candidates));
}

void Problems::spend(std::size_t steps, const Span& span) {
  work_ += steps;
  if (work_ > kMaxWork)
    fail(span, "this file is past the limit on the work of checking it; split it, or use smaller types");
}

std::vector<Diagnostic> Problems::diagnostics() const {
  std::vector<Diagnostic> sorted = diagnostics_;
  std::stable_sort(sorted.begin(), sorted.end(), [](const Diagnostic& left, const Diagnostic& right) {
    return std::pair(left.span.line, left.span.column) < std::pair(right.span.line, right.span.column);
  });
  if (errors_ > kMaxErrors) {
    sorted.push_back({Severity::Note, Span{sorted.back().span.file}, "stopped after " + counted(kMaxErrors, "error")});
  }
  return sorted;
}

}  // namespace tlcv::frontend
