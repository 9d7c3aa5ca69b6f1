#pragma once

// JSON as its file has it: a number keeps its digits, and every value knows its line.

#include <string>
#include <string_view>
#include <vector>

#include "rap/decimal.hpp"

namespace rap::input {

/// The getters throw InputError with the file, the line and the key.
struct JsonValue {
  enum class Kind { null, boolean, number, string, array, object };

  Kind kind = Kind::null;
  const std::string* source = nullptr;
  std::size_t line = 0;
  std::string key{};  ///< Its own, or that of the array that it is in.
  std::string content{};
  std::vector<JsonValue> children{};

  [[nodiscard]] std::string place() const;
  [[noreturn]] void fail(std::string_view cause) const;

  [[nodiscard]] bool boolean() const;
  [[nodiscard]] int whole() const;
  [[nodiscard]] double real() const;
  [[nodiscard]] Decimal decimal() const;
  [[nodiscard]] Probability probability() const;
  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] std::vector<std::string> texts() const;
  [[nodiscard]] const std::vector<JsonValue>& items() const;
  [[nodiscard]] const std::vector<JsonValue>& members() const;
};

/// `source` must outlive the value. Throws InputError, also for a key that an object has twice.
JsonValue parse_json_tree(const std::string& text, const std::string& source);

/// Hands out an object's members, and keeps track of which were asked for.
class JsonMembers {
 public:
  explicit JsonMembers(const JsonValue& object) : object_(object), members_(object.members()) {}

  /// Null if the member is absent, or is null. `key` must outlive this.
  const JsonValue* find(std::string_view key);
  const JsonValue& at(std::string_view key);
  /// Sets `into` to what a getter of JsonValue makes of a member, if there is one.
  template <typename Into, typename Getter>
  void read(std::string_view key, Into& into, Getter getter) {
    if (const JsonValue* value = find(key)) into = (value->*getter)();
  }
  /// Throws InputError for a member that was never asked for.
  void finish() const;

 private:
  const JsonValue& object_;
  const std::vector<JsonValue>& members_;
  std::vector<std::string_view> asked_;
};

}  // namespace rap::input
