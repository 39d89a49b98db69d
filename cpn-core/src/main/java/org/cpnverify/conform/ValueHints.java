package org.cpnverify.conform;

import java.util.Collection;
import java.util.List;
import org.cpnverify.model.Type;
import org.cpnverify.model.Value;

/** Values that are worth trying for an unknown, such as those that the next calls show. */
interface ValueHints {
  ValueHints NONE = type -> List.of();

  Collection<Value> of(Type type);
}
