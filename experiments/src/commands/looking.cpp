// The commands that solve nothing and need no table.

#include <algorithm>

#include "commands/commands.hpp"
#include "commands/experiment.hpp"
#include "records/record.hpp"
#include "report/reports.hpp"
#include "sets/loading.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

namespace fs = std::filesystem;

/// Its name, size, labels and title. No problem is loaded for it.
std::vector<std::string> describe_set(const Specification& specification, const Setup& setup) {
  std::size_t size = 0;
  std::set<std::string> labels;
  for (const Section& section : specification.sections) {
    size += section.rows.size();
    for (const Listing& row : section.rows)
      labels.insert(data_label(row.fields, section.settings, specification));
  }
  std::string shown = std::to_string(size);
  if (specification.shape == Shape::sweep) {
    shown = std::to_string(open_set(specification.name, setup).cases().size());
  } else if (specification.shape == Shape::networks) {
    shown = "archive";
    labels = {specification.settings.text("data")};
  }
  return {specification.name, shown, join(std::vector(labels.begin(), labels.end()), ", "),
          specification.settings.text_or("title", "")};
}

}  // namespace

int list_command(const cli::Arguments& arguments) {
  const Setup setup = setup_of(arguments);
  TextRows sets{{"Set", "Instances", "Data", "Title"}};
  for (const std::string& name : shipped_sets(setup)) {
    const Specification specification = read_specification(name, setup);
    if (specification.shape != Shape::methods) sets.push_back(describe_set(specification, setup));
  }
  TextRows claims{{"Claims", "Rows", "Set", "Source"}};
  for (const Fields& entry : shipped_claims(setup)) {
    const DataFile file = read_data_file(shipped_claims_file(entry, setup), "method");
    claims.push_back({entry.text("claims"), std::to_string(file.rows.size()), entry.text("set"),
                      entry.text("credit")});
  }
  print(text_table(sets, "lrll") + "\n" + text_table(claims, "lrll"));
  return cli::kSuccess;
}

int instances_command(const cli::Arguments& arguments) {
  if (!arguments.has("output")) reject("instances needs --output DIR");
  const Set set = open_set(arguments.operands.front(), setup_of(arguments));
  if (set.groups.empty()) reject("{} has no instances", set.name);
  std::ranges::for_each(set.specification.notes, show_note);
  const fs::path folder = arguments.all("output").front();
  create_folder(folder);
  for (const Case* own : set.cases()) {
    const fs::path file = folder / (own->id + ".json");
    write_file(file, to_json(own->instance));
    print(file.string() + "\n");
  }
  return cli::kSuccess;
}

int verdicts_command(const cli::Arguments& arguments) {
  const Setup setup = setup_of(arguments);
  create_folder(setup.results);
  print(publish(verdicts_report(setup),
                setup.form == Form::literal ? "verdicts-literal" : "verdicts", setup));
  return cli::kSuccess;
}

}  // namespace rap::experiment
