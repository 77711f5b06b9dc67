#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>

struct sqlite3;
struct sqlite3_stmt;

namespace tlcv::runtime {

class DatabaseError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A connection to SQLite that keeps all others out, and syncs at each commit. Everything throws `DatabaseError`.
class Database {
 public:
  using Parameter = std::variant<std::int64_t, std::string_view>;

  /// It is valid while it is being visited.
  struct Row {
    std::int64_t number(int column) const;
    std::string_view bytes(int column) const;

    sqlite3_stmt* statement;
  };

  /// The file must exist. An empty one is an empty database.
  explicit Database(const std::string& path);

  /// Runs one statement.
  void run(const std::string& sql, std::initializer_list<Parameter> parameters = {},
           const std::function<void(const Row&)>& visit = {});
  /// All of `work` is on the disk when this returns.
  void transact(const std::function<void()>& work);

 private:
  struct Closer {
    void operator()(sqlite3* connection) const;
    void operator()(sqlite3_stmt* statement) const;
  };

  void check(int status) const;

  std::unique_ptr<sqlite3, Closer> connection_;
  std::map<std::string, std::unique_ptr<sqlite3_stmt, Closer>> statements_;
};

}  // namespace tlcv::runtime
