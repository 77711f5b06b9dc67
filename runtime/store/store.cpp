#include "runtime/store/store.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <charconv>
#include <filesystem>
#include <system_error>
#include <utility>

#include "driver/errors.h"
#include "runtime/net/keys.h"
#include "runtime/store/delta.h"

namespace tlcv::runtime {
namespace {

constexpr std::int64_t kApplicationId = 0x746c6376;  // "tlcv"
constexpr std::size_t kLongestJournalRow = 1U << 20U;
/// So short a journal is not worth replacing.
constexpr std::size_t kShortJournal = 1U << 20U;

std::string journal_in(const std::string& folder) { return std::filesystem::absolute(folder) / "journal.db"; }
std::string synced_in(const std::string& folder) { return folder + "/synced"; }
/// All have the same length, so that one overwrites another.
std::string synced_text(std::int64_t record) { return fmt::format("{:020}\n", record); }

std::string chained(std::string_view earlier, std::int64_t record, std::string_view bytes) {
  return std::string(bytes_of(digest({earlier, std::to_string(record), bytes})));
}

}  // namespace

void Store::create(const std::string& folder, std::string_view owner) try {
  const std::string draft = folder + ".new";
  std::filesystem::remove_all(draft);
  std::filesystem::create_directory(draft);
  std::filesystem::permissions(draft, std::filesystem::perms::owner_all);
  create_private_file(synced_in(draft), synced_text(0));
  create_private_file(journal_in(draft), "");
  {
    Database database(journal_in(draft));
    database.transact([&] {
      database.run(fmt::format("PRAGMA application_id = {}", kApplicationId));
      database.run(fmt::format("PRAGMA user_version = {}", kFormat));
      database.run("CREATE TABLE journal (id INTEGER PRIMARY KEY, record INTEGER, bytes BLOB, digest BLOB)");
      database.run("CREATE TABLE head (owner BLOB, memo BLOB)");
      database.run("INSERT INTO head VALUES (?, '')", {owner});
    });
    database.run("PRAGMA journal_mode = WAL");
  }
  std::filesystem::rename(draft, folder);
  sync_name_of(folder);
} catch (const std::runtime_error& error) {
  throw BadInput(fmt::format("cannot make the store {}: {}", folder, error.what()));
}

Store::Store(const std::string& folder, std::string_view owner, Warn warn) try
    : folder_(folder), warn_(std::move(warn)), database_(journal_in(folder_)), synced_(synced_in(folder_), O_RDWR) {
  check_identity(owner);
  read_journal();
  check_for_lost_records();
} catch (const std::runtime_error& error) {
  throw BadInput(fmt::format("cannot open the store {}: {}", folder, error.what()));
}

void Store::check_identity(std::string_view owner) {
  const auto setting = [&](const std::string& name) {
    std::int64_t number = 0;
    database_.run("PRAGMA " + name, {}, [&](const Database::Row& row) { number = row.number(0); });
    return number;
  };
  if (setting("application_id") != kApplicationId) throw DatabaseError("its journal is empty, or not one of tlcv");
  if (const std::int64_t format = setting("user_version"); format != kFormat)
    throw DatabaseError(fmt::format("it has format {}, and this tlcv reads format {}", format, kFormat));
  bool is_own = false;
  database_.run("SELECT owner, memo FROM head", {}, [&](const Database::Row& row) {
    is_own = row.bytes(0) == owner;
    memo_ = row.bytes(1);
  });
  if (!is_own) throw DatabaseError("it belongs to another node or cluster");
}

void Store::read_journal() {
  std::string journal;
  database_.run("SELECT id, record, bytes, digest FROM journal ORDER BY id", {}, [&](const Database::Row& row) {
    record_ = row.number(1);
    journal += row.bytes(2);
    tail_ = {row.number(0), chained(tail_.digest, record_, row.bytes(2)), journal.size()};
    if (row.bytes(3) != tail_.digest) throw DatabaseError(fmt::format("record {} is damaged", record_));
  });
  for (std::string_view rest = journal; !rest.empty();) value_ = apply_delta(rest, value_);
}

void Store::check_for_lost_records() {
  const std::string text = synced_.read(0, synced_text(0).size());
  std::int64_t synced = 0;
  std::from_chars(text.data(), text.data() + text.size(), synced);
  if (text != synced_text(synced)) throw DatabaseError("its file `synced` is damaged");
  if (synced > record_ + 1)
    throw DatabaseError(fmt::format("it had {} records, and those after the first {} are lost", synced, record_));
  if (synced > record_) warn_(fmt::format("the last record of {} is torn, and the node goes on without it", folder_));
}

Store::Tail Store::write_record(Tail tail, std::string_view delta) {
  for (std::size_t start = 0; start < delta.size(); start += kLongestJournalRow) {
    const std::string_view bytes = delta.substr(start, kLongestJournalRow);
    tail = {tail.row + 1, chained(tail.digest, record_, bytes), tail.bytes + bytes.size()};
    database_.run("REPLACE INTO journal VALUES (?, ?, ?, ?)", {tail.row, record_, bytes, tail.digest});
  }
  return tail;
}

void Store::save(const Value& value, std::string_view memo) {
  std::string delta;
  append_delta(delta, value_, value);
  bool replaces = false;
  // The journal has doubled since this was last done, which pays for it.
  if (tail_.bytes + delta.size() > next_weighing_ + kShortJournal) {
    replaces = parts_fit_in(value, (tail_.bytes + delta.size()) / 2);
    if (replaces) append_delta(delta.erase(), Value(), value);
    next_weighing_ = 2 * ((replaces ? 0 : tail_.bytes) + delta.size());
  }
  ++record_;
  Tail tail;
  persevere("sync " + folder_, warn_, [&] {
    database_.transact([&] {
      if (replaces) database_.run("DELETE FROM journal");
      tail = write_record(replaces ? Tail() : tail_, delta);
      if (memo != memo_) database_.run("UPDATE head SET memo = ?", {memo});
    });
    synced_.overwrite(synced_text(record_));
  });
  tail_ = std::move(tail);
  value_ = value;
  memo_ = memo;
}

}  // namespace tlcv::runtime
