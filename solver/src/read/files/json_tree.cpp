#include "read/files/json_tree.hpp"

#include <algorithm>
#include <set>
#include <sstream>

#include "support/checkpoint.hpp"
#include "support/json.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

/// Takes the events of nlohmann's parser, which tells no places but reads its stream byte by byte.
class JsonTreeBuilder {
 public:
  JsonTreeBuilder(const std::string& text, const std::string& source)
      : text_(text), stream_(text), source_(source) {}

  JsonValue build() {
    open_.push_back({JsonValue::Kind::array});
    Json::sax_parse(stream_, this);
    return std::move(open_.front().children.at(0));
  }

  bool null() { return add(JsonValue::Kind::null, ""); }
  bool boolean(bool value) { return add(JsonValue::Kind::boolean, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return number(std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) { return number(std::to_string(value)); }
  bool number_float(double /*rounded*/, std::string digits) {
    std::ranges::replace(digits, ',', '.');  // The parser puts the locale's mark there.
    return number(std::move(digits));
  }
  bool string(std::string& value) { return add(JsonValue::Kind::string, std::move(value)); }
  bool binary(Json::binary_t& /*never in text*/) { return null(); }
  bool key(std::string& name) {
    key_ = std::move(name);
    return true;
  }
  bool start_object(std::size_t /*size*/) { return open(JsonValue::Kind::object); }
  bool start_array(std::size_t /*size*/) { return open(JsonValue::Kind::array); }
  bool end_object() {
    std::set<std::string_view> keys;
    for (const JsonValue& member : open_.back().children) {
      if (!keys.insert(member.key).second) member.fail("it is given twice");
    }
    return end_array();
  }
  bool end_array() {
    open_[open_.size() - 2].children.push_back(std::move(open_.back()));
    open_.pop_back();
    return true;
  }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const Json::exception& error) {
    std::string_view cause = error.what();
    cause.remove_prefix(cause.find(' ') + 1);
    if (cause.starts_with("parse error at")) cause.remove_prefix(cause.find(": ") + 2);
    reject("{}:{}: this is no JSON: {}", source_, line(), printable(cause.substr(0, 200)));
  }

 private:
  /// The last byte does not count, as the parser reads one past a number.
  std::size_t line() {
    const auto read =
        static_cast<std::size_t>(stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
    for (; counted_ + 1 < read; ++counted_) line_ += text_[counted_] == '\n' ? 1 : 0;
    return line_;
  }

  JsonValue made(JsonValue::Kind kind, std::string content) {
    checkpoint();
    const bool is_item = open_.back().kind == JsonValue::Kind::array;
    return {kind, &source_, line(), is_item ? open_.back().key : key_, std::move(content)};
  }

  bool add(JsonValue::Kind kind, std::string content) {
    open_.back().children.push_back(made(kind, std::move(content)));
    return true;
  }

  bool number(std::string digits) { return add(JsonValue::Kind::number, std::move(digits)); }

  bool open(JsonValue::Kind kind) {
    constexpr std::size_t kDeepest = 16;
    open_.push_back(made(kind, ""));
    if (open_.size() > kDeepest) open_.back().fail("it is nested too deeply");
    return true;
  }

  const std::string& text_;
  std::istringstream stream_;
  const std::string& source_;
  std::vector<JsonValue> open_;
  std::string key_;
  std::size_t counted_ = 0;
  std::size_t line_ = 1;
};

void require_kind(const JsonValue& value, JsonValue::Kind kind, std::string_view name) {
  if (value.kind != kind) value.fail(fmt::format("it must be {}", name));
}

template <typename Parse>
auto parse_json_number(const JsonValue& value, const Parse& parse) {
  require_kind(value, JsonValue::Kind::number, "a number");
  try {
    return parse(value.content);
  } catch (const InputError& error) {
    value.fail(error.what());
  }
}

/// Also for one so close to 1 that Probability::parse would find its nines too many.
Probability parse_long_probability(std::string_view text) {
  constexpr int kNines = 100;
  if (!text.starts_with("0." + std::string(kNines + 1, '9')) ||
      text.find_first_of("eE") != std::string_view::npos)
    return Probability::parse(text);
  const Decimal rest = Probability::parse("0." + std::string(text.substr(2 + kNines))).smaller();
  return Probability::parse(Decimal(rest.mantissa(), rest.exponent() - kNines).to_string())
      .complement();
}

}  // namespace

std::string JsonValue::place() const { return fmt::format("{}:{}", *source, line); }

void JsonValue::fail(std::string_view cause) const {
  reject("{}: {}{}", place(), key.empty() ? "" : quote(key) + ": ", cause);
}

bool JsonValue::boolean() const {
  require_kind(*this, Kind::boolean, "true or false");
  return content == "true";
}

int JsonValue::whole() const {
  const Decimal number = decimal();
  if (number.exponent() < 0 || number < 0 || number > std::numeric_limits<int>::max())
    fail("it must be a whole number from 0 to below 2^31");
  return static_cast<int>(number.to_double());
}

double JsonValue::real() const {
  require_kind(*this, Kind::number, "a number");
  const double number = parse_double(content).value_or(-1);
  if (number < 0) fail("it cannot be negative");
  return number;
}

Decimal JsonValue::decimal() const { return parse_json_number(*this, Decimal::parse); }

Probability JsonValue::probability() const {
  return parse_json_number(*this, parse_long_probability);
}

const std::string& JsonValue::text() const {
  require_kind(*this, Kind::string, "text in quotes");
  return content;
}

std::vector<std::string> JsonValue::texts() const {
  std::vector<std::string> all;
  for (const JsonValue& item : items()) all.push_back(item.text());
  return all;
}

const std::vector<JsonValue>& JsonValue::items() const {
  require_kind(*this, Kind::array, "a list");
  return children;
}

const std::vector<JsonValue>& JsonValue::members() const {
  require_kind(*this, Kind::object, "an object");
  return children;
}

JsonValue parse_json_tree(const std::string& text, const std::string& source) {
  return JsonTreeBuilder(text, source).build();
}

const JsonValue* JsonMembers::find(std::string_view key) {
  asked_.push_back(key);
  const auto found = std::ranges::find(members_, key, &JsonValue::key);
  return found == members_.end() || found->kind == JsonValue::Kind::null ? nullptr : &*found;
}

const JsonValue& JsonMembers::at(std::string_view key) {
  const JsonValue* found = find(key);
  if (found == nullptr) object_.fail(fmt::format("{} is missing", quote(key)));
  return *found;
}

void JsonMembers::finish() const {
  for (const JsonValue& member : members_) {
    if (std::ranges::find(asked_, member.key) != asked_.end()) continue;
    const auto like = std::ranges::find_if(asked_, [&](std::string_view known) {
      return member.key.size() < 2 * known.size() && edit_distance(known, member.key) <= 2;
    });
    member.fail(like == asked_.end()
                    ? "no such key is known here"
                    : fmt::format("no such key is known; is it {}?", quote(*like)));
  }
}

}  // namespace rap::input
