#include "simulator/values/atoms.h"

#include "simulator/values/collections.h"
#include "simulator/values/natural.h"

namespace tlcv::sim {

Value map_atoms(const Value& value, const Type& type, const Universe& universe, const AtomMapping& mapping) {
  if (is_huge(value)) return value;
  if (type.is(TypeKind::Nat) || type.is(TypeKind::Node) || type.is(TypeKind::Parameter)) {
    return Value(mapping(type, value.number()));
  }
  Value mapped = Value::build(value.number(), value.size(), [&](std::size_t i) {
    return map_atoms(value[i], part_type(type, value, i), universe, mapping);
  });
  if (type.is(TypeKind::Set)) return set_of({mapped.parts().begin(), mapped.parts().end()});
  if (!type.is(TypeKind::Map)) return mapped;
  Value map = constant_map(mapped[0]);
  for (const Value& entry : mapped.parts().subspan(1))
    map = assign(map, entry[0], entry[1], type.argument(0), universe);
  return map;
}

}  // namespace tlcv::sim
