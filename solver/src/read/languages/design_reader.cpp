#include <map>
#include <set>

#include <cmath>
#include "problem/layout.hpp"
#include "rap/design.hpp"
#include "read/files/package.hpp"
#include "read/languages/design_sheet.hpp"
#include "read/languages/printed_reader.hpp"
#include "support/encoding.hpp"
#include "support/files.hpp"
#include "support/json.hpp"
#include "support/text.hpp"

namespace rap {
namespace input {
namespace {

int parse_count(std::string_view text) {
  const Decimal count = Decimal::parse(text);
  if (count.exponent() < 0 || count < 0 || count > kMaxUnits)
    reject("count {} is not a whole number from 0 to {}", quote(text), kMaxUnits);
  return static_cast<int>(count.to_double());
}

class DesignBuilder {
 public:
  /// Only with `chosen` are the reliabilities read.
  DesignBuilder(const Catalog& catalog, const Layout* layout, GivenDesign* chosen = nullptr)
      : catalog_(catalog), index_(catalog), layout_(layout), chosen_(chosen) {
    for (const Subsystem& subsystem : catalog.subsystems)
      design_.emplace_back(subsystem.components.size());
  }

  void add(std::string_view subsystem, std::string_view component, std::string_view count_text,
           std::string_view reliability) {
    if (component.empty()) component = only_component_of(subsystem);
    const ComponentIndex::Place place = index_.find(subsystem, component);
    const int count = parse_count(count_text);
    if (!seen_.insert(place).second) {
      reject("component {} of subsystem {} is listed twice", quote(component), quote(subsystem));
    }
    design_[place.first][place.second] = count;
    if (chosen_ != nullptr && count > 0) choose(place, reliability);
  }

  [[nodiscard]] const Catalog& catalog() const { return catalog_; }
  [[nodiscard]] bool reads_reliabilities() const { return chosen_ != nullptr; }
  [[nodiscard]] std::span<const std::string> copied_blocks() const {
    return layout_ != nullptr ? std::span(layout_->copied_blocks) : std::span<const std::string>();
  }

  void set_copies(const std::string& block, std::string_view count_text) {
    if (std::ranges::count(copied_blocks(), block) == 0)
      reject("it has copies of {}, which no structure (--structure) copies", quote(block));
    const int count = parse_count(count_text);
    if (copies_.try_emplace(block, count).first->second != count)
      reject("it has two numbers of copies of {}", quote(block));
  }

  [[nodiscard]] Design finish() {
    if (seen_.empty() && layout_ == nullptr) reject("it holds no design");
    if (!copied_blocks().empty()) design_.push_back(layout_->least_copies);
    for (std::size_t k = 0; k < copied_blocks().size(); ++k) {
      const std::string& block = copied_blocks()[k];
      if (copies_.contains(block)) {
        rap::set_copies(design_, k, copies_[block]);
      } else if (layout_->least_copies[k] != layout_->most_copies[k]) {
        reject("it lacks the number of copies of {}: a column {}, or \"copies\" in JSON",
               quote(block), quote("copies_" + block));
      }
    }
    return std::move(design_);
  }

 private:
  [[nodiscard]] std::string_view only_component_of(std::string_view name) const {
    const auto found = std::ranges::find(catalog_.subsystems, name, &Subsystem::name);
    if (found == catalog_.subsystems.end()) return "";
    if (found->components.size() > 1)
      reject("subsystem {} has several components; name one", quote(name));
    return found->components.front().name;
  }

  void choose(const ComponentIndex::Place& place, std::string_view text) {
    const Component& component = catalog_.subsystems[place.first].components[place.second];
    if (component.range) {
      if (text.empty())
        reject("{} has a range, so the design needs its reliability", quote(component.name));
      chosen_->choices.push_back({place.first, place.second, Probability::parse(text)});
      chosen_->decimals.push_back(printed_decimals(text));
    } else if (!text.empty() &&
               std::abs(Probability::parse(text).works() - component.reliability.works()) > 1e-14) {
      reject("{} has the reliability {} in the catalog, and no range", quote(component.name),
             component.reliability.to_string());
    }
  }

  const Catalog& catalog_;
  ComponentIndex index_;
  const Layout* layout_;
  GivenDesign* chosen_;
  std::map<std::string, int> copies_;
  std::set<ComponentIndex::Place> seen_;
  Design design_;
};

Design design_from_sheet(std::string bytes, const std::string& source, DesignBuilder& builder,
                         GivenDesign* given) {
  DesignSheet sheet =
      read_design_sheet(std::move(bytes), source, builder.catalog(), builder.copied_blocks(),
                        builder.reads_reliabilities(), [&](const DesignRow& row) {
                          builder.add(row.subsystem, row.component, row.count, row.reliability);
                          for (const auto& [block, copies] : row.copies)
                            builder.set_copies(block, copies);
                        });
  if (given != nullptr) {
    given->doubts = std::move(sheet.doubts);
    given->unused_columns = std::move(sheet.unused_columns);
  }
  try {
    return builder.finish();
  } catch (const InputError& error) {
    reject("{}: {}", sheet.end, error.what());
  }
}

Design design_from_json(const Json& document, DesignBuilder& builder) {
  const auto text_of = [](const Json& entry, const char* key) {
    if (!entry.contains(key) || !entry[key].is_primitive())
      reject("a design entry has no \"{}\"", key);
    return entry[key].is_string() ? entry[key].get<std::string>() : entry[key].dump();
  };
  if (document.contains("copies")) {
    for (const auto& entry : document["copies"].items())
      builder.set_copies(entry.key(), entry.value().dump());
  }
  for (const Json& entry : document.contains("design") ? document["design"] : document) {
    builder.add(text_of(entry, "subsystem"), text_of(entry, "component"), text_of(entry, "count"),
                entry.contains("reliability") ? text_of(entry, "reliability") : "");
  }
  return builder.finish();
}

Design parse(std::string bytes, const std::string& source, DesignBuilder builder,
             GivenDesign* given = nullptr) {
  std::vector<std::string> notes;
  const std::string text = is_workbook(bytes) ? "" : decode(bytes, source, notes);
  if (!trim(text).starts_with('{') && !trim(text).starts_with('['))
    return design_from_sheet(std::move(bytes), source, builder, given);
  try {
    const Json document = Json::parse(text, [](int depth, auto, const Json&) {
      if (depth > 16) reject("it is nested too deeply to be a design");
      return true;
    });
    return design_from_json(document, builder);
  } catch (const Json::exception& error) {
    const std::string_view cause = error.what();
    reject("{}: {}", source, cause.substr(cause.find(' ') + 1));
  } catch (const InputError& error) {
    reject("{}: {}", source, error.what());
  }
}

}  // namespace

GivenDesign parse_listed_design(std::string bytes, const std::string& source,
                                const Problem& problem) {
  GivenDesign given;
  const std::optional<Structure>& structure = problem.structure();
  given.design = parse(std::move(bytes), source,
                       {problem.catalog(), structure ? &structure->layout() : nullptr,
                        problem.has_choices() ? &given : nullptr},
                       &given);
  return given;
}

}  // namespace input

Design read_design(const std::filesystem::path& file, const Catalog& catalog) {
  return parse_design(read_file(file), source_name(file), catalog);
}

Design read_design(const std::filesystem::path& file, const Problem& problem) {
  return parse_design(read_file(file), source_name(file), problem);
}

Design parse_design(std::string bytes, const std::string& source, const Catalog& catalog) {
  return input::parse(std::move(bytes), source, {catalog, nullptr});
}

Design parse_design(std::string bytes, const std::string& source, const Problem& problem) {
  const std::optional<Structure>& structure = problem.structure();
  return input::parse(std::move(bytes), source,
                      {problem.catalog(), structure ? &structure->layout() : nullptr});
}

std::vector<Choice> parse_choices(std::string bytes, const std::string& source,
                                  const Problem& problem) {
  if (!problem.has_choices()) return {};
  return input::parse_listed_design(std::move(bytes), source, problem).choices;
}

}  // namespace rap
