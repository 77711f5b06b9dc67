#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace tlcv {

enum class TypeKind { Bool, Nat, Node, Tuple, Option, Set, Map, Enum, Parameter, Seq };

struct Constructor;

/// An immutable type with its aliases expanded. Copies are cheap.
class Type {
 public:
  Type();  ///< Bool
  static Type boolean();
  /// Only lemma inference gives numbers a `kind`, which makes them a type of their own.
  static Type nat(std::string kind = "");
  static Type node();
  static Type tuple(std::vector<Type> parts);
  static Type option(Type value);
  static Type set(Type element);
  static Type map(Type key, Type value);
  /// Only lemma inference gives its indices a `kind`, as for `nat`.
  static Type sequence(Type element, std::string kind = "");
  /// `constructors` has `arguments` filled in already.
  static Type enumeration(std::string name, std::vector<Type> arguments, std::vector<Constructor> constructors);
  static Type parameter(std::string name);

  TypeKind kind() const;
  bool is(TypeKind expected) const { return kind() == expected; }
  /// A set, a map or a sequence.
  bool is_collection() const { return is(TypeKind::Set) || is(TypeKind::Map) || is(TypeKind::Seq); }

  /// Of an enum or a type parameter.
  const std::string& name() const;
  /// A tuple's parts; what an option, a set or a sequence holds; a map's key and value; an enum's type arguments.
  const std::vector<Type>& arguments() const;
  const Type& argument(std::size_t index) const { return arguments().at(index); }
  /// Of an enum.
  const std::vector<Constructor>& constructors() const;
  std::optional<std::size_t> find_constructor(const std::string& name) const;
  /// A record is an enum with one constructor, whose arguments have labels.
  bool is_record() const;
  /// Of a tuple or a record: what `Op::Select` chooses from.
  const std::vector<Type>& parts() const;

  /// These take constant time. The size counts types and constructors, with every enum written out.
  std::size_t size() const;
  std::size_t depth() const;
  std::size_t hash() const;

  /// Structural: two enums of one name from different files differ if their constructors do.
  friend bool operator==(const Type& left, const Type& right);

 private:
  struct Data;
  explicit Type(Data data);
  std::shared_ptr<const Data> data_;
};

struct Constructor {
  std::string name;
  std::vector<Type> arguments;
  std::vector<std::string> labels = {};  ///< the name of each argument, or empty
  friend bool operator==(const Constructor&, const Constructor&) = default;
};

using TypeSubstitution = std::map<std::string, Type>;

/// Replaces type parameters, all at once.
Type substitute(const Type& type, const TypeSubstitution& substitution);

/// As a user writes it.
std::string to_string(const Type& type);

}  // namespace tlcv
