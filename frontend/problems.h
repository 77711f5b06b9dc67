#pragma once

#include <exception>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/diagnostic.h"

namespace tlcv::frontend {

/// Abandons the item in hand, such as one handler. It never leaves the front end.
struct InputError : std::exception {
  explicit InputError(std::optional<Diagnostic> cause) : diagnostic(std::move(cause)) {}
  std::optional<Diagnostic> diagnostic;  ///< empty where it only follows from an error that is reported already
};

[[noreturn]] void fail(const Span& span, std::string message);

/// In back quotes, and cut short if it is long.
std::string ticked(std::string_view text);
/// What is wrong with one file, and the work spent on it.
class Problems {
 public:
  /// Checks one item and notes its error, so that the other items are still checked. Returns whether it had none.
  bool attempt(const std::function<void()>& check);
  void error(const Span& span, std::string message);
  void warn(const Span& span, std::string message);

  /// Notes that a name's declaration has an error, so that its uses add no more.
  void mark_broken(const std::string& name) { broken_.insert(name); }
  void skip_if_broken(const std::string& name) const;
  [[noreturn]] void unknown(const Span& span, const std::string& what, const std::string& name,
                            const std::vector<std::string>& candidates) const;

  /// Fails once the file has used up `kMaxWork`.
  void spend(std::size_t steps, const Span& span);

  bool failed() const { return errors_ > 0; }
  /// In the order of the file.
  std::vector<Diagnostic> diagnostics() const;

 private:
  std::vector<Diagnostic> diagnostics_;
  std::set<std::string> broken_;
  std::size_t errors_ = 0;
  std::size_t work_ = 0;
};

template <typename Item>
std::vector<std::string> names_of(const std::vector<Item>& items) {
  std::vector<std::string> names;
  for (const Item& item : items) names.push_back(item.name);
  return names;
}

/// The index of the last item of that name, or -1.
template <typename Item>
int find_named(const std::vector<Item>& items, const std::string& name) {
  int index = static_cast<int>(items.size()) - 1;
  while (index >= 0 && items[index].name != name) --index;
  return index;
}

}  // namespace tlcv::frontend
