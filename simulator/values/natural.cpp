#include "simulator/values/natural.h"

#include <gmpxx.h>

#include <vector>

namespace tlcv::sim {
namespace {

constexpr int kHighestWordFirst = 1;
constexpr std::size_t kMaxDigitsOfWord = 20;

mpz_class to_mpz(const Value& number) {
  std::vector<std::uint64_t> words;
  if (!is_huge(number)) words.push_back(number.number());
  for (std::size_t i = 1; i < number.size(); ++i) words.push_back(number[i].number());
  mpz_class result;
  mpz_import(result.get_mpz_t(), words.size(), kHighestWordFirst, sizeof(std::uint64_t), 0, 0, words.data());
  return result;
}

std::optional<Value> from_mpz(const mpz_class& number) {
  std::vector<std::uint64_t> words((mpz_sizeinbase(number.get_mpz_t(), 2) + 63) / 64);
  if (words.size() > kMaxWords) return std::nullopt;
  mpz_export(words.data(), nullptr, kHighestWordFirst, sizeof(std::uint64_t), 0, 0, number.get_mpz_t());
  if (words.size() == 1) return Value(words[0]);
  return Value::build(kHuge, words.size() + 1,
                      [&](std::size_t i) { return Value(i == 0 ? words.size() : words[i - 1]); });
}

}  // namespace

std::optional<Value> huge_arithmetic(Op op, const Value& left, const Value& right) {
  const mpz_class a = to_mpz(left);
  const mpz_class b = to_mpz(right);
  switch (op) {
    case Op::Add: return from_mpz(a + b);
    case Op::Multiply: return from_mpz(a * b);
    case Op::Subtract: return a > b ? from_mpz(a - b) : Value();
    case Op::Divide: return b == 0 ? Value() : from_mpz(a / b);
    default: return b == 0 ? left : from_mpz(a % b);
  }
}

std::string decimal(const Value& number) {
  return is_huge(number) ? to_mpz(number).get_str() : std::to_string(number.number());
}

std::optional<Value> from_decimal(std::string_view digits) {
  if (digits.empty() || digits.size() > kMaxWords * kMaxDigitsOfWord) return std::nullopt;
  if (digits.find_first_not_of("0123456789") != std::string_view::npos) return std::nullopt;
  return from_mpz(mpz_class(std::string(digits), 10));
}

}  // namespace tlcv::sim
