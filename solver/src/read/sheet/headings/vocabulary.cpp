#include "read/sheet/headings/vocabulary.hpp"

#include <array>
#include <set>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "read/sheet/headings/reserved_columns.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

/// Each word, and then its other spellings.
constexpr auto kSpellings = std::to_array<std::string_view>({
    "failure fail fails failures failing",
    "probability prob chance",
    "λ lambda Λ",
    "μ mu µ",
    "β beta",
    "η eta",
    "τ tau",
    "rate rates",
    "availability avail",
    "interval intvl int",
    "repair repairs",
    "test tests testing",
    "unreliability nonreliability irreliability",
    "quantity qty qnty",
    "number no nr num nbr #",
    "of off",
    "min minimum",
    "max maximum",
    "required req reqd needed",
    "capacity cap",
    "crews crew",
    "spares spare",
    "mean average avg",
    "annual annualized annualised yearly",
    "exceeded exceedance exceedence exceeding above cumulative cum",
    "% pct percent percentage",
});

constexpr std::string_view kFillers = " of the to in on between per ";
constexpr std::string_view kNeutral =
    " mean base basic nominal rated predicted estimated expected assumed calculated observed "
    "typical typ generic constant design inherent datasheet vendor manufacturer field value unit "
    "each single individual component part item equipment device ";
constexpr std::string_view kAmountUnits =
    " w kw mw gw mwe va kva mva wh kwh mwh gwh ah hp tr rt btu pu % kg g t lb lbs ton tons tonne "
    "tonnes tph l litres liters m m2 m3 m² m³ gpm lpm cfm bps kbps mbps gbps rps qps tps iops gb "
    "tb "
    "usd eur gbp chf jpy cny inr € £ ";
constexpr std::string_view kOtherWords =
    " hr hrs hour hours day days week weeks month months yr yrs year years minutes sec seconds "
    "cycles million ppm level duration cpu run cost sub un non up ";

template <typename Take>
void for_each_word(std::string_view list, const Take& take) {
  for (std::size_t at = 0; (at = list.find_first_not_of(" ,", at)) != std::string_view::npos;) {
    const std::string_view word = list.substr(at, list.find_first_of(" ,", at) - at);
    take(word);
    at += word.size();
  }
}

}  // namespace

std::string_view one_spelling(std::string_view word) {
  static const auto kFirst = [] {
    std::unordered_map<std::string_view, std::string_view> first;
    for (const std::string_view line : kSpellings)
      for_each_word(line, [&](auto own) { first[own] = line.substr(0, line.find(' ')); });
    return first;
  }();
  const auto found = kFirst.find(word);
  return found == kFirst.end() ? word : found->second;
}

bool is_known_word(std::string_view word) {
  static const auto kWords = [] {
    std::set<std::string> known;
    const auto add = [&](std::string_view list) {
      for_each_word(list, [&](std::string_view own) { known.insert(lower_case(own)); });
    };
    for (const std::string_view list : {kFillers, kNeutral, kAmountUnits, kOtherWords}) add(list);
    for (const std::string_view line : kSpellings) add(line);
    for (const Reserved& reserved : reserved_columns()) {
      for (const auto list : {reserved.names, reserved.last_resorts, reserved.qualifiers})
        add(list);
    }
    return known;
  }();
  static const std::unordered_set<std::string_view> kKnown(kWords.begin(), kWords.end());
  return kKnown.contains(word);
}

bool is_filler(std::string_view word) { return listed(kFillers, word); }
bool is_neutral(std::string_view word) { return listed(kNeutral, word); }
bool is_unit_of_amounts(std::string_view word) { return listed(kAmountUnits, word); }

}  // namespace rap::input
