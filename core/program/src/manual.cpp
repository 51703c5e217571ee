#include <program/manual.hpp>

#include <program/run.hpp>
#include <program/text.hpp>

#include <gloam/error.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <stdexcept>

namespace gloam::program {
namespace {

/// "-o" and "--output".
std::vector<std::string> spellings(const Flag& flag) {
  std::vector<std::string> dashed;
  for (const std::string_view name : split(flag.name, ','))
    dashed.push_back(fmt::format("{}{}", name.size() == 1 ? "-" : "--", name));
  return dashed;
}

struct Section {
  std::string title;
  std::vector<Flag> flags{};
};

/// The flags that have a help text, under their headings.
std::vector<Section> sections_of(const Usage& usage) {
  std::vector<Flag> left = usage.flags;
  left.push_back({"h,help", "", "Print this help"});
  std::erase_if(left, [](const Flag& flag) { return flag.help.empty(); });
  std::vector<Section> sections;
  for (const FlagGroup& group : usage.groups) {
    sections.push_back({group.title});
    for (const std::string& name : group.flags) {
      const auto flag = std::ranges::find(left, name, long_name);
      if (flag == left.end())
        throw std::logic_error(
            fmt::format("the help of {} names no flag: {}", usage.command, name));
      sections.back().flags.push_back(*flag);
      left.erase(flag);
    }
  }
  sections.push_back({sections.empty() ? "Flags" : "Other flags", left});
  return sections;
}

/// The flag, and its text wrapped in a column beside it.
std::string help_lines(const Flag& flag) {
  constexpr std::size_t column = 30;
  constexpr std::size_t width = 100;
  std::string lines = fmt::format("  {} {}", fmt::join(spellings(flag), ", "), flag.value);
  lines.resize(std::max(lines.size(), column - 1), ' ');
  std::size_t line_start = 0;
  for (const std::string_view word : split(flag.help, ' ')) {
    if (lines.size() - line_start + 1 + word.size() > width) {
      line_start = lines.size() + 1;
      lines.append("\n").append(column - 1, ' ');
    }
    lines.append(" ").append(word);
  }
  return lines + '\n';
}

std::string as_roff(std::string_view text) {
  std::string roff = "\\&"; // So that a line may begin with a dot or a quote.
  for (const char character : text) {
    if (character == '\\' || character == '-')
      roff += '\\';
    roff += character;
    if (character == '\n')
      roff += "\\&";
  }
  return roff;
}

std::string man_section(const Usage& usage) {
  std::string roff = fmt::format(".SS {}\n{}\n", as_roff(usage.command), as_roff(usage.summary));
  for (const auto& [title, flags] : sections_of(usage)) {
    roff += fmt::format(".PP\n{}:\n", as_roff(title));
    for (const Flag& flag : flags)
      roff += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n",
                          as_roff(fmt::to_string(fmt::join(spellings(flag), ", "))),
                          as_roff(flag.value), as_roff(flag.help));
  }
  roff += ".PP\nFor example:\n.IP\n.EX\n";
  for (const std::string& example : usage.examples)
    roff += as_roff(example) + '\n';
  return roff + ".EE\n";
}

std::string man_page(std::string_view program, std::string_view summary,
                     std::span<const Usage> usages) {
  std::string roff =
      fmt::format(".TH {0} 1 \"\" \"gloam {1}\"\n.SH NAME\n{0} \\- {2}\n.SH SYNOPSIS\n.nf\n",
                  program, version(), summary);
  for (const Usage& usage : usages)
    roff += fmt::format("\\fB{}\\fR {} [FLAG]...\n", as_roff(usage.command),
                        fmt::join(usage.operands, " "));
  roff += ".fi\n.SH DESCRIPTION\n";
  for (const Usage& usage : usages)
    roff += man_section(usage);
  return roff +
         ".SH EXIT STATUS\n0 for success, 1 if a comparison failed, 2 for bad usage or input.\n"
         ".SH SEE ALSO\n\\fB\\-\\-help\\fR, and the pages in share/doc/gloam.\n";
}

/// An arm of a `case` on "command word". For a word that is no flag, bash offers files.
std::string completion_arm(const Usage& usage) {
  const std::size_t space = usage.command.find(' ');
  std::string flags = "--help";
  for (const Flag& flag : usage.flags)
    if (!flag.help.empty())
      flags += ' ' + spellings(flag).back();
  return fmt::format("    {}' -'*) words='{}' ;;\n",
                     space == std::string::npos ? "*" : usage.command.substr(space + 1), flags);
}

std::string bash_completion(std::string_view program, std::span<const Usage> usages) {
  std::string arms;
  std::string commands;
  for (const Usage& usage : usages) {
    arms += completion_arm(usage);
    commands += usage.command.substr(program.size());
  }
  return fmt::format(R"(# Completion of {0} for bash.
_{0}() {{
  local words=
  case "${{COMP_WORDS[1]}} $2" in
{1}  esac
  ((COMP_CWORD > 1)) || words+='{2}'
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}}
complete -o default -F _{0} {0}
)",
                     program, arms, commands);
}

} // namespace

std::string help_text(const Usage& usage) {
  std::string text = fmt::format("{}\n\nUsage:\n  {} {} [FLAG]...\n", usage.summary, usage.command,
                                 fmt::join(usage.operands, " "));
  for (const auto& [title, flags] : sections_of(usage)) {
    text += fmt::format("\n{}:\n", title);
    for (const Flag& flag : flags)
      text += help_lines(flag);
  }
  return text + fmt::format("\nExample{}:\n  {}\n", usage.examples.size() == 1 ? "" : "s",
                            fmt::join(usage.examples, "\n  "));
}

std::string manual(std::string_view form, std::string_view program, std::string_view summary,
                   std::span<const Usage> usages) {
  if (form == "man")
    return man_page(program, summary, usages);
  if (form == "bash")
    return bash_completion(program, usages);
  throw Error(ErrorKind::argument, "--manual takes 'man' or 'bash'");
}

} // namespace gloam::program
