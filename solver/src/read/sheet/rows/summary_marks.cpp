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

/// The worth of the last digit that is not 0: 3000 may be 2769, rounded.
double last_telling_digit(const RoughNumber& number) {
  double digit = number.last_digit;
  if (digit < 1) return digit;
  while (digit < number.value && std::fmod(number.value, 10 * digit) == 0) digit *= 10;
  return digit;
}

/// 0.9 * 0.8 is 0.7 by chance. That is less likely the more values a figure could have had, and the
/// more rows it sums up; and alternatives seldom have a total.
bool is_beyond_chance(const RoughNumber& number, bool is_share, std::size_t rows, bool parts_list) {
  const double size = is_share ? std::min(number.value, 1 - number.value) : number.value;
  const double fewest = !parts_list ? 200 : rows == 2 ? 100 : rows == 3 ? 40 : 10;
  return size / last_telling_digit(number) >= fewest;
}

bool is_near(double value, double total, double digit) {
  return std::abs(total - value) <= 0.5 * digit + 1e-12 * value;
}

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

Tallies::Tallies(const Columns& columns, bool parts_list)
    : quantity_column_(columns.find_count()), parts_list_(parts_list) {
  for (std::size_t c = 0; c < columns.all.size() && tracks_.size() < 2 * kMaxResources; ++c) {
    const Column& column = columns.all[c];
    const bool adds_up = column.role == Role::resource || column.role == Role::undecided ||
                         column.role == Role::capacity;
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

double Tallies::in_series(Role role, const Totals& totals) {
  switch (role) {
    case Role::reliability:
    case Role::availability:
      return totals.product;
    case Role::unreliability:
    case Role::unavailability:
      return totals.sum < 1e-9 ? totals.sum : 1 - totals.product_of_rests;
    case Role::mtbf:
      return 1 / totals.sum_of_inverses;
    default:
      return totals.sum;
  }
}

bool Tallies::matches(const Track& track, const Tally& tally, double digit, bool strictly) {
  const double value = track.number.value_or(RoughNumber{}).value;
  if (value <= 0 || tally.rows < (strictly ? 2 : 1)) return false;
  const auto is = [&](double total) { return is_near(value, total, digit); };
  const auto sums_up = [&](const Totals& totals) {
    if (is(in_series(track.role, totals))) return true;
    if (track.role == Role::unreliability || track.role == Role::unavailability)
      return is(totals.sum) || (!strictly && is(totals.product));
    return !strictly && is(track.is_share ? 1 - totals.product_of_rests : totals.sum);
  };
  return sums_up(tally.once) || sums_up(tally.weighted);
}

bool Tallies::has_a_total(bool roughly) const {
  return std::ranges::any_of(tracks_, [&](const Track& track) {
    if (!track.number) return false;
    const double digit = roughly ? last_telling_digit(*track.number) : track.number->last_digit;
    // An amount that repeats the only one above tells nothing.
    const auto tells = [&](const Tally& tally) {
      return matches(track, tally, digit, false) &&
             (is_figure(track.role) ||
              (tally.rows > 1 && matches(track, tally, track.number->last_digit, false)));
    };
    return tells(track.group) || tells(track.table);
  });
}

bool Tallies::has_only_totals() const {
  const auto totals_of = [&](Tally Track::*rows) {
    bool has_figure = false;
    for (const Track& track : tracks_) {
      if (!track.number) continue;
      const Tally& tally = track.*rows;
      // A stored 0.9 among 0.95 and 0.97 stands for 0.90.
      const double digit = track.role != Role::mtbf
                               ? std::min(track.number->last_digit, tally.last_digit)
                               : track.number->last_digit;
      const bool agrees = matches(track, tally, digit, true);
      if (!agrees && track.role != Role::undecided && track.role != Role::capacity) return false;
      has_figure |=
          agrees && is_figure(track.role) &&
          is_beyond_chance({track.number->value, digit}, track.is_share, tally.rows, parts_list_);
    }
    return has_figure;
  };
  return totals_of(&Track::group) || totals_of(&Track::table);
}

std::vector<Agreement> Tallies::agreements(const Rows& row) const {
  std::vector<Agreement> all;
  for (const Track& track : tracks_) {
    if (!track.number || track.number->value <= 0 || track.table.rows == 0) continue;
    const double value = track.number->value;
    const bool of_failing = track.role == Role::unreliability || track.role == Role::unavailability;
    // The rows were rounded too.
    const double size = track.is_share ? std::min(value, 1 - value) : value;
    const double digit = std::max(track.number->last_digit,
                                  std::min(last_telling_digit(*track.number), 0.2 * size)) +
                         0.02 * size;
    Agreement own{track.column, std::string(row.cell(track.column)),
                  false,        false,
                  false,        in_series(track.role, track.table.weighted) / track.scale};
    for (const Tally* tally : {&track.table, &track.group}) {
      if (tally->rows == 0) continue;
      const auto is_series = [&](const Totals& totals) {
        return is_near(value, in_series(track.role, totals), digit) ||
               ((of_failing || track.role == Role::mtbf) && is_near(value, totals.sum, digit));
      };
      own.with_quantities |= is_series(tally->weighted);
      own.once_each |= is_series(tally->once);
      own.in_parallel |=
          track.is_share &&
          is_near(value,
                  of_failing ? tally->weighted.product : 1 - tally->weighted.product_of_rests,
                  digit);
    }
    all.push_back(std::move(own));
  }
  return all;
}

}  // namespace rap::input
