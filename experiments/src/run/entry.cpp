#include "run/entry.hpp"

#include "support/files.hpp"
#include "support/reject.hpp"

namespace rap::experiment {

std::filesystem::path Entry::record_file(const Setup& setup) const {
  return setup.results / "records" / path += ".json";
}

Json Entry::inputs() const {
  Json inputs{{"method", method.name()}, {"instance", about.name}, {"seed", seed}};
  inputs.update(copy.inputs());
  inputs.update(method.settings(about.options));
  // As a record would give them back, where bytes that are not UTF-8 are replaced.
  return parse_json(dump(inputs, -1));
}

Json Entry::solve(const Setup& setup, std::size_t memory_bytes) const {
  P6Options p6 = about.options;
  p6.control.time_limit = time_limit;
  const auto stamp = copy.stamp();
  Trace trace;
  try {
    trace = method.run({about.instance, copy.file(), p6, seed, time_limit, memory_bytes});
  } catch (const InputError& error) {
    return {{"refusal", fmt::format("--solver {}: {}", method.name(), error.what())}};
  }
  if (method.is_outside()) {
    if (copy.stamp() != stamp) {
      copy.write_unless_current();
      trace.note += (trace.note.empty() ? "" : "; ") + std::string("its instance file was changed");
    }
    const std::filesystem::path log = setup.results / "logs" / path += ".log";
    std::error_code absent;
    std::filesystem::remove(log, absent);
    if (!trace.log.empty()) {
      create_folder(log.parent_path());
      write_file(log, trace.log);
    }
  }
  return {{"run", run_json(about.instance, trace)}};
}

Job Entry::job(const Setup& setup, std::size_t memory_bytes) const {
  // A supervisor keeps the time limit itself, and then has every design of the run to check.
  constexpr double kSecondsToCheck = 120;
  return {.label = fmt::format("{} on {}, seed {}", method.name(), about.name, seed),
          .file = record_file(setup),
          .inputs = inputs(),
          .time_limit = time_limit,
          .deadline_seconds =
              1.1 * time_limit + (method.is_outside() ? kSecondsToCheck : 2 * kGraceSeconds),
          .solve = [this, &setup, memory_bytes] { return solve(setup, memory_bytes); },
          .is_done =
              [this, &setup] {
                const RunRecord own = record(setup);
                return own.is_finished() && own.time_limit == time_limit;
              },
          .supervises = method.is_outside()};
}

RunRecord Entry::record(const Setup& setup) const {
  RunRecord own;
  read_if_current(record_file(setup), inputs(),
                  [&](const Json& json) { own = parse_run_record(json); });
  return own;
}

}  // namespace rap::experiment
