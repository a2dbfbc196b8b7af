package dev.ferrule.thingset.internal.server;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.SavedValues;
import dev.ferrule.thingset.ThingSetException;
import dev.ferrule.thingset.internal.Names;
import java.util.Collection;
import java.util.List;

/** An item that keeps its value when the power goes. */
record StoredItem(Item item) implements SavedValues.Kept {
  static List<StoredItem> among(Collection<Item> items) {
    return items.stream()
        .filter(item -> Names.isStored(item.path) && !item.isRecords())
        .map(StoredItem::new)
        .toList();
  }

  @Override
  public String name() {
    return item.path;
  }

  @Override
  public Value value() {
    return item.value();
  }

  @Override
  public boolean restore(Value saved) {
    try {
      Value value = item.fitted(saved);
      boolean fits = value.equals(item.value()) || item.accepts(value);
      if (fits) {
        item.set(value);
      }
      return fits;
    } catch (UsageException | ThingSetException e) {
      return false;
    }
  }
}
