#include "read/sheet/rows/summary_marks.hpp"

#include <algorithm>
#include <cmath>

#include "support/text.hpp"

namespace rap::input {
namespace {

constexpr std::string_view kTotalLabels =
    " total totals sum grandtotal subtotal systemtotal totalsystem overall Σ ∑ ";
constexpr std::string_view kOpeningWords = " total totals subtotal overall ";
constexpr std::string_view kSummaryWords =
    " total totals subtotal sum system overall composite combined aggregate aggregated cumulative "
    "compound result resulting summary Σ ∑ ";
constexpr std::string_view kFillerWords =
    " grand sub series serial parallel in of for the all whole entire full complete end to net "
    "level "
    "line plant chain service sla slo reliability availability unavailability unreliability uptime "
    "downtime failure rate mtbf mttf fit probability cost weight effective calculated predicted ";

/// In lower case, without those in brackets after the first.
std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words(1);
  for (const char c : lower_case(name.substr(0, name.find_first_of("([=", 1)))) {
    if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || (c & 0x80) != 0) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

bool is_a_chance(Role role) { return is_figure(role) && !is_timed(role); }

}  // namespace

Label label_of(std::string_view name, std::string_view group) {
  // Most names end here, as each summary word has one of these letters.
  if (name.size() > 60 || name.find_first_of("sSlLoOeE\xCE\xE2") == std::string_view::npos)
    return Label::none;
  const std::vector<std::string> words = words_of(name);
  if (std::ranges::none_of(words,
                           [](const std::string& word) { return listed(kSummaryWords, word); }))
    return Label::none;
  if (listed(kTotalLabels, join(words, ""))) return Label::total;
  const std::vector<std::string> own = words_of(group.substr(0, 60));
  const bool names_no_part = std::ranges::all_of(words, [&](const std::string& word) {
    return listed(kSummaryWords, word) || listed(kFillerWords, word) ||
           std::ranges::count(own, word) > 0;
  });
  if (names_no_part) return Label::summary;
  return listed(kOpeningWords, words.front()) || listed(kOpeningWords, words.back())
             ? Label::possible
             : Label::none;
}

Tallies::Tallies(const Columns& columns)
    : quantity_column_(columns.has(Role::quantity) ? columns.find(Role::quantity)
                                                   : columns.find(Role::installed)) {
  for (std::size_t c = 0; c < columns.all.size() && tracks_.size() < 2 * kMaxResources; ++c) {
    const Column& column = columns.all[c];
    const bool adds_up = column.role == Role::resource || column.role == Role::undecided;
    if (!column.in_sheet || column.role == Role::weibull_shape ||
        !(is_figure(column.role) || adds_up))
      continue;
    const bool is_share = is_a_chance(column.role);
    const int power = is_share ? parse_share_unit(column.meaning.unit).value_or(Unit{}).power : 0;
    tracks_.push_back({c, column.role, is_share, std::pow(10, power)});
  }
}

void Tallies::look_at(const Rows& row) {
  for (Track& track : tracks_) {
    const std::string_view cell = row.cell(track.column);
    const double scale = track.is_share && cell.ends_with('%') ? 0.01 : track.scale;
    track.number = rough_number(cell, track.is_share ? 1 / scale : 1e308);
    if (!track.number) continue;
    track.number->value *= scale;
    track.number->last_digit *= scale;
  }
  if (quantity_column_)
    quantity_ = rough_number(row.cell(*quantity_column_)).value_or(RoughNumber{1}).value;
}

void Tallies::Totals::add(double value, double times) {
  // Subnormal numbers are slow.
  const auto multiply = [&](double& total, double factor) {
    total = total < 1e-200 ? 0 : total * (times == 1 ? factor : std::pow(factor, times));
  };
  sum += times * value;
  if (value > 0) sum_of_inverses += times / value;
  if (value > 1) return;
  multiply(product, value);
  multiply(product_of_rests, 1 - value);
}

void Tallies::add() {
  for (Track& track : tracks_) {
    if (!track.number) continue;
    for (Tally* tally : {&track.table, &track.group}) {
      ++tally->rows;
      tally->last_digit = std::min(tally->last_digit, track.number->last_digit);
      tally->once.add(track.number->value, 1);
      tally->weighted.add(track.number->value, quantity_);
    }
  }
}

void Tallies::start_group() {
  for (Track& track : tracks_) track.group = {};
}

bool Tallies::matches(const Track& track, const Tally& tally, bool strictly) {
  if (!track.number || tally.rows < (strictly ? 2 : 1)) return false;
  const double value = track.number->value;
  if (value <= 0 || (strictly && track.is_share && value >= 1)) return false;
  // A stored 0.9 among 0.95 and 0.97 stands for 0.90.
  const double digit = strictly && track.role != Role::mtbf
                           ? std::min(track.number->last_digit, tally.last_digit)
                           : track.number->last_digit;
  const auto is = [&](double total) {
    return std::abs(total - value) <= 0.5 * digit + 1e-12 * value;
  };
  const auto sums_up = [&](const Totals& totals) {
    switch (track.role) {
      case Role::reliability:
      case Role::availability:
        return is(totals.product) || (!strictly && is(1 - totals.product_of_rests));
      case Role::unreliability:
      case Role::unavailability:
        return is(totals.sum) || is(1 - totals.product_of_rests) ||
               (!strictly && is(totals.product));
      case Role::mtbf:
        return is(1 / totals.sum_of_inverses) || (!strictly && is(totals.sum));
      default:
        return is(totals.sum);
    }
  };
  return sums_up(tally.once) || sums_up(tally.weighted);
}

bool Tallies::has_a_total() const {
  return std::ranges::any_of(tracks_, [](const Track& track) {
    // An amount that repeats the only one above tells nothing.
    const auto tells = [&](const Tally& tally) {
      return (is_figure(track.role) || tally.rows > 1) && matches(track, tally, false);
    };
    return tells(track.group) || tells(track.table);
  });
}

bool Tallies::has_only_totals() const {
  const auto totals_of = [&](Tally Track::*rows) {
    bool has_figure = false;
    for (const Track& track : tracks_) {
      const bool agrees = matches(track, track.*rows, true);
      if (track.number && !agrees && track.role != Role::undecided) return false;
      has_figure |= agrees && is_figure(track.role);
    }
    return has_figure;
  };
  return totals_of(&Track::group) || totals_of(&Track::table);
}

}  // namespace rap::input
