// A text record is `Name: value, "value" { children }`, an array is `Name: *2 { a: 1,2 }`, and a
// comment runs from a semicolon to the end of its line.
#include "fbx/records.hpp"

#include "context.hpp"
#include "tokens.hpp"

#include <algorithm>
#include <limits>

namespace gloam::importing::fbx {
namespace {

class TextReader {
public:
  explicit TextReader(std::string_view file) : file_(file), rest_(file) { advance(); }

  Record read() {
    Record root;
    read_children(root, 0);
    expect(Token::end, "a record's name");
    return root;
  }

private:
  enum class Token { name, word, quoted, open, close, end };

  [[noreturn]] void damaged(std::string_view how) const {
    const std::string_view done = file_.substr(0, file_.size() - rest_.size());
    fail(ErrorKind::malformed, "line {}: {}; export or copy the file again",
         std::ranges::count(done, '\n') + 1, how);
  }

  std::string_view consume_until(std::size_t end) {
    const std::string_view taken = rest_.substr(0, end);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  bool accept(char character) { return rest_.starts_with(character) && !consume_until(1).empty(); }

  void advance() {
    consume_until(rest_.find_first_not_of(", \t\r\n"));
    while (accept(';')) {
      consume_until(rest_.find_first_of("\r\n"));
      consume_until(rest_.find_first_not_of(", \t\r\n"));
    }
    if (rest_.empty()) {
      token_ = Token::end;
    } else if (accept('{')) {
      token_ = Token::open;
    } else if (accept('}')) {
      token_ = Token::close;
    } else if (accept('"')) {
      text_ = consume_until(rest_.find('"'));
      token_ = accept('"') ? Token::quoted : Token::end;
    } else {
      text_ = consume_until(rest_.find_first_of(", \t\r\n:;{}\""));
      consume_until(rest_.find_first_not_of(" \t"));
      token_ = accept(':') ? Token::name : Token::word;
    }
  }

  void expect(Token token, std::string_view what) {
    if (token_ != token)
      damaged(token_ == Token::end ? "the file is cut short" : fmt::format("expected {}", what));
    advance();
  }

  void read_children(Record& parent, int depth) {
    if (depth > max_record_depth)
      fail(ErrorKind::limit, "records are nested more than {} deep", max_record_depth);
    while (token_ == Token::name) {
      Record& record = parent.children.emplace_back(Record{.name = text_});
      advance();
      if (token_ == Token::word && text_.starts_with('*')) {
        read_array(record);
        continue;
      }
      for (; token_ == Token::word || token_ == Token::quoted; advance())
        add_value(record);
      if (token_ == Token::open) {
        advance();
        read_children(record, depth + 1);
        expect(Token::close, "'}'");
      }
    }
  }

  void add_value(Record& record) const {
    const bool is_word = token_ == Token::word;
    if (const auto integer = is_word ? to_integer(text_) : std::nullopt)
      record.values.emplace_back(*integer);
    else if (const auto number = is_word ? to_number(text_) : std::nullopt)
      record.values.emplace_back(*number);
    else
      record.values.emplace_back(text_);
  }

  void read_array(Record& record) {
    const std::string_view claim = text_.substr(1);
    advance();
    expect(Token::open, "'{'");
    if (token_ == Token::name)
      advance();
    // Exporters write tokens such as -1.#IND in unused arrays.
    for (; token_ == Token::word; advance())
      record.array.push_back(to_number(text_).value_or(std::numeric_limits<double>::quiet_NaN()));
    if (token_ == Token::close && to_integer(claim) != std::ssize(record.array))
      damaged(fmt::format("array '{}' claims {} numbers and has {}", record.name, claim,
                          record.array.size()));
    expect(Token::close, "'}'");
  }

  std::string_view file_;
  std::string_view rest_;
  Token token_ = Token::end;
  std::string_view text_;
};

} // namespace

Record read_text_records(std::string_view file) {
  return TextReader(file).read();
}

} // namespace gloam::importing::fbx
