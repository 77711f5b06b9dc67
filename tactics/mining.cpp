#include "tactics/conjectures.h"
namespace tlcv {
std::vector<std::string> mine_conjectures(const std::shared_ptr<const Component>&, bool, unsigned) { return {}; }
}  // namespace tlcv
