// Whole files: decoding, YAML, imports of the built-in library, and every section.
#include "fuzz/oracle.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  // One loader for all inputs would grow by each one that it accepts.
  const tlcv::LoadResult result =
      tlcv::Loader().load_text("/no such folder/input.yaml", std::string(data, data + size));
  tlcv::fuzz::check_diagnostics(result.diagnostics, result.module != nullptr);
  if (!result.module || !result.module->component) return 0;
  const tlcv::Component& component = *result.module->component;
  for (const tlcv::Claim& claim : component.interface.properties)
    tlcv::fuzz::check_round_trip(component, claim.formula);
  for (const tlcv::Claim& claim : component.lemmas) tlcv::fuzz::check_round_trip(component, claim.formula);
  return 0;
}
