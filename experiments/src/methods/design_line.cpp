#include "methods/design_line.hpp"

#include <cmath>

#include "judge/printed.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

/// Takes the parser's events in place of a tree, which would lose the digits that were printed.
class LineReader : public Json::json_sax_t {
 public:
  std::optional<std::vector<int>> counts;
  std::vector<std::string> reliabilities;
  Offer offer;

  bool null() override {
    if (key_ == "counts" && depth_ == 2) fail("null");
    if (key_ == "reliabilities" && depth_ == 2) reliabilities.emplace_back();
    return true;
  }
  bool boolean(bool value) override { return other(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return whole(value); }
  bool number_unsigned(number_unsigned_t value) override { return whole(value); }
  bool number_float(number_float_t value, const string_t& text) override {
    return number(value, text);
  }
  bool string(string_t& text) override {
    const std::optional<double> value = key_ == "counts" ? std::nullopt : parse_double(text);
    return value ? number(*value, text) : other(quote(text));
  }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return depth_++ == 0 || other("an object"); }
  bool end_object() override { return --depth_ >= 0; }
  bool key(string_t& name) override {
    if (depth_ != 1) return true;
    key_ = name;
    const bool is_known =
        name == "counts" || name == "reliabilities" || name == "claimed" || name == "evaluations";
    if (!is_known && offer.unused_key.empty()) offer.unused_key = name.substr(0, 40);
    return true;
  }
  bool start_array(std::size_t /*size*/) override {
    if (++depth_ > 2 || key_ == "claimed") return other("a list");
    if (key_ == "counts") counts.emplace();
    if (key_ == "reliabilities") reliabilities.clear();
    return true;
  }
  bool end_array() override { return --depth_ >= 0; }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const Json::exception& /*error*/) override {
    return false;
  }

 private:
  [[noreturn]] void fail(std::string_view found) const {
    reject("{} has {} where {} belongs", key_, found,
           key_ != "claimed" && depth_ == 1 ? "a list"
           : key_ == "counts"               ? "a whole number of 0 or more"
                                            : "a number");
  }

  [[nodiscard]] bool other(std::string_view found) const {
    if (key_ == "counts" || key_ == "reliabilities" || key_ == "claimed") fail(found);
    return true;
  }

  template <typename Whole>
  bool whole(Whole value) {
    return number(static_cast<double>(value), fmt::format_int(value).c_str());
  }

  bool number(double value, std::string_view text) {
    if (key_ == "counts" && depth_ == 2 && value >= 0 && value <= kMaxUnits &&
        value == std::floor(value)) {
      counts->push_back(static_cast<int>(value));
    } else if (key_ == "reliabilities" && depth_ == 2) {
      reliabilities.emplace_back(text);
    } else if (key_ == "claimed") {
      offer.claimed = text;
    } else if (key_ == "evaluations" && depth_ == 1) {
      offer.evaluations = value;
    } else {
      return other(text);
    }
    return true;
  }

  int depth_ = 0;
  std::string key_;
};

}  // namespace

std::optional<Offer> read_design_line(std::string_view line, const Problem& problem) {
  line = trim(line);
  if (!line.starts_with('{') && line.find("\"counts\":") != std::string_view::npos)
    reject("a design is one JSON object, alone on its line");
  if (!line.starts_with('{') || line.find("counts") == std::string_view::npos) return std::nullopt;
  LineReader reader;
  if (!Json::sax_parse(line, &reader)) reject("it is not JSON");
  if (!reader.counts) return std::nullopt;
  Offer offer = std::move(reader.offer);
  offer.design = from_counts(problem, *reader.counts, reader.reliabilities);
  if (!offer.claimed.empty()) static_cast<void>(Printed(offer.claimed));
  for (std::string& r : reader.reliabilities) {
    if (r.empty()) r = "-";
  }
  offer.r = join(reader.reliabilities, " ");
  return offer;
}

}  // namespace rap::experiment
