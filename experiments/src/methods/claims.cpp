#include "methods/claims.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "rap/cells.hpp"
#include "support/csv.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

enum ClaimColumn : std::size_t {
  kMethod,
  kInstance,
  kSeed,
  kClaimed,
  kSeconds,
  kEvaluations,
  kDesign,
  kCounts,
  kN,
  kR,
  kClaimColumns
};

/// For each of those columns, its names in the grammar of headings, and its kind of unit.
constexpr std::array<std::pair<std::string_view, CellUnit>, kClaimColumns> kClaimNames{
    {{"method, algorithm, solver", CellUnit::none},
     {"instance, problem", CellUnit::none},
     {"seed, random seed", CellUnit::none},
     {"claimed, claimed reliability, reliability", CellUnit::fraction},
     {"time, CPU time, run time, runtime, wall time, elapsed time, CPU seconds, seconds",
      CellUnit::seconds},
     {"evaluations, function evaluations", CellUnit::none},
     {"design", CellUnit::none},
     {"counts", CellUnit::none},
     {"n", CellUnit::none},
     {"r", CellUnit::none}}};

/// Turns the rows of one sheet into claims.
class ClaimReader {
 public:
  ClaimReader(const SheetCells& sheet, const Set& set, std::vector<std::string>& notes)
      : set_(set), decimal_commas_(sheet.may_have_decimal_commas) {
    for (const Case* own : set.cases()) {
      cases_[own->name] = own;
      cases_.emplace(own->instance.name, own);
    }
    const std::string& place = sheet.header.place;
    for (std::size_t c = 0; c < sheet.header.cells.size(); ++c) {
      const std::string& heading = sheet.header.cells[c];
      const auto known = std::ranges::find(headings_, name_key(heading));
      if (known != headings_.end()) {
        auto& position = positions_.at(static_cast<std::size_t>(known - headings_.begin()));
        if (position) reject("{}: two columns are headed {}", place, quote(heading));
        position = c;
      } else if (takes_by_grammar(sheet.header, c)) {
        continue;
      } else if (const std::string meant = likely_meant(heading, headings_);
                 !meant.empty() && std::ranges::count(sheet.header.cells, meant, name_key) == 0) {
        reject("{}: unknown column {}; did you mean {}?", place, quote(heading), quote(meant));
      } else if (!heading.empty()) {
        notes.push_back(fmt::format("{}: the column {} is unused", place, quote(heading)));
      }
    }
    if (!positions_[kClaimed] && !positions_[kDesign] && !positions_[kCounts] && !positions_[kN])
      reject("{}: there is nothing to score: add a column claimed, design, counts, or n and r",
             place);
  }

  /// Nothing for an instance that is not selected.
  [[nodiscard]] std::optional<Claim> read(const SheetCells::Row& row) const {
    const auto cell = [&](ClaimColumn column) {
      return positions_.at(column) ? row.cells[*positions_.at(column)] : "";
    };
    Claim claim{row.place, std::string(unguard_formula(cell(kMethod)))};
    if (claim.method.empty()) reject("{}: method: is missing", row.place);
    const std::string name(unguard_formula(cell(kInstance)));
    const auto found = cases_.find(name);
    if (found == cases_.end()) {
      if (set_.left_out.contains(name.starts_with(set_.specification.name + "/")
                                     ? name.substr(name.find('/') + 1)
                                     : name))
        return std::nullopt;
      reject("{}: instance: {} has no instance {}; its first is {}", row.place, set_.name,
             quote(name), quote(set_.cases().front()->name));
    }
    claim.about = found->second;
    claim.seed = unguard_formula(cell(kSeed));
    claim.claimed = cell(kClaimed);
    static_cast<void>(number(claim.claimed, kClaimed, row));
    std::string seconds = cell(kSeconds);
    claim.seconds = number(seconds, kSeconds, row);
    if (claim.seconds) *claim.seconds *= to_seconds_;
    std::string evaluations = cell(kEvaluations);
    claim.evaluations = number(evaluations, kEvaluations, row);
    claim.printed = {cell(kDesign), cell(kCounts), cell(kN), cell(kR)};
    // Commas part the entries, unless spaces do and nothing else could be the decimal mark.
    if (std::string& r = claim.printed.r;
        decimal_commas_ && r.find('.') == std::string::npos && r.find(", ") == std::string::npos)
      std::ranges::replace(r, ',', '.');
    return claim;
  }

 private:
  /// Gives a column such as "CPU time (min)" its role, unless another has that very name.
  bool takes_by_grammar(const SheetCells::Row& header, std::size_t c) {
    for (std::size_t k = 0; k < kClaimColumns; ++k) {
      const auto factor =
          match_heading(header.cells[c], kClaimNames.at(k).first, kClaimNames.at(k).second);
      if (!factor || std::ranges::count(header.cells, headings_[k], name_key) > 0) continue;
      if (const auto other = positions_.at(k)) {
        reject("{}: {} and {} could both be {}; head one of them so", header.place,
               quote(header.cells[*other]), quote(header.cells[c]), quote(headings_[k]));
      }
      positions_.at(k) = c;
      if (k == kSeconds) to_seconds_ = *factor;
      if (k == kClaimed && *factor != 1)
        claimed_power_ = fmt::format("e{:.0f}", std::log10(*factor));
      return true;
    }
    return false;
  }

  /// Leaves the text with a decimal point.
  std::optional<double> number(std::string& text, ClaimColumn column,
                               const SheetCells::Row& row) const {
    if (text.empty()) return std::nullopt;
    if (decimal_commas_ && column != kEvaluations) std::ranges::replace(text, ',', '.');
    if (column == kClaimed)
      text = text.ends_with('%') ? std::string(trim(text.substr(0, text.size() - 1))) + "e-2"
                                 : text + claimed_power_;
    const std::optional<double> value = parse_double(text);
    if (!value || *value < 0)
      reject("{}: {}: {} is not a number of 0 or more", row.place, headings_[column], quote(text));
    return value;
  }

  const Set& set_;
  bool decimal_commas_;
  double to_seconds_ = 1;
  std::string claimed_power_;  // Such as "e-2", under a heading in percent.
  std::vector<std::string> headings_{"method",      "instance", "seed",   "claimed", "seconds",
                                     "evaluations", "design",   "counts", "n",       "r"};
  std::array<std::optional<std::size_t>, kClaimColumns> positions_{};
  std::map<std::string, const Case*> cases_;
};

}  // namespace

Answer Claim::answer(Numbering numbering) const {
  Answer given;
  try {
    if (!claimed.empty()) given.claimed.emplace(claimed);
    if (!printed.design.empty() || !printed.counts.empty() || !printed.n.empty() ||
        !printed.r.empty())
      given.design = parse_printed(about->problem(), printed, numbering);
  } catch (const InputError& error) {
    reject("{}: {}", place, error.what());
  }
  return given;
}

std::vector<Fields> shipped_claims(const Setup& setup) {
  const std::filesystem::path index = setup.instances / "literature/index.csv";
  return std::filesystem::exists(index) ? read_data_file(index, "claims").rows
                                        : std::vector<Fields>();
}

std::filesystem::path shipped_claims_file(const Fields& entry, const Setup& setup) {
  return setup.instances / "literature" / (entry.text("claims") + ".csv");
}

ClaimsFile read_claims(const std::string& name, const Set& set, const Setup& setup) {
  ClaimsFile file{name, {}};
  std::filesystem::path path = name;
  std::error_code absent;
  if (name != "-" && (!std::filesystem::exists(path, absent) || is_directory(path, absent))) {
    std::vector<std::string> names;
    for (const Fields& entry : shipped_claims(setup)) {
      if (names.emplace_back(entry.text("claims")) != name && names.back() + ".csv" != name)
        continue;
      path = shipped_claims_file(entry, setup);
      file.credit = entry.text("credit");
      file.remark = entry.text_or("remark", "");
      if (entry.text("set") != set.specification.name)
        file.notes.push_back(
            fmt::format("the claims of {} were made for {}", name, entry.text("set")));
    }
    if (!file.is_shipped())
      reject("{}: there is no such file, and the shipped claims are {}", name, join(names, ", "));
  }
  const SheetCells sheet = parse_cells(
      read_file(path), source_name(path),
      {std::string(kClaimNames[kMethod].first), std::string(kClaimNames[kInstance].first)});
  file.notes.insert(file.notes.end(), sheet.notes.begin(), sheet.notes.end());
  const ClaimReader reader(sheet, set, file.notes);
  file.claims.reserve(sheet.rows.size());
  for (const SheetCells::Row& row : sheet.rows) {
    if (std::optional<Claim> claim = reader.read(row)) file.claims.push_back(std::move(*claim));
  }
  if (sheet.rows.empty()) reject("{}: there are no rows to score", sheet.header.place);
  if (const std::size_t others = sheet.rows.size() - file.claims.size(); others > 0)
    file.notes.push_back(fmt::format("{}: {} rows are on instances not selected", name, others));
  if (std::ranges::any_of(file.claims, [](const Claim& own) { return own.about->is_stand_in(); })) {
    file.notes.push_back(fmt::format(
        "{}: some rows are judged on stand-in data, which says nothing of a published figure",
        name));
  }
  return file;
}

void require_distinct_runs(const std::vector<ClaimsFile>& files) {
  std::map<std::tuple<const Case*, std::string_view, std::string_view>, const Claim*> first;
  for (const ClaimsFile& file : files) {
    if (std::ranges::count(files, file.name, &ClaimsFile::name) > 1)
      reject("{} is given twice", file.name);
    for (const Claim& claim : file.claims) {
      if (claim.seed.empty()) continue;
      const auto [entry, is_new] =
          first.try_emplace({claim.about, claim.seed, claim.method}, &claim);
      if (!is_new) {
        reject("{}: the same method, instance and seed as {}; each run is one row", claim.place,
               entry->second->place);
      }
    }
  }
}

ClaimsFile rival_claims(const Set& set) {
  ClaimsFile file{"the rival", {}};
  for (const Group& group : set.groups) {
    const std::string column = group.settings.text_or("rival", "");
    for (const Case& own : group.cases) {
      if (own.is_stand_in() || !own.row.has(lower_case(column))) continue;
      file.claims.push_back({.place = own.row.where(),
                             .method = group.settings.text_or("rival-name", column),
                             .about = &own,
                             .claimed = own.row.text(lower_case(column))});
    }
  }
  return file;
}

}  // namespace rap::experiment
