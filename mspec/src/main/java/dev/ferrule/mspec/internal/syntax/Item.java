package dev.ferrule.mspec.internal.syntax;

import dev.ferrule.text.Location;
import java.util.List;

/** A token, or a pair of square brackets with what they hold. */
sealed interface Item permits Token, Item.Group {
  Location at();

  /** {@code end} is where the closing bracket stands, or should. */
  record Group(Location at, List<Item> items, Location end) implements Item {}
}
