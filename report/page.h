#pragma once

#include <string>
#include <vector>

#include "driver/result.h"

namespace tlcv {

enum class Tone { Plain, Strong, Faint, Good, Bad, Doubtful };

Tone tone_of(Verdict verdict);

/// Lines for a terminal. All text passes through `printable`, so the only escape codes are the page's own colours.
class Page {
 public:
  struct Piece {
    Piece(std::string words, Tone colour = Tone::Plain) : text(std::move(words)), tone(colour) {}
    Piece(const char* words, Tone colour = Tone::Plain) : text(words), tone(colour) {}
    std::string text;
    Tone tone;
  };
  using Row = std::vector<Piece>;

  explicit Page(bool colour) : colour_(colour) {}

  void line(int indent, const Row& pieces);
  void blank() { text_ += '\n'; }
  /// Keeps the line feeds of `text`.
  void lines(int indent, const std::string& text);
  /// Aligns the columns. A row's last cell does not widen its column, so a row of one cell is a heading.
  void table(int indent, std::vector<Row> rows);

  const std::string& text() const { return text_; }

 private:
  bool colour_;
  std::string text_;
};

/// `PerfectLink<M>`
std::string interface_title(const Interface& interface);
/// As ` under faults: recovery`; empty for `crash`.
std::string faults_remark(const Interface& interface);

}  // namespace tlcv
