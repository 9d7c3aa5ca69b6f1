#include "report/quantities.hpp"

#include <algorithm>
#include <numeric>

#include "judge/printed.hpp"
#include "support/text.hpp"

namespace rap::experiment {

std::optional<double> value_of(const Row& row, Quantity quantity, Source source) {
  const Fields& printed = row.run->row;
  const bool ours = source == Source::ours;
  const std::optional<double> reliability = ours ? row.record.reliability : printed.number("r_ilp");
  switch (quantity) {
    case Quantity::reliability:
      return reliability;
    case Quantity::improvement: {
      const std::string rival =
          ours ? row.rival()
               : printed.text_or(lower_case(row.group->settings.text_or("rival", "")), "");
      if (rival.empty() || !reliability || (ours && row.rival_is_impossible())) return std::nullopt;
      return Printed(rival).excess_of(*reliability);
    }
    case Quantity::distance:
      return ours ? row.record.distance() : std::nullopt;
    case Quantity::gap: {
      if (ours) return row.record.gap();
      const std::optional<double> bound = printed.number("upper_bound");
      return bound && reliability ? std::optional(*bound - *reliability) : std::nullopt;
    }
    case Quantity::seconds:
      break;
  }
  return ours ? row.record.seconds : printed.number("cpu_seconds");
}

std::optional<Spread> spread_of(const std::vector<Row>& rows, Quantity quantity, Source source) {
  std::vector<double> values;
  for (const Row& row : rows) {
    if (const auto value = value_of(row, quantity, source)) values.push_back(*value);
  }
  if (values.empty()) return std::nullopt;
  const double mean =
      std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  return Spread{std::ranges::min(values), mean, std::ranges::max(values)};
}

std::vector<Row> with_improvement(const std::vector<Row>& rows, int sign, Source source) {
  std::vector<Row> chosen = rows;
  std::erase_if(chosen, [&](const Row& row) {
    const std::optional<double> value = value_of(row, Quantity::improvement, source);
    return !value || (*value > 0 ? 1 : *value < 0 ? -1 : 0) != sign;
  });
  return chosen;
}

}  // namespace rap::experiment
