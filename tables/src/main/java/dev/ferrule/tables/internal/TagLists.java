package dev.ferrule.tables.internal;

import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.text.internal.SharedFiles;

/**
 * One protocol's tag lists. Devices that name the same file share it.
 *
 * @param <A> the driver's parsed address
 */
public final class TagLists<A> {
  private final SharedFiles<TagList<A>> loaded = new SharedFiles<>();
  private final Addressing<A> addressing;

  public TagLists(Addressing<A> addressing) {
    this.addressing = addressing;
  }

  /** The list that {@code tags=} names, or else an empty one. */
  public TagList<A> in(DeviceUri uri) {
    return uri.file("tags")
        .map(file -> loaded.load(file, () -> TagList.read(file, addressing)))
        .orElseGet(TagList::empty);
  }
}
