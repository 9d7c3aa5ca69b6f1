// The module rap._core: it takes the words of a command line, and gives the answer's documents.

#include <fmt/format.h>
#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <future>
#include <mutex>
#include <variant>

#include "commands.hpp"
#include "requests.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace rap::cli {
namespace {

namespace nb = nanobind;

/// Bytes that are no UTF-8 can come from a file's name.
nb::str to_python(const std::string& text) {
  return nb::steal<nb::str>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

struct Answer {
  Problem problem;
  std::variant<Result, Appraisal, Frontier> document;

  [[nodiscard]] std::string json() const {
    return std::visit([&](const auto& own) { return to_json(problem, own); }, document);
  }

  [[nodiscard]] std::string text() const {
    if (const auto* result = std::get_if<Result>(&document)) return to_text(problem, *result);
    if (const auto* appraisal = std::get_if<Appraisal>(&document))
      return to_text(problem, *appraisal);
    const auto& frontier = std::get<Frontier>(document);
    std::vector<std::string> axes;
    axes.reserve(frontier.resources.size());
    for (const std::size_t r : frontier.resources) axes.push_back(problem.catalog().resources[r]);
    return fmt::format("{} points, {} of the frontier of {} against {} ({})\n{}",
                       frontier.points.size(), frontier.complete ? "all" : "some",
                       to_string(problem.catalog().measure()), join(axes, " and "),
                       to_string(frontier.status), join(frontier.notes, "\n"));
  }

  [[nodiscard]] std::optional<std::string> svg() const {
    if (const auto* result = std::get_if<Result>(&document))
      return result->solution ? std::optional(to_svg(problem, *result->solution)) : std::nullopt;
    if (const auto* appraisal = std::get_if<Appraisal>(&document))
      return to_svg(problem, appraisal->given);
    const auto& frontier = std::get<Frontier>(document);
    return frontier.points.empty() ? std::nullopt : std::optional(to_svg(problem, frontier));
  }
};

Answer answer_to(const std::string& command, const std::vector<std::string>& words,
                 const Host& host) {
  const Arguments arguments = parse_rap(command, words);
  const auto as_answer = [](auto pair) { return Answer{pair.first, std::move(pair.second)}; };
  Answer answer = command == "solve"      ? as_answer(ask_solve(arguments, host))
                  : command == "evaluate" ? as_answer(ask_evaluate(arguments, host))
                                          : as_answer(ask_frontier(arguments, host));
  if (const auto file = arguments.text("svg")) {
    if (const auto picture = answer.svg()) write_file(*file, *picture);
  }
  return answer;
}

/// What the solving thread leaves for the thread that may call Python.
class Mailbox {
 public:
  void post(const std::string& note) {
    const std::scoped_lock lock(mutex_);
    notes_.push_back(note);
  }
  void post(const Progress& progress) {
    const std::scoped_lock lock(mutex_);
    progress_ = progress;
  }

  void deliver(const nb::callable& on_note, const nb::callable& on_progress) {
    std::unique_lock lock(mutex_);
    const std::vector<std::string> notes = std::exchange(notes_, {});
    const std::optional<Progress> progress = std::exchange(progress_, std::nullopt);
    lock.unlock();
    for (const std::string& note : notes) on_note(to_python(note));
    if (progress) on_progress(progress->seconds, progress->reliability, progress->upper_bound);
  }

 private:
  std::mutex mutex_;
  std::vector<std::string> notes_;
  std::optional<Progress> progress_;
};

/// The solve has a thread of its own, so that this one can answer to Ctrl-C. `texts` stand in for
/// the files of those names.
Answer ask(const std::string& command, const std::vector<nb::bytes>& raw_words,
           const std::map<std::string, std::string>& texts, const nb::callable& on_note,
           const nb::callable& on_progress) {
  std::vector<std::string> words;
  words.reserve(raw_words.size());
  for (const nb::bytes& word : raw_words) words.emplace_back(word.c_str(), word.size());
  std::atomic<bool> interrupt = false;
  Mailbox mailbox;
  const auto post = [&](const auto& message) { mailbox.post(message); };
  const Host host{
      [&](const std::string& name) {
        return texts.contains(name) ? texts.at(name) : read_file(name);
      },
      post,
      [&] { return Control{.interrupt = &interrupt, .on_progress = post, .isolate_cbc = true}; }};
  std::future<Answer> answer =
      std::async(std::launch::async, [&] { return answer_to(command, words, host); });
  try {
    for (bool ready = false; !ready;) {
      {
        const nb::gil_scoped_release released;
        ready = answer.wait_for(std::chrono::milliseconds(20)) == std::future_status::ready;
      }
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      mailbox.deliver(on_note, on_progress);
    }
  } catch (const nb::python_error&) {
    interrupt = true;
    const nb::gil_scoped_release released;
    answer.wait();
    throw;
  }
  return answer.get();
}

int run_command(const std::vector<nb::bytes>& raw_words) {
  std::vector<std::string> words;
  words.reserve(raw_words.size());
  std::vector<char*> pointers;
  pointers.reserve(raw_words.size());
  for (const nb::bytes& word : raw_words)
    pointers.push_back(words.emplace_back(word.c_str()).data());
  return run_rap(pointers);
}

void define(nb::module_& module) {
  const nb::object input_error = nb::steal(PyErr_NewExceptionWithDoc(
      "rap.InputError", "Bad input. The message names its source, line and cause.",
      PyExc_ValueError, nullptr));
  module.attr("__version__") = version();
  module.attr("InputError") = input_error;
  nb::register_exception_translator(
      [](const std::exception_ptr& thrown, void* type) {
        try {
          std::rethrow_exception(thrown);
        } catch (const InputError& error) {
          PyErr_SetObject(static_cast<PyObject*>(type), to_python(error.what()).ptr());
        }
      },
      input_error.ptr());
  nb::class_<Answer>(module, "Answer")
      .def("json", [](const Answer& answer) { return to_python(answer.json()); })
      .def("text", [](const Answer& answer) { return to_python(answer.text()); })
      .def("svg", &Answer::svg);
  module.def("ask", ask);
  module.def("run_command", run_command);
  nb::set_leak_warnings(false);  // A result that lives until exit is no leak.
}

}  // namespace
}  // namespace rap::cli

NB_MODULE(_core, module) { rap::cli::define(module); }
