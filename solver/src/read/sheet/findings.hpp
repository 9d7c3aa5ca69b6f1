#pragma once

#include <map>

#include "rap/error.hpp"
#include "rap/reading.hpp"

namespace rap::input {

/// What the stages of the reader have to tell the user. A fault does not stop them, so that one run
/// shows all.
class Findings {
 public:
  explicit Findings(Reading& reading) : reading_(reading) {}

  [[nodiscard]] Catalog& catalog() { return reading_.catalog; }

  void note(const std::string& note) { catalog().notes.push_back(note); }
  /// A note on how the question was understood, which every result repeats.
  void tell(const std::string& note) { told_.add(note); }
  /// One that means the answer may be to another question.
  void warn(const std::string& warning);
  void skip(std::size_t line, std::string_view why);
  /// Something without which there is no catalog.
  void lack(const std::string& fault);

  /// Takes an InputError as a lack, and tells whether there was none.
  template <typename Step>
  bool attempt(const Step& step) {
    try {
      step();
      return true;
    } catch (const InputError& error) {
      lack(error.what());
      return false;
    }
  }

  [[nodiscard]] bool has_faults() const { return faults_.count > 0; }
  /// So much is wrong that reading on would help nobody.
  [[nodiscard]] bool has_enough() const { return faults_.count > 1000; }
  /// The first faults or warnings, none of them merged.
  [[nodiscard]] const std::vector<std::string>& each(bool fault) const {
    return (fault ? faults_ : warnings_).each;
  }
  /// Hands everything to the Reading, with the doubts before the other notes.
  void finish();

 private:
  /// Messages that differ only in their digits, as those about one column do, are of one kind.
  struct Messages {
    std::size_t shown_of_a_kind;
    std::size_t count = 0;
    std::vector<std::string> texts{};
    std::vector<std::string> each{};
    struct Kind {
      std::size_t count = 0;
      std::size_t last_shown = 0;
    };
    std::map<std::string, Kind> kinds{};

    void add(const std::string& text);
    std::vector<std::string> take();
  };

  Reading& reading_;
  Messages faults_{1};
  Messages warnings_{5};
  Messages told_{2};
};

}  // namespace rap::input
