#include "runtime/store/store.h"

#include <doctest/doctest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

#include "driver/errors.h"
#include "runtime/store/delta.h"
#include "simulator/values/collections.h"
#include "simulator/values/random.h"

namespace tlcv::runtime {
namespace {

Value counting(std::uint64_t from, std::size_t count) {
  return Value::build(0, count, [&](std::size_t i) { return Value(from + i); });
}

/// Its length, once it is seen to lead from the one to the other.
std::size_t checked_delta(const Value& from, const Value& to) {
  std::string bytes;
  append_delta(bytes, from, to);
  std::string_view rest = bytes;
  CHECK((apply_delta(rest, from) == to));
  CHECK(rest.empty());
  return bytes.size();
}

Value mutated(const Value& value, sim::Random& random, int depth) {
  const std::size_t at = random.below(value.size() + 1);
  switch (random.below(depth == 0 ? 4 : 8)) {
    case 0: return value.with_number(random.percent(50) ? random.next() : 0);
    case 1: return sim::concatenated(sim::slice(value, 0, at), sim::slice(value, at + random.below(70), value.size()));
    case 2: return sim::concatenated(sim::slice(value, at, value.size()), sim::slice(value, 0, at + random.below(3)));
    case 3: return sim::concatenated(value, counting(random.below(9), random.pick({1, 2, 150})));
    default: return at == value.size() ? value : value.with(at, mutated(value[at], random, depth - 1));
  }
}

struct StoreFolder {
  StoreFolder() {
    REQUIRE(mkdtemp(home.data()) != nullptr);
    folder = home + "/a.store";
    Store::create(folder, "a");
  }
  StoreFolder(const StoreFolder&) = delete;
  StoreFolder& operator=(const StoreFolder&) = delete;
  ~StoreFolder() { std::filesystem::remove_all(home); }

  Store open(std::string_view owner = "a") {
    return {folder, owner, [this](const std::string& warning) { warnings.push_back(warning); }};
  }
  void save_three() {
    Store store = open();
    for (const std::size_t count : {100, 200, 300}) store.save(counting(0, count), "");
  }
  void check_refused(const char* reason) { CHECK_THROWS_WITH_AS(open(), doctest::Contains(reason), BadInput); }
  std::string path(const char* file) const { return folder + "/" + file; }
  void overwrite(const char* file, std::size_t offset, const std::string& bytes) const {
    std::fstream(path(file), std::ios::in | std::ios::out).seekp(static_cast<std::streamoff>(offset)) << bytes;
  }

  std::string home = std::filesystem::temp_directory_path() / "tlcv-store-XXXXXX";
  std::string folder;
  std::vector<std::string> warnings;
};

}  // namespace

TEST_CASE("a delta leads from any value to any other") {
  sim::Random random(3);
  Value value;
  for (int turn = 0; turn < 600; ++turn) {
    const Value before = value;
    for (int change = random.below(4); change > 0; --change) value = mutated(value, random, 3);
    checked_delta(before, value);
    if (turn % 50 == 0) checked_delta(value, counting(1, 70));
  }
}

TEST_CASE("a delta is as long as the change, and not as the value") {
  const Value log = counting(0, 50'000);
  const auto put = [](const Value& map, std::uint64_t key, const Value& value) {
    return sim::assign(map, Value(key), value, Type::nat(), {});
  };
  CHECK(checked_delta(log, sim::concatenated(sim::slice(log, 0, 40'000), counting(7, 3))) < 40);
  CHECK(checked_delta(log, sim::concatenated(sim::slice(log, 5, 50'000), counting(7, 3))) < 40);
  CHECK(checked_delta(log, sim::set_difference(log, sim::pair_of(Value(9), Value(45'000)))) < 40);
  CHECK(checked_delta(sim::pair_of(Value(1), log), sim::pair_of(Value(2), log.with(777, Value()))) < 40);
  CHECK(checked_delta(sim::pair_of(log, Value()), sim::pair_of(log.with(9, Value()), log)) < 40);
  const Value map = put(put(sim::constant_map({}), 5, log), 9, log.with(0, Value(1)));
  CHECK(checked_delta(map, put(put(map, 2, counting(0, 1)), 5, log.with(30'000, Value()))) < 60);
}

TEST_CASE("a delta that is cut short, or is for a longer value, is refused") {
  std::string bytes;
  append_delta(bytes, counting(0, 200), sim::concatenated(counting(0, 200), sim::wrap(0, counting(1000, 3))));
  for (std::size_t length = 0; length <= bytes.size(); ++length) {
    std::string_view rest = std::string_view(bytes).substr(0, length);
    CHECK_THROWS_AS(apply_delta(rest, counting(0, length < bytes.size() ? 200 : 199)), BadDelta);
  }
}

TEST_CASE_FIXTURE(StoreFolder, "a store gives back the last value, and does not grow with those before it") {
  CHECK(open().is_new());
  constexpr std::size_t kParts = 100'000;
  {
    Store store = open();
    for (std::uint64_t turn = 1; turn <= 12; ++turn) store.save(counting(turn << 56U, kParts), std::to_string(turn));
    check_refused("another process has it open");
  }
  CHECK((open().value() == counting(std::uint64_t{12} << 56U, kParts)));
  CHECK(open().memo() == "12");
  CHECK(!open().is_new());
  std::int64_t bytes = 0;
  Database(path("journal.db")).run("SELECT sum(length(bytes)) FROM journal", {}, [&](const Database::Row& row) {
    bytes = row.number(0);
  });
  CHECK(bytes < 5 * 10 * kParts);
  CHECK(warnings.empty());
}

TEST_CASE_FIXTURE(StoreFolder, "a torn last record is left out, and later ones follow those before it") {
  save_three();
  std::filesystem::resize_file(path("journal.db-wal"), std::filesystem::file_size(path("journal.db-wal")) - 100);
  CHECK((open().value() == counting(0, 200)));
  CHECK(warnings.size() == 1);
  open().save(counting(0, 7), "");
  std::ofstream(path("journal.db-wal"), std::ios::app) << std::string(5000, 'x');
  CHECK((open().value() == counting(0, 7)));
  CHECK(warnings.size() == 2);
}

TEST_CASE_FIXTURE(StoreFolder, "a damaged store is never taken for an empty or an older one") {
  save_three();
  SUBCASE("another's") { CHECK_THROWS_WITH_AS(open("b"), doctest::Contains("another node"), BadInput); }
  SUBCASE("without its journal") {
    std::filesystem::remove(path("journal.db"));
    check_refused("unable to open");
  }
  SUBCASE("with an empty one") {
    std::filesystem::resize_file(path("journal.db"), 0);
    check_refused("is empty");
  }
  SUBCASE("with something else in its place") {
    overwrite("journal.db", 0, "something else");
    check_refused("not a database");
  }
  SUBCASE("without its WAL") {
    std::filesystem::remove(path("journal.db-wal"));
    check_refused("it had 3 records");
  }
  SUBCASE("with an early record damaged in its WAL") {
    overwrite("journal.db-wal", 100, "damage");
    check_refused("it had 3 records");
  }
  SUBCASE("with a changed record") {
    Database(path("journal.db")).run("UPDATE journal SET bytes = x'0000' WHERE record = 2");
    check_refused("record 2 is damaged");
  }
  SUBCASE("with its count damaged") {
    overwrite("synced", 3, "?");
    check_refused("`synced` is damaged");
  }
  SUBCASE("of a later format") {
    Database(path("journal.db")).run("PRAGMA user_version = 2");
    check_refused("it has format 2");
  }
}

}  // namespace tlcv::runtime
