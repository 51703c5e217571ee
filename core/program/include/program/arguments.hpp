#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace gloam::program {

struct Flag {
  std::string name{};   ///< "rays", or "o,output" with a short form. Asked for by its long form.
  std::string value{};  ///< What the help calls its value. Empty for a switch.
  std::string help{};   ///< Empty for a flag that only the program itself passes.
  bool repeats = false; ///< May be given more than once.
};

[[nodiscard]] std::string long_name(const Flag& flag);

/// A heading of the help, and the long names of the flags under it.
struct FlagGroup {
  std::string title{};
  std::vector<std::string> flags{};
};

/// A command's flags and operands, and the text of its --help.
struct Usage {
  std::string command{}; ///< "gloam bake"
  std::string summary{};
  std::vector<std::string> operands{}; ///< All are required; a last one that ends in ... repeats.
  std::vector<Flag> flags{};
  std::vector<FlagGroup> groups{}; ///< The flags that none of them names come last.
  std::vector<std::string> examples{};
};

/// A command line, validated against its Usage. An invalid one throws ErrorKind::argument.
class Arguments {
public:
  /// `words` are those after the command. With -h or --help, operands are not required.
  Arguments(const Usage& usage, std::span<const std::string> words);

  [[nodiscard]] const std::vector<std::string>& operands() const { return operands_; }

  /// Each flag that was given, by its long name, with its value.
  [[nodiscard]] const auto& flags() const { return values_; }

  /// Takes the flags of `defaults` that were not given here.
  void adopt(const Arguments& defaults);

  [[nodiscard]] bool has(std::string_view flag) const { return text(flag).has_value(); }
  [[nodiscard]] std::optional<std::string> text(std::string_view flag) const;
  [[nodiscard]] std::vector<std::string> texts(std::string_view flag) const;

  /// Finite.
  [[nodiscard]] std::optional<double> number(std::string_view flag) const;
  [[nodiscard]] std::optional<std::uint64_t> integer(std::string_view flag, std::uint64_t minimum,
                                                     std::uint64_t maximum) const;
  /// One of `choices`, as its index.
  [[nodiscard]] std::optional<std::size_t> choice(std::string_view flag,
                                                  const std::vector<std::string>& choices) const;

private:
  std::vector<std::string> operands_;
  std::vector<std::pair<std::string, std::string>> values_;
};

} // namespace gloam::program
