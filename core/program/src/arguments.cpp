#include <program/arguments.hpp>

#include "wildcards.hpp"

#include <program/text.hpp>

#include <gloam/error.hpp>

#include <cxxopts.hpp>
#include <fmt/format.h>

#include <algorithm>

namespace gloam::program {
namespace {

[[noreturn]] void reject_usage(const Usage& usage, std::string_view cause) {
  throw Error(ErrorKind::argument, fmt::format("{}; see '{} --help'", cause, usage.command));
}

/// Every value is a plain string to cxxopts, which would cut lists at commas and read "1x" as 1.
cxxopts::Options make_options(const Usage& usage) {
  cxxopts::Options options(usage.command);
  options.allow_unrecognised_options();
  for (const Flag& flag : usage.flags)
    if (flag.value.empty())
      options.add_options()(flag.name, "");
    else
      options.add_options()(flag.name, "", cxxopts::value<std::string>());
  options.add_options()("h,help", "");
  return options;
}

cxxopts::ParseResult parse_flags(const Usage& usage, std::span<const std::string> words) {
  std::vector<const char*> argv{usage.command.c_str()};
  for (const std::string& word : words)
    argv.push_back(word.c_str());
  try {
    return make_options(usage).parse(static_cast<int>(argv.size()), argv.data());
  } catch (const cxxopts::exceptions::missing_argument&) {
    reject_usage(usage, fmt::format("{} needs a value", words.back()));
  } catch (const cxxopts::exceptions::parsing& error) {
    reject_usage(usage, error.what());
  }
}

void check_flag(const Usage& usage, const Flag& flag, const std::vector<std::string>& values) {
  if (values.size() > 1 && !flag.repeats)
    reject_usage(usage, fmt::format("--{} is given more than once", long_name(flag)));
  for (const std::string& value : values) {
    if (flag.value.empty() && value != "true")
      reject_usage(usage, fmt::format("--{} takes no value", long_name(flag)));
    if (value.empty() || value.starts_with("--"))
      reject_usage(usage, fmt::format("--{} needs a value", long_name(flag)));
  }
}

void check_operands(const Usage& usage, const std::vector<std::string>& operands) {
  const std::size_t wanted = usage.operands.size();
  if (operands.size() < wanted)
    reject_usage(usage, fmt::format("{} is missing", usage.operands[operands.size()]));
  const bool last_repeats = wanted > 0 && usage.operands.back().ends_with("...");
  if (operands.size() > wanted && !last_repeats)
    reject_usage(usage, fmt::format("unexpected argument '{}'", operands[wanted]));
}

} // namespace

std::string long_name(const Flag& flag) {
  return std::string(split(flag.name, ',').back());
}

Arguments::Arguments(const Usage& usage, std::span<const std::string> words) {
  const auto end_of_flags = std::ranges::find(words, "--");
  const cxxopts::ParseResult result = parse_flags(usage, {words.begin(), end_of_flags});
  for (const cxxopts::KeyValue& given : result.arguments())
    values_.emplace_back(given.key(), given.value());
  if (has("help"))
    return;
  for (const Flag& flag : usage.flags)
    check_flag(usage, flag, texts(long_name(flag)));
  std::vector<std::string> given = result.unmatched();
  for (const std::string& word : given)
    if (word.starts_with('-'))
      reject_usage(usage, fmt::format("there is no flag {}", word));
  if (end_of_flags != words.end())
    given.insert(given.end(), end_of_flags + 1, words.end());
  for (const std::string& word : given)
    std::ranges::move(expand_wildcards(word), std::back_inserter(operands_));
  check_operands(usage, operands_);
}

void Arguments::adopt(const Arguments& defaults) {
  const Arguments own = *this;
  for (const auto& flag : defaults.values_)
    if (!own.has(flag.first))
      values_.push_back(flag);
}

std::vector<std::string> Arguments::texts(std::string_view flag) const {
  std::vector<std::string> found;
  for (const auto& [name, value] : values_)
    if (name == flag)
      found.push_back(value);
  return found;
}

std::optional<std::string> Arguments::text(std::string_view flag) const {
  const std::vector<std::string> found = texts(flag);
  return found.empty() ? std::nullopt : std::optional(found.back());
}

std::optional<double> Arguments::number(std::string_view flag) const {
  const auto value = text(flag);
  return value ? std::optional(parse_number(*value, fmt::format("--{}", flag))) : std::nullopt;
}

std::optional<std::uint64_t> Arguments::integer(std::string_view flag, std::uint64_t minimum,
                                                std::uint64_t maximum) const {
  const auto value = text(flag);
  if (!value)
    return std::nullopt;
  return parse_integer(*value, fmt::format("--{}", flag), minimum, maximum);
}

std::optional<std::size_t> Arguments::choice(std::string_view flag,
                                             const std::vector<std::string>& choices) const {
  const auto value = text(flag);
  if (!value)
    return std::nullopt;
  const auto found = std::ranges::find(choices, *value);
  if (found == choices.end()) {
    throw Error(ErrorKind::argument, fmt::format("--{} needs one of {}, not '{}'", flag,
                                                 fmt::join(choices, ", "), *value));
  }
  return static_cast<std::size_t>(found - choices.begin());
}

} // namespace gloam::program
