#include "runtime/store/database.h"

#include <sqlite3.h>

namespace tlcv::runtime {

std::int64_t Database::Row::number(int column) const { return sqlite3_column_int64(statement, column); }

std::string_view Database::Row::bytes(int column) const {
  const auto* start = static_cast<const char*>(sqlite3_column_blob(statement, column));
  return {start, static_cast<std::size_t>(sqlite3_column_bytes(statement, column))};
}

void Database::Closer::operator()(sqlite3* connection) const { sqlite3_close(connection); }
void Database::Closer::operator()(sqlite3_stmt* statement) const { sqlite3_finalize(statement); }

Database::Database(const std::string& path) {
  sqlite3* connection = nullptr;
  const int status = sqlite3_open_v2(path.c_str(), &connection, SQLITE_OPEN_READWRITE, nullptr);
  connection_.reset(connection);
  check(status);
  if (sqlite3_db_readonly(connection, "main") != 0) throw DatabaseError("it cannot be written");
  // A store that is refused stays as it was found.
  check(sqlite3_db_config(connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr));
  run("PRAGMA locking_mode = EXCLUSIVE");
  run("PRAGMA synchronous = FULL");
}

void Database::check(int status) const {
  if (status == SQLITE_OK || status == SQLITE_ROW || status == SQLITE_DONE) return;
  throw DatabaseError(status == SQLITE_BUSY ? "another process has it open" : sqlite3_errmsg(connection_.get()));
}

void Database::run(const std::string& sql, std::initializer_list<Parameter> parameters,
                   const std::function<void(const Row&)>& visit) {
  std::unique_ptr<sqlite3_stmt, Closer>& prepared = statements_[sql];
  if (!prepared) {
    sqlite3_stmt* made = nullptr;
    check(sqlite3_prepare_v2(connection_.get(), sql.c_str(), -1, &made, nullptr));
    prepared.reset(made);
  }
  const std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_reset)> statement(prepared.get(), sqlite3_reset);
  int index = 0;
  for (const Parameter& parameter : parameters) {
    const auto* bytes = std::get_if<std::string_view>(&parameter);
    check(bytes != nullptr ? sqlite3_bind_blob64(statement.get(), ++index, bytes->data(), bytes->size(), SQLITE_STATIC)
                           : sqlite3_bind_int64(statement.get(), ++index, std::get<std::int64_t>(parameter)));
  }
  int status = sqlite3_step(statement.get());
  for (; status == SQLITE_ROW; status = sqlite3_step(statement.get())) {
    if (visit) visit({statement.get()});
  }
  check(status);
}

void Database::transact(const std::function<void()>& work) {
  // After some failures SQLite has rolled back by itself, and after others not.
  if (sqlite3_get_autocommit(connection_.get()) == 0) run("ROLLBACK");
  run("BEGIN");
  work();
  run("COMMIT");
}

}  // namespace tlcv::runtime
